//! The objective `clearance`: the greatest length by which every gap can be widened in one container.
//!
//! A packing of the problem with wider gaps is sought from scratch, or from a known one. Its relations then give
//! their own widest clearance exactly.

mod planner;
mod walk;
mod widen;

use serde::{Deserialize, Serialize};

use super::fit::{Fitter, first_packing};
use super::{verified, volume};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{Interrupt, memory};
use crate::finish::polish;
use crate::model::{Model, Stowage};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::params::Tuning;
use crate::params::clearance::*;
use crate::strategy::annealing;
use planner::ClearancePlanner;
use widen::{EXACT, Spread, for_fitting, shortest_side, upper_bound, widen};

/// What one start does. All but a walk seek a packing with the given clearance from scratch.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Task {
    Shelve {
        clearance: f64,
    },
    /// One start of the search for the least volume.
    Fit {
        clearance: f64,
        plan: volume::Plan,
    },
    Walk {
        from: Spread,
        bound: f64,
        work: u64,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    found: Option<Spread>,
    fit: Option<volume::Feedback>,
}

pub(crate) struct ClearanceJob<'a> {
    original: &'a Model,
    /// The same with the sides of its container fixed.
    model: Model,
    tuning: Tuning,
}

impl<'a> ClearanceJob<'a> {
    pub fn new(original: &'a Model, tuning: Tuning) -> Result<Self> {
        memory::ensure_room(8 * original.bytes(), "the search")?;
        Ok(Self { original, model: original.in_only_container(), tuning })
    }

    /// Spreads `start`, or else a first packing if one is quickly made.
    pub fn open(&self, start: Option<&Stowage>, interrupt: Interrupt) -> Result<Initial<ClearancePlanner, Stowage>> {
        self.ensure_room()?;
        let first = match start {
            Some(start) => Some(start.arrangement()),
            None => first_packing(&self.model, self.tuning, interrupt)?,
        };
        let bound = upper_bound(&self.model, self.precision(), interrupt);
        // Shelves with wider gaps come next, and are quicker.
        let is_worth_spreading = start.is_some() || self.model.count() <= MOST_EXACT;
        let found = first.map(|places| match is_worth_spreading {
            true => widen(&self.model, places, self.precision(), interrupt),
            false => (self.model.clearance(&places), places),
        });
        let known = found.as_ref().map(|found| self.verified(found)).transpose()?;
        Ok(Initial { planner: ClearancePlanner::new(self.model.clone(), self.tuning, bound, found), known })
    }

    fn ensure_room(&self) -> Result<()> {
        let has_pairs = self.model.count() <= annealing::MOST_BOXES;
        let for_pairs = if has_pairs { annealing::bytes(&self.model) + polish::bytes(&self.model) } else { 0 };
        memory::ensure_room(24 * self.model.bytes() + for_pairs, "a start")
    }

    /// That of the bisections.
    fn precision(&self) -> f64 {
        shortest_side(&self.model) * if self.model.count() <= MOST_EXACT { 1e-2 * EXACT } else { ROUGH }
    }

    fn verified(&self, (clearance, places): &Spread) -> Result<(f64, Stowage)> {
        Ok((-clearance, verified(self.original, places.clone().into())?))
    }
}

impl Job for ClearanceJob<'_> {
    type Plan = Task;
    type Feedback = Feedback;
    type Point = Stowage;
    type Tools = Fitter;

    fn tools(&self) -> Result<Fitter> {
        Ok(Fitter::new(1, self.tuning))
    }

    fn run(&self, fitter: &mut Fitter, task: &Task, start: Start<'_>) -> Result<StartResult<Self>> {
        self.ensure_room()?;
        let (model, Start { index, mut stream, to_beat, interrupt }) = (&self.model, start);
        let (fit, places) = match *task {
            Task::Shelve { clearance } => {
                (None, first_packing(&for_fitting(model, clearance).0, self.tuning, interrupt)?)
            }
            Task::Fit { clearance, ref plan } => {
                let start = Start { index, stream, to_beat, interrupt };
                let (fit, places) = fitter.run(clearance.to_bits(), || for_fitting(model, clearance).0, plan, start)?;
                (Some(fit), places)
            }
            Task::Walk { ref from, bound, work } => (
                None,
                walk::walk(model, self.tuning, from.clone(), bound, &mut stream, &mut Budget::new(work, interrupt))?,
            ),
        };
        let found = places.map(|places| widen(model, places, self.precision(), interrupt));
        let best = found.as_ref().filter(|found| -found.0 < to_beat).map(|found| self.verified(found));
        Ok(StartResult { best: best.transpose()?, feedback: Feedback { found, fit }, failure: None })
    }
}
