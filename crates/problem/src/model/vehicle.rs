//! How boxes get into a container, and what carries it.

use serde::{Deserialize, Serialize};

use super::{MAX_DIM, PerAxis};
use crate::spec::{Axle, Container};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vehicle {
    pub has_door: bool,
    /// Per axis, the longest edge that passes.
    pub door: PerAxis<f64>,
    pub reach: f64,
    pub axles: Option<Axles>,
}

/// The one nearer to the back wall comes first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axles(pub [Axle; 2]);

/// A box as the axles feel it.
#[derive(Clone, Copy)]
pub struct Carried {
    pub stop: u32,
    pub weight: f64,
    /// Its centre, from the back wall.
    pub center: f64,
    /// How far it goes towards the door for each unit of a move.
    pub rate: f64,
}

/// The cargo that is aboard after a stop, or at stop 0 all of it.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub after_stop: u32,
    pub loads: [f64; 2],
    /// The weight that a unit of the move passes from the first axle to the second.
    transfer: f64,
}

impl Vehicle {
    pub const NONE: Self = Self { has_door: false, door: [f64::INFINITY; MAX_DIM], reach: f64::INFINITY, axles: None };

    pub(super) fn of(stated: &Container) -> Self {
        let opening = |k: usize| stated.door.as_ref()?.get(k.checked_sub(1)?).copied();
        let axles = <[Axle; 2]>::try_from(&stated.axles[..]).ok();
        Self {
            has_door: stated.door.is_some(),
            door: std::array::from_fn(|k| opening(k).unwrap_or(f64::INFINITY)),
            reach: stated.reach.unwrap_or(f64::INFINITY),
            axles: axles.map(|[a, b]| Axles(if a.at < b.at { [a, b] } else { [b, a] })),
        }
    }
}

impl Axles {
    /// The most weight that both carry together.
    pub fn payload(&self) -> f64 {
        self.0[0].max + self.0[1].max
    }

    /// Where a load of this weight may have its centre of gravity. A lighter one may, too.
    pub fn window(&self, weight: f64) -> [f64; 2] {
        let [first, second] = self.0;
        let lever = (second.at - first.at) / weight;
        [second.at - first.max * lever, first.at + second.max * lever]
    }

    /// The loads by the lever rule, on each leg with cargo, in the order of the journey.
    pub fn legs(&self, boxes: impl Iterator<Item = Carried>) -> Vec<Leg> {
        let ([first, second], mut boxes) = (self.0, Vec::from_iter(boxes));
        // Boxes without a stop stay aboard to the end.
        boxes.sort_by_key(|own| own.stop.wrapping_sub(1));
        let (mut legs, mut leg, mut end) = (Vec::new(), Leg::default(), boxes.len());
        for same_stop in boxes.chunk_by(|a, b| a.stop == b.stop).rev() {
            for own in same_stop {
                let per_length = own.weight / (second.at - first.at);
                leg.loads[0] += per_length * (second.at - own.center);
                leg.loads[1] += per_length * (own.center - first.at);
                leg.transfer += per_length * own.rate;
            }
            end -= same_stop.len();
            legs.push(Leg { after_stop: end.checked_sub(1).map_or(0, |before| boxes[before].stop), ..leg });
        }
        legs.reverse();
        legs
    }

    /// The least and the greatest move that keeps the limits on every leg, as far as a move matters.
    pub fn moves(&self, boxes: impl Iterator<Item = Carried>) -> [f64; 2] {
        let legs = self.legs(boxes).into_iter().filter(|leg| leg.transfer > 0.0);
        legs.fold([f64::NEG_INFINITY, f64::INFINITY], |[least, most], Leg { loads, transfer, .. }| {
            [least.max((loads[0] - self.0[0].max) / transfer), most.min((self.0[1].max - loads[1]) / transfer)]
        })
    }
}
