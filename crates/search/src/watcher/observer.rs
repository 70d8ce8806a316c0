//! Shows every start of a packing run to the caller. It wraps a job and its planner, and never steers them.

use std::ops::ControlFlow;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::Watcher;
use crate::base::error::Result;
use crate::model::{Model, Stowage};
use crate::multistart::{Initial, Job, Planner, Start, StartResult};
use crate::objective::{Account, Accountable, score};
use crate::solution::StartReport;

/// What a worker tells of one start.
#[derive(Serialize, Deserialize)]
pub(crate) struct Trace {
    start: u64,
    strategy: String,
    score: Option<f64>,
    /// Whether its packing went to the master as a possible record.
    is_find: bool,
    duration: f64,
    descent: Option<(i32, i64)>,
}

pub(crate) struct Traced<'a, J> {
    pub job: J,
    pub model: &'a Model,
    /// If not, no traces are sent.
    pub is_observed: bool,
}

impl<J: Accountable> Job for Traced<'_, J> {
    type Plan = J::Plan;
    type Feedback = (J::Feedback, Vec<Trace>);
    type Point = Stowage;
    type Tools = J::Tools;

    fn tools(&self) -> Result<J::Tools> {
        self.job.tools()
    }

    fn run(&self, tools: &mut J::Tools, plan: &J::Plan, start: Start<'_>) -> Result<StartResult<Self>> {
        let (index, began) = (start.index, Instant::now());
        let StartResult { best, feedback, failure } = self.job.run(tools, plan, start)?;
        let trace = self.is_observed.then(|| {
            let Account { strategy, score: own, descent } = self.job.account(plan, &feedback);
            Trace {
                start: index,
                strategy: strategy.into(),
                score: best.as_ref().map(|best| score_of(self.model, best)).or(own),
                is_find: best.is_some(),
                duration: began.elapsed().as_secs_f64(),
                descent,
            }
        });
        Ok(StartResult { best, feedback: (feedback, Vec::from_iter(trace)), failure })
    }

    fn gather(earlier: &mut Self::Feedback, later: Self::Feedback) {
        J::gather(&mut earlier.0, later.0);
        earlier.1.extend(later.1);
    }
}

/// With the bits that the solution will have.
fn score_of(model: &Model, (value, packing): &(f64, Stowage)) -> f64 {
    score(model, packing).unwrap_or(*value)
}

pub(crate) struct Observed<'a, 'w, P> {
    planner: P,
    watcher: &'a Watcher<'w>,
    is_maximized: bool,
    record: Option<f64>,
}

impl<'a, 'w, P> Observed<'a, 'w, P> {
    pub fn open(initial: Initial<P, Stowage>, model: &Model, watcher: &'a Watcher<'w>) -> Initial<Self, Stowage> {
        let Initial { planner, known } = initial;
        let record = known.as_ref().map(|known| score_of(model, known));
        Initial { planner: Self { planner, watcher, is_maximized: model.objective.is_maximized(), record }, known }
    }
}

impl<J: Accountable, P: Planner<J>> Planner<Traced<'_, J>> for Observed<'_, '_, P> {
    const STEERS: bool = P::STEERS;
    const STARTS_PER_LAG: u64 = P::STARTS_PER_LAG;

    fn plan(&mut self, index: u64) -> J::Plan {
        self.planner.plan(index)
    }

    fn set_work_factor(&mut self, factor: u64) {
        self.planner.set_work_factor(factor);
    }

    fn make_eager(&mut self, workers: u64) -> bool {
        self.planner.make_eager(workers)
    }

    fn learn(&mut self, (feedback, _): (J::Feedback, Vec<Trace>)) {
        self.planner.learn(feedback);
    }

    fn observe(&mut self, (feedback, traces): &(J::Feedback, Vec<Trace>)) -> ControlFlow<()> {
        let better = if self.is_maximized { f64::max } else { f64::min };
        for trace in traces {
            self.record = trace.score.filter(|_| trace.is_find).into_iter().chain(self.record).reduce(better);
            let (itn, ncalls) = trace.descent.unwrap_or_default();
            self.watcher.observe(&StartReport {
                start: trace.start,
                strategy: trace.strategy.clone(),
                score: trace.score,
                record: self.record,
                seconds: self.watcher.seconds(),
                duration: trace.duration,
                itn,
                ncalls,
            })?;
        }
        self.planner.observe(feedback)
    }

    fn lower_bound(&self) -> f64 {
        self.planner.lower_bound()
    }

    fn rounding(&self) -> f64 {
        self.planner.rounding()
    }
}
