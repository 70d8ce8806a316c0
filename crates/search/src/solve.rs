//! A solve from end to end: share the problem, run its method on the driver, give the solution.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{Interrupt, logging, memory};
use crate::capabilities::LINKS_BOUND;
use crate::links::Links;
use crate::model::{Model, Objective, Problem, Rules, Stowage};
use crate::multistart::{self, Initial, Job, Link, Planner, RunSettings, RunStatus, Unsteered, share};
use crate::objective::clearance::ClearanceJob;
use crate::objective::driver_value;
use crate::objective::layout::LayoutJob;
use crate::objective::loading::LoadingJob;
use crate::objective::loading::stowing::{self, StowingJob, StowingPlanner};
use crate::objective::volume::bounds::Bounds;
use crate::objective::volume::{PaperJob, VolumeJob};
use crate::options::{Method, Options};
use crate::params::Tuning;
use crate::params::stowing::{MOST_SECONDS, TIME_SHARE};
use crate::rule::fixed;
use crate::solution::{Earlier, Solution, StopReason};
use crate::strategy::penalty as paper;
use crate::verify::Verdict;

/// Seconds past the time limit that the first packing may take, since a late one is better than none.
const FIRST_PACKING_GRACE: f64 = 0.02;

/// Sees the best so far after each improvement and ten times a second, and can end the run.
pub type Progress<'a> = &'a mut dyn FnMut(&Solution) -> ControlFlow<()>;

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    pub model: Model,
    method: Method,
    paper: paper::Settings,
    settings: RunSettings,
    earlier: Earlier,
    pub tuning: Tuning,
}

impl Setup {
    /// Runs a job on the driver. `open` is told when its first packing is late. A failure during the search comes
    /// beside the best solution until then.
    pub fn run<J: Job<Point = Stowage>, P: Planner<J>>(
        &self,
        (link, began, progress): (&mut dyn Link, Instant, Progress),
        prepare: impl FnOnce() -> Result<J>,
        open: impl FnOnce(&J, Interrupt) -> Result<Initial<P, Stowage>>,
    ) -> Result<(Solution, Option<Error>)> {
        let mut solution = Solution::empty(&self.model, self.earlier);
        let mut watch = |run_status: &RunStatus<Stowage>| {
            solution.update(&self.model, run_status);
            progress(&solution)
        };
        let mut is_late = || began.elapsed().as_secs_f64() > self.settings.seconds + FIRST_PACKING_GRACE;
        let run_status =
            multistart::run(link, (&self.settings, began), prepare, |job| open(job, &mut is_late), &mut watch)?;
        solution.update(&self.model, &run_status);
        Ok((solution, run_status.failure.map(|failure| failure.0)))
    }

    /// Loads the listed containers, and then improves the plan.
    fn load(
        &self,
        (link, began, progress): (&mut dyn Link, Instant, Progress),
        start: Option<&Stowage>,
    ) -> Result<(Solution, Option<Error>)> {
        let mut flow = ControlFlow::Continue(());
        let mut watch = |solution: &Solution| {
            flow = progress(solution);
            flow
        };
        let prepare = || LoadingJob::new(&self.model, self.tuning);
        let (mut solution, failure) =
            self.run((link, began, &mut watch), prepare, |job, late| job.open(start, late))?;
        let has_load = solution.packing().is_some_and(|packing| !packing.container_types().is_empty());
        if self.settings.reserve == 0.0 || !has_load || failure.is_some() || share(link, || Ok(flow.is_break()))? {
            return Ok((solution, failure));
        }
        match self.stow((link, began, progress), &solution) {
            Ok((packing, seconds)) => {
                solution.replace_packing(&self.model, packing);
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
        (link, began, progress): (&mut dyn Link, Instant, Progress),
        solution: &Solution,
    ) -> Result<(Stowage, f64)> {
        let packing = &solution.require_packing()?.0;
        let [all, work] = stowing::work_for(packing);
        let starts = (all / work).min(self.settings.max_starts.unwrap_or(u64::MAX));
        let max_starts = (solution.stop_reason() != StopReason::TimeLimit).then_some(starts);
        let settings = RunSettings { max_starts, target: f64::NEG_INFINITY, reserve: 0.0, ..self.settings };
        let (prepare, mut plans) = (|| StowingJob::new(&self.model, packing, self.tuning), None);
        let mut watch = |status: &RunStatus<()>| progress(&solution.running(status.seconds));
        let status = multistart::run(
            link,
            (&settings, began),
            prepare,
            |job| {
                let opened = job.open(packing, &mut || began.elapsed().as_secs_f64() > settings.seconds);
                Ok(Initial { planner: StowingPlanner::new(plans.insert(opened), self.tuning, work), known: None })
            },
            &mut watch,
        )?;
        status.failure.map_or(Ok(()), |failure| Err(failure.0))?;
        share(link, || {
            let plans = plans.ok_or_else(|| Error::internal("no plan was opened"))?;
            Ok((plans.into_packing(&self.model)?, began.elapsed().as_secs_f64()))
        })
    }
}

/// `input` counts on rank 0 only, where an error in it becomes every rank's.
pub fn solve_on(link: &mut dyn Link, input: Result<(&Problem, &Options)>, progress: Progress) -> Result<Solution> {
    let began = Instant::now();
    logging::start();
    let start = input.as_ref().ok().and_then(|(_, options)| options.start.as_ref()).map(|packing| &packing.0);
    let setup = share(link, || setup(input?))?;
    let (model, tuning, on) = (&setup.model, setup.tuning, (link, began, progress));
    let (solution, failure) = match (setup.method, model.objective) {
        (Method::Auto, Objective::Volume) => {
            setup.run(on, || VolumeJob::new(Cow::Borrowed(model), tuning), |job, late| job.open(start, late))
        }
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
            let known = || start.map(|packing| (packing.volume(), packing.clone()));
            let initial = || Initial { planner: Unsteered { lower_bound: Bounds::of(model).volume }, known: known() };
            setup.run(on, || PaperJob::new(model, setup.paper), |_, _| Ok(initial()))
        }
    }?;
    failure.map_or(Ok(solution), Err)
}

pub(crate) fn setup((problem, options): (&Problem, &Options)) -> Result<Setup> {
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
    if settings.target.is_finite() {
        settings.target = driver_value(model, settings.target);
    }
    if options.simulated_workers.is_none() && stowing::applies(model, &options.tuning) {
        settings.reserve = (TIME_SHARE * settings.seconds).min(MOST_SECONDS);
    }
    Ok(Setup {
        model: own,
        method: options.method,
        paper: options.paper,
        settings,
        earlier: options.earlier,
        tuning: options.tuning,
    })
}
