//! What a complete load promises, and the packing that it makes.

use super::forms::Form;
use super::load::Load;
use super::loader::Loader;
use super::style::Style;
use crate::search::auto::grid::{Draft, Grid};
use crate::search::auto::harvest::fits;
use crate::search::auto::{Elite, Shift, mirror, overlap, shelves};

/// The room needed for what is left out, as a share of what is placed, and for each share of a side off balance.
const LEFT_OUT_COST: f64 = 2.0;
const LEAN_COST: f64 = 0.6;
/// The finish can do better than the estimate, so a full load near the best is finished too.
const WORTH_FINISHING: f64 = 1.005;
/// A load that left boxes out is finished if the record is this many times its promise.
const WORTH_OVERFLOWING: f64 = 1.03;

/// The best that some completed loads came to.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Attempt {
    /// An estimate of the true volume in which all boxes would be packed and balanced.
    pub promise: f64,
    /// The true volume of the container.
    pub room: f64,
    /// With the boxes that were left out lying in the middle. `None` if the boxes are too many to squeeze.
    pub draft: Option<Draft>,
    /// The best packing of all boxes.
    pub elite: Option<Elite>,
}

impl Default for Attempt {
    fn default() -> Self {
        Self { promise: f64::INFINITY, room: f64::INFINITY, draft: None, elite: None }
    }
}

pub(super) struct Judge {
    /// The whole container, of which a folded load fills half.
    sides: Vec<f32>,
    form: Form,
    room: f64,
}

impl Judge {
    pub fn new(grid: &Grid, style: &Style) -> Self {
        Self { sides: style.sides.clone(), form: style.form, room: grid.true_volume(&style.sides) }
    }

    fn promise_of<const D: usize>(&self, loader: &Loader<'_, D>, load: &Load<D>, lean: f32) -> f64 {
        let grid = loader.grid;
        let left_out =
            if load.stock.boxes == 0 { 0.0 } else { (loader.catalog.bulk / load.bulk - 1.0).clamp(1e-7, 1e3) };
        self.room * (1.0 + LEFT_OUT_COST * left_out + LEAN_COST * f64::from(mirror::care_left(grid) * lean))
    }

    /// The draft of all boxes, and its promise, which only now has the lean of the true weights in their true places.
    fn draft_of<const D: usize>(
        &self,
        loader: &Loader<'_, D>,
        load: &Load<D>,
        promise: f64,
        shift: &mut Shift<'_, '_>,
    ) -> (Draft, f64) {
        let Loader { grid, catalog, hold, .. } = loader;
        shift.budget.spend(4 * shift.grid.count() * grid.dim);
        let draft = load.draft(grid, catalog, hold);
        if self.form == Form::Plain {
            return (draft, promise);
        }
        let draft = self.form.restore(draft, &self.sides, shift);
        let lean = shift.grid.lean(&shift.grid.offset_of(&draft), &self.sides);
        (draft, self.promise_of(loader, load, lean))
    }

    /// Makes a packing of a load that left boxes out, by lengthening its container.
    fn overflow<const D: usize>(&self, loader: &Loader<'_, D>, load: &Load<D>, shift: &mut Shift<'_, '_>) {
        let Loader { grid, catalog, hold, .. } = loader;
        let (mut draft, mut sides) = (load.draft(grid, catalog, hold), self.sides.clone());
        if let Some((axis, growth)) = shelves::stack_beyond(grid, &load.stock.left, &mut draft) {
            sides[axis] += if self.form == Form::Folded(axis) { 2.0 * growth } else { growth };
            if grid.true_volume(&sides) < shift.harvest.to_beat {
                let draft = self.form.restore(draft, &sides, shift);
                shift.reap(&draft);
            }
        }
    }

    /// Returns the load's promise, and keeps in `best` what it has that is better.
    pub fn assess<const D: usize>(
        &self,
        loader: &Loader<'_, D>,
        load: &Load<D>,
        best: &mut Attempt,
        shift: &mut Shift<'_, '_>,
    ) -> f64 {
        let promise = self.promise_of(loader, load, loader.grid.lean(&load.moment, &self.sides));
        let is_full = load.stock.boxes == 0;
        if promise >= best.promise * if is_full { WORTH_FINISHING } else { 1.0 } {
            return promise;
        }
        let (mut draft, promise) = self.draft_of(loader, load, promise, shift);
        if is_full && self.room < shift.harvest.to_beat {
            shift.rebalance(&mut draft);
        }
        if is_full
            && let Some(packing) = shift.reap(&draft)
            && best.elite.as_ref().is_none_or(|elite| packing.volume() < elite.volume)
        {
            best.elite = Some(Elite::of(shift.grid, &packing));
        }
        if !is_full && promise * WORTH_OVERFLOWING < shift.harvest.to_beat {
            self.overflow(loader, load, shift);
        }
        if promise < best.promise {
            (best.promise, best.room, best.draft) = (promise, self.room, overlap::applies(shift.grid).then_some(draft));
        }
        promise
    }

    /// Whether a packing fits this container, so that nothing more is to be had from it.
    pub fn is_solved(&self, best: &Attempt) -> bool {
        best.elite.as_ref().is_some_and(|elite| fits(elite.volume, self.room))
    }
}
