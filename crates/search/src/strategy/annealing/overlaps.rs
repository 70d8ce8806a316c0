//! The weighted overlap of each box with the others and with the keep-out zones, sixteen at a time.
//!
//! Lengths are in mean edges, gaps included. A box that stands in the way of an earlier stop overlaps its way out.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16};
use fearless_simd_macros::simd;

use super::state::Pose;
use crate::base::simd::{LANES, Line, at_best_level, chosen_level, splat};
use crate::model::{Arrangement, MAX_DIM, Model, PerAxis, Rule, Rules};

/// An overlap under this share of the side is contact, blurred by rounding.
const CONTACT: f64 = 3e-7;
pub(super) const GREATEST_WEIGHT: f32 = 1e6;

/// Per axis, the centre and the half edge.
type Scaled = PerAxis<[f32; 2]>;

pub(super) struct Overlaps {
    level: Level,
    dim: usize,
    count: usize,
    chunks: usize,
    /// Per axis, the inverse of the mean edge, and what a box's edge grows by.
    scale: PerAxis<f64>,
    growth: PerAxis<f64>,
    /// Per chunk and axis, the centres and the half edges. The zones follow the boxes.
    lines: Vec<[Line; 2]>,
    /// Per box and chunk, how much each overlap counts. Zero for the box itself, and in unused lanes.
    weights: Vec<Line>,
    /// Per box, chunk and axis, the gap beyond the common one. Empty if there is none.
    extra_gaps: Vec<Line>,
    /// Per box and chunk: one where the other has a later stop, minus one where an earlier. Empty without stops.
    later: Vec<Line>,
}

impl Overlaps {
    pub fn new(model: &Model, places: &Arrangement, unit: &PerAxis<f64>) -> Self {
        let (dim, count, rules) = (model.dim, model.count(), Rules::of(model));
        let (lanes, has_extra) = (count + model.keep_out.len(), model.gaps.listed_pairs() + model.keep_out.len() > 0);
        let chunks = lanes.div_ceil(LANES);
        let mut overlaps = Self {
            level: chosen_level(),
            dim,
            count,
            chunks,
            scale: unit.map(f64::recip),
            growth: std::array::from_fn(|k| model.gaps.common(k) - CONTACT * places.sides.get(k).unwrap_or(&0.0)),
            lines: vec![[Line::default(); 2]; chunks * dim],
            weights: vec![Line::default(); count * chunks],
            extra_gaps: vec![Line::default(); if has_extra { count * chunks * dim } else { 0 }],
            later: vec![Line::default(); if rules.has(Rule::Stop) { count * chunks } else { 0 }],
        };
        (0..count).for_each(|i| overlaps.put(i, &Pose::of(places, i)));
        for (lane, zone) in (count..).zip(&model.keep_out) {
            let mut pose = Pose::default();
            for (k, side) in places.sides.iter().enumerate() {
                let (low, high) = (zone.low[k].min(2.0 * side), zone.high[k].min(2.0 * side));
                (pose.center[k], pose.size[k]) = ((low + high - side) / 2.0, high - low);
            }
            overlaps.put(lane, &pose);
        }
        for (i, j) in (0..count).flat_map(|i| (0..lanes).map(move |j| (i, j))).filter(|(i, j)| i != j) {
            let (line, lane) = (i * chunks + j / LANES, j % LANES);
            overlaps.weights[line].0[lane] = 1.0;
            for k in (0..dim).filter(|_| has_extra) {
                let gap = if j < count { model.gaps.between(i, j, k) } else { model.wall_gap(i)[k] };
                overlaps.extra_gaps[line * dim + k].0[lane] = ((gap - model.gaps.common(k)) / unit[k]) as f32;
            }
            if rules.has(Rule::Stop) && j < count && model.stop(i).min(model.stop(j)) > 0 {
                overlaps.later[line].0[lane] = f32::from(model.stop(j).cmp(&model.stop(i)) as i8);
            }
        }
        overlaps
    }

    /// The centre and the half edge of `pose` on axis `k`.
    #[inline(always)]
    fn on_axis(&self, pose: &Pose, k: usize) -> [f32; 2] {
        [pose.center[k], (pose.size[k] + self.growth[k]) / 2.0].map(|length| (length * self.scale[k]) as f32)
    }

    #[inline]
    pub fn put(&mut self, i: usize, pose: &Pose) {
        for k in 0..self.dim {
            let (own, [centers, halves]) = (self.on_axis(pose, k), &mut self.lines[i / LANES * self.dim + k]);
            [centers.0[i % LANES], halves.0[i % LANES]] = own;
        }
    }

    pub fn holds(&self, i: usize, pose: &Pose) -> bool {
        (0..self.dim).all(|k| self.scaled(i)[k] == self.on_axis(pose, k))
    }

    #[inline(always)]
    fn scaled(&self, i: usize) -> Scaled {
        let mut scaled = [[0.0; 2]; MAX_DIM];
        for (own, [centers, halves]) in scaled.iter_mut().zip(&self.lines[i / LANES * self.dim..][..self.dim]) {
            *own = [centers.0[i % LANES], halves.0[i % LANES]];
        }
        scaled
    }

    /// By how much the weighted overlap changes if box `i` takes `pose`.
    #[inline]
    pub fn change(&self, i: usize, pose: &Pose) -> f64 {
        let mut new = [[0.0; 2]; MAX_DIM];
        (0..self.dim).for_each(|k| new[k] = self.on_axis(pose, k));
        f64::from(at_best_level!(self.level, simd => self.difference(simd, i, &new)))
    }

    #[simd]
    fn difference<S: Simd>(&self, simd: S, i: usize, new: &Scaled) -> f32 {
        let (old, mut sum) = (self.scaled(i), splat(simd, 0.0));
        for chunk in 0..self.chunks {
            let [before, after] = self.volumes(simd, i, [&old, new], chunk);
            sum += (after - before) * self.weights[i * self.chunks + chunk].load(simd);
        }
        sum.reduce_sum()
    }

    /// For each of some places of box `i`, the product of its depths in each box of a chunk.
    #[inline(always)]
    fn volumes<S: Simd, const N: usize>(&self, simd: S, i: usize, at: [&Scaled; N], chunk: usize) -> [f32x16<S>; N] {
        let line = i * self.chunks + chunk;
        let (mut volumes, mut blocked) = ([splat(simd, 1.0); N], [splat(simd, 0.0); N]);
        for (k, [centers, halves]) in self.lines[chunk * self.dim..][..self.dim].iter().enumerate() {
            let (centers, mut halves) = (centers.load(simd), halves.load(simd));
            if let Some(extra) = self.extra_gaps.get(line * self.dim + k) {
                halves += extra.load(simd);
            }
            for n in 0..N {
                let (offset, reach) = (centers - at[n][k][0], halves + at[n][k][1]);
                let depth = (reach - offset.abs()).max(0.0);
                if let Some(later) = self.later.get(line) {
                    blocked[n] *= depth;
                    if k == 0 || k + 1 == self.dim {
                        let later = later.load(simd);
                        blocked[n] += volumes[n] * (offset * later).max(0.0).min(reach) * 2.0;
                    }
                }
                volumes[n] *= depth;
            }
        }
        for n in 0..N {
            volumes[n] += blocked[n];
        }
        volumes
    }

    /// Pairs that overlap come to count more by the share `rate`, and others less.
    pub fn update_weights(&mut self, rate: f32) {
        at_best_level!(self.level, simd => self.reweigh(simd, rate));
    }

    #[simd]
    fn reweigh<S: Simd>(&mut self, simd: S, rate: f32) {
        for i in 0..self.count {
            let own = self.scaled(i);
            for chunk in 0..self.chunks {
                let [volumes] = self.volumes(simd, i, [&own], chunk);
                let line = &mut self.weights[i * self.chunks + chunk];
                let weights = line.load(simd);
                let floor = weights.min(1.0);
                let (grown, fallen) = ((weights * (1.0 + rate)).min(GREATEST_WEIGHT), weights * (1.0 - rate));
                line.store(volumes.simd_gt(0.0).select(grown, fallen.max(floor)));
            }
        }
    }
}
