//! Keeps the host's floating-point environment apart from the library's arithmetic.
//!
//! The library computes with infinities and NaN. In a host built with `-ffpe-trap`, that would be fatal, and under
//! another rounding mode a seed would give another result.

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
        #[cfg(target_vendor = "apple")]
        static _FE_DFL_ENV: Environment;
    }

    /// C's `FE_DFL_ENV`, where it is known.
    pub(super) fn default() -> Option<*const Environment> {
        #[cfg(target_vendor = "apple")]
        return Some(&raw const _FE_DFL_ENV);
        #[cfg(not(target_vendor = "apple"))]
        return cfg!(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))
            .then_some(std::ptr::without_provenance(usize::MAX));
    }
}

/// While it lives no operation traps and each rounds to nearest, on this thread or on one that it starts.
pub(super) struct MaskedTraps(Environment);

impl MaskedTraps {
    pub fn new() -> Self {
        let mut saved = Environment([0; _]);
        // SAFETY: there is room for the environment, and the default one is what Rust code assumes.
        unsafe {
            fenv::feholdexcept(&raw mut saved);
            if let Some(default) = fenv::default() {
                fenv::fesetenv(default);
            }
        }
        Self(saved)
    }
}

impl Drop for MaskedTraps {
    fn drop(&mut self) {
        // SAFETY: the environment that `new` saved.
        unsafe { fenv::fesetenv(&raw const self.0) };
    }
}
