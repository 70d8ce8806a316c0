//! A problem from C, and what holds between its boxes.

use std::ffi::CString;
use std::sync::OnceLock;

use libc::c_int;

use super::boundary::{array, borrow_mut, create, free, guard};
use crate::base::error::{Error, Result};
use crate::model::{self, Problem, check_count};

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

/// Connects boxes `i` and `j`, counted from 0, for `BOXPACK_OBJECTIVE_LINKS`. The link costs `weight` times the
/// L1 distance of their centres.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_add_link(
    problem: *mut boxpack_problem,
    i: c_int,
    j: c_int,
    weight: f64,
) -> c_int {
    let add = |problem: &mut Problem| match (usize::try_from(i), usize::try_from(j)) {
        (Ok(i), Ok(j)) => problem.add_link(i, j, weight),
        _ => Err(Error::argument(format!("a link names boxes {i} and {j}; boxes are counted from 0"))),
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, add) }
}

/// Makes every box stand on the floor, which is the low wall of the last axis, or rest on other boxes with this
/// `share` of its base: from 0.5 to 1. With 0, as at first, boxes may float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_support(problem: *mut boxpack_problem, share: f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_support(share)) }
}
