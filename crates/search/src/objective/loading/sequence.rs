//! Fills one container after another with what is left.

use std::collections::BTreeSet;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::{Filler, Order};
use super::pattern::Pattern;
use crate::base::random::signed_unit;
use crate::grid::Grid;
use crate::params::loading::*;
use crate::strategy::Context;

/// What is not in use yet.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Rest {
    /// Per item of the start's grid.
    pub boxes: Vec<u32>,
    /// Per type.
    pub containers: Vec<u32>,
}

/// The number on `grid` of an item of the cargo.
pub(super) fn place_on(grid: &Grid, cargo: &Cargo, item: u32) -> usize {
    if grid.types.len() == cargo.grid.types.len() {
        return item as usize;
    }
    grid.types.partition_point(|known| known.example < cargo.grid.types[item as usize].example)
}

/// The worths of the items of `grid`.
pub(super) fn worths_on(grid: &Grid, cargo: &Cargo) -> Vec<f64> {
    grid.types.iter().map(|item| cargo.worths[cargo.grid.type_of[item.example] as usize]).collect()
}

impl Rest {
    pub fn is_empty(&self) -> bool {
        self.boxes.iter().all(|&count| count == 0)
    }

    pub fn price(&self, prices: &[f64]) -> f64 {
        self.boxes.iter().zip(prices).map(|(&count, price)| f64::from(count) * price).sum()
    }

    /// How many times there are boxes and a container for `pattern`.
    pub fn times(&self, grid: &Grid, cargo: &Cargo, pattern: &Pattern) -> u32 {
        let times = pattern.stock().into_iter().map(|(item, count)| self.boxes[place_on(grid, cargo, item)] / count);
        times.fold(self.containers[pattern.container], u32::min)
    }

    pub fn take(&mut self, grid: &Grid, cargo: &Cargo, pattern: &Pattern) {
        pattern.items.iter().for_each(|&item| self.boxes[place_on(grid, cargo, item)] -= 1);
        self.containers[pattern.container] -= 1;
    }

    pub fn give_back(&mut self, grid: &Grid, cargo: &Cargo, pattern: &Pattern) {
        pattern.items.iter().for_each(|&item| self.boxes[place_on(grid, cargo, item)] += 1);
        self.containers[pattern.container] += 1;
    }
}

/// The work for the search of a load of about `boxes`: anything from next to none up to what it is worth.
pub(super) fn random_effort(boxes: f64, most: u64, context: &mut Context<'_, '_>) -> u64 {
    let effort = if context.grid.has_balance() { EFFORT_WITH_BALANCE } else { EFFORT };
    ((effort * boxes.powi(3)).min(most as f64) * 0.1_f64.powf(context.stream.random())) as u64
}

/// How a sequence goes about it.
#[derive(Clone, Copy)]
pub(super) struct Sequence<'a> {
    pub prices: &'a [f64],
    /// The containers must cost less than this together.
    pub allowance: f64,
    pub effort: u64,
    /// For each load, so many types of container are tried.
    pub tries: usize,
    /// Whether a pattern is used as often as it can be.
    pub repeats: bool,
    /// No load is begun once the start has done so much work.
    pub until: u64,
}

impl<'a> Sequence<'a> {
    /// Greedy loads, for as long as there are boxes and containers.
    pub fn greedy(prices: &'a [f64]) -> Self {
        Self { prices, allowance: f64::INFINITY, effort: 0, tries: TRIES, repeats: true, until: u64::MAX }
    }

    /// The types that can be had, those first that promise the least cost for what they take.
    fn candidates(&self, cargo: &Cargo, rest: &Rest, context: &mut Context<'_, '_>) -> Vec<usize> {
        let can_be_had =
            |&number: &usize| rest.containers[number] > 0 && cargo.containers[number].cost < self.allowance;
        let mut types: Vec<(f64, usize)> = (0..cargo.containers.len()).filter(can_be_had).map(|at| (0.0, at)).collect();
        if types.len() > 1 {
            let (volume, used) = cargo.amounts(context.grid, &rest.boxes);
            for (promise, number) in &mut types {
                let container = &cargo.containers[*number];
                let taken = (FILL * container.room / volume).min(container.limits.resources.hold(used)).min(1.0);
                *promise = container.cost / taken * f64::from((GUESS_SPREAD * signed_unit(context.stream)).exp());
            }
            types.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A type that boxes are waiting for is used in any case.
            let waiting =
                context.grid.types.iter().zip(&rest.boxes).filter(|own| *own.1 > 0 && cargo.goes_first(own.0.example));
            let awaited = BTreeSet::from_iter(waiting.filter_map(|own| cargo.model.handling(own.0.example).container));
            types.sort_by_key(|entry| !awaited.contains(&(entry.1 as u16)));
            context.budget.spend(20 * types.len() + rest.boxes.len());
        }
        types.into_iter().map(|entry| entry.1).collect()
    }

    /// Takes loads from `rest` until it is empty, or none goes into a container that can be had.
    pub fn run(mut self, filler: &mut Filler<'_>, rest: &mut Rest, context: &mut Context<'_, '_>) -> Vec<Pattern> {
        let (cargo, until, mut patterns) = (filler.cargo, self.until, Vec::new());
        let may_go_on = |context: &Context<'_, '_>| {
            context.budget.spent < until && context.failure.is_none() && !context.budget.is_interrupted()
        };
        while !rest.is_empty() && may_go_on(context) {
            let candidates = self.candidates(cargo, rest, context);
            let order = |container| Order { container, counts: &rest.boxes, prices: self.prices };
            let filled = candidates.into_iter().filter_map(|number| filler.fill(order(number), self.effort, context));
            let gain = |(worth, pattern): &(f64, Pattern)| worth / cargo.containers[pattern.container].cost;
            let Some((_, pattern)) = filled.take(self.tries).max_by(|a, b| gain(a).total_cmp(&gain(b))) else { break };
            for _ in 0..if self.repeats { rest.times(context.grid, cargo, &pattern) } else { 1 } {
                if cargo.containers[pattern.container].cost < self.allowance {
                    self.allowance -= cargo.containers[pattern.container].cost;
                    rest.take(context.grid, cargo, &pattern);
                    patterns.push(pattern.clone());
                }
            }
        }
        patterns
    }
}
