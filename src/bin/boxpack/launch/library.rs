//! In a build for any MPI: opens the MPI library that belongs to the launcher.

#![allow(unsafe_code, reason = "dlopen")]

use std::ffi::{CStr, CString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::environment::{Launch, Protocol};

const VARIABLE: &str = "BOXPACK_MPI_LIBRARY";
const OPEN_MPI: &[&str] = &["libmpi.so.40"];
const MPICH: &[&str] = &["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.so.0"];
const STANDARD_ABI: &[&str] = &["libmpi_abi.so.1", "libmpi_abi.so.0"];
/// The programs that start ranks, and lie beside their MPI's libraries.
const DAEMONS: [&str; 7] = ["mpirun", "mpiexec", "orterun", "orted", "prterun", "prted", "hydra_pmi_proxy"];

pub fn open(launch: &Launch) -> Result<()> {
    if let Some(path) = std::env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
        return open_file(Path::new(&path)).with_context(|| format!("cannot open the MPI that {VARIABLE} names"));
    }
    let names = match launch.protocol {
        Protocol::OpenMpi => [OPEN_MPI, STANDARD_ABI].concat(),
        Protocol::Pmi => [MPICH, STANDARD_ABI, OPEN_MPI].concat(),
        Protocol::Other => [OPEN_MPI, MPICH, STANDARD_ABI].concat(),
    };
    // In a shared prefix such as /usr, the loader's own search does better: it follows a loaded module.
    let programs = launcher_daemon().into_iter().chain(launcher_on_path());
    let prefixes = programs.filter_map(|program| Some(program.parent()?.parent()?.to_owned()));
    let folders = prefixes
        .take_while(|prefix| prefix != Path::new("/usr"))
        .flat_map(|prefix| ["lib", "lib64", "lib/release"].map(|folder| prefix.join(folder)));
    let mut failure = None;
    for path in folders.chain([PathBuf::new()]).flat_map(|folder| names.iter().map(move |name| folder.join(name))) {
        match open_file(&path) {
            Ok(()) => return Ok(()),
            Err(error) if path.exists() => failure = failure.or(Some(error)),
            Err(_) => {}
        }
    }
    bail!(
        "{} started this copy, but no MPI library could be opened ({}); load your MPI's module, set {VARIABLE} to \
         its libmpi.so, or pass --no-mpi to let each copy work alone",
        launch.launcher,
        failure.map_or_else(|| format!("tried {}", names.join(", ")), |error| error.to_string())
    )
}

/// Globally, since MPI's plugins and the library look for its symbols there.
fn open_file(path: &Path) -> Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: an MPI library, which is never closed. After a failure the loader has a message.
    unsafe {
        if libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_GLOBAL).is_null() {
            bail!("{}", CStr::from_ptr(libc::dlerror()).to_string_lossy());
        }
    }
    Ok(())
}

/// The nearest ancestor of this process that is an MPI's launcher.
fn launcher_daemon() -> Option<PathBuf> {
    let parent = |process: &u32| {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim().parse().ok()
    };
    std::iter::successors(Some(std::process::id()), parent)
        .filter_map(|process| std::fs::read_link(format!("/proc/{process}/exe")).ok())
        .find(|program| program.file_stem().is_some_and(|name| DAEMONS.iter().any(|daemon| name == *daemon)))
}

/// Under a batch system's own launcher, this tells the MPI whose module is loaded.
fn launcher_on_path() -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).find_map(|folder| folder.join("mpiexec").canonicalize().ok())
}
