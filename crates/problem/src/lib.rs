//! What a packing problem is, and whether a packing keeps its rules. This crate knows no search.

// Axis `k` indexes several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

pub mod constraint;
pub mod model;
mod problem;
pub mod spec;

use boxpack_optim::base;
