//! The boxes that wait to be laid in rows.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

use super::super::cargo::Cargo;
use crate::model::Rule;

/// In their order, with those that are alike in one run.
#[derive(Clone, Default)]
pub(in super::super) struct Queue {
    /// Those that a fixed place or a mount confines, and their owners. Owners come first.
    pub(super) confined: Vec<usize>,
    pub(super) runs: VecDeque<Vec<usize>>,
    pub(super) count: usize,
}

impl Queue {
    /// In the order of their `rank`, then later stops first, groups together, cylinders first, and wide before narrow.
    pub fn new(cargo: &Cargo<'_>, boxes: &[usize], rank: impl Fn(usize) -> u8) -> Self {
        let (model, mut is_confined) = (cargo.model, Vec::new());
        let mounted = model.mounting_order().unwrap_or_default();
        if cargo.rules.has(Rule::Fixed) || cargo.rules.has(Rule::Mount) {
            is_confined.extend((0..model.count()).map(|i| usize::from((0..2).any(|k| model.fixed(i, k).is_some()))));
            mounted.iter().flat_map(|&i| model.owners(i)).for_each(|owner| is_confined[owner] = 1);
            mounted.iter().enumerate().for_each(|(at, &i)| is_confined[i] = 2 + at);
        }
        let (mut confined, mut free): (Vec<usize>, Vec<usize>) =
            boxes.iter().partition(|&&i| is_confined.get(i).is_some_and(|&own| own > 0));
        // Mounted boxes that carry no other go from the largest down.
        let is_owner = BTreeSet::from_iter(mounted.iter().flat_map(|&i| model.owners(i)));
        confined.sort_by_cached_key(|&i| {
            let is_first = is_owner.contains(&i) || model.mounts(i).is_none();
            (
                if is_first { is_confined[i] } else { usize::MAX },
                !model.is_wholly_fixed(i),
                Reverse(model.volume(i).to_bits()),
            )
        });
        free.sort_by_cached_key(|&i| {
            let sizes = [cargo.poses(i)[0].size[1], cargo.poses(i)[0].size[0], model.weight(i)]
                .map(|own| Reverse(own.to_bits()));
            (
                rank(i),
                Reverse(model.stop(i).wrapping_sub(1)),
                model.handling(i).group,
                !model.is_round(i),
                sizes,
                cargo.kinds[i],
            )
        });
        let runs = free
            .chunk_by(|&i, &j| cargo.kinds[i] == cargo.kinds[j] && rank(i) == rank(j))
            .map(|run| run.iter().rev().copied().collect());
        Self { confined, runs: runs.collect(), count: boxes.len() }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn boxes(&self) -> impl Iterator<Item = usize> {
        self.confined.iter().chain(self.runs.iter().flat_map(|run| run.iter().rev())).copied()
    }

    /// Puts boxes that a load did not keep at the front again.
    pub fn put_back(&mut self, cargo: &Cargo<'_>, boxes: &[usize]) {
        let Self { confined, runs, count } = Self::new(cargo, boxes, |_| 0);
        self.confined.extend(confined);
        runs.into_iter().rev().for_each(|run| self.runs.push_front(run));
        self.count += count;
    }

    /// Gives up the first box, and those like it.
    pub fn skip(&mut self) {
        self.count -= match self.confined.is_empty() {
            true => self.runs.pop_front().map_or(0, |run| run.len()),
            false => self.confined.drain(..1).len(),
        };
    }

    pub(super) fn next(&self, run: usize) -> Option<usize> {
        self.runs.get(run)?.last().copied()
    }

    pub(super) fn take(&mut self, run: usize) {
        self.runs[run].pop();
        self.count -= 1;
        if self.runs[run].is_empty() {
            self.runs.remove(run);
        }
    }
}
