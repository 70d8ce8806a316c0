//! Completes a partial load greedily, and judges the result.

use fearless_simd::Level;

use super::load::{Load, Placement};
use super::loader::Loader;
use crate::search::auto::effort::Effort;
use crate::search::auto::grid::Draft;
use crate::search::auto::lanes::at_best_level;
use crate::search::auto::{Elite, Shift};

/// The room needed for each share of the content that is left out, and for each share of a side off balance.
const LEFT_OUT_COST: f64 = 2.0;
const LEAN_COST: f64 = 0.6;
/// The finish can do better than the estimate, so a full load near the best is finished too.
const WORTH_FINISHING: f64 = 1.005;

/// For each box, the work after which a load is left as it is. A usual load takes a tenth of this or less,
/// but in many dimensions the spaces can grow too numerous to list.
const MOST_WORK_PER_BOX: u64 = 300_000;

/// The best that some completed loads came to.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Attempt {
    /// An estimate of the true volume in which all boxes would be packed and balanced.
    pub promise: f64,
    /// The true volume of the container.
    pub room: f64,
    /// With the boxes that were left out lying in the middle.
    pub draft: Draft,
    /// The best packing of all boxes.
    pub elite: Option<Elite>,
}

impl Default for Attempt {
    fn default() -> Self {
        Self { promise: f64::INFINITY, room: f64::INFINITY, draft: Draft::default(), elite: None }
    }
}

pub(super) struct Builder<'a, const D: usize> {
    pub loader: Loader<'a, D>,
    level: Level,
    room: f64,
    chosen: Vec<Placement<D>>,
}

impl<'a, const D: usize> Builder<'a, D> {
    pub fn new(loader: Loader<'a, D>) -> Self {
        let room = loader.grid.true_volume(&loader.hold.sides);
        Self { loader, level: Level::new(), room, chosen: Vec::new() }
    }

    pub fn empty(&self, load: &mut Load<D>) {
        load.empty(self.loader.grid, self.loader.catalog, &self.loader.hold);
    }

    pub fn place(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        self.loader.work += 10 + load.place(self.loader.catalog, &self.loader.hold, placement);
    }

    fn ceiling(&self, effort: &Effort<'_>) -> u64 {
        effort.spent + MOST_WORK_PER_BOX * self.loader.grid.count() as u64
    }

    /// The best `most` placements for the next space, best first. None if the start is interrupted.
    pub fn choose(&mut self, load: &mut Load<D>, most: usize, chosen: &mut Vec<Placement<D>>, effort: &mut Effort<'_>) {
        let (mut is_known, ceiling) = (false, self.ceiling(effort));
        while !is_known && !effort.is_interrupted() && effort.spent < ceiling {
            is_known = at_best_level!(self.level, simd => self.loader.choose(simd, load, most, chosen));
            effort.spend(std::mem::take(&mut self.loader.work));
        }
        chosen.truncate(if effort.is_interrupted() { 0 } else { most });
    }

    /// Fills the load to the end, and returns its promise; infinite if the start is interrupted.
    pub fn complete(&mut self, load: &mut Load<D>, best: &mut Attempt, shift: &mut Shift<'_, '_>) -> f64 {
        let (mut chosen, ceiling) = (std::mem::take(&mut self.chosen), self.ceiling(&shift.effort));
        loop {
            self.choose(load, 1, &mut chosen, &mut shift.effort);
            match chosen.first() {
                _ if shift.effort.is_interrupted() => return f64::INFINITY,
                Some(placement) if shift.effort.spent < ceiling => self.place(load, placement),
                _ => break,
            }
        }
        self.chosen = chosen;
        self.judge(load, best, shift)
    }

    fn judge(&self, load: &Load<D>, best: &mut Attempt, shift: &mut Shift<'_, '_>) -> f64 {
        let Loader { grid, catalog, hold, .. } = &self.loader;
        let left_out = if load.stock.boxes == 0 { 0.0 } else { (1.0 - load.content / grid.content).max(1e-7) };
        let lean = |k: usize| f64::from((load.moment[k].abs() - grid.tolerance[k]).max(0.0) / hold.sides[k]);
        let promise = self.room * (1.0 + LEFT_OUT_COST * left_out + LEAN_COST * (0..D).map(lean).sum::<f64>());
        if promise < best.promise || (load.stock.boxes == 0 && promise < best.promise * WORTH_FINISHING) {
            let draft = load.draft(grid, catalog, hold);
            shift.effort.spend(4 * draft.lows.len());
            if load.stock.boxes == 0
                && let Some(packing) = shift.reap(&draft)
                && best.elite.as_ref().is_none_or(|elite| packing.volume() < elite.volume)
            {
                best.elite = Some(Elite::of(grid, &packing));
            }
            if promise < best.promise {
                (best.promise, best.room, best.draft) = (promise, self.room, draft);
            }
        }
        promise
    }

    /// Whether a packing fits this container, so that nothing more is to be had from it.
    pub fn is_solved(&self, best: &Attempt) -> bool {
        best.elite.as_ref().is_some_and(|elite| elite.volume <= self.room * (1.0 + 1e-5))
    }
}
