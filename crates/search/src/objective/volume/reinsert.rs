//! The general search in one container after another, each a little smaller than the best packing's.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::incumbent::Incumbent;
use super::shapes;
use crate::finish::{FINISH_WORK, tighten};
use crate::model::{Arrangement, per_axis};
use crate::params::volume::*;
use crate::strategy::Context;
use crate::strategy::reinsertion::Reinsertion;

/// It can be put aside.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Shrinking {
    pub best: Option<Arrangement>,
    search: Option<Reinsertion>,
}

impl Shrinking {
    /// The sides to try next. `None` if none were found.
    fn sides(&self, incumbent: &Incumbent, context: &mut Context<'_, '_>) -> Option<Vec<f64>> {
        let (model, grid, stream) = (context.model, context.grid, &mut *context.stream);
        let Some(best) = self.best.as_ref() else {
            let even = grid.even_sides(grid.content * ROOMIEST.powf(stream.random()));
            let past_zones = |k: usize| model.keep_out.iter().map(|zone| zone.high[k]).fold(0.0, f64::max);
            let mut roomy = |k: usize| {
                let taken = grid.true_side(k, grid.least[k]).max(past_zones(k));
                (grid.true_side(k, even[k]) + taken * stream.random::<f64>()).max(taken).max(model.min_sides[k])
            };
            let side = |k: usize| if model.max_sides[k].is_finite() { model.max_sides[k] } else { roomy(k) };
            return Some((0..model.dim).map(side).collect());
        };
        let [least, most] = SHRINKING_STRIDES;
        let stride = least * (most / least).powf(stream.random());
        let volume = incumbent.to_beat - stride * (incumbent.to_beat - incumbent.attainable);
        let known: Vec<f32> = (0..model.dim).map(|k| grid.grid_side(k, best.sides[k])).collect();
        let change = RESHAPING * stream.random::<f32>().powi(3);
        let sides = shapes::near(grid, &known, (volume, change), (true, 1), stream)?;
        let side =
            |k: usize| (grid.true_side(k, sides[k]) * (1.0 + 1e-12)).clamp(model.min_sides[k], model.max_sides[k]);
        Some((0..model.dim).map(side).collect())
    }

    fn begin(&self, incumbent: &Incumbent, context: &mut Context<'_, '_>) -> Option<Reinsertion> {
        let (model, mut sides) = (context.model, per_axis(&self.sides(incumbent, context)?, 0.0));
        model.keep_aspect(&mut sides[..model.dim]);
        let shortest_limit = model.max_sides[..model.dim].iter().copied().fold(f64::INFINITY, f64::min);
        (0..model.dim).for_each(|k| sides[k] = sides[k].min(model.max_sides[k]).min(model.max_aspect * shortest_limit));
        let mut search = Reinsertion::new(model, vec![model.container(sides)]);
        self.best.iter().for_each(|best| search.begin_with(model, 0, &Vec::from_iter(0..model.count()), best));
        Some(search)
    }

    pub fn advance(&mut self, incumbent: &mut Incumbent, context: &mut Context<'_, '_>) {
        let model = context.model;
        let is_given = model.min_sides[..model.dim] == model.max_sides[..model.dim];
        let patience = model.count() as u64 * if is_given { FITTING_PATIENCE } else { SHRINKING_PATIENCE };
        while context.budget.spend(2000) && !(is_given && incumbent.to_beat.is_finite()) {
            let is_open = |search: &Reinsertion| {
                search.idle_steps < patience && search.containers[0].volume(model.dim) < incumbent.to_beat
            };
            self.search = self.search.take().filter(is_open).or_else(|| self.begin(incumbent, context));
            let Some(search) = &mut self.search else { continue };
            if let Some(loads) = search.fill(model, patience, context.stream, context.budget) {
                context.budget.spend(FINISH_WORK * model.count() * model.dim);
                let packing = tighten(model, loads[0].sorted().places, &mut || context.budget.poll());
                incumbent.offer(Some(packing.clone()));
                (self.best, self.search) = (Some(packing), None);
            }
        }
    }
}
