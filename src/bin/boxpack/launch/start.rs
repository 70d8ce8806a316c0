//! Starts MPI, and explains it where that hangs or ends the process.

#![allow(unsafe_code, reason = "an MPI that cannot start calls exit or _exit")]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use mpi::Threading;
use mpi::environment::Universe;

use super::environment::Launch;
use crate::tell;

const PATIENCE: Duration = Duration::from_secs(10);

/// The id of this process while MPI starts. A child that MPI forks has another.
static STARTING: AtomicU32 = AtomicU32::new(0);
static LAST_WORDS: OnceLock<String> = OnceLock::new();

pub fn start(launch: &Launch) -> Result<Universe> {
    #[cfg(any_mpi)]
    super::library::open(launch)?;
    boxpack::MpiLink::check_library()?;
    LAST_WORDS.get_or_init(|| format!("{} did not start under {}; {}", mpi_name(), launch.launcher, super::ADVICE));
    // SAFETY: the function takes nothing and returns, or ends the process.
    unsafe { libc::atexit(end_if_starting) };
    let (started, wait) = mpsc::channel::<()>();
    if launch.rank == 0 {
        // Without a thread there is just no note.
        let _ = std::thread::Builder::new().spawn(move || {
            if wait.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                tell("note: still waiting for the other ranks; if they do not all run boxpack, pass --no-mpi");
            }
        });
    }
    STARTING.store(std::process::id(), Ordering::Relaxed);
    let universe = mpi::initialize_with_threading(Threading::Funneled);
    STARTING.store(0, Ordering::Relaxed);
    drop(started);
    Ok(universe.context("MPI cannot be started")?.0)
}

pub fn mpi_name() -> String {
    let version = mpi::environment::library_version().unwrap_or_default();
    version.split([',', '\n', '\0']).next().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// MPI's own status may be 1, which here means that no packing was found.
extern "C" fn end_if_starting() {
    if STARTING.compare_exchange(std::process::id(), 0, Ordering::Relaxed, Ordering::Relaxed).is_ok() {
        LAST_WORDS.get().into_iter().for_each(tell);
        // SAFETY: it ends the process.
        unsafe { libc::_exit(crate::BAD_INPUT.into()) }
    }
}

/// Stands before the C library's, since Open MPI leaves through it and so passes by `atexit`.
#[cfg(all(target_os = "linux", target_env = "gnu", not(target_feature = "crt-static")))]
#[unsafe(no_mangle)]
extern "C" fn _exit(status: libc::c_int) -> ! {
    end_if_starting();
    loop {
        // SAFETY: it ends the process.
        unsafe { libc::syscall(libc::SYS_exit_group, status) };
    }
}
