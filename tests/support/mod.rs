//! Builds the tests' C programs against the library of this test run, and runs them.

mod launch;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

pub use launch::{Launch, Printed};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Cargo puts the libraries beside the test binary.
pub fn library(extension: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libboxpack").with_extension(extension)
}

/// Compiles `name`.c of this test binary's folder, once. `flags` come before the shared library.
pub fn compile(compiler: &str, name: &str, flags: &[&str]) -> String {
    static BUILT: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());
    let mut built = BUILT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let build = || {
        let suite = env!("CARGO_CRATE_NAME");
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(suite);
        let (program, soname) = (folder.join(name), folder.join("libboxpack.so.1"));
        std::fs::create_dir_all(&folder).unwrap();
        if std::fs::read_link(&soname).ok() != Some(library("so")) {
            // There is none on a first run.
            let _ = std::fs::remove_file(&soname);
            std::os::unix::fs::symlink(library("so"), &soname).unwrap();
        }
        let output = Command::new(compiler)
            .current_dir(ROOT)
            .args("-std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -g -pthread -Iinclude -Itests/support".split(' '))
            .args([format!("tests/{suite}/{name}.c"), format!("-Wl,-rpath,{}", folder.display())])
            .args(flags)
            .args([soname.as_os_str(), "-lm".as_ref(), "-ldl".as_ref(), "-o".as_ref(), program.as_os_str()])
            .output()
            .unwrap_or_else(|error| panic!("{compiler} does not run: {error}"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        program.into_os_string().into_string().unwrap()
    };
    built.entry(name.into()).or_insert_with(build).clone()
}

/// Fails unless the program's `REFUSED` and `TRIED` lines name every function of the header that
/// takes a communicator, or every one that takes none.
pub fn assert_every_function_tried(printed: &Printed, with_communicator: bool) {
    let header = std::fs::read_to_string(format!("{ROOT}/include/boxpack.h")).unwrap();
    let declarations =
        header.lines().filter(|line| line.starts_with(char::is_alphabetic) && !line.starts_with("typedef"));
    let functions: Vec<&str> = declarations
        .filter_map(|line| line.split_once('('))
        .filter(|(_, parameters)| {
            ["MPI_", "boxpack_fint"].iter().any(|start| parameters.starts_with(start)) == with_communicator
        })
        .filter_map(|(head, _)| head.rsplit([' ', '*']).next())
        .collect();
    assert!(functions.len() >= 4, "the header's functions were not recognised: {functions:?}");
    let untried: Vec<_> = functions.iter().filter(|name| !printed.stdout.contains(&format!("tried {name}("))).collect();
    assert!(untried.is_empty(), "no bad input is tried on {untried:?}");
}
