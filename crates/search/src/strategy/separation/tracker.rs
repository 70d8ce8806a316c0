//! Boxes that may overlap in a fixed container, and the best place for one of them along a line.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use fearless_simd_macros::simd;

use crate::base::simd::{LANES, Line, append, lane_of, load_at, splat};
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::balance::excess;
use crate::model::{Model, Orientations};
use crate::params::separation::*;

/// The factor that makes a [`rough_root`] about the square root.
const ROOT_SCALE: f32 = 1.27e19;

/// Where the unused lanes lie: far from every box.
const FAR: f32 = -1e9;

/// The square root over [`ROOT_SCALE`], to about 3%: half the bits. It is concave and zero at zero like the true root, which would
/// take most of the search's time. A root makes one deep overlap cheaper than many shallow ones, so that trouble gathers
/// in one place.
#[inline(always)]
fn rough_root<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let bits: u32x16<S> = x.to_bits();
    (bits >> 1).bitcast()
}

#[derive(Clone, Copy)]
pub(crate) struct Pose<const D: usize> {
    pub center: [f32; D],
    pub half: [f32; D],
}

#[derive(Clone, Copy)]
struct Chunk<const D: usize> {
    center: [Line; D],
    half: [Line; D],
}

/// What does not change while a box moves.
#[derive(Clone, Copy)]
pub(crate) struct Traits<const D: usize> {
    pub share: f32,
    pub wall: [f32; D],
    pub orientations: Orientations,
    pub item: u32,
}

pub(crate) struct OverlapTracker<const D: usize> {
    pub dim: usize,
    pub traits: Vec<Traits<D>>,
    pub sides: [f32; D],
    chunks: Vec<Chunk<D>>,
    /// Row by row, the square of how much each pair's overlap counts. Zero for a box and itself.
    weights: Vec<Line>,
    /// Row by row, each pair's gap beyond the common one on axis 0. Empty if no pair has its own.
    extra_gaps: Vec<Line>,
    axis_scale: [f32; D],
    /// An overlap under this is contact, blurred by rounding.
    contact: [f32; D],
    tolerance: [f32; D],
    target: [f32; D],
    /// The centre of gravity's distance from its target.
    offset: [f32; D],
    balance_weights: [f32; D],
    /// Per box, its overlap with all others at the last update of the weights.
    pub overlaps: Vec<f32>,
    /// The boxes on the line being searched: centre, reach and weight.
    in_the_way: [Vec<f32>; 3],
    stops: Vec<f32>,
    worst: f32,
    pub work: u64,
}

impl<const D: usize> OverlapTracker<D> {
    pub fn new(model: &Model, grid: &Grid) -> Self {
        let (count, chunks) = (grid.count(), grid.count().div_ceil(LANES));
        let traits = |i: usize| {
            let item = grid.item(i);
            let wall = std::array::from_fn(|k| item.extra_wall[k]);
            Traits { share: item.share, wall, orientations: item.orientations, item: grid.type_of[i] }
        };
        let mut extra_gaps = vec![Line::default(); if model.gaps.listed_pairs() > 0 { count * chunks } else { 0 }];
        for i in 0..count {
            for &(j, gap) in model.gaps.partners(i) {
                extra_gaps[i * chunks + j as usize / LANES].0[j as usize % LANES] = grid.extra_gap(0, gap);
            }
        }
        Self {
            dim: grid.dim,
            traits: (0..count).map(traits).collect(),
            sides: [1.0; D],
            chunks: vec![Chunk { center: [Line::filled(FAR); D], half: [Line::default(); D] }; chunks],
            weights: vec![Line::default(); count * chunks],
            extra_gaps,
            axis_scale: std::array::from_fn(|k| if k < grid.dim { grid.axis_scale(k) } else { 0.0 }),
            contact: [0.0; D],
            tolerance: std::array::from_fn(|k| grid.tolerance[k]),
            target: std::array::from_fn(|k| grid.target[k]),
            offset: [0.0; D],
            balance_weights: [1.0; D],
            overlaps: vec![0.0; count],
            in_the_way: std::array::from_fn(|_| vec![0.0; count + LANES]),
            stops: vec![0.0; 2 * count + 2 * LANES],
            worst: 1.0,
            work: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.traits.len()
    }

    /// `false` if a box, as turned, is too long for the container.
    pub fn load(&mut self, draft: &Draft) -> bool {
        let dim = self.dim;
        self.sides[..dim].copy_from_slice(&draft.sides);
        self.contact = self.sides.map(|side| side * 5e-7);
        for i in 0..self.count() {
            let mut half: [f32; D] =
                std::array::from_fn(|k| if k < dim { draft.sizes[i * dim + k] / 2.0 } else { 0.5 });
            let center = std::array::from_fn(|k| half[k] + if k < dim { draft.lows[i * dim + k] } else { 0.0 });
            if !self.fits(i, &half) {
                self.traits[i].orientations.fit(&mut half, &self.sides.map(|side| side / 2.0));
            }
            self.put(i, &self.confined(i, Pose { center, half }));
        }
        self.measure_offset();
        (0..self.count()).all(|i| self.fits(i, &self.pose(i).half))
    }

    pub fn save(&self, draft: &mut Draft) {
        let poses = || (0..self.count()).map(|i| self.pose(i));
        draft.sides.clear();
        draft.sides.extend(&self.sides[..self.dim]);
        draft.lows.clear();
        draft.lows.extend(poses().flat_map(|pose| (0..self.dim).map(move |k| pose.center[k] - pose.half[k])));
        draft.sizes.clear();
        draft.sizes.extend(poses().flat_map(|pose| (0..self.dim).map(move |k| 2.0 * pose.half[k])));
    }

    pub fn reset_weights(&mut self) {
        self.weights.fill(Line::filled(1.0));
        for i in 0..self.count() {
            self.weights[i * self.chunks.len() + i / LANES].0[i % LANES] = 0.0;
        }
        self.balance_weights = [LEAST_BALANCE_WEIGHT; D];
    }

    #[inline(always)]
    pub fn pose(&self, i: usize) -> Pose<D> {
        let (chunk, lane) = (&self.chunks[i / LANES], i % LANES);
        Pose {
            center: std::array::from_fn(|k| chunk.center[k].0[lane]),
            half: std::array::from_fn(|k| chunk.half[k].0[lane]),
        }
    }

    #[inline(always)]
    pub fn put(&mut self, i: usize, pose: &Pose<D>) {
        let (chunk, lane) = (&mut self.chunks[i / LANES], i % LANES);
        for k in 0..D {
            self.offset[k] += self.traits[i].share * (pose.center[k] - chunk.center[k].0[lane]);
            chunk.center[k].0[lane] = pose.center[k];
            chunk.half[k].0[lane] = pose.half[k];
        }
    }

    /// The range of the centre of box `i` on axis `k`.
    #[inline(always)]
    pub fn range(&self, i: usize, half: &[f32; D], k: usize) -> (f32, f32) {
        let low = half[k] + self.traits[i].wall[k];
        (low, self.sides[k] - low)
    }

    #[inline(always)]
    pub fn fits(&self, i: usize, half: &[f32; D]) -> bool {
        (0..D).all(|k| 2.0 * self.range(i, half, k).0 <= self.sides[k] + self.contact[k])
    }

    #[inline(always)]
    pub fn confined(&self, i: usize, mut pose: Pose<D>) -> Pose<D> {
        for k in 0..D {
            let (low, high) = self.range(i, &pose.half, k);
            pose.center[k] = pose.center[k].min(high).max(low);
        }
        pose
    }

    fn measure_offset(&mut self) {
        self.offset = [0.0; D];
        for i in 0..self.count() {
            let center = self.pose(i).center;
            (0..D).for_each(|k| {
                self.offset[k] += self.traits[i].share * (center[k] - (self.sides[k] / 2.0 + self.target[k]))
            });
        }
    }

    /// How far the centre of gravity lies beyond its tolerance.
    #[inline(always)]
    pub fn imbalance(&self, k: usize) -> f32 {
        (excess(self.offset[k], self.tolerance[k]) - self.contact[k]).max(0.0)
    }

    /// On axis `k`, the distance that parts box `i` at `pose` from each box of a chunk, less that of contact.
    #[inline(always)]
    fn reach<S: Simd>(&self, simd: S, (i, pose): (usize, &Pose<D>), chunk: usize, k: usize) -> f32x16<S> {
        let reach = self.chunks[chunk].half[k].load(simd) + (pose.half[k] - self.contact[k]);
        match self.extra_gaps.get(i * self.chunks.len() + chunk) {
            Some(extra) => reach + extra.load(simd) * self.axis_scale[k],
            None => reach,
        }
    }

    /// On axis `k`, how deep it lies in each.
    #[inline(always)]
    fn depth<S: Simd>(&self, simd: S, (i, pose): (usize, &Pose<D>), chunk: usize, k: usize) -> f32x16<S> {
        (self.reach(simd, (i, pose), chunk, k) - (self.chunks[chunk].center[k].load(simd) - pose.center[k]).abs())
            .max(0.0)
    }

    /// The volume that it shares with each.
    #[inline(always)]
    fn shared<S: Simd>(&self, simd: S, i: usize, pose: &Pose<D>, chunk: usize) -> f32x16<S> {
        let mut product = self.depth(simd, (i, pose), chunk, 0);
        for k in 1..D {
            product *= self.depth(simd, (i, pose), chunk, k);
        }
        product
    }

    #[inline(always)]
    fn costs_in<S: Simd>(&self, simd: S, i: usize, pose: &Pose<D>, chunk: usize) -> f32x16<S> {
        rough_root(self.shared(simd, i, pose, chunk) * self.weights[i * self.chunks.len() + chunk].load(simd))
    }

    /// The weighted imbalance with box `i` at `center`, leaving out axis `except`.
    #[inline(always)]
    fn balance_cost(&self, i: usize, center: &[f32; D], except: usize) -> f32 {
        let mut cost = 0.0;
        for k in (0..D).filter(|&k| k != except) {
            let moved = self.traits[i].share * (center[k] - self.chunks[i / LANES].center[k].0[i % LANES]);
            cost += self.balance_weights[k] * excess(self.offset[k] + moved, self.tolerance[k]);
        }
        cost
    }

    #[inline(always)]
    pub fn weighted_imbalance(&self) -> f32 {
        (0..D).map(|k| self.balance_weights[k] * excess(self.offset[k], self.tolerance[k])).sum()
    }

    /// The weighted overlap of box `i` at `pose`.
    #[inline(always)]
    pub fn overlap_cost<S: Simd>(&mut self, simd: S, i: usize, pose: &Pose<D>) -> f32 {
        let mut sum = splat(simd, 0.0);
        for chunk in 0..self.chunks.len() {
            sum += self.costs_in(simd, i, pose, chunk);
        }
        self.work += self.chunks.len() as u64 + 2;
        sum.reduce_sum() * ROOT_SCALE
    }

    #[inline(always)]
    pub fn pair_cost<S: Simd>(&self, simd: S, i: usize, j: usize) -> f32 {
        self.costs_in(simd, i, &self.pose(i), j / LANES)[j % LANES] * ROOT_SCALE
    }

    #[inline(always)]
    pub fn cost<S: Simd>(&mut self, simd: S, i: usize, pose: &Pose<D>) -> f32 {
        self.overlap_cost(simd, i, pose) + self.balance_cost(i, &pose.center, D)
    }

    /// The best centre for box `i` on the line through `pose` along `axis`, and its cost.
    ///
    /// The cost is concave between the places where the box touches another or a wall, or balances
    /// the load, so only those are tried.
    #[inline(always)]
    pub fn best_on_line<S: Simd>(&mut self, simd: S, i: usize, pose: &Pose<D>, axis: usize) -> (f32, f32) {
        let (low, high) = self.range(i, &pose.half, axis);
        let (share, here) = (self.traits[i].share, self.chunks[i / LANES].center[axis].0[i % LANES]);
        let (mut found, mut stops) = (0, 3);
        self.stops[..3].copy_from_slice(&[
            low,
            high,
            here - self.offset[axis] / share.abs().max(1e-20).copysign(share),
        ]);
        for chunk in 0..self.chunks.len() {
            let mut section = self.weights[i * self.chunks.len() + chunk].load(simd);
            for other in 0..D - 1 {
                section *= self.depth(simd, (i, pose), chunk, other + usize::from(other >= axis));
            }
            let (center, reach) =
                (self.chunks[chunk].center[axis].load(simd), self.reach(simd, (i, pose), chunk, axis));
            let met = section.simd_gt(0.0);
            append(simd, &mut self.in_the_way[0], found, center, met);
            append(simd, &mut self.in_the_way[1], found, reach, met);
            append(simd, &mut self.in_the_way[2], found, section, met);
            found += met.to_bitmask().count_ones() as usize;
        }
        splat(simd, FAR).store_slice(&mut self.in_the_way[0][found..found + LANES]);
        for at in (0..found).step_by(LANES) {
            let center = load_at(simd, &self.in_the_way[0], at);
            let reach = load_at(simd, &self.in_the_way[1], at) + self.contact[axis];
            for places in [center - reach, center + reach] {
                let is_inside = places.simd_gt(low) & places.simd_lt(high);
                append(simd, &mut self.stops, stops, places, is_inside);
                stops += is_inside.to_bitmask().count_ones() as usize;
            }
        }
        splat(simd, low).store_slice(&mut self.stops[stops..stops + LANES]);
        let mut best = (f32::INFINITY, low);
        let [centers, reaches, sections] = self.in_the_way.each_ref().map(|values| &values[..found]);
        for at in (0..stops).step_by(LANES) {
            let places = load_at(simd, &self.stops, at).min(high).max(low);
            let beyond = ((places - here) * share + self.offset[axis]).abs() - self.tolerance[axis];
            let mut costs = splat(simd, 0.0);
            for j in 0..found {
                let depth = (splat(simd, reaches[j]) - (places - centers[j]).abs()).max(0.0);
                costs += rough_root(depth * sections[j]);
            }
            costs = costs * ROOT_SCALE + beyond.max(0.0) * self.balance_weights[axis];
            let least = costs.reduce_min();
            if least < best.0 {
                best = (least, places[lane_of(costs, least)]);
            }
        }
        self.work += (2 * self.chunks.len() + 12 + found * stops.div_ceil(LANES) / 3) as u64;
        (best.1, best.0 + self.balance_cost(i, &pose.center, axis))
    }

    /// Measures every overlap and returns their sum. Pairs that overlap come to count more, others less,
    /// and the faster the greater the `rate`.
    #[simd]
    pub fn update_weights<S: Simd>(&mut self, simd: S, rate: f32) -> f32 {
        let (mut total, mut worst) = (0.0, splat(simd, 1e-20));
        let (per_overlap, decay) = (rate * DEPTH_GROWTH / self.worst, 1.0 - rate * DECAY);
        for i in 0..self.count() {
            let (pose, mut sum) = (self.pose(i), splat(simd, 0.0));
            for chunk in 0..self.chunks.len() {
                let line = i * self.chunks.len() + chunk;
                let weight = self.weights[line].load(simd);
                let is_pair = weight.simd_gt(0.0);
                let overlap =
                    is_pair.select(rough_root(self.shared(simd, i, &pose, chunk)) * ROOT_SCALE, splat(simd, 0.0));
                let growth = (overlap * per_overlap).min(rate * DEPTH_GROWTH) + (1.0 + rate * GROWTH);
                let changed = overlap
                    .simd_gt(0.0)
                    .select((weight * growth * growth).min(1e16), (weight * (decay * decay)).max(1.0));
                self.weights[line].store(is_pair.select(changed, weight));
                (sum, worst) = (sum + overlap, worst.max(overlap));
            }
            self.overlaps[i] = sum.reduce_sum();
            total += self.overlaps[i];
        }
        self.worst = worst.reduce_max();
        let tracked = self.offset;
        self.measure_offset();
        for k in 0..D {
            self_check!((tracked[k] - self.offset[k]).abs() <= 1e-3 * self.sides[k], "the offset has drifted");
            let factor = 1.0 + rate * if self.imbalance(k) > 0.0 { BALANCE_GROWTH } else { -BALANCE_DECAY };
            self.balance_weights[k] = (self.balance_weights[k] * factor).clamp(LEAST_BALANCE_WEIGHT, 1e8);
        }
        self.work += (self.count() * (2 * self.chunks.len() + 2)) as u64;
        total / 2.0
    }
}
