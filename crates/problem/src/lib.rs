//! What a packing problem is, and whether a packing keeps its rules. This crate knows no search.

// Axis `k` indexes several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

pub mod geometry;
pub mod inertia;
pub mod model;
mod problem;
pub mod rule;
pub mod spec;
pub mod survey;
pub mod verify;

use boxpack_optim::{base, simplex};
