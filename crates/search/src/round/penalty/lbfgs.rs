//! The limited-memory quasi-Newton method of Liu and Nocedal (1989), with Armijo's line search.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use crate::base::simd::{BLOCK, Block, at_best_level, chosen_level};
use crate::params::round::{LONGEST_STEP, MEMORY};

/// The share of the promised decrease that a step must bring.
const SUFFICIENT: f64 = 1e-4;
const MOST_HALVINGS: usize = 12;
/// The inverse of a usual curvature of the penalties, which the first step assumes.
const FIRST_SCALE: f64 = 0.2;

/// What the method minimises, and who says when to stop.
pub(super) trait Function {
    fn evaluate(&mut self, x: &[f64], gradient: &mut [f64]) -> f64;

    /// Asked at each new point, right after its evaluation. `promise` is the decrease that the next step expects.
    fn is_done(&mut self, iteration: usize, value: f64, promise: f64) -> bool;
}

#[derive(Default)]
pub(super) struct Lbfgs {
    /// The steps and the changes of the gradient, in a ring; and the inverses of their products.
    steps: [Vec<Block>; MEMORY],
    changes: [Vec<Block>; MEMORY],
    inverses: [f64; MEMORY],
    stored: usize,
    scale: f64,
    gradient: Vec<Block>,
    direction: Vec<Block>,
    trial: Vec<Block>,
    trial_gradient: Vec<Block>,
}

/// Lane by lane, so that every instruction set gives the same bits.
#[inline(always)]
fn dot(a: &[Block], b: &[Block]) -> f64 {
    let mut sums = [0.0; BLOCK];
    a.iter().zip(b).for_each(|(a, b)| (0..BLOCK).for_each(|lane| sums[lane] += a[lane] * b[lane]));
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

#[inline(always)]
fn add(to: &mut [Block], factor: f64, other: &[Block]) {
    to.iter_mut().zip(other).for_each(|(to, other)| (0..BLOCK).for_each(|lane| to[lane] += factor * other[lane]));
}

impl Lbfgs {
    /// The vectors that it keeps.
    pub const VECTORS: usize = 2 * MEMORY + 4;

    /// Moves `x` downhill, and gives the value there.
    pub fn minimize(&mut self, x: &mut Vec<Block>, function: &mut impl Function) -> f64 {
        let own = [&mut self.gradient, &mut self.direction, &mut self.trial, &mut self.trial_gradient];
        self.steps
            .iter_mut()
            .chain(&mut self.changes)
            .chain(own)
            .for_each(|vector| vector.resize(x.len(), [0.0; BLOCK]));
        (self.stored, self.scale) = (0, FIRST_SCALE);
        let (level, mut value) =
            (chosen_level(), function.evaluate(x.as_flattened(), self.gradient.as_flattened_mut()));
        for iteration in 0.. {
            let (slope, longest) = at_best_level!(level, simd => self.find_direction(simd, x, iteration > 0));
            if !(value.is_finite() && slope < 0.0) || function.is_done(iteration, value, -0.5 * slope) {
                break;
            }
            let mut length = (LONGEST_STEP / longest).min(1.0);
            let found = (0..MOST_HALVINGS).find_map(|_| {
                self.trial.copy_from_slice(x);
                add(&mut self.trial, length, &self.direction);
                let tried = function.evaluate(self.trial.as_flattened(), self.trial_gradient.as_flattened_mut());
                let is_enough = tried <= value + SUFFICIENT * length * slope;
                // The least of the parabola through what is known.
                let share = 0.5 * length * slope / (value + length * slope - tried);
                length *= if share.is_nan() { 0.1 } else { share.clamp(0.1, 0.5) };
                is_enough.then_some(tried)
            });
            let Some(found) = found else { break };
            value = found;
            std::mem::swap(x, &mut self.trial);
            std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
        }
        value
    }

    /// Gives the slope along the direction, and its longest entry. If it `has_moved`, the trial is the point before.
    #[simd]
    fn find_direction<S: Simd>(&mut self, _simd: S, x: &[Block], has_moved: bool) -> (f64, f64) {
        if has_moved {
            let slot = self.stored % MEMORY;
            for (difference, [new, old]) in [
                (&mut self.steps[slot], [x, &self.trial]),
                (&mut self.changes[slot], [&self.gradient, &self.trial_gradient]),
            ] {
                for ((difference, new), old) in difference.iter_mut().zip(new).zip(old) {
                    (0..BLOCK).for_each(|lane| difference[lane] = new[lane] - old[lane]);
                }
            }
            let [product, square] = [&self.steps[slot], &self.changes[slot]].map(|own| dot(own, &self.changes[slot]));
            match product > 0.0 && (1.0 / product + product / square).is_finite() {
                true => {
                    (self.inverses[slot], self.scale, self.stored) = (1.0 / product, product / square, self.stored + 1)
                }
                // No curvature was met, so the next step may be longer.
                false => (self.stored, self.scale) = (0, (2.0 * self.scale).min(1e12)),
            }
        }
        let (kept, mut factors) = (self.stored.saturating_sub(MEMORY)..self.stored, [0.0; MEMORY]);
        self.direction.copy_from_slice(&self.gradient);
        for slot in kept.clone().rev().map(|number| number % MEMORY) {
            factors[slot] = self.inverses[slot] * dot(&self.steps[slot], &self.direction);
            add(&mut self.direction, -factors[slot], &self.changes[slot]);
        }
        self.direction.as_flattened_mut().iter_mut().for_each(|entry| *entry *= -self.scale);
        for slot in kept.map(|number| number % MEMORY) {
            let factor = -factors[slot] - self.inverses[slot] * dot(&self.changes[slot], &self.direction);
            add(&mut self.direction, factor, &self.steps[slot]);
        }
        let mut longest = [0.0_f64; BLOCK];
        for block in &self.direction {
            (0..BLOCK).for_each(|lane| {
                longest[lane] = if block[lane].abs() > longest[lane] { block[lane].abs() } else { longest[lane] }
            });
        }
        (dot(&self.gradient, &self.direction), longest.into_iter().fold(0.0, f64::max))
    }
}
