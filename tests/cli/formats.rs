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
        let (stored, mut again) = (folder.json("result.json"), folder.json("again.json"));
        for placed in again["boxes"].as_array_mut().unwrap() {
            assert!(placed.as_object_mut().unwrap().remove("turn").is_some());
        }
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
fn a_stored_result_without_turns_gets_the_simplest() {
    let folder = Folder::with("p.json", r#"{"boxes": [[1, 2], [1, 2]], "rotate": "any"}"#);
    let boxes = [json!({"center": [-1, 0], "size": [1, 2]}), json!({"center": [0.5, 0], "size": [2, 1]})];
    folder.write("r.json", json!({"sides": [3, 2], "boxes": boxes}).to_string());
    let problem = boxpack::files::read_problem(folder.path("p.json"), None).unwrap();
    let solution = boxpack::files::read_result(folder.path("r.json"), &problem).unwrap();
    assert_eq!(solution.packing().unwrap().turns(), Some(&[1, 2, -2, 1][..]));
}

#[test]
fn a_flip_goes_through_both_formats() {
    // Only a half turn brings the mass to the target. The second box is left out.
    let problem = json!({
        "objective": "value", "containers": [[4, 2]], "balance": {"tolerance": [0.1, 0.1], "target": [-1, 0]},
        "boxes": [{"size": [4, 2], "center_of_mass": [1, 0], "rotate": "any"}, {"size": [3, 2]}]
    });
    let folder = Folder::with("p.json", problem.to_string());
    for name in ["r.json", "r.csv"] {
        folder.run(&format!("solve p.json {QUICK} -o {name}")).exits(0);
        folder.run(&format!("verify p.json {name}")).exits(0);
    }
    assert_eq!(folder.json("r.json")["boxes"][0]["turn"], json!([-1, -2]));
    let text = folder.read("r.csv");
    assert!(text.contains(",\"threads\",\"turn_x\",\"turn_y\"\n") && text.ends_with(",\"\",\"\"\n"), "{text}");
    let verify_with = |turn: &str| {
        folder.write("r.csv", text.replace(",-1,-2\n", &format!(",{turn}\n")));
        folder.run("verify p.json r.csv")
    };
    verify_with("1,2").exits(1);
    verify_with(",").exits(1);
    verify_with("-1,2").refuses("no rotation");
    verify_with("-1,").refuses("is not a number");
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

#[test]
fn a_result_says_how_it_was_made_in_both_formats() {
    let folder = stored();
    let seed = i64::MIN + 1;
    for name in ["r.json", "r.csv"] {
        folder
            .run(&format!("solve problem.json --method paper --starts 2 --seed={seed} --threads 3 -o {name}"))
            .exits(0);
        let problem = boxpack::files::read_problem(folder.path("problem.json"), None).unwrap();
        let solution = boxpack::files::read_result(folder.path(name), &problem).unwrap();
        let made = solution.provenance().unwrap();
        assert_eq!((made.version.as_str(), made.method), (env!("CARGO_PKG_VERSION"), boxpack::Method::Paper));
        assert_eq!((made.seed, made.ranks, made.threads), (seed, 1, 3));
    }
    let result = folder.json("r.json");
    assert_eq!(
        ["method", "seed", "ranks", "threads"].map(|key| result[key].clone()),
        [json!("paper"), json!(seed), json!(1), json!(3)]
    );
    assert!(
        include_str!("../../CITATION.cff").contains(&format!("\nversion: {}\n", result["version"].as_str().unwrap()))
    );
}

#[test]
fn another_programs_use_of_those_keys_is_passed_over() {
    let folder = stored();
    folder.run(&format!("solve problem.json {QUICK} -o own.json")).exits(0);
    let problem = boxpack::files::read_problem(folder.path("problem.json"), None).unwrap();
    for (key, value) in
        [("version", json!("=1+1")), ("method", json!("mine")), ("seed", json!([1])), ("ranks", json!(-1))]
    {
        let mut result = folder.json("own.json");
        result[key] = value;
        folder.write("other.json", result.to_string());
        let solution = boxpack::files::read_result(folder.path("other.json"), &problem).unwrap();
        assert!(solution.packing().is_some() && solution.provenance().is_none(), "{key}");
    }
}
