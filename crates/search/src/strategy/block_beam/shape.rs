//! The shape that a load is given once it is known to fit: low, flat, and stop behind stop.

use serde::{Deserialize, Serialize};

use super::blocks::Block;
use crate::grid::Grid;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Shape {
    /// The share of the height under which stacks end. A single box on the floor may be taller.
    pub roof: f32,
    /// A block is wanted less by this power of its height.
    pub flatness: f32,
    /// How long a block may be, and how far behind the face of the later stops it may go.
    pub depth: f32,
}

impl Shape {
    /// That on a block's fitness, under a `roof` on the grid.
    pub(super) fn factor<const D: usize>(&self, grid: &Grid, roof: f32, block: &Block<D>) -> f32 {
        let (up, height) = (grid.dim - 1, block.size[grid.dim - 1]);
        if height <= roof.max(block.edges[up]) && block.size[0] <= self.depth.max(block.edges[0]) {
            (grid.mean_edge[up] / height).powf(self.flatness)
        } else {
            0.0
        }
    }
}
