//! The workers of one rank: its calling thread, and any threads started beside it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use super::link::Backoff;
use super::task::{ReportOf, Task};
use super::{Job, RunSettings};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{cores, memory};

/// The usual stack of a main thread, which a caller's function may count on.
const STACK_BYTES: usize = 8 << 20;
/// A thread that has its stack but no room for its first allocations would abort. A smaller request could
/// be served from one of the 64 MB arenas that glibc already holds, and would prove nothing.
const ROOM_FOR_A_THREAD: usize = (64 << 20) + STACK_BYTES;
/// The interval of a thread on which other workers wait.
pub(super) const BRISK_INTERVAL: Duration = Duration::from_micros(100);

/// What the calling thread does besides searching.
pub(super) trait Role<J: Job> {
    /// Handles the pool's reports and the messages, without waiting. Tells whether there was anything.
    fn serve(&mut self, pool: &mut WorkerPool<'_, J>) -> Result<bool>;

    /// How long the calling thread searches between two calls of `serve`.
    fn interval(&self, pool: &WorkerPool<'_, J>) -> Duration;

    /// Whether no more tasks will come.
    fn is_over(&self) -> bool;
}

pub(super) struct WorkerPool<'a, J: Job> {
    inboxes: Vec<Sender<Task<J::Plan>>>,
    threads: Vec<ScopedJoinHandle<'a, ()>>,
    idle_threads: Vec<usize>,
    outbox: Receiver<(usize, ReportOf<J>)>,
    /// The next task of the calling thread.
    own_task: Option<Task<J::Plan>>,
    finished: Vec<ReportOf<J>>,
    unreported: usize,
    abandon_before: &'a AtomicU64,
}

/// Works and serves until `role` is over and every task is reported. No thread outlives the call.
pub(super) fn work<J: Job>(job: &J, settings: &RunSettings, role: &mut impl Role<J>) -> Result<()> {
    let (abandon_before, threads) = (AtomicU64::new(0), settings.threads_here());
    let (reports, outbox) = mpsc::channel();
    let pool = WorkerPool::new(outbox, &abandon_before);
    if threads == 1 {
        // A scope leaves a handle of the calling thread behind, which valgrind reports as a leak.
        return pool.work(job, settings.seed, role);
    }
    std::thread::scope(|scope| {
        let mut pool = pool;
        cores::unbound(|| (1..threads).try_for_each(|_| pool.spawn(scope, job, settings.seed, reports.clone())))?;
        pool.work(job, settings.seed, role)
    })
}

impl<'a, J: Job> WorkerPool<'a, J> {
    fn new(outbox: Receiver<(usize, ReportOf<J>)>, abandon_before: &'a AtomicU64) -> Self {
        let (inboxes, threads, idle_threads, finished) = Default::default();
        Self { inboxes, threads, idle_threads, outbox, own_task: None, finished, unreported: 0, abandon_before }
    }

    fn spawn(
        &mut self,
        scope: &'a Scope<'a, '_>,
        job: &'a J,
        seed: u64,
        reports: Sender<(usize, ReportOf<J>)>,
    ) -> Result<()> {
        memory::ensure_room(ROOM_FOR_A_THREAD, "another thread; ask for fewer")?;
        let (number, abandon_before) = (self.inboxes.len(), self.abandon_before);
        let (inbox, tasks) = mpsc::channel::<Task<J::Plan>>();
        let worker = move || {
            let mut tools = None;
            for task in tasks {
                let first = task.starts.start;
                let mut interrupt = || first < abandon_before.load(Ordering::Relaxed);
                // The receiver outlives this thread.
                let _ = reports.send((number, task.perform(job, &mut tools, seed, &mut interrupt)));
            }
        };
        let builder = std::thread::Builder::new().name("boxpack".into()).stack_size(STACK_BYTES);
        self.threads.push(builder.spawn_scoped(scope, worker).map_err(|error| {
            let message = format!("thread {} could not be started ({error}); ask for fewer", number + 2);
            Error::new(ErrorKind::Memory, message)
        })?);
        self.inboxes.push(inbox);
        self.idle_threads.push(number);
        Ok(())
    }

    fn work(mut self, job: &J, seed: u64, role: &mut impl Role<J>) -> Result<()> {
        let (mut tools, mut backoff, interval) = (None, Backoff::default(), role.interval(&self));
        loop {
            if role.serve(&mut self)? {
                backoff = Backoff::default();
            }
            if let Some(task) = self.own_task.take() {
                let (first, mut served, mut outcome) = (task.starts.start, Instant::now(), Ok(false));
                let report = task.perform(job, &mut tools, seed, &mut || {
                    if outcome.is_ok() && served.elapsed() >= interval {
                        outcome = role.serve(&mut self);
                        served = Instant::now();
                    }
                    outcome.is_err() || first < self.abandon_before.load(Ordering::Relaxed)
                });
                outcome?;
                self.finished.push(report);
            } else if role.is_over() && self.unreported == 0 {
                return Ok(());
            } else {
                self.wait(&mut backoff);
            }
        }
    }

    pub fn size(&self) -> usize {
        self.inboxes.len() + 1
    }

    /// A worker must be free. The calling thread comes last, since it has the messages to see to.
    pub fn submit(&mut self, task: Task<J::Plan>) -> Result<()> {
        self.unreported += 1;
        match self.idle_threads.pop() {
            Some(number) => self.inboxes[number].send(task).map_err(|_| Error::internal("a worker thread is gone")),
            None if self.own_task.replace(task).is_none() => Ok(()),
            None => Err(Error::internal("a task came with no worker free")),
        }
    }

    pub fn next_report(&mut self) -> Option<ReportOf<J>> {
        while let Ok(finished) = self.outbox.try_recv() {
            self.note(finished);
        }
        self.finished.pop().inspect(|_| self.unreported -= 1)
    }

    fn note(&mut self, (number, report): (usize, ReportOf<J>)) {
        self.idle_threads.push(number);
        self.finished.push(report);
    }

    fn wait(&mut self, backoff: &mut Backoff) {
        if self.inboxes.is_empty() {
            backoff.pause();
        } else if let Ok(finished) = self.outbox.recv_timeout(backoff.next_pause()) {
            self.note(finished);
        }
    }

    /// Interrupts the tasks that begin before `start`. Each is still reported.
    pub fn abandon_before(&self, start: u64) {
        self.abandon_before.fetch_max(start, Ordering::Relaxed);
    }
}

impl<J: Job> Drop for WorkerPool<'_, J> {
    fn drop(&mut self) {
        self.abandon_before(u64::MAX);
        self.inboxes.clear();
        // The scope waits only for their closures, after which they would still run the library's code.
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}
