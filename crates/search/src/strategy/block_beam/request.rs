//! What an objective asks of the beam search, and what it is shown of each load.

use super::params::BeamParams;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::{ContainerType, Model, PerAxis, Resources, Vehicle, Zone};
use crate::strategy::Context;

/// One container to fill.
pub(crate) struct Request<'a> {
    /// The boxes, in the form that `params` name.
    pub grid: &'a Grid,
    pub params: &'a BeamParams,
    pub interior: Interior<'a>,
    /// `None` where all boxes are meant to go in.
    pub selection: Option<Selection<'a>>,
}

/// What a container has beside its sides on the grid.
#[derive(Clone, Copy)]
pub(crate) struct Interior<'a> {
    pub keep_out: &'a [Zone],
    pub vehicle: &'a Vehicle,
    /// The true ones, which are those of a pallet's deck.
    pub sides: &'a PerAxis<f64>,
    pub overhang: f64,
    pub interlock: f64,
}

impl<'a> Interior<'a> {
    pub fn of(listed: &'a ContainerType) -> Self {
        let &ContainerType { ref keep_out, ref vehicle, ref sides, overhang, interlock, .. } = listed;
        Self { keep_out, vehicle, sides, overhang, interlock }
    }

    /// That of the one container of `model`.
    pub fn free(model: &'a Model) -> Self {
        let &Model { ref keep_out, ref vehicle, max_sides: ref sides, overhang, interlock, .. } = model;
        Self { keep_out, vehicle, sides, overhang, interlock }
    }
}

/// The boxes that a load may choose from.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    /// Per item type, how many there are, and the positive factor by which the greedy step favours them.
    pub counts: &'a [u32],
    pub priority: &'a [f32],
    pub limits: Resources,
}

/// A load into which no more boxes go.
pub(crate) struct Completion<'a> {
    pub grid: &'a Grid,
    /// Per item type, the boxes that are left out.
    pub left: &'a [u32],
    pub is_full: bool,
    pub blocks: usize,
    /// That of the load, and that of all boxes.
    pub profit: f64,
    pub full_profit: f64,
    /// The boxes' shares times their distances from the balance target.
    pub moment: &'a [f32],
    /// How far the part of the container that was loaded can slide towards the high walls.
    pub slide: &'a [f32],
    /// Their volumes times their distances from the middle.
    pub volume_moment: &'a [f32],
    /// With support, the shares of their bases that boxes do not rest on, summed.
    pub overhang: f64,
    /// On an axis, how far the whole load could slide towards the low wall, and towards the high one.
    pub play: &'a dyn Fn(usize) -> [f32; 2],
    /// The placed boxes, which are the first of each item type, and their places. Each comes after those under it.
    pub contents: &'a dyn Fn() -> (Vec<usize>, Draft),
}

impl Completion<'_> {
    /// The draft of all boxes. Those that are left out lie in the middle.
    pub fn draft(&self) -> Draft {
        let ((boxes, placed), grid, dim) = ((self.contents)(), self.grid, self.grid.dim);
        let sizes: Vec<f32> = (0..grid.count()).flat_map(|i| &grid.item(i).size[..dim]).copied().collect();
        let lows = sizes.iter().zip(placed.sides.iter().cycle()).map(|(size, side)| (side - size) / 2.0).collect();
        let mut draft = Draft { sides: placed.sides, lows, sizes };
        for (i, (low, size)) in boxes.into_iter().zip(placed.lows.chunks(dim).zip(placed.sizes.chunks(dim))) {
            draft.lows[i * dim..][..dim].copy_from_slice(low);
            draft.sizes[i * dim..][..dim].copy_from_slice(size);
        }
        draft
    }
}

/// An objective's view of the loads of one request.
pub(crate) trait Evaluator {
    /// Keeps what is of use in `load`, and returns a positive estimate of it. The search follows low ones.
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64;

    /// Whether nothing more is to be had from this container.
    fn is_solved(&self) -> bool;
}
