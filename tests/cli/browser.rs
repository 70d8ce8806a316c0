//! Both pictures in headless Chromium, which is `$CHROMIUM` or found on the path.

use std::env;
use std::io::Write;
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::pictures::delivery;
use crate::support::{Folder, is_root};

const HOSTILE: &str = "</script></title><img src=x onerror=\"window.hacked=1\"><!-- & ]]> {scene}\u{1}";
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1000,800 --virtual-time-budget=20000";

fn chromium() -> Option<String> {
    let runs = |name: &&str| Command::new(name).arg("--version").output().is_ok_and(|output| output.status.success());
    let on_path = || ["chromium", "chromium-browser", "google-chrome"].into_iter().find(runs).map(String::from);
    let found = env::var("CHROMIUM").ok().or_else(on_path);
    if found.is_none() {
        assert!(env::var_os("BOXPACK_REQUIRE_BROWSER").is_none(), "no Chromium is on the path or in CHROMIUM");
        // Written past the harness, which hides what a passing test prints.
        std::io::stderr().write_all(b"skipped a browser test: no Chromium is on the path or in CHROMIUM\n").unwrap();
    }
    found
}

fn open(browser: &str, folder: &Folder, page: &str, task: &str) -> Output {
    let mut command = folder.program(browser);
    command.args(FLAGS.split_whitespace()).args(is_root().then_some("--no-sandbox")).arg(task);
    command.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    command.arg(format!("file://{}", folder.path(page).display())).output().unwrap()
}

/// Draws the folder's packing both ways, opens the page, and gives what `probe` of `probes.js` returns.
fn observe(folder: &Folder, probe: &str) -> Option<Value> {
    let browser = chromium()?;
    folder.run("verify problem.json packing.json --picture p.html --picture p.svg").exits(0);
    let [svg, html] = ["p.svg", "p.html"].map(|name| json!(folder.read(name)).to_string().replace('<', "\\u003c"));
    let probes = include_str!("probes.js");
    let script =
        format!("<script>const svgText = {svg}, pageText = {html};\n{probes}\nreport({probe});</script></head>");
    // The probes load the SVG as an image, which the page itself has no need to allow.
    let page = folder.read("p.html").replacen("default-src 'none';", "default-src 'none'; img-src data:;", 1);
    folder.write("probed.html", page.replacen("</head>", &script, 1));
    let output = open(&browser, folder, "probed.html", "--dump-dom");
    let dom = String::from_utf8_lossy(&output.stdout);
    let report = dom.split_once("<pre id=\"report\">").and_then(|(_, rest)| rest.split_once("</pre>"));
    let report = report.unwrap_or_else(|| panic!("no report: {}", String::from_utf8_lossy(&output.stderr))).0;
    let seen: Value = serde_json::from_str(&html_escape::decode_html_entities(report)).unwrap();
    assert_eq!(seen["errors"], json!([]));
    Some(seen)
}

#[test]
fn the_page_turns_zooms_peels_and_names_a_thousand_boxes() {
    let cube = |i: u32| ("cube", [i % 10, i / 10 % 10, i / 100].map(f64::from).to_vec(), vec![1.0; 3]);
    let folder = Folder::with_packing(&[10.0; 3], &(0..1000).map(cube).collect::<Vec<_>>());
    let Some(seen) = observe(&folder, "controls") else { return };
    assert_eq!(seen["fromAbove"], "No. 956: cube (box 955)\nsize 1 × 1 × 1\ncorner 5, 5, 9");
    assert_eq!(seen["peeled"], "No. 656: cube (box 655)\nsize 1 × 1 × 1\ncorner 5, 5, 6");
    assert_eq!(seen["shown"], "No. 700 of 1000: cube; size 1 × 1 × 1; corner 9, 9, 6");
    assert_eq!(seen["row"], json!(["700|cube|1 × 1 × 1|9|9|6"]));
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
    assert_eq!(seen["tip"], format!("No. 1: {HOSTILE} (box 0)\nsize 4 × 2\ncorner 0, 0"));
    assert_eq!(seen["printed"], json!([HOSTILE]));
    assert_eq!(seen["heading"], HOSTILE);
    assert_eq!(seen["svgLabel"], HOSTILE.replace('\u{1}', " "));
    assert_eq!(seen["foreignElements"], 0);
}

#[test]
fn boxes_that_hide_each_other_in_a_ring_are_drawn_right() {
    let rod = |low: [f64; 3], size: [f64; 3]| ("", low.to_vec(), size.to_vec());
    let ring = [
        rod([0.0, 2.0, 4.0], [9.0, 2.0, 2.0]),
        rod([4.0, 0.0, 2.0], [2.0, 9.0, 2.0]),
        rod([2.0, 4.0, 0.0], [2.0, 2.0, 9.0]),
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
    let overview = ["1|van|10 × 4 × 6|3|43.3%|100", "2|cart|4 × 4 × 4|1|50.0%|40", "mast|2|20 × 1 × 1|5"];
    assert_eq!(seen["overview"], json!(overview));
    let legend = ["crate|2|4 × 4 × 2|40||2", "lamp|1|4 × 4 × 2.5|20|fragile|1", "keep out|2 × 1 × 1|8|0|5"];
    assert_eq!(seen["legend"], json!(legend));
    assert_eq!(seen["gravity"], json!(["x|4.4|4 ± 1|0.4|", "y|2|2 ± 0.5|0|", "z|1.45|free|-1.55|"]));
    assert_eq!(seen["needles"], json!([60, 50, 24]));
    let boxes = [
        "1|crate|4 × 4 × 2|0|0|0|40|2|100%|0",
        "2|crate|4 × 4 × 2|4|0|0|40|2|100%|20",
        "3|lamp (fragile)|4 × 4 × 2.5|4|0|2|20|1|100%|0",
    ];
    assert_eq!(seen["boxes"], json!(boxes));
    let (whole, last) = ("The whole load: 3 boxes. Next begins with the first.", "Step 3 of 3: lamp");
    assert_eq!(seen["steps"], json!(["Step 1 of 3: crate", "Step 2 of 3: crate", last, whole, last]));
    assert_eq!(seen["hatched"], json!([true, true, true, true]));

    assert_eq!(seen["second"]["heading"], "Container 2 of 2: cart");
    assert_eq!(seen["second"]["boxes"], json!(["1|crate|4 × 4 × 2|0|0|0|40|2|100%|0"]));
    assert_eq!(seen["second"]["hatched"], json!([false, false, false, false]));
    let printed = ["Step 1, container 1", "Step 2, container 1", "Step 3, container 1", "Step 1, container 2"];
    assert_eq!((&seen["printed"], &seen["printedLeftOut"]), (&json!(printed), &json!("Left out: 2 boxes")));
}

#[test]
fn the_plan_prints_every_box_once_in_numbered_steps_on_a4() {
    let cube = |i: u32| ("cube", [i % 5, i / 5 % 4, i / 20].map(f64::from).to_vec(), vec![1.0; 3]);
    let folder = Folder::with_packing(&[5.0, 4.0, 3.0], &(0..60).map(cube).collect::<Vec<_>>());
    let mut problem = folder.json("problem.json");
    problem["boxes"] = json!([{"name": "cube", "size": [1, 1, 1], "count": 60}]);
    folder.write("problem.json", problem.to_string());
    let Some(seen) = observe(&folder, "paper") else { return };
    assert_eq!(seen["numbers"], json!((1..=60).collect::<Vec<_>>()));
    assert_eq!((&seen["pictures"], &seen["blank"]), (&json!(6), &json!(0)));

    open(&chromium().unwrap(), &folder, "p.html", "--print-to-pdf=p.pdf");
    let pdf = String::from_utf8_lossy(&std::fs::read(folder.path("p.pdf")).unwrap()).into_owned();
    let pages: Vec<&str> = pdf.split("/MediaBox [0 0 ").skip(1).collect();
    assert!((2..=4).contains(&pages.len()), "the plan has {} pages", pages.len());
    for page in pages {
        let points = page.split([' ', ']']).take(2).map(|length| length.parse::<f64>().unwrap());
        assert_eq!(points.map(|length| (length * 25.4 / 72.0).round()).collect::<Vec<_>>(), [210.0, 297.0]);
    }
}

#[test]
fn the_plan_fits_a_phone() {
    let Some(seen) = observe(&delivery(&"W".repeat(200)), "phone") else { return };
    assert_eq!((&seen["overflow"], &seen["widePictures"]), (&json!(0), &json!(4)));
}
