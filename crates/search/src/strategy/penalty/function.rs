//! The penalty function `Π L + P1·(F1 + F4) + P2·F2 + P3·F3` and a subgradient of it.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::PURPOSE;
use super::anchors::Anchors;
use super::pairs::Pairs;
use super::scaled::{Scaled, coarse};
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Blockwise, at_best_level};
use crate::model::balance::excess;
use crate::model::{MAX_DIM, Model, PerAxis};
use crate::ralg::Padded;

/// The reach of the padding after the last box, which thus never meets a wall.
const NO_REACH: f64 = -1e300;

pub(super) struct Penalty {
    level: Level,
    dim: usize,
    count: usize,
    /// The blocks that one number per box takes.
    height: usize,
    /// P1, P2 and P3.
    penalties: [f64; 3],
    /// No side counts as shorter; without a floor the product of the sides is unbounded below.
    floors: PerAxis<f64>,
    ceilings: PerAxis<f64>,
    tolerances: PerAxis<f64>,
    targets: PerAxis<f64>,
    shares: Padded,
    /// Axis by axis, half of each edge, and that with the wall gap.
    halves: Padded,
    reaches: Padded,
    /// Axis by axis, the point's centres and the subgradient in them.
    centers: Padded,
    slopes: Padded,
    /// Per block and axis, the low and the high faces.
    faces: Padded,
    pairs: Pairs,
    anchors: Anchors,
}

impl Penalty {
    pub fn new(model: &Model, scaled: &Scaled, level: Level) -> Result<Self> {
        let (dim, count) = (model.dim, model.count());
        let height = count.div_ceil(BLOCK);
        let blocks = |number: usize| Padded::zeros(number * BLOCK, PURPOSE);
        let mut penalty = Self {
            level,
            dim,
            count,
            height,
            penalties: [0.0; 3],
            floors: [0.0; MAX_DIM],
            ceilings: scaled.max_sides,
            tolerances: model.tolerance.map(|tolerance| scaled.length(tolerance)),
            targets: model.target.map(|target| scaled.length(target)),
            shares: blocks(height)?,
            halves: blocks(dim * height)?,
            reaches: blocks(dim * height)?,
            centers: blocks(dim * height)?,
            slopes: blocks(dim * height)?,
            faces: blocks(2 * dim * height)?,
            pairs: Pairs::new(model, scaled)?,
            anchors: Anchors::default(),
        };
        for (share, &exact) in penalty.shares.values_mut().iter_mut().zip(&model.shares) {
            *share = coarse(exact);
        }
        penalty.reaches.view_mut().fill(NO_REACH);
        Ok(penalty)
    }

    /// Takes the sizes as turned for the next run, box by box in the problem's units.
    pub fn set_sizes(&mut self, model: &Model, scaled: &Scaled, sizes: &[f64]) {
        self.floors = model.min_sides.map(|side| scaled.length(side));
        let mut content = 0.0;
        for (i, size) in sizes.chunks(self.dim).enumerate() {
            let pair_gap = scaled.length(model.gaps.range_of(i, self.count, 0).0);
            for (k, &edge) in size.iter().enumerate() {
                let (at, half) = (k * self.height * BLOCK + i, scaled.length(edge) / 2.0);
                let wall_gap = scaled.length(model.wall_gap(i)[k]);
                self.halves.values_mut()[at] = half;
                self.reaches.values_mut()[at] = half + wall_gap;
                self.floors[k] = self.floors[k].max(2.0 * (half + wall_gap));
                if let Some(at) = model.fixed(i, k) {
                    self.floors[k] = self.floors[k].max(scaled.length(at) + 2.0 * half + wall_gap);
                }
            }
            content += size.iter().map(|&edge| scaled.length(edge) + pair_gap).product::<f64>();
        }
        let floors = &self.floors[..self.dim];
        let least_side = floors.iter().copied().fold(f64::INFINITY, f64::min);
        self.penalties = scaled.penalties(self.count, content.max(floors.iter().product()), least_side);
        self.anchors = Anchors::new(model, scaled, sizes);
    }

    pub fn has_anchors(&self) -> bool {
        !self.anchors.is_empty()
    }

    /// The value at `point`, which holds the sides and then the centres axis by axis.
    pub fn evaluate(&mut self, point: &[f64], subgradient: &mut [f64]) -> f64 {
        let value = at_best_level!(self.level, simd => self.value_in_any_dimension(simd, point, subgradient));
        if self.anchors.is_empty() {
            return value;
        }
        let penalty = self.penalties[0];
        value + penalty * self.anchors.violation(point, &self.ceilings[..self.dim], penalty, subgradient)
    }

    #[simd]
    fn value_in_any_dimension<S: Simd>(&mut self, simd: S, point: &[f64], subgradient: &mut [f64]) -> f64 {
        match self.dim {
            1 => self.value::<S, 1>(simd, point, subgradient),
            2 => self.value::<S, 2>(simd, point, subgradient),
            3 => self.value::<S, 3>(simd, point, subgradient),
            4 => self.value::<S, 4>(simd, point, subgradient),
            5 => self.value::<S, 5>(simd, point, subgradient),
            6 => self.value::<S, 6>(simd, point, subgradient),
            7 => self.value::<S, 7>(simd, point, subgradient),
            _ => self.value::<S, MAX_DIM>(simd, point, subgradient),
        }
    }

    #[inline(always)]
    fn value<S: Simd, const DIM: usize>(&mut self, simd: S, point: &[f64], subgradient: &mut [f64]) -> f64 {
        let (count, stride) = (self.count, self.height * BLOCK);
        let (sides, centers) = point.split_at(DIM);
        let (side_slopes, center_slopes) = subgradient.split_at_mut(DIM);
        let mut volume = 1.0;
        for k in 0..DIM {
            volume *= sides[k].max(self.floors[k]);
            self.centers.values_mut()[k * stride..][..count].copy_from_slice(&centers[k * count..][..count]);
        }
        let mut value = volume;
        for (k, (&side, slope)) in sides.iter().zip(side_slopes).enumerate() {
            let (imbalance, pull) = self.place_on_axis(simd, k);
            // Past its limit a side still adds volume, but gives the boxes no more room.
            let (outside, boxes_outside) = self.walls(simd, k, side.min(self.ceilings[k]), pull);
            value += self.penalties[0] * outside + self.penalties[2] * imbalance;
            let of_volume = if side > self.floors[k] { volume / side } else { 0.0 };
            let of_walls = if side <= self.ceilings[k] { self.penalties[0] * boxes_outside / 2.0 } else { 0.0 };
            *slope = of_volume - of_walls;
        }
        let faces = self.faces.blocks().as_chunks().0.as_chunks::<DIM>().0;
        let depth = self.pairs.violation(simd, faces, self.penalties[1], self.slopes.values_mut());
        for k in 0..DIM {
            center_slopes[k * count..][..count].copy_from_slice(&self.slopes.values()[k * stride..][..count]);
        }
        value + self.penalties[1] * depth
    }

    /// Sets the faces on one axis. Returns its part of F3, and the slope of P3·F3 in the centre of gravity.
    #[inline(always)]
    fn place_on_axis<S: Simd>(&mut self, simd: S, axis: usize) -> (f64, f64) {
        let first = axis * self.height;
        let boxes = self.centers.blocks()[first..].iter().zip(&self.halves.blocks()[first..]);
        let faces = self.faces.blocks_mut().as_chunks_mut::<2>().0;
        let zero = simd.splat(0.0);
        let mut moment = zero;
        for (block, (shares, (centers, halves))) in self.shares.blocks().iter().zip(boxes).enumerate() {
            let [low, high] = &mut faces[block * self.dim + axis];
            for part in 0..S::PARTS {
                let (center, half) = (simd.load(centers, part), simd.load(halves, part));
                simd.store(low, part, center - half);
                simd.store(high, part, center + half);
                moment = center.mul_add(simd.load(shares, part), moment);
            }
        }
        let offset = simd.sums([moment, zero, zero, zero])[0] - self.targets[axis];
        let imbalance = excess(offset, self.tolerances[axis]);
        (imbalance, if imbalance > 0.0 { self.penalties[2].copysign(offset) } else { 0.0 })
    }

    /// Starts the slopes on one axis with those of the walls and of balance's `pull`. Returns the
    /// axis's part of F1, and how many boxes add to it.
    #[inline(always)]
    fn walls<S: Simd>(&mut self, simd: S, axis: usize, side: f64, pull: f64) -> (f64, f64) {
        let first = axis * self.height;
        let boxes = self.centers.blocks()[first..].iter().zip(&self.reaches.blocks()[first..]);
        let slopes = self.slopes.blocks_mut()[first..].iter_mut().zip(self.shares.blocks());
        let (zero, one, minus_one) = (simd.splat(0.0), simd.splat(1.0), simd.splat(-1.0));
        let (wall, penalty, pull) = (simd.splat(side / 2.0), simd.splat(self.penalties[0]), simd.splat(pull));
        let (mut total, mut number) = (zero, zero);
        for ((centers, reaches), (slopes, shares)) in boxes.zip(slopes) {
            for part in 0..S::PARTS {
                let center = simd.load(centers, part);
                let sign = zero.simd_gt(center).select(minus_one, one);
                let excess = sign.mul_add(center, simd.load(reaches, part) - wall);
                let is_outside = excess.simd_gt(zero).select(one, zero);
                (total, number) = (is_outside.mul_add(excess, total), number + is_outside);
                let of_balance = pull * simd.load(shares, part);
                simd.store(slopes, part, (is_outside * sign).mul_add(penalty, of_balance));
            }
        }
        let [total, number, ..] = simd.sums([total, number, zero, zero]);
        (total, number)
    }
}
