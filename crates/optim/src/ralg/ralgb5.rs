//! The iteration of `ralgb5`: a line search along the metric's direction, then a dilation.

use std::convert::Infallible;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::Stop;
use super::minimizer::Run;

const LONGEST_LINE_SEARCH: i32 = 500;

#[simd]
pub(super) fn iterate<S: Simd>(simd: S, run: &mut Run) -> Result<Infallible, Stop> {
    run.iterate.begin()?;
    run.reset_metric();
    loop {
        run.iterations += 1;
        let old_unit = run.iterate.g_unit;
        let moved = search_line(simd, run)?;
        run.show_progress()?;
        if moved < run.params.epsx {
            return Err(Stop::SmallStep);
        } else if run.iterations >= run.params.maxitn {
            return Err(Stop::IterationLimit);
        }
        run.dilate(simd, old_unit)?;
    }
}

/// Steps along the direction until the function rises, and returns the distance moved.
#[inline(always)]
fn search_line<S: Simd>(simd: S, Run { params, metric, iterate, h, .. }: &mut Run) -> Result<f64, Stop> {
    let ((along, factor), direction_norm) = (metric.direction(), metric.direction_norm());
    let (mut moved, mut steps, mut until_growth) = (0.0, 0, params.nh);
    loop {
        let distance = *h * direction_norm;
        let slope = iterate.step(simd, along, *h * factor, distance)?;
        (moved, steps, until_growth) = (moved + distance, steps + 1, until_growth - 1);
        if until_growth == 0 {
            (*h, until_growth) = (*h * params.q2, params.nh);
        }
        if steps > LONGEST_LINE_SEARCH {
            return Err(iterate.probe(simd, along, *h * factor, *h * direction_norm));
        } else if slope <= 0.0 {
            break;
        }
    }
    if steps == 1 {
        *h *= params.q1;
    }
    Ok(moved)
}
