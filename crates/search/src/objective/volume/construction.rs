//! Construction: choose containers and parameters for the block-building beam search, by greedy samples and then in
//! depth.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::evaluator::{Rollout, VolumeEvaluator};
use super::incumbent::Incumbent;
use super::shapes;
use crate::model::Rule;
use crate::params::volume::*;
use crate::strategy::Context;
use crate::strategy::block_beam::{Beam, BeamParams, BlockLoader, Forms, Interior, Request};

/// A look round for good containers and parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sampling {
    /// Parameters that did well, to be varied.
    pub lead: Option<BeamParams>,
    pub target: f64,
    /// Whether no load has been made yet, so that one is wanted soon.
    pub is_first: bool,
}

/// A beam search on one rung of the successive halving.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct BeamTrial {
    pub rung: usize,
    pub params: BeamParams,
    pub beam: Beam,
    /// Until the search begins, the volume that its container is to be fitted to.
    pub target: Option<f64>,
    pub best: Rollout,
}

pub(super) struct Constructor<'a> {
    pub loader: &'a mut dyn BlockLoader,
    pub forms: &'a Forms,
    pub incumbent: &'a mut Incumbent,
}

pub(super) fn request<'a>(forms: &'a Forms, params: &'a BeamParams, context: &Context<'a, '_>) -> Request<'a> {
    Request {
        grid: forms.grid(params.form, context.grid),
        params,
        interior: Interior::free(context.model),
        selection: None,
    }
}

impl Constructor<'_> {
    /// The volume to try next: a little over what building may reach, but under the record.
    fn aim(&self, target: f64, context: &mut Context<'_, '_>) -> f64 {
        let (record, caution) = (self.incumbent.to_beat, context.stream.random::<f64>());
        if record.is_infinite() {
            return target * (1.0 + caution);
        }
        (target + CAUTION * caution * (target - self.incumbent.attainable)).min(self.incumbent.step_under(record))
    }

    /// Greedy loads in ever roomier containers, until one takes all boxes.
    pub fn first_packing(&mut self, context: &mut Context<'_, '_>) {
        let (grid, mut tried) = (context.grid, Vec::new());
        for fill in FIRST_FILLS {
            let even = grid.even_sides(grid.content / fill);
            let sides: Vec<f32> =
                even.iter().enumerate().map(|(k, &side)| grid.floor(k, side).max(grid.least[k])).collect();
            if self.incumbent.best.is_some()
                || context.budget.poll()
                || sides == std::mem::replace(&mut tried, sides.clone())
            {
                return;
            }
            let params = BeamParams::random(grid, sides, self.forms, context.stream).without_pairs().hasty(grid);
            let mut rollout = Rollout::default();
            let mut evaluator = VolumeEvaluator::new((grid, self.forms), &params, &mut rollout, self.incumbent);
            self.loader.complete(&request(self.forms, &params, context), &mut evaluator, context);
        }
    }

    pub fn advance(&mut self, trial: &mut BeamTrial, context: &mut Context<'_, '_>) {
        let BeamTrial { params, beam, target, best, .. } = trial;
        if let Some(target) = target.take() {
            let wanted = (self.aim(target, context), REFIT_CHANGE);
            let sides = shapes::near(context.grid, &params.sides, wanted, (true, REFIT_DRAWS), context.stream);
            *params = params.varied(sides.unwrap_or_else(|| params.sides.clone()), REFIT_SPREAD, context.stream);
        }
        let mut evaluator = VolumeEvaluator::new((context.grid, self.forms), params, best, self.incumbent);
        self.loader.advance(beam, &request(self.forms, params, context), &mut evaluator, context);
    }

    /// Tries one set of parameters after another with a greedy load each, and gives the most promising.
    pub fn sample(&mut self, sample: &Sampling, context: &mut Context<'_, '_>) -> Option<(BeamParams, Rollout)> {
        let (grid, forms, mut best, mut rollout) = (context.grid, self.forms, None::<BeamParams>, Rollout::default());
        let section = SECTION_BOXES * SECTION_FADING.powi(grid.dim.saturating_sub(3) as i32);
        let section = section * (QUICK_BOXES / grid.types.len() as f64).min(1.0);
        let is_hasty = sample.is_first && grid.types.len() as f64 > 2.0 * SECTION_BOXES;
        let section = if is_hasty { section.min(HASTY_SECTION) } else { section };
        // Side limits may allow no long container.
        let evens = [(section / grid.types.len() as f64).min(1.0), 1.0]
            .map(|share| grid.even_sides(grid.content * 1.1 * share));
        // Some samplings soon settle on their best shape, or the few that suit a greedy load would hide all others.
        let most_shapes = if grid.has_turns() { MOST_SHAPES_WITH_TURNS } else { MOST_SHAPES };
        let mut shapes_left = most_shapes.powf(context.stream.random()) as usize;
        while context.budget.spend(500) && context.failure.is_none() {
            let (volume, stream) = (self.aim(sample.target, context), &mut *context.stream);
            let lead = sample.lead.as_ref().map(|lead| (lead, LEAD_CHANGE * stream.random::<f32>()));
            let params = match best.as_ref().filter(|_| shapes_left == 0).map(|best| (best, 0.0)).or(lead) {
                Some((lead, change)) => {
                    shapes::near(grid, &lead.sides, (volume, change), (true, 1), stream).map(|sides| {
                        if stream.random() {
                            lead.varied(sides, LEAD_SPREAD, stream)
                        } else {
                            BeamParams::random(grid, sides, forms, stream)
                        }
                    })
                }
                None => evens
                    .iter()
                    .find_map(|even| shapes::any(grid, even, volume, stream))
                    .map(|sides| BeamParams::random(grid, sides, forms, stream)),
            };
            let Some(mut params) = params else {
                context.budget.spend(5000);
                continue;
            };
            // Free sides are drawn to fit the boxes, which leaves a smaller part only for a target.
            let is_given = grid.least[..grid.dim] == grid.most[..grid.dim];
            if grid.has_balance() && (is_given || grid.rules.has(Rule::Target)) && stream.random_bool(PART_SHARE) {
                params = params.in_part(grid, if is_given { grid.content as f32 } else { f32::INFINITY }, stream);
            }
            if sample.is_first {
                params = params.hasty(grid);
            }
            shapes_left = shapes_left.saturating_sub(1);
            let whole = self.loader.whole_block(&request(forms, &params, context), context);
            if let Some(sides) = whole.filter(|sides| grid.true_volume(sides) < self.incumbent.to_beat * 0.9999)
                && context.stream.random_bool(WHOLE_BLOCK_SHARE)
            {
                params.sides = sides;
            }
            let before = rollout.estimate;
            let mut evaluator = VolumeEvaluator::new((grid, forms), &params, &mut rollout, self.incumbent);
            if self.loader.complete(&request(forms, &params, context), &mut evaluator, context) < before {
                best = Some(params);
            }
        }
        best.map(|params| (params, rollout))
    }
}
