//! A problem box by box, as the rules and the searches read it, and its packings.

pub mod balance;
mod build;
pub mod checks;
mod classes;
mod container;
mod data;
mod handling;
mod labels;
mod links;
mod mounts;
mod overhang;
mod packing;
mod pair_gaps;
mod resources;
mod round;
mod score;
mod stowage;
mod turns;
mod validation;
mod vehicle;
mod widened;

pub use crate::geometry::{Orientations, Turns};
pub use crate::problem::Problem;
pub use crate::rule::{Rule, Rules};
pub use crate::spec::{Objective, Shape};
pub use checks::count as check_count;
pub use classes::ClassSets;
pub use container::{ContainerType, Zone};
pub use data::{Item, Model};
pub use handling::Handling;
pub use labels::Labels;
pub use mounts::Mount;
pub use packing::Packing;
pub use resources::Resources;
pub use score::score;
pub use stowage::{Arrangement, Layout, Load, Stowage};
pub use vehicle::{Axles, Carried, Vehicle};

/// The most axes a problem can have.
pub const MAX_DIM: usize = 8;
/// The most boxes a problem can have.
pub const MAX_BOXES: usize = 100_000;
/// The most types of container a problem can have.
pub const MAX_CONTAINER_TYPES: usize = 1000;
/// The most keep-out zones of one container.
pub const MAX_ZONES: usize = 100;
/// The most pairs that can have a gap of their own.
pub const MAX_PAIR_GAPS: usize = 1_000_000;
pub const MAX_LINKS: usize = 1_000_000;
/// The most surfaces that a box may be mounted on.
pub const MAX_MOUNTS: usize = 64;
/// The most classes that `apart` may concern, so that a set of them is one word, and the most entries that it may have.
pub const MAX_CLASSES: usize = 63;
pub const MAX_APART: usize = 4096;
/// Lengths lie in this range so that a volume in eight dimensions is a normal `f64`.
pub const SHORTEST_LENGTH: f64 = 1e-30;
pub const LONGEST_LENGTH: f64 = 1e30;
/// The greatest value, cost or link weight, so that their sums stay finite.
pub const GREATEST_AMOUNT: f64 = 1e250;

/// The share of a side by which verification lets a constraint be missed.
pub const SLACK: f64 = 1e-9;
/// The share of a side that a sum of lengths can be off through rounding alone.
pub const ROUNDING: f64 = 1e-11;

/// One number per axis; entries past the problem's dimension are unused.
pub type PerAxis<T> = [T; MAX_DIM];

/// `values`, followed by `rest`.
pub fn per_axis<T: Copy>(values: &[T], rest: T) -> PerAxis<T> {
    std::array::from_fn(|k| values.get(k).copied().unwrap_or(rest))
}
