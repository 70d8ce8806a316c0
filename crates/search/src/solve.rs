//! A solve from end to end: share the problem, run its method on the driver, give the solution.

use std::borrow::Cow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{Interrupt, logging, memory};
use crate::capabilities::LINKS_BOUND;
use crate::cost::Cost;
use crate::links::Links;
use crate::model::{Model, Objective, Problem, Rules, Stowage};
use crate::multistart::{self, Initial, Link, Planner, RunSettings, RunStatus, Unsteered, share};
use crate::objective::clearance::ClearanceJob;
use crate::objective::layout::LayoutJob;
use crate::objective::loading::LoadingJob;
use crate::objective::loading::stowing::{self, StowingJob, StowingPlanner};
use crate::objective::volume::bounds::Bounds;
use crate::objective::volume::{PaperJob, VolumeJob, more_compact};
use crate::objective::{Accountable, driver_value, verified};
use crate::options::{Method, Options};
use crate::params::Tuning;
use crate::params::stowing::{MOST_SECONDS, STARTS_PER_OWN, TIME_SHARE, VERIFYING_SECONDS};
use crate::round::{self, BoxSearch, RoundJob};
use crate::rule::fixed;
use crate::solution::{Earlier, Provenance, Solution, StopReason};
use crate::strategy::penalty as paper;
use crate::verify::Verdict;
pub use crate::watcher::Progress;
use crate::watcher::{Observed, Traced, Watcher};

/// Seconds past the time limit that the first packing may take, since a late one is better than none.
const FIRST_PACKING_GRACE: f64 = 0.02;

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    pub model: Model,
    provenance: Provenance,
    paper: paper::Settings,
    settings: RunSettings,
    earlier: Earlier,
    has_early_progress: bool,
    is_observed: bool,
    pub tuning: Tuning,
}

impl Setup {
    /// Runs a job on the driver. `open` is told when its first packing is late or no longer wanted. A failure during
    /// the search comes beside the best solution until then.
    pub fn run<J: Accountable, P: Planner<J>>(
        &self,
        (link, watcher): (&mut dyn Link, &Watcher<'_>),
        prepare: impl FnOnce() -> Result<J>,
        open: impl FnOnce(&J, Interrupt) -> Result<Initial<P, Stowage>>,
    ) -> Result<(Solution, Option<Error>)> {
        let mut solution = Solution::empty(&self.model, self.earlier, Some(self.provenance.clone()));
        // Simulated workers have a clock of their own, on which the driver charges the first packing.
        let grace = if self.settings.simulated_workers.is_some() { f64::INFINITY } else { FIRST_PACKING_GRACE };
        let mut is_late =
            watcher.interrupt(self.has_early_progress.then(|| solution.clone()), self.settings.seconds + grace);
        let mut watch = |run_status: &RunStatus<Stowage>| {
            solution.update(&self.model, run_status);
            watcher.show(&solution)
        };
        let prepare = || Ok(Traced { job: prepare()?, model: &self.model, is_observed: self.is_observed });
        let open = |traced: &Traced<J>| Ok(Observed::open(open(&traced.job, &mut is_late)?, &self.model, watcher));
        let run_status = multistart::run(link, (&self.settings, watcher.began), prepare, open, &mut watch)?;
        solution.update(&self.model, &run_status);
        Ok((solution, run_status.failure.map(|failure| failure.0)))
    }

    /// Searches a problem with cylinders, and beside it with `B` that of their bounding boxes.
    pub fn run_round<'a, B: BoxSearch>(
        &self,
        on: (&mut dyn Link, &Watcher<'_>),
        start: Option<&Stowage>,
        cost: impl FnOnce() -> Result<Option<Box<dyn Cost + 'a>>>,
    ) -> Result<(Solution, Option<Error>)> {
        self.run(on, || RoundJob::<B>::new(&self.model, self.tuning, cost()?), |job, late| job.open(start, late))
    }

    /// Seeks the smallest container, and after a proof the most compact one that is as small.
    fn shrink(
        &self,
        (link, watcher): (&mut dyn Link, &Watcher<'_>),
        start: Option<&Stowage>,
    ) -> Result<(Solution, Option<Error>)> {
        let prepare = || VolumeJob::new(Cow::Borrowed(&self.model), self.tuning);
        let (mut solution, failure) = self.run((link, watcher), prepare, |job, late| job.open(start, late))?;
        if let (Some(packing), StopReason::Proof, None) = (solution.packing(), solution.stop_reason(), &failure) {
            let is_late = &mut || watcher.has_stopped() || watcher.seconds() > self.settings.seconds;
            // Without the memory for it, the proved packing is as good an answer.
            let compact = || {
                more_compact(&self.model, &packing.0, self.tuning, is_late)
                    .or_else(|error| if error.kind == ErrorKind::Memory { Ok(None) } else { Err(error) })
            };
            share(link, compact)?.into_iter().for_each(|packing| solution.replace_packing(&self.model, packing));
        }
        Ok((solution, failure))
    }

    /// Loads the listed containers, and then improves the plan.
    fn load(
        &self,
        (link, watcher): (&mut dyn Link, &Watcher<'_>),
        start: Option<&Stowage>,
    ) -> Result<(Solution, Option<Error>)> {
        let prepare = || LoadingJob::new(Cow::Borrowed(&self.model), self.tuning);
        let (mut solution, failure) = match self.model.has_round() {
            true => self.run_round::<LoadingJob<'static>>((link, watcher), start, || Ok(None))?,
            false => self.run((link, watcher), prepare, |job, late| job.open(start, late))?,
        };
        let has_load = solution.packing().is_some_and(|packing| !packing.container_types().is_empty());
        let deadline = self.settings.seconds - VERIFYING_SECONDS * self.model.count() as f64;
        let is_over = || Ok(watcher.has_stopped() || watcher.seconds() > deadline);
        if self.settings.reserve == 0.0 || !has_load || failure.is_some() || share(link, is_over)? {
            return Ok((solution, failure));
        }
        // Cylinders are stowed as their bounding boxes, where those do not overlap.
        let boxed = || {
            memory::ensure_room(8 * self.model.bytes(), "the plan")?;
            let (boxed, packing) = (round::bounding_boxes(&self.model), &solution.require_packing()?.0);
            Ok(Verdict::of(&boxed, packing).fault.is_none().then_some(boxed))
        };
        let stowed = match self.model.has_round().then(|| share(link, boxed)).transpose() {
            Ok(Some(None)) => return Ok((solution, None)),
            boxed => boxed.and_then(|boxed| {
                self.stow((link, watcher), (boxed.flatten().as_ref().unwrap_or(&self.model), &solution), deadline)
            }),
        };
        match stowed {
            Ok((packing, seconds)) => {
                let packing = if self.model.has_round() { verified(&self.model, packing).ok() } else { Some(packing) };
                packing.into_iter().for_each(|packing| solution.replace_packing(&self.model, packing));
                solution.own.seconds = seconds;
            }
            Err(error) if error.kind == ErrorKind::Memory => log::warn!("the plan is left as it was: {error}"),
            Err(error) => return Ok((solution, Some(error))),
        }
        Ok((solution, None))
    }

    /// A better plan of a solution that has a packing, and the seconds of the whole run.
    fn stow(
        &self,
        (link, watcher): (&mut dyn Link, &Watcher<'_>),
        (model, solution): (&Model, &Solution),
        deadline: f64,
    ) -> Result<(Stowage, f64)> {
        let packing = &solution.require_packing()?.0;
        let [all, work] = stowing::work_for(packing);
        let starts =
            (all / work).min(self.settings.max_starts.map_or(u64::MAX, |starts| starts.div_ceil(STARTS_PER_OWN)));
        let max_starts = (solution.stop_reason() != StopReason::TimeLimit).then_some(starts);
        let settings =
            RunSettings { seconds: deadline, max_starts, target: f64::NEG_INFINITY, reserve: 0.0, ..self.settings };
        let (prepare, mut plans) = (|| StowingJob::new(model, packing, self.tuning), None);
        let mut watch = |status: &RunStatus<()>| watcher.show(&solution.running(status.seconds));
        let status = multistart::run(
            link,
            (&settings, watcher.began),
            prepare,
            |job| {
                let opened = job.open(packing, &mut watcher.interrupt(Some(solution.clone()), deadline));
                Ok(Initial { planner: StowingPlanner::new(plans.insert(opened), self.tuning, work), known: None })
            },
            &mut watch,
        )?;
        status.failure.map_or(Ok(()), |failure| Err(failure.0))?;
        share(link, || {
            let plans = plans.ok_or_else(|| Error::internal("no plan was opened"))?;
            Ok((plans.into_packing(model)?, watcher.seconds()))
        })
    }
}

/// `input` counts on rank 0 only, where an error in it becomes every rank's.
pub fn solve_on(link: &mut dyn Link, input: Result<(&Problem, &Options)>, progress: Progress) -> Result<Solution> {
    let began = Instant::now();
    logging::start();
    let start = input.as_ref().ok().and_then(|(_, options)| options.start.as_ref()).map(|packing| &packing.0);
    let (observer, ranks) = (input.as_ref().ok().and_then(|(_, options)| options.observer.clone()), link.size());
    let setup = share(link, || setup(input?, ranks))?;
    let (model, tuning, on) = (&setup.model, setup.tuning, (link, &Watcher::new(began, progress, observer)));
    let (solution, failure) = match (setup.provenance.method, model.objective) {
        (Method::Auto, Objective::Volume | Objective::Clearance | Objective::Links) if model.has_round() => {
            let links = || Box::new(Links::of(model)) as Box<dyn Cost>;
            setup.run_round::<VolumeJob<'static>>(on, start, || Ok((model.objective == Objective::Links).then(links)))
        }
        (Method::Auto, Objective::Volume) => setup.shrink(on, start),
        (Method::Auto, Objective::Value | Objective::Containers) => setup.load(on, start),
        (Method::Auto, Objective::Clearance) => {
            setup.run(on, || ClearanceJob::new(model, tuning), |job, late| job.open(start, late))
        }
        (Method::Auto, Objective::Links) => {
            let bound = if LINKS_BOUND.holds(Rules::of(model)) { model.least_length_of_links() } else { 0.0 };
            setup.run(on, || LayoutJob::new(model, tuning, Links::of(model)), |job, late| job.open(start, bound, late))
        }
        (Method::Auto, _) => {
            Err(Error::argument("the objective cost needs the caller's function; use arrange in place of solve"))
        }
        (Method::Paper, _) => {
            let known = || start.map(|own| (own.volume(), Stowage { turns: own.turns_in(model), ..own.clone() }));
            let initial = || Initial { planner: Unsteered { lower_bound: Bounds::of(model).volume }, known: known() };
            setup.run(on, || PaperJob::new(model, setup.paper), |_, _| Ok(initial()))
        }
    }?;
    failure.map_or(Ok(solution), Err)
}

pub(crate) fn setup((problem, options): (&Problem, &Options), ranks: usize) -> Result<Setup> {
    options.check_for_packing()?;
    let own = problem.model()?;
    let model = &own;
    model.validate()?;
    fixed::refuse_collisions(model)?;
    if options.method == Method::Paper {
        paper::check(model)?;
    }
    memory::ensure_room(2 * model.bytes(), "the problem")?;
    if let Some(start) = &options.start {
        start.0.check_shape(model)?;
        // The search gives it a loading order of its own.
        if let Some(fault) = Verdict::of(model, &Stowage { steps: Vec::new(), ..start.0.clone() }).fault {
            return Err(Error::argument(format!("the packing to start from is not valid for this problem: {fault}")));
        }
    }
    let mut settings = options.settings();
    settings.seed ^= options.restart_salt();
    if settings.target.is_finite() {
        settings.target = driver_value(model, settings.target);
    }
    let is_stowed = (!model.has_round() || round::has_boxes(model)) && stowing::applies(model, &options.tuning);
    if options.simulated_workers.is_none() && is_stowed {
        settings.reserve = (TIME_SHARE * settings.seconds).min(MOST_SECONDS);
    }
    Ok(Setup {
        model: own,
        provenance: options.provenance(ranks),
        paper: options.paper,
        settings,
        earlier: options.earlier,
        has_early_progress: options.has_early_progress,
        is_observed: options.observer.is_some(),
        tuning: options.tuning,
    })
}
