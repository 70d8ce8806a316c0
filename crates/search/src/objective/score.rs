//! The way between scores and the driver's values.

use super::loading::ScoreScale;
use crate::model::{Model, Objective};

/// The greatest value for the driver that reaches a score.
pub(crate) fn driver_value(model: &Model, score: f64) -> f64 {
    match model.objective {
        Objective::Containers => ScoreScale::of(model).with_tie(score),
        objective if objective.is_maximized() => -score,
        _ => score,
    }
}

/// The score that no packing betters, if the driver's value of none is under `least`.
pub(crate) fn bound_of(model: &Model, least: f64) -> f64 {
    match model.objective {
        Objective::Containers => ScoreScale::of(model).without_tie(least),
        _ => driver_value(model, least) + 0.0,
    }
}
