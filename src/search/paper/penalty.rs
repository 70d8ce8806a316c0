//! The penalty function `Π L + P1·F1 + P2·F2 + P3·F3` and a subgradient of it.
//!
//! Boxes lie eight to a block. Few pairs overlap, so a vector sweep without branches lists those,
//! and only they are measured one by one.

use super::PURPOSE;
use super::scaled::{Scaled, coarse};
use crate::error::Result;
use crate::memory;
use crate::model::{MAX_DIM, Model, PerAxis};
use crate::ralg::Padded;
use crate::ralg::simd::{BLOCK, Block, Kernel, Simd, Task};

/// The reach of the padding after the last box, which thus never meets a wall.
const NO_REACH: f64 = -1e300;

/// The boxes of one block that overlap box `i`, a bit each.
#[derive(Clone, Copy, Default)]
struct Overlaps {
    i: u16,
    block: u8,
    lanes: u8,
    /// Where the gaps of these pairs lie.
    at: u32,
}

const _: () = assert!(super::MAX_VARIABLES <= 256 * BLOCK, "a block's number must fit a byte");

pub(super) struct Penalty {
    kernel: Kernel,
    dim: usize,
    count: usize,
    /// The blocks that one number per box takes.
    height: usize,
    /// P1, P2 and P3.
    pub penalties: [f64; 3],
    /// No side counts as shorter; without a floor the product of the sides is unbounded below.
    pub floors: PerAxis<f64>,
    ceilings: PerAxis<f64>,
    tolerances: PerAxis<f64>,
    shares: Padded,
    /// Axis by axis, half of each edge, and that with the wall gap.
    halves: Padded,
    reaches: Padded,
    /// Per box, minus its gap to each later box; infinite in the other lanes of those blocks.
    allowed: Padded,
    /// Axis by axis, the point's centres and the subgradient in them.
    centers: Padded,
    slopes: Padded,
    /// Per block and axis, the low and the high faces.
    faces: Padded,
    overlaps: Vec<Overlaps>,
}

/// The first block that holds a box after box `i`.
fn first_block_after(i: usize) -> usize {
    (i + 1) / BLOCK
}

impl Penalty {
    pub fn new(model: &Model, scaled: &Scaled, kernel: Kernel) -> Result<Self> {
        let (dim, count) = (model.dim, model.count());
        let height = count.div_ceil(BLOCK);
        let pair_blocks = (0..count - 1).map(|i| height - first_block_after(i)).sum();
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
            allowed: blocks(pair_blocks)?,
            centers: blocks(dim * height)?,
            slopes: blocks(dim * height)?,
            faces: blocks(2 * dim * height)?,
            overlaps: memory::filled(Overlaps::default(), pair_blocks, PURPOSE)?,
        };
        for (share, &exact) in penalty.shares.values_mut().iter_mut().zip(&model.shares) {
            *share = coarse(exact);
        }
        penalty.reaches.view_mut().fill(NO_REACH);
        let pairs = (0..count - 1).flat_map(|i| (first_block_after(i) * BLOCK..height * BLOCK).map(move |j| (i, j)));
        for (allowed, (i, j)) in penalty.allowed.values_mut().iter_mut().zip(pairs) {
            *allowed = if i < j && j < count { -scaled.length(model.gaps.between(i, j)) } else { f64::INFINITY };
        }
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
        let depth = self.pairs::<S, DIM>(simd);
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

    /// Adds the slopes of P2·F2, and returns F2.
    #[inline(always)]
    fn pairs<S: Simd, const DIM: usize>(&mut self, simd: S) -> f64 {
        let faces = self.faces.blocks().as_chunks::<2>().0.as_chunks::<DIM>().0;
        let found = list_overlaps(simd, faces, self.allowed.blocks(), self.count, &mut self.overlaps);
        let (slopes, stride) = (self.slopes.values_mut(), self.height * BLOCK);
        let mut total = 0.0;
        for overlaps in &self.overlaps[..found] {
            let (i, block, mut lanes) = (usize::from(overlaps.i), usize::from(overlaps.block), overlaps.lanes);
            while lanes != 0 {
                let j = block * BLOCK + lanes.trailing_zeros() as usize;
                lanes &= lanes - 1;
                let (mut least, mut way) = (f64::INFINITY, 0);
                for (k, ([low_i, high_i], [low_j, high_j])) in faces[i / BLOCK].iter().zip(&faces[block]).enumerate() {
                    let depths = [high_i[i % BLOCK] - low_j[j % BLOCK], high_j[j % BLOCK] - low_i[i % BLOCK]];
                    for (side, depth) in depths.into_iter().enumerate() {
                        way = std::hint::select_unpredictable(depth < least, 2 * k + side, way);
                        least = if depth < least { depth } else { least };
                    }
                }
                total += least - self.allowed.blocks()[overlaps.at as usize][j % BLOCK];
                let push = [self.penalties[1], -self.penalties[1]][way % 2];
                slopes[way / 2 * stride + i] += push;
                slopes[way / 2 * stride + j] -= push;
            }
        }
        total
    }
}

/// Writes the blocks in which a box overlaps a later one to `overlaps`, and returns their number.
#[inline(always)]
fn list_overlaps<S: Simd, const DIM: usize>(
    simd: S,
    faces: &[[[Block; 2]; DIM]],
    allowed: &[Block],
    count: usize,
    overlaps: &mut [Overlaps],
) -> usize {
    let (mut found, mut row) = (0, 0);
    for i in 0..count - 1 {
        let mut own = [[simd.splat(0.0); 2]; DIM];
        for (own, [low, high]) in own.iter_mut().zip(&faces[i / BLOCK]) {
            *own = [simd.splat(low[i % BLOCK]), simd.splat(high[i % BLOCK])];
        }
        let first = first_block_after(i);
        for (offset, (others, allowed)) in faces[first..].iter().zip(&allowed[row..]).enumerate() {
            let mut lanes = 0;
            for part in 0..S::PARTS {
                let mut depth = depth_on_axis(simd, own[0], &others[0], part);
                for k in 1..DIM {
                    depth = simd.min(depth, depth_on_axis(simd, own[k], &others[k], part));
                }
                lanes |= simd.greater(depth, simd.load(allowed, part)) << (part * S::WIDTH);
            }
            overlaps[found] = Overlaps { i: i as u16, block: (first + offset) as u8, lanes, at: (row + offset) as u32 };
            found += usize::from(lanes != 0);
        }
        row += faces.len() - first;
    }
    found
}

#[inline(always)]
fn depth_on_axis<S: Simd>(simd: S, own: [S::Lanes; 2], [low, high]: &[Block; 2], part: usize) -> S::Lanes {
    simd.min(simd.sub(own[1], simd.load(low, part)), simd.sub(simd.load(high, part), own[0]))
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
