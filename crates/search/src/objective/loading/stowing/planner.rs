//! The master's side: the best plan of each container, and which one a start works on.

use std::collections::BTreeMap;

use rand::RngExt;

use super::super::choice;
use super::{Feedback, Stowed, StowingJob, Task};
use crate::base::error::Result;
use crate::base::random::stream;
use crate::canonical::CanonicalOrder;
use crate::model::{Load, Model, Rules, Stowage};
use crate::multistart::Planner;
use crate::objective::round_robin::RoundRobin;
use crate::objective::verified;
use crate::params::reinsertion::MOST_BOXES;
use crate::params::stowing::*;
use crate::params::{Switch, Tuning};

/// A type of container, and the kind of each box in it. Loads with the same contents can share one plan.
type Contents = (usize, Vec<u32>);

pub(crate) struct Plans {
    model: Model,
    order: CanonicalOrder,
    loads: Vec<Stowed>,
    /// Per box.
    kinds: Vec<u32>,
    /// Per load, the greater of its shares of the container's volume and payload.
    fills: Vec<f64>,
    /// For each contents, its loads and the starts that they have had.
    alike: BTreeMap<Contents, (Vec<usize>, u64)>,
}

impl Plans {
    pub(super) fn new(model: Model, order: CanonicalOrder, loads: Vec<Stowed>) -> Self {
        let mut kinds = vec![0; model.count()];
        (1..model.count()).for_each(|i| kinds[i] = kinds[i - 1] + u32::from(!model.are_alike(i - 1, i)));
        let mut plans = Self { model, order, fills: vec![0.0; loads.len()], loads, kinds, alike: BTreeMap::new() };
        (0..plans.loads.len()).for_each(|number| plans.enter(number));
        plans
    }

    fn contents(&self, load: &Load) -> Contents {
        (load.container, load.boxes.iter().map(|&i| self.kinds[i]).collect())
    }

    fn enter(&mut self, number: usize) {
        let (model, load) = (&self.model, &self.loads[number].load);
        let sum = |of: fn(&Model, usize) -> f64| load.boxes.iter().map(|&i| of(model, i)).sum::<f64>();
        let payload = model.containers[load.container].limits.weight();
        self.fills[number] = (sum(Model::volume) / load.places.volume()).max(sum(Model::weight) / payload);
        self.alike.entry(self.contents(load)).or_default().0.push(number);
    }

    /// Gives the plan to all loads of its contents that have a worse one.
    fn offer(&mut self, found: &Stowed) {
        for &number in self.alike.get(&self.contents(&found.load)).map_or(&[][..], |alike| &alike.0) {
            let own = &mut self.loads[number];
            if found.cost < own.cost {
                (own.load.places, own.cost) = (found.load.places.clone(), found.cost);
            }
        }
    }

    /// Puts `found` in the place of the loads with these `numbers`, if they still have the same boxes and cost more.
    fn share_out(&mut self, numbers: &[usize], found: Vec<Stowed>) {
        let all = |loads: Vec<&Stowed>| {
            let mut boxes = Vec::from_iter(loads.iter().flat_map(|own| own.load.boxes.clone()));
            boxes.sort_unstable();
            (boxes, loads.iter().map(|own| own.cost).sum::<f64>())
        };
        let (old, new) =
            (all(numbers.iter().map(|&number| &self.loads[number]).collect()), all(found.iter().collect()));
        for (&number, stowed) in numbers.iter().zip(found).filter(|_| old.0 == new.0 && new.1 < old.1) {
            let contents = self.contents(&self.loads[number].load);
            self.alike.entry(contents).and_modify(|alike| alike.0.retain(|&own| own != number));
            self.loads[number] = stowed;
            self.enter(number);
        }
        self.alike.retain(|_, alike| !alike.0.is_empty());
    }

    /// The fullest come first.
    pub fn into_packing(self, original: &Model) -> Result<Stowage> {
        let mut ranked: Vec<(f64, Stowed)> = self.fills.into_iter().zip(self.loads).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut loads = Vec::from_iter(ranked.into_iter().map(|entry| entry.1.load));
        self.order.undo_in_loads(&mut loads);
        verified(original, Stowage::of_loads(original, &loads))
    }
}

pub(crate) struct StowingPlanner<'a> {
    tuning: Tuning,
    plans: &'a mut Plans,
    /// Whether any box may go in any container.
    may_share: bool,
    work: u64,
    round_robin: RoundRobin<3>,
}

impl<'a> StowingPlanner<'a> {
    pub fn new(plans: &'a mut Plans, tuning: Tuning, work: u64) -> Self {
        let may_share = !choice::applies(Rules::of(&plans.model));
        Self { tuning, plans, may_share, work, round_robin: RoundRobin::new([0.0, 1.0, 0.0]) }
    }

    /// One of the emptiest loads and one of the fullest.
    fn uneven_pair(&self, index: u64) -> Vec<usize> {
        let (fills, mut stream) = (&self.plans.fills, stream(0, index));
        let mut ranked = Vec::from_iter(0..fills.len());
        ranked.sort_by(|&a, &b| fills[a].total_cmp(&fills[b]));
        let mut rank = |among: usize| (stream.random::<f64>().powi(3) * among as f64) as usize;
        let emptiest = ranked.remove(rank(ranked.len()));
        vec![ranked[ranked.len() - 1 - rank(ranked.len())], emptiest]
    }
}

impl Planner<StowingJob> for StowingPlanner<'_> {
    const STEERS: bool = true;

    fn plan(&mut self, index: u64) -> Task {
        let has_many = self.plans.loads.len() > 1 && self.may_share;
        let next = self.plans.alike.iter_mut().min_by_key(|(_, (loads, starts))| (*starts, usize::MAX - loads.len()));
        let (contents, (loads, starts)) = next.expect("a packing that is stowed has a load");
        let boxes = contents.1.len();
        let general =
            if boxes > MOST_BOXES { 0.0 } else { REINSERTION_SHARE / (1.0 + (boxes as f64 / SMALL_LOAD).powi(3)) };
        let shares = [
            (Switch::Reloading, 1.0),
            (Switch::Sharing, f64::from(has_many) * SHARING_SHARE),
            (Switch::Reinsertion, general),
        ];
        let strategy = self.round_robin.next(&self.tuning, shares);
        *starts += u64::from(strategy != Switch::Sharing);
        let numbers = if strategy == Switch::Sharing { self.uneven_pair(index) } else { vec![loads[0]] };
        let loads = numbers.iter().map(|&number| self.plans.loads[number].clone()).collect();
        Task { loads, numbers, is_reinsertion: strategy == Switch::Reinsertion, work: self.work }
    }

    fn learn(&mut self, Feedback { numbers, found }: Feedback) {
        match found {
            Some(found) if found.len() == 1 => self.plans.offer(&found[0]),
            Some(found) => self.plans.share_out(&numbers, found),
            None => {}
        }
    }

    fn lower_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }
}
