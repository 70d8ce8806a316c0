//! The multistart on a C function.

use libc::{c_int, c_void, size_t};
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::{array, array_mut, guard, null_argument};
use super::options::boxpack_options;
use super::ralg::{boxpack_calcfg, evaluate, flow};
use super::result::stop_code;
use super::sized::{self, Output, SizedStruct};
use crate::base::error::{Error, Result};
#[cfg(feature = "mpi")]
use crate::link::MpiLink;
use crate::{MultistartReport, Options};
use boxpack_optim::minimize::{Minimum, Objective, Setup, Steering, conclude, minimize_on};
use boxpack_optim::multistart::{Alone, Link, RunStatus};
use boxpack_optim::ralg::{Report, Stop, check_variables};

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
        let MultistartReport { f, best_start, starts, seconds, seconds_to_best, stop_reason } =
            MultistartReport::of(run_status);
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
    const FAILING: &'static str = "returned non-zero";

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
            flow(progress.map_or(0, |progress| unsafe { progress(self.n, x, &run_status.into(), user) }))
        };
        let (hop, user) = options.hop;
        // SAFETY: the caller's own function, with an array of the length it is told.
        let mut hop = hop.map(|hop| move |seed, x: &mut [f64]| unsafe { hop(self.n, seed, x.as_mut_ptr(), user) } == 0);
        let (observer, user) = options.observer;
        let mut observer = observer.map(|observer| {
            move |start: u64, x: &[f64], &report: &Report| {
                // SAFETY: the caller's own function, on data that outlive the call.
                flow(unsafe { observer(self.n, start as i64, x.as_ptr(), &report.into(), user) })
            }
        });
        let (hop, observer) = (hop.as_mut().map(|hop| hop as _), observer.as_mut().map(|observer| observer as _));

        let callbacks = output.as_ref().map_err(Error::clone).and_then(|_| self.callbacks());
        let length = callbacks.as_ref().map_or(0, |callbacks| callbacks.n);
        // SAFETY: the header's pointer rules.
        let setup = || unsafe { self.setup(&options.inner) };
        let run_status = minimize_on(link, callbacks, setup, Steering { hop, observer, watch: &mut watch })?;
        output.iter().for_each(|output| output.write(&(&run_status).into()));
        // SAFETY: the header's pointer rules. A rank with no `x` has failed the run already.
        conclude(run_status, unsafe { array_mut(self.x, length, "x") }.unwrap_or_default())
    }

    fn callbacks(&self) -> Result<Callbacks> {
        let n = check_variables(self.n.into())?;
        let calcfg = self.calcfg.ok_or_else(|| null_argument("calcfg"))?;
        if self.x.is_null() {
            return Err(null_argument("x"));
        }
        Ok(Callbacks { n, calcfg, generator: self.generator, user: self.user })
    }

    unsafe fn setup(&self, options: &Options) -> Result<Setup> {
        let n = check_variables(self.n.into())?;
        let bounds = if !(self.lower.is_null() && self.upper.is_null()) {
            // SAFETY: the header's pointer rules.
            Some(unsafe { [array(self.lower, n, "lower")?, array(self.upper, n, "upper")?] })
        } else if self.generator.is_none() {
            return Err(Error::argument("the bounds and the generator are all NULL; one must give the starts"));
        } else {
            None
        };
        options.multistart(n, bounds)
    }
}
