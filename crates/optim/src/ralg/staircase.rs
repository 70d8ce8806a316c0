//! A large B as a block triangle, which halves its memory and the work of a pass.
//!
//! The iterates depend on `B Bᵀ` alone, so any factor of that will do. This one is cut into slabs of columns, each
//! with no entries below its own diagonal block. A dilation keeps that shape if every slab takes a rank-one update
//! of its own. That is Carlson's triangular form (1973) of Potter's square-root update, by blocks.
//!
//! Slab `j` has its part `rⱼ` of `r`, and `bⱼ = Bⱼ rⱼ`. From `a₀ = r·r / (α² − 1)` and `k₀ = 0`:
//!
//! ```text
//! aⱼ = aⱼ₋₁ + rⱼ·rⱼ        σ = √(aⱼ₋₁ / aⱼ)        kⱼ = kⱼ₋₁ + bⱼ
//! uⱼ = −(bⱼ / (1 + σ) + kⱼ₋₁ / σ) / aⱼ             Bⱼ₊ = Bⱼ + uⱼ rⱼᵀ
//! ```

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::Stop;
use super::pass::{self, PANEL, Pass};
use super::team::Team;
use super::vector::{Padded, add_multiple, square_and_dot};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block, Blockwise};

const PURPOSE: &str = "the r-algorithm's matrix";
/// A thread's part of a pass must outweigh the time to hand it over.
const ENTRIES_PER_THREAD: usize = 250_000;

pub(super) struct Staircase {
    shape: Shape,
    /// Slab after slab, each but for its pending update.
    entries: Padded,
    /// Slab after slab, its `u`, and its parts of `p` and of `B t`.
    vectors: Padded,
    k: Padded,
    /// Whether B is the identity, and `entries` yet to be written.
    is_identity: bool,
    team: Team,
}

#[derive(Clone, Copy)]
struct Shape {
    n: usize,
    /// The columns of a slab. The sums depend on it, so it does not depend on the number of threads.
    width: usize,
}

impl Shape {
    /// Each slab's columns. Its rows end where they do.
    fn slabs(self) -> impl DoubleEndedIterator<Item = Range<usize>> + Send {
        (0..self.n).step_by(self.width).map(move |first| first..self.n.min(first + self.width))
    }

    /// Each slab's columns in blocks, with its `u`, `p` and `B t`.
    #[inline(always)]
    fn vectors(self, mut rest: &mut [Block]) -> impl Iterator<Item = (Range<usize>, [&mut [Block]; 3])> {
        self.slabs().map(move |columns| {
            let own = blocks_of(&columns);
            (own.clone(), [(); 3].map(|()| take(&mut rest, own.end, false)))
        })
    }
}

fn blocks_of(columns: &Range<usize>) -> Range<usize> {
    columns.start / BLOCK..columns.end.div_ceil(BLOCK)
}

fn entry_blocks(columns: &Range<usize>) -> usize {
    blocks_of(columns).end * columns.len().next_multiple_of(PANEL)
}

/// Splits `count` blocks off one end.
#[inline(always)]
fn take<'a>(rest: &mut &'a mut [Block], count: usize, from_back: bool) -> &'a mut [Block] {
    let taken = if from_back { rest.split_off_mut(rest.len() - count..) } else { rest.split_off_mut(..count) };
    taken.expect("the memory was sized for all slabs")
}

impl Staircase {
    /// `width` is a multiple of `BLOCK`.
    pub fn new(n: usize, width: usize) -> Result<Self> {
        let shape = Shape { n, width };
        let zeros = |blocks: usize| Padded::zeros(BLOCK * blocks, PURPOSE);
        let entries = zeros(shape.slabs().map(|columns| entry_blocks(&columns)).sum())?;
        let vectors = zeros(shape.slabs().map(|columns| 3 * blocks_of(&columns).end).sum())?;
        Ok(Self { shape, entries, vectors, k: zeros(n.div_ceil(BLOCK))?, is_identity: true, team: Team::default() })
    }

    /// Sets B to the identity, with `g` as the last subgradient. The next pass writes the entries, since it can be
    /// interrupted.
    pub fn reset(&mut self, g: &[Block], threads: usize) {
        self.vectors.clear();
        for (own, [_, p, _]) in self.shape.vectors(self.vectors.blocks_mut()) {
            p[own.clone()].copy_from_slice(&g[own]);
        }
        self.is_identity = true;
        self.team.grow_to(threads.min(self.entries.values().len() / ENTRIES_PER_THREAD));
    }

    /// Multiplies the last subgradient by `factor`.
    pub fn rescale_subgradient(&mut self, factor: f64) {
        for (_, [_, p, _]) in self.shape.vectors(self.vectors.blocks_mut()) {
            p.as_flattened_mut().iter_mut().for_each(|entry| *entry *= factor);
        }
    }

    /// Applies the pending updates along `r`, then forms `t = Bᵀg` and each slab's part of `B t`.
    /// After an interrupt, B must be reset.
    pub fn pass<S: Simd>(
        &mut self,
        simd: S,
        [r, g]: [&[Block]; 2],
        mut t: &mut [Block],
        backwards: bool,
        interrupt: Interrupt,
    ) -> std::result::Result<(), Stop> {
        let is_identity = std::mem::take(&mut self.is_identity);
        let (mut slabs, mut entries, mut vectors) =
            (self.shape.slabs(), self.entries.blocks_mut(), self.vectors.blocks_mut());
        let next = move || {
            let columns = if backwards { slabs.next_back() } else { slabs.next() }?;
            let own = blocks_of(&columns);
            let (u, rest) = take(&mut vectors, 3 * own.end, backwards).split_at_mut(own.end);
            let (t, bt) = (take(&mut t, own.len(), backwards), &mut rest[own.end..]);
            let pass = Pass { u, g: &g[..own.end], v: &r[own], t, bt };
            Some((pass, take(&mut entries, entry_blocks(&columns), backwards), columns))
        };
        let work = |(pass, entries, columns): (Pass, &mut [Block], Range<usize>)| {
            if is_identity {
                pass::set_to_identity(entries, columns.clone());
            }
            pass_slab(simd, pass, entries, columns.len(), backwards);
        };
        self.team.share_out(next, work, interrupt)
    }

    /// After a pass, prepares the dilation along `r`, and forms `s₊` and `p₊`. Returns the greatest factor with
    /// which a slab's part of `p` passes its error on.
    #[simd]
    pub fn advance<S: Simd>(
        &mut self,
        simd: S,
        alpha: f64,
        r_square: f64,
        [r, t]: [&[Block]; 2],
        [s, sum]: [&mut [Block]; 2],
    ) -> f64 {
        self.k.clear();
        sum.fill([0.0; BLOCK]);
        s.copy_from_slice(t);
        // In units of `r·r`, whose square may leave the range.
        let (mut a, mut k_dot_g, mut inherited) = (((alpha - 1.0) * (alpha + 1.0)).recip(), 0.0, 0.0_f64);
        for (own, [u, p, bt]) in self.shape.vectors(self.vectors.blocks_mut()) {
            let [square, dot] = square_and_dot(simd, &r[own.clone()], &t[own.clone()]);
            let (square, dot) = (square / r_square, dot / r_square);
            let sigma = (a / (a + square)).sqrt();
            a += square;
            let (on_b, on_k) = (-(a * (1.0 + sigma)).recip(), -(a * sigma).recip());
            // sⱼ₊ = tⱼ + (uⱼ·g) rⱼ, and pⱼ₊ = Bⱼ tⱼ + (uⱼ·g) bⱼ + (rⱼ·sⱼ₊) uⱼ.
            let u_dot_g = on_b * dot + on_k * k_dot_g;
            let r_dot_s = dot + u_dot_g * square;
            (k_dot_g, inherited) = (k_dot_g + dot, inherited.max(u_dot_g.abs()));
            add_multiple(simd, &mut s[own.clone()], u_dot_g, &r[own.clone()]);

            let [u_on_b, u_on_k, p_on_b, p_on_k] =
                pass::splat_each(simd, [on_b / r_square, on_k / r_square, u_dot_g + r_dot_s * on_b, r_dot_s * on_k]);
            let (u, p, bt) = (&mut u[..own.end], &mut p[..own.end], &bt[..own.end]);
            let (k, sum) = (&mut self.k.blocks_mut()[..own.end], &mut sum[..own.end]);
            for row in 0..own.end {
                for part in 0..S::PARTS {
                    let (bt, old_k) = (simd.load(&bt[row], part), simd.load(&k[row], part));
                    let b = bt - simd.load(&p[row], part);
                    let new_p = p_on_k.mul_add(old_k, p_on_b.mul_add(b, bt));
                    let new_sum = simd.load(&sum[row], part) + new_p;
                    simd.store(&mut u[row], part, u_on_k.mul_add(old_k, u_on_b * b));
                    simd.store(&mut k[row], part, old_k + b);
                    simd.store(&mut p[row], part, new_p);
                    simd.store(&mut sum[row], part, new_sum);
                }
            }
        }
        inherited
    }

    /// After a pass, leaves B as it is, and takes `B t` for `p`.
    #[simd]
    pub fn stand_still<S: Simd>(&mut self, simd: S, sum: &mut [Block]) {
        sum.fill([0.0; BLOCK]);
        for (_, [u, p, bt]) in self.shape.vectors(self.vectors.blocks_mut()) {
            u.fill([0.0; BLOCK]);
            p.copy_from_slice(bt);
            add_multiple(simd, sum, 1.0, bt);
        }
    }

    /// See [`pass::squared_noise`]. A pass must have been made.
    pub fn squared_noise(&self, g: &[Block], interrupt: Interrupt) -> std::result::Result<f64, Stop> {
        let mut rest = self.entries.blocks();
        let of_slab = |columns| {
            let entries;
            (entries, rest) = rest.split_at(entry_blocks(&columns));
            if interrupt() {
                Err(Stop::Stopped)
            } else {
                Ok(pass::squared_noise(entries, &g[..blocks_of(&columns).end]))
            }
        };
        self.shape.slabs().map(of_slab).sum()
    }
}

#[simd]
fn pass_slab<S: Simd>(simd: S, pass: Pass, entries: &mut [Block], columns: usize, backwards: bool) {
    pass.run(simd, entries, columns, backwards);
}
