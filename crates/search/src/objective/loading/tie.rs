//! Once the least cost is proved, the short search for the smallest containers that cost as much.

use super::cargo::Cargo;
use crate::objective::rota::FULL_WORK;

/// For each worker: the work after the last gain at which it ends, and its work in all.
const PATIENCE: u64 = 15 * FULL_WORK;
const MOST_WORK: u64 = 60 * FULL_WORK;

/// The work that each worker has been given for it.
#[derive(Default)]
pub(super) struct TieBreak {
    spent: u64,
    since_gain: u64,
}

impl TieBreak {
    pub fn spend(&mut self, work: u64) {
        self.spent += work;
        self.since_gain += work;
    }

    pub fn note_gain(&mut self) {
        self.since_gain = 0;
    }

    pub fn is_over(&self, cargo: &Cargo) -> bool {
        let has_choice = cargo.containers.iter().filter(|container| container.count > 0).count() > 1;
        !has_choice || self.since_gain >= PATIENCE || self.spent >= MOST_WORK
    }
}
