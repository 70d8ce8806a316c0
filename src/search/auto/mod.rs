//! The default search: proving, building, tiling and squeezing, steered by one planner.

// Axis `k` indexes several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

mod beam;
mod exact;
mod grid;
mod harvest;
mod ladder;
mod mirror;
mod overlap;
mod planner;
mod pool;
mod shapes;
mod shelves;
mod shift;
mod skyline;
mod sorting;

use serde::{Deserialize, Serialize};

use super::verified;
use crate::base::Interrupt;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::memory;
use crate::model::{Arrangement, Bounds, Model, tighten};
use crate::multistart::{Initial, Job, Start, StartResult};
use beam::{Attempt, Beam, Catalogs, Forms, Scout, Style};
use exact::Proof;
use grid::{Draft, Grid};
use harvest::Harvest;
use overlap::Squeeze;
pub(crate) use planner::AutoPlanner;
use shift::Shift;
use sorting::Sorting;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Errand {
    Prove(Proof),
    Scout(Scout),
    Build { rung: usize, beam: Box<Beam> },
    Squeeze(Squeeze),
    Tile,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    errand: Errand,
    work: u64,
    /// The best volume that the planner knew of.
    record: f64,
    floor: f64,
}

/// What came of an errand.
#[derive(Debug, Serialize, Deserialize)]
enum Return {
    Proved(Proof),
    Scouted(Option<Box<(Style, Attempt)>>),
    Built { rung: usize, beam: Box<Beam> },
    Packed(Option<Elite>),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    errand: Return,
    /// A packing under the plan's record.
    record: Option<Elite>,
}

/// A packing that may be worth improving.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Elite {
    volume: f64,
    /// `None` if the boxes are too many to squeeze.
    draft: Option<Draft>,
}

impl Elite {
    fn of(grid: &Grid, packing: &Arrangement) -> Self {
        Self { volume: packing.volume(), draft: overlap::applies(grid).then(|| grid.draft_of(packing)) }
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
    sorting: Sorting,
    model: Model,
    bound: f64,
    grid: Grid,
    forms: Forms,
}

impl<'a> AutoJob<'a> {
    pub fn new(original: &'a Model) -> Result<Self> {
        memory::ensure_room(8 * original.bytes() + (1 << 16), "the search")?;
        let (sorting, model) = Sorting::of(original);
        let bounds = Bounds::of(&model);
        let grid = Grid::new(&model, &bounds.sides);
        Ok(Self { original, sorting, forms: Forms::of(&model, &grid), grid, bound: bounds.volume, model })
    }

    /// Makes the first packing, or takes `start` if that is better.
    pub fn open(&self, start: Option<&Arrangement>, interrupt: Interrupt) -> Result<Initial<AutoPlanner, Arrangement>> {
        let mut planner = AutoPlanner::new(&self.model, &self.grid, self.bound);
        let mut harvest = Harvest { to_beat: f64::INFINITY, best: None };
        if self.bound.is_finite() {
            harvest.offer(start.map(|start| tighten(&self.model, self.sorting.apply(start), interrupt)));
            harvest.offer(shelves::first_packing(&self.model, &self.grid, interrupt));
        }
        harvest.best.iter().for_each(|packing| planner.note_record(Elite::of(&self.grid, packing)));
        let known = harvest.best.map(|packing| verified(self.original, self.sorting.undo(&packing))).transpose()?;
        Ok(Initial { planner, known })
    }

    fn perform<const D: usize>(&self, catalogs: &mut Catalogs<D>, errand: Errand, shift: &mut Shift<'_, '_>) -> Return {
        match errand {
            Errand::Prove(mut proof) => {
                proof.advance(&self.model, &mut shift.harvest, &mut shift.budget);
                Return::Proved(proof)
            }
            Errand::Scout(scout) => Return::Scouted(catalogs.scout(&scout, shift).map(Box::new)),
            Errand::Build { rung, mut beam } => {
                catalogs.advance(&mut beam, shift);
                Return::Built { rung, beam }
            }
            Errand::Squeeze(squeeze) => Return::Packed(squeeze.run::<D>(shift)),
            Errand::Tile => Return::Packed(skyline::tile(shift)),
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
        memory::ensure_room(shift::usual_bytes(&self.model), "a start")?;
        let mut shift = Shift {
            model: &self.model,
            grid: &self.grid,
            forms: &self.forms,
            floor: plan.floor,
            stream: &mut start.stream,
            budget: Budget::new(plan.work, start.interrupt),
            harvest: Harvest { to_beat: plan.record, best: None },
            failure: None,
        };
        let errand = plan.errand.clone();
        let errand = match width {
            Width::Two(catalogs) => self.perform(catalogs, errand, &mut shift),
            Width::Three(catalogs) => self.perform(catalogs, errand, &mut shift),
            Width::Four(catalogs) => self.perform(catalogs, errand, &mut shift),
            Width::Eight(catalogs) => self.perform(catalogs, errand, &mut shift),
        };
        let found = shift.harvest.best;
        let feedback = Feedback { errand, record: found.as_ref().map(|packing| Elite::of(&self.grid, packing)) };
        let found = found.filter(|packing| packing.volume() < start.to_beat);
        let best = found.map(|packing| verified(self.original, self.sorting.undo(&packing))).transpose()?;
        Ok(StartResult { best, feedback, failure: shift.failure })
    }
}
