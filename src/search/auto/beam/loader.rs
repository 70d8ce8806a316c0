//! The greedy step: takes the space nearest a corner, and chooses among the blocks that fit it.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::load::{Load, Placement};
use super::offers::{Offers, Site};
use super::spaces::Hold;
use super::style::{Style, Taste};
use crate::model::Model;
use crate::search::auto::grid::Grid;
use crate::search::auto::mirror;

/// Balance grows urgent as the sway runs out; that of this many mean boxes more is counted as left.
const URGENCY_OFFSET: f32 = 3.0;
/// Among more boxes, a heavier or a lighter one costs less room: by this power of their number.
const CHOICE_POWER: f32 = 0.5;
/// The work after which `choose` returns, so that the caller can look at the interrupt.
const LONGEST_CHOICE: usize = 50_000;

pub(super) struct Loader<'a, const D: usize> {
    model: &'a Model,
    pub grid: &'a Grid,
    pub catalog: &'a Catalog<D>,
    pub hold: Hold<D>,
    taste: Taste,
    /// Per axis, what a gain in the square of the load's moment costs a block, times the sway that is left.
    steering: [f32; D],
    /// Per axis, how much the load's moment puts off the corners on its heavy side.
    shunning: [f32; D],
    offers: Offers<D>,
    pub work: usize,
}

impl<'a, const D: usize> Loader<'a, D> {
    pub fn new(model: &'a Model, grid: &'a Grid, catalog: &'a Catalog<D>, style: &Style) -> Self {
        let (hold, taste, count) = (style.hold(grid, catalog.longest), style.taste, grid.count() as f32);
        let urgency = taste.balance * mirror::care_left(grid) * (count / 50.0).powf(CHOICE_POWER);
        let steering =
            std::array::from_fn(|k| if grid.tolerance[k].is_finite() { urgency / hold.sides[k].powi(2) } else { 0.0 });
        let shunning = std::array::from_fn(|k| if steering[k] > 0.0 { taste.shunning * hold.delay[k] } else { 0.0 });
        Self { model, grid, catalog, hold, taste, steering, shunning, offers: Offers::new(catalog), work: 0 }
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
        load.stock.skip_empty_shelves(simd);
        let hold = &self.hold;
        load.spaces.put_off(&std::array::from_fn(|k| load.moment[k] * self.shunning[k]));
        while load.stock.boxes > 0
            && let Some(queue) = load.spaces.next()
        {
            if self.work > LONGEST_CHOICE {
                return false;
            }
            let (space, corner) = (queue.first(), queue.corner);
            let (has_block, work) = load.stock.has_one_for(simd, self.catalog, &space.size());
            self.work += work;
            if !has_block {
                self.work += queue.discard(simd);
                continue;
            }
            let used =
                Cuboid { high: std::array::from_fn(|k| space.high[k].min(space.low[k] + hold.longest[k])), ..space };
            if let Some(solid) = queue.solids.deepest_in(simd, &used) {
                self.work += queue.split(simd, hold, &load.stock.thinnest, &queue.solids.get(solid));
                continue;
            }
            self.work += self.offers.gather(simd, self.catalog, &load.stock, &space.size());
            if self.offers.count > 1 {
                self.work += self.offers.look_around(simd, &queue.solids, &used, &hold.reach);
                let per_sway =
                    1.0 / (load.stock.sway.max(0.0) as f32 + URGENCY_OFFSET / (self.grid.count() as f32).powi(2));
                let site = Site {
                    space: &space,
                    sides: &hold.sides,
                    reach: &hold.reach,
                    thinnest: &load.stock.thinnest,
                    moment: std::array::from_fn(
                        |k| if corner >> k & 1 == 1 { -load.moment[k] } else { load.moment[k] },
                    ),
                    steering: self.steering.map(|steering| steering * per_sway),
                };
                self.work += self.offers.rate(simd, self.grid, &self.taste, &site);
            }
            while chosen.len() < most
                && let Some(number) = self.offers.take_best(simd)
            {
                let block = &self.catalog.blocks[number as usize];
                let low = hold.mirrored(&Cuboid::at(space.low, &block.size), corner).low;
                let placement = Placement { block: number, corner, low };
                if block.is_fussy {
                    self.work += 10 + self.offers.count / 32;
                    chosen.extend(self.seat_fussy(load, placement, &hold.mirrored(&space, corner)));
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
    fn seat_fussy(&self, load: &Load<D>, mut placement: Placement<D>, space: &Cuboid<D>) -> Option<Placement<D>> {
        let (grid, block) = (self.grid, &self.catalog.blocks[placement.block as usize]);
        let kind = &grid.kinds[block.needs[0].0 as usize];
        for k in (0..grid.dim).filter(|_| kind.extra_wall > 0.0) {
            let wall = grid.up(k, kind.extra_wall);
            let (low, high) = (space.low[k].max(wall), space.high[k].min(self.hold.sides[k] - wall) - block.size[k]);
            placement.low[k] = (low <= high).then(|| placement.low[k].clamp(low, high))?;
        }
        let solid = Cuboid::at(placement.low, &block.size);
        let is_too_near = |&(partner, gap): &(u32, f64)| {
            load.solid_of(self.catalog, grid.kind_of[partner as usize]).is_some_and(|other| {
                let extra = std::array::from_fn(|k| if k < grid.dim { grid.extra_gap(k, gap) } else { 0.0 });
                other.parting_axes(&solid.grown(&extra)) == 0
            })
        };
        (!self.model.gaps.partners(kind.boxes.start).iter().any(is_too_near)).then_some(placement)
    }
}
