//! All that a strategy works with during one start.

use super::block_beam::Forms;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::memory;
use crate::base::random::Stream;
use crate::finish::mirror;
use crate::model::grid::{Draft, Grid};
use crate::model::{Arrangement, Model};
use crate::objective::volume::incumbent::Incumbent;

/// As a share of the waste, how far under the record a container is at least.
const STRIDE: f64 = 0.02;

/// The memory that a start may take, but for its catalogs.
pub(crate) fn usual_bytes(model: &Model) -> usize {
    (8 << 20) + 24 * model.bytes()
}

pub(crate) struct Context<'a, 'b> {
    pub model: &'a Model,
    pub grid: &'a Grid,
    pub forms: &'a Forms,
    /// About the least volume that the heuristics could reach.
    pub attainable: f64,
    pub stream: &'b mut Stream,
    pub budget: Budget<'b>,
    pub incumbent: Incumbent,
    pub failure: Option<Error>,
}

impl Context<'_, '_> {
    pub fn submit(&mut self, draft: &Draft) -> Option<Arrangement> {
        self.incumbent.submit(self.model, self.grid, draft, &mut self.budget)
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
        record - STRIDE * (record - self.attainable)
    }
}
