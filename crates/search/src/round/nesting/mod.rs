//! Loads that are built piece by piece, each piece against the others, and in which nothing ever overlaps.

mod balance;
mod nest;
mod places;
mod queue;
mod rebuild;
mod rows;
mod spaces;
mod stance;
mod worths;

pub(super) use balance::{balanced, enclosed};
pub(super) use nest::{Contents, Nest, in_piles};
pub(super) use queue::Queue;
pub(super) use rebuild::Rebuilding;
pub(super) use worths::Worths;
