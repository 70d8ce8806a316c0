//! The plan in print.

use serde_json::{Value, json};

use super::driver::Engine;
use super::{observe, open, stored};
use crate::support::Folder;

/// The text of each page of the printed plan, which must be on A4.
fn pages(folder: &Folder) -> Vec<String> {
    folder.shell("pdfinfo p.pdf").exits(0).prints("(A4)");
    let text = folder.shell("pdftotext -raw p.pdf -").exits(0).stdout;
    text.split_terminator('\u{c}').map(|page| page.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn a_full_container_prints_on_eight_pages(engine: Engine) {
    let folder = Folder::with("problem.json", include_str!("../plans/drops9.json"));
    folder.write("packing.json", include_str!("../plans/drops9-result.json"));
    let Some(mut browser) = open(engine, &folder) else { return };
    let seen = browser.evaluate("report(paper)");
    assert_eq!(seen["errors"], json!([]));
    for fault in ["overlaps", "unlabelled", "blank", "withoutDoor", "misplaced"] {
        assert_eq!(seen[fault], json!([]), "{fault}");
    }
    let steps = seen["steps"].as_array().unwrap();
    assert_eq!(seen["rebuilt"], 746);
    assert!(seen["labels"].as_u64().unwrap() as usize > steps.len() && steps.len() < 100, "{seen}");

    browser.print("p.pdf");
    let pages = pages(&folder);
    assert!(pages.len() <= 8, "it has {} pages", pages.len());
    let text = pages.join(" ");
    assert_eq!(Value::from(text.matches(" at x ").count() - 1), seen["blocks"], "the free space has a place too");
    for words in ["4 across, 4 high, 4 deep", "upright, long side across", "Unload at stop 3: 223 boxes"] {
        assert!(text.contains(words), "{words:?} is not in {text}");
    }
}

#[test]
fn chromium_prints_a_full_container_on_eight_pages_with_clear_labels() {
    a_full_container_prints_on_eight_pages(Engine::Chromium);
}

#[test]
fn firefox_prints_a_full_container_on_eight_pages_with_clear_labels() {
    a_full_container_prints_on_eight_pages(Engine::Firefox);
}

#[test]
fn more_than_two_thousand_boxes_print_their_steps() {
    // 110 walls of 4 by 5, whose kinds take turns, so that steps must share pictures.
    let kinds = ["kettle", "toaster"].map(|name| json!({"name": name, "size": [1, 6, 4], "count": 1100}));
    let container = json!({"size": [110, 24, 20], "door": [24, 20]});
    let problem = json!({"objective": "containers", "support": 1, "containers": [container], "boxes": kinds});
    let place = |i: i32| {
        let (wall, within) = (i % 1100 / 20 * 2 + i / 1100, i % 20);
        let center = [f64::from(wall) - 54.5, f64::from(within % 4 * 6 - 9), f64::from(within / 4 * 4 - 8)];
        json!({"container": 0, "center": center, "size": [1, 6, 4], "step": 20 * wall + within})
    };
    let boxes: Vec<Value> = (0..2200).map(place).collect();
    let packing = json!({"format": 2, "containers": [{"type": 0, "sides": [110, 24, 20]}], "boxes": boxes});
    let folder = stored(&problem, &packing);
    let Some(mut browser) = open(Engine::Chromium, &folder) else { return };
    browser.print("p.pdf");
    let pages = pages(&folder);
    assert!(pages.len() <= 8, "it has {} pages", pages.len());
    assert_eq!(pages.join(" ").matches("4 across, 5 high").count(), 110);
}

#[test]
fn equal_pallets_print_once_and_have_no_door() {
    let boxes = json!([
        {"name": "juice", "size": [4, 3, 2], "count": 12, "this_side_up": true},
        {"name": "pipe", "size": [5, 1, 2], "max_load": 0},
    ]);
    let problem =
        json!({"objective": "containers", "support": 1, "rotate": "any", "containers": [[6, 4, 5]], "boxes": boxes});
    let juice = |i: i32| {
        let center = [f64::from(i % 2 * 3) - 1.5, 0.0, f64::from(i % 4 / 2 * 2) - 1.5];
        json!({"container": ([0, 1, 3][i as usize / 4]), "center": center, "size": [3, 4, 2], "step": i % 4})
    };
    let pipe = json!({"container": 2, "center": [-2.5, -1, 0], "size": [1, 2, 5], "step": 0});
    let boxes: Vec<Value> = (0..12).map(juice).chain([pipe]).collect();
    let packing = json!({"format": 2, "containers": vec![json!({"type": 0, "sides": [6, 4, 5]}); 4], "boxes": boxes});
    let folder = stored(&problem, &packing);
    let Some(seen) = observe(&folder, "printedWords") else { return };
    assert_eq!(seen["headings"], json!(["3 equal containers (1–2, 4 of 4)", "Container 3 of 4"]));
    let steps = [
        "1|4 × juice|2 along x, 2 high; this side up ↑↑, long side along y; at x 0, y 0, z 0",
        "1|1 × pipe, nothing on top|on its end, long side along y; at x 0, y 0, z 0",
    ];
    assert_eq!(seen["steps"], json!(steps));
    assert!(seen["labels"].as_array().unwrap().contains(&json!("1 ↑↑")));
    for word in ["door", "back wall", "fragile", "cost"] {
        assert!(!seen.to_string().contains(word) && !folder.read("p.svg").contains(word), "{word:?} is in {seen}");
    }
    assert!(folder.read("p.svg").contains("3 equal containers (1–2, 4)"));
}
