//! The default search: proving, building, tiling and squeezing, steered by one planner.

pub(crate) mod bounds;
mod halving;
pub(crate) mod incumbent;
mod paper;
mod planner;
mod pool;
pub(crate) mod shapes;

use serde::{Deserialize, Serialize};

use super::verified;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{Interrupt, memory};
use crate::finish::tighten;
use crate::model::canonical::CanonicalOrder;
use crate::model::grid::{Draft, Grid};
use crate::model::{Arrangement, Model};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::strategy::block_beam::{Beam, BeamParams, Catalogs, Forms, Rollout, Sampling};
use crate::strategy::branch_bound::Proof;
use crate::strategy::context::{self, Context};
use crate::strategy::separation::{self, Squeeze};
use crate::strategy::{shelf, skyline};
use bounds::Bounds;
use incumbent::Incumbent;
pub(crate) use paper::PaperJob;
use planner::AutoPlanner;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Prove(Proof),
    Sampling(Sampling),
    Build { rung: usize, beam: Box<Beam> },
    Squeeze(Squeeze),
    Tile,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    task: Task,
    work: u64,
    /// The best volume that the planner knew of.
    record: f64,
    attainable: f64,
}

/// What came of a task.
#[derive(Debug, Serialize, Deserialize)]
enum TaskResult {
    Proved(Proof),
    Sampled(Option<Box<(BeamParams, Rollout)>>),
    Built { rung: usize, beam: Box<Beam> },
    Packed(Option<Elite>),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    task: TaskResult,
    /// A packing under the plan's record.
    record: Option<Elite>,
}

/// A packing that may be worth improving.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Elite {
    pub volume: f64,
    /// `None` if the boxes are too many to squeeze.
    pub draft: Option<Draft>,
}

impl Elite {
    pub fn of(grid: &Grid, packing: &Arrangement) -> Self {
        Self { volume: packing.volume(), draft: separation::applies(grid).then(|| grid.draft_of(packing)) }
    }
}

/// The heuristics are compiled for four widths, and a problem takes the first that holds its axes.
pub(crate) enum Width {
    Two(Box<Catalogs<2>>),
    Three(Box<Catalogs<3>>),
    Four(Box<Catalogs<4>>),
    Eight(Box<Catalogs<8>>),
}

pub(crate) struct AutoJob<'a> {
    original: &'a Model,
    order: CanonicalOrder,
    model: Model,
    bound: f64,
    grid: Grid,
    forms: Forms,
}

impl<'a> AutoJob<'a> {
    pub fn new(original: &'a Model) -> Result<Self> {
        memory::ensure_room(8 * original.bytes() + (1 << 16), "the search")?;
        let (order, model) = CanonicalOrder::of(original);
        let bounds = Bounds::of(&model);
        let grid = Grid::new(&model, &bounds.sides);
        Ok(Self { original, order, forms: Forms::of(&model, &grid), grid, bound: bounds.volume, model })
    }

    /// Makes the first packing, or takes `start` if that is better.
    pub fn open(&self, start: Option<&Arrangement>, interrupt: Interrupt) -> Result<Initial<AutoPlanner, Arrangement>> {
        let mut planner = AutoPlanner::new(&self.model, &self.grid, self.bound);
        let mut incumbent = Incumbent { to_beat: f64::INFINITY, best: None };
        if self.bound.is_finite() {
            incumbent.offer(start.map(|start| tighten(&self.model, self.order.apply(start), interrupt)));
            incumbent.offer(shelf::first_packing(&self.model, &self.grid, interrupt));
        }
        incumbent.best.iter().for_each(|packing| planner.note_record(Elite::of(&self.grid, packing)));
        let known = incumbent.best.map(|packing| verified(self.original, self.order.undo(&packing))).transpose()?;
        Ok(Initial { planner, known })
    }

    fn perform<const D: usize>(
        &self,
        catalogs: &mut Catalogs<D>,
        task: Task,
        context: &mut Context<'_, '_>,
    ) -> TaskResult {
        match task {
            Task::Prove(mut proof) => {
                proof.advance(&self.model, &mut context.incumbent, &mut context.budget);
                TaskResult::Proved(proof)
            }
            Task::Sampling(sample) => TaskResult::Sampled(catalogs.sample(&sample, context).map(Box::new)),
            Task::Build { rung, mut beam } => {
                catalogs.advance(&mut beam, context);
                TaskResult::Built { rung, beam }
            }
            Task::Squeeze(squeeze) => TaskResult::Packed(squeeze.run::<D>(context)),
            Task::Tile => TaskResult::Packed(skyline::tile(context)),
        }
    }
}

impl Job for AutoJob<'_> {
    type Plan = Plan;
    type Feedback = Feedback;
    type Point = Arrangement;
    type Tools = Width;

    fn tools(&self) -> Result<Width> {
        Ok(match self.model.dim {
            1 | 2 => Width::Two(Box::default()),
            3 => Width::Three(Box::default()),
            4 => Width::Four(Box::default()),
            _ => Width::Eight(Box::default()),
        })
    }

    fn run(&self, width: &mut Width, plan: &Plan, mut start: Start<'_>) -> Result<StartResult<Self>> {
        memory::ensure_room(context::usual_bytes(&self.model), "a start")?;
        let mut context = Context {
            model: &self.model,
            grid: &self.grid,
            forms: &self.forms,
            attainable: plan.attainable,
            stream: &mut start.stream,
            budget: Budget::new(plan.work, start.interrupt),
            incumbent: Incumbent { to_beat: plan.record, best: None },
            failure: None,
        };
        let task = plan.task.clone();
        let task = match width {
            Width::Two(catalogs) => self.perform(catalogs, task, &mut context),
            Width::Three(catalogs) => self.perform(catalogs, task, &mut context),
            Width::Four(catalogs) => self.perform(catalogs, task, &mut context),
            Width::Eight(catalogs) => self.perform(catalogs, task, &mut context),
        };
        let found = context.incumbent.best;
        let feedback = Feedback { task, record: found.as_ref().map(|packing| Elite::of(&self.grid, packing)) };
        let found = found.filter(|packing| packing.volume() < start.to_beat);
        let best = found.map(|packing| verified(self.original, self.order.undo(&packing))).transpose()?;
        Ok(StartResult { best, feedback, failure: context.failure })
    }
}
