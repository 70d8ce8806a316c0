//! A run as many workers would make it, on one thread. The benchmarks measure with it what a cluster gains.
//!
//! The starts are real, and each takes the processor time that it took here, whatever else the machine does.
//! So does the first packing, and each worker makes its own tools. Only the clock and the master's time are made up.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::run_state::RunState;
use super::{Ending, Initial, Job, Planner, RunSettings, RunStatus, Watch};
use crate::base::error::Result;

/// What the master takes for one report and the next task, unless its planner takes longer here. That is about the most
/// that was measured over MPI.
const SERVING: Duration = Duration::from_micros(100);

/// That of this thread.
fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for the write.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Moves the clock on by the time that the master's `work` takes beyond what is prepaid.
fn charged<T>((now, prepaid): (&mut Duration, &mut Duration), work: impl FnOnce() -> T) -> T {
    let (before, outcome) = (processor_time(), work());
    let taken = processor_time() - before;
    (*now, *prepaid) = (*now + taken.saturating_sub(*prepaid), prepaid.saturating_sub(taken));
    outcome
}

pub(super) fn run<J: Job, P: Planner<J>>(
    job: &J,
    open: impl FnOnce(&J) -> Result<Initial<P, J::Point>>,
    settings: &RunSettings,
    workers: usize,
    watch: Watch<'_, J::Point>,
) -> Result<RunStatus<J::Point>> {
    let before = processor_time();
    let initial = open(job)?;
    let (mut now, mut worked) = (processor_time() - before, Duration::ZERO);
    let mut run_state = RunState::new(initial, settings, workers, now.as_secs_f64());
    // By the time at which they reach the master, each with the tools of its worker.
    let (mut reports, mut idle_tools) = (BTreeMap::new(), Vec::new());
    // What the master has been charged for its planner and has not used.
    let mut prepaid = Duration::ZERO;
    loop {
        while run_state.run_status.ending.is_none()
            && reports.len() < workers
            && let Some(task) = charged((&mut now, &mut prepaid), || run_state.next_task(1))
        {
            let (began, before, mut tools) = (Instant::now(), processor_time(), idle_tools.pop());
            let is_past = |taken: Duration| (now + taken).as_secs_f64() >= settings.seconds;
            // The wall's clock is never behind, and is the quicker to read.
            let mut is_late = || is_past(began.elapsed()) && is_past(processor_time() - before);
            let report = task.perform(job, &mut tools, settings.seed, &mut is_late);
            let taken = processor_time() - before;
            worked += taken;
            reports.insert((now + taken, report.starts.start), (report, tools));
        }
        let Some(((arrival, _), (report, tools))) = reports.pop_first() else { break };
        idle_tools.extend(tools);
        (now, prepaid) = (now.max(arrival) + SERVING, SERVING);
        if now.as_secs_f64() >= settings.seconds {
            run_state.close(Ending::Time, now.as_secs_f64());
        }
        let seconds = now.as_secs_f64();
        charged((&mut now, &mut prepaid), || run_state.enter(report, seconds));
        if run_state.run_status.ending.is_none() && watch(&run_state.run_status).is_break() {
            run_state.close(Ending::Callback, now.as_secs_f64());
        }
    }
    let busy = worked.as_secs_f64() / (workers as f64 * now.as_secs_f64().min(settings.seconds));
    log::info!("{workers} simulated workers were {:.0}% busy for {now:.3?}", 100.0 * busy);
    Ok(run_state.run_status)
}
