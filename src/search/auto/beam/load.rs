//! A partly filled container.

use super::blocks::unpack;
use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::spaces::{Hold, Spaces};
use super::stock::Stock;
use crate::search::auto::grid::{Draft, Grid};

/// A block in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement<const D: usize> {
    pub block: u32,
    /// One bit for each axis on which it was set from the high end, and so is mirrored.
    pub corner: u32,
    pub low: [f32; D],
}

pub(super) struct Load<const D: usize> {
    pub placements: Vec<Placement<D>>,
    pub spaces: Spaces<D>,
    pub stock: Stock<D>,
    /// Per kind with gaps of its own, its latest placement.
    latest: Vec<u32>,
    pub bulk: f64,
    /// The placed boxes' shares times their distances from the middle.
    pub moment: [f32; D],
}

impl<const D: usize> Default for Load<D> {
    fn default() -> Self {
        let (placements, spaces, stock, latest) = Default::default();
        Self { placements, spaces, stock, latest, bulk: 0.0, moment: [0.0; D] }
    }
}

impl<const D: usize> Load<D> {
    pub fn empty(&mut self, grid: &Grid, catalog: &Catalog<D>, hold: &Hold<D>) {
        self.placements.clear();
        self.spaces.empty(hold);
        self.stock.refill(grid, catalog);
        (self.bulk, self.moment) = (0.0, [0.0; D]);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.placements.clone_from(&other.placements);
        self.spaces.copy_from(&other.spaces);
        self.stock.copy_from(&other.stock);
        self.latest.clone_from(&other.latest);
        (self.bulk, self.moment) = (other.bulk, other.moment);
    }

    /// Where the one box of a kind with pair gaps lies, if it is placed.
    pub fn solid_of(&self, catalog: &Catalog<D>, kind: u32) -> Option<Cuboid<D>> {
        let placement =
            (self.stock.left[kind as usize] == 0).then(|| self.placements[self.latest[kind as usize] as usize])?;
        Some(Cuboid::at(placement.low, &catalog.blocks[placement.block as usize].size))
    }

    /// Returns the work done.
    pub fn place(&mut self, catalog: &Catalog<D>, hold: &Hold<D>, placement: &Placement<D>) -> usize {
        let (block, low) = (&catalog.blocks[placement.block as usize], placement.low);
        if block.is_fussy {
            self.latest.resize(self.stock.left.len(), 0);
            self.latest[block.needs[0].0 as usize] = self.placements.len() as u32;
        }
        self.bulk += f64::from(block.bulk);
        for k in 0..D {
            let mirrored = block.share * block.size[k] - block.moment[k];
            let inner = if placement.corner >> k & 1 == 1 { mirrored } else { block.moment[k] };
            self.moment[k] += block.share * (low[k] - hold.sides[k] / 2.0) + inner;
        }
        self.placements.push(*placement);
        self.stock.take(catalog, block) + self.spaces.add_solid(hold, &Cuboid::at(low, &block.size))
    }

    /// Boxes that are still outside lie in the middle.
    pub fn draft(&self, grid: &Grid, catalog: &Catalog<D>, hold: &Hold<D>) -> Draft {
        let sides = hold.sides[..grid.dim].to_vec();
        let sizes: Vec<f32> = (0..grid.count()).flat_map(|i| &grid.kind(i).size[..grid.dim]).copied().collect();
        let lows = sizes.iter().zip(sides.iter().cycle()).map(|(size, side)| (side - size) / 2.0).collect();
        let mut draft = Draft { sides, lows, sizes };
        let mut next_box: Vec<usize> = grid.kinds.iter().map(|kind| kind.boxes.start).collect();
        for placement in &self.placements {
            unpack(&catalog.blocks, placement.block, placement.low, placement.corner, &mut next_box, &mut draft);
        }
        draft
    }
}
