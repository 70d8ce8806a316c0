//! Completes a partial load greedily, and judges the result.

use fearless_simd::Level;

use super::fold;
use super::load::{Load, Placement};
use super::loader::Loader;
use super::style::Style;
use crate::search::auto::effort::Effort;
use crate::search::auto::grid::Draft;
use crate::search::auto::harvest::fits;
use crate::search::auto::lanes::at_best_level;
use crate::search::auto::{Elite, Shift, mirror, overlap};

/// The room needed for what is left out, as a share of what is placed, and for each share of a side off balance.
const LEFT_OUT_COST: f64 = 2.0;
const LEAN_COST: f64 = 0.6;
/// The finish can do better than the estimate, so a full load near the best is finished too.
const WORTH_FINISHING: f64 = 1.005;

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

pub(super) struct Builder<'a, const D: usize> {
    pub loader: Loader<'a, D>,
    level: Level,
    /// The whole container, of which the loader fills half if it is folded.
    sides: Vec<f32>,
    is_folded: bool,
    room: f64,
    chosen: Vec<Placement<D>>,
}

impl<'a, const D: usize> Builder<'a, D> {
    pub fn new(loader: Loader<'a, D>, style: &Style) -> Self {
        let (sides, room) = (style.sides.clone(), loader.grid.true_volume(&style.sides));
        Self { loader, level: Level::new(), sides, is_folded: style.fold.is_some(), room, chosen: Vec::new() }
    }

    pub fn empty(&self, load: &mut Load<D>) {
        load.empty(self.loader.grid, self.loader.catalog, &self.loader.hold);
    }

    pub fn place(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        self.loader.work += 10 + load.place(self.loader.catalog, &self.loader.hold, placement);
    }

    /// The best `most` placements for the next space, best first. None if the start is interrupted.
    pub fn choose(&mut self, load: &mut Load<D>, most: usize, chosen: &mut Vec<Placement<D>>, effort: &mut Effort<'_>) {
        let mut is_known = false;
        while !is_known && !effort.is_interrupted() {
            is_known = at_best_level!(self.level, simd => self.loader.choose(simd, load, most, chosen));
            effort.spend(std::mem::take(&mut self.loader.work));
        }
        chosen.truncate(if effort.is_interrupted() { 0 } else { most });
    }

    /// Fills the load to the end, and returns its promise; infinite if the start is interrupted.
    pub fn complete(&mut self, load: &mut Load<D>, best: &mut Attempt, shift: &mut Shift<'_, '_>) -> f64 {
        let mut chosen = std::mem::take(&mut self.chosen);
        loop {
            self.choose(load, 1, &mut chosen, &mut shift.effort);
            match chosen.first() {
                _ if shift.effort.is_interrupted() => return f64::INFINITY,
                Some(placement) => self.place(load, placement),
                None => break,
            }
        }
        self.chosen = chosen;
        self.judge(load, best, shift)
    }

    fn promise_of(&self, load: &Load<D>, lean: f32) -> f64 {
        let grid = self.loader.grid;
        let left_out = if load.stock.boxes == 0 { 0.0 } else { (grid.content / load.content - 1.0).clamp(1e-7, 1e3) };
        self.room * (1.0 + LEFT_OUT_COST * left_out + LEAN_COST * f64::from(mirror::care_left(grid) * lean))
    }

    /// The draft of all boxes, and its promise, which only now takes in the holes of a fold.
    fn draft_of(&self, load: &Load<D>, promise: f64, shift: &mut Shift<'_, '_>) -> (Draft, f64) {
        let Loader { grid, catalog, hold, .. } = &self.loader;
        shift.effort.spend(4 * shift.grid.count() * grid.dim);
        let draft = load.draft(grid, catalog, hold);
        if !self.is_folded {
            return (draft, promise);
        }
        let (draft, lean) = fold::unfold(shift.grid, (grid, &draft), &self.sides);
        (draft, self.promise_of(load, lean))
    }

    fn judge(&self, load: &Load<D>, best: &mut Attempt, shift: &mut Shift<'_, '_>) -> f64 {
        let promise = self.promise_of(load, self.loader.grid.lean(&load.moment, &self.sides));
        let is_full = load.stock.boxes == 0;
        if promise >= best.promise * if is_full { WORTH_FINISHING } else { 1.0 } {
            return promise;
        }
        let (mut draft, promise) = self.draft_of(load, promise, shift);
        if is_full && self.room < shift.harvest.to_beat {
            shift.rebalance(&mut draft);
        }
        if is_full
            && let Some(packing) = shift.reap(&draft)
            && best.elite.as_ref().is_none_or(|elite| packing.volume() < elite.volume)
        {
            best.elite = Some(Elite::of(shift.grid, &packing));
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
