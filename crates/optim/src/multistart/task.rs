//! A batch of starts, and the report on it.

use std::ops::Range;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::{Job, Record, Start, StartResult};
use crate::base::Interrupt;
use crate::base::error::{Failure, catch_panic};
use crate::base::random::stream;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Task<Plan> {
    pub starts: Range<u64>,
    pub plan: Plan,
    pub to_beat: f64,
    /// A value that ends the run, and so the batch.
    pub goal: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Report<Point, Feedback> {
    pub starts: Range<u64>,
    /// How many of them ran to their end.
    pub made: u64,
    pub seconds: f64,
    pub find: Option<Record<Point>>,
    /// That of the starts that ran to their end.
    pub feedback: Option<Feedback>,
    pub failure: Option<Failure>,
}

pub(super) type ReportOf<J> = Report<<J as Job>::Point, <J as Job>::Feedback>;

/// From the master to a rank.
#[derive(Serialize, Deserialize)]
pub(super) enum Order<Plan> {
    Run(Task<Plan>),
    /// Another rank was quicker with the starts before this one.
    AbandonBefore(u64),
}

/// From a rank to the master.
#[derive(Serialize, Deserialize)]
pub(super) enum News<Point, Feedback> {
    Ready { threads: usize },
    Done(Report<Point, Feedback>),
}

impl<Plan> Task<Plan> {
    /// Makes the starts. An error or a panic ends the batch and goes into the report.
    pub fn perform<J: Job<Plan = Plan>>(
        self,
        job: &J,
        tools: &mut Option<J::Tools>,
        seed: u64,
        interrupt: Interrupt,
    ) -> ReportOf<J> {
        let began = Instant::now();
        let starts = self.starts.clone();
        let mut report = Report { starts, made: 0, seconds: 0.0, find: None, feedback: None, failure: None };
        let outcome = catch_panic(|| {
            let tools = match tools {
                Some(tools) => tools,
                None => tools.insert(job.tools()?),
            };
            let mut to_beat = self.to_beat;
            for index in self.starts {
                if interrupt() {
                    break;
                }
                let mut cut_short = false;
                let mut noting_interrupt = || {
                    cut_short = cut_short || interrupt();
                    cut_short
                };
                let start = Start { index, stream: stream(seed, index), to_beat, interrupt: &mut noting_interrupt };
                let StartResult { best, feedback, failure } = job.run(tools, &self.plan, start)?;
                if let Some((value, point)) = best.filter(|best| best.0 < to_beat) {
                    to_beat = value;
                    report.find = Some(Record { value, start: index, point });
                }
                failure.map_or(Ok(()), Err)?;
                report.made += u64::from(!cut_short);
                match &mut report.feedback {
                    _ if cut_short => {}
                    Some(earlier) => J::gather(earlier, feedback),
                    None => report.feedback = Some(feedback),
                }
                if report.find.is_some() && to_beat <= self.goal {
                    break;
                }
            }
            Ok(())
        });
        report.failure = outcome.err().map(Failure);
        report.seconds = began.elapsed().as_secs_f64();
        report
    }
}
