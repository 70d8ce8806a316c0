//! `--resume`.

use serde_json::json;

use crate::support::{Folder, QUICK, SHORT};

#[test]
fn a_result_of_another_problem_is_refused_even_where_it_would_be_valid() {
    let folder = Folder::with("boxes.csv", "a,b,weight\n1,2,1\n3,4,1\n");
    folder.write("heavier.csv", "a,b,weight\n1,2,1\n3,4,2\n");
    folder.run(&format!("solve boxes.csv --gap 1 {QUICK} -o r.json")).exits(0);
    let saved = folder.read("r.json");
    for problem in [
        "heavier.csv --gap 1",
        "boxes.csv",
        "boxes.csv --gap 1 --pair-gap 0,1,0.5",
        "boxes.csv --gap 1 --wall-gap 1e-12",
        "boxes.csv --gap 1 --rotate any",
        "boxes.csv --gap 1 --balance 100",
        "boxes.csv --gap 1 --min-sides 1",
        "boxes.csv --gap 1 --max-sides 100",
    ] {
        folder.run(&format!("solve {problem} --resume r.json -o r.json")).refuses("a result of another problem");
    }
    assert_eq!(folder.read("r.json"), saved);
    folder.write("renamed.csv", "name;x;y;mass\npump;1;2;1\nvalve;3;4;1\n");
    folder.run(&format!("solve renamed.csv --gap 1 {QUICK} --resume r.json")).exits(0);
}

#[test]
fn a_damaged_result_is_refused() {
    let boxes = [("a", vec![0.0, 0.0], vec![2.0, 1.0]), ("b", vec![1.0, 0.0], vec![1.0, 1.0])];
    let folder = Folder::with_packing(&[3.0, 1.0], &boxes);
    folder
        .run("solve problem.json --resume packing.json")
        .refuses("not a valid packing of this problem: boxes 0 and 1");
    folder.write("packing.json", &folder.read("packing.json")[..40]);
    folder.run("solve problem.json --resume packing.json").refuses("cannot read the result packing.json");
}

#[test]
fn resuming_makes_new_starts_and_never_loses_ground() {
    let folder = Folder::with_hard_problem();
    folder.run("solve boxes.csv --method paper --starts 1 -o r.json").exits(0);
    let first = folder.volume("r.json");
    let improves = |_| {
        let before = folder.volume("r.json");
        folder.run("solve boxes.csv --method paper --starts 1 --resume r.json -o r.json").exits(0);
        assert!(folder.volume("r.json") <= before);
        folder.volume("r.json") < first
    };
    assert!((0..100).any(improves), "every run repeated the first start");
}

/// Glass under towels at a fixed height, stored as proved.
fn stored_pile(towels: u32, steps: [u32; 2]) -> Folder {
    let glass = json!({"name": "glass", "size": [1, 1], "weight": 1, "max_load": 20});
    let towels = json!({"name": "towels", "size": [1, 1], "weight": towels, "at": [0, 1]});
    let problem = json!({"objective": "containers", "containers": [{"size": [2, 2], "count": 1}], "support": 1,
                         "boxes": [glass, towels]});
    let folder = Folder::with("p.json", problem.to_string());
    folder.run(&format!("solve p.json {SHORT} -o r.json")).exits(0);
    let mut result = folder.json("r.json");
    for (i, center) in [[-0.5, -0.5], [-0.5, 0.5]].into_iter().enumerate() {
        (result["boxes"][i]["center"], result["boxes"][i]["step"]) = (json!(center), json!(steps[i]));
    }
    folder.write("r.json", result.to_string());
    folder
}

#[test]
fn a_stored_result_that_ignores_a_fixed_boxs_weight_is_drawn_and_resumed_without_its_fault() {
    let crushed = r#"box 0 ("glass") carries 30"#;
    let early = r#"box 1 ("towels") is loaded before box 0 ("glass")"#;
    for (folder, fault, dropped) in [
        (stored_pile(30, [0, 1]), crushed, "the packing of r.json is dropped"),
        (stored_pile(10, [1, 0]), early, "the loading order of r.json is dropped"),
    ] {
        folder.run("verify p.json r.json --picture r.svg").exits(1).prints(fault);
        assert!(folder.read("r.svg").contains("towels"));
        folder.run(&format!("solve p.json {SHORT} --resume r.json -o r.json")).exits(0).tells(dropped).tells(fault);
        folder.run("verify p.json r.json").exits(0);
    }
}
