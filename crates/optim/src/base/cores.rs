//! The cores that a rank's threads may use.
//!
//! A thread inherits its starter's affinity. That is the rank's, unless OpenMP has bound the caller to one core of it.

/// Counts a cgroup's quota too.
pub fn count() -> usize {
    unbound(|| std::thread::available_parallelism().map_or(1, usize::from))
}

#[cfg(not(target_os = "linux"))]
pub fn unbound<T>(action: impl FnOnce() -> T) -> T {
    action()
}

#[cfg(target_os = "linux")]
pub use linux::unbound;

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::{CStr, c_int, c_void};

    const BINDING_VARIABLES: [&str; 4] = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];
    const MOST_CORES: usize = libc::CPU_SETSIZE as usize;

    /// Runs `action` with the calling thread free to use all cores of the rank, and then binds it as it was.
    pub fn unbound<T>(action: impl FnOnce() -> T) -> T {
        struct Rebind(Vec<usize>);
        impl Drop for Rebind {
            fn drop(&mut self) {
                bind_caller(&self.0);
            }
        }
        let is_bound = BINDING_VARIABLES.iter().any(|name| std::env::var_os(name).is_some());
        let _rebind = is_bound.then(|| cores_of(0)).filter(|own| !own.is_empty()).map(|own| {
            bind_caller(&[own.clone(), cores_of_all_threads(), places_of_libgomp().unwrap_or_default()].concat());
            Rebind(own)
        });
        action()
    }

    /// Thread 0 is the caller. Empty if the thread is gone.
    fn cores_of(thread: libc::pid_t) -> Vec<usize> {
        // SAFETY: zeros are the empty set, whose size is passed, and every index lies within it.
        unsafe {
            let mut set = std::mem::zeroed();
            libc::sched_getaffinity(thread, size_of_val(&set), &raw mut set);
            (0..MOST_CORES).filter(|&core| libc::CPU_ISSET(core, &set)).collect()
        }
    }

    fn bind_caller(cores: &[usize]) {
        // SAFETY: as in `cores_of`. After a failure the thread stays where it was.
        unsafe {
            let mut set = std::mem::zeroed();
            cores.iter().filter(|&&core| core < MOST_CORES).for_each(|&core| libc::CPU_SET(core, &mut set));
            libc::sched_setaffinity(0, size_of_val(&set), &raw const set);
        }
    }

    /// After a parallel region, OpenMP's threads stand on all of its places.
    fn cores_of_all_threads() -> Vec<usize> {
        let threads = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
        threads.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).flat_map(cores_of).collect()
    }

    /// GCC's runtime binds the main thread as it loads, before there is a second one. Other runtimes are not
    /// asked, since the question would start them.
    fn places_of_libgomp() -> Option<Vec<usize>> {
        // SAFETY: it only finds a loaded library.
        let library = unsafe { libc::dlopen(c"libgomp.so.1".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
        if library.is_null() {
            return None;
        }
        // SAFETY: the library is open, and is not used after it is closed.
        unsafe {
            let places = places_in(library);
            libc::dlclose(library);
            places
        }
    }

    /// # Safety
    /// `library` is an open OpenMP runtime.
    unsafe fn places_in(library: *mut c_void) -> Option<Vec<usize>> {
        // SAFETY: the functions have the types of OpenMP 4.5, and each list has the length that the runtime tells.
        unsafe {
            let find = |name: &CStr| Some(libc::dlsym(library, name.as_ptr())).filter(|address| !address.is_null());
            let count: extern "C" fn() -> c_int = std::mem::transmute(find(c"omp_get_num_places")?);
            let length: extern "C" fn(c_int) -> c_int = std::mem::transmute(find(c"omp_get_place_num_procs")?);
            let list: extern "C" fn(c_int, *mut c_int) = std::mem::transmute(find(c"omp_get_place_proc_ids")?);
            let cores = (0..count()).flat_map(|place| {
                let mut cores = vec![0; length(place).max(0) as usize];
                list(place, cores.as_mut_ptr());
                cores
            });
            Some(cores.map(|core| core as usize).collect())
        }
    }
}
