//! What the command and the Python package need beyond the public interface. No other program may use it.

pub use crate::ffi::handles::{problem_handle, solution_of_handle};

/// Whether this build can work with the MPI that the process has loaded. It comes before any use of the `mpi` crate.
#[cfg(feature = "mpi")]
pub fn check_mpi() -> Result<(), crate::Error> {
    crate::multistart::check_mpi()
}
