//! The moves that take overlap out of a tracker.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::tracker::{OverlapTracker, Pose};
use crate::base::random::Stream;
use crate::params::separation::*;

impl<const D: usize> OverlapTracker<D> {
    /// Slides box `i` along one axis after another while that lowers its cost, and returns the cost.
    #[simd]
    fn descend<S: Simd>(&mut self, simd: S, i: usize, pose: &mut Pose<D>, mut cost: f32, first: usize) -> f32 {
        let (mut axis, mut settled) = (first, 0);
        for _ in 0..MOST_LINES {
            let (center, reached) = self.best_on_line(simd, i, pose, axis);
            if reached < cost * GAIN {
                (pose.center[axis], cost, settled) = (center, reached, 0);
            }
            settled += 1;
            if settled == self.dim || cost == 0.0 {
                break;
            }
            axis = if axis + 1 == self.dim { 0 } else { axis + 1 };
        }
        cost
    }

    /// Box `i` with two of its edges traded, if it may turn and still fits.
    #[inline(always)]
    fn turned(&self, i: usize, mut half: [f32; D], stream: &mut Stream) -> [f32; D] {
        let before = half;
        self.traits[i].orientations.shuffle(&mut half, stream);
        if self.fits(i, &half) { half } else { before }
    }

    #[simd]
    fn relocate<S: Simd>(&mut self, simd: S, i: usize, stream: &mut Stream) {
        let here = self.pose(i);
        let mut best = here;
        let cost = self.cost(simd, i, &best);
        let mut least = self.descend(simd, i, &mut best, cost, stream.random_range(0..self.dim));
        if self.overlaps[i] > 0.0 {
            for attempt in 0..JUMPS + (self.traits[i].orientations.turning_axes() - 1).pow(2).min(MOST_TURNS) {
                if least == 0.0 {
                    break;
                }
                let mut pose = Pose { center: here.center, half: self.turned(i, here.half, stream) };
                if attempt < JUMPS {
                    pose.center = std::array::from_fn(|k| stream.random::<f32>() * self.sides[k]);
                }
                pose = self.confined(i, pose);
                let cost = self.descend(simd, i, &mut pose, f32::INFINITY, stream.random_range(0..self.dim));
                if cost < least {
                    (best, least) = (pose, cost);
                }
            }
        }
        self.put(i, &best);
    }

    /// Box `i` in the place of `other`, turned to suit it and flush with one of its corners.
    #[inline(always)]
    fn in_place_of(&self, i: usize, other: &Pose<D>, corner: u32) -> Pose<D> {
        let own = self.pose(i).half;
        let mut half = own;
        self.traits[i].orientations.align(&mut half, &other.half);
        let half = if self.fits(i, &half) { half } else { own };
        let shift = |k: usize| if corner >> k & 1 == 1 { other.half[k] - half[k] } else { half[k] - other.half[k] };
        self.confined(i, Pose { center: std::array::from_fn(|k| other.center[k] + shift(k)), half })
    }

    /// A box of another item that is, of a few drawn at random, the most like box `i`.
    #[inline(always)]
    fn partner(&self, i: usize, stream: &mut Stream) -> usize {
        let own = self.pose(i).half;
        let mut best = (f32::INFINITY, i);
        for _ in 0..1 + (DRAWN_SHARE * self.count() as f32) as usize {
            let j = stream.random_range(0..self.count());
            let mut half = self.pose(j).half;
            self.traits[j].orientations.align(&mut half, &own);
            let distance: f32 = (0..D).map(|k| (half[k] - own[k]).abs()).sum();
            if distance < best.0 && self.traits[j].item != self.traits[i].item {
                best = (distance, j);
            }
        }
        best.1
    }

    #[simd]
    fn swap<S: Simd>(&mut self, simd: S, i: usize, j: usize, stream: &mut Stream) {
        let (old_i, old_j) = (self.pose(i), self.pose(j));
        let before = self.cost(simd, i, &old_i) + self.overlap_cost(simd, j, &old_j) - self.pair_cost(simd, i, j);
        let corner = stream.random();
        let (mut new_i, mut new_j) = (self.in_place_of(i, &old_j, corner), self.in_place_of(j, &old_i, corner));
        self.put(i, &new_i);
        self.put(j, &new_j);
        if self.overlap_cost(simd, j, &new_j) > HOPELESS * before {
            self.put(j, &old_j);
            return self.put(i, &old_i);
        }
        let first = stream.random_range(0..self.dim);
        let cost = self.descend(simd, j, &mut new_j, f32::INFINITY, first);
        self.put(j, &new_j);
        let rest = cost - self.weighted_imbalance() - self.pair_cost(simd, i, j);
        if rest >= before || rest + self.descend(simd, i, &mut new_i, f32::INFINITY, first) >= before * GAIN {
            self.put(j, &old_j);
            new_i = old_i;
        }
        self.put(i, &new_i);
    }

    /// Gives each box that overlapped at the last update of the weights a move, and some others if the load is off balance.
    #[simd]
    pub fn sweep<S: Simd>(&mut self, simd: S, order: &mut Vec<usize>, stream: &mut Stream) {
        order.clear();
        order.extend((0..self.count()).filter(|&i| self.overlaps[i] > 0.0));
        if (0..D).any(|k| self.imbalance(k) > 0.0) {
            order.extend((0..BALANCE_MOVES).map(|_| stream.random_range(0..self.count())));
        }
        order.shuffle(stream);
        let is_mixed = self.traits[0].item != self.traits[self.count() - 1].item;
        for &i in order.iter() {
            if self.overlaps[i] > 0.0 && self.overlap_cost(simd, i, &self.pose(i)) == 0.0 {
                continue;
            }
            self.relocate(simd, i, stream);
            for _ in 0..if is_mixed { SWAPS } else { 0 } {
                if self.cost(simd, i, &self.pose(i)) == 0.0 {
                    break;
                }
                let j = self.partner(i, stream);
                if j != i {
                    self.swap(simd, i, j, stream);
                }
            }
        }
    }
}
