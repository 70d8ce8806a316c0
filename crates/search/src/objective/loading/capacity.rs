//! The greatest price that a container can take, as far as its measures tell.

use super::cargo::Cargo;
use crate::objective::capacity::{Kind, Limits, MARGIN, Measure, total};
use crate::params::bounds::*;

/// The most that boxes of `prices` and `sizes` bring in `room`, if they could be cut (Dantzig 1957).
pub(super) fn knapsack(kinds: &[Kind], prices: &[f64], sizes: &[f64], mut room: f64) -> f64 {
    let mut ranked: Vec<usize> = (0..kinds.len()).filter(|&at| prices[at] > 0.0).collect();
    ranked.sort_by(|&a, &b| (sizes[a] / prices[a]).total_cmp(&(sizes[b] / prices[b])));
    let take = |at: usize| {
        let taken =
            if sizes[at] > 0.0 { (room / sizes[at]).min(kinds[at].count as f64) } else { kinds[at].count as f64 };
        room = (room - taken * sizes[at]).max(0.0);
        taken * prices[at]
    };
    ranked.into_iter().map(take).sum()
}

pub(super) struct Capacity {
    /// Per item, the most boxes in one load.
    most: Vec<Kind>,
    pub measures: Vec<Measure>,
    /// With few items, counts such that every load is a part of one of them.
    pub loads: Option<Vec<Vec<u32>>>,
}

impl Capacity {
    pub fn new(cargo: &Cargo, kinds: &[Kind], limits: &Limits, work: usize) -> Self {
        let measures = limits.measures(&cargo.model, kinds, work);
        let most_of = |(at, kind): (usize, &Kind)| {
            let most =
                measures.iter().map(|measure| ((1.0 + MARGIN) / measure[at]) as usize).fold(kind.count, usize::min);
            Kind { count: if limits.takes(&cargo.model, kind.example) { most } else { 0 }, ..*kind }
        };
        let mut capacity = Self { most: kinds.iter().enumerate().map(most_of).collect(), measures, loads: None };
        capacity.loads = capacity.list_loads();
        capacity
    }

    /// How many more boxes of an item go into a load that has `used` so much of each measure.
    fn more(&self, item: usize, counts: &[u32], used: &[f64]) -> u32 {
        let by_measure = self.measures.iter().zip(used).map(|(measure, used)| (1.0 + MARGIN - used) / measure[item]);
        by_measure.fold(f64::from(self.most[item].count as u32 - counts[item]), f64::min) as u32
    }

    fn list_loads(&self) -> Option<Vec<Vec<u32>>> {
        let mut items: Vec<usize> = (0..self.most.len()).filter(|_| self.most.len() <= FEW_KINDS).collect();
        items.sort_by_key(|&item| self.most[item].count);
        let last = items.pop()?;
        let with = |(counts, used): &(Vec<u32>, Vec<f64>), item: usize, count: u32| {
            let used = used.iter().zip(&self.measures).map(|(used, measure)| used + measure[item] * f64::from(count));
            let mut counts = counts.clone();
            counts[item] = count;
            (counts, used.collect::<Vec<_>>())
        };
        let mut loads = vec![(vec![0; self.most.len()], vec![0.0; self.measures.len()])];
        for &item in &items {
            for known in 0..loads.len() {
                for count in 1..=self.more(item, &loads[known].0, &loads[known].1) {
                    loads.push(with(&loads[known], item, count));
                    if loads.len() > MOST_LOADS {
                        return None;
                    }
                }
            }
        }
        let filled = loads.iter().map(|load| with(load, last, self.more(last, &load.0, &load.1)));
        let is_full =
            |(counts, used): &(Vec<u32>, Vec<f64>)| items.iter().all(|&item| self.more(item, counts, used) == 0);
        Some(filled.filter(is_full).map(|load| load.0).collect())
    }

    pub fn takes(&self, item: usize) -> bool {
        self.most[item].count > 0
    }

    /// No price is negative.
    pub fn most(&self, prices: &[f64]) -> f64 {
        if let Some(loads) = &self.loads {
            let price = |counts: &Vec<u32>| counts.iter().zip(prices).map(|(&n, price)| f64::from(n) * price).sum();
            return loads.iter().map(price).fold(0.0, f64::max);
        }
        let within = |measure: &Measure| match prices.len() {
            ..=MOST_SORTED => knapsack(&self.most, prices, measure, 1.0),
            _ => (0..prices.len()).filter(|&at| self.takes(at)).map(|at| prices[at] / measure[at]).fold(0.0, f64::max),
        };
        self.measures.iter().map(within).fold(total(prices, &self.most), f64::min)
    }
}
