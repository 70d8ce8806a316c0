//! The rules that a packing must keep, one a file. Verification is their checks together.
//!
//! The checks work in true lengths, and share no code with the strategies.

mod balance;
pub mod contacts;
mod container;
pub mod fixed;
mod gaps;
pub mod loading_order;
mod stop;
pub mod support;
pub mod symmetry;
mod verify;

pub use support::Bearing;
pub use verify::{Verdict, verify};

use crate::model::box_tree::BoxTree;
use crate::model::{Arrangement, Model, SLACK};

/// One container under check.
pub struct Scene<'a> {
    /// The problem of this container alone.
    model: &'a Model,
    places: &'a Arrangement,
    tree: BoxTree,
    /// The boxes' numbers in the caller's problem; empty if they are the same.
    numbers: &'a [usize],
}

impl<'a> Scene<'a> {
    pub fn new(model: &'a Model, places: &'a Arrangement, numbers: &'a [usize]) -> Self {
        Self { model, places, tree: BoxTree::new(model.dim, &places.centers, &places.sizes), numbers }
    }

    fn number(&self, i: usize) -> usize {
        self.numbers.get(i).copied().unwrap_or(i)
    }

    /// How a message names box `i`.
    fn name(&self, i: usize) -> String {
        self.model.labels.one(self.number(i))
    }

    /// The length by which a constraint on axis `k` may be missed.
    fn slack(&self, k: usize) -> f64 {
        SLACK * self.places.sides[k]
    }

    /// The faces of box `i` on axis `k`, from the middle, each moved outwards by `margin`.
    fn span(&self, i: usize, k: usize, margin: f64) -> [f64; 2] {
        let reach = self.places.size(i)[k] / 2.0 + margin;
        [-reach, reach].map(|end| self.places.centers[i * self.model.dim + k] + end)
    }

    /// The length that two boxes share on axis `k`; negative if they are apart.
    fn shared(&self, i: usize, j: usize, k: usize) -> f64 {
        let (a, b) = (self.span(i, k, 0.0), self.span(j, k, 0.0));
        a[1].min(b[1]) - a[0].max(b[0])
    }

    /// Whether one box hides a part of the other, seen along `axis`.
    fn are_in_line(&self, i: usize, j: usize, axis: usize) -> bool {
        (0..self.model.dim).all(|k| k == axis || self.shared(i, j, k) > self.slack(k))
    }
}
