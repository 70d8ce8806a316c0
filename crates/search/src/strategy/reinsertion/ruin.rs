//! Takes out the boxes nearest to a random point, line or plane, and those that cannot stay without them.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Search;
use super::places::push_work;
use crate::model::PerAxis;
use crate::params::reinsertion::*;
use crate::rule::partial::{EVERYWHERE, Placement, Spans};

/// What a step has to put back.
pub(super) struct Ruin {
    /// The boxes that were taken out, each with its former height as a share of the side.
    pub removed: Vec<(usize, f64)>,
    /// Per changed container, what a box must touch to be tried there.
    pub near: Vec<Spans>,
}

impl Search<'_> {
    pub(super) fn ruin(&mut self) -> Ruin {
        let (containers, stream) = (self.loads.len(), &mut *self.stream);
        let unbalanced = (0..2).map(|_| stream.random_range(0..containers));
        let first = unbalanced.max_by(|&a, &b| self.centerings[a].imbalance.total_cmp(&self.centerings[b].imbalance));
        self.changed.clear();
        self.changed.extend(first);
        while self.changed.len() < containers && stream.random_bool(ONE_MORE_CONTAINER) {
            self.changed.extend(Some(stream.random_range(0..containers)).filter(|at| !self.changed.contains(at)));
        }
        let mut ruin = Ruin { removed: Vec::new(), near: Vec::new() };
        for at in 0..self.changed.len() {
            self.ruin_one(self.changed[at], &mut ruin);
        }
        ruin
    }

    fn ruin_one(&mut self, container: usize, ruin: &mut Ruin) {
        let (model, stream, dim) = (self.model, &mut *self.stream, self.model.dim);
        std::mem::swap(&mut self.loads[container], &mut self.former_loads[container]);
        let (load, former) = (&mut self.loads[container], self.former_loads[container].placed());
        let sides = load.container.sides;
        // A box that is left out may need the room at its fixed place.
        let (wanted, around) = (self.left.choose(stream), former.choose(stream).filter(|_| stream.random()));
        let mut point: Spans = EVERYWHERE;
        let mut scale: PerAxis<f64> = [0.0; _];
        for k in 0..dim {
            let any = around.map_or_else(|| sides[k] * stream.random::<f64>(), |placement| placement.center(k));
            let fixed = wanted.and_then(|&i| Some((model.fixed(i, k)?, model.size(i)[k])));
            point[k] = fixed.map_or([any; 2], |(at, size)| [at, at + size]);
            scale[k] = if fixed.is_some() { 1.0 } else { stream.random::<f64>().powi(2) };
        }
        let distance = |placement: &Placement| {
            let beyond = |k: usize| (placement.low[k] - point[k][1]).max(point[k][0] - placement.high(k)).max(0.0);
            let off_center = |k: usize| (placement.center(k) - point[k][0].midpoint(point[k][1])).abs();
            (0..dim).map(|k| scale[k] * (beyond(k) + CENTER_WEIGHT * off_center(k))).sum::<f64>()
        };
        let mut ranked: Vec<(f64, usize)> = former.iter().map(distance).zip(0..).collect();
        let count = ((1.0 - MEAN_RUINED * stream.random::<f64>().ln()) as usize).min(ranked.len());
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        for (rank, entry) in ranked.iter_mut().enumerate() {
            entry.0 = if rank < count { -1.0 } else { former[entry.1].low[dim - 1].abs() };
        }
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut near = EVERYWHERE.map(|[low, high]| [high, low]);
        load.clear();
        let mut remove = |placement: Placement| {
            ruin.removed.push((placement.number, placement.low[dim - 1] / sides[dim - 1]));
            for k in 0..dim {
                near[k] = [near[k][0].min(placement.low[k]), near[k][1].max(placement.high(k))];
            }
        };
        ranked[..count].iter().for_each(|entry| remove(former[entry.1]));
        let empty_work = push_work(load);
        load.push_all(ranked[count..].iter().map(|entry| former[entry.1]), remove);
        self.finder.work += ranked.len() * (15 + empty_work.midpoint(push_work(load)));
        let is_local = count < former.len() && stream.random_bool(LOCAL_SHARE);
        ruin.near.push(if is_local { near } else { EVERYWHERE });
    }
}
