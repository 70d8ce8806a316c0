//! Finds the symbols of the MPI that the process has loaded. It never loads one.

use std::ffi::{CStr, c_void};

/// The address that a call from the host itself would reach, a profiling tool's if there is one.
pub(super) fn global_symbol(name: &CStr) -> Option<*mut c_void> {
    symbol_in(libc::RTLD_DEFAULT, name)
}

fn symbol_in(library: *mut c_void, name: &CStr) -> Option<*mut c_void> {
    // SAFETY: the library is open, and the name is terminated.
    Some(unsafe { libc::dlsym(library, name.as_ptr()) }).filter(|address| !address.is_null())
}

#[cfg(not(any_mpi))]
pub(super) use global_symbol as symbol;

/// Looks in the global scope, and then in an MPI that was opened locally, as mpi4py's is.
#[cfg(any_mpi)]
pub(super) fn symbol(name: &CStr) -> Option<*mut c_void> {
    global_symbol(name).or_else(|| {
        loaded_mpis().iter().find_map(|path| {
            // SAFETY: it only finds a loaded library. Never closed, that stays as long as the address is used.
            let library = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
            if library.is_null() { None } else { symbol_in(library, name) }
        })
    })
}

/// The paths of the loaded libraries that are named like an MPI.
#[cfg(any_mpi)]
fn loaded_mpis() -> Vec<std::ffi::CString> {
    unsafe extern "C" fn note(library: *mut libc::dl_phdr_info, _: usize, paths: *mut c_void) -> libc::c_int {
        // SAFETY: the loader's own entry, and the vector below.
        let (path, paths) = unsafe { (CStr::from_ptr((*library).dlpi_name), &mut *paths.cast::<Vec<_>>()) };
        if path.to_bytes().rsplit(|&byte| byte == b'/').next().is_some_and(|name| name.starts_with(b"libmpi")) {
            paths.push(path.to_owned());
        }
        0
    }
    let mut paths = Vec::new();
    // SAFETY: `note` takes this vector.
    unsafe { libc::dl_iterate_phdr(Some(note), (&raw mut paths).cast()) };
    paths
}
