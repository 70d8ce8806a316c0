//! How much work one message stands for, so that neither a crowd nor a busy master leaves workers idle.

/// How long a batch should take on a small job.
const BATCH_SECONDS: f64 = 0.025;
/// Tasks grow by their usual length for each this many workers, which caps the messages per second.
const WORKERS_PER_FACTOR: u64 = 100;
/// A batch takes this many times as long as its worker may then wait for the master, up to a limit.
const WORK_PER_WAIT: f64 = 10.0;
const LONGEST_COVER_SECONDS: f64 = 2.0;
/// A batch is at most this many times its worker's last, whose starts may have been quick by chance.
const GREATEST_GROWTH: u64 = 4;

/// How many times their usual length the tasks of `workers` workers should have.
pub(super) fn work_factor(workers: u64) -> u64 {
    workers.div_ceil(WORKERS_PER_FACTOR)
}

/// Sizes the batches of an unsteered job.
pub(super) struct Pace {
    usual_seconds: f64,
    last_round: f64,
    /// The longest recent time between two rounds of the master's messages.
    absence: f64,
}

impl Pace {
    pub fn new(workers: u64, now: f64) -> Self {
        Self { usual_seconds: BATCH_SECONDS * work_factor(workers) as f64, last_round: now, absence: 0.0 }
    }

    pub fn note_round(&mut self, now: f64) {
        let gap = now - std::mem::replace(&mut self.last_round, now);
        self.absence = gap.max(self.absence - gap / (2.0 * WORK_PER_WAIT));
    }

    /// The next batch of a worker that has just made `made` starts in `seconds`.
    pub fn next_batch(&self, made: u64, seconds: f64) -> u64 {
        let wanted_seconds = self.usual_seconds.max((WORK_PER_WAIT * self.absence).min(LONGEST_COVER_SECONDS));
        ((wanted_seconds * made as f64 / seconds) as u64).min(GREATEST_GROWTH * made).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START_SECONDS: f64 = 1.0 / 8192.0;

    fn settled_batch_seconds(pace: &Pace) -> f64 {
        (0..20).fold(1, |batch, _| pace.next_batch(batch, batch as f64 * START_SECONDS)) as f64 * START_SECONDS
    }

    #[test]
    fn no_crowd_sends_the_master_much_over_four_thousand_reports_a_second() {
        for workers in [1, 100, 101, 4000, 1_000_000] {
            assert!(workers as f64 / settled_batch_seconds(&Pace::new(workers, 0.0)) < 4_040.0, "{workers}");
        }
    }

    #[test]
    fn batches_outlast_an_absent_master_and_shrink_once_it_is_back() {
        let mut pace = Pace::new(2, 0.0);
        pace.note_round(0.05);
        assert!(settled_batch_seconds(&pace) > 0.49);
        (0..2000).for_each(|round| pace.note_round(0.05 + f64::from(round) * 1e-3));
        assert!(settled_batch_seconds(&pace) <= BATCH_SECONDS);
    }
}
