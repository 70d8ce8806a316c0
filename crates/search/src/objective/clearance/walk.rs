//! A walk from packing to packing: widen the gaps a little, move the boxes apart, and go on from there.

use rand::RngExt;

use super::widen::{Spread, widen};
use crate::base::Interrupt;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::Stream;
use crate::cost::Evaluator;
use crate::finish::FINISH_WORK;
use crate::finish::polish::restored;
use crate::grid::Grid;
use crate::links::Links;
use crate::model::{Arrangement, Model};
use crate::params::Tuning;
use crate::params::clearance::*;
use crate::strategy::Context;
use crate::strategy::annealing::{Annealer, Schedule};
use crate::strategy::separation::{self, Pace};

/// Gives the widest packing that it meets after `from`. No clearance is over `bound`.
pub(super) fn walk(
    model: &Model,
    tuning: Tuning,
    mut from: Spread,
    bound: f64,
    stream: &mut Stream,
    budget: &mut Budget<'_>,
) -> Result<Option<Arrangement>> {
    let scale = (bound - from.0) * (20.0 / model.count() as f64).min(2.0);
    let (mut best, mut failures, pace) = (None::<Spread>, 0.0, Pace::random(0.0, stream));
    while budget.spend(FINISH_WORK * from.1.centers.len()) {
        let goal = from.0 + scale * (STRIDE * stream.random::<f64>() - EASING * failures);
        let wide = model.widened(goal.min(from.0.midpoint(bound)).max(0.0));
        let grid = Grid::new(&wide, &wide.min_sides, tuning);
        let found = match separation::applies(&grid) {
            true => separate(&from.1, pace, Context::new(&wide, &grid, stream, budget)?)?,
            false => {
                let sweeps = (SWEEPS[0] * (SWEEPS[1] / SWEEPS[0]).powf(stream.random())) as usize;
                budget.spend(MOVE_WORK * sweeps * model.count());
                anneal(&wide, from.1.clone(), (sweeps, stream.random_range(REHEAT)), stream, &mut || budget.poll())
            }
        };
        failures += 1.0;
        if let Some(places) = found {
            budget.spend(FINISHES * FINISH_WORK * places.centers.len());
            (from, failures) = (widen(model, places, 0.1 * STRIDE * scale, &mut || budget.poll()), 0.0);
            best = best.filter(|best| best.0 > from.0).or_else(|| Some(from.clone()));
        }
    }
    Ok(best.map(|best| best.1))
}

fn separate(from: &Arrangement, pace: Pace, mut context: Context<'_, '_>) -> Result<Option<Arrangement>> {
    let (mut draft, mut found) = (context.grid.draft_of(from), None);
    let mut separator = separation::separator(context.model, context.grid);
    separator.separate(&mut draft, pace, &mut context, &mut |draft, context| {
        found = context.finish(draft);
        found.is_some()
    });
    context.failure.map_or(Ok(found), Err)
}

/// Annealing without a cost, for the rules that guided local search lacks.
fn anneal(
    model: &Model,
    from: Arrangement,
    (sweeps, begin): (usize, f64),
    stream: &mut Stream,
    interrupt: Interrupt,
) -> Option<Arrangement> {
    let schedule = Schedule { sweeps, begin, temperature: 1.0, stiffness: 1.0 };
    let (mut annealer, no_cost) = (Annealer::new(model, from), Links::of(model));
    annealer.anneal(schedule, &mut Evaluator::new(&no_cost, interrupt), stream)?;
    restored(model, annealer.places())
}
