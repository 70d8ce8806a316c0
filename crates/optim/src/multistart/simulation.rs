//! A run as many workers would make it, on one thread. The benchmarks measure with it what a cluster gains.
//!
//! The starts are real, and each takes the processor time that it took here, whatever else the machine does.
//! Only the clock and the master's time are made up.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::run_state::RunState;
use super::{Ending, Initial, Job, Planner, RunSettings, RunStatus, Watch};

/// What the master takes for one report and the next task: about the most that was measured over MPI.
const SERVING: Duration = Duration::from_micros(100);

/// That of this thread.
fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for the write.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub(super) fn run<J: Job, P: Planner<J>>(
    job: &J,
    initial: Initial<P, J::Point>,
    settings: &RunSettings,
    workers: usize,
    watch: Watch<'_, J::Point>,
) -> RunStatus<J::Point> {
    let mut run_state = RunState::new(initial, settings, workers, 0.0);
    let (mut now, mut worked, mut tools) = (Duration::ZERO, Duration::ZERO, None);
    // By the time at which they reach the master.
    let mut reports = BTreeMap::new();
    loop {
        while run_state.run_status.ending.is_none()
            && reports.len() < workers
            && let Some(task) = run_state.next_task(1)
        {
            let (began, before) = (Instant::now(), processor_time());
            let is_past = |taken: Duration| (now + taken).as_secs_f64() >= settings.seconds;
            // The wall's clock is never behind, and is the quicker to read.
            let mut is_late = || is_past(began.elapsed()) && is_past(processor_time() - before);
            let report = task.perform(job, &mut tools, settings.seed, &mut is_late);
            let taken = processor_time() - before;
            worked += taken;
            reports.insert((now + taken, report.starts.start), report);
        }
        let Some(((arrival, _), report)) = reports.pop_first() else { break };
        now = now.max(arrival) + SERVING;
        if now.as_secs_f64() >= settings.seconds {
            run_state.close(Ending::Time, now.as_secs_f64());
        }
        run_state.enter(report, now.as_secs_f64());
        if run_state.run_status.ending.is_none() && watch(&run_state.run_status).is_break() {
            run_state.close(Ending::Callback, now.as_secs_f64());
        }
    }
    let busy = worked.as_secs_f64() / (workers as f64 * now.as_secs_f64().min(settings.seconds));
    log::info!("{workers} simulated workers were {:.0}% busy for {now:.3?}", 100.0 * busy);
    run_state.run_status
}
