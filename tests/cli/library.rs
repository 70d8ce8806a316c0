//! The library's own files, and that they are the command's.

use std::ops::ControlFlow;

use boxpack::files::{self, apply, parse_problem, problem_json};
use boxpack::{Objective, Options, Problem, Solution, Status, Turns};
use serde_json::{Value, json};

use crate::support::{Folder, SHORT};

const PROBLEM: &str = r#"{"boxes": [{"name": "pump", "size": [4, 2], "count": 3}, [1, 1]], "gap": 0.5,
    "balance": {"tolerance": [1, null]}, "objective": "containers", "containers": [[20, 20], [9, 9]]}"#;

fn solve(problem: &Problem, starts: i64) -> Solution {
    let mut options = Options::default();
    options.set_max_starts(starts).unwrap();
    boxpack::solve_local(problem, &options, |_| ControlFlow::Continue(())).unwrap()
}

fn keys(problem: &Problem) -> Value {
    serde_json::from_str(&problem_json(problem).unwrap()).unwrap()
}

fn changed(patch: &str) -> Problem {
    let mut problem = parse_problem(PROBLEM, None).unwrap();
    apply(&mut problem, patch).unwrap_or_else(|error| panic!("{patch}: {error}"));
    problem
}

fn fingerprint(problem: &Problem) -> String {
    boxpack_files::problem::fingerprint(&problem.0)
}

#[test]
fn the_library_and_the_command_write_the_same_files() {
    let folder = Folder::new();
    folder.copy("samples/equipment.csv");
    folder.run(&format!("solve equipment.csv --support --gap 5,5,0 {SHORT} -o r.csv --picture p.svg")).exits(0);
    let mut problem = files::read_problem(folder.path("equipment.csv"), None).unwrap();
    apply(&mut problem, r#"{"support": 0.75, "gap": [5, 5, 0]}"#).unwrap();
    files::draw(&solve(&problem, 8), &problem, folder.path("own.svg")).unwrap();
    assert!(folder.read("own.svg") == folder.read("p.svg"));
    let stored = files::read_result(folder.path("r.csv"), &problem).unwrap();
    files::write_result(&stored, &problem, folder.path("own.csv")).unwrap();
    assert_eq!(folder.read("own.csv"), folder.read("r.csv"));
    files::write_problem(&problem, folder.path("own.json")).unwrap();
    assert_eq!(folder.run("verify own.json r.csv").exits(0).prints("m³").stderr, "");
}

#[test]
fn every_stored_problem_is_written_as_itself() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["samples", "benches/instances/layout", "benches/instances/balanced", "tests/released/files"];
    let paths =
        folders.iter().flat_map(|folder| root.join(folder).read_dir().unwrap()).map(|entry| entry.unwrap().path());
    let problems: Vec<Problem> = paths.filter_map(|path| files::read_problem(path, None).ok()).collect();
    assert!(problems.len() > 20);
    for problem in problems {
        let text = problem_json(&problem).unwrap();
        let again = parse_problem(&text, None).unwrap();
        assert_eq!((fingerprint(&again), problem_json(&again).unwrap()), (fingerprint(&problem), text));
    }
}

#[test]
fn the_typed_setters_state_the_keys_of_a_file() {
    let mut problem = Problem::new(2, &[4.0, 2.0, 4.0, 2.0, 4.0, 2.0, 1.0, 1.0]).unwrap();
    problem.set_gap(0.5).unwrap();
    problem.set_balance(&[1.0, f64::INFINITY]).unwrap();
    problem.set_objective(Objective::Containers);
    for side in [20.0, 9.0] {
        problem.add_container(&[side; 2], None, 1.0).unwrap();
    }
    let mut read = parse_problem(PROBLEM, None).unwrap();
    assert_eq!(fingerprint(&problem), fingerprint(&read));
    assert_eq!(fingerprint(&parse_problem(&problem_json(&problem).unwrap(), None).unwrap()), fingerprint(&read));

    read.set_turns(&[Turns::Any, Turns::Any, Turns::None, Turns::None]).unwrap();
    let expected = json!([{"name": "pump", "size": [4, 2], "count": 2, "rotate": "any"},
        {"name": "pump", "size": [4, 2], "rotate": "none"}, {"size": [1, 1], "rotate": "none"}]);
    assert_eq!(keys(&read)["boxes"], expected);
}

#[test]
fn a_patch_merges_removes_and_replaces() {
    let own = keys(&changed(r#"{"gap": null, "balance": {"target": [2, 0]}, "containers": [[7, 7]]}"#));
    assert_eq!((&own["gap"], &own["containers"]), (&Value::Null, &json!([{"size": [7, 7]}])));
    assert_eq!(own["balance"], json!({"tolerance": [1, null], "target": [2, 0]}));
    let own = keys(&changed(r#"{"boxes": {"1": {"stop": 2}, "0-2": {"stop": 1}}, "containers": {"1": {"cost": 3}}}"#));
    let stops: Vec<_> = own["boxes"].as_array().unwrap().iter().map(|item| item["stop"].as_u64()).collect();
    assert_eq!(stops, [Some(1), Some(2), Some(1), None]);
    assert_eq!(own["containers"], json!([{"size": [20, 20]}, {"size": [9, 9], "cost": 3}]));
}

#[test]
fn a_wrong_patch_names_its_key_and_changes_nothing() {
    for (patch, words) in [
        (r#"{"gap": 2, "support": 0.2}"#, "the support is 0.2"),
        (r#"{"gapp": null}"#, "unknown field `gapp`"),
        (r#"{"boxes": {"4": {"stop": 1}}}"#, "boxes[\"4\"]: there are 4, counted from 0"),
        (r#"{"boxes": {"pump": {"stop": 1}}}"#, "a number or a range"),
        (r#"{"boxes": {"1": {"stop": 1.5}}}"#, "boxes[\"1\"]: stop: a stop must be a whole number"),
        (r#"{"boxes": {"1": {"count": 2}}}"#, "a count changes only with the whole list"),
        (r#"{"boxes": {"1": {"at": [1]}}}"#, "boxes[1] (\"pump\"): at: it has 1 entries"),
        (r#"{"boxes": [[1, 1, 1]]}"#, "tolerance has 2 entries; it needs 3"),
        (r#"{"boxes": null}"#, "there are no boxes"),
        (r#"{"boxes": {"1": {"stop": 1}}, "containers": {"2": {}}}"#, "containers[\"2\"]: there are 2"),
        (r#"{"unit": "kg"}"#, "unit: \"kg\" is no unit like mm"),
        ("[]", "expected an object"),
    ] {
        let mut problem = parse_problem(PROBLEM, None).unwrap();
        let before = keys(&problem);
        let message = apply(&mut problem, patch).unwrap_err().to_string();
        assert!(message.contains(words), "{patch}: {message}");
        assert_eq!(keys(&problem), before);
    }
}

/// The keys are taken from the reader's own list, so a new one fails here until it has a value to try.
#[test]
fn every_key_but_a_label_changes_the_fingerprint() {
    let values = json!({
        "name": "a", "source": "a", "optimum": 1, "recomputed": true, "unit": "cm", "weight_unit": "kg",
        "objective": "value", "gap": 2, "wall_gap": 2, "rotate": "any", "support": 1, "balance": {"target": [1, 0]},
        "container": {"payload": 2}, "containers": [[5, 5]], "boxes": [[1, 2]], "pair_gaps": [[0, 1, 2]],
        "links": [[0, 1, 2]], "size": [3, 3], "count": 2, "weight": 7, "value": 7, "this_side_up": true,
        "vertical": [true, false], "max_load": 2, "stop": 2, "at": [1, null], "min": [1, 1], "max": [1, 1], "cost": 2,
        "payload": 2, "max_boxes": 2, "keep_out": [{"at": [0, 0], "size": [1, 1]}], "door": [3],
        "reach": 1, "axles": [{"at": 0, "max": 9}, {"at": 5, "max": 9}],
    });
    let later = json!({
        "apart": [["a", "b"]], "leave_oversize": true, "center_of_mass": [0.25, 0], "mount": ["x-"], "class": "a",
        "group": "a", "required": true, "in": 0, "max_layers": 2, "stack_group": "a", "notes": {"a": "b"},
        "contents": [{"at": [0, 0], "size": [1, 1]}], "max_aspect": 2, "overhang": 1, "interlock": 0.5, "deck": 1,
        "tare": 1, "aboard": true, "shape": "cylinder",
    });
    let labels =
        ["name", "source", "optimum", "recomputed", "unit", "weight_unit", "notes", "contents", "deck", "tare"];
    let places: [(&str, &[&str]); 4] = [
        (r#"{KEY}"#, &[]),
        (
            r#"{"objective": "value", "rotate": "any", "apart": [["a", "a"]], "boxes": [{"size": [1, 2], KEY}]}"#,
            &["rotate", "size"],
        ),
        (r#"{"containers": {"0": {KEY}}}"#, &["min", "max", "max_aspect"]),
        (r#"{"container": {KEY}}"#, &["size", "count", "cost"]),
    ];
    for (place, elsewhere) in places {
        let mut problem = parse_problem(PROBLEM, None).unwrap();
        let refusal = apply(&mut problem, &place.replace("KEY", r#""?": 0"#)).unwrap_err().to_string();
        let known: Vec<&str> = refusal.split('`').skip(3).step_by(2).filter(|key| !elsewhere.contains(key)).collect();
        assert!(known.len() >= 5, "{refusal}");
        for key in known {
            let value = values.get(key).unwrap_or(&later[key]);
            assert!(!value.is_null(), "{key} has no value to try");
            let with = |entry: &str| {
                let needed = match key {
                    "reach" => r#""door": [3], "#,
                    "aboard" => r#""at": [0, 0], "#,
                    _ => "",
                };
                // A cylinder's two sizes are equal.
                let place = if key == "shape" { place.replace("[1, 2]", "[2, 2]") } else { place.into() };
                fingerprint(&changed(&place.replace("KEY", &format!("{needed}{entry}"))))
            };
            let (plain, own) = (with(r#""source": null"#), with(&format!("\"{key}\": {value}")));
            assert_eq!(own == plain, labels.contains(&key), "{key} in {place}");
        }
    }
}

#[test]
fn reading_takes_the_flags_of_the_command() {
    let table = "a;b;pieces;cartons\n1,500;2;9;3\n";
    let reading = r#"{"unit": ["m", "kg"], "decimal": "comma", "columns": {"count": "pieces"}}"#;
    let own = keys(&parse_problem(table, Some(reading)).unwrap());
    assert_eq!(
        (&own["unit"], &own["boxes"]),
        (&json!("m"), &json!([{"size": [1.5, 2], "count": 9, "notes": {"cartons": "3"}}]))
    );
}

#[test]
fn a_stored_claim_counts_only_for_its_own_problem() {
    let (folder, problem) = (Folder::new(), changed("{}"));
    files::write_result(&solve(&problem, 100), &problem, folder.path("r.json")).unwrap();
    let read = |patch| files::read_result(folder.path("r.json"), &changed(patch)).unwrap();
    assert_eq!((read("{}").status(), read("{}").bound()), (Status::Optimal, Some(1.0)));
    assert_eq!((read(r#"{"gap": 0}"#).status(), read(r#"{"gap": 0}"#).bound()), (Status::Feasible, None));
    let invalid = read(r#"{"gap": 8}"#);
    assert_eq!(invalid.status(), Status::NotFound);
    assert!(invalid.message().contains("too near each other"), "{}", invalid.message());
    files::draw(&invalid, &problem, folder.path("p.svg")).unwrap();
}

#[test]
fn a_message_of_the_library_names_the_box_and_its_row() {
    let mut problem = parse_problem("name,length,width\nchair,1,1\nbox 0,3,1\n", None).unwrap();
    problem.set_side_limits(&[0.0; 2], &[2.0; 2]).unwrap();
    let solution = solve(&problem, 1);
    assert!(solution.message().contains(r#"box 1 ("box 0", row 3)"#), "{}", solution.message());
}
