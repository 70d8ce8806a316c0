//! The boxes that are still outside the container, and the blocks that they can make.

use fearless_simd::prelude::*;

use super::blocks::Block;
use super::catalog::Catalog;
use super::request::Selection;
use crate::base::simd::{LANES, Line};
use crate::grid::Grid;
use crate::params::block_beam::*;

pub(crate) struct Demand<const D: usize> {
    /// The catalog's fitnesses; zero for a block whose boxes are no longer all there.
    pub fitnesses: Vec<Line>,
    /// The batches before this one are empty.
    pub first_batch: usize,
    /// Per item.
    pub left: Vec<u32>,
    pub boxes: u32,
    /// That of all that are left.
    pub squared_shares: f64,
    /// Per axis, where the shortest edge that is left stands in the catalog's list, and that edge.
    thinnest_at: [usize; D],
    pub thinnest: [f32; D],
}

impl<const D: usize> Default for Demand<D> {
    fn default() -> Self {
        Self {
            fitnesses: Vec::new(),
            first_batch: 0,
            left: Vec::new(),
            boxes: 0,
            squared_shares: 0.0,
            thinnest_at: [0; D],
            thinnest: [0.0; D],
        }
    }
}

impl<const D: usize> Demand<D> {
    pub fn refill(&mut self, grid: &Grid, catalog: &Catalog<D>) {
        self.fitnesses.clone_from(&catalog.fitnesses);
        self.left.clear();
        self.left.extend(grid.types.iter().map(|item| item.boxes.len() as u32));
        (self.first_batch, self.boxes, self.thinnest_at) = (0, grid.count() as u32, [0; D]);
        self.squared_shares = catalog.squared_shares;
        self.thinnest = std::array::from_fn(|k| catalog.by_edge[k][0].0);
    }

    /// The boxes of `selection` alone, each block wanted as much more as its boxes are. Returns the work done.
    pub fn select(&mut self, grid: &Grid, catalog: &Catalog<D>, selection: &Selection<'_>) -> usize {
        self.refill(grid, catalog);
        self.left.copy_from_slice(selection.counts);
        self.boxes = self.left.iter().sum();
        let mut wanted = vec![0.0; catalog.blocks.len()];
        let (mut work, mut squared_shares) = (catalog.blocks.len() / 2, 0.0);
        for (number, item) in grid.types.iter().enumerate().filter(|&(number, _)| self.left[number] > 0) {
            let (left, priority) = (self.left[number], selection.priority[number] * item.volume);
            squared_shares += f64::from(item.share.powi(2) * left as f32);
            for &(count, place) in catalog.uses[number].iter().take_while(|entry| entry.0 <= left) {
                wanted[place as usize] += priority * count as f32;
                work += 1;
            }
        }
        for (uses, &left) in catalog.uses.iter().zip(&self.left) {
            uses.iter().rev().take_while(|entry| entry.0 > left).for_each(|entry| wanted[entry.1 as usize] = 0.0);
        }
        for (place, (wanted, volume)) in wanted.iter().zip(&catalog.volumes).enumerate() {
            self.fitnesses[place / LANES].0[place % LANES] *= wanted / volume;
        }
        self.squared_shares = squared_shares;
        self.find_thinnest(catalog);
        work + 2 * grid.types.len()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.fitnesses.clone_from(&other.fitnesses);
        self.left.clone_from(&other.left);
        (self.first_batch, self.boxes, self.squared_shares) = (other.first_batch, other.boxes, other.squared_shares);
        (self.thinnest_at, self.thinnest) = (other.thinnest_at, other.thinnest);
    }

    /// Returns the work done.
    pub fn take(&mut self, catalog: &Catalog<D>, block: &Block<D>) -> usize {
        let mut withdrawn = 0;
        for &(item, count) in &block.needs {
            let (uses, before) = (&catalog.uses[item as usize], self.left[item as usize]);
            self.left[item as usize] -= count;
            let from = uses.partition_point(|entry| entry.0 <= before - count);
            for &(_, place) in uses[from..].iter().take_while(|entry| entry.0 <= before) {
                self.fitnesses[place as usize / LANES].0[place as usize % LANES] = 0.0;
                withdrawn += 1;
            }
        }
        self.boxes -= block.boxes;
        self.squared_shares -= f64::from(block.squared_shares);
        self.find_thinnest(catalog);
        withdrawn / 4
    }

    #[inline]
    fn find_thinnest(&mut self, catalog: &Catalog<D>) {
        for (k, edges) in catalog.by_edge.iter().enumerate() {
            while self.thinnest_at[k] + 1 < edges.len() && self.left[edges[self.thinnest_at[k]].1 as usize] == 0 {
                self.thinnest_at[k] += 1;
            }
            self.thinnest[k] = edges[self.thinnest_at[k]].0;
        }
    }

    #[inline(always)]
    pub fn skip_empty_batches<S: Simd>(&mut self, simd: S) {
        while self.fitnesses.get(self.first_batch).is_some_and(|fitnesses| fitnesses.load(simd).simd_eq(0.0).all_true())
        {
            self.first_batch += 1;
        }
    }

    /// The batches to choose among, from `from` on. Of very many, each step sees another sample.
    #[inline(always)]
    pub fn offered(&self, catalog: &Catalog<D>, from: usize) -> impl DoubleEndedIterator<Item = usize> + use<D> {
        let (end, stride) = (catalog.batches.len(), (self.left.len().min(self.boxes as usize) / AMPLE_CHOICE).max(1));
        let (first, count) = match stride {
            1 => (from, end - from),
            _ => {
                let first = from + (self.boxes as usize + stride - from % stride) % stride;
                (first, end.saturating_sub(first).div_ceil(stride))
            }
        };
        (0..count).map(move |at| first + at * stride)
    }

    /// Whether any block fits `room`, and the work of finding out. The small ones are tried first.
    #[inline(always)]
    pub fn has_one_for<S: Simd>(&self, simd: S, catalog: &Catalog<D>, room: &[f32; D]) -> (bool, usize) {
        let (volume, mut tried) = (room.iter().product::<f32>() * 1.0001, 0);
        for number in self.offered(catalog, self.first_batch).rev() {
            let batch = &catalog.batches[number];
            if batch.least_content > volume.max(1e-19) {
                break;
            } else if batch.fitting(simd, &self.fitnesses[number], room).any_true() {
                return (true, tried / 2);
            }
            tried += 1;
        }
        (false, tried / 2)
    }
}
