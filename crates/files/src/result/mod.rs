//! A result as its files state it.

mod check;
mod csv;
mod file;
mod json;
mod keep;
mod loads;
mod places;
mod provenance;
mod stored;
mod survey;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use boxpack_problem::model::{Objective, Packing, Problem};
use boxpack_search::solution::{self, Effort, Provenance, Solution};
use serde::{Deserialize, Serialize};

use crate::input::{room, text};
use crate::json::is_json;
use boxpack_problem::spec::Spec;
pub use check::{Flaw, flaw};
pub use file::ResultFile;
pub use keep::keep;
pub(crate) use loads::as_problem;
pub use loads::equal_loads;
pub(crate) use stored::is_result;
pub use survey::{inertia, is_surveyed, metre, survey};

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
    pub effort: Effort,
    /// The problem's fingerprint.
    pub problem: Option<String>,
    pub provenance: Option<Provenance>,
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
    /// Fails unless the `solution` has the shape of the `problem`.
    pub fn of(solution: &Solution, problem: &Problem, fingerprint: &str) -> Result<Self> {
        let (count, dim) = (solution.count, solution.dim);
        ensure!(
            (count, dim) == (problem.count(), problem.dim()),
            "the result has {count} boxes in {dim}D, but the problem has {} in {}D",
            problem.count(),
            problem.dim()
        );
        let status = match solution.status() {
            solution::Status::Optimal => Status::Optimal,
            solution::Status::Feasible => Status::Feasible,
            solution::Status::Infeasible => Status::Infeasible,
            solution::Status::NotFound => Status::NotFound,
        };
        let (score, bound, problem) = (solution.score(), solution.bound(), Some(fingerprint.to_owned()));
        Ok(Self {
            facts: Facts {
                status,
                score,
                bound,
                effort: solution.effort(),
                problem,
                provenance: solution.provenance().cloned(),
            },
            packing: solution.packing().cloned(),
        })
    }

    /// Reads either format, told apart by content.
    pub fn read(path: &Path, spec: &Spec) -> Result<Self> {
        let read = || {
            let text = text_of(path)?;
            if is_json(&text) { json::read(&text, spec) } else { csv::read(&text, spec) }
        };
        read().with_context(|| format!("cannot read the result {}", path.display()))
    }

    pub fn to_bytes(&self, format: Format, problem: &Problem) -> Result<Vec<u8>> {
        format.ensure_room(&problem.0)?;
        match format {
            Format::Json => json::write(self, problem),
            Format::Csv => csv::write(self, problem),
        }
    }
}

impl StatedFacts {
    /// The score and the bound of another objective say nothing of this problem.
    fn of(self, spec: &Spec, provenance: Option<provenance::Stated>) -> Facts {
        let Self { status, starts, seconds, seconds_to_best, problem, .. } = self;
        let (score, bound) = match spec.objective {
            objective if self.objective.is_some_and(|stated| stated != objective.to_string()) => (None, None),
            Objective::Volume => (self.volume, self.lower_bound),
            _ => (self.score, self.bound),
        };
        Facts {
            status,
            score,
            bound,
            effort: Effort { starts, seconds, seconds_to_best },
            problem,
            provenance: provenance.and_then(provenance::Stated::known),
        }
    }
}

fn text_of(path: &Path) -> Result<String> {
    text::decode(&text::read(path, MAX_RESULT_MIB)?, None, &mut Vec::new()).map(Into::into)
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
