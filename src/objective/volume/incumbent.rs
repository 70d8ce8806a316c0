//! The best packing of one start.

use crate::base::budget::Budget;
use crate::finish::{compact, tighten};
use crate::model::grid::{Draft, Grid};
use crate::model::{Arrangement, Model};

/// The work of the exact finish, for each box and axis.
const FINISH_WORK: usize = 200;

/// With more boxes, a second finish gains nothing.
const MOST_TIGHTENED: usize = 500;

/// Whether a packing of `volume` lies in the container of volume `room` that it was made for, but for rounding.
pub(crate) fn fits(volume: f64, room: f64) -> bool {
    volume <= room * (1.0 + 1e-5)
}

pub(crate) struct Incumbent {
    /// The best volume that the start knows of: the planner's, or its own.
    pub to_beat: f64,
    pub best: Option<Arrangement>,
}

impl Incumbent {
    pub fn offer(&mut self, packing: Option<Arrangement>) {
        if let Some(packing) = packing.filter(|packing| packing.volume() < self.to_beat) {
            self.to_beat = packing.volume();
            self.best = Some(packing);
        }
    }

    /// Finishes a draft and offers it. Gives the packing whether or not it is the best.
    pub fn submit(
        &mut self,
        model: &Model,
        grid: &Grid,
        draft: &Draft,
        budget: &mut Budget<'_>,
    ) -> Option<Arrangement> {
        budget.spend(FINISH_WORK * draft.lows.len());
        let mut packing = compact(model, grid.layout_of(model, draft), &mut || budget.poll())?;
        if packing.volume() < 1.01 * self.to_beat && model.count() <= MOST_TIGHTENED {
            budget.spend(FINISH_WORK * draft.lows.len());
            packing = tighten(model, packing, &mut || budget.poll());
        }
        self.offer((packing.volume() < self.to_beat).then(|| packing.clone()));
        Some(packing)
    }
}
