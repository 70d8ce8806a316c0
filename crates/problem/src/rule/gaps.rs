//! Each box in an allowed orientation, and at its gaps from the walls, the keep-out zones and the other boxes.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::model::{MAX_DIM, ROUNDING};

pub(super) const OWN_GAPS: Traits = Traits {
    name: "gaps of a box's own",
    is_in: |model| model.gaps.listed_pairs() > 0 || (0..model.count()).any(|i| model.wall_gap(i) != model.wall_gap(0)),
    check: Check::ByAnother,
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| true,
    slides: true,
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const AXIS_GAPS: Traits = Traits {
    name: "gaps per axis",
    is_in: |model| (0..model.dim).any(|k| model.gaps.common(k) != model.gaps.common(0)),
    check: Check::ByAnother,
    building: &[],
    mirrors: |_, _| true,
    turns: |model, axes| (0..axes).all(|k| model.gaps.common(k) == model.gaps.common(0)),
    slides: true,
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const VERTICAL: Traits = Traits {
    name: "vertical",
    is_in: |model| (0..model.count()).any(|i| model.orientations(i).has_barred_edge()),
    check: Check::ByAnother,
    building: &[],
    mirrors: |_, _| true,
    turns: |model, axes| axes < model.dim,
    slides: true,
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const KEEP_OUT: Traits = Traits {
    name: "keep_out",
    is_in: |model| model.zones().next().is_some(),
    check: Check::ByAnother,
    building: &[Building::Bars(bar_zones)],
    mirrors: |_, _| false,
    turns: |_, _| false,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

fn bar_zones(load: &Partial<'_>, room: &mut Room) {
    let gap = load.model.wall_gap(room.number);
    for zone in &load.container.keep_out {
        room.bar(|k| [zone.low[k] - gap[k], zone.high[k] + gap[k]]);
    }
}

/// Of the depths by which two things meet on each axis, the least, and whether every one is past the slack.
fn penetration(scene: &Scene<'_>, depth: impl Fn(usize) -> f64) -> (f64, bool) {
    let depths = (0..scene.model.dim).map(|k| (depth(k), scene.slack(k)));
    depths.fold((f64::INFINITY, true), |(least, broken), (depth, slack)| (least.min(depth), broken && depth > slack))
}

pub(crate) fn check_walls(scene: &Scene<'_>, verdict: &mut Verdict) {
    let Scene { model, places, .. } = scene;
    for i in 0..model.count() {
        let (size, gap) = (places.size(i), model.wall_gap(i));
        verdict.note(!model.orientations(i).contains(model.size(i), size), || {
            format!("{} has the size {size:?}, which no allowed turn of {:?} gives", scene.name(i), model.size(i))
        });
        if let Some(turn) = places.stated_turn(i) {
            let gives_size = (0..model.dim).all(|k| turn.along(k, model.size(i)).abs() == size[k]);
            verdict.note(!gives_size || !model.may_take(i, &turn), || {
                let fault =
                    if gives_size { "it may not take".into() } else { format!("does not give its size {size:?}") };
                format!("{} has the turn {:?}, which {fault}", scene.name(i), &turn.0[..model.dim])
            });
        }
        for (k, &side) in places.sides.iter().enumerate() {
            let depth = places.centers[i * model.dim + k].abs() + size[k] / 2.0 + gap[k] - side / 2.0;
            verdict.wall = verdict.wall.max(depth);
            verdict
                .note(depth > scene.slack(k), || format!("{} is {depth} too near a wall on axis {k}", scene.name(i)));
        }
        for (z, zone) in model.keep_out.iter().enumerate() {
            let depth = |k: usize| match k < 2 && model.is_round(i) {
                true => {
                    gap[k] + model.overhang
                        - model.footprint(places, i).distance(&model.footprint_of_zone(zone, &places.sides))
                }
                false => (places.high(i, k) - zone.low[k]).min(zone.high[k] - places.low(i, k)) + gap[k],
            };
            let (least, broken) = penetration(scene, depth);
            verdict.wall = verdict.wall.max(least);
            verdict.note(broken, || format!("{} is {least} too near keep-out zone {z}", scene.name(i)));
        }
    }
}

/// Returns whether all pairs keep their gaps.
pub(crate) fn check_pairs(scene: &Scene<'_>, verdict: &mut Verdict) -> bool {
    let (model, mut region, mut are_apart) = (scene.model, [[0.0; 2]; MAX_DIM], true);
    let class_sets = model.gaps.classes.sets_in(&scene.tree);
    for i in 0..model.count() {
        for &(j, _) in model.gaps.partners(i).iter().filter(|partner| partner.0 as usize > i) {
            are_apart &= check_pair(scene, i, j as usize, verdict);
        }
        // After a fault only a worse one matters, which keeps a heap of coincident boxes quick to measure.
        let known = if are_apart { 0.0 } else { verdict.pair };
        for (class, gap) in [(0, 0.0)].into_iter().chain(model.gaps.classes.gaps_of(i)) {
            for k in 0..model.dim {
                // Boxes that merely touch are left out: in eight dimensions a box has thousands.
                region[k] = scene.span(i, k, model.gaps.common(k).max(gap) - known - ROUNDING * scene.places.sides[k]);
            }
            class_sets.visit_near(&scene.tree, class, &region, &mut |j| {
                if j > i && model.gaps.listed(i, j).is_none() {
                    are_apart &= check_pair(scene, i, j, verdict);
                }
            });
        }
    }
    are_apart
}

fn check_pair(scene: &Scene<'_>, i: usize, j: usize, verdict: &mut Verdict) -> bool {
    let Scene { model, places, .. } = scene;
    let depth = |k: usize| {
        if model.is_round(i) || model.is_round(j) {
            return model.gaps.between(i, j, k) - model.distance(places, [i, j], k);
        }
        let distance = (places.centers[i * model.dim + k] - places.centers[j * model.dim + k]).abs();
        (places.size(i)[k] + places.size(j)[k]) / 2.0 + model.gaps.between(i, j, k) - distance
    };
    let (least, broken) = penetration(scene, depth);
    verdict.pair = verdict.pair.max(least);
    verdict.note(broken, || {
        let gap = model.gaps.between(i, j, (0..model.dim).find(|&k| depth(k) == least).unwrap_or(0));
        let boxes = model.labels.pair(scene.number(i), scene.number(j));
        format!("{boxes} are {least} too near each other for their gap of {gap}")
    });
    !broken
}
