//! The r-algorithm in C.

use std::ops::ControlFlow;

use libc::{c_int, c_void, size_t};

use super::boundary::{BOXPACK_OK, array, array_mut, guard, null_argument};
use super::conditions::{self, boxpack_conditions};
use super::sized::{self, Output, SizedStruct};
use crate::base::error::{Error, Result};
use boxpack_optim::minimize::{descend, descend_under};
use boxpack_optim::ralg::{self, Form, Params, Report, Stop};

/// The most variables of the r-algorithm. It takes about 4 n^2 bytes, 420 MB at this limit.
pub const BOXPACK_MAX_VARIABLES: c_int = 10000;
/// The greatest (count + 1) * dim that `BOXPACK_METHOD_PAPER` takes: 681 boxes in three dimensions.
pub const BOXPACK_MAX_PAPER_VARIABLES: c_int = 2048;

/// `istop`: a subgradient was zero or shorter than `epsg`.
pub const BOXPACK_ISTOP_SMALL_GRADIENT: c_int = 2;
/// `istop`: one line search moved less than `epsx`. This is the usual end.
pub const BOXPACK_ISTOP_SMALL_STEP: c_int = 3;
/// `istop`: `maxitn` iterations were made.
pub const BOXPACK_ISTOP_ITERATION_LIMIT: c_int = 4;
/// `istop`: one line search took over 500 steps, yet the function does not fall without end along
/// it. Either `h0` is far too small, or rounding stalls the search at the optimum.
/// From `boxpack_minimize`: the descent ended against the edge of where the function is finite.
pub const BOXPACK_ISTOP_LONG_LINE_SEARCH: c_int = 5;
/// `istop`: the function or the progress callback returned non-zero.
pub const BOXPACK_ISTOP_STOPPED: c_int = 6;
/// `istop`: the value was NaN or plus infinity, or the subgradient was not finite.
pub const BOXPACK_ISTOP_NOT_FINITE: c_int = 7;
/// `istop`: the value was minus infinity, or was still falling after a step of 1e100.
pub const BOXPACK_ISTOP_UNBOUNDED: c_int = 8;
/// `istop`: the value was at or under `target`.
pub const BOXPACK_ISTOP_TARGET: c_int = 9;
/// `istop`: the function was called `max_calls` times.
pub const BOXPACK_ISTOP_CALL_LIMIT: c_int = 10;
/// `istop`: `time_limit` has passed.
pub const BOXPACK_ISTOP_TIME_LIMIT: c_int = 11;
/// `istop`: the violation of the constraints has a local minimum that is over the tolerance.
pub const BOXPACK_ISTOP_INFEASIBLE: c_int = 12;
/// `istop`: `boxpack_minimize` makes no progress at a point that is no minimum. Most often a subgradient is wrong.
pub const BOXPACK_ISTOP_STALLED: c_int = 13;

// cbindgen needs literals above.
const _: () = {
    assert!(BOXPACK_MAX_VARIABLES as usize == ralg::MAX_VARIABLES);
    assert!(BOXPACK_MAX_PAPER_VARIABLES as usize == boxpack_search::MAX_PAPER_VARIABLES);
    assert!(BOXPACK_ISTOP_SMALL_GRADIENT == Stop::SmallGradient as c_int);
    assert!(BOXPACK_ISTOP_SMALL_STEP == Stop::SmallStep as c_int);
    assert!(BOXPACK_ISTOP_ITERATION_LIMIT == Stop::IterationLimit as c_int);
    assert!(BOXPACK_ISTOP_LONG_LINE_SEARCH == Stop::LongLineSearch as c_int);
    assert!(BOXPACK_ISTOP_STOPPED == Stop::Stopped as c_int);
    assert!(BOXPACK_ISTOP_NOT_FINITE == Stop::NotFinite as c_int);
    assert!(BOXPACK_ISTOP_UNBOUNDED == Stop::Unbounded as c_int);
    assert!(BOXPACK_ISTOP_TARGET == Stop::Target as c_int);
    assert!(BOXPACK_ISTOP_CALL_LIMIT == Stop::CallLimit as c_int);
    assert!(BOXPACK_ISTOP_TIME_LIMIT == Stop::TimeLimit as c_int);
    assert!(BOXPACK_ISTOP_INFEASIBLE == Stop::Infeasible as c_int);
    assert!(BOXPACK_ISTOP_STALLED == Stop::Stalled as c_int);
};

/// The function to minimise. It writes the value at `x` to `*f` and a subgradient to all `n` entries
/// of `g`, zeros included, and returns 0. A non-zero return stops the run, and that call's `*f` and
/// `g` are not read. The pointers are valid during the call only. It must not throw or `longjmp`.
pub type boxpack_calcfg =
    Option<unsafe extern "C" fn(n: c_int, x: *const f64, f: *mut f64, g: *mut f64, user: *mut c_void) -> c_int>;

/// Sees the best point `x[n]` and the report so far after each iteration; `user` is that of the function.
/// A non-zero return stops the run. The pointers are valid during the call only.
pub type boxpack_ralg_progress = Option<
    unsafe extern "C" fn(n: c_int, x: *const f64, report: *const boxpack_ralg_report, user: *mut c_void) -> c_int,
>;

/// The parameters of the r-algorithm, under `ralgb5`'s names. Fill it with
/// `boxpack_ralg_params_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct boxpack_ralg_params {
    /// The size of the struct, set by `boxpack_ralg_params_init`.
    pub size: size_t,
    /// The space dilation, above 1 and at most 1000; 2 to 4 is usual. Default 2.
    pub alpha: f64,
    /// The first step, positive; best near the distance to the minimum. Default 1.
    pub h0: f64,
    /// Scales the step after a line search of one step. Above 0 and at most 1; 1 suits nonsmooth
    /// functions, 0.8 to 0.95 smooth ones. Default 1.
    pub q1: f64,
    /// Scales the step after every `nh` steps of a line search. From 1 to 1000; 1.1 to 1.2 is usual.
    /// Default 1.1.
    pub q2: f64,
    /// Stop at a subgradient shorter than this; zero or more. Default 1e-12.
    pub epsg: f64,
    /// Stop after a line search that moves less than this; zero or more. Default 1e-6.
    pub epsx: f64,
    /// See `q2`. At least 1; 2 or 3 is usual. Default 3.
    pub nh: c_int,
    /// The most iterations, at least 1. Default 20000.
    pub maxitn: c_int,
    /// Stop at a value at or under this, and keep its point. Default -INFINITY.
    pub target: f64,
    /// Called after each iteration, on the calling thread. Default NULL.
    pub progress: boxpack_ralg_progress,
    /// The most threads for the passes over the matrix, or 0 for every core. A small problem takes fewer.
    /// The function stays on the calling thread, and the result has the same bits. Default 1.
    pub threads: c_int,
    /// Set by `boxpack_ralg_params_init`. While it is 0, `target`, `progress` and `threads` are not read.
    pub initialized: c_int,
}

/// How a run of the r-algorithm went. Fill it with `boxpack_ralg_report_init` before the run.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct boxpack_ralg_report {
    /// The size of the struct, set by `boxpack_ralg_report_init`.
    pub size: size_t,
    /// The value at the best point; `INFINITY` if the function gave no finite value.
    pub f: f64,
    /// The calls of the function.
    pub ncalls: i64,
    /// The iterations, an unfinished last one included.
    pub itn: c_int,
    /// Why the run ended: a `BOXPACK_ISTOP_*` value, or 0 until it has.
    pub istop: c_int,
    /// The most by which the best point misses a constraint.
    pub violation: f64,
    /// 1 if the run converged or reached its target, at a point that keeps the constraints: `istop` 2, 3 or 9.
    pub success: c_int,
    /// Zero. Fills the struct, so that a later field changes its size.
    pub reserved: c_int,
}

impl Default for boxpack_ralg_params {
    fn default() -> Self {
        Params::default().into()
    }
}

impl From<Params> for boxpack_ralg_params {
    fn from(Params { alpha, h0, q1, q2, nh, epsg, epsx, maxitn, target, threads, .. }: Params) -> Self {
        let (size, progress, threads, initialized) = (size_of::<Self>(), None, threads as c_int, 1);
        Self { size, alpha, h0, q1, q2, epsg, epsx, nh, maxitn, target, progress, threads, initialized }
    }
}

impl Default for boxpack_ralg_report {
    fn default() -> Self {
        Self {
            size: size_of::<Self>(),
            f: f64::INFINITY,
            ncalls: 0,
            itn: 0,
            istop: 0,
            violation: 0.0,
            success: 0,
            reserved: 0,
        }
    }
}

impl From<Report> for boxpack_ralg_report {
    fn from(report: Report) -> Self {
        let Report { f, itn, ncalls, stop, violation, .. } = report;
        Self { f, ncalls, itn, istop: Stop::code(stop), violation, success: report.success().into(), ..Self::default() }
    }
}

// SAFETY: `repr(C)`, the size first, then plain numbers and a pointer that may be null.
unsafe impl SizedStruct for boxpack_ralg_params {
    const NAME: &'static str = "boxpack_ralg_params";
}

// SAFETY: `repr(C)`, the size first, then plain numbers.
unsafe impl SizedStruct for boxpack_ralg_report {
    const NAME: &'static str = "boxpack_ralg_report";
}

/// The caller's parameters, unchecked; the defaults for null.
///
/// # Safety
/// `params` is null or has as many bytes as its first field says.
unsafe fn read_with_progress(params: *const boxpack_ralg_params) -> Result<(Params, boxpack_ralg_progress)> {
    // SAFETY: passed on to the caller.
    let given = unsafe { sized::read(params) }?;
    let boxpack_ralg_params { alpha, h0, q1, q2, epsg, epsx, nh, maxitn, .. } = given;
    // A brace list that ends at `maxitn` leaves zeros in the later fields, and a target of 0 was not meant.
    let boxpack_ralg_params { target, progress, threads, .. } =
        if given.initialized == 0 { Default::default() } else { given };
    let threads = usize::try_from(threads).map_err(|_| {
        Error::argument(format!("the r-algorithm's threads is {threads}; it must be positive, or 0 for every core"))
    })?;
    let mut params = Params::default();
    (params.alpha, params.h0, params.q1, params.q2, params.nh) = (alpha, h0, q1, q2, nh);
    (params.epsg, params.epsx, params.maxitn, params.target, params.threads) = (epsg, epsx, maxitn, target, threads);
    Ok((params, progress))
}

/// The caller's parameters for runs from many starts, checked.
///
/// # Safety
/// `params` is null or has as many bytes as its first field says.
pub(super) unsafe fn read_params(params: *const boxpack_ralg_params) -> Result<Params> {
    // SAFETY: passed on to the caller.
    let (params, None) = (unsafe { read_with_progress(params) })? else {
        return Err(Error::argument("the r-algorithm's progress must be NULL here; set a callback in the options"));
    };
    params.validate_for_starts().map(|()| params)
}

/// Calls the caller's function; `None` if it asks to stop, and NaN if it writes no value.
///
/// # Safety
/// `calcfg` keeps the contract of [`boxpack_calcfg`] when given `user`, and `g` is as long as `x`.
pub(super) unsafe fn evaluate(
    calcfg: unsafe extern "C" fn(c_int, *const f64, *mut f64, *mut f64, *mut c_void) -> c_int,
    user: *mut c_void,
    x: &[f64],
    g: &mut [f64],
) -> Option<f64> {
    let mut f = f64::NAN;
    // SAFETY: passed on to the caller.
    let status = unsafe { calcfg(x.len() as c_int, x.as_ptr(), &raw mut f, g.as_mut_ptr(), user) };
    (status == 0).then_some(f)
}

/// What a callback's return value asks for.
pub(super) fn flow(code: c_int) -> ControlFlow<()> {
    if code == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Fills `params` with the defaults: `boxpack_ralg_params_init(&p, sizeof p)`.
/// Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_ralg_params_init(params: *mut boxpack_ralg_params, size: size_t) -> c_int {
    // SAFETY: the caller passes a struct of `size` bytes.
    unsafe { sized::init(params, size) }
}

/// Fills `params` with those that `boxpack_minimize` takes from the start `x[n]` when it is given none, so that a
/// change of one leaves the others as they were. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_minimize_params_init(
    params: *mut boxpack_ralg_params,
    size: size_t,
    n: c_int,
    x: *const f64,
) -> c_int {
    // SAFETY: the caller passes a struct of `size` bytes, and `n` values.
    unsafe {
        match sized::init(params, size) {
            BOXPACK_OK => guard(|| {
                let x = array(x, ralg::check_variables(n.into())?, "x")?;
                Output::new(params)?.write(&Params::for_minimize(x).into());
                Ok(())
            }),
            code => code,
        }
    }
}

/// Readies `report` for a run: `boxpack_ralg_report_init(&r, sizeof r)`.
/// Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_ralg_report_init(report: *mut boxpack_ralg_report, size: size_t) -> c_int {
    // SAFETY: the caller passes a struct of `size` bytes.
    unsafe { sized::init(report, size) }
}

/// Minimises a function of `n` variables, smooth or not, by Shor's r-algorithm in the `ralgb5` form.
/// Not collective; makes no MPI call.
///
/// `x` holds a finite start point, and receives the best point seen. `user` is passed on to `calcfg`,
/// which runs on the calling thread. `params` may be NULL for the defaults, and `report` may be NULL.
///
/// Returns `BOXPACK_OK` for `istop` 2 to 6 and 9 (a stop by a callback is no error),
/// `BOXPACK_ERROR_NOT_FINITE` for 7 and `BOXPACK_ERROR_UNBOUNDED` for 8. In all of these `x` holds the
/// best point and `report` is filled. After any other error both are unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_ralg(
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    params: *const boxpack_ralg_params,
    report: *mut boxpack_ralg_report,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { run(Form::Ralgb5, n, x, (calcfg, user), std::ptr::null(), params, report) }
}

/// `boxpack_ralg` in a form that needs no tuning, with the same arguments and results. Not collective; makes no MPI
/// call.
///
/// It scales its first step, adapts its steps, steps back from NaN and infinity anywhere but at the start, and
/// restarts from the best point until that gains nothing. Only then, and if no step along an axis is lower, does it
/// report `istop` 2 or 3. It returns `BOXPACK_OK` for `istop` 13 too, so read the report's `success`.
///
/// Pass NULL `params`, or change those of `boxpack_minimize_params_init`. `h0` is the first step, `q1` is taken if it
/// is under 1, `maxitn` counts all restarts together, and `epsx` is also the relative accuracy of the value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_minimize(
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    params: *const boxpack_ralg_params,
    report: *mut boxpack_ralg_report,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { boxpack_minimize_with(n, x, calcfg, user, std::ptr::null(), params, report) }
}

/// `boxpack_minimize` under `conditions`, which may be NULL: bounds, constraints, limits and differences. `user` is
/// passed to the constraints too. The start need not keep them. Not collective; makes no MPI call.
///
/// Returns `BOXPACK_ERROR_INFEASIBLE` for `istop` 12, with the point of least violation in `x` and `report` filled.
/// A run that a limit or a callback ends gives its best feasible point, or else the one of least violation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_minimize_with(
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    conditions: *const boxpack_conditions,
    params: *const boxpack_ralg_params,
    report: *mut boxpack_ralg_report,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { run(Form::Adaptive, n, x, (calcfg, user), conditions, params, report) }
}

unsafe fn run(
    form: Form,
    n: c_int,
    x: *mut f64,
    (calcfg, user): (boxpack_calcfg, *mut c_void),
    conditions: *const boxpack_conditions,
    params: *const boxpack_ralg_params,
    report: *mut boxpack_ralg_report,
) -> c_int {
    guard(|| {
        let length = ralg::check_variables(n.into())?;
        let calcfg = calcfg.ok_or_else(|| null_argument("calcfg"))?;
        // SAFETY: the caller passes `n` values, and structs that are null or state their size.
        let (x, (given, progress), output) =
            unsafe { (array_mut(x, length, "x")?, read_with_progress(params)?, Output::new(report)?) };
        // SAFETY: the caller vouches for `calcfg` and `user`, and the minimiser passes `n` values each.
        let calcfg = &mut |x: &[f64], g: &mut [f64]| unsafe { evaluate(calcfg, user, x, g) };
        let progress = |x: &[f64], &report: &Report| {
            // SAFETY: the caller's own function, on data that outlive the call.
            flow(progress.map_or(0, |progress| unsafe { progress(n, x.as_ptr(), &report.into(), user) }))
        };
        let params = (!params.is_null()).then_some(&given);
        // SAFETY: the header's pointer rules.
        let report = match unsafe { conditions::read(conditions, length, user) }? {
            None => descend(form, calcfg, x, params, progress)?,
            Some((conditions, constraints)) => {
                let constraints = &mut |x: &[f64], c: &mut [f64], g: &mut [f64]| constraints.evaluate(x, c, g);
                descend_under(&conditions, calcfg, constraints, x, params, progress)?
            }
        };
        output.write(&report.into());
        report.check()
    })
}
