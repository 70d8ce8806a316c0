//! How the greedy step keeps a load in balance: by the block that it chooses, and by the corner that it serves next.

use super::load::Totals;
use super::request::Request;
use super::spaces::BeamContainer;
use crate::finish::mirror;
use crate::params::Switch;
use crate::params::balance::*;

pub(crate) struct Steering<const D: usize> {
    /// Per axis, what a gain in the square of the load's moment costs a block, times the squared shares that are left.
    cost: [f32; D],
    /// Per axis, how much the load's moment puts off the corners on its heavy side.
    corner_delay: [f32; D],
    least_squares: f32,
    /// Where only some boxes can go in: the volume that can, and that of all.
    partial: Option<(f32, f32)>,
    /// The share of the weight and the volume of the boxes to choose from.
    cargo: (f32, f32),
    /// How surely the boxes to come will lie all over the empty room: little in a roomy container.
    evenness: f32,
}

impl<const D: usize> Steering<D> {
    pub fn new(request: &Request<'_>, container: &BeamContainer<D>) -> Self {
        let (grid, weights, all) = (request.grid, &request.params.weights, request.grid.count() as f32);
        let (mut count, mut choice, mut share, mut partial) = (all, all, 1.0, None);
        let (room, mut cargo) = (SELECTION_FILL * container.sides.iter().product::<f32>(), (1.0, grid.content as f32));
        if let Some(selection) = request.selection.filter(|_| grid.has_balance()) {
            let sum =
                |of: &dyn Fn(usize) -> f32| (0..grid.types.len()).map(|t| of(t) * selection.counts[t] as f32).sum();
            cargo = (sum(&|t| grid.types[t].share), sum(&|t| grid.types[t].volume));
            let part = (room / cargo.1).min(1.0);
            (count, share) = ((part * sum(&|_| 1.0)).max(1.0), (part * cargo.0).max(1e-12));
            choice = sum(&|t| 1.0 / selection.counts[t].max(1) as f32).min(MOST_CHOICE).max(count);
            partial = (part < 1.0).then_some((room, cargo.1));
        }
        let care = if request.params.preplaced.is_some() { CARE_WITH_PREPLACED } else { mirror::care_left(grid) };
        let urgency = weights.balance * care * (choice / 50.0).powf(CHOICE_POWER);
        let leeway = |k: usize| {
            let ahead = grid.target_in(k, container.whole[k]) - container.target[k];
            ahead.min(container.slide[k] - ahead)
        };
        let acts = |k: usize, switch| {
            grid.tolerance[k].is_finite() && leeway(k) < AMPLE_LEEWAY * container.sides[k] && grid.tuning.allows(switch)
        };
        let cost = std::array::from_fn(|k| {
            if acts(k, Switch::BalanceRating) { urgency / container.sides[k].powi(2) } else { 0.0 }
        });
        let delay = |k: usize| weights.corner_delay * container.delay[k] / share;
        let corner_delay = std::array::from_fn(|k| if acts(k, Switch::CornerDelay) { delay(k) } else { 0.0 });
        let evenness = if grid.has_balance() { (cargo.1 / room).min(1.0) } else { 0.0 };
        Self { cost, corner_delay, least_squares: URGENCY_OFFSET / (count / share).powi(2), partial, cargo, evenness }
    }

    /// The moment that the load will have if the boxes to come fill the empty room evenly, and their density there.
    #[inline(always)]
    pub fn forecast(&self, totals: &Totals<D>) -> ([f32; D], f32) {
        let (share, content) = self.cargo;
        let density = self.evenness * (share - totals.share) / (SPARE_ROOM * content - totals.content).max(1e-20);
        (std::array::from_fn(|k| totals.moment[k] - density * totals.volume_moment[k]), density)
    }

    #[inline(always)]
    pub fn put_off(&self, totals: &Totals<D>) -> [f32; D] {
        std::array::from_fn(|k| totals.moment[k] * self.corner_delay[k])
    }

    /// What a gain in the square of the moment costs, while the boxes outside have `squared_shares`.
    #[inline(always)]
    pub fn at(&self, totals: &Totals<D>, squared_shares: f64) -> [f32; D] {
        let to_come = self
            .partial
            .map_or(1.0, |(room, all)| (room - totals.content).max(0.0) / (all - totals.content).max(1e-20));
        let per_squares = 1.0 / (squared_shares.max(0.0) as f32 * to_come + self.least_squares);
        self.cost.map(|cost| cost * per_squares)
    }
}
