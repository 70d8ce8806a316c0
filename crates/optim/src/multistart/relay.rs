//! The role of every rank but the master's: orders go to the pool, and reports go back.

use std::time::Duration;

use super::channel::Channel;
use super::task::{News, Order};
use super::worker_pool::{self, Role, WorkerPool};
use super::{Job, RunSettings};
use crate::base::error::{Result, catch_panic};

/// A rank of one thread gets no task while it searches, and listens only for the word to stop.
const LONE_INTERVAL: Duration = Duration::from_millis(1);

struct Relay<'a, 'b> {
    channel: &'a mut Channel<'b>,
    announced: bool,
}

pub(super) fn run<J: Job>(channel: &mut Channel<'_>, job: &J, settings: &RunSettings) -> Result<()> {
    worker_pool::work(job, settings, &mut Relay { channel, announced: false })
}

impl<J: Job> Role<J> for Relay<'_, '_> {
    fn serve(&mut self, pool: &mut WorkerPool<'_, J>) -> Result<bool> {
        catch_panic(|| {
            let mut busy = false;
            if !std::mem::replace(&mut self.announced, true) {
                self.channel.send(0, &News::<J::Point, J::Feedback>::Ready { threads: pool.size() })?;
            }
            while let Some(report) = pool.next_report() {
                self.channel.send(0, &News::Done(report))?;
                busy = true;
            }
            while let Some((_, order)) = self.channel.receive()? {
                match order {
                    Order::Run(task) => pool.submit(task)?,
                    Order::AbandonBefore(start) => pool.abandon_before(start),
                }
                busy = true;
            }
            if self.channel.is_closed() {
                pool.abandon_before(u64::MAX);
            }
            Ok(busy)
        })
    }

    fn interval(&self, pool: &WorkerPool<'_, J>) -> Duration {
        if pool.size() == 1 { LONE_INTERVAL } else { worker_pool::BRISK_INTERVAL }
    }

    fn is_over(&self) -> bool {
        self.channel.is_closed()
    }
}
