//! The multistart on a C function.

use std::ptr::null;

use libc::{c_int, c_void, size_t};
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::guard;
use super::conditions::boxpack_conditions;
use super::multistart_call::Call;
use super::options::boxpack_options;
use super::ralg::boxpack_calcfg;
use super::result::stop_code;
use super::sized::{self, SizedStruct};
use crate::MultistartReport;
#[cfg(feature = "mpi")]
use crate::link::MpiLink;
use boxpack_optim::multistart::Alone;
use boxpack_optim::ralg::Stop;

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

/// Where the starts of `boxpack_multistart_with` come from. Fill it with `boxpack_starts_init`, then set what you need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct boxpack_starts {
    /// The size of the struct, set by `boxpack_starts_init`.
    pub size: size_t,
    /// With `upper`, the `n` finite bounds between which starts are uniform. If both are NULL, those of the conditions.
    pub lower: *const f64,
    /// See `lower`.
    pub upper: *const f64,
    /// May change each uniform point. Default NULL.
    pub generator: boxpack_generator,
    /// A point of `n` numbers to go on from: the first start begins there. It may be the call's `x`. Default NULL.
    pub saved: *const f64,
    /// The `starts` of the run that this one goes on from. It makes other starts, and numbers them from here. Default 0.
    pub starts_made: i64,
}

impl boxpack_starts {
    fn new(lower: *const f64, upper: *const f64, generator: boxpack_generator) -> Self {
        Self { size: size_of::<Self>(), lower, upper, generator, saved: null(), starts_made: 0 }
    }
}

impl Default for boxpack_starts {
    fn default() -> Self {
        Self::new(null(), null(), None)
    }
}

// SAFETY: `repr(C)`, the size first, then a plain number and pointers that may be null.
unsafe impl SizedStruct for boxpack_starts {
    const NAME: &'static str = "boxpack_starts";
}

/// How a multistart went. Fill it with `boxpack_multistart_report_init` first.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct boxpack_multistart_report {
    /// The size of this struct in the caller's build.
    pub size: size_t,
    /// The best value; INFINITY if there is none.
    pub f: f64,
    /// The starts that ran to their end, on all workers together, and the `starts_made` before.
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
    /// The most by which the best point misses a constraint.
    pub violation: f64,
}

// SAFETY: `repr(C)`, the size first, then plain numbers.
unsafe impl SizedStruct for boxpack_multistart_report {
    const NAME: &'static str = "boxpack_multistart_report";
}

impl From<MultistartReport> for boxpack_multistart_report {
    fn from(
        MultistartReport { f, best_start, starts, seconds, seconds_to_best, stop_reason }: MultistartReport,
    ) -> Self {
        Self {
            size: size_of::<Self>(),
            f,
            starts: starts as i64,
            best_start: best_start.map_or(-1, |(start, _)| start as i64),
            seconds,
            seconds_to_best,
            ncalls: best_start.map_or(0, |(_, report)| report.ncalls),
            itn: best_start.map_or(0, |(_, report)| report.itn),
            istop: best_start.map_or(0, |(_, report)| Stop::code(report.stop)),
            stop_reason: stop_code(stop_reason),
            reserved: 0,
            violation: best_start.map_or(0.0, |(_, report)| report.violation),
        }
    }
}

/// Prepares a report: `boxpack_multistart_report_init(&report, sizeof report)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_report_init(report: *mut boxpack_multistart_report, size: size_t) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { sized::init(report, size) }
}

/// Fills `starts` with the defaults: `boxpack_starts_init(&s, sizeof s)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_starts_init(starts: *mut boxpack_starts, size: size_t) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { sized::init(starts, size) }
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
    let starts = &boxpack_starts::new(lower, upper, generator);
    let call = Call { n, x, calcfg, user, starts, conditions: null(), options, report };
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
    let starts = &boxpack_starts::new(lower, upper, generator);
    let call = Call { n, x, calcfg, user, starts, conditions: null(), options, report };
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
    let starts = &boxpack_starts::new(lower, upper, generator);
    let call = Call { n, x, calcfg, user, starts, conditions: null(), options, report };
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { call.run(&mut Alone) })
}

/// `boxpack_multistart` that can go on from a saved point and, with `conditions`, makes each start a run of
/// `boxpack_minimize_with`. Their limits hold for each start. `starts` and `conditions` may be NULL.
///
/// Collective. Every rank passes the same conditions and its own generator; of the rest of `starts`, rank 0's counts.
/// Any feasible point beats every other. If no start ends at one, all ranks get `BOXPACK_ERROR_INFEASIBLE`, with the
/// point of least violation in `x` and the report filled.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_with(
    comm: MPI_Comm,
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    starts: *const boxpack_starts,
    conditions: *const boxpack_conditions,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, calcfg, user, starts, conditions, options, report };
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    guard(|| unsafe { call.run(&mut MpiLink::duplicate(comm)?) })
}

/// `boxpack_multistart_with` on a Fortran communicator handle. Collective.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_with_f(
    comm: RSMPI_Fint,
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    starts: *const boxpack_starts,
    conditions: *const boxpack_conditions,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, calcfg, user, starts, conditions, options, report };
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    guard(|| unsafe { call.run(&mut MpiLink::from_fortran(comm)?) })
}

/// `boxpack_multistart_with` on the threads of this process alone. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_multistart_local_with(
    n: c_int,
    x: *mut f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    starts: *const boxpack_starts,
    conditions: *const boxpack_conditions,
    options: *const boxpack_options,
    report: *mut boxpack_multistart_report,
) -> c_int {
    let call = Call { n, x, calcfg, user, starts, conditions, options, report };
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { call.run(&mut Alone) })
}
