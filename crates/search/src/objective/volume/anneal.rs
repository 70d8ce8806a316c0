//! All boxes into the largest container allowed, by annealing without a cost. Boxes pass through each other there, so it reaches
//! loads that cannot be built up box by box. The general search mends what it leaves.

use rand::RngExt;

use crate::base::budget::Budget;
use crate::cost::Evaluator;
use crate::finish::polish::{parted, restored};
use crate::links::Links;
use crate::model::Arrangement;
use crate::params::volume::*;
use crate::strategy::Context;
use crate::strategy::annealing::{Annealer, Schedule, scattered};
use crate::strategy::reinsertion::Reinsertion;

pub(super) fn fit_by_annealing(context: &mut Context<'_, '_>) -> Option<Arrangement> {
    let Context { model, stream, budget, .. } = context;
    let move_work = 25 + if model.support > 0.0 { 2 * model.count() } else { model.count() / 4 };
    while budget.is_left() {
        let moves = (ANNEALED_MOVES * (model.count() as f64).powi(2) * ANNEALED_SPREAD.powf(stream.random())) as usize;
        let moves = moves.min(4 * budget.left() as usize / move_work);
        let schedule = Schedule { sweeps: moves / model.count() + 1, begin: 0.0, temperature: 1.0, stiffness: 1.0 };
        let (mut annealer, no_cost) = (Annealer::new(model, scattered(model, stream)), Links::of(model));
        annealer.guided_from = 0.0;
        annealer.anneal(schedule, &mut Evaluator::new(&no_cost, &mut || budget.poll()), stream)?;
        budget.spend(move_work * moves + 1000);
        if let Some(places) = restored(model, annealer.places()) {
            return Some(places);
        }
        let mut search = Reinsertion::new(model, vec![model.container(model.max_sides)]);
        let mut poll = || budget.poll();
        let mut mending = Budget::new((MENDING_SHARE * (move_work * moves) as f64) as u64, &mut poll);
        search.begin_near(
            model,
            (parted(model, annealer.places()).as_ref().unwrap_or(annealer.places()), FARTHEST_MOVE),
            stream,
            &mut mending,
        );
        let (found, spent) = (search.fill(model, u64::MAX, stream, &mut mending), mending.spent);
        budget.spend(spent as usize);
        if let Some(loads) = found {
            return Some(loads[0].sorted().places);
        }
    }
    None
}
