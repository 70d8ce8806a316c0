//! Pictures, as far as their text shows. `browser` looks at them.

use serde_json::json;

use crate::support::{Folder, QUICK};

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
                <polygon points=\"90.00,328.00 290.00,328.00 290.00,28.00 90.00,28.00\"";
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
