//! The arithmetic of boxes that rules and searches share.

pub mod box_tree;
pub mod contacts;
pub(crate) mod free_space;
mod moment;
mod orientations;
mod rotation;
pub mod round;
mod scene;
pub mod stable_region;

pub use moment::{Moment, weighted_sum};
pub use orientations::{Orientations, Turns};
pub use rotation::Rotation;
pub use scene::Scene;
