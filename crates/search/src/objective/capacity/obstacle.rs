//! Why boxes do not fit, in words.

use super::{Kind, Limits, MARGIN, kinds, total};
use crate::model::{Model, Orientations, Resources, Turns, Vehicle, per_axis};
use crate::params::bounds::USUAL_WORK;

/// Beside the first box that does not fit, a message names one of each of so many more kinds.
const MOST_NAMED: usize = 5;

/// The boxes that must go in and fit none of `containers` even on their own, and why the first does not. `place` names the containers.
pub(crate) fn misfit(model: &Model, containers: &[Limits], place: &str) -> Option<String> {
    let mut misfits = kinds(model);
    misfits.retain(|kind| {
        model.must_go_in(kind.example) && !containers.iter().any(|limits| limits.takes(model, kind.example))
    });
    let (first, others) = misfits.split_first()?;
    let reason = why_not(model, first.example, containers, place);
    let count: usize = misfits.iter().map(|kind| kind.count).sum();
    let like = |kind: &Kind| format!("{} like {}", kind.count, model.labels.one(kind.example));
    let mut listed: Vec<String> = misfits.iter().take(1 + MOST_NAMED).map(like).collect();
    let unnamed: usize = others.iter().skip(MOST_NAMED).map(|kind| kind.count).sum();
    listed.extend((unnamed > 0).then(|| format!("and {unnamed} more")));
    Some(match count {
        1 => reason,
        _ => format!("{reason}. In all, {count} boxes do not go in even alone: {}", listed.join(", ")),
    })
}

fn why_not(model: &Model, i: usize, containers: &[Limits], place: &str) -> String {
    let (name, size, weight) = (model.labels.one(i), model.size(i), model.weight(i));
    if let Some(own) = model
        .handling(i)
        .container
        .map(usize::from)
        .filter(|&own| containers.iter().any(|limits| limits.number != Some(own)))
    {
        return match containers.iter().find(|limits| limits.number == Some(own)) {
            Some(limits) => {
                why_not(model, i, &[*limits], &format!("the container of type {own}, which its `in` names,"))
            }
            None => format!("{name} must go in a container of type {own}, and there is none"),
        };
    }
    let roomy = containers.iter().filter(|limits| limits.has_room_for(model, i));
    let roomiest = roomy.map(|limits| limits.resources).reduce(Resources::max);
    if let Some(limits) = roomiest {
        return match Resources::used(weight, 1).excess_over(limits, MARGIN) {
            Some((verb, amount, limit)) => {
                format!("{name} {verb}s {amount}, but a container with room for it has {limit}")
            }
            None => format!("{name} passes a limit of each container with room for it"),
        };
    }
    let fits_with = |turns: Turns| {
        let fits = |limits: &Limits| {
            Orientations::of(turns, model.dim).fit(&mut per_axis(size, 0.0)[..model.dim], &limits.room_for(model, i))
        };
        containers.iter().any(fits)
    };
    let advice = match (fits_with(Turns::Upright), fits_with(Turns::Any)) {
        (true, _) if model.dim > 2 && !model.orientations(i).can_turn() => "; it would fit if it could turn upright",
        (_, true) => "; it would fit if it could turn freely",
        _ => "",
    };
    let wall_gap = model.wall_gap(i).iter().copied().fold(0.0, f64::max);
    let with_gap = if wall_gap > 0.0 { format!(" with a wall gap of {wall_gap}") } else { String::new() };
    let fixed = if model.is_fixed_somewhere(i) { " at its fixed place" } else { "" };
    let turned = if model.orientations(i).can_turn() { " in any allowed turn" } else { "" };
    let has_room = |limits: &Limits| Limits { door: Vehicle::NONE.door, ..*limits }.has_room_for(model, i);
    if containers.iter().any(has_room) {
        return format!("{name}, of size {size:?}, does not pass the door of {place}{turned}{advice}");
    }
    format!("{name}, of size {size:?}{with_gap}, does not fit {place}{fixed}{turned}{advice}")
}

/// Why the boxes of a canonical model are too many for `copies` of a container, each of which fits it on its own.
/// `number` gives a box's number in the input.
pub(crate) fn overflow(
    model: &Model,
    (limits, copies): (&Limits, usize),
    place: &str,
    number: impl Fn(usize) -> usize,
) -> Option<String> {
    let used = Resources::used(model.total_weight(), model.count());
    if let Some((verb, amount, limit)) = used.excess_over(limits.resources.times(copies as f64), MARGIN) {
        return Some(format!("the boxes {verb} {amount}, but there is {limit}"));
    } else if limits.sides[..model.dim].contains(&f64::INFINITY) {
        return None;
    }
    let kinds = kinds(model);
    let measures = limits.measures(model, &kinds, USUAL_WORK);
    let describe =
        |kind: &Kind| format!("{}, of size {:?}", model.labels.one(number(kind.example)), model.size(kind.example));
    for (at, kind) in kinds.iter().enumerate() {
        let share = measures.iter().map(|measure| measure[at]).fold(0.0, f64::max);
        let most = ((1.0 + MARGIN) / share).floor() * copies as f64;
        if most < kind.count as f64 {
            return Some(format!("there are {} like {}, but at most {most} fit {place}", kind.count, describe(kind)));
        }
    }
    let (needed, measure) =
        measures.iter().map(|m| (total(m, &kinds) / copies as f64, m)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let taken = |at: &usize| measure[*at] * kinds[*at].count as f64;
    let greediest = (0..kinds.len()).max_by(|a, b| taken(a).total_cmp(&taken(b)))?;
    (needed > 1.0 + MARGIN).then(|| {
        format!(
            "the boxes do not fit {place}: with the strips that they must leave empty, they need {:.2}% of the room, \
             and those like {}, need the most",
            (1e4 * needed).ceil() / 100.0,
            describe(&kinds[greediest])
        )
    })
}
