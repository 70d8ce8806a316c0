//! Which container a box goes in: that of the rest of its group, and one of the type that `in` names.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::model::Model;

/// A box knows the size of its group, so each container can be checked alone.
pub(super) const GROUP: Traits = Traits {
    name: "group",
    is_in: |model| match model.containers.is_empty() {
        true => split_group(model).is_some(),
        false => model.boxes.handling.iter().any(|own| own.group_size > 1),
    },
    check: Check::Always(check_groups),
    // No box can be refused for those that are still to come.
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: false,
    reads_weights: false,
};

pub(super) const IN: Traits = Traits {
    name: "in",
    is_in: |model| match model.containers.len() {
        0 => misplaced(model).is_some(),
        types => types > 1 && model.boxes.handling.iter().any(|own| own.container.is_some()),
    },
    check: Check::Always(check_type),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

/// The boxes of a group that has more than these.
fn split_group(model: &Model) -> Option<Vec<usize>> {
    model.groups().into_iter().find(|members| members.len() != model.handling(members[0]).group_size as usize)
}

/// A box that may not go in the one container of `model`.
fn misplaced(model: &Model) -> Option<usize> {
    (0..model.boxes.handling.len()).find(|&i| !model.may_go_in(i, model.container_number))
}

fn check_groups(scene: &Scene<'_>, verdict: &mut Verdict) {
    if let Some(members) = split_group(scene.model) {
        let own = scene.model.handling(members[0]);
        let (name, here, all) = (scene.model.labels.group(own.group), members.len(), own.group_size);
        verdict.note(true, || format!("{name} is split: {here} of its {all} boxes are together"));
    }
}

fn check_type(scene: &Scene<'_>, verdict: &mut Verdict) {
    if let Some(i) = misplaced(scene.model) {
        let (own, here) = (scene.model.handling(i).container.unwrap_or(0), scene.model.container_number);
        verdict.note(true, || format!("{} must go in a container of type {own}, not of type {here}", scene.name(i)));
    }
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    if !load.model.may_go_in(room.number, load.container.number) {
        room.close();
    }
}
