//! What no packing betters. Each bound comes from prices for the boxes, and the most that each container can take at
//! those: any prices give a true one.

use super::capacity::{Capacity, knapsack};
use super::cargo::Cargo;
use super::fleet::{Need, cheapest_fleet};
use super::obstacle::plain_obstacle;
use super::program::{Column, relax};
use super::sequence::Rest;
use crate::capabilities::CAPACITY_BOUNDS;
use crate::model::{ContainerType, Model, Objective, Resources, Rule, Zone};
use crate::objective::capacity::{self, Kind, Limits, MARGIN, total};
use crate::params::bounds::*;

pub(super) struct Bounds {
    needs: Vec<Need>,
    /// Per type, whether it is proved that one container of it does not take all boxes.
    pub is_too_small: Vec<bool>,
    /// No packing has a lower value for the driver.
    pub least: f64,
}

/// The capacity of each type of container.
struct Capacities<'a> {
    cargo: &'a Cargo,
    kinds: Vec<Kind>,
    /// One a type, or one for all.
    distinct: Vec<Capacity>,
}

impl<'a> Capacities<'a> {
    fn new(cargo: &'a Cargo) -> Self {
        let kinds = capacity::kinds(&cargo.model);
        let mut limits: Vec<Limits> = cargo.containers.iter().map(|container| container.limits).collect();
        if kinds.len() * limits.len() > MOST_CAPACITY_CELLS {
            let greatest = |of: &dyn Fn(&Limits) -> f64| limits.iter().map(of).fold(0.0, f64::max);
            limits = vec![Limits {
                number: None,
                sides: std::array::from_fn(|k| greatest(&|limits| limits.sides[k])),
                door: std::array::from_fn(|k| greatest(&|limits| limits.door[k])),
                resources: limits.iter().fold(limits[0].resources, |most, one| most.max(one.resources)),
            }];
        }
        let distinct = limits.iter().map(|one| Capacity::new(cargo, &kinds, one, USUAL_WORK / limits.len())).collect();
        Self { cargo, kinds, distinct }
    }

    /// Per type, the most that one container takes at `prices`.
    fn most(&self, prices: &[f64]) -> Vec<f64> {
        let distinct: Vec<f64> = self.distinct.iter().map(|capacity| capacity.most(prices)).collect();
        distinct.into_iter().cycle().take(self.cargo.containers.len()).collect()
    }

    fn need(&self, prices: &[f64]) -> Need {
        Need { total: total(prices, &self.kinds), taken: self.most(prices) }
    }

    fn of_fleet(&self, taken: &[f64]) -> f64 {
        taken.iter().zip(&self.cargo.containers).map(|(taken, container)| taken * f64::from(container.count)).sum()
    }

    fn per_kind(&self, of: impl Fn(usize) -> f64) -> Vec<f64> {
        self.kinds.iter().map(|kind| of(kind.example)).collect()
    }

    /// The best prices of all, where every load that the measures allow is listed.
    fn dual_prices(&self) -> Option<Vec<f64>> {
        let mut columns = Vec::new();
        for (container, capacity) in self.distinct.iter().enumerate() {
            columns.extend(capacity.loads.as_ref()?.iter().map(|counts| Column { container, counts: counts.clone() }));
        }
        let all = Rest { boxes: self.cargo.counts(), containers: self.cargo.fleet() };
        let prices = (columns.len() <= MOST_COLUMNS).then(|| relax(self.cargo, &columns, &all, true).prices)?;
        Some(prices.into_iter().map(|price| price.max(0.0)).collect())
    }

    /// Lists of prices that are likely to bind, each with what the boxes need and the containers take.
    fn needs(&self) -> Vec<(Vec<f64>, Need)> {
        let (model, kinds) = (&self.cargo.model, &self.kinds);
        let with_need = |prices: Vec<f64>| (self.need(&prices), prices);
        let within = |prices: Vec<f64>, limit: &dyn Fn(&ContainerType) -> f64| {
            let (mut need, prices) = with_need(prices);
            need.taken.iter_mut().zip(&model.containers).for_each(|(taken, own)| *taken = taken.min(limit(own)));
            (need, prices)
        };
        let mut needs =
            vec![within(self.per_kind(|i| model.volume(i)), &|container| free_volume(container, model.dim))];
        // Weights make good prices even where nothing limits them.
        let is_priced = |&at: &usize| at == 0 || model.all_limits().any(|limits| limits.0[at].is_finite());
        for at in (0..model.limits.0.len()).filter(is_priced) {
            needs.push(within(self.per_kind(|i| Resources::used(model.weight(i), 1).0[at]), &|own| own.limits.0[at]));
        }
        for capacity in self.distinct.iter().step_by(self.distinct.len().div_ceil(MOST_MEASURED)) {
            let best = capacity.measures.iter().max_by(|a, b| total(a, kinds).total_cmp(&total(b, kinds)));
            needs.extend(best.cloned().map(with_need));
        }
        // The boxes that fit the fewest types need one of those.
        let mut choosy: Vec<usize> = (0..kinds.len()).collect();
        choosy.sort_by_cached_key(|&at| self.distinct.iter().filter(|capacity| capacity.takes(at)).count());
        for &item in choosy.iter().take(if self.distinct.len() > 1 { FEW_KINDS } else { 1 }) {
            needs.push(with_need((0..kinds.len()).map(|at| f64::from(u8::from(at == item))).collect()));
        }
        needs.extend(self.dual_prices().map(with_need));
        needs.into_iter().filter(|entry| entry.0.total > 0.0).map(|(need, prices)| (prices, need)).collect()
    }

    fn most_value(&self, needs: &[(Vec<f64>, Need)]) -> f64 {
        let mut values = self.per_kind(|i| self.cargo.model.value(i));
        for (item, value) in values.iter_mut().enumerate() {
            *value *= f64::from(u8::from(self.distinct.iter().any(|capacity| capacity.takes(item))));
        }
        // Required boxes are in whatever they are worth, and the others share what they leave.
        let (mut fixed, mut free) = (self.kinds.clone(), self.kinds.clone());
        for (at, kind) in self.kinds.iter().enumerate() {
            let other = if self.cargo.model.is_required(kind.example) { &mut free } else { &mut fixed };
            other[at].count = 0;
        }
        let within = |(sizes, need): &(Vec<f64>, Need)| {
            let room = self.of_fleet(&need.taken);
            let left = room - total(sizes, &fixed) * (1.0 - MARGIN);
            total(&values, &fixed) + knapsack(&free, &values, sizes, left.max(0.0))
        };
        needs.iter().map(within).fold(self.of_fleet(&self.most(&values)).min(total(&values, &self.kinds)), f64::min)
    }
}

impl Bounds {
    pub fn of(cargo: &Cargo) -> Self {
        if !CAPACITY_BOUNDS.holds(cargo.grid.rules) {
            let least = if cargo.is_value() {
                -(0..cargo.model.count()).map(|i| cargo.model.value(i)).sum::<f64>()
            } else {
                0.0
            };
            return Self { needs: Vec::new(), is_too_small: vec![false; cargo.containers.len()], least };
        }
        let capacities = Capacities::new(cargo);
        let priced = capacities.needs();
        let least = if cargo.is_value() { -cargo.score_scale.floor(capacities.most_value(&priced)) } else { 0.0 };
        let needs: Vec<Need> = priced.into_iter().map(|entry| entry.1).chain(need_of_classes(cargo)).collect();
        let is_too_small = |number: usize| {
            cargo.containers[number].count == 0
                || cargo.grid.rules.has(Rule::Segregation)
                || capacities.kinds.iter().any(|kind| !cargo.model.may_go_in(kind.example, number))
                || needs.iter().any(|need| need.total > need.taken[number] * (1.0 + MARGIN))
        };
        let mut bounds = Self { is_too_small: (0..cargo.containers.len()).map(is_too_small).collect(), needs, least };
        bounds.tighten(cargo);
        if if cargo.is_value() { are_required_too_many(cargo) } else { plain_obstacle(&cargo.model).is_some() } {
            bounds.least = f64::INFINITY;
        }
        bounds
    }

    /// Notes a proof that one container of a type does not take all boxes.
    pub fn refute(&mut self, cargo: &Cargo, container: usize) {
        if !std::mem::replace(&mut self.is_too_small[container], true) {
            self.tighten(cargo);
        }
    }

    fn tighten(&mut self, cargo: &Cargo) {
        let (model, boxes) = (&cargo.model, || 0..cargo.model.count());
        let least = match cargo.only_container() {
            _ if !cargo.is_value() => cheapest_fleet(&cargo.containers, &self.needs, &self.is_too_small),
            Some(only) if self.is_too_small[only] && boxes().all(|i| model.is_required(i)) => f64::INFINITY,
            Some(only) if self.is_too_small[only] => {
                let values = || boxes().map(|i| model.value(i));
                values().fold(f64::INFINITY, f64::min) - values().sum::<f64>()
            }
            _ => f64::NEG_INFINITY,
        };
        self.least = self.least.max(least);
    }
}

/// Whether the required boxes alone are proved not to go in.
fn are_required_too_many(cargo: &Cargo) -> bool {
    let required = Vec::from_iter((0..cargo.model.count()).filter(|&i| cargo.model.is_required(i)));
    required.iter().any(|&i| cargo.model.handling(i).is_required) && {
        let alone = Model { objective: Objective::Containers, ..cargo.model.subset(&required) };
        Bounds::of(&Cargo::new(alone, cargo.grid.tuning)).least == f64::INFINITY
    }
}

/// Classes of which no two may share a container each need containers of their own. The largest are tried first.
fn need_of_classes(cargo: &Cargo) -> Option<Need> {
    let (model, classes) = (&cargo.model, &cargo.model.gaps.classes);
    let room = model.containers.iter().map(|own| free_volume(own, model.dim)).fold(0.0, f64::max) * (1.0 + MARGIN);
    let mut needs = Vec::from_iter((0..classes.count()).map(|class| (0.0, class)));
    for (i, class) in (0..model.count()).map(|i| (i, classes.of_box(i))).filter(|own| own.1 > 0) {
        needs[usize::from(class)].0 += if classes.exclude(class, class) { 1.0 } else { model.volume(i) / room };
    }
    needs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut apart: Vec<(f64, u8)> = Vec::new();
    for need in needs.into_iter().filter(|need| need.0 > 0.0 && classes.count() > 0) {
        let excludes_any = (1..classes.count()).any(|other| classes.exclude(need.1, other));
        apart.extend((excludes_any && apart.iter().all(|other| classes.exclude(need.1, other.1))).then_some(need));
    }
    let total: f64 = apart.iter().map(|need| need.0.ceil()).sum();
    (total > 1.0).then(|| Need { total, taken: vec![1.0; model.containers.len()] })
}

/// No less than the volume of a container outside its keep-out zones. Of zones that meet, only the first counts.
fn free_volume(container: &ContainerType, dim: usize) -> f64 {
    let meet = |a: &Zone, b: &Zone| (0..dim).all(|k| a.low[k] < b.high[k] && b.low[k] < a.high[k]);
    if container.overhang > 0.0 {
        return (0..dim)
            .map(|k| container.sides[k] + if k + 1 < dim { 2.0 * container.overhang } else { 0.0 })
            .product();
    }
    let inside =
        |zone: &Zone| (0..dim).map(|k| (zone.high[k].min(container.sides[k]) - zone.low[k]).max(0.0)).product::<f64>();
    let zones = container.keep_out.iter().enumerate();
    let apart = zones.filter(|&(at, zone)| !container.keep_out[..at].iter().any(|other| meet(zone, other)));
    container.volume(dim) - apart.map(|(_, zone)| inside(zone)).sum::<f64>() * (1.0 - MARGIN)
}
