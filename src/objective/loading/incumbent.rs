//! The master's best loads, and the parts of them that walks work on.

use std::collections::{BTreeMap, BTreeSet};

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::cargo::{Cargo, MOST_ITEMS};
use super::pattern::{Merit, Pattern, stock_of};
use super::rebuild::Walk;
use super::sequence::Rest;
use crate::base::random::Stream;

/// A walk takes containers until it has so many boxes, but at least and at most so many containers.
const WALK_BOXES: usize = 400;
const WALK_LOADS: [usize; 2] = [4, 100];
/// The share of them that are the emptiest ones.
const EMPTIEST_SHARE: f64 = 0.25;

/// The keys of the loads that a walk stands for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Claim {
    keys: Vec<u64>,
    /// If so, its loads may replace any others.
    pub is_whole: bool,
}

/// It may leave out boxes that must go in.
pub(super) struct Incumbent {
    /// Each with its fill.
    loads: BTreeMap<u64, (f64, Pattern)>,
    next_key: u64,
    rest: Rest,
    claimed: BTreeSet<u64>,
}

impl Incumbent {
    pub fn empty(cargo: &Cargo) -> Self {
        let rest = Rest { boxes: cargo.counts(), containers: cargo.fleet() };
        Self { loads: BTreeMap::new(), next_key: 0, rest, claimed: BTreeSet::new() }
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.loads.values().map(|load| &load.1)
    }

    pub fn claim_of_all(&self) -> Claim {
        Claim { keys: self.loads.keys().copied().collect(), is_whole: true }
    }

    /// Whether all its loads are still there.
    pub fn holds(&self, claim: &Claim) -> bool {
        claim.keys.iter().all(|key| self.loads.contains_key(key))
    }

    pub fn release(&mut self, claim: &Claim) {
        for key in &claim.keys {
            self.claimed.remove(key);
        }
    }

    /// Puts `patterns` in the place of the loads of `claim`, which then stands for them, if they are better and their
    /// boxes and containers can be had. Tells whether it did.
    pub fn replace(&mut self, cargo: &Cargo, claim: &mut Claim, patterns: Vec<Pattern>) -> bool {
        let keys = if claim.is_whole { self.claim_of_all().keys } else { claim.keys.clone() };
        let Some(old) = keys.iter().map(|key| Some(&self.loads.get(key)?.1)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let mut rest = self.rest.clone();
        old.iter().for_each(|pattern| rest.give_back(&cargo.grid, cargo, pattern));
        let mut take = |pattern: &Pattern| {
            let is_there = rest.times(&cargo.grid, cargo, pattern) > 0;
            is_there.then(|| rest.take(&cargo.grid, cargo, pattern)).is_some()
        };
        if !Merit::of(cargo, &patterns).beats(&Merit::of(cargo, old)) || !patterns.iter().all(&mut take) {
            return false;
        }
        self.release(claim);
        keys.iter().for_each(|key| drop(self.loads.remove(key)));
        claim.keys = (self.next_key..).take(patterns.len()).collect();
        self.next_key += patterns.len() as u64;
        self.loads.extend(claim.keys.iter().copied().zip(patterns.into_iter().map(|new| (new.fill(cargo), new))));
        self.claimed.extend(claim.keys.iter().filter(|_| !claim.is_whole));
        self.rest = rest;
        true
    }

    /// Some of the emptiest loads and random others, those first that no walk has.
    fn choose(&self, stream: &mut Stream) -> Vec<u64> {
        let boxes: usize = self.patterns().map(|pattern| pattern.items.len()).sum();
        let count = (WALK_BOXES * self.loads.len() / boxes.max(1)).clamp(WALK_LOADS[0], WALK_LOADS[1]);
        let mut keys: Vec<u64> = self.loads.keys().copied().collect();
        keys.shuffle(stream);
        keys.sort_by(|a, b| self.loads[a].0.total_cmp(&self.loads[b].0));
        keys.sort_by_key(|key| self.claimed.contains(key));
        let emptiest = ((EMPTIEST_SHARE * count as f64) as usize).min(keys.len());
        keys[emptiest..].shuffle(stream);
        keys.sort_by_key(|key| self.claimed.contains(key));
        keys.truncate(count);
        keys
    }

    pub fn begin_walk(&mut self, cargo: &Cargo, stream: &mut Stream) -> (Claim, Walk) {
        let keys = self.choose(stream);
        let patterns: Vec<Pattern> = keys.iter().map(|key| self.loads[key].1.clone()).collect();
        let claim = Claim { is_whole: keys.len() == self.loads.len(), keys };
        self.claimed.extend(claim.keys.iter().filter(|_| !claim.is_whole));
        if cargo.grid.types.len() <= MOST_ITEMS {
            return (claim, Walk::new(cargo, Vec::new(), patterns, self.rest.clone()));
        }
        let mut left: Vec<(u32, u32)> =
            (0..).zip(self.rest.boxes.iter().copied()).filter(|entry| entry.1 > 0).collect();
        left.shuffle(stream);
        left.truncate(MOST_ITEMS.max(patterns.iter().map(|pattern| pattern.items.len()).sum()));
        let stock = stock_of(patterns.iter().flat_map(Pattern::stock).chain(left.iter().copied()).collect());
        let mut rest = Rest { boxes: vec![0; stock.len()], containers: self.rest.containers.clone() };
        left.iter().for_each(|&(item, count)| rest.boxes[stock.partition_point(|entry| entry.0 < item)] = count);
        (claim, Walk::new(cargo, stock, patterns, rest))
    }
}
