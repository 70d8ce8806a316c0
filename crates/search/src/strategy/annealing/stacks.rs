//! Which box rests on which while they move, and the penalty for too little support or too much load.

use super::overlaps::GREATEST_WEIGHT;
use super::state::Pose;
use crate::geometry::contacts::{Contact, footprint_share, pass_down};
use crate::model::{Arrangement, Model, SLACK};

/// A share of a base or of a load under this is rounding.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct Stacks<'a> {
    model: &'a Model,
    /// Heights that differ by less are level.
    slack: f64,
    under: Vec<Vec<Contact>>,
    /// The boxes, top down.
    order: Vec<usize>,
    lows: Vec<f64>,
    loads: Vec<f64>,
    /// Per box, the share of its base that it lacks, and its overload.
    faults: Vec<f64>,
    weights: Vec<f64>,
    pub penalty: f64,
}

/// Box by box, the heights of the low and the high face.
#[inline]
fn faces(places: &Arrangement) -> impl Iterator<Item = (f64, f64)> {
    let dim = places.sides.len();
    let (up, middle) = (dim - 1, places.sides[dim - 1] / 2.0);
    let boxes = places.centers.chunks_exact(dim).zip(places.sizes.chunks_exact(dim));
    boxes.map(move |(center, size)| (center[up] + middle - size[up] / 2.0, center[up] + middle + size[up] / 2.0))
}

impl<'a> Stacks<'a> {
    pub fn new(model: &'a Model, places: &Arrangement) -> Self {
        let count = model.count();
        let mut stacks = Self {
            model,
            slack: SLACK * places.sides[model.up()] / 2.0,
            under: vec![Vec::new(); count],
            order: (0..count).collect(),
            lows: Vec::new(),
            loads: vec![0.0; count],
            faults: vec![0.0; count],
            weights: vec![1.0; count],
            penalty: 0.0,
        };
        (0..count).for_each(|i| stacks.find_contacts(places, i));
        stacks.penalty = stacks.measure(places);
        stacks
    }

    /// Whether the penalty is that of contacts found afresh.
    pub fn is_up_to_date(&self, places: &Arrangement) -> bool {
        let fresh = Self { weights: self.weights.clone(), ..Self::new(self.model, places) }.measure(places);
        (fresh - self.penalty).abs() <= 1e-6 * (1.0 + fresh)
    }

    fn is_on_floor(&self, places: &Arrangement, i: usize) -> bool {
        let up = self.model.up();
        places.low(i, up) <= self.model.wall_gap(i)[up] + self.slack
    }

    /// Moves `pose` up or down to the nearest height at which box `i` rests on something.
    pub fn settle(&self, places: &Arrangement, i: usize, pose: &mut Pose) {
        let (model, up) = (self.model, self.model.up());
        if self.model.is_held(i) {
            return;
        }
        let (to_low, floor) = ((places.sides[up] - pose.size[up]) / 2.0, model.wall_gap(i)[up]);
        let (low, highest) = (pose.center[up] + to_low, 2.0 * to_low - floor + self.slack);
        let mut nearest = floor;
        let gap = model.gaps.common(up);
        for (j, (_, high)) in faces(places).enumerate().filter(|&(j, _)| j != i) {
            let level = high + gap;
            let is_nearer = (level - low).abs() < (nearest - low).abs() && (floor..=highest).contains(&level);
            if is_nearer && footprint_share(places, &pose.center, &pose.size, j) > 0.0 {
                nearest = level;
            }
        }
        pose.center[up] = nearest - to_low;
    }

    /// Appends the boxes that rest on those in `stack`, directly or through others, bottom up. One at a fixed
    /// height or on a mount stays behind.
    pub fn add_riders(&self, stack: &mut Vec<usize>) {
        for &i in self.order.iter().rev().filter(|&&i| !self.model.is_held(i)) {
            if self.under[i].iter().any(|contact| stack.contains(&contact.0)) && !stack.contains(&i) {
                stack.push(i);
            }
        }
    }

    /// Brings the contacts of box `i` up to date.
    pub fn find_contacts(&mut self, places: &Arrangement, i: usize) {
        let (up, is_on_floor) = (self.model.up(), self.is_on_floor(places, i));
        let gap = self.model.gaps.common(up);
        let (under_low, over_high) = (places.low(i, up) - gap, places.high(i, up) + gap);
        self.under[i].clear();
        for (j, (low, high)) in faces(places).enumerate().filter(|&(j, _)| j != i) {
            if self.under[j].iter().any(|contact| contact.0 == i) {
                self.under[j].retain(|contact| contact.0 != i);
            }
            let (lower, upper) = match () {
                () if (high - under_low).abs() <= self.slack && !is_on_floor => (j, i),
                () if (low - over_high).abs() <= self.slack && !self.is_on_floor(places, j) => (i, j),
                () => continue,
            };
            let share = footprint_share(places, places.center(upper), places.size(upper), lower);
            if share > 0.0 {
                self.under[upper].push((lower, share));
            }
        }
    }

    /// The weighted faults of all boxes, whose contacts must be up to date.
    pub fn measure(&mut self, places: &Arrangement) -> f64 {
        let model = self.model;
        self.lows.clear();
        self.lows.extend(faces(places).map(|(low, _)| low));
        self.order.sort_by(|&i, &j| self.lows[j].total_cmp(&self.lows[i]));
        self.loads.fill(0.0);
        let mut penalty = 0.0;
        for &i in &self.order {
            let load = self.loads[i];
            let touched = pass_down(model.weight(i) + load, &self.under[i], &mut self.loads);
            let stands = touched >= model.support || self.is_on_floor(places, i) || self.model.is_held(i);
            let lack = if stands { 0.0 } else { model.support - touched };
            let overload = if load > model.max_load(i) { 1.0 - model.max_load(i) / load } else { 0.0 };
            self.faults[i] = (lack - NEGLIGIBLE).max(0.0) + (overload - NEGLIGIBLE).max(0.0);
            penalty += self.weights[i] * self.faults[i];
        }
        penalty
    }

    /// Boxes at fault come to count more by the share `rate`, and others less.
    pub fn update_weights(&mut self, places: &Arrangement, rate: f64) {
        self.measure(places);
        for (weight, &fault) in self.weights.iter_mut().zip(&self.faults) {
            *weight = (*weight * if fault > 0.0 { 1.0 + rate } else { 1.0 - rate }).clamp(1.0, GREATEST_WEIGHT.into());
        }
        self.penalty = self.measure(places);
    }
}
