//! The checks of a problem's keys together.

use super::{Model, Objective, Vehicle};
use crate::base::error::{Error, Result};

fn refuse_if(is_wrong: bool, words: impl FnOnce() -> String) -> Result<()> {
    if is_wrong { Err(Error::argument(words())) } else { Ok(()) }
}

impl Model {
    /// The checks that no single setter can make, since they may come in any order.
    pub fn validate(&self) -> Result<()> {
        refuse_if(self.has_balance() && self.shares.iter().all(|&share| share == 0.0), || {
            "every weight is zero, so there is no centre of gravity to balance; give a box a weight or drop balance"
                .into()
        })?;
        if let Some(i) = (0..self.count()).find(|&i| self.support == 0.0 && self.max_load(i).is_finite()) {
            return Err(Error::argument(format!(
                "{} has a max_load, which needs support: without that, no box rests on another",
                self.labels.one(i)
            )));
        }
        refuse_if(self.support == 0.0 && self.all_vehicles().any(|vehicle| vehicle.reach.is_finite()), || {
            "a reach needs support: without that, there is no loading order".into()
        })?;
        refuse_if(self.support > 0.0 && self.objective == Objective::Clearance, || {
            "support cannot be combined with the objective clearance, which keeps all boxes apart".into()
        })?;
        refuse_if(self.links.is_empty() == (self.objective == Objective::Links), || match self.objective {
            Objective::Links => "the objective links needs at least one link".into(),
            other => format!("links need the objective links, but the objective is {other}"),
        })?;
        self.validate_containers()
    }

    pub(super) fn validate_containers(&self) -> Result<()> {
        let objective = self.objective;
        if objective == Objective::Volume {
            return refuse_if(!self.containers.is_empty(), || {
                "a list of containers needs an objective other than volume, such as containers or value".into()
            });
        }
        let available = self.containers.iter().fold(0_usize, |sum, container| sum.saturating_add(container.count));
        refuse_if(available == 0, || format!("the objective {objective} needs at least one container"))?;
        let has_least_side = self.min_sides[..self.dim].iter().any(|&side| side > 0.0);
        refuse_if(
            self.has_side_limit()
                || has_least_side
                || self.limits.has_limit()
                || !self.keep_out.is_empty()
                || self.vehicle != Vehicle::NONE,
            || {
                format!(
                    "the objective {objective} takes its containers from the list; \
                 the keys of a free container, such as side limits, payload and keep_out, belong to the objective volume"
                )
            },
        )?;
        refuse_if(self.containers.len() > 1 && objective.is_layout(), || {
            format!("the objective {objective} takes one container, but {} are listed", self.containers.len())
        })?;
        let is_several = available > 1 && matches!(objective, Objective::Value | Objective::Containers);
        match (0..self.count()).find(|&i| is_several && self.is_wholly_fixed(i)) {
            Some(i) => Err(Error::argument(format!(
                "{} is fixed on every axis, which needs exactly one container; list one, with a count of 1",
                self.labels.one(i)
            ))),
            None => Ok(()),
        }
    }
}
