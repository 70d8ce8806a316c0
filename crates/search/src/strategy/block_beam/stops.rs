//! Loading stop by stop, the latest first. The boxes of other stops cast shadows, in which no box may go.

use super::blocks::Placement;
use super::cuboids::Cuboid;
use super::load::Load;
use super::loader::Loader;

impl<const D: usize> Loader<'_, D> {
    /// Adds what lies behind and under a block of a later stop, or before and over one of an earlier stop.
    fn add_shadows(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        let (block, stop) = (&self.catalog.blocks[placement.block as usize], load.totals.stop);
        for axis in [0, self.model.up()].into_iter().filter(|_| stop != 0 && block.stop != 0 && block.stop != stop) {
            let mut shadow = Cuboid::at(placement.low, &block.size);
            (shadow.low[axis], shadow.high[axis]) = match block.stop > stop {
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
        if block.stop > stop && out_of_reach.high[0] > 0.0 {
            self.work += load.spaces.add_solid(&self.container, &out_of_reach);
        }
    }

    /// Goes on with the boxes of an earlier `stop`, or at zero with those that have none.
    pub(super) fn begin_stop(&mut self, load: &mut Load<D>, stop: u32) {
        let first = std::mem::replace(&mut load.totals.first_of_stop, load.placements.len() as u32) as usize;
        load.totals.stop = stop;
        // Shadows only grow, unless a fixed box of an earlier stop is in, or no stop is left.
        let is_anew = stop == 0 || !self.catalog.pinned.is_empty();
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
            self.add_shadows(load, &placement);
        }
        if let Some(statics) = self.statics.as_mut().filter(|_| is_anew) {
            for placement in &load.placements {
                let platform = statics.platform(&load.stacks, &self.container, placement);
                load.spaces.add_platform(&self.container, &platform);
            }
        }
    }
}
