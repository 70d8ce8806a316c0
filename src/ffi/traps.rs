//! Keeps the host's floating-point traps and flags apart from the library's arithmetic.
//!
//! The library computes with infinities and NaN. In a host built with `-ffpe-trap`, that would be fatal.

use libc::c_int;

/// Room for the `fenv_t` of any platform.
#[repr(C, align(16))]
struct Environment([u8; 128]);

/// cbindgen:ignore
mod fenv {
    use super::{Environment, c_int};

    unsafe extern "C" {
        pub(super) fn feholdexcept(saved: *mut Environment) -> c_int;
        pub(super) fn fesetenv(saved: *const Environment) -> c_int;
    }
}

/// While it lives no operation traps, on this thread or on one that it starts.
pub(super) struct MaskedTraps(Environment);

impl MaskedTraps {
    pub fn new() -> Self {
        let mut saved = Environment([0; _]);
        // SAFETY: there is room for the environment, and masked traps are what Rust code assumes.
        unsafe { fenv::feholdexcept(&raw mut saved) };
        Self(saved)
    }
}

impl Drop for MaskedTraps {
    fn drop(&mut self) {
        // SAFETY: the environment that `new` saved.
        unsafe { fenv::fesetenv(&raw const self.0) };
    }
}
