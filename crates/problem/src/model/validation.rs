//! The checks of a problem's keys together.

use super::{Model, Objective, Rule, Rules, Vehicle};
use crate::base::error::{Error, Result};
use crate::rule::{mount, round};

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
        if let Some((key, i)) =
            (0..self.count()).filter(|_| self.support == 0.0).find_map(|i| Some((self.stacking_key(i)?, i)))
        {
            return Err(Error::argument(format!(
                "{} has a {key}, which needs support: without that, no box rests on another",
                self.labels.one(i)
            )));
        }
        refuse_if(self.support == 0.0 && Rules::of(self).has(Rule::Interlock), || {
            "an interlock needs support: without that, no box rests on another".into()
        })?;
        refuse_if(self.has_mounts() && self.objective == Objective::Clearance, || {
            "a mount cannot be combined with the objective clearance, which keeps all boxes off each other and the walls".into()
        })?;
        let is_floor_free = (0..self.up()).any(|k| self.min_sides[k] < self.max_sides[k]);
        refuse_if(self.overhang > 0.0 && self.objective == Objective::Volume && is_floor_free, || {
            "an overhang needs a deck: give each side of the floor the same min and max".into()
        })?;
        round::refuse_untaken(self)?;
        mount::refuse_impossible(self)?;
        refuse_if(self.support == 0.0 && self.all_vehicles().any(|vehicle| vehicle.reach.is_finite()), || {
            "a reach needs support: without that, there is no loading order".into()
        })?;
        refuse_if(self.support > 0.0 && self.objective == Objective::Clearance, || {
            "support cannot be combined with the objective clearance, which keeps all boxes apart".into()
        })?;
        let lacks_or_wastes = self.links.is_empty() == (self.objective == Objective::Links);
        refuse_if(lacks_or_wastes && self.objective != Objective::Cost, || match self.objective {
            Objective::Links => "the objective links needs at least one link".into(),
            other => format!("links need the objective links, but the objective is {other}"),
        })?;
        self.validate_containers()
    }

    /// A key of box `i` that limits what is stacked on it.
    fn stacking_key(&self, i: usize) -> Option<&'static str> {
        let own = self.handling(i);
        let keys = [
            ("max_load", self.max_load(i).is_finite()),
            ("max_layers", own.max_layers < u32::MAX),
            ("stack_group", own.stack_group > 0),
        ];
        keys.into_iter().find(|key| key.1).map(|key| key.0)
    }

    pub(super) fn validate_containers(&self) -> Result<()> {
        let (objective, types) = (self.objective, self.containers.len().max(1));
        if let Some(i) = (0..self.boxes.handling.len())
            .find(|&i| self.handling(i).container.is_some_and(|own| usize::from(own) >= types))
        {
            return Err(Error::argument(format!(
                "the `in` of {} names no container; the types are 0 to {}",
                self.labels.one(i),
                types - 1
            )));
        }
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
                || self.max_aspect.is_finite()
                || self.interlock > 0.0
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
        let has_own =
            |i: usize| self.handling(i).container.is_some_and(|own| self.containers[usize::from(own)].count == 1);
        match (0..self.count()).find(|&i| is_several && self.is_wholly_fixed(i) && !has_own(i)) {
            Some(i) => Err(Error::argument(format!(
                "{} is fixed on every axis, which needs exactly one container; list one with a count of 1, and if there \
                 are others, name it in the box's `in`",
                self.labels.one(i)
            ))),
            None => Ok(()),
        }
    }
}
