//! What a complete load of one container is worth, and the best valid pattern among such loads.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cargo::{Cargo, CargoContainer};
use super::fill::Order;
use super::halves;
use super::pattern::Pattern;
use super::trim::trim;
use crate::capabilities::DEFERRED_FINISH;
use crate::draft::Draft;
use crate::finish::{FINISH_WORK, finish, mirror};
use crate::grid::{Grid, ItemType};
use crate::model::balance::excess;
use crate::model::{Model, Rule};
use crate::params::Switch;
use crate::params::loading::*;
use crate::strategy::Context;
use crate::strategy::block_beam::{Completion, Evaluator};

/// The work of each call of the exact finish, beside that for its boxes.
const CALL_WORK: usize = 1000;

/// The best that the loads of one search came to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Best {
    pub estimate: f64,
    /// That of the pattern, at the order's prices.
    pub worth: f64,
    pub pattern: Option<Pattern>,
    /// The most volume of boxes in groups that any load had, whole groups or not.
    pub grouped: f64,
}

impl Default for Best {
    fn default() -> Self {
        Self { estimate: f64::INFINITY, worth: 0.0, pattern: None, grouped: 0.0 }
    }
}

/// A load on the grid, in the order of its placing.
pub(super) struct Rough {
    /// As the request's grid numbers them.
    pub items: Vec<u32>,
    pub draft: Draft,
    pub worth: f64,
    pub overhang: f64,
}

impl Rough {
    /// Its boxes that are `kept`, at these prices of the items.
    pub fn part(&self, kept: &[usize], prices: &[f64]) -> Self {
        let Draft { sides, lows, sizes } = &self.draft;
        let rows = |all: &[f32]| kept.iter().flat_map(|&at| &all[at * sides.len()..][..sides.len()]).copied().collect();
        let items = Vec::from_iter(kept.iter().map(|&at| self.items[at]));
        let worth = items.iter().map(|&item| prices[item as usize]).sum();
        Self { items, draft: Draft { sides: sides.clone(), lows: rows(lows), sizes: rows(sizes) }, worth, ..*self }
    }
}

/// The grid of a `model` whose boxes are of these `items`.
fn own_grid(grid: &Grid, model: &Model, items: &[u32]) -> Grid {
    let alone = |(at, &item): (usize, &u32)| ItemType {
        boxes: at..at + 1,
        share: model.shares[at] as f32,
        ..grid.types[item as usize]
    };
    grid.with_types(items.iter().enumerate().map(alone).collect())
}

/// Per axis, as shares of the side: how far a load with this `share` of the weight is off balance where it lies, and
/// once it has slid as a whole as far as that helps.
pub(super) fn imbalances(
    container: &CargoContainer,
    load: &Completion<'_>,
    share: f32,
) -> impl Iterator<Item = [f32; 2]> {
    let grid = load.grid;
    (0..grid.dim).map(move |k| {
        let (side, tolerance) = (container.sides[k], grid.tolerance[k]);
        if share <= 0.0 || tolerance.is_infinite() {
            return [0.0; 2];
        }
        let unused = grid.grid_side(k, container.limits.sides[k]) - side;
        let offset = load.moment[k] / share - unused / 2.0;
        let is_held = grid.has_tied_boxes() || (grid.rules.has(Rule::Support) && k + 1 == grid.dim);
        let [low, high] = if is_held || excess(offset, tolerance) == 0.0 { [0.0, -unused] } else { (load.play)(k) };
        [offset, offset - offset.min(low).max(-high - unused)].map(|offset| excess(offset, tolerance) / side)
    })
}

pub(super) struct LoadEvaluator<'a> {
    cargo: &'a Cargo,
    order: Order<'a>,
    /// Whether the loads are halves, each of half the order's boxes rounded up.
    is_halved: bool,
    best: &'a mut Best,
    /// Whether the finish takes every load, so that only the last one needs it.
    is_sure: bool,
    /// The load of the least estimate, unless it has been finished.
    rough: Option<Rough>,
}

impl<'a> LoadEvaluator<'a> {
    pub fn new(cargo: &'a Cargo, order: Order<'a>, is_halved: bool, best: &'a mut Best) -> Self {
        let is_sure = cargo.grid.is_exact() && (is_halved || DEFERRED_FINISH.takes(cargo.grid.rules));
        Self { cargo, order, is_halved, best, is_sure, rough: None }
    }

    /// Whether a load has each group whole or not at all. It notes how much of the groups went in.
    fn keeps_groups(&mut self, load: &Completion<'_>) -> bool {
        let (mut placed, mut volume) = (BTreeMap::new(), 0.0);
        for ((item, count), left) in load.grid.types.iter().zip(self.order.counts).zip(load.left) {
            let own = self.cargo.model.handling(item.example);
            if own.group > 0 && left < count {
                placed.entry(own.group).or_insert([own.group_size, 0])[1] += count - left;
                volume += f64::from(item.volume) * f64::from(count - left);
            }
        }
        self.best.grouped = self.best.grouped.max(volume);
        placed.values().all(|[size, count]| size == count)
    }

    fn is_better(&self, worth: f64, overhang: f64) -> bool {
        let of_pattern = (self.best.worth, self.best.pattern.as_ref().map_or(0.0, |pattern| pattern.overhang));
        let deferred = self.rough.as_ref().filter(|_| self.is_sure).map(|rough| (rough.worth, rough.overhang));
        let (best_worth, best_overhang) = deferred.unwrap_or(of_pattern);
        worth > best_worth * (1.0 + 1e-14) || (worth >= best_worth * (1.0 - 1e-14) && overhang < best_overhang - 1e-6)
    }

    /// Makes the best pattern of the first `count` boxes of a load, if they are valid.
    fn try_finish(&mut self, rough: &Rough, count: usize, context: &mut Context<'_, '_>) -> bool {
        let (grid, items, cells) = (context.grid, &rough.items[..count], count * context.grid.dim);
        context.budget.spend(CALL_WORK + FINISH_WORK * cells);
        let boxes: Vec<usize> = items.iter().map(|&item| grid.types[item as usize].example).collect();
        let model = self.cargo.model.in_container(&boxes, self.order.container);
        let Draft { sides, lows, sizes } = &rough.draft;
        let mut draft = Draft { sides: sides.clone(), lows: lows[..cells].to_vec(), sizes: sizes[..cells].to_vec() };
        if model.has_balance() {
            let own = own_grid(grid, &model, items);
            if mirror::applies(&own) {
                mirror::rebalance(&own, &mut draft, context.stream, context.budget);
            }
        }
        let Some(mut places) = finish(&model, grid.layout_of(&model, &draft), &mut || context.budget.poll()) else {
            return false;
        };
        places.sides.copy_from_slice(&model.max_sides[..grid.dim]);
        self.best.worth = items.iter().map(|&item| self.order.prices[item as usize]).sum();
        let items = boxes.iter().map(|&i| self.cargo.grid.type_of[i]).collect();
        self.best.pattern = Some(Pattern { container: self.order.container, items, places, overhang: rough.overhang });
        true
    }

    /// What is left of a load once it is trimmed into balance, if that could be the best.
    fn trimmed(&self, rough: &Rough, context: &mut Context<'_, '_>) -> Option<Rough> {
        let (grid, Rough { items, draft, .. }) = (context.grid, rough);
        let boxes: Vec<usize> = items.iter().map(|&item| grid.types[item as usize].example).collect();
        let model = self.cargo.model.in_container(&boxes, self.order.container);
        let prices: Vec<f64> = items.iter().map(|&item| self.order.prices[item as usize]).collect();
        let (kept, work) = trim(&model, &grid.layout_of(&model, draft), &prices, self.best.worth);
        context.budget.spend(work);
        (1..items.len()).contains(&kept.len()).then(|| rough.part(&kept, self.order.prices))
    }

    /// Finishes the most promising load. If that is not valid, it takes boxes out again: for balance those on the heavy
    /// side, and otherwise the last ones first.
    pub fn conclude(mut self, context: &mut Context<'_, '_>) {
        let Some(rough) = self.rough.take() else { return };
        let (model, grid) = (&self.cargo.model, context.grid);
        if grid.is_steered()
            && rough.worth > self.best.worth
            && grid.tuning.allows(Switch::Trimming)
            && let Some(trimmed) = self.trimmed(&rough, context)
            && self.try_finish(&trimmed, trimmed.items.len(), context)
        {
            return;
        }
        let is_pinned = |item: &&u32| model.is_wholly_fixed(context.grid.types[**item as usize].example);
        let fewest = rough.items.iter().take_while(is_pinned).count().max(1);
        let (mut count, mut cut) = (rough.items.len(), FIRST_CUT * rough.items.len() as f64);
        while count >= fewest && !context.budget.is_interrupted() {
            let worth = rough.items[..count].iter().map(|&item| self.order.prices[item as usize]).sum();
            if !self.is_better(worth, rough.overhang) || self.try_finish(&rough, count, context) || count == fewest {
                break;
            }
            count = (count - (cut.ceil() as usize).min(count.div_ceil(2))).max(fewest);
            cut *= 2.0;
        }
    }
}

impl Evaluator for LoadEvaluator<'_> {
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64 {
        let (Order { counts, prices, .. }, grid) = (self.order, load.grid);
        let (mut worth, mut share) = (0.0, 0.0);
        let halving = u32::from(self.is_halved);
        let offered = |item: usize| (counts[item] + halving) >> halving;
        for item in (0..counts.len()).filter(|&item| load.left[item] < offered(item)) {
            let placed = offered(item) - load.left[item];
            worth += prices[item] * f64::from((placed << halving).min(counts[item]));
            share += grid.types[item].share * placed as f32;
        }
        context.budget.spend(counts.len() / 4);
        if worth == 0.0 {
            return f64::MAX;
        }
        let imbalance = f64::from(
            imbalances(&self.cargo.containers[self.order.container], load, share).map(|own| own[1]).sum::<f32>(),
        );
        let estimate = (1.0 + IMBALANCE_COST * imbalance) / worth;
        let is_promising =
            imbalance == 0.0 || estimate < self.best.estimate * NEAR_BEST || worth > self.best.worth * FAR_OVER;
        let is_whole = !grid.rules.has(Rule::Group) || self.keeps_groups(load);
        if is_promising && is_whole && self.is_better(worth, f64::from(1 + halving) * load.overhang) {
            let (boxes, draft) = (load.contents)();
            let items: Vec<u32> = boxes.iter().map(|&i| grid.type_of[i]).collect();
            context.budget.spend(4 * draft.lows.len());
            let mut rough = Rough { items, draft, worth, overhang: load.overhang };
            if self.is_halved {
                let sides = &self.cargo.containers[self.order.container].sides;
                rough = halves::doubled(rough, grid, sides, (counts, prices));
            }
            if !self.is_better(rough.worth, rough.overhang) {
                context.budget.spend(4 * rough.draft.lows.len());
            } else if self.is_sure
                || (!self.try_finish(&rough, rough.items.len(), context) && estimate <= self.best.estimate)
            {
                self.rough = Some(rough);
            }
        }
        self.best.estimate = self.best.estimate.min(estimate);
        estimate
    }

    fn is_solved(&self) -> bool {
        let deferred = self.rough.as_ref().filter(|_| self.is_sure).map(|rough| rough.items.len());
        let placed = deferred.or(self.best.pattern.as_ref().map(|pattern| pattern.items.len()));
        placed == Some(self.order.counts.iter().sum::<u32>() as usize)
    }
}
