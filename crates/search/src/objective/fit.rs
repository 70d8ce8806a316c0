//! Whether all boxes go into one given container: the search for the least volume, with every side fixed.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::volume::{self, VolumeJob, VolumePlanner};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::model::{Arrangement, Model};
use crate::multistart::{Job, Planner, Start};
use crate::params::Tuning;

/// A packing on shelves, if they hold all boxes.
pub(super) fn first_packing(model: &Model, tuning: Tuning, interrupt: Interrupt) -> Result<Option<Arrangement>> {
    let known = VolumeJob::new(Cow::Borrowed(model), tuning)?.open(None, interrupt)?.known;
    Ok(known.map(|(_, packing)| packing.arrangement()))
}

/// The master's side.
pub(super) struct FitPlanner {
    planner: VolumePlanner,
    pub planned: u64,
}

impl FitPlanner {
    pub fn new(model: &Model, tuning: Tuning) -> Result<Self> {
        Ok(Self { planner: VolumeJob::new(Cow::Borrowed(model), tuning)?.planner(), planned: 0 })
    }

    pub fn plan(&mut self, work_factor: u64) -> volume::Plan {
        self.planner.set_work_factor(work_factor);
        self.planned += 1;
        self.planner.plan(self.planned - 1)
    }

    pub fn learn(&mut self, feedback: volume::Feedback) {
        self.planner.learn(feedback);
    }

    /// Whether it is proved that no packing exists.
    pub fn is_impossible(&self) -> bool {
        self.planner.lower_bound() == f64::INFINITY
    }
}

/// A worker's side. It keeps the searches of its last few models, under their numbers.
pub(crate) struct Fitter {
    kept: VecDeque<(u64, VolumeJob<'static>, <VolumeJob<'static> as Job>::Tools)>,
    most_kept: usize,
    tuning: Tuning,
}

impl Fitter {
    pub(super) fn new(most_kept: usize, tuning: Tuning) -> Self {
        Self { kept: VecDeque::new(), most_kept, tuning }
    }

    pub(super) fn run(
        &mut self,
        number: u64,
        model: impl FnOnce() -> Model,
        plan: &volume::Plan,
        start: Start<'_>,
    ) -> Result<(volume::Feedback, Option<Arrangement>)> {
        let known = self.kept.iter().position(|kept| kept.0 == number).and_then(|at| self.kept.remove(at));
        self.kept.truncate(self.most_kept - 1);
        let (job, mut tools) = match known {
            Some((_, job, tools)) => (job, tools),
            None => VolumeJob::new(Cow::Owned(model()), self.tuning)
                .and_then(|job| job.tools().map(|tools| (job, tools)))?,
        };
        let result = job.run(&mut tools, plan, Start { to_beat: f64::INFINITY, ..start })?;
        result.failure.map_or(Ok(()), Err)?;
        self.kept.push_front((number, job, tools));
        Ok((result.feedback, result.best.map(|(_, packing)| packing.arrangement())))
    }
}
