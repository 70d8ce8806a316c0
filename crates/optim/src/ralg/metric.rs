//! The dilated space: the matrix B, and the direction of descent that it gives.
//!
//! With `s = Bᵀg` and `p = B s` kept for the last subgradient, one pass for `t = Bᵀg₊` and `B t`
//! yields the rest in O(n). For `r = t − s`, `β = 1/α − 1` and `θ = r·t / r·r`:
//!
//! ```text
//! B r = B t − p        B₊ = B + β (B r) rᵀ / r·r        (left for the next pass to apply)
//! s₊ = t + β θ r       p₊ = B t + β (2 + β) θ B r
//! ```
//!
//! A large B is a [`Staircase`], which does the same slab by slab.

use fearless_simd::prelude::*;

use super::low_rank::LowRank;
use super::pass::{self, Pass};
use super::staircase::Staircase;
use super::vector::{Padded, square_and_dot};
use super::{Params, Stop};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block, Blockwise};

const PURPOSE: &str = "the r-algorithm";
/// Up to here a staircase saves less than its slabs cost.
const SQUARE_VARIABLES: usize = 80;
/// A squared length under this is near enough to underflow that B starts afresh.
const COLLAPSED: f64 = 1e-250;
/// How many roundings' worth of error `p` may carry before a pass recomputes it.
const GREATEST_DRIFT: f64 = 1e6;
/// A `p` under this many times its rounding error is no direction, and B starts afresh.
const LEAST_SIGNAL: f64 = 4.0 * f64::EPSILON;

pub(super) struct Metric {
    /// B, but for the pending update `u vᵀ`.
    matrix: Matrix,
    /// Passes go to and fro, so that each starts on what the last one left in cache.
    backwards: bool,
    u: Padded,
    v: Padded,
    s: Padded,
    p: Padded,
    t: Padded,
    bt: Padded,
    s_norm: f64,
    p_norm: f64,
    /// A bound on the relative error that `p` has inherited, in roundings.
    drift: f64,
    /// The value of `p·p / g·g` under which the rounding error in `p` is next measured.
    suspect: f64,
}

#[expect(clippy::large_enum_variant, reason = "there is one for a run")]
enum Matrix {
    Square(Padded),
    Large { staircase: Staircase, low_rank: LowRank, memory: Memory },
}

/// How many dilations B remembers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Memory {
    Full,
    /// A few, if B is large. Then it must be reset.
    Short,
}

/// The columns of a slab of the staircase, or `None` for a square B. Narrow slabs leave out more of the matrix, but
/// each costs a few sweeps over vectors. The two balance at a multiple of √n.
pub(super) fn slab_width(n: usize) -> Option<usize> {
    (n > SQUARE_VARIABLES).then(|| (3 * n.isqrt()).next_multiple_of(BLOCK))
}

/// Why a dilation gave no new direction.
pub(super) enum Halt {
    /// B has shrunk so far, or so unevenly, that it gives none.
    Collapse,
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Metric {
    pub fn new(n: usize, slab_width: Option<usize>) -> Result<Self> {
        let matrix = match slab_width {
            None => Matrix::Square(Padded::zeros(pass::matrix_length(n), "the r-algorithm's matrix")?),
            Some(width) => {
                Matrix::Large { staircase: Staircase::new(n, width)?, low_rank: LowRank::new(n)?, memory: Memory::Full }
            }
        };
        let vector = || Padded::zeros(n, PURPOSE);
        Ok(Self {
            matrix,
            backwards: false,
            u: vector()?,
            v: vector()?,
            s: vector()?,
            p: vector()?,
            t: vector()?,
            bt: vector()?,
            s_norm: 0.0,
            p_norm: 0.0,
            drift: 0.0,
            suspect: 0.0,
        })
    }

    /// Sets B to the identity, with `g` as the last subgradient.
    pub fn reset(&mut self, g: &Padded, params: &Params, wanted: Memory) {
        for vector in [&mut self.u, &mut self.v, &mut self.t] {
            vector.clear();
        }
        self.backwards = false;
        match &mut self.matrix {
            Matrix::Square(entries) => pass::set_to_identity(entries.blocks_mut(), 0..g.values().len()),
            Matrix::Large { staircase, low_rank, memory } => {
                *memory = wanted;
                match wanted {
                    Memory::Full => staircase.reset(g.blocks(), params.threads),
                    Memory::Short => low_rank.reset(params.alpha),
                }
            }
        }
        self.s.blocks_mut().copy_from_slice(g.blocks());
        self.p.blocks_mut().copy_from_slice(g.blocks());
        self.s_norm = self.s.view_mut().norm();
        (self.p_norm, self.drift) = (self.s_norm, 0.0);
        self.suspect = LEAST_SIGNAL.powi(2) * g.values().len() as f64;
    }

    /// The direction `d = B Bᵀg / ‖Bᵀg‖`, as a vector and a factor on it.
    #[inline(always)]
    pub fn direction(&self) -> (&[Block], f64) {
        (self.p.blocks(), self.s_norm.recip())
    }

    /// `‖d‖`.
    #[inline(always)]
    pub fn direction_norm(&self) -> f64 {
        self.p_norm / self.s_norm
    }

    /// `g·d` for the last subgradient.
    pub fn slope(&self) -> f64 {
        self.s_norm
    }

    /// Whether a short memory has no room for another dilation.
    pub fn is_full(&self) -> bool {
        matches!(&self.matrix, Matrix::Large { low_rank, memory: Memory::Short, .. } if low_rank.is_full())
    }

    /// Multiplies the last subgradient by `factor`.
    #[cold]
    pub fn rescale_subgradient(&mut self, factor: f64) {
        self.s.view_mut().scale_mut(factor);
        self.p.view_mut().scale_mut(factor);
        if let Matrix::Large { staircase, memory: Memory::Full, .. } = &mut self.matrix {
            staircase.rescale_subgradient(factor);
        }
        self.s_norm *= factor;
        self.p_norm *= factor;
    }

    /// Dilates the space by `alpha` along the change from the last subgradient to `g`.
    #[inline(always)]
    pub fn dilate<S: Simd>(
        &mut self,
        simd: S,
        g: &Padded,
        g_square: f64,
        alpha: f64,
        interrupt: Interrupt,
    ) -> std::result::Result<(), Halt> {
        self.pass(simd, g, interrupt)?;
        let [r_square, r_dot_t] = self.subtract_images(simd);
        // The error in `p` passes to `p₊` times βθ, and the dilation magnifies it by α at most.
        let (mut squares, magnified) = if let Matrix::Large { staircase, memory: Memory::Full, .. } = &mut self.matrix {
            let (given, formed) = ([self.v.blocks(), self.t.blocks()], [self.s.blocks_mut(), self.p.blocks_mut()]);
            let inherited = staircase.advance(simd, alpha, r_square, given, formed);
            (self.squares(simd), alpha * inherited)
        } else {
            let (beta, theta) = (alpha.recip() - 1.0, r_dot_t / r_square);
            (self.advance(simd, beta / r_square, beta * theta, beta * (2.0 + beta) * theta), alpha * beta * theta)
        };
        self.drift = 1.0 + self.drift * magnified.abs() * self.s_norm / squares[0].sqrt();
        if self.drift > GREATEST_DRIFT {
            squares = self.recompute(simd, g, interrupt)?;
        }
        [self.s_norm, self.p_norm] = [squares[0].sqrt(), squares[1].sqrt()];
        let sound = |square: f64| (COLLAPSED..f64::INFINITY).contains(&square);
        if !(sound(r_square) && sound(squares[0]) && sound(squares[1])) {
            return Err(Halt::Collapse);
        }
        if squares[1] < self.suspect * g_square { self.check_noise(g, g_square, interrupt) } else { Ok(()) }
    }

    /// Along a line on which the function is constant B never shrinks, so in the end its rounding
    /// errors there outweigh `p`. They would carry the point off until the function's values are noise.
    #[cold]
    fn check_noise(&mut self, g: &Padded, g_square: f64, interrupt: Interrupt) -> std::result::Result<(), Halt> {
        let noise = match &self.matrix {
            Matrix::Square(entries) => pass::squared_noise(entries.blocks(), g.blocks()),
            Matrix::Large { staircase, memory: Memory::Full, .. } => staircase.squared_noise(g.blocks(), interrupt)?,
            Matrix::Large { memory: Memory::Short, .. } => g_square,
        };
        let least = LEAST_SIGNAL.powi(2) * noise;
        let p_square = self.p_norm.powi(2);
        // The noise varies with `g`, hence the margin; the second term keeps these checks rare.
        self.suspect = (100.0 * least).min(p_square / 4.0) / g_square;
        if p_square < least { Err(Halt::Collapse) } else { Ok(()) }
    }

    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, g: &Padded, interrupt: Interrupt) -> std::result::Result<(), Stop> {
        let (u, v, t, bt) = (self.u.blocks(), self.v.blocks(), self.t.blocks_mut(), self.bt.blocks_mut());
        let (pass, backwards) = (Pass { u, v, g: g.blocks(), t, bt }, self.backwards);
        self.backwards = !backwards;
        match &mut self.matrix {
            Matrix::Square(entries) => pass.run(simd, entries.blocks_mut(), g.values().len(), backwards),
            Matrix::Large { staircase, memory: Memory::Full, .. } => {
                staircase.pass(simd, [pass.v, pass.g], pass.t, backwards, interrupt)?;
            }
            Matrix::Large { low_rank, memory: Memory::Short, .. } => low_rank.pass(simd, pass),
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
    fn advance<S: Simd>(&mut self, simd: S, for_u: f64, for_s: f64, for_p: f64) -> [f64; 2] {
        let (for_u, for_s, for_p) = (simd.splat(for_u), simd.splat(for_s), simd.splat(for_p));
        let u = self.u.blocks_mut();
        let height = u.len();
        let (s, p) = (&mut self.s.blocks_mut()[..height], &mut self.p.blocks_mut()[..height]);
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
    fn recompute<S: Simd>(&mut self, simd: S, g: &Padded, interrupt: Interrupt) -> std::result::Result<[f64; 2], Stop> {
        self.pass(simd, g, interrupt)?;
        self.u.clear();
        self.s.blocks_mut().copy_from_slice(self.t.blocks());
        match &mut self.matrix {
            Matrix::Large { staircase, memory: Memory::Full, .. } => staircase.stand_still(simd, self.p.blocks_mut()),
            _ => self.p.blocks_mut().copy_from_slice(self.bt.blocks()),
        }
        self.drift = 0.0;
        Ok(self.squares(simd))
    }

    /// `s·s` and `p·p`.
    #[inline(always)]
    fn squares<S: Simd>(&self, simd: S) -> [f64; 2] {
        let (s, p) = (self.s.blocks(), self.p.blocks());
        [square_and_dot(simd, s, s)[0], square_and_dot(simd, p, p)[0]]
    }
}
