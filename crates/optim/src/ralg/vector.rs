//! Vectors laid out for the kernels, and the O(n) algebra of the inner loop.

use std::alloc::{Layout, alloc_zeroed};

use fearless_simd::prelude::*;
use nalgebra::{DVector, DVectorViewMut};

use crate::base::error::Result;
use crate::base::memory;
use crate::base::simd::{BLOCK, Block, Blockwise};

/// A vector that starts on a cache line and is padded with zeros to whole blocks.
pub struct Padded {
    storage: DVector<f64>,
    start: usize,
    length: usize,
}

impl Padded {
    pub fn zeros(length: usize, purpose: &str) -> Result<Self> {
        let storage = DVector::from_vec(untouched_zeros(length.next_multiple_of(BLOCK) + BLOCK - 1, purpose)?);
        let start = (storage.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % BLOCK;
        Ok(Self { storage, start, length })
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.storage.as_slice()[self.start..][..self.length]
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.storage.as_mut_slice()[self.start..][..self.length]
    }

    #[inline(always)]
    pub fn blocks(&self) -> &[Block] {
        self.storage.as_slice()[self.start..].as_chunks().0
    }

    #[inline(always)]
    pub fn blocks_mut(&mut self) -> &mut [Block] {
        self.storage.as_mut_slice()[self.start..].as_chunks_mut().0
    }

    pub fn view_mut(&mut self) -> DVectorViewMut<'_, f64> {
        self.storage.rows_mut(self.start, self.length)
    }

    /// Zeroes the padding too, into which a run that overflowed may have spread NaN.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.storage.as_mut_slice().fill(0.0);
    }
}

/// Zeros that the system supplies page by page as they are used, so that hundreds of MB cost no time at first.
fn untouched_zeros(length: usize, purpose: &str) -> Result<Vec<f64>> {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = length.saturating_mul(size_of::<f64>());
    if bytes < HUGE_PAGE {
        return memory::filled(0.0, length, purpose);
    }
    let shortage = || memory::shortage(bytes, purpose);
    let layout = Layout::array::<f64>(length).map_err(|_| shortage())?;
    // SAFETY: the layout is not empty.
    let start = unsafe { alloc_zeroed(layout) };
    if start.is_null() {
        return Err(shortage());
    }
    // SAFETY: the global allocator's memory for `length` numbers, and zero bits are a number.
    let zeros = unsafe { Vec::from_raw_parts(start.cast::<f64>(), length, length) };
    // Huge pages are quicker to get, to pass over and to give back. A refusal costs only speed.
    #[cfg(target_os = "linux")]
    // SAFETY: the range lies within the vector, and the advice changes no contents.
    unsafe {
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        libc::madvise(start.add(skipped).cast(), (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, libc::MADV_HUGEPAGE);
    }
    if memory::ensure_headroom().is_ok() {
        return Ok(zeros);
    }
    // The message needs memory too.
    drop(zeros);
    Err(shortage())
}

/// `a·a` and `a·b`.
#[inline(always)]
pub(super) fn square_and_dot<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> [f64; 2] {
    let zero = simd.splat(0.0);
    let (mut square, mut dot) = (zero, zero);
    for (a, b) in a.iter().zip(b) {
        for part in 0..S::PARTS {
            let a = simd.load(a, part);
            square = a.mul_add(a, square);
            dot = a.mul_add(simd.load(b, part), dot);
        }
    }
    let [square, dot, ..] = simd.sums([square, dot, zero, zero]);
    [square, dot]
}

/// `y += factor * x`.
#[inline(always)]
pub(super) fn add_multiple<S: Simd>(simd: S, y: &mut [Block], factor: f64, x: &[Block]) {
    let factor = simd.splat(factor);
    for (y, x) in y.iter_mut().zip(x) {
        for part in 0..S::PARTS {
            let sum = factor.mul_add(simd.load(x, part), simd.load(y, part));
            simd.store(y, part, sum);
        }
    }
}
