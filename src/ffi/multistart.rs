//! The multistart on a C function.

use std::ops::ControlFlow;

use libc::{c_int, c_void, size_t};
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::{array, array_mut, guard, null_argument};
use super::options::boxpack_options;
use super::ralg::{boxpack_calcfg, evaluate};
use super::result::stop_code;
use super::sized::{self, Output, SizedStruct};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::memory;
use crate::minimize::{Minimum, Objective, Setup, minimize_on};
#[cfg(feature = "mpi")]
use crate::multistart::MpiLink;
use crate::multistart::{Alone, Link, RunStatus};
use crate::ralg::check_variables;
use crate::solution::StopReason;

/// Writes the point `x[n]` of start number `start`, counted from 0. On entry `x` is uniform between the bounds,
/// or in [0, 1] without them. `seed`, never negative, is that start's own: a generator that uses no other source
/// of chance keeps the run reproducible. A non-zero return is an error on all ranks.
pub type boxpack_generator =
    Option<unsafe extern "C" fn(n: c_int, start: i64, seed: i64, x: *mut f64, user: *mut c_void) -> c_int>;

/// Sees the best point `x[n]` so far, which is NULL while there is none, and how the run stands.
/// A non-zero return ends the run with that point or a better one, and the callback is not called again.
pub type boxpack_multistart_progress = Option<
    unsafe extern "C" fn(n: c_int, x: *const f64, report: *const boxpack_multistart_report, user: *mut c_void) -> c_int,
>;

/// How a multistart went. Fill it with `boxpack_multistart_report_init` first.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct boxpack_multistart_report {
    /// The size of this struct in the caller's build.
    pub size: size_t,
    /// The best value; INFINITY if there is none.
    pub f: f64,
    /// The starts that ran to their end, on all workers together.
    pub starts: i64,
    /// The number of the start that gave `f`; -1 if none did.
    pub best_start: i64,
    /// The wall time of the run.
    pub seconds: f64,
    /// When `f` was found.
    pub seconds_to_best: f64,
    /// The best start's calls of the function.
    pub ncalls: i64,
    /// The best start's iterations.
    pub itn: c_int,
    /// Why the best start ended: one of `BOXPACK_ISTOP_*`.
    pub istop: c_int,
    /// Why the run ended: one of `BOXPACK_STOP_*`.
    pub stop_reason: c_int,
    /// Zero. Fills the struct, so that a later field changes its size.
    pub reserved: c_int,
}

// SAFETY: `repr(C)`, the size first, then plain numbers.
unsafe impl SizedStruct for boxpack_multistart_report {
    const NAME: &'static str = "boxpack_multistart_report";
}

impl From<&RunStatus<Minimum>> for boxpack_multistart_report {
    fn from(run_status: &RunStatus<Minimum>) -> Self {
        let best = run_status.record.as_ref();
        Self {
            size: size_of::<Self>(),
            f: best.map_or(f64::INFINITY, |best| best.value),
            starts: run_status.starts as i64,
            best_start: best.map_or(-1, |best| best.start as i64),
            seconds: run_status.seconds,
            seconds_to_best: run_status.seconds_to_best,
            ncalls: best.map_or(0, |best| best.point.report.ncalls),
            itn: best.map_or(0, |best| best.point.report.itn),
            istop: best.map_or(0, |best| best.point.report.stop.code()),
            stop_reason: stop_code(StopReason::of(run_status.ending)),
            reserved: 0,
        }
    }
}

/// Prepares a report: `boxpack_multistart_report_init(&report, sizeof report)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_report_init(report: *mut boxpack_multistart_report, size: size_t) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { sized::init(report, size) }
}

/// Minimises `calcfg` by runs of the r-algorithm from many starts on all ranks of `comm`, and writes the best
/// point to `x[n]` on every rank. Starts are uniform between `lower[n]` and `upper[n]`, which do not confine
/// the descent, or come from `generator`; the bounds or the generator may be NULL, and so may `report`.
///
/// Collective. Every rank passes the same `n` and its own `x`, callbacks and `user`; rank 0's bounds and options
/// count. With more than one thread per rank, the callbacks must be thread-safe. NaN or infinity from `calcfg` ends
/// that start alone. A non-zero return gives `BOXPACK_ERROR_CALLBACK` and a function unbounded below
/// `BOXPACK_ERROR_UNBOUNDED`, on all ranks, with the best point so far in `x` and the report filled. If the run
/// ends before any value is known, `x` is unchanged and the report's `f` is INFINITY.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart(
    comm: MPI_Comm,
    n: c_int,
    x: *mut f64,
    lower: *const f64,
    upper: *const f64,
    calcfg: boxpack_calcfg,
    generator: boxpack_generator,
    user: *mut c_void,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, lower, upper, calcfg, generator, user, options, report };
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    guard(|| unsafe { call.run(&mut MpiLink::duplicate(comm)?) })
}

/// `boxpack_multistart` on a Fortran communicator handle. Collective.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_f(
    comm: RSMPI_Fint,
    n: c_int,
    x: *mut f64,
    lower: *const f64,
    upper: *const f64,
    calcfg: boxpack_calcfg,
    generator: boxpack_generator,
    user: *mut c_void,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, lower, upper, calcfg, generator, user, options, report };
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    guard(|| unsafe { call.run(&mut MpiLink::from_fortran(comm)?) })
}

/// `boxpack_multistart` on the threads of this process alone. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_local(
    n: c_int,
    x: *mut f64,
    lower: *const f64,
    upper: *const f64,
    calcfg: boxpack_calcfg,
    generator: boxpack_generator,
    user: *mut c_void,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, lower, upper, calcfg, generator, user, options, report };
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { call.run(&mut Alone) })
}

/// The arguments of a multistart, which keep the header's pointer rules.
struct Call {
    n: c_int,
    x: *mut f64,
    lower: *const f64,
    upper: *const f64,
    calcfg: boxpack_calcfg,
    generator: boxpack_generator,
    user: *mut c_void,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
}

struct Callbacks {
    n: usize,
    calcfg: unsafe extern "C" fn(c_int, *const f64, *mut f64, *mut f64, *mut c_void) -> c_int,
    generator: boxpack_generator,
    user: *mut c_void,
}

// SAFETY: the header requires thread-safe callbacks of a caller who asks for threads.
unsafe impl Sync for Callbacks {}

impl Objective for Callbacks {
    fn variables(&self) -> usize {
        self.n
    }

    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64> {
        // SAFETY: the caller's own function, with arrays of the length it is told.
        unsafe { evaluate(self.calcfg, self.user, x, g) }
    }

    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool {
        let (n, start) = (self.n as c_int, start as i64);
        // SAFETY: the caller's own function, with an array of the length it is told.
        self.generator.is_none_or(|generator| unsafe { generator(n, start, seed, x.as_mut_ptr(), self.user) } == 0)
    }
}

impl Call {
    unsafe fn run(&self, link: &mut dyn Link) -> Result<()> {
        let defaults = boxpack_options::default();
        // SAFETY: the header's pointer rules.
        let (options, output) = unsafe { (self.options.as_ref().unwrap_or(&defaults), Output::new(self.report)) };
        let (progress, user) = options.multistart_progress;
        let mut watch = |run_status: &RunStatus<Minimum>| {
            let x = run_status.record.as_ref().map_or(std::ptr::null(), |best| best.point.x.as_ptr());
            // SAFETY: the caller's own function, on data that outlive the call.
            let code = progress.map_or(0, |progress| unsafe { progress(self.n, x, &run_status.into(), user) });
            if code == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let callbacks = output.as_ref().map_err(Error::clone).and_then(|_| self.callbacks());
        let setup = || {
            let (params, settings) = (options.inner.paper.ralg.unwrap_or_default(), options.inner.settings());
            // SAFETY: the header's pointer rules.
            Ok(Setup { ranges: unsafe { self.ranges() }?, params, settings })
        };
        let run_status = minimize_on(link, callbacks, setup, &mut watch)?;
        output.iter().for_each(|output| output.write(&(&run_status).into()));
        // A rank with a wrong `n` or no `x` has failed the run, and has no room for the point.
        if let Some(best) = run_status.record.as_ref().filter(|best| best.point.x.len() == self.n as usize)
            // SAFETY: the header's pointer rules.
            && let Ok(x) = unsafe { array_mut(self.x, best.point.x.len(), "x") }
        {
            x.copy_from_slice(&best.point.x);
        }
        match run_status.failure {
            Some(failure) => Err(failure.0),
            None if run_status.record.is_some() || run_status.starts == 0 => Ok(()),
            None => Err(Error::new(
                ErrorKind::NotFinite,
                format!("calcfg gave NaN or infinity at each of {} start points; check the bounds", run_status.starts),
            )),
        }
    }

    fn callbacks(&self) -> Result<Callbacks> {
        let n = check_variables(self.n.into())?;
        let calcfg = self.calcfg.ok_or_else(|| null_argument("calcfg"))?;
        if self.x.is_null() {
            return Err(null_argument("x"));
        }
        Ok(Callbacks { n, calcfg, generator: self.generator, user: self.user })
    }

    unsafe fn ranges(&self) -> Result<Vec<[f64; 2]>> {
        let n = check_variables(self.n.into())?;
        let mut ranges = memory::filled([0.0, 1.0], n, "the bounds")?;
        if self.lower.is_null() && self.upper.is_null() {
            let no_starts = || Error::argument("the bounds and the generator are all NULL; one must give the starts");
            return self.generator.map(|_| ranges).ok_or_else(no_starts);
        }
        // SAFETY: the header's pointer rules.
        let (lower, upper) = unsafe { (array(self.lower, n, "lower")?, array(self.upper, n, "upper")?) };
        for (i, (&low, &high)) in lower.iter().zip(upper).enumerate() {
            if !(low.is_finite() && high.is_finite() && low <= high) {
                return Err(Error::argument(format!(
                    "the bounds of x[{i}] are {low:?} and {high:?}; they must be finite, the lower one first"
                )));
            }
            ranges[i] = [low, high];
        }
        Ok(ranges)
    }
}
