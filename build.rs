//! Generates the C header, names the shared library, checks the MPI compiler and sets up the link.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Changes only if the C ABI breaks.
const SOVERSION: u32 = 1;

fn main() {
    generate_header();
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libboxpack.{SOVERSION}.dylib"),
        Ok("windows") => {}
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libboxpack.so.{SOVERSION}"),
    }
    println!("cargo::rustc-check-cfg=cfg(mpicc, values(\"open-mpi\", \"mpich\"))");
    println!("cargo::rustc-check-cfg=cfg(any_mpi)");
    if setting("BOXPACK_ANY_MPI").is_some() {
        println!("cargo::rustc-cfg=any_mpi");
        // An MPI function that is not forwarded must not be left for the loader to find.
        println!("cargo::rustc-link-arg=-Wl,-z,defs");
    } else if env::var_os("CARGO_FEATURE_MPI").is_some() {
        check_mpicc();
    }
    if let Some(sysroot) = setting("BOXPACK_SYSROOT") {
        link_against(&sysroot);
    }
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Takes the C library from an older system. Only the last link needs it, so no dependency is compiled again.
fn link_against(sysroot: &str) {
    println!("cargo::rustc-link-arg=--sysroot={sysroot}");
    // The compiler would find this system's start files and libraries first.
    println!("cargo::rustc-link-arg=-B{sysroot}/usr/lib64");
    println!("cargo::rustc-link-arg=-L{sysroot}/usr/lib64");
    // This system's libgcc_s, which is only linked against, needs its newer C library.
    println!("cargo::rustc-link-arg=-Wl,--allow-shlib-undefined");
}

/// The header goes to `OUT_DIR`; a test compares the committed copy with it.
fn generate_header() {
    println!("cargo::rerun-if-changed=src/ffi");
    let mut config = cbindgen::Config::from_file("src/ffi/cbindgen.toml").expect("the header's settings are valid");
    let version = ["MAJOR", "MINOR", "PATCH"].map(|part| {
        let number = env::var(format!("CARGO_PKG_VERSION_{part}")).expect("cargo sets the version");
        format!("#define BOXPACK_VERSION_{part} {number}\n")
    });
    config.after_includes = config.after_includes.map(|text| text + &version.concat());
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate();
    bindings.expect("the C interface parses").write_to_file(out_dir().join("boxpack.h"));
}

/// The `mpi` crate falls back to any MPI when `MPICC` does not run, and is not rebuilt when it changes.
/// So a mistyped one stops the build here, and the library checks its bindings against the `mpicc` setting.
fn check_mpicc() {
    println!("cargo::rerun-if-env-changed=MPICC");
    if ["MPI_PKG_CONFIG", "CRAY_MPICH_DIR"].iter().any(|preferred| env::var_os(preferred).is_some()) {
        return;
    }
    let chosen = env::var("MPICC").ok();
    let mpicc = chosen.as_deref().unwrap_or("mpicc");
    // CMake writes its wrapper to one path, whichever MPI it stands for.
    if Path::new(mpicc).is_file() {
        println!("cargo::rerun-if-changed={mpicc}");
    }
    follow_run_path(mpicc);
    match (macros_of_mpi_header(mpicc), &chosen) {
        (Some(macros), _) if macros.contains("#define OPEN_MPI ") => println!("cargo::rustc-cfg=mpicc=\"open-mpi\""),
        (Some(macros), _) if macros.contains("#define MPICH_VERSION ") => println!("cargo::rustc-cfg=mpicc=\"mpich\""),
        (None, Some(mpicc)) => println!("cargo::error=MPICC is `{mpicc}`, which does not run or finds no mpi.h"),
        _ => {}
    }
}

/// The `mpi` crate drops the wrapper's run path, without which an MPI outside the system's directories is not loaded.
fn follow_run_path(mpicc: &str) {
    let Ok(output) = Command::new(mpicc).arg("-show").output() else { return };
    let flags = String::from_utf8_lossy(&output.stdout);
    let is_separator = |c: char| c.is_whitespace() || ",='\"".contains(c);
    let words: Vec<_> = flags.split(is_separator).filter(|word| !["", "-Wl", "-Xlinker"].contains(word)).collect();
    for pair in words.windows(2).filter(|pair| pair[0] == "-rpath") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", pair[1]);
    }
}

fn macros_of_mpi_header(mpicc: &str) -> Option<String> {
    // A real file: Open MPI's wrapper adds no flags to a command that names none.
    let probe = out_dir().join("probe.c");
    std::fs::write(&probe, "#include <mpi.h>\n").expect("OUT_DIR is writable");
    let output = Command::new(mpicc).args(["-E", "-dM"]).arg(probe).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").expect("cargo sets OUT_DIR").into()
}
