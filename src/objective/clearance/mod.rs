//! The objective `clearance`: the greatest length by which every gap can be widened in one container.
//!
//! A packing of the problem with wider gaps is sought from scratch, or from a known one. Its relations then give
//! their own widest clearance exactly.

mod planner;
mod walk;
mod widen;

use serde::{Deserialize, Serialize};

use super::fit::{Fit, fit};
use super::verified;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::{Stream, stream};
use crate::base::{Interrupt, memory};
use crate::finish::polish;
use crate::model::{Arrangement, Model, Rule, Rules, Stowage};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::strategy::annealing;
use planner::ClearancePlanner;
use widen::{EXACT, Spread, shortest_side, upper_bound, widen};

/// The sweeps of annealing that follow each start of a fruitless search from scratch.
const SWEEPS_PER_START: usize = 100;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Task {
    /// Seeks a packing with this clearance, by this many starts of the search for the least volume.
    Fit {
        clearance: f64,
        starts: u64,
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
    /// It is proved that no packing has the clearance that was sought.
    is_impossible: bool,
}

pub(crate) struct ClearanceJob<'a> {
    original: &'a Model,
    /// The same with the sides of its container fixed.
    model: Model,
}

impl<'a> ClearanceJob<'a> {
    pub fn new(original: &'a Model) -> Result<Self> {
        memory::ensure_room(8 * original.bytes(), "the search")?;
        Ok(Self { original, model: original.in_only_container() })
    }

    /// Spreads `start`, or else a first packing if one is quickly made.
    pub fn open(&self, start: Option<&Stowage>, interrupt: Interrupt) -> Result<Initial<ClearancePlanner, Stowage>> {
        let first = match start {
            Some(start) => Fit::Found(start.arrangement()),
            None => self.fit(0.0, 0, &mut stream(0, 0), interrupt)?,
        };
        let bound = upper_bound(&self.model, interrupt);
        let feedback = self.feedback(first, interrupt);
        let known = feedback.found.as_ref().map(|found| self.verified(found)).transpose()?;
        Ok(Initial { planner: ClearancePlanner::new(&self.model, bound, feedback), known })
    }

    fn fit(&self, clearance: f64, starts: u64, stream: &mut Stream, interrupt: Interrupt) -> Result<Fit> {
        let (mut model, mut is_stricter) = (self.model.widened(clearance), false);
        // The search for the least volume knows no zone whose ends have passed each other.
        for (zone, given) in model.keep_out.iter_mut().zip(&self.model.keep_out) {
            for k in (0..model.dim).filter(|&k| clearance > 0.0 && 2.01 * clearance > given.high[k] - given.low[k]) {
                let (middle, half) = (given.low[k].midpoint(given.high[k]), (given.high[k] - given.low[k]) / 400.0);
                (zone.low[k], zone.high[k], is_stricter) = (middle - half, middle + half, true);
            }
        }
        Ok(match fit(&model, starts, stream, interrupt)? {
            Fit::Impossible if is_stricter => Fit::Unknown,
            outcome => outcome,
        })
    }

    /// The search for the least volume can only build around these rules, which may not be enough.
    fn needs_annealing(&self) -> bool {
        let rules = Rules::of(&self.model);
        self.model.count() <= annealing::MOST_BOXES
            && [Rule::Fixed, Rule::KeepOut, Rule::Stop].into_iter().any(|rule| rules.has(rule))
    }

    fn feedback(&self, outcome: Fit, interrupt: Interrupt) -> Feedback {
        let is_impossible = matches!(outcome, Fit::Impossible);
        let exactly =
            |places: Arrangement| widen(&self.model, places, 1e-2 * EXACT * shortest_side(&self.model), interrupt);
        Feedback { found: outcome.packing().map(exactly), is_impossible }
    }

    fn verified(&self, (clearance, places): &Spread) -> Result<(f64, Stowage)> {
        Ok((-clearance, verified(self.original, places.clone().into())?))
    }
}

impl Job for ClearanceJob<'_> {
    type Plan = Task;
    type Feedback = Feedback;
    type Point = Stowage;
    type Tools = ();

    fn tools(&self) -> Result<()> {
        Ok(())
    }

    fn run(&self, (): &mut (), task: &Task, mut start: Start<'_>) -> Result<StartResult<Self>> {
        let has_pairs = self.model.count() <= annealing::MOST_BOXES;
        let for_pairs = if has_pairs { annealing::bytes(&self.model) + polish::bytes(&self.model) } else { 0 };
        memory::ensure_room(24 * self.model.bytes() + for_pairs, "a start")?;
        let outcome = match task.clone() {
            Task::Fit { clearance, starts } => match self.fit(clearance, starts, &mut start.stream, start.interrupt)? {
                Fit::Unknown if self.needs_annealing() => {
                    let (wide, sweeps) = (self.model.widened(clearance), SWEEPS_PER_START * starts as usize);
                    let mut budget = Budget::new(u64::MAX, start.interrupt);
                    walk::anneal(&wide, None, sweeps, &mut start.stream, &mut budget).map_or(Fit::Unknown, Fit::Found)
                }
                outcome => outcome,
            },
            Task::Walk { from, bound, work } => {
                let mut budget = Budget::new(work, start.interrupt);
                let found = walk::walk(&self.model, from, bound, &mut start.stream, &mut budget)?;
                found.map_or(Fit::Unknown, |found| Fit::Found(found.1))
            }
        };
        let feedback = self.feedback(outcome, start.interrupt);
        let best = feedback.found.as_ref().filter(|found| -found.0 < start.to_beat).map(|found| self.verified(found));
        Ok(StartResult { best: best.transpose()?, feedback, failure: None })
    }
}
