//! The Master-Slave multistart, over ranks and threads. It knows nothing of boxes.
//!
//! Every thread makes starts. The calling thread of each rank also carries that rank's messages, from
//! a hook inside its own starts, and on rank 0 it is the master.

mod channel;
mod idle_workers;
mod link;
mod master;
mod pace;
mod relay;
mod run_state;
mod simulation;
mod task;
mod worker_pool;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::Instant;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::Interrupt;
use crate::base::cores;
use crate::base::error::{Error, Failure, Result, catch_panic};
use crate::base::random::Stream;
use channel::Channel;
pub use link::{Alone, Backoff, Link, Message, Tag, share};

/// The longest pause between two calls of the watcher.
pub const WATCH_SECONDS: f64 = 0.1;
/// The most threads a rank can be asked for.
pub const MAX_THREADS: usize = 1024;

/// A value that can cross threads and ranks.
pub trait Wire: Serialize + DeserializeOwned + Send {}
impl<T: Serialize + DeserializeOwned + Send> Wire for T {}

/// What every worker does. A start's result may depend on its stream and its plan alone.
pub trait Job: Sync {
    /// The master's instructions for one start.
    type Plan: Wire + Clone;
    /// What one start tells the master, for planning later ones.
    type Feedback: Wire;
    /// The solution that goes with a value.
    type Point: Wire;
    /// One thread's reusable memory.
    type Tools;

    fn tools(&self) -> Result<Self::Tools>;

    fn run(&self, tools: &mut Self::Tools, plan: &Self::Plan, start: Start<'_>) -> Result<StartResult<Self>>;

    /// Joins the feedback of two starts of one batch.
    fn gather(earlier: &mut Self::Feedback, later: Self::Feedback) {
        *earlier = later;
    }
}

/// One start, as its job sees it.
pub struct Start<'a> {
    pub index: u64,
    pub stream: Stream,
    /// A point whose value is not under this one is of no use. It must not steer the start.
    pub to_beat: f64,
    pub interrupt: Interrupt<'a>,
}

/// What one start gives back.
pub struct StartResult<J: Job + ?Sized> {
    pub best: Option<(f64, J::Point)>,
    pub feedback: J::Feedback,
    /// Ends the run like an error, but `best` still counts.
    pub failure: Option<Error>,
}

/// The master's side of a job. It never sees the clock, so unless it is eager, a longer run extends a shorter one.
pub trait Planner<J: Job> {
    /// Whether plans depend on feedback. If not, starts go out in batches and `learn` is never called.
    const STEERS: bool;
    /// In a reproducible run, one start may be open for each so many that are settled. The fewer, the sooner many
    /// workers are busy, and the less each plan knows.
    const STARTS_PER_LAG: u64 = 8;

    fn plan(&mut self, index: u64) -> J::Plan;

    /// Called before each `plan` of a steered job: that start should take `factor` times the usual
    /// work, so that the master keeps up with many workers. Like the lag, it never depends on timing.
    fn set_work_factor(&mut self, _factor: u64) {}

    /// Asked once, in a run on many workers that has no number of starts. If it agrees, the run is eager: each start is
    /// planned when a worker is free, from all the feedback that has come.
    fn make_eager(&mut self, _workers: u64) -> bool {
        false
    }

    /// Called in the order of the starts, each at a fixed distance behind `plan`; in an eager run, as they end.
    fn learn(&mut self, feedback: J::Feedback);

    /// Sees the feedback of all starts as they are counted, steered or not, and can end the run. Their order may
    /// depend on timing, so this must not steer.
    fn observe(&mut self, _feedback: &J::Feedback) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A value that no point is under; infinite once it is proved that no point exists.
    fn lower_bound(&self) -> f64;

    /// How far rounding may put a value under the bound, beyond a small share of the bound itself.
    fn rounding(&self) -> f64 {
        0.0
    }
}

/// The planner of a job whose starts are independent.
pub struct Unsteered {
    pub lower_bound: f64,
}

impl<J: Job<Plan = ()>> Planner<J> for Unsteered {
    const STEERS: bool = false;

    fn plan(&mut self, _: u64) {}

    fn learn(&mut self, _: J::Feedback) {}

    fn lower_bound(&self) -> f64 {
        self.lower_bound
    }
}

/// When a run ends, and what it runs on.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RunSettings {
    pub seed: u64,
    /// May be infinite.
    pub seconds: f64,
    /// Once there is a record, the run ends so many seconds sooner.
    pub reserve: f64,
    pub max_starts: Option<u64>,
    pub target: f64,
    /// Per rank; zero for every core the rank may use.
    pub threads: usize,
    /// If set, rank 0 alone makes the run of so many workers, and `seconds` are theirs.
    pub simulated_workers: Option<NonZeroUsize>,
}

impl RunSettings {
    pub fn threads_here(&self) -> usize {
        match self.threads {
            0 => cores::count().min(MAX_THREADS),
            threads => threads,
        }
    }

    /// Whether the result must not depend on the number of workers.
    fn is_reproducible(&self) -> bool {
        self.max_starts.is_some() && self.seconds.is_infinite()
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Proof,
    Target,
    Time,
    Starts,
    Callback,
    Failure,
}

/// A value, its point, and the start that found it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record<P> {
    pub value: f64,
    pub start: u64,
    pub point: P,
}

/// Where a run stands, or how it ended.
#[derive(Debug, Serialize, Deserialize)]
pub struct RunStatus<P> {
    pub record: Option<Record<P>>,
    pub lower_bound: f64,
    /// A bound that the record has beaten, which is a bug in the job. From then on the run has no bound.
    pub false_bound: Option<f64>,
    pub starts: u64,
    pub seconds: f64,
    pub seconds_to_best: f64,
    pub ending: Option<Ending>,
    /// The first error of any start or rank.
    pub failure: Option<Failure>,
}

/// The greatest value that has reached `goal`, allowing for rounding.
fn reach_of(goal: f64) -> f64 {
    goal * (1.0 + 1e-9_f64.copysign(goal))
}

impl<P> RunStatus<P> {
    fn record_value(&self) -> f64 {
        self.record.as_ref().map_or(f64::INFINITY, |record| record.value)
    }

    /// Whether the record is the optimum, or no point exists.
    pub fn is_proved(&self) -> bool {
        self.record_value() <= reach_of(self.lower_bound)
    }

    fn fail(&mut self, error: Error) {
        self.failure.get_or_insert(Failure(error));
        self.ending = Some(Ending::Failure);
    }
}

/// Sees the status on the master after each new record and ten times a second, and can end the run.
pub type Watch<'a, P> = &'a mut dyn FnMut(&RunStatus<P>) -> ControlFlow<()>;

/// What rank 0 brings to a run.
pub struct Initial<P, Point> {
    pub planner: P,
    /// A value and a point known before any start.
    pub known: Option<(f64, Point)>,
}

/// Runs a job on every rank of `link`, and gives each the same status or the same error.
/// `prepare` is called on every rank and `open` on rank 0. Neither can leave the others waiting.
pub fn run<J: Job, P: Planner<J>>(
    link: &mut dyn Link,
    (settings, began): (&RunSettings, Instant),
    prepare: impl FnOnce() -> Result<J>,
    open: impl FnOnce(&J) -> Result<Initial<P, J::Point>>,
    watch: Watch<'_, J::Point>,
) -> Result<RunStatus<J::Point>> {
    if link.rank() == 0 && settings.threads != 1 && link.expects_one_thread() {
        log::warn!("MPI was started for one thread; with more, ask MPI_Init_thread for MPI_THREAD_FUNNELED");
    }
    let mut channel = Channel::new(link);
    if channel.rank() == 0 {
        let run_status = catch_panic(|| {
            let job = prepare()?;
            match settings.simulated_workers {
                None => master::run(&mut channel, &job, open(&job)?, (settings, began), watch),
                Some(workers) => simulation::run(&job, open, settings, workers.get(), watch),
            }
        });
        let late_failure = channel.dismiss_all()?;
        share(link, || {
            let mut run_status = run_status?;
            late_failure.into_iter().for_each(|error| run_status.fail(error));
            run_status.seconds = began.elapsed().as_secs_f64();
            Ok(run_status)
        })
    } else {
        let outcome = catch_panic(|| relay::run(&mut channel, &prepare()?, settings));
        channel.sign_off(outcome.err())?;
        share(link, || Err(Error::internal("a rank other than 0 was asked for the result")))
    }
}
