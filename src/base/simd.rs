//! Sixteen `f32` at a time, in whatever vector instructions the CPU has.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

pub(crate) const LANES: usize = 16;

/// Sixteen numbers in memory, on one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Line(pub [f32; LANES]);

impl Line {
    pub const fn filled(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, lanes: f32x16<S>) {
        lanes.store_array(&mut self.0);
    }
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f32) -> f32x16<S> {
    f32x16::splat(simd, value)
}

/// The sixteen numbers from `at` on.
#[inline(always)]
pub(crate) fn load_at<S: Simd>(simd: S, values: &[f32], at: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[at..at + LANES])
}

/// Writes the chosen lanes from `at` on. It may spoil up to sixteen places.
#[inline(always)]
pub(crate) fn append<S: Simd>(values: &mut [f32], at: usize, lanes: f32x16<S>, chosen: mask32x16<S>) {
    lanes.compress(chosen).store_slice(&mut values[at..at + LANES]);
}

/// The lanes that are true, lowest first.
#[inline(always)]
pub(crate) fn true_lanes<S: Simd>(mask: mask32x16<S>) -> impl Iterator<Item = usize> {
    let mut bits = mask.to_bitmask();
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// The first lane that holds `value`; 0 if none does.
#[inline(always)]
pub(crate) fn lane_of<S: Simd>(lanes: f32x16<S>, value: f32) -> usize {
    lanes.simd_eq(value).to_bitmask().trailing_zeros() as usize % LANES
}

/// Like `fearless_simd::dispatch!`, less one x86 level that would only lengthen the build.
macro_rules! at_best_level {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match ($level.as_avx512(), $level.as_avx2(), $level.as_sse2()) {
            (Some($simd), _, _) => $work,
            (_, Some($simd), _) => $work,
            (_, _, Some($simd)) => $work,
            _ => unreachable!("every x86-64 has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $work);
        result
    }};
}
pub(crate) use at_best_level;
