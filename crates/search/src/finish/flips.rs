//! Flips boxes where they lie, so that their own centres of mass bring the load into balance.

use crate::geometry::Rotation;
use crate::model::{Layout, MAX_DIM, Model, PerAxis};

/// Up to so many ways to flip all boxes, each is tried. With more, one box is flipped at a time for so many rounds.
const FEW_WAYS: f64 = 256.0;
const ROUNDS: usize = 4;

/// On one axis, the mean offsets that need no longer side, and that side.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub ends: [f64; 2],
    pub side: f64,
}

impl Window {
    pub const OPEN: Self = Self { ends: [f64::NEG_INFINITY, f64::INFINITY], side: 1.0 };
}

/// A flip, and what it adds to the mean offset.
type Flip = (Rotation, PerAxis<f64>);

fn moved(mean: &PerAxis<f64>, from: &Flip, to: &Flip) -> PerAxis<f64> {
    std::array::from_fn(|k| mean[k] - from.1[k] + to.1[k])
}

/// Names the turns of `layout`. They stay as they are if their mean offset lies in the `windows`.
pub(super) fn choose(model: &Model, layout: &mut Layout, windows: &PerAxis<Window>) {
    let (dim, boxes) = (model.dim, 0..model.count());
    let flip = |i: usize, turn: Rotation| -> Flip {
        (turn, std::array::from_fn(|k| if k < dim { model.shares[i] * model.offset(i, &turn, k) } else { 0.0 }))
    };
    let miss = |mean: &PerAxis<f64>| {
        let beyond = |(own, Window { ends, side }): (&f64, &Window)| (ends[0] - own).max(own - ends[1]).max(0.0) / side;
        mean.iter().zip(windows).take(dim).map(beyond).sum::<f64>()
    };
    let size = |i: usize| &layout.sizes[i * dim..][..dim];
    let first =
        |i: usize| layout.turns.get(i * dim..(i + 1) * dim).map_or_else(|| model.plain_turn(i, size(i)), Rotation::of);
    let mut taken = Vec::from_iter(boxes.clone().map(|i| flip(i, first(i))));
    let mut mean = taken.iter().fold([0.0; MAX_DIM], |sum, own| std::array::from_fn(|k| sum[k] + own.1[k]));
    if miss(&mean) > 0.0 {
        let of_box = |i: usize| Vec::from_iter(model.flips(i, size(i)).into_iter().map(|turn| flip(i, turn)));
        let flips = Vec::from_iter(boxes.clone().map(of_box));
        let ways: f64 = flips.iter().map(|own| own.len() as f64).product();
        for way in 0..if ways <= FEW_WAYS { ways as usize } else { 0 } {
            let mut rest = way;
            let tried = Vec::from_iter(flips.iter().map(|own| (own[rest % own.len()], rest /= own.len()).0));
            let tried_mean = taken.iter().zip(&tried).fold(mean, |sum, (from, to)| moved(&sum, from, to));
            if miss(&tried_mean) < miss(&mean) {
                (taken, mean) = (tried, tried_mean);
            }
        }
        for i in (0..ROUNDS).flat_map(|_| boxes.clone()) {
            for other in &flips[i] {
                let tried_mean = moved(&mean, &taken[i], other);
                if miss(&tried_mean) < miss(&mean) {
                    (taken[i], mean) = (*other, tried_mean);
                }
            }
        }
    }
    layout.turns = taken.iter().flat_map(|own| own.0.0.into_iter().take(dim)).collect();
}
