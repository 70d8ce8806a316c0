//! The volume that a complete load promises, and the packing that it makes.

use super::incumbent::{Elite, Incumbent, fits};
use crate::draft::Draft;
use crate::finish::mirror;
use crate::grid::Grid;
use crate::model::Rule;
use crate::model::balance::excess;
use crate::params::volume::*;
use crate::strategy::block_beam::{BeamParams, Completion, Evaluator, Form, Forms};
use crate::strategy::{Context, separation, shelf};

/// The best that some completed loads came to.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Rollout {
    /// An estimate of the true volume in which all boxes would be packed and balanced.
    pub estimate: f64,
    /// The true volume of the container.
    pub room: f64,
    /// With the boxes that were left out lying in the middle. `None` if the boxes are too many to compress.
    pub draft: Option<Draft>,
    /// The best packing of all boxes.
    pub elite: Option<Elite>,
}

impl Default for Rollout {
    fn default() -> Self {
        Self { estimate: f64::INFINITY, room: f64::INFINITY, draft: None, elite: None }
    }
}

pub(super) struct VolumeEvaluator<'a> {
    /// Its sides are those of the whole container, of which a reflected load fills half.
    params: &'a BeamParams,
    forms: &'a Forms,
    room: f64,
    best: &'a mut Rollout,
    incumbent: &'a mut Incumbent,
}

impl<'a> VolumeEvaluator<'a> {
    pub fn new(
        (grid, forms): (&Grid, &'a Forms),
        params: &'a BeamParams,
        best: &'a mut Rollout,
        incumbent: &'a mut Incumbent,
    ) -> Self {
        Self { params, forms, room: grid.true_volume(&params.sides), best, incumbent }
    }

    /// `offset` is the centre of gravity's distance from its target.
    fn estimate_of(&self, load: &Completion<'_>, offset: &[f32]) -> f64 {
        let left_out = if load.is_full { 0.0 } else { (load.full_profit / load.profit - 1.0).clamp(1e-7, 1e3) };
        let offsets =
            self.params.sides.iter().zip(load.volume_moment).map(|(side, moment)| f64::from(moment.abs() / side));
        let left_out = left_out * (1.0 - GATHERED_GAIN * (offsets.sum::<f64>() / load.grid.content).min(1.0));
        let (grid, sides) = (load.grid, &self.params.sides);
        let play = if grid.rules.has(Rule::Support) { 0.0 } else { PLAY };
        let slid = |k: usize| offset[k] - offset[k].clamp(-load.slide[k], 0.0);
        let beyond_play = |k: usize| excess(slid(k), grid.tolerance[k] + play * grid.mean_edge[k]) / sides[k];
        let imbalance = mirror::care_left(grid) * (0..grid.dim).map(beyond_play).sum::<f32>();
        self.room * (1.0 + LEFT_OUT_COST * left_out + IMBALANCE_COST * f64::from(imbalance))
    }

    /// The draft of all boxes, and its estimate, which only now has the true weights in their true places.
    fn draft_of(&self, load: &Completion<'_>, estimate: f64, context: &mut Context<'_, '_>) -> (Draft, f64) {
        let BeamParams { sides, form, .. } = self.params;
        context.budget.spend(4 * context.grid.count() * context.grid.dim);
        let draft = load.draft();
        if *form == Form::Plain {
            return (draft, estimate);
        }
        let draft = self.forms.restore(*form, draft, sides, context);
        let estimate = self.estimate_of(load, &context.grid.offset_of(&draft));
        (draft, estimate)
    }

    /// Makes a packing of a load that left boxes out, by lengthening its container.
    fn overflow(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) {
        let (mut draft, mut sides, form) = (load.draft(), self.params.sides.clone(), self.params.form);
        if let Some((axis, growth)) = shelf::stack_beyond(context.model, load.grid, load.left, &mut draft) {
            sides[axis] += if form == Form::Reflected(axis) { 2.0 * growth } else { growth };
            if load.grid.true_volume(&sides) < self.incumbent.to_beat {
                let draft = self.forms.restore(form, draft, &sides, context);
                self.incumbent.submit(&draft, context);
            }
        }
    }
}

impl Evaluator for VolumeEvaluator<'_> {
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64 {
        let estimate = self.estimate_of(load, load.moment);
        if estimate >= self.best.estimate * if load.is_full { WORTH_FINISHING } else { 1.0 } {
            return estimate;
        }
        let (mut draft, estimate) = self.draft_of(load, estimate, context);
        if load.is_full && self.room < self.incumbent.to_beat && !self.params.is_partial() {
            context.rebalance(&mut draft);
        }
        if load.is_full
            && let Some(packing) = self.incumbent.submit(&draft, context)
            && self.best.elite.as_ref().is_none_or(|elite| packing.volume() < elite.volume)
        {
            self.best.elite = Some(Elite::of(context.grid, &packing));
        }
        if !load.is_full && estimate * WORTH_OVERFLOWING < self.incumbent.to_beat {
            self.overflow(load, context);
        }
        if estimate < self.best.estimate {
            (self.best.estimate, self.best.room) = (estimate, self.room);
            self.best.draft = separation::applies(context.grid).then_some(draft);
        }
        estimate
    }

    fn is_solved(&self) -> bool {
        self.best.elite.as_ref().is_some_and(|elite| fits(elite.volume, self.room))
    }
}
