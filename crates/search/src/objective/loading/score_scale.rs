//! Scores as the driver sees them: one number, in which a container's volume breaks ties of cost.

use crate::grid::common_measure;
use crate::model::{Model, Objective, ROUNDING};

/// The most steps in the greatest value or cost. Finer ones would be lost in the driver's rounding.
const MOST_STEPS: f64 = 1e9;
/// Where costs have no common step, the share of the least cost that volumes may add up to.
const FINEST_TIE: f64 = 1e-7;

pub(crate) struct ScoreScale {
    /// Every score is a whole multiple of it. Zero if there is no such step.
    step: f64,
    /// The most that the volumes of all containers add to their cost.
    tie: f64,
    greatest_volume: f64,
}

impl ScoreScale {
    pub fn of(model: &Model) -> Self {
        let amounts: Vec<f64> = match model.objective {
            Objective::Value => (0..model.count()).map(|i| model.value(i)).collect(),
            _ => model.containers.iter().map(|container| container.cost).collect(),
        };
        let finest = amounts.iter().copied().fold(0.0, f64::max) / MOST_STEPS;
        let step = amounts.iter().fold(0.0, |step, &amount| common_measure(amount, step, finest));
        let is_whole = |&amount: &f64| (amount - (amount / step).round() * step).abs() <= 1e-2 * ROUNDING * amount;
        let step = if step >= finest && amounts.iter().all(is_whole) { step } else { 0.0 };
        let least = amounts.iter().copied().filter(|&amount| amount > 0.0).reduce(f64::min);
        let tie = least.map_or(0.5, |least| if step > 0.0 { step / 2.0 } else { FINEST_TIE * least });
        let volumes = model.containers.iter().map(|container| container.volume(model.dim));
        Self { step, tie, greatest_volume: volumes.fold(0.0, f64::max) }
    }

    /// What the search pays for a container of type `number`. Under `value`, each costs about the same.
    pub fn cost(&self, model: &Model, number: usize) -> f64 {
        let container = &model.containers[number];
        let share = container.volume(model.dim) / self.greatest_volume / model.count() as f64;
        if model.objective == Objective::Value { 1.0 + share } else { container.cost + self.tie * share }
    }

    /// The greatest score that is not over `score`.
    pub fn floor(&self, score: f64) -> f64 {
        let steps = score / self.step * (1.0 + ROUNDING.copysign(score));
        if steps.is_finite() { steps.floor() * self.step } else { score }
    }

    /// The most that the search pays for containers that cost `cost` or less.
    pub fn with_tie(&self, cost: f64) -> f64 {
        self.floor(cost) + self.tie
    }

    /// The most that volumes add to a cost.
    pub fn tie(&self) -> f64 {
        self.tie
    }

    /// The least cost of containers for which the search pays `paid` or more.
    pub fn without_tie(&self, paid: f64) -> f64 {
        (-self.floor(self.tie - paid)).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Problem;

    fn score_scale(costs: [f64; 2]) -> ScoreScale {
        let mut problem = Problem::new(1, &[1.0; 3]).unwrap();
        problem.set_objective(Objective::Containers);
        for cost in costs {
            problem.add_container(&[2.0], None, cost).unwrap();
        }
        ScoreScale::of(&problem.model().unwrap())
    }

    #[test]
    fn a_bound_rises_to_the_next_cost_that_can_be() {
        assert_eq!(
            [10.0, 12.5, 12.6, 15.0].map(|paid| score_scale([10.0, 15.0]).without_tie(paid)),
            [10., 10., 15., 15.]
        );
        assert_eq!(score_scale([0.0, 0.0]).without_tie(0.5), 0.0);
        let bound = score_scale([1.0, std::f64::consts::PI]).without_tie(3.0);
        assert!(bound < 3.0 && bound > 2.999_999, "{bound}");
    }
}
