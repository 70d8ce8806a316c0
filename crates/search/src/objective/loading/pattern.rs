//! Loads that name items and not boxes, so that one can be used several times.

use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use crate::model::{Arrangement, Load, Resources};

/// The share of the score that the least steady packing loses to a wholly steady one. The driver's proofs ignore it.
const STEADINESS: f64 = 1e-10;

/// A valid load of one container.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Pattern {
    pub container: usize,
    /// In the order of `places`.
    pub items: Vec<u32>,
    pub places: Arrangement,
    /// With support, the shares of their bases that boxes do not rest on, summed.
    pub overhang: f64,
}

impl Pattern {
    pub fn of(cargo: &Cargo, Load { container, boxes, places }: Load) -> Self {
        Self { container, items: boxes.iter().map(|&i| cargo.grid.type_of[i]).collect(), places, overhang: 0.0 }
    }

    /// Its items in ascending order, each with its number of boxes.
    pub fn stock(&self) -> Vec<(u32, u32)> {
        stock_of(self.items.iter().map(|&item| (item, 1)).collect())
    }

    pub fn worth(&self, worths: &[f64]) -> f64 {
        self.items.iter().map(|&item| worths[item as usize]).sum()
    }

    /// The share of its container that it takes: of its room or of a resource, whichever is more.
    pub fn fill(&self, cargo: &Cargo) -> f64 {
        let (container, items) = (&cargo.containers[self.container], self.items.iter());
        let (volume, weight) = items
            .map(|&item| &cargo.grid.types[item as usize])
            .fold((0.0, 0.0), |sum, item| (sum.0 + f64::from(item.volume), sum.1 + cargo.model.weight(item.example)));
        (volume / container.room).max(Resources::used(weight, self.items.len()).share_of(container.limits.resources))
    }

    /// The same with no more boxes of each item than `counts` has.
    pub fn thinned(&self, counts: &[u32]) -> Self {
        let (mut left, mut kept) = (counts.to_vec(), Vec::new());
        for (at, &item) in self.items.iter().enumerate() {
            if let Some(fewer) = left[item as usize].checked_sub(1) {
                left[item as usize] = fewer;
                kept.push(at);
            }
        }
        Self {
            items: kept.iter().map(|&at| self.items[at]).collect(),
            places: self.places.part(kept.into_iter()),
            ..*self
        }
    }
}

/// Sorts counts by their items, and adds up those of one item.
pub(super) fn stock_of(mut counts: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    counts.sort_unstable();
    let same_items = counts.chunk_by(|a, b| a.0 == b.0);
    same_items.map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum())).filter(|entry| entry.1 > 0).collect()
}

/// Gives each pattern boxes of its own. The fullest containers come first.
pub(super) fn loads_of(cargo: &Cargo, patterns: &[Pattern]) -> Vec<Load> {
    let mut ranked: Vec<(f64, &Pattern)> = patterns.iter().map(|pattern| (pattern.fill(cargo), pattern)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut unused: Vec<_> = cargo.grid.types.iter().map(|item| item.boxes.clone()).collect();
    let load = |(_, pattern): (f64, &Pattern)| Load {
        container: pattern.container,
        boxes: pattern.items.iter().filter_map(|&item| unused[item as usize].next()).collect(),
        places: pattern.places.clone(),
    };
    ranked.into_iter().map(load).collect()
}

/// The driver's value of a packing; infinite if it leaves out boxes that must go in.
pub(super) fn value_of<'a>(cargo: &Cargo, patterns: impl IntoIterator<Item = &'a Pattern>) -> f64 {
    let patterns: Vec<&Pattern> = patterns.into_iter().collect();
    let boxes: usize = patterns.iter().map(|pattern| pattern.items.len()).sum();
    let overhang = patterns.iter().map(|pattern| pattern.overhang).sum::<f64>() / boxes.max(1) as f64;
    // The sums run in a fixed order, so that equal packings have equal bits.
    let all = |of: &dyn Fn(&Pattern) -> Vec<(u32, u32)>| {
        stock_of(patterns.iter().copied().flat_map(of).collect()).into_iter()
    };
    let required = |(item, count): (u32, u32)| {
        count as usize * usize::from(cargo.model.is_required(cargo.grid.types[item as usize].example))
    };
    if cargo.required > 0 && all(&Pattern::stock).map(required).sum::<usize>() < cargo.required {
        f64::INFINITY
    } else if cargo.is_value() {
        let value =
            |(item, count): (u32, u32)| cargo.model.value(cargo.grid.types[item as usize].example) * f64::from(count);
        -all(&Pattern::stock).map(value).sum::<f64>() * (1.0 - STEADINESS * overhang)
    } else if boxes == cargo.model.count() {
        let cost = |(number, count): (u32, u32)| cargo.containers[number as usize].cost * f64::from(count);
        all(&|pattern| vec![(pattern.container as u32, 1)]).map(cost).sum::<f64>() * (1.0 + STEADINESS * overhang)
    } else {
        f64::INFINITY
    }
}

/// What loads of the same boxes are compared by, complete or not. Each entry breaks the ties of those before it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Merit {
    pub worth: f64,
    pub cost: f64,
    /// The sum of the squares of the fills: greater where a container is nearer to being emptied (Falkenauer 1996).
    pub unevenness: f64,
}

impl Merit {
    pub fn of<'a>(cargo: &Cargo, patterns: impl IntoIterator<Item = &'a Pattern>) -> Self {
        patterns.into_iter().fold(Self { worth: 0.0, cost: 0.0, unevenness: 0.0 }, |sum, pattern| Self {
            worth: sum.worth + pattern.worth(&cargo.worths),
            cost: sum.cost + cargo.containers[pattern.container].cost,
            unevenness: sum.unevenness + pattern.fill(cargo).powi(2),
        })
    }

    pub fn beats(&self, other: &Self) -> bool {
        let pairs = [(self.worth, other.worth), (other.cost, self.cost), (self.unevenness, other.unevenness)];
        pairs.into_iter().find(|(a, b)| (a - b).abs() > 1e-12 * a.max(*b)).is_some_and(|(a, b)| a > b)
    }
}
