//! Column generation, for cargoes with many boxes of few items: a linear program prices the boxes, the beam search
//! finds loads that pay at those prices, and a dive rounds the program to whole containers (Zhu, Huang and Lim 2012).

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::cargo::Cargo;
use super::fill::{Filler, Order};
use super::pattern::{Merit, Pattern};
use super::program::{Column, Relaxation, relax};
use super::sequence::{Rest, Sequence, random_effort};
use crate::model::Rule;
use crate::params::loading::*;
use crate::strategy::Context;

pub(super) fn applies(cargo: &Cargo) -> bool {
    let items = cargo.grid.types.len();
    items <= MOST_PRICED_ITEMS && cargo.model.count() >= LEAST_BOXES_OF_ITEM * items && cargo.only_container().is_none()
        // No load of whole groups is used twice.
        && !cargo.grid.rules.has(Rule::Group)
}

/// Adds `patterns` to the front of `pool`, which then forgets those that have been of no use for the longest time.
pub(super) fn refresh(cargo: &Cargo, pool: &mut Vec<Pattern>, patterns: Vec<Pattern>) {
    let (mut known, mut boxes, older) = (BTreeSet::new(), 0, std::mem::take(pool));
    for pattern in patterns.into_iter().chain(older) {
        let has_room = known.len() < PATTERNS_OF_ITEM * cargo.grid.types.len() && boxes < MOST_POOLED_BOXES;
        if has_room && known.insert((pattern.container, pattern.stock())) {
            boxes += pattern.items.len();
            pool.push(pattern);
        }
    }
}

pub(super) struct Cover<'a, 'b> {
    filler: &'a mut Filler<'b>,
    pool: Vec<Pattern>,
    /// One for each pattern.
    columns: Vec<Column>,
    work: u64,
}

/// A program for a part of the cargo, and the pattern of each of its columns.
struct Solved {
    relaxation: Relaxation,
    patterns: Vec<usize>,
}

impl<'a, 'b> Cover<'a, 'b> {
    pub fn new(filler: &'a mut Filler<'b>, pool: &[Pattern], work: u64) -> Self {
        let mut cover = Self { filler, pool: Vec::new(), columns: Vec::new(), work };
        pool.iter().for_each(|pattern| cover.add(pattern.clone()));
        cover
    }

    fn add(&mut self, pattern: Pattern) {
        let mut counts = vec![0; self.filler.cargo.grid.types.len()];
        pattern.items.iter().for_each(|&item| counts[item as usize] += 1);
        self.columns.push(Column { container: pattern.container, counts });
        self.pool.push(pattern);
    }

    fn solve(&self, rest: &Rest, context: &mut Context<'_, '_>) -> Solved {
        let may_thin = self.filler.cargo.grid.rules.survive_removal();
        let cut_down = |(at, column): (usize, &Column)| {
            let counts: Vec<u32> = column.counts.iter().zip(&rest.boxes).map(|(a, b)| *a.min(b)).collect();
            let is_usable = if may_thin { counts.iter().any(|&count| count > 0) } else { counts == column.counts };
            (is_usable && rest.containers[column.container] > 0).then_some((at, Column { counts, ..*column }))
        };
        let (patterns, columns): (Vec<usize>, Vec<Column>) =
            self.columns.iter().enumerate().filter_map(cut_down).unzip();
        let relaxation = relax(self.filler.cargo, &columns, rest, may_thin);
        context.budget.spend(relaxation.work + 20 * self.columns.len());
        Solved { relaxation, patterns }
    }

    /// Solves the program for `rest`, and adds loads to it while they pay and the work is under `until`.
    fn generate(&mut self, rest: &Rest, (patience, until): (usize, u64), context: &mut Context<'_, '_>) -> Solved {
        let (cargo, mut solved, mut failures) = (self.filler.cargo, self.solve(rest, context), 0);
        let mut types: Vec<usize> = (0..cargo.containers.len()).filter(|&number| rest.containers[number] > 0).collect();
        types.shuffle(context.stream);
        let boxes = self.pool.iter().map(|pattern| pattern.items.len()).max().unwrap_or(1) as f64;
        for &container in types.iter().cycle() {
            let round = failures / types.len();
            if patience == 0
                || round >= QUICK_ROUNDS + patience
                || context.budget.spent >= until
                || context.budget.is_interrupted()
            {
                break;
            }
            let Relaxation { prices, thresholds, .. } = &solved.relaxation;
            let least = LEAST_PRICE * prices.iter().copied().fold(1e-9, f64::max);
            let floored: Vec<f64> =
                prices.iter().zip(&cargo.worths).map(|(price, worth)| price.max(least * worth)).collect();
            // Quick searches find most of the loads that pay.
            let effort =
                random_effort(boxes, self.work / SEARCH_SHARE, context) >> (2 * QUICK_ROUNDS.saturating_sub(round));
            // A box that the program has too many of spoils a load from which it cannot be taken out again.
            let is_wanted = |price: f64| price > least || cargo.grid.rules.survive_removal();
            let counts = Vec::from_iter(
                rest.boxes.iter().zip(prices).map(|(&count, &price)| count * u32::from(is_wanted(price))),
            );
            let filled = self.filler.fill(Order { container, counts: &counts, prices: &floored }, effort, context);
            context.budget.spend(100);
            failures += 1;
            if let Some((_, pattern)) = filled.filter(|filled| filled.1.worth(prices) > thresholds[container] + 1e-6) {
                self.add(pattern);
                (solved, failures) = (self.solve(rest, context), 0);
            }
        }
        solved
    }

    /// Rounds the program down, solves it for the rest, and so on. `None` once it cannot get under `to_beat`.
    fn dive(&mut self, mut rest: Rest, to_beat: f64, context: &mut Context<'_, '_>) -> Option<Vec<Pattern>> {
        let (cargo, grid, mut chosen) = (self.filler.cargo, context.grid, Vec::<Pattern>::new());
        let caution = context.stream.random::<f64>();
        while !rest.is_empty() && !context.budget.is_interrupted() {
            let patience = if chosen.is_empty() { 0 } else { DIVE_PATIENCE };
            let Solved { relaxation, patterns } = self.generate(&rest, (patience, 3 * self.work), context);
            let so_far = Merit::of(cargo, &chosen);
            if relaxation.cost + if cargo.is_value() { -so_far.worth } else { so_far.cost } > to_beat {
                return None;
            }
            let mut times: Vec<u32> = relaxation.uses.iter().map(|uses| (uses - caution) as u32).collect();
            if times.iter().all(|&times| times == 0) {
                let drawn = relaxation.uses.iter().map(|uses| uses * context.stream.random::<f64>()).enumerate();
                let Some((at, _)) = drawn.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > 1e-7) else {
                    break;
                };
                times[at] = 1;
            }
            let before = chosen.len();
            for at in patterns.iter().zip(times).flat_map(|(&at, times)| std::iter::repeat_n(at, times as usize)) {
                let pattern = if cargo.grid.rules.survive_removal() {
                    self.pool[at].thinned(&rest.boxes)
                } else {
                    self.pool[at].clone()
                };
                context.budget.spend(50 + 20 * pattern.items.len());
                if !pattern.items.is_empty() && rest.times(grid, cargo, &pattern) > 0 {
                    rest.take(grid, cargo, &pattern);
                    chosen.push(pattern);
                }
            }
            if chosen.len() == before {
                break;
            }
        }
        chosen.extend(Sequence::greedy(&cargo.worths).run(self.filler, &mut rest, context));
        Some(chosen)
    }

    /// Gives the patterns that were of use, the best first, and the best packing that beats `record`.
    pub fn run(mut self, mut record: Merit, context: &mut Context<'_, '_>) -> (Vec<Pattern>, Option<Vec<Pattern>>) {
        let (cargo, known) = (self.filler.cargo, self.pool.len());
        let all = Rest { boxes: cargo.counts(), containers: cargo.fleet() };
        let root = self.generate(&all, (ROOT_PATIENCE, (ROOT_SHARE * self.work as f64) as u64), context);
        let (mut best, whole) = (None, all.price(&cargo.worths));
        while context.budget.spent < self.work && !context.budget.is_interrupted() {
            let to_beat = match cargo.is_value() {
                true => -record.worth,
                false if record.worth < whole * (1.0 - 1e-12) => f64::INFINITY,
                false => record.cost,
            };
            if let Some(patterns) = self.dive(all.clone(), to_beat, context)
                && Merit::of(cargo, &patterns).beats(&record)
            {
                (record, best) = (Merit::of(cargo, &patterns), Some(patterns));
            }
            context.budget.spend(1000);
        }
        let used = root.patterns.iter().zip(&root.relaxation.uses).filter(|(_, uses)| **uses > 1e-7);
        let useful = used.map(|(&at, _)| at).chain(known..self.pool.len());
        (useful.map(|at| self.pool[at].clone()).collect(), best)
    }
}
