//! Finds the symbols of the MPI that the process has loaded. It never loads one.

use std::ffi::{CStr, c_void};

/// The address that a call from the host itself would reach, a profiling tool's if there is one.
#[cfg(not(any_mpi))]
pub(super) fn symbol(name: &CStr) -> Option<*mut c_void> {
    symbol_in(libc::RTLD_DEFAULT, name)
}

fn symbol_in(library: *mut c_void, name: &CStr) -> Option<*mut c_void> {
    // SAFETY: the library is open, and the name is terminated.
    Some(unsafe { libc::dlsym(library, name.as_ptr()) }).filter(|address| !address.is_null())
}

/// Looks in the MPI that the host uses, which may have been opened locally, as mpi4py's is.
#[cfg(any_mpi)]
pub(super) fn symbol(name: &CStr) -> Option<*mut c_void> {
    symbol_in(scopes::of_host()?, name)
}

/// A scope is the global one, or a library with those that it needs.
#[cfg(any_mpi)]
mod scopes {
    use std::ffi::{CString, c_int};

    use super::*;

    /// Of several MPIs it takes mpi4py's, or else one that runs. The global scope comes first among equals.
    pub fn of_host() -> Option<*mut c_void> {
        let paths = loaded_libraries();
        let opened = |is_wanted: fn(&str) -> bool| {
            let wanted = paths.iter().filter(move |path| is_wanted(&path.to_string_lossy()));
            // SAFETY: it only finds a loaded library. Never closed, that stays as long as its addresses are used.
            let found = wanted.map(|path| unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) });
            found.filter(|library| !library.is_null())
        };
        let mpi4py = opened(|path| path.contains("/mpi4py/MPI.")).next();
        let mpis = opened(|path| path.rsplit('/').next().is_some_and(|name| name.starts_with("libmpi")));
        let scopes = [libc::RTLD_DEFAULT].into_iter().chain(mpi4py).chain(mpis);
        scopes.filter(|&scope| symbol_in(scope, c"MPI_Get_library_version").is_some()).min_by_key(|&scope| {
            let is_mpi4pys = mpi4py.is_some_and(|module| initialized_of(module) == initialized_of(scope));
            (!is_mpi4pys, !is_running(scope))
        })
    }

    /// No profiling tool replaces this function, so its address tells one MPI from another.
    fn initialized_of(scope: *mut c_void) -> Option<*mut c_void> {
        symbol_in(scope, c"PMPI_Initialized")
    }

    fn is_running(scope: *mut c_void) -> bool {
        let mut flag = 0;
        if let Some(address) = initialized_of(scope) {
            // SAFETY: the standard's function, which may be called at any time.
            unsafe {
                let initialized: unsafe extern "C" fn(*mut c_int) -> c_int = std::mem::transmute(address);
                initialized(&raw mut flag);
            }
        }
        flag != 0
    }

    /// The paths of those that may have to do with MPI.
    fn loaded_libraries() -> Vec<CString> {
        unsafe extern "C" fn note(library: *mut libc::dl_phdr_info, _: usize, paths: *mut c_void) -> c_int {
            // SAFETY: the loader's own entry, and the vector below.
            let (path, paths) = unsafe { (CStr::from_ptr((*library).dlpi_name), &mut *paths.cast::<Vec<CString>>()) };
            paths.extend(path.to_string_lossy().contains("mpi").then(|| path.to_owned()));
            0
        }
        let mut paths: Vec<CString> = Vec::new();
        // SAFETY: `note` takes this vector.
        unsafe { libc::dl_iterate_phdr(Some(note), (&raw mut paths).cast()) };
        paths
    }
}
