//! Compression: shrink the container a little, separate the boxes, and go on from there.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::incumbent::{Elite, Incumbent, fits};
use super::shapes;
use crate::draft::Draft;
use crate::params::separation::*;
use crate::strategy::Context;
use crate::strategy::separation::{self, Pace};

/// A layout to compress.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Compression {
    /// It may overlap.
    pub draft: Draft,
    /// The true volume to get under.
    pub volume: f64,
}

impl Compression {
    /// Walks from packing to packing, mostly downhill, and gives the best one on the way.
    pub fn run(mut self, stall: f64, incumbent: &mut Incumbent, context: &mut Context<'_, '_>) -> Option<Elite> {
        let grid = context.grid;
        let mut separator = separation::separator(context.model, grid);
        let (mut best, mut failures) = (None::<Elite>, 0);
        let waste = (1.0 - incumbent.attainable / self.volume).clamp(1e-3, 0.5);
        let scale = waste * (20.0 / grid.count() as f64);
        let mut own =
            (grid.true_volume(&self.draft.sides) < self.volume * (1.0 - 1e-5)).then(|| self.draft.sides.clone());
        let pace = Pace::random(stall, context.stream);
        while context.budget.spend(100 + 4 * self.draft.lows.len()) {
            let share = scale * (f64::from(failures) * EASING - SHRINK * context.stream.random::<f64>());
            let goal = self.volume * (1.0 + share);
            let change = RESHAPE * (20.0 / grid.count() as f32).powf(RESHAPE_POWER) * context.stream.random::<f32>();
            failures += 1;
            // A layout that overlaps gets its first try in its own container.
            let Some(sides) = own
                .take()
                .or_else(|| shapes::near(grid, &self.draft.sides, (goal, change), (false, 1), context.stream))
            else {
                continue;
            };
            let mut draft = self.draft.clone();
            draft.resize(&sides, context.stream);
            let (room, mut found) = (grid.true_volume(&sides), None);
            separator.separate(&mut draft, pace, context, &mut |draft, context| {
                found = incumbent.submit(draft, context).filter(|packing| fits(packing.volume(), room));
                found.is_some()
            });
            if let Some(elite) = found.map(|packing| Elite::of(grid, &packing)) {
                (self.draft, self.volume, failures) = (elite.draft.clone()?, elite.volume, 0);
                best = best.filter(|best| best.volume <= elite.volume).or(Some(elite));
            }
        }
        best
    }
}
