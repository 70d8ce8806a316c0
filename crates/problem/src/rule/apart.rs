//! Classes that keep a gap from each other, and classes that never share a container.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::model::Model;

/// Its check is a part of that of the pairs.
pub(super) const CLASS_GAPS: Traits = Traits {
    name: "gaps between classes",
    is_in: |model| model.gaps.classes.find_pair(0..model.count(), |a, b| model.gaps.classes.gap(a, b) > 0.0).is_some(),
    check: Check::ByAnother,
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const SEGREGATION: Traits = Traits {
    name: "classes that share no container",
    is_in: |model| clash(model).is_some(),
    check: Check::Always(check),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

/// Two boxes that may not share a container.
pub fn clash(model: &Model) -> Option<[usize; 2]> {
    model.gaps.classes.find_pair(0..model.count(), |a, b| model.gaps.classes.exclude(a, b))
}

/// The words for a [`clash`]. `number` gives a box's number in the caller's problem.
pub fn describe(model: &Model, [i, j]: [usize; 2], number: impl Fn(usize) -> usize) -> String {
    let [i, j] = if number(i) < number(j) { [i, j] } else { [j, i] };
    let [first, second] = [i, j].map(|own| model.gaps.classes.name(model.gaps.classes.of_box(own)));
    format!(
        "{}, of the classes {first} and {second}, may not share a container",
        model.labels.pair(number(i), number(j))
    )
}

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    if let Some(pair) = clash(scene.model) {
        verdict.note(true, || describe(scene.model, pair, |i| scene.number(i)));
    }
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    let classes = &load.model.gaps.classes;
    if load.placed().iter().any(|other| classes.exclude(classes.of_box(room.number), classes.of_box(other.number))) {
        room.close();
    }
}
