//! A large B, which is passed over once for each dilation.
//!
//! With `s = Bᵀg` and `p = B s` kept for the last subgradient, one pass for `t = Bᵀg₊` and `B t`
//! yields the rest in O(n). For `r = t − s`, `β = 1/α − 1` and `θ = r·t / r·r`:
//!
//! ```text
//! B r = B t − p        B₊ = B + β (B r) rᵀ / r·r        (left for the next pass to apply)
//! s₊ = t + β θ r       p₊ = B t + β (2 + β) θ B r
//! ```
//!
//! That is the short memory's way. The full one is a [`Staircase`], which does the same slab by slab.

use fearless_simd::prelude::*;

use super::low_rank::LowRank;
use super::metric::{Dilation, Memory};
use super::pass::Pass;
use super::staircase::Staircase;
use super::vector::{Padded, square_and_dot};
use super::{Params, Stop};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::simd::{Block, Blockwise};

/// B, but for the pending update `u vᵀ`.
pub(super) struct Large {
    staircase: Staircase,
    low_rank: LowRank,
    memory: Memory,
    /// Passes go to and fro, so that each starts on what the last one left in cache.
    backwards: bool,
    u: Padded,
    v: Padded,
    s: Padded,
    t: Padded,
    bt: Padded,
}

impl Large {
    pub fn new(n: usize, slab_width: usize) -> Result<Self> {
        let vector = || Padded::zeros(n, "the r-algorithm");
        Ok(Self {
            staircase: Staircase::new(n, slab_width)?,
            low_rank: LowRank::new(n)?,
            memory: Memory::Full,
            backwards: false,
            u: vector()?,
            v: vector()?,
            s: vector()?,
            t: vector()?,
            bt: vector()?,
        })
    }

    /// Sets B to the identity, with `g` as the last subgradient.
    pub fn reset(&mut self, g: &[Block], params: &Params, memory: Memory) {
        for vector in [&mut self.u, &mut self.v, &mut self.t] {
            vector.clear();
        }
        (self.backwards, self.memory) = (false, memory);
        match memory {
            Memory::Full => self.staircase.reset(g, params.threads),
            Memory::Short => self.low_rank.reset(params.alpha),
        }
        self.s.blocks_mut().copy_from_slice(g);
    }

    /// Whether a short memory has no room for another dilation.
    pub fn is_full(&self) -> bool {
        self.memory == Memory::Short && self.low_rank.is_full()
    }

    /// Multiplies the last subgradient by `factor`.
    pub fn rescale_subgradient(&mut self, factor: f64) {
        self.s.view_mut().scale_mut(factor);
        if self.memory == Memory::Full {
            self.staircase.rescale_subgradient(factor);
        }
    }

    /// Dilates along the change to `g`, and renews `p`.
    #[inline(always)]
    pub fn dilate<S: Simd>(
        &mut self,
        simd: S,
        g: &Padded,
        alpha: f64,
        p: &mut [Block],
        interrupt: Interrupt,
    ) -> std::result::Result<Dilation, Stop> {
        self.pass(simd, g, interrupt)?;
        let [r_square, r_dot_t] = self.subtract_images(simd);
        let (squares, inherited) = if self.memory == Memory::Full {
            let (given, formed) = ([self.v.blocks(), self.t.blocks()], [self.s.blocks_mut(), &mut *p]);
            let inherited = self.staircase.advance(simd, alpha, r_square, given, formed);
            (self.squares(simd, p), inherited)
        } else {
            let (beta, theta) = (alpha.recip() - 1.0, r_dot_t / r_square);
            (self.advance(simd, [beta / r_square, beta * theta, beta * (2.0 + beta) * theta], p), beta * theta)
        };
        Ok(Dilation { r_square, squares, inherited, cancelled: 0.0 })
    }

    /// See [`super::pass::squared_noise`].
    pub fn squared_noise(&self, g: &[Block], g_square: f64, interrupt: Interrupt) -> std::result::Result<f64, Stop> {
        if self.memory == Memory::Full { self.staircase.squared_noise(g, interrupt) } else { Ok(g_square) }
    }

    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, g: &Padded, interrupt: Interrupt) -> std::result::Result<(), Stop> {
        let (u, v, t, bt) = (self.u.blocks(), self.v.blocks(), self.t.blocks_mut(), self.bt.blocks_mut());
        let (pass, backwards) = (Pass { u, v, g: g.blocks(), t, bt }, self.backwards);
        self.backwards = !backwards;
        match self.memory {
            Memory::Full => self.staircase.pass(simd, [pass.v, pass.g], pass.t, backwards, interrupt)?,
            Memory::Short => self.low_rank.pass(simd, pass),
        }
        Ok(())
    }

    /// Stores `r` in `v`, and returns `r·r` and `r·t`.
    #[inline(always)]
    fn subtract_images<S: Simd>(&mut self, simd: S) -> [f64; 2] {
        for ((r, t), s) in self.v.blocks_mut().iter_mut().zip(self.t.blocks()).zip(self.s.blocks()) {
            for part in 0..S::PARTS {
                simd.store(r, part, simd.load(t, part) - simd.load(s, part));
            }
        }
        square_and_dot(simd, self.v.blocks(), self.t.blocks())
    }

    /// Forms `u`, `s₊` and `p₊` with the given factors on `B r`, `r` and `B r`. Returns `s₊·s₊` and `p₊·p₊`.
    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, [for_u, for_s, for_p]: [f64; 3], p: &mut [Block]) -> [f64; 2] {
        let (for_u, for_s, for_p) = (simd.splat(for_u), simd.splat(for_s), simd.splat(for_p));
        let u = self.u.blocks_mut();
        let height = u.len();
        let (s, p) = (&mut self.s.blocks_mut()[..height], &mut p[..height]);
        let (r, t, bt) = (&self.v.blocks()[..height], &self.t.blocks()[..height], &self.bt.blocks()[..height]);
        let zero = simd.splat(0.0);
        let (mut s_square, mut p_square) = (zero, zero);
        for row in 0..height {
            for part in 0..S::PARTS {
                let bt = simd.load(&bt[row], part);
                let br = bt - simd.load(&p[row], part);
                let new_s = for_s.mul_add(simd.load(&r[row], part), simd.load(&t[row], part));
                let new_p = for_p.mul_add(br, bt);
                simd.store(&mut u[row], part, for_u * br);
                simd.store(&mut s[row], part, new_s);
                simd.store(&mut p[row], part, new_p);
                s_square = new_s.mul_add(new_s, s_square);
                p_square = new_p.mul_add(new_p, p_square);
            }
        }
        let [s_square, p_square, ..] = simd.sums([s_square, p_square, zero, zero]);
        [s_square, p_square]
    }

    /// Takes `s` and `p` from the matrix itself, at the cost of a pass. Returns `s·s` and `p·p`.
    #[inline(always)]
    pub fn recompute<S: Simd>(
        &mut self,
        simd: S,
        g: &Padded,
        p: &mut [Block],
        interrupt: Interrupt,
    ) -> std::result::Result<[f64; 2], Stop> {
        self.pass(simd, g, interrupt)?;
        self.u.clear();
        self.s.blocks_mut().copy_from_slice(self.t.blocks());
        match self.memory {
            Memory::Full => self.staircase.stand_still(simd, p),
            Memory::Short => p.copy_from_slice(self.bt.blocks()),
        }
        Ok(self.squares(simd, p))
    }

    /// `s·s` and `p·p`.
    #[inline(always)]
    fn squares<S: Simd>(&self, simd: S, p: &[Block]) -> [f64; 2] {
        let s = self.s.blocks();
        [square_and_dot(simd, s, s)[0], square_and_dot(simd, p, p)[0]]
    }
}
