//! A small B as `U √D`, with U unit upper triangular and D diagonal: Bierman's form of the square-root update.
//!
//! For the change `Δ` of the subgradient, one sweep forms `r = UᵀΔ` and `w = D r`. From `a₀ = r·w / (α² − 1)` and
//! `k₀ = 0`, a second one dilates column by column:
//!
//! ```text
//! aⱼ = aⱼ₋₁ + rⱼ wⱼ        Dⱼ₊ = Dⱼ aⱼ₋₁ / aⱼ        Uⱼ₊ = Uⱼ − kⱼ₋₁ rⱼ / aⱼ₋₁        kⱼ = kⱼ₋₁ + wⱼ Uⱼ
//! ```
//!
//! That is 3 n² / 2 multiplications, and the last `k` is `B BᵀΔ`, from which the new direction follows in O(n).

use std::ops::Range;

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use nalgebra::DVectorView;

use super::metric::Dilation;
use super::vector::Padded;
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block, Blockwise};

const PURPOSE: &str = "the r-algorithm's matrix";
/// The columns that the first sweep takes at once, and the registers of rows that the second does.
const GROUP: usize = 4;

pub(super) struct Triangle {
    /// U, column after column, in whole groups. What lies under the diagonal's blocks is never touched.
    entries: Padded,
    /// From one column to the next: an odd number of cache lines, so that a row spreads over the cache's sets.
    stride: usize,
    d: Padded,
    /// In the second sweep, `rⱼ / aⱼ₋₁`.
    r: Padded,
    w: Padded,
    last_g: Padded,
    change: Padded,
}

#[inline(always)]
fn groups(vector: &mut Padded, count: usize) -> &mut [[f64; GROUP]] {
    &mut vector.blocks_mut().as_flattened_mut().as_chunks_mut().0[..count]
}

impl Triangle {
    pub fn new(n: usize) -> Result<Self> {
        let (stride, vector) = ((n.div_ceil(BLOCK) | 1) * BLOCK, || Padded::zeros(n, PURPOSE));
        let entries = Padded::zeros(stride * n.next_multiple_of(GROUP), PURPOSE)?;
        Ok(Self { entries, stride, d: vector()?, r: vector()?, w: vector()?, last_g: vector()?, change: vector()? })
    }

    /// Sets B to the identity, with `g` as the last subgradient.
    pub fn reset(&mut self, g: &[Block]) {
        for (j, column) in self.entries.values_mut().chunks_exact_mut(self.stride).enumerate() {
            column[..(j + 1).next_multiple_of(BLOCK)].fill(0.0);
            column[j] = 1.0;
        }
        self.d.blocks_mut().fill([1.0; BLOCK]);
        self.last_g.blocks_mut().copy_from_slice(g);
    }

    /// Multiplies the last subgradient by `factor`.
    pub fn rescale_subgradient(&mut self, factor: f64) {
        self.last_g.view_mut().scale_mut(factor);
    }

    /// Dilates along the change to `g`, and renews `p`. `s_square` is the last `s·s`.
    #[inline(always)]
    pub fn dilate<S: Simd>(&mut self, simd: S, g: &[Block], alpha: f64, p: &mut [Block], s_square: f64) -> Dilation {
        let (rows, mut g_dot_p) = (g.len(), simd.splat(0.0));
        let (last_g, change) = (&mut self.last_g.blocks_mut()[..rows], &mut self.change.blocks_mut()[..rows]);
        let p = &mut p[..rows];
        for row in 0..rows {
            for part in 0..S::PARTS {
                let g = simd.load(&g[row], part);
                simd.store(&mut change[row], part, g - simd.load(&last_g[row], part));
                simd.store(&mut last_g[row], part, g);
                g_dot_p = g.mul_add(simd.load(&p[row], part), g_dot_p);
            }
        }
        let r_square = self.first_sweep(simd);
        self.weigh_columns(simd, r_square * ((alpha - 1.0) * (alpha + 1.0)).recip());

        // Of `t = Bᵀg`, the dilation takes the share `1 − 1/α²` of the square of its part along `t − s`.
        let r_dot_s = g_dot_p.reduce_sum() - s_square;
        let taken = (1.0 - (alpha * alpha).recip()) * (r_square + r_dot_s) / r_square;
        let new_s_square = (s_square + 2.0 * r_dot_s + r_square) - taken * (r_square + r_dot_s);
        let p_square = self.second_sweep::<S, true>(simd, 1.0 - taken, p);
        Dilation { r_square, squares: [new_s_square, p_square], inherited: 1.0, cancelled: s_square }
    }

    /// Takes `p` from the matrix itself. Returns `s·s` and `p·p`.
    #[simd]
    pub fn recompute<S: Simd>(&mut self, simd: S, g: &[Block], p: &mut [Block]) -> [f64; 2] {
        self.change.blocks_mut().copy_from_slice(g);
        p.fill([0.0; BLOCK]);
        [self.first_sweep(simd), self.second_sweep::<S, false>(simd, 1.0, p)]
    }

    /// See [`super::pass::squared_noise`].
    pub fn squared_noise(&self, g: &[Block]) -> f64 {
        let of_column = |(j, (column, d)): (usize, (&[f64], &f64))| {
            let terms: f64 = column[..=j].iter().zip(g.as_flattened()).map(|(entry, g)| (entry * g).powi(2)).sum();
            (d * DVectorView::from(&column[..=j]).norm_squared()) * (d * terms)
        };
        self.entries.values().chunks_exact(self.stride).zip(self.d.values()).enumerate().map(of_column).sum()
    }

    /// Returns `r·w`. It goes backwards, so that each sweep starts on what the other left in cache.
    #[inline(always)]
    fn first_sweep<S: Simd>(&mut self, simd: S) -> f64 {
        let (count, stride) = (self.d.values().len().div_ceil(GROUP), self.stride);
        let (d, r, w) = (groups(&mut self.d, count), groups(&mut self.r, count), groups(&mut self.w, count));
        let (entries, change) = (self.entries.values(), self.change.blocks().as_flattened());
        assert!(GROUP * count <= change.len() && change.len() <= stride && GROUP * count * stride <= entries.len());
        let mut square = f64x4::splat(simd, 0.0);
        for group in (0..count).rev() {
            let (mut dots, mut row) = ([simd.splat(0.0); GROUP], 0);
            while row < GROUP * (group + 1) {
                // SAFETY: a register's rows lie in one block, and so within `change`, as asserted.
                let x = S::f64s::from_slice(simd, unsafe { change.get_unchecked(row..row + S::WIDTH) });
                for j in 0..GROUP {
                    let at = (GROUP * group + j) * stride + row;
                    // SAFETY: those rows lie within a column too, and there are `count` groups of columns.
                    let entry = unsafe { entries.get_unchecked(at..at + S::WIDTH) };
                    dots[j] = S::f64s::from_slice(simd, entry).mul_add(x, dots[j]);
                }
                row += S::WIDTH;
            }
            let new_r = f64x4::load_array(simd, simd.sums(dots));
            let new_w = new_r * f64x4::load_array_ref(simd, &d[group]);
            new_r.store_array(&mut r[group]);
            new_w.store_array(&mut w[group]);
            square = new_r.mul_add(new_w, square);
        }
        square.reduce_sum()
    }

    /// Renews D from `a₀`, and turns `r` into the factors on `k`.
    #[inline(always)]
    fn weigh_columns<S: Simd>(&mut self, simd: S, first_a: f64) {
        let count = self.d.values().len().div_ceil(GROUP);
        let (d, r, w) = (groups(&mut self.d, count), groups(&mut self.r, count), groups(&mut self.w, count));
        let mut carried = f64x4::splat(simd, first_a);
        for group in 0..count {
            let old_r = f64x4::load_array_ref(simd, &r[group]);
            let terms = old_r * f64x4::load_array_ref(simd, &w[group]);
            let pairs = terms + terms.shift_elements_right::<1>(0.0);
            let sums = pairs + pairs.shift_elements_right::<2>(0.0);
            let (before, after) = (carried + sums.shift_elements_right::<1>(0.0), carried + sums);
            carried += f64x4::splat(simd, sums[3]);
            (old_r / before).store_array(&mut r[group]);
            (f64x4::load_array_ref(simd, &d[group]) * (before / after)).store_array(&mut d[group]);
        }
    }

    /// Goes by strips of rows, whose `k` stays in registers. Adds `factor * k` to `p`, and returns `p·p`.
    #[inline(always)]
    fn second_sweep<S: Simd, const UPDATES: bool>(&mut self, simd: S, factor: f64, p: &mut [Block]) -> f64 {
        let (n, stride, entries) = (self.d.values().len(), self.stride, self.entries.values_mut());
        assert!(n.next_multiple_of(BLOCK) <= stride && n * stride <= entries.len());
        let mut matrix = Columns { entries, stride, on_k: &self.r.values()[..n], w: &self.w.values()[..n] };
        let (factor, mut square) = (simd.splat(factor), simd.splat(0.0));
        for (strip, p) in p.as_flattened_mut().chunks_mut(GROUP * S::WIDTH).enumerate() {
            let (top, mut k) = (strip * GROUP * S::WIDTH, [simd.splat(0.0); GROUP]);
            let from = |register: usize| n.min(top + register * S::WIDTH);
            // SAFETY: each range is under `n`, and begins at the first row of its last register. So that register lies
            // in a block that has one of the `n` rows, and the assertion covers it.
            unsafe {
                matrix.add::<S, UPDATES, 1>(simd, top, from(0)..from(1), &mut k);
                matrix.add::<S, UPDATES, 2>(simd, top, from(1)..from(2), &mut k);
                matrix.add::<S, UPDATES, 3>(simd, top, from(2)..from(3), &mut k);
                matrix.add::<S, UPDATES, GROUP>(simd, top, from(3)..n, &mut k);
            }
            for register in 0..GROUP {
                if let Some(p) = p.get_mut(register * S::WIDTH..(register + 1) * S::WIDTH) {
                    let new_p = factor.mul_add(k[register], S::f64s::from_slice(simd, p));
                    new_p.store_slice(p);
                    square = new_p.mul_add(new_p, square);
                }
            }
        }
        square.reduce_sum()
    }
}

struct Columns<'a> {
    entries: &'a mut [f64],
    stride: usize,
    on_k: &'a [f64],
    w: &'a [f64],
}

impl Columns<'_> {
    /// Takes these columns into `k`, for so many registers from the row `top` on.
    ///
    /// # Safety
    /// Those rows of those columns lie within the entries.
    #[inline(always)]
    unsafe fn add<S: Simd, const UPDATES: bool, const REGISTERS: usize>(
        &mut self,
        simd: S,
        top: usize,
        columns: Range<usize>,
        k: &mut [S::f64s; GROUP],
    ) {
        for j in columns {
            let (on_k, w) = (simd.splat(self.on_k[j]), simd.splat(self.w[j]));
            for register in 0..REGISTERS {
                let at = j * self.stride + top + register * S::WIDTH;
                // SAFETY: passed on to the caller.
                let place = unsafe { self.entries.get_unchecked_mut(at..at + S::WIDTH) };
                let entry = S::f64s::from_slice(simd, place);
                if UPDATES {
                    (-on_k).mul_add(k[register], entry).store_slice(place);
                }
                k[register] = w.mul_add(entry, k[register]);
            }
        }
    }
}
