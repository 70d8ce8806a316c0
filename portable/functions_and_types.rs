// The bindings of the `mpi` crate in a build for any MPI. They take the place of those that `mpi-sys` generates
// from one MPI's header, under the same file name; `cmake/any-mpi.toml.in` tells cargo so.
//
// `bind` fills in the constants and the functions of the MPI that the process has loaded. Nothing else here
// may be used before it.

use std::ffi::{c_char, c_int, c_void, CStr};
use std::sync::OnceLock;

mod constants;
mod functions;
mod unused;

pub use constants::*;
pub use functions::*;
pub use unused::*;

#[cfg(not(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("the build for any MPI passes an int handle as the low half of a word, as x86-64 and AArch64 do");

/// The binary interfaces that can be bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Abi {
    /// That of MPI 5.
    Standard,
    OpenMpi,
    Mpich,
}

/// Gives the address of a symbol of the loaded MPI.
pub type Lookup<'a> = &'a dyn Fn(&CStr) -> Option<*mut c_void>;

struct Bound {
    abi: Abi,
    functions: Functions,
}

static BOUND: OnceLock<Result<Bound, &'static CStr>> = OnceLock::new();

/// Only the first call counts. The error is a symbol that the MPI lacks.
///
/// # Safety
/// `lookup` gives the symbols of an MPI with that interface, which stays loaded.
pub unsafe fn bind(abi: Abi, lookup: Lookup) -> Result<(), &'static CStr> {
    let bound = BOUND.get_or_init(|| {
        // SAFETY: this runs once, and the constants are read only after it.
        unsafe { set_constants(abi, lookup) }?;
        Ok(Bound { abi, functions: Functions::find(abi, lookup)? })
    });
    bound.as_ref().map(drop).map_err(|lacking| *lacking)
}

/// The interface that `bind` was given, if it has succeeded.
pub fn bound_abi() -> Option<Abi> {
    Some(BOUND.get()?.as_ref().ok()?.abi)
}

fn bound() -> &'static Bound {
    BOUND.get().and_then(|bound| bound.as_ref().ok()).expect("an MPI is bound")
}

macro_rules! handles {
    ($($name:ident)*) => {$(
        /// A pointer, or one of MPICH's ints with zeros above it.
        #[repr(transparent)]
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name(pub usize);

        impl Argument for $name {}

        impl Argument for *mut $name {
            unsafe fn for_abi(self, abi: Abi) -> Self {
                if abi == Abi::Mpich {
                    // SAFETY: a handle's own upper half, which MPICH will not write.
                    unsafe { self.cast::<u32>().add(1).write(0) };
                }
                self
            }
        }
    )*};
}

handles!(MPI_Comm MPI_Datatype MPI_Errhandler MPI_Group MPI_Info MPI_Message MPI_Op MPI_Request);

impl MPI_Comm {
    /// A C caller's handle. Above an int, its register holds anything.
    pub fn narrowed(self) -> Self {
        if bound().abi == Abi::Mpich {
            Self(self.0 as u32 as usize)
        } else {
            self
        }
    }
}

pub type RSMPI_Fint = c_int;
pub type MPI_Aint = isize;

/// Holds any interface's status with the public fields in one place. MPICH's starts at `before`, and the others
/// at `MPI_SOURCE`.
#[repr(C, align(8))]
#[derive(Clone, Copy, Debug)]
pub struct MPI_Status {
    before: [c_int; 2],
    pub MPI_SOURCE: c_int,
    pub MPI_TAG: c_int,
    pub MPI_ERROR: c_int,
    after: [c_int; 5],
}

/// What a forwarded function can take.
trait Argument: Sized {
    /// The argument as that interface needs it.
    unsafe fn for_abi(self, _: Abi) -> Self {
        self
    }
}

impl Argument for c_int {}
impl Argument for *mut c_int {}
impl Argument for *const c_char {}
impl Argument for *mut c_char {}
impl Argument for *mut *mut *mut c_char {}
impl Argument for *const c_void {}
impl Argument for *mut c_void {}

impl Argument for *mut MPI_Status {
    unsafe fn for_abi(self, abi: Abi) -> Self {
        // Null is the `MPI_STATUS_IGNORE` of both that are moved.
        let is_moved = abi != Abi::Mpich && !self.is_null();
        if is_moved {
            self.wrapping_byte_add(std::mem::offset_of!(MPI_Status, MPI_SOURCE))
        } else {
            self
        }
    }
}

impl Argument for *const MPI_Status {
    unsafe fn for_abi(self, abi: Abi) -> Self {
        // SAFETY: it only moves the pointer.
        unsafe { self.cast_mut().for_abi(abi) }
    }
}
