//! Verifying a packing from C.

use libc::{c_int, size_t};

use super::boundary::{array, borrow, borrow_mut, guard, set_last_error};
use super::problem::boxpack_problem;
use super::sized::{self, Output, SizedStruct};
use crate::base::memory;
use crate::constraint::verify;
use crate::model::Packing;

/// Whether a packing is valid, and its worst violation of each kind as a length; 0 where there is none.
/// Fill it with `boxpack_verify_report_init` first.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct boxpack_verify_report {
    /// The size of this struct in the caller's build.
    pub size: size_t,
    /// How far a box reaches into its gap to a wall.
    pub wall: f64,
    /// How far two boxes must move apart to keep their gap.
    pub pair: f64,
    /// How far the centre of gravity lies beyond its tolerance.
    pub balance: f64,
    /// How far a side lies outside its limits.
    pub side: f64,
    /// 1 if every box is in an allowed turn, and no constraint is missed by more than 1e-9 of the side
    /// along which it acts. Otherwise 0, and `boxpack_last_error` names the first fault.
    pub valid: c_int,
    /// Zero. Fills the struct, so that a later field changes its size.
    pub reserved: c_int,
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

/// Measures any packing against `problem`: `sides[dim]`, `centers[count * dim]` about the container's centre,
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
    guard(|| unsafe {
        let problem = &borrow(problem, "problem")?.0;
        borrow_mut(report.cast::<size_t>(), "report")?;
        let (output, unturned) = (Output::new(report)?, &problem.0.boxes.sizes);
        let (sides, centers) = (array(sides, problem.dim(), "sides")?, array(centers, unturned.len(), "centers")?);
        let sizes = array(sizes, unturned.len(), "sizes").unwrap_or(unturned);
        memory::ensure_headroom()?;
        let verdict = verify(problem, &Packing::new(sides, centers, sizes)?)?;
        verdict.fault.iter().for_each(|fault| set_last_error(fault));
        output.write(&boxpack_verify_report {
            wall: verdict.wall,
            pair: verdict.pair,
            balance: verdict.balance,
            side: verdict.side,
            valid: verdict.fault.is_none().into(),
            ..Default::default()
        });
        Ok(())
    })
}
