//! Setting a problem's objective and its containers from C.

use libc::c_int;

use super::boundary::array;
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
