//! The penalty function `Π L + P1·F1 + P2·F2 + P3·F3` and a subgradient of it.

use super::PURPOSE;
use super::pairs::Pairs;
use super::scaled::{Scaled, coarse};
use crate::base::error::Result;
use crate::model::{MAX_DIM, Model, PerAxis};
use crate::ralg::Padded;
use crate::ralg::simd::{BLOCK, Kernel, Simd, Task};

/// The reach of the padding after the last box, which thus never meets a wall.
const NO_REACH: f64 = -1e300;

pub(super) struct Penalty {
    kernel: Kernel,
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
}

impl Penalty {
    pub fn new(model: &Model, scaled: &Scaled, kernel: Kernel) -> Result<Self> {
        let (dim, count) = (model.dim, model.count());
        let height = count.div_ceil(BLOCK);
        let blocks = |number: usize| Padded::zeros(number * BLOCK, PURPOSE);
        let mut penalty = Self {
            kernel,
            dim,
            count,
            height,
            penalties: [0.0; 3],
            floors: [0.0; MAX_DIM],
            ceilings: scaled.max_sides,
            tolerances: model.tolerance.map(|tolerance| scaled.length(tolerance)),
            shares: blocks(height)?,
            halves: blocks(dim * height)?,
            reaches: blocks(dim * height)?,
            centers: blocks(dim * height)?,
            slopes: blocks(dim * height)?,
            faces: blocks(2 * dim * height)?,
            pairs: Pairs::new(model, scaled)?,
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
            let wall_gap = scaled.length(model.wall_gaps[i]);
            let pair_gap = scaled.length(model.gaps.range_of(i, self.count).0);
            for (k, &edge) in size.iter().enumerate() {
                let (at, half) = (k * self.height * BLOCK + i, scaled.length(edge) / 2.0);
                self.halves.values_mut()[at] = half;
                self.reaches.values_mut()[at] = half + wall_gap;
                self.floors[k] = self.floors[k].max(2.0 * (half + wall_gap));
            }
            content += size.iter().map(|&edge| scaled.length(edge) + pair_gap).product::<f64>();
        }
        let floors = &self.floors[..self.dim];
        let least_side = floors.iter().copied().fold(f64::INFINITY, f64::min);
        self.penalties = scaled.penalties(self.count, content.max(floors.iter().product()), least_side);
    }

    /// The value at `point`, which holds the sides and then the centres axis by axis.
    pub fn evaluate(&mut self, point: &[f64], subgradient: &mut [f64]) -> f64 {
        self.kernel.run(Evaluation { penalty: self, point, subgradient })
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
                simd.store(low, part, simd.sub(center, half));
                simd.store(high, part, simd.add(center, half));
                moment = simd.mul_add(center, simd.load(shares, part), moment);
            }
        }
        let offset = simd.sums([moment, zero, zero, zero])[0];
        let imbalance = (offset.abs() - self.tolerances[axis]).max(0.0);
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
                let sign = simd.if_greater(zero, center, minus_one, one);
                let excess = simd.mul_add(sign, center, simd.sub(simd.load(reaches, part), wall));
                let is_outside = simd.if_greater(excess, zero, one, zero);
                (total, number) = (simd.mul_add(is_outside, excess, total), simd.add(number, is_outside));
                let of_balance = simd.mul(pull, simd.load(shares, part));
                simd.store(slopes, part, simd.mul_add(simd.mul(is_outside, sign), penalty, of_balance));
            }
        }
        let [total, number, ..] = simd.sums([total, number, zero, zero]);
        (total, number)
    }
}

struct Evaluation<'a> {
    penalty: &'a mut Penalty,
    point: &'a [f64],
    subgradient: &'a mut [f64],
}

impl Task for Evaluation<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> f64 {
        let Self { penalty, point, subgradient } = self;
        match penalty.dim {
            1 => penalty.value::<S, 1>(simd, point, subgradient),
            2 => penalty.value::<S, 2>(simd, point, subgradient),
            3 => penalty.value::<S, 3>(simd, point, subgradient),
            4 => penalty.value::<S, 4>(simd, point, subgradient),
            5 => penalty.value::<S, 5>(simd, point, subgradient),
            6 => penalty.value::<S, 6>(simd, point, subgradient),
            7 => penalty.value::<S, 7>(simd, point, subgradient),
            _ => penalty.value::<S, MAX_DIM>(simd, point, subgradient),
        }
    }
}
