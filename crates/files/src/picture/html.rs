//! The load plan: one page that needs no network.

use anyhow::Result;

use super::scene::Scene;

macro_rules! viewer_files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("viewer/", $name)), "\n"),*) };
}

const STYLE: &str = viewer_files!("style.css", "print.css");
/// One module, in which each file uses those before it.
const SCRIPT: &str = viewer_files!(
    "scene.js",
    "round.js",
    "raster.js",
    "steps.js",
    "load.js",
    "gaps.js",
    "words.js",
    "camera.js",
    "pen.js",
    "marks.js",
    "drawing.js",
    "tables.js",
    "cargo.js",
    "checks.js",
    "layout.js",
    "print.js",
    "viewer.js",
    "place.js",
    "search.js",
    "navigation.js",
    "screen.js",
    "page.js"
);

pub fn draw(scene: &Scene) -> Result<String> {
    // Without a `<`, no name can end the script element that holds it.
    let scene = serde_json::to_string(scene)?.replace('<', "\\u003c");
    Ok(format!(include_str!("viewer/page.html"), style = STYLE, scene = scene, script = SCRIPT))
}
