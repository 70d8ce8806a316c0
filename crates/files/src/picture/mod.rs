//! Pictures of a packing.

mod caption;
mod container_types;
mod contents;
mod html;
mod kinds;
mod occlusion;
mod panel;
mod scene;
mod svg;
mod text;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use boxpack_problem::model::{Packing, Problem};

use self::scene::Scene;
use crate::destination::{Claims, Destination, extension};
use crate::input::room;
use crate::result::{is_surveyed, survey};
use boxpack_problem::spec::Spec;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Html,
}

impl Format {
    fn ensure_room(self, spec: &Spec) -> Result<()> {
        let per_box = if self == Self::Svg { 2500 } else { 1500 };
        // For the links, gaps and notes, and for the cartons on pallets.
        let others = 6 * spec.bytes() + per_box * contents::count(spec);
        room::to_write(spec, per_box + others.div_ceil(spec.count().max(1)), "drawing the picture")
    }
}

/// The pictures that were asked for.
pub struct Pictures(Vec<(Format, Destination)>);

impl Pictures {
    /// Fails on a picture that could not be drawn or written.
    pub fn new(paths: &[PathBuf], spec: &Spec, claims: &mut Claims) -> Result<Self> {
        let dim = spec.dim();
        let pictures = paths.iter().map(|path| {
            ensure!(dim == 2 || dim == 3, "a picture shows 2D and 3D packings, but this problem is {dim}D");
            let kind = match extension(path).as_str() {
                "svg" => Format::Svg,
                "html" | "htm" => Format::Html,
                _ => bail!("a picture is .svg or .html, not {}", path.display()),
            };
            kind.ensure_room(spec)?;
            Ok((kind, claims.destination(path)?))
        });
        pictures.collect::<Result<_>>().map(Self)
    }

    /// The time to hold back from the search.
    pub fn estimated_seconds(&self, boxes: usize) -> f64 {
        let boxes = boxes as f64;
        let seconds =
            |kind| if kind == Format::Svg { 1e-5 * boxes + 8e-9 * boxes.powf(5.0 / 3.0) } else { 5e-6 * boxes };
        self.0.iter().map(|picture| seconds(picture.0)).sum()
    }

    pub fn draw(&self, problem: &Problem, packing: &Packing, score: Option<f64>) -> Result<()> {
        self.0.iter().try_for_each(|(kind, destination)| {
            kind.ensure_room(&problem.0)?;
            let mut scene = Scene::new(problem, packing, score)?;
            if *kind == Format::Html && is_surveyed(&problem.0) {
                let surveys = survey(problem, packing)?;
                scene.containers.iter_mut().zip(surveys).for_each(|(own, survey)| own.survey = Some(survey));
            }
            let text = if *kind == Format::Svg { svg::draw(&scene)? } else { html::draw(&scene)? };
            destination.write(text.as_bytes())
        })
    }
}
