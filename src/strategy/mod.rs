//! The ways to make or improve a layout.

pub(crate) mod block_beam;
pub(crate) mod branch_bound;
pub(crate) mod context;
pub(crate) mod penalty;
pub(crate) mod separation;
pub(crate) mod shelf;
pub(crate) mod skyline;
