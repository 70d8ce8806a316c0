//! The r-algorithm from many starts, as a job of the driver.

use std::ops::ControlFlow;
use std::time::Instant;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::hopping::Chains;
use super::unwritten;
use crate::base::error::{Error, ErrorKind, Failure, Result};
use crate::base::random::Stream;
use crate::base::{logging, memory};
use crate::multistart::{self, Initial, Job, Link, Planner, RunSettings, RunStatus, Start, StartResult, Watch, share};
use crate::ralg::{Form, Hooks, Minimizer, Params, Report, Stop, check_variables};

/// A caller's function and start generator. They are called from every thread of a run.
pub trait Objective: Sync {
    /// What a callback does to fail, in the words of its language.
    const FAILING: &'static str;

    fn variables(&self) -> usize;

    /// The value at `x`, with a subgradient in `g`; `None` if the function fails.
    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64>;

    /// May change the uniform point `x` of a start. `false` if the generator fails.
    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool;
}

/// Changes a local minimum, given a seed. `false` if it fails.
pub type Move<'a> = &'a mut dyn FnMut(i64, &mut [f64]) -> bool;
/// Sees where a start ended, and can end the run.
pub type Observer<'a> = &'a mut dyn FnMut(u64, &[f64], &Report) -> ControlFlow<()>;

/// The callbacks that count on rank 0 alone, and run on its calling thread.
pub struct Steering<'a> {
    pub hop: Option<Move<'a>>,
    pub observer: Option<Observer<'a>>,
    pub watch: Watch<'a, Minimum>,
}

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub struct Setup {
    /// Per variable, the range of the uniform starts.
    ranges: Vec<[f64; 2]>,
    params: Params,
    settings: RunSettings,
}

impl Setup {
    /// Without `bounds`, the uniform starts lie in the unit cube.
    pub fn new(n: usize, bounds: Option<[&[f64]; 2]>, params: Params, settings: RunSettings) -> Result<Self> {
        check_variables(n as i64)?;
        let mut ranges = memory::filled([0.0, 1.0], n, "the bounds")?;
        for (name, length) in bounds.iter().flat_map(|[lower, upper]| [("lower", lower.len()), ("upper", upper.len())])
        {
            if length != n {
                return Err(Error::argument(format!("{name} has {length} entries; it needs {n}, as many as x")));
            }
        }
        for (i, (&low, &high)) in bounds.iter().flat_map(|&[lower, upper]| lower.iter().zip(upper)).enumerate() {
            if !(low.is_finite() && high.is_finite() && low <= high) {
                return Err(Error::argument(format!(
                    "the bounds of x[{i}] are {low:?} and {high:?}; they must be finite, the lower one first"
                )));
            }
            ranges[i] = [low, high];
        }
        Ok(Self { ranges, params, settings })
    }
}

/// The end of one start.
#[derive(Serialize, Deserialize)]
pub struct Minimum {
    pub x: Vec<f64>,
    pub report: Report,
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

struct Descents<'a, O> {
    objective: O,
    setup: &'a Setup,
    /// Whether the master wants the end of every start, and not only records.
    reports_all: bool,
}

/// Collective. `setup` is called on rank 0, and an error in any rank's `objective` becomes every rank's.
/// A callback's failure is in the status, beside the best point found until then.
pub fn minimize_on(
    link: &mut dyn Link,
    objective: Result<impl Objective>,
    setup: impl FnOnce() -> Result<Setup>,
    Steering { hop, observer, watch }: Steering,
) -> Result<RunStatus<Minimum>> {
    let began = Instant::now();
    logging::start();
    let reports_all = hop.is_some() || observer.is_some();
    let (setup, reports_all) = share(link, || memory::ensure_headroom().and_then(|()| Ok((setup()?, reports_all))))?;
    let prepare = || {
        let objective = objective?;
        let (here, there) = (objective.variables(), setup.ranges.len());
        if here != there {
            return Err(Error::argument(format!(
                "n is {here}, but {there} on rank 0; it must be the same on all ranks"
            )));
        }
        Ok(Descents { objective, setup: &setup, reports_all })
    };
    let (timing, independent) = ((&setup.settings, began), Independent { observer });
    let Some(hop) = hop else {
        return multistart::run(link, timing, prepare, |_| Ok(Initial { planner: independent, known: None }), watch);
    };
    let chains = Chains::new(setup.settings.seed);
    let open = |_: &_| Ok(Initial { planner: Hopping { chains, hop, independent }, known: None });
    multistart::run(link, timing, prepare, open, watch)
}

/// Writes the best point to `x`, and gives the error that the run's end stands for, if any.
pub fn conclude(run_status: RunStatus<Minimum>, x: &mut [f64]) -> Result<()> {
    // A rank with a wrong `x` has failed the run, and has no room for the point.
    if let Some(best) = run_status.record.as_ref().filter(|best| best.point.x.len() == x.len()) {
        x.copy_from_slice(&best.point.x);
    }
    match run_status.failure {
        Some(failure) => Err(failure.0),
        None if run_status.record.is_some() || run_status.starts == 0 => Ok(()),
        None => Err(Error::new(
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
    fn failure(who: &str, index: u64) -> Error {
        Error::new(ErrorKind::Callback, format!("{who} {} in start {index}", O::FAILING))
    }

    fn place(&self, x: &mut [f64], origin: &Origin, index: u64, stream: &mut Stream) -> Result<()> {
        let who = match origin {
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
        self.place(x, origin, index, &mut stream)?;
        let mut has_failed = false;
        let calcfg = &mut |x: &[f64], g: &mut [f64]| {
            let f = self.objective.evaluate(x, unwritten(g));
            has_failed = f.is_none();
            f
        };
        let hooks = Hooks { calcfg, progress: &mut |_, _| ControlFlow::Continue(()), interrupt };
        let report = minimizer.run(Form::Ralgb5, x, &self.setup.params, hooks);
        let failure = if has_failed {
            Some(Self::failure("calcfg", index))
        } else if report.stop == Some(Stop::Unbounded) {
            let message = format!("the function is unbounded below: it fell to {:e} in start {index}", report.f);
            Some(Error::new(ErrorKind::Unbounded, message))
        } else {
            None
        };
        let minimum = || memory::copied(x, "a point").map(|x| Minimum { x, report });
        let best = if report.f < to_beat { Some((report.f, minimum()?)) } else { None };
        let feedback = if self.reports_all { vec![(index, minimum()?)] } else { Vec::new() };
        Ok(StartResult { best, feedback, failure })
    }

    fn gather(earlier: &mut Self::Feedback, later: Self::Feedback) {
        earlier.extend(later);
    }
}

/// Plans starts that do not depend on each other.
struct Independent<'a> {
    /// Gone once it has asked to stop.
    observer: Option<Observer<'a>>,
}

impl<O: Objective> Planner<Descents<'_, O>> for Independent<'_> {
    const STEERS: bool = false;

    fn plan(&mut self, _: u64) -> Origin {
        Origin::Fresh
    }

    fn learn(&mut self, _: Vec<(u64, Minimum)>) {}

    fn observe(&mut self, ends: &Vec<(u64, Minimum)>) -> ControlFlow<()> {
        let Some(observer) = self.observer.take() else { return ControlFlow::Continue(()) };
        ends.iter().try_for_each(|(start, end)| observer(*start, &end.x, &end.report))?;
        self.observer = Some(observer);
        ControlFlow::Continue(())
    }

    fn lower_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }
}

/// Plans starts from the ends of earlier ones.
struct Hopping<'a> {
    chains: Chains,
    hop: Move<'a>,
    independent: Independent<'a>,
}

impl<'a, O: Objective> Planner<Descents<'a, O>> for Hopping<'_> {
    const STEERS: bool = true;
    /// The chains grow in number with the lag, and each needs many hops.
    const STARTS_PER_LAG: u64 = 64;

    fn plan(&mut self, index: u64) -> Origin {
        let Some((point, seed)) = self.chains.choose() else { return Origin::Fresh };
        let moved = memory::copied(point, "a point").and_then(|mut x| match (self.hop)(seed, &mut x) {
            true => Ok(x),
            false => Err(Descents::<O>::failure("the move", index)),
        });
        moved.map_or_else(|error| Origin::Failed(Failure(error)), Origin::Hop)
    }

    fn learn(&mut self, ends: Vec<(u64, Minimum)>) {
        ends.into_iter().for_each(|(_, end)| self.chains.learn(end.report.f, end.x));
    }

    fn observe(&mut self, ends: &Vec<(u64, Minimum)>) -> ControlFlow<()> {
        Planner::<Descents<'a, O>>::observe(&mut self.independent, ends)
    }

    fn lower_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }
}
