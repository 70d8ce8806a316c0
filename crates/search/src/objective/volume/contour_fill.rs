//! Filling by contour: that search's steps are cheap, so one start sifts many shapes and then searches the best in
//! depth.

use rand::RngExt;

use super::incumbent::{Elite, Incumbent};
use super::shapes;
use crate::params::contour::*;
use crate::params::starts::FULL_WORK;
use crate::strategy::Context;
use crate::strategy::contour::Contour;

/// Gives the best packing that it made, which balance may have left over the record.
pub(super) fn fill_by_contour(stall: f64, incumbent: &mut Incumbent, context: &mut Context<'_, '_>) -> Option<Elite> {
    let has_shapes = (0..2).all(|k| context.grid.least[k] < context.grid.most[k]);
    let mut best = None;
    while context.budget.share_spent() < LAST_CALL && context.budget.is_left() {
        let is_brief = has_shapes && context.stream.random_bool(BRIEF_SHARE);
        let work = context.budget.left().min(if is_brief { FULL_WORK / 2 } else { u64::MAX });
        round(work, stall, (incumbent, &mut best), context);
    }
    best
}

/// Sifts shapes, and gives the rest of `all_work` to the best.
fn round(
    all_work: u64,
    stall: f64,
    (incumbent, best): (&mut Incumbent, &mut Option<Elite>),
    context: &mut Context<'_, '_>,
) {
    let (grid, began, mut best_shape) = (context.grid, context.budget.spent, None::<(f32, Vec<f32>)>);
    let (even, mut work) = (grid.even_sides(grid.content), SIFTING_WORK * grid.count() as u64);
    // A short sifting gives other shapes than the one that sifts best their turn.
    let sifting_share =
        SIFTING_SHARE * (1.0 - SIFTING_FADING * stall) * context.stream.random::<f64>().powf(SIFTING_POWER);
    // Boxes that fill a container exactly are easier to fit into that than into one a little larger.
    let mut caution =
        if context.stream.random_bool(BOLD_SHARE * stall) { context.stream.random_range(-1.0..1.0_f64) } else { 1.0 };
    while context.budget.spend(2000) {
        let record = incumbent.to_beat.min(2.0 * incumbent.attainable);
        let least = incumbent.attainable * (1.0 + 2e-6);
        let volume = least + caution.clamp(0.0, 1.0) * (incumbent.step_under(record) - least);
        let left = (began + all_work).saturating_sub(context.budget.spent);
        let share_spent = 1.0 - left as f64 / all_work as f64;
        let sides = match best_shape.as_ref().filter(|_| share_spent >= sifting_share) {
            Some((_, sides)) if share_spent < LAST_CALL => {
                work = if WIDENING * WIDENING * work < left { WIDENING * work } else { left };
                Some(sides.clone())
            }
            Some(_) => break,
            None => shapes::any(grid, &even, volume, context.stream),
        };
        let Some(sides) = sides else {
            caution += 0.1;
            continue;
        };
        let contour = Contour::new(grid, &sides, context.stream);
        let (placed, mut drafts) = contour.fill(work, FINISHED, context.stream, context.budget);
        drafts.iter_mut().for_each(|draft| context.rebalance(draft));
        for packing in drafts.iter().filter_map(|draft| incumbent.submit(draft, context)) {
            *best =
                best.take().filter(|best| best.volume <= packing.volume()).or_else(|| Some(Elite::of(grid, &packing)));
        }
        if incumbent.to_beat < record {
            best_shape = shapes::near(grid, &sides, (incumbent.to_beat, 0.0), (true, 1), context.stream)
                .map(|sides| (0.0, sides));
        } else if best_shape.as_ref().is_none_or(|best| placed > best.0) {
            best_shape = Some((placed, sides));
        }
    }
}
