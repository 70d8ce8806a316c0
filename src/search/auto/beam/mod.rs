//! Building: fill a chosen container block by block, from its corners inwards.

mod builder;
mod catalog;
mod cuboids;
mod load;
mod loader;
mod search;
mod spaces;
mod style;

use std::sync::OnceLock;

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::{Shift, shapes};
pub(super) use builder::Attempt;
use builder::Builder;
use catalog::Catalog;
use load::Load;
use loader::Loader;
pub(super) use search::Beam;
use style::SNUGNESS;
pub(super) use style::Style;

/// The share of a scout's styles that vary a lead, and how far their sides may differ from it.
const FOLLOW_SHARE: f64 = 0.5;
const LEAD_CHANGE: f32 = 0.1;
/// When a style climbs, its container is the roomiest of so many, with sides changed by up to this share.
const REFIT_DRAWS: usize = 6;
const REFIT_CHANGE: f32 = 0.01;

/// The catalogs of one problem, each made when it is first wanted.
#[derive(Default)]
pub(super) struct Catalogs<const D: usize>([OnceLock<Catalog<D>>; SNUGNESS.len()]);

impl<const D: usize> Catalogs<D> {
    fn get(&self, number: usize, shift: &Shift<'_, '_>) -> &Catalog<D> {
        self.0[number].get_or_init(|| Catalog::new(shift.model, shift.grid, SNUGNESS[number]))
    }

    fn builder<'a>(&'a self, style: &Style, shift: &Shift<'a, '_>) -> Builder<'a, D> {
        let (catalog, hold) = (self.get(style.catalog, shift), style.hold(shift.grid));
        Builder::new(Loader::new(shift.model, shift.grid, catalog, hold, style.taste))
    }

    pub fn advance(&self, beam: &mut Beam, shift: &mut Shift<'_, '_>) {
        if let Some(boldness) = beam.boldness.take() {
            let wanted = (aim(shift.bound, shift.harvest.to_beat, boldness), REFIT_CHANGE);
            let sides = shapes::near(shift.grid, &beam.style.sides, wanted, (true, REFIT_DRAWS), shift.stream);
            beam.style.sides = sides.unwrap_or_else(|| beam.style.sides.clone());
        }
        beam.advance(&mut self.builder(&beam.style, shift), shift);
    }

    /// Tries style after style with one greedy load each, and gives the most promising.
    pub fn scout(&self, scout: &Scout, shift: &mut Shift<'_, '_>) -> Option<(Style, Attempt)> {
        let (grid, mut load, mut best) = (shift.grid, Load::default(), None::<(Style, Attempt)>);
        let mut attempt = Attempt::default();
        let even = shapes::even(grid, grid.content * 1.1);
        while shift.effort.spend(500) {
            let volume = aim(shift.bound, shift.harvest.to_beat, scout.boldness);
            let stream = &mut *shift.stream;
            let style = match scout.leads.choose(stream).filter(|_| stream.random_bool(FOLLOW_SHARE)) {
                Some(lead) => {
                    let change = LEAD_CHANGE * stream.random::<f32>();
                    shapes::near(grid, &lead.sides, (volume, change), (true, 1), stream)
                        .map(|sides| lead.varied(sides, stream))
                }
                None => shapes::any(grid, &even, volume, stream).map(|sides| Style::random(grid, sides, stream)),
            };
            let Some(mut style) = style else {
                shift.effort.spend(5000);
                continue;
            };
            if let Some(sides) = self.get(style.catalog, shift).whole_block(grid).filter(|sides| {
                grid.true_volume(sides) < shift.harvest.to_beat * 0.9999 && shift.stream.random_bool(0.2)
            }) {
                style.sides = sides;
            }
            let (mut builder, before) = (self.builder(&style, shift), attempt.promise);
            builder.empty(&mut load);
            if builder.complete(&mut load, &mut attempt, shift) < before {
                best = Some((style, Attempt::default()));
            }
        }
        best.map(|(style, _)| (style, attempt))
    }
}

/// A look round for good styles.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scout {
    /// Styles that did well, to be varied.
    pub leads: Vec<Style>,
    pub boldness: f64,
}

/// The volume to try next: the share `boldness` of the way from the record down to the bound.
pub(super) fn aim(bound: f64, record: f64, boldness: f64) -> f64 {
    // Without a record any packing will do, and a container far too large only scatters the boxes.
    if record.is_infinite() {
        bound / (0.1 + 0.5 * boldness)
    } else {
        bound / (bound / record + boldness * (1.0 - bound / record))
    }
}
