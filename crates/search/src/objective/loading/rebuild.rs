//! Ruin and recreate: empty a few containers, and fill them anew together with the boxes that are left out.
//!
//! To get under a cost, the walk first gives up containers, and then works to leave nothing out (Gardeyn and Wauters
//! 2022). A box that stays out grows dearer, until it pushes others out.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::pattern::{Merit, Pattern};
use super::sequence::{Rest, Sequence, random_effort, worths_on};
use crate::base::random::signed_unit;
use crate::strategy::Context;

/// The most containers that one step empties.
const MOST_RUINED: usize = 3;
/// The share of its price that a box gains in each step that it stays out, and that of its gain that it loses in each.
const PRICE_RISE: f64 = 0.02;
const PRICE_DECAY: f64 = 0.002;
/// How far the prices of one step stray from the walk's, as a natural logarithm.
const PRICE_SPREAD: f32 = 0.1;
/// A walk ends after so many steps for each container without getting nearer to its goal.
const PATIENCE: u64 = 200;

/// Some containers of the packing that is being improved, and what they may be filled from. It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Walk {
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

impl Walk {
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
