//! The layout of least cost under a caller's own function and constraints, from end to end.

use std::borrow::Cow;
use std::time::Instant;

use crate::base::error::{Error, Result};
use crate::base::logging;
use crate::constraints::Constraints;
use crate::cost::Cost;
use crate::links::Links;
use crate::model::{Arrangement, Model, Objective, Problem};
use crate::multistart::{Link, share};
use crate::objective::layout::LayoutJob;
use crate::objective::volume::VolumeJob;
use crate::options::Options;
use crate::solution::Solution;
use crate::solve::setup;
use crate::watcher::{Progress, Watcher};

/// The most constraints that a caller's function may have.
pub const MAX_CONSTRAINTS: usize = 1000;

/// A layout as a caller's function sees it. The lists go box by box.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Poses<'a> {
    /// The number of axes.
    pub dim: usize,
    /// From the container's middle.
    pub centers: &'a [f64],
    /// As turned.
    pub sizes: &'a [f64],
    /// As `Packing::turns` gives them.
    pub turns: &'a [i8],
}

/// It gives the cost, and writes its subgradient, the constraints' values, and their subgradients one after another.
pub type Call<'a> = &'a (dyn Fn(&Poses<'_>, &mut [f64], &mut [f64], &mut [f64]) -> Option<f64> + Sync);

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub call: Call<'a>,
    /// `None` for a cost that sees neither turns nor constraints, so that the search need not try flips for it.
    pub constraints: Option<usize>,
}

/// The caller's cost, and the links' length if there are any.
struct CallersCost<'a> {
    model: &'a Model,
    function: Function<'a>,
    links: Option<Links>,
}

impl<'a> CallersCost<'a> {
    fn new(model: &'a Model, function: Function<'a>) -> Result<Self> {
        let count = function.constraints.unwrap_or(0);
        if count > MAX_CONSTRAINTS {
            return Err(Error::too_large(format!("there are {count} constraints; the limit is {MAX_CONSTRAINTS}")));
        }
        Ok(Self { model, function, links: (!model.links.is_empty()).then(|| Links::of(model)) })
    }
}

impl Cost for CallersCost<'_> {
    fn evaluate(&self, places: &Arrangement, subgradient: &mut [f64], constraints: &mut Constraints) -> Option<f64> {
        let mut places = Cow::Borrowed(places);
        if self.sees_turns() && places.turns.is_empty() {
            places.to_mut().state_turns(self.model);
        }
        let poses = Poses { dim: self.model.dim, centers: &places.centers, sizes: &places.sizes, turns: &places.turns };
        // An entry that a plain cost forgets must not pass for a slope. One with constraints may leave all to the links.
        subgradient.fill(if self.function.constraints.is_some() { 0.0 } else { f64::NAN });
        let own = (self.function.call)(&poses, subgradient, &mut constraints.values, &mut constraints.subgradients)?;
        Some(self.links.iter().fold(own, |sum, links| sum + links.length(&places.centers, subgradient)))
    }

    fn constraints(&self) -> usize {
        self.function.constraints.unwrap_or(0)
    }

    fn sees_turns(&self) -> bool {
        self.function.constraints.is_some()
    }

    fn links(&self) -> Option<&Links> {
        self.links.as_ref()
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
    let has_constraints = function.as_ref().is_ok_and(|function| function.constraints > Some(0));
    let (model, on) = (&setup.model, (link, &Watcher::new(began, progress, observer)));
    let cost = || CallersCost::new(model, function?);
    let (mut solution, failure) = match model.has_round() {
        true => setup.run_round::<VolumeJob<'static>>(on, start, || Ok(Some(Box::new(cost()?)))),
        false => {
            let prepare = || LayoutJob::new(model, setup.tuning, cost()?);
            setup.run(on, prepare, |job, late| job.open(start, f64::NEG_INFINITY, late))
        }
    }?;
    if has_constraints {
        solution.blame_constraints();
    }
    Ok((solution, failure))
}
