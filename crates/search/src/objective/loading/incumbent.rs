//! The master's best loads, and the parts of them that tasks work on.

use std::collections::{BTreeMap, BTreeSet};

use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::pattern::{Merit, Pattern, stock_of};
use super::sequence::Rest;
use crate::base::random::Stream;
use crate::params::loading::*;

/// The part of the incumbent that a task stands for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Subproblem {
    /// It tells the parts of refills apart.
    pub number: u64,
    keys: Vec<u64>,
    /// If so, its loads may replace any others.
    pub is_whole: bool,
    /// The items of its grid, each with its boxes in all; empty if it is worked on the cargo's own grid.
    pub stock: Vec<(u32, u32)>,
    /// The rounds of refilling that its loads count as having had.
    pub rounds: u32,
    is_locking: bool,
    /// The boxes outside that it may load.
    reserved: Vec<(u32, u32)>,
}

struct Entry {
    pattern: Pattern,
    fill: f64,
    rounds: u32,
}

/// It may leave out boxes that must go in.
pub(super) struct IncumbentLoads {
    loads: BTreeMap<u64, Entry>,
    next_key: u64,
    rest: Rest,
    /// The loads that a task works on, and those of them that only a refill may replace: it gains nothing until its end.
    assigned: BTreeSet<u64>,
    locked: BTreeSet<u64>,
    /// Per item, the boxes outside that tasks may load.
    reserved: Vec<u32>,
}

impl IncumbentLoads {
    pub fn empty(cargo: &Cargo) -> Self {
        let rest = Rest { boxes: cargo.counts(), containers: cargo.fleet() };
        Self {
            loads: BTreeMap::new(),
            next_key: 0,
            rest,
            assigned: BTreeSet::new(),
            locked: BTreeSet::new(),
            reserved: vec![0; cargo.grid.types.len()],
        }
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.loads.values().map(|load| &load.pattern)
    }

    pub fn all_loads(&self) -> Subproblem {
        Subproblem { keys: self.loads.keys().copied().collect(), is_whole: true, ..Subproblem::default() }
    }

    /// Whether all its loads are still there for it.
    pub fn holds(&self, part: &Subproblem) -> bool {
        part.keys.iter().all(|key| self.loads.contains_key(key) && (part.is_locking || !self.locked.contains(key)))
    }

    pub fn release(&mut self, part: &Subproblem) {
        part.reserved.iter().for_each(|&(item, count)| self.reserved[item as usize] -= count);
        self.free_loads(part);
    }

    fn free_loads(&mut self, part: &Subproblem) {
        for key in &part.keys {
            self.assigned.remove(key);
            if part.is_locking {
                self.locked.remove(key);
            }
        }
    }

    /// Puts `patterns` in the place of the loads of `part`, which then stands for them, if they are better and their
    /// boxes and containers can be had. Tells whether it did.
    pub fn replace(&mut self, cargo: &Cargo, part: &mut Subproblem, patterns: Vec<Pattern>) -> bool {
        if !part.is_whole && !self.holds(part) {
            return false;
        }
        let keys = if part.is_whole { self.all_loads().keys } else { part.keys.clone() };
        let old: Vec<&Pattern> = keys.iter().map(|key| &self.loads[key].pattern).collect();
        let mut rest = self.rest.clone();
        old.iter().for_each(|pattern| rest.give_back(&cargo.grid, cargo, pattern));
        let mut take = |pattern: &Pattern| {
            let is_there = rest.times(&cargo.grid, cargo, pattern) > 0;
            is_there.then(|| rest.take(&cargo.grid, cargo, pattern)).is_some()
        };
        if !Merit::of(cargo, &patterns).beats(&Merit::of(cargo, old)) || !patterns.iter().all(&mut take) {
            return false;
        }
        self.free_loads(part);
        keys.iter().for_each(|key| drop(self.loads.remove(key)));
        part.keys = (self.next_key..).take(patterns.len()).collect();
        self.next_key += patterns.len() as u64;
        let entry = |pattern: Pattern| Entry { fill: pattern.fill(cargo), pattern, rounds: part.rounds };
        self.loads.extend(part.keys.iter().copied().zip(patterns.into_iter().map(entry)));
        self.assigned.extend(part.keys.iter().filter(|_| !part.is_whole));
        self.locked.extend(part.keys.iter().filter(|_| part.is_locking && !part.is_whole));
        self.rest = rest;
        self_check!(self.is_consistent(cargo), "boxes or containers were lost");
        true
    }

    /// Whether the loads and the rest add up to the cargo.
    fn is_consistent(&self, cargo: &Cargo) -> bool {
        let mut all = self.rest.clone();
        self.patterns().for_each(|pattern| all.give_back(&cargo.grid, cargo, pattern));
        all.boxes == cargo.counts() && all.containers == cargo.fleet()
    }

    /// How many loads a part has.
    fn loads_in(&self, size: PartSize) -> usize {
        let boxes: usize = self.patterns().map(|pattern| pattern.items.len()).sum();
        (size.boxes * self.loads.len() / boxes.max(1)).clamp(size.loads[0], size.loads[1])
    }

    pub fn is_one_part(&self, size: PartSize) -> bool {
        self.loads_in(size) >= self.loads.len()
    }

    /// Whether a part can be had that no refill works on.
    pub fn has_unlocked_part(&self, size: PartSize) -> bool {
        self.loads.keys().filter(|key| !self.locked.contains(key)).count() >= size.loads[0].min(self.loads.len())
    }

    fn busyness(&self, key: &u64) -> (bool, bool) {
        (self.locked.contains(key), self.assigned.contains(key))
    }

    /// Some of the emptiest loads, and random others of the fewest rounds. Those that are assigned come last.
    fn choose(&self, size: PartSize, stream: &mut Stream) -> Vec<u64> {
        let (count, mut keys) = (self.loads_in(size), self.loads.keys().copied().collect::<Vec<u64>>());
        keys.shuffle(stream);
        keys.sort_by_cached_key(|key| (self.busyness(key), self.loads[key].fill.to_bits()));
        let emptiest = ((EMPTIEST_SHARE * count as f64) as usize).min(keys.len());
        keys[emptiest..].shuffle(stream);
        keys[emptiest..].sort_by_cached_key(|key| (self.busyness(key), self.loads[key].rounds));
        let unlocked = keys.partition_point(|key| !self.locked.contains(key));
        keys.truncate(if unlocked >= size.loads[0] { count.min(unlocked) } else { count });
        keys
    }

    /// Of the boxes outside that no task may load, about the share that `loads` more assigned loads are due.
    fn due_outside(&self, loads: usize, stream: &mut Stream) -> Vec<(u32, u32)> {
        let share = (loads as f64 / self.loads.len().saturating_sub(self.assigned.len()).max(1) as f64).min(1.0);
        let due = |(left, reserved): (&u32, &u32)| {
            (f64::from(left.saturating_sub(*reserved)) * share + stream.random::<f64>()) as u32
        };
        (0..).zip(self.rest.boxes.iter().zip(&self.reserved).map(due)).filter(|entry| entry.1 > 0).collect()
    }

    /// Adds to boxes `outside` the rest of their groups.
    fn complete_groups(&self, cargo: &Cargo, outside: &mut Vec<(u32, u32)>) {
        let group = |item: u32| cargo.model.handling(cargo.grid.types[item as usize].example).group;
        let groups = BTreeSet::from_iter(outside.extract_if(.., |own| group(own.0) > 0).map(|own| group(own.0)));
        let left = (0..).zip(self.rest.boxes.iter().copied()).take_while(|_| !groups.is_empty());
        outside.extend(left.filter(|own| own.1 > 0 && groups.contains(&group(own.0))));
    }

    /// Assigns a part to a task. Gives its loads too, and what else may go into them.
    pub fn assign(&mut self, cargo: &Cargo, size: PartSize, stream: &mut Stream) -> (Subproblem, Vec<Pattern>, Rest) {
        let keys = self.choose(size, stream);
        let patterns: Vec<Pattern> = keys.iter().map(|key| self.loads[key].pattern.clone()).collect();
        let rounds = keys.iter().map(|key| self.loads[key].rounds).min().unwrap_or(0);
        let mut part = Subproblem { is_whole: keys.len() == self.loads.len(), keys, rounds, ..Subproblem::default() };
        let mut outside: Vec<(u32, u32)> = match part.is_whole {
            true => (0..).zip(self.rest.boxes.iter().copied()).filter(|entry| entry.1 > 0).collect(),
            false => self.due_outside(part.keys.len(), stream),
        };
        let mut rest = Rest { boxes: vec![0; self.rest.boxes.len()], containers: self.rest.containers.clone() };
        if cargo.grid.types.len() > MOST_ITEMS {
            outside.shuffle(stream);
            outside.truncate(MOST_ITEMS.max(patterns.iter().map(|pattern| pattern.items.len()).sum()));
        }
        self.complete_groups(cargo, &mut outside);
        if cargo.grid.types.len() > MOST_ITEMS {
            part.stock = stock_of(patterns.iter().flat_map(Pattern::stock).chain(outside.iter().copied()).collect());
            rest.boxes.truncate(part.stock.len());
        }
        for &(item, count) in &outside {
            rest.boxes[part.stock.binary_search_by_key(&item, |entry| entry.0).unwrap_or(item as usize)] = count;
        }
        if !part.is_whole {
            self.assigned.extend(&part.keys);
            outside.iter().for_each(|&(item, count)| self.reserved[item as usize] += count);
            part.reserved = outside;
        }
        (part, patterns, rest)
    }

    /// Keeps the loads of `part` for a round of refilling, which counts whether or not it will gain.
    pub fn lock(&mut self, part: &mut Subproblem) {
        (part.rounds, part.is_locking) = (part.rounds + 1, true);
        self.locked.extend(part.keys.iter().filter(|_| !part.is_whole));
        for key in &part.keys {
            self.loads.entry(*key).and_modify(|load| load.rounds = load.rounds.max(part.rounds));
        }
    }
}
