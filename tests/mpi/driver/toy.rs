//! A steered job that hashes its plan with its stream, and can be made to panic or to dawdle.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rand::Rng;

use boxpack_optim::base::error::Result;
use boxpack_optim::multistart::{self, Ending, Initial, Job, Link, Planner, RunSettings, Start, StartResult};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    Prepare,
    Tools,
    Start,
    Open,
    Plan,
    Learn,
    Watch,
}

impl Site {
    /// The first three are on every rank, the others on the master only.
    pub const ALL: [Self; 7] =
        [Self::Prepare, Self::Tools, Self::Start, Self::Open, Self::Plan, Self::Learn, Self::Watch];
}

/// Each rank has its own.
pub struct Toy {
    pub panics_in: Option<Site>,
    /// A start takes this many sleeps of a millisecond, and looks at the interrupt between them.
    pub sleeps: u32,
    /// How many values there are.
    pub levels: u64,
    /// How long a plan is, in words.
    pub plan_length: usize,
    /// Values lie between 0 and 1, so one above 0 is false.
    pub bound: f64,
    pub starts_begun: AtomicU64,
}

impl Default for Toy {
    fn default() -> Self {
        Self {
            panics_in: None,
            sleeps: 0,
            levels: 1 << 40,
            plan_length: 1,
            bound: -1.0,
            starts_begun: AtomicU64::new(0),
        }
    }
}

pub struct Outcome {
    /// The feedback in the order they were learnt; empty but on the master.
    pub course: Vec<u64>,
    /// The last that the planner was told.
    pub work_factor: u64,
    /// The most starts that were out at once.
    pub lag: u64,
    pub value: f64,
    pub start: u64,
    pub starts: u64,
    pub ending: Ending,
    /// The bound at the end, and the one that was withdrawn.
    pub bounds: (f64, Option<f64>),
}

pub fn budget(starts: u64) -> RunSettings {
    RunSettings {
        reserve: 0.0,
        seed: 1,
        seconds: f64::INFINITY,
        max_starts: Some(starts),
        target: f64::NEG_INFINITY,
        threads: 1,
        simulated_workers: None,
    }
}

impl Toy {
    fn pass(&self, site: Site) {
        assert!(self.panics_in != Some(site), "{site:?}");
    }

    pub fn value(&self, hash: u64) -> f64 {
        (hash % self.levels) as f64 / self.levels as f64
    }

    pub fn run(&self, link: &mut dyn Link, settings: RunSettings) -> Result<Outcome> {
        let notes = RefCell::default();
        let prepare = || {
            self.pass(Site::Prepare);
            Ok(self)
        };
        let open = |_: &_| {
            self.pass(Site::Open);
            Ok(Initial { planner: Steering { toy: self, notes: &notes, state: 0 }, known: None })
        };
        let run_status = multistart::run(link, (&settings, Instant::now()), prepare, open, &mut |_| {
            self.pass(Site::Watch);
            ControlFlow::Continue(())
        })?;
        run_status.failure.map_or(Ok(()), |failure| Err(failure.0))?;
        let bounds = (run_status.lower_bound, run_status.false_bound);
        let (record, (course, work_factor, lag)) = (run_status.record.unwrap(), notes.into_inner());
        let (starts, ending) = (run_status.starts, run_status.ending.unwrap());
        Ok(Outcome { course, work_factor, lag, value: record.value, start: record.start, starts, ending, bounds })
    }
}

impl Job for &Toy {
    type Plan = Vec<u64>;
    type Feedback = Vec<u64>;
    type Point = ();
    type Tools = ();

    fn tools(&self) -> Result<()> {
        self.pass(Site::Tools);
        Ok(())
    }

    fn run(&self, (): &mut (), plan: &Vec<u64>, mut start: Start<'_>) -> Result<StartResult<Self>> {
        if self.starts_begun.fetch_add(1, Ordering::Relaxed) >= 2 {
            self.pass(Site::Start);
        }
        (0..self.sleeps)
            .take_while(|_| !(start.interrupt)())
            .for_each(|_| std::thread::sleep(Duration::from_millis(1)));
        let hash = plan[plan.len() - 1] ^ start.stream.next_u64();
        Ok(StartResult { best: Some((self.value(hash), ())), feedback: vec![hash; plan.len()], failure: None })
    }
}

struct Steering<'a> {
    toy: &'a Toy,
    /// The course, the work factor and the lag.
    notes: &'a RefCell<(Vec<u64>, u64, u64)>,
    state: u64,
}

impl Planner<&Toy> for Steering<'_> {
    const STEERS: bool = true;

    fn make_eager(&mut self, _: u64) -> bool {
        true
    }

    fn set_work_factor(&mut self, factor: u64) {
        self.notes.borrow_mut().1 = factor;
    }

    fn plan(&mut self, index: u64) -> Vec<u64> {
        if index >= 20 {
            self.toy.pass(Site::Plan);
        }
        let (course, _, lag) = &mut *self.notes.borrow_mut();
        *lag = (index + 1 - course.len() as u64).max(*lag);
        vec![self.state; self.toy.plan_length]
    }

    fn learn(&mut self, feedback: Vec<u64>) {
        self.toy.pass(Site::Learn);
        self.state = self.state.rotate_left(7).wrapping_add(feedback[0]);
        self.notes.borrow_mut().0.push(feedback[0]);
    }

    fn lower_bound(&self) -> f64 {
        self.toy.bound
    }
}
