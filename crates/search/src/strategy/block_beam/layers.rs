//! Blocks that cover a container's whole floor with one kind of box, in more layers or fewer.

use super::blocks::{Array, Block, Recipe, longest_row};
use super::five_block::{Rows, best_layer};
use crate::base::budget::Budget;
use crate::geometry::Moment;
use crate::grid::Grid;
use crate::model::{Model, Rule};
use crate::params::block_beam::*;

/// Whether there is a given floor, on which boxes can turn.
pub(super) fn applies(grid: &Grid) -> bool {
    (grid.dim == 3 || grid.dim == 2 && !grid.rules.has(Rule::Support))
        && grid.most[..2].iter().all(|side| side.is_finite())
        && grid.pad[0] == grid.pad[1]
        && grid.has_turns()
        && grid.types.len() <= MOST_LAYERED_ITEMS
}

fn floors(model: &Model, grid: &Grid) -> Vec<[f32; 2]> {
    let mut floors: Vec<[f32; 2]> = model
        .containers
        .iter()
        .map(|listed| [0, 1].map(|k| grid.listed_side(k, model.outer_side(listed, k))))
        .collect();
    floors.extend(floors.is_empty().then_some([grid.most[0], grid.most[1]]));
    floors.sort_by_key(|floor| floor.map(f32::to_bits));
    floors.dedup();
    floors
}

/// The first `boxes` of a layer.
fn first_of(layer: &[Rows], edges: [f32; 2], mut boxes: u32) -> Vec<Rows> {
    let mut kept = Vec::new();
    for &rows @ Rows { low, is_turned, counts: [across, along] } in layer {
        let taken = boxes.min(across * along);
        let past_whole_rows = [low[0], low[1] + (taken / across) as f32 * edges[usize::from(!is_turned)]];
        kept.push(Rows { counts: [across, taken / across], ..rows });
        kept.push(Rows { low: past_whole_rows, counts: [taken % across, 1], ..rows });
        boxes -= taken;
    }
    kept.retain(|rows| !rows.counts.contains(&0));
    kept
}

impl<const D: usize> Block<D> {
    /// `height` such layers of the one box of this block.
    fn in_layers(&self, model: &Model, grid: &Grid, layer: &[Rows], height: u32) -> Self {
        let item = self.needs[0].0 as usize;
        let array = |rows: &Rows| Array {
            item,
            size: std::array::from_fn(|k| self.size[if k < 2 { k ^ usize::from(rows.is_turned) } else { k }]),
            counts: std::array::from_fn(|k| rows.counts.get(k).copied().unwrap_or(height)),
            low: std::array::from_fn(|k| rows.low.get(k).copied().unwrap_or(0.0)),
        };
        let arrays: Vec<Array<D>> = layer.iter().map(array).collect();
        let boxes = |array: &Array<D>| array.counts.iter().product::<u32>();
        let moment = |array: &Array<D>| {
            Moment::of(self.share * boxes(array) as f32, |k| array.low[k].midpoint(array.hull().high[k]))
        };
        let row = std::array::from_fn(|k| if k == 0 { arrays.iter().map(boxes).sum() } else { 1 });
        Self {
            size: std::array::from_fn(|k| arrays.iter().map(|array| array.hull().high[k]).fold(0.0, f32::max)),
            moment: arrays.iter().map(moment).fold(Moment::ZERO, |sum, moment| sum + moment),
            edges: std::array::from_fn(|k| arrays.iter().map(|array| array.size[k]).fold(0.0, f32::max)),
            flat_top: [0.0; D],
            layers: height,
            recipe: Recipe::Layers(arrays),
            ..Self::array(model, grid, item, self.size, row)
        }
    }
}

/// Adds the layers that hold more than arrays and pairs of them would.
pub(super) fn add_layers<const D: usize>(
    blocks: &mut Vec<Block<D>>,
    model: &Model,
    grid: &Grid,
    budget: &mut Budget<'_>,
) {
    let singles: Vec<&Block<D>> = blocks.iter().filter(|block| block.boxes == 1 && !block.needs_positioning).collect();
    let turns_on_floor = |single: &&&Block<D>| {
        let is_turned =
            |other: &&Block<D>| other.needs == single.needs && other.size[..2] == [single.size[1], single.size[0]];
        single.size[0] > single.size[1] && singles.iter().any(is_turned)
    };
    let (floors, mut jobs, mut layers) = (floors(model, grid), Vec::new(), Vec::new());
    for &single in singles.iter().filter(turns_on_floor) {
        let (item, [a, b]) = (&grid.types[single.needs[0].0 as usize], [single.size[0], single.size[1]]);
        let in_rows = |[x, y]: [f32; 2]| ((x / a).floor() * (y / b).floor()).max((x / b).floor() * (y / a).floor());
        jobs.extend(
            floors
                .iter()
                .filter(|&&floor| item.boxes.len() as f32 > in_rows(floor))
                .map(|&floor| (single, item, floor)),
        );
    }
    for &(single, item, floor) in &jobs {
        let (edges, there) = ([single.size[0], single.size[1]], item.boxes.len() as u32);
        let layer = best_layer(floor, edges, LAYER_STEPS / jobs.len(), &mut || budget.poll());
        // A layer of two arrays is no fuller than a pair, but it can be mirrored for interlock.
        if layer.len() <= 2 - usize::from(grid.rules.has(Rule::Interlock)) {
            continue;
        }
        let boxes: u32 = layer.iter().map(|rows| rows.counts[0] * rows.counts[1]).sum();
        let highest =
            single.size.get(2).map_or(1, |edge| ((grid.most[2] / edge) as u32).min(longest_row(model, item, 2)));
        let heights = (1..=highest.min(there / boxes)).rev().enumerate();
        let is_wanted = |(rank, height): &(usize, u32)| *rank < MOST_HEIGHTS || *height == 1 && grid.has_pile_rules();
        let heights = heights.filter(is_wanted).map(|entry| entry.1);
        layers.extend(heights.map(|height| single.in_layers(model, grid, &layer, height)));
        layers.extend(
            (there % boxes > 0).then(|| single.in_layers(model, grid, &first_of(&layer, edges, there % boxes), 1)),
        );
    }
    layers.truncate(MOST_PAIRS);
    blocks.append(&mut layers);
}
