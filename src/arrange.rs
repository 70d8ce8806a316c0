//! The layout of least cost under a caller's own function, from end to end.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::base::error::{Error, Result};
use crate::base::logging;
use crate::model::cost::Cost;
use crate::model::{Objective, Problem, Stowage};
use crate::multistart::{self, Alone, Link, RunStatus, share};
use crate::objective::layout::LayoutJob;
use crate::options::Options;
use crate::solution::Solution;
use crate::solve::{FIRST_PACKING_GRACE, Progress, Setup, setup};

/// Arranges the boxes of a problem whose objective is [`Objective::Cost`], on the threads of this process.
///
/// `cost(centers, sizes, subgradient)` gets the centres, from the container's middle, and the turned sizes, box by
/// box. It returns its value and writes every entry of a subgradient in the centres; `None` ends the run with an
/// error. The boxes that it sees are between the walls, but may overlap. A layout at which it gives NaN or infinity
/// is passed over. See [`solve_local`](crate::solve_local) for `progress`.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut problem = boxpack::Problem::new(1, &[2.0, 2.0])?;
/// problem.add_container(&[10.0], Some(1), 1.0)?;
/// problem.set_objective(boxpack::Objective::Cost);
/// let mut options = boxpack::Options::default();
/// options.set_max_starts(4)?;
/// let inertia = |centers: &[f64], _: &[f64], subgradient: &mut [f64]| {
///     subgradient.iter_mut().zip(centers).for_each(|(slope, center)| *slope = 2.0 * center);
///     Some(centers.iter().map(|center| center * center).sum())
/// };
/// let solution = boxpack::arrange_local(&problem, inertia, &options, |_| ControlFlow::Continue(()))?;
/// assert!((solution.score().unwrap() - 2.0).abs() < 1e-9);
/// # Ok::<(), boxpack::Error>(())
/// ```
pub fn arrange_local(
    problem: &Problem,
    cost: impl Fn(&[f64], &[f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    let cost = |_: usize, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| cost(centers, sizes, subgradient);
    let (solution, failure) = arrange_on(&mut Alone, Ok((problem, options)), Ok(&cost), &mut progress)?;
    failure.map_or(Ok(solution), Err)
}

/// [`arrange_local`] on all ranks of `comm`. Collective: every rank gets the same solution or the same error.
///
/// Every rank passes its own `cost`. Only rank 0's `problem`, `options` and `progress` count.
#[cfg(feature = "mpi")]
pub fn arrange(
    comm: &impl mpi::traits::Communicator,
    problem: Option<&Problem>,
    cost: impl Fn(&[f64], &[f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    let input = problem.map(|problem| (problem, options)).ok_or_else(|| Error::argument("rank 0 has no problem"));
    let cost = |_: usize, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| cost(centers, sizes, subgradient);
    let (solution, failure) = arrange_on(&mut multistart::MpiLink::of(comm)?, input, Ok(&cost), &mut progress)?;
    failure.map_or(Ok(solution), Err)
}

/// [`Cost::evaluate`] after the number of axes, which only rank 0's caller need know.
pub(crate) type Function<'a> = &'a (dyn Fn(usize, &[f64], &[f64], &mut [f64]) -> Option<f64> + Sync);

struct CallersCost<'a> {
    dim: usize,
    function: Function<'a>,
}

impl Cost for CallersCost<'_> {
    fn evaluate(&self, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]) -> Option<f64> {
        // An entry that the function forgets must not pass for a slope.
        subgradient.fill(f64::NAN);
        (self.function)(self.dim, centers, sizes, subgradient)
    }
}

/// `input` counts on rank 0 only. An error in it, or in any rank's `function`, becomes every rank's.
/// A failure during the search comes beside the best solution until then.
pub(crate) fn arrange_on(
    link: &mut dyn Link,
    input: Result<(&Problem, &Options)>,
    function: Result<Function<'_>>,
    progress: Progress,
) -> Result<(Solution, Option<Error>)> {
    let began = Instant::now();
    logging::start();
    let start = input.as_ref().ok().and_then(|(_, options)| options.start.as_ref()).map(|packing| &packing.0);
    let Setup { model, settings, .. } = share(link, || match input? {
        input if input.0.objective() == Objective::Cost => setup(input),
        (problem, _) => Err(Error::argument(format!(
            "a cost function needs the objective cost, but the objective is {}",
            problem.objective()
        ))),
    })?;
    let mut solution = Solution::empty(&model);
    let mut watch = |run_status: &RunStatus<Stowage>| {
        solution.update(&model, run_status);
        progress(&solution)
    };
    let mut is_late = || began.elapsed().as_secs_f64() > settings.seconds + FIRST_PACKING_GRACE;
    let prepare = || LayoutJob::new(&model, CallersCost { dim: model.dim, function: function? });
    let open = |job: &LayoutJob<CallersCost>| job.open(start, f64::NEG_INFINITY, &mut is_late);
    let run_status = multistart::run(link, (&settings, began), prepare, open, &mut watch)?;
    solution.update(&model, &run_status);
    Ok((solution, run_status.failure.map(|failure| failure.0)))
}
