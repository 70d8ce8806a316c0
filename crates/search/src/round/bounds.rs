//! What holds for every packing with the true shapes, and the plain reasons why none exists.

use crate::capabilities::{LINKS_BOUND, ROUND_BOUNDS};
use crate::geometry::round::Footprint;
use crate::model::{ContainerType, MAX_DIM, Model, Objective, ROUNDING, Resources, Rules};
use crate::objective::loading::ScoreScale;
use crate::rule::apart;

const MARGIN: f64 = 1.0 + 100.0 * ROUNDING;
/// The largest kinds, for each of which the cheapest container is sought.
const MOST_PRICED: usize = 100;

/// A volume, a weight and a number of boxes.
pub(super) type Amounts = [f64; 3];

pub(super) fn amounts(model: &Model, i: usize) -> Amounts {
    [model.volume(i), model.weight(i), 1.0]
}

pub(super) fn total(all: impl Iterator<Item = Amounts>) -> Amounts {
    all.fold([0.0; 3], |sum, own| [0, 1, 2].map(|at| sum[at] + own[at]))
}

/// The most that one container holds.
pub(super) fn capacity(model: &Model, container: &ContainerType) -> Amounts {
    let sides =
        Vec::from_iter((0..model.dim).map(|k| container.sides[k] + if k < 2 { 2.0 * container.overhang } else { 0.0 }));
    let limits: Resources = container.limits;
    [container.shape.volume(&sides), limits.weight(), limits.boxes()].map(|own| own * MARGIN)
}

/// Those that there are, the roomiest first. The free one has its greatest sides.
fn containers(model: &Model) -> Vec<ContainerType> {
    let mut sides = model.max_sides;
    if model.shape.is_round() {
        sides[..2].fill(model.max_sides[0].min(model.max_sides[1]));
    }
    let mut all = match model.objective {
        Objective::Volume => vec![model.container(sides)],
        _ => model.containers.iter().filter(|own| own.count > 0).cloned().collect(),
    };
    all.sort_by(|a, b| b.volume(model.dim).total_cmp(&a.volume(model.dim)));
    all
}

fn capacity_of_all(model: &Model, containers: &[ContainerType]) -> Amounts {
    total(containers.iter().map(|own| capacity(model, own).map(|amount| amount * own.count as f64)))
}

/// Why no packing exists, if that is plain.
pub(crate) fn obstacle(model: &Model) -> Option<String> {
    let (containers, needed) = (containers(model), Vec::from_iter((0..model.count()).filter(|&i| model.must_go_in(i))));
    let place = match &containers[..] {
        [only] if only.shape.is_round() => format!("the round container {:?}", &only.sides[..model.dim]),
        [only] => format!("the container {:?}", &only.sides[..model.dim]),
        _ => "any of the containers".into(),
    };
    if let Some(&i) = needed.iter().find(|&&i| !containers.iter().any(|own| model.fits_alone(i, own))) {
        let (name, size, weight) = (model.labels.one(i), model.size(i), model.weight(i));
        return Some(format!("{name}, of size {size:?} and weight {weight}, does not go into {place} even alone"));
    }
    let excess = |boxes: &[usize], room: Amounts| {
        let used = total(boxes.iter().map(|&i| amounts(model, i)));
        let at = (0..3).find(|&at| used[at] > room[at])?;
        Some(format!(
            "{} {}, but there is room for {}",
            ["have a volume of", "weigh", "number"][at],
            used[at] as f32,
            room[at] as f32
        ))
    };
    let homeless = |members: &Vec<usize>| {
        let reasons: Option<Vec<String>> = containers.iter().map(|own| excess(members, capacity(model, own))).collect();
        Some(format!(
            "{} fits no container: its boxes {}",
            model.labels.group(model.handling(members[0]).group),
            reasons?.first()?
        ))
    };
    let clash = || {
        let alone = matches!(&containers[..], [only] if only.count == 1).then(|| model.subset(&needed))?;
        apart::clash(&alone).map(|pair| apart::describe(&alone, pair, |i| needed[i]))
    };
    (model.groups().iter().filter(|members| model.must_go_in(members[0])).find_map(homeless))
        .or_else(|| excess(&needed, capacity_of_all(model, &containers)).map(|reason| format!("the boxes {reason}")))
        .or_else(clash)
}

/// A value that the driver's is never under.
pub(super) fn lower_bound(model: &Model) -> f64 {
    let rules = Rules::of(model);
    match model.objective {
        _ if !ROUND_BOUNDS.holds(rules) => f64::NEG_INFINITY,
        _ if obstacle(model).is_some() => f64::INFINITY,
        Objective::Volume => least_volume(model),
        Objective::Value => -ScoreScale::of(model).floor(most_value(model)),
        Objective::Containers => -ScoreScale::of(model).floor(-least_cost(model)),
        Objective::Clearance => -most_clearance(model),
        Objective::Links if LINKS_BOUND.holds(rules) => model.least_length_of_links(),
        Objective::Links => 0.0,
        _ => f64::NEG_INFINITY,
    }
}

fn turned_sizes(model: &Model, i: usize) -> impl Iterator<Item = [f64; MAX_DIM]> {
    model.orientations(i).list(model.size(i), &[f64::INFINITY; MAX_DIM], 6).into_iter()
}

/// The diameter of the least round container for box `i` of this size.
pub(super) fn diameter_for(model: &Model, i: usize, size: &[f64]) -> f64 {
    2.0 * (Footprint::new(&[0.0; 2], size, model.is_round(i)).farthest_from([0.0; 2]) + model.round_wall_gap(i))
}

fn least_volume(model: &Model) -> f64 {
    let (mut sides, boxes) = (model.min_sides, 0..model.count());
    for (i, k) in boxes.clone().flat_map(|i| (0..model.dim).map(move |k| (i, k))) {
        sides[k] = sides[k].max(model.orientations(i).shortest_edge(model.size(i), k) + 2.0 * model.wall_gap(i)[k]);
    }
    if model.shape.is_round() {
        let alone =
            |i: usize| turned_sizes(model, i).map(|size| diameter_for(model, i, &size)).fold(f64::INFINITY, f64::min);
        let mut diameter = boxes.clone().map(alone).fold(sides[0].max(sides[1]), f64::max);
        // In the plane, the two largest circles lie side by side.
        let mut circles = Vec::from_iter(boxes.clone().filter(|&i| model.dim == 2 && model.is_round(i)));
        circles.sort_by(|&i, &j| model.size(j)[0].total_cmp(&model.size(i)[0]));
        if let [i, j, ..] = circles[..] {
            let gaps = model.gaps.between(i, j, 0).min(model.gaps.between(i, j, 1))
                + model.round_wall_gap(i)
                + model.round_wall_gap(j);
            diameter = diameter.max(model.size(i)[0] + model.size(j)[0] + gaps);
        }
        sides[..2].fill(diameter);
    }
    model.keep_aspect(&mut sides[..model.dim]);
    let content = if model.overhang > 0.0 { 0.0 } else { boxes.map(|i| model.volume(i)).sum() };
    model.shape.volume(&sides[..model.dim]).max(content)
}

/// The least sum of prices that buys `needed`, where offers of an amount and its price may be taken in part.
fn cheapest(mut offers: Vec<[f64; 2]>, mut needed: f64) -> f64 {
    offers.retain(|offer| offer[0] > 0.0);
    offers.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let take = |[amount, unit_price]: [f64; 2]| {
        let taken = amount.min(needed);
        needed -= taken;
        if taken > 0.0 { taken * unit_price } else { 0.0 }
    };
    offers.into_iter().map(take).sum()
}

fn most_value(model: &Model) -> f64 {
    let containers = containers(model);
    let fitting = Vec::from_iter((0..model.count()).filter(|&i| containers.iter().any(|own| model.fits_alone(i, own))));
    let (room, all) = (capacity_of_all(model, &containers), fitting.iter().map(|&i| model.value(i)).sum::<f64>());
    let used = total(fitting.iter().map(|&i| amounts(model, i)));
    // What does not go in is at least worth as much as the cheapest boxes that make up the excess.
    let lost = |at: usize| {
        let offers = fitting.iter().map(|&i| [amounts(model, i)[at], model.value(i) / amounts(model, i)[at]]);
        cheapest(offers.collect(), (used[at] - room[at]).max(0.0))
    };
    all - (0..3).map(lost).fold(0.0, f64::max) / MARGIN
}

fn least_cost(model: &Model) -> f64 {
    let (containers, needed) = (containers(model), (0..model.count()).filter(|&i| model.must_go_in(i)));
    let used = total(needed.clone().map(|i| amounts(model, i)));
    let for_all = |at: usize| {
        let offer =
            |own: &ContainerType| [capacity(model, own)[at] * own.count as f64, own.cost / capacity(model, own)[at]];
        cheapest(containers.iter().map(offer).collect(), used[at]) / MARGIN
    };
    let for_one = |i: usize| {
        containers.iter().filter(|own| model.fits_alone(i, own)).map(|own| own.cost).fold(f64::INFINITY, f64::min)
    };
    let mut largest = Vec::from_iter(needed);
    largest.sort_by(|&i, &j| model.volume(j).total_cmp(&model.volume(i)));
    largest.dedup_by(|i, j| model.are_alike(*i, *j));
    (0..3).map(for_all).chain(largest.into_iter().take(MOST_PRICED).map(for_one)).fold(0.0, f64::max)
}

/// That of the box which has least when it is alone.
pub(super) fn most_clearance(model: &Model) -> f64 {
    let container = &model.containers[0];
    let alone = |i: usize, size: [f64; MAX_DIM]| {
        let flat = (0..model.dim).map(|k| (container.sides[k] - size[k]) / 2.0 - model.wall_gap(i)[k]);
        let round = container.shape.is_round().then(|| (container.sides[0] - diameter_for(model, i, &size)) / 2.0);
        flat.chain(round).fold(f64::INFINITY, f64::min)
    };
    (0..model.count())
        .map(|i| turned_sizes(model, i).map(|size| alone(i, size)).fold(0.0, f64::max))
        .fold(f64::INFINITY, f64::min)
}
