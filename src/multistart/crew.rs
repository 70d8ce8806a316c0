//! The workers of one rank: its calling thread, and any threads started beside it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::Scope;
use std::time::{Duration, Instant};

use super::link::Naps;
use super::task::{ReportOf, Task};
use super::{Job, Rules};
use crate::error::{Error, ErrorKind, Result};

/// The usual stack of a main thread, which a caller's function may count on.
const STACK_BYTES: usize = 8 << 20;
/// How long the calling thread searches between two rounds of its mail.
const SERVICE_INTERVAL: Duration = Duration::from_micros(100);

/// What the calling thread does besides searching.
pub(super) trait Duty<J: Job> {
    /// Handles the crew's reports and the mail, without waiting. Tells whether there was anything.
    fn serve(&mut self, crew: &mut Crew<'_, J>) -> Result<bool>;

    /// Whether no more tasks will come.
    fn is_over(&self) -> bool;
}

pub(super) struct Crew<'a, J: Job> {
    inboxes: Vec<Sender<Task<J::Plan>>>,
    idle_threads: Vec<usize>,
    outbox: Receiver<(usize, ReportOf<J>)>,
    /// The next task of the calling thread.
    own_task: Option<Task<J::Plan>>,
    finished: Vec<ReportOf<J>>,
    unreported: usize,
    abandon_before: &'a AtomicU64,
}

/// Works and serves until `duty` is over and every task is reported. No thread outlives the call.
pub(super) fn work<J: Job>(job: &J, rules: &Rules, duty: &mut impl Duty<J>) -> Result<()> {
    let abandon_before = AtomicU64::new(0);
    std::thread::scope(|scope| {
        let mut crew = Crew::hire(scope, job, rules, &abandon_before)?;
        let (mut tools, mut naps) = (None, Naps::default());
        loop {
            if duty.serve(&mut crew)? {
                naps = Naps::default();
            }
            if let Some(task) = crew.own_task.take() {
                let (first, mut served, mut outcome) = (task.starts.start, Instant::now(), Ok(false));
                let report = task.perform(job, &mut tools, rules.seed, &mut || {
                    if outcome.is_ok() && served.elapsed() >= SERVICE_INTERVAL {
                        outcome = duty.serve(&mut crew);
                        served = Instant::now();
                    }
                    outcome.is_err() || first < abandon_before.load(Ordering::Relaxed)
                });
                outcome?;
                crew.finished.push(report);
            } else if duty.is_over() && crew.unreported == 0 {
                return Ok(());
            } else {
                crew.wait(&mut naps);
            }
        }
    })
}

impl<'a, J: Job> Crew<'a, J> {
    fn hire(scope: &'a Scope<'a, '_>, job: &'a J, rules: &Rules, abandon_before: &'a AtomicU64) -> Result<Self> {
        let (reports, outbox) = channel();
        let (inboxes, idle_threads, finished) = (Vec::new(), Vec::new(), Vec::new());
        let mut crew = Self { inboxes, idle_threads, outbox, own_task: None, finished, unreported: 0, abandon_before };
        let (seed, threads) = (rules.seed, rules.threads_here());
        for number in 0..threads - 1 {
            let (inbox, tasks) = channel::<Task<J::Plan>>();
            let reports = reports.clone();
            let worker = move || {
                let mut tools = None;
                for task in tasks {
                    let first = task.starts.start;
                    let mut interrupt = || first < abandon_before.load(Ordering::Relaxed);
                    // The receiver is gone only once the run has failed.
                    let _ = reports.send((number, task.perform(job, &mut tools, seed, &mut interrupt)));
                }
            };
            let builder = std::thread::Builder::new().name("boxpack".into()).stack_size(STACK_BYTES);
            builder.spawn_scoped(scope, worker).map_err(|error| {
                let message =
                    format!("thread {} of {threads} could not be started ({error}); ask for fewer", number + 2);
                Error::new(ErrorKind::Memory, message)
            })?;
            crew.inboxes.push(inbox);
            crew.idle_threads.push(number);
        }
        Ok(crew)
    }

    pub fn size(&self) -> usize {
        self.inboxes.len() + 1
    }

    /// A worker must be free. The calling thread comes last, since it has the mail to see to.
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

    fn wait(&mut self, naps: &mut Naps) {
        if self.inboxes.is_empty() {
            naps.take();
        } else if let Ok(finished) = self.outbox.recv_timeout(naps.next()) {
            self.note(finished);
        }
    }

    /// Interrupts the tasks that begin before `start`. Each is still reported.
    pub fn abandon_before(&self, start: u64) {
        self.abandon_before.fetch_max(start, Ordering::Relaxed);
    }
}

impl<J: Job> Drop for Crew<'_, J> {
    fn drop(&mut self) {
        self.abandon_before(u64::MAX);
    }
}
