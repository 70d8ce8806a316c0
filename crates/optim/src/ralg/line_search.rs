//! The line search of the form with no tuning.

use fearless_simd::prelude::*;

use super::Stop;
use super::iterate::HORIZON;
use super::minimizer::Run;
use super::vector::Padded;

/// Stands in for a `q1` of 1, with which a step that is too long stays so.
const SHRINKAGE: f64 = 0.9;
/// From this step of a line search on, each is twice the last.
const STEPS_BEFORE_DOUBLING: i32 = 6;
const STEADY_STEPS_BEFORE_DOUBLING: i32 = 60;
/// A step is taken back if the value rises this many times as far as the slope promised it to fall.
const GREATEST_OVERSHOOT: f64 = 10.0;
/// A kink overshoots at any length of step, so a line search takes back only so many finite steps.
const MOST_RETREATS: i32 = 3;
/// After this many halvings a line search is at the edge of where the function is finite.
const MOST_HALVINGS: i32 = 100;
/// An exact penalty begins where the subgradient grows this many times longer, however short the step.
const PENALTY_JUMP: f64 = 30.0;

/// How the length of the step changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Steps {
    /// It shrinks after a step that raises the value, and soon doubles in a long line search.
    Adaptive,
    /// It only grows slowly, as in `ralgb5`. Any step across the edge of an exact penalty raises the value, so
    /// adaptive ones die away there, and cannot follow an edge that is curved.
    Steady,
}

/// What a line search did.
pub(super) struct Line {
    pub moved: f64,
    /// The fall that the slopes promised, or the true change if that is greater.
    pub change: f64,
    /// The length of the longer subgradient at its two ends.
    pub steepness: f64,
    /// Whether it crossed the edge of an exact penalty.
    pub met_penalty: bool,
}

/// Steps along the direction until the slope turns. A step that goes far wrong is taken back and halved.
#[inline(always)]
pub(super) fn search_line<S: Simd>(
    simd: S,
    run: &mut Run,
    last: &mut Padded,
    kind: Steps,
    nothing: f64,
) -> Result<Line, Stop> {
    let Run { params, metric, iterate, h, .. } = run;
    let ((along, factor), direction_norm) = (metric.direction(), metric.direction_norm());
    let (first_f, mut slope) = (iterate.f, metric.slope() * iterate.g_unit);
    let (mut steps, mut halvings, mut moved, mut promised, mut last_fall) = (0, 0, 0.0, 0.0, 0.0);
    let (is_adaptive, first_steepness) = (kind == Steps::Adaptive, iterate.steepness());
    let (mut steepness, mut steepest_refused, mut met_penalty) = (first_steepness, 0.0_f64, false);
    loop {
        last.blocks_mut().copy_from_slice(iterate.x.blocks());
        let (last_f, distance, promise) = (iterate.f, *h * direction_norm, *h * slope);
        let new_slope = match iterate.step(simd, along, *h * factor, distance) {
            Ok(new_slope) => Some(new_slope * factor * iterate.g_unit),
            Err(Stop::NotFinite) => None,
            Err(stop) => return Err(stop),
        };
        let fall = last_f - iterate.f;
        let overshoots = is_adaptive && -fall > GREATEST_OVERSHOOT * promise;
        // To rise, and yet slope downwards, the step must have leapt a ridge.
        let went_wrong = |slope: f64| overshoots || (slope > 0.0 && -fall > nothing);
        let Some(new_slope) = new_slope.filter(|&slope| halvings >= MOST_RETREATS || !went_wrong(slope)) else {
            steepest_refused = steepest_refused.max(new_slope.map_or(f64::INFINITY, |_| iterate.steepness()));
            iterate.x.blocks_mut().copy_from_slice(last.blocks());
            (iterate.f, *h, halvings) = (last_f, *h / 2.0, halvings + 1);
            if halvings > MOST_HALVINGS {
                return Err(Stop::LongLineSearch);
            }
            continue;
        };
        // A smooth function would have grown less steep as the step was halved.
        met_penalty |= overshoots && iterate.steepness() > (PENALTY_JUMP * steepness).max(steepest_refused / 2.0);
        steepness = iterate.steepness();
        (steps, moved, promised, slope) = (steps + 1, moved + distance, promised + promise, new_slope);
        if slope <= 0.0 {
            break;
        } else if distance > HORIZON && steps > MOST_HALVINGS {
            return Err(if fall > 0.9 * last_fall && fall > 0.0 { Stop::Unbounded } else { Stop::LongLineSearch });
        } else if steps >= if is_adaptive { STEPS_BEFORE_DOUBLING } else { STEADY_STEPS_BEFORE_DOUBLING } {
            *h *= 2.0;
        } else if steps % params.nh == 0 {
            *h *= params.q2;
        }
        last_fall = fall;
    }
    // A step that only passes a kink is not too long. To shrink it too would stall the descent among many kinks.
    if is_adaptive && steps == 1 && iterate.f > first_f {
        *h *= if params.q1 < 1.0 { params.q1 } else { SHRINKAGE };
    }
    let change = promised.max((iterate.f - first_f).abs());
    Ok(Line { moved, change, steepness: steepness.max(first_steepness), met_penalty })
}
