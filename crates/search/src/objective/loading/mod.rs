//! The objectives `value` and `containers`: loading the containers of a list. One planner deals the starts among
//! the strategies. All but the general search fill a container by the block-building beam search.

mod bounds;
mod capacity;
mod cargo;
mod choice;
mod cover;
mod evaluator;
mod fill;
mod first;
mod fleet;
mod halves;
mod incumbent;
mod joint;
mod obstacle;
mod pattern;
mod planner;
mod program;
mod rebuild;
mod refill;
mod reinsert;
mod score_scale;
mod sequence;
mod single;
pub(crate) mod stowing;
mod tie;
mod trim;

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fit::Fitter;
use super::{verified, volume};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{Interrupt, memory};
use crate::canonical::CanonicalOrder;
use crate::capabilities::BLOCK_BEAM;
use crate::model::{Load, Model, Rules, Stowage};
use crate::multistart::{Initial, Job, Planner, Start, StartResult};
use crate::params::Tuning;
use crate::params::loading::*;
use crate::strategy::Context;
use crate::strategy::block_beam::{BlockLoader, block_loader};
use cargo::Cargo;
use cover::Cover;
use fill::Filler;
use incumbent::Subproblem;
pub(crate) use obstacle::obstacle;
use pattern::{Merit, Pattern, loads_of, value_of};
pub(crate) use planner::LoadingPlanner;
use rebuild::RuinRecreate;
use refill::Refill;
use reinsert::Reinserting;
pub(crate) use score_scale::ScoreScale;
use single::Trial;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Try(Box<Trial>),
    Rebuild(Subproblem, Box<RuinRecreate>),
    Downsize(Subproblem, Box<RuinRecreate>),
    Refill(Subproblem, Refill),
    Reinsert(Subproblem, Box<Reinserting>),
    Propose(joint::Call),
    /// With the patterns to begin from, and the incumbent's merit.
    Cover(Vec<Pattern>, Merit),
    /// All boxes into one container of this type.
    Fit(usize, volume::Plan),
    /// A record that the master has put together from several parts. Only a start can bring one to the driver.
    Report(Vec<Pattern>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    task: Task,
    work: u64,
}

/// What came of a task.
#[derive(Debug, Serialize, Deserialize)]
enum TaskResult {
    Tried(Box<Trial>),
    Rebuilt(Subproblem, Box<RuinRecreate>),
    Refilled(Subproblem, Refill),
    Reinserted(Subproblem, Box<Reinserting>),
    /// For this pass of the joint loading.
    Proposed(u32, Option<Pattern>),
    Covered(Vec<Pattern>),
    Fitted(usize, Box<volume::Feedback>),
    Reported,
}

impl TaskResult {
    /// The part of the incumbent that it worked on, if it had one.
    fn part(&mut self) -> Option<&mut Subproblem> {
        match self {
            Self::Rebuilt(part, _) | Self::Refilled(part, _) | Self::Reinserted(part, _) => Some(part),
            _ => None,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    task: TaskResult,
    /// Loads to replace the incumbent's: those of the task's part, or else all.
    found: Option<Vec<Pattern>>,
}

pub(crate) struct Tools {
    /// For the cargo's own grid.
    loader: Box<dyn BlockLoader>,
    fitter: Fitter,
}

pub(crate) struct LoadingJob<'a> {
    original: Cow<'a, Model>,
    order: CanonicalOrder,
    cargo: Arc<Cargo>,
}

impl<'a> LoadingJob<'a> {
    pub fn new(original: Cow<'a, Model>, tuning: Tuning) -> Result<Self> {
        memory::ensure_room(16 * original.bytes() + (16 << 20), "the search")?;
        BLOCK_BEAM.require(Rules::of(&original))?;
        let (order, model) = CanonicalOrder::of(&original);
        Ok(Self { original, order, cargo: Arc::new(Cargo::new(model, tuning)) })
    }

    /// Makes the first packing, or takes `start` if that is as good.
    pub fn open(&self, start: Option<&Stowage>, interrupt: Interrupt) -> Result<Initial<LoadingPlanner, Stowage>> {
        let (cargo, mut known) = (&*self.cargo, None::<(f64, Stowage)>);
        let mut planner = LoadingPlanner::new(Arc::clone(&self.cargo));
        if let Some(start) = start {
            let mut loads = start.loads();
            self.order.apply_to_loads(&mut loads);
            let patterns: Vec<Pattern> = loads.into_iter().map(|load| Pattern::of(cargo, load)).collect();
            known = Some((value_of(cargo, &patterns), verified(&self.original, start.clone())?));
            planner.begin_with(patterns);
        }
        if planner.lower_bound().is_finite() {
            let patterns = first::first_patterns(cargo, interrupt)?;
            known = self.packing(&patterns, known.as_ref().map_or(f64::INFINITY, |known| known.0))?.or(known);
            planner.begin_with(patterns);
        }
        Ok(Initial { planner, known })
    }

    /// The packing that `patterns` make and its value, if that is under `to_beat`.
    fn packing(&self, patterns: &[Pattern], to_beat: f64) -> Result<Option<(f64, Stowage)>> {
        let value = value_of(&self.cargo, patterns);
        if value >= to_beat {
            return Ok(None);
        }
        let mut loads = loads_of(&self.cargo, patterns);
        self.order.undo_in_loads(&mut loads);
        Ok(Some((value, verified(&self.original, Stowage::of_loads(&self.original, &loads))?)))
    }

    /// Runs `search` with the boxes of `stock`, or with all if that is empty.
    fn with_filler<T>(
        &self,
        (tools, stock): (&mut Tools, &[(u32, u32)]),
        (work, mut start): (u64, Start<'_>),
        search: impl FnOnce(&mut Filler<'_>, &mut Context<'_, '_>) -> T,
    ) -> Result<T> {
        let cargo = &*self.cargo;
        let mut own = (!stock.is_empty()).then(|| (cargo.grid_of(stock), block_loader(cargo.model.dim)));
        let (grid, loader) = own.as_mut().map_or((&cargo.grid, &mut tools.loader), |(grid, loader)| (grid, loader));
        let mut budget = Budget::new(work, start.interrupt);
        let mut context = Context::new(&cargo.model, grid, &mut start.stream, &mut budget)?;
        let found = search(&mut Filler { cargo, loader: loader.as_mut(), is_kept: stock.is_empty() }, &mut context);
        context.failure.map_or(Ok(found), Err)
    }

    fn perform(&self, tools: &mut Tools, Plan { task, work }: Plan, start: Start<'_>) -> Result<Feedback> {
        let alone = |pattern: Option<Pattern>| pattern.map(|pattern| vec![pattern]);
        let (found, task) = match task {
            Task::Try(mut trial) => {
                let best =
                    self.with_filler((tools, &[]), (work, start), |filler, context| trial.advance(filler, context))?;
                (alone(best), TaskResult::Tried(trial))
            }
            Task::Rebuild(part, mut walk) => {
                let advance =
                    |filler: &mut Filler<'_>, context: &mut Context<'_, '_>| walk.advance(filler, work, context);
                (self.with_filler((tools, &part.stock), (work, start), advance)?, TaskResult::Rebuilt(part, walk))
            }
            Task::Downsize(part, mut walk) => {
                let downsize =
                    |filler: &mut Filler<'_>, context: &mut Context<'_, '_>| walk.downsize(filler, work, context);
                (self.with_filler((tools, &part.stock), (work, start), downsize)?, TaskResult::Rebuilt(part, walk))
            }
            Task::Refill(part, mut refill) => {
                let advance =
                    |filler: &mut Filler<'_>, context: &mut Context<'_, '_>| refill.advance(filler, work, context);
                (self.with_filler((tools, &part.stock), (work, start), advance)?, TaskResult::Refilled(part, refill))
            }
            Task::Reinsert(part, mut search) => {
                let advance =
                    |filler: &mut Filler<'_>, context: &mut Context<'_, '_>| search.advance(filler, work, context);
                (self.with_filler((tools, &part.stock), (work, start), advance)?, TaskResult::Reinserted(part, search))
            }
            Task::Propose(call) => {
                let propose = |filler: &mut Filler<'_>, context: &mut Context<'_, '_>| call.propose(filler, context);
                (None, TaskResult::Proposed(call.pass, self.with_filler((tools, &call.stock), (work, start), propose)?))
            }
            Task::Cover(pool, record) => {
                let (useful, best) = self.with_filler((tools, &[]), (work, start), |filler, context| {
                    Cover::new(filler, &pool, work).run(record, context)
                })?;
                (best, TaskResult::Covered(useful))
            }
            Task::Fit(container, plan) => {
                let (feedback, places) =
                    tools.fitter.run(container as u64, || self.cargo.all_in(container), &plan, start)?;
                let load = |places| Load { container, boxes: (0..self.cargo.model.count()).collect(), places };
                (
                    alone(places.map(|places| Pattern::of(&self.cargo, load(places)))),
                    TaskResult::Fitted(container, Box::new(feedback)),
                )
            }
            Task::Report(patterns) => (Some(patterns), TaskResult::Reported),
        };
        Ok(Feedback { task, found })
    }
}

impl Job for LoadingJob<'_> {
    type Plan = Plan;
    type Feedback = Feedback;
    type Point = Stowage;
    type Tools = Tools;

    fn tools(&self) -> Result<Tools> {
        Ok(Tools {
            loader: block_loader(self.cargo.model.dim),
            fitter: Fitter::new(MOST_FITS_KEPT, self.cargo.grid.tuning),
        })
    }

    fn run(&self, tools: &mut Tools, plan: &Plan, start: Start<'_>) -> Result<StartResult<Self>> {
        let to_beat = start.to_beat;
        let mut feedback = self.perform(tools, plan.clone(), start)?;
        let is_part = feedback.task.part().is_some_and(|part| !part.is_whole);
        let best = feedback.found.as_ref().filter(|_| !is_part).map_or(Ok(None), |all| self.packing(all, to_beat))?;
        feedback.found.take_if(|_| matches!(feedback.task, TaskResult::Reported));
        Ok(StartResult { best, feedback, failure: None })
    }
}
