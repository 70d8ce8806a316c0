//! The picture as one page that needs no network.

use anyhow::Result;

use super::Scene;

pub fn draw(scene: &Scene) -> Result<String> {
    // Without a `<`, no name can end the script element that holds it.
    let scene = serde_json::to_string(scene)?.replace('<', "\\u003c");
    Ok(format!(
        include_str!("viewer/page.html"),
        style = include_str!("viewer/style.css"),
        scene = scene,
        script = concat!(include_str!("viewer/raster.js"), include_str!("viewer/viewer.js")),
    ))
}
