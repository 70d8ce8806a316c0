//! Setting what each box has from C.

use libc::c_int;

use super::boundary::{array, converted};
use super::problem::{boxpack_problem, change};
use crate::Turns;
use crate::base::error::Error;

/// A box's edges stay on the axes they were given for. The default.
pub const BOXPACK_TURNS_NONE: c_int = 0;
/// A box may turn about the last axis.
pub const BOXPACK_TURNS_UPRIGHT: c_int = 1;
/// Any edge of a box may lie along any axis.
pub const BOXPACK_TURNS_ANY: c_int = 2;

/// Sets `weights[count]`, each acting at its box's centre. Zero is allowed, but with balance not for all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_weights(problem: *mut boxpack_problem, weights: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_weights(array(weights, problem.count(), "weights")?)) }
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

/// Sets `values[count]` for `BOXPACK_OBJECTIVE_VALUE`. At first a box's value is its volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_values(problem: *mut boxpack_problem, values: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_values(array(values, problem.count(), "values")?)) }
}

/// Sets `loads[count]`: the most weight on each box, 0 if it is fragile, INFINITY for no limit. A limit needs support.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_max_loads(problem: *mut boxpack_problem, loads: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_max_loads(array(loads, problem.count(), "loads")?)) }
}

/// Sets `stops[count]`: the stop at which each box leaves. 1 is the first, and 0 exempts a box. No box of a later
/// stop is above a box, or between it and the door, which is the high wall of axis 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_stops(problem: *mut boxpack_problem, stops: *const c_int) -> c_int {
    let convert = |i, stop: c_int| {
        u32::try_from(stop)
            .map_err(|_| Error::argument(format!("the stop of box {i} is {stop}; it must be 1 or more, or 0 for none")))
    };
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| problem.set_stops(&converted(array(stops, problem.count(), "stops")?, convert)?))
    }
}

/// Sets `at[count * dim]`: where each box's low face must be, from the container's low corner. NAN leaves an axis
/// free. A box whose height is fixed needs no support, but weighs on the boxes that it touches below.
/// One that is fixed on every axis is never left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_fixed(problem: *mut boxpack_problem, at: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            let at = array(at, problem.count() * problem.dim(), "at")?;
            problem.set_fixed(&converted(at, |_, place| Ok((!place.is_nan()).then_some(place)))?)
        })
    }
}
