//! The greedy step: takes the space nearest a corner, and chooses among the blocks that fit it.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::candidates::{Candidates, Site};
use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::load::{Load, Placement};
use super::params::{BeamParams, FitnessWeights};
use super::spaces::Container;
use crate::finish::mirror;
use crate::model::Model;
use crate::model::grid::Grid;

/// Balance grows urgent as the sway runs out; that of this many mean boxes more is counted as left.
const URGENCY_OFFSET: f32 = 3.0;
/// Among more boxes, a heavier or a lighter one costs less room: by this power of their number.
const CHOICE_POWER: f32 = 0.5;
/// The work after which `choose` returns, so that the caller can look at the interrupt.
const LONGEST_CHOICE: usize = 50_000;

pub(crate) struct Loader<'a, const D: usize> {
    model: &'a Model,
    pub grid: &'a Grid,
    pub catalog: &'a Catalog<D>,
    pub container: Container<D>,
    weights: FitnessWeights,
    /// Per axis, what a gain in the square of the load's moment costs a block, times the sway that is left.
    steering: [f32; D],
    /// Per axis, how much the load's moment puts off the corners on its heavy side.
    shunning: [f32; D],
    candidates: Candidates<D>,
    pub work: usize,
}

impl<'a, const D: usize> Loader<'a, D> {
    pub fn new(model: &'a Model, grid: &'a Grid, catalog: &'a Catalog<D>, params: &BeamParams) -> Self {
        let (container, weights, count) =
            (params.container(grid, catalog.longest), params.weights, grid.count() as f32);
        let urgency = weights.balance * mirror::care_left(grid) * (count / 50.0).powf(CHOICE_POWER);
        let steering =
            std::array::from_fn(
                |k| if grid.tolerance[k].is_finite() { urgency / container.sides[k].powi(2) } else { 0.0 },
            );
        let shunning =
            std::array::from_fn(|k| if steering[k] > 0.0 { weights.shunning * container.delay[k] } else { 0.0 });
        Self {
            model,
            grid,
            catalog,
            container,
            weights,
            steering,
            shunning,
            candidates: Candidates::new(catalog),
            work: 0,
        }
    }

    /// Lists the best `most` placements for the next space that takes any, best first; none if the load is
    /// complete. Returns `false` if it must be called again to find out.
    #[simd]
    pub fn choose<S: Simd>(
        &mut self,
        simd: S,
        load: &mut Load<D>,
        most: usize,
        chosen: &mut Vec<Placement<D>>,
    ) -> bool {
        chosen.clear();
        load.demand.skip_empty_batches(simd);
        let container = &self.container;
        load.spaces.put_off(&std::array::from_fn(|k| load.moment[k] * self.shunning[k]));
        while load.demand.boxes > 0
            && let Some(queue) = load.spaces.next()
        {
            if self.work > LONGEST_CHOICE {
                return false;
            }
            let (space, corner) = (queue.first(), queue.corner);
            let (has_block, work) = load.demand.has_one_for(simd, self.catalog, &space.size());
            self.work += work;
            if !has_block {
                self.work += queue.discard(simd);
                continue;
            }
            let used = Cuboid {
                high: std::array::from_fn(|k| space.high[k].min(space.low[k] + container.longest[k])),
                ..space
            };
            if let Some(solid) = queue.solids.deepest_in(simd, &used) {
                self.work += queue.split(simd, container, &load.demand.thinnest, &queue.solids.get(solid));
                continue;
            }
            self.work += self.candidates.gather(simd, self.catalog, &load.demand, &space.size());
            if self.candidates.count > 1 {
                self.work += self.candidates.look_around(simd, &queue.solids, &used, &container.reach);
                let per_sway =
                    1.0 / (load.demand.sway.max(0.0) as f32 + URGENCY_OFFSET / (self.grid.count() as f32).powi(2));
                let site = Site {
                    space: &space,
                    sides: &container.sides,
                    reach: &container.reach,
                    thinnest: &load.demand.thinnest,
                    target: container.mirrored(&Cuboid { low: container.target, high: container.target }, corner).low,
                    moment: std::array::from_fn(
                        |k| if corner >> k & 1 == 1 { -load.moment[k] } else { load.moment[k] },
                    ),
                    steering: self.steering.map(|steering| steering * per_sway),
                };
                self.work += self.candidates.rate(simd, self.grid, &self.weights, &site);
            }
            while chosen.len() < most
                && let Some(number) = self.candidates.take_best(simd)
            {
                let block = &self.catalog.blocks[number as usize];
                let low = container.mirrored(&Cuboid::at(space.low, &block.size), corner).low;
                let placement = Placement { block: number, corner, low };
                if block.has_own_gaps {
                    self.work += 10 + self.candidates.count / 32;
                    chosen.extend(self.seat_with_own_gaps(load, placement, &container.mirrored(&space, corner)));
                } else {
                    chosen.push(placement);
                }
            }
            match load.spaces.next() {
                Some(queue) if chosen.is_empty() => self.work += queue.discard(simd),
                _ => break,
            }
        }
        true
    }

    /// Moves a block off the walls by its own gap, within `space`. `None` if its gaps do not allow it there.
    fn seat_with_own_gaps(
        &self,
        load: &Load<D>,
        mut placement: Placement<D>,
        space: &Cuboid<D>,
    ) -> Option<Placement<D>> {
        let (grid, block) = (self.grid, &self.catalog.blocks[placement.block as usize]);
        let item = &grid.types[block.needs[0].0 as usize];
        for k in (0..grid.dim).filter(|&k| item.extra_wall[k] > 0.0) {
            let wall = item.extra_wall[k];
            let (low, high) =
                (space.low[k].max(wall), space.high[k].min(self.container.sides[k] - wall) - block.size[k]);
            placement.low[k] = (low <= high).then(|| placement.low[k].clamp(low, high))?;
        }
        let solid = Cuboid::at(placement.low, &block.size);
        let is_too_near = |&(partner, gap): &(u32, f64)| {
            load.solid_of(self.catalog, grid.type_of[partner as usize]).is_some_and(|other| {
                let extra = std::array::from_fn(|k| if k < grid.dim { grid.extra_gap(k, gap) } else { 0.0 });
                other.parting_axes(&solid.grown(&extra)) == 0
            })
        };
        (!self.model.gaps.partners(item.example).iter().any(is_too_near)).then_some(placement)
    }
}
