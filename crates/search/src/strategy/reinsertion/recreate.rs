//! Puts boxes in one by one, in an order and at places of a kind that each step draws anew.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::places::push_work;
use super::ruin::Ruin;
use super::{Search, centering};
use crate::base::budget::Budget;
use crate::base::random::{Stream, signed_unit};
use crate::model::PerAxis;
use crate::params::reinsertion::*;
use crate::rule::partial::Partial;

/// The choices of one step.
struct Style {
    /// Per axis, what a whole side's distance from the low wall costs.
    pull: PerAxis<f64>,
    /// How far later stops are drawn to the back wall, and earlier ones to the door.
    by_stop: f64,
    balance: f64,
    links: f64,
}

/// Anything from `most` down to next to nothing.
fn up_to(most: f64, stream: &mut Stream) -> f64 {
    most * stream.random::<f64>().powi(2)
}

impl Search<'_> {
    fn draw_style(&mut self) -> Style {
        let (model, stream, preference) = (self.model, &mut *self.stream, &mut self.finder.preference);
        let mut pull = [0.0; _];
        for k in 0..model.dim {
            let is_downwards = k == model.up() && model.support > 0.0 || stream.random_bool(LOW_SHARE);
            pull[k] = up_to(PULL, stream) * if is_downwards { 1.0 } else { -1.0 };
            let is_two_sided = self.links.is_some() || stream.random_bool(TWO_SIDED_SHARE);
            preference.sides[k] = [is_downwards || is_two_sided, !is_downwards || is_two_sided];
        }
        (preference.contact, preference.noise) = (stream.random(), up_to(NOISE, stream));
        preference.overhangs = stream.random_bool(OVERHANG_SHARE);
        preference.aligns = stream.random_bool(ALIGNED_SHARE);
        let balance = up_to(BALANCE, stream);
        Style { pull, by_stop: up_to(STOP_PULL, stream), balance, links: LINKS * stream.random::<f64>() }
    }

    /// The boxes that were taken out and some of those that were left out, in the order in which they are tried.
    fn queue(&mut self, removed: &[(usize, f64)]) -> Vec<usize> {
        let is_first = self.changed.iter().all(|&at| self.former_loads[at].placed().is_empty());
        let tried = if is_first { self.left.len() } else { self.left.len().min(MOST_TRIED) };
        self.left.shuffle(self.stream);
        let outside = self.left.split_off(self.left.len() - tried);
        let stream = &mut *self.stream;
        let [by_stop, by_height, by_fixed, if_outside, noise] = ORDER.map(|most| up_to(most, stream));
        let (outside_delay, model) = (by_height * f64::from(signed_unit(stream)) - if_outside, self.model);
        let inside = removed.iter().map(|&(i, height)| (i, by_height * height));
        let mut ranked: Vec<(f64, usize)> = Vec::new();
        for (i, delay) in inside.chain(outside.into_iter().map(|i| (i, outside_delay))) {
            let fixed = (0..model.dim).filter(|&k| model.fixed(i, k).is_some()).count() as f64;
            let fixed = fixed + f64::from(model.mounts(i).is_some());
            let urgency = BY_PRICE * self.state.prices[i].ln() + by_stop * self.lateness[i] - delay
                + if model.is_wholly_fixed(i) { 1e3 } else { by_fixed * fixed }
                + 1e2 * self.riders[i]
                + noise * self.stream.random::<f64>();
            ranked.push((urgency, i));
        }
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        ranked.into_iter().map(|entry| entry.1).collect()
    }

    /// Tells whether it came to an end. It gives up once the boxes left out cost more than is `allowed`.
    pub(super) fn recreate(&mut self, ruin: Ruin, allowed: f64, budget: &mut Budget<'_>) -> bool {
        let (model, style, mut queue) = (self.model, self.draw_style(), self.queue(&ruin.removed));
        let mut to_come: f64 = ruin.removed.iter().map(|removed| model.weight(removed.0)).sum();
        let mut spare = allowed * (1.0 + 1e-12) - self.lost(&self.state.prices);
        // A load may have to do without a box that fits, to come into balance.
        let may_skip = self.state.most_rise < MOST_RISE && self.imbalance() > 0.0;
        let skipping = if may_skip { up_to(MOST_SKIPPED, self.stream) } else { 0.0 };
        // With support, a box may find a place once others have made a top for it.
        let has_two_rounds = model.support > 0.0 && self.stream.random_bool(SECOND_ROUND_SHARE);
        for is_last in [false, true].into_iter().skip(usize::from(!has_two_rounds)) {
            let (mut failed, mut stale) = (Vec::<usize>::new(), 0);
            for i in std::mem::take(&mut queue) {
                to_come = (to_come - model.weight(i)).max(0.0);
                let is_hopeless = failed[stale..].last().is_some_and(|&other| model.are_alike(i, other));
                let is_skipped = may_skip && !model.is_required(i) && self.stream.random_bool(skipping);
                if !is_hopeless && !is_skipped && self.insert(i, (&style, to_come), &ruin) {
                    stale = failed.len();
                    continue;
                }
                failed.push(i);
                spare -= if is_last { self.state.prices[i] } else { 0.0 };
                if spare < 0.0 || self.finder.work > LONGEST_SEARCH && budget.poll() {
                    return false;
                }
            }
            if !is_last {
                spare -= failed[stale..].iter().map(|&i| self.state.prices[i]).sum::<f64>();
                queue.extend(failed.drain(..stale));
            }
            self.left.append(&mut failed);
        }
        spare >= 0.0
    }

    fn set_costs(&mut self, container: usize, i: usize, (style, to_come): (&Style, f64)) {
        let (model, load) = (self.model, &self.loads[container]);
        let (range, to_back) = (load.center_range(), style.by_stop * (self.lateness[i] - 0.5));
        let costs = &mut self.finder.preference.costs;
        for k in 0..model.dim {
            let (cost, side) = (&mut costs[k], load.container.sides[k]);
            cost.slope = (style.pull[k] + if k == 0 { to_back } else { 0.0 }) / side;
            cost.constant = -cost.slope * side / 2.0;
            cost.kinks.clear();
            if model.weight(i) > 0.0 && range[k].iter().any(|end| end.is_finite()) {
                let weights = [model.weight(i), to_come / self.changed.len() as f64];
                centering::steer(load, (k, range[k]), weights, style.balance, cost);
                self.finder.work += load.placed().len();
            }
        }
        let Some(ends) = self.links.map(|links| links.ends(i)) else { return };
        let edge = model.size(i).iter().fold(load.rounding(0), |sum, edge| sum + edge);
        let factor = style.links / (edge * ends.iter().fold(f64::MIN_POSITIVE, |sum, end| sum + end.1));
        for placement in load.placed() {
            for &(_, weight) in ends.iter().filter(|end| end.0 as usize == placement.number) {
                (0..model.dim).for_each(|k| costs[k].kinks.push((placement.center(k), factor * weight)));
            }
        }
        self.finder.work += load.placed().len() * ends.len() / 2;
    }

    /// Puts box `i` at its best place in the changed containers, if it has one.
    fn insert(&mut self, i: usize, costs: (&Style, f64), ruin: &Ruin) -> bool {
        let (mut chosen, group) = (None, self.model.handling(i).group);
        let has_group =
            |load: &Partial<'_>| load.placed().iter().any(|own| self.model.handling(own.number).group == group);
        let of_group = (group > 0).then(|| self.loads.iter().position(has_group)).flatten();
        for at in 0..self.changed.len() {
            if of_group.is_some_and(|container| container != self.changed[at]) {
                continue;
            }
            let (container, before) = (self.changed[at], self.finder.best.map(|best| best.0));
            self.set_costs(container, i, costs);
            for size in &self.turns[i] {
                let plain = self.model.has_offsets().then(|| self.model.plain_turn(i, &size[..self.model.dim]));
                self.finder.turn = plain.map(|plain| self.model.random_flip(i, plain, self.stream));
                self.finder.search(&mut self.loads[container], (i, size), &ruin.near[at], self.stream);
            }
            chosen = if self.finder.best.map(|best| best.0) == before { chosen } else { Some(container) };
        }
        let (Some(container), Some((_, placement))) = (chosen, self.finder.best.take()) else { return false };
        self.finder.work += push_work(&self.loads[container]);
        self.loads[container].push(placement)
    }
}
