//! The master's side of the search for clearance: which clearance to try from scratch, and which packing to walk from.

use std::collections::VecDeque;

use rand::RngExt;

use super::widen::{EXACT, Spread, common_measure, for_fitting, shortest_side};
use super::{ClearanceJob, Feedback, Task};
use crate::base::random::{Stream, stream};
use crate::model::{Model, SLACK};
use crate::multistart::Planner;
use crate::objective::fit::FitPlanner;
use crate::objective::round_robin::{RoundRobin, work_of_start};
use crate::objective::{Account, Accountable};
use crate::params::clearance::*;
use crate::params::{Switch, Tuning};
use crate::strategy::annealing::MOST_BOXES;

impl Accountable for ClearanceJob<'_> {
    fn account(&self, task: &Task, feedback: &Feedback) -> Account {
        let strategy = match task {
            Task::Shelve { .. } => "shelves",
            Task::Fit { .. } => "the search for one container",
            Task::Walk { .. } => "widening",
        };
        Account { strategy, score: feedback.found.as_ref().map(|found| found.0), descent: None }
    }
}

/// A search from scratch for a packing with one clearance.
struct Attempt {
    clearance: f64,
    /// `None` if there was no memory for it.
    fit: Option<FitPlanner>,
    /// Whether its problem is stricter than the true one, so that it proves nothing.
    is_stricter: bool,
    /// The starts that it has left on each worker.
    patience: f64,
}

/// A start under way.
enum Open {
    /// Of the attempt with this number.
    Attempt(u64),
    /// From the packing of this line.
    Walk(u64),
}

pub(crate) struct ClearancePlanner {
    model: Model,
    tuning: Tuning,
    /// No packing has more clearance. Minus infinity if none exists.
    bound: f64,
    /// Clearances that differ by less are the same.
    exact: f64,
    /// A usual row of boxes leaves a multiple of this. With whole lengths, a clearance between two multiples is
    /// about as hard to reach as the greater.
    step: f64,
    /// Widest first, each with its line: the start from scratch that it descends from. A line keeps one packing.
    elites: Vec<(Spread, u64)>,
    open: VecDeque<Open>,
    /// The latest, until it ends.
    attempt: Option<Attempt>,
    attempts: u64,
    aim: f64,
    /// The share of the starts that go to walks, for each that goes to the attempt.
    walking: f64,
    round_robin: RoundRobin<2>,
    results: u64,
    work_factor: u64,
    stream: Stream,
}

impl ClearancePlanner {
    pub(super) fn new(model: Model, tuning: Tuning, bound: f64, first: Option<Spread>) -> Self {
        let row = (model.count() as f64).powf(1.0 / model.dim as f64);
        let long = if model.count() <= MOST_BOXES { 1.0 / LONG_START as f64 } else { 0.0 };
        Self {
            bound,
            exact: EXACT * shortest_side(&model),
            step: common_measure(&model) / (row.round() + 1.0),
            elites: Vec::from_iter(first.map(|first| (first, 0))),
            open: VecDeque::new(),
            attempt: None,
            attempts: 0,
            aim: AIMS[1],
            walking: long * (EVEN_ROW / row).powi(6).min(3.0),
            round_robin: RoundRobin::new([0.0; 2]),
            results: 0,
            work_factor: 1,
            stream: stream(0, 0),
            model,
            tuning,
        }
    }

    fn record(&self) -> Option<f64> {
        self.elites.first().map(|elite| elite.0.0)
    }

    /// The lag is about twice their number.
    fn workers(&self) -> f64 {
        (1 + self.open.len() / 2) as f64
    }

    fn keep(&mut self, found: Spread, line: u64) {
        // A packing as wide as its line's takes that one's place, so that the walk goes on.
        let place = self.elites.partition_point(|elite| elite.0.0 > found.0 + 0.1 * self.exact);
        self.elites.insert(place, (found, line));
        let mut of_line = 0;
        self.elites.retain(|elite| {
            of_line += usize::from(elite.1 == line);
            elite.1 != line || of_line == 1
        });
        self.elites.truncate(ELITES);
    }

    /// The clearance and the patience of an attempt at the present aim.
    fn goal(&self) -> (f64, f64) {
        let Some(record) = self.record() else { return (0.0, f64::INFINITY) };
        let (is_last, way) = (self.aim < 2.0 * AIMS[0], self.bound - record);
        let wanted = record + self.aim * way;
        let clearance = match () {
            () if is_last && self.model.count() <= MOST_PROVED => record + self.exact,
            () if self.step < COARSEST_STEP * way => (wanted / self.step).ceil() * self.step,
            () => wanted,
        };
        (clearance, if is_last { f64::INFINITY } else { PATIENCE / self.aim })
    }

    /// Begins an attempt, with a start on shelves.
    fn begin_attempt(&mut self) -> Task {
        let (clearance, patience) = self.goal();
        let (model, is_stricter) = for_fitting(&self.model, clearance);
        let fit = FitPlanner::new(&model, self.tuning).ok();
        let patience = if fit.is_some() { patience } else { 0.0 };
        self.attempt = Some(Attempt { clearance, fit, is_stricter, patience });
        self.attempts += 1;
        Task::Shelve { clearance }
    }

    /// Ends the attempt if its clearance is reached or ruled out, or its patience is spent.
    fn review_attempt(&mut self) {
        let Some(Attempt { clearance, ref fit, is_stricter, patience }) = self.attempt else { return };
        if self.record().is_some_and(|record| record >= clearance - 0.1 * self.exact) {
            self.aim = (2.0 * self.aim).min(AIMS[1]);
        } else if !is_stricter && fit.as_ref().is_some_and(FitPlanner::is_impossible) {
            self.bound = if clearance > 0.0 { self.bound.min(clearance) } else { f64::NEG_INFINITY };
            self.aim = (self.aim / 4.0).max(AIMS[0]);
        } else if patience <= 0.0 {
            self.aim = (self.aim / 2.0).max(AIMS[0]);
            let (next, patience) = self.goal();
            if let Some(attempt) = self.attempt.as_mut().filter(|attempt| attempt.fit.is_some() && next == clearance) {
                attempt.patience = patience;
                return;
            }
        } else {
            return;
        }
        self.attempt = None;
    }

    fn task(&mut self, work: u64) -> (Task, Open) {
        let Some(Attempt { clearance, ref mut fit, .. }) = self.attempt else {
            return (self.begin_attempt(), Open::Attempt(self.attempts));
        };
        let is_refuted = fit.as_ref().is_some_and(FitPlanner::is_impossible);
        let shares = [
            (Switch::ClearanceFit, if is_refuted { 0.0 } else { 1.0 }),
            (Switch::ClearanceWalk, if self.elites.is_empty() { 0.0 } else { self.walking }),
        ];
        let task = match (self.round_robin.next(&self.tuning, shares), fit) {
            (Switch::ClearanceFit, Some(fit)) => Task::Fit { clearance, plan: fit.plan(self.work_factor) },
            (Switch::ClearanceWalk, _) => {
                let rank = (self.stream.random::<f64>().powi(3) * self.elites.len() as f64) as usize;
                let (from, line) = self.elites[rank].clone();
                return (Task::Walk { from, bound: self.bound, work }, Open::Walk(line));
            }
            _ => Task::Shelve { clearance },
        };
        (task, Open::Attempt(self.attempts))
    }
}

impl Planner<ClearanceJob<'_>> for ClearancePlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Task {
        let (task, open) = self.task(LONG_START * self.work_factor * work_of_start(index, self.results));
        self.open.push_back(open);
        task
    }

    fn learn(&mut self, Feedback { found, fit }: Feedback) {
        let (workers, open) = (self.workers(), self.open.pop_front());
        self.results += 1;
        if let (Some(Open::Attempt(number)), Some(attempt)) = (&open, &mut self.attempt)
            && *number == self.attempts
        {
            attempt.patience -= 1.0 / workers;
            attempt.fit.iter_mut().zip(fit).for_each(|(planner, feedback)| planner.learn(feedback));
        }
        if let Some(found) = found {
            self.keep(found, if let Some(Open::Walk(line)) = open { line } else { self.results });
        }
        self.review_attempt();
    }

    fn lower_bound(&self) -> f64 {
        -self.record().filter(|record| (self.bound - record).abs() <= 2.0 * self.exact).unwrap_or(self.bound)
    }

    fn rounding(&self) -> f64 {
        4.0 * self.exact + SLACK * self.model.max_sides[..self.model.dim].iter().sum::<f64>()
    }
}
