//! Pictures, as far as their text shows. `browser` looks at them.

use serde_json::json;

use crate::support::{Folder, QUICK};

/// A van and a cart with a valid load, whose steps are not in the order of the boxes, and two masts left out.
pub fn delivery(van: &str) -> Folder {
    let problem = json!({
        "objective": "value",
        "support": 1,
        "balance": {"tolerance": [1, 0.5, null], "target": [-1, 0, null]},
        "containers": [
            {"name": van, "size": [10, 4, 6], "payload": 120, "keep_out": [{"at": [8, 0, 5], "size": [9, 1, 1]}]},
            {"name": "cart", "size": [4, 4, 4]},
        ],
        "boxes": [
            {"name": "crate", "size": [4, 4, 2], "count": 3, "weight": 40, "stop": 2},
            {"name": "lamp", "size": [4, 4, 2.5], "weight": 20, "max_load": 0, "stop": 1},
            {"name": "mast", "size": [20, 1, 1], "count": 2, "weight": 5},
        ],
    });
    let packing = json!({
        "format": 2,
        "containers": [{"type": 0, "sides": [10, 4, 6]}, {"type": 1, "sides": [4, 4, 4]}],
        "boxes": [
            {"container": 0, "center": [1, 0, -2], "size": [4, 4, 2], "step": 1},
            {"container": 1, "center": [0, 0, -1], "size": [4, 4, 2], "step": 0},
            {"container": 0, "center": [-3, 0, -2], "size": [4, 4, 2], "step": 0},
            {"container": 0, "center": [1, 0, 0.25], "size": [4, 4, 2.5], "step": 2},
            {"container": null},
            {"container": null},
        ],
    });
    let folder = Folder::with("problem.json", problem.to_string());
    folder.write("packing.json", packing.to_string());
    folder
}

#[test]
fn several_containers_are_drawn_at_one_scale_with_their_zones() {
    let folder = delivery("<van>");
    folder.run("verify problem.json packing.json --picture p.svg").exits(0);
    let svg = folder.read("p.svg");
    let captions = ["Container 1: &lt;van&gt;", "3 boxes, fill 43.3%, weight 100", "Container 2: cart"];
    for words in captions.into_iter().chain(["4 of 6 boxes in 2 containers", "2 boxes left out: 2 of mast"]) {
        assert!(svg.contains(words), "{words:?} is not in {svg}");
    }
    for entry in ["crate: 4 × 4 × 2, 3 boxes", "lamp: 4 × 4 × 2.5, 1 box", "mast: 20 × 1 × 1, 0 of 2 loaded"] {
        assert!(svg.contains(entry), "the legend lacks {entry:?}: {svg}");
    }
    assert!(!svg.contains("value"), "nobody gave a value");
    assert_eq!([svg.matches("<title>keep-out zone").count(), svg.matches(">door<").count()], [1, 2]);
    let face = |name: &str| -> Vec<f64> {
        let points = svg.split(name).nth(1).unwrap().split('"').nth(1).unwrap();
        points.split([' ', ',']).map(|number| number.parse().unwrap()).collect()
    };
    let [in_van, in_cart] = ["(box 0)", "(box 1)"].map(face);
    assert!(in_van[0] < 440.0 && in_cart[0] > 440.0);
    assert!(((in_van[2] - in_van[0]) - (in_cart[2] - in_cart[0])).abs() < 0.03);
}

#[test]
fn a_packing_that_loads_nothing_is_drawn() {
    let folder = delivery("van");
    let boxes = vec![json!({"container": null}); 6];
    folder.write("packing.json", json!({"format": 2, "containers": [], "boxes": boxes}).to_string());
    folder.run("verify problem.json packing.json --picture p.svg --picture p.html").exits(0);
    let svg = folder.read("p.svg");
    assert!(svg.contains("6 boxes left out: 3 of crate, 1 of lamp, 2 of mast") && !svg.contains("NaN"), "{svg}");
}

#[test]
fn only_two_and_three_dimensions_are_drawn() {
    for dim in [1, 4] {
        let folder = Folder::with("p.json", json!({"boxes": [{"size": vec![1; dim]}]}).to_string());
        folder.run("solve p.json --picture p.html -o r.json").refuses(&format!("this problem is {dim}D"));
        assert_eq!(folder.files(), ["p.json"]);
    }
}

#[test]
fn a_plan_has_y_upwards_and_one_scale() {
    let boxes = [("low", vec![0.0, 0.0], vec![7.0, 1.0]), ("high", vec![0.0, 1.0], vec![2.0, 3.0])];
    let folder = Folder::with_packing(&[7.0, 4.0], &boxes);
    folder.run("verify problem.json packing.json --picture p.svg").exits(0);
    let svg = folder.read("p.svg");
    let high = "<title>high (box 1): 2 × 3, centre at -2.5, 0.5</title>\
                <polygon points=\"90.00,28.00 290.00,28.00 290.00,328.00 90.00,328.00\"";
    assert!(svg.contains(high), "{svg}");
    assert!(svg.contains("2 boxes in 7 × 4, area 28, fill 46.4%"));
}

#[test]
fn weightless_boxes_have_no_centre_of_gravity() {
    let folder = Folder::with("boxes.csv", "a,b,h,weight\n1,2,3,0\n");
    folder.run(&format!("solve boxes.csv {QUICK} --picture p.svg")).exits(0).prints("every weight is zero");
    assert!(!folder.read("p.svg").contains("gravity"));
}

#[test]
fn an_invalid_packing_is_not_drawn() {
    let folder = Folder::with_packing(&[1.0, 1.0], &[("big", vec![0.0, 0.0], vec![2.0, 2.0])]);
    folder.run("verify problem.json packing.json --picture p.svg").exits(1);
    assert!(!folder.path("p.svg").exists());
}
