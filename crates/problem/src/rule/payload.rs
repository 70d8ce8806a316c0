//! The most weight in a container.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::model::{ROUNDING, SLACK};

pub(super) const PAYLOAD: Traits = Traits {
    name: "payload",
    is_in: |model| model.all_limits().any(|limits| limits.weight().is_finite()),
    check: Check::Always(check),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: true,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (weight, payload) = (scene.model.total_weight(), scene.model.limits.weight());
    verdict.payload = verdict.payload.max(weight - payload);
    verdict
        .note(weight > payload * (1.0 + SLACK), || format!("the boxes weigh {weight}, over the payload of {payload}"));
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    if load.weight() + load.model.weight(room.number) > load.container.limits.weight() * (1.0 + ROUNDING) {
        room.close();
    }
}
