//! The paper's way for round things: let the pieces overlap at a penalty, and descend.
//!
//! A pressure on the container, or a cost, squeezes them. Basin hopping finds the arrangement, and the pressure then
//! falls until nothing overlaps.

mod function;
mod hopping;
mod lbfgs;
mod moves;
mod near;
mod pairs;
mod polish;
mod system;

use serde::{Deserialize, Serialize};

use super::cargo::{Cargo, Packed};
use crate::base::budget::Budget;
use crate::cost::Evaluator;
use crate::model::{Objective, ROUNDING};
use crate::params::round::*;
use function::{Costing, Penalty, Power};
pub(super) use hopping::Heat;
use lbfgs::{Function, Lbfgs};
pub(super) use moves::scattered;
use pairs::Pairs;
use system::System;

/// Pieces that may overlap, and the clearance that they are given, in mean edges.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Soft {
    pub packed: Packed,
    pub clearance: f64,
}

impl Soft {
    pub fn of(packed: Packed) -> Self {
        Self { packed, clearance: 0.0 }
    }

    /// Unlike `clone`, it keeps its memory.
    fn copy_from(&mut self, other: &Self) {
        (self.packed.sides, self.clearance) = (other.packed.sides, other.clearance);
        self.packed.pieces.clone_from(&other.packed.pieces);
    }
}

/// When a descent ends.
#[derive(Clone, Copy)]
struct Ending {
    iterations: usize,
    /// Once a step promises less, or nothing is deeper in anything than this.
    promise: f64,
    depth: f64,
    /// Once it is unlikely to get under this value.
    to_beat: f64,
}

/// Descents in one container.
pub(super) struct Relaxation<'s, 'a, 'e> {
    cargo: &'s Cargo<'s>,
    penalty: Penalty<'s, 'a, 'e>,
    lbfgs: Lbfgs,
}

struct Descent<'p, 's, 'a, 'e, 'b> {
    penalty: &'p mut Penalty<'s, 'a, 'e>,
    budget: &'p mut Budget<'b>,
    ending: Ending,
    deepest: f64,
    /// A running mean of what the steps have promised.
    pace: f64,
}

impl Function for Descent<'_, '_, '_, '_, '_> {
    fn evaluate(&mut self, x: &[f64], gradient: &mut [f64]) -> f64 {
        let value = self.penalty.evaluate(x, gradient);
        self.budget.spend(std::mem::take(&mut self.penalty.work));
        value
    }

    fn is_done(&mut self, iteration: usize, value: f64, promise: f64) -> bool {
        self.deepest = self.penalty.sums.deepest;
        self.pace = if iteration == 0 { promise } else { 0.5 * (self.pace + promise) };
        let Ending { iterations, promise: least, depth, to_beat } = self.ending;
        let is_halted = self.penalty.costing.as_ref().is_some_and(|costing| costing.evaluator.halt.is_some());
        let is_hopeless = value - FORESIGHT * self.pace > to_beat;
        iteration >= iterations
            || self.pace < least
            || self.deepest <= depth
            || is_hopeless
            || is_halted
            || self.budget.is_interrupted()
    }
}

impl<'s, 'a, 'e> Relaxation<'s, 'a, 'e> {
    /// The memory that it takes for so many pieces, at most.
    pub fn bytes(count: usize, has_stops: bool) -> usize {
        let stop_pairs = if has_stops { 16 * count.min(MOST_RELAXED[1]).pow(2) } else { 0 };
        (count + 100) * (2 * MOST_PAIRS_PER_PIECE * Pairs::BYTES + 24 * Lbfgs::VECTORS + 1500) + stop_pairs
    }

    pub fn new(cargo: &'s Cargo<'s>, container: usize, cost: Option<&'a mut Evaluator<'e>>) -> Self {
        let costing =
            cost.map(|evaluator| Costing { evaluator, places: Default::default(), slopes: Vec::new(), weight: 0.0 });
        let (system, sums) = (System::new(cargo, container), Default::default());
        let penalty = Penalty { system, costing, pressure: 0.0, power: Power::SQUARE, sums, work: 0, at: Vec::new() };
        Self { cargo, penalty, lbfgs: Lbfgs::default() }
    }

    fn set(&mut self, soft: &Soft, pressure: f64) {
        self.penalty.system.set(&soft.packed, soft.clearance);
        self.penalty.pressure = pressure;
        self.penalty.work += 12 * soft.packed.pieces.len();
        let Some(Costing { evaluator, places, slopes, weight }) =
            self.penalty.costing.as_mut().filter(|_| pressure > 0.0)
        else {
            return;
        };
        *places = self.cargo.load(&soft.packed).places;
        slopes.resize(places.centers.len(), 0.0);
        if *weight == 0.0 {
            // The mean force on a coordinate is to be the pressure.
            let is_finite = evaluator.value(places, slopes).is_finite();
            let force = self.cargo.unit * slopes.iter().map(|slope| slope.abs()).sum::<f64>() / slopes.len() as f64;
            *weight = if is_finite && force.is_normal() { force.recip() } else { 1.0 };
        }
    }

    /// Gives the value that it reaches, and the greatest depth there.
    fn descend(&mut self, soft: &mut Soft, pressure: f64, ending: Ending, budget: &mut Budget<'_>) -> (f64, f64) {
        self.set(soft, pressure);
        let mut x = std::mem::take(&mut self.penalty.system.x);
        let mut descent = Descent { penalty: &mut self.penalty, budget, ending, deepest: f64::INFINITY, pace: 0.0 };
        let (value, deepest) = (self.lbfgs.minimize(&mut x, &mut descent), descent.deepest);
        self.penalty.system.x = x;
        soft.clearance = self.penalty.system.get(&mut soft.packed);
        (value, deepest)
    }

    /// The depth that counts as none.
    fn rounding(&self, packed: &Packed) -> f64 {
        ROUNDING * packed.sides[..self.cargo.model.dim].iter().copied().fold(f64::INFINITY, f64::min) / self.cargo.unit
    }

    /// Parts the pieces with no pressure, and tells whether nothing overlaps any more.
    pub fn part(&mut self, soft: &mut Soft, budget: &mut Budget<'_>) -> bool {
        let depth = self.rounding(&soft.packed);
        let ending =
            Ending { iterations: PARTING_ITERATIONS, promise: 1e-6 * depth * depth, depth, to_beat: f64::INFINITY };
        self.descend(soft, 0.0, ending, budget).1 <= depth
    }

    /// Lets the pressure fall from this one, and parts the pieces.
    pub fn harden(&mut self, mut soft: Soft, mut pressure: f64, budget: &mut Budget<'_>) -> Option<Packed> {
        let count = soft.packed.pieces.len();
        // Many pieces take too long to settle under a low pressure, and the last digits are of little use there.
        let (least, mut deepest) = (if count <= FEW_PIECES { LEAST_PRESSURE } else { LEAST_PRESSURE.cbrt() }, 0.0);
        while pressure > least && !budget.is_interrupted() {
            pressure *= PRESSURE_FALL;
            let ending = Ending {
                iterations: STAGE_ITERATIONS,
                promise: 1e-7 * pressure * pressure,
                depth: -1.0,
                to_beat: f64::INFINITY,
            };
            deepest = self.descend(&mut soft, pressure, ending, budget).1;
            // They are jammed.
            (deepest < JAMMED * pressure.max(1e-4)).then_some(())?;
        }
        if self.cargo.model.objective == Objective::Volume {
            self.dilate(&mut soft.packed, deepest);
        }
        self.part(&mut soft, budget).then_some(soft.packed)
    }

    /// Moves all pieces and free walls outwards, which parts those that overlap by so little at one stroke.
    fn dilate(&self, packed: &mut Packed, depth: f64) {
        let factor = 1.0 + depth;
        for k in (0..if self.cargo.has_support() { 2 } else { self.cargo.model.dim })
            .filter(|&k| self.penalty.system.side_variables[k].is_some())
        {
            packed.sides[k] *= factor;
            let piles = packed.pieces.iter().all(|piece| piece.pile == piece.number);
            packed.pieces.iter_mut().filter(|_| piles).for_each(|piece| piece.center[k] *= factor);
        }
    }
}
