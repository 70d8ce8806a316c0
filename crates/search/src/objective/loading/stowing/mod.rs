//! Once the score is settled, the plan is improved: the same boxes in the same containers, but low and spread, heavy
//! below, against the back wall, evenly shared, kind by kind, and on whole numbers.

mod cost;
mod planner;
mod reload;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::Stream;
use crate::base::{Interrupt, memory};
use crate::canonical::CanonicalOrder;
use crate::cost::Evaluator;
use crate::finish::finish_at_walls;
use crate::model::{Layout, Load, Model, Objective, Stowage};
use crate::multistart::{Job, Start, StartResult};
use crate::params::stowing::*;
use crate::params::{Switch, Tuning};
use crate::strategy::reinsertion::Reinsertion;
use cost::{PlanCost, Scale};
pub(crate) use planner::{Plans, StowingPlanner};

/// A valid load with its boxes in ascending order, and the cost of its plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Stowed {
    load: Load,
    cost: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Task {
    /// One load, or two to share out anew; and their places in the master's list.
    loads: Vec<Stowed>,
    numbers: Vec<usize>,
    is_reinsertion: bool,
    work: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    numbers: Vec<usize>,
    found: Option<Vec<Stowed>>,
}

pub(crate) struct StowingJob {
    order: CanonicalOrder,
    model: Model,
    scale: Scale,
    tuning: Tuning,
}

pub(crate) fn applies(model: &Model, tuning: &Tuning) -> bool {
    matches!(model.objective, Objective::Value | Objective::Containers)
        && model.support > 0.0
        && model.dim > 1
        && tuning.allows(Switch::Stowing)
}

/// The work that the plan of a packing is worth, and that of one start.
pub(crate) fn work_for(packing: &Stowage) -> [u64; 2] {
    let mut counts = vec![0_u64; packing.types.len()];
    packing.container_of.iter().flatten().for_each(|&number| counts[number as usize] += 1);
    let all = counts.iter().map(|count| (WORK_OF_PAIR * count * count).min(LOAD_WORK)).sum::<u64>().min(MOST_WORK);
    [all, (all / FEWEST_STARTS).clamp(1, START_WORK)]
}

impl StowingJob {
    pub fn new(original: &Model, packing: &Stowage, tuning: Tuning) -> Result<Self> {
        memory::ensure_room(16 * original.bytes(), "improving the plan")?;
        let (order, model) = CanonicalOrder::minding_weights(original, true);
        Ok(Self { order, model, scale: Scale::of(original, packing), tuning })
    }

    /// The loads of a packing, each moved up to the walls as far as time allows.
    pub fn open(&self, packing: &Stowage, interrupt: Interrupt) -> Plans {
        let mut loads = packing.loads();
        self.order.apply_to_loads(&mut loads);
        let settle = |load: Load| {
            let (load, is_late) = (load.sorted(), interrupt());
            let model = load.model(&self.model);
            let cost = if is_late { 0.0 } else { PlanCost { model: &model, scale: self.scale }.of(&load.places) };
            let moved = (!is_late).then(|| self.stow(load.container, &load.boxes, load.places.layout(), interrupt));
            moved.flatten().filter(|moved| moved.cost <= cost).unwrap_or(Stowed { load, cost })
        };
        Plans::new(self.model.clone(), self.order.clone(), loads.into_iter().map(settle).collect())
    }

    /// The valid load that a layout of `boxes` suggests, if there is one.
    fn stow(&self, container: usize, boxes: &[usize], layout: Layout, interrupt: Interrupt) -> Option<Stowed> {
        let model = self.model.in_container(boxes, container);
        let (cost, step) = (PlanCost { model: &model, scale: self.scale }, self.scale.step);
        let mut places = finish_at_walls(&model, layout, step, interrupt)?;
        if let Some(step) = step.filter(|_| cost.fractions(&places) > 0.0) {
            let mut whole = places.layout();
            for (center, size) in whole.centers.iter_mut().zip(&whole.sizes) {
                *center = ((*center - size / 2.0) / step + 1e-6).floor() * step + size / 2.0;
            }
            places = finish_at_walls(&model, whole, Some(step), interrupt).unwrap_or(places);
        }
        places.sides.copy_from_slice(&model.max_sides[..model.dim]);
        Some(Stowed { cost: cost.of(&places), load: Load { container, boxes: boxes.to_vec(), places }.sorted() })
    }

    fn reinsert(&self, load: &Load, work: u64, stream: &mut Stream, interrupt: Interrupt) -> Option<Stowed> {
        let model = self.model.in_container(&load.boxes, load.container);
        let mut search = Reinsertion::new(&model, vec![model.container(model.max_sides)]);
        search.step = self.scale.step;
        search.begin_with(&model, 0, &Vec::from_iter(0..model.count()), &load.places);
        let (cost, temperature) =
            (PlanCost { model: &model, scale: self.scale }, stream.random_range(TEMPERATURE[0]..TEMPERATURE[1]));
        let places =
            search.arrange(&model, (&mut Evaluator::new(&cost, interrupt), temperature.exp()), stream, work)?;
        self.stow(load.container, &load.boxes, places.layout(), interrupt)
    }
}

impl Job for StowingJob {
    type Plan = Task;
    type Feedback = Feedback;
    /// The planner keeps the best loads, since each start sees only one or two.
    type Point = ();
    type Tools = ();

    fn tools(&self) -> Result<()> {
        Ok(())
    }

    fn run(&self, (): &mut (), task: &Task, mut start: Start<'_>) -> Result<StartResult<Self>> {
        let found = match task.is_reinsertion {
            true => {
                self.reinsert(&task.loads[0].load, task.work, &mut start.stream, start.interrupt).map(|own| vec![own])
            }
            false => {
                reload::reload(self, &task.loads, &mut start.stream, &mut Budget::new(task.work, start.interrupt))?
            }
        };
        Ok(StartResult { best: None, feedback: Feedback { numbers: task.numbers.clone(), found }, failure: None })
    }
}
