//! Solving from C.

use std::ops::ControlFlow;

use libc::c_int;
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::{borrow, guard, null_argument};
use super::options::boxpack_options;
use super::problem::boxpack_problem;
use super::result::boxpack_result;
use crate::Solution;
use crate::base::error::Result;
#[cfg(feature = "mpi")]
use crate::link::MpiLink;
use boxpack_optim::multistart::{Alone, Link};
use boxpack_search::arrange::Function;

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
            let code = callback.map_or(0, |callback| unsafe { callback(&boxpack_result::from(best.clone()), user) });
            if code == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let (solution, failure) =
            crate::solve::run(&mut link, problem.map(|problem| (&problem.0, &options.inner)), cost, &mut progress)?;
        *out = Box::into_raw(Box::new(solution.into()));
        failure.map_or(Ok(()), Err)
    })
}
