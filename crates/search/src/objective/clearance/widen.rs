//! The widest clearance that the relations of a packing allow, and a clearance that no packing passes.

use crate::base::Interrupt;
use crate::finish::finish;
use crate::finish::polish::restored;
use crate::model::{Arrangement, Model, Rule, Rules};
use crate::objective::volume::bounds::is_plainly_infeasible;
use crate::params::clearance::MOST_RESTORED;
use crate::rule::fixed::refuse_collisions;

/// The share of the shortest side within which a clearance is exact.
pub(super) const EXACT: f64 = 1e-9;
/// The decimal places of the shortest side to which a clearance is rounded, if the packing allows it.
const DIGITS: i32 = 9;

/// A valid packing, and its clearance.
pub(super) type Spread = (f64, Arrangement);

pub(super) fn shortest_side(model: &Model) -> f64 {
    model.max_sides[..model.dim].iter().copied().fold(f64::INFINITY, f64::min)
}

/// The greatest length of which the sides, the edges and the gaps are multiples, by Euclid's algorithm.
/// It is negligible unless they are round numbers.
pub(super) fn common_measure(model: &Model) -> f64 {
    let (side, gaps) = (shortest_side(model), (0..model.dim).map(|k| model.gaps.common(k)));
    let lengths = model.max_sides[..model.dim].iter().chain(&model.boxes.sizes).chain(&model.boxes.wall_gaps);
    lengths.copied().chain(gaps).fold(side, |mut measure, mut length| {
        while length > EXACT * side {
            (measure, length) = (length, (measure % length).min(length - measure % length));
        }
        measure
    })
}

/// The widened problem for the search for the least volume, which knows no zone whose ends have passed each other.
/// Tells whether such a zone had to be kept, which makes the problem stricter.
pub(super) fn for_fitting(model: &Model, clearance: f64) -> (Model, bool) {
    let (mut wide, mut is_stricter) = (model.widened(clearance), false);
    for (zone, given) in wide.keep_out.iter_mut().zip(&model.keep_out) {
        for k in (0..model.dim).filter(|&k| 2.01 * clearance > given.high[k] - given.low[k]) {
            let (middle, half) = (given.low[k].midpoint(given.high[k]), (given.high[k] - given.low[k]) / 400.0);
            (zone.low[k], zone.high[k], is_stricter) = (middle - half, middle + half, true);
        }
    }
    (wide, is_stricter)
}

/// Spreads the boxes of a valid packing to within `precision`, by bisection on the longest paths.
pub(super) fn widen(model: &Model, places: Arrangement, precision: f64, interrupt: Interrupt) -> Spread {
    let mut best = (model.clearance(&places), places);
    // The usual finish may slide a box into the way of an earlier stop.
    let keeps_stops = Rules::of(model).has(Rule::Stop) && model.count() <= MOST_RESTORED;
    let mut attempt = |best: &mut Spread, clearance: f64| {
        let wide = model.widened(clearance);
        let found = match () {
            () if interrupt() => None,
            () if keeps_stops => restored(&wide, &best.1),
            () => finish(&wide, best.1.layout(), interrupt),
        };
        found.map(|places| best.1 = places).is_some()
    };
    // Most packings have little to gain, so the steps grow before they shrink.
    let (side, mut low) = (shortest_side(model), best.0);
    let mut step = precision.max(1e-4 * side);
    while low < side && attempt(&mut best, low + step) {
        (low, step) = (low + step, 2.0 * step);
    }
    while step > precision {
        step /= 2.0;
        low += if attempt(&mut best, low + step) { step } else { 0.0 };
    }
    let scale = 10_f64.powi(DIGITS - side.log10().ceil() as i32);
    let round = (low * scale).round() / scale;
    if precision * scale < 1.0 && round > low - 0.05 * EXACT * side {
        attempt(&mut best, round);
    }
    (model.clearance(&best.1), best.1)
}

/// From single boxes, fixed places and the volume of all. It is weaker if the work is interrupted.
pub(super) fn upper_bound(model: &Model, precision: f64, interrupt: Interrupt) -> f64 {
    let model = Model { keep_out: Vec::new(), ..model.clone() };
    let side = shortest_side(&model);
    let (mut low, mut high) = (0.0, side / 2.0 + model.overhang);
    while high - low > 0.1 * precision && !interrupt() {
        let middle = f64::midpoint(low, high);
        let widened = model.widened(middle);
        let is_ruled_out = is_plainly_infeasible(&widened) || refuse_collisions(&widened).is_err();
        *if is_ruled_out { &mut high } else { &mut low } = middle;
    }
    high
}
