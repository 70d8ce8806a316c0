//! What the command and the Python package need of MPI beyond the public interface. No other program may use it.

use std::ops::ControlFlow;

use crate::multistart::{self, MpiLink};
use crate::solve::solve_on;
use crate::{Error, Options, Problem, Solution};

/// Whether this build can work with the MPI that the process has loaded. It comes before any use of the `mpi` crate.
pub fn check_mpi() -> Result<(), Error> {
    multistart::check_mpi()
}

/// [`crate::solve`] on a Fortran handle. Rank 0's `input` counts, and if it is a message, every rank fails with it.
///
/// # Safety
/// `comm` is the handle of a live communicator or of the null one.
pub unsafe fn solve_on_fortran_handle(
    comm: mpi::ffi::RSMPI_Fint,
    input: Result<(&Problem, &Options), String>,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution, Error> {
    // SAFETY: passed on to the caller.
    solve_on(&mut unsafe { MpiLink::from_fortran(comm) }?, input.map_err(Error::argument), &mut progress)
}
