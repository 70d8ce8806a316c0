//! The role of rank 0: hand out starts, take reports, watch the clock.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::channel::Channel;
use super::idle_workers::{IdleWorkers, Worker};
use super::pace::Pace;
use super::run_state::RunState;
use super::task::{News, Order, ReportOf, Task};
use super::worker_pool::{self, Role, WorkerPool};
use super::{Ending, Initial, Job, Planner, RunSettings, RunStatus, WATCH_SECONDS, Watch};
use crate::base::error::{Result, catch_panic};

/// A steered start that keeps workers idle is given to a second rank after this many mean task times.
const OVERDUE: f64 = 2.0;
/// Messages read between two looks at the clock.
const MESSAGES_PER_ROUND: usize = 256;

/// A steered task whose report has not come.
struct Open<Plan> {
    task: Task<Plan>,
    /// The first holder, then those who were given a copy.
    ranks: Vec<usize>,
    issued: f64,
}

struct Master<'a, 'b, 'c, J: Job, P> {
    channel: &'a mut Channel<'b>,
    run_state: RunState<J, P>,
    idle_workers: IdleWorkers,
    pace: Pace,
    open: BTreeMap<u64, Open<J::Plan>>,
    /// A running mean.
    task_seconds: f64,
    began: Instant,
    time_limit: f64,
    reserve: f64,
    /// Gone once it has asked to stop.
    watch: Option<Watch<'c, J::Point>>,
    watched: f64,
    registered: bool,
    /// The reports of other ranks in this round.
    remote_reports: u32,
}

pub(super) fn run<J: Job, P: Planner<J>>(
    channel: &mut Channel<'_>,
    job: &J,
    initial: Initial<P, J::Point>,
    (settings, began): (&RunSettings, Instant),
    watch: Watch<'_, J::Point>,
) -> Result<RunStatus<J::Point>> {
    let (ranks, threads) = (channel.size(), settings.threads_here());
    log::info!("searching on {ranks} rank(s) of {threads} thread(s), seed {}", settings.seed as i64);
    let now = began.elapsed().as_secs_f64();
    let mut master = Master {
        run_state: RunState::new(initial, settings, ranks * threads, now),
        idle_workers: IdleWorkers::new(ranks)?,
        pace: Pace::new((ranks * threads) as u64, now),
        channel,
        open: BTreeMap::new(),
        task_seconds: 0.01,
        began,
        time_limit: settings.seconds,
        reserve: settings.reserve,
        watch: Some(watch),
        watched: 0.0,
        registered: false,
        remote_reports: 0,
    };
    worker_pool::work(job, settings, &mut master)?;
    // The watcher also sees a record that came in after the end.
    master.show(began.elapsed().as_secs_f64());
    let run_status = master.run_state.run_status;
    log::info!("ended after {} starts: {:?}", run_status.starts, run_status.ending.unwrap_or(Ending::Failure));
    Ok(run_status)
}

impl<J: Job, P: Planner<J>> Role<J> for Master<'_, '_, '_, J, P> {
    fn serve(&mut self, pool: &mut WorkerPool<'_, J>) -> Result<bool> {
        catch_panic(|| {
            let now = self.began.elapsed().as_secs_f64();
            self.pace.note_round(now);
            let busy = self.collect(pool, now)?;
            if now >= self.time_limit - self.run_state.run_status.record.as_ref().map_or(0.0, |_| self.reserve) {
                self.run_state.close(Ending::Time, now);
            }
            if self.run_state.run_status.ending.is_none() {
                self.hand_out(pool, now)?;
                if let reports @ 1.. = std::mem::take(&mut self.remote_reports) {
                    log::trace!("served {reports} report(s) in {:.9} s", self.began.elapsed().as_secs_f64() - now);
                }
                self.show(now);
            }
            if let Some(ending) = self.run_state.run_status.ending {
                self.run_state.close(ending, now);
                pool.abandon_before(u64::MAX);
                self.channel.dismiss()?;
            }
            Ok(busy)
        })
    }

    fn interval(&self, _: &WorkerPool<'_, J>) -> Duration {
        worker_pool::BRISK_INTERVAL
    }

    fn is_over(&self) -> bool {
        self.run_state.run_status.ending.is_some() && self.channel.is_closed()
    }
}

impl<J: Job, P: Planner<J>> Master<'_, '_, '_, J, P> {
    fn collect(&mut self, pool: &mut WorkerPool<'_, J>, now: f64) -> Result<bool> {
        let mut busy = false;
        if !std::mem::replace(&mut self.registered, true) {
            self.idle_workers.register(0, pool.size(), now);
        }
        while let Some(report) = pool.next_report() {
            self.accept(pool, 0, report, now)?;
            busy = true;
        }
        for _ in 0..MESSAGES_PER_ROUND {
            match self.channel.receive()? {
                Some((rank, News::Ready { threads })) => self.idle_workers.register(rank, threads, now),
                Some((rank, News::Done(report))) => self.accept(pool, rank, report, now)?,
                None => break,
            }
            busy = true;
        }
        if let Some(error) = self.channel.take_failure() {
            self.run_state.run_status.fail(error);
        }
        Ok(busy)
    }

    fn accept(&mut self, pool: &WorkerPool<'_, J>, rank: usize, mut report: ReportOf<J>, now: f64) -> Result<()> {
        self.remote_reports += u32::from(rank > 0);
        self.idle_workers.release(Worker { rank, batch: self.pace.next_batch(report.made, report.seconds) }, now);
        if self.channel.size() > 1 {
            report.failure.iter_mut().for_each(|failure| failure.0 = failure.0.clone().on_rank(rank));
        }
        let first = report.starts.start;
        if P::STEERS && report.failure.is_none() && self.run_state.has_report(first) {
            return Ok(());
        }
        self.task_seconds += (report.seconds - self.task_seconds) / 16.0;
        self.run_state.enter(report, now);
        let Some(open) = self.open.remove(&first).filter(|_| self.run_state.run_status.ending.is_none()) else {
            return Ok(());
        };
        self.idle_workers.note_on_time(rank);
        if open.ranks[0] != rank {
            log::debug!("rank {rank} overtook rank {} on start {first}", open.ranks[0]);
            self.idle_workers.note_overtaken(open.ranks[0], now, self.task_seconds);
        }
        for &loser in open.ranks.iter().filter(|&&holder| holder != rank) {
            match loser {
                0 => pool.abandon_before(first + 1),
                _ => self.channel.send(loser, &Order::<J::Plan>::AbandonBefore(first + 1))?,
            }
        }
        Ok(())
    }

    fn hand_out(&mut self, pool: &mut WorkerPool<'_, J>, now: f64) -> Result<()> {
        self.idle_workers.wake(now);
        while let Some(Worker { rank, batch }) = self.idle_workers.first_free()
            && let Some(task) = self.run_state.next_task(batch)
        {
            self.idle_workers.take();
            if P::STEERS && self.channel.size() > 1 {
                self.open.insert(task.starts.start, Open { task: task.clone(), ranks: vec![rank], issued: now });
            }
            self.issue(pool, rank, task)?;
        }
        // Only the oldest open start is copied, so abandoning all up to it loses no other.
        if let Some(oldest) = self.open.get_mut(&self.run_state.settled)
            && now - oldest.issued > OVERDUE * self.task_seconds * oldest.ranks.len() as f64
            && let Some(rank) = self.idle_workers.take_outside(&oldest.ranks)
        {
            oldest.ranks.push(rank);
            oldest.issued = now;
            let task = oldest.task.clone();
            self.issue(pool, rank, task)?;
        }
        Ok(())
    }

    fn issue(&mut self, pool: &mut WorkerPool<'_, J>, rank: usize, task: Task<J::Plan>) -> Result<()> {
        if rank == 0 { pool.submit(task) } else { self.channel.send(rank, &Order::Run(task)) }
    }

    fn show(&mut self, now: f64) {
        let is_running = self.run_state.run_status.ending.is_none();
        if std::mem::take(&mut self.run_state.improved) || (is_running && now - self.watched >= WATCH_SECONDS) {
            self.run_state.run_status.seconds = now;
            if self.watch.take_if(|watch| watch(&self.run_state.run_status).is_break()).is_some() {
                self.run_state.close(Ending::Callback, now);
            }
            self.watched = self.began.elapsed().as_secs_f64();
        }
    }
}
