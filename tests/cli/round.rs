//! Cylinders in the command's flags, summaries, results and static pictures.

use std::f64::consts::PI;

use boxpack::files::{apply, parse_problem};
use boxpack_files::problem::fingerprint;
use serde_json::{Value, json};

use crate::support::{Folder, SHORT};

const DRUM: &str = "name,diameter (mm),height (mm)\ndrum,600,900\n";

fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn the_smallest_cylinder_is_told_by_its_diameter_and_its_true_volume() {
    let folder = Folder::with("drum.csv", DRUM);
    let run = folder.run(&format!("solve drum.csv --shape cylinder {SHORT} -o r.json --picture p.svg")).exits(0);
    let run = run.prints("diameter           600 mm\nheight             900 mm\n").prints("fill               100.0%");
    run.prints("diameter = \"diameter (mm)\"");
    let result = folder.json("r.json");
    assert_near(&result["volume"], PI * 300.0 * 300.0 * 900.0);
    assert_eq!([&result["shape"], &result["boxes"][0]["shape"], &result["loads"][0]["shape"]], ["cylinder"; 3]);
    assert!(folder.read("p.svg").contains("1 box in Ø600 × 900 mm, volume 0.2545 m³, fill 100.0%"));
    folder.run("verify drum.csv r.json --shape cylinder").exits(0).prints("valid: diameter 600 x height 900");
    folder.run("solve drum.csv --resume r.json").refuses("a result of another problem");
    folder.run(&format!("solve drum.csv {SHORT}")).exits(0).prints("600 x 600 x 900").prints("78.5%");
}

#[test]
fn a_round_container_has_its_true_fill_and_both_results_read_back() {
    let folder = Folder::with("list.csv", "name,l,w,h,dia\ndrum,,,4,6\nkit,3,4,4,\nslab,5,5,1,\nroll,,,9,2\n");
    let problem = "list.csv --container 6x6x8,shape=cylinder --leave-oversize";
    for name in ["r.csv", "r.json"] {
        let run = folder.run(&format!("solve {problem} {SHORT} -o {name}")).exits(0);
        let run = run.prints("diameter 6 x height 8: fill 71.2%").prints("at 5 x 5 x 1, it is too large in every turn");
        run.prints("at diameter 2 x height 9, it is too large, and a cylinder stands upright");
        folder.run(&format!("verify {problem} {name}")).exits(0).prints("2 of 4 boxes in 1 container");
        folder.run(&format!("solve {problem} {SHORT} --resume {name}")).exits(0).prints("fill 71.2%");
    }
    assert_eq!(
        folder.json("r.json")["containers"],
        json!([{"type": 0, "sides": [6.0, 6.0, 8.0], "shape": "cylinder"}])
    );
    let csv = folder.read("r.csv").replace('"', "");
    let ends = ["turn_z,shape,container_shape", "cylinder,cylinder", "box,cylinder", "box,", "cylinder,"];
    assert!(csv.lines().count() == 5 && csv.lines().zip(ends).all(|(line, end)| line.ends_with(end)), "{csv}");
}

#[test]
fn results_of_boxes_alone_name_no_shape() {
    let folder = Folder::with("list.csv", "l,w,h\n3,2,1\n");
    for (flags, name) in [("", "r.json"), ("", "r.csv"), ("--container 4x4x4,shape=box", "r.json")] {
        folder.run(&format!("solve list.csv {SHORT} {flags} -o {name}")).exits(0);
        assert!(!folder.read(name).contains("shape"), "{}", folder.read(name));
    }
}

#[test]
fn a_faulty_round_container_is_refused() {
    let folder = Folder::with("drum.csv", DRUM);
    for (flags, words) in [
        ("--container 600x900,shape=cylinder", "give a cylinder's diameter twice"),
        ("--container 600x700x900,shape=cylinder", "they are 600 and 700"),
        ("--container 600x600x900,shape=cone", "shape must be box or cylinder"),
        ("--container 20ft --shape cylinder", "cannot be used with"),
    ] {
        folder.run(&format!("solve drum.csv {flags}")).refuses(words);
    }
}

#[test]
fn a_shape_changes_the_fingerprint() {
    let text =
        r#"{"objective": "value", "containers": [[4, 4]], "boxes": [{"size": [2, 2], "weight": 1, "value": 1}]}"#;
    let after = |patch: Value| {
        let mut problem = parse_problem(text, None).unwrap();
        apply(&mut problem, &patch.to_string()).unwrap();
        fingerprint(&problem.0)
    };
    let [boxes, containers] = ["boxes", "containers"].map(|list| after(json!({list: {"0": {"shape": "cylinder"}}})));
    let plain = after(json!({}));
    assert!(plain != boxes && plain != containers && boxes != containers);
    assert_eq!(after(json!({"boxes": {"0": {"shape": "box"}}})), plain);
}

/// Four drums that stand on a square pallet with this side, solved once more so that the result has its loads.
fn pallet_of_drums(side: f64) -> Folder {
    let drums = json!({"name": "drum", "shape": "cylinder", "size": [6, 6, 9], "count": 4, "weight": 10});
    let pallet = json!({"size": [side, side, 10], "deck": 1});
    let problem = json!({"objective": "containers", "support": 1, "containers": [pallet], "boxes": [drums]});
    let drum = |i: i32| json!({"center": [i / 2 * 6 - 3, i % 2 * 6 - 3, -0.5], "size": [6, 6, 9], "step": i});
    let packing = json!({"containers": [{"sides": [side, side, 10]}], "boxes": ([0, 1, 2, 3].map(drum))});
    let folder = Folder::with("problem.json", problem.to_string());
    folder.write("packing.json", packing.to_string());
    folder.run(&format!("solve problem.json {SHORT} --resume packing.json -o pallets.json")).exits(0);
    folder
}

#[test]
fn a_pallet_of_drums_becomes_a_box_whose_top_is_flat_by_true_areas() {
    // The drums cover 78.5% of the first deck and 66.9% of the second, of which their bounding boxes cover 85.2%.
    for (side, max_load) in [(12.0, Value::Null), (13.0, json!(0.0))] {
        let folder = pallet_of_drums(side);
        let load = &folder.json("pallets.json")["loads"][0];
        assert_eq!(
            (&load["size"], &load["shape"], &load["max_load"]),
            (&json!([side, side, 10.0]), &Value::Null, &max_load)
        );
        folder.run(&format!("solve pallets.json --container 30x20x20 {SHORT} --picture p.svg")).exits(0);
        let svg = folder.read("p.svg");
        assert!(svg.matches("<ellipse").count() == 4 && svg.contains("drum: Ø6 × 9, 4 boxes"), "{svg}");
    }
}

#[test]
fn a_loaded_round_container_becomes_a_cylinder() {
    let folder = Folder::with("list.csv", "l,w,h,count\n3,4,2,2\n");
    folder.run(&format!("solve list.csv --container 5x5x2,shape=cylinder {SHORT} -o tins.json")).exits(0);
    folder.run(&format!("solve tins.json --container 5x5x4,shape=cylinder {SHORT}")).exits(0).prints("fill 100.0%");
}

#[test]
fn a_kept_cylinder_is_not_taken_for_a_box_of_its_size() {
    let [cube, drum] = ["box", "cylinder"].map(|shape| json!({"size": [2, 2, 2], "shape": shape}));
    let problem =
        |boxes: Value| json!({"objective": "containers", "containers": [[6, 2, 2]], "boxes": boxes}).to_string();
    let folder = Folder::with("first.json", problem(json!([drum])));
    folder.write("second.json", problem(json!([cube, drum])));
    folder.write("third.json", problem(json!([cube])));
    folder.run(&format!("solve first.json {SHORT} -o a.json")).exits(0);
    folder.run(&format!("solve second.json {SHORT} --keep a.json -o b.json")).exits(0).prints("1 kept in place");
    assert_eq!(folder.json("b.json")["boxes"][1]["center"], folder.json("a.json")["boxes"][0]["center"]);
    folder.run("solve third.json --keep a.json").refuses("too few boxes of diameter 2 x height 2");
}

#[test]
fn a_tall_cylinder_is_told_in_its_own_words() {
    let folder = Folder::with("discs.csv", "diameter,height,count\n2,2,4\n");
    let run = folder.run(&format!("solve discs.csv --shape cylinder {SHORT}")).exits(0);
    run.prints("the height is 4.0 times the diameter; --max-aspect");
}

#[test]
fn circles_are_drawn_round_at_their_places() {
    let boxes = json!([{"name": "coin", "size": [2, 2], "shape": "cylinder"}]);
    let folder = Folder::with("problem.json", json!({"container": {"shape": "cylinder"}, "boxes": boxes}).to_string());
    folder.write("packing.json", json!({"sides": [4, 4], "boxes": [{"center": [0, 1], "size": [2, 2]}]}).to_string());
    folder.run("verify problem.json packing.json --picture p.svg").exits(0).prints("valid: diameter 4, area 12.5664");
    let svg = folder.read("p.svg");
    let (wall, coin) = (r#"cx="440.00" cy="308.00" rx="280.00" ry="280.00""#, r#"cx="440.00" cy="168.00" rx="140.00""#);
    for words in [wall, coin, "coin (box 0): Ø2, centre at 0, 1", "1 box in Ø4, area 12.57, fill 25.0%"] {
        assert!(svg.contains(words), "{words:?} is not in {svg}");
    }
}
