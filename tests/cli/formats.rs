//! Stored files open in every later release. Those in `format1/` never change.

use serde_json::json;

use crate::support::{Folder, QUICK};

fn stored() -> Folder {
    let folder = Folder::new();
    for name in ["problem.json", "result.json", "result.csv"] {
        folder.copy(&format!("tests/cli/format1/{name}"));
    }
    folder
}

#[test]
fn stored_results_verify_and_resume_with_every_bit() {
    let folder = stored();
    for name in ["result.json", "result.csv"] {
        assert_eq!(folder.run(&format!("verify problem.json {name}")).exits(0).stderr, "");
        folder.run(&format!("solve problem.json --method paper --resume {name} {QUICK} -o again.json")).exits(0);
        let (stored, again) = (folder.json("result.json"), folder.json("again.json"));
        for key in ["format", "problem", "volume", "sides", "boxes", "seconds_to_best"] {
            assert_eq!(again[key], stored[key], "{key} of {name}");
        }
    }
}

#[test]
fn a_csv_result_keeps_its_columns() {
    let folder = stored();
    folder.run(&format!("solve problem.json --method paper --resume result.json {QUICK} -o again.csv")).exits(0);
    let geometry = |name| {
        let columns = |line: &str| line.split(',').take(11).collect::<Vec<_>>().join(",");
        folder.read(name).lines().map(columns).collect::<Vec<_>>()
    };
    assert_eq!(geometry("again.csv"), geometry("result.csv"));
}

#[test]
fn later_keys_and_columns_are_passed_over() {
    let folder = stored();
    let mut result = folder.json("result.json");
    result["later"] = json!({"key": [1]});
    result["boxes"][0]["later"] = json!(true);
    folder.write("result.json", result.to_string());
    folder.write("result.csv", folder.read("result.csv").replace('\n', ",later\n"));
    folder.run("verify problem.json result.json").exits(0);
    folder.run("verify problem.json result.csv").exits(0);
}

#[test]
fn a_later_format_is_refused_as_such() {
    let folder = stored();
    folder.write("result.json", r#"{"boxes": "elsewhere", "format": 3}"#);
    folder.write("result.csv", folder.read("result.csv").replace(",1\n", ",3\n"));
    for name in ["result.json", "result.csv"] {
        folder.run(&format!("verify problem.json {name}")).refuses("it has format 3");
    }
}

#[test]
fn the_rows_of_a_csv_result_may_be_sorted_but_not_repeated() {
    let folder = stored();
    let text = folder.read("result.csv");
    let mut lines: Vec<&str> = text.lines().collect();
    lines[1..].reverse();
    folder.write("result.csv", lines.join("\r\n"));
    folder.run("verify problem.json result.csv").exits(0);
    lines[1] = lines[2];
    folder.write("result.csv", lines.join("\n"));
    folder.run("verify problem.json result.csv").refuses("does not hold each of 0 to");
}

#[test]
fn any_dimension_goes_through_both_formats() {
    for dim in [1, 4, 8] {
        let folder = Folder::with("p.json", json!({"boxes": [{"size": vec![0.1; dim], "count": 3}]}).to_string());
        for name in ["r.json", "r.csv"] {
            folder.run(&format!("solve p.json {QUICK} -o {name}")).exits(0);
            folder.run(&format!("verify p.json {name}")).exits(0);
        }
    }
}
