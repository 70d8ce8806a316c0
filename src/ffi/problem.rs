//! Building a problem from C.

use std::ffi::CString;
use std::sync::OnceLock;

use libc::c_int;

use super::boundary::{array, borrow_mut, converted, create, free, guard};
use crate::base::error::{Error, Result};
use crate::model::{self, Problem, Turns, check_count};

/// The most axes a problem can have.
pub const BOXPACK_MAX_DIM: c_int = 8;
/// The most boxes a problem can have.
pub const BOXPACK_MAX_BOXES: c_int = 100_000;
/// The most pairs whose gap can differ from the common one.
pub const BOXPACK_MAX_PAIR_GAPS: c_int = 1_000_000;
const _: () = assert!(
    BOXPACK_MAX_DIM as usize == model::MAX_DIM
        && BOXPACK_MAX_BOXES as usize == model::MAX_BOXES
        && BOXPACK_MAX_PAIR_GAPS as usize == model::MAX_PAIR_GAPS
);

/// A box's edges stay on the axes they were given for. The default.
pub const BOXPACK_TURNS_NONE: c_int = 0;
/// A box may turn about the last axis.
pub const BOXPACK_TURNS_UPRIGHT: c_int = 1;
/// Any edge of a box may lie along any axis.
pub const BOXPACK_TURNS_ANY: c_int = 2;

/// Boxes to pack, the containers for them, the rules and the objective.
pub struct boxpack_problem(pub(super) Problem, pub(super) OnceLock<CString>);

impl From<Problem> for boxpack_problem {
    /// Its notes are put into words when they are first asked for.
    fn from(problem: Problem) -> Self {
        Self(problem, OnceLock::new())
    }
}

/// Makes a problem of `count` boxes in `dim` dimensions from `sizes[count * dim]`, each from 1e-30 to 1e30.
/// At first it has no gaps, balance, turns or side limits, and a box's weight is its volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_create(
    dim: c_int,
    count: c_int,
    sizes: *const f64,
    out: *mut *mut boxpack_problem,
) -> c_int {
    // SAFETY: the header's pointer rules; the length is checked first.
    unsafe {
        create(out, || {
            check_count(dim.into(), count.into())?;
            Problem::new(dim as usize, array(sizes, (dim * count) as usize, "sizes")?).map(Into::into)
        })
    }
}

/// Frees a problem. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_free(problem: *mut boxpack_problem) {
    // SAFETY: the header's pointer rules.
    unsafe { free(problem) }
}

/// The number of axes; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_dim(problem: *const boxpack_problem) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { problem.as_ref() }.map_or(0, |problem| problem.0.dim() as c_int)
}

/// The number of boxes; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_count(problem: *const boxpack_problem) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { problem.as_ref() }.map_or(0, |problem| problem.0.count() as c_int)
}

pub(super) unsafe fn change(problem: *mut boxpack_problem, change: impl FnOnce(&mut Problem) -> Result<()>) -> c_int {
    guard(|| {
        // SAFETY: the callers pass on the header's pointer rules.
        let boxpack_problem(problem, notes) = unsafe { borrow_mut(problem, "problem") }?;
        change(problem).map(|()| drop(notes.take()))
    })
}

/// Sets `weights[count]`, each acting at its box's centre. Zero is allowed, but with balance not for all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_weights(problem: *mut boxpack_problem, weights: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_weights(array(weights, problem.count(), "weights")?)) }
}

/// Sets `tolerance[dim]`: how far the centre of gravity may lie from its target, at first the container's middle.
/// It holds in each container. INFINITY frees an axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_balance(problem: *mut boxpack_problem, tolerance: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_balance(array(tolerance, problem.dim(), "tolerance")?)) }
}

/// Sets `target[dim]`: where the centre of gravity should be, from the container's middle. It counts on the axes
/// that have a tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_balance_target(
    problem: *mut boxpack_problem,
    target: *const f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_balance_target(array(target, problem.dim(), "target")?)) }
}

/// Sets the gap, in the maximum norm, between any two boxes that have no gap of their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_gap(problem: *mut boxpack_problem, gap: f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_gap(gap)) }
}

/// Like `boxpack_problem_set_gap`, with a length for each axis: `gaps[dim]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_axis_gaps(problem: *mut boxpack_problem, gaps: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_axis_gaps(array(gaps, problem.dim(), "gaps")?)) }
}

/// Gives boxes `i` and `j`, counted from 0, a gap of their own, wider or narrower than the common one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_pair_gap(
    problem: *mut boxpack_problem,
    i: c_int,
    j: c_int,
    gap: f64,
) -> c_int {
    let set = |problem: &mut Problem| match (usize::try_from(i), usize::try_from(j)) {
        (Ok(i), Ok(j)) => problem.set_pair_gap(i, j, gap),
        _ => Err(Error::argument(format!("a pair gap names boxes {i} and {j}; boxes are counted from 0"))),
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, set) }
}

/// Gives every pair a gap of its own from the paper's symmetric matrix `gaps[count * count]`, in place of
/// all gaps set before. The diagonal is not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_gap_matrix(problem: *mut boxpack_problem, gaps: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_gap_matrix(array(gaps, problem.count().pow(2), "gaps")?)) }
}

/// Sets `gaps[count]`: each box's gap to every wall.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_wall_gaps(problem: *mut boxpack_problem, gaps: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_wall_gaps(array(gaps, problem.count(), "gaps")?)) }
}

/// Sets `gaps[count * dim]`: each box's gap to both walls of each axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_axis_wall_gaps(problem: *mut boxpack_problem, gaps: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| problem.set_axis_wall_gaps(array(gaps, problem.count() * problem.dim(), "gaps")?))
    }
}

/// Limits the free container's sides to between `min_sides[dim]` and `max_sides[dim]`. Equal limits fix a side.
/// 0 and INFINITY leave an end free, and a NULL array leaves that end free on every axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_side_limits(
    problem: *mut boxpack_problem,
    min_sides: *const f64,
    max_sides: *const f64,
) -> c_int {
    let (no_min, no_max) = ([0.0; model::MAX_DIM], [f64::INFINITY; model::MAX_DIM]);
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            let dim = problem.dim();
            let min = array(min_sides, dim, "min_sides").unwrap_or(&no_min[..dim]);
            problem.set_side_limits(min, array(max_sides, dim, "max_sides").unwrap_or(&no_max[..dim]))
        })
    }
}

/// Sets `turns[count]`: for each box one of `BOXPACK_TURNS_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_turns(problem: *mut boxpack_problem, turns: *const c_int) -> c_int {
    let convert = |i, code| match code {
        BOXPACK_TURNS_NONE => Ok(Turns::None),
        BOXPACK_TURNS_UPRIGHT => Ok(Turns::Upright),
        BOXPACK_TURNS_ANY => Ok(Turns::Any),
        _ => Err(Error::argument(format!("the turns of box {i} are {code}; use BOXPACK_TURNS_NONE, _UPRIGHT or _ANY"))),
    };
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| problem.set_turns(&converted(array(turns, problem.count(), "turns")?, convert)?))
    }
}

/// Sets `vertical[count * dim]`: non-zero for each given edge that may stand along the last axis. The box may then
/// turn about that edge. This replaces a box's turns, unless all its entries are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_vertical(problem: *mut boxpack_problem, vertical: *const c_int) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            let flags = array(vertical, problem.count() * problem.dim(), "vertical")?;
            problem.set_vertical(&converted(flags, |_, flag| Ok(flag != 0))?)
        })
    }
}
