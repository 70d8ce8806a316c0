//! The Fortran module and the C++ wrapper keep up with the header. `tests/install/bindings` runs them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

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

/// Every `BOXPACK_*` integer that follows `introduction`, with `separator` before its value.
fn constants<'a>(text: &'a str, introduction: &str, separator: &str) -> BTreeMap<&'a str, i64> {
    let definitions = text.lines().filter_map(|line| line.trim().strip_prefix(introduction)?.split_once(separator));
    let ours = definitions.filter(|(name, _)| name.starts_with("BOXPACK_") && *name != "BOXPACK_HAS_MPI");
    let constants: BTreeMap<_, _> = ours.map(|(name, value)| (name, value.parse().expect(name))).collect();
    assert!(constants.contains_key("BOXPACK_OK"), "the constants are misread");
    constants
}

/// Each struct's fields in order, as `type name`. `fields` reads one line of a struct that lies between the marks.
fn structs(text: &str, marks: [&str; 2], fields: impl Fn(&str) -> Vec<String>) -> BTreeMap<String, Vec<String>> {
    let pieces = text.split(marks[0]).skip(1).map(|piece| piece.split_once('\n').unwrap());
    let with_fields = pieces.filter(|(title, _)| title.starts_with("boxpack_") && !title.ends_with(';'));
    with_fields
        .map(|(title, rest)| {
            let lines = rest.split(marks[1]).next().unwrap().lines().map(str::trim).filter(|line| !line.is_empty());
            (words(title).next().unwrap().to_owned(), lines.flat_map(&fields).collect())
        })
        .collect()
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
        // Fortran reaches a function that takes a communicator through its `_f` twin, and prepares reports itself.
        let bound = is_bound(name) || is_bound(&format!("{name}_f"));
        !(bound && (offered.contains(name.strip_suffix("_f").unwrap_or(name)) || name.ends_with("_report_init")))
    });
    assert!(lacking.is_empty(), "the Fortran module lacks {lacking:?}");
}

#[test]
fn fortran_binds_the_arguments_in_their_order() {
    let (header, fortran) = (header(), fortran());
    let arguments = |text: &str, opening: &str| -> Option<Vec<String>> {
        let list = text.split_once(opening)?.1.split(')').next()?;
        Some(
            list.split(',')
                .filter_map(|one| words(one).last())
                .filter(|&name| name != "void")
                .map(Into::into)
                .collect(),
        )
    };
    for name in functions(&header).into_iter().filter(|name| fortran.contains(&format!("name=\"{name}\""))) {
        let binding = name.replacen("boxpack_", " c_", 1);
        let in_fortran =
            ["function", "subroutine"].iter().find_map(|kind| arguments(&fortran, &format!("{kind}{binding}(")));
        assert_eq!(in_fortran, arguments(&header, &format!("{name}(")), "the arguments of {name}");
    }
}

#[test]
fn fortran_has_every_constant_with_its_value() {
    let (header, fortran) = (header(), fortran());
    let (in_c, in_fortran) =
        (constants(&header, "#define ", " "), constants(&fortran, "integer(c_int), parameter :: ", " = "));
    let differing: Vec<_> =
        in_c.keys().chain(in_fortran.keys()).filter(|k| in_c.get(*k) != in_fortran.get(*k)).collect();
    assert!(differing.is_empty(), "the header and the Fortran module differ in {differing:?}");
}

#[test]
fn fortran_has_every_struct_with_its_fields() {
    let in_c = structs(&header(), ["typedef struct ", "}"], |line| {
        // The only fields of one of the header's own types are callbacks.
        let (c_type, name) = line.trim_end_matches(';').rsplit_once(' ').unwrap();
        vec![format!("{} {name}", if c_type.starts_with("boxpack_") { "funptr" } else { c_type })]
    });
    let in_fortran = structs(&fortran(), ["type, bind(C) :: ", "end type"], |line| {
        let (kind, names) = line.split(" = ").next().unwrap().split_once("::").unwrap();
        let c_type = words(kind).last().unwrap().trim_start_matches("c_");
        words(names).map(|name| format!("{c_type} {name}")).collect()
    });
    assert!(in_c.contains_key("boxpack_ralg_params"), "the header is misread");
    assert_eq!(in_fortran, in_c);
}

#[test]
fn cpp_wraps_every_function_and_enumeration() {
    let (header, cpp) = (header(), cpp());
    let used: BTreeSet<_> = words(&cpp).collect();
    let enumerations = ["BOXPACK_METHOD_", "BOXPACK_OBJECTIVE_", "BOXPACK_TURNS_", "BOXPACK_STATUS_", "BOXPACK_STOP_"];
    let values = constants(&header, "#define ", " ").into_keys();
    let values = values.filter(|name| enumerations.iter().any(|prefix| name.starts_with(prefix)));
    let wanted = functions(&header).into_iter().filter(|name| !name.ends_with("_f")).chain(values);
    let lacking: Vec<_> = wanted.filter(|name| !used.contains(name)).collect();
    assert!(lacking.is_empty(), "the C++ wrapper lacks {lacking:?}");
}
