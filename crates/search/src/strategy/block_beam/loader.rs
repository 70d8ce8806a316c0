//! The greedy step: takes the space nearest a corner, and chooses among the blocks that fit it.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::blocks::{Block, Placement};
use super::candidates::{Candidates, Site};
use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::demand::{Demand, Offer};
use super::load::Load;
use super::params::BeamParams;
use super::positioning::Positioner;
use super::request::{Interior, Request};
use super::spaces::BeamContainer;
use super::stacks::Statics;
use super::steering::Steering;
use crate::grid::Grid;
use crate::model::{Model, ROUNDING, Resources, Rule};
use crate::params::block_beam::*;

/// The work after which `choose` returns, so that the caller can look at the interrupt.
const LONGEST_CHOICE: usize = 50_000;

pub(crate) struct Loader<'a, const D: usize> {
    pub(super) model: &'a Model,
    pub grid: &'a Grid,
    pub catalog: &'a Catalog<D>,
    pub container: BeamContainer<D>,
    pub(super) params: &'a BeamParams,
    /// The boxes to choose from, where they are not all.
    selected: Option<Demand<D>>,
    limits: Resources,
    /// The blocks of each box that is fixed in this container.
    pub(super) pinned: Vec<&'a [u32]>,
    pub(super) interior: Interior<'a>,
    /// The share of all weight that a unit of weight is.
    per_weight: f64,
    steering: Steering<D>,
    pub(super) statics: Option<Statics<'a, D>>,
    candidates: Candidates<D>,
    pub work: usize,
}

impl<'a, const D: usize> Loader<'a, D> {
    pub fn new(model: &'a Model, catalog: &'a Catalog<D>, request: &Request<'a>) -> Self {
        let Request { grid, params, interior, selection } = *request;
        let (container, mut work) = (params.container(grid, catalog.longest, interior.keep_out), 0);
        let mut selected = selection.map(|selection| {
            let mut demand = Demand::default();
            work = demand.select(grid, catalog, &selection);
            demand
        });
        if grid.rules.has(Rule::Door) || params.shape.is_some() || interior.interlock > 0.0 {
            let door: [f32; D] = std::array::from_fn(|k| grid.passing(k, interior.vehicle.door[k]));
            let by_shape =
                |block: &Block<D>| params.shape.map_or(1.0, |shape| shape.factor(grid, container.roof, block));
            let demand = selected.get_or_insert_with(|| {
                let mut all = Demand::default();
                all.refill(grid, catalog);
                all
            });
            // A box squarely on another bridges nothing.
            let is_usable = |block: &Block<D>| {
                (0..D).all(|k| block.edges[k] <= door[k]) && (interior.interlock == 0.0 || block.layers == 1)
            };
            work += demand.weigh(catalog, |block| if is_usable(block) { by_shape(block) } else { 0.0 });
        }
        let limits = selection.map_or(Resources::UNLIMITED, |selection| selection.limits.times(1.0 + ROUNDING));
        let is_offered = |turns: &&[u32]| {
            selection
                .is_none_or(|selection| selection.counts[catalog.blocks[turns[0] as usize].needs[0].0 as usize] > 0)
        };
        let weighty = grid.types.iter().map(|item| item.example).find(|&i| model.shares[i] > 0.0);
        Self {
            model,
            grid,
            catalog,
            steering: Steering::new(request, &container),
            statics: Statics::new(model, grid, &catalog.blocks, container.sides, interior),
            container,
            params,
            selected,
            limits,
            pinned: catalog.pinned.iter().map(Vec::as_slice).filter(is_offered).collect(),
            interior,
            per_weight: weighty.map_or(1.0, |i| model.shares[i] / model.weight(i)),
            candidates: Candidates::new(grid, catalog, params.choice),
            work,
        }
    }

    pub fn empty(&mut self, load: &mut Load<D>) {
        load.empty(&self.container);
        match &self.selected {
            Some(demand) => load.demand.copy_from(demand),
            None => load.demand.refill(self.grid, self.catalog),
        }
        if self.grid.has_stages() {
            load.demand.count_stages(self.grid, self.catalog);
            load.totals.stage = load.demand.highest_stage(self.catalog, u32::MAX);
            self.work += 2 * self.grid.types.len();
        }
    }

    pub fn place(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        let (stage, pinned) = (self.catalog.blocks[placement.block as usize].stage, self.pinned.len());
        // A path that is followed again does not ask for its stages.
        if stage != 0 && stage != load.totals.stage && load.placements.len() >= pinned {
            self.begin_stage(load, stage);
        }
        self.work += 10 + load.place(self.catalog, &self.container, placement);
        if let Some(statics) = &mut self.statics {
            statics.add(&mut load.stacks, placement);
            let platform = statics.platform(&load.stacks, &self.container, placement);
            load.spaces.add_platform(&self.container, &platform);
            self.work += 10 + std::mem::take(&mut statics.work);
        }
        if self.grid.rules.has(Rule::ClassGaps) && load.placements.len() > pinned {
            self.add_class_shadow(load, placement);
        }
        if load.placements.len() == pinned
            && (self.grid.has_stages() || self.pinned.iter().any(|turns| self.is_aboard(turns[0])))
        {
            self.begin_stage(load, load.demand.highest_stage(self.catalog, u32::MAX));
        }
        self_check!(load.placements.len() > 200 || load.is_clear(self.catalog));
    }

    fn positioner(&self) -> Positioner<'_, D> {
        Positioner { model: self.model, grid: self.grid, catalog: self.catalog, container: &self.container }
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
        if let Some(turns) = self.pinned.get(load.placements.len()) {
            self.work += self.positioner().pin(load, turns, chosen);
            return true;
        }
        // Not even a box without weight would go in.
        if !Resources::used(0.0, load.totals.boxes as usize + 1).are_within(self.limits) {
            return true;
        }
        load.demand.skip_empty_batches(simd);
        load.spaces.put_off(&self.steering.put_off(&load.totals));
        let offer = Offer { stage: load.totals.stage, choice: self.params.choice };
        let is_due = offer.stage == 0 || load.demand.highest_stage(self.catalog, offer.stage) == offer.stage;
        let has_next_stage = offer.stage > 0 && load.demand.highest_stage(self.catalog, offer.stage - 1) > 0;
        while load.demand.boxes > 0
            && is_due
            && let Some(queue) = load.spaces.next()
        {
            if self.work > LONGEST_CHOICE {
                return false;
            }
            let (container, space, corner) = (&self.container, queue.first(), queue.corner);
            let (has_block, work) = load.demand.has_one_for(simd, self.catalog, offer, &space.size());
            self.work += work;
            let may_serve_later =
                has_next_stage && (0..D).all(|k| space.high[k] - space.low[k] >= load.demand.thinnest[k]);
            if !has_block && !may_serve_later {
                self.work += queue.discard(simd);
                continue;
            }
            let within_reach = |space: &Cuboid<D>| Cuboid {
                high: std::array::from_fn(|k| space.high[k].min(space.low[k] + container.longest[k])),
                ..*space
            };
            let is_platform = container.up.is_some_and(|up| space.low[up] > 0.0);
            let used = if is_platform { space } else { within_reach(&space) };
            if let Some(solid) = queue.solids.deepest_in(simd, &used) {
                self.work += queue.split(simd, container, &load.demand.thinnest, &queue.solids.get(solid));
                continue;
            }
            if !has_block {
                self.work += queue.postpone(simd, container) + queue.discard(simd);
                continue;
            }
            let (mut site, mut passed, mut pile) = (space, None, None);
            let mut bearable = self.limits.weight() - load.totals.weight;
            if let Some(statics) = self.statics.as_mut().filter(|_| is_platform) {
                let Some(support_point) = statics.support_point(&load.stacks, container, (&space, corner)) else {
                    self.work += queue.discard(simd) + std::mem::take(&mut statics.work);
                    continue;
                };
                (site.low, passed, pile) = (support_point.low, Some(support_point.passed), support_point.pile);
                bearable = bearable.min(support_point.bearable);
            }
            let heaviest = (bearable * self.per_weight) as f32 * 1.00001;
            self.work +=
                self.candidates.gather(simd, self.catalog, &load.demand, (offer, &site.size()), (heaviest, pile));
            if self.candidates.count > 1 {
                self.work += self.candidates.look_around(simd, &queue.solids, &within_reach(&site), &container.reach);
                let (moment, density) = self.steering.forecast(&load.totals);
                let site = Site {
                    space: &site,
                    sides: &container.sides,
                    reach: &container.reach,
                    thinnest: &load.demand.thinnest,
                    target: container.mirrored(&Cuboid { low: container.target, high: container.target }, corner).low,
                    moment: std::array::from_fn(|k| if corner >> k & 1 == 1 { -moment[k] } else { moment[k] }),
                    steering: self.steering.at(&load.totals, load.demand.squared_shares),
                    density,
                };
                self.work += self.candidates.rate(simd, self.grid, &self.params.weights, &site);
                if let Some(weights) = &self.params.support {
                    let support = is_platform.then_some(self.model.support as f32);
                    self.work += self.candidates.rate_support(simd, self.grid, weights, support);
                }
            }
            let mut refusals = 0;
            while chosen.len() < most
                && refusals < MOST_REFUSALS
                && let Some(number) = self.candidates.take_best(simd)
            {
                let block = &self.catalog.blocks[number as usize];
                if block.needs_positioning || self.statics.is_some() || self.limits.has_limit() {
                    let placement = self.under_rules(load, number, (&space, corner), site.low);
                    refusals += usize::from(placement.is_none() && is_platform);
                    chosen.extend(placement);
                } else {
                    let low = self.container.mirrored(&Cuboid::at(space.low, &block.size), corner).low;
                    chosen.push(Placement { block: number, corner, low });
                }
            }
            let Some(queue) = load.spaces.next().filter(|_| chosen.is_empty()) else { return true };
            self.work += if may_serve_later { queue.postpone(simd, &self.container) } else { 0 };
            self.work += match passed {
                None => queue.discard(simd),
                Some(passed) => queue.split(simd, &self.container, &load.demand.thinnest, &passed),
            };
        }
        if load.totals.stage == 0 || load.demand.boxes == 0 {
            return true;
        }
        self.begin_stage(load, load.demand.highest_stage(self.catalog, load.totals.stage - 1));
        false
    }

    /// A block at `low` in a space as seen from its corner, or as near to that as the rules allow.
    #[inline(never)]
    fn under_rules(
        &mut self,
        load: &Load<D>,
        number: u32,
        (space, corner): (&Cuboid<D>, u32),
        mut low: [f32; D],
    ) -> Option<Placement<D>> {
        let (block, container) = (&self.catalog.blocks[number as usize], &self.container);
        let at = |low| Placement {
            block: number,
            corner,
            low: container.mirrored(&Cuboid::at(low, &block.size), corner).low,
        };
        let mut placement = load.totals.with(block.weight, block.boxes).are_within(self.limits).then(|| at(low))?;
        if block.needs_positioning {
            self.work += 10 + self.candidates.count / 32;
            placement = self.positioner().position(load, placement, &container.mirrored(space, corner))?;
        }
        let Some(statics) = &mut self.statics else { return Some(placement) };
        let stands = statics.stands(&load.stacks, &placement);
        // What lies before the support point has had its turn and stays empty, so the block hangs over it.
        for k in (0..self.model.up()).filter(|_| stands && !block.needs_positioning) {
            let overhang = self.grid.floor(k, block.size[k] * (1.0 - self.model.support as f32));
            let mut step = (low[k] - space.low[k]).min(overhang);
            for halvings in 0..PUSH_BACK_STEPS {
                let mut back = low;
                back[k] -= step;
                if step > 0.0 && statics.stands(&load.stacks, &at(back)) {
                    (low, placement) = (back, at(back));
                    if halvings == 0 {
                        break;
                    }
                }
                step = self.grid.floor(k, step / 2.0);
            }
        }
        let found = stands.then_some(placement).or_else(|| {
            let others = statics.other_ways(block, low, space).into_iter();
            let mut placements = others.map(|(low, mirrored)| Placement { corner: corner ^ mirrored, ..at(low) });
            placements.find(|placement| statics.stands(&load.stacks, placement))
        });
        self.work += self.candidates.count / 32 + std::mem::take(&mut statics.work);
        found
    }
}
