//! Unloading: no box of a later stop is above a box, or between it and the door.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::geometry::box_tree::ROOT;
use crate::model::MAX_DIM;

pub(super) const STOP: Traits = Traits {
    name: "stop",
    is_in: |model| {
        let mut stops = (0..model.count()).map(|i| model.stop(i)).filter(|&stop| stop > 0);
        stops.next().is_some_and(|first| stops.any(|stop| stop != first))
    },
    check: Check::Apart(check),
    building: &[Building::Bars(bar)],
    mirrors: |model, axis| axis != 0 && axis != model.up(),
    turns: |_, _| false,
    slides: false,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let model = scene.model;
    let (latest, mut nodes) = (scene.tree.maxima(|i| model.stop(i)), Vec::new());
    for (i, axis) in (0..model.count()).filter(|&i| model.stop(i) > 0).flat_map(|i| [(i, 0), (i, model.up())]) {
        let mut way_out = [[0.0; 2]; MAX_DIM];
        (0..model.dim).for_each(|k| way_out[k] = scene.span(i, k, -scene.slack(k) / 2.0));
        way_out[axis] = [scene.span(i, axis, 0.0)[0], f64::INFINITY];
        nodes.push(ROOT);
        while let Some(node) = nodes.pop() {
            if latest[node] <= model.stop(i) || !scene.tree.meets(node, &way_out) {
                continue;
            } else if !scene.tree.is_leaf(node) {
                nodes.extend([2 * node, 2 * node + 1]);
                continue;
            }
            let is_in_the_way = |&j: &usize| {
                model.stop(j) > model.stop(i)
                    && scene.places.low(j, axis) > scene.places.low(i, axis)
                    && scene.are_in_line(i, j, axis)
            };
            if let Some(j) = scene.tree.boxes_in(node, &way_out).find(is_in_the_way) {
                let (later, first) = (scene.name(j), scene.name(i));
                return verdict.note(true, || format!("{later} is in the way of {first}, which leaves earlier"));
            }
        }
    }
}

/// A box stays out from behind and under those of later stops, and from before and over those of earlier ones.
fn bar(load: &Partial<'_>, room: &mut Room) {
    let (model, own) = (load.model, load.model.stop(room.number));
    for other in load.placed().iter().filter(|other| own > 0 && ![0, own].contains(&model.stop(other.number))) {
        let is_later = model.stop(other.number) > own;
        for axis in [0, model.up()] {
            room.bar(|k| match k == axis {
                true if is_later => [f64::NEG_INFINITY, other.high(k)],
                true => [other.low[k], f64::INFINITY],
                false => [other.low[k], other.high(k)],
            });
        }
    }
}
