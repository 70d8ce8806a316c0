//! The master's state of a run: which starts come next, and what the reports add up to.
//!
//! A steered start is planned from the feedback of exactly those starts that lie a fixed lag behind
//! it, whenever their reports came. So the course of a run does not depend on timing.
//!
//! That lag is twice the workers, and a search that is put aside waits for all of it. On many workers the time allows few
//! such rounds, so an eager run gives up the fixed course, and learns from each report as it comes.

use std::collections::{BTreeMap, VecDeque};

use super::task::{ReportOf, Task};
use super::{Ending, Initial, Job, Planner, Record, RunSettings, RunStatus, pace, reach_of};

/// The least and the greatest lag of a reproducible run. The latter keeps 8,192 workers busy.
const LEAST_LAG: u64 = 4;
const GREATEST_LAG: u64 = 1 << 14;
/// Its starts are stretched as if for one more worker in so many.
const STARTS_PER_WORKER: u64 = 128;
/// On no more workers, a run is never eager, and so its course stays independent of timing.
const FEW_WORKERS: u64 = 8;
/// An eager run waits only for a start that is so many rounds of the workers late.
const EAGER_LAG_PER_WORKER: u64 = 128;
/// The share of a bound by which a value may be under it through rounding.
const BOUND_ROUNDING: f64 = 1e-7;

pub(super) struct RunState<J: Job, P> {
    planner: P,
    settings: RunSettings,
    workers: u64,
    is_eager: bool,
    pub run_status: RunStatus<J::Point>,
    /// Whether the record has changed since this was last cleared.
    pub improved: bool,
    /// Steered starts that wait for a worker.
    planned: VecDeque<(u64, J::Plan)>,
    next_start: u64,
    /// Every start before this one is settled.
    pub settled: u64,
    /// Reports that wait for an earlier one, by their first start.
    early: BTreeMap<u64, ReportOf<J>>,
    /// The least value reported, settled or not. It comes from a start before any yet to go out.
    least_reported: f64,
}

impl<J: Job, P: Planner<J>> RunState<J, P> {
    pub fn new(initial: Initial<P, J::Point>, settings: &RunSettings, workers: usize, now: f64) -> Self {
        let run_status = RunStatus {
            record: initial.known.map(|(value, point)| Record { value, start: 0, point }),
            lower_bound: initial.planner.lower_bound(),
            false_bound: None,
            starts: 0,
            seconds: now,
            seconds_to_best: now,
            ending: None,
            failure: None,
        };
        let mut run_state = Self {
            planner: initial.planner,
            settings: *settings,
            workers: workers as u64,
            is_eager: false,
            improved: run_status.record.is_some(),
            least_reported: run_status.record_value(),
            run_status,
            planned: VecDeque::new(),
            next_start: 0,
            settled: 0,
            early: BTreeMap::new(),
        };
        let may_be_eager = settings.max_starts.is_none() && run_state.workers > FEW_WORKERS;
        run_state.is_eager = may_be_eager && run_state.planner.make_eager(run_state.workers);
        run_state.check_end();
        run_state.plan_ahead();
        run_state
    }

    fn budget(&self) -> u64 {
        self.settings.max_starts.unwrap_or(u64::MAX)
    }

    /// How many steered starts may be open at once. In a reproducible run it cannot follow the
    /// number of workers, so it grows with the run, and a long run comes to fill a large machine.
    fn lag(&self) -> u64 {
        if self.settings.is_reproducible() {
            (self.settled / P::STARTS_PER_LAG).clamp(LEAST_LAG, GREATEST_LAG)
        } else if self.is_eager {
            EAGER_LAG_PER_WORKER * self.workers
        } else {
            2 * self.workers - 1
        }
    }

    /// A budget's starts are stretched late, since on a small machine that only makes it take longer.
    fn work_factor(&self) -> u64 {
        let workers = if self.settings.is_reproducible() {
            (2 + self.next_start / STARTS_PER_WORKER).min(GREATEST_LAG / 2)
        } else {
            self.workers
        };
        pace::work_factor(workers)
    }

    fn plan_ahead(&mut self) {
        while P::STEERS && !self.is_eager && self.plan_one() {}
    }

    /// `false` if the next start has to wait.
    fn plan_one(&mut self) -> bool {
        if self.run_status.ending.is_some() || self.next_start >= (self.settled + self.lag()).min(self.budget()) {
            return false;
        }
        self.planner.set_work_factor(self.work_factor());
        self.planned.push_back((self.next_start, self.planner.plan(self.next_start)));
        self.next_start += 1;
        true
    }

    fn learn(&mut self, report: &mut ReportOf<J>) {
        if let Some(feedback) = report.feedback.take().filter(|_| P::STEERS) {
            self.planner.learn(feedback);
            self.run_status.lower_bound = self.planner.lower_bound();
        }
    }

    /// One steered start, or up to `batch` others.
    pub fn next_task(&mut self, batch: u64) -> Option<Task<J::Plan>> {
        let (starts, plan) = if P::STEERS {
            if self.is_eager {
                self.plan_one();
            }
            self.planned.pop_front().map(|(index, plan)| (index..index + 1, plan))?
        } else {
            let (first, left) = (self.next_start, self.budget() - self.next_start);
            // Batches shrink towards the end of a budget, so that all workers finish together.
            self.next_start += batch.min(left.div_ceil(2 * self.workers));
            (left > 0).then(|| (first..self.next_start, self.planner.plan(first)))?
        };
        let goal = reach_of(self.run_status.lower_bound.max(self.settings.target));
        Some(Task { starts, plan, to_beat: self.least_reported, goal })
    }

    /// Whether the report on the task that begins at `first` has come.
    pub fn has_report(&self, first: u64) -> bool {
        first < self.settled || self.early.contains_key(&first)
    }

    pub fn enter(&mut self, mut report: ReportOf<J>, now: f64) {
        if let Some(failure) = report.failure.take() {
            self.run_status.fail(failure.0);
        }
        if self.run_status.ending.is_some() {
            return self.salvage(report, now);
        }
        if let Some(find) = &report.find {
            self.least_reported = self.least_reported.min(find.value);
        }
        if !self.settings.is_reproducible() {
            self.credit(&mut report, now);
            if self.is_eager {
                self.learn(&mut report);
            }
            self.check_end();
        }
        if P::STEERS || self.settings.is_reproducible() {
            self.early.insert(report.starts.start, report);
        }
        while self.run_status.ending.is_none()
            && let Some(mut report) = self.early.remove(&self.settled)
        {
            self.settled = report.starts.end;
            self.credit(&mut report, now);
            self.learn(&mut report);
            self.check_end();
            self.plan_ahead();
        }
    }

    /// Ends the run from outside, keeping the finds that still wait their turn.
    pub fn close(&mut self, ending: Ending, now: f64) {
        self.run_status.ending.get_or_insert(ending);
        while let Some((_, report)) = self.early.pop_first() {
            self.salvage(report, now);
        }
    }

    /// Takes what a report holds after the end, unless that would make the result depend on timing.
    fn salvage(&mut self, mut report: ReportOf<J>, now: f64) {
        if !self.settings.is_reproducible()
            || matches!(self.run_status.ending, Some(Ending::Callback | Ending::Failure))
        {
            self.credit(&mut report, now);
            self.check_bound();
        }
    }

    /// Moves a report's starts and its find into the status.
    fn credit(&mut self, report: &mut ReportOf<J>, now: f64) {
        if report.made > 0 && report.feedback.as_ref().is_some_and(|ends| self.planner.observe(ends).is_break()) {
            self.run_status.ending.get_or_insert(Ending::Callback);
        }
        self.run_status.starts += std::mem::take(&mut report.made);
        let beats = |find: &Record<J::Point>| {
            self.run_status.record.as_ref().is_none_or(|record| (find.value, find.start) < (record.value, record.start))
        };
        if let Some(find) = report.find.take().filter(beats) {
            log::info!("start {} sets the record {} after {now:.3} s", find.start, find.value);
            self.run_status.record = Some(find);
            self.run_status.seconds_to_best = now;
            self.improved = true;
        }
    }

    /// A record under the bound proves nothing but that the bound is false.
    fn check_bound(&mut self) {
        let (value, bound) = (self.run_status.record_value(), self.run_status.lower_bound);
        let least = bound * (1.0 - BOUND_ROUNDING.copysign(bound)) - self.planner.rounding();
        if value < least && self.run_status.false_bound.is_none() {
            log::error!("the record {value} beats the bound {bound}, which is withdrawn; please report it");
            self.run_status.false_bound = Some(bound);
        }
        if self.run_status.false_bound.is_some() {
            self.run_status.lower_bound = f64::NEG_INFINITY;
        }
    }

    fn check_end(&mut self) {
        self.check_bound();
        let value = self.run_status.record_value();
        let ending = match () {
            () if self.run_status.is_proved() => Ending::Proof,
            () if value <= reach_of(self.settings.target) && value.is_finite() => Ending::Target,
            () if self.run_status.starts >= self.budget() && (!P::STEERS || self.settled == self.budget()) => {
                Ending::Starts
            }
            () => return,
        };
        self.run_status.ending.get_or_insert(ending);
    }
}
