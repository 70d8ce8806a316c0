//! All blocks of a problem, laid out for finding those that fit a space.

use std::ops::Range;

use fearless_simd::mask32x16;
use fearless_simd::prelude::*;

use super::blocks::{self, Block};
use super::pairs::add_pairs;
use super::{layers, positioning};
use crate::base::budget::Budget;
use crate::base::simd::{LANES, Line};
use crate::grid::Grid;
use crate::model::{Model, Rule};
use crate::params::Switch;
use crate::params::block_beam::*;

/// What is read of sixteen blocks to rate them.
#[derive(Clone, Copy)]
pub(crate) struct Batch<const D: usize> {
    pub size: [Line; D],
    pub share: Line,
    pub number: Line,
}

impl<const D: usize> Batch<D> {
    /// The blocks that still have a fitness, and fit `room`.
    #[inline(always)]
    pub fn fitting<S: Simd>(&self, simd: S, fitnesses: &Line, room: &[f32; D]) -> mask32x16<S> {
        let mut fits = fitnesses.load(simd).simd_gt(0.0);
        for k in 0..D {
            fits &= self.size[k].load(simd).simd_le(room[k]);
        }
        fits
    }
}

pub(crate) struct Catalog<const D: usize> {
    pub blocks: Vec<Block<D>>,
    /// Per axis, how far a block can reach from the corner of its space, its wall gap included.
    pub longest: [f32; D],
    /// Those of all boxes.
    pub profit: f64,
    pub squared_shares: f64,
    /// The block of one box that is so heavy that it must lie near the middle.
    pub central_box: Option<u32>,
    /// The blocks, the highest stage first, and of each stage most content first. `Batch::number` says which.
    pub batches: Vec<Batch<D>>,
    /// In the order of the batches, how much each block is wanted for itself.
    pub fitnesses: Vec<Line>,
    /// In that order too: the volume of each block's boxes as the items count it, their true volume, and with stages,
    /// its stage.
    pub volumes: Vec<f32>,
    pub contents: Vec<f32>,
    pub stages: Vec<[u32; LANES]>,
    /// With limits on stacking, each block's stack group and layers.
    pub piles: Vec<[[u32; LANES]; 2]>,
    /// The stages in descending order, each with its places on the batches. The last is always zero.
    pub by_stage: Vec<(u32, Range<usize>)>,
    /// For each box that is fixed on every axis, its blocks.
    pub pinned: Vec<Vec<u32>>,
    /// Per item, how many boxes of it a block needs and that block's place on the batches, in ascending order.
    pub uses: Vec<Vec<(u32, u32)>>,
    /// Per axis, the types with their shortest edge on it, in ascending order.
    pub by_edge: [Vec<(f32, u32)>; D],
}

/// The factor by which the rules make a block go in early.
fn urgency<const D: usize>(model: &Model, grid: &Grid) -> impl Fn(&Block<D>) -> f32 {
    let weight: f64 = grid.types.iter().map(|item| model.weight(item.example) * item.boxes.len() as f64).sum();
    let (up, density) = (model.up(), weight / grid.content);
    let height = grid.even_sides(grid.content)[up];
    move |block| {
        let first = &grid.types[block.needs[0].0 as usize];
        let is_tied = model.is_fixed_somewhere(first.example) || model.mounts(first.example).is_some();
        let mut urgency = if is_tied { FIXED_URGENCY } else { 1.0 };
        if grid.rules.has(Rule::MaxLoad) && density > 0.0 || grid.rules.has(Rule::MaxLayers) {
            let bearable = |item: &(u32, u32)| {
                let item = &grid.types[item.0 as usize];
                let by_weight = (model.max_load(item.example) / (density * f64::from(item.volume))) as f32;
                by_weight.min(model.handling(item.example).max_layers.saturating_sub(block.layers) as f32)
                    * item.size[up]
            };
            let stacked = block.needs.iter().map(bearable).fold(height, f32::min);
            urgency *= ((stacked + block.size[up]).min(height) / height).powf(STRENGTH_POWER);
        }
        urgency
    }
}

impl<const D: usize> Catalog<D> {
    /// The memory that making a catalog may take. The list of blocks doubles as it grows, and the rest is less.
    pub fn most_bytes(grid: &Grid) -> usize {
        5 * size_of::<Block<D>>() * (blocks::most_arrays(grid) + 2 * MOST_PAIRS)
    }

    /// With `snugness`, pairs of blocks that fill at least that share of their hull are blocks too, and so are whole layers.
    /// `None` if interrupted. The work is not counted, since a worker does it only once.
    pub fn new(model: &Model, grid: &Grid, snugness: Option<f32>, budget: &mut Budget<'_>) -> Option<Self> {
        let mut blocks = blocks::arrays::<D>(model, grid, budget)?;
        let pinned = positioning::pinned_blocks(model, grid, &blocks, budget);
        let by_edge = std::array::from_fn(|k| {
            let mut edges: Vec<(f32, u32)> = (0..grid.types.len() as u32).map(|item| (f32::INFINITY, item)).collect();
            for block in &blocks {
                let edge = &mut edges[block.needs[0].0 as usize].0;
                *edge = edge.min(block.size[k]);
            }
            edges.sort_by(|a, b| a.0.total_cmp(&b.0));
            edges
        });
        if let Some(snugness) = snugness.filter(|_| grid.count() <= MOST_PAIRED) {
            add_pairs(&mut blocks, grid, snugness, budget);
        }
        if snugness.is_some() && layers::applies(grid) && grid.tuning.allows(Switch::Layers) {
            layers::add_layers(&mut blocks, model, grid, budget);
        }
        if budget.poll() {
            return None;
        }
        let mut order: Vec<usize> = (0..blocks.len()).collect();
        order.sort_by(|&a, &b| {
            blocks[b].stage.cmp(&blocks[a].stage).then(blocks[b].content.total_cmp(&blocks[a].content))
        });
        let (mut by_stage, mut end) = (Vec::new(), 0);
        for alike in order.chunk_by(|&a, &b| blocks[a].stage == blocks[b].stage) {
            by_stage.push((blocks[alike[0]].stage, end..end + alike.len()));
            end += alike.len();
        }
        by_stage.extend(by_stage.last().is_none_or(|last| last.0 > 0).then_some((0, end..end)));
        let contents = order.iter().map(|&number| blocks[number].content).collect();
        let empty = Batch { size: [Line::filled(f32::INFINITY); D], share: Line::default(), number: Line::default() };
        let mut batches = vec![empty; blocks.len().div_ceil(LANES)];
        let mut fitnesses = vec![Line::default(); batches.len()];
        let mut uses = vec![Vec::new(); grid.types.len()];
        let mut stages = vec![[0; LANES]; if grid.has_stages() { batches.len() } else { 0 }];
        let mut piles = vec![[[0; LANES]; 2]; if grid.has_pile_rules() { batches.len() } else { 0 }];
        let (mut volumes, urgency) = (Vec::with_capacity(blocks.len()), urgency(model, grid));
        for (place, &number) in order.iter().enumerate() {
            let (block, batch, lane) = (&blocks[number], &mut batches[place / LANES], place % LANES);
            (0..D).for_each(|k| batch.size[k].0[lane] = block.size[k]);
            (batch.share.0[lane], batch.number.0[lane]) = (block.share, number as f32);
            let fill = block.content / block.size.iter().product::<f32>().max(block.content);
            fitnesses[place / LANES].0[lane] =
                block.profit * (block.boxes as f32).powf(-CROWD_POWER) * fill.powf(FILL_POWER) * urgency(block);
            stages.get_mut(place / LANES).into_iter().for_each(|stages| stages[lane] = block.stage);
            if let Some([stack_groups, layers]) = piles.get_mut(place / LANES) {
                (stack_groups[lane], layers[lane]) = (block.stack_group, block.layers);
            }
            volumes
                .push(block.needs.iter().map(|&(item, count)| grid.types[item as usize].volume * count as f32).sum());
            block.needs.iter().for_each(|&(item, count)| uses[item as usize].push((count, place as u32)));
        }
        uses.iter_mut().for_each(|uses| uses.sort_unstable());
        let wall = |k: usize| grid.types.iter().map(|item| item.extra_wall[k]).fold(0.0, f32::max);
        let longest = std::array::from_fn(|k| blocks.iter().map(|block| block.size[k]).fold(0.0, f32::max) + wall(k));
        let squared_shares: f64 = (0..grid.count()).map(|i| f64::from(grid.item(i).share.powi(2))).sum();
        let profit =
            grid.types.iter().map(|item| item.boxes.len() as f64 * f64::from(blocks::profit(model, grid, item))).sum();
        let is_central = |block: &Block<D>| {
            block.boxes == 1
                && !block.needs_positioning
                && f64::from(block.squared_shares) > CENTRAL_BOX_DOMINANCE * squared_shares
        };
        let central_box = blocks.iter().position(is_central).map(|number| number as u32);
        Some(Self {
            blocks,
            longest,
            profit,
            squared_shares,
            central_box,
            batches,
            fitnesses,
            volumes,
            contents,
            stages,
            piles,
            by_stage,
            pinned,
            uses,
            by_edge,
        })
    }

    /// The place of a stage in `by_stage`.
    #[inline]
    pub fn rank_of(&self, stage: u32) -> usize {
        self.by_stage.partition_point(|entry| entry.0 > stage)
    }

    /// A block of a stage, if it has any.
    pub fn first_of(&self, stage: u32) -> Option<&Block<D>> {
        let place = self.by_stage[self.rank_of(stage)].1.clone().next()?;
        Some(&self.blocks[self.batches[place / LANES].number.0[place % LANES] as usize])
    }

    /// The block of one box of `item` that is turned to `size`.
    pub fn single(&self, item: u32, size: &[f32]) -> Option<u32> {
        let places = self.uses[item as usize].iter().take_while(|entry| entry.0 == 1).map(|entry| entry.1 as usize);
        let mut numbers = places.map(|place| self.batches[place / LANES].number.0[place % LANES] as u32);
        numbers.find(|&number| {
            self.blocks[number as usize].boxes == 1 && self.blocks[number as usize].size.starts_with(size)
        })
    }

    /// The sides of the smallest block of all boxes, if there is one.
    pub fn whole_block(&self, grid: &Grid) -> Option<Vec<f32>> {
        let largest = self.batches[0].number.0.iter().map(|&number| &self.blocks[number as usize]);
        let whole = largest.filter(|block| block.boxes as usize == grid.count());
        let sides = whole.map(|block| (0..grid.dim).map(|k| block.size[k].max(grid.least[k])).collect::<Vec<_>>());
        sides.min_by(|a, b| grid.true_volume(a).total_cmp(&grid.true_volume(b)))
    }
}
