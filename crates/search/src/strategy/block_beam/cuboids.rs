//! A list of cuboids that is searched sixteen at a time.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use crate::base::simd::{LANES, Line, at_best_level, lane_of, splat, true_lanes};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cuboid<const D: usize> {
    pub low: [f32; D],
    pub high: [f32; D],
}

impl<const D: usize> Cuboid<D> {
    /// Lies beyond every region, so unused lanes never match.
    const NOWHERE: Self = Self { low: [f32::INFINITY; D], high: [f32::NEG_INFINITY; D] };

    #[inline(always)]
    pub fn at(low: [f32; D], size: &[f32; D]) -> Self {
        Self { low, high: std::array::from_fn(|k| low[k] + size[k]) }
    }

    #[inline(always)]
    pub fn size(&self) -> [f32; D] {
        std::array::from_fn(|k| self.high[k] - self.low[k])
    }

    /// One bit for each axis that parts the two. None are set if they overlap.
    #[inline(always)]
    pub fn parting_axes(&self, other: &Self) -> u32 {
        (0..D).fold(0, |axes, k| axes | u32::from((self.high[k] <= other.low[k]) | (other.high[k] <= self.low[k])) << k)
    }

    /// Its face at `level` on `axis`.
    pub fn flattened(mut self, axis: usize, level: f32) -> Self {
        (self.low[axis], self.high[axis]) = (level, level);
        self
    }

    /// The smallest that holds both.
    pub fn joined(&self, other: &Self) -> Self {
        Self {
            low: std::array::from_fn(|k| self.low[k].min(other.low[k])),
            high: std::array::from_fn(|k| self.high[k].max(other.high[k])),
        }
    }

    #[inline(always)]
    pub fn grown(&self, by: &[f32; D]) -> Self {
        Self { low: std::array::from_fn(|k| self.low[k] - by[k]), high: std::array::from_fn(|k| self.high[k] + by[k]) }
    }
}

#[derive(Clone, Copy)]
struct Chunk<const D: usize> {
    low: [Line; D],
    high: [Line; D],
    key: Line,
}

/// Each cuboid has a key, by which the first can be found.
#[derive(Default)]
pub(crate) struct Cuboids<const D: usize> {
    chunks: Vec<Chunk<D>>,
    length: usize,
}

impl<const D: usize> Cuboids<D> {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn chunks(&self) -> usize {
        self.chunks.len()
    }

    pub fn clear(&mut self) {
        self.chunks.clear();
        self.length = 0;
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.chunks.clone_from(&other.chunks);
        self.length = other.length;
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Cuboid<D> {
        let (chunk, lane) = (&self.chunks[at / LANES], at % LANES);
        Cuboid {
            low: std::array::from_fn(|k| chunk.low[k].0[lane]),
            high: std::array::from_fn(|k| chunk.high[k].0[lane]),
        }
    }

    #[inline(always)]
    fn set(&mut self, at: usize, cuboid: &Cuboid<D>, key: f32) {
        let (chunk, lane) = (&mut self.chunks[at / LANES], at % LANES);
        for k in 0..D {
            (chunk.low[k].0[lane], chunk.high[k].0[lane]) = (cuboid.low[k], cuboid.high[k]);
        }
        chunk.key.0[lane] = key;
    }

    #[inline(always)]
    pub fn push(&mut self, cuboid: &Cuboid<D>, key: f32) {
        if self.length.is_multiple_of(LANES) {
            let [low, high] = [f32::INFINITY, f32::NEG_INFINITY].map(Line::filled);
            self.chunks.push(Chunk { low: [low; D], high: [high; D], key: low });
        }
        self.set(self.length, cuboid, key);
        self.length += 1;
    }

    /// The last cuboid takes its place.
    #[inline(always)]
    pub fn remove(&mut self, at: usize) {
        self.length -= 1;
        let last = self.length;
        self.set(at, &self.get(last), self.chunks[last / LANES].key.0[last % LANES]);
        self.set(last, &Cuboid::NOWHERE, f32::INFINITY);
        self.chunks.truncate(last.div_ceil(LANES));
    }

    pub fn remove_keys_under(&mut self, least: f32) {
        for at in (0..self.length).rev() {
            if self.chunks[at / LANES].key.0[at % LANES] < least {
                self.remove(at);
            }
        }
    }

    #[cold]
    pub fn keep_better_half(&mut self, worth: impl Fn(&Cuboid<D>) -> f32) {
        let mut ranked: Vec<(f32, usize)> = (0..self.length).map(|at| (worth(&self.get(at)), at)).collect();
        let (worse, ..) =
            ranked.select_nth_unstable_by(self.length / 2, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        worse.sort_unstable_by_key(|entry| entry.1);
        worse.iter().rev().for_each(|entry| self.remove(entry.1));
    }

    /// The least key, infinite if there is none, and its place.
    #[inline(always)]
    pub fn first<S: Simd>(&self, simd: S) -> (f32, usize) {
        let (mut least, mut chunk_of) = (splat(simd, f32::INFINITY), splat(simd, 0.0));
        for (number, chunk) in self.chunks.iter().enumerate() {
            let key = chunk.key.load(simd);
            chunk_of = key.simd_lt(least).select(splat(simd, number as f32), chunk_of);
            least = least.min(key);
        }
        let key = least.reduce_min();
        let lane = lane_of(least, key);
        (key, chunk_of[lane] as usize * LANES + lane)
    }

    /// Per axis, whether one contains the part of `space` below `solid`, and the part above it.
    /// On the axis `up`, the two must begin at the same level.
    #[inline(always)]
    pub fn hold_parts<S: Simd>(
        &self,
        simd: S,
        space: &Cuboid<D>,
        solid: &Cuboid<D>,
        up: Option<usize>,
    ) -> [[bool; D]; 2] {
        let none = splat(simd, 0.0).simd_gt(0.0);
        let mut held = [[none; D]; 2];
        for chunk in &self.chunks {
            let (mut lows, mut highs, mut spans) = ([none; D], [none; D], [none; D]);
            for k in 0..D {
                let low = chunk.low[k].load(simd);
                lows[k] = if up == Some(k) { low.simd_eq(space.low[k]) } else { low.simd_le(space.low[k]) };
                highs[k] = chunk.high[k].load(simd).simd_ge(space.high[k]);
                spans[k] = lows[k] & highs[k];
            }
            for k in 0..D {
                let mut across = !none;
                for a in (0..D).filter(|&a| a != k) {
                    across &= spans[a];
                }
                held[0][k] |= across & lows[k] & chunk.high[k].load(simd).simd_ge(solid.low[k]);
                held[1][k] |= across & highs[k] & chunk.low[k].load(simd).simd_le(solid.high[k]);
            }
        }
        let mut any = [[false; D]; 2];
        for (any, held) in any.as_flattened_mut().iter_mut().zip(held.as_flattened()) {
            *any = held.any_true();
        }
        any
    }

    /// The one that overlaps `region` most.
    #[inline(always)]
    pub fn deepest_in<S: Simd>(&self, simd: S, region: &Cuboid<D>) -> Option<usize> {
        let (mut most, mut chunk_of) = (splat(simd, 0.0), splat(simd, 0.0));
        for (number, chunk) in self.chunks.iter().enumerate() {
            let mut shared = splat(simd, 1e20);
            for k in 0..D {
                shared *= (chunk.high[k].load(simd).min(region.high[k]) - chunk.low[k].load(simd).max(region.low[k]))
                    .max(0.0);
            }
            chunk_of = shared.simd_gt(most).select(splat(simd, number as f32), chunk_of);
            most = most.max(shared);
        }
        let greatest = most.reduce_max();
        let lane = lane_of(most, greatest);
        (greatest > 0.0).then(|| chunk_of[lane] as usize * LANES + lane)
    }

    /// [`Self::find_touching`] from code that is not compiled for one instruction set. Returns the work done.
    pub fn list_touching(&self, level: Level, region: &Cuboid<D>, found: &mut Vec<u32>) -> usize {
        #[simd]
        fn find<S: Simd, const D: usize>(simd: S, all: &Cuboids<D>, region: &Cuboid<D>, found: &mut Vec<u32>) {
            all.find_touching(simd, region, found);
        }
        at_best_level!(level, simd => find(simd, self, region, found));
        4 + self.chunks() / 2 + 3 * found.len()
    }

    /// The same among some `chunks`.
    pub fn list_touching_among(&self, level: Level, chunks: &[u32], region: &Cuboid<D>, found: &mut Vec<u32>) -> usize {
        #[simd]
        fn find<S: Simd, const D: usize>(
            simd: S,
            all: &Cuboids<D>,
            chunks: &[u32],
            region: &Cuboid<D>,
            found: &mut Vec<u32>,
        ) {
            for &number in chunks {
                all.chunks[number as usize].add_touching(simd, number as usize, region, found);
            }
        }
        found.clear();
        at_best_level!(level, simd => find(simd, self, chunks, region, found));
        4 + chunks.len() + 3 * found.len()
    }

    /// Lists, in ascending order, those that overlap or touch `region`.
    #[inline(always)]
    pub fn find_touching<S: Simd>(&self, simd: S, region: &Cuboid<D>, found: &mut Vec<u32>) {
        found.clear();
        for (number, chunk) in self.chunks.iter().enumerate() {
            chunk.add_touching(simd, number, region, found);
        }
    }

    /// Whether one holds `space`. On the axis `up`, the two must begin at the same level.
    #[inline(always)]
    pub fn hold<S: Simd>(&self, simd: S, space: &Cuboid<D>, up: Option<usize>) -> bool {
        for chunk in &self.chunks {
            let mut holds = splat(simd, 0.0).simd_eq(0.0);
            for k in 0..D {
                let low = chunk.low[k].load(simd);
                holds &= if up == Some(k) { low.simd_eq(space.low[k]) } else { low.simd_le(space.low[k]) };
                holds &= chunk.high[k].load(simd).simd_ge(space.high[k]);
            }
            if holds.any_true() {
                return true;
            }
        }
        false
    }
}

impl<const D: usize> Chunk<D> {
    #[inline(always)]
    fn add_touching<S: Simd>(&self, simd: S, number: usize, region: &Cuboid<D>, found: &mut Vec<u32>) {
        let mut apart = splat(simd, f32::NEG_INFINITY);
        for k in 0..D {
            let beyond = self.low[k].load(simd) - region.high[k];
            apart = apart.max(beyond.max(splat(simd, region.low[k]) - self.high[k].load(simd)));
        }
        for lane in true_lanes(apart.simd_le(0.0)) {
            found.push((number * LANES + lane) as u32);
        }
    }
}
