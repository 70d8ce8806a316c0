//! Once the least cost is proved, the short search for the smallest containers that cost as much.

use super::cargo::Cargo;
use crate::params::loading::*;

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
        !has_choice || self.since_gain >= TIE_PATIENCE || self.spent >= MOST_TIE_WORK
    }
}
