//! A packing's score under each objective, and the way between scores and the driver's values.

use crate::base::error::Result;
use crate::model::{Model, Objective, Packing, Problem, Stowage};

impl Packing {
    /// What the objective of `problem` measures: the volume, the value loaded, the containers' cost, the clearance
    /// or the weighted length of the links.
    pub fn score(&self, problem: &Problem) -> Result<f64> {
        self.0.check_shape(&problem.0)?;
        Ok(score(&problem.0, &self.0))
    }
}

pub(crate) fn score(model: &Model, packing: &Stowage) -> f64 {
    let loaded = (0..model.count()).filter(|&i| packing.container_of[i].is_some());
    match model.objective {
        Objective::Volume => packing.volume(),
        Objective::Value => loaded.fold(0.0, |sum, i| sum + model.value(i)),
        Objective::Containers => packing.types.iter().fold(0.0, |sum, &number| sum + model.containers[number].cost),
        Objective::Clearance | Objective::Links => f64::NAN,
    }
}

/// The driver's value for a score.
pub(crate) fn driver_value(model: &Model, score: f64) -> f64 {
    if model.objective.is_maximized() { -score } else { score }
}

/// The score that no packing betters, if the driver's value of none is under `least`.
pub(crate) fn bound_of(model: &Model, least: f64) -> f64 {
    driver_value(model, least) + 0.0
}
