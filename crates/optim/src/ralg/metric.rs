//! The dilated space: the matrix B, and the direction of descent that it gives.
//!
//! For the last subgradient `g`, that is `p = B s` over the length of `s = Bᵀg`. Each dilation renews both in O(n)
//! from what it computes anyway, and now and then they are taken from B itself. The iterates depend on `B Bᵀ` alone, so
//! a small B is kept as a [`Triangle`] and a [`Large`] one in slabs.

use fearless_simd::prelude::*;

use super::large::Large;
use super::triangle::Triangle;
use super::vector::Padded;
use super::{Params, Stop};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block};

/// Up to here a triangle's two sweeps, from cache, cost less than one pass with the work of its slabs.
const TRIANGLE_VARIABLES: usize = 160;
/// A squared length under this is near enough to underflow that B starts afresh.
const COLLAPSED: f64 = 1e-250;
/// How many roundings' worth of error `p` may carry before a pass recomputes it.
const GREATEST_DRIFT: f64 = 1e6;
/// A `p` under this many times its rounding error is no direction, and B starts afresh.
const LEAST_SIGNAL: f64 = 4.0 * f64::EPSILON;

pub(super) struct Metric {
    matrix: Matrix,
    p: Padded,
    s_norm: f64,
    p_norm: f64,
    /// A bound on the relative error that `p` has inherited, in roundings.
    drift: f64,
    /// The value of `p·p / g·g` under which the rounding error in `p` is next measured.
    suspect: f64,
}

#[expect(clippy::large_enum_variant, reason = "there is one for a run")]
enum Matrix {
    Small(Triangle),
    Large(Large),
}

/// What a dilation tells of its numbers.
pub(super) struct Dilation {
    /// The squared length of the subgradient's change, in the space before.
    pub r_square: f64,
    /// The new `s·s` and `p·p`.
    pub squares: [f64; 2],
    /// The factor with which the error in `p` passes on.
    pub inherited: f64,
    /// The size of the terms whose difference gave `s·s`; 0 if that is a sum of squares.
    pub cancelled: f64,
}

/// How many dilations B remembers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Memory {
    Full,
    /// A few, if B is large. Then it must be reset.
    Short,
}

/// The columns of a slab of the staircase, or `None` for a triangle. Narrow slabs leave out more of the matrix, but
/// each costs a few sweeps over vectors. The two balance at a multiple of √n.
pub(super) fn slab_width(n: usize) -> Option<usize> {
    (n > TRIANGLE_VARIABLES).then(|| (3 * n.isqrt()).next_multiple_of(BLOCK))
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
            None => Matrix::Small(Triangle::new(n)?),
            Some(width) => Matrix::Large(Large::new(n, width)?),
        };
        Ok(Self { matrix, p: Padded::zeros(n, "the r-algorithm")?, s_norm: 0.0, p_norm: 0.0, drift: 0.0, suspect: 0.0 })
    }

    /// Sets B to the identity, with `g` as the last subgradient.
    pub fn reset(&mut self, g: &Padded, params: &Params, memory: Memory) {
        match &mut self.matrix {
            Matrix::Small(triangle) => triangle.reset(g.blocks()),
            Matrix::Large(large) => large.reset(g.blocks(), params, memory),
        }
        self.p.blocks_mut().copy_from_slice(g.blocks());
        self.s_norm = self.p.view_mut().norm();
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
        matches!(&self.matrix, Matrix::Large(large) if large.is_full())
    }

    /// Multiplies the last subgradient by `factor`.
    #[cold]
    pub fn rescale_subgradient(&mut self, factor: f64) {
        match &mut self.matrix {
            Matrix::Small(triangle) => triangle.rescale_subgradient(factor),
            Matrix::Large(large) => large.rescale_subgradient(factor),
        }
        self.p.view_mut().scale_mut(factor);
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
        let p = self.p.blocks_mut();
        let Dilation { r_square, mut squares, inherited, cancelled } = match &mut self.matrix {
            Matrix::Small(triangle) => triangle.dilate(simd, g.blocks(), alpha, p, self.s_norm * self.s_norm),
            Matrix::Large(large) => large.dilate(simd, g, alpha, p, interrupt)?,
        };
        // The dilation magnifies an error by α at most.
        self.drift =
            1.0 + cancelled / squares[0] + self.drift * (alpha * inherited).abs() * self.s_norm / squares[0].sqrt();
        if !(0.0..=GREATEST_DRIFT).contains(&self.drift) {
            self.drift = 0.0;
            squares = match &mut self.matrix {
                Matrix::Small(triangle) => triangle.recompute(simd, g.blocks(), p),
                Matrix::Large(large) => large.recompute(simd, g, p, interrupt)?,
            };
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
            Matrix::Small(triangle) => triangle.squared_noise(g.blocks()),
            Matrix::Large(large) => large.squared_noise(g.blocks(), g_square, interrupt)?,
        };
        let least = LEAST_SIGNAL.powi(2) * noise;
        let p_square = self.p_norm.powi(2);
        // The noise varies with `g`, hence the margin; the second term keeps these checks rare.
        self.suspect = (100.0 * least).min(p_square / 4.0) / g_square;
        if p_square < least { Err(Halt::Collapse) } else { Ok(()) }
    }
}
