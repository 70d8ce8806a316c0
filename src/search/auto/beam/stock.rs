//! The boxes that are still outside the container, and the blocks that they can make.

use fearless_simd::prelude::*;

use super::blocks::Block;
use super::catalog::Catalog;
use crate::base::simd::{LANES, Line};
use crate::search::auto::grid::Grid;

pub(super) struct Stock<const D: usize> {
    /// The catalog's merits; zero for a block whose boxes are no longer all there.
    pub merits: Vec<Line>,
    /// The shelves before this one are empty.
    pub first_shelf: usize,
    /// Per kind.
    pub left: Vec<u32>,
    pub boxes: u32,
    /// That of all that are left.
    pub sway: f64,
    /// Per axis, where the shortest edge that is left stands in the catalog's list, and that edge.
    thinnest_at: [usize; D],
    pub thinnest: [f32; D],
}

impl<const D: usize> Default for Stock<D> {
    fn default() -> Self {
        Self {
            merits: Vec::new(),
            first_shelf: 0,
            left: Vec::new(),
            boxes: 0,
            sway: 0.0,
            thinnest_at: [0; D],
            thinnest: [0.0; D],
        }
    }
}

impl<const D: usize> Stock<D> {
    pub fn refill(&mut self, grid: &Grid, catalog: &Catalog<D>) {
        self.merits.clone_from(&catalog.merits);
        self.left.clear();
        self.left.extend(grid.kinds.iter().map(|kind| kind.boxes.len() as u32));
        (self.first_shelf, self.boxes, self.thinnest_at) = (0, grid.count() as u32, [0; D]);
        self.sway = catalog.sway;
        self.thinnest = std::array::from_fn(|k| catalog.by_edge[k][0].0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.merits.clone_from(&other.merits);
        self.left.clone_from(&other.left);
        (self.first_shelf, self.boxes, self.sway) = (other.first_shelf, other.boxes, other.sway);
        (self.thinnest_at, self.thinnest) = (other.thinnest_at, other.thinnest);
    }

    /// Returns the work done.
    pub fn take(&mut self, catalog: &Catalog<D>, block: &Block<D>) -> usize {
        let mut withdrawn = 0;
        for &(kind, count) in &block.needs {
            let (uses, before) = (&catalog.uses[kind as usize], self.left[kind as usize]);
            self.left[kind as usize] -= count;
            let from = uses.partition_point(|entry| entry.0 <= before - count);
            for &(_, place) in uses[from..].iter().take_while(|entry| entry.0 <= before) {
                self.merits[place as usize / LANES].0[place as usize % LANES] = 0.0;
                withdrawn += 1;
            }
        }
        self.boxes -= block.boxes;
        self.sway -= f64::from(block.sway);
        for (k, edges) in catalog.by_edge.iter().enumerate() {
            while self.thinnest_at[k] + 1 < edges.len() && self.left[edges[self.thinnest_at[k]].1 as usize] == 0 {
                self.thinnest_at[k] += 1;
            }
            self.thinnest[k] = edges[self.thinnest_at[k]].0;
        }
        withdrawn / 4
    }

    #[inline(always)]
    pub fn skip_empty_shelves<S: Simd>(&mut self, simd: S) {
        while self.merits.get(self.first_shelf).is_some_and(|merits| merits.load(simd).simd_eq(0.0).all_true()) {
            self.first_shelf += 1;
        }
    }

    /// Whether any block fits `room`, and the work of finding out. The small ones are tried first.
    #[inline(always)]
    pub fn has_one_for<S: Simd>(&self, simd: S, catalog: &Catalog<D>, room: &[f32; D]) -> (bool, usize) {
        let (shelves, merits) = (&catalog.shelves[self.first_shelf..], &self.merits[self.first_shelf..]);
        let volume = room.iter().product::<f32>() * 1.0001;
        for (tried, (shelf, merits)) in shelves.iter().zip(merits).rev().enumerate() {
            if shelf.least_content > volume.max(1e-19) {
                return (false, tried / 2);
            } else if shelf.fitting(simd, merits, room).any_true() {
                return (true, tried / 2);
            }
        }
        (false, shelves.len() / 2)
    }
}
