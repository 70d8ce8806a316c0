//! Both pictures in headless Chromium, which is `$CHROMIUM` or found on the path.

use std::env;
use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, is_root};

const HOSTILE: &str = "</script></title><img src=x onerror=\"window.hacked=1\"><!-- & ]]> {scene}\u{1}";
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1000,800 --virtual-time-budget=20000 --dump-dom";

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

/// Draws the folder's packing both ways, opens the page, and gives what `probe` of `probes.js` returns.
fn observe(folder: &Folder, probe: &str) -> Option<Value> {
    let browser = chromium()?;
    folder.run("verify problem.json packing.json --picture p.html --picture p.svg").exits(0);
    let svg = json!(folder.read("p.svg")).to_string().replace('<', "\\u003c");
    let script =
        format!("<script>const svgText = {svg};\n{}\nreport({probe});</script></head>", include_str!("probes.js"));
    // The probes load the SVG as an image, which the page itself has no need to allow.
    let page = folder.read("p.html").replacen("default-src 'none';", "default-src 'none'; img-src data:;", 1);
    folder.write("probed.html", page.replacen("</head>", &script, 1));
    let mut command = folder.program(&browser);
    command.args(FLAGS.split_whitespace()).args(is_root().then_some("--no-sandbox"));
    command.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let output = command.arg(format!("file://{}", folder.path("probed.html").display())).output().unwrap();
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
    assert_eq!(seen["fromAbove"], "cube (box 955)\nsize 1 × 1 × 1\ncentre 0.5, 0.5, 4.5");
    assert_eq!(seen["peeled"], "cube (box 655)\nsize 1 × 1 × 1\ncentre 0.5, 0.5, 1.5");
    assert_eq!(seen["shown"], "700 of 1000 shown");
    assert_eq!(seen["corner"], Value::Null);
    assert!(seen["zoomedCorner"].as_str().unwrap().starts_with("cube"));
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
    assert_eq!(seen["tip"], format!("{HOSTILE} (box 0)\nsize 4 × 2\ncentre 0, 0"));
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
