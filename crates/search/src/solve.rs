//! A solve from end to end: share the problem, run its method on the driver, give the solution.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::{logging, memory};
use crate::capabilities::LINKS_BOUND;
use crate::links::Links;
use crate::model::{Model, Objective, Problem, Rules, Stowage};
use crate::multistart::{self, Initial, Link, RunSettings, RunStatus, Unsteered, share};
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
pub(crate) const FIRST_PACKING_GRACE: f64 = 0.02;

/// Sees the best so far after each improvement and ten times a second, and can end the run.
pub type Progress<'a> = &'a mut dyn FnMut(&Solution) -> ControlFlow<()>;

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    pub model: Model,
    method: Method,
    paper: paper::Settings,
    pub settings: RunSettings,
    pub earlier: Earlier,
    pub tuning: Tuning,
}

/// `input` counts on rank 0 only, where an error in it becomes every rank's.
pub fn solve_on(link: &mut dyn Link, input: Result<(&Problem, &Options)>, progress: Progress) -> Result<Solution> {
    let began = Instant::now();
    logging::start();
    let start = input.as_ref().ok().and_then(|(_, options)| options.start.as_ref()).map(|packing| &packing.0);
    let Setup { model, method, paper, settings, earlier, tuning } = share(link, || setup(input?))?;
    let mut solution = Solution::empty(&model, earlier);
    let mut watch = |run_status: &RunStatus<Stowage>| {
        solution.update(&model, run_status);
        progress(&solution)
    };
    let mut is_late = || began.elapsed().as_secs_f64() > settings.seconds + FIRST_PACKING_GRACE;
    let run_status = match (method, model.objective) {
        (Method::Auto, Objective::Volume) => {
            let open = |job: &VolumeJob| job.open(start, &mut is_late);
            multistart::run(
                link,
                (&settings, began),
                || VolumeJob::new(Cow::Borrowed(&model), tuning),
                open,
                &mut watch,
            )?
        }
        (Method::Auto, Objective::Value | Objective::Containers) => {
            let open = |job: &LoadingJob| job.open(start, &mut is_late);
            multistart::run(link, (&settings, began), || LoadingJob::new(&model, tuning), open, &mut watch)?
        }
        (Method::Auto, Objective::Clearance) => {
            let open = |job: &ClearanceJob| job.open(start, &mut is_late);
            multistart::run(link, (&settings, began), || ClearanceJob::new(&model, tuning), open, &mut watch)?
        }
        (Method::Auto, Objective::Links) => {
            let bound = if LINKS_BOUND.holds(Rules::of(&model)) { model.least_length_of_links() } else { 0.0 };
            let open = |job: &LayoutJob<Links>| job.open(start, bound, &mut is_late);
            multistart::run(
                link,
                (&settings, began),
                || LayoutJob::new(&model, tuning, Links::of(&model)),
                open,
                &mut watch,
            )?
        }
        (Method::Auto, _) => {
            return Err(Error::argument(
                "the objective cost needs the caller's function; use arrange in place of solve",
            ));
        }
        (Method::Paper, _) => {
            let open = |_: &PaperJob| {
                let known = start.map(|packing| (packing.volume(), packing.clone()));
                Ok(Initial { planner: Unsteered { lower_bound: Bounds::of(&model).volume }, known })
            };
            multistart::run(link, (&settings, began), || PaperJob::new(&model, paper), open, &mut watch)?
        }
    };
    if let Some(failure) = run_status.failure {
        return Err(failure.0);
    }
    solution.update(&model, &run_status);
    Ok(solution)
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
