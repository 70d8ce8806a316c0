//! Pictures of a packing.

mod html;
mod occlusion;
mod svg;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use boxpack::{Packing, Problem};
use serde::Serialize;

use crate::destination::{Claims, Destination, extension};
use crate::input::spec::Spec;
use crate::words::{counted, number, numbers, point, unit_suffix, volume_word};

/// Light enough to carry dark text. Boxes of one kind share a colour.
const PALETTE: [[u8; 3]; 12] = [
    [112, 174, 230],
    [247, 174, 92],
    [126, 204, 150],
    [238, 128, 122],
    [182, 154, 226],
    [244, 218, 108],
    [108, 208, 208],
    [240, 160, 200],
    [204, 166, 130],
    [184, 212, 104],
    [144, 154, 232],
    [182, 192, 204],
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Svg,
    Html,
}

/// The pictures that were asked for.
pub struct Pictures(Vec<(Kind, Destination)>);

impl Pictures {
    /// Fails on a picture that could not be drawn or written.
    pub fn new(paths: &[PathBuf], spec: &Spec, claims: &mut Claims) -> Result<Self> {
        let dim = spec.dim();
        let pictures = paths.iter().map(|path| {
            ensure!(dim == 2 || dim == 3, "--picture draws 2D and 3D packings, but this problem is {dim}D");
            let kind = match extension(path).as_str() {
                "svg" => Kind::Svg,
                "html" | "htm" => Kind::Html,
                _ => bail!("--picture draws .svg or .html, not {}", path.display()),
            };
            Ok((kind, claims.destination(path)?))
        });
        pictures.collect::<Result<_>>().map(Self)
    }

    /// The time to hold back from the search.
    pub fn estimated_seconds(&self, boxes: usize) -> f64 {
        let boxes = boxes as f64;
        let seconds = |kind| if kind == Kind::Svg { 1e-5 * boxes + 8e-9 * boxes.powf(5.0 / 3.0) } else { 3e-6 * boxes };
        self.0.iter().map(|picture| seconds(picture.0)).sum()
    }

    pub fn draw(&self, spec: &Spec, problem: &Problem, packing: &Packing) -> Result<()> {
        self.0.iter().try_for_each(|(kind, destination)| {
            let scene = Scene::new(spec, problem, packing)?;
            let text = if *kind == Kind::Svg { svg::draw(&scene)? } else { html::draw(&scene)? };
            destination.write(text.as_bytes())
        })
    }
}

/// What both pictures show. The viewer's script reads it as JSON.
#[derive(Serialize)]
struct Scene<'a> {
    title: &'a str,
    caption: String,
    unit: String,
    sides: &'a [f64],
    /// `None` if the boxes weigh nothing.
    gravity: Option<Vec<f64>>,
    boxes: Vec<Solid<'a>>,
}

#[derive(Serialize)]
struct Solid<'a> {
    name: Option<&'a str>,
    center: &'a [f64],
    size: &'a [f64],
    color: [u8; 3],
}

impl<'a> Scene<'a> {
    fn new(spec: &'a Spec, problem: &Problem, packing: &'a Packing) -> Result<Self> {
        let (dim, sides, volume) = (spec.dim(), packing.sides(), packing.volume());
        let colors = spec.items().iter().zip(PALETTE.into_iter().cycle());
        let looks = colors.flat_map(|(item, color)| std::iter::repeat_n((item.name.as_deref(), color), item.count));
        let places = packing.centers().chunks(dim).zip(packing.sizes().chunks(dim));
        let boxes = looks.zip(places).map(|((name, color), (center, size))| Solid { name, center, size, color });
        let unit = unit_suffix(spec.unit, 1);
        let caption = format!(
            "{} in {}{unit}, {} {}{}, fill {:.1}%",
            counted(problem.count() as u64, "box", "boxes"),
            numbers(sides, " × "),
            volume_word(dim),
            number(volume),
            unit_suffix(spec.unit, dim),
            100.0 * spec.content() / volume
        );
        let gravity = spec.has_weight().then(|| packing.center_of_gravity(problem)).transpose()?;
        Ok(Self {
            title: spec.title.as_deref().unwrap_or("Packing"),
            caption,
            unit,
            sides,
            gravity,
            boxes: boxes.collect(),
        })
    }

    /// The name and the place of box `index`.
    fn describe(&self, index: usize) -> String {
        let Solid { name, center, size, .. } = self.boxes[index];
        let name = name.map_or(format!("box {index}"), |name| format!("{name} (box {index})"));
        format!("{name}: {}{}, centre at {}", numbers(size, " × "), self.unit, point(center, self.sides))
    }
}
