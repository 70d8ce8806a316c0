//! Tiling: the skyline search's steps are cheap, so one start sifts many shapes and then searches the best in depth.

use rand::RngExt;

use super::incumbent::{Elite, Incumbent};
use super::shapes;
use crate::strategy::Context;
use crate::strategy::skyline::Strip;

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

/// Gives the best packing that it made, which balance may have left over the record.
pub(super) fn tile(incumbent: &mut Incumbent, context: &mut Context<'_, '_>) -> Option<Elite> {
    let (grid, mut best, mut best_shape) = (context.grid, None::<Elite>, None::<(f32, Vec<f32>)>);
    let even = grid.even_sides(grid.content);
    let mut width = (SIFTING_WIDTH * 20.0 / grid.count() as f64).ceil() as usize;
    // A short sifting gives other shapes than the one that sifts best their turn.
    let sifting_share = SIFTING_SHARE * context.stream.random::<f64>().powf(SIFTING_POWER);
    while context.budget.spend(2000) {
        let record = incumbent.to_beat.min(2.0 * incumbent.attainable);
        let volume = incumbent.step_under(record);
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
        let (placed, mut drafts) = strip.fill(width, FINISHED, context.stream, context.budget);
        drafts.iter_mut().for_each(|draft| context.rebalance(draft));
        for packing in drafts.iter().filter_map(|draft| incumbent.submit(draft, context)) {
            best = best.filter(|best| best.volume <= packing.volume()).or_else(|| Some(Elite::of(grid, &packing)));
        }
        if incumbent.to_beat < record {
            best_shape = shapes::near(grid, &sides, (incumbent.to_beat, 0.0), (true, 1), context.stream)
                .map(|sides| (0.0, sides));
        } else if best_shape.as_ref().is_none_or(|best| placed > best.0) {
            best_shape = Some((placed, sides));
        }
    }
    best
}
