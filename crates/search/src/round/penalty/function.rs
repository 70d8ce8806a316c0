//! The penalty function: a goal, plus a penalty on each length by which a rule is missed.

use super::super::cargo::Triple;
use super::system::{Body, System};
use crate::base::simd::{at_best_level, chosen_level};
use crate::cost::Evaluator;
use crate::model::{Arrangement, Objective, Shape};
use crate::params::round::SKIN;

/// How a penalty grows with the depth. The square is smooth, and the plain depth is exact once it weighs enough.
#[derive(Clone, Copy)]
pub(super) struct Power {
    pub square: f64,
    pub plain: f64,
}

impl Power {
    pub const SQUARE: Self = Self { square: 1.0, plain: 0.0 };

    #[inline(always)]
    pub fn value(self, depth: f64) -> f64 {
        depth * (self.square * depth + self.plain)
    }

    #[inline(always)]
    pub fn slope(self, depth: f64) -> f64 {
        2.0 * self.square * depth + self.plain
    }
}

/// The penalties so far, the greatest depth, and the slopes in the half sides and the clearance.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    pub value: f64,
    pub deepest: f64,
    pub by_halves: Triple,
    pub by_clearance: f64,
}

impl Sums {
    /// Gives the penalty's slope.
    #[inline(always)]
    fn add(&mut self, power: Power, depth: f64) -> f64 {
        if depth <= 0.0 {
            return 0.0;
        }
        self.value += power.value(depth);
        self.deepest = if depth > self.deepest { depth } else { self.deepest };
        power.slope(depth)
    }

    /// Keeps a body within a disc, from whose centre it lies so far. Gives the slopes in that way and in the radius.
    #[inline(always)]
    fn add_disc(&mut self, power: Power, body: &Body, way: [f64; 2], radius: f64) -> Triple {
        let (room, mut slopes) = (radius - body.radius, [0.0; 3]);
        let [x, y] = [0, 1].map(|k| way[k].abs() + body.core[k]);
        if x * x + y * y > room * room.abs() {
            // Each corner counts, or the penalty would have a kink where two are equally far.
            for signs in &[[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]][..if body.radius > 0.0 { 1 } else { 4 }]
            {
                let [x, y] = [0, 1].map(|k| way[k] + signs[k] * body.core[k]);
                let length = (x * x + y * y).sqrt();
                let slope = self.add(power, length - room);
                let per_length = slope / (length + f64::MIN_POSITIVE.sqrt());
                slopes = [slopes[0] + per_length * x, slopes[1] + per_length * y, slopes[2] - slope];
            }
        }
        slopes
    }

    /// Keeps a `way` from the middle within `room`. Gives the slopes in the two.
    #[inline(always)]
    fn add_walls(&mut self, power: Power, way: f64, room: f64) -> [f64; 2] {
        if way.abs() <= room {
            return [0.0; 2];
        }
        let [high, low] = [way - room, -way - room].map(|depth| self.add(power, depth));
        [high - low, -high - low]
    }
}

/// A cost, with the places that it is shown. It weighs as much as the volume does.
pub(super) struct Costing<'a, 'e> {
    pub evaluator: &'a mut Evaluator<'e>,
    pub places: Arrangement,
    pub slopes: Vec<f64>,
    pub weight: f64,
}

pub(super) struct Penalty<'s, 'a, 'e> {
    pub system: System<'s>,
    pub costing: Option<Costing<'a, 'e>>,
    /// The weight of the goal, which is about the depth that it presses the pieces into each other.
    pub pressure: f64,
    pub power: Power,
    /// Of the last evaluation, without the goal.
    pub sums: Sums,
    pub work: usize,
    pub at: Vec<f64>,
}

impl Penalty<'_, '_, '_> {
    pub fn evaluate(&mut self, x: &[f64], slopes: &mut [f64]) -> f64 {
        let (system, mut at) = (&mut self.system, std::mem::take(&mut self.at));
        let (dim, cells, halves) = (system.dim, system.cells(), system.halves(x));
        let has_clearance = system.cargo.model.objective == Objective::Clearance;
        let clearance = if has_clearance { system.stride * x[system.clearance_variable()] } else { 0.0 };
        x[..cells].clone_into(&mut at);
        for &cell in &system.linked {
            let link = system.links[cell];
            at[cell] = link.to.map_or(0.0, |to| x[to]) + link.side * halves[cell % dim] + link.offset;
        }
        let farthest = (SKIN - (clearance - system.listed_at.1).max(0.0)) / (2.0 * std::f64::consts::SQRT_2);
        let has_moved =
            at.iter().zip(&system.listed_at.0).fold(false, |any, (new, old)| any | ((new - old).abs() > farthest));
        if has_moved || system.listed_at.0.is_empty() {
            self.work += system.list_pairs(&at, clearance);
        }
        self.work += system.pairs.count / 2 + 2 * cells + 8 * system.stop_pairs.len() / 4 + 20;

        let mut sums = Sums::default();
        slopes.fill(0.0);
        at_best_level!(chosen_level(), simd => match dim {
            2 => system.pairs.add::<_, 2>(simd, (&at, clearance), self.power, slopes, &mut sums),
            _ => system.pairs.add::<_, 3>(simd, (&at, clearance), self.power, slopes, &mut sums),
        });
        self.add_walls((&at, halves, clearance), slopes, &mut sums);
        self.add_mounts(&at, slopes, &mut sums);
        self.add_stops(&at, slopes, &mut sums);
        self.add_windows((&at, halves), slopes, &mut sums);
        self.add_limits(halves, &mut sums);
        sums.by_clearance -= sums.add(self.power, -clearance / self.system.stride) / self.system.stride;
        self.sums = sums;
        if self.pressure > 0.0 {
            self.add_goal((&at, halves, clearance), slopes, &mut sums);
        }

        let system = &self.system;
        for &cell in &system.linked {
            let (link, slope) = (system.links[cell], std::mem::take(&mut slopes[cell]));
            link.to.into_iter().for_each(|to| slopes[to] += slope);
            sums.by_halves[cell % dim] += link.side * slope;
        }
        for (variable, slope) in system.side_variables.into_iter().zip(sums.by_halves) {
            variable.into_iter().for_each(|at| slopes[at] += system.stride * slope);
        }
        slopes[system.clearance_variable()] = if has_clearance { system.stride * sums.by_clearance } else { 0.0 };
        self.at = at;
        sums.value
    }

    fn add_walls(&self, (at, halves, clearance): (&[f64], Triple, f64), slopes: &mut [f64], sums: &mut Sums) {
        let System { dim, count, ref bodies, ref container, .. } = self.system;
        let flat_axes = if container.shape == Shape::Cylinder { 2 } else { 0 }..dim;
        for ((body, at), slopes) in bodies[..count].iter().zip(at.chunks(dim)).zip(slopes.chunks_mut(dim)) {
            if flat_axes.start > 0 {
                let [x, y, radius] =
                    sums.add_disc(self.power, body, [at[0], at[1]], halves[0] - body.wall_gaps[0] - clearance);
                (slopes[0], slopes[1]) = (slopes[0] + x, slopes[1] + y);
                (sums.by_halves[0], sums.by_clearance) = (sums.by_halves[0] + radius, sums.by_clearance - radius);
            }
            for k in flat_axes.clone() {
                let [way, room] =
                    sums.add_walls(self.power, at[k], halves[k] - body.half[k] - body.wall_gaps[k] - clearance);
                slopes[k] += way;
                (sums.by_halves[k], sums.by_clearance) = (sums.by_halves[k] + room, sums.by_clearance - room);
            }
        }
    }

    /// A piece lies wholly within its owner's face.
    fn add_mounts(&self, at: &[f64], slopes: &mut [f64], sums: &mut Sums) {
        let System { dim, ref bodies, ref mounted, .. } = self.system;
        for &[i, j, axis] in mounted {
            let (way, mut own) = (|k: usize| at[i * dim + k] - at[j * dim + k], [0.0; 3]);
            match bodies[j].radius > 0.0 {
                true => own[..2]
                    .copy_from_slice(&sums.add_disc(self.power, &bodies[i], [way(0), way(1)], bodies[j].radius)[..2]),
                false => (0..dim).filter(|&k| k != axis).for_each(|k| {
                    own[k] = sums.add_walls(self.power, way(k), bodies[j].half[k] - bodies[i].half[k])[0]
                }),
            }
            for k in 0..dim {
                slopes[i * dim + k] += own[k];
                slopes[j * dim + k] -= own[k];
            }
        }
    }

    /// A later piece keeps out from before and over an earlier one.
    fn add_stops(&self, at: &[f64], slopes: &mut [f64], sums: &mut Sums) {
        let System { dim, ref bodies, ref stop_pairs, .. } = self.system;
        for (&[first, later], axis) in stop_pairs.iter().flat_map(|pair| [(pair, 0), (pair, dim - 1)]) {
            let on_axis = |k: usize| {
                let (way, [a, b]) =
                    (at[later * dim + k] - at[first * dim + k], [first, later].map(|own| bodies[own].half[k]));
                // The rule has no slack along the way out.
                if k == axis { (way + a - b + 1e-8, 1.0, k) } else { (a + b - way.abs(), -way.signum(), k) }
            };
            let is_level = |&(depth, _, k): &(f64, f64, usize)| {
                k == axis && depth < 2e-8 && self.system.links[later * dim + k].to.is_none()
            };
            let Some(least @ (depth, sign, k)) = (0..dim).map(on_axis).min_by(|a, b| a.0.total_cmp(&b.0)) else {
                continue;
            };
            let slope = if is_level(&least) { 0.0 } else { sign * sums.add(self.power, depth) };
            slopes[later * dim + k] += slope;
            slopes[first * dim + k] -= slope;
        }
    }

    fn add_windows(&self, (at, halves): (&[f64], Triple), slopes: &mut [f64], sums: &mut Sums) {
        // It takes a move of all pieces to mend it.
        let (dim, weight) = (self.system.dim, (self.system.count as f64).sqrt());
        for window in &self.system.windows {
            let (k, [low, high]) = (window.axis, window.range);
            let mean: f64 = at[k..].iter().step_by(dim).zip(&window.shares).map(|(at, share)| at * share).sum();
            let center = mean + window.side * halves[k];
            let slope = weight
                * (sums.add(self.power, weight * (center - high)) - sums.add(self.power, weight * (low - center)));
            slopes[k..].iter_mut().step_by(dim).zip(&window.shares).for_each(|(own, share)| *own += slope * share);
            sums.by_halves[k] += slope * window.side;
        }
    }

    fn add_limits(&self, halves: Triple, sums: &mut Sums) {
        let System { dim, stride, ref limits, ref side_variables, cargo, .. } = self.system;
        let (mut add, aspect) = (|depth: f64| sums.add(self.power, depth / stride) / stride, cargo.model.max_aspect);
        let mut slopes = [0.0; 3];
        for k in (0..dim).filter(|&k| side_variables[k].is_some()) {
            slopes[k] += add(halves[k] - limits[k][1]) - add(limits[k][0] - halves[k]);
        }
        for (long, short) in
            (0..dim).flat_map(|long| (0..dim).map(move |short| (long, short))).filter(|_| aspect.is_finite())
        {
            let slope = add(halves[long] / aspect - halves[short]);
            (slopes[long], slopes[short]) = (slopes[long] + slope / aspect, slopes[short] - slope);
        }
        (0..dim).for_each(|k| sums.by_halves[k] += slopes[k]);
    }

    fn add_goal(&mut self, (at, halves, clearance): (&[f64], Triple, f64), slopes: &mut [f64], sums: &mut Sums) {
        let System { dim, count, cargo, ref pieces, ref bodies, ref side_variables, .. } = self.system;
        let weight = self.pressure * count as f64;
        match (cargo.model.objective, &mut self.costing) {
            (_, Some(Costing { evaluator, places, slopes: own, weight })) => {
                // The cost never sees a box beyond the walls, where it might have no value or no bottom.
                let room = |i: usize, k: usize| (halves[k] - bodies[i].half[k] - bodies[i].wall_gaps[k]).max(0.0);
                let cells = || (0..count).flat_map(|i| (0..dim).map(move |k| (i, k, pieces[i].number * dim + k)));
                cells().for_each(|(i, k, cell)| {
                    places.centers[cell] = cargo.unit * at[i * dim + k].min(room(i, k)).max(-room(i, k))
                });
                let weight = self.pressure * *weight;
                sums.value += weight * evaluator.value(places, own);
                for (i, k, cell) in cells() {
                    // Beyond a wall it goes on straight, so that it has no kink there.
                    sums.value += weight * own[cell] * (cargo.unit * at[i * dim + k] - places.centers[cell]);
                    slopes[i * dim + k] += weight * cargo.unit * own[cell];
                }
                self.work += (evaluator.cost.work() * (1 + evaluator.cost.constraints()) + 2) * count * dim;
            }
            (Objective::Clearance, _) => {
                sums.value -= weight * clearance;
                sums.by_clearance -= weight;
            }
            (Objective::Volume, _) => {
                let free = || (0..dim).filter(|&k| side_variables[k].is_some());
                let is_inside_out = free().any(|k| halves[k] <= 0.0);
                sums.value += if is_inside_out {
                    f64::INFINITY
                } else {
                    weight * free().map(|k| halves[k]).product::<f64>().ln()
                };
                free().for_each(|k| sums.by_halves[k] += weight / halves[k]);
            }
            _ => {}
        }
    }
}
