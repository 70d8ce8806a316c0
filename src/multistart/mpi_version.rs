//! Which MPI the program runs on, and whether the library was built for it.

use std::ffi::CStr;

use libc::c_int;

use crate::base::error::{Error, ErrorKind, Result};

/// The family of the MPI whose header the bindings came from. A family shares its handle types.
pub(crate) const BUILT_FOR: &CStr = match (HAS_INTEGER_HANDLES, mpi::ffi::MPI_MAX_LIBRARY_VERSION_STRING) {
    (true, 8192) => c"MPICH",
    (false, 256) => c"Open MPI",
    _ => c"other",
};
const HAS_INTEGER_HANDLES: bool = size_of::<mpi::ffi::MPI_Comm>() == size_of::<c_int>();

// The `mpi` crate is not rebuilt when `MPICC` changes, so `build.rs` says which MPI is wanted now.
const _: () = assert!(
    if HAS_INTEGER_HANDLES { !cfg!(mpicc = "open-mpi") } else { !cfg!(mpicc = "mpich") },
    "this target directory was built for another MPI than MPICC names; use one CARGO_TARGET_DIR per MPI"
);

/// The family of an MPI, from the text of `MPI_Get_library_version`.
fn family(version: &str) -> Option<&'static str> {
    let has = |names: &[&str]| names.iter().any(|name| version.contains(name));
    match () {
        () if has(&["Open MPI", "Spectrum MPI"]) => Some("Open MPI"),
        () if has(&["MPICH", "MVAPICH", "Intel(R) MPI"]) => Some("MPICH"),
        () => None,
    }
}

/// Must come before any call that takes a handle: another MPI's handles would crash it.
pub(super) fn check() -> Result<()> {
    // MPICH writes up to 8192 bytes, where Open MPI's header allows for 256.
    let (mut text, mut length) = ([0_u8; 8193], 0 as c_int);
    // SAFETY: the buffer is long enough for either MPI, and the call takes no handle.
    unsafe { mpi::ffi::MPI_Get_library_version(text.as_mut_ptr().cast(), &raw mut length) };
    let first_line = text.split(|&byte| matches!(byte, 0 | b'\n' | b',')).next().unwrap_or_default();
    let (running, built) = (String::from_utf8_lossy(first_line), BUILT_FOR.to_string_lossy());
    match family(&running) {
        Some(family) if family != built && built != "other" => {
            let running = running.split_whitespace().collect::<Vec<_>>().join(" ");
            let message = format!(
                "boxpack was built for {built}, but this program runs on {family} ({running}); rebuild boxpack with \
                 the program's MPI (cmake -DMPI_C_COMPILER=<its mpicc>), or build the program with {built}"
            );
            Err(Error::new(ErrorKind::WrongMpi, message))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derived_mpis_belong_to_their_family() {
        assert_eq!(family("Open MPI v4.1.4"), Some("Open MPI"));
        assert_eq!(family("MPICH Version: 4.0.2"), Some("MPICH"));
        assert_eq!(family("Intel(R) MPI Library 2021.9 for Linux* OS"), Some("MPICH"));
        assert_eq!(family("MPI VERSION : CRAY MPICH version 8.1"), Some("MPICH"));
        assert_eq!(family("Microsoft MPI 10.1"), None);
    }
}
