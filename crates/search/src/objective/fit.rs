//! Whether all boxes go into one given container: the search for the least volume, with every side fixed.

use std::borrow::Cow;

use super::volume::{self, VolumeJob, VolumePlanner};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::model::{Arrangement, Model};
use crate::multistart::{Job, Planner, Start};

/// A packing on shelves, if they hold all boxes.
pub(super) fn first_packing(model: &Model, interrupt: Interrupt) -> Result<Option<Arrangement>> {
    let known = VolumeJob::new(Cow::Borrowed(model))?.open(None, interrupt)?.known;
    Ok(known.map(|(_, packing)| packing.arrangement()))
}

/// The master's side.
pub(super) struct FitPlanner {
    planner: VolumePlanner,
    planned: u64,
}

impl FitPlanner {
    pub fn new(model: &Model) -> Result<Self> {
        Ok(Self { planner: VolumeJob::new(Cow::Borrowed(model))?.planner(), planned: 0 })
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

/// A worker's side. It keeps the search of its last model, under that model's number.
#[derive(Default)]
pub(crate) struct Fitter(Option<(u64, VolumeJob<'static>, <VolumeJob<'static> as Job>::Tools)>);

impl Fitter {
    pub(super) fn run(
        &mut self,
        number: u64,
        model: impl FnOnce() -> Model,
        plan: &volume::Plan,
        start: Start<'_>,
    ) -> Result<(volume::Feedback, Option<Arrangement>)> {
        let (job, mut tools) = match self.0.take().filter(|kept| kept.0 == number) {
            Some((_, job, tools)) => (job, tools),
            None => VolumeJob::new(Cow::Owned(model())).and_then(|job| job.tools().map(|tools| (job, tools)))?,
        };
        let result = job.run(&mut tools, plan, Start { to_beat: f64::INFINITY, ..start })?;
        result.failure.map_or(Ok(()), Err)?;
        self.0 = Some((number, job, tools));
        Ok((result.feedback, result.best.map(|(_, packing)| packing.arrangement())))
    }
}
