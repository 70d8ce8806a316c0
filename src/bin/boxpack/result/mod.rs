//! A result as its files state it.

mod csv;
mod json;
mod places;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use boxpack::{Objective, Packing, Solution};
use serde::{Deserialize, Serialize};

use crate::input::json::is_json;
use crate::input::spec::Spec;
use crate::input::{room, text};

/// One container that holds every box: the results of the objective `volume`.
const ONE_CONTAINER: u64 = 1;
/// A list of containers, and a score. The newest format.
const LISTED_CONTAINERS: u64 = 2;
/// Holds the most boxes, in the most dimensions, with the longest names.
const MAX_RESULT_MIB: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Csv,
}

impl Format {
    /// Whether there is memory to write a result of this problem.
    pub fn ensure_room(self, spec: &Spec) -> Result<()> {
        let bytes_per_axis = if self == Self::Csv { 200 } else { 100 };
        room::to_write(spec, 500 + bytes_per_axis * spec.dim(), "writing the result")
    }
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

/// All of a result but its places.
pub struct Facts {
    pub status: Status,
    pub score: Option<f64>,
    /// `None` if none is known, or no packing exists.
    pub bound: Option<f64>,
    pub starts: u64,
    pub seconds: f64,
    pub seconds_to_best: f64,
    /// The problem's fingerprint.
    pub problem: Option<String>,
}

/// The facts under the keys of either format. Any may be absent, so that a packing made elsewhere can be read.
#[derive(Default, Deserialize)]
#[serde(default)]
struct StatedFacts {
    status: Status,
    objective: Option<String>,
    volume: Option<f64>,
    lower_bound: Option<f64>,
    score: Option<f64>,
    bound: Option<f64>,
    starts: u64,
    seconds: f64,
    seconds_to_best: f64,
    problem: Option<String>,
}

/// What a result file holds.
pub struct Outcome {
    pub facts: Facts,
    pub packing: Option<Packing>,
}

impl Outcome {
    /// The state of a run, counting in the `earlier` runs that it carries on from.
    pub fn new(solution: &Solution, fingerprint: &str, earlier: Option<&Facts>) -> Self {
        let score = solution.score();
        let mut facts = Facts {
            status: match solution.status() {
                boxpack::Status::Optimal => Status::Optimal,
                boxpack::Status::Feasible => Status::Feasible,
                boxpack::Status::Infeasible => Status::Infeasible,
                boxpack::Status::NotFound => Status::NotFound,
            },
            score,
            bound: solution.bound(),
            starts: solution.starts(),
            seconds: solution.seconds(),
            seconds_to_best: solution.seconds_to_best(),
            problem: Some(fingerprint.to_owned()),
        };
        if let Some(earlier) = earlier {
            facts.starts = facts.starts.saturating_add(earlier.starts);
            facts.seconds += earlier.seconds;
            facts.seconds_to_best += earlier.seconds;
            if score.is_some() && score == earlier.score {
                facts.seconds_to_best = earlier.seconds_to_best;
                if earlier.is_proof() {
                    (facts.status, facts.bound) = (Status::Optimal, score);
                }
            }
        }
        Self { facts, packing: solution.packing().cloned() }
    }

    /// Reads either format, told apart by content.
    pub fn read(path: &Path, spec: &Spec) -> Result<Self> {
        let read = || {
            let text = text::decode(&text::read(path, MAX_RESULT_MIB)?, None, &mut Vec::new())?;
            if is_json(&text) { json::read(&text, spec) } else { csv::read(&text, spec) }
        };
        read().with_context(|| format!("cannot read the result {}", path.display()))
    }

    pub fn to_bytes(&self, format: Format, spec: &Spec) -> Result<Vec<u8>> {
        format.ensure_room(spec)?;
        match format {
            Format::Json => json::write(self, spec),
            Format::Csv => csv::write(self, spec),
        }
    }
}

impl StatedFacts {
    /// The score and the bound of another objective say nothing of this problem.
    fn of(self, spec: &Spec) -> Facts {
        let Self { status, starts, seconds, seconds_to_best, problem, .. } = self;
        let (score, bound) = match spec.objective {
            objective if self.objective.is_some_and(|stated| stated != objective.to_string()) => (None, None),
            Objective::Volume => (self.volume, self.lower_bound),
            _ => (self.score, self.bound),
        };
        Facts { status, score, bound, starts, seconds, seconds_to_best, problem }
    }
}

impl Facts {
    /// A claim of optimality counts only from a result that says which problem it is for.
    pub fn is_proof(&self) -> bool {
        self.status == Status::Optimal && self.problem.is_some()
    }
}

fn format_of(spec: &Spec) -> u64 {
    if spec.objective == Objective::Volume { ONE_CONTAINER } else { LISTED_CONTAINERS }
}

fn check_format(format: u64) -> Result<()> {
    ensure!(
        format <= LISTED_CONTAINERS,
        "it has format {format}, and this boxpack reads up to format {LISTED_CONTAINERS}; use a newer one"
    );
    Ok(())
}
