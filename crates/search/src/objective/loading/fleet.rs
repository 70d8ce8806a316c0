//! The cheapest containers that could take the cargo, by branch and bound over how many there are of each type.

use super::cargo::CargoContainer;
use crate::objective::capacity::MARGIN;
use crate::params::bounds::*;

/// At some prices: what all boxes come to, and per type the most that one container takes.
pub(super) struct Need {
    pub total: f64,
    pub taken: Vec<f64>,
}

struct Search<'a> {
    containers: &'a [CargoContainer],
    needs: &'a [Need],
    is_too_small: &'a [bool],
    /// Per type and need, the least cost of meeting one unit of it with this type or a later one.
    rates: Vec<Vec<f64>>,
    /// Per type, the least cost of it or a later one, and per need the most that any of them takes.
    cheapest: Vec<f64>,
    roomiest: Vec<Vec<f64>>,
    best: f64,
    nodes: usize,
}

impl Search<'_> {
    /// What meeting the needs that are `open` costs at the least, with the types from `number` on.
    fn to_come(&self, number: usize, open: &[f64]) -> f64 {
        let least = |need: usize| {
            let whole = (open[need] / self.roomiest[number][need]).ceil();
            (open[need] * self.rates[number][need]).max(whole * self.cheapest[number])
        };
        (0..open.len()).filter(|&need| open[need] > 0.0).map(least).fold(0.0, f64::max)
    }

    /// Tries every count of type `number`, beside `used` containers of earlier types.
    fn branch(&mut self, number: usize, mut open: Vec<f64>, mut cost: f64, mut used: u32) {
        let Some(container) = self.containers.get(number) else { return };
        for count in 0..=container.count {
            self.nodes += 1;
            let is_enough = count > 0 && (used > 1 || !self.is_too_small[number]);
            if self.nodes > MOST_NODES || cost + self.to_come(number, &open) >= self.best {
                return;
            } else if is_enough && open.iter().all(|&open| open <= 0.0) {
                self.best = cost;
                return;
            } else if cost + self.to_come(number + 1, &open) < self.best {
                self.branch(number + 1, open.clone(), cost, used);
            }
            open.iter_mut().zip(self.needs).for_each(|(open, need)| *open -= need.taken[number]);
            (cost, used) = (cost + container.cost, used + 1);
        }
    }
}

/// No packing costs less. Infinite if the containers do not suffice.
pub(super) fn cheapest_fleet(containers: &[CargoContainer], needs: &[Need], is_too_small: &[bool]) -> f64 {
    let mut rates = vec![vec![f64::INFINITY; needs.len()]; containers.len() + 1];
    let (mut cheapest, mut roomiest) = (vec![f64::INFINITY; rates.len()], vec![vec![0.0; needs.len()]; rates.len()]);
    for (number, container) in containers.iter().enumerate().rev() {
        cheapest[number] = cheapest[number + 1].min(container.cost);
        roomiest[number] =
            needs.iter().zip(&roomiest[number + 1]).map(|(need, later)| need.taken[number].max(*later)).collect();
        let rate = |(need, later): (&Need, &f64)| match container.count {
            0 => *later,
            _ => later.min(container.cost / need.taken[number]),
        };
        rates[number] = needs.iter().zip(&rates[number + 1]).map(rate).collect();
    }
    let open: Vec<f64> = needs.iter().map(|need| need.total * (1.0 - MARGIN)).collect();
    let of_all = |need: &Need| need.taken.iter().zip(containers).map(|(a, b)| a * f64::from(b.count)).sum::<f64>();
    if needs.iter().zip(&open).any(|(need, &open)| of_all(need) < open) {
        return f64::INFINITY;
    }
    let mut search =
        Search { containers, needs, is_too_small, rates, cheapest, roomiest, best: f64::INFINITY, nodes: 0 };
    search.branch(0, open.clone(), 0.0, 0);
    if search.nodes > MOST_NODES { search.to_come(0, &open) } else { search.best }
}
