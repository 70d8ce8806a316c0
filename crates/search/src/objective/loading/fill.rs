//! Fills one container with the boxes of the greatest price, by the block-building beam search.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::{Cargo, raised};
use super::choice::{self, Choice};
use super::evaluator::{Best, LoadEvaluator};
use super::halves;
use super::pattern::Pattern;
use super::sequence::place_on;
use crate::base::random::{Stream, signed_unit};
use crate::grid::Grid;
use crate::model::{Resources, Rule};
use crate::params::loading::*;
use crate::strategy::Context;
use crate::strategy::block_beam::{Beam, BeamParams, BlockLoader, Forms, Interior, Request, Selection};

/// The least priority, as a share of the greatest. It keeps ratings within the range of `f32`.
const LEAST_PRIORITY: f64 = 1e-6;
/// The work of setting a search up.
const SETUP_WORK: usize = 2000;

/// One container to fill. The lists are per item of the start's grid.
#[derive(Clone, Copy)]
pub(super) struct Order<'a> {
    pub container: usize,
    pub counts: &'a [u32],
    /// Positive.
    pub prices: &'a [f64],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct FillParams {
    pub beam: BeamParams,
    greed: f32,
    /// Where a resource is the tighter limit, how much a box's room is reckoned by its share of that.
    by_weight: f32,
    /// The room, in containers, of the dearest boxes, to which all stops but the first are held.
    shortlist: Option<f32>,
    /// With axles, the most weight that is loaded. The less, the freer is its place.
    weight: f64,
    /// Whether the beam fills half of the container, of which the other half is an image.
    is_halved: bool,
}

impl FillParams {
    pub fn varied(&self, by: f32, stream: &mut Stream) -> Self {
        Self {
            beam: self.beam.varied(self.beam.sides.clone(), by, stream),
            greed: (self.greed * (by * signed_unit(stream)).exp()).min(20.0),
            by_weight: (self.by_weight + by * signed_unit(stream)).clamp(0.0, 1.0),
            shortlist: self.shortlist.map(|room| room * (by * signed_unit(stream)).exp()),
            weight: self.weight * f64::from(1.0 + by * WEIGHT_LEEWAY as f32 * signed_unit(stream)),
            ..*self
        }
    }
}

pub(super) struct Filler<'a> {
    pub cargo: &'a Cargo,
    /// It must have been used with the start's grid alone.
    pub loader: &'a mut dyn BlockLoader,
    /// Whether the loader serves many starts, so that a catalog of pairs repays its making.
    pub is_kept: bool,
}

impl Filler<'_> {
    pub fn random_params(&self, order: Order<'_>, context: &mut Context<'_, '_>) -> FillParams {
        let (container, grid, stream) = (&self.cargo.containers[order.container], context.grid, &mut *context.stream);
        let mut weight = f64::INFINITY;
        if self.cargo.model.containers[order.container].vehicle.axles.is_some() {
            let (volume, used) = self.cargo.amounts(grid, order.counts);
            weight = (used.weight() * (container.room / volume).min(1.0)).min(container.limits.resources.weight());
            weight *= 1.0 + 1e-9 - WEIGHT_LEEWAY * f64::from(signed_unit(stream)).max(0.0);
        }
        let with_axles = self.cargo.with_axles(grid, order.container, weight);
        let is_halved = halves::draw(grid, order.counts, container.room, stream);
        let (own, mut sides) =
            (with_axles.or_else(|| is_halved.then(|| halves::grid_of_half(grid))), container.sides.clone());
        let grid = own.as_ref().unwrap_or(grid);
        sides[0] = if is_halved { grid.floor(0, sides[0] / 2.0) } else { sides[0] };
        let mut beam = BeamParams::random(grid, sides, &Forms::default(), stream);
        if grid.has_balance() && !is_halved {
            let (volume, used) = self.cargo.amounts(grid, order.counts);
            beam = beam.in_part(grid, (volume * container.limits.resources.hold(used).min(1.0)) as f32, stream);
        }
        FillParams {
            beam: if self.is_kept { beam } else { beam.without_pairs() },
            greed: stream.random_range(GREED[0]..GREED[1]).exp(),
            by_weight: stream.random(),
            weight,
            is_halved,
            shortlist: (self.cargo.is_value()
                && context.grid.rules.has(Rule::Stop)
                && stream.random_bool(SHORTLIST_SHARE))
            .then(|| LONGEST_SHORTLIST * stream.random::<f32>()),
        }
    }

    /// A group that is offered must go in whole.
    fn goes_first(&self, i: usize) -> bool {
        self.cargo.goes_first(i) || self.cargo.model.handling(i).group > 0
    }

    fn priority(&self, grid: &Grid, order: Order<'_>, params: &FillParams) -> Vec<f32> {
        let (container, model) = (&self.cargo.containers[order.container], &self.cargo.model);
        let volume = |item: usize| f64::from(grid.types[item].volume) / container.room;
        let weight = |item: usize| {
            Resources::used(model.weight(grid.types[item].example), 1).share_of(container.limits.resources)
        };
        let offered = || (0..order.counts.len()).filter(|&item| order.counts[item] > 0);
        let can_weigh_out = offered().any(|item| weight(item) > volume(item));
        let by_weight = if can_weigh_out { f64::from(params.by_weight) } else { 0.0 };
        let density =
            |item: usize| order.prices[item] / (volume(item) + by_weight * (weight(item) - volume(item)) * 0.999);
        let is_first = |item: usize| self.goes_first(grid.types[item].example);
        let greatest = offered().filter(|&item| !is_first(item)).map(density).fold(f64::MIN_POSITIVE, f64::max);
        let deference = if offered().any(is_first) { DEFERENCE.powf(params.greed) } else { 1.0 };
        let priority = |item: usize| match order.counts[item] {
            0 => 1.0,
            _ if is_first(item) => 1.0,
            _ => deference * ((density(item) / greatest) as f32).powf(params.greed).max(LEAST_PRIORITY as f32),
        };
        (0..order.counts.len()).map(priority).collect()
    }

    /// The order's counts without the cheap boxes of later stops, which go in first and would take the room of better ones.
    fn shortlisted(&self, grid: &Grid, order: Order<'_>, priority: &[f32], containers: f32) -> Vec<u32> {
        let (model, example) = (&self.cargo.model, |item: usize| grid.types[item].example);
        let mut offered: Vec<usize> = (0..order.counts.len()).filter(|&item| order.counts[item] > 0).collect();
        offered.sort_by(|&a, &b| priority[b].total_cmp(&priority[a]));
        let mut room = containers * self.cargo.containers[order.container].room as f32;
        let last = offered.iter().find(|&&item| {
            room -= grid.types[item].volume * order.counts[item] as f32;
            room <= 0.0
        });
        let least_priority = last.map_or(0.0, |&item| priority[item] * (1.0 - 1e-5));
        let first_stop = offered.iter().map(|&item| model.stop(example(item))).min().unwrap_or(0);
        let is_kept = |item: usize| {
            priority[item] >= least_priority
                || model.stop(example(item)) <= first_stop
                || model.is_required(example(item))
                || self.goes_first(example(item))
        };
        order.counts.iter().enumerate().map(|(item, &count)| if is_kept(item) { count } else { 0 }).collect()
    }

    /// Goes on with `beam` while the budget lasts, or makes one greedy load if there is none.
    pub fn search(
        &mut self,
        (order, params): (Order<'_>, &FillParams),
        beam: Option<&mut Beam>,
        best: &mut Best,
        context: &mut Context<'_, '_>,
    ) {
        let with_axles = self.cargo.with_axles(context.grid, order.container, params.weight);
        let mut own = context.on_grid(with_axles.as_ref().unwrap_or(context.grid));
        self.search_on_grid((order, params), beam, best, &mut own);
        context.failure = own.failure.or(context.failure.take());
    }

    fn search_on_grid(
        &mut self,
        (order, params): (Order<'_>, &FillParams),
        beam: Option<&mut Beam>,
        best: &mut Best,
        context: &mut Context<'_, '_>,
    ) {
        let (container, priority) =
            (&self.cargo.model.containers[order.container], self.priority(context.grid, order, params));
        context.budget.spend(SETUP_WORK + 5 * priority.len());
        let shortlisted = params.shortlist.map(|room| self.shortlisted(context.grid, order, &priority, room));
        // The beam would refuse larger blocks one by one.
        let most = container.limits.hold(Resources::used(0.0, 1)) as u32;
        let counts: Vec<u32> =
            shortlisted.as_deref().unwrap_or(order.counts).iter().map(|&own| own.min(most)).collect();
        let order = Order { counts: &counts, ..order };
        let half = params
            .is_halved
            .then(|| (halves::grid_of_half(context.grid), Vec::from_iter(counts.iter().map(|own| own.div_ceil(2)))));
        let (grid, counts) = half.as_ref().map_or((context.grid, order.counts), |(grid, counts)| (grid, counts));
        let limits = container.limits.with_payload(params.weight).times(if params.is_halved { 0.5 } else { 1.0 });
        let selection = Some(Selection { counts, priority: &priority, limits });
        let request = Request { grid, params: &params.beam, interior: Interior::of(container), selection };
        let mut evaluator = LoadEvaluator::new(self.cargo, order, params.is_halved, best);
        match beam {
            Some(beam) => self.loader.advance(beam, &request, &mut evaluator, context),
            None => drop(self.loader.complete(&request, &mut evaluator, context)),
        }
        evaluator.conclude(context);
    }

    /// The best pattern that about `effort` finds, and its price. `None` if it finds no box that goes in.
    pub fn fill(&mut self, order: Order<'_>, effort: u64, context: &mut Context<'_, '_>) -> Option<(f64, Pattern)> {
        let (cargo, grid, room) = (self.cargo, context.grid, self.cargo.containers[order.container].room);
        if !choice::applies(grid.rules) {
            let best = self.fill_from(order, effort, context);
            return Some((best.worth, best.pattern?));
        }
        let (mut choice, mut fill) =
            (Choice::new(cargo, grid, order), context.stream.random_range(GROUP_FILLS[0]..GROUP_FILLS[1]));
        for tries_left in (0..GROUP_TRIES).rev() {
            let chosen = choice.choose(if tries_left > 0 { fill } else { 0.0 }, context.stream);
            context.budget.spend(choice.work());
            let prices = raised(grid, &chosen.counts, order.prices, |i| cargo.model.handling(i).group > 0);
            let best = self.fill_from(Order { counts: &chosen.counts, prices: &prices, ..order }, effort, context);
            if best.pattern.is_some() || chosen.grouped == 0.0 || context.budget.is_interrupted() {
                let price = |&item: &u32| order.prices[place_on(grid, cargo, item)];
                return best.pattern.map(|pattern| (pattern.items.iter().map(price).sum(), pattern));
            }
            choice.refuse(&chosen);
            fill = GROUP_EASING * best.grouped.min(chosen.grouped) / room;
        }
        None
    }

    /// The same with any of the order's boxes.
    fn fill_from(&mut self, order: Order<'_>, effort: u64, context: &mut Context<'_, '_>) -> Best {
        let (mut params, mut best) = (self.random_params(order, context), Best::default());
        if self.cargo.containers[order.container].room <= 0.0 {
            return best;
        }
        context.budget.allow_at_least(4 * effort + (1 << 20));
        let (has_balance, all) = (context.grid.is_steered(), order.counts.iter().sum::<u32>() as usize);
        let has_all = |best: &Best| best.pattern.as_ref().is_some_and(|pattern| pattern.items.len() == all);
        // Whether a load comes out balanced turns on its parameters, so several are tried until one does.
        let mut sample = params.clone();
        for _ in 0..if has_balance { BALANCE_SAMPLES } else { 0 } {
            let before = best.worth;
            self.search((order, &sample), None, &mut best, context);
            let is_sound = best.worth * best.estimate >= NEARLY_ALL && !sample.beam.is_partial();
            params = if best.worth > before { sample } else { params };
            if is_sound || has_all(&best) || context.budget.is_interrupted() {
                break;
            }
            sample = self.random_params(order, context);
        }
        if !has_balance || effort > 0 && !has_all(&best) {
            self.search((order, &params), (effort > 0).then(|| Beam::new(effort)).as_mut(), &mut best, context);
        }
        best
    }
}
