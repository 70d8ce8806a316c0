//! The blocks that a packing is built from, and the simplest of them: arrays of equal boxes.

use super::cuboids::Cuboid;
use crate::base::budget::Budget;
use crate::geometry::Moment;
use crate::grid::{Grid, ItemType};
use crate::model::{MAX_DIM, Model, ROUNDING};
use crate::params::block_beam::*;

#[derive(Clone)]
pub(crate) enum Recipe<const D: usize> {
    Array {
        item: u32,
        size: [f32; D],
        counts: [u32; D],
    },
    Pair {
        first: u32,
        second: u32,
        axis: usize,
    },
    /// Arrays side by side, placed from the block's low corner.
    Layers(Vec<Array<D>>),
}

/// A block in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement<const D: usize> {
    pub block: u32,
    /// One bit for each axis on which it was set from the high end, and so is mirrored.
    pub corner: u32,
    pub low: [f32; D],
}

/// An array of equal boxes in its place.
#[derive(Clone, Copy)]
pub(crate) struct Array<const D: usize> {
    pub item: usize,
    pub size: [f32; D],
    pub counts: [u32; D],
    pub low: [f32; D],
}

impl<const D: usize> Array<D> {
    pub fn hull(&self) -> Cuboid<D> {
        Cuboid::at(self.low, &std::array::from_fn(|k| self.size[k] * self.counts[k] as f32))
    }

    /// Its piles of boxes, if `up` is the vertical axis.
    pub fn columns(&self, up: usize) -> impl Iterator<Item = Cuboid<D>> {
        let mut size = self.size;
        size[up] *= self.counts[up] as f32;
        self.lows().take(self.counts[..up].iter().product::<u32>() as usize).map(move |low| Cuboid::at(low, &size))
    }

    /// The low corners of its boxes, the lowest layer first.
    pub fn lows(&self) -> impl Iterator<Item = [f32; D]> {
        (0..self.counts.iter().product()).map(|mut cell: u32| {
            std::array::from_fn(|k| {
                let row = cell % self.counts[k];
                cell /= self.counts[k];
                self.low[k] + self.size[k] * row as f32
            })
        })
    }
}

#[derive(Clone)]
pub(crate) struct Block<const D: usize> {
    pub size: [f32; D],
    /// Per axis, the longest edge of a box in it.
    pub edges: [f32; D],
    /// The volume of its boxes.
    pub content: f32,
    /// The sum of its boxes' [`profit`].
    pub profit: f32,
    pub weight: f64,
    pub share: f32,
    /// The sum of the squares of its boxes' shares: a measure of how far they can move the centre of gravity.
    pub squared_shares: f32,
    /// The sum of its boxes' shares times their centres, from its low corner.
    pub moment: Moment<D>,
    pub boxes: u32,
    /// Item types in ascending order, each with its number of boxes.
    pub needs: Vec<(u32, u32)>,
    /// From its low corner, the part of its top that boxes cover without a hole (Fanslau and Bortfeldt 2010).
    pub flat_top: [f32; D],
    /// Whether one of its arrays lies on another.
    pub is_tiered: bool,
    /// That of all its boxes; see [`ItemType::stage`].
    pub stage: u32,
    /// That of all its boxes too, and the most of them that lie on each other.
    pub stack_group: u32,
    pub layers: u32,
    /// Whether its one item has gaps of its own, a fixed place or a mount, so that a corner may not suit it.
    pub needs_positioning: bool,
    pub recipe: Recipe<D>,
}

/// What a box counts for. Wide gaps find no place at the end, so their boxes must go early, and not be left out.
pub(crate) fn profit(model: &Model, grid: &Grid, item: &ItemType) -> f32 {
    let widest = model.gaps.partners(item.example).iter().map(|partner| partner.1).fold(0.0, f64::max);
    let growth: f32 = (0..grid.dim).map(|k| 1.0 + grid.extra_gap(k, widest).max(0.0) / item.size[k]).product();
    item.volume * growth.powf(GAP_POWER).min(MOST_GROWTH)
}

/// Whether box `i` keeps a gap from others of its own class.
fn avoids_its_class(model: &Model, i: usize) -> bool {
    let classes = &model.gaps.classes;
    classes.gap(classes.of_box(i), classes.of_box(i)) > 0.0
}

/// The most boxes of an item that its fixed place, its class and its limits on stacking allow in a row on axis `k`.
pub(super) fn longest_row(model: &Model, item: &ItemType, k: usize) -> u32 {
    let i = item.example;
    let most_layers = if k == model.up() { model.handling(i).max_layers } else { u32::MAX };
    match model.max_load(i) / model.weight(i) {
        _ if k < model.dim && model.fixed(i, k).is_some()
            || model.mounts(i).is_some()
            || avoids_its_class(model, i) =>
        {
            1
        }
        carried if k == model.up() && !carried.is_nan() => most_layers.min((1.0 + carried * (1.0 + ROUNDING)) as u32),
        _ => most_layers,
    }
}

/// Up to `most` orientations of an item that fit the side limits.
fn turns<const D: usize>(grid: &Grid, item: &ItemType, most: usize) -> Vec<[f32; D]> {
    let limits: [f32; D] = std::array::from_fn(|k| grid.most[k] - grid.pad[k]);
    let bare = item.orientations.list(&item.size[..D], &limits, most);
    bare.iter().map(|size| std::array::from_fn(|k| size[k] + grid.pad[k])).collect()
}

impl<const D: usize> Block<D> {
    pub(super) fn array(model: &Model, grid: &Grid, item: usize, size: [f32; D], counts: [u32; D]) -> Self {
        let (of, boxes) = (&grid.types[item], counts.iter().product::<u32>());
        let (outer, share): ([f32; D], _) =
            (std::array::from_fn(|k| size[k] * counts[k] as f32), of.share * boxes as f32);
        Self {
            size: outer,
            edges: size,
            content: if grid.pad == [0.0; MAX_DIM] { of.volume } else { size.iter().product() } * boxes as f32,
            profit: profit(model, grid, of) * boxes as f32,
            weight: model.weight(of.example) * f64::from(boxes),
            share,
            squared_shares: share * of.share,
            moment: Moment::of(share, |k| outer[k] / 2.0),
            boxes,
            needs: vec![(item as u32, boxes)],
            flat_top: outer,
            is_tiered: false,
            stage: of.stage,
            stack_group: model.handling(of.example).stack_group,
            layers: counts[model.up()],
            needs_positioning: of.extra_wall != [0.0; MAX_DIM]
                || !model.gaps.partners(of.example).is_empty()
                || model.is_fixed_somewhere(of.example)
                || model.mounts(of.example).is_some()
                || avoids_its_class(model, of.example),
            recipe: Recipe::Array { item: item as u32, size, counts },
        }
    }
}

/// Every way to write at most `most` as a product of counts, one per axis, until `room` are listed.
fn array_shapes<const D: usize>(most: u32, longest: [u32; D], room: usize) -> Vec<[u32; D]> {
    let mut shapes = vec![[1; D]];
    // Counts thin out as they grow, and the faster the less room there is.
    for thinning in [u32::MAX, 8, 4, 2, 1] {
        shapes = vec![[1; D]];
        for k in 0..D {
            for at in 0..shapes.len() {
                let (mut shape, others) = (shapes[at], shapes[at].iter().product::<u32>());
                loop {
                    shape[k] += 1 + (shape[k] / thinning).saturating_sub(1);
                    if shape[k] > longest[k].min(most / others) || shapes.len() > room {
                        break;
                    }
                    shapes.push(shape);
                }
            }
        }
        if shapes.len() <= room {
            break;
        }
    }
    shapes
}

fn most_turns(grid: &Grid) -> usize {
    (MOST_SINGLES / grid.types.len()).clamp(1, MOST_TURNS)
}

/// About the most blocks that [`arrays`] makes.
pub(crate) fn most_arrays(grid: &Grid) -> usize {
    MOST_ARRAYS
        + grid
            .types
            .iter()
            .map(|item| (1..=item.orientations.turning_axes()).product::<usize>().min(most_turns(grid)))
            .sum::<usize>()
}

/// Every box in its orientations, and arrays of those that come several times. `None` if interrupted.
pub(crate) fn arrays<const D: usize>(model: &Model, grid: &Grid, budget: &mut Budget<'_>) -> Option<Vec<Block<D>>> {
    let mut blocks = Vec::new();
    let mut even = [1.0; D];
    even[..grid.dim].copy_from_slice(&grid.even_sides(grid.content));
    let repeated = grid.types.iter().filter(|item| item.boxes.len() > 1).count();
    for (number, item) in grid.types.iter().enumerate() {
        if number % 256 == 255 && budget.poll() {
            return None;
        }
        let turns = turns::<D>(grid, item, most_turns(grid));
        let room = MOST_ARRAYS / (repeated * turns.len()).max(1);
        for size in turns {
            let longest = std::array::from_fn(|k| {
                let is_limited = item.boxes.len() > ANY_ROW && model.containers.is_empty();
                let length = grid.most[k].min(if is_limited { ROW_SIDES * even[k] } else { f32::INFINITY });
                ((length / size[k]) as u32).min(longest_row(model, item, k))
            });
            let arrays = array_shapes(item.boxes.len() as u32, longest, room);
            blocks.extend(arrays.into_iter().map(|counts| Block::array(model, grid, number, size, counts)));
        }
    }
    Some(blocks)
}

/// Visits the arrays that a placed block is made of, each after those that it rests on.
pub(crate) fn for_each_array<const D: usize>(
    blocks: &[Block<D>],
    placement: &Placement<D>,
    visit: &mut dyn FnMut(Array<D>),
) {
    let (block, Placement { corner, low, .. }) = (&blocks[placement.block as usize], *placement);
    match block.recipe {
        Recipe::Array { item, size, counts } => visit(Array { item: item as usize, size, counts, low }),
        Recipe::Layers(ref arrays) => {
            for array in arrays {
                let offset =
                    |k: usize| if corner >> k & 1 == 1 { block.size[k] - array.hull().high[k] } else { array.low[k] };
                visit(Array { low: std::array::from_fn(|k| low[k] + offset(k)), ..*array });
            }
        }
        Recipe::Pair { first, second, axis } => {
            for (part, before) in [(first, 0.0), (second, blocks[first as usize].size[axis])] {
                let low = std::array::from_fn(|k| {
                    let offset = if k == axis { before } else { 0.0 };
                    let mirrored = block.size[k] - offset - blocks[part as usize].size[k];
                    low[k] + if corner >> k & 1 == 1 { mirrored } else { offset }
                });
                for_each_array(blocks, &Placement { block: part, corner, low }, visit);
            }
        }
    }
}
