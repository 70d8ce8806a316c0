//! `boxpack solve`.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use boxpack::{Options, Problem};

use crate::args::{Method, SearchArgs, SolveArgs};
use crate::destination::Claims;
use crate::input::spec::Spec;
use crate::launch::{Workers, catch_signals};
use crate::load::load;
use crate::picture::Pictures;
use crate::progress::Progress;
use crate::result::Outcome;
use crate::saver::Saver;
use crate::summary::summary;
use crate::verify::{Flaw, fault, flaw};
use crate::words::{named, tell};

const DEFAULT_SECONDS: f64 = 10.0;
/// The search gets this long even if reading the input used up the time limit.
const LEAST_SECONDS: f64 = 0.1;
/// About what the last save and the summary take.
const SAVE_SECONDS_PER_BOX: f64 = 5e-6;
/// Spreads the seeds of resumed runs far from the small ones that people type.
const SEED_STRIDE: i64 = 0x1E37_79B9_7F4A_7C15;

/// Whether there is a packing.
pub fn run(args: &SolveArgs, workers: &Workers, began: Instant) -> Result<bool> {
    let mut options = options(&args.search, workers)?;
    let (spec, problem) = load(&args.problem)?;
    if let Some(target) = args.search.target {
        target.score_of(&spec).and_then(|score| Ok(options.set_target(score)?)).context("--target")?;
    }
    let fingerprint = spec.fingerprint();
    let earlier = args.resume.as_ref().map(|path| resumable(path, &spec, &problem, &fingerprint)).transpose()?;
    if let Some(earlier) = &earlier {
        carry_on(earlier, &args.search, &mut options)?;
    }
    let mut claims = Claims::default();
    claims.protect(&args.problem.file, "the input");
    let mut saver = args.output.as_ref().map(|path| Saver::new(path, &spec, &mut claims)).transpose()?;
    let pictures = Pictures::new(&args.picture, &spec, &mut claims)?;

    let limit = time_limit(&args.search);
    let writing = SAVE_SECONDS_PER_BOX * problem.count() as f64 + pictures.estimated_seconds(problem.count());
    let seconds = (limit - began.elapsed().as_secs_f64() - writing).max(limit.min(LEAST_SECONDS));
    options.set_time_limit(if args.search.simulated_workers.is_some() { limit } else { seconds })?;
    let outcome_of = |solution: &_| Outcome::new(solution, &fingerprint, earlier.as_ref().map(|run| &run.facts));
    let signalled = catch_signals()?;
    let progress = Progress::new(&spec, seconds, args.search.starts);
    let solved = workers.solve(&problem, &options, |solution| {
        let is_stopping = signalled.load(Ordering::Relaxed);
        if let Some(saver) = &mut saver {
            // After a signal, a launcher may kill the job before the search has wound down.
            saver.offer(solution, is_stopping, || outcome_of(solution));
        }
        progress.show(solution);
        if is_stopping { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    drop(progress);
    let solution = solved.map_err(|error| named(error, &spec))?;

    let outcome = outcome_of(&solution);
    let saved = saver.as_ref().map_or(Ok(()), |saver| saver.finish(&outcome));
    let summary = summary(&spec, &problem, &solution, &outcome.facts, workers.ranks());
    if saved.is_err() {
        claims.take_standard_output();
    }
    let reported = claims.report(&summary);
    let drawn = solution.packing().map_or(Ok(()), |packing| pictures.draw(&spec, &problem, packing));
    saved.and(drawn).and(reported).map(|()| solution.packing().is_some())
}

fn time_limit(args: &SearchArgs) -> f64 {
    args.time_limit.unwrap_or(if args.starts.is_some() { f64::INFINITY } else { DEFAULT_SECONDS })
}

fn options(args: &SearchArgs, workers: &Workers) -> Result<Options> {
    let mut options = Options::default();
    options.set_seed(args.seed);
    options.set_method(match args.method {
        Method::Auto => boxpack::Method::Auto,
        Method::Paper => boxpack::Method::Paper,
    });
    options.set_threads(args.threads.unwrap_or(workers.default_threads())).context("--threads")?;
    options.set_time_limit(time_limit(args)).context("--time-limit")?;
    args.starts.map(|starts| options.set_max_starts(starts)).transpose().context("--starts")?;
    options.simulated_workers = args.simulated_workers;
    Ok(options)
}

/// Reads a result, and refuses it unless it belongs to this problem. Earlier versions passed no weight through a fixed
/// height, so a wrong load or order is dropped and not refused.
fn resumable(path: &Path, spec: &Spec, problem: &Problem, fingerprint: &str) -> Result<Outcome> {
    let (mut earlier, name) = (Outcome::read(path, spec)?, path.display());
    ensure!(
        earlier.facts.problem.as_ref().is_none_or(|stored| stored == fingerprint),
        "cannot resume: {name} is a result of another problem; the boxes, containers, rules and objective \
         must be those of the first run, flags included"
    );
    let Some(packing) = &earlier.packing else {
        tell(format_args!("note: {name} holds no packing, so the search starts without one"));
        return Ok(earlier);
    };
    if let Some(fault) = fault(spec, problem, &earlier)? {
        match flaw(problem, packing) {
            Flaw::Order => tell(format_args!("warning: the loading order of {name} is dropped and made anew: {fault}")),
            Flaw::Load => {
                tell(format_args!(
                    "warning: the packing of {name} is dropped, so the search starts without one: {fault}"
                ));
                (earlier.packing, earlier.facts.score) = (None, None);
                return Ok(earlier);
            }
            Flaw::Places => bail!("cannot resume: {name} is not a valid packing of this problem: {fault}"),
        }
    }
    earlier.facts.score = Some(packing.score(problem)?);
    Ok(earlier)
}

fn carry_on(earlier: &Outcome, args: &SearchArgs, options: &mut Options) -> Result<()> {
    // The same seed would only repeat the starts that were made. On many boxes, none may have run to its end.
    let work_done = if earlier.facts.starts > 0 { earlier.facts.starts } else { earlier.facts.seconds.to_bits() };
    options.set_seed(args.seed.wrapping_add(SEED_STRIDE.wrapping_mul(work_done as i64)));
    if let Some(packing) = &earlier.packing {
        options.set_start(packing.clone());
        if let Some(score) = earlier.facts.score.filter(|_| earlier.facts.is_proof()) {
            options.set_target(score)?;
        }
    }
    Ok(())
}
