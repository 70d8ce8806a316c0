//! The r-algorithm with no tuning: descents with adaptive steps, each from the best point of those before.
//!
//! A restart with a short first step finds the way on from a point that a descent only passed. One with a long first
//! step leaves a point at which many kinks stall short steps. The run ends when both in turn have gained nothing.
//!
//! On a large problem the descents with a long first step have a short memory. They reset B every few iterations,
//! which then take O(n), and they last while that converges at a linear rate.

use std::convert::Infallible;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use nalgebra::DVectorView;

use super::metric::Memory;
use super::minimizer::Run;
use super::vector::Padded;
use super::walk::HORIZON;
use super::{MAX_VARIABLES, Params, Stop};

/// Stands in for a `q1` of 1, with which a step that is too long stays so.
const SHRINKAGE: f64 = 0.9;
/// From this step of a line search on, each is twice the last.
const STEPS_BEFORE_DOUBLING: i32 = 6;
/// A step is taken back if the value rises this many times as far as the slope promised it to fall.
const GREATEST_OVERSHOOT: f64 = 10.0;
/// A kink overshoots at any length of step, so a line search takes back only so many finite steps.
const MOST_RETREATS: i32 = 3;
/// After this many halvings a line search is at the edge of where the function is finite.
const MOST_HALVINGS: i32 = 100;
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

pub(super) fn defaults(start: &[f64]) -> Params {
    let maxitn = 20_000 + 1000 * start.len().min(MAX_VARIABLES) as i32;
    Params { alpha: 2.5, h0: long_step(start), epsg: 0.0, maxitn, ..Params::default() }
}

fn long_step(x: &[f64]) -> f64 {
    (0.1 * length(x)).max(1.0)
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

/// What a line search did.
struct Line {
    moved: f64,
    /// The fall that the slopes promised, or the true change if that is greater.
    change: f64,
}

#[simd]
pub(super) fn restart<S: Simd>(simd: S, run: &mut Run, [origin, last]: &mut [Padded; 2]) -> Result<Infallible, Stop> {
    run.walk.begin()?;
    let resolution = Resolution {
        first_value: run.walk.f,
        first_promise: run.h * run.walk.g.view_mut().norm() * run.walk.g_unit,
        relative: (run.params.epsx / 100.0).clamp(f64::EPSILON, 1e-3),
    };
    let is_large = run.walk.best_x.len() > SMALL_VARIABLES;
    let (mut is_long, mut retries, mut short_step) = (true, 0, 0.0);
    // How the last descent ended, if it gained nothing.
    let mut verdict = None;
    loop {
        origin.values_mut().copy_from_slice(run.walk.best_x);
        let before = run.walk.best_f;
        run.memory = if is_long && is_large { Memory::Short } else { Memory::Full };
        let Err(stop) = descend(simd, run, last, resolution);
        if !matches!(stop, Stop::SmallGradient | Stop::SmallStep | Stop::LongLineSearch) {
            return Err(stop);
        }
        let (best_x, nothing) = (&*run.walk.best_x, resolution.at(run.walk.best_f));
        let shortest = (100.0 * run.params.epsx).max(1e-12 * length(best_x)).max(f64::MIN_POSITIVE);
        if before - run.walk.best_f > 10.0 * nothing {
            let mut way = origin.view_mut();
            way -= DVectorView::from(best_x);
            (is_long, retries, verdict) = (false, 0, None);
            short_step = (RESTART_SHARE * length(origin.values())).max(shortest);
        } else if !is_long && run.walk.f - run.walk.best_f > 1000.0 * nothing && retries < MOST_RETRIES {
            // It settled somewhere worse, which says nothing of the best point.
            (short_step, retries) = (short_step / 10.0, retries + 1);
        } else if let Some(earlier) = verdict.replace(stop) {
            return Err(if is_long { earlier } else { stop });
        } else {
            (is_long, short_step) = (!is_long, shortest);
        }
        run.h = if is_long { long_step(best_x).min(run.params.h0) } else { short_step };
        // The best point may have a value but no subgradient.
        run.walk.begin().map_err(|stop| if stop == Stop::NotFinite { Stop::LongLineSearch } else { stop })?;
    }
}

/// Iterates from B = I until the steps and the changes of the value have died away.
#[inline(always)]
fn descend<S: Simd>(simd: S, run: &mut Run, last: &mut Padded, resolution: Resolution) -> Result<Infallible, Stop> {
    run.reset_metric();
    let (n, earlier_iterations) = (run.walk.best_x.len() as i32, run.iterations);
    // With many kinks, an iteration changes the value by about an n-th of what is left to gain.
    let iterations_to_gain = (f64::from(n) / 10.0).max(1.0);
    let (mut quiet, mut marked_f, mut last_gain) = (0, run.walk.best_f, f64::INFINITY);
    loop {
        if run.iterations >= run.params.maxitn {
            return Err(Stop::IterationLimit);
        }
        run.iterations += 1;
        let (old_unit, nothing) = (run.walk.g_unit, resolution.at(run.walk.best_f));
        let line = search_line(simd, run, last, nothing);
        if matches!(line, Ok(_) | Err(Stop::SmallGradient | Stop::LongLineSearch)) {
            run.show_progress()?;
        }
        let Line { moved, change } = line?;

        let left_to_gain = change * iterations_to_gain;
        let is_quiet = (moved < run.params.epsx && left_to_gain < nothing)
            || left_to_gain < 1e-3 * nothing
            || moved <= 4.0 * f64::EPSILON * length(run.walk.x.values());
        quiet = if is_quiet { quiet + 1 } else { 0 };
        if quiet == QUIET_ITERATIONS {
            return Err(Stop::SmallStep);
        }
        if run.memory == Memory::Short && (run.iterations - earlier_iterations) % n == 0 {
            let gain = marked_f - run.walk.best_f;
            if gain == 0.0 || gain > LINEAR_RATE * last_gain {
                return Err(Stop::SmallStep);
            }
            (marked_f, last_gain) = (run.walk.best_f, gain);
        }
        if run.metric.is_full() {
            run.reset_metric();
        } else {
            run.dilate(simd, old_unit)?;
        }
    }
}

/// Steps along the direction until the slope turns. A step that goes far wrong is taken back and halved.
#[inline(always)]
fn search_line<S: Simd>(simd: S, run: &mut Run, last: &mut Padded, nothing: f64) -> Result<Line, Stop> {
    let Run { params, metric, walk, h, .. } = run;
    let ((along, factor), direction_norm) = (metric.direction(), metric.direction_norm());
    let (first_f, mut slope) = (walk.f, metric.slope() * walk.g_unit);
    let (mut steps, mut halvings, mut moved, mut promised, mut last_fall) = (0, 0, 0.0, 0.0, 0.0);
    loop {
        last.blocks_mut().copy_from_slice(walk.x.blocks());
        let (last_f, distance, promise) = (walk.f, *h * direction_norm, *h * slope);
        let new_slope = match walk.step(simd, along, *h * factor, distance) {
            Ok(new_slope) => Some(new_slope * factor * walk.g_unit),
            Err(Stop::NotFinite) => None,
            Err(stop) => return Err(stop),
        };
        let fall = last_f - walk.f;
        // To rise, and yet slope downwards, the step must have leapt a ridge.
        let went_wrong = |slope: f64| -fall > GREATEST_OVERSHOOT * promise || (slope > 0.0 && -fall > nothing);
        let Some(new_slope) = new_slope.filter(|&slope| halvings >= MOST_RETREATS || !went_wrong(slope)) else {
            walk.x.blocks_mut().copy_from_slice(last.blocks());
            (walk.f, *h, halvings) = (last_f, *h / 2.0, halvings + 1);
            if halvings > MOST_HALVINGS {
                return Err(Stop::LongLineSearch);
            }
            continue;
        };
        (steps, moved, promised, slope) = (steps + 1, moved + distance, promised + promise, new_slope);
        if slope <= 0.0 {
            break;
        } else if distance > HORIZON && steps > MOST_HALVINGS {
            return Err(if fall > 0.9 * last_fall && fall > 0.0 { Stop::Unbounded } else { Stop::LongLineSearch });
        } else if steps >= STEPS_BEFORE_DOUBLING {
            *h *= 2.0;
        } else if steps % params.nh == 0 {
            *h *= params.q2;
        }
        last_fall = fall;
    }
    // A step that only passes a kink is not too long. To shrink it too would stall the descent among many kinks.
    if steps == 1 && walk.f > first_f {
        *h *= if params.q1 < 1.0 { params.q1 } else { SHRINKAGE };
    }
    Ok(Line { moved, change: promised.max((walk.f - first_f).abs()) })
}
