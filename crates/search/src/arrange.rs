//! The layout of least cost under a caller's own function, from end to end.

use std::time::Instant;

use crate::base::error::{Error, Result};
use crate::base::logging;
use crate::cost::Cost;
use crate::model::{Objective, Problem};
use crate::multistart::{Link, share};
use crate::objective::layout::LayoutJob;
use crate::options::Options;
use crate::solution::Solution;
use crate::solve::setup;
use crate::watcher::{Progress, Watcher};

/// [`Cost::evaluate`] after the number of axes, which only rank 0's caller need know.
pub type Function<'a> = &'a (dyn Fn(usize, &[f64], &[f64], &mut [f64]) -> Option<f64> + Sync);

struct CallersCost<'a> {
    dim: usize,
    function: Function<'a>,
}

impl Cost for CallersCost<'_> {
    fn evaluate(&self, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]) -> Option<f64> {
        // An entry that the function forgets must not pass for a slope.
        subgradient.fill(f64::NAN);
        (self.function)(self.dim, centers, sizes, subgradient)
    }
}

/// `input` counts on rank 0 only. An error in it, or in any rank's `function`, becomes every rank's.
/// A failure during the search comes beside the best solution until then.
pub fn arrange_on(
    link: &mut dyn Link,
    input: Result<(&Problem, &Options)>,
    function: Result<Function<'_>>,
    progress: Progress,
) -> Result<(Solution, Option<Error>)> {
    let began = Instant::now();
    logging::start();
    let start = input.as_ref().ok().and_then(|(_, options)| options.start.as_ref()).map(|packing| &packing.0);
    let (observer, ranks) = (input.as_ref().ok().and_then(|(_, options)| options.observer.clone()), link.size());
    let setup = share(link, || match input? {
        input if input.0.objective() == Objective::Cost => setup(input, ranks),
        (problem, _) => Err(Error::argument(format!(
            "a cost function needs the objective cost, but the objective is {}",
            problem.objective()
        ))),
    })?;
    let prepare =
        || LayoutJob::new(&setup.model, setup.tuning, CallersCost { dim: setup.model.dim, function: function? });
    setup.run((link, &Watcher::new(began, progress, observer)), prepare, |job, late| {
        job.open(start, f64::NEG_INFINITY, late)
    })
}
