//! A partly filled container.

use super::blocks::unpack;
use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::demand::Demand;
use super::spaces::{Container, Spaces};
use crate::model::draft::Draft;
use crate::model::grid::Grid;

/// A block in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement<const D: usize> {
    pub block: u32,
    /// One bit for each axis on which it was set from the high end, and so is mirrored.
    pub corner: u32,
    pub low: [f32; D],
}

pub(crate) struct Load<const D: usize> {
    pub placements: Vec<Placement<D>>,
    pub spaces: Spaces<D>,
    pub demand: Demand<D>,
    /// Per item with gaps of its own, its latest placement.
    latest: Vec<u32>,
    pub profit: f64,
    /// The placed boxes' shares times their distances from the balance target.
    pub moment: [f32; D],
}

impl<const D: usize> Default for Load<D> {
    fn default() -> Self {
        let (placements, spaces, demand, latest) = Default::default();
        Self { placements, spaces, demand, latest, profit: 0.0, moment: [0.0; D] }
    }
}

impl<const D: usize> Load<D> {
    pub fn empty(&mut self, grid: &Grid, catalog: &Catalog<D>, container: &Container<D>) {
        self.placements.clear();
        self.spaces.empty(container);
        self.demand.refill(grid, catalog);
        (self.profit, self.moment) = (0.0, [0.0; D]);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.placements.clone_from(&other.placements);
        self.spaces.copy_from(&other.spaces);
        self.demand.copy_from(&other.demand);
        self.latest.clone_from(&other.latest);
        (self.profit, self.moment) = (other.profit, other.moment);
    }

    /// Where the one box of an item with pair gaps lies, if it is placed.
    pub fn solid_of(&self, catalog: &Catalog<D>, item: u32) -> Option<Cuboid<D>> {
        let placement =
            (self.demand.left[item as usize] == 0).then(|| self.placements[self.latest[item as usize] as usize])?;
        Some(Cuboid::at(placement.low, &catalog.blocks[placement.block as usize].size))
    }

    /// Returns the work done.
    pub fn place(&mut self, catalog: &Catalog<D>, container: &Container<D>, placement: &Placement<D>) -> usize {
        let (block, low) = (&catalog.blocks[placement.block as usize], placement.low);
        if block.has_own_gaps {
            self.latest.resize(self.demand.left.len(), 0);
            self.latest[block.needs[0].0 as usize] = self.placements.len() as u32;
        }
        self.profit += f64::from(block.profit);
        for k in 0..D {
            let mirrored = block.share * block.size[k] - block.moment[k];
            let inner = if placement.corner >> k & 1 == 1 { mirrored } else { block.moment[k] };
            self.moment[k] += block.share * (low[k] - container.target[k]) + inner;
        }
        self.placements.push(*placement);
        self.demand.take(catalog, block) + self.spaces.add_solid(container, &Cuboid::at(low, &block.size))
    }

    /// Boxes that are still outside lie in the middle.
    pub fn draft(&self, grid: &Grid, catalog: &Catalog<D>, container: &Container<D>) -> Draft {
        let sides = container.sides[..grid.dim].to_vec();
        let sizes: Vec<f32> = (0..grid.count()).flat_map(|i| &grid.item(i).size[..grid.dim]).copied().collect();
        let lows = sizes.iter().zip(sides.iter().cycle()).map(|(size, side)| (side - size) / 2.0).collect();
        let mut draft = Draft { sides, lows, sizes };
        let mut next_box: Vec<usize> = grid.types.iter().map(|item| item.boxes.start).collect();
        for placement in &self.placements {
            unpack(&catalog.blocks, placement.block, placement.low, placement.corner, &mut next_box, &mut draft);
        }
        draft
    }
}
