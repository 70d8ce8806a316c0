//! A cache line at a time, sixteen `f32` or eight `f64`, in whatever vector instructions the CPU has.
//!
//! They are chosen at run time, since one build must run on every node of a cluster. A kernel is a `#[simd]`
//! function, and what it calls is `#[inline(always)]`: any other function is compiled without the instructions.

use std::sync::OnceLock;

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, f64x4, mask32x16};

pub const LANES: usize = 16;

/// Sixteen numbers in memory, on one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Line(pub [f32; LANES]);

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
pub fn splat<S: Simd>(simd: S, value: f32) -> f32x16<S> {
    f32x16::splat(simd, value)
}

/// The sixteen numbers from `at` on.
#[inline(always)]
pub fn load_at<S: Simd>(simd: S, values: &[f32], at: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[at..at + LANES])
}

/// Writes the chosen lanes from `at` on. It may spoil up to sixteen places.
#[inline(always)]
pub fn append<S: Simd>(simd: S, values: &mut [f32], at: usize, lanes: f32x16<S>, chosen: mask32x16<S>) {
    let values = &mut values[at..at + LANES];
    if S::f32s::LEN == LANES {
        return lanes.compress(chosen).store_slice(values);
    }
    // Joining the halves in registers takes shuffles and branches, and in memory nothing.
    let ((low, high), (of_low, of_high)) = (lanes.split(), simd.split_mask32x16(chosen));
    low.compress(of_low).store_slice(&mut values[..LANES / 2]);
    high.compress(of_high).store_slice(&mut values[(of_low.to_bitmask() as u8).count_ones() as usize..][..LANES / 2]);
}

/// The lanes that are true, lowest first.
#[inline(always)]
pub fn true_lanes<S: Simd>(mask: mask32x16<S>) -> impl Iterator<Item = usize> {
    let mut bits = mask.to_bitmask();
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// The first lane that holds `value`; 0 if none does.
#[inline(always)]
pub fn lane_of<S: Simd>(lanes: f32x16<S>, value: f32) -> usize {
    lanes.simd_eq(value).to_bitmask().trailing_zeros() as usize % LANES
}

/// The `f64` in a cache line. The r-algorithm's vectors are padded to whole blocks.
pub const BLOCK: usize = 8;
pub type Block = [f64; BLOCK];

/// Blocks of `f64`, one register at a time.
pub trait Blockwise: Simd {
    const WIDTH: usize = Self::f64s::LEN;
    /// The registers that one block fills.
    const PARTS: usize = BLOCK / Self::WIDTH;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::f64s {
        Self::f64s::splat(self, value)
    }

    #[inline(always)]
    fn load(self, block: &Block, part: usize) -> Self::f64s {
        Self::f64s::from_slice(self, &block[part * Self::WIDTH..][..Self::WIDTH])
    }

    #[inline(always)]
    fn store(self, block: &mut Block, part: usize, value: Self::f64s) {
        value.store_slice(&mut block[part * Self::WIDTH..][..Self::WIDTH]);
    }

    /// The sum over the lanes of each of four registers.
    #[inline(always)]
    fn sums(self, [a, b, c, d]: [Self::f64s; 4]) -> [f64; 4] {
        let (ab, cd) = (a.unzip_low(b) + a.unzip_high(b), c.unzip_low(d) + c.unzip_high(d));
        match Self::WIDTH {
            2 => [ab[0], ab[1], cd[0], cd[1]],
            4 => {
                // Halves first, since a sum of neighbours is the slower instruction.
                let ac = f64x4::load_array(self, [a[0], a[1], c[2], c[3]])
                    + f64x4::load_array(self, [a[2], a[3], c[0], c[1]]);
                let bd = f64x4::load_array(self, [b[0], b[1], d[2], d[3]])
                    + f64x4::load_array(self, [b[2], b[3], d[0], d[1]]);
                let all = f64x4::load_array(self, [ac[0], bd[1], ac[2], bd[3]])
                    + f64x4::load_array(self, [ac[1], bd[0], ac[3], bd[2]]);
                [all[0], all[1], all[2], all[3]]
            }
            _ => {
                let (ab, cd) = (ab + ab.rotate_elements_left::<2>(), cd + cd.rotate_elements_left::<2>());
                [ab[0] + ab[1], ab[4] + ab[5], cd[0] + cd[1], cd[4] + cd[5]]
            }
        }
    }
}

impl<S: Simd> Blockwise for S {}

/// The instruction sets of this CPU under their names in `BOXPACK_KERNEL`, the fastest first.
pub fn levels() -> impl Iterator<Item = (&'static str, Level)> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [
        ("avx512", best.as_avx512().map(Simd::level)),
        ("avx2", best.as_avx2().map(Simd::level)),
        ("portable", best.as_sse2().map(Simd::level)),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [("portable", Some(best))];
    levels.into_iter().filter_map(|(name, level)| Some((name, level?)))
}

/// The one that `BOXPACK_KERNEL` names, if the CPU has it; otherwise the fastest.
pub fn chosen_level() -> Level {
    static CHOSEN: OnceLock<Level> = OnceLock::new();
    *CHOSEN.get_or_init(|| {
        let wanted = std::env::var("BOXPACK_KERNEL").unwrap_or_default();
        let chosen = levels().find(|(name, _)| *name == wanted).or_else(|| levels().next());
        chosen.inspect(|(name, _)| log::info!("vector kernel: {name}")).map_or_else(Level::new, |(_, level)| level)
    })
}

/// Like `fearless_simd::dispatch!`, less one x86 level that would only lengthen the build.
#[macro_export]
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
pub use at_best_level;
