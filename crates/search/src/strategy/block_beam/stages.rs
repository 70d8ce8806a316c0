//! Loading stage by stage: the latest stop first, and class by class. The boxes that are in cast shadows, in which no
//! box of the present stage may go.

use super::blocks::{Block, Placement};
use super::cuboids::Cuboid;
use super::load::Load;
use super::loader::Loader;
use crate::model::Rule;

impl<const D: usize> Loader<'_, D> {
    /// The stop and the class of a block's boxes.
    fn stop_and_class(&self, block: &Block<D>) -> (u32, u8) {
        let example = self.grid.types[block.needs[0].0 as usize].example;
        (
            if self.grid.rules.has(Rule::Stop) { self.model.stop(example) } else { 0 },
            self.model.gaps.classes.of_box(example),
        )
    }

    /// Adds what lies within the gap of a block's class to that of the present stage.
    pub(super) fn add_class_shadow(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        let (block, grid) = (&self.catalog.blocks[placement.block as usize], self.grid);
        let Some(present) = self.catalog.first_of(load.totals.stage) else { return };
        let gap = self.model.gaps.classes.gap(self.stop_and_class(block).1, self.stop_and_class(present).1);
        if gap > 0.0 {
            let extra = std::array::from_fn(|k| if k < grid.dim { grid.extra_gap(k, gap).max(0.0) } else { 0.0 });
            self.work += load.spaces.add_solid(&self.container, &Cuboid::at(placement.low, &block.size).grown(&extra));
        }
    }

    /// Adds what lies behind and under a block of a later stop, or before and over one of an earlier stop.
    fn add_stop_shadows(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        let block = &self.catalog.blocks[placement.block as usize];
        let present = self.catalog.first_of(load.totals.stage).filter(|_| load.totals.stage > 0);
        let (own, stop) = (self.stop_and_class(block).0, present.map_or(0, |present| self.stop_and_class(present).0));
        for axis in [0, self.model.up()].into_iter().filter(|_| stop != 0 && own != 0 && own != stop) {
            let mut shadow = Cuboid::at(placement.low, &block.size);
            (shadow.low[axis], shadow.high[axis]) = match own > stop {
                true => (0.0, shadow.low[axis]),
                false => (shadow.high[axis], self.container.sides[axis]),
            };
            if shadow.low[axis] < shadow.high[axis] {
                self.work += load.spaces.add_solid(&self.container, &shadow);
            }
        }
        let depth = self.params.shape.map_or(f32::INFINITY, |shape| shape.depth);
        let mut out_of_reach = Cuboid { low: [0.0; D], high: self.container.sides };
        out_of_reach.high[0] = placement.low[0] + block.size[0] - depth;
        if own > stop && out_of_reach.high[0] > 0.0 {
            self.work += load.spaces.add_solid(&self.container, &out_of_reach);
        }
    }

    /// Adds what a box that is aboard cuts off from the door: all behind it, under it, and out of reach in its lane.
    fn add_aboard_shadows(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        let (block, up) = (&self.catalog.blocks[placement.block as usize], self.model.up());
        let (own, vehicle) = (Cuboid::at(placement.low, &block.size), self.interior.vehicle);
        if !vehicle.has_door || self.statics.is_none() || !self.is_aboard(placement.block) {
            return;
        }
        let before = |mut shadow: Cuboid<D>, axis: usize, end: f32| {
            (shadow.low[axis], shadow.high[axis]) = (0.0, end);
            (end > 0.0).then_some(shadow)
        };
        let lane = before(own, up, self.container.sides[up])
            .and_then(|lane| before(lane, 0, own.high[0] - self.grid.down(0, vehicle.reach)));
        for shadow in [before(own, 0, own.low[0]), before(own, up, own.low[up]), lane].into_iter().flatten() {
            self.work += load.spaces.add_solid(&self.container, &shadow);
        }
    }

    pub(super) fn is_aboard(&self, block: u32) -> bool {
        self.model.handling(self.grid.types[self.catalog.blocks[block as usize].needs[0].0 as usize].example).is_aboard
    }

    /// Goes on with the boxes of a lower `stage`, or at zero with those that have none.
    pub(super) fn begin_stage(&mut self, load: &mut Load<D>, stage: u32) {
        let first = std::mem::replace(&mut load.totals.first_of_stage, load.placements.len() as u32) as usize;
        load.totals.stage = stage;
        // The shadows of stops only grow, unless a fixed box of an earlier stop is in, or no stop is left.
        let is_anew = stage == 0 || !self.pinned.is_empty() || self.grid.rules.has(Rule::ClassGaps);
        if is_anew {
            load.spaces.empty(&self.container);
        }
        self.work += 10 + load.spaces.reopen(&self.container);
        for at in if is_anew { 0 } else { first }..load.placements.len() {
            let placement = load.placements[at];
            if is_anew {
                let solid = Cuboid::at(placement.low, &self.catalog.blocks[placement.block as usize].size);
                self.work += load.spaces.add_solid(&self.container, &solid);
            }
            self.add_stop_shadows(load, &placement);
            self.add_class_shadow(load, &placement);
            self.add_aboard_shadows(load, &placement);
        }
        if let Some(statics) = self.statics.as_mut().filter(|_| is_anew) {
            for placement in &load.placements {
                let platform = statics.platform(&load.stacks, &self.container, placement);
                load.spaces.add_platform(&self.container, &platform);
            }
        }
    }
}
