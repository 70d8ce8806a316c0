//! Tiling: in two dimensions, fill narrow containers from the bottom with almost no waste.
//!
//! Its steps are far cheaper than building's, so one start sifts many shapes and then searches the best in depth.

mod outline;
mod strip;

use rand::RngExt;

use crate::model::grid::Grid;
use crate::objective::volume::{Elite, shapes};
use crate::strategy::context::Context;
use strip::Strip;

/// The nodes a level while shapes are sifted, for 20 boxes, and the most of a start that this takes.
const SIFTING_WIDTH: f64 = 20.0;
const SIFTING_SHARE: f64 = 0.4;
const SIFTING_POWER: f64 = 2.0;
/// The factor from one search of the best shape to the next.
const WIDENING: usize = 3;
const WIDEST: usize = 1 << 14;
/// No such search begins after this share of a start.
const LAST_CALL: f64 = 0.6;
/// The packings of one search that are finished, since balance may spoil the first.
const FINISHED: usize = 4;

/// A strip holds a bit for each box, and knows no gaps but the common ones.
pub(crate) fn applies(grid: &Grid) -> bool {
    grid.dim == 2 && grid.count() <= u128::BITS as usize && !grid.has_own_gaps
}

/// Gives the best packing that it made, which balance may have left over the record.
pub(crate) fn tile(context: &mut Context<'_, '_>) -> Option<Elite> {
    let (grid, mut best, mut best_shape) = (context.grid, None::<Elite>, None::<(f32, Vec<f32>)>);
    let even = shapes::even(grid, grid.content);
    let mut width = (SIFTING_WIDTH * 20.0 / grid.count() as f64).ceil() as usize;
    // A short sifting gives other shapes than the one that sifts best their turn.
    let sifting_share = SIFTING_SHARE * context.stream.random::<f64>().powf(SIFTING_POWER);
    while context.budget.spend(2000) {
        let record = context.incumbent.to_beat.min(2.0 * context.attainable);
        let volume = context.step_under(record);
        let is_sifting = context.budget.share_spent() < sifting_share;
        let sides = match best_shape.as_ref().filter(|_| !is_sifting) {
            Some((_, sides)) if context.budget.share_spent() < LAST_CALL => {
                width = (width * WIDENING).min(WIDEST);
                Some(sides.clone())
            }
            Some(_) => break,
            None => shapes::any(grid, &even, volume, context.stream),
        };
        let Some(sides) = sides else { continue };
        let strip = Strip::new(grid, &sides, context.stream);
        let (placed, mut drafts) = strip.fill(width, FINISHED, context.stream, &mut context.budget);
        drafts.iter_mut().for_each(|draft| context.rebalance(draft));
        for packing in drafts.iter().filter_map(|draft| context.submit(draft)) {
            best = best.filter(|best| best.volume <= packing.volume()).or_else(|| Some(Elite::of(grid, &packing)));
        }
        if context.incumbent.to_beat < record {
            best_shape = shapes::near(grid, &sides, (context.incumbent.to_beat, 0.0), (true, 1), context.stream)
                .map(|sides| (0.0, sides));
        } else if best_shape.as_ref().is_none_or(|best| placed > best.0) {
            best_shape = Some((placed, sides));
        }
    }
    best
}
