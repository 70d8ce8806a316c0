//! A solve from end to end: share the problem, run its method on the driver, give the solution.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::{Interrupt, logging, memory};
use crate::capabilities::LINKS_BOUND;
use crate::links::Links;
use crate::model::{Model, Objective, Problem, Rules, Stowage};
use crate::multistart::{self, Initial, Job, Link, Planner, RunSettings, RunStatus, Unsteered, share};
use crate::objective::clearance::ClearanceJob;
use crate::objective::driver_value;
use crate::objective::layout::LayoutJob;
use crate::objective::loading::LoadingJob;
use crate::objective::volume::bounds::Bounds;
use crate::objective::volume::{PaperJob, VolumeJob};
use crate::options::{Method, Options};
use crate::params::Tuning;
use crate::rule::fixed;
use crate::solution::{Earlier, Solution};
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
        (Method::Auto, Objective::Value | Objective::Containers) => {
            setup.run(on, || LoadingJob::new(model, tuning), |job, late| job.open(start, late))
        }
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
    Ok(Setup {
        model: own,
        method: options.method,
        paper: options.paper,
        settings,
        earlier: options.earlier,
        tuning: options.tuning,
    })
}
