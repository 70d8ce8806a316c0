//! Among boxes, the searches for boxes may do best, with each cylinder as its bounding box.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::Interrupt;
use crate::base::error::Result;
use crate::model::{Model, Objective, Stowage};
use crate::multistart::{Initial, Planner};
use crate::objective::Accountable;
use crate::objective::loading::{LoadingJob, LoadingPlanner};
use crate::objective::volume::{VolumeJob, VolumePlanner};
use crate::params::Tuning;

/// The search for the smallest container, or that for loading listed ones.
pub(crate) trait BoxSearch: Accountable + Sized {
    type Planner: Planner<Self>;

    fn of(model: Model, tuning: Tuning) -> Result<Self>;

    fn begin(&self, interrupt: Interrupt) -> Result<Initial<Self::Planner, Stowage>>;
}

impl BoxSearch for VolumeJob<'static> {
    type Planner = VolumePlanner;

    fn of(model: Model, tuning: Tuning) -> Result<Self> {
        Self::new(
            Cow::Owned(if model.objective == Objective::Volume { model } else { model.in_only_container() }),
            tuning,
        )
    }

    fn begin(&self, interrupt: Interrupt) -> Result<Initial<VolumePlanner, Stowage>> {
        self.open(None, interrupt)
    }
}

impl BoxSearch for LoadingJob<'static> {
    type Planner = LoadingPlanner;

    fn of(model: Model, tuning: Tuning) -> Result<Self> {
        Self::new(Cow::Owned(model), tuning)
    }

    fn begin(&self, interrupt: Interrupt) -> Result<Initial<LoadingPlanner, Stowage>> {
        self.open(None, interrupt)
    }
}

/// Whether the bounding boxes are searched too.
pub(crate) fn has_boxes(model: &Model) -> bool {
    !model.has_round_container() && (0..model.count()).any(|i| !model.is_round(i))
}

/// The problem of the bounding boxes. Its packings are mostly those of the true one too: cylinders stand on cylinders
/// of their own diameter only, and carry nothing else.
pub(crate) fn bounding_boxes(model: &Model) -> Model {
    let mut boxed = model.clone();
    if model.objective == Objective::Value {
        boxed.boxes.values = (0..model.count()).map(|i| model.value(i)).collect();
    }
    if model.support > 0.0 {
        boxed.boxes.handling = (0..model.count()).map(|i| *model.handling(i)).collect();
        let first = 1 + boxed.boxes.handling.iter().map(|own| own.stack_group).max().unwrap_or(0);
        let mut groups = BTreeMap::new();
        for (i, own) in boxed.boxes.handling.iter_mut().enumerate().filter(|own| model.is_round(own.0)) {
            let next = first + groups.len() as u32;
            own.stack_group = *groups.entry((own.stack_group, model.size(i)[0].to_bits())).or_insert(next);
        }
    }
    boxed.boxes.shapes.clear();
    boxed
}
