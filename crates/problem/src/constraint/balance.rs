//! Balance: the centre of gravity lies within its tolerance of the target.

use super::{Scene, Verdict};

pub(super) fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    for (k, center) in scene.places.center_of_gravity(scene.model).into_iter().enumerate() {
        let (tolerance, target) = (scene.model.tolerance[k], scene.model.target[k]);
        let beyond = (center - target).abs() - tolerance;
        verdict.balance = verdict.balance.max(beyond);
        verdict.note(beyond > scene.slack(k), || {
            let around = if target == 0.0 { String::new() } else { format!(" around {target}") };
            format!("the centre of gravity is at {center} on axis {k}, beyond the tolerance {tolerance}{around}")
        });
    }
}
