//! A caller's constraints g <= 0 on a layout, and the penalties that a start finds for them.
//!
//! A penalty is exact once its weight passes the constraint's Lagrange multiplier. So a weight begins at the ratio of
//! the slopes, grows while its constraint is broken, and falls while it holds.

use crate::params::layout::{FIRST_WEIGHT, WEIGHT_RANGE};

pub(crate) fn are_finite(values: &[f64]) -> bool {
    values.iter().fold(true, |all, value| all & value.is_finite())
}

fn norm(slopes: &[f64]) -> f64 {
    slopes.iter().map(|slope| slope * slope).sum::<f64>().sqrt()
}

pub(crate) struct Constraints {
    /// Of the last call, constraint by constraint.
    pub values: Vec<f64>,
    pub subgradients: Vec<f64>,
    /// Each one's weight is the product of these: the ratio of the slopes when it was first broken, and what it has learnt.
    ratios: Vec<f64>,
    factors: Vec<f64>,
    /// How far inside each one a penalty begins.
    margins: Vec<f64>,
    /// That of the last call.
    pub penalty: f64,
}

impl Constraints {
    pub fn new(count: usize) -> Self {
        let [values, ratios, margins] = [(); 3].map(|()| vec![0.0; count]);
        Self { values, subgradients: Vec::new(), ratios, factors: vec![FIRST_WEIGHT; count], margins, penalty: 0.0 }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Makes room for a call with so many coordinates. A value that the function forgets must not pass for one that holds.
    #[inline]
    pub fn begin(&mut self, cells: usize) {
        self.subgradients.clear();
        self.subgradients.resize(self.values.len() * cells, 0.0);
        self.values.fill(f64::NAN);
    }

    pub fn are_finite(&self) -> bool {
        are_finite(&self.values) && are_finite(&self.subgradients)
    }

    /// Whether all held in the last call.
    pub fn hold(&self) -> bool {
        self.values.iter().all(|&value| value <= 0.0)
    }

    fn slopes(&self, number: usize) -> &[f64] {
        let cells = self.subgradients.len() / self.values.len();
        &self.subgradients[number * cells..][..cells]
    }

    /// Adds the penalties' slopes to the cost's `subgradient`, and gives their sum.
    #[inline]
    pub fn penalize(&mut self, subgradient: &mut [f64]) -> f64 {
        self.penalty = 0.0;
        for number in 0..self.values.len() {
            let excess = self.values[number] + self.margins[number];
            if excess <= 0.0 {
                continue;
            } else if self.ratios[number] == 0.0 {
                // A constraint on the turns alone has no slope, and a cost of zero none either.
                let [of_cost, own] = [norm(subgradient), norm(self.slopes(number))];
                self.ratios[number] = if of_cost > 0.0 { of_cost } else { 1.0 } / if own > 0.0 { own } else { excess };
            }
            let weight = self.ratios[number] * self.factors[number];
            self.penalty += weight * excess;
            subgradient.iter_mut().zip(self.slopes(number)).for_each(|(slope, own)| *slope += weight * own);
        }
        self.penalty
    }

    /// Those that the last call broke by more than a move of `allowance` mends come to count more by `factor`, and the
    /// others less by `relief`.
    pub fn reweigh(&mut self, [factor, relief]: [f64; 2], allowance: f64) {
        for number in 0..self.values.len() {
            let is_broken = self.values[number] > allowance * norm(self.slopes(number));
            let changed = self.factors[number] * if is_broken { factor } else { relief };
            self.factors[number] = changed.clamp(WEIGHT_RANGE[0], WEIGHT_RANGE[1]);
        }
    }

    /// Lets each penalty begin so early that its constraint still holds when every coordinate is off by `error`, by the
    /// slopes of the last call. Gives the sum of the forces with which the penalties can then press.
    pub fn keep_margin(&mut self, error: f64) -> f64 {
        let mut forces = 0.0;
        for number in 0..self.values.len() {
            let steepness: f64 = self.slopes(number).iter().map(|slope| slope.abs()).sum();
            self.margins[number] = if steepness.is_finite() { error * steepness } else { 0.0 };
            forces += self.ratios[number] * self.factors[number] * steepness;
        }
        forces
    }
}
