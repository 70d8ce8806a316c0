//! A short memory: B as `I + Σ uₖ vₖᵀ` for a few dilations, in which a pass takes O(n).

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::pass::{Pass, splat_each};
use super::vector::Padded;
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block, Blockwise};

/// Each update adds 4 n to the work of a pass.
const MOST_UPDATES: usize = 15;
/// The updates may shrink B this far below `I`, whose rounding errors it carries.
const GREATEST_DILATION: f64 = 1e6;

pub(super) struct LowRank {
    /// Vector after vector.
    u: Padded,
    v: Padded,
    updates: usize,
    most_updates: usize,
}

impl LowRank {
    pub fn new(n: usize) -> Result<Self> {
        // A dilation may take a second pass.
        let vectors = || Padded::zeros((MOST_UPDATES + 1) * n.next_multiple_of(BLOCK), "the r-algorithm");
        Ok(Self { u: vectors()?, v: vectors()?, updates: 0, most_updates: 0 })
    }

    pub fn reset(&mut self, alpha: f64) {
        self.updates = 0;
        self.most_updates = (GREATEST_DILATION.log(alpha) as usize).clamp(2, MOST_UPDATES + 1) - 1;
    }

    /// Whether it must be reset before the next dilation.
    pub fn is_full(&self) -> bool {
        self.updates >= self.most_updates
    }

    #[simd]
    pub fn pass<S: Simd>(&mut self, simd: S, Pass { u, v, g, t, bt }: Pass) {
        let newest = self.updates * g.len()..(self.updates + 1) * g.len();
        self.u.blocks_mut()[newest.clone()].copy_from_slice(u);
        self.v.blocks_mut()[newest.clone()].copy_from_slice(v);
        self.updates += 1;
        let (u, v) = (&self.u.blocks()[..newest.end], &self.v.blocks()[..newest.end]);
        t.copy_from_slice(g);
        add_product(simd, [v, u], g, t);
        bt.copy_from_slice(t);
        add_product(simd, [u, v], t, bt);
    }
}

/// `y += Σ uₖ (vₖ·x)`, four updates at a time. Each side holds its vectors one after another.
#[inline(always)]
fn add_product<S: Simd>(simd: S, [u, v]: [&[Block]; 2], x: &[Block], y: &mut [Block]) {
    let height = x.len();
    let y = &mut y[..height];
    for (u, v) in u.chunks(4 * height).zip(v.chunks(4 * height)) {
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
