//! The general search on a few loads: it moves single boxes within and among them, to make room for those outside.
//! Where none is outside, it first gives up a container, or trades some for cheaper ones.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::pattern::{Merit, Pattern};
use super::sequence::{Rest, Sequence, worths_on};
use crate::base::random::Stream;
use crate::model::{Load, Model, Resources};
use crate::params::loading::*;
use crate::params::reinsertion::MOST_BOXES;
use crate::strategy::Context;
use crate::strategy::reinsertion::Reinsertion;

/// It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Reinserting {
    /// The best loads so far, and what is not in them.
    patterns: Vec<Pattern>,
    rest: Rest,
    attempt: Option<Attempt>,
    pub is_done: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Attempt {
    /// Per box and container of the search, its item and its type.
    items: Vec<u32>,
    types: Vec<usize>,
    search: Reinsertion,
}

fn model_of(cargo: &Cargo, items: &[u32]) -> Model {
    cargo.model.subset(&items.iter().map(|&item| cargo.grid.types[item as usize].example).collect::<Vec<_>>())
}

impl Reinserting {
    pub fn new(patterns: Vec<Pattern>, rest: Rest) -> Self {
        Self { patterns, rest, attempt: None, is_done: false }
    }

    /// The loads to keep, and the types of the empty containers to add. Together they cost less than the present ones.
    fn cheaper_fleet(&self, cargo: &Cargo, stream: &mut Stream) -> (Vec<&Pattern>, Vec<usize>) {
        let (mut kept, mut spare): (Vec<&Pattern>, _) = (self.patterns.iter().collect(), self.rest.containers.clone());
        let (mut allowance, mut added, is_mixed) = (0.0, Vec::new(), cargo.containers.len() > 1);
        while !kept.is_empty() && (allowance == 0.0 || is_mixed && stream.random_bool(ONE_MORE_TRADED)) {
            let drawn = (0..if is_mixed { 1 } else { 3 * kept.len() }).map(|_| stream.random_range(0..kept.len()));
            let emptiest = drawn.min_by(|&a, &b| kept[a].fill(cargo).total_cmp(&kept[b].fill(cargo)));
            let container = kept.swap_remove(emptiest.unwrap_or(0)).container;
            spare[container] += 1;
            allowance += cargo.containers[container].cost * (1.0 - 1e-9);
        }
        while added.len() < MOST_ADDED {
            let can_be_had = |&number: &usize| spare[number] > 0 && cargo.containers[number].cost < allowance;
            let Some(&number) = Vec::from_iter((0..spare.len()).filter(can_be_had)).choose(stream) else { break };
            spare[number] -= 1;
            allowance -= cargo.containers[number].cost;
            added.push(number);
        }
        (kept, added)
    }

    /// The first of some cheaper fleets that has room and payload for all boxes, or else the nearest to that.
    fn likeliest_fleet(&self, cargo: &Cargo, stream: &mut Stream) -> Option<(Vec<&Pattern>, Vec<usize>)> {
        let items =
            self.patterns.iter().flat_map(|pattern| &pattern.items).map(|&item| &cargo.grid.types[item as usize]);
        let volume: f64 = items.clone().map(|item| f64::from(item.volume)).sum();
        let used = Resources::used(items.clone().map(|item| cargo.model.weight(item.example)).sum(), items.count());
        let taken = |(kept, added): &(Vec<&Pattern>, Vec<usize>)| {
            let types = kept.iter().map(|pattern| pattern.container).chain(added.iter().copied());
            let containers = types.map(|number| &cargo.containers[number]);
            let by_resources: f64 = containers.clone().map(|own| own.limits.resources.hold(used)).sum();
            by_resources.min(containers.map(|own| own.room).sum::<f64>() / volume).min(1.0 - 1e-6)
        };
        let fleets = (0..FLEET_DRAWS).map(|_| self.cheaper_fleet(cargo, stream));
        fleets.max_by(|a, b| taken(a).total_cmp(&taken(b))).filter(|fleet| taken(fleet) > 0.0)
    }

    /// The types of some unused containers, the larger the likelier.
    fn more_containers(&self, cargo: &Cargo, stream: &mut Stream) -> Vec<usize> {
        let copies = |(number, &count): (usize, &u32)| std::iter::repeat_n(number, (count as usize).min(MOST_ADDED));
        let rank = |number: usize| (-cargo.containers[number].room * stream.random::<f64>(), number);
        let mut ranked: Vec<(f64, usize)> =
            self.rest.containers.iter().enumerate().flat_map(copies).map(rank).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().take(MOST_ADDED).map(|entry| entry.1).collect()
    }

    fn begin(&self, cargo: &Cargo, context: &mut Context<'_, '_>) -> Option<Attempt> {
        let (kept, added) = match self.rest.is_empty() {
            true => self.likeliest_fleet(cargo, context.stream)?,
            false => (self.patterns.iter().collect(), self.more_containers(cargo, context.stream)),
        };
        let given_up = self.patterns.iter().filter(|&pattern| !kept.iter().any(|&own| std::ptr::eq(own, pattern)));
        let mut items: Vec<u32> = kept.iter().copied().chain(given_up).flat_map(|own| &own.items).copied().collect();
        // Of the boxes outside, some of each item, and those that must go in.
        let mut outside: Vec<(f64, u32)> = Vec::new();
        for (item, &count) in context.grid.types.iter().zip(&self.rest.boxes) {
            let first = if cargo.model.is_required(item.example) { -1.0 } else { context.stream.random() };
            let ranks = (0..count.min(MOST_BOXES as u32)).map(|copy| first + f64::from(copy));
            outside.extend(ranks.map(|rank| (rank, cargo.grid.type_of[item.example])));
        }
        outside.sort_by(|a, b| a.0.total_cmp(&b.0));
        items.extend(
            outside.iter().take(MOST_BOXES.saturating_sub(items.len()).max(LEAST_OUTSIDE)).map(|entry| entry.1),
        );

        let types: Vec<usize> = kept.iter().map(|pattern| pattern.container).chain(added).collect();
        let model = model_of(cargo, &items);
        let mut search =
            Reinsertion::new(&model, types.iter().map(|&own| cargo.model.containers[own].clone()).collect());
        if cargo.is_value() {
            // Its steps uphill go by the mean worth, so the required boxes must not dwarf the others.
            let optional = items.iter().filter(|&&item| !cargo.goes_first(cargo.grid.types[item as usize].example));
            let most =
                FIRST_SPREAD as f64 * optional.map(|&item| cargo.worths[item as usize]).reduce(f64::max).unwrap_or(1.0);
            search = search.selecting(&Vec::from_iter(items.iter().map(|&item| cargo.worths[item as usize].min(most))));
        }
        let mut first = 0;
        for (at, pattern) in kept.iter().enumerate() {
            search.begin_with(&model, at, &Vec::from_iter(first..first + pattern.items.len()), &pattern.places);
            first += pattern.items.len();
        }
        (!types.is_empty()).then(|| Attempt { items, types, search: search.taking_any_gain(&model) })
    }

    /// Takes `loads` with more containers for what they leave out, if that is better. Tells whether it was.
    fn offer(&mut self, loads: Vec<Pattern>, filler: &mut Filler<'_>, context: &mut Context<'_, '_>) -> bool {
        let (cargo, grid, mut rest, mut patterns) = (filler.cargo, context.grid, self.rest.clone(), loads);
        self.patterns.iter().for_each(|pattern| rest.give_back(grid, cargo, pattern));
        patterns.iter().for_each(|pattern| rest.take(grid, cargo, pattern));
        patterns.extend(Sequence::greedy(&worths_on(grid, cargo)).run(filler, &mut rest, context));
        let is_better = Merit::of(cargo, &patterns).beats(&Merit::of(cargo, &self.patterns));
        if is_better {
            (self.patterns, self.rest) = (patterns, rest);
        }
        is_better
    }

    /// Searches for about `work`. Gives loads to replace those that it began with, if it has found better ones.
    pub fn advance(
        &mut self,
        filler: &mut Filler<'_>,
        work: u64,
        context: &mut Context<'_, '_>,
    ) -> Option<Vec<Pattern>> {
        let (cargo, mut has_gained) = (filler.cargo, false);
        while context.budget.spent < work && !self.is_done && !context.budget.is_interrupted() {
            let Some(mut attempt) = self.attempt.take().or_else(|| self.begin(cargo, context)) else {
                self.is_done = true;
                break;
            };
            let (model, patience) =
                (model_of(cargo, &attempt.items), REINSERTION_PATIENCE * attempt.items.len() as u64);
            let found = attempt.search.fill(&model, patience, context.stream, context.budget);
            let pattern = |Load { container, boxes, places }: Load| Pattern {
                container: attempt.types[container],
                items: boxes.iter().map(|&i| attempt.items[i]).collect(),
                places,
                overhang: 0.0,
            };
            let loads: Option<Vec<Pattern>> = found.map(|loads| loads.into_iter().map(pattern).collect());
            let is_whole = loads.iter().flatten().map(|own| own.items.len()).sum::<usize>() == attempt.items.len();
            let is_better = loads.is_some_and(|loads| self.offer(loads, filler, context));
            has_gained |= is_better;
            self.is_done = attempt.search.idle_steps >= patience || is_whole && (!is_better || cargo.is_value());
            self.attempt = (!is_whole).then_some(attempt);
        }
        has_gained.then(|| self.patterns.clone())
    }
}
