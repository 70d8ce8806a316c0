//! Building: fill a chosen container block by block, from its corners inwards.

mod blend;
mod blocks;
mod builder;
mod candidates;
mod catalog;
mod cuboids;
mod demand;
mod evaluator;
mod fold;
mod forms;
mod load;
mod loader;
mod pairs;
mod params;
mod search;
mod spaces;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::model::grid::Grid;
use crate::objective::volume::shapes;
use crate::strategy::context::Context;
use builder::Builder;
use catalog::Catalog;
pub(crate) use evaluator::Rollout;
use forms::Form;
pub(crate) use forms::Forms;
use load::Load;
use loader::Loader;
pub(crate) use params::BeamParams;
use params::SNUGNESS;
pub(crate) use search::Beam;

/// As a share of the waste, the most that is added to the target.
const CAUTION: f64 = 0.1;
/// With more types of box, containers grow longer and no wider, since the work of a step follows the section.
const SECTION_BOXES: f64 = 1000.0;
/// The factor on that for each axis past three.
const SECTION_FADING: f64 = 0.4;
/// The most shapes that a sample tries before it settles. Turns make many more of them worth a try.
const MOST_SHAPES: f64 = 1000.0;
const MOST_SHAPES_WITH_TURNS: f64 = 30_000.0;
/// How far a sample's weights and sides may stray from its lead.
const LEAD_SPREAD: f32 = 0.3;
const LEAD_CHANGE: f32 = 0.1;
/// When a params climbs, its container is the roomiest of so many, with sides changed by up to this share.
const REFIT_DRAWS: usize = 6;
const REFIT_SPREAD: f32 = 0.1;
const REFIT_CHANGE: f32 = 0.01;

/// One worker's catalogs, for every form, each made when it is first wanted.
#[derive(Default)]
pub(crate) struct Catalogs<const D: usize>([[Option<Catalog<D>>; SNUGNESS.len()]; Form::COUNT]);

impl<const D: usize> Catalogs<D> {
    /// The boxes that a params loads, and their blocks. `None` if the start is interrupted or fails.
    fn get<'a>(&mut self, params: &BeamParams, context: &mut Context<'a, '_>) -> Option<(&'a Grid, &Catalog<D>)> {
        let grid = params.form.grid(context);
        let catalog = &mut self.0[params.form.number()][params.catalog];
        if catalog.is_none() {
            context.reserve(Catalog::<D>::most_bytes(grid), "a catalog of blocks")?;
            *catalog = Catalog::new(context.model, grid, SNUGNESS[params.catalog], &mut context.budget);
        }
        Some((grid, catalog.as_ref()?))
    }

    pub(crate) fn advance(&mut self, beam: &mut Beam, context: &mut Context<'_, '_>) {
        if let Some(target) = beam.target.take() {
            let wanted = (aim(target, context), REFIT_CHANGE);
            let sides = shapes::near(context.grid, &beam.params.sides, wanted, (true, REFIT_DRAWS), context.stream);
            beam.params =
                beam.params.varied(sides.unwrap_or_else(|| beam.params.sides.clone()), REFIT_SPREAD, context.stream);
        }
        if let Some((loaded, catalog)) = self.get(&beam.params, context) {
            beam.advance(
                &mut Builder::new(Loader::new(context.model, loaded, catalog, &beam.params), &beam.params),
                context,
            );
        }
    }

    /// Tries params after params with one greedy load each, and gives the most promising.
    pub(crate) fn sample(&mut self, sample: &Sampling, context: &mut Context<'_, '_>) -> Option<(BeamParams, Rollout)> {
        let (grid, mut load, mut best, mut rollout) =
            (context.grid, Load::default(), None::<BeamParams>, Rollout::default());
        let section = SECTION_BOXES * SECTION_FADING.powi(grid.dim.saturating_sub(3) as i32);
        // Side limits may allow no long container.
        let evens = [(section / grid.types.len() as f64).min(1.0), 1.0]
            .map(|share| shapes::even(grid, grid.content * 1.1 * share));
        // Some scouts soon settle on their best shape, or the few that suit a greedy load would hide all others.
        let most_shapes = if grid.has_turns() { MOST_SHAPES_WITH_TURNS } else { MOST_SHAPES };
        let mut shapes_left = most_shapes.powf(context.stream.random()) as usize;
        while context.budget.spend(500) {
            let (volume, forms, stream) = (aim(sample.target, context), context.forms, &mut *context.stream);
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
            shapes_left = shapes_left.saturating_sub(1);
            let (loaded, catalog) = self.get(&params, context)?;
            let whole = catalog.whole_block(grid);
            if let Some(sides) = whole.filter(|sides| grid.true_volume(sides) < context.incumbent.to_beat * 0.9999)
                && context.stream.random_bool(0.3)
            {
                params.sides = sides;
            }
            let (mut builder, before) =
                (Builder::new(Loader::new(context.model, loaded, catalog, &params), &params), rollout.estimate);
            builder.empty(&mut load);
            if builder.complete(&mut load, &mut rollout, context) < before {
                best = Some(params);
            }
        }
        best.map(|params| (params, rollout))
    }
}

/// A look round for good styles.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sampling {
    /// A params that did well, to be varied.
    pub lead: Option<BeamParams>,
    pub target: f64,
}

/// The volume to try next: a little over what building may reach, but under the record.
fn aim(target: f64, context: &mut Context<'_, '_>) -> f64 {
    let (record, caution) = (context.incumbent.to_beat, context.stream.random::<f64>());
    if record.is_infinite() {
        return target * (1.0 + caution);
    }
    (target + CAUTION * caution * (target - context.attainable)).min(context.step_under(record))
}
