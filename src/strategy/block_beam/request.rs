//! What an objective asks of the beam search, and what it is shown of each load.

use super::params::BeamParams;
use crate::model::draft::Draft;
use crate::model::grid::Grid;
use crate::strategy::Context;

/// One container to fill.
pub(crate) struct Request<'a> {
    /// The boxes, in the form that `params` name.
    pub grid: &'a Grid,
    pub params: &'a BeamParams,
}

/// A load into which no more boxes go.
pub(crate) struct Completion<'a> {
    pub grid: &'a Grid,
    /// Per item type, the boxes that are left out.
    pub left: &'a [u32],
    pub is_full: bool,
    /// That of the load, and that of all boxes.
    pub profit: f64,
    pub full_profit: f64,
    /// The boxes' shares times their distances from the balance target.
    pub moment: &'a [f32],
    /// The first boxes of each item type are the placed ones. The others lie in the middle.
    pub draft: &'a dyn Fn() -> Draft,
}

/// An objective's view of the loads of one request.
pub(crate) trait Evaluator {
    /// Keeps what is of use in `load`, and returns a positive estimate of it. The search follows low ones.
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64;

    /// Whether nothing more is to be had from this container.
    fn is_solved(&self) -> bool;
}
