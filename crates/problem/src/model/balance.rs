//! The balance condition as the search uses it: on each axis, the centre of gravity lies within its tolerance of
//! the target. Verification states it apart from this.

use nalgebra::RealField;

use super::Model;
use crate::geometry::weighted_sum;

/// How far the centre of gravity lies beyond `tolerance`, when it is `offset` from the target.
#[inline(always)]
pub fn excess<T: RealField>(offset: T, tolerance: T) -> T {
    (offset.abs() - tolerance).max(T::zero())
}

/// The weighted means of the centres' least distances from the low wall and from the high wall, on one axis.
pub type MeanDistances = [f64; 2];

impl Model {
    pub fn is_balanced(&self, axis: usize) -> bool {
        self.tolerance[axis].is_finite()
    }

    pub fn has_balance(&self) -> bool {
        (0..self.dim).any(|k| self.is_balanced(k))
    }

    pub fn weighted_mean(&self, per_box: &[f64]) -> f64 {
        weighted_sum(per_box.iter().copied(), &self.shares)
    }

    /// The centre of gravity on `axis`, of `centers` that go box by box.
    pub fn mean_on(&self, axis: usize, centers: &[f64]) -> f64 {
        weighted_sum(centers.iter().skip(axis).step_by(self.dim).copied(), &self.shares)
    }

    /// The shortest side on `axis` that holds the longest wall-to-wall path, and lets the boxes slide into balance.
    pub fn shortest_side(&self, axis: usize, longest_path: f64, [low, high]: MeanDistances) -> f64 {
        let for_balance = 2.0 * ((low - self.target[axis]).max(high + self.target[axis]) - self.tolerance[axis]);
        longest_path.max(for_balance).max(self.min_sides[axis])
    }

    /// The share of its play by which each box slides from the low wall, to bring the centre of gravity nearest
    /// to the target.
    pub fn slide_share(&self, axis: usize, side: f64, [low, high]: MeanDistances) -> f64 {
        let play = side - low - high;
        match self.is_balanced(axis) && play > 0.0 {
            true => ((side / 2.0 + self.target[axis] - low) / play).clamp(0.0, 1.0),
            false => 0.0,
        }
    }
}
