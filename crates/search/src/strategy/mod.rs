//! The ways to make or improve a layout. None knows an objective, another strategy or the driver.
//!
//! Each lists the rules that it handles, and runs on no problem with another.

pub(crate) mod annealing;
pub(crate) mod block_beam;
pub(crate) mod branch_bound;
mod context;
pub(crate) mod contour;
pub(crate) mod penalty;
pub(crate) mod reinsertion;
pub(crate) mod separation;
pub(crate) mod shelf;

pub(crate) use context::Context;
