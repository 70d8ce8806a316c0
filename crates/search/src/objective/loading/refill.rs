//! Refilling: empty many containers and fill them anew one after another, with deeper searches than last time.
//! Each load chooses among many boxes, so in a large cargo this gains more than small steps do.

use std::collections::{BTreeMap, VecDeque};

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::incumbent::Claim;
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

/// The master's side. One refill cannot use several workers, so rivals refill the same loads, each at its own prices.
#[derive(Default)]
pub(super) struct Refills {
    /// By their numbers, each with its rivals that have not ended.
    claims: BTreeMap<u64, (Claim, usize)>,
    waiting: VecDeque<(u64, Refill)>,
    begun: u64,
}

impl Refills {
    pub fn is_any_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn begin(&mut self, mut claim: Claim, refill: Refill, rivals: usize) {
        self.begun += 1;
        claim.number = self.begun;
        self.waiting.extend(vec![(claim.number, refill); rivals]);
        self.claims.insert(claim.number, (claim, rivals));
    }

    pub fn next(&mut self) -> Option<(Claim, Refill)> {
        self.waiting.pop_front().map(|(number, refill)| (self.claims[&number].0.clone(), refill))
    }

    /// A rival may have replaced the loads of `claim` since it went out.
    pub fn bring_up_to_date(&self, claim: &mut Claim) {
        *claim = self.claims[&claim.number].0.clone();
    }

    /// Gives the claim back once its last rival has ended.
    pub fn give_back(&mut self, claim: Claim, refill: Refill) -> Option<Claim> {
        let rivals = self.claims.remove(&claim.number)?.1 - usize::from(refill.is_done);
        if rivals == 0 {
            return Some(claim);
        }
        self.waiting.extend((!refill.is_done).then_some((claim.number, refill)));
        self.claims.insert(claim.number, (claim, rivals));
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claim_is_given_back_when_its_last_rival_ends() {
        let mut refills = Refills::default();
        refills.begin(Claim::default(), Refill::new(Vec::new(), Rest { boxes: vec![], containers: vec![] }, 0), 2);
        let mut returned = Vec::new();
        for is_done in [true, false, true] {
            let (claim, refill) = refills.next().unwrap();
            returned.push(refills.give_back(claim, Refill { is_done, ..refill }).is_some());
        }
        assert_eq!((returned, refills.is_any_waiting()), (vec![false, false, true], false));
    }
}
