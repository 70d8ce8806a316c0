//! What tells a good plan of one container from a bad one of the same score. Less is better.

use std::collections::BTreeMap;

use crate::constraints::Constraints;
use crate::cost::Cost;
use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Arrangement, Model, Stowage};
use crate::params::stowing::*;
use crate::rule::{door, loading_order};

/// What the loads of one packing are measured by.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The mass of a unit of weight and of a unit of volume. A container has a mass of 1, on the mean.
    per_weight: f64,
    per_volume: f64,
    /// The power of ten, up to 1, of which all of the problem's lengths are multiples.
    pub step: Option<f64>,
}

fn is_multiple(length: f64, step: f64) -> bool {
    (length / step - (length / step).round()).abs() < 1e-6
}

impl Scale {
    pub fn of(model: &Model, packing: &Stowage) -> Self {
        let sum = |of: &dyn Fn(usize) -> f64| {
            let loaded = (0..model.count()).filter(|&i| packing.container_of[i].is_some());
            loaded.map(of).sum::<f64>() / packing.types.len() as f64
        };
        let (weight, volume) = (sum(&|i| model.weight(i)), sum(&|i| model.volume(i)));
        let by_weight = if weight > 0.0 { BY_WEIGHT } else { 0.0 };
        let gaps = Vec::from_iter((0..model.dim).map(|k| model.gaps.common(k)));
        let lengths = || model.boxes.sizes.iter().chain(&model.boxes.wall_gaps).chain(&gaps);
        let divides = |&step: &f64| {
            lengths().all(|&length| is_multiple(length, step))
                && model.boxes.sizes.iter().all(|&edge| edge > step / 2.0)
        };
        let step = [1.0, 0.1, 0.01, 0.001].into_iter().find(divides);
        Self { per_weight: by_weight / weight.max(f64::MIN_POSITIVE), per_volume: (1.0 - by_weight) / volume, step }
    }
}

/// The cost of the load of one container, whose sides the `model` has.
pub(super) struct PlanCost<'a> {
    pub model: &'a Model,
    pub scale: Scale,
}

impl PlanCost<'_> {
    /// The share of the boxes' coordinates that are no whole numbers.
    pub fn fractions(&self, places: &Arrangement) -> f64 {
        let (dim, cells) = (self.model.dim, places.centers.len());
        let is_broken =
            |&at: &usize| self.scale.step.is_some_and(|step| !is_multiple(places.low(at / dim, at % dim), step));
        (0..cells).filter(is_broken).count() as f64 / cells as f64
    }

    /// The share of the load's length that each further stop takes up beside or over another, on the mean.
    fn overlap_of_stops(&self, places: &Arrangement) -> f64 {
        let mut spans = BTreeMap::<u32, [f64; 2]>::new();
        for i in (0..self.model.count()).filter(|&i| self.model.stop(i) > 0) {
            let span = spans.entry(self.model.stop(i)).or_insert([f64::INFINITY, 0.0]);
            *span = [span[0].min(places.low(i, 0)), span[1].max(places.high(i, 0))];
        }
        let [low, high] =
            spans.values().fold([f64::INFINITY, 0.0_f64], |all, own| [all[0].min(own[0]), all[1].max(own[1])]);
        let lengths: f64 = spans.values().map(|[low, high]| high - low).sum();
        if spans.len() < 2 { 0.0 } else { (lengths / (high - low) - 1.0).max(0.0) / (spans.len() - 1) as f64 }
    }

    /// The part that does not depend on the loading order.
    fn of_places(&self, places: &Arrangement, scene: &Scene<'_>) -> f64 {
        let (model, up, sides, boxes) = (self.model, self.model.up(), &places.sides, 0..self.model.count());
        let mass = |i: usize| self.scale.per_weight * model.weight(i) + self.scale.per_volume * model.volume(i);
        let moment =
            |k: usize, from: f64| boxes.clone().map(|i| mass(i) * (places.center(i)[k] / sides[k] + from)).sum::<f64>();
        let end = |k: usize| boxes.clone().map(|i| places.high(i, k)).fold(0.0, f64::max) / sides[k];
        let void = boxes.clone().map(|i| scene.room_behind(i) * model.volume(i) / places.size(i)[0]).sum::<f64>();
        let back_gap =
            boxes.clone().map(|i| places.low(i, 0) - model.stated_wall_gap(i, 0)).fold(f64::INFINITY, f64::min)
                / sides[0];
        let fractions = self.fractions(places);
        let outside =
            |k: usize| boxes.clone().map(|i| (-places.low(i, k)).max(places.high(i, k) - sides[k])).fold(0.0, f64::max);
        moment(up, 0.5)
            + TOP * end(up).powi(2)
            + LENGTH * end(0)
            + FORWARD * moment(0, 0.5)
            + LANES * self.overlap_of_stops(places)
            + LOPSIDED * (1..up).map(|k| moment(k, 0.0).abs()).sum::<f64>()
            + if model.overhang > 0.0 { OVERHANG * (0..up).map(outside).sum::<f64>() / model.overhang } else { 0.0 }
            + VOID * void / places.volume()
            + if back_gap > 1e-9 { BACK_GAP[0] + BACK_GAP[1] * back_gap } else { 0.0 }
            + FRACTIONS * (fractions.ceil() + fractions)
    }

    pub fn of(&self, places: &Arrangement) -> f64 {
        let scene = Scene::new(self.model, places, &[]);
        let steps = loading_order::steps(&scene, &Contacts::of(&scene));
        if steps.is_empty() {
            return f64::INFINITY;
        }
        let reach = door::longest_reach(&scene, &steps) / places.sides[self.model.up()];
        let is_limited = self.model.vehicle.reach.is_finite();
        self.of_places(places, &scene)
            + CHANGES * (loading_order::changes(&scene, &steps) as f64).ln_1p()
            + if is_limited { 0.0 } else { REACH * (reach - loading_order::EASY_REACH).max(0.0) }
    }
}

/// For the general search, which needs no slopes.
impl Cost for PlanCost<'_> {
    fn evaluate(&self, places: &Arrangement, _: &mut [f64], _: &mut Constraints) -> Option<f64> {
        Some(self.of_places(places, &Scene::new(self.model, places, &[])))
    }

    fn work(&self) -> usize {
        20
    }
}
