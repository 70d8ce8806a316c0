//! The cargo's weight on each of two axles, with all aboard and after each stop.

use super::partial::{Partial, Spans};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::model::SLACK;

pub(super) const AXLES: Traits = Traits {
    name: "axles",
    is_in: |model| model.all_vehicles().any(|vehicle| vehicle.axles.is_some()),
    check: Check::Always(check),
    building: &[Building::Centers(narrow)],
    mirrors: |_, axis| axis != 0,
    turns: |_, _| false,
    slides: true,
    only_removes: true,
    // A box beyond one axle lifts the other.
    survives_removal: false,
    reads_weights: true,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (Scene { model, places, .. }, Some(axles)) = (scene, scene.model.vehicle.axles) else { return };
    for leg in axles.legs((0..model.count()).map(|i| places.carried(model, i))) {
        for (axle, load) in axles.0.iter().zip(leg.loads) {
            verdict.payload = verdict.payload.max(load - axle.max);
            verdict.note(load - axle.max > SLACK * (leg.loads[0] + leg.loads[1]), || {
                let when = if leg.after_stop > 0 { format!(" after stop {}", leg.after_stop) } else { String::new() };
                format!("the axle at {} carries {load}{when}, over its max of {}", axle.at, axle.max)
            });
        }
    }
}

fn narrow(load: &Partial<'_>, range: &mut Spans) {
    let Some(axles) = load.container.vehicle.axles.filter(|_| load.weight() > 0.0) else { return };
    let [least, most] =
        axles.moves(load.placed().iter().map(|own| load.model.carried(own.number, load.mass_center(own, 0))));
    let center = load.moment(0) / load.weight();
    range[0] = [range[0][0].max(center + least), range[0][1].min(center + most)];
}
