//! Whole packings in rows: the first one, and others to begin from.

use rand::RngExt;

use super::bounds::{amounts, capacity, diameter_for, total};
use super::cargo::{Cargo, Packed, Pose, Triple, triple};
use super::nesting::{Nest, Queue, Worths, enclosed};
use super::settle::{lowered, trimmed};
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::model::{ContainerType, Objective, ROUNDING};
use crate::params::round::*;

/// All boxes that may go in. Under `value`, those that are worth their room come first. With `classes` over one, the
/// kinds are dealt at random into so many, which follow each other.
pub(super) fn queue(cargo: &Cargo<'_>, worths: &Worths, classes: u8, stream: &mut Stream) -> Queue {
    let (model, mut boxes) = (cargo.model, cargo.left_out(&[]));
    let mut is_spare = vec![false; model.count()];
    if model.objective == Objective::Value {
        let mut room = total(
            model
                .containers
                .iter()
                .filter(|own| own.count > 0)
                .map(|own| capacity(model, own).map(|amount| amount * own.count as f64)),
        );
        room[0] *= if classes > 1 { stream.random_range(0.3..1.0) } else { ROWS_FILL };
        let shares = |i: usize| [0, 1, 2].map(|at| amounts(model, i)[at] / room[at].max(f64::MIN_POSITIVE));
        boxes.sort_by_cached_key(|&i| (shares(i).iter().sum::<f64>() / worths.of(i).max(f64::MIN_POSITIVE)).to_bits());
        let mut used = [0.0; 3];
        for &i in &boxes {
            used = total([used, shares(i)].into_iter());
            is_spare[i] = !model.is_required(i) && used.iter().any(|&share| share > 1.0);
        }
    }
    let salt = stream.random::<u32>() | 1;
    let class = |i: usize| match model.handling(i).group {
        0 => {
            2 * u8::from(is_spare[i]) * classes
                + u8::from(!model.is_required(i)) * classes
                + ((cargo.kinds[i].wrapping_add(1).wrapping_mul(salt) >> 24) as u8 % classes)
        }
        group => u8::from(!model.is_required(i)) * classes + (group.wrapping_mul(salt) >> 24) as u8 % classes,
    };
    Queue::new(cargo, &boxes, class)
}

/// Sides of the free container that each box fits alone.
fn least_sides(cargo: &Cargo<'_>) -> Triple {
    let (model, mut least) = (cargo.model, triple(&cargo.model.min_sides[..cargo.model.dim], 1.0));
    for i in 0..model.count() {
        let needs = |pose: &Pose| {
            let on_axis =
                |k: usize| pose.size[k] + model.wall_gap(i)[k] + model.fixed(i, k).unwrap_or(model.wall_gap(i)[k]);
            let mut needs = [0, 1, 2].map(|k| if k < model.dim { on_axis(k) } else { 1.0 });
            if model.shape.is_round() {
                let diameter = diameter_for(model, i, &pose.size).max(needs[0]).max(needs[1]);
                needs[..2].fill(diameter);
            }
            needs
        };
        let fits = |needs: &Triple| (0..model.dim).all(|k| needs[k] <= model.max_sides[k] * (1.0 + ROUNDING));
        let grown =
            cargo.poses(i).iter().map(needs).filter(fits).map(|needs| [0, 1, 2].map(|k| needs[k].max(least[k])));
        least = grown.min_by(|a, b| a.iter().product::<f64>().total_cmp(&b.iter().product())).unwrap_or(least);
    }
    least
}

/// The free container of about this volume and these proportions that its limits allow.
pub(super) fn free_sides(cargo: &Cargo<'_>, volume: f64, proportions: Triple) -> Triple {
    let (model, least) = (cargo.model, least_sides(cargo));
    let longest = model.max_aspect * model.max_sides[..model.dim].iter().copied().fold(f64::INFINITY, f64::min);
    let sides = |scale: f64| {
        let mut sides = [0, 1, 2].map(|k| {
            if k < model.dim {
                (scale * proportions[k]).max(least[k]).min(model.max_sides[k]).min(longest)
            } else {
                1.0
            }
        });
        model.keep_aspect(&mut sides[..model.dim]);
        if model.shape.is_round() {
            let diameter = sides[0].max(sides[1]).min(model.max_sides[0]).min(model.max_sides[1]);
            sides[..2].fill(diameter);
        }
        sides
    };
    let (mut low, mut high) = (1e-9 * cargo.unit, 1e15 * cargo.unit);
    for _ in 0..40 {
        let middle = low.sqrt() * high.sqrt();
        *if model.shape.volume(&sides(middle)) < volume { &mut low } else { &mut high } = middle;
    }
    sides(high)
}

/// Mostly near a cube's, and now and then those of a bar or a plate.
pub(super) fn random_proportions(cargo: &Cargo<'_>, stream: &mut Stream) -> Triple {
    let spread = if stream.random_bool(SLENDER_SHARE) { (cargo.model.count() as f64).ln() + 1.0 } else { 0.5 };
    let [x, y, z] = [(); 3].map(|()| stream.random_range(-spread..spread).exp());
    [x, if cargo.model.shape.is_round() { x } else { y }, z]
}

/// That of all bounding boxes with their common gaps.
pub(super) fn content(cargo: &Cargo<'_>) -> f64 {
    let model = cargo.model;
    (0..model.count()).map(|i| (0..model.dim).map(|k| model.size(i)[k] + model.gaps.common(k)).product::<f64>()).sum()
}

/// Fills a free container, which grows from this `volume` until all boxes are in or it can grow no more.
pub(super) fn in_free_container(
    cargo: &Cargo<'_>,
    queue: &Queue,
    (mut volume, proportions): (f64, Triple),
    stream: &mut Stream,
    budget: &mut Budget<'_>,
) -> Packed {
    let (model, mut sides) = (cargo.model, free_sides(cargo, volume, proportions));
    let all: f64 = queue.boxes().map(|i| model.volume(i)).sum();
    for growth in (0..40).map(|attempt| 1.0 + 0.01 * 1.3_f64.powi(attempt)) {
        let (mut nest, mut waiting) = (Nest::new(cargo, 0, sides), queue.clone());
        nest.fill(&mut waiting, f64::INFINITY, stream, budget);
        budget.spend(40 * queue.len());
        if waiting.len() == 0 {
            return enclosed(cargo, nest.packed());
        }
        volume = nest.volume() * (all / nest.contents.volume).min(2.0).max(growth);
        let grown = free_sides(cargo, volume, proportions);
        if grown == sides || budget.is_interrupted() {
            return nest.packed();
        }
        sides = grown;
    }
    Packed { container: 0, sides, pieces: Vec::new() }
}

/// The types to try for the next load: those that take the first box, the most room for the money first; and the
/// cheapest that may take all that is left.
fn types_to_try<'m>(cargo: &Cargo<'m>, queue: &Queue, left: &[usize]) -> Vec<&'m ContainerType> {
    let (model, first) = (cargo.model, queue.boxes().next().unwrap_or(0));
    let mut types =
        Vec::from_iter(model.containers.iter().filter(|own| left[own.number] > 0 && model.fits_alone(first, own)));
    let price = |own: &ContainerType| {
        if model.objective == Objective::Value { 1.0 } else { own.cost + f64::MIN_POSITIVE.sqrt() }
    };
    types.sort_by(|a, b| (price(a) / a.volume(model.dim)).total_cmp(&(price(b) / b.volume(model.dim))));
    if queue.len() > MOST_TRIED[0] {
        types.truncate(1);
    } else if types.len() > MOST_TRIED[1] {
        let needed = queue.boxes().map(|i| model.volume(i)).sum::<f64>() / ROWS_FILL;
        types[MOST_TRIED[1] / 2..].sort_by(|a, b| {
            (a.volume(model.dim) < needed).cmp(&(b.volume(model.dim) < needed)).then(a.cost.total_cmp(&b.cost))
        });
        types.truncate(MOST_TRIED[1]);
    }
    types
}

/// Fills listed containers one after another, of each type as many as are `left`. Boxes may stay out.
pub(super) fn in_listed_containers(
    cargo: &Cargo<'_>,
    worths: &Worths,
    (mut queue, mut left): (Queue, Vec<usize>),
    stream: &mut Stream,
    budget: &mut Budget<'_>,
) -> Vec<Packed> {
    let (model, mut loads) = (cargo.model, Vec::new());
    while queue.len() > 0 && left.iter().any(|&count| count > 0) && !budget.is_interrupted() {
        let types = types_to_try(cargo, &queue, &left);
        let mut fill = |container: &ContainerType, mut queue: Queue| {
            let mut nest = Nest::new(cargo, container.number, triple(&container.sides[..model.dim], 1.0));
            nest.fill(&mut queue, f64::INFINITY, stream, budget);
            // Only the last load has room to spare.
            let (packed, removed) = match (queue.len() == 0).then(|| lowered(&nest, stream, budget)).flatten() {
                Some(packed) => (packed, Vec::new()),
                None => trimmed(nest, stream, budget),
            };
            queue.put_back(cargo, &removed);
            (packed, queue)
        };
        let rating = |(packed, queue): &(Packed, Queue)| {
            let (container, worth) = (&model.containers[packed.container], worths.of_load(packed));
            let price =
                if model.objective == Objective::Value { 1.0 } else { container.cost + f64::MIN_POSITIVE.sqrt() };
            // What stays out will take a container of its own.
            (worth / price * if queue.len() == 0 { 1.5 } else { 1.0 }, -container.volume(model.dim))
        };
        let best = match types[..] {
            [only] => Some(fill(only, std::mem::take(&mut queue))),
            _ => types
                .iter()
                .map(|own| fill(own, queue.clone()))
                .reduce(|best, next| if rating(&next) > rating(&best) { next } else { best }),
        };
        let (packed, rest) = best.unwrap_or((Packed::default(), queue));
        queue = rest;
        if packed.pieces.is_empty() {
            queue.skip();
        } else {
            left[packed.container] -= 1;
            loads.push(packed);
        }
        budget.spend(10 * left.len());
    }
    loads
}
