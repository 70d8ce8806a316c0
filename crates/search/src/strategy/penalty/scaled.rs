//! The method's numbers in units of the longest edge, so that metres and micrometres behave alike.

use super::Settings;
use crate::model::{Model, PerAxis};
use crate::params::paper::*;
use crate::ralg::Params;

/// The low bits that a scaled number loses, which leaves nine digits.
const DROPPED_BITS: u32 = 22;

pub(super) struct Scaled {
    /// One, in the problem's units.
    pub unit: f64,
    /// The side of the cube in which starts are drawn.
    pub cube: f64,
    pub max_sides: PerAxis<f64>,
    penalties: Option<[f64; 3]>,
    pub params: Params,
}

/// Rounds away the last bits, in which the same problem in two units differs. A run is chaotic, and
/// would turn them into another packing.
pub(super) fn coarse(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS << DROPPED_BITS)
}

impl Scaled {
    pub fn new(model: &Model, settings: &Settings) -> Self {
        let count = model.count();
        let unit = model.boxes.sizes.iter().copied().fold(0.0, f64::max);
        let length = |value: f64| coarse(value / unit);
        let slope = |value: f64| coarse(value / unit.powi(model.dim as i32 - 1)).min(f64::MAX);
        let sum_of_edges = |pick: fn(f64, f64) -> f64| -> f64 {
            model.boxes.sizes.chunks(model.dim).filter_map(|size| size.iter().copied().reduce(pick)).map(length).sum()
        };
        let widest_gap = (0..count)
            .map(|i| model.gaps.range_of(i, count, 0).1)
            .chain(model.boxes.wall_gaps.iter().copied())
            .fold(0.0, f64::max);
        let past_zones =
            model.keep_out.iter().filter_map(|zone| zone.high[..model.dim].iter().copied().reduce(f64::min));
        let anchored = past_zones.chain(model.boxes.fixed.iter().flatten().copied()).fold(0.0, f64::max);
        let cube = sum_of_edges(f64::max) + (count + 1) as f64 * length(widest_gap) + length(anchored);
        let mut params = settings.ralg.unwrap_or_default();
        (params.h0, params.epsg, params.epsx) = match settings.ralg {
            Some(own) => (length(own.h0), slope(own.epsg), length(own.epsx)),
            None => {
                // A step that shrinks settles in the nearest local minimum: about 10% more volume.
                (params.alpha, params.q1) = (3.0, 1.0);
                (cube / 2.0, 0.0, PRECISION * sum_of_edges(f64::min) / count as f64)
            }
        };
        let penalties = settings.penalties.map(|own| own.map(slope));
        Self { unit, cube, max_sides: model.max_sides.map(length), penalties, params }
    }

    pub fn length(&self, value: f64) -> f64 {
        coarse(value / self.unit)
    }

    /// P1, P2 and P3, for a container of at least `least_volume` with no side under `least_side`.
    ///
    /// A penalty is exact once it passes the volume's slope in a side, which is the volume over that
    /// side. Moving one box shifts the centre of gravity by its share only, so P3 is `count` times more.
    pub fn penalties(&self, count: usize, least_volume: f64, least_side: f64) -> [f64; 3] {
        let penalty = PENALTY_MARGIN * least_volume / least_side;
        self.penalties.unwrap_or([penalty, penalty, count as f64 * penalty])
    }
}
