//! The layout of a slab of a large B, and the one pass over it.
//!
//! B is stored in panels of four columns. Within a panel the columns take turns block by block, so
//! that the pass reads one stream. A panel's part of `B t` needs its whole `t`, so it is added one
//! panel late, from cache, while the next panel streams in.

use std::ops::Range;

use fearless_simd::prelude::*;
use nalgebra::{SMatrix, SVector};

use crate::base::simd::{BLOCK, Block, Blockwise};

pub(super) const PANEL: usize = 4;
type Tile = [Block; PANEL];

/// Writes these columns of the identity, as far down as their last one.
pub(super) fn set_to_identity(matrix: &mut [Block], columns: Range<usize>) {
    matrix.fill([0.0; BLOCK]);
    let height = columns.end.div_ceil(BLOCK);
    for (column, row) in columns.enumerate() {
        let tile = column / PANEL * height + row / BLOCK;
        matrix[tile * PANEL + column % PANEL][row % BLOCK] = 1.0;
    }
}

/// The squared error that rounding leaves in `B Bᵀg`, in units of one rounding. Each entry of `Bᵀg`
/// is off by a rounding of its terms, and carries that along its column.
pub(super) fn squared_noise(matrix: &[Block], g: &[Block]) -> f64 {
    let of_panel = |panel: &[Tile]| {
        let (mut columns, mut terms) = (SVector::<f64, PANEL>::zeros(), SVector::<f64, PANEL>::zeros());
        for (&tile, &g) in panel.iter().zip(g) {
            let squares = SMatrix::<f64, BLOCK, PANEL>::from(tile).map(|entry| entry * entry);
            columns += squares.row_sum_tr();
            terms += squares.tr_mul(&SVector::<f64, BLOCK>::from(g).map(|entry| entry * entry));
        }
        columns.dot(&terms)
    };
    matrix.as_chunks::<PANEL>().0.chunks(g.len()).map(of_panel).sum()
}

/// `B += u vᵀ`, then `t = Bᵀg` and `bt = B t`.
pub(super) struct Pass<'a> {
    pub u: &'a [Block],
    pub v: &'a [Block],
    pub g: &'a [Block],
    pub t: &'a mut [Block],
    pub bt: &'a mut [Block],
}

/// One panel's turn in the pass.
struct Turn<'a> {
    panel: &'a mut [Tile],
    v: [f64; PANEL],
    /// The panel before, and its part of `t`.
    behind: &'a [Tile],
    weights: [f64; PANEL],
}

impl Pass<'_> {
    /// Passes that take turns going `backwards` each start on what the last one left in cache.
    #[inline(always)]
    pub fn run<S: Simd>(mut self, simd: S, matrix: &mut [Block], columns: usize, backwards: bool) {
        let (height, count) = (self.g.len(), columns.div_ceil(PANEL));
        let mut rest = matrix.as_chunks_mut::<PANEL>().0;
        let mut behind: &[Tile] = &[];
        let mut weights = [0.0; PANEL];
        for done in 0..count {
            let (index, panel);
            if backwards {
                index = count - 1 - done;
                (rest, panel) = rest.split_at_mut(index * height);
            } else {
                index = done;
                (panel, rest) = rest.split_at_mut(height);
            }
            let turn = Turn { panel, v: self.v.as_flattened().as_chunks().0[index], behind, weights };
            weights = if done == 0 { self.sweep::<S, true>(simd, turn) } else { self.sweep::<S, false>(simd, turn) };
            self.t.as_flattened_mut().as_chunks_mut().0[index] = weights;
            behind = panel;
        }
        let weights = splat_each(simd, weights);
        for (bt, tile) in self.bt.iter_mut().zip(behind) {
            for part in 0..S::PARTS {
                add_columns(simd, bt, part, tile, &weights);
            }
        }
    }

    /// Updates a panel, adds the one behind it to `bt`, and returns the panel's part of `t`.
    /// The `FIRST` has none behind it, and clears `bt` instead.
    #[inline(always)]
    fn sweep<S: Simd, const FIRST: bool>(&mut self, simd: S, turn: Turn) -> [f64; PANEL] {
        let (height, panel) = (turn.panel.len(), turn.panel);
        let (u, g, bt) = (&self.u[..height], &self.g[..height], &mut self.bt[..height]);
        let behind = if FIRST { turn.behind } else { &turn.behind[..height] };
        let (v, weights) = (splat_each(simd, turn.v), splat_each(simd, turn.weights));
        let mut dots = [simd.splat(0.0); PANEL];
        for row in 0..height {
            for part in 0..S::PARTS {
                let (u, g) = (simd.load(&u[row], part), simd.load(&g[row], part));
                for column in 0..PANEL {
                    let block = &mut panel[row][column];
                    let updated = u.mul_add(v[column], simd.load(block, part));
                    simd.store(block, part, updated);
                    dots[column] = updated.mul_add(g, dots[column]);
                }
            }
            // Apart from the loop above, with which it would need more registers than AVX2 has.
            for part in 0..S::PARTS {
                if FIRST {
                    simd.store(&mut bt[row], part, simd.splat(0.0));
                } else {
                    add_columns(simd, &mut bt[row], part, &behind[row], &weights);
                }
            }
        }
        simd.sums(dots)
    }
}

#[inline(always)]
pub(super) fn splat_each<S: Simd>(simd: S, [a, b, c, d]: [f64; PANEL]) -> [S::f64s; PANEL] {
    [simd.splat(a), simd.splat(b), simd.splat(c), simd.splat(d)]
}

#[inline(always)]
fn add_columns<S: Simd>(simd: S, target: &mut Block, part: usize, tile: &Tile, weights: &[S::f64s; PANEL]) {
    let mut sum = simd.load(target, part);
    for (column, &weight) in tile.iter().zip(weights) {
        sum = simd.load(column, part).mul_add(weight, sum);
    }
    simd.store(target, part, sum);
}
