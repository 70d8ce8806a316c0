//! Joint loading: many workers make one new packing together.
//!
//! A refill is a chain of loads, and so has work for one worker only. Here each start proposes one load from the boxes
//! that are left. The master takes the best for every so many, and keeps the others for as long as their boxes are there.

use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::cargo::Cargo;
use super::fill::Filler;
use super::pattern::Pattern;
use super::sequence::{Rest, Sequence, worths_on};
use crate::base::random::Stream;
use crate::model::Rule;
use crate::params::loading::*;
use crate::strategy::Context;

/// The task of one start.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Call {
    /// It tells the packings apart.
    pub pass: u32,
    /// The items of its grid, each with its boxes; empty for the cargo's own grid.
    pub stock: Vec<(u32, u32)>,
    rest: Rest,
    power: f64,
    effort: u64,
}

impl Call {
    pub fn propose(&self, filler: &mut Filler<'_>, context: &mut Context<'_, '_>) -> Option<Pattern> {
        let prices = Vec::from_iter(worths_on(context.grid, filler.cargo).iter().map(|worth| worth.powf(self.power)));
        let (effort, until) = (self.effort, context.budget.spent + 1);
        let one_load = Sequence { effort, until, repeats: false, ..Sequence::greedy(&prices) };
        one_load.run(filler, &mut self.rest.clone(), context).pop()
    }
}

struct Proposal {
    pattern: Pattern,
    /// Its price for its cost.
    gain: f64,
}

/// The master's side of one new packing.
pub(super) struct JointLoading {
    pass: u32,
    rest: Rest,
    taken: Vec<Pattern>,
    proposals: Vec<Proposal>,
    power: f64,
    effort: u64,
    /// The loads that each proposal earns, and those that are earned but not yet taken.
    pace: f64,
    owed: f64,
    /// The starts in a row that have found no load.
    failures: u32,
}

impl JointLoading {
    /// `loads` is about how many it will take. Each `pass` searches deeper than the last.
    pub fn new(
        cargo: &Cargo,
        loads: usize,
        (workers, work_factor): (u64, u64),
        pass: u32,
        stream: &mut Stream,
    ) -> Self {
        let boxes = (cargo.model.count() as f64 / loads as f64).min(REFILL_PART.boxes as f64);
        let effort = JOINT_EFFORT * boxes * work_factor as f64 * JOINT_GROWTH.powf(f64::from(pass));
        let [least, most] = JOINT_POWERS;
        let power = if pass == 0 { least.midpoint(most) } else { stream.random_range(least..most) };
        Self {
            pass,
            rest: Rest { boxes: cargo.counts(), containers: cargo.fleet() },
            taken: Vec::new(),
            proposals: Vec::new(),
            power: if cargo.is_value() { 1.0 } else { power },
            effort: (effort as u64).min(MOST_JOINT_EFFORT),
            pace: (loads as f64 / (JOINT_STARTS_PER_WORKER * workers as f64)).min(1.0 / LEAST_PROPOSALS),
            owed: 0.0,
            failures: 0,
        }
    }

    /// Among many items a start gets a sample, unless that could part a group.
    pub fn call(&self, cargo: &Cargo, stream: &mut Stream) -> Call {
        let (mut stock, mut rest) = (Vec::new(), self.rest.clone());
        if rest.boxes.len() > MOST_ITEMS && !cargo.grid.rules.has(Rule::Group) {
            stock.extend((0..).zip(rest.boxes).filter(|entry| entry.1 > 0));
            stock = stock.partial_shuffle(stream, MOST_ITEMS).0.to_vec();
            stock.sort_unstable();
            rest.boxes = stock.iter().map(|entry| entry.1).collect();
        }
        Call { pass: self.pass, stock, rest, power: self.power, effort: self.effort }
    }

    /// Gives the loads once they are complete. They may leave boxes out.
    pub fn learn(&mut self, cargo: &Cargo, pass: u32, proposed: Option<Pattern>) -> Option<Vec<Pattern>> {
        (pass == self.pass).then_some(())?;
        self.failures = if proposed.is_some() { 0 } else { self.failures + 1 };
        let (grid, is_exhausted) = (&cargo.grid, self.failures >= JOINT_PATIENCE);
        self.owed = if is_exhausted { f64::INFINITY } else { self.owed.min(1.0) + self.pace };
        if let Some(pattern) = proposed.filter(|pattern| self.rest.times(grid, cargo, pattern) > 0) {
            let price: f64 = pattern.items.iter().map(|&item| cargo.worths[item as usize].powf(self.power)).sum();
            self.proposals.push(Proposal { gain: price / cargo.containers[pattern.container].cost, pattern });
        }
        while self.owed >= 1.0
            && let Some(Proposal { pattern, .. }) = self.proposals.iter().max_by(|a, b| a.gain.total_cmp(&b.gain))
        {
            for _ in 0..self.rest.times(grid, cargo, pattern) {
                self.rest.take(grid, cargo, pattern);
                self.taken.push(pattern.clone());
            }
            self.proposals.retain(|proposal| self.rest.times(grid, cargo, &proposal.pattern) > 0);
            self.owed -= 1.0;
        }
        (is_exhausted || self.rest.is_empty()).then(|| std::mem::take(&mut self.taken))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::super::pattern::stock_of;
    use super::*;
    use crate::base::budget::Budget;
    use crate::base::random::stream;
    use crate::model::{Objective, Problem};
    use crate::params::Tuning;
    use crate::strategy::block_beam::block_loader;

    /// One pass of greedy proposals, of which four are out at a time. Gives the loads, and the boxes of each item in them.
    fn load(kinds: usize, copies: usize, containers: Option<usize>) -> (usize, Vec<(u32, u32)>) {
        let sizes = (0..kinds).flat_map(|kind| [10.0 + (kind % 23) as f64, 10.0 + (kind / 23) as f64].repeat(copies));
        let mut problem = Problem::new(2, &sizes.collect::<Vec<_>>()).unwrap();
        problem.set_objective(if containers.is_some() { Objective::Value } else { Objective::Containers });
        problem.add_container(&[121.0, 83.0], containers, 1.0).unwrap();
        let (cargo, stream) = (&Cargo::new(problem.model().unwrap(), Tuning::default()), &mut stream(1, 0));
        let mut joint = JointLoading { effort: 0, pace: 0.5, ..JointLoading::new(cargo, 10, (4, 1), 0, stream) };
        let mut out = VecDeque::from([(); 4].map(|()| joint.call(cargo, stream)));
        for _ in 0..1000 {
            let call = out.pop_front().unwrap();
            let own = (!call.stock.is_empty()).then(|| cargo.grid_of(&call.stock));
            let (grid, mut never) = (own.as_ref().unwrap_or(&cargo.grid), || false);
            let mut budget = Budget::new(1 << 30, &mut never);
            let mut context = Context::new(&cargo.model, grid, stream, &mut budget).unwrap();
            let mut filler = Filler { cargo, loader: &mut *block_loader(2), is_kept: false };
            if let Some(loads) = joint.learn(cargo, 0, call.propose(&mut filler, &mut context)) {
                return (loads.len(), stock_of(loads.iter().flat_map(Pattern::stock).collect()));
            }
            out.push_back(joint.call(cargo, stream));
        }
        panic!("the pass has no end");
    }

    #[test]
    fn rival_proposals_load_every_box_once() {
        for (kinds, copies) in [(40, 5), (MOST_ITEMS as u32 + 30, 1)] {
            let all = Vec::from_iter((0..kinds).map(|item| (item, copies)));
            assert_eq!(load(kinds as usize, copies as usize, None).1, all);
        }
    }

    #[test]
    fn a_pass_ends_when_the_containers_run_out() {
        let (loads, stock) = load(40, 5, Some(2));
        assert!(loads == 2 && stock.iter().all(|entry| entry.1 <= 5), "{loads}: {stock:?}");
    }
}
