//! Balance by construction: half of the boxes go into half of the container, and the other half is their image through
//! its middle.

use rand::RngExt;

use super::evaluator::Rough;
use crate::base::random::Stream;
use crate::capabilities::HALVES;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::Rule;
use crate::params::Switch;
use crate::params::balance::{FEWEST_HALVED, HALVING_SHARE};

/// Draws whether a load in so much `room` is made this way: the likelier, the more boxes of each kind it has.
pub(super) fn draw(grid: &Grid, counts: &[u32], room: f64, stream: &mut Stream) -> bool {
    let is_balanced = grid.tolerance[..mirrored_axes(grid)].iter().any(|tolerance| tolerance.is_finite());
    let of_kind = || {
        let sum = |of: &dyn Fn(usize) -> f64| (0..counts.len()).filter(|&item| counts[item] > 0).map(of).sum::<f64>();
        let volume = sum(&|item| f64::from(grid.types[item].volume) * f64::from(counts[item]));
        sum(&|item| f64::from(counts[item])) / sum(&|_| 1.0) * (room / volume).min(1.0)
    };
    let share = if is_balanced && HALVES.takes(grid.rules) { HALVING_SHARE - FEWEST_HALVED / of_kind() } else { 0.0 };
    share > 0.0 && grid.tuning.allows(Switch::Reflection) && stream.random_bool(share)
}

fn mirrored_axes(grid: &Grid) -> usize {
    grid.dim - usize::from(grid.rules.has(Rule::Support))
}

/// The grid of the half, which needs no balance where its image sees to that.
pub(super) fn grid_of_half(grid: &Grid) -> Grid {
    let mut half = grid.clone();
    half.tolerance[..mirrored_axes(grid)].fill(f32::INFINITY);
    half
}

/// A half and its image in a container with `sides`, with no more boxes of an item than `counts` has.
pub(super) fn doubled(half: Rough, grid: &Grid, sides: &[f32], (counts, prices): (&[u32], &[f64])) -> Rough {
    let (dim, Draft { lows, sizes, .. }) = (grid.dim, &half.draft);
    let image = |(at, low): (usize, &f32)| {
        if at % dim < mirrored_axes(grid) { sides[at % dim] - low - sizes[at] } else { *low }
    };
    let lows = lows.iter().copied().chain(lows.iter().enumerate().map(image)).collect();
    let (items, draft) = (half.items.repeat(2), Draft { sides: sides.to_vec(), lows, sizes: sizes.repeat(2) });
    let (up, low) = (dim - 1, |i: usize, k: usize| draft.lows[i * dim + k]);
    let carries = |lower: usize, upper: usize| {
        grid.rules.has(Rule::Support)
            && draft.high(lower, up) == low(upper, up)
            && (0..up).all(|k| low(lower, k) < draft.high(upper, k) && low(upper, k) < draft.high(lower, k))
    };
    // An odd item has one box too many. One that carries nothing goes, or else the last with all that is on it.
    let (mut is_kept, mut placed) = (vec![true; items.len()], vec![0; counts.len()]);
    items.iter().for_each(|&item| placed[item as usize] += 1);
    for item in (0..counts.len() as u32).filter(|&item| placed[item as usize] > counts[item as usize]) {
        let mut copies = (half.items.len()..items.len()).rev().filter(|&i| items[i] == item);
        if copies.clone().any(|i| !is_kept[i]) {
            continue;
        }
        let free = copies.clone().find(|&i| !(i + 1..items.len()).any(|j| is_kept[j] && carries(i, j)));
        let mut falling = Vec::from_iter(free.or(copies.next()));
        while let Some(i) = falling.pop() {
            is_kept[i] = false;
            falling.extend((i + 1..items.len()).filter(|&j| is_kept[j] && carries(i, j)));
        }
    }
    let whole = Rough { items, draft, worth: 0.0, overhang: 2.0 * half.overhang };
    whole.part(&Vec::from_iter((0..is_kept.len()).filter(|&i| is_kept[i])), prices)
}
