//! The kernels for a large matrix `M + Σ uₖ vₖᵀ`, whose pass goes over `M` in slabs of columns.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use nalgebra::Vector4;

use super::pass::{PANEL, Tile, add_columns, splat_each};
use crate::base::simd::{BLOCK, Block, Blockwise, prefetch};

/// The most updates held back. Each adds 4 n to the work of a pass.
pub(super) const MOST_HELD: usize = 16;

/// The matrix `Σ uₖ vₖᵀ`. Each side holds its vectors one after another.
#[derive(Clone, Copy, Default)]
pub(super) struct Updates<'a> {
    pub u: &'a [Block],
    pub v: &'a [Block],
}

impl Updates<'_> {
    pub fn transposed(self) -> Self {
        Self { u: self.v, v: self.u }
    }

    /// `y += Σ uₖ (vₖ·x)`, four updates at a time.
    #[inline(always)]
    pub fn add_product<S: Simd>(self, simd: S, x: &[Block], y: &mut [Block]) {
        let height = x.len();
        let y = &mut y[..height];
        for (u, v) in self.u.chunks(4 * height).zip(self.v.chunks(4 * height)) {
            // The last group is filled up with its first update, at no weight.
            let starts = [0, 1, 2, 3].map(|k| if k * height < u.len() { k * height } else { 0 });
            let [a, b, c, d] = starts;
            let v = [&v[a..][..height], &v[b..][..height], &v[c..][..height], &v[d..][..height]];
            let mut dots = [simd.splat(0.0); 4];
            for row in 0..height {
                for part in 0..S::PARTS {
                    let x = simd.load(&x[row], part);
                    for k in 0..4 {
                        dots[k] = simd.load(&v[k][row], part).mul_add(x, dots[k]);
                    }
                }
            }
            let dots = simd.sums(dots);
            let weight = |k: usize| if starts[k] > 0 { dots[k] } else { 0.0 };
            let weights = splat_each(simd, [dots[0], weight(1), weight(2), weight(3)]);
            let u = [&u[a..][..height], &u[b..][..height], &u[c..][..height], &u[d..][..height]];
            for row in 0..height {
                for part in 0..S::PARTS {
                    let mut sum = simd.load(&y[row], part);
                    for k in 0..4 {
                        sum = simd.load(&u[k][row], part).mul_add(weights[k], sum);
                    }
                    simd.store(&mut y[row], part, sum);
                }
            }
        }
    }

    /// Adds the columns from `column` on to a panel. Each entry stays in a register through all updates.
    /// That is much work on little memory, so the panel `ahead` is fetched meanwhile.
    #[inline(always)]
    fn add_to<S: Simd>(self, simd: S, panel: &mut [Tile], column: usize, ahead: &[Tile]) {
        let height = panel.len();
        let mut factors = [[0.0; PANEL]; MOST_HELD];
        for (factors, v) in factors.iter_mut().zip(self.v.chunks(height)) {
            *factors = v.as_flattened().as_chunks().0[column / PANEL];
        }
        let factors = &factors[..self.u.len() / height];
        // Only AVX-512 has the registers for four tiles.
        let whole = if S::PARTS == 1 { height - height % 4 } else { 0 };
        for row in (0..whole).step_by(4) {
            self.add_to_tiles::<S, 4, 1>(simd, panel, row, factors, ahead);
        }
        for row in whole..height {
            match S::PARTS {
                1 => self.add_to_tiles::<S, 1, 1>(simd, panel, row, factors, ahead),
                _ => self.add_to_tiles::<S, 1, 2>(simd, panel, row, factors, ahead),
            }
        }
    }

    /// Works on `ROWS` tiles from `row` on, and on `PARTS` registers of each of their blocks at a time.
    #[inline(always)]
    fn add_to_tiles<S: Simd, const ROWS: usize, const PARTS: usize>(
        self,
        simd: S,
        panel: &mut [Tile],
        row: usize,
        factors: &[[f64; PANEL]],
        ahead: &[Tile],
    ) {
        let height = panel.len();
        let tiles = &mut panel[row..][..ROWS];
        ahead.get(row..row + ROWS).unwrap_or_default().as_flattened().iter().for_each(prefetch);
        for first in (0..S::PARTS).step_by(PARTS) {
            let mut sums = [[[simd.splat(0.0); PANEL]; PARTS]; ROWS];
            for i in 0..ROWS {
                for part in 0..PARTS {
                    for column in 0..PANEL {
                        sums[i][part][column] = simd.load(&tiles[i][column], first + part);
                    }
                }
            }
            for (k, &factors) in factors.iter().enumerate() {
                let (u, factors) = (&self.u[k * height + row..][..ROWS], splat_each(simd, factors));
                for i in 0..ROWS {
                    for part in 0..PARTS {
                        let u = simd.load(&u[i], first + part);
                        for column in 0..PANEL {
                            sums[i][part][column] = u.mul_add(factors[column], sums[i][part][column]);
                        }
                    }
                }
            }
            for i in 0..ROWS {
                for part in 0..PARTS {
                    for column in 0..PANEL {
                        simd.store(&mut tiles[i][column], first + part, sums[i][part][column]);
                    }
                }
            }
        }
    }
}

/// Some neighbouring columns `S` of `M`, with their share of a pass: `S += due`, `t += Sᵀg`, `part = S t`.
pub(super) struct Slab<'a> {
    pub tiles: &'a mut [Tile],
    pub first_column: usize,
    /// Whether `tiles` are yet to be set to the identity's.
    pub is_identity: bool,
    pub due: Updates<'a>,
    pub g: &'a [Block],
    pub t: &'a mut [Block],
    pub part: &'a mut [Block],
}

impl Slab<'_> {
    #[simd]
    pub fn pass<S: Simd>(self, simd: S, backwards: bool) {
        let Self { tiles, first_column, is_identity, due, g, t, part } = self;
        let (height, t) = (g.len(), t.as_flattened_mut().as_chunks_mut::<PANEL>().0);
        let count = tiles.len() / height;
        part.fill([0.0; BLOCK]);
        for done in 0..count {
            let index = if backwards { count - 1 - done } else { done };
            let (before, rest) = tiles.split_at_mut(index * height);
            let (panel, after) = rest.split_at_mut(height);
            let column = first_column + index * PANEL;
            if !due.u.is_empty() {
                if is_identity {
                    set_to_identity(panel, column);
                }
                let ahead = if backwards { &before[before.len().saturating_sub(height)..] } else { after };
                due.add_to(simd, panel, column, ahead);
            }
            let mut dots = [simd.splat(0.0); PANEL];
            for (tile, g) in panel.iter().zip(g) {
                for lanes in 0..S::PARTS {
                    let g = simd.load(g, lanes);
                    for k in 0..PANEL {
                        dots[k] = simd.load(&tile[k], lanes).mul_add(g, dots[k]);
                    }
                }
            }
            t[index] = (Vector4::from(t[index]) + Vector4::from(simd.sums(dots))).into();
            // Back up the panel, whose last rows are still in the first-level cache.
            let weights = splat_each(simd, t[index]);
            for (tile, sum) in panel.iter().zip(&mut *part).rev() {
                for lanes in 0..S::PARTS {
                    add_columns(simd, sum, lanes, tile, &weights);
                }
            }
        }
    }
}

/// The padding gets its ones too. They meet only the zeros that pad the vectors.
fn set_to_identity(panel: &mut [Tile], first_column: usize) {
    panel.fill([[0.0; BLOCK]; PANEL]);
    for (k, column) in (first_column..first_column + PANEL).enumerate() {
        panel[column / BLOCK][k][column % BLOCK] = 1.0;
    }
}
