//! Simulated annealing of a cost in a given container (Kirkpatrick, Gelatt and Vecchi 1983).
//!
//! Walls, turns and fixed places always hold, and mounts where they can. Every other rule is a penalty that stiffens as the layout cools, so
//! boxes first pass through each other. Towards the end a rule that stays broken counts more and more, as in guided
//! local search. It handles every rule.

mod mounts;
mod moves;
mod overlaps;
mod stacks;
mod state;

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use crate::base::random::{Stream, signed_unit};
use crate::cost::Evaluator;
use crate::model::{Arrangement, Model, PerAxis};
use crate::params::annealing::*;
use moves::Mover;
use state::{Pose, State};

/// The search keeps a weight for every pair.
pub const MOST_BOXES: usize = 1000;

/// Moves between two looks at the interrupt.
const POLL_STRIDE: usize = 256;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Schedule {
    /// Moves for each box.
    pub sweeps: usize,
    /// The share of the way from hot to cold at which it begins.
    pub begin: f64,
    /// Factors on the usual values.
    pub temperature: f64,
    pub stiffness: f64,
}

/// The memory that one annealer takes.
pub(crate) fn bytes(model: &Model) -> usize {
    4 * (model.dim + 2) * model.count() * (model.count() + model.keep_out.len() + 16)
}

/// Boxes anywhere in the container of `model`, whose sides are fixed.
pub(crate) fn scattered(model: &Model, stream: &mut Stream) -> Arrangement {
    let (dim, mut sizes) = (model.dim, model.boxes.sizes.clone());
    for (i, size) in sizes.chunks_mut(dim).enumerate() {
        let limits: PerAxis<f64> = std::array::from_fn(|k| if k < dim { model.room(i, k) } else { 0.0 });
        model.orientations(i).shuffle(size, stream);
        if !(model.orientations(i).is_allowed(size) && size.iter().zip(limits).all(|(&edge, limit)| edge <= limit)) {
            model.orientations(i).fit(size, &limits);
        }
    }
    let sides = model.max_sides[..dim].to_vec();
    let centers = (0..sizes.len()).map(|cell| sides[cell % dim] * (stream.random::<f64>() - 0.5)).collect();
    Arrangement { sides, centers, sizes, turns: Vec::new() }
}

pub(crate) struct Annealer<'a> {
    state: State<'a>,
    mover: Mover,
    /// What it costs to move a box by a mean edge.
    cost_unit: Option<f64>,
    moves: usize,
    /// The share of the way from which broken rules gain weight. Without a cost to spoil, the sooner the better.
    pub guided_from: f64,
}

impl<'a> Annealer<'a> {
    /// `model` has fixed sides, and each box of `places` is turned so that it has room between them.
    pub fn new(model: &'a Model, mut places: Arrangement) -> Self {
        for (cell, center) in places.centers.iter_mut().enumerate() {
            let [low, high] = state::range(model, cell / model.dim, cell % model.dim, places.sizes[cell]);
            *center = center.min(high).max(low);
        }
        match model.has_offsets() {
            true => places.state_turns(model),
            false => places.turns.clear(),
        }
        let state = State::new(model, places);
        Self { mover: Mover::new(&state), state, cost_unit: None, moves: 0, guided_from: GUIDED_FROM }
    }

    /// The layout as it stands. It may break the rules by a little.
    pub fn places(&self) -> &Arrangement {
        &self.state.places
    }

    /// Cools the layout. A later call goes on with the weights that this one leaves. `None` after a halt.
    pub fn anneal(&mut self, schedule: Schedule, cost: &mut Evaluator<'_>, stream: &mut Stream) -> Option<()> {
        let rounds = schedule.sweeps.div_ceil(SWEEPS_PER_ROUND);
        let rate = (WEIGHT_GROWTH / rounds as f64).clamp(RATES[0], RATES[1]);
        for round in 0..rounds {
            if round % (rounds / STAGES).max(STAGES) == 0 {
                self.measure_cost_unit(cost, stream);
            }
            let way = schedule.begin + (1.0 - schedule.begin) * (round + 1) as f64 / rounds as f64;
            let between = |[first, last]: [f64; 2]| first * (last / first).powf(way);
            let (temperature, unit) = (schedule.temperature * between(TEMPERATURES), self.cost_unit.unwrap_or(1.0));
            self.state.temperature = unit * temperature;
            self.state.stiffness = unit * schedule.stiffness * between(STIFFNESSES);
            self.state.update_balance(rate, IMBALANCE * temperature);
            self.state.update_constraints(rate, IMBALANCE * temperature, cost);
            if way >= self.guided_from {
                self.state.update_weights(rate);
            }
            let free = self.mover.free.len();
            for n in (0..SWEEPS_PER_ROUND).flat_map(|_| 0..free) {
                self.mover.try_move(self.mover.free[n], &mut self.state, cost, stream);
                self.moves += 1;
                if self.moves.is_multiple_of(POLL_STRIDE) && cost.poll() {
                    return None;
                }
            }
        }
        (!cost.poll()).then_some(())
    }

    /// A cost may be in any unit, and steeper in one layout than in another.
    fn measure_cost_unit(&mut self, cost: &mut Evaluator<'_>, stream: &mut Stream) {
        let (state, mut sum, mut number) = (&mut self.state, 0.0, 0.0);
        state.measure_cost(cost);
        for _ in 0..PROBES {
            let Some(&i) = self.mover.free.choose(stream) else { return };
            let (old, dim) = (Pose::of(&state.places, i), state.model.dim);
            let (mut pose, k) = (old, stream.random_range(0..dim));
            pose.center[k] += state.unit[k].copysign(signed_unit(stream).into());
            state.model.orientations(i).shuffle(&mut pose.size[..dim], stream);
            pose.size = if state.fits(i, &pose.size) { pose.size } else { old.size };
            pose.mend_turn(state.model, i, stream);
            state::confine(state.model, i, &mut pose);
            let change = state.probe(i, pose, cost).abs();
            if change > 0.0 && change.is_finite() {
                (sum, number) = (sum + change, number + 1.0);
            }
        }
        if number > 0.0 {
            let measured = sum / number;
            let unit = self.cost_unit.map_or(measured, |known| known * (measured / known).sqrt());
            self.cost_unit = Some(unit);
            state.widen_margins(unit);
        }
    }
}
