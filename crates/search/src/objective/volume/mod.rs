//! The objective `volume`: the smallest container. One planner deals the starts among the strategies.

mod anneal;
pub(crate) mod bounds;
mod compactness;
mod compression;
mod construction;
mod contour_fill;
mod dominant_first;
mod evaluator;
mod incumbent;
mod island;
mod paper;
mod planner;
mod proof_queue;
mod reinsert;
mod shapes;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::verified;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::base::{Interrupt, memory};
use crate::canonical::CanonicalOrder;
use crate::capabilities::BLOCK_BEAM;
use crate::finish::tighten;
use crate::grid::Grid;
use crate::model::{Arrangement, Model, Stowage};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::params::Tuning;
use crate::strategy::block_beam::{BeamParams, BlockLoader, Forms, block_loader};
use crate::strategy::branch_bound::Proof;
use crate::strategy::{Context, shelf};
use bounds::Bounds;
pub(crate) use compactness::more_compact;
use compression::Compression;
use construction::{BeamTrial, Constructor, Sampling};
use dominant_first::{DominantBoxes, Preplacement, fill_around};
use evaluator::Rollout;
use incumbent::{Elite, Incumbent};
pub(crate) use paper::PaperJob;
pub(crate) use planner::VolumePlanner;
use reinsert::Shrinking;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Prove(Proof),
    Sample(Box<Sampling>),
    Build(Box<BeamTrial>),
    Compression(Compression),
    Contour,
    Anneal,
    Reinsert(Box<Shrinking>),
    DominantFirst(Option<Box<Preplacement>>),
    Island,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    task: Task,
    work: u64,
    /// The best volume that the planner knew of.
    record: f64,
    attainable: f64,
    /// The share of the run that has passed since a heuristic last set the record.
    stall: f64,
}

impl Plan {
    fn incumbent(&self) -> Incumbent {
        Incumbent { to_beat: self.record, best: None, attainable: self.attainable }
    }
}

/// What came of a task.
#[derive(Debug, Serialize, Deserialize)]
enum TaskResult {
    Proved(Proof),
    Sampled(Option<Box<(BeamParams, Rollout)>>),
    Built(Box<BeamTrial>),
    Compressed(Option<Elite>),
    ContourFilled(Option<Elite>),
    Preplaced(Option<Box<Preplacement>>),
    Reinserted(Box<Shrinking>),
    Annealed,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    task: TaskResult,
    /// A packing under the plan's record.
    record: Option<Elite>,
}

pub(crate) struct VolumeJob<'a> {
    original: Cow<'a, Model>,
    order: CanonicalOrder,
    model: Model,
    bound: f64,
    grid: Grid,
    forms: Forms,
    dominant: Option<DominantBoxes>,
}

impl<'a> VolumeJob<'a> {
    pub fn new(original: Cow<'a, Model>, tuning: Tuning) -> Result<Self> {
        memory::ensure_room(8 * original.bytes() + (1 << 16), "the search")?;
        let (order, model) = CanonicalOrder::of(&original);
        let bounds = Bounds::of(&model);
        let grid = Grid::new(&model, &bounds.sides, tuning);
        BLOCK_BEAM.require(grid.rules)?;
        let (forms, dominant) = (Forms::of(&model, &grid), DominantBoxes::of(&grid));
        Ok(Self { original, order, forms, dominant, grid, bound: bounds.volume, model })
    }

    pub fn planner(&self) -> VolumePlanner {
        VolumePlanner::new(self)
    }

    /// Makes the first packing, or takes `start` if that is better.
    pub fn open(&self, start: Option<&Stowage>, interrupt: Interrupt) -> Result<Initial<VolumePlanner, Stowage>> {
        let mut planner = self.planner();
        let mut incumbent = Incumbent { to_beat: f64::INFINITY, best: None, attainable: self.bound };
        if self.bound.is_finite() {
            incumbent.offer(start.map(|start| tighten(&self.model, self.order.apply(&start.arrangement()), interrupt)));
            incumbent.offer(shelf::first_packing(&self.model, &self.grid, interrupt));
        }
        // With support, shelves are one layer, which needs a free side on the floor.
        if self.bound.is_finite() && incumbent.best.is_none() && self.model.support > 0.0 {
            let (mut stream, mut budget) = (stream(0, 0), Budget::new(u64::MAX / 4, interrupt));
            let mut context = Context::new(&self.model, &self.grid, &mut stream, &mut budget)?;
            Constructor { loader: self.tools()?.as_mut(), forms: &self.forms, incumbent: &mut incumbent }
                .first_packing(&mut context);
            context.failure.map_or(Ok(()), Err)?;
        }
        incumbent.best.iter().for_each(|packing| planner.note_record(Elite::of(&self.grid, packing)));
        let known = incumbent.best.map(|packing| self.verified(&packing)).transpose()?;
        Ok(Initial { planner, known })
    }

    fn verified(&self, packing: &Arrangement) -> Result<(f64, Stowage)> {
        Ok((packing.volume(), verified(&self.original, self.order.undo(packing).into())?))
    }

    fn perform(
        &self,
        Plan { task, stall, .. }: Plan,
        mut constructor: Constructor<'_>,
        context: &mut Context<'_, '_>,
    ) -> TaskResult {
        match task {
            Task::Prove(mut proof) => {
                constructor.incumbent.offer(proof.advance(
                    context.model,
                    constructor.incumbent.to_beat,
                    context.budget,
                ));
                TaskResult::Proved(proof)
            }
            Task::Sample(sample) => TaskResult::Sampled(constructor.sample(&sample, context).map(Box::new)),
            Task::Build(mut trial) => {
                constructor.advance(&mut trial, context);
                TaskResult::Built(trial)
            }
            Task::Compression(compression) => {
                TaskResult::Compressed(compression.run(stall, constructor.incumbent, context))
            }
            Task::Contour => {
                TaskResult::ContourFilled(contour_fill::fill_by_contour(stall, constructor.incumbent, context))
            }
            Task::Reinsert(mut shrinking) => {
                shrinking.advance(constructor.incumbent, context);
                TaskResult::Reinserted(shrinking)
            }
            Task::Anneal => {
                constructor.incumbent.offer(anneal::fit_by_annealing(context));
                TaskResult::Annealed
            }
            Task::Island => self.run_island(constructor, context),
            Task::DominantFirst(preplaced) => {
                let best = self.dominant.as_ref().and_then(|dominant| {
                    fill_around(preplaced.map(|preplaced| *preplaced), dominant, constructor, context)
                });
                TaskResult::Preplaced(best.map(Box::new))
            }
        }
    }
}

impl Job for VolumeJob<'_> {
    type Plan = Plan;
    type Feedback = Feedback;
    type Point = Stowage;
    type Tools = Box<dyn BlockLoader>;

    fn tools(&self) -> Result<Self::Tools> {
        Ok(block_loader(self.model.dim))
    }

    fn run(&self, loader: &mut Self::Tools, plan: &Plan, mut start: Start<'_>) -> Result<StartResult<Self>> {
        let mut budget = Budget::new(plan.work, start.interrupt);
        let mut context = Context::new(&self.model, &self.grid, &mut start.stream, &mut budget)?;
        let mut incumbent = plan.incumbent();
        let constructor = Constructor { loader: loader.as_mut(), forms: &self.forms, incumbent: &mut incumbent };
        let task = self.perform(plan.clone(), constructor, &mut context);
        let feedback = Feedback { task, record: incumbent.best.as_ref().map(|packing| Elite::of(&self.grid, packing)) };
        let found = incumbent.best.filter(|packing| packing.volume() < start.to_beat);
        let best = found.map(|packing| self.verified(&packing)).transpose()?;
        Ok(StartResult { best, feedback, failure: context.failure })
    }
}
