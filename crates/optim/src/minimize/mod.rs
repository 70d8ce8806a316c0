//! The r-algorithm on a caller's own function, from one start or from many.

mod check;
mod conditions;
mod constrained;
mod hopping;
mod oracle;
mod penalty;
mod planners;
mod starts;

use std::ops::ControlFlow;

use crate::base::cores;
use crate::base::error::{Error, Result};
use crate::multistart::MAX_THREADS;
use crate::ralg::{Form, Hooks, Minimizer, Params, Report, check_variables};
pub use check::check_subgradient;
pub use conditions::{Conditions, MAX_CONSTRAINT_ENTRIES};
pub use constrained::minimize_under;
pub use oracle::{Calcfg, Constraints, Functions};
pub use starts::{Minimum, Objective, Setup, Steering, conclude, minimize_on};

/// Minimises `calcfg`, smooth or not, from `x`, and leaves the best point there, also after an error. This is Shor's
/// r-algorithm in a form that needs no tuning: it adapts its steps, steps back from NaN and infinity, and restarts
/// from the best point until that gains nothing. `params` are its first guess and its limits.
///
/// `calcfg(x, g)` returns the value at `x`, and writes a subgradient to all of `g`. `progress` sees the best point
/// after each iteration, and can end the run.
///
/// ```
/// # mod boxpack { pub use boxpack_optim::{base::error::Error, minimize::minimize}; }
/// use std::ops::ControlFlow;
///
/// let calcfg = |x: &[f64], g: &mut [f64]| {
///     g.copy_from_slice(&[(x[0] - 1.0).signum(), 10.0 * (x[1] + 2.0).signum()]);
///     (x[0] - 1.0).abs() + 10.0 * (x[1] + 2.0).abs()
/// };
/// let mut x = [0.0, 0.0];
/// let report = boxpack::minimize(calcfg, &mut x, None, |_, _| ControlFlow::Continue(()))?;
/// assert!(report.f < 1e-6 && (x[1] + 2.0).abs() < 1e-6);
/// # Ok::<(), boxpack::Error>(())
/// ```
pub fn minimize(
    mut calcfg: impl FnMut(&[f64], &mut [f64]) -> f64,
    x: &mut [f64],
    params: Option<&Params>,
    progress: impl FnMut(&[f64], &Report) -> ControlFlow<()>,
) -> Result<Report> {
    let report = descend(Form::Adaptive, |x, g| Some(calcfg(x, g)), x, params, progress)?;
    report.check().map(|()| report)
}

/// Like [`minimize()`], but iterate for iterate the r-algorithm in the `ralgb5` form.
pub fn ralg(
    mut calcfg: impl FnMut(&[f64], &mut [f64]) -> f64,
    x: &mut [f64],
    params: Option<&Params>,
    progress: impl FnMut(&[f64], &Report) -> ControlFlow<()>,
) -> Result<Report> {
    let report = descend(Form::Ralgb5, |x, g| Some(calcfg(x, g)), x, params, progress)?;
    report.check().map(|()| report)
}

/// Checks the input, and makes one run. After an error `x` is unchanged.
pub fn descend(
    form: Form,
    mut calcfg: impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
    x: &mut [f64],
    params: Option<&Params>,
    mut progress: impl FnMut(&[f64], &Report) -> ControlFlow<()>,
) -> Result<Report> {
    let params = checked_params(form, x, params)?;
    let calcfg = &mut |x: &[f64], g: &mut [f64]| calcfg(x, unwritten(g));
    let hooks = Hooks { calcfg, progress: &mut progress, interrupt: &mut || false };
    Ok(Minimizer::new(x.len())?.run(form, x, &params, hooks))
}

/// [`descend`] under conditions.
pub fn descend_under(
    conditions: &Conditions,
    calcfg: Calcfg,
    constraints: Constraints,
    x: &mut [f64],
    params: Option<&Params>,
    mut progress: impl FnMut(&[f64], &Report) -> ControlFlow<()>,
) -> Result<Report> {
    let params = checked_params(Form::Adaptive, x, params)?;
    conditions.validate(x.len())?;
    let functions = Functions { calcfg, constraints, interrupt: &mut || false };
    minimize_under(&mut Minimizer::new(x.len())?, functions, x, (&params, conditions), &mut progress)
}

fn check_start(x: &[f64]) -> Result<()> {
    if let Some(i) = x.iter().position(|value| !value.is_finite()) {
        return Err(Error::argument(format!("x[{i}] is {:?}; the start point must be finite", x[i])));
    }
    check_variables(x.len() as i64).map(|_| ())
}

/// The parameters for a run from `x`, which is checked too.
fn checked_params(form: Form, x: &[f64], params: Option<&Params>) -> Result<Params> {
    check_start(x)?;
    let mut params = params.copied().unwrap_or_else(|| form.defaults(x));
    params.validate()?;
    if params.threads > MAX_THREADS {
        return Err(Error::too_large(format!(
            "the r-algorithm's threads is {}; it must be from 1 to {MAX_THREADS}, or 0 for every core",
            params.threads
        )));
    } else if params.threads == 0 {
        params.threads = cores::count();
    }
    Ok(params)
}

/// So that an entry which the caller's function forgets is an error.
fn unwritten(g: &mut [f64]) -> &mut [f64] {
    g.fill(f64::NAN);
    g
}
