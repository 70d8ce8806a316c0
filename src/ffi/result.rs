//! Reading from C how a run went.

use std::ffi::CString;

use libc::{c_char, c_int};

use super::boundary::free;
use super::options::{BOXPACK_METHOD_AUTO, BOXPACK_METHOD_PAPER};
use crate::model::Packing;
use crate::{Method, Solution, Status, StopReason};

/// It is proved that no packing has a better score.
pub const BOXPACK_STATUS_OPTIMAL: c_int = 1;
/// The packing is valid; a better one may exist.
pub const BOXPACK_STATUS_FEASIBLE: c_int = 2;
/// It is proved that no packing exists.
pub const BOXPACK_STATUS_INFEASIBLE: c_int = 3;
/// No packing was found, but one may exist.
pub const BOXPACK_STATUS_NOT_FOUND: c_int = 4;

/// The run has not ended: seen by a progress callback only.
pub const BOXPACK_STOP_RUNNING: c_int = 0;
/// Optimality or infeasibility was proved.
pub const BOXPACK_STOP_PROOF: c_int = 1;
/// The target was reached.
pub const BOXPACK_STOP_TARGET: c_int = 2;
/// The time was up.
pub const BOXPACK_STOP_TIME_LIMIT: c_int = 3;
/// The last start was made.
pub const BOXPACK_STOP_MAX_STARTS: c_int = 4;
/// A callback asked for it, or failed.
pub const BOXPACK_STOP_CALLBACK: c_int = 5;

/// The best packing of a run, if any, and how the run went. It does not refer to its problem.
pub struct boxpack_result {
    pub(super) solution: Solution,
    message: CString,
    version: CString,
}

impl From<Solution> for boxpack_result {
    fn from(solution: Solution) -> Self {
        let version = solution.provenance().map_or("", |made| &made.version);
        let [message, version] = [solution.message(), version].map(|text| CString::new(text).unwrap_or_default());
        Self { message, version, solution }
    }
}

pub(super) fn stop_code(reason: StopReason) -> c_int {
    match reason {
        StopReason::Running => BOXPACK_STOP_RUNNING,
        StopReason::Proof => BOXPACK_STOP_PROOF,
        StopReason::Target => BOXPACK_STOP_TARGET,
        StopReason::TimeLimit => BOXPACK_STOP_TIME_LIMIT,
        StopReason::MaxStarts => BOXPACK_STOP_MAX_STARTS,
        _ => BOXPACK_STOP_CALLBACK,
    }
}

pub(super) unsafe fn read<T>(result: *const boxpack_result, for_null: T, read: impl FnOnce(&Solution) -> T) -> T {
    let _masked = super::traps::MaskedTraps::new();
    // SAFETY: the callers pass on the header's pointer rules.
    unsafe { result.as_ref() }.map_or(for_null, |result| read(&result.solution))
}

/// Frees a result. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_free(result: *mut boxpack_result) {
    // SAFETY: the header's pointer rules.
    unsafe { free(result) }
}

/// The number of axes; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_dim(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.dim as c_int) }
}

/// The number of boxes; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_count(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.count as c_int) }
}

/// One of `BOXPACK_STATUS_*`; `BOXPACK_STATUS_NOT_FOUND` for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_status(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    match unsafe { read(result, Status::NotFound, Solution::status) } {
        Status::Optimal => BOXPACK_STATUS_OPTIMAL,
        Status::Feasible => BOXPACK_STATUS_FEASIBLE,
        Status::Infeasible => BOXPACK_STATUS_INFEASIBLE,
        Status::NotFound => BOXPACK_STATUS_NOT_FOUND,
    }
}

/// Why the run ended: one of `BOXPACK_STOP_*`; `BOXPACK_STOP_RUNNING` for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_stop_reason(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    stop_code(unsafe { read(result, StopReason::Running, Solution::stop_reason) })
}

/// Why there is no packing, with the box or the volume that rules it out where one does.
/// Empty if there is a packing, and for NULL. Never NULL; valid as long as the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_message(result: *const boxpack_result) -> *const c_char {
    // SAFETY: the header's pointer rules.
    unsafe { result.as_ref() }.map_or(c"".as_ptr(), |result| result.message.as_ptr())
}

/// What the objective measures: the volume, the value loaded, the containers' cost, the clearance or the weighted
/// length of the links. NaN if there is no packing, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_score(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, None, Solution::score) }.unwrap_or(f64::NAN)
}

/// A score that no packing betters: the packing's own if optimal. NaN if none is known or no packing exists, and
/// for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_bound(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, None, Solution::bound) }.unwrap_or(f64::NAN)
}

/// The volume of the containers together; INFINITY if there is no packing, NaN for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_volume(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, f64::NAN, |solution| solution.packing().map_or(f64::INFINITY, Packing::volume)) }
}

/// A volume that no packing is under: the packing's own if optimal, INFINITY if infeasible, NaN for NULL.
/// For any objective but `BOXPACK_OBJECTIVE_VOLUME`, see `boxpack_result_bound`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_lower_bound(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, f64::NAN, Solution::lower_bound) }
}

/// The starts that ran to their end, on all workers together; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_starts(result: *const boxpack_result) -> i64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.starts() as i64) }
}

/// The wall time of the run; NaN for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_seconds(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, f64::NAN, Solution::seconds) }
}

/// When the packing was found, or the whole time if none was; NaN for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_seconds_to_best(result: *const boxpack_result) -> f64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, f64::NAN, Solution::seconds_to_best) }
}

/// The version of boxpack that made the result. Empty for NULL, and if it was read from a file that does not say how it
/// was made; the next four then know nothing either. Never NULL; valid as long as the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_version(result: *const boxpack_result) -> *const c_char {
    // SAFETY: the header's pointer rules.
    unsafe { result.as_ref() }.map_or(c"".as_ptr(), |result| result.version.as_ptr())
}

/// The search that made it: one of `BOXPACK_METHOD_*`; -1 if that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_method(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    match unsafe { read(result, None, |solution| solution.provenance().map(|made| made.method)) } {
        Some(Method::Auto) => BOXPACK_METHOD_AUTO,
        Some(Method::Paper) => BOXPACK_METHOD_PAPER,
        _ => -1,
    }
}

/// The seed that its run was given; 0 if that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_seed(result: *const boxpack_result) -> i64 {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.provenance().map_or(0, |made| made.seed)) }
}

/// The ranks of its run; 0 if that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_ranks(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.provenance().map_or(0, |made| made.ranks as c_int)) }
}

/// The threads of its rank 0; 0 if that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_threads(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.provenance().map_or(0, |made| made.threads as c_int)) }
}
