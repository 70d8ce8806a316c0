//! Passes between Rust's values and the C interface's handles.

use std::ffi::c_void;

use super::problem::boxpack_problem;
use super::result::boxpack_result;
use crate::{Problem, Solution};

/// A new `boxpack_problem`, for `boxpack_problem_free`.
pub fn problem_handle(problem: Problem) -> *mut c_void {
    Box::into_raw(Box::new(boxpack_problem(problem))).cast()
}

/// # Safety
/// `result` is a `boxpack_result` that lives for `'a`.
pub unsafe fn solution_of_handle<'a>(result: *const c_void) -> &'a Solution {
    // SAFETY: passed on to the caller.
    unsafe { &(*result.cast::<boxpack_result>()).solution }
}
