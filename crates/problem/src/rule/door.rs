//! The door: each box passes it, finds its way in clear, and is set down within reach.

use super::partial::{Partial, Placement, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::geometry::box_tree::ROOT;
use crate::model::{MAX_DIM, Model, ROUNDING, SLACK};

pub(super) const DOOR: Traits = Traits {
    name: "door",
    is_in: may_bar,
    check: Check::Always(check_opening),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| true,
    turns: |_, _| false,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

/// Its check is a part of that of the loading order.
pub(super) const WAY_IN: Traits = Traits {
    name: "the way in from the door",
    is_in: |model| model.support > 0.0 && model.all_vehicles().any(|vehicle| vehicle.has_door),
    check: Check::ByAnother,
    building: &[Building::Admits(|load| load.has_loading_order())],
    mirrors: |model, axis| axis != 0 && axis != model.up(),
    turns: |_, _| false,
    slides: false,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const REACH: Traits = Traits {
    name: "reach",
    is_in: |model| model.all_vehicles().any(|vehicle| vehicle.reach.is_finite()),
    check: Check::ByAnother,
    building: &[],
    mirrors: |model, axis| axis != 0 && axis != model.up(),
    turns: |_, _| false,
    slides: false,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

/// Whether some box may have a turn that fits a container but not a door.
fn may_bar(model: &Model) -> bool {
    let may_bar_on = |k: usize| {
        let opening = model.all_vehicles().map(|vehicle| vehicle.door[k]).fold(f64::INFINITY, f64::min);
        let side =
            model.containers.iter().map(|own| model.outer_side(own, k)).reduce(f64::max).unwrap_or(model.max_sides[k]);
        let side = side + 2.0 * model.overhang;
        let edges = |i: usize| match model.orientations(i).turning_axes() {
            turning if k < turning => &model.size(i)[..turning],
            _ => &model.size(i)[k..=k],
        };
        opening < side && (0..model.count()).flat_map(edges).any(|&edge| opening < edge && edge <= side * (1.0 + SLACK))
    };
    (1..model.dim).any(may_bar_on)
}

fn check_opening(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (model, door) = (scene.model, &scene.model.vehicle.door);
    for (i, k) in (0..model.count()).flat_map(|i| (1..model.dim).map(move |k| (i, k))) {
        let edge = scene.places.size(i)[k];
        verdict.note(edge > door[k] * (1.0 + SLACK), || {
            format!("{} does not pass the door: it is {edge} on axis {k}, and the opening {}", scene.name(i), door[k])
        });
    }
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    if (1..load.model.dim).any(|k| room.size[k] > load.container.vehicle.door[k] * (1.0 + ROUNDING)) {
        room.close();
    }
}

/// Whether a box must be loaded before another: since it is aboard, or would be walled in or out of reach.
pub(super) fn must_precede(load: &Partial<'_>, behind: &Placement, other: &Placement) -> bool {
    let (up, ahead) = (load.model.up(), other.high(0) - behind.high(0));
    let overlap = |k: usize| behind.shared(other, k) > load.rounding(k);
    let is_aboard = |own: &Placement| load.model.handling(own.number).is_aboard;
    is_aboard(behind) && !is_aboard(other)
        || ahead > 0.0
            && (1..up).all(overlap)
            && (overlap(up) || ahead > load.container.vehicle.reach + load.rounding(0))
}

/// How far a box is set down behind the face of an earlier one.
struct Depth {
    length: f64,
    deep: usize,
    earlier: usize,
}

/// The greatest depth of a box behind an earlier one in its `region`, if any is over `least`.
fn deepest(
    scene: &Scene<'_>,
    steps: &[u32],
    mut least: f64,
    region: impl Fn(usize) -> [[f64; 2]; MAX_DIM],
) -> Option<Depth> {
    let (tree, mut deepest) = (&scene.tree, None);
    let earliest = tree.maxima(|i| !steps[i]);
    for i in (0..steps.len()).filter(|&i| !steps[i] < earliest[ROOT]) {
        let bound = |node: usize| if earliest[node] > !steps[i] { tree.bounds(node)[0][1] } else { f64::NEG_INFINITY };
        let front = |j: usize| if steps[j] < steps[i] { scene.front(j) } else { f64::NEG_INFINITY };
        if let Some((front, earlier)) = tree.greatest(&region(i), scene.front(i) + least + scene.slack(0), bound, front)
        {
            least = front - scene.front(i);
            deepest = Some(Depth { length: least, deep: i, earlier });
        }
    }
    deepest
}

/// The reach that these steps need.
pub fn longest_reach(scene: &Scene<'_>, steps: &[u32]) -> f64 {
    deepest(scene, steps, 0.0, |i| scene.lane(i)).map_or(0.0, |depth| depth.length)
}

pub(super) fn check_steps(scene: &Scene<'_>, steps: &[u32], verdict: &mut Verdict) {
    let reach = scene.model.vehicle.reach;
    if let Some(Depth { deep, earlier, .. }) = deepest(scene, steps, 0.0, |i| scene.way(i)) {
        verdict.note(true, || {
            format!("{} is loaded before {}, and bars its way in from the door", scene.name(earlier), scene.name(deep))
        });
    } else if let Some(Depth { length, deep, earlier }) = deepest(scene, steps, reach, |i| scene.lane(i)) {
        let [deep, earlier] = [deep, earlier].map(|i| scene.name(i));
        verdict.note(true, || {
            format!("{deep} is set down {length} behind the face of {earlier}, over the reach of {reach}")
        });
    }
}
