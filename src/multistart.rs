//! The multistart in Rust.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::base::error::{Error, Result};
use crate::{Conditions, Options, StopReason};
use boxpack_optim::minimize::{self, Minimum, Objective, Steering, conclude, minimize_on};
use boxpack_optim::multistart::{Alone, Link, RunStatus};
use boxpack_optim::ralg::{Report, check_variables};

type Calcfg<'a> = dyn Fn(&[f64], &mut [f64]) -> f64 + Sync + 'a;
type Generator<'a> = dyn Fn(u64, u64, &mut [f64]) + Sync + 'a;
type Move<'a> = dyn FnMut(u64, &mut [f64]) + 'a;
type Observer<'a> = dyn FnMut(u64, &[f64], &Report) -> ControlFlow<()> + 'a;
type Progress<'a> = dyn FnMut(&[f64], &MultistartReport) -> ControlFlow<()> + 'a;

/// Runs of [`ralg`](crate::ralg()), or of `minimize` under conditions, from many starts, on threads and ranks. The
/// starts come from bounds, a generator or both. The [`Options`] hold the limits, the seed, the threads and the
/// r-algorithm's parameters.
///
/// ```
/// // Ripples on a bowl: a local minimum at every whole number.
/// let mut search = boxpack::Multistart::new(|x, g| {
///     let offset = x[0] - x[0].round();
///     g[0] = offset.signum() + 0.02 * x[0];
///     offset.abs() + 0.01 * x[0] * x[0]
/// });
/// search.set_bounds(&[-20.0], &[20.0]);
/// let mut options = boxpack::Options::default();
/// options.set_max_starts(200)?;
/// let mut x = [0.0];
/// assert!(search.run_local(&mut x, &options)?.f < 1e-5);
/// # Ok::<(), boxpack::Error>(())
/// ```
pub struct Multistart<'a> {
    calcfg: Box<Calcfg<'a>>,
    bounds: Option<[Vec<f64>; 2]>,
    generator: Option<Box<Generator<'a>>>,
    hop: Option<Box<Move<'a>>>,
    observer: Option<Box<Observer<'a>>>,
    progress: Option<Box<Progress<'a>>>,
    conditions: Option<Conditions<'a>>,
    /// A saved point, and the starts made.
    earlier: Option<(Vec<f64>, u64)>,
}

/// How a multistart went.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MultistartReport {
    /// The best value; infinite if there is none.
    pub f: f64,
    /// The number of the start that gave `f`, and how that start went.
    pub best_start: Option<(u64, Report)>,
    /// The starts that ran to their end, on all workers together, and those of the runs that this one resumes.
    pub starts: u64,
    /// The wall time of the run.
    pub seconds: f64,
    /// When `f` was found.
    pub seconds_to_best: f64,
    /// Why the run ended.
    pub stop_reason: StopReason,
}

impl MultistartReport {
    pub(crate) fn of(run_status: &RunStatus<Minimum>, earlier: u64) -> Self {
        let RunStatus { ref record, starts, seconds, seconds_to_best, ending, .. } = *run_status;
        let f = record.as_ref().map_or(f64::INFINITY, |best| best.point.report.f);
        let best_start = record.as_ref().map(|best| (earlier + best.start, best.point.report));
        Self { f, best_start, starts: earlier + starts, seconds, seconds_to_best, stop_reason: StopReason::of(ending) }
    }
}

impl<'a> Multistart<'a> {
    /// `calcfg(x, g)` returns the value at `x`, and writes a subgradient to all of `g`. NaN or infinity ends that
    /// start alone. A panic in any callback ends the run with an error on all ranks.
    pub fn new(calcfg: impl Fn(&[f64], &mut [f64]) -> f64 + Sync + 'a) -> Self {
        Self {
            calcfg: Box::new(calcfg),
            bounds: None,
            generator: None,
            hop: None,
            observer: None,
            progress: None,
            conditions: None,
            earlier: None,
        }
    }

    /// Starts are uniform between these bounds, which do not confine the descent.
    pub fn set_bounds(&mut self, lower: &[f64], upper: &[f64]) {
        self.bounds = Some([lower.to_vec(), upper.to_vec()]);
    }

    /// `generator(start, seed, x)` changes `x`, which comes uniform between the bounds or in the unit cube, into the
    /// point of that start. With no other source of chance than `seed`, the run stays reproducible.
    pub fn set_generator(&mut self, generator: impl Fn(u64, u64, &mut [f64]) + Sync + 'a) {
        self.generator = Some(Box::new(generator));
    }

    /// Makes each start a run of [`minimize_with`](crate::minimize_with). The limits of the conditions hold for each
    /// start, and their bounds, if finite, give the starts unless others are set. Any feasible point beats every other,
    /// and a run that finds none is an error. All ranks set the same.
    pub fn set_conditions(&mut self, conditions: Conditions<'a>) {
        self.conditions = Some(conditions);
    }

    /// Goes on from the best point and the `starts` of an earlier run. The first start begins at that point, and the
    /// others are new.
    pub fn resume(&mut self, saved: &[f64], starts_made: u64) {
        self.earlier = Some((saved.to_vec(), starts_made));
    }

    /// Turns on basin hopping: `hop(seed, x)` changes a good local minimum into the point of a later start.
    pub fn set_move(&mut self, hop: impl FnMut(u64, &mut [f64]) + 'a) {
        self.hop = Some(Box::new(hop));
    }

    /// `observer(start, x, report)` sees the end of every start that was not cut short, and can end the run.
    pub fn set_observer(&mut self, observer: impl FnMut(u64, &[f64], &Report) -> ControlFlow<()> + 'a) {
        self.observer = Some(Box::new(observer));
    }

    /// `progress` sees the best point, which is empty while there is none, after each improvement and about ten times
    /// a second. It can end the run.
    pub fn set_progress(&mut self, progress: impl FnMut(&[f64], &MultistartReport) -> ControlFlow<()> + 'a) {
        self.progress = Some(Box::new(progress));
    }

    /// Runs on the threads of this process, with no MPI call. The length of `x` is the number of variables, and it
    /// receives the best point, also when the function fails or is unbounded.
    pub fn run_local(&mut self, x: &mut [f64], options: &Options) -> Result<MultistartReport> {
        self.run_on(&mut Alone, x, options)
    }

    /// Like [`run_local`](Self::run_local) on all ranks of `comm`. Collective: every rank gets the same result.
    ///
    /// Each rank has its own function and generator. Of the rest only rank 0's counts.
    #[cfg(feature = "mpi")]
    pub fn run(
        &mut self,
        comm: &impl mpi::traits::Communicator,
        x: &mut [f64],
        options: &Options,
    ) -> Result<MultistartReport> {
        self.run_on(&mut crate::link::MpiLink::of(comm)?, x, options)
    }

    fn run_on(&mut self, link: &mut dyn Link, x: &mut [f64], options: &Options) -> Result<MultistartReport> {
        let Self { calcfg, bounds, generator, hop, observer, progress, conditions, earlier } = self;
        let (generator, conditions) = (generator.as_deref(), conditions.as_ref());
        let closures = check_variables(x.len() as i64).map(|n| Closures { n, calcfg, generator, conditions });
        let setup = || {
            let bounds = bounds.as_ref().map(|[lower, upper]| [&lower[..], upper]);
            let bounds = bounds.or_else(|| conditions?.inner.finite_bounds());
            if bounds.is_none() && generator.is_none() {
                return Err(Error::argument("neither bounds nor a generator is set; one must give the starts"));
            }
            let starts_made = earlier.as_ref().map_or(0, |(_, starts)| i64::try_from(*starts).unwrap_or(i64::MAX));
            options.multistart(x.len(), bounds)?.resume(earlier.as_ref().map(|(saved, _)| &saved[..]), starts_made)
        };
        let mut hop = hop
            .as_mut()
            .map(|hop| |seed: i64, x: &mut [f64]| catch_unwind(AssertUnwindSafe(|| hop(seed as u64, x))).is_ok());
        let watch = &mut |run_status: &RunStatus<Minimum>, earlier| {
            let x = run_status.record.as_ref().map_or(&[][..], |best| &best.point.x);
            progress
                .as_mut()
                .map_or(ControlFlow::Continue(()), |see| see(x, &MultistartReport::of(run_status, earlier)))
        };
        let (hop, observer) = (hop.as_mut().map(|hop| hop as _), observer.as_mut().map(|observer| observer as _));
        let (run_status, earlier) = minimize_on(link, closures, setup, Steering { hop, observer, watch })?;
        let report = MultistartReport::of(&run_status, earlier);
        conclude(run_status, x).map(|()| report)
    }
}

struct Closures<'a> {
    n: usize,
    calcfg: &'a Calcfg<'a>,
    generator: Option<&'a Generator<'a>>,
    conditions: Option<&'a Conditions<'a>>,
}

impl Objective for Closures<'_> {
    const FAILING: &'static str = "panicked";

    fn variables(&self) -> usize {
        self.n
    }

    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64> {
        catch_unwind(AssertUnwindSafe(|| (self.calcfg)(x, g))).ok()
    }

    fn conditions(&self) -> Option<&minimize::Conditions> {
        self.conditions.map(|conditions| &conditions.inner)
    }

    fn constrain(&self, x: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Option<()> {
        catch_unwind(AssertUnwindSafe(|| self.conditions?.constrain(x, values, slopes))).ok()?
    }

    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool {
        self.generator.is_none_or(|generate| catch_unwind(AssertUnwindSafe(|| generate(start, seed as u64, x))).is_ok())
    }
}
