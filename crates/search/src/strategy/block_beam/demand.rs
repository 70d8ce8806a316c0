//! The boxes that are still outside the container, and the blocks that they can make.

use fearless_simd::prelude::*;

use super::blocks::Block;
use super::catalog::Catalog;
use super::request::Selection;
use crate::base::simd::{LANES, Line};
use crate::grid::Grid;

pub(crate) struct Demand<const D: usize> {
    /// The catalog's fitnesses; zero for a block whose boxes are no longer all there.
    pub fitnesses: Vec<Line>,
    /// The batches before this one are empty.
    pub first_batch: usize,
    /// Per item.
    pub left: Vec<u32>,
    pub boxes: u32,
    /// In the order of the catalog's stages.
    of_stage: Vec<u32>,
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
            of_stage: Vec::new(),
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

    /// Counts the boxes of each stage.
    pub fn count_stages(&mut self, grid: &Grid, catalog: &Catalog<D>) {
        self.of_stage.clear();
        self.of_stage.resize(catalog.by_stage.len(), 0);
        for (item, left) in grid.types.iter().zip(&self.left) {
            self.of_stage[catalog.rank_of(item.stage)] += left;
        }
    }

    /// The highest stage up to `limit` that has boxes outside; zero if there is none.
    pub fn highest_stage(&self, catalog: &Catalog<D>, limit: u32) -> u32 {
        let waiting = (catalog.rank_of(limit)..self.of_stage.len()).find(|&rank| self.of_stage[rank] > 0);
        waiting.map_or(0, |rank| catalog.by_stage[rank].0)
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

    /// Makes each block wanted more by its `factor`, or not at all. Returns the work done.
    pub fn weigh(&mut self, catalog: &Catalog<D>, factor: impl Fn(&Block<D>) -> f32) -> usize {
        for (batch, fitnesses) in catalog.batches.iter().zip(&mut self.fitnesses) {
            let wanted = fitnesses.0.iter_mut().zip(batch.number.0).filter(|entry| *entry.0 > 0.0);
            wanted.for_each(|(fitness, number)| *fitness *= factor(&catalog.blocks[number as usize]));
        }
        3 * catalog.blocks.len()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.fitnesses.clone_from(&other.fitnesses);
        self.left.clone_from(&other.left);
        self.of_stage.clone_from(&other.of_stage);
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
        self.of_stage.get_mut(catalog.rank_of(block.stage)).into_iter().for_each(|left| *left -= block.boxes);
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

    /// The batches of a stage to choose among for a `room`. Of very many, each step sees another sample.
    #[inline(always)]
    pub fn offered(
        &self,
        catalog: &Catalog<D>,
        offer: Offer,
        room: &[f32; D],
    ) -> impl DoubleEndedIterator<Item = usize> + use<D> {
        let (rank, volume) = (catalog.rank_of(offer.stage), (room.iter().product::<f32>() * 1.0001).max(1e-19));
        let places = catalog.by_stage[rank].1.clone();
        let first_place = places.start + catalog.contents[places.clone()].partition_point(|&content| content > volume);
        let end = if first_place < places.end { places.end.div_ceil(LANES) } else { 0 };
        let boxes = self.of_stage.get(rank).map_or(self.boxes, |&boxes| boxes) as usize;
        let (from, stride) =
            ((first_place / LANES).max(self.first_batch), (self.left.len().min(boxes) / offer.choice).max(1));
        let (first, count) = match stride {
            1 => (from, end.saturating_sub(from)),
            _ => {
                let first = from + (self.boxes as usize + stride - from % stride) % stride;
                (first, end.saturating_sub(first).div_ceil(stride))
            }
        };
        (0..count).map(move |at| first + at * stride)
    }

    /// Whether any block fits `room`, and the work of finding out. The small ones are tried first.
    #[inline(always)]
    pub fn has_one_for<S: Simd>(&self, simd: S, catalog: &Catalog<D>, offer: Offer, room: &[f32; D]) -> (bool, usize) {
        let mut tried = 0;
        for offer in offer.with_exempt() {
            for number in self.offered(catalog, offer, room).rev() {
                if catalog.batches[number].fitting(simd, &self.fitnesses[number], room).any_true() {
                    return (true, tried / 2);
                }
                tried += 1;
            }
        }
        (false, tried / 2)
    }
}

/// The blocks that a step chooses among.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub stage: u32,
    /// About the most different boxes to look at.
    pub choice: usize,
}

impl Offer {
    /// Itself, and the boxes without a stage.
    #[inline(always)]
    pub fn with_exempt(self) -> impl Iterator<Item = Self> {
        [self, Self { stage: 0, ..self }].into_iter().take(1 + usize::from(self.stage > 0))
    }
}
