//! Solving from C.

use std::ffi::CString;

use libc::{c_char, c_int, c_void, size_t};
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::{borrow, borrow_mut, guard, null_argument};
use super::options::boxpack_options;
use super::problem::boxpack_problem;
use super::ralg::flow;
use super::result::boxpack_result;
use crate::base::error::Result;
#[cfg(feature = "mpi")]
use crate::link::MpiLink;
use crate::{Solution, StartReport};
use boxpack_optim::multistart::{Alone, Link};
use boxpack_search::arrange::Function;

/// How one start of a packing run went.
#[repr(C)]
pub struct boxpack_start_report {
    /// The size of this struct in the library's build.
    pub size: size_t,
    /// Its number in this run, from 0.
    pub start: i64,
    /// That of its best packing, or NaN. A start of `BOXPACK_METHOD_AUTO` often has none, since it only seeks to beat
    /// the record.
    pub score: f64,
    /// The run's best score, with this start; NaN while there is none.
    pub record: f64,
    /// The wall time of the run so far.
    pub seconds: f64,
    /// The seconds that this start took.
    pub duration: f64,
    /// The r-algorithm's calls of the function under `BOXPACK_METHOD_PAPER`, and otherwise 0.
    pub ncalls: i64,
    /// Likewise, its iterations.
    pub itn: c_int,
    /// Zero. Fills the struct, so that a later field changes its size.
    pub reserved: c_int,
}

/// Sees one start of a packing run. `strategy` is its search in words, which may change from one release to the next.
/// The pointers are valid during the call only. A non-zero return ends the run, and no callback is called again.
pub type boxpack_packing_observer = Option<
    unsafe extern "C" fn(strategy: *const c_char, report: *const boxpack_start_report, user: *mut c_void) -> c_int,
>;

/// Sets a callback that sees each start which `boxpack_solve` or `boxpack_arrange` counts, or none with NULL. It runs on
/// rank 0's calling thread: in the order of the starts if their number is the only limit, otherwise as they end.
/// A multistart refuses options that hold one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_packing_observer(
    options: *mut boxpack_options,
    observer: boxpack_packing_observer,
    user: *mut c_void,
) -> c_int {
    // A pointer may not be shared among threads, but this one is only handed back.
    let user = user.expose_provenance();
    guard(|| {
        // SAFETY: the header's pointer rules.
        let options = &mut unsafe { borrow_mut(options, "options") }?.inner;
        let Some(observer) = observer else {
            options.observer = None;
            return Ok(());
        };
        options.set_packing_observer(move |report| {
            let StartReport { start, ref strategy, score, record, seconds, duration, itn, ncalls, .. } = *report;
            let [score, record] = [score, record].map(|known| known.unwrap_or(f64::NAN));
            let (size, start) = (size_of::<boxpack_start_report>(), start as i64);
            let report =
                boxpack_start_report { size, start, score, record, seconds, duration, ncalls, itn, reserved: 0 };
            let strategy = CString::new(strategy.as_str()).unwrap_or_default();
            // SAFETY: the caller's own function, on data that outlive the call.
            flow(unsafe { observer(strategy.as_ptr(), &report, std::ptr::with_exposed_provenance_mut(user)) })
        });
        Ok(())
    })
}

/// Packs the problem on all ranks of `comm`, any intracommunicator, and stores the result in `*out`.
///
/// Collective. Rank 0's problem and options count; the other ranks may pass NULL for both. Every rank gets
/// the same code, message and result, and frees its own result. Finding no packing is a status, not an error.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_solve(
    comm: MPI_Comm,
    problem: *const boxpack_problem,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { run(|| MpiLink::duplicate(comm), problem, None, options, out) }
}

/// `boxpack_solve` on a Fortran communicator handle. Collective.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_solve_f(
    comm: RSMPI_Fint,
    problem: *const boxpack_problem,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { run(|| MpiLink::from_fortran(comm), problem, None, options, out) }
}

/// `boxpack_solve` on the threads of this process alone. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_solve_local(
    problem: *const boxpack_problem,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { run(|| Ok(Alone), problem, None, options, out) }
}

/// Solves, or with a `cost` arranges.
pub(super) unsafe fn run<L: Link>(
    connect: impl FnOnce() -> Result<L>,
    problem: *const boxpack_problem,
    cost: Option<Result<Function<'_>>>,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    guard(|| {
        let defaults = boxpack_options::default();
        // SAFETY: the callers pass on the header's pointer rules.
        let (problem, options, mut out) =
            unsafe { (borrow(problem, "problem"), options.as_ref().unwrap_or(&defaults), out.as_mut()) };
        out.iter_mut().for_each(|out| **out = std::ptr::null_mut());
        let mut link = connect()?;
        // One rank's NULL must not leave the others waiting.
        let out = match (link.first_failed(out.is_none())?, out) {
            (None, Some(out)) => out,
            (Some(rank), _) if link.size() > 1 => return Err(null_argument("out").on_rank(rank)),
            _ => return Err(null_argument("out")),
        };
        let (callback, user) = options.progress;
        let mut progress = |best: &Solution| {
            // SAFETY: the caller's own function, on a result that outlives the call.
            flow(callback.map_or(0, |callback| unsafe { callback(&boxpack_result::from(best.clone()), user) }))
        };
        let input = problem.and_then(|problem| options.check_for_packing().map(|()| (&problem.0, &options.inner)));
        let (solution, failure) = crate::solve::run(&mut link, input, cost, &mut progress)?;
        *out = Box::into_raw(Box::new(solution.into()));
        failure.map_or(Ok(()), Err)
    })
}
