//! The moving point of a run: evaluates the function, keeps the record and judges what comes back.

use std::ops::RangeInclusive;

use fearless_simd::prelude::*;

use super::Stop;
use super::vector::{Padded, add_multiple, square_and_dot};
use crate::base::Interrupt;
use crate::base::simd::Block;

pub(super) type Calcfg<'a> = &'a mut dyn FnMut(&[f64], &mut [f64]) -> Option<f64>;

/// A subgradient whose squared length lies outside is rescaled, so that its products stay in range.
const PLAIN_SQUARES: RangeInclusive<f64> = 1e-60..=1e60;
/// Below this no coordinate can have overflowed.
const SAFE_REACH: f64 = 1e300;
/// Each probe for a bottom goes this many times as far as the last.
const PROBE_GROWTH: f64 = 16.0;
/// Long enough that a slope shows in the value, and short enough to stay in the basin.
pub(super) const POLL_STEP: f64 = 1e-3;
/// A function still falling after a step of this length has no bottom.
pub(super) const HORIZON: f64 = 1e100;

pub(super) struct Iterate<'a> {
    pub calcfg: Calcfg<'a>,
    /// Not asked before the first call, so that every run has a value.
    pub interrupt: Interrupt<'a>,
    pub epsg: f64,
    pub target: f64,
    pub x: &'a mut Padded,
    pub f: f64,
    /// The subgradient at `x`, in units of `g_unit`.
    pub g: &'a mut Padded,
    pub g_unit: f64,
    pub g_square: f64,
    pub best_x: &'a mut [f64],
    pub best_f: f64,
    pub calls: i64,
    /// A bound on every coordinate of `x`.
    pub reach: f64,
}

impl Iterate<'_> {
    /// Moves by `−factor * along`, which is `distance` long, and evaluates. Returns `g·along`.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, along: &[Block], factor: f64, distance: f64) -> Result<f64, Stop> {
        add_multiple(simd, self.x.blocks_mut(), -factor, along);
        self.reach += distance;
        if !(self.reach < SAFE_REACH && factor < SAFE_REACH) {
            self.check_overflow()?;
        }
        self.evaluate()?;
        let [square, slope] = square_and_dot(simd, self.g.blocks(), along);
        if PLAIN_SQUARES.contains(&square) {
            (self.g_unit, self.g_square) = (1.0, square);
            return if square < self.epsg * self.epsg { Err(Stop::SmallGradient) } else { Ok(slope) };
        }
        self.normalize_subgradient()?;
        Ok(square_and_dot(simd, self.g.blocks(), along)[1])
    }

    /// Goes to the best point, which at first is the start, and evaluates it.
    pub fn begin(&mut self) -> Result<(), Stop> {
        self.x.clear();
        self.x.values_mut().copy_from_slice(self.best_x);
        (self.reach, self.g_unit) = (self.x.view_mut().amax(), 1.0);
        self.evaluate()?;
        self.g_square = self.g.view_mut().norm_squared();
        if !PLAIN_SQUARES.contains(&self.g_square) {
            return self.normalize_subgradient();
        }
        if self.g_square < self.epsg * self.epsg { Err(Stop::SmallGradient) } else { Ok(()) }
    }

    /// Tries a step to either side of the best point along each axis, and so looks for a lower one by values alone.
    pub fn poll_axes(&mut self) -> Result<(), Stop> {
        self.x.values_mut().copy_from_slice(self.best_x);
        for i in 0..self.best_x.len() {
            let at = self.best_x[i];
            for side in [1.0, -1.0] {
                self.x.values_mut()[i] = (at + side * POLL_STEP * (1.0 + 0.1 * at.abs())).clamp(f64::MIN, f64::MAX);
                match self.evaluate() {
                    Ok(()) | Err(Stop::NotFinite) => {}
                    Err(stop) => return Err(stop),
                }
            }
            self.x.values_mut()[i] = self.best_x[i];
        }
        Ok(())
    }

    /// The length of the subgradient.
    #[inline(always)]
    pub fn steepness(&self) -> f64 {
        self.g_square.sqrt() * self.g_unit
    }

    #[inline(always)]
    fn evaluate(&mut self) -> Result<(), Stop> {
        if self.calls > 0 && (self.interrupt)() {
            return Err(Stop::Stopped);
        }
        self.calls += 1;
        self.f = (self.calcfg)(self.x.values(), self.g.values_mut()).ok_or(Stop::Stopped)?;
        if !self.f.is_finite() {
            return Err(if self.f == f64::NEG_INFINITY { Stop::Unbounded } else { Stop::NotFinite });
        }
        if self.f < self.best_f {
            self.best_f = self.f;
            self.best_x.copy_from_slice(self.x.values());
        }
        if self.f <= self.target { Err(Stop::Target) } else { Ok(()) }
    }

    /// Keeps a point that has overflowed from the function.
    #[cold]
    fn check_overflow(&self) -> Result<(), Stop> {
        if self.x.values().iter().all(|value| value.is_finite()) {
            return Ok(());
        }
        let was_falling = self.calls > 1 && self.f == self.best_f;
        Err(if was_falling { Stop::Unbounded } else { Stop::LongLineSearch })
    }

    #[cold]
    fn normalize_subgradient(&mut self) -> Result<(), Stop> {
        let mut g = self.g.view_mut();
        if !g.iter().all(|value| value.is_finite()) {
            return Err(Stop::NotFinite);
        }
        self.g_unit = g.amax();
        if self.g_unit == 0.0 {
            return Err(Stop::SmallGradient);
        }
        g.unscale_mut(self.g_unit);
        self.g_square = g.norm_squared();
        if self.steepness() < self.epsg { Err(Stop::SmallGradient) } else { Ok(()) }
    }

    /// Tells why a line search does not end, by following its ray in ever longer steps: the function
    /// is unbounded if it falls all the way to the horizon and its falls do not die away.
    #[inline(always)]
    pub fn probe<S: Simd>(&mut self, simd: S, along: &[Block], mut factor: f64, mut distance: f64) -> Stop {
        let mut last_fall = 0.0;
        loop {
            let before = self.f;
            (factor, distance) = (factor * PROBE_GROWTH, distance * PROBE_GROWTH);
            let slope = match self.step(simd, along, factor, distance) {
                Ok(slope) => slope,
                // The probe went where the iteration never would, so the function is not at fault.
                Err(Stop::NotFinite | Stop::SmallGradient) => return Stop::LongLineSearch,
                Err(stop) => return stop,
            };
            let fall = before - self.f;
            if slope <= 0.0 || fall <= last_fall / 2.0 {
                return Stop::LongLineSearch;
            } else if distance > HORIZON {
                return Stop::Unbounded;
            }
            last_fall = fall;
        }
    }
}
