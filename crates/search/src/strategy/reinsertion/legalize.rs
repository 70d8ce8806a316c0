//! Begins a search from a rough layout: from the floor up, each box takes the nearest place that the rules allow.

use super::{Reinsertion, Search};
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::model::{Arrangement, Model};
use crate::rule::partial::{EVERYWHERE, Placement};

impl Reinsertion {
    /// For an empty search in one container. A box stays out if it would move by more than `farthest` of its own edges.
    pub fn begin_near(
        &mut self,
        model: &Model,
        (rough, farthest): (&Arrangement, f64),
        stream: &mut Stream,
        budget: &mut Budget<'_>,
    ) {
        let Search { state, mut loads, mut finder, stream, riders, .. } = Search::new(model, self, None, stream);
        let mut wanted = Vec::from_iter((0..model.count()).map(|i| Placement::of(rough, i, i)));
        let up = model.up();
        let lowest =
            wanted.iter().map(|own| own.low[up] - model.wall_gap(own.number)[up]).fold(f64::INFINITY, f64::min);
        wanted.iter_mut().filter(|_| model.support > 0.0).for_each(|own| own.low[up] -= lowest);
        let level = |own: &Placement| {
            (
                !model.is_wholly_fixed(own.number),
                -riders[own.number] as i64,
                (own.low[model.up()] / loads[0].rounding(model.up())) as i64,
            )
        };
        wanted.sort_by(|a, b| level(a).cmp(&level(b)).then(a.low[0].total_cmp(&b.low[0])));
        (finder.preference.sides, finder.preference.overhangs) = ([[true; 2]; _], true);
        for own in &wanted {
            (0..model.dim).for_each(|k| finder.preference.costs[k].kinks = vec![(own.center(k), own.size[k].recip())]);
            finder.turn = own.turn;
            finder.search(&mut loads[0], (own.number, &own.size), &EVERYWHERE, stream);
            if let Some((_, found)) = finder.best.take().filter(|best| best.0 <= farthest) {
                loads[0].push(found);
            }
            budget.spend(std::mem::take(&mut finder.work));
            if budget.is_interrupted() {
                break;
            }
        }
        state.loads[0] = loads[0].placed().to_vec();
    }
}
