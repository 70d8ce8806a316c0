//! The r-algorithm with no tuning: descents with adaptive steps, each from the best point of those before.
//!
//! A restart with a short first step finds the way on from a point that a descent only passed. One with a long first
//! step leaves a point at which many kinks stall short steps. The run ends when both in turn have gained nothing,
//! and a poll along the axes, which does not trust the subgradients, finds no lower point.
//!
//! A descent that meets an exact penalty, or jams, gives way to one with the other kind of [`Steps`].
//!
//! On a large problem the descents with a long first step have a short memory. They reset B every few iterations,
//! which then take O(n), and they last while that converges at a linear rate.

use std::convert::Infallible;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use nalgebra::DVectorView;

use super::iterate::POLL_STEP;
use super::line_search::{Line, Steps, search_line};
use super::metric::Memory;
use super::minimizer::Run;
use super::vector::Padded;
use super::{MAX_VARIABLES, Params, Stop};

/// A descent has settled after this many iterations in a row that change next to nothing.
const QUIET_ITERATIONS: i32 = 10;
/// Up to here an iteration with the full matrix costs little more than one with a short memory.
const SMALL_VARIABLES: usize = 360;
/// The short memory lasts while each `n` iterations gain at most this share of what the last `n` did.
const LINEAR_RATE: f64 = 0.7;
/// A short first step, as a share of the way that the last descent went.
const RESTART_SHARE: f64 = 1e-3;
/// How often a restart is tried again with a shorter step, if it only strays from the best point.
const MOST_RETRIES: i32 = 8;
/// How often the run goes on after a poll has found a point under its supposed minimum.
const MOST_REFUTATIONS: i32 = 3;
/// A descent has jammed once its step is this many times a long one: B shrinks, and yet the point gets no nearer.
const JAMMED_STEP: f64 = 100.0;
/// Under a steep penalty, the change of the value that this many roundings of `x` make is noise.
const NOISE: f64 = 100.0 * f64::EPSILON;

pub(super) fn defaults(start: &[f64]) -> Params {
    let maxitn = 20_000 + 1000 * start.len().min(MAX_VARIABLES) as i32;
    Params { alpha: 2.5, h0: long_step(length(start)), epsg: 0.0, maxitn, ..Params::default() }
}

/// For a point of this length.
fn long_step(length: f64) -> f64 {
    (0.1 * length).max(1.0)
}

/// Finite, though the squares overflow.
fn length(x: &[f64]) -> f64 {
    let x = DVectorView::from(x);
    Some(x.norm()).filter(|norm| norm.is_finite()).unwrap_or_else(|| x.amax())
}

/// Tells which changes of the value count as none.
#[derive(Clone, Copy)]
struct Resolution {
    first_value: f64,
    /// The fall that the first slope promised for the first step.
    first_promise: f64,
    relative: f64,
}

impl Resolution {
    /// Relative to `1 + |f|`, unless the function's whole scale is smaller.
    fn at(&self, f: f64) -> f64 {
        self.relative * (f.abs() + (self.first_value - f).max(self.first_promise).min(1.0))
    }
}

#[simd]
pub(super) fn restart<S: Simd>(simd: S, run: &mut Run, [origin, last]: &mut [Padded; 2]) -> Result<Infallible, Stop> {
    begin(run)?;
    let resolution = Resolution {
        first_value: run.iterate.f,
        first_promise: run.h * run.iterate.g.view_mut().norm() * run.iterate.g_unit,
        relative: (run.params.epsx / 100.0).clamp(f64::EPSILON, 1e-3),
    };
    let is_large = run.iterate.best_x.len() > SMALL_VARIABLES;
    let (mut is_long, mut retries, mut short_step) = (true, 0, 0.0);
    // How the last descent ended, if it gained nothing.
    let (mut verdict, mut refutations) = (None, 0);
    // The steps that took over after a jam, and whether they have done so since the last gain.
    let (mut relief, mut has_changed_in_vain) = (None, false);
    loop {
        origin.values_mut().copy_from_slice(run.iterate.best_x);
        let before = run.iterate.best_f;
        run.memory = if is_long && is_large { Memory::Short } else { Memory::Full };
        let ending = descend(simd, run, last, relief, resolution);
        let (is_jammed, stop) = (ending.is_ok(), ending.err().unwrap_or(Stop::SmallStep));
        if is_jammed {
            relief = Some(if relief == Some(Steps::Steady) { Steps::Adaptive } else { Steps::Steady });
        }
        if !matches!(stop, Stop::SmallGradient | Stop::SmallStep | Stop::LongLineSearch) {
            return Err(stop);
        }
        let (best_x, nothing) = (&*run.iterate.best_x, resolution.at(run.iterate.best_f));
        let shortest = (100.0 * run.params.epsx).max(1e-12 * length(best_x)).max(f64::MIN_POSITIVE);
        if before - run.iterate.best_f > 10.0 * nothing {
            let mut way = origin.view_mut();
            way -= DVectorView::from(best_x);
            (is_long, retries, verdict, has_changed_in_vain) = (is_jammed, 0, None, false);
            short_step = (RESTART_SHARE * length(origin.values())).max(shortest);
        } else if is_jammed && !has_changed_in_vain {
            has_changed_in_vain = true;
        } else if !is_long && run.iterate.f - run.iterate.best_f > 1000.0 * nothing && retries < MOST_RETRIES {
            // It settled somewhere worse, which says nothing of the best point.
            (short_step, retries) = (short_step / 10.0, retries + 1);
        } else if let Some(earlier) = verdict.replace(stop) {
            let (stop, settled_f) = (if is_long { earlier } else { stop }, run.iterate.best_f);
            if stop != Stop::LongLineSearch {
                run.iterate.poll_axes()?;
            }
            let gain = settled_f - run.iterate.best_f;
            if gain <= 10.0 * nothing || refutations == MOST_REFUTATIONS {
                return Err(if gain > 100.0 * nothing { Stop::Stalled } else { stop });
            }
            (is_long, verdict, short_step, refutations) = (false, None, POLL_STEP, refutations + 1);
        } else {
            (is_long, short_step) = (!is_long, shortest);
        }
        run.h = if is_long { long_step(length(run.iterate.best_x)).min(run.params.h0) } else { short_step };
        // The best point may have a value but no subgradient.
        begin(run).map_err(|stop| if stop == Stop::NotFinite { Stop::LongLineSearch } else { stop })?;
    }
}

/// Goes to the best point. A zero subgradient there may be that of a saddle or a summit, which a poll leaves.
fn begin(run: &mut Run) -> Result<(), Stop> {
    for _ in 0..MOST_REFUTATIONS {
        match run.iterate.begin() {
            Err(Stop::SmallGradient) => {}
            other => return other,
        }
        let level_f = run.iterate.best_f;
        run.iterate.poll_axes()?;
        if level_f - run.iterate.best_f <= NOISE * level_f.abs() {
            return Err(Stop::SmallGradient);
        }
    }
    // A subgradient that is only under `epsg` leaves room for such gains.
    Err(if run.iterate.g_unit == 0.0 { Stop::Stalled } else { Stop::SmallGradient })
}

/// Iterates from B = I until the steps and the changes of the value have died away. `Ok` if it jams first, or meets
/// the run's first exact penalty.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    run: &mut Run,
    last: &mut Padded,
    relief: Option<Steps>,
    resolution: Resolution,
) -> Result<(), Stop> {
    run.reset_metric();
    let (n, earlier_iterations) = (run.iterate.best_x.len() as i32, run.iterations);
    // With many kinks, an iteration changes the value by about an n-th of what is left to gain.
    let iterations_to_gain = (f64::from(n) / 10.0).max(1.0);
    let (mut quiet, mut marked_f, mut last_gain) = (0, run.iterate.best_f, f64::INFINITY);
    loop {
        if run.iterations >= run.params.maxitn {
            return Err(Stop::IterationLimit);
        }
        run.iterations += 1;
        let (old_unit, nothing) = (run.iterate.g_unit, resolution.at(run.iterate.best_f));
        let line = search_line(simd, run, last, relief.unwrap_or(Steps::Adaptive), nothing);
        if matches!(line, Ok(_) | Err(Stop::SmallGradient | Stop::LongLineSearch)) {
            run.show_progress()?;
        }
        let Line { moved, change, steepness, met_penalty } = line?;

        let (left_to_gain, reach) = (change * iterations_to_gain, length(run.iterate.x.values()));
        let is_noise = relief.is_some() && change < NOISE * steepness * reach;
        let is_quiet = (moved < run.params.epsx && (left_to_gain < nothing || is_noise))
            || left_to_gain < 1e-3 * nothing
            || moved <= 4.0 * f64::EPSILON * reach;
        quiet = if is_quiet { quiet + 1 } else { 0 };
        if quiet == QUIET_ITERATIONS {
            return Err(Stop::SmallStep);
        }
        if run.memory == Memory::Short && (run.iterations - earlier_iterations) % n == 0 {
            let gain = marked_f - run.iterate.best_f;
            if gain == 0.0 || gain > LINEAR_RATE * last_gain {
                return Err(Stop::SmallStep);
            }
            (marked_f, last_gain) = (run.iterate.best_f, gain);
        }
        if (met_penalty && relief.is_none()) || run.h > JAMMED_STEP * long_step(reach).max(run.params.h0) {
            return Ok(());
        }
        if run.metric.is_full() {
            run.reset_metric();
        } else {
            run.dilate(simd, old_unit)?;
        }
    }
}
