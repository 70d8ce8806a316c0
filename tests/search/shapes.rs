//! Cylinders for random shipments, and their part of the tests' own check.

use std::f64::consts::FRAC_PI_4;

use boxpack::Objective;
use rand::RngExt;

use crate::sample::Random;
use crate::shipment::{Container, Placed, Shipment};

/// The strips by which a shared area is summed, and the share of a base by which that may be off.
const STRIPS: u32 = 2000;
pub const AREA_ERROR: f64 = 1e-3;

impl Container {
    pub fn volume(&self, sides: &[f64]) -> f64 {
        sides.iter().product::<f64>() * if self.is_round { FRAC_PI_4 } else { 1.0 }
    }
}

impl Shipment {
    /// Some boxes become the cylinders within them, and some containers the cylinders round them.
    /// What cylinders do not take is dropped.
    pub fn with_shapes(mut self, random: &mut Random) -> Self {
        let (dim, share) = (self.dim(), [0.3, 0.6, 1.0][random.random_range(0..3)]);
        let owners = Vec::from_iter(self.items.iter().flat_map(|item| &item.terms.mount).filter_map(|mount| mount.0));
        for i in 0..self.items.len() {
            let is_twin = i > 0 && self.items[i].size[2..] == self.items[i - 1].size[2..] && random.random();
            let is_round = if is_twin { self.is_round(i - 1) } else { i == 0 || random.random_bool(share) };
            let item = &mut self.items[i];
            if is_round && (item.size[0] == item.size[1] || !owners.contains(&i)) {
                let diameter = item.size[0].min(item.size[1]);
                item.size[..2].fill(diameter);
                (item.vertical, item.terms.center_of_mass, item.terms.is_round) = (Vec::new(), None, true);
            }
        }
        for container in &mut self.containers {
            container.interlock = 0.0;
            container.is_round = container.sides[..2].iter().all(|side| side.is_finite()) && random.random_bool(0.4);
            if container.is_round {
                let diameter = (1.3 * container.sides[0].max(container.sides[1])).round();
                container.sides[..2].fill(diameter);
            }
            container.overhang *= f64::from(dim == 3 && !container.is_round);
            container.reach = container.reach.filter(|_| dim == 3);
        }
        let (is_round, has_round_wall) = (
            Vec::from_iter((0..self.items.len()).map(|i| self.is_round(i))),
            self.containers.iter().any(|own| own.is_round),
        );
        let widths = Vec::from_iter(self.items.iter().map(|item| item.size[0]));
        for item in &mut self.items {
            let across = if item.terms.is_round { item.size[0] } else { item.size[0].hypot(item.size[1]) };
            item.terms.mount.retain(|mount| mount.0.is_none_or(|j| !is_round[j] || across <= widths[j]));
            item.terms.mount.retain(|&(owner, axis, _)| axis == 2 || !owner.map_or(has_round_wall, |j| is_round[j]));
            if dim == 2 {
                (item.max_load, item.terms.max_layers, item.terms.stack_group) = (f64::INFINITY, None, 0);
            }
            // The corner of a round container is outside it.
            if has_round_wall && !item.terms.is_aboard {
                item.at[..2].fill(None);
            }
        }
        self.support *= f64::from(dim == 3);
        self.leave_oversize &= !has_round_wall && self.objective == Objective::Containers;
        self
    }

    pub fn has_round(&self) -> bool {
        self.items.iter().any(|item| item.terms.is_round) || self.containers.iter().any(|own| own.is_round)
    }

    /// Zones and decks have no number among the boxes.
    pub fn is_round(&self, i: usize) -> bool {
        self.items.get(i).is_some_and(|item| item.terms.is_round)
    }

    /// In the plane of the first two axes; negative or zero if they overlap. `None` for two boxes.
    pub fn planar_distance(&self, a: &Placed, b: &Placed) -> Option<f64> {
        let [disc, other] = if self.is_round(a.0) { [a, b] } else { self.is_round(b.0).then_some([b, a])? };
        let [x, y] = [0, 1].map(|k| {
            let (center, middle) = (disc.1[k] + disc.2[k] / 2.0, other.1[k] + other.2[k] / 2.0);
            center - if self.is_round(other.0) { middle } else { center.clamp(other.1[k], other.1[k] + other.2[k]) }
        });
        Some(x.hypot(y) - disc.2[0] / 2.0 - if self.is_round(other.0) { other.2[0] / 2.0 } else { 0.0 })
    }

    /// How far a box reaches from a point of that plane.
    pub fn farthest(&self, own: &Placed, point: [f64; 2]) -> f64 {
        let [x, y] = [0, 1].map(|k| (own.1[k] + own.2[k] / 2.0 - point[k]).abs());
        if self.is_round(own.0) { x.hypot(y) + own.2[0] / 2.0 } else { (x + own.2[0] / 2.0).hypot(y + own.2[1] / 2.0) }
    }

    /// The part of a box's base that lies over the other.
    pub fn share_over(&self, upper: &Placed, lower: &Placed) -> f64 {
        if self.planar_distance(upper, lower).is_none() {
            return (0..self.dim() - 1).map(|k| upper.shared(lower, k).max(0.0) / upper.2[k]).product();
        }
        let chord = |own: &Placed, x: f64| {
            let [aside, half] = [x - own.1[0] - own.2[0] / 2.0, own.2[1] / 2.0];
            let reach = if self.is_round(own.0) { (half * half - aside * aside).max(0.0).sqrt() } else { half };
            [own.1[1] + half - reach, own.1[1] + half + reach]
        };
        let (begin, width) = (upper.1[0].max(lower.1[0]), upper.shared(lower, 0).max(0.0) / f64::from(STRIPS));
        let strip = |at: u32| {
            let [a, b] = [upper, lower].map(|own| chord(own, begin + (f64::from(at) + 0.5) * width));
            (a[1].min(b[1]) - a[0].max(b[0])).max(0.0) * width
        };
        let base = upper.2[0] * upper.2[1] * if self.is_round(upper.0) { FRAC_PI_4 } else { 1.0 };
        // A sliver that falls between the strips still counts.
        ((0..STRIPS).map(strip).sum::<f64>() / base).max(f64::MIN_POSITIVE.sqrt())
    }
}
