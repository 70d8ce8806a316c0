//! Refilling: empty many containers and fill them anew one after another, with deeper searches than last time.
//! Each load chooses among many boxes, so in a large cargo this gains more than small steps do.

use std::collections::{BTreeMap, VecDeque};

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::incumbent::Subproblem;
use super::pattern::Pattern;
use super::sequence::{Rest, Sequence, worths_on};
use crate::params::loading::*;
use crate::strategy::Context;

/// It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Refill {
    /// The loads to be emptied, and after the first start those made so far.
    patterns: Vec<Pattern>,
    rest: Rest,
    effort: f64,
    /// Drawn in the first start.
    power: Option<f64>,
    pub is_done: bool,
}

impl Refill {
    pub fn new(patterns: Vec<Pattern>, rest: Rest, round: u32) -> Self {
        let boxes = patterns.iter().map(|pattern| pattern.items.len()).sum::<usize>() / patterns.len().max(1) + 1;
        let effort = FIRST_EFFORT * boxes as f64 * EFFORT_GROWTH.powf(f64::from(round));
        Self { patterns, rest, effort, power: None, is_done: false }
    }

    fn begin(&mut self, cargo: &Cargo, context: &mut Context<'_, '_>) -> f64 {
        self.patterns.drain(..).for_each(|pattern| self.rest.give_back(context.grid, cargo, &pattern));
        *self.power.insert(if cargo.is_value() { 1.0 } else { context.stream.random_range(1.0..MOST_POWER) })
    }

    /// Goes on for about `work`. Gives the new loads once they are complete.
    pub fn advance(
        &mut self,
        filler: &mut Filler<'_>,
        work: u64,
        context: &mut Context<'_, '_>,
    ) -> Option<Vec<Pattern>> {
        let power = self.power.unwrap_or_else(|| self.begin(filler.cargo, context));
        let prices: Vec<f64> = worths_on(context.grid, filler.cargo).iter().map(|worth| worth.powf(power)).collect();
        let sequence =
            Sequence { effort: (self.effort as u64).min(2 * work), until: work, ..Sequence::greedy(&prices) };
        self.patterns.extend(sequence.run(filler, &mut self.rest, context));
        self.is_done = context.budget.spent < work || self.rest.is_empty();
        self.is_done.then(|| std::mem::take(&mut self.patterns))
    }
}

/// The master's side. One refill cannot use several workers, so replicas refill the same loads, each at its own prices.
#[derive(Default)]
pub(super) struct Refills {
    /// By their numbers, each with its replicas that have not ended.
    parts: BTreeMap<u64, (Subproblem, usize)>,
    waiting: VecDeque<(u64, Refill)>,
    begun: u64,
}

impl Refills {
    pub fn is_any_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn begin(&mut self, mut part: Subproblem, refill: Refill, replicas: usize) {
        self.begun += 1;
        part.number = self.begun;
        self.waiting.extend(vec![(part.number, refill); replicas]);
        self.parts.insert(part.number, (part, replicas));
    }

    pub fn next(&mut self) -> Option<(Subproblem, Refill)> {
        self.waiting.pop_front().map(|(number, refill)| (self.parts[&number].0.clone(), refill))
    }

    /// A replica may have replaced the loads of `part` since it went out.
    pub fn bring_up_to_date(&self, part: &mut Subproblem) {
        *part = self.parts[&part.number].0.clone();
    }

    /// Gives the part back once its last replica has ended.
    pub fn give_back(&mut self, part: Subproblem, refill: Refill) -> Option<Subproblem> {
        let replicas = self.parts.remove(&part.number)?.1 - usize::from(refill.is_done);
        if replicas == 0 {
            return Some(part);
        }
        self.waiting.extend((!refill.is_done).then_some((part.number, refill)));
        self.parts.insert(part.number, (part, replicas));
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_given_back_when_its_last_replica_ends() {
        let mut refills = Refills::default();
        refills.begin(Subproblem::default(), Refill::new(Vec::new(), Rest { boxes: vec![], containers: vec![] }, 0), 2);
        let mut returned = Vec::new();
        for is_done in [true, false, true] {
            let (part, refill) = refills.next().unwrap();
            returned.push(refills.give_back(part, Refill { is_done, ..refill }).is_some());
        }
        assert_eq!((returned, refills.is_any_waiting()), (vec![false, false, true], false));
    }
}
