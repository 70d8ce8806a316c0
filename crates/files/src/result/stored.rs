//! A JSON result on its own, without the problem that it solves.

use anyhow::{Context, Result, ensure};
use boxpack_problem::model::MAX_BOXES;
use boxpack_problem::spec::syntax::List;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::json::Geometry;
use super::places::{Numbers, Placed, Used};
use crate::json;

pub struct Stored {
    pub containers: Vec<Used>,
    placed: Vec<Placed>,
    pub unit: Option<String>,
    pub weight_unit: Option<String>,
}

/// A box that is not left out.
pub struct Aboard<'a> {
    pub number: usize,
    pub container: usize,
    /// Its low corner, from that of the container.
    pub at: Vec<f64>,
    pub size: &'a Numbers,
    pub placed: &'a Placed,
}

#[derive(Deserialize)]
struct Units {
    unit: Option<String>,
    weight_unit: Option<String>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "it only matters that the keys are there")]
struct Marks {
    format: IgnoredAny,
    status: IgnoredAny,
    boxes: List<IgnoredAny, MAX_BOXES>,
}

/// Whether JSON has the keys of a result, which no problem has.
pub fn is_result(text: &str) -> bool {
    serde_json::from_str::<Marks>(text).is_ok()
}

/// To twelve digits of `scale`, so that 0 reads as 0.
pub fn rounded(value: f64, scale: f64) -> f64 {
    let exponent = scale.log10().floor().clamp(-200.0, 200.0) as i32 - 11;
    format!("{}e{exponent}", (value / 10_f64.powi(exponent)).round() + 0.0).parse().unwrap_or(value)
}

impl Stored {
    pub fn parse(text: &str) -> Result<Self> {
        let ((containers, placed), Units { unit, weight_unit }) = (Geometry::parse(text)?, json::parse(text)?);
        ensure!(!placed.is_empty(), "the result holds no packing");
        Ok(Self { containers, placed, unit, weight_unit })
    }

    pub fn boxes(&self) -> Result<Vec<Aboard<'_>>> {
        let aboard = self.placed.iter().enumerate().filter_map(|(number, own)| Some((number, own, own.container()?)));
        let located = aboard.map(|(number, placed, container)| {
            let sides = &self
                .containers
                .get(container)
                .with_context(|| format!("box {number} is in no listed container"))?
                .sides;
            let fits = |lengths: &&Numbers| lengths.len() == sides.len();
            let (center, size) = (placed.center.as_ref().filter(fits).zip(placed.size.as_ref().filter(fits)))
                .with_context(|| format!("box {number} needs a `center` and a `size` on each axis of the sides"))?;
            let at = (0..sides.len()).map(|k| rounded(center[k] + (sides[k] - size[k]) / 2.0, sides[k])).collect();
            Ok(Aboard { number, container, at, size, placed })
        });
        located.collect()
    }

    pub fn left_out(&self) -> usize {
        self.placed.iter().filter(|own| own.container().is_none()).count()
    }
}
