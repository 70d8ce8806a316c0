//! Reading a result's packing from C.

use libc::c_int;

use super::boundary::{array_mut, borrow, guard};
use super::problem::boxpack_problem;
use super::result::{boxpack_result, read};
use crate::base::error::{Error, Result};
use crate::{Packing, Survey, survey};

/// The container and the step of a box that is not loaded.
pub const BOXPACK_LEFT_OUT: c_int = -1;

/// # Safety
/// `target` is null or has room for `values`.
unsafe fn write<T>(target: *mut T, name: &str, values: impl ExactSizeIterator<Item = T>) -> Result<()> {
    // SAFETY: passed on to the caller.
    unsafe { array_mut(target, values.len(), name) }?.iter_mut().zip(values).for_each(|(cell, value)| *cell = value);
    Ok(())
}

/// # Safety
/// As for [`write`].
unsafe fn write_if_wanted<T>(target: *mut T, values: impl ExactSizeIterator<Item = T>) -> Result<()> {
    // SAFETY: passed on to the caller.
    if target.is_null() { Ok(()) } else { unsafe { write(target, "", values) } }
}

/// The number of containers in use, none of which is empty. 0 if there is no packing, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_container_count(result: *const boxpack_result) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { read(result, 0, |solution| solution.packing().map_or(0, |own| own.container_types().len() as c_int)) }
}

/// Writes, for the `n` containers of `boxpack_result_container_count`, their `types[n]` (0 for a free container),
/// their `sides[n * dim]`, and their `centers_of_gravity[n * dim]`, each from its own middle. Any of the three may be
/// NULL. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_containers(
    result: *const boxpack_result,
    types: *mut c_int,
    sides: *mut f64,
    centers_of_gravity: *mut f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, gravity| {
            write_if_wanted(types, packing.container_types().iter().map(|&number| number as c_int))?;
            write_if_wanted(sides, packing.sides().iter().copied())?;
            write_if_wanted(centers_of_gravity, gravity.iter().copied())
        })
    }
}

/// Writes `container_of[count]`: for each box, the place of its container in `boxpack_result_containers`, or
/// `BOXPACK_LEFT_OUT`. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_container_of(result: *const boxpack_result, container_of: *mut c_int) -> c_int {
    let code = |number: &Option<u32>| number.map_or(BOXPACK_LEFT_OUT, |number| number as c_int);
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, _| write(container_of, "container_of", packing.0.container_of.iter().map(code)))
    }
}

/// Writes `steps[count]`: each box's place, from 0, in its container's loading order. A box comes after those it
/// rests on or would wall in; later stops come first, and a kind's boxes together. The step is -1 for a box that is left
/// out, and for every box of a problem without support. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_steps(result: *const boxpack_result, steps: *mut c_int) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, _| {
            let step = |i| packing.container_of(i).and(packing.steps()).map_or(BOXPACK_LEFT_OUT, |all| all[i] as c_int);
            write(steps, "steps", (0..packing.0.container_of.len()).map(step))
        })
    }
}

/// Writes how each box stands, given the `problem` that was solved. `support[count]` is the share of its base that
/// rests on other boxes: 1 on the floor and at a fixed height, 0 if it floats or is left out. `loads[count]` is the
/// weight on it. Either may be NULL. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_bearings(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
    support: *mut f64,
    loads: *mut f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, _| {
            let bearings = packing.bearings(&borrow(problem, "problem")?.0)?;
            write_if_wanted(support, bearings.iter().map(|bearing| bearing.support))?;
            write_if_wanted(loads, bearings.iter().map(|bearing| bearing.load))
        })
    }
}

/// Writes what a load planner checks, for the `n` containers of `boxpack_result_container_count`, given the `problem`
/// that was solved. `loading_lengths[n]` run from the back wall to the cargo's face. `heaviest_metres[n]` is the most
/// weight on a metre of floor, NaN without a unit. `reaches[n]` is the longest reach, NaN without support.
/// `free_sizes[n * dim]` is the largest free space under the roof. `axle_loads[n * 2]` is the most that each axle
/// carries on the journey, from the back wall, NaN without axles. Any may be NULL. Fails with
/// `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_survey(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
    loading_lengths: *mut f64,
    heaviest_metres: *mut f64,
    reaches: *mut f64,
    free_sizes: *mut f64,
    axle_loads: *mut f64,
) -> c_int {
    let most = |own: &Survey| [0, 1].map(|axle| own.axles.iter().map(|leg| leg.loads[axle]).fold(f64::NAN, f64::max));
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, _| {
            let all = survey(&borrow(problem, "problem")?.0, packing)?;
            write_if_wanted(loading_lengths, all.iter().map(|own| own.loading_length))?;
            write_if_wanted(heaviest_metres, all.iter().map(|own| own.heaviest_metre.unwrap_or(f64::NAN)))?;
            write_if_wanted(reaches, all.iter().map(|own| own.reach.unwrap_or(f64::NAN)))?;
            write_if_wanted(free_sizes, Vec::from_iter(all.iter().flat_map(|own| own.free_size.clone())).into_iter())?;
            write_if_wanted(axle_loads, Vec::from_iter(all.iter().flat_map(most)).into_iter())
        })
    }
}

/// Gives `body` the packing and its centres of gravity, or fails if there is none.
unsafe fn with_packing(result: *const boxpack_result, body: impl FnOnce(&Packing, &[f64]) -> Result<()>) -> c_int {
    guard(|| {
        // SAFETY: the callers pass on the header's pointer rules.
        let solution = &unsafe { borrow(result, "result") }?.solution;
        body(solution.require_packing()?, solution.center_of_gravity().unwrap_or_default())
    })
}

/// For the readers whose caller has room for one container.
fn check_one_container(packing: &Packing) -> Result<()> {
    match packing.container_types().len() {
        1 => Ok(()),
        used => Err(Error::argument(format!(
            "the result has {used} containers, not one; read them with boxpack_result_containers"
        ))),
    }
}

/// Writes the container's `sides[dim]`. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing, and with
/// `BOXPACK_ERROR_ARGUMENT` unless it has exactly one container: see `boxpack_result_containers`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_sides(result: *const boxpack_result, sides: *mut f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, _| {
            check_one_container(packing)?;
            write(sides, "sides", packing.sides().iter().copied())
        })
    }
}

/// Writes the boxes' `centers[count * dim]`, in input order, each from the middle of its own container.
/// That of a box that is left out is 0. Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_centers(result: *const boxpack_result, centers: *mut f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { with_packing(result, |packing, _| write(centers, "centers", packing.centers().iter().copied())) }
}

/// Writes the boxes' `sizes[count * dim]` as turned. Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_sizes(result: *const boxpack_result, sizes: *mut f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { with_packing(result, |packing, _| write(sizes, "sizes", packing.sizes().iter().copied())) }
}

/// Writes the boxes' `turns[count * dim]`: for each axis, the given edge that lies along it, counted from 1 and negative
/// if it is reversed. Each is a rotation, never a mirror image. That of a box that is left out is 1, 2, 3 and so on.
/// Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_turns(result: *const boxpack_result, turns: *mut c_int) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { with_packing(result, |packing, _| write(turns, "turns", packing.0.turns.iter().map(|&edge| edge.into()))) }
}

/// Writes the centre of gravity to `center[dim]`; the origin if the boxes weigh nothing.
/// Fails as `boxpack_result_sides` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_center_of_gravity(result: *const boxpack_result, center: *mut f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        with_packing(result, |packing, gravity| {
            check_one_container(packing)?;
            write(center, "center", gravity.iter().copied())
        })
    }
}
