//! Bounds, constraints and limits for `minimize`, in Rust.

use std::ops::ControlFlow;

use crate::base::error::Result;
use boxpack_optim::minimize;
use boxpack_optim::ralg::{Params, Report};

type Constraints<'a> = dyn Fn(&[f64], &mut [f64], &mut [f64]) + Sync + 'a;

/// What a minimisation must keep, and what it may spend. The run that takes them checks them.
#[derive(Default)]
pub struct Conditions<'a> {
    pub(crate) inner: minimize::Conditions,
    constraints: Option<Box<Constraints<'a>>>,
}

impl<'a> Conditions<'a> {
    /// No function is called outside them. A bound may be infinite.
    pub fn set_bounds(&mut self, lower: &[f64], upper: &[f64]) {
        (self.inner.lower, self.inner.upper) = (Some(lower.to_vec()), Some(upper.to_vec()));
    }

    /// `constraints(x, c, g)` writes all values to `c`: first the inequalities, `c[k] <= 0`, then the equalities,
    /// `c[k] = 0`. The subgradient of constraint `k` goes to `g[k * n..][..n]`, which is zero on entry.
    pub fn set_constraints(
        &mut self,
        inequalities: usize,
        equalities: usize,
        constraints: impl Fn(&[f64], &mut [f64], &mut [f64]) + Sync + 'a,
    ) {
        (self.inner.inequalities, self.inner.equalities) = (inequalities, equalities);
        self.constraints = Some(Box::new(constraints));
    }

    /// How far a constraint may be missed. Default 1e-6.
    pub fn set_tolerance(&mut self, tolerance: f64) {
        self.inner.tolerance = tolerance;
    }

    /// The most calls of the function, those for differences included.
    pub fn set_max_calls(&mut self, calls: i64) {
        self.inner.max_calls = calls;
    }

    /// Seconds of wall time.
    pub fn set_time_limit(&mut self, seconds: f64) {
        self.inner.time_limit = seconds;
    }

    /// Whether differences stand in for the subgradient of the function, and for those of the constraints.
    pub fn set_differences(&mut self, of_function: bool, of_constraints: bool) {
        (self.inner.differences, self.inner.constraint_differences) = (of_function, of_constraints);
    }

    pub(crate) fn constrain(&self, x: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Option<()> {
        self.constraints.as_ref().map(|constraints| constraints(x, values, slopes))
    }
}

/// [`minimize`](crate::minimize()) under conditions, which the start need not keep. It finds its own exact penalties.
/// If the constraints cannot be met, that is an error, and `x` is the point of least violation.
///
/// ```
/// use std::ops::ControlFlow;
///
/// // The lowest point of the unit disc with x[0] >= 0.6.
/// let mut conditions = boxpack::Conditions::default();
/// conditions.set_bounds(&[0.6, f64::NEG_INFINITY], &[f64::INFINITY; 2]);
/// conditions.set_constraints(1, 0, |x, c, g| {
///     c[0] = x[0] * x[0] + x[1] * x[1] - 1.0;
///     g.copy_from_slice(&[2.0 * x[0], 2.0 * x[1]]);
/// });
/// let height = |x: &[f64], g: &mut [f64]| {
///     g.copy_from_slice(&[0.0, 1.0]);
///     x[1]
/// };
/// let report = boxpack::minimize_with(height, &mut [2.0, 2.0], &conditions, None, |_, _| ControlFlow::Continue(()))?;
/// assert!(report.success() && (report.f + 0.8).abs() < 1e-6 && report.violation <= 1e-6);
/// # Ok::<(), boxpack::Error>(())
/// ```
pub fn minimize_with(
    mut calcfg: impl FnMut(&[f64], &mut [f64]) -> f64,
    x: &mut [f64],
    conditions: &Conditions,
    params: Option<&Params>,
    progress: impl FnMut(&[f64], &Report) -> ControlFlow<()>,
) -> Result<Report> {
    let constraints = &mut |x: &[f64], c: &mut [f64], g: &mut [f64]| conditions.constrain(x, c, g);
    let report =
        minimize::descend_under(&conditions.inner, &mut |x, g| Some(calcfg(x, g)), constraints, x, params, progress)?;
    report.check().map(|()| report)
}

/// Compares the subgradients of the function and of the constraints with differences, at a point near `x` and within
/// the bounds. The error names the first entry that is wrong.
pub fn check_subgradient(
    mut calcfg: impl FnMut(&[f64], &mut [f64]) -> f64,
    x: &[f64],
    conditions: &Conditions,
) -> Result<()> {
    let constraints = &mut |x: &[f64], c: &mut [f64], g: &mut [f64]| conditions.constrain(x, c, g);
    minimize::check_subgradient(&conditions.inner, &mut |x, g| Some(calcfg(x, g)), constraints, x)
}
