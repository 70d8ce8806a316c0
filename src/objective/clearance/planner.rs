//! The master's side of the search for clearance: which clearance to try from scratch, and which packing to walk from.

use std::collections::VecDeque;

use rand::RngExt;

use super::widen::{EXACT, Spread, shortest_side};
use super::{ClearanceJob, Feedback, Task};
use crate::base::random::{Stream, stream};
use crate::model::Model;
use crate::multistart::Planner;
use crate::strategy::annealing::MOST_BOXES;

/// The work of a walk, about 80 ms. The first ones are shorter, for the sake of easy problems.
const FULL_WORK: f64 = 2e7;
const FIRST_WORK: f64 = 3e5;
/// About the work of one start of the search for the least volume: the first, and the longest.
const FIT_WORK: [f64; 2] = [2e5, 6e6];
/// The starts of the first search from scratch, and of the longest.
const FIT_STARTS: [f64; 2] = [3.0, 400.0];
/// With this many boxes along a side, walks and searches from scratch get equal work. With more, walks get less.
const EVEN_ROW: f64 = 5.5;
const WALK_SHARES: [f64; 2] = [0.1, 0.8];
/// The range of the share of the way to the bound at which a search from scratch aims.
const AIMS: [f64; 2] = [0.01, 0.5];
/// Up to this many boxes, every other such search aims just past the record, which may prove it.
const MOST_PROVED: usize = 12;
/// The packings kept.
const ELITES: usize = 6;

/// A start under way.
enum Open {
    Fit(f64),
    /// From the packing of this line.
    Walk(u64),
}

pub(crate) struct ClearancePlanner {
    count: usize,
    /// No packing has more clearance. Minus infinity if none exists.
    bound: f64,
    /// Clearances that differ by less are the same.
    exact: f64,
    /// Widest first, each with its line: the search from scratch that it descends from. A line keeps one packing.
    elites: Vec<(Spread, u64)>,
    open: VecDeque<Open>,
    aim: f64,
    fit_starts: f64,
    fits: u64,
    lines: u64,
    walk_share: f64,
    /// The work that walks are owed.
    owed: f64,
    /// The starts that each worker has been given.
    rounds: f64,
    work_factor: u64,
    stream: Stream,
}

impl ClearancePlanner {
    pub(super) fn new(model: &Model, bound: f64, first: Feedback) -> Self {
        let (count, row) = (model.count(), (model.count() as f64).powf(1.0 / model.dim as f64));
        let walk_share = (1.0 / (1.0 + (row / EVEN_ROW).powi(4))).clamp(WALK_SHARES[0], WALK_SHARES[1]);
        let mut planner = Self {
            count,
            bound,
            exact: EXACT * shortest_side(model),
            elites: Vec::new(),
            open: VecDeque::new(),
            aim: AIMS[1],
            fit_starts: FIT_STARTS[0],
            fits: 0,
            lines: 0,
            walk_share: if count <= MOST_BOXES { walk_share } else { 0.0 },
            owed: 0.0,
            rounds: 0.0,
            work_factor: 1,
            stream: stream(0, 0),
        };
        planner.note(first, Open::Fit(0.0));
        planner
    }

    fn record(&self) -> Option<f64> {
        self.elites.first().map(|elite| elite.0.0)
    }

    fn note(&mut self, Feedback { found, is_impossible }: Feedback, open: Open) {
        let line = match open {
            Open::Walk(line) => line,
            Open::Fit(clearance) => {
                if is_impossible {
                    self.bound = if clearance > 0.0 { self.bound.min(clearance) } else { f64::NEG_INFINITY };
                } else if found.is_none() {
                    self.fit_starts = (self.fit_starts * 1.2).min(FIT_STARTS[1]);
                }
                self.aim =
                    (self.aim * if found.is_some() || is_impossible { 1.5 } else { 0.5 }).clamp(AIMS[0], AIMS[1]);
                self.lines += 1;
                self.lines
            }
        };
        let Some(found) = found else { return };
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

    fn fit(&mut self) -> (Task, Open) {
        self.fits += 1;
        let clearance = match self.record() {
            None => 0.0,
            Some(record) if self.count <= MOST_PROVED && self.fits.is_multiple_of(2) => record + self.exact,
            Some(record) => record + self.aim * self.stream.random_range(0.5..1.0) * (self.bound - record),
        };
        let starts = self.fit_starts as u64 * self.work_factor;
        let work: f64 = (1..=starts).map(|start| (FIT_WORK[0] * start as f64).min(FIT_WORK[1])).sum();
        self.owed = self.owed.min(0.0) + work * self.walk_share / (1.0 - self.walk_share);
        (Task::Fit { clearance, starts }, Open::Fit(clearance))
    }

    fn walk(&mut self) -> Option<(Task, Open)> {
        let rank = (self.stream.random::<f64>().powi(3) * self.elites.len() as f64) as usize;
        let (from, line) = self.elites.get(rank).filter(|_| self.owed > 0.0)?.clone();
        let work = (FIRST_WORK * (1.0 + self.rounds)).min(FULL_WORK) * self.work_factor as f64;
        self.owed -= work;
        Some((Task::Walk { from, bound: self.bound, work: work as u64 }, Open::Walk(line)))
    }
}

impl Planner<ClearanceJob<'_>> for ClearancePlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, _: u64) -> Task {
        let (task, open) = self.walk().unwrap_or_else(|| self.fit());
        self.open.push_back(open);
        // The lag is about twice the workers.
        self.rounds += 1.0 / self.open.len().div_ceil(2) as f64;
        task
    }

    fn learn(&mut self, feedback: Feedback) {
        if let Some(open) = self.open.pop_front() {
            self.note(feedback, open);
        }
    }

    fn lower_bound(&self) -> f64 {
        -self.record().filter(|record| self.bound <= record + 2.0 * self.exact).unwrap_or(self.bound)
    }
}
