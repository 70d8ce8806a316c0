//! Guided local search: moves boxes in a fixed container until none overlap.
//!
//! A pair that keeps overlapping counts more and more, until it pays to push other boxes aside (Faroe, Pisinger and
//! Zachariasen 2003; the weights follow Umetani and others 2009). Imbalance is one more such term.

mod moves;
#[cfg(test)]
mod tests;
mod tracker;

use fearless_simd::Level;
use rand::RngExt;

use crate::base::random::Stream;
use crate::base::simd::at_best_level;
use crate::capabilities::SEPARATION;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::Model;
use crate::params::separation::*;
use crate::strategy::Context;
use tracker::OverlapTracker;

pub(crate) fn applies(grid: &Grid) -> bool {
    grid.count() <= MOST_BOXES && SEPARATION.takes(grid.rules) && grid.is_isotropic()
}

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// How fast the weights change.
    rate: f32,
    /// Sweeps without progress before a container is given up.
    patience: usize,
}

impl Pace {
    /// For a few boxes, of which many layouts are wanted.
    pub const HASTY: Self = Self { rate: 2.0, patience: 6 };

    /// Quick tries roam over many shapes; a slow one can solve a tight fit. `stall` is from 0 to 1.
    pub fn random(stall: f64, stream: &mut Stream) -> Self {
        let [fresh, stalled] = SLOWNESS_POWERS;
        let slowness = stream.random::<f32>().powf(fresh + (stalled - fresh) * stall as f32);
        Self { rate: RATE / COOLING.powf(slowness), patience: (PATIENCE * PATIENCE_SPAN.powf(slowness)) as usize }
    }
}

/// Sees each layout without overlap, and tells whether it will do.
pub(crate) type Accept<'a> = &'a mut dyn FnMut(&Draft, &mut Context<'_, '_>) -> bool;

pub(crate) trait Separator {
    /// Moves the boxes of `draft` within its sides until a layout is accepted, or the overlap stops falling.
    fn separate(&mut self, draft: &mut Draft, pace: Pace, context: &mut Context<'_, '_>, accept: Accept<'_>);
}

/// The search is compiled for four widths, and a problem takes the first that holds its axes.
pub(crate) fn separator(model: &Model, grid: &Grid) -> Box<dyn Separator> {
    match grid.dim {
        1 | 2 => Box::new(OverlapTracker::<2>::new(model, grid)),
        3 => Box::new(OverlapTracker::<3>::new(model, grid)),
        4 => Box::new(OverlapTracker::<4>::new(model, grid)),
        _ => Box::new(OverlapTracker::<8>::new(model, grid)),
    }
}

impl<const D: usize> Separator for OverlapTracker<D> {
    fn separate(&mut self, draft: &mut Draft, pace: Pace, context: &mut Context<'_, '_>, accept: Accept<'_>) {
        if !self.load(draft) {
            return;
        }
        let level = Level::new();
        let (mut least, mut idle_sweeps, mut order, mut was_apart) = (f32::INFINITY, 0, Vec::new(), false);
        self.reset_weights();
        while idle_sweeps < pace.patience {
            let overlap = at_best_level!(level, simd => self.update_weights(simd, pace.rate));
            if overlap == 0.0 {
                self.save(draft);
                if !std::mem::replace(&mut was_apart, true) {
                    context.rebalance(draft);
                }
                if accept(draft, context) {
                    return;
                }
            }
            let loss = overlap + (0..D).map(|k| self.imbalance(k)).sum::<f32>();
            idle_sweeps = if loss < 0.98 * least { 0 } else { idle_sweeps + 1 };
            least = least.min(loss);
            at_best_level!(level, simd => self.sweep(simd, &mut order, context.stream));
            context.budget.spend(std::mem::take(&mut self.work) as usize);
            if context.budget.is_overdrawn() {
                break;
            }
        }
    }
}
