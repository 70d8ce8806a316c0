//! Building: fill a chosen container block by block, from its corners inwards.

mod blend;
mod blocks;
mod builder;
mod catalog;
mod cuboids;
mod fold;
mod forms;
mod judge;
mod load;
mod loader;
mod offers;
mod pairs;
mod search;
mod spaces;
mod stock;
mod style;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::grid::Grid;
use super::{Shift, shapes};
use builder::Builder;
use catalog::Catalog;
use forms::Form;
pub(super) use forms::Forms;
pub(super) use judge::Attempt;
use load::Load;
use loader::Loader;
pub(super) use search::Beam;
use style::SNUGNESS;
pub(super) use style::Style;

/// As a share of the waste, the most that is added to the hope.
const CAUTION: f64 = 0.1;
/// With more kinds of box, containers grow longer and no wider, since the work of a step follows the section.
const SECTION_BOXES: f64 = 1000.0;
/// The factor on that for each axis past three.
const SECTION_FADING: f64 = 0.4;
/// The most shapes that a scout tries before it settles. Turns make many more of them worth a try.
const MOST_SHAPES: f64 = 1000.0;
const MOST_SHAPES_WITH_TURNS: f64 = 30_000.0;
/// How far a scout's taste and sides may stray from its lead.
const LEAD_SPREAD: f32 = 0.3;
const LEAD_CHANGE: f32 = 0.1;
/// When a style climbs, its container is the roomiest of so many, with sides changed by up to this share.
const REFIT_DRAWS: usize = 6;
const REFIT_SPREAD: f32 = 0.1;
const REFIT_CHANGE: f32 = 0.01;

/// One worker's catalogs, for every form, each made when it is first wanted.
#[derive(Default)]
pub(crate) struct Catalogs<const D: usize>([[Option<Catalog<D>>; SNUGNESS.len()]; Form::COUNT]);

impl<const D: usize> Catalogs<D> {
    /// The boxes that a style loads, and their blocks. `None` if the start is interrupted or fails.
    fn get<'a>(&mut self, style: &Style, shift: &mut Shift<'a, '_>) -> Option<(&'a Grid, &Catalog<D>)> {
        let grid = style.form.grid(shift);
        let catalog = &mut self.0[style.form.number()][style.catalog];
        if catalog.is_none() {
            shift.reserve(Catalog::<D>::most_bytes(grid), "a catalog of blocks")?;
            *catalog = Catalog::new(shift.model, grid, SNUGNESS[style.catalog], &mut shift.budget);
        }
        Some((grid, catalog.as_ref()?))
    }

    pub(super) fn advance(&mut self, beam: &mut Beam, shift: &mut Shift<'_, '_>) {
        if let Some(hope) = beam.hope.take() {
            let wanted = (aim(hope, shift), REFIT_CHANGE);
            let sides = shapes::near(shift.grid, &beam.style.sides, wanted, (true, REFIT_DRAWS), shift.stream);
            beam.style =
                beam.style.varied(sides.unwrap_or_else(|| beam.style.sides.clone()), REFIT_SPREAD, shift.stream);
        }
        if let Some((loaded, catalog)) = self.get(&beam.style, shift) {
            beam.advance(&mut Builder::new(Loader::new(shift.model, loaded, catalog, &beam.style), &beam.style), shift);
        }
    }

    /// Tries style after style with one greedy load each, and gives the most promising.
    pub(super) fn scout(&mut self, scout: &Scout, shift: &mut Shift<'_, '_>) -> Option<(Style, Attempt)> {
        let (grid, mut load, mut best, mut attempt) = (shift.grid, Load::default(), None::<Style>, Attempt::default());
        let section = SECTION_BOXES * SECTION_FADING.powi(grid.dim.saturating_sub(3) as i32);
        // Side limits may allow no long container.
        let evens = [(section / grid.kinds.len() as f64).min(1.0), 1.0]
            .map(|share| shapes::even(grid, grid.content * 1.1 * share));
        // Some scouts soon settle on their best shape, or the few that suit a greedy load would hide all others.
        let most_shapes = if grid.has_turns() { MOST_SHAPES_WITH_TURNS } else { MOST_SHAPES };
        let mut shapes_left = most_shapes.powf(shift.stream.random()) as usize;
        while shift.budget.spend(500) {
            let (volume, forms, stream) = (aim(scout.hope, shift), shift.forms, &mut *shift.stream);
            let lead = scout.lead.as_ref().map(|lead| (lead, LEAD_CHANGE * stream.random::<f32>()));
            let style = match best.as_ref().filter(|_| shapes_left == 0).map(|best| (best, 0.0)).or(lead) {
                Some((lead, change)) => {
                    shapes::near(grid, &lead.sides, (volume, change), (true, 1), stream).map(|sides| {
                        if stream.random() {
                            lead.varied(sides, LEAD_SPREAD, stream)
                        } else {
                            Style::random(grid, sides, forms, stream)
                        }
                    })
                }
                None => evens
                    .iter()
                    .find_map(|even| shapes::any(grid, even, volume, stream))
                    .map(|sides| Style::random(grid, sides, forms, stream)),
            };
            let Some(mut style) = style else {
                shift.budget.spend(5000);
                continue;
            };
            shapes_left = shapes_left.saturating_sub(1);
            let (loaded, catalog) = self.get(&style, shift)?;
            let whole = catalog.whole_block(grid);
            if let Some(sides) = whole.filter(|sides| grid.true_volume(sides) < shift.harvest.to_beat * 0.9999)
                && shift.stream.random_bool(0.3)
            {
                style.sides = sides;
            }
            let (mut builder, before) =
                (Builder::new(Loader::new(shift.model, loaded, catalog, &style), &style), attempt.promise);
            builder.empty(&mut load);
            if builder.complete(&mut load, &mut attempt, shift) < before {
                best = Some(style);
            }
        }
        best.map(|style| (style, attempt))
    }
}

/// A look round for good styles.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scout {
    /// A style that did well, to be varied.
    pub lead: Option<Style>,
    pub hope: f64,
}

/// The volume to try next: a little over what building may `hope` for, but under the record.
fn aim(hope: f64, shift: &mut Shift<'_, '_>) -> f64 {
    let (record, caution) = (shift.harvest.to_beat, shift.stream.random::<f64>());
    if record.is_infinite() {
        return hope * (1.0 + caution);
    }
    (hope + CAUTION * caution * (hope - shift.floor)).min(shift.step_under(record))
}
