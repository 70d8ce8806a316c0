//! Problems with cylinders, under every objective. Rows give the first packing. Then penalties with hopping, nesting,
//! and the searches for boxes share the starts.

mod bounds;
mod boxed;
mod cargo;
mod first;
mod goal;
mod nesting;
mod penalty;
mod planner;
mod record;
mod settle;
mod walk;

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::{Stream, stream};
use crate::base::{Interrupt, memory};
use crate::capabilities::ROUND;
use crate::cost::{Cost, Evaluator};
use crate::model::{Model, Objective, Rules, Stowage};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::objective::loading::ScoreScale;
use crate::objective::{Account, Accountable, layout, score};
use crate::params::{Switch, Tuning};
pub(crate) use bounds::obstacle;
pub(crate) use boxed::{BoxSearch, bounding_boxes, has_boxes};
use cargo::{Cargo, Packed};
use nesting::Worths;
use planner::RoundPlanner;
use record::Record;
use walk::{Leg, Strategy, Walk};

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task<P> {
    Walk(Walk),
    /// With the record of the search for the bounding boxes.
    Boxes(P, f64),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan<P> {
    task: Task<P>,
    work: u64,
    /// The best value that the planner knew of.
    record: f64,
}

#[derive(Debug, Serialize, Deserialize)]
struct Found {
    value: f64,
    score: f64,
    loads: Vec<Packed>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback<F> {
    /// A packing under the plan's record.
    found: Option<Found>,
    walk: Option<Walk>,
    boxed: Option<(F, f64)>,
}

pub(crate) struct RoundJob<'a, B> {
    cargo: Cargo<'a>,
    worths: Worths,
    scale: ScoreScale,
    cost: Option<Box<dyn Cost + 'a>>,
    boxed: Option<B>,
}

impl<'a, B: BoxSearch> RoundJob<'a, B> {
    /// A `cost` is that of the links, or the caller's.
    pub fn new(model: &'a Model, tuning: Tuning, cost: Option<Box<dyn Cost + 'a>>) -> Result<Self> {
        cost.as_ref().map_or(Ok(()), |_| layout::check(model))?;
        ROUND.require(Rules::of(model))?;
        let cargo = Cargo::new(model, tuning, cost.as_ref().is_some_and(|cost| cost.sees_turns()))?;
        memory::ensure_room(2 * model.bytes(), "the search")?;
        let boxed =
            (has_boxes(model) && tuning.allows(Switch::BoundingBoxes)).then(|| B::of(bounding_boxes(model), tuning));
        Ok(Self { worths: Worths::new(&cargo), cargo, scale: ScoreScale::of(model), cost, boxed: boxed.transpose()? })
    }

    /// Takes the best of `start` and the first packings.
    pub fn open(
        &self,
        start: Option<&Stowage>,
        interrupt: Interrupt,
    ) -> Result<Initial<RoundPlanner<B::Planner>, Stowage>> {
        let (model, bound) = (self.cargo.model, bounds::lower_bound(self.cargo.model));
        memory::ensure_room(Record::BYTES_PER_PIECE * (model.count() + 100), "the first packing")?;
        let (mut leader, mut boxed) = (Strategy::Rows, None);
        let result = self.with_leg((0, f64::INFINITY), (stream(0, 0), interrupt, "on the first packing"), |leg| {
            if let Some(start) = start {
                let loads = self.loads(start, leg);
                leg.record.keep(loads, start.clone());
            }
            if bound == f64::INFINITY {
                return Ok(None);
            }
            let (known, loads) = (leg.record.value, leg.rows(false));
            leg.offer_all_in(loads);
            boxed = self.boxed.as_ref().map(|job| job.begin(&mut || leg.budget.poll())).transpose()?;
            if let Some((_, packing)) = boxed.as_ref().and_then(|boxed| boxed.known.as_ref()) {
                // They win a tie with the rows, since their plan can be improved.
                let (rows, loads) = (leg.record.value, self.loads(packing, leg));
                let just_over = (rows + 1e-12 * rows.abs()).min(known);
                leg.record.value = just_over;
                leg.mend(loads);
                match leg.record.value < just_over {
                    true => leader = Strategy::BoundingBoxes,
                    false => leg.record.value = rows,
                }
            }
            if model.objective == Objective::Value {
                leg.record.offer(Vec::new());
            }
            Ok(None)
        })?;
        result.failure.map_or(Ok(()), Err)?;
        let boxed = boxed.map(|boxed| (boxed.planner, boxed.known.map_or(f64::INFINITY, |known| known.0)));
        let tie = if model.objective == Objective::Containers { self.scale.tie() } else { 0.0 };
        let first = result.feedback.found.map(|found| (found, leader));
        Ok(Initial { planner: RoundPlanner::new(&self.cargo, [bound, tie], first, boxed), known: result.best })
    }

    /// With support, each piece learns its pile.
    fn loads(&self, packing: &Stowage, leg: &mut Leg<'_, '_, '_, '_>) -> Vec<Packed> {
        packing
            .loads()
            .iter()
            .map(|load| nesting::in_piles(&self.cargo, self.cargo.packed(load), &mut leg.budget))
            .collect()
    }

    /// Runs `search` with so much work, and that record to beat.
    fn with_leg(
        &self,
        (work, value): (u64, f64),
        (stream, interrupt, when): (Stream, Interrupt, &str),
        search: impl FnOnce(&mut Leg<'_, '_, '_, '_>) -> Result<Option<Walk>>,
    ) -> Result<StartResult<Self>> {
        let (cargo, interrupt) = (&self.cargo, RefCell::new(interrupt));
        let [mut of_budget, mut of_cost] = [(); 2].map(|()| || (interrupt.borrow_mut())());
        let cost = self.cost.as_deref().map(|cost| Evaluator::new(cost, &mut of_cost));
        let mut record = Record { cargo, scale: &self.scale, cost, value, found: None };
        let walk = search(&mut Leg {
            cargo,
            worths: &self.worths,
            stream,
            budget: Budget::new(work, &mut of_budget),
            record: &mut record,
        })?;
        let failure = record
            .cost
            .as_ref()
            .and_then(|cost| layout::failure(cost, when).or_else(|| layout::fruitless(cost, value, cargo.model)));
        let (found, best) = (record.found)
            .map(|(loads, packing)| {
                (
                    Found { value: record.value, score: score(cargo.model, &packing).unwrap_or(record.value), loads },
                    (record.value, packing),
                )
            })
            .unzip();
        Ok(StartResult { best, feedback: Feedback { found, walk, boxed: None }, failure })
    }
}

impl<B: BoxSearch> Job for RoundJob<'_, B> {
    type Plan = Plan<B::Plan>;
    type Feedback = Feedback<B::Feedback>;
    type Point = Stowage;
    type Tools = Option<B::Tools>;

    fn tools(&self) -> Result<Self::Tools> {
        self.boxed.as_ref().map(B::tools).transpose()
    }

    fn run(&self, tools: &mut Self::Tools, plan: &Self::Plan, start: Start<'_>) -> Result<StartResult<Self>> {
        let Start { index, stream, interrupt, .. } = start;
        let when = format!("in start {index}");
        match (&plan.task, self.boxed.as_ref().zip(tools.as_mut())) {
            (Task::Walk(walk), _) => {
                self.with_leg((plan.work, plan.record), (stream, interrupt, &when), |leg| leg.advance(walk.clone()))
            }
            (Task::Boxes(own, to_beat), Some((job, tools))) => {
                let boxed =
                    job.run(tools, own, Start { index, stream: stream.clone(), to_beat: *to_beat, interrupt })?;
                let mut result = self.with_leg((0, plan.record), (stream, interrupt, &when), |leg| {
                    if let Some((_, packing)) = &boxed.best {
                        memory::ensure_room(Record::BYTES_PER_PIECE * (self.cargo.model.count() + 100), "a start")?;
                        let loads = self.loads(packing, leg);
                        leg.mend(loads);
                    }
                    Ok(None)
                })?;
                result.feedback.boxed = Some((boxed.feedback, boxed.best.map_or(f64::INFINITY, |best| best.0)));
                Ok(StartResult { failure: result.failure.or(boxed.failure), ..result })
            }
            (Task::Boxes(..), None) => {
                Err(crate::base::error::Error::internal("a start for boxes that are not searched"))
            }
        }
    }
}

impl<B: BoxSearch> Accountable for RoundJob<'_, B> {
    fn account(&self, plan: &Self::Plan, feedback: &Self::Feedback) -> Account {
        let strategy = match &plan.task {
            Task::Walk(Walk { strategy: Strategy::Hopping, .. }) => "hopping",
            Task::Walk(Walk { strategy: Strategy::Nesting, .. }) => "nesting",
            Task::Walk(Walk { strategy: Strategy::Exchange, .. }) => "hopping with exchange",
            Task::Walk(_) => "rows",
            Task::Boxes(..) => "the search on bounding boxes",
        };
        Account { strategy, score: feedback.found.as_ref().map(|found| found.score), descent: None }
    }
}
