//! How near a load's centre of gravity comes to where the rules want it, when the load slides as a whole.

use super::places::AxisCost;
use crate::model::{MAX_DIM, PerAxis};
use crate::rule::partial::Partial;

#[derive(Clone, Copy)]
pub(super) struct Centering {
    /// The least slide that does as well as any.
    pub shift: PerAxis<f64>,
    /// How far off it is even then, as shares of the sides, summed over the axes.
    pub imbalance: f64,
}

/// The least and the greatest shift on axis `k` that keeps all boxes within the walls. It is none if anything is fixed,
/// or rests on a deck that it may overhang.
fn play(load: &Partial<'_>, k: usize) -> [f64; 2] {
    let (model, side) = (load.model, load.container.sides[k]);
    let is_on_wall = |i: usize| model.mounts(i).into_iter().flatten().any(|own| own.owner().is_none() && own.axis == k);
    let is_held = model.support > 0.0 && k == model.up()
        || !load.container.keep_out.is_empty()
        || load.container.overhang > 0.0 && model.support > 0.0
        || load.placed().iter().any(|own| model.fixed(own.number, k).is_some() || is_on_wall(own.number));
    load.placed().iter().fold(if is_held { [0.0; 2] } else { [-side, side] }, |[back, forth], placement| {
        let wall = load.wall_gap(placement.number, k);
        [back.max(wall - placement.low[k]).min(0.0), forth.min(side - wall - placement.high(k)).max(0.0)]
    })
}

impl Centering {
    pub fn of(load: &Partial<'_>) -> Self {
        let (mut centering, range) = (Self { shift: [0.0; MAX_DIM], imbalance: 0.0 }, load.center_range());
        for k in (0..load.model.dim).filter(|&k| load.weight() > 0.0 && range[k].iter().any(|end| end.is_finite())) {
            let ([low, high], [back, forth], center) = (range[k], play(load, k), load.moment(k) / load.weight());
            centering.shift[k] = (center.max(low).min(high) - center).clamp(back, forth);
            let center = center + centering.shift[k];
            let beyond = (low - center).max(center - high);
            centering.imbalance += if beyond > load.rounding(k) { beyond / load.container.sides[k] } else { 0.0 };
        }
        centering
    }
}

/// Adds to `cost` the imbalance that a box of this `weight` leaves on axis `k`, times `factor`. The weight that is
/// `to_come` is taken to end up where it should.
pub(super) fn steer(
    load: &Partial<'_>,
    (k, range): (usize, [f64; 2]),
    [weight, to_come]: [f64; 2],
    factor: f64,
    cost: &mut AxisCost,
) {
    let ([back, forth], side, all) = (play(load, k), load.container.sides[k], load.weight() + weight + to_come);
    let [low, high] = [(range[0] - forth).max(0.0), (range[1] - back).min(side)];
    let place = |center: f64| (center * all - load.moment(k) - to_come * low.midpoint(high)) / weight;
    let slope = factor * weight / (2.0 * all * side);
    cost.kinks.extend([(place(low), slope), (place(high), slope)]);
    cost.constant -= slope * (place(high) - place(low)).abs();
}
