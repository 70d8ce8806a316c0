//! The best packing of one start.

use serde::{Deserialize, Serialize};

use crate::draft::Draft;
use crate::finish::{FINISH_WORK, tighten};
use crate::grid::Grid;
use crate::model::Arrangement;
use crate::params::reinsertion::MOST_BOXES;
use crate::params::volume::*;
use crate::strategy::{Context, separation};

/// Whether a packing of `volume` lies in the container of volume `room` that it was made for, but for rounding.
pub(crate) fn fits(volume: f64, room: f64) -> bool {
    volume <= room * (1.0 + 1e-5)
}

/// A packing that may be worth improving.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Elite {
    pub volume: f64,
    /// `None` if it cannot be compressed.
    pub draft: Option<Draft>,
    /// `None` if the boxes are too many for the general search.
    pub places: Option<Arrangement>,
}

impl Elite {
    pub fn of(grid: &Grid, packing: &Arrangement) -> Self {
        let draft = separation::applies(grid).then(|| grid.draft_of(packing));
        Self { volume: packing.volume(), draft, places: (grid.count() <= MOST_BOXES).then(|| packing.clone()) }
    }
}

pub(crate) struct Incumbent {
    /// The best volume that the start knows of: the planner's, or its own.
    pub to_beat: f64,
    pub best: Option<Arrangement>,
    /// About the least volume that the heuristics could reach.
    pub attainable: f64,
}

impl Incumbent {
    /// The greatest volume that is worth trying against `record`.
    pub fn step_under(&self, record: f64) -> f64 {
        record - STRIDE * (record - self.attainable)
    }

    pub fn offer(&mut self, packing: Option<Arrangement>) {
        if let Some(packing) = packing.filter(|packing| packing.volume() < self.to_beat) {
            self.to_beat = packing.volume();
            self.best = Some(packing);
        }
    }

    /// Finishes a draft and offers it. Gives the packing whether or not it is the best.
    pub fn submit(&mut self, draft: &Draft, context: &mut Context<'_, '_>) -> Option<Arrangement> {
        let mut packing = context.finish(draft)?;
        let Context { model, budget, .. } = context;
        if packing.volume() < 1.01 * self.to_beat && model.count() <= MOST_TIGHTENED {
            budget.spend(FINISH_WORK * draft.lows.len());
            packing = tighten(model, packing, &mut || budget.poll());
        }
        self.offer((packing.volume() < self.to_beat).then(|| packing.clone()));
        Some(packing)
    }
}
