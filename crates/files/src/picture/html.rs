//! The load plan: one page that needs no network.

use anyhow::Result;

use super::scene::Scene;

pub fn draw(scene: &Scene) -> Result<String> {
    // Without a `<`, no name can end the script element that holds it.
    let scene = serde_json::to_string(scene)?.replace('<', "\\u003c");
    Ok(format!(
        include_str!("viewer/page.html"),
        style = concat!(include_str!("viewer/style.css"), include_str!("viewer/print.css")),
        scene = scene,
        script = concat!(
            include_str!("viewer/raster.js"),
            include_str!("viewer/scene.js"),
            include_str!("viewer/drawing.js"),
            include_str!("viewer/tables.js"),
            include_str!("viewer/viewer.js"),
            include_str!("viewer/print.js"),
            include_str!("viewer/page.js")
        ),
    ))
}
