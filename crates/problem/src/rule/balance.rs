//! Balance: the centre of gravity lies within its tolerance of the target.

use super::partial::{Partial, Spans};
use super::{Building, Check, Scene, Traits, Verdict};

pub(super) const BALANCE: Traits = Traits {
    name: "balance",
    is_in: |model| model.has_balance(),
    check: Check::Always(check),
    building: &[Building::Centers(narrow)],
    mirrors: |_, _| true,
    turns: |model, axes| model.tolerance[..axes].iter().all(|&tolerance| tolerance == model.tolerance[0]),
    slides: true,
    only_removes: true,
    survives_removal: false,
    reads_weights: true,
};

pub(super) const TARGET: Traits = Traits {
    name: "a balance target",
    is_in: |model| (0..model.dim).any(|k| model.is_balanced(k) && model.target[k] != 0.0),
    check: Check::ByAnother,
    building: &[],
    mirrors: |model, axis| !model.is_balanced(axis) || model.target[axis] == 0.0,
    turns: |_, _| false,
    slides: true,
    only_removes: true,
    survives_removal: false,
    reads_weights: true,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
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

fn narrow(load: &Partial<'_>, range: &mut Spans) {
    for k in 0..load.model.dim {
        let (target, tolerance) = (load.container.sides[k] / 2.0 + load.model.target[k], load.model.tolerance[k]);
        range[k] = [range[k][0].max(target - tolerance), range[k][1].min(target + tolerance)];
    }
}
