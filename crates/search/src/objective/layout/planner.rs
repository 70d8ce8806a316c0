//! The master's side of the search for a layout: anneal from scratch, or warm one of the best packings again.

use std::collections::VecDeque;

use rand::RngExt;

use super::{Feedback, LayoutJob, Plan, Task};
use crate::base::error::Result;
use crate::base::random::{Stream, stream};
use crate::cost::Cost;
use crate::finish::polish::Priced;
use crate::model::{Model, Rules, SLACK};
use crate::multistart::Planner;
use crate::objective::fit::FitPlanner;
use crate::objective::{Account, Accountable};
use crate::params::layout::*;
use crate::params::reinsertion::MOST_BOXES;
use crate::params::{Switch, Tuning};
use crate::strategy::annealing::Schedule;

/// Where a packing comes from.
#[derive(Clone, Copy)]
struct Origin {
    /// The start from scratch that it descends from. A line keeps one packing, so that the best stay unlike.
    line: u64,
    temperature: f64,
    stiffness: f64,
    is_reinserted: bool,
    is_afloat: bool,
}

impl Origin {
    const USUAL: Self =
        Self { line: u64::MAX, temperature: 1.0, stiffness: 1.0, is_reinserted: false, is_afloat: false };
}

pub(crate) struct LayoutPlanner {
    count: usize,
    bound: f64,
    /// What the links gain if every box takes the slack that verification allows.
    rounding: f64,
    /// Least cost first.
    elites: Vec<(Priced, Origin)>,
    /// The starts under way, oldest first. `None` for those that seek any packing.
    open: VecDeque<Option<Origin>>,
    stiffness: f64,
    /// The annealings in a row that have ended in no packing, and those that have ended so or jammed.
    failures: f64,
    jams: f64,
    /// The share of the starts that the general search has even while annealing ends in packings; `None` if it is off.
    least_reinserted: Option<f64>,
    reinsertions_owed: f64,
    can_float: bool,
    fit: FitPlanner,
    /// The annealings that each worker has been given.
    rounds: f64,
    work_factor: u64,
    stream: Stream,
}

impl LayoutPlanner {
    pub(super) fn new(model: &Model, tuning: Tuning, bound: f64, first: Option<Priced>) -> Result<Self> {
        Ok(Self {
            count: model.count(),
            bound,
            rounding: SLACK
                * model.max_sides[..model.dim].iter().sum::<f64>()
                * model.links.iter().map(|link| link.2).sum::<f64>(),
            elites: Vec::from_iter(first.map(|first| (first, Origin::USUAL))),
            open: VecDeque::new(),
            stiffness: 1.0,
            failures: 0.0,
            jams: 0.0,
            least_reinserted: (model.count() <= MOST_BOXES && tuning.allows(Switch::Reinsertion))
                .then(|| if Rules::of(model).can_slide() { 0.0 } else { REINSERTION_SHARES[0] }),
            reinsertions_owed: 0.0,
            can_float: model.support > 0.0 && model.count() <= MOST_BOXES && tuning.allows(Switch::Afloat),
            fit: FitPlanner::new(model, tuning)?,
            rounds: 0.0,
            work_factor: 1,
            stream: stream(0, 0),
        })
    }

    fn keep(&mut self, found: Priced, origin: Origin) {
        self.elites.insert(self.elites.partition_point(|elite| elite.0.0 < found.0), (found, origin));
        let mut of_line = 0;
        self.elites.retain(|elite| {
            of_line += usize::from(elite.1.line == origin.line);
            elite.1.line != origin.line || of_line == 1
        });
        self.elites.truncate(ELITES);
    }

    fn sweeps(&self) -> f64 {
        let count = self.count as f64;
        let most = (SWEEPS_PER_BOX * count).min(FULL_MOVES / count) * (1.0 + self.rounds / SLOWING_STARTS);
        (FIRST_SWEEPS * SWEEP_GROWTH.powf(self.rounds)).min(most) * self.work_factor as f64
    }

    fn annealing(&mut self, index: u64) -> (Task, Origin) {
        let rank = (self.stream.random::<f64>().powi(2) * self.elites.len() as f64) as usize;
        let (elite, sweeps) = (self.elites.get(rank), self.sweeps());
        let mut origin = elite.map_or(Origin::USUAL, |elite| elite.1);
        // The root draws both back towards the usual values, unless others keep winning.
        for factor in [&mut origin.temperature, &mut origin.stiffness] {
            *factor = factor.sqrt() * self.stream.random_range(-MUTATION..MUTATION).exp();
        }
        let from = elite.filter(|_| !self.stream.random_bool(FRESH_SHARE)).map(|elite| elite.0.1.clone());
        let begin = if from.is_some() { self.stream.random_range(REHEAT) } else { 0.0 };
        origin.line = if from.is_some() { origin.line } else { index };
        let (temperature, stiffness) = (origin.temperature, origin.stiffness * self.stiffness);
        let schedule = Schedule { sweeps: (sweeps * (1.0 - begin)) as usize, begin, temperature, stiffness };
        let lead = f64::from(self.elites.first().is_some_and(|elite| elite.1.is_reinserted));
        let share = |least: f64| (least + (self.failures + lead) * REINSERTION_SHARES[0]).min(REINSERTION_SHARES[1]);
        self.reinsertions_owed = self.reinsertions_owed.fract() + self.least_reinserted.map_or(0.0, share);
        origin.is_reinserted = self.reinsertions_owed >= 1.0;
        origin.is_afloat = !origin.is_reinserted && self.can_float && self.stream.random_bool(AFLOAT_SHARE);
        let task = match () {
            () if origin.is_reinserted => Task::Reinsert(from, schedule),
            () if origin.is_afloat => Task::AnnealAfloat(from, schedule),
            // Moves with support take several times as long.
            () if self.can_float => Task::Anneal(
                from,
                Schedule { sweeps: schedule.sweeps.div_ceil(1 + self.count / SLOW_STACKS), ..schedule },
            ),
            () => Task::Anneal(from, schedule),
        };
        (task, origin)
    }
}

impl<C: Cost> Planner<LayoutJob<'_, C>> for LayoutPlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        let (task, origin) = if self.elites.is_empty() && index % FIT_CYCLE != 1 {
            (Task::Fit(self.fit.plan(self.work_factor)), None)
        } else {
            let (task, origin) = self.annealing(index);
            (task, Some(origin))
        };
        self.open.push_back(origin);
        // The lag is about twice the workers.
        self.rounds += f64::from(origin.is_some()) / self.open.len().div_ceil(2) as f64;
        Plan { task, record: self.elites.first().map_or(f64::INFINITY, |elite| elite.0.0) }
    }

    fn learn(&mut self, Feedback { found, fit, is_jammed }: Feedback) {
        let origin = self.open.pop_front().flatten();
        if origin.is_some_and(|origin| !origin.is_reinserted && !origin.is_afloat) {
            self.failures = if found.is_some() { 0.0 } else { self.failures + 1.0 };
            self.jams = if found.is_some() && !is_jammed { 0.0 } else { self.jams + 1.0 };
            self.stiffness = match self.jams > 0.0 {
                false => self.stiffness.powf(SOFTENING),
                true => (self.stiffness * STIFFENING.powf(self.jams.powi(2))).min(GREATEST_STIFFNESS),
            };
        }
        fit.into_iter().for_each(|feedback| self.fit.learn(feedback));
        found.into_iter().for_each(|found| self.keep(found, origin.unwrap_or(Origin::USUAL)));
    }

    fn lower_bound(&self) -> f64 {
        if self.elites.is_empty() && self.fit.is_impossible() { f64::INFINITY } else { self.bound }
    }

    fn rounding(&self) -> f64 {
        self.rounding
    }
}

impl<C: Cost> Accountable for LayoutJob<'_, C> {
    fn account(&self, plan: &Plan, feedback: &Feedback) -> Account {
        let strategy = match plan.task {
            Task::Fit(_) => "the search for one container",
            Task::Anneal(..) => "annealing",
            Task::AnnealAfloat(..) => "annealing without gravity",
            Task::Reinsert(..) => "reinsertion",
        };
        Account { strategy, score: feedback.found.as_ref().map(|found| found.0), descent: None }
    }
}
