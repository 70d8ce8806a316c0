//! The threads that share the slabs of each pass with the calling thread.
//!
//! They last for the run, since to start a thread, or to wake an idle core, can take as long as a pass. One that
//! comes late to a pass is not waited for.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, RwLock, TryLockError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Stop;
use crate::base::{Interrupt, cores, memory};

/// A thread's stack, and the arena that glibc gives it. One that has the first but not the second would abort.
const ROOM_FOR_A_THREAD: usize = (2 + 64) << 20;
/// A thread stays awake this long after a pass. If the caller's function takes longer, it has the cores to itself.
const WAKEFULNESS: Duration = Duration::from_millis(1);

type Job<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
pub(super) struct Team {
    board: Arc<Board>,
    threads: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Board {
    /// A thread holds the read lock while it works on the job.
    job: RwLock<Option<Job<'static>>>,
    jobs_posted: AtomicU64,
    is_over: AtomicBool,
}

/// A job on the board. To drop it takes the job down, once no thread works on it.
struct Posting<'a>(&'a Board);

impl Team {
    /// Grows to `size` threads, the calling one included. One that cannot be had leaves its part to the others.
    pub fn grow_to(&mut self, size: usize) {
        while self.threads.len() + 1 < size && memory::ensure_room(ROOM_FOR_A_THREAD, "a thread").is_ok() {
            let board = Arc::clone(&self.board);
            let start = || thread::Builder::new().name("boxpack".into()).spawn(move || board.attend());
            let Ok(thread) = cores::unbound(start) else { return };
            self.threads.push(thread);
        }
    }

    /// Works off what `next` gives. Only the calling thread asks `interrupt`.
    pub fn share_out<T>(
        &mut self,
        next: impl FnMut() -> Option<T> + Send,
        work: impl Fn(T) + Sync,
        interrupt: Interrupt,
    ) -> Result<(), Stop> {
        let (next, panic) = (Mutex::new(next), Mutex::new(None::<Box<dyn Any + Send>>));
        let items = || std::iter::from_fn(|| next.lock().ok()?());
        let job = || {
            if let (Err(payload), Ok(mut panic)) =
                (catch_unwind(AssertUnwindSafe(|| items().for_each(&work))), panic.lock())
            {
                *panic = Some(payload);
            }
        };
        let posting = (!self.threads.is_empty()).then(|| {
            // SAFETY: threads use the job only while it is on the board, and `posting` is dropped before `job`.
            self.board.replace(Some(unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(&job) }));
            Posting(&self.board)
        });
        self.threads.iter().for_each(|thread| thread.thread().unpark());
        let outcome = items().try_for_each(|item| (!interrupt()).then(|| work(item)).ok_or(Stop::Stopped));
        items().for_each(drop);
        drop(posting);
        panic.into_inner().ok().flatten().map_or(outcome, |payload| resume_unwind(payload))
    }
}

impl Board {
    fn attend(&self) {
        let (mut seen, mut idle_since) = (0, Instant::now());
        while !self.is_over.load(Ordering::Acquire) {
            let posted = self.jobs_posted.load(Ordering::Acquire);
            if posted != seen {
                if let Ok(guard) = self.job.read()
                    && let Some(job) = *guard
                {
                    job();
                }
                (seen, idle_since) = (posted, Instant::now());
            } else if idle_since.elapsed() < WAKEFULNESS {
                thread::yield_now();
            } else {
                thread::park();
            }
        }
    }

    /// Waits awake, since the threads are within one slab of their end.
    fn replace(&self, job: Option<Job<'static>>) {
        loop {
            match self.job.try_write() {
                Ok(mut slot) => break *slot = job,
                Err(TryLockError::Poisoned(slot)) => break *slot.into_inner() = job,
                Err(TryLockError::WouldBlock) => thread::yield_now(),
            }
        }
        self.jobs_posted.fetch_add(u64::from(job.is_some()), Ordering::Release);
    }
}

impl Drop for Posting<'_> {
    fn drop(&mut self) {
        self.0.replace(None);
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.board.is_over.store(true, Ordering::Release);
        self.threads.iter().for_each(|thread| thread.thread().unpark());
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    fn team_of(size: usize) -> Team {
        let mut team = Team::default();
        team.grow_to(size);
        team
    }

    #[test]
    fn every_item_is_done_once_before_the_call_returns() {
        let (mut team, mut counts) = (team_of(3), [0; 7]);
        for round in 1..=2000 {
            let mut items = counts.iter_mut();
            assert_eq!(team.share_out(|| items.next(), |count| *count += 1, &mut || false), Ok(()));
            assert_eq!(counts, [round; 7]);
        }
    }

    #[test]
    fn a_sleeping_thread_wakes_and_its_panic_reaches_the_caller() {
        let (mut team, caller, both) = (team_of(2), thread::current().id(), Barrier::new(2));
        thread::sleep(5 * WAKEFULNESS);
        let work = |_| {
            both.wait();
            assert_eq!(thread::current().id(), caller);
        };
        let mut items = 0..2;
        assert!(catch_unwind(AssertUnwindSafe(|| team.share_out(|| items.next(), work, &mut || false))).is_err());
    }
}
