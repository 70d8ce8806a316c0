//! All boxes in one container: the search of the objective `volume`, with every side fixed. It is the strongest at
//! tight fits, and for a few boxes it can prove that there is none.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cargo::Cargo;
use super::pattern::Pattern;
use crate::base::error::Result;
use crate::model::Load;
use crate::multistart::{Job, Planner, Start};
use crate::objective::volume::{self, VolumeJob, VolumePlanner};

/// A worker keeps the searches of so many types of container.
const MOST_KEPT: usize = 4;
/// It gets a full share of the starts with so few boxes, or with so much of the container to spare.
const FEW_BOXES: f64 = 25.0;
const AMPLE_ROOM: f64 = 0.1;

fn job_for(cargo: &Cargo, container: usize) -> Result<VolumeJob<'static>> {
    let all: Vec<usize> = (0..cargo.model.count()).collect();
    VolumeJob::new(Cow::Owned(cargo.model.in_container(&all, container)))
}

/// A worker's side.
#[derive(Default)]
pub(super) struct Jobs(BTreeMap<usize, (VolumeJob<'static>, <VolumeJob<'static> as Job>::Tools)>);

impl Jobs {
    pub fn run(
        &mut self,
        cargo: &Cargo,
        (container, plan): (usize, &volume::Plan),
        start: Start<'_>,
    ) -> Result<(volume::Feedback, Option<Pattern>)> {
        let (job, mut tools) = match self.0.remove(&container) {
            Some(kept) => kept,
            None => job_for(cargo, container).and_then(|job| job.tools().map(|tools| (job, tools)))?,
        };
        let result = job.run(&mut tools, plan, Start { to_beat: f64::INFINITY, ..start })?;
        result.failure.map_or(Ok(()), Err)?;
        if self.0.len() == MOST_KEPT {
            self.0.clear();
        }
        self.0.insert(container, (job, tools));
        let load = result.best.and_then(|(_, packing)| packing.loads().pop());
        Ok((result.feedback, load.map(|load| Pattern::of(cargo, Load { container, ..load }))))
    }
}

/// The master's side: per type of container, a planner and the starts that it has planned.
#[derive(Default)]
pub(super) struct Planners(BTreeMap<usize, (VolumePlanner, u64)>);

/// Its share of the starts, beside that of the other strategies.
pub(super) fn share(cargo: &Cargo, container: usize) -> f64 {
    let spare = 1.0 - cargo.grid.content / cargo.containers[container].room;
    (FEW_BOXES / cargo.model.count() as f64).max(spare / AMPLE_ROOM).min(1.0).powi(2)
}

impl Planners {
    pub fn starts_of(&self, container: usize) -> u64 {
        self.0.get(&container).map_or(0, |entry| entry.1)
    }

    /// `None` if there is no memory for the search.
    pub fn plan(&mut self, cargo: &Cargo, container: usize, work_factor: u64) -> Option<volume::Plan> {
        let (mut planner, starts) =
            self.0.remove(&container).or_else(|| Some((job_for(cargo, container).ok()?.planner(), 0)))?;
        planner.set_work_factor(work_factor);
        let plan = planner.plan(starts);
        self.0.insert(container, (planner, starts + 1));
        Some(plan)
    }

    /// Tells whether it is now proved that the boxes do not fit.
    pub fn learn(&mut self, container: usize, feedback: volume::Feedback) -> bool {
        self.0.get_mut(&container).is_some_and(|(planner, _)| {
            planner.learn(feedback);
            planner.lower_bound() == f64::INFINITY
        })
    }
}
