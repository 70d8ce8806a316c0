//! Weight times centre.

use std::ops::Deref;

/// In true lengths, along one axis.
#[inline]
pub fn weighted_sum(centers: impl IntoIterator<Item = f64>, weights: &[f64]) -> f64 {
    centers.into_iter().zip(weights).map(|(center, weight)| center * weight).sum()
}

/// Per axis, the sum of weight times distance from some origin, in the single precision of the searches.
#[derive(Clone, Copy)]
pub struct Moment<const D: usize>([f32; D]);

impl<const D: usize> Moment<D> {
    pub const ZERO: Self = Self([0.0; D]);

    /// That of a `weight` at `center`.
    #[inline]
    pub fn of(weight: f32, center: impl Fn(usize) -> f32) -> Self {
        Self(std::array::from_fn(|k| weight * center(k)))
    }

    /// That of the same `weight` after it has moved by `offset`.
    #[inline]
    pub fn moved(self, weight: f32, offset: impl Fn(usize) -> f32) -> Self {
        self + Self::of(weight, offset)
    }

    /// That of the same `weight` after it is mirrored between the origin and `size`, on the `axes` whose bits are set.
    #[inline]
    pub fn mirrored(self, weight: f32, size: &[f32; D], axes: u32) -> Self {
        Self(std::array::from_fn(|k| if axes >> k & 1 == 1 { weight * size[k] - self[k] } else { self[k] }))
    }
}

impl<const D: usize> Default for Moment<D> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const D: usize> std::ops::Add for Moment<D> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self[k] + other[k]))
    }
}

impl<const D: usize> Deref for Moment<D> {
    type Target = [f32; D];

    #[inline]
    fn deref(&self) -> &[f32; D] {
        &self.0
    }
}
