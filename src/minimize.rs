//! The multistart of the r-algorithm on a caller's own function.

use std::time::Instant;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{logging, memory};
use crate::multistart::{
    self, Initial, Job, Link, RunSettings, RunStatus, Start, StartResult, Unsteered, Watch, share,
};
use crate::ralg::{Minimizer, Params, Report, Stop};

/// A caller's function and start generator. They are called from every thread of a run.
pub(crate) trait Objective: Sync {
    fn variables(&self) -> usize;

    /// The value at `x`, with a subgradient in `g`; `None` if the function fails.
    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64>;

    /// May change the uniform point `x` of a start. `false` if the generator fails.
    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool;
}

/// What rank 0 tells the others before the search.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    /// Per variable, the range of the uniform starts.
    pub ranges: Vec<[f64; 2]>,
    pub params: Params,
    pub settings: RunSettings,
}

/// The end of one start.
#[derive(Serialize, Deserialize)]
pub(crate) struct Minimum {
    pub x: Vec<f64>,
    pub report: Report,
}

struct Descents<'a, O> {
    objective: O,
    setup: &'a Setup,
}

/// Collective. `setup` is called on rank 0, and an error in any rank's `objective` becomes every rank's.
/// A callback's failure is in the status, beside the best point found until then.
pub(crate) fn minimize_on(
    link: &mut dyn Link,
    objective: Result<impl Objective>,
    setup: impl FnOnce() -> Result<Setup>,
    watch: Watch<'_, Minimum>,
) -> Result<RunStatus<Minimum>> {
    let began = Instant::now();
    logging::start();
    let setup = share(link, || memory::ensure_headroom().and_then(|()| setup()))?;
    let prepare = || {
        let objective = objective?;
        let (here, there) = (objective.variables(), setup.ranges.len());
        if here != there {
            return Err(Error::argument(format!(
                "n is {here}, but {there} on rank 0; it must be the same on all ranks"
            )));
        }
        Ok(Descents { objective, setup: &setup })
    };
    let open = |_: &_| Ok(Initial { planner: Unsteered { lower_bound: f64::NEG_INFINITY }, known: None });
    multistart::run(link, (&setup.settings, began), prepare, open, watch)
}

impl<O: Objective> Job for Descents<'_, O> {
    type Plan = ();
    type Feedback = ();
    type Point = Minimum;
    type Tools = (Minimizer, Vec<f64>);

    fn tools(&self) -> Result<Self::Tools> {
        let n = self.objective.variables();
        Ok((Minimizer::new(n)?, memory::filled(0.0, n, "a start point")?))
    }

    fn run(&self, (minimizer, x): &mut Self::Tools, (): &(), start: Start<'_>) -> Result<StartResult<Self>> {
        let Start { index, mut stream, to_beat, interrupt } = start;
        for (x, [low, high]) in x.iter_mut().zip(&self.setup.ranges) {
            let share: f64 = stream.random();
            *x = ((1.0 - share) * low + share * high).clamp(*low, *high);
        }
        let failed = |who: &str| Error::new(ErrorKind::Callback, format!("{who} returned non-zero in start {index}"));
        if !self.objective.generate(index, stream.random::<i64>() & i64::MAX, x) {
            return Err(failed("the start generator"));
        }
        if let Some(i) = x.iter().position(|x| !x.is_finite()) {
            let message = format!("the start generator set x[{i}] to {:?} in start {index}; it must be finite", x[i]);
            return Err(Error::new(ErrorKind::NotFinite, message));
        }
        let mut interrupted = false;
        let report = minimizer.minimize(x, &self.setup.params, |x, g| {
            interrupted = interrupt();
            if interrupted { None } else { self.objective.evaluate(x, g) }
        });
        let failure = match report.stop {
            Stop::Stopped if !interrupted => Some(failed("calcfg")),
            Stop::Unbounded => {
                let message = format!("the function is unbounded below: it fell to {:e} in start {index}", report.f);
                Some(Error::new(ErrorKind::Unbounded, message))
            }
            _ => None,
        };
        let best = match report.f < to_beat {
            true => Some((report.f, Minimum { x: memory::copied(x, "a point")?, report })),
            false => None,
        };
        Ok(StartResult { best, feedback: (), failure })
    }
}
