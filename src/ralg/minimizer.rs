//! The iteration: a line search along the metric's direction, then a dilation.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::metric::Metric;
use super::vector::Padded;
use super::walk::Walk;
use super::{Params, Report, Stop, check_variables};
use crate::base::error::Result;
use crate::base::simd::{at_best_level, chosen_level};

const PURPOSE: &str = "the r-algorithm";
const LONGEST_LINE_SEARCH: i32 = 500;
/// Of two subgradients further apart in size than this, the smaller is lost in rounding anyway.
const GREATEST_RESCALING: f64 = 1e80;

/// The memory for any number of runs in `n` variables. No run depends on an earlier one.
pub(crate) struct Minimizer {
    level: Level,
    metric: Metric,
    x: Padded,
    g: Padded,
}

impl Minimizer {
    pub fn new(n: usize) -> Result<Self> {
        Self::with_level(n, chosen_level())
    }

    pub(super) fn with_level(n: usize, level: Level) -> Result<Self> {
        check_variables(i64::try_from(n).unwrap_or(i64::MAX))?;
        Ok(Self { level, metric: Metric::new(n)?, x: Padded::zeros(n, PURPOSE)?, g: Padded::zeros(n, PURPOSE)? })
    }

    /// Minimises from `x`, and leaves the best point there. `calcfg` writes a subgradient and returns
    /// the value, or `None` to stop. `params` must be valid.
    pub fn minimize(
        &mut self,
        x: &mut [f64],
        params: &Params,
        mut calcfg: impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
    ) -> Report {
        self.x.clear();
        self.g.clear();
        self.x.values_mut().copy_from_slice(x);
        let walk = Walk {
            calcfg: &mut calcfg,
            epsg: params.epsg,
            reach: self.x.view_mut().amax(),
            x: &mut self.x,
            f: f64::INFINITY,
            g: &mut self.g,
            g_unit: 1.0,
            g_square: 0.0,
            best_x: x,
            best_f: f64::INFINITY,
            calls: 0,
        };
        let mut run = Run { params, metric: &mut self.metric, walk, h: params.h0, iterations: 0 };
        let Err(stop) = at_best_level!(self.level, simd => run.iterate(simd));
        Report { f: run.walk.best_f, itn: run.iterations, ncalls: run.walk.calls, stop }
    }
}

struct Run<'a> {
    params: &'a Params,
    metric: &'a mut Metric,
    walk: Walk<'a>,
    h: f64,
    iterations: i32,
}

impl Run<'_> {
    #[simd]
    fn iterate<S: Simd>(&mut self, simd: S) -> std::result::Result<std::convert::Infallible, Stop> {
        self.walk.begin()?;
        self.metric.reset(self.walk.g);
        loop {
            self.iterations += 1;
            let (direction_norm, old_unit) = (self.metric.direction_norm(), self.walk.g_unit);
            if self.search_line(simd, direction_norm)? < self.params.epsx {
                return Err(Stop::SmallStep);
            } else if self.iterations >= self.params.maxitn {
                return Err(Stop::IterationLimit);
            }
            if self.walk.g_unit != old_unit {
                let factor = (old_unit / self.walk.g_unit).clamp(GREATEST_RESCALING.recip(), GREATEST_RESCALING);
                self.metric.rescale_subgradient(factor);
            }
            if self.metric.dilate(simd, self.walk.g, self.walk.g_square, self.params.alpha).is_err() {
                self.metric.reset(self.walk.g);
                self.h *= direction_norm;
            }
        }
    }

    /// Steps along the direction until the function rises, and returns the distance moved.
    #[inline(always)]
    fn search_line<S: Simd>(&mut self, simd: S, direction_norm: f64) -> std::result::Result<f64, Stop> {
        let (along, factor) = self.metric.direction();
        let (mut moved, mut steps, mut until_growth) = (0.0, 0, self.params.nh);
        loop {
            let distance = self.h * direction_norm;
            let slope = self.walk.step(simd, along, self.h * factor, distance)?;
            (moved, steps, until_growth) = (moved + distance, steps + 1, until_growth - 1);
            if until_growth == 0 {
                (self.h, until_growth) = (self.h * self.params.q2, self.params.nh);
            }
            if steps > LONGEST_LINE_SEARCH {
                return Err(self.walk.probe(simd, along, self.h * factor, self.h * direction_norm));
            } else if slope <= 0.0 {
                break;
            }
        }
        if steps == 1 {
            self.h *= self.params.q1;
        }
        Ok(moved)
    }
}
