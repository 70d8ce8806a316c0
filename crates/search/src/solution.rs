//! What a solve gives back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, ErrorKind, Result};
use crate::model::{Model, Objective, Packing, Stowage};
use crate::multistart::{Ending, RunStatus};
use crate::objective::{bound_of, obstacle, score};
use crate::options::Method;

/// What is known about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It is proved that no packing has a better score.
    Optimal,
    /// The packing is valid; a better one may exist.
    Feasible,
    /// It is proved that no packing exists.
    Infeasible,
    /// No packing was found, but one may exist.
    NotFound,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// It has not ended: seen by the progress callback only.
    Running,
    /// Optimality or infeasibility was proved.
    Proof,
    /// The target was reached.
    Target,
    /// The time was up.
    TimeLimit,
    /// The last start was made.
    MaxStarts,
    /// A callback asked for it.
    Callback,
}

impl StopReason {
    #[doc(hidden)]
    pub fn of(ending: Option<Ending>) -> Self {
        match ending {
            None => Self::Running,
            Some(Ending::Proof) => Self::Proof,
            Some(Ending::Target) => Self::Target,
            Some(Ending::Time) => Self::TimeLimit,
            Some(Ending::Starts) => Self::MaxStarts,
            Some(Ending::Callback | Ending::Failure) => Self::Callback,
        }
    }
}

/// How a result was made. For a chain of resumed runs, that is the last of them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Provenance {
    /// That of boxpack, as "MAJOR.MINOR.PATCH".
    pub version: String,
    /// The search that ran.
    pub method: Method,
    /// The seed that it was given.
    pub seed: i64,
    /// The processes; 1 without MPI.
    pub ranks: usize,
    /// The threads of rank 0.
    pub threads: usize,
}

impl Provenance {
    #[doc(hidden)]
    pub fn new(version: String, method: Method, seed: i64, [ranks, threads]: [usize; 2]) -> Self {
        Self { version, method, seed, ranks, threads }
    }
}

/// How one start of a packing run went.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StartReport {
    /// Its number in this run, from 0.
    pub start: u64,
    /// The search that it ran, in words. The names may change from one release to the next.
    pub strategy: String,
    /// That of its best packing. A start of [`Method::Auto`] often has none, since it only seeks to beat the record.
    pub score: Option<f64>,
    /// The run's best score, with this start.
    pub record: Option<f64>,
    /// The wall time of the run so far.
    pub seconds: f64,
    /// The seconds that this start took.
    pub duration: f64,
    /// The r-algorithm's iterations under [`Method::Paper`], and otherwise 0.
    pub itn: i32,
    /// Likewise, its calls of the function.
    pub ncalls: i64,
}

/// The work that went into a result.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Effort {
    pub starts: u64,
    pub seconds: f64,
    pub seconds_to_best: f64,
}

/// The runs that a run carries on from.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Earlier {
    pub effort: Effort,
    pub score: Option<f64>,
    pub is_proved: bool,
}

/// The best packing of a run, if any, and how the run went.
#[derive(Clone, Debug)]
pub struct Solution {
    #[doc(hidden)]
    pub dim: usize,
    #[doc(hidden)]
    pub count: usize,
    /// Shared, since each call of a C progress callback gets a clone.
    packing: Option<Arc<Packing>>,
    center_of_gravity: Vec<f64>,
    stop_reason: StopReason,
    objective: Objective,
    status: Status,
    score: Option<f64>,
    bound: f64,
    message: String,
    /// That of this run alone.
    #[doc(hidden)]
    pub own: Effort,
    earlier: Earlier,
    provenance: Option<Provenance>,
}

impl Solution {
    pub(crate) fn empty(model: &Model, earlier: Earlier, provenance: Option<Provenance>) -> Self {
        Self {
            dim: model.dim,
            count: model.count(),
            packing: None,
            center_of_gravity: Vec::new(),
            stop_reason: StopReason::Running,
            objective: model.objective,
            status: Status::NotFound,
            score: None,
            bound: if model.objective.is_maximized() { f64::INFINITY } else { 0.0 },
            message: String::new(),
            own: Effort::default(),
            earlier,
            provenance,
        }
    }

    /// A result that comes from a file, with its status, score, bound and message.
    #[doc(hidden)]
    pub fn stored(
        model: &Model,
        mut packing: Option<Packing>,
        (status, score, bound, message): (Status, Option<f64>, Option<f64>, String),
        (own, provenance): (Effort, Option<Provenance>),
    ) -> Self {
        let empty = Self::empty(model, Earlier::default(), provenance);
        packing.iter_mut().for_each(|packing| packing.0.state_shapes(model));
        let center_of_gravity = packing.as_ref().map_or(Vec::new(), |packing| packing.0.centers_of_gravity(model));
        let bound = if status == Status::Infeasible { f64::INFINITY } else { bound.unwrap_or(empty.unknown_bound()) };
        Self { packing: packing.map(Arc::new), center_of_gravity, status, score, bound, message, own, ..empty }
    }

    /// A volume is known to be positive.
    fn unknown_bound(&self) -> f64 {
        if self.objective == Objective::Volume { 0.0 } else { f64::NAN }
    }

    /// Copies the packing only if it is new, so that it can be called many times a second.
    pub(crate) fn update(&mut self, model: &Model, run_status: &RunStatus<Stowage>) {
        let record = run_status.record.as_ref().map(|record| &record.point);
        if let Some(record) = record.filter(|&record| self.packing.as_ref().is_none_or(|known| known.0 != *record)) {
            self.center_of_gravity = record.centers_of_gravity(model);
            self.score = score(model, record).or(run_status.record.as_ref().map(|record| record.value));
            // The old copy goes first, so that only the first record needs new memory.
            self.packing = None;
            self.packing = Some(Arc::new(Packing(record.clone())));
        }
        self.stop_reason = StopReason::of(run_status.ending);
        let seconds_to_best = if record.is_some() { run_status.seconds_to_best } else { run_status.seconds };
        self.own = Effort { starts: run_status.starts, seconds: run_status.seconds, seconds_to_best };
        self_check!(run_status.false_bound.is_none(), "{:?} beats its bound", self.score);
        let bound = match run_status.false_bound {
            None => bound_of(model, run_status.lower_bound),
            Some(_) if model.objective.is_maximized() => f64::INFINITY,
            Some(_) => f64::NEG_INFINITY,
        };
        let is_met = |score: f64| if model.objective.is_maximized() { score >= bound } else { score <= bound };
        (self.status, self.bound) = match self.score {
            Some(score) if run_status.is_proved() || is_met(score) => (Status::Optimal, score),
            Some(score) if self.earlier.is_proved && self.earlier.score == Some(score) => (Status::Optimal, score),
            Some(_) => (Status::Feasible, bound),
            None if run_status.lower_bound == f64::INFINITY => (Status::Infeasible, bound),
            None => (Status::NotFound, bound),
        };
        self.message = match self.status {
            Status::Optimal | Status::Feasible => String::new(),
            Status::Infeasible if model.has_round() => crate::round::obstacle(model).unwrap_or_default(),
            Status::Infeasible => obstacle(model),
            Status::NotFound if model.objective.is_layout() => {
                "no packing in the container was found, but one may exist; allow more time or a larger container".into()
            }
            Status::NotFound if !model.containers.is_empty() => {
                "no packing into the containers was found, but one may exist; allow more time or more containers".into()
            }
            Status::NotFound if model.has_side_limit() => {
                "no packing within the side limits was found, but one may exist; allow more time or longer sides".into()
            }
            Status::NotFound => "the run ended before its first packing; allow more time".into(),
        };
    }

    /// Where no packing was found, names a caller's constraints as a cause.
    pub(crate) fn blame_constraints(&mut self) {
        if self.status == Status::NotFound {
            self.message =
                "no layout that keeps the constraints was found, but one may exist; allow more time, looser \
                            constraints or a larger container"
                    .into();
        }
    }

    /// The same as the progress callback sees it, after so many seconds.
    pub(crate) fn running(&self, seconds: f64) -> Self {
        Self { stop_reason: StopReason::Running, own: Effort { seconds, ..self.own }, ..self.clone() }
    }

    /// Takes another packing of the same score.
    pub(crate) fn replace_packing(&mut self, model: &Model, packing: Stowage) {
        self.center_of_gravity = packing.centers_of_gravity(model);
        // Other sides may round to another last digit.
        self.score = score(model, &packing);
        self.bound = self.score.filter(|_| self.status == Status::Optimal).unwrap_or(self.bound);
        self.packing = Some(Arc::new(Packing(packing)));
    }

    /// What is known about the problem.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why the run ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The best packing, verified against the problem, with the boxes in input order.
    pub fn packing(&self) -> Option<&Packing> {
        self.packing.as_deref()
    }

    /// The packing's centre of gravity, container by container.
    pub fn center_of_gravity(&self) -> Option<&[f64]> {
        self.packing.is_some().then_some(&self.center_of_gravity)
    }

    /// What the objective measures of the packing; see [`Packing::score`].
    pub fn score(&self) -> Option<f64> {
        self.score
    }

    /// A score that no packing betters: the packing's own if optimal. `None` if none is known, or no packing exists.
    pub fn bound(&self) -> Option<f64> {
        self.bound.is_finite().then_some(self.bound)
    }

    /// A volume that no packing is under: the packing's own if optimal, infinite if infeasible.
    /// For other objectives, see [`Self::bound`].
    pub fn lower_bound(&self) -> f64 {
        match self.objective {
            _ if self.status == Status::Infeasible => f64::INFINITY,
            Objective::Volume => self.bound.max(0.0),
            _ => 0.0,
        }
    }

    /// Why there is no packing. Empty if there is one.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The packing, or the error of a call that needs one.
    #[doc(hidden)]
    pub fn require_packing(&self) -> Result<&Packing> {
        let absent = || Error::new(ErrorKind::NoPacking, format!("the result holds no packing: {}", self.message));
        self.packing().ok_or_else(absent)
    }

    /// That of this run and of those that it carries on from.
    #[doc(hidden)]
    pub fn effort(&self) -> Effort {
        let (own, earlier) = (self.own, self.earlier.effort);
        let is_earlier_best = self.score.is_some() && self.score == self.earlier.score;
        Effort {
            starts: own.starts.saturating_add(earlier.starts),
            seconds: own.seconds + earlier.seconds,
            seconds_to_best: if is_earlier_best {
                earlier.seconds_to_best
            } else {
                own.seconds_to_best + earlier.seconds
            },
        }
    }

    /// How it was made. `None` if it was read from a file that does not say.
    pub fn provenance(&self) -> Option<&Provenance> {
        self.provenance.as_ref()
    }

    /// The starts that ran to their end, on all workers together.
    pub fn starts(&self) -> u64 {
        self.effort().starts
    }

    /// The wall time of the run.
    pub fn seconds(&self) -> f64 {
        self.effort().seconds
    }

    /// When the packing was found; the whole time if none was.
    pub fn seconds_to_best(&self) -> f64 {
        self.effort().seconds_to_best
    }
}
