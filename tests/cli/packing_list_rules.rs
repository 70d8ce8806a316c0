//! The columns of a packing list that state rules: each is read, refused or warned of.

use crate::packing_lists::warns;
use crate::support::Run;
use crate::tables::{reads_as, solve};

/// A box of weight 5 for each cell.
fn table(heading: &str, cells: &[&str]) -> String {
    let rows = cells.iter().map(|cell| format!("3;2;1;5;{cell}\n"));
    format!("L;W;H;Weight (kg);{heading}\n{}", rows.collect::<String>())
}

/// Each box has the JSON `keys` that go with its cell.
#[track_caller]
fn states(heading: &str, flags: &str, cells: &[(&str, &str)]) -> Run {
    let boxes = cells.iter().map(|(_, keys)| {
        format!(r#"{{"size": [3, 2, 1], "weight": 5{}{keys}}}"#, if keys.is_empty() { "" } else { ", " })
    });
    let json = format!(r#"{{"support": 1, "boxes": [{}]}}"#, boxes.collect::<Vec<_>>().join(","));
    let cells: Vec<&str> = cells.iter().map(|cell| cell.0).collect();
    reads_as(table(heading, &cells), &format!("--support 1 {flags}"), &json)
}

const BEARS_NOTHING: &str = r#""max_load": 0"#;

#[test]
fn plain_limits_on_load_are_read() {
    let fifty = r#""max_load": 50"#;
    let cells = [("unlimited", ""), ("No limit", ""), ("∞", ""), ("-", ""), ("max. 50 kg", fifty), ("≤ 50", fifty)];
    states("Max load", "", &cells);
    states("Max load", "", &[("0.05 t", fifty), ("do not stack", BEARS_NOTHING)]);
    states("Max load", "", &[("1,200", r#""max_load": 1200"#), ("20.5", r#""max_load": 20.5"#)]);
    states("Lorem", "--columns max_load=5", &[("50", fifty)]);
    let json = r#"{"support": 1, "boxes": [{"size": [1, 1], "weight": 5, "max_load": 1000},
                                           {"size": [1, 1], "weight": 5, "max_load": 500}]}"#;
    reads_as("L;W;Weight;Max load\n1;1;5;1 t\n1;1;5;500 kg\n", "--support 1", json);
}

#[test]
fn plain_stops_are_read() {
    let cells = ["Stop 2", "Drop #2", "2nd", "stop 2: Lyon", "2. Stopp", "2"].map(|cell| (cell, r#""stop": 2"#));
    states("Stop", "", &cells);
    states("Stop name;Stop no", "", &[("Lyon;1", r#""stop": 1"#), ("Metz;2", r#""stop": 2"#)]);
}

#[test]
fn a_cell_that_is_not_plain_is_refused_by_row_and_column() {
    for (heading, cells) in [
        ("Max load", ["50", "#DIV/0!"]),
        ("Max load", ["", "#DIV/0!"]),
        ("Max load", ["", "1,200"]),
        ("Max load", ["50", "none"]),
        ("Stop", ["1", "1 or 2"]),
        ("Stop", ["1", "last"]),
        ("Fragile", ["yes", "a little"]),
        ("This side up", ["yes", "maybe"]),
        ("Rotation allowed", ["no", "maybe"]),
    ] {
        let run = solve(table(heading, &cells).as_bytes(), "--support");
        run.refuses(&format!("row 3, column 5 ({heading:?}): {:?}", cells[1])).tells("=none leaves the column out");
    }
    solve(table("Stop", &["1", "x", "y", "z"]).as_bytes(), "").refuses("see also rows 4, 5");
    let weights = b"L;W;Gross weight\n1;1;5\n1;1;heavy\n";
    solve(weights, "--container 9x9").refuses("row 3, column 3");
    solve(table("Price", &["9", "on request"]).as_bytes(), "--container 9x9x9 --objective value")
        .refuses("row 3, column 5");
}

#[test]
fn a_faulty_column_that_has_no_bearing_is_a_warning() {
    for (heading, cells) in [("Max load", ["50", "ask"]), ("Price", ["9", "on request"]), ("Stop", ["Lyon", "Metz"])] {
        warns(solve(table(heading, &cells).as_bytes(), ""), "so the column is not used");
    }
}

#[test]
fn flags_in_words_and_under_negated_headings() {
    let cells = [("non_stackable", BEARS_NOTHING), ("Not stackable", BEARS_NOTHING), ("stackable", ""), ("yes", "")];
    states("stackability", "", &cells);
    states("Fragile", "", &[("not fragile", ""), ("fragile", BEARS_NOTHING), ("stackable", "")]);
    states("Not fragile", "", &[("yes", ""), ("no", BEARS_NOTHING)]);
    states("Stackable (yes/no)", "", &[("yes", ""), ("no", BEARS_NOTHING)]);
    for heading in ["No rotation", "Do not rotate", "Rotation forbidden"] {
        states(heading, "", &[("yes", r#""rotate": "none""#), ("no", r#""rotate": "any""#), ("none", "")]);
    }
}

#[test]
fn a_column_that_looks_like_a_rule_is_warned_of_by_its_name() {
    for heading in [
        "Bottom Only",
        "Floor only",
        "Max layers",
        "Max stack height",
        "Load capacity",
        "Tiltable",
        "Orientation",
        "Priority",
        "Group",
        "Hazard class",
        "CoG height",
        "Centre of mass x",
        "Diameter (mm)",
        "Gefahrgutklasse",
        "堆码层数",
    ] {
        let table = table(heading, &["1", "2"]);
        let run = solve(table.as_bytes(), "");
        warns(run, &format!("column 5 ({heading:?}) may say"));
        assert!(!solve(table.as_bytes(), "--columns ignore=5").exits(0).stderr.contains("warning"), "{heading}");
    }
    for (heading, cells) in [("Floor only", ["no", ""]), ("Group", ["A", "A"]), ("Colour", ["red", "blue"])] {
        assert!(!solve(table(heading, &cells).as_bytes(), "").exits(0).stderr.contains("warning"), "{heading}");
    }
    warns(solve(table("Remark", &["", "Glass, fragile!"]).as_bytes(), ""), "column 5 (\"Remark\") says");
    warns(solve(table("Stacking", &["2", "3"]).as_bytes(), "--support"), "it may count layers");
}

#[test]
fn profit_is_the_value_before_cost() {
    let run = solve(table("cost;profit", &["600;100", "200;900"]).as_bytes(), "--container 3x2x1 --objective value");
    warns(run.prints("\"score\":900"), "the value is from column 6 (\"profit\"), not 5 (\"cost\")");
}

#[test]
fn advice_on_turns_never_tips_an_upright_box() {
    let upright = r#""rotate": "upright""#;
    warns(solve(table("ROTATION_XYZ;ROTATION_YXZ", &["1;1"]).as_bytes(), ""), "--columns rotate=5");
    states("ROTATION_XYZ;ROTATION_YXZ", "--columns rotate=5", &[("1;1", upright), ("1;0", "")]);
    let all = ["XYZ", "YXZ", "ZYX", "YZX", "XZY", "ZXY"].map(|order| format!("ROTATION_{order}")).join(";");
    let two_faces = r#""rotate": "upright", "vertical": [true, false, true]"#;
    states(&all, "--columns rotate=5", &[("1;1;1;1;1;1", r#""rotate": "any""#), ("1;1;1;1;0;0", two_faces)]);
    warns(states(&all, "--columns rotate=5", &[("1;1;1;0;0;0", upright)]), "row 2: a turn is used only if");
    states("Rotate Z", "--columns rotate=5", &[("yes", upright), ("no", "")]);
    let run = solve(table("Lateral rotation", &["yes"]).as_bytes(), "");
    assert!(!run.stderr.contains("rotate=5"), "{}", run.stderr);
    warns(run, "Lateral rotation");
}
