//! Mounts: a box lies flat against a wall, or against another box's face and wholly within it.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict};
use crate::base::error::{Error, Result};
use crate::geometry::round::Footprint;
use crate::model::{Model, Mount, PerAxis, ROUNDING};

pub(super) const MOUNT: Traits = Traits {
    name: "mount",
    is_in: Model::has_mounts,
    check: Check::Always(check),
    building: &[Building::Bars(bar), Building::Admits(last_is_mounted)],
    mirrors: |_, _| false,
    turns: |_, _| false,
    slides: false,
    // That a box needs no gap to its owner is a pair gap.
    only_removes: true,
    survives_removal: false,
    reads_weights: false,
};

/// The most turns of a box and of its owner that are tried against each other.
const MOST_TURNS: usize = 24;

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let model = scene.model;
    for i in (0..model.count()).filter(|&i| model.mounts(i).is_some()) {
        let Some((_, off)) = model.nearest_mount((i, scene.places.center(i), scene.places.size(i)), scene.places)
        else {
            return verdict.note(true, || format!("{} lacks the box that it is mounted on", scene.name(i)));
        };
        let off = off.map(f64::abs);
        let farthest = off.into_iter().fold(0.0, f64::max);
        verdict.fixed = verdict.fixed.max(farthest);
        let is_off = (0..model.dim).any(|k| off[k] > scene.slack(k));
        verdict.note(is_off, || format!("{} is {farthest} off its mount", scene.name(i)));
    }
}

/// Where the low corner of a box may be on a mount. `None` if its owner is not placed.
fn spans(load: &Partial<'_>, turned: (usize, &[f64]), mount: &Mount) -> Option<super::Spans> {
    let owner = match mount.owner() {
        Some(owner) => Some(load.placed().iter().find(|own| own.number == owner)?),
        None => None,
    };
    let faces = |_, k: usize| owner.map_or([0.0; 2], |owner| [owner.low[k], owner.high(k)]);
    Some(load.model.on_mount(turned, mount, &load.container.sides, faces))
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    let Some(mounts) = load.model.mounts(room.number) else { return };
    match mounts.get(room.mount).and_then(|mount| spans(load, (room.number, &room.size), mount)) {
        Some(spans) => (0..load.model.dim).for_each(|k| room.narrow(k, spans[k], load.rounding(k))),
        None => room.close(),
    }
}

fn last_is_mounted(load: &Partial<'_>) -> bool {
    let new = &load.placed()[load.placed().len() - 1];
    let is_on = |spans: super::Spans| {
        (0..load.model.dim).all(|k| (spans[k][0] - new.low[k]).max(new.low[k] - spans[k][1]) <= 2.0 * load.rounding(k))
    };
    let mounts = load.model.mounts(new.number);
    mounts.is_none_or(|mounts| mounts.iter().filter_map(|mount| spans(load, (new.number, &new.size), mount)).any(is_on))
}

/// Whether some turns of box `i` and of the owner let the one lie on the other. A wall holds all that its fixed place
/// lets touch it.
fn can_hold(model: &Model, i: usize, mount: &Mount) -> bool {
    let (k, anywhere) = (mount.axis, [f64::INFINITY; crate::model::MAX_DIM]);
    let Some(owner) = mount.owner() else {
        return mount.is_high
            || model.fixed(i, k).is_none_or(|at| at <= model.stated_wall_gap(i, k) * (1.0 + ROUNDING));
    };
    if model.is_round(owner) {
        let reach = |size: &PerAxis<f64>| Footprint::new(&[0.0; 2], size, model.is_round(i)).farthest_from([0.0; 2]);
        let sizes = model.orientations(i).list(model.size(i), &anywhere, MOST_TURNS);
        return sizes.iter().any(|size| 2.0 * reach(size) <= model.size(owner)[0] * (1.0 + ROUNDING));
    }
    let sizes = model.orientations(owner).list(model.size(owner), &anywhere, MOST_TURNS);
    sizes.len() >= MOST_TURNS
        || sizes.into_iter().any(|size| {
            let mut face = size.map(|edge| edge * (1.0 + ROUNDING));
            face[k] = f64::INFINITY;
            model.orientations(i).fit(&mut model.size(i).to_vec(), &face[..model.dim])
        })
}

/// Refuses mounts in a circle, and a box that none of its surfaces can hold.
pub(crate) fn refuse_impossible(model: &Model) -> Result<()> {
    let name = |i: usize| model.labels.one(i);
    let order = model.mounting_order().map_err(|i| {
        Error::argument(format!(
            "the mounts form a circle: {} is mounted on itself, directly or through others",
            name(i)
        ))
    })?;
    for i in order {
        let mounts = model.mounts(i).unwrap_or_default();
        if let Some(first) = mounts.first().filter(|_| !mounts.iter().any(|mount| can_hold(model, i, mount))) {
            let reason = match first.owner() {
                Some(owner) => format!("its size {:?} is too large for the face of {}", model.size(i), name(owner)),
                None => "it is fixed away from that wall".into(),
            };
            return Err(Error::argument(format!("the mount of {} cannot hold it: {reason}", name(i))));
        }
    }
    Ok(())
}
