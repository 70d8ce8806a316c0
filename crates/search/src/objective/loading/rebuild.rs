//! Ruin and recreate: empty a few containers, and fill them anew together with the boxes that are left out.
//!
//! To get under a cost, the walk first gives up containers, and then works to leave nothing out (Gardeyn and Wauters
//! 2022). A box that stays out grows dearer, until it pushes others out.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::pattern::{Merit, Pattern};
use super::sequence::{Rest, Sequence, random_effort, worths_on};
use crate::base::random::signed_unit;
use crate::params::loading::*;
use crate::strategy::Context;

/// Some containers of the packing that is being improved, and what they may be filled from. It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct RuinRecreate {
    patterns: Vec<Pattern>,
    rest: Rest,
    /// Per item of its grid. Empty until the first step.
    prices: Vec<f64>,
    /// That of the loads that it began with, or of the best that it has found.
    merit: Merit,
    /// The containers must cost less than this together.
    goal: f64,
    /// The least worth that it has left out under that goal, and the steps since.
    least_lost: f64,
    idle_steps: u64,
    pub is_done: bool,
}

impl RuinRecreate {
    pub fn new(cargo: &Cargo, patterns: Vec<Pattern>, rest: Rest) -> Self {
        let (merit, prices, goal) = (Merit::of(cargo, &patterns), Vec::new(), f64::INFINITY);
        Self { patterns, rest, prices, merit, goal, least_lost: f64::INFINITY, idle_steps: 0, is_done: false }
    }

    fn cost(&self, cargo: &Cargo) -> f64 {
        self.patterns.iter().map(|pattern| cargo.containers[pattern.container].cost).sum()
    }

    /// Takes out the less filled of `draws` random loads.
    fn ruin_one(&mut self, cargo: &Cargo, draws: usize, context: &mut Context<'_, '_>) -> Pattern {
        let drawn = (0..draws).map(|_| context.stream.random_range(0..self.patterns.len()));
        let at = drawn.min_by(|&a, &b| self.patterns[a].fill(cargo).total_cmp(&self.patterns[b].fill(cargo)));
        let pattern = self.patterns.swap_remove(at.unwrap_or(0));
        self.rest.give_back(context.grid, cargo, &pattern);
        pattern
    }

    /// Once nothing is left out, aims at a lower cost, and gives up the emptiest container for it.
    fn raise_goal(&mut self, cargo: &Cargo, context: &mut Context<'_, '_>) {
        self.goal = self.cost(cargo) * (1.0 - 1e-12);
        self.ruin_one(cargo, 3 * self.patterns.len(), context);
        (self.least_lost, self.idle_steps) = (f64::INFINITY, 0);
    }

    fn step(&mut self, filler: &mut Filler<'_>, most_effort: u64, context: &mut Context<'_, '_>) {
        let (cargo, before) = (filler.cargo, self.rest.clone());
        let count = context.stream.random_range(1..=MOST_RUINED).min(self.patterns.len());
        let ruined: Vec<Pattern> = (0..count).map(|_| self.ruin_one(cargo, 2, context)).collect();
        let boxes = ruined.iter().map(|pattern| pattern.items.len()).max().unwrap_or(1);
        let spread = PRICE_SPREAD * context.stream.random::<f32>();
        let stray = |price: &f64| price * f64::from(1.0 + spread * signed_unit(context.stream));
        let prices: Vec<f64> = self.prices.iter().map(stray).collect();
        let effort = random_effort(boxes as f64, most_effort / count.max(1) as u64, context);
        let allowance = self.goal - self.cost(cargo);
        let sequence = Sequence { allowance, effort, tries: 1, repeats: false, ..Sequence::greedy(&prices) };
        let made = sequence.run(filler, &mut self.rest, context);
        context.budget.spend(100 + 10 * prices.len() + 5 * self.patterns.len());
        let (lost, lost_before) = (self.rest.price(&self.prices), before.price(&self.prices));
        let is_tie = (lost - lost_before).abs() <= 1e-12 * lost_before;
        let unevenness = |patterns: &[Pattern]| Merit::of(cargo, patterns).unevenness;
        if if is_tie { unevenness(&made) >= unevenness(&ruined) * (1.0 - 1e-12) } else { lost < lost_before } {
            self.patterns.extend(made);
        } else {
            self.patterns.extend(ruined);
            self.rest = before;
        }
    }

    fn reprice(&mut self, worths: &[f64]) {
        for ((price, worth), &left) in self.prices.iter_mut().zip(worths).zip(&self.rest.boxes) {
            *price += if left > 0 { PRICE_RISE * worth } else { 0.0 } - PRICE_DECAY * (*price - worth);
        }
    }

    /// The present loads, with more containers for what is left out if that is allowed, if they are the best so far.
    fn improvement(&mut self, filler: &mut Filler<'_>, context: &mut Context<'_, '_>) -> Option<Vec<Pattern>> {
        let more = Sequence::greedy(&self.prices).run(filler, &mut self.rest.clone(), context);
        let merit = Merit::of(filler.cargo, self.patterns.iter().chain(&more));
        context.budget.spend(self.patterns.iter().map(|pattern| 5 * pattern.items.len()).sum());
        merit.beats(&self.merit).then(|| {
            self.merit = merit;
            self.patterns.iter().cloned().chain(more).collect()
        })
    }

    /// The loads, each with a smaller type that costs no more and leaves room and payload enough for all boxes.
    fn trades(&self, cargo: &Cargo) -> Vec<(usize, usize)> {
        let limits =
            |number: usize| [cargo.containers[number].room, cargo.containers[number].limits.resources.weight()];
        let takes = |&item: &u32| {
            let item = &cargo.grid.types[item as usize];
            [f64::from(item.volume), cargo.model.weight(item.example)]
        };
        let sum = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let needed = self.patterns.iter().flat_map(|pattern| &pattern.items).map(takes).fold([0.0; 2], sum);
        let mut trades = Vec::new();
        for (at, Pattern { container: own, .. }) in self.patterns.iter().enumerate() {
            let others = self.patterns.iter().enumerate().filter(|other| other.0 != at);
            let kept = others.map(|(_, other)| limits(other.container)).fold([0.0; 2], sum);
            let suits = |&number: &usize| {
                self.rest.containers[number] > 0
                    && cargo.containers[number].cost < cargo.containers[*own].cost
                    && sum(kept, limits(number)).iter().zip(needed).all(|(had, needed)| had * (1.0 + 1e-6) >= needed)
            };
            trades.extend((0..cargo.containers.len()).filter(suits).map(|number| (at, number)));
        }
        trades
    }

    /// For about `work`, trades containers for smaller ones, and rebuilds the loads with just the containers that
    /// are left. A walk that is free to choose would rather give up a small one, and get stuck with the large ones.
    pub fn downsize(
        &mut self,
        filler: &mut Filler<'_>,
        work: u64,
        context: &mut Context<'_, '_>,
    ) -> Option<Vec<Pattern>> {
        let (cargo, worths, mut has_gained) = (filler.cargo, worths_on(context.grid, filler.cargo), false);
        let may_go_on = |context: &Context<'_, '_>| {
            context.budget.spent < work && context.failure.is_none() && !context.budget.is_interrupted()
        };
        while may_go_on(context)
            && let Some(&(at, smaller)) = self.trades(cargo).choose(context.stream)
        {
            context.budget.spend(self.patterns.iter().map(|pattern| 100 + 20 * pattern.items.len()).sum());
            let mut trial = Self { prices: worths.clone(), ..self.clone() };
            trial.rest.give_back(context.grid, cargo, &trial.patterns.swap_remove(at));
            let mut unused = std::mem::replace(&mut trial.rest.containers, vec![0; cargo.containers.len()]);
            (unused[smaller], trial.rest.containers[smaller]) = (unused[smaller] - 1, 1);
            trial.patterns.extend(Sequence::greedy(&worths).run(filler, &mut trial.rest, context));
            let (mut least_lost, mut idle_steps) = (f64::INFINITY, 0);
            while !trial.rest.is_empty() && idle_steps < TRADE_PATIENCE * self.patterns.len() && may_go_on(context) {
                trial.step(filler, work / TRADE_STEPS, context);
                trial.reprice(&worths);
                let lost = trial.rest.price(&worths);
                (least_lost, idle_steps) = if lost < least_lost { (lost, 0) } else { (least_lost, idle_steps + 1) };
            }
            if trial.rest.is_empty() {
                trial.rest.containers.iter_mut().zip(unused).for_each(|(count, unused)| *count += unused);
                (*self, has_gained) = (trial, true);
            }
        }
        self.is_done = true;
        has_gained.then(|| self.patterns.clone())
    }

    /// Walks for about `work`. Gives loads to replace those that it began with, if it has found better ones.
    pub fn advance(
        &mut self,
        filler: &mut Filler<'_>,
        work: u64,
        context: &mut Context<'_, '_>,
    ) -> Option<Vec<Pattern>> {
        let (cargo, worths, mut best) = (filler.cargo, worths_on(context.grid, filler.cargo), None);
        if self.prices.is_empty() {
            self.prices.clone_from(&worths);
        }
        while context.budget.spent < work && !self.is_done && !context.budget.is_interrupted() {
            if self.rest.is_empty() && !self.patterns.is_empty() {
                self.raise_goal(cargo, context);
            }
            self.step(filler, work, context);
            let lost = self.rest.price(&worths);
            if lost < self.least_lost * (1.0 - 1e-12) {
                (self.least_lost, self.idle_steps) = (lost, 0);
                best = self.improvement(filler, context).or(best);
            }
            self.idle_steps += 1;
            self.is_done = self.idle_steps > PATIENCE * (1 + self.patterns.len() as u64) || context.failure.is_some();
            // Where boxes may stay out, the cheap ones should.
            if !cargo.is_value() || self.goal.is_finite() {
                self.reprice(&worths);
            }
        }
        best
    }
}
