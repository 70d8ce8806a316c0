//! The master's side of the search: which task each start runs.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::bounds::Bounds;
use super::cargo::Cargo;
use super::incumbent::{IncumbentLoads, Subproblem};
use super::joint::JointLoading;
use super::pattern::{Merit, Pattern, value_of};
use super::rebuild::RuinRecreate;
use super::refill::{Refill, Refills};
use super::reinsert::Reinserting;
use super::single::Trials;
use super::tie::TieBreak;
use super::{Feedback, LoadingJob, Plan, Task, TaskResult, cover};
use crate::base::random::stream;
use crate::multistart::Planner;
use crate::objective::fit::FitPlanner;
use crate::objective::round_robin::{RoundRobin, work_of_start};
use crate::objective::{Account, Accountable, volume};
use crate::params::Switch;
use crate::params::loading::*;
use crate::params::reinsertion::MOST_BOXES;

impl TaskResult {
    fn strategy(&self) -> &'static str {
        match self {
            Self::Tried(_) => "block-building beam search",
            Self::Rebuilt(..) => "ruin and recreate",
            Self::Refilled(..) | Self::Reported => "refilling",
            Self::Reinserted(..) => "reinsertion",
            Self::Proposed(..) => "joint loading",
            Self::Covered(_) => "column generation",
            Self::Fitted(..) => "the search for one container",
        }
    }
}

impl Accountable for LoadingJob<'_> {
    fn account(&self, _: &Plan, Feedback { task, found }: &Feedback) -> Account {
        let (cargo, model) = (&self.cargo, &self.cargo.model);
        let is_part = matches!(
            task,
            TaskResult::Rebuilt(part, _) | TaskResult::Refilled(part, _) | TaskResult::Reinserted(part, _)
                if !part.is_whole
        );
        let score_of = |load: &Pattern| match cargo.is_value() {
            true => load.items.iter().map(|&item| model.value(cargo.grid.types[item as usize].example)).sum(),
            false => model.containers[load.container].cost,
        };
        let packing = found.as_ref().filter(|&loads| !is_part && value_of(cargo, loads).is_finite());
        Account {
            strategy: task.strategy(),
            score: packing.map(|loads| loads.iter().map(score_of).sum()),
            descent: None,
        }
    }
}

pub(crate) struct LoadingPlanner {
    cargo: Arc<Cargo>,
    bounds: Bounds,
    incumbent: IncumbentLoads,
    /// The driver's value of the incumbent, and the least that a start has been given to report.
    record: f64,
    reported: f64,
    trials: Trials,
    /// Those under way.
    walks: VecDeque<(Subproblem, Box<RuinRecreate>)>,
    reinsertions: VecDeque<(Subproblem, Box<Reinserting>)>,
    refills: Refills,
    /// That under way, and those that have ended.
    joint: Option<JointLoading>,
    joint_passes: u32,
    /// Once it has set a record, refills would only keep the loads from the walks.
    is_joint_ahead: bool,
    /// Known in an eager run.
    workers: Option<u64>,
    pool: Vec<Pattern>,
    /// Per type of container, the search for all boxes in one. It is the strongest at tight fits, and can refute them.
    fits: BTreeMap<usize, FitPlanner>,
    round_robin: RoundRobin<7>,
    tie_break: TieBreak,
    results: u64,
    /// The starts that are out; in an eager run, as many as would be if it were not.
    lag: u64,
    work: u64,
    work_factor: u64,
}

impl LoadingPlanner {
    pub(super) fn new(cargo: Arc<Cargo>) -> Self {
        Self {
            bounds: Bounds::of(&cargo),
            incumbent: IncumbentLoads::empty(&cargo),
            cargo,
            record: f64::INFINITY,
            reported: f64::INFINITY,
            trials: Trials::default(),
            walks: VecDeque::new(),
            reinsertions: VecDeque::new(),
            refills: Refills::default(),
            joint: None,
            joint_passes: 0,
            is_joint_ahead: false,
            workers: None,
            pool: Vec::new(),
            fits: BTreeMap::new(),
            round_robin: RoundRobin::new([0.0; 7]),
            tie_break: TieBreak::default(),
            results: 0,
            lag: 1,
            work: 0,
            work_factor: 1,
        }
    }

    /// Takes loads in the place of those of `part`, if they are better. The driver has seen those of a whole part.
    fn offer(&mut self, part: &mut Subproblem, patterns: Vec<Pattern>) {
        if part.is_whole {
            self.reported = self.reported.min(value_of(&self.cargo, &patterns));
        }
        if self.incumbent.replace(&self.cargo, part, patterns) {
            let before = std::mem::replace(&mut self.record, value_of(&self.cargo, self.incumbent.patterns()));
            if self.record < before * (1.0 - 1e-9) {
                self.tie_break.note_gain();
            }
        }
    }

    /// Takes a packing that is known before any start.
    pub(super) fn begin_with(&mut self, patterns: Vec<Pattern>) {
        if cover::applies(&self.cargo) {
            cover::refresh(&self.cargo, &mut self.pool, patterns.clone());
        }
        self.offer(&mut self.incumbent.all_loads(), patterns);
    }

    /// Whether no packing costs less than the incumbent, though one may have smaller containers.
    fn is_cost_proved(&self) -> bool {
        let cost = |paid: f64| self.cargo.score_scale.without_tie(paid);
        !self.cargo.is_value() && self.record.is_finite() && cost(self.record) <= cost(self.bounds.least)
    }

    /// A type of which one container with all boxes would be a record: the cheapest or the dearest, in turn.
    fn whole_container(&self) -> Option<usize> {
        let cost = |number: usize| self.cargo.containers[number].cost;
        let is_open = |&number: &usize| {
            !self.bounds.is_too_small[number] && (self.cargo.is_value() || cost(number) < self.record * (1.0 - 1e-9))
        };
        let (open, by_cost) =
            (|| (0..self.cargo.containers.len()).filter(is_open), |a: &_, b: &_| cost(*a).total_cmp(&cost(*b)));
        open()
            .max_by(by_cost)
            .into_iter()
            .chain(open().min_by(by_cost))
            .min_by_key(|at| self.fits.get(at).map_or(0, |fit| fit.planned))
    }

    /// `None` if there is no memory for the search.
    fn fitting(&mut self, container: usize) -> Option<volume::Plan> {
        let new = || FitPlanner::new(&self.cargo.all_in(container), self.cargo.grid.tuning).ok();
        let fit = self.fits.remove(&container).or_else(new)?;
        Some(self.fits.entry(container).or_insert(fit).plan(self.work_factor))
    }

    fn rebuilding(&mut self, index: u64) -> Task {
        while let Some((part, walk)) = self.walks.pop_front() {
            if self.incumbent.holds(&part) {
                return Task::Rebuild(part, walk);
            }
            self.incumbent.release(&part);
        }
        self.new_walk(index, Task::Rebuild)
    }

    fn new_walk(&mut self, index: u64, task: fn(Subproblem, Box<RuinRecreate>) -> Task) -> Task {
        let (part, patterns, rest) = self.incumbent.assign(&self.cargo, WALK_PART, &mut stream(0, index));
        task(part, Box::new(RuinRecreate::new(&self.cargo, patterns, rest)))
    }

    fn reinserting(&mut self, index: u64) -> Task {
        while let Some((part, search)) = self.reinsertions.pop_front() {
            if self.incumbent.holds(&part) {
                return Task::Reinsert(part, search);
            }
            self.incumbent.release(&part);
        }
        let (part, patterns, rest) = self.incumbent.assign(&self.cargo, REINSERTION_PART, &mut stream(0, index));
        Task::Reinsert(part, Box::new(Reinserting::new(patterns, rest)))
    }

    /// Whether no packing is known, though all boxes must go in.
    fn is_stuck(&self) -> bool {
        !self.cargo.is_value() && self.record.is_infinite()
    }

    /// The general search is the stronger, the fewer boxes a load has.
    fn reinsertion_share(&self) -> f64 {
        let boxes = self.incumbent.patterns().map(|pattern| pattern.items.len()).max().unwrap_or(0);
        let is_free = self.incumbent.has_unlocked_part(REINSERTION_PART);
        let is_over = self.is_cost_proved() || boxes > MOST_BOXES || !is_free;
        let share = REINSERTION_SHARE / (1.0 + (boxes as f64 / SMALL_LOAD).powi(3));
        if is_over {
            0.0
        } else if self.is_stuck() && self.whole_container().is_none() {
            STUCK_FACTOR * share
        } else {
            share
        }
    }

    /// `None` if other refills have all loads.
    fn refilling(&mut self, index: u64) -> Option<Task> {
        if !self.refills.is_any_waiting() && !self.is_joint_ahead {
            // In a large cargo, each start that is out gets loads of its own, as long as that leaves it enough choice.
            let ([fewest, most], loads) = (REFILL_PART.loads, self.incumbent.patterns().count());
            let boxes = (self.cargo.model.count() / self.lag as usize).clamp(LEAST_REFILLED, REFILL_PART.boxes);
            let parts = (self.lag as usize).clamp(FEWEST_PARTS[0], FEWEST_PARTS[1]);
            let size = PartSize { boxes, loads: [fewest, loads.div_ceil(parts).clamp(fewest, most)] };
            let is_small = self.incumbent.is_one_part(WALK_PART);
            let size = if is_small { REFILL_PART } else { size };
            self.incumbent.has_unlocked_part(size).then_some(())?;
            let (mut part, patterns, rest) = self.incumbent.assign(&self.cargo, size, &mut stream(0, index));
            let replicas = if is_small || self.workers.is_some() {
                0.0
            } else {
                REPLICAS_PER_LAG * self.lag as f64 * patterns.len() as f64 / loads as f64
            };
            // Few loads are balanced, so a shallow search would not pay.
            let refill = Refill::new(patterns, rest, part.rounds + u32::from(self.cargo.model.has_balance()));
            self.incumbent.lock(&mut part);
            self.refills.begin(part, refill, (replicas as usize).max(1));
        }
        let (part, mut refill) = self.refills.next()?;
        // Joint loading may have replaced its loads.
        if self.workers.is_some() && !part.is_whole && !self.incumbent.holds(&part) {
            refill.is_done = true;
            self.refills.give_back(part, refill).iter().for_each(|part| self.incumbent.release(part));
            return None;
        }
        Some(Task::Refill(part, refill))
    }

    /// For the workers of an eager run that the refills leave over.
    fn loading_jointly(&mut self, index: u64) -> Option<Task> {
        let (workers, cargo, stream) = (self.workers?, &self.cargo, &mut stream(1, index));
        (!self.incumbent.is_one_part(WALK_PART) && !self.is_cost_proved()).then_some(())?;
        let (loads, crowd) = (self.incumbent.patterns().count(), (workers, self.work_factor));
        let joint = self.joint.get_or_insert_with(|| JointLoading::new(cargo, loads, crowd, self.joint_passes, stream));
        Some(Task::Propose(joint.call(cargo, stream)))
    }

    fn learn_proposal(&mut self, pass: u32, proposed: Option<Pattern>) {
        let Some(loads) = self.joint.as_mut().and_then(|joint| joint.learn(&self.cargo, pass, proposed)) else {
            return;
        };
        (self.joint, self.joint_passes) = (None, pass + 1);
        let (before, reported) = (self.record, self.reported);
        self.offer(&mut self.incumbent.all_loads(), loads);
        self.is_joint_ahead = self.record < before || self.is_joint_ahead;
        // No start has had them all, so the driver has yet to see them.
        self.reported = reported;
    }

    /// Per strategy, its share of the next starts.
    fn shares(&self, whole_container: Option<usize>) -> [(Switch, f64); 7] {
        let (cargo, only_if) = (&self.cargo, |is_ready: bool, share: f64| if is_ready { share } else { 0.0 });
        let whole = whole_container.map_or(0.0, |container| {
            let spare = 1.0 - cargo.grid.content / cargo.containers[container].room;
            let share = (FEW_BOXES / cargo.model.count() as f64).max(spare / AMPLE_ROOM).min(1.0).powi(2);
            share * if self.is_stuck() { STUCK_FACTOR } else { 1.0 }
        });
        let has_many = cargo.only_container().is_none();
        let refilling = REFILL_SHARES[usize::from(!self.incumbent.is_one_part(WALK_PART))];
        let walking = only_if(has_many && self.incumbent.has_unlocked_part(WALK_PART), 1.0);
        [
            (Switch::BeamSearch, only_if(!has_many, 1.0)),
            (Switch::RuinAndRecreate, walking),
            (Switch::Refilling, only_if(has_many, refilling)),
            (Switch::ColumnGeneration, only_if(cover::applies(cargo), COVER_SHARE * refilling.max(1.0))),
            (Switch::AllInOne, whole),
            (Switch::Downsizing, only_if(self.is_cost_proved(), DOWNSIZE_SHARE * walking)),
            (Switch::Reinsertion, self.reinsertion_share()),
        ]
    }
}

impl Planner<LoadingJob<'_>> for LoadingPlanner {
    const STEERS: bool = true;

    /// Only joint loading has shown a gain by it.
    fn make_eager(&mut self, workers: u64) -> bool {
        let is_large = !self.incumbent.is_one_part(WALK_PART);
        self.workers = (is_large && self.cargo.grid.tuning.allows(Switch::JointLoading)).then_some(workers);
        self.workers.is_some()
    }

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        self.work = self.work.max(work_of_start(index, self.results));
        self.lag = self.workers.map_or(index + 1 - self.results, |workers| 2 * workers - 1);
        let mut work = self.work * self.work_factor;
        if self.record < self.reported {
            self.reported = self.record;
            return Plan { task: Task::Report(self.incumbent.patterns().cloned().collect()), work };
        }
        if self.joint.is_some()
            && !index.is_multiple_of(JOINT_TURNS)
            && !self.refills.is_any_waiting()
            && let Some(task) = self.loading_jointly(index)
        {
            return Plan { task, work };
        }
        let (cargo, whole_container) = (&Arc::clone(&self.cargo), self.whole_container());
        if self.is_cost_proved() {
            self.tie_break.spend(work / self.lag.div_ceil(2));
        } else if cargo.only_container().is_none() {
            work *= (1 + index / self.lag.div_ceil(2) / STARTS_PER_GROWTH).min(MOST_GROWTH);
        }
        let strategy = self.round_robin.next(&cargo.grid.tuning, self.shares(whole_container));
        if let (Switch::AllInOne, Some(container)) = (strategy, whole_container)
            && let Some(plan) = self.fitting(container)
        {
            return Plan { task: Task::Fit(container, plan), work };
        }
        let task = match (strategy, cargo.only_container()) {
            (Switch::Reinsertion, _) => self.reinserting(index),
            (_, Some(container)) => Task::Try(Box::new(self.trials.next(container, work, &cargo.grid.tuning))),
            (Switch::ColumnGeneration, _) => {
                Task::Cover(self.pool.clone(), Merit::of(cargo, self.incumbent.patterns()))
            }
            (Switch::Refilling, _) => {
                self.refilling(index).or_else(|| self.loading_jointly(index)).unwrap_or_else(|| self.rebuilding(index))
            }
            (Switch::Downsizing, _) => self.new_walk(index, Task::Downsize),
            _ => self.rebuilding(index),
        };
        if matches!(task, Task::Refill(..)) && !self.incumbent.is_one_part(WALK_PART) {
            work = (work * (self.lag / LAG_PER_GROWTH)).min(LONGEST_REFILL).max(work);
        }
        Plan { task, work }
    }

    fn learn(&mut self, Feedback { mut task, found }: Feedback) {
        self.results += 1;
        if let TaskResult::Refilled(part, _) = &mut task {
            self.refills.bring_up_to_date(part);
        }
        if let Some(patterns) = found {
            // A better load may serve in other containers too.
            if cover::applies(&self.cargo) {
                cover::refresh(&self.cargo, &mut self.pool, patterns.clone());
            }
            let before = self.record;
            match task.part() {
                Some(part) => self.offer(part, patterns),
                None => self.offer(&mut self.incumbent.all_loads(), patterns),
            }
            if self.record < before {
                log::info!("the record {} was found by {}", self.record, task.strategy());
            }
        }
        match task {
            TaskResult::Tried(trial) => self.trials.learn(*trial),
            TaskResult::Rebuilt(part, walk) if walk.is_done => self.incumbent.release(&part),
            TaskResult::Rebuilt(part, walk) => self.walks.push_back((part, walk)),
            TaskResult::Reinserted(part, search) if search.is_done => self.incumbent.release(&part),
            TaskResult::Reinserted(part, search) => self.reinsertions.push_back((part, search)),
            TaskResult::Refilled(part, refill) => {
                self.refills.give_back(part, refill).iter().for_each(|part| self.incumbent.release(part));
            }
            TaskResult::Proposed(pass, proposed) => self.learn_proposal(pass, proposed),
            TaskResult::Covered(patterns) => cover::refresh(&self.cargo, &mut self.pool, patterns),
            TaskResult::Fitted(container, feedback) => {
                if let Some(fit) = self.fits.get_mut(&container) {
                    fit.learn(*feedback);
                }
                if self.fits.get(&container).is_some_and(FitPlanner::is_impossible) {
                    self.bounds.refute(&self.cargo, container);
                }
            }
            TaskResult::Reported => {}
        }
    }

    fn lower_bound(&self) -> f64 {
        // The volume is no part of the score, so the run ends on the proof of the cost alone.
        let is_settled = self.is_cost_proved() && self.tie_break.is_over(&self.cargo);
        if is_settled { self.bounds.least.max(self.record) } else { self.bounds.least }
    }

    fn rounding(&self) -> f64 {
        if self.cargo.is_value() { 0.0 } else { self.cargo.score_scale.tie() }
    }
}
