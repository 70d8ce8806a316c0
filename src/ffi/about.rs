//! The library's version and its MPI.

use libc::c_char;

/// The version of the library that is running, as "MAJOR.MINOR.PATCH". Never NULL; static.
#[unsafe(no_mangle)]
pub extern "C" fn boxpack_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The family of the MPI that the library was built for: "Open MPI", "MPICH" (with Intel MPI, MVAPICH
/// and Cray MPICH), "other", "any" in a build that takes the MPI which its host has loaded, or "none" in a build
/// without MPI. Never NULL; static. Makes no MPI call.
#[unsafe(no_mangle)]
pub extern "C" fn boxpack_mpi_name() -> *const c_char {
    #[cfg(feature = "mpi")]
    return crate::link::BUILT_FOR.as_ptr();
    #[cfg(not(feature = "mpi"))]
    return c"none".as_ptr();
}
