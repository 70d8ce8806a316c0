//! Solving and arranging, with a checkpoint if the options ask for one.

use std::ops::ControlFlow;

use boxpack_search::arrange::{Function, Poses, arrange_on};
use boxpack_search::solve::{Progress, solve_on};

use crate::base::error::{Error, Result, catch_panic};
use crate::files::result_file;
use crate::{Options, Problem, Solution};
use boxpack_optim::multistart::{Alone, Link};

/// Solves on the threads of this process, with no MPI call.
///
/// `progress` is called on this thread after each improvement and about ten times a second.
/// [`ControlFlow::Break`] ends the run with the best packing so far.
pub fn solve_local(
    problem: &Problem,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    run(&mut Alone, Ok((problem, options)), None, &mut progress).and_then(conclude)
}

/// Solves on all ranks of `comm`. Collective: every rank gets the same solution or the same error.
///
/// Only rank 0's `problem`, `options` and `progress` count; see [`solve_local`] for `progress`.
#[cfg(feature = "mpi")]
pub fn solve(
    comm: &impl mpi::traits::Communicator,
    problem: Option<&Problem>,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    let input = problem.map(|problem| (problem, options)).ok_or_else(|| Error::argument("rank 0 has no problem"));
    run(&mut crate::link::MpiLink::of(comm)?, input, None, &mut progress).and_then(conclude)
}

/// Arranges the boxes of a problem whose objective is [`Objective::Cost`](crate::Objective::Cost), on the threads of this process.
///
/// `cost(centers, sizes, subgradient)` gets the centres, from the container's middle, and the turned sizes, box by
/// box. It returns its value and writes every entry of a subgradient in the centres; `None` ends the run with an
/// error. The boxes that it sees are between the walls, but may overlap. A layout at which it gives NaN or infinity
/// is passed over. The length of the problem's links, if it has any, is added to it. See [`solve_local`] for `progress`.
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
    let call =
        &|poses: &Poses<'_>, slopes: &mut [f64], _: &mut [f64], _: &mut [f64]| cost(poses.centers, poses.sizes, slopes);
    run(&mut Alone, Ok((problem, options)), Some(Ok(Function { call, constraints: None })), &mut progress)
        .and_then(conclude)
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
    let call =
        &|poses: &Poses<'_>, slopes: &mut [f64], _: &mut [f64], _: &mut [f64]| cost(poses.centers, poses.sizes, slopes);
    run(&mut crate::link::MpiLink::of(comm)?, input, Some(Ok(Function { call, constraints: None })), &mut progress)
        .and_then(conclude)
}

/// [`arrange_local`] with a function that also sees the turns, and has so many `constraints` g <= 0, which every result
/// keeps.
///
/// `function(poses, subgradient, values, subgradients)` returns the cost and writes its `subgradient`. It also writes
/// each constraint's value, and their subgradients in the centres, one after another. All subgradients are zero on entry.
/// There is no tolerance: if no layout is found at which every value is at most 0, the solution has no packing.
pub fn arrange_constrained_local(
    problem: &Problem,
    constraints: usize,
    function: impl Fn(&Poses<'_>, &mut [f64], &mut [f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    let function = Function { call: &function, constraints: Some(constraints) };
    run(&mut Alone, Ok((problem, options)), Some(Ok(function)), &mut progress).and_then(conclude)
}

/// [`arrange_constrained_local`] on all ranks of `comm`, as [`arrange`] is.
#[cfg(feature = "mpi")]
pub fn arrange_constrained(
    comm: &impl mpi::traits::Communicator,
    problem: Option<&Problem>,
    constraints: usize,
    function: impl Fn(&Poses<'_>, &mut [f64], &mut [f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    let input = problem.map(|problem| (problem, options)).ok_or_else(|| Error::argument("rank 0 has no problem"));
    let function = Function { call: &function, constraints: Some(constraints) };
    run(&mut crate::link::MpiLink::of(comm)?, input, Some(Ok(function)), &mut progress).and_then(conclude)
}

fn conclude((solution, failure): (Solution, Option<Error>)) -> Result<Solution> {
    failure.map_or(Ok(solution), Err)
}

/// Solves, or with a `cost` arranges. A failure of the cost comes beside the best solution until then.
pub(crate) fn run(
    link: &mut dyn Link,
    input: Result<(&Problem, &Options)>,
    cost: Option<Result<Function<'_>>>,
    progress: Progress,
) -> Result<(Solution, Option<Error>)> {
    let mut checkpoint = None;
    let input = input.and_then(|(problem, options)| {
        if let Some(path) = options.checkpoint.as_ref().filter(|_| link.rank() == 0) {
            checkpoint = Some(catch_panic(|| result_file(path, problem).map_err(boxpack_files::to_error))?);
        }
        Ok((problem, options))
    });
    let warn = |saved: anyhow::Result<()>| saved.unwrap_or_else(|error| log::warn!("the checkpoint: {error:#}"));
    let mut watch = |best: &Solution| {
        let flow = progress(best);
        checkpoint.iter_mut().for_each(|file| warn(file.offer(best, flow.is_break())));
        flow
    };
    let (solution, failure) = match cost {
        None => (solve_on(link, input, &mut watch)?, None),
        Some(cost) => arrange_on(link, input, cost, &mut watch)?,
    };
    checkpoint.iter().filter(|file| !file.would_lose_by(&solution)).for_each(|file| warn(file.write(&solution)));
    Ok((solution, failure))
}
