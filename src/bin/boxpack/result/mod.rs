//! A result as its files state it.

mod csv;
mod json;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, MAX_DIM, Packing, Solution};
use serde::{Deserialize, Serialize};

use crate::input::json::{List, is_json};
use crate::input::spec::Spec;
use crate::input::text;

/// Rises only if a result can no longer be read by the keys of the formats before it.
const FORMAT: u64 = 1;
/// Holds the most boxes, in the most dimensions, with the longest names.
const MAX_RESULT_MIB: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Csv,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    #[default]
    Feasible,
    Infeasible,
    NotFound,
}

/// All of a result but its boxes. Every key may be absent, so that a packing made elsewhere can be read.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Facts {
    pub status: Status,
    pub volume: Option<f64>,
    /// `None` stands for infinity, which JSON lacks.
    pub lower_bound: Option<f64>,
    pub starts: u64,
    pub seconds: f64,
    pub seconds_to_best: f64,
    /// The problem's fingerprint.
    pub problem: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Placed {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    center: List<f64, MAX_DIM>,
    size: List<f64, MAX_DIM>,
}

/// What a result file holds.
pub struct Outcome {
    pub facts: Facts,
    pub packing: Option<Packing>,
}

impl Outcome {
    /// The state of a run, counting in the `earlier` runs that it carries on from.
    pub fn new(solution: &Solution, fingerprint: &str, earlier: Option<&Facts>) -> Self {
        let volume = solution.packing().map(Packing::volume);
        let mut facts = Facts {
            status: match solution.status() {
                boxpack::Status::Optimal => Status::Optimal,
                boxpack::Status::Feasible => Status::Feasible,
                boxpack::Status::Infeasible => Status::Infeasible,
                boxpack::Status::NotFound => Status::NotFound,
            },
            volume,
            lower_bound: Some(solution.lower_bound()).filter(|bound| bound.is_finite()),
            starts: solution.starts(),
            seconds: solution.seconds(),
            seconds_to_best: solution.seconds_to_best(),
            problem: Some(fingerprint.to_owned()),
        };
        if let Some(earlier) = earlier {
            facts.starts = facts.starts.saturating_add(earlier.starts);
            facts.seconds += earlier.seconds;
            facts.seconds_to_best += earlier.seconds;
            if volume.is_some() && volume == earlier.volume {
                facts.seconds_to_best = earlier.seconds_to_best;
                if earlier.is_proof() {
                    (facts.status, facts.lower_bound) = (Status::Optimal, volume);
                }
            }
        }
        Self { facts, packing: solution.packing().cloned() }
    }

    /// Reads either format, told apart by content.
    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let text = text::decode(&text::read(path, MAX_RESULT_MIB)?, None, &mut Vec::new())?;
            if is_json(&text) { json::read(&text) } else { csv::read(&text) }
        };
        read().with_context(|| format!("cannot read the result {}", path.display()))
    }

    pub fn to_bytes(&self, format: Format, spec: &Spec) -> Result<Vec<u8>> {
        match format {
            Format::Json => json::write(self, spec),
            Format::Csv => csv::write(self, spec),
        }
    }

    fn sides(&self) -> &[f64] {
        self.packing.as_ref().map_or(&[], Packing::sides)
    }

    fn boxes(&self, spec: &Spec) -> impl Iterator<Item = Placed> {
        let places = self.packing.iter().flat_map(|packing| {
            let dim = packing.sides().len();
            packing.centers().chunks(dim).zip(packing.sizes().chunks(dim))
        });
        places.zip(spec.boxes()).map(|((center, size), item)| Placed {
            name: item.name.clone(),
            center: List(center.to_vec()),
            size: List(size.to_vec()),
        })
    }

    fn from_parts(facts: Facts, sides: &[f64], boxes: List<Placed, MAX_BOXES>) -> Result<Self> {
        let (mut centers, mut sizes) = (Vec::new(), Vec::new());
        for (at, Placed { center, size, .. }) in boxes.0.iter().enumerate() {
            let dim = sides.len();
            ensure!(center.0.len() == dim && size.0.len() == dim, "box {at} does not have the {dim} axes of the sides");
            centers.extend(&center.0);
            sizes.extend(&size.0);
        }
        let packing = (!boxes.0.is_empty()).then(|| Packing::new(sides, &centers, &sizes)).transpose()?;
        Ok(Self { facts, packing })
    }
}

impl Facts {
    /// A claim of optimality counts only from a result that says which problem it is for.
    pub fn is_proof(&self) -> bool {
        self.status == Status::Optimal && self.problem.is_some()
    }
}

fn check_format(format: u64) -> Result<()> {
    ensure!(format <= FORMAT, "it has format {format}, and this boxpack reads up to format {FORMAT}; use a newer one");
    Ok(())
}
