//! The Fortran module, the C++ wrapper and Python keep up with the header. `tests/install/bindings` runs them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The files with that extension in those directories of `include/`, as one text without comments.
fn sources(directories: [&str; 2], extension: &str, comment: &str) -> String {
    let include = Path::new(env!("CARGO_MANIFEST_DIR")).join("include");
    let paths = directories.iter().flat_map(|directory| fs::read_dir(include.join(directory)).unwrap());
    let paths =
        paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|e| e == extension));
    let text: String = paths.map(|path| fs::read_to_string(path).unwrap()).collect();
    text.lines().flat_map(|line| [line.split(comment).next().unwrap(), "\n"]).collect()
}

fn fortran() -> String {
    sources(["", "boxpack/fortran"], "F90", "!")
}

fn cpp() -> String {
    sources(["", "boxpack"], "hpp", "//")
}

/// The header without its comments.
fn header() -> String {
    let text = include_str!("../include/boxpack.h");
    text.split("/*").map(|piece| piece.split_once("*/").map_or(piece, |(_, code)| code)).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn functions(header: &str) -> BTreeSet<&str> {
    let declarations = header.lines().filter(|line| !line.starts_with(['#', ' ']) && !line.starts_with("typedef"));
    let functions: BTreeSet<_> = declarations.filter_map(|line| words(line.split_once('(')?.0).last()).collect();
    assert!(functions.contains("boxpack_solve") && functions.contains("boxpack_version"), "the header is misread");
    functions
}

#[test]
fn the_generated_fortran_and_python_are_current() {
    let generator = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/generate_bindings.py");
    let run = Command::new("python3").args([generator, "--check"]).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}

#[test]
fn fortran_binds_and_offers_every_function() {
    let (header, fortran) = (header(), fortran());
    let is_bound = |name: &str| fortran.contains(&format!("name=\"{name}\""));
    let public_lines = fortran.lines().filter(|line| line.trim().starts_with("public ::"));
    let module = fortran.split("module boxpack\n").nth(1).unwrap().split("end module").next().unwrap();
    let offered: BTreeSet<_> = public_lines.chain([module]).flat_map(words).collect();
    let mut lacking = functions(&header);
    lacking.retain(|name| {
        // Fortran reaches a function that takes a communicator through its `_f` twin, and prepares reports and
        // other structs and frees texts itself. Optional arguments stand for a `_with`.
        let is_inner =
            ["_report_init", "_conditions_init", "_starts_init", "_text_free"].iter().any(|end| name.ends_with(end));
        let bound = is_bound(name) || is_bound(&format!("{name}_f"));
        !(bound && (offered.contains(name.trim_end_matches("_f").trim_end_matches("_with")) || is_inner))
    });
    assert!(lacking.is_empty(), "the Fortran module lacks {lacking:?}");
}

#[test]
fn cpp_wraps_every_function_and_enumeration() {
    let (header, cpp) = (header(), cpp());
    let used: BTreeSet<_> = words(&cpp).collect();
    let enumerations = ["BOXPACK_METHOD_", "BOXPACK_OBJECTIVE_", "BOXPACK_TURNS_", "BOXPACK_STATUS_", "BOXPACK_STOP_"];
    let values = words(&header).filter(|name| enumerations.iter().any(|prefix| name.starts_with(prefix)));
    let wanted = functions(&header).into_iter().filter(|name| !name.ends_with("_f")).chain(values);
    // A `_with` does all that the function without it does.
    let lacking: Vec<_> =
        wanted.filter(|name| !used.contains(name) && !used.contains(&*format!("{name}_with"))).collect();
    assert!(lacking.is_empty(), "the C++ wrapper lacks {lacking:?}");
}
