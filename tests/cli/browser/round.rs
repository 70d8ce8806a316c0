//! Cylinders in both pictures.

use serde_json::{Value, json};

use super::{observe, stored};

#[test]
fn nested_cylinders_and_boxes_hide_each_other_rightly() {
    // Each bounding box overlaps that of the first.
    let solids = [
        ("cylinder", [0.0, 0.0, -1.5], [5.0, 5.0, 6.0]),
        ("cylinder", [2.9, -2.9, -2.5], [3.0, 3.0, 4.0]),
        ("cylinder", [-2.9, 2.9, 0.0], [3.0, 3.0, 9.0]),
        ("box", [-3.2, -3.2, -1.0], [2.6, 2.6, 7.0]),
        ("box", [3.2, 3.2, -0.5], [2.6, 2.6, 8.0]),
    ];
    let boxes = solids.map(|(shape, _, size)| json!({"shape": shape, "size": size}));
    let placed = solids.map(|(_, center, size)| json!({"center": center, "size": size}));
    let folder = stored(&json!({"boxes": boxes}), &json!({"sides": [9, 9, 9], "boxes": placed}));
    let Some(seen) = observe(&folder, "occlusion") else { return };
    for hiding in ["1 hides 0", "0 hides 2"] {
        assert!(seen["hidings"].as_array().unwrap().contains(&json!(hiding)), "{seen}");
    }
    assert_eq!((&seen["wrongInSvg"], &seen["wrongInPage"]), (&json!(0), &json!(0)));
}

#[test]
fn staggered_rows_are_one_step_with_their_centres() {
    let drums = json!({"name": "drum", "shape": "cylinder", "size": [10, 10, 12], "count": 12});
    let van = json!({"size": [35, 37, 12], "door": [37, 12]});
    let problem = json!({"objective": "containers", "support": 1, "containers": [van], "boxes": [drums]});
    let drum = |i: i32| {
        let center = [f64::from(i / 2 * 5) - 12.5, f64::from(i % 2 * 18 + i / 2 % 2 * 9) - 13.5, 0.0];
        json!({"center": center, "size": [10, 10, 12], "step": i})
    };
    let boxes: Vec<Value> = (0..12).map(drum).collect();
    let folder = stored(&problem, &json!({"containers": [{"sides": [35, 37, 12]}], "boxes": boxes}));
    let Some(seen) = observe(&folder, "printedWords") else { return };
    let step = "1|12 × drum|a) 2 across (centres 18 apart), 3 deep; upright; first centre at x 5, y 5, z 0|\
                b) 2 across (centres 18 apart), 3 deep; upright; staggered with part a; first centre at x 10, y 14, z 0";
    assert_eq!(seen["steps"], json!([step]));
    for words in ["Ø10 × 12", "fill 72.8%", "to the centre of a cylinder's base"] {
        assert!(seen["text"].as_str().unwrap().contains(words), "{words:?} is not in {seen}");
    }
}

#[test]
fn gaps_are_true_distances_to_cylinders_and_to_a_round_wall() {
    let boxes = json!([
        {"name": "tank", "shape": "cylinder", "size": [8, 8]},
        {"name": "can", "shape": "cylinder", "size": [2, 2]},
        {"name": "case", "size": [2, 4]},
    ]);
    let hull = json!({"size": [30, 30], "shape": "cylinder"});
    let problem = json!({"objective": "clearance", "gap": 0.5, "containers": [hull], "boxes": boxes});
    let placed = json!([
        {"center": [0, 0], "size": [8, 8]},
        {"center": [-3.6, 4.8], "size": [2, 2]},
        {"center": [4, -6], "size": [2, 4]},
    ]);
    let folder = stored(&problem, &json!({"containers": [{"sides": [30, 30]}], "boxes": placed}));
    let Some(seen) = observe(&folder, "async () => ({ rows: rowsOf('#layout'), tip: tipAt(0, 20) })") else { return };
    assert_eq!(seen["rows"][1], "can (box 1)|tank (box 0)|1 (≥ 0.5)|8 radially");
    assert_eq!(seen["rows"][2], "case (box 2)|tank (box 0)|1 (≥ 0.5)|5.57 radially");
    assert_eq!(seen["tip"], "tank (box 0)\nØ8\ncentre at x 0, y 0\nnot turned");
}
