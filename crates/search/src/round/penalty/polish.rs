//! A cost's last digits. It need not be smooth, so here the penalties are exact and the r-algorithm descends.

use super::function::Power;
use super::{Relaxation, Soft};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::params::round::*;
use crate::params::{Switch, layout};
use crate::ralg::{Minimizer, Params};

impl Relaxation<'_, '_, '_> {
    pub(super) fn is_halted(&self) -> bool {
        self.penalty.costing.as_ref().is_some_and(|costing| costing.evaluator.halt.is_some())
    }

    /// Lets a caller's constraints that `soft` breaks weigh more, and the others less. Tells whether there are any.
    pub(super) fn reweigh(&mut self, soft: &Soft) -> bool {
        let Some(costing) = self.penalty.costing.as_mut().filter(|own| !own.evaluator.constraints.is_empty()) else {
            return false;
        };
        costing.evaluator.value(&self.cargo.load(&soft.packed).places, &mut costing.slopes);
        costing.evaluator.constraints.reweigh(REWEIGHING, NEARLY_PARTED * self.cargo.unit);
        true
    }

    /// Whether there is a cost, and it is near the `record` at `soft`.
    pub fn is_worth_polishing(&mut self, soft: &Soft, record: f64) -> bool {
        let Some(costing) = &mut self.penalty.costing else { return false };
        costing.evaluator.value(&self.cargo.load(&soft.packed).places, &mut costing.slopes)
            < record + POLISH_MARGIN * record.abs()
    }

    /// Moves pieces that hardly overlap downhill, and tells whether they can then be parted.
    pub fn polish(&mut self, soft: &mut Soft, budget: &mut Budget<'_>) -> Result<bool> {
        if soft.packed.pieces.len() * self.cargo.model.dim > MOST_POLISHED || !self.cargo.tuning.allows(Switch::Polish)
        {
            return Ok(false);
        }
        for _ in 0..POLISH_ROUNDS {
            self.descend_exactly(soft, budget)?;
            let is_parted = self.part(soft, budget);
            let holds = !self.reweigh(soft)
                || self.penalty.costing.as_ref().is_some_and(|own| own.evaluator.constraints.hold());
            if holds || self.is_halted() {
                return Ok(is_parted);
            }
        }
        Ok(false)
    }

    fn descend_exactly(&mut self, soft: &mut Soft, budget: &mut Budget<'_>) -> Result<()> {
        self.set(soft, 1.0);
        let (penalty, unit) = (&mut self.penalty, self.cargo.unit);
        let (mut x, cells) = (std::mem::take(&mut penalty.system.x), penalty.system.cells());
        let (mut all, mut slopes) = (x.as_flattened().to_vec(), x.as_flattened().to_vec());
        // No contact is pressed harder than by all forces together.
        let mut forces = cells as f64;
        if let Some(costing) = &mut penalty.costing {
            costing.evaluator.value(&costing.places, &mut costing.slopes);
            let own = costing.slopes.iter().map(|slope| slope.abs()).sum::<f64>();
            let of_constraints =
                costing.evaluator.constraints.keep_margin(layout::CONSTRAINT_MARGIN * POLISH_PRECISION * unit);
            forces = costing.weight * unit * (own + of_constraints);
        }
        penalty.power =
            Power { square: 0.0, plain: if forces.is_normal() { layout::PENALTY_MARGIN * forces } else { 1.0 } };
        let mut params = Params::default();
        (params.alpha, params.q1, params.h0, params.epsg, params.epsx) =
            (3.0, 0.95, layout::FIRST_STEP, 0.0, POLISH_PRECISION);
        params.maxitn = (layout::ITERATIONS_PER_VARIABLE * cells) as i32 + 200;
        Minimizer::new(cells)?.minimize(&mut x.as_flattened_mut()[..cells], &params, |point, subgradient| {
            all[..cells].copy_from_slice(point);
            let value = penalty.evaluate(&all, &mut slopes);
            subgradient.copy_from_slice(&slopes[..cells]);
            budget.spend(std::mem::take(&mut penalty.work) + cells * cells / 32);
            (!budget.is_interrupted() && penalty.costing.as_ref().is_none_or(|own| own.evaluator.halt.is_none()))
                .then_some(value)
        });
        (penalty.system.x, penalty.power) = (x, Power::SQUARE);
        penalty.system.get(&mut soft.packed);
        Ok(())
    }
}
