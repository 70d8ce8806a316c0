//! Setting a problem's objective, its containers, and the rules of loading and layout from C.

use libc::c_int;

use super::boundary::{array, converted};
use super::problem::{boxpack_problem, change};
use crate::base::error::{Error, Result};
use crate::model::{self, Objective, Problem};

/// All boxes in the smallest container. The default.
pub const BOXPACK_OBJECTIVE_VOLUME: c_int = 0;
/// The boxes of most value that go into the listed containers.
pub const BOXPACK_OBJECTIVE_VALUE: c_int = 1;
/// All boxes in listed containers of the least cost. Ties go to the least volume.
pub const BOXPACK_OBJECTIVE_CONTAINERS: c_int = 2;
/// In one listed container, the greatest length by which every gap can be widened at once.
pub const BOXPACK_OBJECTIVE_CLEARANCE: c_int = 3;
/// In one listed container, the least weighted length of the links.
pub const BOXPACK_OBJECTIVE_LINKS: c_int = 4;
/// In one listed container, the least value of the caller's own function. `boxpack_arrange` takes it.
pub const BOXPACK_OBJECTIVE_COST: c_int = 5;

/// In place of a listed container's number: the container that `BOXPACK_OBJECTIVE_VOLUME` finds.
pub const BOXPACK_FREE_CONTAINER: c_int = -1;
/// In place of a count of containers: as many as are needed.
pub const BOXPACK_UNLIMITED: c_int = -1;

/// The most types of container a problem can list.
pub const BOXPACK_MAX_CONTAINER_TYPES: c_int = 1000;
/// The most keep-out zones of one container.
pub const BOXPACK_MAX_KEEP_OUT_ZONES: c_int = 100;
/// The most links a problem can have.
pub const BOXPACK_MAX_LINKS: c_int = 1_000_000;
const _: () = assert!(
    BOXPACK_MAX_CONTAINER_TYPES as usize == model::MAX_CONTAINER_TYPES
        && BOXPACK_MAX_KEEP_OUT_ZONES as usize == model::MAX_ZONES
        && BOXPACK_MAX_LINKS as usize == model::MAX_LINKS
);

/// Chooses what is to be best: one of `BOXPACK_OBJECTIVE_*`. All but the default need `boxpack_problem_add_container`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_objective(problem: *mut boxpack_problem, objective: c_int) -> c_int {
    let set = |problem: &mut Problem| {
        problem.set_objective(match objective {
            BOXPACK_OBJECTIVE_VOLUME => Objective::Volume,
            BOXPACK_OBJECTIVE_VALUE => Objective::Value,
            BOXPACK_OBJECTIVE_CONTAINERS => Objective::Containers,
            BOXPACK_OBJECTIVE_CLEARANCE => Objective::Clearance,
            BOXPACK_OBJECTIVE_LINKS => Objective::Links,
            BOXPACK_OBJECTIVE_COST => Objective::Cost,
            _ => return Err(Error::argument(format!("the objective is {objective}; use one of BOXPACK_OBJECTIVE_*"))),
        });
        Ok(())
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, set) }
}

/// Lists a type of container with the inner `sides[dim]`. There are `count` of them, or `BOXPACK_UNLIMITED`, and
/// each one that is used costs `cost`. The types are numbered from 0, in the order of these calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_add_container(
    problem: *mut boxpack_problem,
    sides: *const f64,
    count: c_int,
    cost: f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            if count < BOXPACK_UNLIMITED {
                return Err(Error::argument(format!(
                    "the count of a container is {count}; it must be zero or more, or BOXPACK_UNLIMITED"
                )));
            }
            problem.add_container(array(sides, problem.dim(), "sides")?, count.try_into().ok(), cost).map(drop)
        })
    }
}

fn listed_or_free(container: c_int) -> Result<Option<usize>> {
    if container < BOXPACK_FREE_CONTAINER {
        return Err(Error::argument(format!(
            "there is no container {container}; give a listed one, counted from 0, or BOXPACK_FREE_CONTAINER"
        )));
    }
    Ok(container.try_into().ok())
}

/// Sets the most weight in a `container`: a listed type's number, or `BOXPACK_FREE_CONTAINER`. INFINITY lifts it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_payload(
    problem: *mut boxpack_problem,
    container: c_int,
    payload: f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_payload(listed_or_free(container)?, payload)) }
}

/// Gives a `container`, as for `boxpack_problem_set_payload`, a zone that boxes treat as a wall. Its low corner is
/// `at[dim]` from the container's low corner, and it has `size[dim]`. It carries nothing; a fixed box does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_add_keep_out(
    problem: *mut boxpack_problem,
    container: c_int,
    at: *const f64,
    size: *const f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            let dim = problem.dim();
            problem.add_keep_out(listed_or_free(container)?, array(at, dim, "at")?, array(size, dim, "size")?)
        })
    }
}

/// Sets `values[count]` for `BOXPACK_OBJECTIVE_VALUE`. At first a box's value is its volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_set_values(problem: *mut boxpack_problem, values: *const f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| problem.set_values(array(values, problem.count(), "values")?)) }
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
