//! What may stand on what: the most layers in a pile, stack groups, and boxes that bridge others.
//!
//! Their checks are a part of that of support, which has the contacts.

use super::partial::Partial;
use super::{Building, Check, Scene, Traits, Verdict};
use crate::geometry::contacts::{Contact, Contacts};
use crate::model::{Model, SLACK};

/// The share of a base that must lie on a box for that to count towards interlock.
pub const LEAST_BRIDGE: f64 = 0.1;

pub(super) const MAX_LAYERS: Traits = Traits {
    name: "max_layers",
    is_in: |model| model.boxes.handling.iter().any(|own| (own.max_layers as usize) < model.count()),
    check: Check::ByAnother,
    building: &[Building::Admits(|load| overstacked(load.model, &piles(load)).is_none())],
    mirrors: |model, axis| axis != model.up(),
    turns: |model, axes| axes < model.dim,
    slides: false,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

pub(super) const STACK_GROUP: Traits = Traits {
    name: "stack_group",
    is_in: |model| model.boxes.handling.iter().any(|own| own.stack_group != model.handling(0).stack_group),
    check: Check::ByAnother,
    building: &[Building::Admits(|load| mismatch(load.model, &piles(load)).is_none())],
    mirrors: |model, axis| axis != model.up(),
    turns: |model, axes| axes < model.dim,
    slides: false,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

/// A load that is being built keeps it after each box, which is more than a finished one must.
pub(super) const INTERLOCK: Traits = Traits {
    name: "interlock",
    is_in: |model| model.interlock > 0.0 || model.containers.iter().any(|own| own.interlock > 0.0),
    check: Check::ByAnother,
    building: &[Building::Admits(|load| interlock(&piles(load)) >= load.container.interlock - SLACK)],
    mirrors: |model, axis| axis != model.up(),
    turns: |model, axes| axes < model.dim,
    slides: false,
    only_removes: true,
    survives_removal: false,
    reads_weights: false,
};

/// A box of a load: its place there, its number in the model, and the places of those that it rests on.
struct Stacked<'a> {
    at: usize,
    number: usize,
    under: &'a [Contact],
}

/// A load's boxes from the top down, and each place's number in the model.
struct Piles<'a> {
    top_down: Vec<Stacked<'a>>,
    numbers: Vec<usize>,
}

fn piles<'a>(load: &'a Partial<'_>) -> Piles<'a> {
    let numbers = Vec::from_iter(load.placed().iter().map(|own| own.number));
    let top_down = load.top_down().map(|at| Stacked { at, number: numbers[at], under: load.under(at) }).collect();
    Piles { top_down, numbers }
}

/// A box with too many over it, and the layers from it up.
fn overstacked(model: &Model, piles: &Piles<'_>) -> Option<(usize, u32)> {
    let mut layers = vec![1; piles.numbers.len()];
    piles.top_down.iter().find_map(|&Stacked { at, number, under }| {
        under.iter().for_each(|&(lower, _)| layers[lower] = layers[lower].max(layers[at] + 1));
        (layers[at] > model.handling(number).max_layers).then_some((number, layers[at]))
    })
}

/// A box, and one of another stack group that it rests on.
fn mismatch(model: &Model, piles: &Piles<'_>) -> Option<[usize; 2]> {
    let pairs =
        piles.top_down.iter().flat_map(|own| own.under.iter().map(|lower| [own.number, piles.numbers[lower.0]]));
    pairs.into_iter().find(|&[i, j]| model.handling(i).stack_group != model.handling(j).stack_group)
}

/// The share of the raised boxes that bridge two others.
fn interlock(piles: &Piles<'_>) -> f64 {
    let raised = || piles.top_down.iter().filter(|own| !own.under.is_empty());
    let bridges =
        |own: &&Stacked<'_>| own.under.iter().filter(|lower| lower.1 >= LEAST_BRIDGE - SLACK / 2.0).count() > 1;
    if raised().count() == 0 { 1.0 } else { raised().filter(bridges).count() as f64 / raised().count() as f64 }
}

pub(super) fn check(scene: &Scene<'_>, contacts: &Contacts, verdict: &mut Verdict) {
    let model = scene.model;
    if model.boxes.handling.is_empty() && model.interlock == 0.0 {
        return;
    }
    let stacked = |i: usize| Stacked { at: i, number: i, under: contacts.under(i) };
    let top_down = Contacts::top_down(scene).into_iter().map(stacked).collect();
    let piles = Piles { top_down, numbers: (0..model.count()).collect() };
    if let Some((i, layers)) = overstacked(model, &piles) {
        let most = model.handling(i).max_layers;
        verdict.note(true, || {
            format!("{} is the lowest of {layers} layers, over its max_layers of {most}", scene.name(i))
        });
    }
    if let Some([upper, lower]) = mismatch(model, &piles).map(|pair| pair.map(|i| scene.name(i))) {
        verdict.note(true, || format!("{upper} rests on {lower}, which has another stack_group"));
    }
    let share = interlock(&piles);
    verdict.note(share < model.interlock - SLACK, || {
        let [has, needs] = [share, model.interlock].map(|share| (1e4 * share).floor() / 100.0);
        format!("{has}% of the raised boxes bridge two others, and the interlock asks for {needs}%")
    });
}
