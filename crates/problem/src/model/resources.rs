//! What the boxes of a container use up beside its room. Searches and bounds treat every resource alike.

use serde::{Deserialize, Serialize};

use crate::spec::Container;

/// Per resource, the verb for what boxes use of it, and the words for its limit.
const WORDS: [[&str; 2]; 2] = [["weigh", "a payload of"], ["count", "a max_boxes of"]];

/// An amount of each resource: a container's limits, or what some boxes use.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Resources(pub [f64; WORDS.len()]);

impl Resources {
    pub const UNLIMITED: Self = Self([f64::INFINITY; WORDS.len()]);

    pub(super) fn limits_of(container: &Container) -> Self {
        Self(
            [container.payload, container.max_boxes.map(|most| most as f64)]
                .map(|limit| limit.unwrap_or(f64::INFINITY)),
        )
    }

    /// The same limits with a payload of at most this.
    pub fn with_payload(mut self, most: f64) -> Self {
        self.0[0] = self.0[0].min(most);
        self
    }

    /// What so many boxes of this total weight use.
    #[inline]
    pub fn used(weight: f64, boxes: usize) -> Self {
        Self([weight, boxes as f64])
    }

    #[inline]
    pub fn weight(self) -> f64 {
        self.0[0]
    }

    pub fn boxes(self) -> f64 {
        self.0[1]
    }

    pub fn has_limit(self) -> bool {
        self.0.iter().any(|limit| limit.is_finite())
    }

    #[inline]
    pub fn times(self, factor: f64) -> Self {
        Self(self.0.map(|amount| amount * factor))
    }

    pub fn max(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at].max(other.0[at])))
    }

    #[inline]
    pub fn are_within(self, limits: Self) -> bool {
        self.0.iter().zip(limits.0).all(|(&amount, limit)| amount <= limit)
    }

    /// The greatest share that they take of any of the `limits`.
    pub fn share_of(self, limits: Self) -> f64 {
        self.0.iter().zip(limits.0).map(|(amount, limit)| amount / limit.max(1e-300)).fold(0.0, f64::max)
    }

    /// How many times these limits hold what is `used`.
    pub fn hold(self, used: Self) -> f64 {
        self.0.iter().zip(used.0).map(|(limit, amount)| limit / amount).fold(f64::INFINITY, f64::min)
    }

    /// The first amount that passes its limit by more than the share `margin`: its verb, the amount, and the limit in words.
    pub fn excess_over(self, limits: Self, margin: f64) -> Option<(&'static str, f64, String)> {
        let at = (0..WORDS.len()).find(|&at| self.0[at] > limits.0[at] * (1.0 + margin))?;
        Some((WORDS[at][0], self.0[at], format!("{} {}", WORDS[at][1], limits.0[at])))
    }
}
