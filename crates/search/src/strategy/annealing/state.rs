//! A layout that may break the rules, its penalties, and the Metropolis test of a move.

use rand::RngExt;

use super::mounts::Mounts;
use super::overlaps::{GREATEST_WEIGHT, Overlaps};
use super::stacks::Stacks;
use crate::base::random::Stream;
use crate::cost::Evaluator;
use crate::geometry::Rotation;
use crate::links::Links;
use crate::model::balance::excess;
use crate::model::{Arrangement, Model, PerAxis};
use crate::params::annealing::*;

/// A centre, from the middle, a turned size, and where flips matter a rotation.
#[derive(Clone, Copy, Default)]
pub(super) struct Pose {
    pub center: PerAxis<f64>,
    pub size: PerAxis<f64>,
    pub turn: Option<Rotation>,
}

impl Pose {
    #[inline]
    pub fn of(places: &Arrangement, i: usize) -> Self {
        let (dim, mut pose) = (places.sides.len(), Self::default());
        for k in 0..dim {
            (pose.center[k], pose.size[k]) = (places.centers[i * dim + k], places.sizes[i * dim + k]);
        }
        pose.turn = places.stated_turn(i);
        pose
    }

    /// Gives box `i` any flip of its size, unless its rotation still suits that.
    #[inline]
    pub fn mend_turn(&mut self, model: &Model, i: usize, stream: &mut Stream) {
        let suits = |turn: &Rotation| (0..model.dim).all(|k| model.size(i)[turn.edge(k)] == self.size[k]);
        if self.turn.is_some_and(|turn| !suits(&turn)) {
            self.turn = Some(model.random_flip(i, model.plain_turn(i, &self.size[..model.dim]), stream));
        }
    }
}

/// The kinds of move that a subgradient predicts equally well.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Near,
    Far,
    Turning,
}

pub(super) struct State<'a> {
    pub model: &'a Model,
    pub places: Arrangement,
    /// Per axis, the mean edge with its gap.
    pub unit: PerAxis<f64>,
    pub temperature: f64,
    /// What the overlap of two mean boxes costs.
    pub stiffness: f64,
    /// The boxes of the next move, and where they go. They move in this order.
    pub trial: Vec<(usize, Pose)>,
    pub stacks: Option<Stacks<'a>>,
    mounts: Option<Mounts<'a>>,
    overlaps: Overlaps,
    /// The centre of gravity's distance from its target.
    offset: PerAxis<f64>,
    balance_weights: PerAxis<f64>,
    /// The cost, its subgradient and room for another. Links price each move themselves, and need no subgradient.
    value: f64,
    /// The part of it that the constraints had when it was last measured.
    penalty: f64,
    subgradients: [Vec<f64>; 2],
    /// Per reach, by how much a move has lately done better than the subgradient foretold. Zero for a convex cost.
    margins: [f64; 3],
}

impl<'a> State<'a> {
    pub fn new(model: &'a Model, mut places: Arrangement) -> Self {
        let (dim, count) = (model.dim, model.count());
        let mean_edge = |k: usize| places.sizes.iter().skip(k).step_by(dim).sum::<f64>() / count as f64;
        let unit = std::array::from_fn(|k| if k < dim { mean_edge(k) + model.gaps.common(k) } else { 1.0 });
        let mut state = Self {
            mounts: Mounts::new(model, &mut places, unit),
            model,
            unit,
            temperature: 0.0,
            stiffness: 0.0,
            trial: Vec::new(),
            stacks: (model.support > 0.0).then(|| Stacks::new(model, &places)),
            overlaps: Overlaps::new(model, &places, &unit),
            offset: PerAxis::default(),
            balance_weights: PerAxis::default(),
            value: f64::INFINITY,
            penalty: 0.0,
            subgradients: [(); 2].map(|()| vec![0.0; places.centers.len()]),
            margins: [0.0; 3],
            places,
        };
        state.update_balance(0.0, 0.0);
        state
    }

    /// Whether box `i`, turned to `size`, has room between the walls.
    pub fn fits(&self, i: usize, size: &PerAxis<f64>) -> bool {
        (0..self.model.dim).all(|k| size[k] <= self.model.room(i, k))
    }

    /// Evaluates the cost afresh, and checks what is kept up move by move.
    pub fn measure_cost(&mut self, cost: &mut Evaluator<'_>) {
        let fresh = cost.value(&self.places, &mut self.subgradients[0]);
        self.penalty = cost.constraints.penalty;
        let drift = (std::mem::replace(&mut self.value, fresh) - fresh).abs();
        // A caller's own function may be noisy.
        let is_rounding = |links: &Links| drift <= 1e-9 * links.weight() * self.places.sides.iter().sum::<f64>();
        self_check!(!drift.is_finite() || cost.cost.only_links().is_none_or(is_rounding), "the cost has drifted");
        self_check!((0..self.model.count()).all(|i| self.overlaps.holds(i, &Pose::of(&self.places, i))));
        self_check!(self.stacks.as_ref().is_none_or(|stacks| stacks.is_up_to_date(&self.places)));
    }

    /// By how much the cost, without the penalties of its constraints, would change if box `i` took `pose`.
    pub fn probe(&mut self, i: usize, mut pose: Pose, cost: &mut Evaluator<'_>) -> f64 {
        if let Some(links) = cost.cost.only_links() {
            return links.change(&self.places.centers, i, &pose.center);
        }
        self.exchange(i, &mut pose);
        let value = cost.value(&self.places, &mut self.subgradients[1]);
        self.exchange(i, &mut pose);
        (value - cost.constraints.penalty) - (self.value - self.penalty)
    }

    /// Gives box `i` the pose, and leaves its old one there. The overlaps and the contacts are not told.
    #[inline]
    fn exchange(&mut self, i: usize, pose: &mut Pose) {
        let (dim, share) = (self.model.dim, self.model.shares[i]);
        if let Some(new) = &mut pose.turn {
            let entries = &mut self.places.turns[i * dim..][..dim];
            let old = Rotation::of(entries);
            entries.copy_from_slice(&new.0[..dim]);
            (0..dim)
                .for_each(|k| self.offset[k] += share * (self.model.offset(i, new, k) - self.model.offset(i, &old, k)));
            *new = old;
        }
        let (centers, sizes) = (&mut self.places.centers[i * dim..][..dim], &mut self.places.sizes[i * dim..][..dim]);
        for k in 0..dim {
            self.offset[k] += share * (pose.center[k] - centers[k]);
            std::mem::swap(&mut centers[k], &mut pose.center[k]);
            std::mem::swap(&mut sizes[k], &mut pose.size[k]);
        }
    }

    #[inline]
    fn imbalance(&self) -> f64 {
        (0..self.model.dim).map(|k| self.balance_weights[k] * excess(self.offset[k], self.model.tolerance[k])).sum()
    }

    /// Makes the move in `trial` if it passes the Metropolis test, and tells whether it did.
    pub fn attempt(&mut self, reach: Reach, cost: &mut Evaluator<'_>, stream: &mut Stream) -> bool {
        let (mut trial, links, dim) = (std::mem::take(&mut self.trial), cost.cost.only_links(), self.model.dim);
        self.mounts.iter().for_each(|mounts| mounts.add_riders(&self.places, &mut trial));
        let (mut penalty, mut linear, last) = (-self.imbalance(), 0.0, trial.len() - 1);
        for (number, (i, pose)) in trial.iter_mut().enumerate() {
            pose.mend_turn(self.model, *i, stream);
            self.mounts.iter().for_each(|mounts| mounts.settle(&self.places, *i, pose));
            self.stacks.iter().for_each(|stacks| stacks.settle(&self.places, *i, pose));
            penalty += self.overlaps.change(*i, pose);
            let along =
                |k: usize| self.subgradients[0][*i * dim + k] * (pose.center[k] - self.places.centers[*i * dim + k]);
            linear += match links {
                Some(links) => links.change(&self.places.centers, *i, &pose.center),
                None => (0..dim).map(along).sum(),
            };
            // Most moves are of one box and fail, and so never touch the overlaps.
            if number < last {
                self.overlaps.put(*i, pose);
            }
            self.exchange(*i, pose);
        }
        penalty += self.imbalance();
        if let Some(mounts) = &mut self.mounts {
            penalty += MOUNT_WEIGHT * mounts.change(&self.places, &trial);
        }
        let allowed = -self.temperature * f64::from(stream.random::<f32>().ln()) - self.stiffness * penalty;
        let (is_taken, has_new_contacts) = self.judge(&trial, reach, (linear, allowed), cost);
        if is_taken {
            self.mounts.iter_mut().for_each(Mounts::accept);
            self.overlaps.put(trial[last].0, &Pose::of(&self.places, trial[last].0));
        } else {
            for (number, (i, pose)) in trial.iter_mut().enumerate().rev() {
                if number < last {
                    self.overlaps.put(*i, pose);
                }
                self.exchange(*i, pose);
            }
            if let Some(stacks) = self.stacks.as_mut().filter(|_| has_new_contacts) {
                trial.iter().for_each(|&(i, _)| stacks.find_contacts(&self.places, i));
            }
        }
        trial.clear();
        self.trial = trial;
        is_taken
    }

    /// Whether the cost and the stacks' penalty rise by no more than is `allowed`, and whether the contacts were
    /// sought. The dear parts are measured only if the `linear` change of the cost leaves hope: this is the delayed
    /// acceptance of Christen and Fox (2005).
    #[inline]
    fn judge(
        &mut self,
        moved: &[(usize, Pose)],
        reach: Reach,
        (linear, mut allowed): (f64, f64),
        cost: &mut Evaluator<'_>,
    ) -> (bool, bool) {
        let is_exact = cost.cost.only_links().is_some();
        let least = match () {
            () if is_exact => linear,
            () if self.value.is_finite() => linear - self.margins[reach as usize],
            () => f64::NEG_INFINITY,
        };
        let mut stacking = 0.0;
        if let Some(stacks) = &mut self.stacks {
            if least > allowed + self.stiffness * stacks.penalty {
                return (false, false);
            }
            moved.iter().for_each(|&(i, _)| stacks.find_contacts(&self.places, i));
            stacking = stacks.measure(&self.places);
            allowed -= self.stiffness * (stacking - stacks.penalty);
        }
        let mut is_taken = least <= allowed;
        if is_taken && !is_exact {
            let value = cost.value(&self.places, &mut self.subgradients[1]);
            let (change, margin) = (value - self.value, &mut self.margins[reach as usize]);
            if change.is_finite() {
                *margin = (*margin * (1.0 - MARGIN_DECAY)).max(linear - change);
            }
            // Where the cost is not finite, the boxes wander until it is.
            is_taken = change <= allowed || self.value == f64::INFINITY;
            if is_taken {
                self.value = value;
                self.subgradients.swap(0, 1);
            }
        } else if is_taken {
            self.value += linear;
        }
        if let Some(stacks) = self.stacks.as_mut().filter(|_| is_taken) {
            stacks.penalty = stacking;
        }
        (is_taken, true)
    }

    /// Lets every kind of move be tried again that the subgradient has ruled out, by up to `gain`.
    pub fn widen_margins(&mut self, gain: f64) {
        self.margins.iter_mut().for_each(|margin| *margin = margin.max(gain));
    }

    /// An axis that is off balance by more than `allowance` mean edges comes to count more by the share `rate`.
    pub fn update_balance(&mut self, rate: f64, allowance: f64) {
        for (k, center) in self.places.center_of_gravity(self.model).into_iter().enumerate() {
            let tracked = std::mem::replace(&mut self.offset[k], center - self.model.target[k]);
            let is_first = rate == 0.0;
            self_check!(
                is_first || (tracked - self.offset[k]).abs() <= 1e-6 * self.places.sides[k],
                "the offset has drifted"
            );
            let is_off = excess(self.offset[k], self.model.tolerance[k]) > allowance * self.unit[k];
            let weight = self.balance_weights[k] * self.unit[k] * if is_off { 1.0 + rate } else { 1.0 - rate };
            self.balance_weights[k] = weight.clamp(LEAST_BALANCE_WEIGHT, GREATEST_WEIGHT.into()) / self.unit[k];
        }
    }

    /// The same for the caller's constraints.
    pub fn update_constraints(&mut self, rate: f64, allowance: f64, cost: &mut Evaluator<'_>) {
        if !cost.constraints.is_empty() {
            self.measure_cost(cost);
            let edge = self.unit[..self.model.dim].iter().sum::<f64>() / self.model.dim as f64;
            cost.constraints.reweigh([1.0 + rate, 1.0 - rate], allowance * edge);
            self.measure_cost(cost);
        }
    }

    /// Every other broken rule comes to count more by the share `rate`.
    pub fn update_weights(&mut self, rate: f64) {
        self.stacks.iter_mut().for_each(|stacks| stacks.update_weights(&self.places, rate));
        self.overlaps.update_weights(rate as f32);
    }
}

/// Brings `pose` within the walls, and to the fixed place of box `i`.
#[inline]
pub(super) fn confine(model: &Model, i: usize, pose: &mut Pose) {
    for k in 0..model.dim {
        let [low, high] = range(model, i, k, pose.size[k]);
        pose.center[k] = pose.center[k].min(high).max(low);
    }
}

/// The least and the greatest centre of box `i` on axis `k`, if its edge there is `edge`.
#[inline]
pub(super) fn range(model: &Model, i: usize, k: usize, edge: f64) -> [f64; 2] {
    let play = (model.max_sides[k] - edge) / 2.0;
    match model.fixed(i, k) {
        Some(at) => [at - play; 2],
        None => [model.wall_gap(i)[k] - play, play - model.wall_gap(i)[k]],
    }
}
