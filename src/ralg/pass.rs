//! The one pass over the matrix B, where nearly all the time of an iteration goes.
//!
//! B is stored in panels of four columns. Within a panel the columns take turns block by block, so
//! that the pass reads one stream. A panel's part of `B t` needs its whole `t`, so it is added one
//! panel late, from cache, while the next panel streams in.

use super::simd::{BLOCK, Block, Simd};

const PANEL: usize = 4;
type Tile = [Block; PANEL];

/// The numbers that an n-by-n matrix takes.
pub(super) fn matrix_length(n: usize) -> usize {
    n.next_multiple_of(BLOCK) * n.next_multiple_of(PANEL)
}

/// Where an entry of an n-by-n matrix lies.
pub(super) fn position(n: usize, row: usize, column: usize) -> usize {
    let tile = column / PANEL * n.div_ceil(BLOCK) + row / BLOCK;
    (tile * PANEL + column % PANEL) * BLOCK + row % BLOCK
}

/// `B += u vᵀ`, then `t = Bᵀg` and `bt = B t`.
pub(super) struct Pass<'a> {
    pub u: &'a [Block],
    pub v: &'a [Block],
    pub g: &'a [Block],
    pub t: &'a mut [Block],
    pub bt: &'a mut [Block],
}

impl Pass<'_> {
    /// Passes that take turns going `backwards` each start on what the last one left in cache.
    #[inline(always)]
    pub fn run<S: Simd>(mut self, simd: S, matrix: &mut [Block], n: usize, backwards: bool) {
        let (height, count) = (n.div_ceil(BLOCK), n.div_ceil(PANEL));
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
            let v = self.v.as_flattened().as_chunks().0[index];
            weights = match done {
                0 => self.sweep::<S, true>(simd, panel, v, behind, weights),
                _ => self.sweep::<S, false>(simd, panel, v, behind, weights),
            };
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

    /// Updates `panel` and returns its part of `t`. Adds the weighted panel `behind` to `bt`, which
    /// the `FIRST` sweep clears instead.
    #[inline(always)]
    fn sweep<S: Simd, const FIRST: bool>(
        &mut self,
        simd: S,
        panel: &mut [Tile],
        v: [f64; PANEL],
        behind: &[Tile],
        weights: [f64; PANEL],
    ) -> [f64; PANEL] {
        let height = panel.len();
        let (u, g, bt) = (&self.u[..height], &self.g[..height], &mut self.bt[..height]);
        let behind = if FIRST { behind } else { &behind[..height] };
        let (v, weights) = (splat_each(simd, v), splat_each(simd, weights));
        let mut dots = [simd.splat(0.0); PANEL];
        for row in 0..height {
            for part in 0..S::PARTS {
                let (u, g) = (simd.load(&u[row], part), simd.load(&g[row], part));
                for column in 0..PANEL {
                    let block = &mut panel[row][column];
                    let updated = simd.mul_add(u, v[column], simd.load(block, part));
                    simd.store(block, part, updated);
                    dots[column] = simd.mul_add(updated, g, dots[column]);
                }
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
fn splat_each<S: Simd>(simd: S, [a, b, c, d]: [f64; PANEL]) -> [S::Lanes; PANEL] {
    [simd.splat(a), simd.splat(b), simd.splat(c), simd.splat(d)]
}

#[inline(always)]
fn add_columns<S: Simd>(simd: S, target: &mut Block, part: usize, tile: &Tile, weights: &[S::Lanes; PANEL]) {
    let mut sum = simd.load(target, part);
    for (column, &weight) in tile.iter().zip(weights) {
        sum = simd.mul_add(simd.load(column, part), weight, sum);
    }
    simd.store(target, part, sum);
}
