//! Which MPI the program runs on, and whether this build of the library can work with it.

use std::ffi::{CStr, c_char};
use std::fmt;

use libc::c_int;

use super::library::symbol;
use crate::base::error::{Error, ErrorKind, Result};

/// MPIs of one family share their handle types and constants.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Standard,
    OpenMpi,
    Mpich,
    /// Known to be none of the three.
    Mpt,
}

impl Family {
    #[cfg(not(any_mpi))]
    fn name(self) -> &'static str {
        match self {
            Self::Standard => "the standard ABI",
            Self::OpenMpi => "Open MPI",
            Self::Mpich => "MPICH",
            Self::Mpt => "HPE MPT",
        }
    }

    /// From the text of `MPI_Get_library_version`.
    fn of_version(version: &str) -> Option<Self> {
        let has = |names: &[&str]| names.iter().any(|name| version.contains(name));
        match () {
            () if has(&["Open MPI", "Spectrum MPI", "FUJITSU MPI"]) => Some(Self::OpenMpi),
            () if has(&["MPICH", "MVAPICH", "Intel(R) MPI", "HPE HMPT"]) => Some(Self::Mpich),
            () if has(&["HPE MPT", "SGI MPT"]) => Some(Self::Mpt),
            () => None,
        }
    }
}

type GetVersion = unsafe extern "C" fn(*mut c_char, *mut c_int) -> c_int;

/// The text of `MPI_Get_library_version`. To read it takes no memory, of which there may be none.
struct Version([u8; 8193]);

impl Version {
    fn ask(get_version: GetVersion) -> Self {
        // MPICH writes up to 8192 bytes, where Open MPI's header allows for 256.
        let (mut text, mut length) = ([0; _], 0);
        // SAFETY: the buffer is long enough for any MPI, and the call takes no handle.
        unsafe { get_version((&raw mut text).cast(), &raw mut length) };
        Self(text)
    }

    fn first_words(&self) -> &str {
        let line = self.0.split(|&byte| matches!(byte, 0 | b'\n' | b',')).next().unwrap_or_default();
        line.utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }

    fn family(&self) -> Option<Family> {
        if has_standard_abi() { Some(Family::Standard) } else { Family::of_version(self.first_words()) }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.first_words().split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

/// A library of the standard ABI has the version text of the MPI behind it.
fn has_standard_abi() -> bool {
    symbol(c"MPI_Abi_get_version").is_some_and(|address| {
        let (mut major, mut minor) = (0, 0);
        // SAFETY: the standard's function, which may be called at any time. Without that ABI it gives -1.
        unsafe {
            let get: unsafe extern "C" fn(*mut c_int, *mut c_int) -> c_int = std::mem::transmute(address);
            get(&raw mut major, &raw mut minor);
        }
        major == 1
    })
}

pub(crate) use build::{BUILT_FOR, check};

#[cfg(not(any_mpi))]
mod build {
    use super::*;

    /// The family of the MPI whose header the bindings came from.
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

    /// Must come before any call that takes a handle: another MPI's handles would crash it.
    pub(crate) fn check() -> Result<()> {
        let built = BUILT_FOR.to_string_lossy();
        let version = Version::ask(mpi::ffi::MPI_Get_library_version);
        match version.family() {
            Some(family) if family.name() != built && built != "other" => {
                let message = format!(
                    "boxpack was built for {built}, but this program runs on {} ({version}); rebuild boxpack with \
                     the program's MPI (cmake -DMPI_C_COMPILER=<its mpicc>), or build the program with {built}",
                    family.name()
                );
                Err(Error::new(ErrorKind::WrongMpi, message))
            }
            _ => Ok(()),
        }
    }
}

#[cfg(any_mpi)]
mod build {
    use mpi::ffi::Abi;

    use super::*;

    pub(crate) const BUILT_FOR: &CStr = c"any";

    /// Binds the `mpi` crate to the loaded MPI. Must come before any other use of that crate.
    pub(crate) fn check() -> Result<()> {
        if mpi::ffi::bound_abi().is_some() {
            return Ok(());
        }
        let Some(address) = symbol(c"MPI_Get_library_version") else {
            let message = "this program has loaded no shared library of MPI 3 or later; link it with one, or use the \
                           _local function. For a statically linked MPI, build boxpack from source";
            return Err(Error::new(ErrorKind::Mpi, message));
        };
        // SAFETY: the standard's function.
        let version = Version::ask(unsafe { std::mem::transmute::<*mut libc::c_void, GetVersion>(address) });
        let refuse = |cause: &str| {
            let message = format!(
                "this boxpack works with Open MPI, the MPICH family and the standard ABI, but the program's MPI \
                 ({version}) {cause}; build boxpack from source (cmake -DMPI_C_COMPILER=<its mpicc>)"
            );
            Error::new(ErrorKind::WrongMpi, message)
        };
        let abi = match version.family() {
            Some(Family::Standard) => Abi::Standard,
            Some(Family::OpenMpi) => Abi::OpenMpi,
            Some(Family::Mpich) => Abi::Mpich,
            // A vendor's Open MPI under another name.
            None if symbol(c"ompi_mpi_comm_world").is_some() => Abi::OpenMpi,
            Some(Family::Mpt) | None => return Err(refuse("is none of them")),
        };
        // SAFETY: the symbols of that MPI.
        unsafe { mpi::ffi::bind(abi, &symbol) }.map_err(|name| refuse(&format!("lacks {}", name.to_string_lossy())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derived_mpis_belong_to_their_family() {
        for (version, family) in [
            ("Open MPI v4.1.4", Some(Family::OpenMpi)),
            ("FUJITSU MPI Library 4.0.0", Some(Family::OpenMpi)),
            ("MPICH Version: 4.0.2", Some(Family::Mpich)),
            ("Intel(R) MPI Library 2021.9 for Linux* OS", Some(Family::Mpich)),
            ("MPI VERSION : CRAY MPICH version 8.1", Some(Family::Mpich)),
            ("HPE HMPT 2.23", Some(Family::Mpich)),
            ("HPE MPT 2.23", Some(Family::Mpt)),
            ("Microsoft MPI 10.1", None),
        ] {
            assert_eq!(Family::of_version(version), family, "{version}");
        }
    }
}
