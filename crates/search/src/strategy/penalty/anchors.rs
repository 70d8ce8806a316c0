//! F4, an addition to the paper: how far boxes lie from their fixed places and inside keep-out zones.
//!
//! Both are measured from the container's low corner, which moves with the sides.

use super::scaled::Scaled;
use crate::model::{Model, PerAxis, ROUNDING};

/// Per axis, the centres between which a box meets a zone. An end is infinite if the box cannot leave that way.
type Barred = PerAxis<[f64; 2]>;

#[derive(Default)]
pub(super) struct Anchors {
    /// A box, an axis and its centre there.
    pins: Vec<(usize, usize, f64)>,
    zones: Vec<(usize, Barred)>,
}

impl Anchors {
    pub fn bytes(model: &Model) -> usize {
        2 * (24 * model.boxes.fixed.len() + size_of::<(usize, Barred)>() * model.count() * model.keep_out.len())
    }

    /// `sizes` are as turned, box by box in the problem's units.
    pub fn new(model: &Model, scaled: &Scaled, sizes: &[f64]) -> Self {
        let mut anchors = Self::default();
        for (i, size) in sizes.chunks(model.dim).enumerate() {
            let pin = |k: usize| Some((i, k, scaled.length(model.fixed(i, k)? + size[k] / 2.0)));
            anchors.pins.extend((0..model.dim).filter_map(pin));
            for zone in &model.keep_out {
                let mut barred = Barred::default();
                for (k, (edge, gap)) in size.iter().zip(model.wall_gap(i)).enumerate() {
                    let (half, side, at) = (edge / 2.0, model.max_sides[k], model.fixed(i, k));
                    let (least, most) = at.map_or((gap + half, side - gap - half), |at| (at + half, at + half));
                    let (before, after) = (zone.low[k] - gap - half, zone.high[k] + gap + half);
                    barred[k] = [
                        if least <= before * (1.0 + ROUNDING) { scaled.length(before) } else { f64::NEG_INFINITY },
                        if after <= most * (1.0 + ROUNDING) { scaled.length(after) } else { f64::INFINITY },
                    ];
                }
                anchors.zones.push((i, barred));
            }
        }
        anchors
    }

    pub fn is_empty(&self) -> bool {
        self.pins.is_empty() && self.zones.is_empty()
    }

    /// Returns F4, and adds `penalty` times its subgradient. `point` holds the sides, then the centres axis by axis.
    pub fn violation(&self, point: &[f64], ceilings: &[f64], penalty: f64, subgradient: &mut [f64]) -> f64 {
        let (dim, count) = (ceilings.len(), point.len() / ceilings.len() - 1);
        let place = |i: usize, k: usize| point[dim + k * count + i] + point[k].min(ceilings[k]) / 2.0;
        let mut total = 0.0;
        let mut add = |i: usize, k: usize, excess: f64| {
            let slope = penalty.copysign(excess);
            total += excess.abs();
            subgradient[dim + k * count + i] += slope;
            subgradient[k] += if point[k] <= ceilings[k] { slope / 2.0 } else { 0.0 };
        };
        self.pins.iter().for_each(|&(i, k, center)| add(i, k, place(i, k) - center));
        for &(i, barred) in &self.zones {
            let ways =
                (0..dim).flat_map(|k| [(place(i, k) - barred[k][0], k, 1.0), (barred[k][1] - place(i, k), k, -1.0)]);
            let shortest = ways.min_by(|a, b| a.0.total_cmp(&b.0));
            // A box without a way out gives no packing, as the finish will find.
            if let Some((depth, k, sign)) = shortest.filter(|way| way.0 > 0.0 && way.0.is_finite()) {
                add(i, k, sign * depth);
            }
        }
        total
    }
}
