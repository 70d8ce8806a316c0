//! The part of a container that a balanced load is built in.
//!
//! A load that fills a part evenly has its centre of gravity in that part's middle. So a target off the middle asks for
//! a shorter part. And a cargo that is built compactly in a roomy container can slide to any target.

use rand::RngExt;

use crate::base::random::Stream;
use crate::grid::Grid;
use crate::model::Rule;
use crate::params::Switch;
use crate::params::balance::*;

/// Whether a load can slide along axis `k` once it is built.
pub(super) fn can_slide(grid: &Grid, k: usize) -> bool {
    !(grid.has_tied_boxes() || grid.rules.has(Rule::Support) && k + 1 == grid.dim)
}

/// Per axis, the share of the side to load, from the low wall. `content` is the volume that there is to load.
pub(super) fn draw(grid: &Grid, sides: &[f32], content: f32, stream: &mut Stream) -> Vec<f32> {
    let mut part = vec![1.0; grid.dim];
    if grid.has_tied_boxes() || !grid.has_balance() || !grid.tuning.allows(Switch::Parts) {
        return part;
    }
    for k in (0..grid.dim).filter(|&k| grid.target[k] < 0.0 || grid.target[k] > 0.0 && can_slide(grid, k)) {
        let leeway = grid.tolerance[k] + PART_LEEWAY * grid.target[k].abs() * stream.random::<f32>().powi(3);
        part[k] = (1.0 - 2.0 * (grid.target[k].abs() - leeway) / sides[k]).clamp(0.0, 1.0);
    }
    let room: f32 = sides.iter().zip(&part).map(|(side, share)| side * share).product();
    if content < PART_FILLS[1] * room && stream.random_bool(COMPACT_SHARE) {
        let fill = PART_FILLS[1] - (PART_FILLS[1] - PART_FILLS[0]) * stream.random::<f32>().powi(2);
        // Long sides give up the most, since a row of few boxes wastes more.
        let rows = |k: usize| sides[k] * part[k] / grid.mean_edge[k];
        let claims: Vec<f32> = (0..grid.dim).map(|k| rows(k) * stream.random::<f32>().powi(3) + 1e-9).collect();
        let shrink = (content / fill / room).min(1.0);
        part.iter_mut()
            .zip(&claims)
            .for_each(|(share, claim)| *share *= shrink.powf(claim / claims.iter().sum::<f32>()));
    }
    for k in 0..grid.dim {
        part[k] = part[k].max(LEAST_PART * grid.mean_edge[k] / sides[k]).min(1.0);
    }
    part
}
