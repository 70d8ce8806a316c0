//! The r-algorithm from many starts, as a job of the driver.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Instant;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::conditions::check_length;
use super::hopping::Chains;
use super::planners::{Hopping, Independent};
use super::{Conditions, Functions, check_start, minimize_under, unwritten};
use crate::base::error::{Error, ErrorKind, Failure, Result};
use crate::base::random::{Stream, stream};
use crate::base::{Interrupt, logging, memory};
use crate::multistart::{self, Initial, Job, Link, RunSettings, RunStatus, Start, StartResult, share};
use crate::ralg::{Form, Hooks, Minimizer, Params, Report, Stop, check_variables};

/// The driver ranks points by one number. An infeasible one gets this times a score of its violation, from 250 up.
const INFEASIBLE: f64 = 1e300;

/// A caller's function and start generator. They are called from every thread of a run.
pub trait Objective: Sync {
    /// What a callback does to fail, in the words of its language.
    const FAILING: &'static str;

    fn variables(&self) -> usize;

    /// The value at `x`, with a subgradient in `g`; `None` if the function fails.
    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64>;

    /// With some, a start is a run of `minimize` under them, and otherwise one of `ralg`.
    fn conditions(&self) -> Option<&Conditions>;

    /// See [`Constraints`](super::Constraints).
    fn constrain(&self, x: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Option<()>;

    /// May change the uniform point `x` of a start. `false` if the generator fails.
    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool;
}

/// Changes a local minimum, given a seed. `false` if it fails.
pub type Move<'a> = &'a mut dyn FnMut(i64, &mut [f64]) -> bool;
/// Sees where a start ended, and can end the run.
pub type Observer<'a> = &'a mut dyn FnMut(u64, &[f64], &Report) -> ControlFlow<()>;

/// Sees how the run stands, and the starts of the runs before it, which the status does not count.
pub type Watch<'a> = &'a mut dyn FnMut(&RunStatus<Minimum>, u64) -> ControlFlow<()>;

/// The callbacks that count on rank 0 alone, and run on its calling thread.
pub struct Steering<'a> {
    pub hop: Option<Move<'a>>,
    pub observer: Option<Observer<'a>>,
    pub watch: Watch<'a>,
}

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub struct Setup {
    /// Per variable, the range of the uniform starts.
    ranges: Vec<[f64; 2]>,
    params: Option<Params>,
    settings: RunSettings,
    /// Where the first start begins.
    saved: Option<Vec<f64>>,
    /// The starts of earlier runs, after which those of this one are numbered.
    earlier: u64,
}

impl Setup {
    /// Without `bounds`, the uniform starts lie in the unit cube.
    pub fn new(n: usize, bounds: Option<[&[f64]; 2]>, params: Option<Params>, settings: RunSettings) -> Result<Self> {
        check_variables(n as i64)?;
        let mut ranges = memory::filled([0.0, 1.0], n, "the bounds")?;
        if let Some([lower, upper]) = bounds {
            check_length("lower", lower, n).and(check_length("upper", upper, n))?;
        }
        for (i, (&low, &high)) in bounds.iter().flat_map(|&[lower, upper]| lower.iter().zip(upper)).enumerate() {
            if !(low.is_finite() && high.is_finite() && low <= high) {
                return Err(Error::argument(format!(
                    "the bounds of x[{i}] are {low:?} and {high:?}; they must be finite, the lower one first"
                )));
            }
            ranges[i] = [low, high];
        }
        Ok(Self { ranges, params, settings, saved: None, earlier: 0 })
    }

    /// Goes on from a `saved` point, after runs that have made so many starts.
    pub fn resume(mut self, saved: Option<&[f64]>, starts_made: i64) -> Result<Self> {
        if !(0..=i64::MAX / 2).contains(&starts_made) {
            return Err(Error::argument(format!("starts_made is {starts_made}; it must be a count of starts")));
        }
        if let Some(saved) = saved {
            check_length("the saved point", saved, self.ranges.len())?;
            check_start(saved).map_err(|error| Error::argument(format!("in the saved point, {error}")))?;
            self.saved = Some(memory::copied(saved, "the saved point")?);
        }
        self.earlier = starts_made as u64;
        if self.earlier > 0 {
            // The same seed would repeat the starts that were made. No start has this stream.
            self.settings.seed = stream(self.settings.seed, u64::MAX - self.earlier).random();
        }
        Ok(self)
    }
}

/// The end of one start.
#[derive(Serialize, Deserialize)]
pub struct Minimum {
    pub x: Vec<f64>,
    pub report: Report,
    pub(super) is_feasible: bool,
}

/// Where a start begins.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Origin {
    /// At a uniform point, which the generator may change.
    Fresh,
    /// At a local minimum that the move has changed.
    Hop(Vec<f64>),
    /// Nowhere, since the move failed.
    Failed(Failure),
}

pub(super) struct Descents<'a, O> {
    objective: O,
    setup: &'a Setup,
    /// Whether the master wants the end of every start, and not only records.
    reports_all: bool,
}

/// Collective. `setup` is called on rank 0, and an error in any rank's `objective` becomes every rank's.
/// A callback's failure is in the status, beside the best point found until then. Also gives the earlier starts.
pub fn minimize_on(
    link: &mut dyn Link,
    objective: Result<impl Objective>,
    setup: impl FnOnce() -> Result<Setup>,
    Steering { hop, observer, watch }: Steering,
) -> Result<(RunStatus<Minimum>, u64)> {
    let began = Instant::now();
    logging::start();
    let reports_all = hop.is_some() || observer.is_some();
    let conditions = objective.as_ref().ok().and_then(Objective::conditions);
    let shape = conditions.map(|conditions| (conditions.inequalities, conditions.equalities));
    let (setup, reports_all, first_shape) = share(link, || {
        memory::ensure_headroom()?;
        objective.as_ref().map_or(Ok(()), check_conditions)?;
        Ok((setup()?, reports_all, shape))
    })?;
    let prepare = || {
        let objective = objective?;
        let (here, there) = (objective.variables(), setup.ranges.len());
        if here != there {
            return Err(Error::argument(format!(
                "n is {here}, but {there} on rank 0; it must be the same on all ranks"
            )));
        } else if shape != first_shape {
            return Err(Error::argument("the conditions are not those of rank 0; all ranks must pass the same"));
        }
        check_conditions(&objective)?;
        Ok(Descents { objective, setup: &setup, reports_all })
    };
    let (timing, independent) = ((&setup.settings, began), Independent { observer });
    let watch = &mut |run_status: &RunStatus<Minimum>| watch(run_status, setup.earlier);
    let run_status = if let Some(hop) = hop {
        let planner = Hopping { chains: Chains::new(setup.settings.seed), hop, independent, earlier: setup.earlier };
        multistart::run(link, timing, prepare, |_| Ok(Initial { planner, known: None }), watch)
    } else {
        multistart::run(link, timing, prepare, |_| Ok(Initial { planner: independent, known: None }), watch)
    };
    Ok((run_status?, setup.earlier))
}

fn check_conditions(objective: &impl Objective) -> Result<()> {
    objective.conditions().map_or(Ok(()), |conditions| conditions.validate(objective.variables()))
}

/// Writes the best point to `x`, and gives the error that the run's end stands for, if any.
pub fn conclude(run_status: RunStatus<Minimum>, x: &mut [f64]) -> Result<()> {
    // A rank with a wrong `x` has failed the run, and has no room for the point.
    if let Some(best) = run_status.record.as_ref().filter(|best| best.point.x.len() == x.len()) {
        x.copy_from_slice(&best.point.x);
    }
    let best = run_status.record.as_ref().map(|best| &best.point);
    let violation = best.filter(|best| !best.is_feasible && run_status.starts > 0).map(|best| best.report.violation);
    match (run_status.failure, violation) {
        (Some(failure), _) => Err(failure.0),
        (None, Some(violation)) => Err(Error::new(
            ErrorKind::Infeasible,
            format!(
                "the constraints seem infeasible: the best of {} starts misses one by {violation:.3e}",
                run_status.starts
            ),
        )),
        _ if best.is_some() || run_status.starts == 0 => Ok(()),
        _ => Err(Error::new(
            ErrorKind::NotFinite,
            format!("calcfg gave NaN or infinity at each of {} start points; check the bounds", run_status.starts),
        )),
    }
}

/// A seed for a caller's own generator of chance; never negative.
pub(super) fn seed_from(stream: &mut Stream) -> i64 {
    stream.random::<i64>() & i64::MAX
}

impl<O: Objective> Descents<'_, O> {
    pub fn failure(who: &str, index: u64) -> Error {
        Error::new(ErrorKind::Callback, format!("{who} {} in start {index}", O::FAILING))
    }

    fn place(&self, x: &mut [f64], origin: &Origin, index: u64, stream: &mut Stream) -> Result<()> {
        let who = match origin {
            Origin::Fresh if index == self.setup.earlier && self.setup.saved.is_some() => {
                x.copy_from_slice(self.setup.saved.as_deref().unwrap_or_default());
                return Ok(());
            }
            Origin::Fresh => {
                for (x, [low, high]) in x.iter_mut().zip(&self.setup.ranges) {
                    let share: f64 = stream.random();
                    *x = ((1.0 - share) * low + share * high).clamp(*low, *high);
                }
                if !self.objective.generate(index, seed_from(stream), x) {
                    return Err(Self::failure("the start generator", index));
                }
                "the start generator"
            }
            Origin::Hop(point) => {
                x.copy_from_slice(point);
                "the move"
            }
            Origin::Failed(failure) => return Err(failure.0.clone()),
        };
        let Some(i) = x.iter().position(|x| !x.is_finite()) else { return Ok(()) };
        let message = format!("{who} set x[{i}] to {:?} in start {index}; it must be finite", x[i]);
        Err(Error::new(ErrorKind::NotFinite, message))
    }

    /// Also gives the callback that failed, if one did.
    fn descend(
        &self,
        minimizer: &mut Minimizer,
        x: &mut [f64],
        interrupt: Interrupt,
    ) -> Result<(Report, Option<&str>)> {
        let culprit = Cell::new(None);
        let blame = |who| culprit.set(Some(who));
        let calcfg = &mut |x: &[f64], g: &mut [f64]| {
            self.objective.evaluate(x, unwritten(g)).or_else(|| {
                blame("calcfg");
                None
            })
        };
        let progress = &mut |_: &[f64], _: &Report| ControlFlow::Continue(());
        let form = if self.objective.conditions().is_some() { Form::Adaptive } else { Form::Ralgb5 };
        let params = self.setup.params.unwrap_or_else(|| form.defaults(x));
        let report = if let Some(conditions) = self.objective.conditions() {
            let constraints = &mut |x: &[f64], values: &mut [f64], slopes: &mut [f64]| {
                self.objective.constrain(x, values, slopes).or_else(|| {
                    blame("the constraints");
                    None
                })
            };
            minimize_under(minimizer, Functions { calcfg, constraints, interrupt }, x, (&params, conditions), progress)?
        } else {
            minimizer.run(form, x, &params, Hooks { calcfg, progress, interrupt })
        };
        Ok((report, culprit.get()))
    }
}

impl<O: Objective> Job for Descents<'_, O> {
    type Plan = Origin;
    /// The starts of a batch, with their ends.
    type Feedback = Vec<(u64, Minimum)>;
    type Point = Minimum;
    type Tools = (Minimizer, Vec<f64>);

    fn tools(&self) -> Result<Self::Tools> {
        let n = self.objective.variables();
        Ok((Minimizer::new(n)?, memory::filled(0.0, n, "a start point")?))
    }

    fn run(&self, (minimizer, x): &mut Self::Tools, origin: &Origin, start: Start<'_>) -> Result<StartResult<Self>> {
        let Start { index, mut stream, to_beat, interrupt } = start;
        let index = self.setup.earlier + index;
        self.place(x, origin, index, &mut stream)?;
        let (report, culprit) = self.descend(minimizer, x, interrupt)?;
        let failure = if let Some(who) = culprit {
            Some(Self::failure(who, index))
        } else if report.stop == Some(Stop::Unbounded) {
            let message = format!("the function is unbounded below: it fell to {:e} in start {index}", report.f);
            Some(Error::new(ErrorKind::Unbounded, message))
        } else {
            None
        };
        let is_feasible = self.objective.conditions().is_none_or(|conditions| report.violation <= conditions.tolerance);
        let value = if is_feasible { report.f } else { INFEASIBLE * (1000.0 + report.violation.ln()) };
        let minimum = || memory::copied(x, "a point").map(|x| Minimum { x, report, is_feasible });
        let best = if value < to_beat { Some((value, minimum()?)) } else { None };
        let feedback = if self.reports_all { vec![(index, minimum()?)] } else { Vec::new() };
        Ok(StartResult { best, feedback, failure })
    }

    fn gather(earlier: &mut Self::Feedback, later: Self::Feedback) {
        earlier.extend(later);
    }
}
