//! Cylinders, as cargo and as containers: the distances that walls and gaps measure, and what is not taken with them.

use super::{Check, Scene, Traits, Verdict};
use crate::base::error::{Error, Result};
use crate::model::{Model, Mount, Objective, Rule, Rules};

pub(super) const ROUND: Traits = Traits {
    name: "cylinders",
    is_in: Model::has_round,
    check: Check::Always(check_wall),
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| false,
    slides: false,
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};

/// The gaps between boxes are checked with those of the other pairs.
pub(super) fn check_wall(scene: &Scene<'_>, verdict: &mut Verdict) {
    let Scene { model, places, .. } = scene;
    if !model.shape.is_round() {
        return;
    }
    let [length, width] = [places.sides[0], places.sides[1]];
    verdict.side = verdict.side.max((length - width).abs());
    verdict.note((length - width).abs() > scene.slack(0), || {
        format!("the container is a cylinder, but its first two sides are {length} and {width}")
    });
    for i in 0..model.count() {
        let depth = -model.room_to_round_wall(places, i);
        verdict.wall = verdict.wall.max(depth);
        verdict.note(depth > scene.slack(0), || format!("{} is {depth} too near the round wall", scene.name(i)));
    }
}

/// Refuses by name what is not taken together with cylinders.
pub(crate) fn refuse_untaken(model: &Model) -> Result<()> {
    if !model.has_round() {
        return Ok(());
    }
    let is_curved =
        |mount: &Mount| mount.axis < 2 && mount.owner().map_or(model.has_round_container(), |j| model.is_round(j));
    let on_curve = (0..model.count()).find(|&i| model.mounts(i).is_some_and(|mounts| mounts.iter().any(is_curved)));
    let has_deck = model.containers.iter().any(|own| own.shape.is_round() && own.overhang > 0.0);
    let [least, most] = [model.min_sides[0].max(model.min_sides[1]), model.max_sides[0].min(model.max_sides[1])];
    let reason = match on_curve {
        Some(i) => format!(
            "{} is mounted on the curved side of a cylinder; only its ends, z- and z+, are flat",
            model.labels.one(i)
        ),
        None if model.support > 0.0 && model.dim == 2 => {
            "support is not taken with cylinders in 2D, where a circle has no base to rest on".into()
        }
        None if model.dim == 2 && Rules::of(model).has(Rule::Overhang) => {
            "an overhang is not taken with cylinders in 2D".into()
        }
        None if Rules::of(model).has(Rule::Interlock) => "an interlock is not taken with cylinders".into(),
        None if has_deck || model.shape.is_round() && model.overhang > 0.0 => {
            "an overhang is not taken on a container that is a cylinder".into()
        }
        None if model.shape.is_round() && model.objective != Objective::Volume => format!(
            "the objective {} takes its containers from the list; give the shape to an entry of `containers`",
            model.objective
        ),
        None if model.shape.is_round() && least > most => {
            format!("the container is a cylinder, but no diameter is at least {least} and at most {most}")
        }
        None => return Ok(()),
    };
    Err(Error::argument(reason))
}
