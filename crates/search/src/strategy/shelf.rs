//! Rows on shelves, in one sort and one pass: the first packing, and a place for what a load leaves out.

use crate::base::Interrupt;
use crate::capabilities::SHELVES;
use crate::draft::Draft;
use crate::finish::finish;
use crate::grid::Grid;
use crate::model::{Arrangement, MAX_DIM, Model, PerAxis, Rule};
use crate::params::Switch;
use crate::params::starts::*;

/// The axes along which shelves may follow each other: with stops only the door's, and with support not the vertical.
fn open_axes(grid: &Grid) -> std::ops::Range<usize> {
    match grid.rules {
        rules if rules.has(Rule::Stop) => 0..1,
        rules if rules.has(Rule::Support) => 0..(grid.dim - 1).max(1),
        _ => 0..grid.dim,
    }
}

/// Moves the shelves past all that is fixed, and the fixed boxes to their places. The finish mends the rest, or fails.
fn beside_fixed(model: &Model, grid: &Grid, mut draft: Draft, open_axis: usize) -> Draft {
    let (dim, boxes) = (grid.dim, 0..grid.count());
    let fixed_end =
        |i: usize| Some(grid.fixed_place(open_axis, model.fixed(i, open_axis)?) + draft.sizes[i * dim + open_axis]);
    let zone_ends = model.keep_out.iter().map(|zone| grid.zone_span(open_axis, zone)[1]);
    let past_fixed = boxes.clone().filter_map(fixed_end).chain(zone_ends).fold(0.0, f32::max);
    for (i, k) in boxes.flat_map(|i| (0..dim).map(move |k| (i, k))) {
        let shelved = draft.lows[i * dim + k] + if k == open_axis { past_fixed } else { 0.0 };
        draft.lows[i * dim + k] = model.fixed(i, k).map_or(shelved, |at| grid.fixed_place(k, at));
    }
    draft
}

/// A packing, if a side is free and the work is not interrupted; otherwise perhaps one.
pub(crate) fn first_packing(model: &Model, grid: &Grid, interrupt: Interrupt) -> Option<Arrangement> {
    (SHELVES.takes(grid.rules) && grid.tuning.allows(Switch::Shelves)).then_some(())?;
    let open_axis = open_axes(grid).max_by(|&a, &b| grid.most[a].total_cmp(&grid.most[b]))?;
    let mut pack = |sides: &[f32]| {
        let layout = (!interrupt()).then(|| {
            grid.layout_of(model, &beside_fixed(model, grid, stack(model, grid, sides, open_axis), open_axis))
        })?;
        finish(model, layout, interrupt)
    };
    // Shelves can be too lopsided, or their gaps too wide, for a limited side. Shorter ones leave room to shift.
    let even = grid.even_sides(grid.content / SHELF_FILL);
    let shortened = |share: f32| (0..grid.dim).map(|k| even[k].min(share * grid.most[k])).collect::<Vec<_>>();
    let mut tries = [1.0, 0.5, 0.25].map(shortened).to_vec();
    tries.dedup();
    let shelved = tries.iter().find_map(|sides| pack(sides));
    // A single file of boxes always fits, and in many dimensions it can be the smaller.
    if shelved.is_some() && grid.dim <= 3 {
        return shelved;
    }
    shelved.into_iter().chain(pack(&vec![0.0; grid.dim])).min_by(|a, b| a.volume().total_cmp(&b.volume()))
}

/// Shelves the last `left` boxes of each item past the end of the longest side of `draft` that may grow.
/// Gives that axis and its growth.
pub(crate) fn stack_beyond(model: &Model, grid: &Grid, left: &[u32], draft: &mut Draft) -> Option<(usize, f32)> {
    let (dim, sides) = (grid.dim, &draft.sides);
    let open_axes = open_axes(grid).filter(|&k| sides[k] + grid.mean_edge[k] < grid.most[k]);
    let axis = open_axes.max_by(|&a, &b| sides[a].total_cmp(&sides[b]))?;
    let shelved = stack(model, &grid.with_counts(left.iter().map(|&count| count as usize)), sides, axis);
    let boxes = grid.types.iter().zip(left).flat_map(|(item, &count)| item.boxes.end - count as usize..item.boxes.end);
    let mut growth = 0.0_f32;
    for (i, (low, size)) in boxes.zip(shelved.lows.chunks(dim).zip(shelved.sizes.chunks(dim))) {
        draft.lows[i * dim..][..dim].copy_from_slice(low);
        draft.sizes[i * dim..][..dim].copy_from_slice(size);
        draft.lows[i * dim + axis] += sides[axis];
        growth = growth.max(low[axis] + size[axis]);
    }
    Some((axis, growth))
}

/// Lays the boxes, tallest first, along one axis; a full row starts the next row, and so on up to `open_axis`.
/// With support or stops there is one layer only, and later stops come first.
fn stack(model: &Model, grid: &Grid, sides: &[f32], open_axis: usize) -> Draft {
    let (dim, count) = (grid.dim, grid.count());
    let is_one_layer = grid.rules.has(Rule::Support) || grid.rules.has(Rule::Stop);
    let axes: Vec<usize> =
        (0..dim - usize::from(is_one_layer)).filter(|&k| k != open_axis).chain([open_axis]).collect();
    let limits: PerAxis<f32> = std::array::from_fn(|k| grid.most[k] - grid.pad[k]);
    let mut sizes: Vec<f32> = (0..count).flat_map(|i| &grid.item(i).size[..dim]).copied().collect();
    for (i, size) in sizes.chunks_mut(dim).enumerate() {
        grid.item(i).orientations.fit(size, &limits);
        size.iter_mut().zip(grid.pad).for_each(|(edge, pad)| *edge += pad);
    }
    let mut order: Vec<usize> = (0..count).collect();
    let edges = |i: usize| axes.iter().rev().map(move |&k| i * dim + k).map(|at| sizes[at].to_bits());
    let stop = |i: usize| model.stop(grid.item(i).example);
    order.sort_by(|&i, &j| stop(j).cmp(&stop(i)).then_with(|| edges(j).cmp(edges(i))));

    let mut lows = vec![0.0; count * dim];
    // Per axis, where the next box goes and how far the boxes of the present level reach.
    let (mut cursor, mut reach) = ([0.0_f32; MAX_DIM], [0.0_f32; MAX_DIM]);
    for i in order {
        let size = &sizes[i * dim..][..dim];
        cursor[axes[0]] = reach[axes[0]];
        for (level, &k) in axes.iter().enumerate().take(axes.len() - 1) {
            if cursor[k] + size[k] > sides[k] {
                axes[..=level].iter().for_each(|&lower| (cursor[lower], reach[lower]) = (0.0, 0.0));
                cursor[axes[level + 1]] = reach[axes[level + 1]];
            }
        }
        for k in 0..dim {
            lows[i * dim + k] = cursor[k];
            reach[k] = reach[k].max(cursor[k] + size[k]);
        }
    }
    Draft { sides: sides.to_vec(), lows, sizes }
}
