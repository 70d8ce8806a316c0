//! The layout of least cost under a C function.

use libc::{c_int, c_void};
#[cfg(feature = "mpi")]
use mpi::ffi::{MPI_Comm, RSMPI_Fint};

use super::boundary::null_argument;
use super::options::boxpack_options;
use super::problem::boxpack_problem;
use super::result::boxpack_result;
use super::solve::run;
use crate::base::error::{Error, Result};
#[cfg(feature = "mpi")]
use crate::link::MpiLink;
use boxpack_optim::multistart::{Alone, Link};
use boxpack_search::arrange::{Function, MAX_CONSTRAINTS, Poses};

/// The most boxes of `BOXPACK_OBJECTIVE_LINKS` and `BOXPACK_OBJECTIVE_COST`.
pub const BOXPACK_MAX_LAYOUT_BOXES: c_int = 1000;
const _: () = assert!(BOXPACK_MAX_LAYOUT_BOXES as usize == boxpack_search::MAX_LAYOUT_BOXES);

/// The cost of a layout, smooth or not. It gets `centers[count * dim]`, from the container's middle, and the turned
/// `sizes[count * dim]`. It writes its value to `*f` and a subgradient in the centres to all `count * dim` entries of
/// `g`, zeros included, and returns 0. The boxes are between the walls, but may overlap. The pointers are valid during
/// the call only.
pub type boxpack_cost = Option<
    unsafe extern "C" fn(
        dim: c_int,
        count: c_int,
        centers: *const f64,
        sizes: *const f64,
        f: *mut f64,
        g: *mut f64,
        user: *mut c_void,
    ) -> c_int,
>;

/// Seeks the packing of least `cost` on all ranks of `comm`, and stores the result in `*out`. The problem has the
/// objective `BOXPACK_OBJECTIVE_COST`, one listed container and any rules. The result's score is its cost, plus
/// the length of the problem's links if it has any.
///
/// Collective. Every rank passes its own `cost` and `user`. Rank 0's problem and options count; the other ranks may
/// pass NULL for both. With more than one thread per rank, `cost` must be thread-safe. A layout at which it gives NaN
/// or infinity is passed over, and if it gives nothing else the error is `BOXPACK_ERROR_NOT_FINITE`. A non-zero return
/// gives `BOXPACK_ERROR_CALLBACK` and minus infinity `BOXPACK_ERROR_UNBOUNDED`, on all ranks. Unlike other calls,
/// one that fails during its search leaves the best result so far in `*out`, so free that after any return.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange(
    comm: MPI_Comm,
    problem: *const boxpack_problem,
    cost: boxpack_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { arrange(|| MpiLink::duplicate(comm), problem, cost, User(user), options, out) }
}

/// `boxpack_arrange` on a Fortran communicator handle. Collective.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange_f(
    comm: RSMPI_Fint,
    problem: *const boxpack_problem,
    cost: boxpack_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { arrange(|| MpiLink::from_fortran(comm), problem, cost, User(user), options, out) }
}

/// `boxpack_arrange` on the threads of this process alone. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange_local(
    problem: *const boxpack_problem,
    cost: boxpack_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { arrange(|| Ok(Alone), problem, cost, User(user), options, out) }
}

/// The most constraints of `boxpack_arrange_constrained`.
pub const BOXPACK_MAX_LAYOUT_CONSTRAINTS: c_int = 1000;
const _: () = assert!(BOXPACK_MAX_LAYOUT_CONSTRAINTS as usize == MAX_CONSTRAINTS);

/// A `boxpack_cost` that also gets the `turns[count * dim]`, as `boxpack_result_turns` gives them, and has `m`
/// constraints `c[k] <= 0`. It writes `*f` and all of `c[m]`, a subgradient of the cost to `g[count * dim]`, and one of
/// constraint `k` to `cg[k * count * dim + i]`. Both `g` and `cg` are zero on entry.
pub type boxpack_constrained_cost = Option<
    unsafe extern "C" fn(
        dim: c_int,
        count: c_int,
        centers: *const f64,
        sizes: *const f64,
        turns: *const c_int,
        f: *mut f64,
        g: *mut f64,
        m: c_int,
        c: *mut f64,
        cg: *mut f64,
        user: *mut c_void,
    ) -> c_int,
>;

/// `boxpack_arrange` for a `cost` that sees the turns and has `m` constraints, or none. Every result keeps them with no
/// tolerance, so leave some room between two that face each other. If no such layout is found, the status is
/// `BOXPACK_STATUS_NOT_FOUND`. Collective: every rank passes the same `m`.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange_constrained(
    comm: MPI_Comm,
    problem: *const boxpack_problem,
    m: c_int,
    cost: boxpack_constrained_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { constrained(|| MpiLink::duplicate(comm), problem, (m, cost, User(user)), options, out) }
}

/// `boxpack_arrange_constrained` on a Fortran communicator handle. Collective.
#[cfg(feature = "mpi")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange_constrained_f(
    comm: RSMPI_Fint,
    problem: *const boxpack_problem,
    m: c_int,
    cost: boxpack_constrained_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules, and a communicator of the caller's.
    unsafe { constrained(|| MpiLink::from_fortran(comm), problem, (m, cost, User(user)), options, out) }
}

/// `boxpack_arrange_constrained` on the threads of this process alone. Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_arrange_constrained_local(
    problem: *const boxpack_problem,
    m: c_int,
    cost: boxpack_constrained_cost,
    user: *mut c_void,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { constrained(|| Ok(Alone), problem, (m, cost, User(user)), options, out) }
}

struct User(*mut c_void);

// SAFETY: the header requires a thread-safe cost of a caller who asks for threads.
unsafe impl Sync for User {}

unsafe fn arrange<L: Link>(
    connect: impl FnOnce() -> Result<L>,
    problem: *const boxpack_problem,
    cost: boxpack_cost,
    user: User,
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    let user = &user;
    let function = cost.map(|cost| {
        move |&Poses { dim, centers, sizes, .. }: &Poses<'_>, g: &mut [f64], _: &mut [f64], _: &mut [f64]| {
            let (dim, count, mut f) = (dim as c_int, (centers.len() / dim) as c_int, f64::NAN);
            // SAFETY: the caller's own function, with arrays of the length it is told.
            let code =
                unsafe { cost(dim, count, centers.as_ptr(), sizes.as_ptr(), &raw mut f, g.as_mut_ptr(), user.0) };
            (code == 0).then_some(f)
        }
    });
    let function =
        function.as_ref().map(|call| Function { call, constraints: None }).ok_or_else(|| null_argument("cost"));
    // SAFETY: the callers pass on the header's pointer rules.
    unsafe { run(connect, problem, Some(function), options, out) }
}

unsafe fn constrained<L: Link>(
    connect: impl FnOnce() -> Result<L>,
    problem: *const boxpack_problem,
    (m, cost, user): (c_int, boxpack_constrained_cost, User),
    options: *const boxpack_options,
    out: *mut *mut boxpack_result,
) -> c_int {
    let user = &user;
    let call = cost.map(|cost| {
        move |&Poses { dim, centers, sizes, turns, .. }: &Poses<'_>, g: &mut [f64], c: &mut [f64], cg: &mut [f64]| {
            let (dim, count, mut f) = (dim as c_int, (centers.len() / dim) as c_int, f64::NAN);
            let turns = Vec::from_iter(turns.iter().map(|&edge| c_int::from(edge)));
            let ([centers, sizes], [g, c, cg]) =
                ([centers, sizes].map(<[_]>::as_ptr), [g, c, cg].map(<[_]>::as_mut_ptr));
            // SAFETY: the caller's own function, with arrays of the length it is told.
            let code = unsafe { cost(dim, count, centers, sizes, turns.as_ptr(), &raw mut f, g, m, c, cg, user.0) };
            (code == 0).then_some(f)
        }
    });
    let function = call.as_ref().ok_or_else(|| null_argument("cost")).and_then(|call| {
        let negative = |_| Error::argument(format!("the number of constraints is {m}; it must not be negative"));
        Ok(Function { call, constraints: Some(m.try_into().map_err(negative)?) })
    });
    // SAFETY: the callers pass on the header's pointer rules.
    unsafe { run(connect, problem, Some(function), options, out) }
}
