//! The master's side of a proof: its parts, which workers take up side by side.

use std::collections::VecDeque;

use crate::model::Model;
use crate::strategy::branch_bound::Proof;

pub(super) struct ProofQueue {
    waiting: VecDeque<Proof>,
    /// The parts that are not complete, waiting or not.
    open: usize,
    /// The least of the complete parts.
    bound: f64,
}

impl ProofQueue {
    pub fn new(model: &Model) -> Self {
        let waiting: VecDeque<Proof> = Proof::begin(model).into_iter().collect();
        Self { open: waiting.len(), waiting, bound: f64::INFINITY }
    }

    /// With no part to work on, and never complete.
    pub fn none() -> Self {
        Self { waiting: VecDeque::new(), open: 0, bound: f64::INFINITY }
    }

    pub fn is_ready(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The last part that waits is split, so that the next worker finds one too.
    pub fn take(&mut self) -> Option<Proof> {
        let mut part = self.waiting.pop_front()?;
        if self.waiting.is_empty() {
            self.waiting.extend(part.split());
            self.open += self.waiting.len();
        }
        Some(part)
    }

    /// Once all parts are complete, gives the volume that no packing is under.
    pub fn give_back(&mut self, part: Proof) -> Option<f64> {
        match part.lower_bound() {
            Some(bound) => (self.bound, self.open) = (self.bound.min(bound), self.open - 1),
            None => self.waiting.push_back(part),
        }
        (self.open == 0).then_some(self.bound)
    }
}
