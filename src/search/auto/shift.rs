//! All that a strategy works with during one start.

use super::beam::Forms;
use super::grid::{Draft, Grid};
use super::harvest::Harvest;
use super::mirror;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::memory;
use crate::base::random::Stream;
use crate::model::{Arrangement, Model};

/// As a share of the waste, how far under the record a container is at least.
const STRIDE: f64 = 0.02;

/// The memory that a start may take, but for its catalogs.
pub(super) fn usual_bytes(model: &Model) -> usize {
    (8 << 20) + 24 * model.bytes()
}

pub(super) struct Shift<'a, 'b> {
    pub model: &'a Model,
    pub grid: &'a Grid,
    pub forms: &'a Forms,
    /// About the least volume that the heuristics could reach.
    pub floor: f64,
    pub stream: &'b mut Stream,
    pub budget: Budget<'b>,
    pub harvest: Harvest,
    pub failure: Option<Error>,
}

impl Shift<'_, '_> {
    pub fn reap(&mut self, draft: &Draft) -> Option<Arrangement> {
        self.harvest.reap(self.model, self.grid, draft, &mut self.budget)
    }

    /// Checks that `bytes` can be had beside what a start needs anyway. If not, the start has failed.
    pub fn reserve(&mut self, bytes: usize, purpose: &str) -> Option<()> {
        memory::ensure_room(usual_bytes(self.model) + bytes, purpose).map_err(|error| self.failure = Some(error)).ok()
    }

    /// Brings the centre of gravity of a draft without overlap nearer to the middle, where mirroring applies.
    pub fn rebalance(&mut self, draft: &mut Draft) {
        if mirror::applies(self.grid) {
            mirror::rebalance(self.grid, draft, self.stream, &mut self.budget);
        }
    }

    /// The greatest volume that is worth trying against `record`.
    pub fn step_under(&self, record: f64) -> f64 {
        record - STRIDE * (record - self.floor)
    }
}
