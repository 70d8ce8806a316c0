//! The search methods.

pub(crate) mod paper;
