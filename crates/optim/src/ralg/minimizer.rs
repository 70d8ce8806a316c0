//! The memory of a run, and what its two forms share.

use std::ops::ControlFlow;

use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::iterate::{Calcfg, Iterate};
use super::metric::{Halt, Memory, Metric, slab_width};
use super::vector::Padded;
use super::{Params, Report, Stop, adaptive, check_variables, ralgb5};
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::simd::{at_best_level, chosen_level};

const PURPOSE: &str = "the r-algorithm";
/// Of two subgradients further apart in size than this, the smaller is lost in rounding anyway.
const GREATEST_RESCALING: f64 = 1e80;

/// How a run chooses its steps and its end.
#[derive(Clone, Copy)]
pub enum Form {
    Ralgb5,
    Adaptive,
}

impl Form {
    /// The parameters of a caller who gives none.
    pub fn defaults(self, start: &[f64]) -> Params {
        match self {
            Self::Ralgb5 => Params::default(),
            Self::Adaptive => adaptive::defaults(start),
        }
    }
}

type Progress<'a> = &'a mut dyn FnMut(&[f64], &Report) -> ControlFlow<()>;

/// What a run calls.
pub struct Hooks<'a> {
    /// Writes a subgradient and returns the value, or `None` to stop.
    pub calcfg: Calcfg<'a>,
    /// Sees the best point after each iteration.
    pub progress: Progress<'a>,
    /// Asked before each call of the function but the first, and within the passes over a large matrix.
    pub interrupt: Interrupt<'a>,
}

/// The memory for any number of runs in `n` variables. No run depends on an earlier one.
pub struct Minimizer {
    level: Level,
    metric: Metric,
    x: Padded,
    g: Padded,
    spare: [Padded; 2],
}

impl Minimizer {
    pub fn new(n: usize) -> Result<Self> {
        Self::with_kernel(n, chosen_level(), slab_width(n))
    }

    pub(super) fn with_kernel(n: usize, level: Level, slab_width: Option<usize>) -> Result<Self> {
        check_variables(i64::try_from(n).unwrap_or(i64::MAX))?;
        let vector = || Padded::zeros(n, PURPOSE);
        Ok(Self {
            level,
            metric: Metric::new(n, slab_width)?,
            x: vector()?,
            g: vector()?,
            spare: [vector()?, vector()?],
        })
    }

    /// A run of `ralgb5` with no other hook than the function.
    pub fn minimize(
        &mut self,
        x: &mut [f64],
        params: &Params,
        mut calcfg: impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
    ) -> Report {
        let progress = &mut |_: &[f64], _: &Report| ControlFlow::Continue(());
        self.run(Form::Ralgb5, x, params, Hooks { calcfg: &mut calcfg, progress, interrupt: &mut || false })
    }

    /// Minimises from `x`, and leaves the best point there. `params` must be valid, with one thread or more.
    pub fn run<'a>(&'a mut self, form: Form, x: &'a mut [f64], params: &'a Params, hooks: Hooks<'a>) -> Report {
        self.g.clear();
        let iterate = Iterate {
            calcfg: hooks.calcfg,
            interrupt: hooks.interrupt,
            epsg: params.epsg,
            target: params.target,
            reach: 0.0,
            x: &mut self.x,
            f: f64::INFINITY,
            g: &mut self.g,
            g_unit: 1.0,
            g_square: 0.0,
            best_x: x,
            best_f: f64::INFINITY,
            calls: 0,
        };
        let (metric, progress) = (&mut self.metric, hooks.progress);
        let mut run = Run { params, metric, iterate, progress, memory: Memory::Full, h: params.h0, iterations: 0 };
        let Err(stop) = match form {
            Form::Ralgb5 => at_best_level!(self.level, simd => ralgb5::iterate(simd, &mut run)),
            Form::Adaptive => at_best_level!(self.level, simd => adaptive::restart(simd, &mut run, &mut self.spare)),
        };
        run.report(Some(stop))
    }
}

pub(super) struct Run<'a> {
    pub params: &'a Params,
    pub metric: &'a mut Metric,
    pub iterate: Iterate<'a>,
    progress: Progress<'a>,
    pub memory: Memory,
    /// The step, in the dilated space.
    pub h: f64,
    pub iterations: i32,
}

impl Run<'_> {
    #[inline(always)]
    fn report(&self, stop: Option<Stop>) -> Report {
        Report { f: self.iterate.best_f, itn: self.iterations, ncalls: self.iterate.calls, stop, violation: 0.0 }
    }

    #[inline(always)]
    pub fn show_progress(&mut self) -> std::result::Result<(), Stop> {
        let report = self.report(None);
        if (self.progress)(self.iterate.best_x, &report).is_break() { Err(Stop::Stopped) } else { Ok(()) }
    }

    pub fn reset_metric(&mut self) {
        self.metric.reset(self.iterate.g, self.params, self.memory);
    }

    /// Dilates the space after a line search, which began with subgradients in `old_unit`.
    #[inline(always)]
    pub fn dilate<S: Simd>(&mut self, simd: S, old_unit: f64) -> std::result::Result<(), Stop> {
        let direction_norm = self.metric.direction_norm();
        if self.iterate.g_unit != old_unit {
            let factor = (old_unit / self.iterate.g_unit).clamp(GREATEST_RESCALING.recip(), GREATEST_RESCALING);
            self.metric.rescale_subgradient(factor);
        }
        match self.metric.dilate(simd, self.iterate.g, self.iterate.g_square, self.params.alpha, self.iterate.interrupt)
        {
            Ok(()) => {}
            Err(Halt::Stop(stop)) => return Err(stop),
            Err(Halt::Collapse) => {
                self.reset_metric();
                self.h *= direction_norm;
            }
        }
        Ok(())
    }
}
