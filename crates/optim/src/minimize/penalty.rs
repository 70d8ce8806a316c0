//! The exact penalty function of a constrained problem, and its weights.
//!
//! At `y`, with `x` the nearest point within the bounds, it is
//!
//! ```text
//! f(x) + Σ λₖ cₖ(x) + Σ wₖ |missₖ(x)| + Σ vᵢ |yᵢ − xᵢ|
//! ```
//!
//! Any positive `v` keeps its minima within the bounds. A `wₖ` must pass the constraint's multiplier less `λₖ`, but
//! the greater it is, the slower a descent along a curved constraint. So each is kept a few times as steep as the rest
//! of the function, and the equalities get least-squares estimates for `λ`, as in Fletcher's penalty function.

use nalgebra::{DMatrix, DVector, DVectorView};

use super::Conditions;
use super::oracle::Sample;
use crate::base::error::Result;
use crate::base::memory;

/// How many times as steep as the function a penalty is at first.
const FIRST_RATIO: f64 = 2.0;
/// Past this ratio, a miss within the tolerance is left as it is.
const GREATEST_RATIO: f64 = 1e6;
const RAISE: f64 = 5.0;
/// Weights are lowered once one is this many times its ratio, and multipliers are changed to save this factor.
const EXCESS: f64 = 5.0;
const SHIFT_GAIN: f64 = 10.0;
const GREATEST_DROP: f64 = 1e3;
/// The share of the newest value in a running mean.
const RECENCY: f64 = 0.2;
/// No bound's weight is under this share of a typical one.
const LEAST_BOUND_SHARE: f64 = 0.3;

pub(super) struct Weights<'a> {
    conditions: &'a Conditions,
    /// Whether the function is left out, so that the violation alone is minimised.
    pub is_restoring: bool,
    /// The function's, at the last fit.
    pub slope: f64,
    on_constraints: Vec<f64>,
    on_bounds: Vec<f64>,
    multipliers: Vec<f64>,
    /// How many times as steep as the rest each constraint's penalty has had to be.
    ratios: Vec<f64>,
    /// How many times steeper than that it has lately been where violated, as a running mean of the logarithm.
    log_excess: Vec<f64>,
}

/// Finite, though the squares leave the range.
pub(super) fn norm(values: &[f64]) -> f64 {
    let values = DVectorView::from(values);
    Some(values.norm()).filter(|norm| norm.is_normal()).unwrap_or_else(|| values.amax())
}

fn add_multiple(sum: &mut [f64], factor: f64, row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += factor * entry);
}

impl<'a> Weights<'a> {
    pub fn new(n: usize, conditions: &'a Conditions) -> Result<Self> {
        let for_each = |value| memory::filled(value, conditions.constraints(), "the penalties");
        Ok(Self {
            conditions,
            is_restoring: false,
            slope: 1.0,
            on_constraints: for_each(0.0)?,
            on_bounds: memory::filled(0.0, n, "the penalties")?,
            multipliers: for_each(0.0)?,
            ratios: for_each(FIRST_RATIO)?,
            log_excess: for_each(0.0)?,
        })
    }

    /// What the misses add to the function. `values` are those of a [`Sample`].
    pub fn charge(&self, values: &[f64]) -> f64 {
        self.conditions.misses(&values[1..]).zip(&self.on_constraints).map(|(miss, weight)| weight * miss.abs()).sum()
    }

    /// The value at a point within the bounds.
    pub fn merit(&self, values: &[f64]) -> f64 {
        let shift: f64 = values[1..].iter().zip(&self.multipliers).map(|(value, multiplier)| multiplier * value).sum();
        self.charge(values) + if self.is_restoring { 0.0 } else { values[0] + shift }
    }

    /// How much of the function's value this miss of constraint `k` may have bought.
    pub fn worth(&self, k: usize, miss: f64) -> f64 {
        let price = self.on_constraints[k] + self.multipliers[k].abs();
        if self.ratios[k] < GREATEST_RATIO { price * miss.abs() } else { 0.0 }
    }

    /// To the farthest constraint that the point misses, by that one's slope.
    pub fn distance(&self, here: &Sample) -> f64 {
        let misses = self.conditions.misses(&here.values[1..]).enumerate().filter(|&(_, miss)| miss != 0.0);
        misses.fold(0.0, |most, (k, miss)| most.max(miss.abs() / norm(here.row(1 + k))))
    }

    /// The value and a subgradient at `y`, whose nearest point within the bounds is `here`.
    pub fn penalize(&mut self, here: &Sample, y: &[f64], g: &mut [f64]) -> f64 {
        if self.is_restoring {
            g.fill(0.0);
        } else {
            g.copy_from_slice(here.row(0));
        }
        for (k, &multiplier) in self.multipliers.iter().enumerate().filter(|&(_, &multiplier)| multiplier != 0.0) {
            add_multiple(g, multiplier, here.row(1 + k));
        }
        let slope = norm(g);
        for (k, miss) in self.conditions.misses(&here.values[1..]).enumerate().filter(|&(_, miss)| miss != 0.0) {
            add_multiple(g, self.on_constraints[k].copysign(miss), here.row(1 + k));
            let excess = self.on_constraints[k] * norm(here.row(1 + k)) / (self.ratios[k] * slope);
            if excess.is_normal() {
                self.log_excess[k] += RECENCY * (excess.ln() - self.log_excess[k]);
            }
        }
        let mut value = self.merit(&here.values);
        for i in 0..y.len() {
            let (beyond, [low, high]) = (y[i] - here.x[i], self.conditions.range(i));
            if beyond != 0.0 {
                value += self.on_bounds[i] * beyond.abs();
                g[i] = self.on_bounds[i].copysign(beyond);
            } else if (y[i] == low && g[i] > 0.0) || (y[i] == high && g[i] < 0.0) {
                // On a bound that holds the variable back, 0 is a subgradient too, and leads along the bound.
                g[i] = 0.0;
            }
        }
        value
    }

    /// Makes each bound about as steep as the rest is along its variable. With `afresh`, first gives each constraint its
    /// ratio to the function.
    pub fn fit(&mut self, here: &Sample, afresh: bool) {
        // Where the function is level, its earlier slope is the best guess.
        self.slope = Some(norm(here.row(0))).filter(|slope| slope.is_normal()).unwrap_or(self.slope);
        self.log_excess.fill(0.0);
        if afresh {
            self.multipliers.fill(0.0);
            for (k, weight) in self.on_constraints.iter_mut().enumerate() {
                // Where a constraint is level, the way to it still has some slope.
                let slope = norm(here.row(1 + k)).max(0.1 * here.values[1 + k].abs() / (1.0 + norm(&here.x)));
                let ratio = if self.is_restoring { 1.0 } else { self.ratios[k] };
                *weight = ratio * self.slope / if slope.is_normal() { slope } else { 1.0 };
            }
        }
        self.on_bounds.fill(0.0);
        for (row, weight) in [1.0].iter().chain(&self.on_constraints).enumerate() {
            let slopes =
                here.row(row).iter().map(|slope| weight * slope.abs()).map(|s| if s.is_finite() { s } else { 0.0 });
            self.on_bounds.iter_mut().zip(slopes).for_each(|(most, slope)| *most = most.max(slope));
        }
        let typical = norm(&self.on_bounds) / (self.on_bounds.len() as f64).sqrt();
        let least = LEAST_BOUND_SHARE * if typical.is_normal() { typical } else { self.slope };
        self.on_bounds.iter_mut().for_each(|weight| *weight = weight.max(least));
    }

    /// `has_strayed` if the slopes last seen are far from where the next stage begins.
    pub fn raise(&mut self, k: usize, has_strayed: bool) {
        self.on_constraints[k] *= RAISE;
        self.ratios[k] *= (RAISE * if has_strayed { 1.0 } else { self.log_excess[k].exp() }).max(1.0);
    }

    /// Brings the weights down to their ratios, if one is far over. Tells whether it has.
    pub fn lower(&mut self) -> bool {
        let is_steep = self.log_excess.iter().any(|log| log.exp() > EXCESS);
        for (weight, log) in self.on_constraints.iter_mut().zip(&self.log_excess).filter(|_| is_steep) {
            *weight /= log.exp().clamp(1.0, GREATEST_DROP);
        }
        is_steep
    }

    /// Takes new multipliers, if an equality can then do with far less weight. Tells whether it has.
    pub fn shift(&mut self, here: &Sample) -> bool {
        let Some((multipliers, slope)) = self.least_squares_multipliers(here) else { return false };
        let equalities = self.conditions.inequalities..self.ratios.len();
        let wanted = |k: usize| self.ratios[k] * slope / norm(here.row(1 + k));
        let gains = equalities.clone().any(|k| self.on_constraints[k] > SHIFT_GAIN * wanted(k));
        for (k, &multiplier) in equalities.zip(&multipliers).filter(|_| gains) {
            self.multipliers[k] = multiplier;
            self.on_constraints[k] = wanted(k).clamp(self.on_constraints[k] / GREATEST_DROP, self.on_constraints[k]);
        }
        gains
    }

    /// The equalities' multipliers that leave the least slope along the variables off their bounds, and all that is left.
    fn least_squares_multipliers(&self, here: &Sample) -> Option<(DVector<f64>, f64)> {
        let (n, count, first_row) = (here.x.len(), self.conditions.equalities, 1 + self.conditions.inequalities);
        if !(1..n).contains(&count) || memory::ensure_room(32 * n * count, "the multipliers").is_err() {
            return None;
        }
        let entry = |i: usize, row| if self.conditions.range(i).contains(&here.x[i]) { 0.0 } else { here.row(row)[i] };
        let normals = DMatrix::from_fn(n, count, |i, k| entry(i, first_row + k));
        let mut gram = normals.tr_mul(&normals);
        // Equalities may repeat each other.
        gram.set_diagonal(&(gram.diagonal() * (1.0 + 1e-10)));
        let multipliers = -gram.cholesky()?.solve(&normals.tr_mul(&DVector::from_fn(n, |i, _| entry(i, 0))));
        let mut rest = here.row(0).to_vec();
        (first_row..)
            .zip(&multipliers)
            .for_each(|(row, &multiplier)| add_multiple(&mut rest, multiplier, here.row(row)));
        (rest.iter().all(|slope| slope.is_finite()) && norm(&rest) > 0.0).then(|| (multipliers, norm(&rest)))
    }
}
