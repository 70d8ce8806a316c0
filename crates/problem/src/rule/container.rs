//! The containers: which are used and for which boxes, and their sides.

use super::{Scene, Verdict};
use crate::model::{Load, Model, Stowage};

pub(crate) fn check_use(model: &Model, packing: &Stowage, loads: &[Load], verdict: &mut Verdict) {
    for i in (0..model.count()).filter(|&i| packing.container_of[i].is_none()) {
        verdict.note(model.must_go_in(i), || format!("{} is left out", model.labels.one(i)));
    }
    let mut used = vec![0; model.containers.len().max(1)];
    for (number, load) in loads.iter().enumerate() {
        verdict.note(load.boxes.is_empty(), || format!("container {} is empty", number + 1));
        used[load.container] += 1;
    }
    for (number, (container, used)) in model.containers.iter().zip(used).enumerate() {
        verdict.note(used > container.count, || {
            format!("{used} containers of type {} are used, but there are only {}", number + 1, container.count)
        });
    }
}

pub(crate) fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let Scene { model, places, .. } = scene;
    let finite = places.sides.iter().chain(&places.centers).all(|value| value.is_finite());
    verdict.note(!finite, || "a side or a centre is not finite".into());
    for (k, &side) in places.sides.iter().enumerate() {
        let (low, high) = (model.min_sides[k], model.max_sides[k]);
        let outside = (low - side).max(side - high);
        verdict.side = verdict.side.max(outside);
        verdict.note(outside > scene.slack(k), || format!("side {k} is {side}, outside its limits {low} to {high}"));
    }
}
