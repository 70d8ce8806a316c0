//! Reflection: where boxes come many of an item, load half of each item into half of the container, and reflect that
//! through the middle. But for the holes that odd numbers leave, the whole is balanced, however large its blocks.

use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::MAX_DIM;
use crate::params::balance::*;

/// Half of the boxes of each item, rounded up and with no balance to keep. `None` where reflection would not pay.
pub(crate) fn half_of(grid: &Grid) -> Option<Grid> {
    let holes: f64 =
        grid.types.iter().filter(|item| item.boxes.len() % 2 == 1).map(|item| f64::from(item.volume)).sum();
    if !grid.has_balance() || holes > MOST_HOLES * grid.content {
        return None;
    }
    let mut half = grid.with_counts(grid.types.iter().map(|item| item.boxes.len().div_ceil(2)));
    half.tolerance.fill(f32::INFINITY);
    Some(half)
}

/// The load of one half beside its reflection, in a container with `sides`.
pub(crate) fn reflect(grid: &Grid, (half, load): (&Grid, &Draft), sides: &[f32]) -> Draft {
    let dim = grid.dim;
    let mut draft = Draft { sides: sides.to_vec(), ..Draft::default() };
    // A place in the whole: twice a box of the half, and one more for its reflection.
    let size = |place: usize, k: usize| load.sizes[place / 2 * dim + k];
    let low = |place: usize, k: usize| match load.lows[place / 2 * dim + k] {
        low if place % 2 == 1 => sides[k] - low - size(place, k),
        low => low,
    };
    let mut offset = [0.0; MAX_DIM];
    for (item, halved) in grid.types.iter().zip(&half.types) {
        let places = 2 * halved.boxes.start..2 * halved.boxes.end;
        let leaving_empty = |place: usize| {
            let mut moved = offset;
            (0..dim).for_each(|k| moved[k] -= item.share * (low(place, k) + (size(place, k) - sides[k]) / 2.0));
            (grid.imbalance(&moved, sides), place, moved)
        };
        let holes = places.clone().filter(|_| item.boxes.len() % 2 == 1).map(leaving_empty);
        let hole = holes.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place, moved)| {
            offset = moved;
            place
        });
        for place in places.filter(|&place| Some(place) != hole) {
            draft.lows.extend((0..dim).map(|k| low(place, k)));
            draft.sizes.extend((0..dim).map(|k| size(place, k)));
        }
    }
    draft
}
