//! The master's side of the search: which task each start runs.

use std::collections::VecDeque;
use std::sync::Arc;

use super::bounds::Bounds;
use super::cargo::Cargo;
use super::incumbent::{Claim, Incumbent};
use super::pattern::{Merit, Pattern, value_of};
use super::rebuild::Walk;
use super::single::Trials;
use super::{Feedback, LoadingJob, Plan, Task, TaskResult, cover, whole};
use crate::base::random::stream;
use crate::multistart::Planner;
use crate::objective::rota::{Rota, work_of_start};

/// The starts that go to column generation, where it applies, for each that rebuilds.
const COVER_SHARE: f64 = 1.0;
/// Starts that rebuild or cover grow by their first length in every so many for each worker, up to a limit. Loads of
/// many boxes gain from longer searches.
const STARTS_PER_GROWTH: u64 = 100;
const MOST_GROWTH: u64 = 20;

#[derive(Clone, Copy)]
enum Strategy {
    /// By trials if there is one container, and by walks if there are more.
    Fill,
    Cover,
    Whole,
}

const STRATEGIES: [Strategy; 3] = [Strategy::Fill, Strategy::Cover, Strategy::Whole];

impl TaskResult {
    fn strategy(&self) -> &'static str {
        match self {
            Self::Tried(_) => "block-building beam search",
            Self::Rebuilt(..) | Self::Reported => "ruin and recreate",
            Self::Covered(_) => "column generation",
            Self::Fitted(..) => "the search for one container",
        }
    }
}

pub(crate) struct LoadingPlanner {
    cargo: Arc<Cargo>,
    bounds: Bounds,
    incumbent: Incumbent,
    /// The driver's value of the incumbent, and the least that a start has been given to report.
    record: f64,
    reported: f64,
    trials: Trials,
    /// Walks under way.
    paused: VecDeque<(Claim, Box<Walk>)>,
    pool: Vec<Pattern>,
    wholes: whole::Planners,
    rota: Rota<3>,
    results: u64,
    work: u64,
    work_factor: u64,
}

impl LoadingPlanner {
    pub(super) fn new(cargo: Arc<Cargo>) -> Self {
        Self {
            bounds: Bounds::of(&cargo),
            incumbent: Incumbent::empty(&cargo),
            cargo,
            record: f64::INFINITY,
            reported: f64::INFINITY,
            trials: Trials::default(),
            paused: VecDeque::new(),
            pool: Vec::new(),
            wholes: whole::Planners::default(),
            rota: Rota::new([0.0; 3]),
            results: 0,
            work: 0,
            work_factor: 1,
        }
    }

    /// Takes loads in the place of those of `claim`, if they are better. The driver has seen those of a whole claim.
    fn offer(&mut self, claim: &mut Claim, patterns: Vec<Pattern>) {
        if claim.is_whole {
            self.reported = self.reported.min(value_of(&self.cargo, &patterns));
        }
        if self.incumbent.replace(&self.cargo, claim, patterns) {
            self.record = value_of(&self.cargo, self.incumbent.patterns());
        }
    }

    /// Takes a packing that is known before any start.
    pub(super) fn begin_with(&mut self, patterns: Vec<Pattern>) {
        if cover::applies(&self.cargo) {
            cover::refresh(&self.cargo, &mut self.pool, patterns.clone());
        }
        self.offer(&mut self.incumbent.claim_of_all(), patterns);
    }

    /// A type of which one container with all boxes would be a record: the cheapest or the dearest, in turn.
    fn whole_container(&self) -> Option<usize> {
        let cost = |number: usize| self.cargo.containers[number].cost;
        let is_open = |&number: &usize| {
            !self.bounds.is_too_small[number] && (self.cargo.is_value() || cost(number) < self.record * (1.0 - 1e-9))
        };
        let (open, by_cost) =
            (|| (0..self.cargo.containers.len()).filter(is_open), |a: &_, b: &_| cost(*a).total_cmp(&cost(*b)));
        open().max_by(by_cost).into_iter().chain(open().min_by(by_cost)).min_by_key(|&at| self.wholes.starts_of(at))
    }

    fn filling(&mut self, index: u64, work: u64) -> Task {
        if let Some(container) = self.cargo.only_container() {
            return Task::Try(Box::new(self.trials.next(container, work)));
        }
        while let Some((claim, walk)) = self.paused.pop_front() {
            if self.incumbent.holds(&claim) {
                return Task::Rebuild(claim, walk);
            }
            self.incumbent.release(&claim);
        }
        let (claim, walk) = self.incumbent.begin_walk(&self.cargo, &mut stream(0, index));
        Task::Rebuild(claim, Box::new(walk))
    }
}

impl Planner<LoadingJob<'_>> for LoadingPlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        self.work = self.work.max(work_of_start(index, self.results));
        let mut work = self.work * self.work_factor;
        if self.record < self.reported {
            self.reported = self.record;
            return Plan { task: Task::Report(self.incumbent.patterns().cloned().collect()), work };
        }
        let (cargo, whole_container) = (&self.cargo, self.whole_container());
        if cargo.only_container().is_none() {
            work *= (1 + index / (index + 1 - self.results).div_ceil(2) / STARTS_PER_GROWTH).min(MOST_GROWTH);
        }
        let covering = if cover::applies(cargo) { COVER_SHARE } else { 0.0 };
        let shares = [1.0, covering, whole_container.map_or(0.0, |container| whole::share(cargo, container))];
        let task = match STRATEGIES[self.rota.next(shares)] {
            Strategy::Fill => None,
            Strategy::Cover => Some(Task::Cover(self.pool.clone(), Merit::of(cargo, self.incumbent.patterns()))),
            Strategy::Whole => whole_container
                .and_then(|number| Some(Task::Fit(number, self.wholes.plan(cargo, number, self.work_factor)?))),
        };
        Plan { task: task.unwrap_or_else(|| self.filling(index, work)), work }
    }

    fn learn(&mut self, Feedback { mut task, found }: Feedback) {
        self.results += 1;
        if let Some(patterns) = found {
            let before = self.record;
            match &mut task {
                TaskResult::Rebuilt(claim, _) => self.offer(claim, patterns),
                _ => self.offer(&mut self.incumbent.claim_of_all(), patterns),
            }
            if self.record < before {
                log::info!("the record {} was found by {}", self.record, task.strategy());
            }
        }
        match task {
            TaskResult::Tried(trial) => self.trials.learn(*trial),
            TaskResult::Rebuilt(claim, walk) if walk.is_done => self.incumbent.release(&claim),
            TaskResult::Rebuilt(claim, walk) => self.paused.push_back((claim, walk)),
            TaskResult::Covered(patterns) => cover::refresh(&self.cargo, &mut self.pool, patterns),
            TaskResult::Fitted(container, feedback) => {
                if self.wholes.learn(container, *feedback) {
                    self.bounds.refute(&self.cargo, container);
                }
            }
            TaskResult::Reported => {}
        }
    }

    fn lower_bound(&self) -> f64 {
        self.bounds.least
    }
}
