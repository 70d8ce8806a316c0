//! The columns of a packing list that state rules: each is read, refused or warned of.

use serde_json::{Value, json};

use crate::packing_lists::warns;
use crate::support::{Folder, Run};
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
        "Ground",
        "Cartons per layer",
        "Max stack height",
        "Load capacity",
        "Tiltable",
        "Orientation",
        "Group",
        "UN number",
        "Centre of mass",
        "Diameter (mm)",
        "层数",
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
fn the_floor_and_the_piles_are_read() {
    let on_floor = r#""at": [null, null, 0]"#;
    for heading in ["Floor only", "Bottom Only", "nur Boden"] {
        states(heading, "", &[("yes", on_floor), ("no", ""), ("", "")]);
    }
    let raised = r#"{"wall_gap": 2, "boxes": [{"size": [3, 2, 1], "weight": 5, "at": [null, null, 2]}]}"#;
    reads_as(table("Floor only", &["x"]), "--wall-gap 2", raised);
    for heading in ["Max layers", "Max. tiers", "Stapelfaktor", "堆码层数"] {
        states(heading, "", &[("3", r#""max_layers": 3"#), ("unlimited", ""), ("-", "")]);
    }
    states("Stack group", "", &[("cages", r#""stack_group": "cages""#), ("", "")]);
    warns(solve(table("Max layers", &["2", "0"]).as_bytes(), "--support"), "so the column is not used");
    solve(table("Lorem", &["2", "0"]).as_bytes(), "--columns max_layers=5").refuses("row 3, column 5");
}

/// The boxes of the problem file that a table stands for, and the reader's remarks.
fn boxes_of(table: &str, reading: Option<&str>) -> (Value, String) {
    let problem = boxpack::files::parse_problem(table, reading).unwrap();
    let stated: Value = serde_json::from_str(&boxpack::files::problem_json(&problem).unwrap()).unwrap();
    (stated["boxes"].clone(), boxpack::files::notes(&problem).join("\n"))
}

#[track_caller]
fn gives(heading: &str, cells: &[&str], key: &str, expected: Value) -> String {
    let (boxes, remarks) = boxes_of(&table(heading, cells), None);
    assert_eq!(Value::from_iter(boxes.as_array().unwrap().iter().map(|own| own[key].clone())), expected);
    remarks
}

#[test]
fn classes_and_priorities_are_read() {
    let remarks = gives("Hazard class", &["1", "3 + 6.1", "none", ""], "class", json!(["1", ["3", "6.1"], null, null]));
    assert!(remarks.contains("but none are kept apart"));
    gives("Hazmat", &["Y", "N"], "class", json!(["Hazmat", null]));
    let remarks = gives("Class", &["acid", "ACID.", "acid"], "class", json!(["acid", "acid", "acid"]));
    assert!(remarks.contains(r#""ACID." was read as "acid""#));
    let classes = table("Class", &["acid", "food"]);
    solve(classes.as_bytes(), "--container 9x9x9 --apart acid,food").prints("\"score\":2");
    warns(solve(classes.as_bytes(), "--apart Acid,food,1"), "no box has the class \"Acid\"");

    gives("Priority", &["High", "not urgent", "normal", ""], "required", json!([true, null, null, null]));
    assert!(
        gives("Priority", &["1", "2"], "required", json!([true, null])).contains("priority 1 was read as required")
    );
    gives("Priority", &["high", "high"], "required", json!([null, null]));
    let must = table("Value;Must ship", &["9;no", "1;yes"]);
    solve(must.as_bytes(), "--container 3x2x1 --objective value").prints("\"score\":1.0");
}

#[test]
fn customers_are_notes_until_a_flag_makes_them_groups() {
    let table = table("Customer;Colour;Fragile", &["Ada;red;no", "Bo;;yes"]);
    let (boxes, remarks) = boxes_of(&table, None);
    assert_eq!(boxes[0], json!({"size": [3, 2, 1], "weight": 5, "notes": {"Customer": "Ada", "Colour": "red"}}));
    assert_eq!(boxes[1]["notes"], json!({"Customer": "Bo", "Fragile": "yes"}));
    assert!(remarks.contains("--columns group=5 keeps it"));
    assert!(!boxes_of(&table, Some(r#"{"columns": "group=none"}"#)).1.contains("travel together"));
    assert_eq!(boxes_of(&table, Some(r#"{"columns": "group=Customer"}"#)).0[1]["group"], "Bo");
}

#[test]
fn a_centre_of_mass_is_read_from_the_middle_or_from_the_corner() {
    let is_sure = |remarks: String| assert!(!remarks.contains("warning"), "{remarks}");
    is_sure(gives("CoG height", &["0.25", "0"], "center_of_mass", json!([[0, 0, -0.25], null])));
    is_sure(gives("CoG x;CoG y", &["-0.5;0.25"], "center_of_mass", json!([[-0.5, 0.25, 0]])));
    is_sure(gives("Centre of mass x;Centre of mass y", &["2;0.75"], "center_of_mass", json!([[0.5, -0.25, 0]])));
    assert!(gives("CoG x", &["1.25"], "center_of_mass", json!([[-0.25, 0, 0]])).contains("--columns cog_offset_x=5"));
    assert!(gives("CoG x", &["4"], "center_of_mass", json!([null])).contains("outside the box"));
    let stated = boxes_of(&table("Lorem", &["1.25"]), Some(r#"{"columns": "cog_offset_x=5"}"#));
    assert_eq!(stated.0[0]["center_of_mass"], json!([1.25, 0, 0]));
    let in_millimetres = boxes_of("L (cm);W (cm);H (cm);CoG height (mm)\n9;9;10;40\n", None);
    assert_eq!(in_millimetres.0[0]["center_of_mass"], json!([0, 0, -1]));
}

#[test]
fn what_has_no_effect_leaves_the_fingerprint_as_it_was() {
    let plain = r#"{"boxes": [{"size": [3, 2, 1], "weight": 5, "count": 2}]}"#;
    reads_as(table("Class;Priority;Max layers;Stack group;Colour", &["a;high;2;x;red", "b;low;1;y;"]), "", plain);
    // A result from before the column was read is still one of its table.
    let folder = Folder::with("b.csv", table("Max layers", &["2", "2"]));
    folder.run("solve b.csv --support --columns ignore=5 --starts 1 -o r.json").exits(0);
    folder.run("solve b.csv --support --starts 1 --resume r.json").exits(0);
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
