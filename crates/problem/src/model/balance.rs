//! The balance condition as the search uses it: on each axis, the centre of gravity lies within its tolerance of
//! the target. Verification states it apart from this.

use nalgebra::RealField;

use super::{Carried, Model};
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

    /// The least and the greatest move of `boxes` along `axis` that keeps the balance and the axles' limits.
    pub fn moves(&self, axis: usize, side: f64, boxes: impl Iterator<Item = Carried> + Clone) -> [f64; 2] {
        let axles = self.vehicle.axles.filter(|_| axis == 0);
        let [least, most] = axles.map_or([f64::NEG_INFINITY, f64::INFINITY], |axles| axles.moves(boxes.clone()));
        let sum = |of: &dyn Fn(Carried) -> f64| boxes.clone().map(|own| own.weight * of(own)).sum::<f64>();
        let rate = sum(&|own| own.rate);
        if !self.is_balanced(axis) || rate <= 0.0 {
            return [least, most];
        }
        let to = |place: f64| sum(&|own| side / 2.0 + self.target[axis] + place - own.center) / rate;
        [least.max(to(-self.tolerance[axis])), most.min(to(self.tolerance[axis]))]
    }

    /// Whether balance or the axles tell where the load should lie on `axis`.
    pub fn is_steered(&self, axis: usize) -> bool {
        self.is_balanced(axis) || axis == 0 && self.vehicle.axles.is_some()
    }

    /// The shortest side on `axis` that holds the longest wall-to-wall path, and lets the boxes slide into balance.
    pub fn shortest_side(&self, axis: usize, longest_path: f64, [low, high]: MeanDistances) -> f64 {
        let for_balance = 2.0 * ((low - self.target[axis]).max(high + self.target[axis]) - self.tolerance[axis]);
        longest_path.max(for_balance).max(self.min_sides[axis])
    }

    /// Lengthens the short `sides` until the longest is within `max_aspect` of each.
    pub fn keep_aspect(&self, sides: &mut [f64]) {
        let least = sides.iter().copied().fold(0.0, f64::max) / self.max_aspect;
        sides.iter_mut().for_each(|side| *side = side.max(least));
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
