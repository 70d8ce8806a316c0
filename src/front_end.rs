//! What the command and the Python package need beyond the public interface. No other program may use it.

pub use crate::ffi::handles::{problem_handle, solution_of_handle};

/// For the benchmarks: one thread makes the run of so many workers, and the time limit is on their clock.
pub fn simulate_workers(options: &mut crate::Options, workers: Option<std::num::NonZeroUsize>) {
    options.simulated_workers = workers;
}

/// Whether this build can work with the MPI that the process has loaded. It comes before any use of the `mpi` crate.
#[cfg(feature = "mpi")]
pub fn check_mpi() -> Result<(), crate::Error> {
    crate::multistart::check_mpi()
}
