//! An island: a whole search within one start. On many workers the first starts are all planned before any result has
//! come, and as single tasks they could do no more than sample.

use super::construction::Constructor;
use super::evaluator::Rollout;
use super::incumbent::Elite;
use super::{Feedback, TaskResult, VolumeJob};
use crate::base::budget::Budget;
use crate::multistart::Planner;
use crate::strategy::Context;

const PLANNING_WORK: usize = 1000;

impl VolumeJob<'_> {
    /// Gives its best sample.
    pub(super) fn run_island(&self, constructor: Constructor<'_>, context: &mut Context<'_, '_>) -> TaskResult {
        let Constructor { loader, forms, incumbent: outer } = constructor;
        let (mut planner, mut best_sample) = (self.planner().for_island(outer.to_beat), None::<Box<(_, Rollout)>>);
        for index in 0.. {
            let plan = planner.plan(index);
            let mut interrupt = || context.budget.poll();
            let budget = &mut Budget::new(plan.work, &mut interrupt);
            let mut inner =
                Context { model: context.model, grid: context.grid, stream: context.stream, budget, failure: None };
            let mut incumbent = plan.incumbent();
            let task = self.perform(plan, Constructor { loader, forms, incumbent: &mut incumbent }, &mut inner);
            let spent = inner.budget.spent;
            context.failure = inner.failure;
            if let TaskResult::Sampled(Some(sample)) = &task {
                best_sample = best_sample.filter(|best| best.1.estimate <= sample.1.estimate).or(Some(sample.clone()));
            }
            planner.learn(Feedback {
                task,
                record: incumbent.best.as_ref().map(|packing| Elite::of(&self.grid, packing)),
            });
            outer.offer(incumbent.best);
            let is_optimal = outer.to_beat <= self.bound * (1.0 + 1e-9);
            if !context.budget.spend(spent as usize + PLANNING_WORK) || context.failure.is_some() || is_optimal {
                break;
            }
        }
        TaskResult::Sampled(best_sample)
    }
}
