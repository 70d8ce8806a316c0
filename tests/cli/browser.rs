//! Both pictures in headless browsers.

mod driver;
mod orders;
mod paper;
mod place;
mod round;

use serde_json::{Value, json};

use self::driver::{Browser, Engine};
use crate::pictures::delivery;
use crate::support::Folder;

const HOSTILE: &str = "</script></title><img src=x onerror=\"window.hacked=1\"><!-- & ]]> {scene}\u{1}";

/// A folder for [`open`].
fn stored(problem: &Value, packing: &Value) -> Folder {
    let folder = Folder::with("problem.json", problem.to_string());
    folder.write("packing.json", packing.to_string());
    folder
}

/// Draws the folder's packing both ways, and opens the page with `probes.js` in it.
fn open(engine: Engine, folder: &Folder) -> Option<Browser<'_>> {
    let mut browser = Browser::start(engine, folder)?;
    folder.run("verify problem.json packing.json --picture p.html --picture p.svg").exits(0);
    let [svg, html] = ["p.svg", "p.html"].map(|name| json!(folder.read(name)).to_string().replace('<', "\\u003c"));
    let probes = include_str!("probes.js");
    let script = format!("<script>const svgText = {svg}, pageText = {html};\n{probes}</script></head>");
    // The probes load the SVG as an image, which the page itself has no need to allow.
    let page = folder.read("p.html").replacen("default-src 'none';", "default-src 'none'; img-src data:;", 1);
    folder.write("probed.html", page.replacen("</head>", &script, 1));
    browser.open("probed.html");
    Some(browser)
}

/// What `probe` of `probes.js` returns in Chromium.
fn observe(folder: &Folder, probe: &str) -> Option<Value> {
    let seen = open(Engine::Chromium, folder)?.evaluate(&format!("report({probe})"));
    assert_eq!(seen["errors"], json!([]));
    Some(seen)
}

#[test]
fn the_page_turns_zooms_peels_and_names_a_thousand_boxes() {
    let cube = |i: u32| ("cube", [i % 10, i / 10 % 10, i / 100].map(f64::from).to_vec(), vec![1.0; 3]);
    let folder = Folder::with_packing(&[10.0; 3], &(0..1000).map(cube).collect::<Vec<_>>());
    let Some(seen) = observe(&folder, "controls") else { return };
    assert_eq!(seen["fromAbove"], "cube (box 955)\n1 × 1 × 1\nat x 5, y 5, z 9\nupright");
    assert_eq!(seen["peeled"], "cube (box 655)\n1 × 1 × 1\nat x 5, y 5, z 6\nupright");
    assert_eq!(seen["shown"], "cube (box 699): 1 × 1 × 1; at x 9, y 9, z 6; upright");
    assert_eq!(seen["row"], json!(["cube (box 699)|1 × 1 × 1|9|9|6"]));
    assert_eq!(seen["pages"], json!([["691 to 705 of 1000", 15], ["706 to 720 of 1000", 15], [null, 1000]]));
    assert_eq!(seen["corner"], Value::Null);
    assert!(seen["zoomedCorner"].as_str().unwrap().contains("cube"));
    assert_eq!(seen["marker"], json!([[38, 48, 59], [255, 255, 255]]));
    assert_eq!(seen["isReset"], true);
}

#[test]
fn a_name_stays_text_in_both_pictures() {
    let folder = Folder::with_packing(&[4.0, 2.0], &[(HOSTILE, vec![0.0, 0.0], vec![4.0, 2.0])]);
    let mut problem = folder.json("problem.json");
    problem["name"] = HOSTILE.into();
    folder.write("problem.json", problem.to_string());
    let Some(seen) = observe(&folder, "names") else { return };
    assert_eq!(seen["tip"], format!("{HOSTILE} (box 0)\n4 × 2\nat x 0, y 0\nlong side along x"));
    assert_eq!(seen["printed"], json!([format!("0|{HOSTILE} (box 0)|long side along x; at x 0, y 0")]));
    assert_eq!(seen["heading"], HOSTILE);
    assert_eq!(seen["svgLabel"], HOSTILE.replace('\u{1}', " "));
    assert_eq!(seen["foreignElements"], 0);
}

#[test]
fn boxes_that_hide_each_other_in_a_ring_are_drawn_right() {
    let rod = |low: [f64; 3], size: [f64; 3]| ("", low.to_vec(), size.to_vec());
    let ring = [
        rod([0.0, 5.0, 4.0], [9.0, 2.0, 2.0]),
        rod([4.0, 0.0, 2.0], [2.0, 9.0, 2.0]),
        rod([2.0, 3.0, 0.0], [2.0, 2.0, 9.0]),
    ];
    let folder = Folder::with_packing(&[9.0; 3], &ring);
    let Some(seen) = observe(&folder, "occlusion") else { return };
    assert!(folder.read("p.svg").contains("<mask"), "the boxes form no ring");
    assert_eq!(seen["hidings"], json!(["0 hides 1", "1 hides 2", "2 hides 0"]));
    assert_eq!((&seen["wrongInSvg"], &seen["wrongInPage"]), (&json!(0), &json!(0)));
}

#[test]
fn the_plan_shows_each_container_its_steps_and_what_was_left_out() {
    let Some(seen) = observe(&delivery("van"), "plan") else { return };
    let overview = ["1|van|10 × 4 × 6|3|43.3%|100|1, 2", "2|cart|4 × 4 × 4|1|50.0%|40|2", "mast|2|20 × 1 × 1|5"];
    assert_eq!(seen["overview"], json!(overview));
    let legend =
        ["crate|2|4 × 4 × 2|40|2|", "lamp|1|4 × 4 × 2.5|20|1|nothing on top", "keep out|2 × 1 × 1|x 8, y 0, z 5"];
    assert_eq!(seen["legend"], json!(legend));
    assert_eq!(seen["gravity"], json!(["x|4.4|4 ± 1|0.4|", "y|2|2 ± 0.5|0|", "z|1.45|free|-1.55|"]));
    assert_eq!(seen["needles"], json!([60, 50, 24]));
    let boxes = [
        "1|crate (box 2)|4 × 4 × 2|0|0|0|100%|0",
        "1|crate (box 0)|4 × 4 × 2|4|0|0|100%|20",
        "2|lamp|4 × 4 × 2.5|4|0|2|100%|0",
    ];
    assert_eq!(seen["boxes"], json!(boxes));
    let (whole, last) = ("The whole load: 3 boxes", "Step 2 of 2");
    assert_eq!(seen["steps"], json!(["Step 1 of 2", last, whole, last]));
    assert_eq!(seen["hatched"], json!([true, true, true, true]));

    assert_eq!(seen["second"]["heading"], "Container 2 of 2: cart");
    assert_eq!(seen["second"]["boxes"], json!(["1|crate (box 1)|4 × 4 × 2|0|0|0|100%|0"]));
    assert_eq!(seen["second"]["hatched"], json!([false, false, false, false]));
    let printed = [
        "1|2 × crate, stop 2|2 deep; upright; at x 0, y 0, z 0",
        "2|1 × lamp, stop 1, nothing on top|upright; at x 4, y 0, z 2",
        "1|1 × crate, stop 2|upright; at x 0, y 0, z 0",
    ];
    assert_eq!((&seen["printed"], &seen["printedLeftOut"]), (&json!(printed), &json!("Left out: 2 boxes")));
}

#[test]
fn a_name_that_reads_from_the_right_leaves_its_neighbours_alone() {
    let boxes = [("\u{2069}\u{202e}abc", vec![0.0, 0.0], vec![4.0, 2.0]), ("ארגז", vec![4.0, 0.0], vec![3.0, 2.0])];
    let Some(seen) = observe(&Folder::with_packing(&[7.0, 2.0], &boxes), "directions") else { return };
    assert_eq!(seen["page"], json!(["0cba(box0)", "1זגרא(box1)"]));
    assert_eq!(seen["svg"], json!(["cba:4×2,1box", "זגרא:3×2,1box"]));
}

#[test]
fn a_truck_shows_its_door_axles_and_stops() {
    let folder = delivery("van");
    let mut problem = folder.json("problem.json");
    problem["containers"][0]["axles"] = json!([{"at": 9, "max": 50}, {"at": 1, "max": 70}]);
    folder.write("problem.json", problem.to_string());
    let Some(seen) = observe(&folder, "truck") else { return };
    assert_eq!(seen["axles"], json!(["all aboard|57.5|42.5", "after stop 1|50|30"]));
    assert_eq!(seen["room"], json!(["Loading length: 8", "Largest free space: 4 × 4 × 4 at x 0, y 0, z 2"]));
    assert_eq!(seen["doorOnTheRight"], json!([true, true, true, true]));
    assert_eq!(seen["unloading"], json!(["lamp|1|2 to 6", "crate|2|2 to 10"]));
    assert_eq!(seen["key"], json!(["stop 1", "stop 2"]));
    assert_eq!(seen["colorsOfStops"], json!([[true, true], [true, false], [false, true]]));
}

#[test]
fn a_layout_shows_fixed_boxes_links_and_gaps() {
    let boxes = [("supply", [0.0, 0.0]), ("", [5.123456, 0.0]), ("board", [0.0, 7.0])];
    let folder = Folder::with_packing(&[10.0, 10.0], &boxes.map(|(name, low)| (name, low.to_vec(), vec![3.0, 2.0])));
    let mut problem = json!({"objective": "links", "containers": [[10, 10]], "gap": 1, "pair_gaps": [[0, 2, 4]]});
    (problem["boxes"], problem["links"]) = (folder.json("problem.json")["boxes"].take(), json!([[0, 1, 2], [1, 2, 1]]));
    problem["boxes"][0]["at"] = json!([0, 0]);
    folder.write("problem.json", problem.to_string());
    let Some(seen) = observe(&folder, "layout") else { return };
    let rows = [
        "box 1|board (box 2)|12.12|1|12.12",
        "supply (box 0)|box 1|5.12|2|10.25",
        "supply (box 0)|box 1|2.12 (≥ 1)|0 to x−",
        "box 1|supply (box 0)|2.12 (≥ 1)|0 to y−",
        "board (box 2)|supply (box 0)|5 (≥ 4)|0 to x−",
        "supply (box 0)|board (box 2)|5 (≥ 4)|y",
    ];
    assert_eq!(seen["rows"], json!(rows));
    for label in ["0 fixed", "5.12", "12.12", "2.12", "5"] {
        assert!(seen["labels"].as_array().unwrap().contains(&json!(label)), "{label:?} is not in {seen}");
    }
}

#[test]
fn a_layout_shows_mounts_exact_turns_and_classes_kept_apart() {
    let boxes = json!([
        {"name": "shelf", "size": [10, 10, 1], "at": [0, 0, 4]},
        {"name": "radio", "size": [3, 2, 2], "class": "hot", "mount": [[0, "z-"], [0, "z+"]]},
        {"name": "heater", "size": [3, 2, 1], "class": ["hot", "loud"], "mount": ["x-", "x+"], "rotate": "any"},
    ]);
    let mut problem = json!({"objective": "links", "containers": [[10, 10, 10]], "links": [[1, 2, 1]], "boxes": boxes});
    problem["apart"] = json!([["hot", "hot", 4]]);
    let boxes = json!([
        {"center": [0, 0, -0.5], "size": [10, 10, 1], "turn": [1, 2, 3]},
        {"center": [-3.5, -4, 1], "size": [3, 2, 2], "turn": [1, 2, 3]},
        {"center": [4, 0, 3.5], "size": [2, 3, 1], "turn": [2, -1, 3]},
    ]);
    let folder = stored(&problem, &json!({"sides": [10, 10, 10], "boxes": boxes}));
    let Some(seen) = observe(&folder, "hardware") else { return };
    let steps = [
        "0|shelf (box 0)|not turned; fixed; at x 0, y 0, z 4",
        "1|radio (box 1), class hot|not turned; mounted on face z+ of shelf (box 0); at x 0, y 0, z 5",
        "2|heater (box 2), class hot and loud|its x along −y, its y along +x; mounted on wall x+; at x 8, y 3.5, z 8",
    ];
    assert_eq!(seen["steps"], json!(steps));
    assert_eq!(seen["apart"], json!(["radio (box 1)|heater (box 2)|5 (≥ 4)|x"]));
    assert_eq!(seen["mountPixels"], json!([true, false]));
}

#[test]
fn the_plan_fits_a_phone() {
    let Some(seen) = observe(&delivery(&"W".repeat(200)), "phone") else { return };
    assert_eq!((&seen["overflow"], &seen["widePictures"]), (&json!(0), &json!(4)));
}
