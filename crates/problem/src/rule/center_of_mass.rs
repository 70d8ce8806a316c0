//! A box's mass off its middle. It has no check of its own: balance, the axles and equilibrium read it.

use super::{Check, Traits};

pub(super) const CENTER_OF_MASS: Traits = Traits {
    name: "center_of_mass",
    is_in: |model| {
        let has_axles = model.all_vehicles().any(|vehicle| vehicle.axles.is_some());
        let can_tip = model.support > 0.0 && model.support < 1.0;
        model.boxes.offsets.iter().any(|&offset| offset != 0.0) && (model.has_balance() || has_axles || can_tip)
    },
    check: Check::ByAnother,
    building: &[],
    // The mirror image of a box is no rotation of it.
    mirrors: |_, _| false,
    turns: |_, _| false,
    slides: true,
    // It moves the places at which a load is balanced.
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};
