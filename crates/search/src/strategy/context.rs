//! All that a strategy works with during one start.

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::random::Stream;
use crate::draft::Draft;
use crate::finish::{FINISH_WORK, finish, mirror};
use crate::grid::Grid;
use crate::model::{Arrangement, Model};

/// The memory that a start may take, but for its catalogs.
fn usual_bytes(model: &Model) -> usize {
    (8 << 20) + 24 * model.bytes()
}

pub(crate) struct Context<'a, 'b> {
    pub model: &'a Model,
    pub grid: &'a Grid,
    pub stream: &'a mut Stream,
    pub budget: &'a mut Budget<'b>,
    pub failure: Option<Error>,
}

impl<'a, 'b> Context<'a, 'b> {
    /// Fails if the memory that any start needs cannot be had.
    pub fn new(model: &'a Model, grid: &'a Grid, stream: &'a mut Stream, budget: &'a mut Budget<'b>) -> Result<Self> {
        memory::ensure_room(usual_bytes(model), "a start")?;
        Ok(Self { model, grid, stream, budget, failure: None })
    }

    /// The same start, for other boxes.
    pub fn on_grid<'c>(&'c mut self, grid: &'c Grid) -> Context<'c, 'b> {
        Context { model: self.model, grid, stream: self.stream, budget: self.budget, failure: None }
    }

    /// Checks that `bytes` can be had beside what a start needs anyway. If not, the start has failed.
    pub fn reserve(&mut self, bytes: usize, purpose: &str) -> Option<()> {
        memory::ensure_room(usual_bytes(self.model) + bytes, purpose).map_err(|error| self.failure = Some(error)).ok()
    }

    /// The packing that a draft of all boxes suggests, if there is one.
    pub fn finish(&mut self, draft: &Draft) -> Option<Arrangement> {
        self.budget.spend(FINISH_WORK * draft.lows.len());
        finish(self.model, self.grid.layout_of(self.model, draft), &mut || self.budget.poll())
    }

    /// Brings the centre of gravity of a draft without overlap nearer to its target, where mirroring applies.
    pub fn rebalance(&mut self, draft: &mut Draft) {
        if mirror::applies(self.grid) {
            mirror::rebalance(self.grid, draft, self.stream, self.budget);
        }
    }
}
