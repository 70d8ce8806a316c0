//! How a problem is to be solved.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use boxpack_optim::minimize::Setup;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::{logging, memory};
use crate::model::Packing;
use crate::multistart::{MAX_THREADS, RunSettings};
use crate::params::Tuning;
use crate::ralg::Params;
use crate::solution::{Earlier, Provenance, Solution, StartReport, Status};
use crate::strategy::penalty as paper;

/// The time limit of a run that was given no limit.
const DEFAULT_SECONDS: f64 = 10.0;
/// Spreads the seeds of resumed runs far from the small ones that people type.
const SEED_STRIDE: u64 = 0x1E37_79B9_7F4A_7C15;

/// The search to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// A steered mix of exact, constructive and local searches.
    #[default]
    Auto,
    /// The paper's: uniform starts, exact penalties and the r-algorithm.
    Paper,
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Auto => "auto",
            Self::Paper => "paper",
        })
    }
}

type Observe = dyn Fn(&StartReport) -> ControlFlow<()> + Send + Sync;

#[doc(hidden)]
#[derive(Clone)]
pub struct PackingObserver(pub(crate) Arc<Observe>);

// Options have always had these traits. An observer's panic ends its run with an error.
impl UnwindSafe for PackingObserver {}
impl RefUnwindSafe for PackingObserver {}

impl fmt::Debug for PackingObserver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("PackingObserver")
    }
}

/// By default: [`Method::Auto`], seed 1, one thread per rank, and 10 s unless a limit is set.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) paper: paper::Settings,
    #[doc(hidden)]
    pub start: Option<Packing>,
    #[doc(hidden)]
    pub checkpoint: Option<PathBuf>,
    pub(crate) earlier: Earlier,
    pub(crate) tuning: Tuning,
    pub(crate) has_early_progress: bool,
    #[doc(hidden)]
    pub observer: Option<PackingObserver>,
    /// Whether the C options around these hold a progress callback for a packing run.
    #[doc(hidden)]
    pub has_progress: bool,
    is_strict: bool,
    seed: i64,
    seconds: Option<f64>,
    max_starts: Option<u64>,
    target: f64,
    threads: usize,
    /// For the benchmarks: one thread makes the run of so many workers, and the time limit is on their clock.
    #[doc(hidden)]
    pub simulated_workers: Option<NonZeroUsize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            paper: paper::Settings::default(),
            start: None,
            checkpoint: None,
            earlier: Earlier::default(),
            tuning: Tuning::default(),
            has_early_progress: false,
            observer: None,
            has_progress: false,
            is_strict: false,
            seed: 1,
            seconds: None,
            max_starts: None,
            target: f64::NEG_INFINITY,
            threads: 1,
            simulated_workers: None,
        }
    }
}

impl Options {
    /// The search to run.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
    }

    /// The seed from which every start's random stream comes.
    pub fn set_seed(&mut self, seed: i64) {
        self.seed = seed;
    }

    /// Seconds of wall time. Infinity lifts the limit.
    pub fn set_time_limit(&mut self, seconds: f64) -> Result<()> {
        if seconds.is_nan() || seconds <= 0.0 {
            return Err(Error::argument(format!(
                "the time limit is {seconds:?}; it must be positive, or infinite for no limit"
            )));
        }
        self.seconds = Some(seconds);
        Ok(())
    }

    /// The number of starts. With no time limit, the result is the same on any number of workers.
    pub fn set_max_starts(&mut self, starts: i64) -> Result<()> {
        if starts < 1 {
            return Err(Error::argument(format!("the number of starts is {starts}; it must be 1 or more")));
        }
        self.max_starts = Some(starts as u64);
        Ok(())
    }

    /// Ends the run at this score or a better one. Minus infinity lifts the target.
    pub fn set_target(&mut self, target: f64) -> Result<()> {
        if target.is_nan() {
            return Err(Error::argument("the target is NaN; it must be a number, or minus infinity for none"));
        }
        self.target = target;
        Ok(())
    }

    /// Threads per rank. Zero takes every core that the rank may use.
    pub fn set_threads(&mut self, threads: usize) -> Result<()> {
        if threads > MAX_THREADS {
            return Err(Error::too_large(format!(
                "the number of threads is {threads}; it must be from 1 to {MAX_THREADS}, or 0 for every core"
            )));
        }
        self.threads = threads;
        Ok(())
    }

    /// Whether the progress callback is also called while the first packing is being made, which takes seconds among
    /// many thousands of boxes. It can then end a run at once, but with no packing.
    pub fn set_early_progress(&mut self, is_on: bool) {
        self.has_early_progress = is_on;
    }

    /// `observer` sees each start that a packing run counts, and can end the run. It is called on rank 0's calling
    /// thread: in the order of the starts if their number is the only limit, otherwise as they end.
    ///
    /// ```
    /// # mod boxpack { pub use boxpack_search::options::Options; }
    /// let (sender, history) = std::sync::mpsc::channel();
    /// boxpack::Options::default().set_packing_observer(move |start| {
    ///     sender.send((start.seconds, start.record)).ok();
    ///     std::ops::ControlFlow::Continue(())
    /// });
    /// ```
    pub fn set_packing_observer(&mut self, observer: impl Fn(&StartReport) -> ControlFlow<()> + Send + Sync + 'static) {
        self.observer = Some(PackingObserver(Arc::new(observer)));
    }

    /// Whether a call fails if it would ignore one of these options, such as a checkpoint in a multistart. By default
    /// it only warns in the log, so that one set of options can serve several kinds of call.
    pub fn set_strict(&mut self, is_on: bool) {
        self.is_strict = is_on;
    }

    /// Refuses the first of the `unused` options that is set, or warns of it.
    #[doc(hidden)]
    pub fn check_unused(&self, call: &str, unused: &[(bool, &str)]) -> Result<()> {
        for (_, option) in unused.iter().filter(|option| option.0) {
            if self.is_strict {
                return Err(Error::argument(format!("{call} would ignore {option}; remove that from its options")));
            }
            logging::start();
            log::warn!("{call} ignores {option}");
        }
        Ok(())
    }

    /// A valid packing of the problem to start from. The result is never worse, and the run makes other starts than
    /// the one that found the packing. If it has a number of starts, they depend on the seed and that packing alone.
    pub fn set_start(&mut self, packing: Packing) {
        self.start = Some(packing);
    }

    /// Carries on from an earlier result of the same problem, such as a checkpoint. The run starts from its packing if
    /// that is valid, makes other starts than it did, and adds its starts and seconds to its own.
    pub fn resume(&mut self, earlier: &Solution) -> Result<()> {
        memory::ensure_room(32 * earlier.count * (earlier.dim + 1), "a packing")?;
        let is_valid = matches!(earlier.status(), Status::Optimal | Status::Feasible);
        self.start = earlier.packing().filter(|_| is_valid).cloned();
        self.earlier =
            Earlier { effort: earlier.effort(), score: earlier.score().filter(|_| is_valid), is_proved: false };
        Ok(())
    }

    /// For a caller of [`Self::resume`] that has made sure that `earlier` is a result of the very same problem.
    #[doc(hidden)]
    pub fn trust_proof_of(&mut self, earlier: &Solution) {
        if let Some(score) = earlier.score().filter(|_| earlier.status() == Status::Optimal) {
            (self.target, self.earlier.is_proved) = (score, true);
        }
    }

    /// Makes rank 0 keep the best result of a run in a `.json` or `.csv` file. It is saved as it improves, in at most 2%
    /// of the time, and at the end. A path that cannot be written fails the run at once. A later failure does not end
    /// it, so write the final result yourself to be sure of it.
    pub fn set_checkpoint(&mut self, path: Option<&Path>) {
        self.checkpoint = path.map(Path::to_owned);
    }

    /// The r-algorithm's parameters for [`Method::Paper`] and for a multistart. `None` restores the defaults.
    pub fn set_ralg_params(&mut self, params: Option<&Params>) -> Result<()> {
        params.map_or(Ok(()), Params::validate_for_starts)?;
        self.paper.ralg = params.copied();
        Ok(())
    }

    #[doc(hidden)]
    pub fn set_penalties(&mut self, penalties: [f64; 3]) -> Result<()> {
        for (number, penalty) in (1..).zip(penalties) {
            if !(penalty.is_finite() && (penalty > 0.0 || (number == 3 && penalty == 0.0))) {
                return Err(Error::argument(format!(
                    "the penalty P{number} is {penalty:?}; it must be finite and positive, and only P3 may be 0"
                )));
            }
        }
        self.paper.penalties = Some(penalties);
        Ok(())
    }

    /// For the benchmarks: `SWITCH=off`, or `WEIGHT=FACTOR`.
    #[doc(hidden)]
    pub fn tune(&mut self, setting: &str) -> Result<()> {
        self.tuning.set(setting)
    }

    #[doc(hidden)]
    pub fn multistart(&self, n: usize, bounds: Option<[&[f64]; 2]>) -> Result<Setup> {
        self.check_for_multistart()?;
        Setup::new(n, bounds, self.paper.ralg, self.settings())
    }

    fn check_for_multistart(&self) -> Result<()> {
        if self.observer.is_some() {
            return Err(Error::argument("a multistart would ignore the packing observer; use set_observer"));
        }
        let unused = [
            (self.method != Method::Auto, "the method"),
            (self.paper.penalties.is_some(), "the penalties"),
            (self.start.is_some(), "the packing to start from"),
            (self.checkpoint.is_some(), "the checkpoint"),
            (self.has_progress, "the progress callback of a packing run"),
            (self.has_early_progress, "early progress"),
        ];
        self.check_unused("a multistart", &unused)
    }

    pub(crate) fn check_for_packing(&self) -> Result<()> {
        let paper::Settings { penalties, ralg } = self.paper;
        let unused = [(penalties.is_some(), "the penalties"), (ralg.is_some(), "the r-algorithm's parameters")];
        self.check_unused("the method AUTO", if self.method == Method::Auto { &unused } else { &[] })
    }

    pub(crate) fn provenance(&self, ranks: usize) -> Provenance {
        let workers = [ranks, self.settings().threads_here()];
        Provenance::new(env!("CARGO_PKG_VERSION").into(), self.method, self.seed, workers)
    }

    /// What sets the starts of a restart apart from those that were made before. A job that has gained nothing hands
    /// on the packing that it was given, so a run that need not be repeatable takes the time of day.
    pub(crate) fn restart_salt(&self) -> u64 {
        let Some(start) = &self.start else { return 0 };
        let mix = |salt: u64, bits: u64| (salt.rotate_left(29) ^ bits).wrapping_mul(SEED_STRIDE);
        match self.max_starts {
            None => mix(0, SystemTime::now().duration_since(UNIX_EPOCH).map_or(1, |time| time.as_nanos() as u64)),
            Some(_) if self.earlier.effort.seconds > 0.0 => 0,
            Some(_) => start.0.sides.iter().chain(&start.0.centers).map(|length| length.to_bits()).fold(1, mix),
        }
    }

    pub(crate) fn settings(&self) -> RunSettings {
        let unless_set = if self.max_starts.is_some() { f64::INFINITY } else { DEFAULT_SECONDS };
        // The same seed would only repeat the starts that were made. On many boxes, none may have run to its end.
        let done = self.earlier.effort;
        let work_done = if done.starts > 0 { done.starts } else { done.seconds.to_bits() };
        RunSettings {
            seed: (self.seed as u64).wrapping_add(SEED_STRIDE.wrapping_mul(work_done)),
            seconds: self.seconds.unwrap_or(unless_set),
            reserve: 0.0,
            max_starts: self.max_starts,
            target: self.target,
            threads: self.threads,
            simulated_workers: self.simulated_workers,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_time_limit_holds_only_while_no_limit_is_set() {
        let mut options = Options::default();
        assert_eq!(options.settings().seconds, 10.0);
        options.set_max_starts(5).unwrap();
        assert_eq!(options.settings().seconds, f64::INFINITY);
        options.set_time_limit(60.0).unwrap();
        assert_eq!((options.settings().seconds, options.settings().max_starts), (60.0, Some(5)));
    }
}
