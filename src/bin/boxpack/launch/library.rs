//! In a build for any MPI: opens the MPI library that belongs to the launcher.

#![allow(unsafe_code, reason = "dlopen")]

use std::ffi::{CStr, CString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::environment::{Launch, Protocol};

const VARIABLE: &str = "BOXPACK_MPI_LIBRARY";
/// Each family's libraries. Cray names its own after the compiler, as in `libmpi_gnu_123.so.12`.
const OPEN_MPI: &[&str] = &["libmpi.so.40", "libmpi_ibm.so.3", "libmpi_ibm.so"];
const MPICH: &[&str] = &[
    "libmpi.so.12",
    "libmpich.so.12",
    "libmpi_cray.so.12",
    "libmpi_gnu*.so.12",
    "libmpi_intel*.so.12",
    "libmpi_nvidia*.so.12",
    "libmpi_aocc*.so.12",
    "libmpi_amd*.so.12",
    "libmpi.so.0",
];
const STANDARD_ABI: &[&str] = &["libmpi_abi.so.1", "libmpi_abi.so.0"];
/// The variables by which the modules of Cray's MPI and of Spectrum MPI tell their prefix.
const MODULE_PREFIXES: [&str; 2] = ["CRAY_MPICH_DIR", "MPI_ROOT"];
/// The programs that start ranks, and lie beside their MPI's libraries.
const DAEMONS: [&str; 7] = ["mpirun", "mpiexec", "orterun", "orted", "prterun", "prted", "hydra_pmi_proxy"];

pub fn open(launch: &Launch) -> Result<()> {
    if let Some(path) = std::env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
        return open_file(Path::new(&path)).with_context(|| format!("cannot open the MPI that {VARIABLE} names"));
    }
    let families: &[&[&str]] = match launch.protocol {
        Protocol::OpenMpi => &[OPEN_MPI, STANDARD_ABI],
        Protocol::Pmi => &[MPICH, STANDARD_ABI, OPEN_MPI],
        Protocol::Other => &[OPEN_MPI, MPICH, STANDARD_ABI],
    };
    let names = families.concat();
    let beside_launcher =
        prefixes().flat_map(|prefix| ["lib", "lib64", "lib/release"].map(|folder| prefix.join(folder)));
    let by_loader = families.iter().flat_map(|names| loader_folders().flat_map(|folder| files(&folder, names)));
    let mut failure = None;
    for path in beside_launcher.flat_map(|folder| files(&folder, &names)).chain(by_loader) {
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

/// Where the launcher's MPI may be installed, the likeliest first.
fn prefixes() -> impl Iterator<Item = PathBuf> {
    let prefix_of = |program: PathBuf| Some(program.parent()?.parent()?.to_owned());
    let of_modules = MODULE_PREFIXES.into_iter().filter_map(std::env::var_os).map(PathBuf::from);
    let prefixes = (launcher_daemon().and_then(prefix_of).into_iter())
        .chain(of_modules.filter(|prefix| prefix.is_absolute()))
        .chain(launcher_on_path().and_then(prefix_of));
    // In a shared prefix such as /usr, the loader's own search does better: it follows a loaded module.
    prefixes.take_while(|prefix| prefix != Path::new("/usr"))
}

/// The loader takes no pattern, so the folders that modules give it come first. The empty one is its own search.
fn loader_folders() -> impl Iterator<Item = PathBuf> {
    let lists = ["LD_LIBRARY_PATH", "CRAY_LD_LIBRARY_PATH"].into_iter().filter_map(std::env::var_os);
    let folders = lists.flat_map(|list| std::env::split_paths(&list).collect::<Vec<_>>());
    folders.filter(|folder| folder.is_absolute()).chain([PathBuf::new(), "/opt/cray/pe/lib64".into()])
}

/// The paths of those names in a folder. Of the files that match a `*`, the highest version comes first.
fn files(folder: &Path, names: &[&str]) -> Vec<PathBuf> {
    let matching = |name: &&str| {
        let Some((start, end)) = name.split_once('*') else { return vec![folder.join(name)] };
        let listed = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut found: Vec<String> = listed.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        found.retain(|name| name.starts_with(start) && name.ends_with(end));
        found.sort_by_key(|name| (name.len(), name.clone()));
        found.iter().rev().map(|name| folder.join(name)).collect()
    };
    names.iter().flat_map(matching).collect()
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
