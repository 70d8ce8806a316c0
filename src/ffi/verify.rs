//! Verifying a packing from C.

use libc::{c_int, size_t};

use super::boundary::{array, borrow, borrow_mut, guard, set_last_error};
use super::packing::PackingArrays;
use super::problem::boxpack_problem;
use super::sized::{self, Output, SizedStruct};
use crate::base::error::Result;
use crate::base::memory;
use crate::model::{Objective, Packing, Problem};
use crate::verify;

/// Whether a packing is valid, and its worst violation of each kind; 0 where there is none.
/// Fill it with `boxpack_verify_report_init` first.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct boxpack_verify_report {
    /// The size of this struct in the caller's build.
    pub size: size_t,
    /// How far a box reaches into its gap to a wall or a keep-out zone.
    pub wall: f64,
    /// How far two boxes must move apart to keep their gap.
    pub pair: f64,
    /// How far a centre of gravity lies beyond its tolerance.
    pub balance: f64,
    /// How far a side lies outside its limits.
    pub side: f64,
    /// 1 if the packing keeps every rule; a length may be missed by 1e-9 of the side along which it acts.
    /// Otherwise 0, and `boxpack_last_error` names the first fault. Turns, stops, steps and the use of the
    /// containers show here alone.
    pub valid: c_int,
    /// Zero.
    pub reserved: c_int,
    /// How far a fixed box lies from its place.
    pub fixed: f64,
    /// The share of its base that a box lacks for its support.
    pub support: f64,
    /// The weight on a box beyond its limit.
    pub load: f64,
    /// The weight in a container beyond its payload.
    pub payload: f64,
    /// The packing's score, as `boxpack_result_score` gives it; NaN unless it is valid, and for a caller's cost.
    pub score: f64,
}

// SAFETY: `repr(C)`, the size first, then plain numbers.
unsafe impl SizedStruct for boxpack_verify_report {
    const NAME: &'static str = "boxpack_verify_report";
}

/// Prepares a report: `boxpack_verify_report_init(&report, sizeof report)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_verify_report_init(report: *mut boxpack_verify_report, size: size_t) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { sized::init(report, size) }
}

/// Measures any packing in one container against `problem`: `sides[dim]`, `centers[count * dim]` from its middle,
/// and `sizes[count * dim]` as turned, or NULL if no box is. An invalid packing is no error: see `report->valid`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_verify(
    problem: *const boxpack_problem,
    sides: *const f64,
    centers: *const f64,
    sizes: *const f64,
    report: *mut boxpack_verify_report,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        measure(problem, report, |problem| {
            let unturned = &problem.model()?.boxes.sizes;
            let (sides, centers) = (array(sides, problem.dim(), "sides")?, array(centers, unturned.len(), "centers")?);
            memory::ensure_headroom()?;
            Packing::new(sides, centers, array(sizes, unturned.len(), "sizes").unwrap_or(unturned))
        })
    }
}

/// `boxpack_verify` for a packing in any number of `containers`, with arrays as a result's readers write them:
/// `types[containers]`, `sides[containers * dim]`, `container_of[count]`, `centers[count * dim]`, `sizes[count * dim]`
/// or NULL, and `steps[count]`. Steps that are NULL or all -1 are not checked. With no container, `types` and `sides`
/// may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_verify_in_containers(
    problem: *const boxpack_problem,
    containers: c_int,
    types: *const c_int,
    sides: *const f64,
    container_of: *const c_int,
    centers: *const f64,
    sizes: *const f64,
    steps: *const c_int,
    report: *mut boxpack_verify_report,
) -> c_int {
    let turns = std::ptr::null();
    // SAFETY: the header's pointer rules.
    unsafe {
        boxpack_verify_in_containers_with(
            problem,
            containers,
            types,
            sides,
            container_of,
            centers,
            sizes,
            turns,
            steps,
            report,
        )
    }
}

/// `boxpack_verify_in_containers` with the `turns[count * dim]` of `boxpack_result_turns`, which tell where a box's
/// `center_of_mass` lies. With NULL, as in the other calls, each box has the simplest turn that gives its size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_verify_in_containers_with(
    problem: *const boxpack_problem,
    containers: c_int,
    types: *const c_int,
    sides: *const f64,
    container_of: *const c_int,
    centers: *const f64,
    sizes: *const f64,
    turns: *const c_int,
    steps: *const c_int,
    report: *mut boxpack_verify_report,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        measure(problem, report, |problem| {
            let (dim, count) = (problem.dim() as c_int, problem.count() as c_int);
            let unturned = problem.model()?.boxes.sizes;
            let sizes = if sizes.is_null() { unturned.as_ptr() } else { sizes };
            PackingArrays { dim, count, containers, types, sides, container_of, centers, sizes, turns, steps }.read()
        })
    }
}

unsafe fn measure(
    problem: *const boxpack_problem,
    report: *mut boxpack_verify_report,
    read_packing: impl FnOnce(&Problem) -> Result<Packing>,
) -> c_int {
    // SAFETY: the callers pass on the header's pointer rules.
    guard(|| unsafe {
        let problem = &borrow(problem, "problem")?.0;
        borrow_mut(report.cast::<size_t>(), "report")?;
        let (output, packing) = (Output::new(report)?, read_packing(problem)?);
        let verdict = verify(problem, &packing)?;
        verdict.fault.iter().for_each(|fault| set_last_error(fault));
        output.write(&boxpack_verify_report {
            wall: verdict.wall,
            pair: verdict.pair,
            balance: verdict.balance,
            side: verdict.side,
            valid: verdict.fault.is_none().into(),
            fixed: verdict.fixed,
            support: verdict.support,
            load: verdict.load,
            payload: verdict.payload,
            score: if verdict.fault.is_none() && problem.objective() != Objective::Cost {
                packing.score(problem)?
            } else {
                f64::NAN
            },
            ..Default::default()
        });
        Ok(())
    })
}
