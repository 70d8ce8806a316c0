//! The master's side of a multistart: independent starts, or hops.

use std::ops::ControlFlow;

use super::hopping::Chains;
use super::starts::{Descents, Minimum, Move, Objective, Observer, Origin};
use crate::base::error::Failure;
use crate::base::memory;
use crate::multistart::Planner;

/// Plans starts that do not depend on each other.
pub(super) struct Independent<'a> {
    /// Gone once it has asked to stop.
    pub observer: Option<Observer<'a>>,
}

impl<O: Objective> Planner<Descents<'_, O>> for Independent<'_> {
    const STEERS: bool = false;

    fn plan(&mut self, _: u64) -> Origin {
        Origin::Fresh
    }

    fn learn(&mut self, _: Vec<(u64, Minimum)>) {}

    fn observe(&mut self, ends: &Vec<(u64, Minimum)>) -> ControlFlow<()> {
        let Some(observer) = self.observer.take() else { return ControlFlow::Continue(()) };
        ends.iter().try_for_each(|(start, end)| observer(*start, &end.x, &end.report))?;
        self.observer = Some(observer);
        ControlFlow::Continue(())
    }

    fn lower_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }
}

/// Plans starts from the ends of earlier ones.
pub(super) struct Hopping<'a> {
    pub chains: Chains,
    pub hop: Move<'a>,
    pub independent: Independent<'a>,
    pub earlier: u64,
}

impl<'a, O: Objective> Planner<Descents<'a, O>> for Hopping<'_> {
    const STEERS: bool = true;
    /// The chains grow in number with the lag, and each needs many hops.
    const STARTS_PER_LAG: u64 = 64;

    fn plan(&mut self, index: u64) -> Origin {
        let Some((point, seed)) = self.chains.choose() else { return Origin::Fresh };
        let moved = memory::copied(point, "a point").and_then(|mut x| match (self.hop)(seed, &mut x) {
            true => Ok(x),
            false => Err(Descents::<O>::failure("the move", self.earlier + index)),
        });
        moved.map_or_else(|error| Origin::Failed(Failure(error)), Origin::Hop)
    }

    fn learn(&mut self, ends: Vec<(u64, Minimum)>) {
        for (_, Minimum { x, report, is_feasible }) in ends {
            self.chains.learn(if is_feasible { report.f } else { f64::INFINITY }, x);
        }
    }

    fn observe(&mut self, ends: &Vec<(u64, Minimum)>) -> ControlFlow<()> {
        Planner::<Descents<'a, O>>::observe(&mut self.independent, ends)
    }

    fn lower_bound(&self) -> f64 {
        f64::NEG_INFINITY
    }
}
