//! One container, as the rules look at it.

use super::box_tree::BoxTree;
use super::contacts::footprint_share;
use super::round::Footprint;
use crate::model::{Arrangement, Model, PerAxis, SLACK};
use crate::rule::partial::EVERYWHERE;

/// The boxes of one container, in true lengths.
pub struct Scene<'a> {
    /// The problem of this container alone.
    pub(crate) model: &'a Model,
    pub(crate) places: &'a Arrangement,
    pub(crate) tree: BoxTree,
    /// The boxes' numbers in the caller's problem; empty if they are the same.
    numbers: &'a [usize],
    /// The loading order; empty if there is none.
    pub(crate) steps: &'a [u32],
    /// A search may trade boxes of different weights and choose the steps later, so no box may need a counterweight.
    pub(crate) is_of_search: bool,
}

impl<'a> Scene<'a> {
    pub fn new(model: &'a Model, places: &'a Arrangement, numbers: &'a [usize]) -> Self {
        let tree = BoxTree::new(model.dim, &places.centers, &places.sizes);
        Self { model, places, tree, numbers, steps: &[], is_of_search: false }
    }

    pub(crate) fn with_steps(self, steps: &'a [u32]) -> Self {
        Self { steps, ..self }
    }

    pub(crate) fn number(&self, i: usize) -> usize {
        self.numbers.get(i).copied().unwrap_or(i)
    }

    /// How a message names box `i`.
    pub(crate) fn name(&self, i: usize) -> String {
        self.model.labels.one(self.number(i))
    }

    /// The length by which a constraint on axis `k` may be missed.
    pub(crate) fn slack(&self, k: usize) -> f64 {
        SLACK * self.places.sides[k]
    }

    /// The faces of box `i` on axis `k`, from the middle, each moved outwards by `margin`.
    pub(crate) fn span(&self, i: usize, k: usize, margin: f64) -> [f64; 2] {
        let reach = self.places.size(i)[k] / 2.0 + margin;
        [-reach, reach].map(|end| self.places.centers[i * self.model.dim + k] + end)
    }

    /// The share of the base of box `i` that lies over the floor.
    pub(crate) fn deck_share(&self, i: usize) -> f64 {
        let places = self.places;
        if self.model.is_round(i) {
            let (base, deck) = (self.model.footprint(places, i), Footprint::new(&[0.0; 2], &places.sides, false));
            return if base.excess_over(&deck) <= 0.0 { 1.0 } else { base.shared_area(&deck) / base.area() };
        }
        super::contacts::deck_share(&places.sides[..self.model.up()], |k| [places.low(i, k), places.high(i, k)])
    }

    /// The share of the base of box `i` that lies over box `j`.
    pub(crate) fn share_on(&self, i: usize, j: usize) -> f64 {
        let Self { model, places, .. } = self;
        if !model.is_round(i) && !model.is_round(j) {
            return footprint_share(places, places.center(i), places.size(i), j);
        }
        let [upper, lower] = [i, j].map(|own| model.footprint(places, own));
        let touches = model.dim == 3 && upper.distance(&lower) < -self.slack(0).max(self.slack(1));
        if touches { upper.shared_area(&lower) / upper.area() } else { 0.0 }
    }

    /// The length that two boxes share on axis `k`; negative if they are apart.
    pub(crate) fn shared(&self, i: usize, j: usize, k: usize) -> f64 {
        let (a, b) = (self.span(i, k, 0.0), self.span(j, k, 0.0));
        a[1].min(b[1]) - a[0].max(b[0])
    }

    /// The way of box `i` from the back wall to the door.
    pub(crate) fn way(&self, i: usize) -> PerAxis<[f64; 2]> {
        let mut way = EVERYWHERE;
        (1..self.model.dim).for_each(|k| way[k] = self.span(i, k, -self.slack(k)));
        way
    }

    /// The same from the floor to the roof.
    pub(crate) fn lane(&self, i: usize) -> PerAxis<[f64; 2]> {
        let mut lane = self.way(i);
        lane[self.model.up()] = [f64::NEG_INFINITY, f64::INFINITY];
        lane
    }

    /// The face of box `i` towards the door, from the middle.
    pub(crate) fn front(&self, i: usize) -> f64 {
        self.span(i, 0, 0.0)[1]
    }

    /// The room between box `i` and the nearest box or wall behind it, beyond their gap.
    pub fn room_behind(&self, i: usize) -> f64 {
        let (mut way, back) = (self.way(i), self.span(i, 0, 0.0)[0]);
        way[0][1] = back;
        let wall = self.model.wall_gap(i)[0] - self.places.sides[0] / 2.0 - self.model.gaps.common(0);
        let front = |j: usize| if j == i { wall } else { self.front(j) };
        let nearest = self.tree.greatest(&way, wall, |node| self.tree.bounds(node)[0][1], front);
        (back - nearest.map_or(wall, |found| found.0) - self.model.gaps.common(0)).max(0.0)
    }

    /// Whether one box hides a part of the other, seen along `axis`.
    pub(crate) fn are_in_line(&self, i: usize, j: usize, axis: usize) -> bool {
        (0..self.model.dim).all(|k| k == axis || self.shared(i, j, k) > self.slack(k))
    }
}
