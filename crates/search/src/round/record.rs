//! The best packing that a start knows of, and the gate that a better one must pass.

use super::cargo::{Cargo, Packed};
use crate::cost::Evaluator;
use crate::finish::polish::priced;
use crate::model::{Objective, Stowage};
use crate::objective::loading::ScoreScale;
use crate::objective::{score, verified};

pub(super) struct Record<'s, 'e> {
    pub cargo: &'s Cargo<'s>,
    pub scale: &'s ScoreScale,
    pub cost: Option<Evaluator<'e>>,
    /// The driver's. Infinite while there is none.
    pub value: f64,
    /// What this start has found.
    pub found: Option<(Vec<Packed>, Stowage)>,
}

impl Record<'_, '_> {
    /// What a start takes for its nests, their copies and the verification.
    pub const BYTES_PER_PIECE: usize = 2000;

    /// The value of these containers with all boxes in them, or one that it is not under.
    pub fn least_value(&self, loads: &[Packed]) -> f64 {
        let model = self.cargo.model;
        match model.objective {
            Objective::Volume => loads.iter().map(|load| model.shape.volume(&load.sides[..model.dim])).sum(),
            Objective::Containers => loads.iter().map(|load| self.scale.cost(model, load.container)).sum(),
            _ => f64::NEG_INFINITY,
        }
    }

    /// Whether the loads have the boxes that a better packing needs.
    pub fn may_gain(&self, loads: &[Packed]) -> bool {
        let model = self.cargo.model;
        let value = || -loads.iter().flat_map(|load| &load.pieces).map(|piece| model.value(piece.number)).sum::<f64>();
        (model.objective != Objective::Value || self.is_bettered_by(value()))
            && !self.cargo.left_out(loads).iter().any(|&i| model.must_go_in(i))
    }

    /// By more than the order of a sum can give.
    fn is_bettered_by(&self, value: f64) -> bool {
        value + 1e-13 * value.abs() < self.value
    }

    /// Keeps the loads if they are better. Tells that they are of no more use: kept, or no better even if they were valid.
    pub fn offer(&mut self, mut loads: Vec<Packed>) -> bool {
        loads.retain(|load| !load.pieces.is_empty());
        if !self.may_gain(&loads) || !self.is_bettered_by(self.least_value(&loads).max(f64::MIN)) {
            return true;
        }
        let packing =
            Stowage::of_loads(self.cargo.model, &Vec::from_iter(loads.iter().map(|load| self.cargo.load(load))));
        self.keep(loads, packing)
    }

    fn value_of(&mut self, loads: &[Packed], packing: &Stowage) -> f64 {
        let model = self.cargo.model;
        match &mut self.cost {
            Some(cost) => priced(packing.arrangement(), cost).0,
            None if model.objective == Objective::Containers => self.least_value(loads),
            None => score(model, packing)
                .map_or(f64::INFINITY, |score| if model.objective.is_maximized() { -score } else { score }),
        }
    }

    /// As `offer`, for loads whose packing is known.
    pub fn keep(&mut self, loads: Vec<Packed>, packing: Stowage) -> bool {
        let value = self.value_of(&loads, &packing);
        if self.is_bettered_by(value) {
            let Ok(packing) = verified(self.cargo.model, packing).inspect_err(|error| log::trace!("{error}")) else {
                return false;
            };
            (self.value, self.found) = (value, Some((loads, packing)));
        }
        true
    }
}
