//! The master's list of free workers, and its memory of slow ranks.

use std::collections::VecDeque;

use crate::base::error::Result;
use crate::base::memory;

/// A rank that was overtaken rests for this many mean task times, doubled at each repeat.
const FIRST_REST: f64 = 4.0;
const MOST_DOUBLINGS: i32 = 8;

#[derive(Clone, Copy, Default)]
struct Lateness {
    repeats: i32,
    rests_until: f64,
}

/// A thread of some rank with nothing to do.
#[derive(Clone, Copy)]
pub(super) struct Worker {
    pub rank: usize,
    /// How many unsteered starts suit its speed.
    pub batch: u64,
}

pub(super) struct IdleWorkers {
    free: VecDeque<Worker>,
    resting: Vec<Worker>,
    /// No rest ends before this.
    next_waking: f64,
    lateness: Vec<Lateness>,
}

impl IdleWorkers {
    pub fn new(ranks: usize) -> Result<Self> {
        let lateness = memory::filled(Lateness::default(), ranks, "the list of ranks")?;
        Ok(Self { free: VecDeque::new(), resting: Vec::new(), next_waking: f64::INFINITY, lateness })
    }

    pub fn register(&mut self, rank: usize, threads: usize, now: f64) {
        (0..threads).for_each(|_| self.release(Worker { rank, batch: 1 }, now));
    }

    /// Rank 0 goes last, so that on a large job it is left to be the master.
    pub fn release(&mut self, worker: Worker, now: f64) {
        let rests_until = self.lateness[worker.rank].rests_until;
        if rests_until > now {
            self.next_waking = self.next_waking.min(rests_until);
            self.resting.push(worker);
        } else if worker.rank == 0 {
            self.free.push_back(worker);
        } else {
            self.free.push_front(worker);
        }
    }

    /// Frees the workers whose rest is over.
    pub fn wake(&mut self, now: f64) {
        if now >= self.next_waking {
            self.next_waking = f64::INFINITY;
            std::mem::take(&mut self.resting).into_iter().for_each(|worker| self.release(worker, now));
        }
    }

    /// The worker that `take` gives next.
    pub fn first_free(&self) -> Option<Worker> {
        self.free.front().copied()
    }

    pub fn take(&mut self) {
        self.free.pop_front();
    }

    /// Takes a worker of none of `ranks`, and gives its rank.
    pub fn take_outside(&mut self, ranks: &[usize]) -> Option<usize> {
        let at = self.free.iter().position(|worker| !ranks.contains(&worker.rank))?;
        self.free.remove(at).map(|worker| worker.rank)
    }

    pub fn note_overtaken(&mut self, rank: usize, now: f64, task_seconds: f64) {
        let lateness = &mut self.lateness[rank];
        lateness.rests_until = now + FIRST_REST * task_seconds * 2_f64.powi(lateness.repeats);
        lateness.repeats = (lateness.repeats + 1).min(MOST_DOUBLINGS);
    }

    pub fn note_on_time(&mut self, rank: usize) {
        self.lateness[rank] = Lateness::default();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ticks at which rank 1 is given a start, if it is overtaken on each but that of the tick `on_time`.
    fn starts_of_a_slow_rank(ticks: u32, on_time: u32) -> Vec<u32> {
        let mut idle = IdleWorkers::new(2).unwrap();
        idle.register(1, 1, 0.0);
        let is_given = |&tick: &u32| {
            idle.wake(f64::from(tick));
            let Some(worker) = idle.first_free() else { return false };
            idle.take();
            if tick == on_time {
                idle.note_on_time(1)
            } else {
                idle.note_overtaken(1, f64::from(tick), 1.0)
            }
            idle.release(worker, f64::from(tick));
            true
        };
        (0..ticks).filter(is_given).collect()
    }

    #[test]
    fn a_rank_that_is_overtaken_is_spared_ever_longer_until_it_is_on_time() {
        assert_eq!(starts_of_a_slow_rank(300, u32::MAX), [0, 4, 12, 28, 60, 124, 252]);
        assert_eq!(starts_of_a_slow_rank(45, 28), [0, 4, 12, 28, 29, 33, 41]);
    }
}
