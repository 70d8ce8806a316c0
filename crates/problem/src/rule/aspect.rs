//! The free container's longest side is at most so many times its shortest.

use super::{Check, Scene, Traits, Verdict};
use crate::model::SLACK;

pub(super) const ASPECT: Traits = Traits {
    name: "max_aspect",
    is_in: |model| model.max_aspect.is_finite(),
    check: Check::Always(check),
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (aspect, most) = (scene.places.aspect(), scene.model.max_aspect);
    verdict.note(aspect > most * (1.0 + SLACK), || {
        format!("the longest side is {aspect} times the shortest, over the max_aspect of {most}")
    });
}
