//! The most boxes in a container.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};

pub(super) const MAX_BOXES: Traits = Traits {
    name: "max_boxes",
    // A limit that all boxes together keep changes nothing.
    is_in: |model| model.all_limits().any(|limits| limits.boxes() < model.count() as f64),
    check: Check::Always(check),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (count, most) = (scene.model.count(), scene.model.limits.boxes());
    verdict.note(count as f64 > most, || format!("there are {count} boxes, over the max_boxes of {most}"));
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    if load.placed().len() as f64 >= load.container.limits.boxes() {
        room.close();
    }
}
