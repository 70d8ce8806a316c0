//! `boxpack solve`.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use boxpack::{Options, Problem, Solution};
use boxpack_files::destination::{extension, print};
use boxpack_files::history::History;
use boxpack_files::picture::Pictures;
use boxpack_files::result::{Flaw, Format, Outcome, ResultFile, flaw, is_surveyed};

use crate::args::{Method, SearchArgs, SolveArgs};
use crate::launch::{Workers, catch_signals};
use crate::load::load;
use crate::progress::Progress;
use crate::summary::{summary, turns};
use crate::tell;

const DEFAULT_SECONDS: f64 = 10.0;
/// The search gets this long even if reading the input used up the time limit.
const LEAST_SECONDS: f64 = 0.1;
/// About what the last save and the summary take. Surveys double it, and so do cylinders.
const SAVE_SECONDS_PER_BOX: f64 = 5e-6;

/// Whether there is a packing.
pub fn run(args: &SolveArgs, workers: &Workers, began: Instant) -> Result<bool> {
    let mut options = options(&args.search, workers)?;
    let problem = load(&args.problem)?;
    let spec = &problem.0;
    if let Some(target) = args.search.target {
        target.score_of(spec).and_then(|score| Ok(options.set_target(score)?)).context("--target")?;
    }
    if let Some(path) = &args.resume {
        let earlier = resumable(path, &problem)?;
        options.resume(&earlier)?;
        options.trust_proof_of(&earlier);
    }
    let mut claims = args.problem.claims();
    let output = args.output.as_ref().map(|path| ResultFile::new(path, format_of(path)?, &problem, &mut claims));
    let (mut output, pictures) = (output.transpose()?, Pictures::new(&args.picture, spec, &mut claims)?);
    let (mut history, (sender, starts)) = (History::new(&args.history, &mut claims)?, mpsc::channel());
    if !args.history.is_empty() {
        options.set_packing_observer(move |start| match sender.send(start.clone()) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        });
    }

    let limit = time_limit(&args.search);
    let has_cylinders = spec.items.iter().any(|item| item.shape.is_round());
    let per_box = SAVE_SECONDS_PER_BOX * f64::from((1 + u8::from(is_surveyed(spec))) * (1 + u8::from(has_cylinders)));
    let writing = per_box * problem.count() as f64 + pictures.estimated_seconds(problem.count());
    let glance = turns::seconds(spec, limit);
    let held_back = writing + if limit.is_finite() { glance } else { 0.0 };
    let seconds = (limit - began.elapsed().as_secs_f64() - held_back).max(limit.min(LEAST_SECONDS));
    options.set_time_limit(if args.search.simulated_workers.is_some() { limit } else { seconds })?;
    let (signalled, mut has_warned) = (catch_signals()?, false);
    let progress = Progress::new(spec, seconds, args.search.starts);
    let solved = workers.solve(&problem, &options, |solution| {
        let is_stopping = signalled.load(Ordering::Relaxed);
        // After a signal, a launcher may kill the job before the search has wound down.
        if let Some(Err(error)) = output.as_mut().map(|output| output.offer(solution, is_stopping))
            && !std::mem::replace(&mut has_warned, true)
        {
            tell(format_args!("warning: {error:#}; the search goes on, and saving will be tried again"));
        }
        starts.try_iter().for_each(|start| history.add_start(&start));
        history.add_best(solution);
        progress.show(solution);
        if is_stopping { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    drop(progress);
    let solution = solved?;

    let saved = output.map_or(Ok(()), |output| save(&output, &solution));
    starts.try_iter().for_each(|start| history.add_start(&start));
    let recorded = history.finish(spec, &solution);
    let hint = turns::hint(&problem, &solution, glance, &signalled);
    if saved.is_err() {
        claims.take_standard_output();
    }
    let reported = claims.report(&summary(&problem, &solution, workers.ranks(), hint));
    let drawn = solution.packing().map_or(Ok(()), |packing| pictures.draw(&problem, packing, solution.score()));
    saved.and(recorded).and(drawn).and(reported).map(|()| solution.packing().is_some())
}

fn time_limit(args: &SearchArgs) -> f64 {
    args.time_limit.unwrap_or(if args.starts.is_some() { f64::INFINITY } else { DEFAULT_SECONDS })
}

fn options(args: &SearchArgs, workers: &Workers) -> Result<Options> {
    let mut options = Options::default();
    options.set_seed(args.seed);
    options.set_early_progress(true);
    options.set_method(match args.method {
        Method::Auto => boxpack::Method::Auto,
        Method::Paper => boxpack::Method::Paper,
    });
    options.set_threads(args.threads.unwrap_or(workers.default_threads())).context("--threads")?;
    options.set_time_limit(time_limit(args)).context("--time-limit")?;
    args.starts.map(|starts| options.set_max_starts(starts)).transpose().context("--starts")?;
    options.simulated_workers = args.simulated_workers;
    args.tuning.iter().try_for_each(|setting| options.tune(setting))?;
    Ok(options)
}

fn format_of(output: &Path) -> Result<Format> {
    let is_of_another_kind = ["svg", "html", "htm", "png", "tsv", "xls", "xlsx", "ods"].contains(&&*extension(output));
    ensure!(
        !is_of_another_kind,
        "--output writes .json or .csv, not {}; --picture draws .svg or .html",
        output.display()
    );
    Ok(Format::of(output).unwrap_or_else(|_| {
        tell(format_args!("warning: {} will hold JSON, since --output writes only .json and .csv", output.display()));
        Format::Json
    }))
}

/// Writes the final result, to standard output if its own file fails.
fn save(output: &ResultFile, solution: &Solution) -> Result<()> {
    let destination = &output.destination;
    if output.would_lose_by(solution) {
        tell(format_args!("note: there is no packing, so {} is left as it was", destination.path().display()));
        return Ok(());
    }
    let bytes = output.bytes(solution)?;
    match destination.write(&bytes) {
        Err(error) if !destination.is_standard_output() && print(&bytes).is_ok() => {
            bail!("{error:#}; the result went to standard output instead")
        }
        written => written,
    }
}

/// Reads a result, and refuses it unless it belongs to this problem. Earlier versions knew neither doors nor
/// equilibrium, and passed no weight through a fixed height, so what breaks these is dropped and not refused.
fn resumable(path: &Path, problem: &Problem) -> Result<Solution> {
    let (mut earlier, name) = (Outcome::read(path, &problem.0)?, path.display());
    ensure!(
        !earlier.is_of_another(problem),
        "cannot resume: {name} is a result of another problem; the boxes, containers, rules and objective \
         must be those of the first run, flags included"
    );
    match (earlier.fault(problem)?, &mut earlier.packing) {
        (_, None) => tell(format_args!("note: {name} holds no packing, so the search starts without one")),
        (None, _) => {}
        (Some(fault), Some(packing)) => match flaw(problem, packing) {
            Flaw::Order => {
                tell(format_args!("warning: the loading order of {name} is dropped and made anew: {fault}"));
                packing.0.steps.clear();
            }
            Flaw::Handling => {
                tell(format_args!(
                    "warning: the packing of {name} is dropped, so the search starts without one: {fault}"
                ));
                earlier.packing = None;
            }
            Flaw::Places => bail!("cannot resume: {name} is not a valid packing of this problem: {fault}"),
        },
    }
    earlier.into_solution(problem)
}
