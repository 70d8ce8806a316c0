//! Rows on shelves, in one sort and one pass: the first packing, and a place for what a load leaves out.

use crate::base::Interrupt;
use crate::finish::compact;
use crate::model::grid::{Draft, Grid, match_ranks};
use crate::model::{Arrangement, MAX_DIM, Model};
use crate::objective::volume::shapes;

/// About how much of their container shelves fill.
const FILL: f64 = 0.7;

/// A packing, if a side is free and the work is not interrupted; otherwise perhaps one.
pub(crate) fn first_packing(model: &Model, grid: &Grid, interrupt: Interrupt) -> Option<Arrangement> {
    let open_axis = (0..grid.dim).max_by(|&a, &b| grid.most[a].total_cmp(&grid.most[b]))?;
    let mut pack = |sides: &[f32]| {
        let layout = (!interrupt()).then(|| grid.layout_of(model, &stack(grid, sides, open_axis)))?;
        compact(model, layout, interrupt)
    };
    // Shelves can be too lopsided, or their gaps too wide, for a limited side. Shorter ones leave room to shift.
    let even = shapes::even(grid, grid.content / FILL);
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
pub(crate) fn stack_beyond(grid: &Grid, left: &[u32], draft: &mut Draft) -> Option<(usize, f32)> {
    let (dim, sides) = (grid.dim, &draft.sides);
    let open_axes = (0..dim).filter(|&k| sides[k] + grid.mean_edge[k] < grid.most[k]);
    let axis = open_axes.max_by(|&a, &b| sides[a].total_cmp(&sides[b]))?;
    let shelved = stack(&grid.with_counts(left.iter().map(|&count| count as usize)), sides, axis);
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
fn stack(grid: &Grid, sides: &[f32], open_axis: usize) -> Draft {
    let (dim, count) = (grid.dim, grid.count());
    let axes: Vec<usize> = (0..dim).filter(|&k| k != open_axis).chain([open_axis]).collect();
    let mut sizes: Vec<f32> = (0..count).flat_map(|i| &grid.item(i).size[..dim]).copied().collect();
    for (i, size) in sizes.chunks_mut(dim).enumerate() {
        match_ranks(&mut size[..grid.item(i).loose], &grid.most);
    }
    let mut order: Vec<usize> = (0..count).collect();
    let edges = |i: usize| axes.iter().rev().map(move |&k| i * dim + k).map(|at| sizes[at].to_bits());
    order.sort_by(|&i, &j| edges(j).cmp(edges(i)));

    let mut lows = vec![0.0; count * dim];
    // Per axis, where the next box goes and how far the boxes of the present level reach.
    let (mut cursor, mut reach) = ([0.0_f32; MAX_DIM], [0.0_f32; MAX_DIM]);
    for i in order {
        let size = &sizes[i * dim..][..dim];
        cursor[axes[0]] = reach[axes[0]];
        for (level, &k) in axes.iter().enumerate().take(dim - 1) {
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
