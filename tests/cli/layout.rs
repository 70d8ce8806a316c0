//! Problem files with links.

use serde_json::json;

use crate::support::{Folder, SHORT};

/// A unit that is wired to a socket on the low wall, and through a free junction to a second unit.
fn wired(socket: &str, rest: &str) -> Folder {
    let problem = format!(
        r#"{{"objective": "links", "containers": [{{"size": [20, 10]}}], "links": [[0, 1, 5], [1, 2, 1], [2, 3, 1]],
            "boxes": [{{"size": {socket}, "at": [0, 5]}}, {{"size": [4, 10]}}, {{"size": [0, 0]}}, {{"size": [2, 10]}}]{rest}}}"#
    );
    Folder::with("p.json", problem)
}

#[test]
fn a_link_may_end_at_a_point() {
    let folder = wired("[0, 0]", "");
    for result in ["r.json", "r.csv"] {
        folder.run(&format!("solve p.json {SHORT} -o {result} --picture p.svg --picture p.html")).exits(0);
        folder.run(&format!("verify p.json {result}")).exits(0);
        folder.run(&format!("solve p.json {SHORT} --resume {result}")).exits(0);
    }
    let result = folder.json("r.json");
    assert!((result["score"].as_f64().unwrap() - 13.0).abs() < 1e-6, "{result}");
    assert_eq!(result["boxes"][0]["size"], json!([0.0, 0.0]));
    assert_eq!(result["boxes"][0]["center"], json!([-10.0, 0.0]));
}

#[test]
fn a_flat_box_is_no_point() {
    wired("[0, 1]", "").run("solve p.json").refuses("boxes[0]: a size must be positive");
}

#[test]
fn a_noted_optimum_changes_nothing() {
    let [plain, noted] = ["", r#", "optimum": 1000, "recomputed": true"#].map(|rest| {
        let folder = wired("[0, 0]", rest);
        folder.run(&format!("solve p.json {SHORT} -o r.json")).exits(0);
        folder.json("r.json")
    });
    for key in ["status", "score", "bound", "starts", "problem", "boxes"] {
        assert_eq!(plain[key], noted[key], "{key}");
    }
}
