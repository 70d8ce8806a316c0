//! Choosing the container's sides for a given volume.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::base::random::{Stream, signed_unit};
use crate::grid::{Grid, ItemType};
use crate::model::PerAxis;
use crate::params::volume::*;

/// So many lying boxes show their usual edges.
const SAMPLE: usize = 4;

fn free_axes(grid: &Grid) -> Vec<usize> {
    (0..grid.dim).filter(|&k| grid.least[k] < grid.most[k]).collect()
}

fn nearest(grid: &Grid, k: usize, side: f32) -> f32 {
    grid.floor(k, side + grid.step[k] / 2.0).clamp(grid.least[k], grid.most[k])
}

/// Lengthens the sides but `last` until every box that turns fits in some turn. Tells whether any grew.
fn make_room_for_turns(grid: &Grid, sides: &mut [f32], last: usize) -> bool {
    let mut has_grown = false;
    for (turning, ranked) in (grid.dim - 1..).zip(&grid.ranked_least).filter(|(_, ranked)| ranked[0] > 0.0) {
        let mut axes: PerAxis<usize> = std::array::from_fn(|k| k);
        axes[..turning].sort_by(|&a, &b| sides[a].total_cmp(&sides[b]));
        for (&k, &least) in axes[..turning].iter().zip(ranked).filter(|(k, _)| **k != last) {
            has_grown |= sides[k] < least.min(grid.most[k]);
            sides[k] = sides[k].max(least.min(grid.most[k]));
        }
    }
    has_grown
}

/// Sets side `last` so that the true volume is just under `volume`, and tells whether the boxes may fit.
/// A side that is not `whole` may end between grid points, which can only help the balance.
fn complete(grid: &Grid, sides: &mut [f32], last: usize, volume: f64, whole: bool) -> bool {
    let fit_last = |sides: &mut [f32]| {
        let others: f64 = (0..grid.dim).filter(|&k| k != last).map(|k| grid.true_side(k, sides[k])).product();
        let side = grid.grid_side(last, volume / others * (1.0 - 1e-6));
        sides[last] = if whole { grid.floor(last, side) } else { side }.min(grid.most[last]);
    };
    fit_last(sides);
    if make_room_for_turns(grid, sides, last) {
        fit_last(sides);
    }
    // A shape that is too slender is drawn towards a cube.
    let cube = volume.powf(1.0 / grid.dim as f64);
    let is_slender = |sides: &[f32]| (0..grid.dim).any(|k| grid.true_side(k, sides[k]) < grid.least_for_aspect(sides));
    for _ in 0..MOST_PULLS {
        if !is_slender(sides) {
            break;
        }
        for k in (0..grid.dim).filter(|&k| k != last) {
            sides[k] =
                nearest(grid, k, grid.grid_side(k, cube * (grid.true_side(k, sides[k]) / cube).powf(PULL_POWER)));
        }
        fit_last(sides);
    }
    if grid.max_aspect.is_finite() && grid.true_volume(sides) > volume * (1.0 + 1e-6) && is_slender(sides) {
        return false;
    }
    let room: f64 = sides.iter().map(|&side| f64::from(side)).product();
    sides[last] >= grid.least[last] && room >= grid.content * (1.0 - 1e-6) * if grid.is_exact() { 1.0 } else { 0.999 }
}

/// Sides for `volume` that differ from `sides` by up to the share `change`. Of `wanted` such shapes, the roomiest.
pub(crate) fn near(
    grid: &Grid,
    sides: &[f32],
    (volume, change): (f64, f32),
    (whole, wanted): (bool, usize),
    stream: &mut Stream,
) -> Option<Vec<f32>> {
    let free = free_axes(grid);
    let (mut best, mut found, mut trial) = (None::<(f64, Vec<f32>)>, 0, sides.to_vec());
    for draw in 0..DRAWS {
        let Some(&last) = free.choose(stream) else {
            return Some(grid.most[..grid.dim].to_vec());
        };
        for k in 0..grid.dim {
            // A side often suits the boxes just as it is.
            let shift = if stream.random() { (change + 0.002 * draw as f32) * signed_unit(stream) } else { 0.0 };
            trial[k] = nearest(grid, k, sides[k] * shift.exp());
        }
        if complete(grid, &mut trial, last, volume, whole || grid.tolerance[last].is_infinite()) {
            let room = grid.true_volume(&trial);
            if best.as_ref().is_none_or(|best| room > best.0) {
                best = Some((room, trial.clone()));
            }
            found += 1;
        }
        if found == wanted {
            break;
        }
    }
    best.map(|best| best.1)
}

fn random_item<'a>(grid: &'a Grid, stream: &mut Stream) -> &'a ItemType {
    grid.item(stream.random_range(0..grid.count()))
}

/// A random one of the axes whose edge a box of `item` can turn to axis `k`.
fn turned_to(item: &ItemType, k: usize, stream: &mut Stream) -> usize {
    let axes = item.orientations.turning_axes();
    if k < axes { stream.random_range(0..axes) } else { k }
}

/// A row of drawn edges along axis `k`, about `length` long.
fn row(grid: &Grid, k: usize, length: f32, stream: &mut Stream, draw: impl Fn(&mut Stream) -> f32) -> f32 {
    let (mut row, mut edge) = (0.0, 0.0);
    let is_uniform = stream.random_bool(0.3);
    for _ in 0..200 {
        if edge == 0.0 || !is_uniform {
            edge = draw(stream);
        }
        if row >= grid.least[k] && row + edge / 2.0 > length {
            return row;
        }
        row += edge;
    }
    length
}

/// Random sides for boxes that all lie flat: rows of their longer edges, and across their thinnest what is left.
/// Sheets and rods fill few other containers well, and rows of edges in any turn seldom hit on these.
fn for_lying_boxes(grid: &Grid, volume: f64, stream: &mut Stream) -> Option<Vec<f32>> {
    let ranks: PerAxis<f32> = std::array::from_fn(|_| stream.random());
    let lying = |item: &ItemType| {
        let mut size = item.size;
        item.orientations.align(&mut size, &ranks);
        size
    };
    let sample: [_; SAMPLE] = std::array::from_fn(|_| lying(random_item(grid, stream)));
    let mean_edge = |k: usize| sample.iter().map(|size| size[k]).sum::<f32>() / SAMPLE as f32;
    let thickness = |k: usize| mean_edge(k) / grid.axis_scale(k);
    let free = free_axes(grid);
    let thinnest = *free.iter().min_by(|&&a, &&b| thickness(a).total_cmp(&thickness(b)))?;
    if free.iter().all(|&k| thickness(k) < LEAST_FLATNESS * thickness(thinnest)) {
        return None;
    }
    let boxes_in_row = (grid.count() as f32).powf(1.0 / grid.dim as f32);
    let mut sides = grid.least[..grid.dim].to_vec();
    for &k in free.iter().filter(|&&k| k != thinnest) {
        let length = boxes_in_row * mean_edge(k) * (LYING_SPAN * signed_unit(stream)).exp();
        let longer_edge = |stream: &mut Stream| {
            let item = random_item(grid, stream);
            lying(item)[Some(turned_to(item, k, stream)).filter(|&from| from != thinnest).unwrap_or(k)] + grid.pad[k]
        };
        sides[k] = nearest(grid, k, row(grid, k, length, stream, longer_edge));
    }
    complete(grid, &mut sides, thinnest, volume, true).then_some(sides)
}

/// Random sides for `volume`: often near `even`, often as long as a row of boxes, now and then as short as can be.
pub(crate) fn any(grid: &Grid, even: &[f32], volume: f64, stream: &mut Stream) -> Option<Vec<f32>> {
    // Where a start can try few shapes, they had better be safe ones.
    let boldness = (100.0 / grid.count() as f64).min(BOLD_SHARE);
    if grid.has_turns()
        && stream.random_bool(LYING_PART * boldness)
        && let Some(sides) = for_lying_boxes(grid, volume, stream)
    {
        return Some(sides);
    }
    let (free, mut sides) = (free_axes(grid), even.to_vec());
    for _ in 0..DRAWS {
        let Some(&last) = free.choose(stream) else {
            return Some(sides);
        };
        let is_bold = stream.random_bool(boldness);
        for &k in free.iter().filter(|&&k| k != last) {
            let span = if is_bold { (even[k] / grid.least[k]).ln().max(0.7) * 1.2 } else { 0.3 };
            let length = even[k] * (span * signed_unit(stream)).exp();
            let is_row = length > grid.least[k] && stream.random();
            let any_edge = |stream: &mut Stream| {
                let item = random_item(grid, stream);
                item.size[turned_to(item, k, stream)] + grid.pad[k]
            };
            sides[k] = nearest(grid, k, if is_row { row(grid, k, length, stream, any_edge) } else { length });
        }
        if complete(grid, &mut sides, last, volume, true) {
            return Some(sides);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Problem, Turns};
    use crate::objective::volume::bounds::Bounds;

    #[test]
    fn a_section_too_thin_for_a_plate_in_any_turn_is_widened() {
        let mut problem = Problem::new(3, &[1.0, 8.0, 8.0].repeat(10)).unwrap();
        problem.set_turns(&[Turns::Any; 10]).unwrap();
        let grid =
            Grid::new(&problem.model().unwrap(), &Bounds::of(&problem.model().unwrap()).sides, Default::default());
        let mut sides = [2.0, 3.0, 1.0].map(|side| grid.up(0, side));
        assert!(complete(&grid, &mut sides, 2, 810.0, true));
        assert_eq!(sides.map(|side| grid.true_side(0, side)), [2.0, 8.0, 50.0]);
    }
}
