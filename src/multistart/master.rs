//! The duty of rank 0: hand out starts, take reports, watch the clock.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::crew::{self, Crew, Duty};
use super::ledger::Ledger;
use super::mail::Mail;
use super::pace::Pace;
use super::roster::{Roster, Worker};
use super::task::{News, Order, ReportOf, Task};
use super::{Ending, Job, Opening, Planner, Rules, Standing, Watch};
use crate::error::{Result, catch_panic};

/// The longest pause between two calls of the watcher.
const WATCH_SECONDS: f64 = 0.1;
/// A steered start that keeps workers idle is given to a second rank after this many mean task times.
const OVERDUE: f64 = 2.0;
/// Letters read between two looks at the clock.
const LETTERS_PER_ROUND: usize = 256;

/// A steered task whose report has not come.
struct Open<Plan> {
    task: Task<Plan>,
    /// The first holder, then those who were given a copy.
    ranks: Vec<usize>,
    issued: f64,
}

struct Master<'a, 'b, 'c, J: Job, P> {
    mail: &'a mut Mail<'b>,
    ledger: Ledger<J, P>,
    roster: Roster,
    pace: Pace,
    open: BTreeMap<u64, Open<J::Plan>>,
    /// A running mean.
    task_seconds: f64,
    began: Instant,
    time_limit: f64,
    /// Gone once it has asked to stop.
    watch: Option<Watch<'c, J::Point>>,
    watched: f64,
    enlisted: bool,
    /// The reports of other ranks in this round.
    mailed_reports: u32,
}

pub(super) fn run<J: Job, P: Planner<J>>(
    mail: &mut Mail<'_>,
    job: &J,
    opening: Opening<P, J::Point>,
    (rules, began): (&Rules, Instant),
    watch: Watch<'_, J::Point>,
) -> Result<Standing<J::Point>> {
    let (ranks, threads) = (mail.size(), rules.threads_here());
    log::info!("searching on {ranks} rank(s) of {threads} thread(s), seed {}", rules.seed as i64);
    let now = began.elapsed().as_secs_f64();
    let mut master = Master {
        ledger: Ledger::new(opening, rules, ranks * threads, now),
        roster: Roster::new(ranks)?,
        pace: Pace::new((ranks * threads) as u64, now),
        mail,
        open: BTreeMap::new(),
        task_seconds: 0.01,
        began,
        time_limit: rules.seconds,
        watch: Some(watch),
        watched: 0.0,
        enlisted: false,
        mailed_reports: 0,
    };
    crew::work(job, rules, &mut master)?;
    // The watcher also sees a record that came in after the end.
    master.show(began.elapsed().as_secs_f64());
    let standing = master.ledger.standing;
    log::info!("ended after {} starts: {:?}", standing.starts, standing.ending.unwrap_or(Ending::Failure));
    Ok(standing)
}

impl<J: Job, P: Planner<J>> Duty<J> for Master<'_, '_, '_, J, P> {
    fn serve(&mut self, crew: &mut Crew<'_, J>) -> Result<bool> {
        catch_panic(|| {
            let now = self.began.elapsed().as_secs_f64();
            self.pace.note_round(now);
            let busy = self.collect(crew, now)?;
            if now >= self.time_limit {
                self.ledger.close(Ending::Time, now);
            }
            if self.ledger.standing.ending.is_none() {
                self.hand_out(crew, now)?;
                if let reports @ 1.. = std::mem::take(&mut self.mailed_reports) {
                    log::trace!("served {reports} report(s) in {:.9} s", self.began.elapsed().as_secs_f64() - now);
                }
                self.show(now);
            }
            if let Some(ending) = self.ledger.standing.ending {
                self.ledger.close(ending, now);
                crew.abandon_before(u64::MAX);
                self.mail.dismiss()?;
            }
            Ok(busy)
        })
    }

    fn interval(&self, _: &Crew<'_, J>) -> Duration {
        crew::BRISK_INTERVAL
    }

    fn is_over(&self) -> bool {
        self.ledger.standing.ending.is_some() && self.mail.is_closed()
    }
}

impl<J: Job, P: Planner<J>> Master<'_, '_, '_, J, P> {
    fn collect(&mut self, crew: &mut Crew<'_, J>, now: f64) -> Result<bool> {
        let mut busy = false;
        if !std::mem::replace(&mut self.enlisted, true) {
            self.roster.enlist(0, crew.size(), now);
        }
        while let Some(report) = crew.next_report() {
            self.accept(crew, 0, report, now)?;
            busy = true;
        }
        for _ in 0..LETTERS_PER_ROUND {
            match self.mail.receive()? {
                Some((rank, News::Ready { threads })) => self.roster.enlist(rank, threads, now),
                Some((rank, News::Done(report))) => self.accept(crew, rank, report, now)?,
                None => break,
            }
            busy = true;
        }
        if let Some(error) = self.mail.take_failure() {
            self.ledger.standing.fail(error);
        }
        Ok(busy)
    }

    fn accept(&mut self, crew: &Crew<'_, J>, rank: usize, mut report: ReportOf<J>, now: f64) -> Result<()> {
        self.mailed_reports += u32::from(rank > 0);
        self.roster.release(Worker { rank, batch: self.pace.next_batch(report.made, report.seconds) }, now);
        if self.mail.size() > 1 {
            report.failure.iter_mut().for_each(|failure| failure.0 = failure.0.clone().on_rank(rank));
        }
        let first = report.starts.start;
        if P::STEERS && report.failure.is_none() && self.ledger.has_report(first) {
            return Ok(());
        }
        self.task_seconds += (report.seconds - self.task_seconds) / 16.0;
        self.ledger.enter(report, now);
        let Some(open) = self.open.remove(&first).filter(|_| self.ledger.standing.ending.is_none()) else {
            return Ok(());
        };
        self.roster.note_on_time(rank);
        if open.ranks[0] != rank {
            log::debug!("rank {rank} overtook rank {} on start {first}", open.ranks[0]);
            self.roster.note_overtaken(open.ranks[0], now, self.task_seconds);
        }
        for &loser in open.ranks.iter().filter(|&&holder| holder != rank) {
            match loser {
                0 => crew.abandon_before(first + 1),
                _ => self.mail.send(loser, &Order::<J::Plan>::AbandonBefore(first + 1))?,
            }
        }
        Ok(())
    }

    fn hand_out(&mut self, crew: &mut Crew<'_, J>, now: f64) -> Result<()> {
        self.roster.wake(now);
        while let Some(Worker { rank, batch }) = self.roster.first_free()
            && let Some(task) = self.ledger.next_task(batch)
        {
            self.roster.take();
            if P::STEERS && self.mail.size() > 1 {
                self.open.insert(task.starts.start, Open { task: task.clone(), ranks: vec![rank], issued: now });
            }
            self.issue(crew, rank, task)?;
        }
        // Only the oldest open start is copied, so abandoning all up to it loses no other.
        if let Some(oldest) = self.open.get_mut(&self.ledger.settled)
            && now - oldest.issued > OVERDUE * self.task_seconds * oldest.ranks.len() as f64
            && let Some(rank) = self.roster.take_outside(&oldest.ranks)
        {
            oldest.ranks.push(rank);
            oldest.issued = now;
            let task = oldest.task.clone();
            self.issue(crew, rank, task)?;
        }
        Ok(())
    }

    fn issue(&mut self, crew: &mut Crew<'_, J>, rank: usize, task: Task<J::Plan>) -> Result<()> {
        if rank == 0 { crew.submit(task) } else { self.mail.send(rank, &Order::Run(task)) }
    }

    fn show(&mut self, now: f64) {
        let is_running = self.ledger.standing.ending.is_none();
        if std::mem::take(&mut self.ledger.improved) || (is_running && now - self.watched >= WATCH_SECONDS) {
            self.ledger.standing.seconds = now;
            if self.watch.take_if(|watch| watch(&self.ledger.standing).is_break()).is_some() {
                self.ledger.close(Ending::Callback, now);
            }
            self.watched = self.began.elapsed().as_secs_f64();
        }
    }
}
