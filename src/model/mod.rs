//! The problem, its packings.

pub(crate) mod box_tree;
pub(crate) mod canonical;
pub(crate) mod grid;
mod packing;
mod pair_gaps;
mod problem;
pub(crate) mod turns;

pub use packing::Packing;
pub(crate) use packing::{Arrangement, Layout};
pub use problem::Problem;
pub(crate) use problem::{Model, check_count};
pub use turns::Turns;

/// The most axes a problem can have.
pub const MAX_DIM: usize = 8;
/// The most boxes a problem can have.
pub const MAX_BOXES: usize = 100_000;
/// The most pairs that can have a gap of their own.
pub(crate) const MAX_PAIR_GAPS: usize = 1_000_000;
/// Lengths lie in this range so that a volume in eight dimensions is a normal `f64`.
pub(crate) const SHORTEST_LENGTH: f64 = 1e-30;
pub(crate) const LONGEST_LENGTH: f64 = 1e30;

/// The share of a side by which verification lets a constraint be missed.
pub(crate) const SLACK: f64 = 1e-9;
/// The share of a side that a sum of lengths can be off through rounding alone.
pub(crate) const ROUNDING: f64 = 1e-11;

/// One number per axis; entries past the problem's dimension are unused.
pub(crate) type PerAxis<T> = [T; MAX_DIM];
