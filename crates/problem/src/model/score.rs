//! A packing's score under each objective.

use crate::base::error::{Error, Result};
use crate::model::{Model, Objective, Packing, Problem, Stowage};

impl Packing {
    /// What the objective of `problem` measures: the volume, the value loaded, the containers' cost, the clearance
    /// or the weighted length of the links. A caller's own cost is not known here.
    pub fn score(&self, problem: &Problem) -> Result<f64> {
        score(&self.model_of(problem)?, &self.0).ok_or_else(|| {
            Error::argument("under the objective cost, only the caller's own function can score a packing")
        })
    }
}

/// `None` for a caller's own cost.
pub fn score(model: &Model, packing: &Stowage) -> Option<f64> {
    let loaded = (0..model.count()).filter(|&i| packing.container_of[i].is_some());
    Some(match model.objective {
        Objective::Volume => packing.volume_in(model),
        Objective::Value => loaded.fold(0.0, |sum, i| sum + model.value(i)),
        Objective::Containers => packing.types.iter().fold(0.0, |sum, &number| sum + model.containers[number].cost),
        Objective::Clearance => model.clearance(&packing.arrangement()),
        Objective::Links => model.length_of_links(&packing.centers),
        Objective::Cost => return None,
    })
}
