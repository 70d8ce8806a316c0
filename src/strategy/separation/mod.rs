//! Squeezing: shrink the container a little, then move boxes until none overlap.
//!
//! The moves are a guided local search. A pair that keeps overlapping counts more and more, until it
//! pays to push other boxes aside. Imbalance is one more such term.

mod moves;
mod tracker;

use fearless_simd::Level;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::base::random::Stream;
use crate::base::simd::at_best_level;
use crate::model::grid::{Draft, Grid};
use crate::objective::volume::incumbent::fits;
use crate::objective::volume::{Elite, shapes};
use crate::strategy::context::Context;
use tracker::OverlapTracker;

/// The quickest pace, and the factors by which the slowest differs from it.
const RATE: f32 = 0.8;
const PATIENCE: f32 = 30.0;
const COOLING: f32 = 6.0;
const PATIENCE_SPAN: f32 = 40.0;
/// The greater, the rarer a slow pace.
const SLOWNESS_POWER: f32 = 1.5;
/// As shares of the waste, for 20 boxes: how far under the last packing a container may be, and how much
/// it eases with each failure, so that the walk climbs out of a dead end.
const SHRINK: f64 = 0.02;
const EASING: f64 = 0.005;
/// More boxes take finer steps, by these powers of their number.
const STEP_POWER: f64 = 1.0;
const RESHAPE_POWER: f32 = 0.5;
/// The share by which a side may change from one container to the next, for 20 boxes.
const RESHAPE: f32 = 0.06;

/// The search keeps a weight for every pair.
const MOST_BOXES: usize = 400;

pub(crate) fn applies(grid: &Grid) -> bool {
    grid.count() <= MOST_BOXES
}

/// A layout to squeeze.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Squeeze {
    /// It may overlap.
    pub draft: Draft,
    /// The true volume to get under.
    pub volume: f64,
}

/// Gives `draft` new sides by opening or closing one random cut across each axis.
fn resize(draft: &mut Draft, sides: &[f32], stream: &mut Stream) {
    for (k, (side, &new)) in draft.sides.iter_mut().zip(sides).enumerate() {
        let cut = stream.random::<f32>() * *side;
        for (low, size) in draft.lows.iter_mut().zip(&draft.sizes).skip(k).step_by(sides.len()) {
            *low += if *low + size / 2.0 > cut { new - *side } else { 0.0 };
        }
        *side = new;
    }
}

#[derive(Clone, Copy)]
struct Pace {
    /// How fast the weights change.
    rate: f32,
    /// Sweeps without progress before a container is given up.
    patience: usize,
}

impl Squeeze {
    /// Walks from packing to packing, mostly downhill, and gives the best one on the way.
    pub(crate) fn run<const D: usize>(mut self, context: &mut Context<'_, '_>) -> Option<Elite> {
        let grid = context.grid;
        let mut tracker = OverlapTracker::<D>::new(context.model, grid);
        let (mut best, mut failures) = (None::<Elite>, 0);
        let waste = (1.0 - context.attainable / self.volume).clamp(1e-3, 0.5);
        let scale = waste * (20.0 / grid.count() as f64).powf(STEP_POWER);
        let mut own =
            (grid.true_volume(&self.draft.sides) < self.volume * (1.0 - 1e-5)).then(|| self.draft.sides.clone());
        // Quick tries roam over many shapes; a slow one can solve a tight fit.
        let slowness = context.stream.random::<f32>().powf(SLOWNESS_POWER);
        let pace =
            Pace { rate: RATE / COOLING.powf(slowness), patience: (PATIENCE * PATIENCE_SPAN.powf(slowness)) as usize };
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
            resize(&mut draft, &sides, context.stream);
            if !tracker.load(&draft) {
                continue;
            }
            if let Some(elite) = separate(&mut tracker, &mut draft, pace, context) {
                (self.draft, self.volume, failures) = (elite.draft.clone()?, elite.volume, 0);
                best = best.filter(|best| best.volume <= elite.volume).or(Some(elite));
            }
        }
        best
    }
}

/// Moves boxes until they are a packing in the tracker's container, or the overlap stops falling.
fn separate<const D: usize>(
    tracker: &mut OverlapTracker<D>,
    draft: &mut Draft,
    pace: Pace,
    context: &mut Context<'_, '_>,
) -> Option<Elite> {
    let (level, room) = (Level::new(), context.grid.true_volume(&draft.sides));
    let (mut least, mut idle_sweeps, mut order, mut was_apart) = (f32::INFINITY, 0, Vec::new(), false);
    tracker.reset_weights();
    while idle_sweeps < pace.patience {
        let overlap = at_best_level!(level, simd => tracker.update_weights(simd, pace.rate));
        if overlap == 0.0 {
            tracker.save(draft);
            if !std::mem::replace(&mut was_apart, true) {
                context.rebalance(draft);
            }
            if let Some(packing) = context.submit(draft).filter(|packing| fits(packing.volume(), room)) {
                return Some(Elite::of(context.grid, &packing));
            }
        }
        let loss = overlap + (0..D).map(|k| tracker.imbalance(k)).sum::<f32>();
        idle_sweeps = if loss < 0.98 * least { 0 } else { idle_sweeps + 1 };
        least = least.min(loss);
        at_best_level!(level, simd => tracker.sweep(simd, &mut order, context.stream));
        context.budget.spend(std::mem::take(&mut tracker.work) as usize);
        if context.budget.is_overdrawn() {
            break;
        }
    }
    None
}
