//! What a complete load promises, and the packing that it makes.

use super::forms::Form;
use super::load::Load;
use super::loader::Loader;
use super::params::BeamParams;
use crate::finish::mirror;
use crate::model::grid::{Draft, Grid};
use crate::objective::volume::Elite;
use crate::objective::volume::incumbent::fits;
use crate::strategy::context::Context;
use crate::strategy::{separation, shelf};

/// The room needed for what is left out, as a share of what is placed, and for each share of a side off balance.
const LEFT_OUT_COST: f64 = 2.0;
const IMBALANCE_COST: f64 = 0.6;
/// The finish can do better than the estimate, so a full load near the best is finished too.
const WORTH_FINISHING: f64 = 1.005;
/// A load that left boxes out is finished if the record is this many times its estimate.
const WORTH_OVERFLOWING: f64 = 1.03;

/// The best that some completed loads came to.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Rollout {
    /// An estimate of the true volume in which all boxes would be packed and balanced.
    pub estimate: f64,
    /// The true volume of the container.
    pub room: f64,
    /// With the boxes that were left out lying in the middle. `None` if the boxes are too many to squeeze.
    pub draft: Option<Draft>,
    /// The best packing of all boxes.
    pub elite: Option<Elite>,
}

impl Default for Rollout {
    fn default() -> Self {
        Self { estimate: f64::INFINITY, room: f64::INFINITY, draft: None, elite: None }
    }
}

pub(crate) struct Evaluator {
    /// The whole container, of which a folded load fills half.
    sides: Vec<f32>,
    form: Form,
    room: f64,
}

impl Evaluator {
    pub fn new(grid: &Grid, params: &BeamParams) -> Self {
        Self { sides: params.sides.clone(), form: params.form, room: grid.true_volume(&params.sides) }
    }

    fn estimate_of<const D: usize>(&self, loader: &Loader<'_, D>, load: &Load<D>, imbalance: f32) -> f64 {
        let grid = loader.grid;
        let left_out =
            if load.demand.boxes == 0 { 0.0 } else { (loader.catalog.profit / load.profit - 1.0).clamp(1e-7, 1e3) };
        self.room * (1.0 + LEFT_OUT_COST * left_out + IMBALANCE_COST * f64::from(mirror::care_left(grid) * imbalance))
    }

    /// The draft of all boxes, and its estimate, which only now has the imbalance of the true weights in their true places.
    fn draft_of<const D: usize>(
        &self,
        loader: &Loader<'_, D>,
        load: &Load<D>,
        estimate: f64,
        context: &mut Context<'_, '_>,
    ) -> (Draft, f64) {
        let Loader { grid, catalog, container, .. } = loader;
        context.budget.spend(4 * context.grid.count() * grid.dim);
        let draft = load.draft(grid, catalog, container);
        if self.form == Form::Plain {
            return (draft, estimate);
        }
        let draft = self.form.restore(draft, &self.sides, context);
        let imbalance = context.grid.imbalance(&context.grid.offset_of(&draft), &self.sides);
        (draft, self.estimate_of(loader, load, imbalance))
    }

    /// Makes a packing of a load that left boxes out, by lengthening its container.
    fn overflow<const D: usize>(&self, loader: &Loader<'_, D>, load: &Load<D>, context: &mut Context<'_, '_>) {
        let Loader { grid, catalog, container, .. } = loader;
        let (mut draft, mut sides) = (load.draft(grid, catalog, container), self.sides.clone());
        if let Some((axis, growth)) = shelf::stack_beyond(grid, &load.demand.left, &mut draft) {
            sides[axis] += if self.form == Form::Folded(axis) { 2.0 * growth } else { growth };
            if grid.true_volume(&sides) < context.incumbent.to_beat {
                let draft = self.form.restore(draft, &sides, context);
                context.submit(&draft);
            }
        }
    }

    /// Returns the load's estimate, and keeps in `best` what it has that is better.
    pub fn assess<const D: usize>(
        &self,
        loader: &Loader<'_, D>,
        load: &Load<D>,
        best: &mut Rollout,
        context: &mut Context<'_, '_>,
    ) -> f64 {
        let estimate = self.estimate_of(loader, load, loader.grid.imbalance(&load.moment, &self.sides));
        let is_full = load.demand.boxes == 0;
        if estimate >= best.estimate * if is_full { WORTH_FINISHING } else { 1.0 } {
            return estimate;
        }
        let (mut draft, estimate) = self.draft_of(loader, load, estimate, context);
        if is_full && self.room < context.incumbent.to_beat {
            context.rebalance(&mut draft);
        }
        if is_full
            && let Some(packing) = context.submit(&draft)
            && best.elite.as_ref().is_none_or(|elite| packing.volume() < elite.volume)
        {
            best.elite = Some(Elite::of(context.grid, &packing));
        }
        if !is_full && estimate * WORTH_OVERFLOWING < context.incumbent.to_beat {
            self.overflow(loader, load, context);
        }
        if estimate < best.estimate {
            (best.estimate, best.room, best.draft) =
                (estimate, self.room, separation::applies(context.grid).then_some(draft));
        }
        estimate
    }

    /// Whether a packing fits this container, so that nothing more is to be had from it.
    pub fn is_solved(&self, best: &Rollout) -> bool {
        best.elite.as_ref().is_some_and(|elite| fits(elite.volume, self.room))
    }
}
