//! The master's list of free workers, and its memory of slow ranks.

use std::collections::VecDeque;

/// A rank that was overtaken rests for this many mean task times, doubled at each repeat.
const FIRST_REST: f64 = 4.0;
const MOST_DOUBLINGS: i32 = 8;

#[derive(Clone, Copy, Default)]
struct Lateness {
    repeats: i32,
    rests_until: f64,
}

pub(super) struct Roster {
    /// One entry, its rank, per free worker.
    free: VecDeque<usize>,
    resting: Vec<usize>,
    lateness: Vec<Lateness>,
}

impl Roster {
    pub fn new(ranks: usize) -> Self {
        Self { free: VecDeque::new(), resting: Vec::new(), lateness: vec![Lateness::default(); ranks] }
    }

    /// Rank 0 goes last, so that on a large job it is left to be the master.
    pub fn release(&mut self, rank: usize, now: f64) {
        match rank {
            _ if self.lateness[rank].rests_until > now => self.resting.push(rank),
            0 => self.free.push_back(rank),
            _ => self.free.push_front(rank),
        }
    }

    /// Frees the workers whose rest is over.
    pub fn wake(&mut self, now: f64) {
        let rested = |rank: &mut usize| self.lateness[*rank].rests_until <= now;
        self.free.extend(self.resting.extract_if(.., rested));
    }

    pub fn has_free(&self) -> bool {
        !self.free.is_empty()
    }

    pub fn take(&mut self) -> Option<usize> {
        self.free.pop_front()
    }

    pub fn take_outside(&mut self, ranks: &[usize]) -> Option<usize> {
        let at = self.free.iter().position(|rank| !ranks.contains(rank))?;
        self.free.remove(at)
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
