//! A partly filled container.

use super::catalog::Catalog;
use super::cuboids::{Cuboid, Cuboids};
use super::spaces::{Hold, Spaces};
use crate::search::auto::grid::{Draft, Grid};
use crate::search::auto::lanes::{LANES, Line};

/// A block in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement<const D: usize> {
    pub block: u32,
    /// One bit for each axis on which it was set against the high end of its space.
    pub corner: u32,
    pub low: [f32; D],
}

pub(super) struct Load<const D: usize> {
    pub placements: Vec<Placement<D>>,
    /// In the order of the placements.
    pub solids: Cuboids<D>,
    pub spaces: Spaces<D>,
    /// The catalog's merits; zero for a block whose boxes are no longer all there.
    pub merits: Vec<Line>,
    /// The shelves before this one are empty.
    pub first_shelf: usize,
    /// Per kind, its boxes still outside.
    pub left: Vec<u32>,
    /// Per kind, its latest placement.
    latest: Vec<u32>,
    pub boxes_left: u32,
    pub content: f64,
    /// The placed boxes' shares times their distances from the middle.
    pub moment: [f32; D],
    /// Per axis, where the shortest edge that is left stands in the catalog's list, and that edge.
    thinnest_at: [usize; D],
    pub thinnest: [f32; D],
}

impl<const D: usize> Default for Load<D> {
    fn default() -> Self {
        Self {
            placements: Vec::new(),
            solids: Cuboids::default(),
            spaces: Spaces::default(),
            merits: Vec::new(),
            first_shelf: 0,
            left: Vec::new(),
            latest: Vec::new(),
            boxes_left: 0,
            content: 0.0,
            moment: [0.0; D],
            thinnest_at: [0; D],
            thinnest: [0.0; D],
        }
    }
}

impl<const D: usize> Load<D> {
    pub fn empty(&mut self, grid: &Grid, catalog: &Catalog<D>, hold: &Hold<D>) {
        self.placements.clear();
        self.solids.clear();
        self.spaces.empty(hold);
        self.merits.clone_from(&catalog.merits);
        self.latest.resize(grid.kinds.len(), 0);
        self.left.clear();
        self.left.extend(grid.kinds.iter().map(|kind| kind.boxes.len() as u32));
        (self.first_shelf, self.boxes_left, self.content) = (0, grid.count() as u32, 0.0);
        (self.moment, self.thinnest_at) = ([0.0; D], [0; D]);
        self.thinnest = std::array::from_fn(|k| catalog.by_edge[k][0].0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.placements.clone_from(&other.placements);
        self.solids.copy_from(&other.solids);
        self.spaces.copy_from(&other.spaces);
        self.merits.clone_from(&other.merits);
        self.left.clone_from(&other.left);
        self.latest.clone_from(&other.latest);
        (self.first_shelf, self.boxes_left, self.content) = (other.first_shelf, other.boxes_left, other.content);
        (self.moment, self.thinnest_at, self.thinnest) = (other.moment, other.thinnest_at, other.thinnest);
    }

    /// Where the one box of `kind` is among the placements.
    pub fn placement_of(&self, kind: u32) -> Option<usize> {
        (self.left[kind as usize] == 0).then(|| self.latest[kind as usize] as usize)
    }

    /// Returns the work done.
    pub fn place(&mut self, catalog: &Catalog<D>, hold: &Hold<D>, placement: &Placement<D>) -> usize {
        let (block, low) = (&catalog.blocks[placement.block as usize], placement.low);
        let mut work = 0;
        for &(kind, count) in &block.needs {
            let (uses, before) = (&catalog.uses[kind as usize], self.left[kind as usize]);
            self.left[kind as usize] -= count;
            self.latest[kind as usize] = self.placements.len() as u32;
            let from = uses.partition_point(|entry| entry.0 <= before - count);
            for &(_, place) in uses[from..].iter().take_while(|entry| entry.0 <= before) {
                self.merits[place as usize / LANES].0[place as usize % LANES] = 0.0;
                work += 1;
            }
        }
        self.boxes_left -= block.boxes;
        self.content += f64::from(block.content);
        for k in 0..D {
            let inner = if placement.corner >> k & 1 == 1 {
                block.share * block.size[k] - block.moment[k]
            } else {
                block.moment[k]
            };
            self.moment[k] += block.share * (low[k] - hold.sides[k] / 2.0) + inner;
            let edges = &catalog.by_edge[k];
            while self.thinnest_at[k] + 1 < edges.len() && self.left[edges[self.thinnest_at[k]].1 as usize] == 0 {
                self.thinnest_at[k] += 1;
            }
            self.thinnest[k] = edges[self.thinnest_at[k]].0;
        }
        let solid = Cuboid { low, high: std::array::from_fn(|k| low[k] + block.size[k]) };
        self.placements.push(*placement);
        self.solids.push(&solid, 0.0);
        work / 4
    }

    /// Boxes that are still outside lie in the middle.
    pub fn draft(&self, grid: &Grid, catalog: &Catalog<D>, hold: &Hold<D>) -> Draft {
        let sides = hold.sides[..grid.dim].to_vec();
        let sizes: Vec<f32> = (0..grid.count()).flat_map(|i| &grid.kind(i).size[..grid.dim]).copied().collect();
        let lows = sizes.iter().zip(sides.iter().cycle()).map(|(size, side)| (side - size) / 2.0).collect();
        let mut draft = Draft { sides, lows, sizes };
        let mut next_box: Vec<usize> = grid.kinds.iter().map(|kind| kind.boxes.start).collect();
        for placement in &self.placements {
            catalog.unpack(placement.block, placement.low, placement.corner, &mut next_box, &mut draft);
        }
        draft
    }
}
