//! The duty of every rank but the master's: orders go to the crew, and reports go back.

use std::time::Duration;

use super::crew::{self, Crew, Duty};
use super::mail::Mail;
use super::task::{News, Order};
use super::{Job, Rules};
use crate::error::{Result, catch_panic};

/// A rank of one thread gets no task while it searches, and listens only for the word to stop.
const LONE_INTERVAL: Duration = Duration::from_millis(1);

struct Relay<'a, 'b> {
    mail: &'a mut Mail<'b>,
    announced: bool,
}

pub(super) fn run<J: Job>(mail: &mut Mail<'_>, job: &J, rules: &Rules) -> Result<()> {
    crew::work(job, rules, &mut Relay { mail, announced: false })
}

impl<J: Job> Duty<J> for Relay<'_, '_> {
    fn serve(&mut self, crew: &mut Crew<'_, J>) -> Result<bool> {
        catch_panic(|| {
            let mut busy = false;
            if !std::mem::replace(&mut self.announced, true) {
                self.mail.send(0, &News::<J::Point, J::Lesson>::Ready { threads: crew.size() })?;
            }
            while let Some(report) = crew.next_report() {
                self.mail.send(0, &News::Done(report))?;
                busy = true;
            }
            while let Some((_, order)) = self.mail.receive()? {
                match order {
                    Order::Run(task) => crew.submit(task)?,
                    Order::AbandonBefore(start) => crew.abandon_before(start),
                }
                busy = true;
            }
            if self.mail.is_closed() {
                crew.abandon_before(u64::MAX);
            }
            Ok(busy)
        })
    }

    fn interval(&self, crew: &Crew<'_, J>) -> Duration {
        if crew.size() == 1 { LONE_INTERVAL } else { crew::BRISK_INTERVAL }
    }

    fn is_over(&self) -> bool {
        self.mail.is_closed()
    }
}
