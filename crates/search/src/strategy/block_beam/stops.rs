//! Loading stop by stop, the latest first. The boxes of other stops cast shadows, in which no box may go.

use super::blocks::stop_of;
use super::cuboids::Cuboid;
use super::load::Load;
use super::loader::Loader;

impl<const D: usize> Loader<'_, D> {
    /// Per item with boxes outside, its stop and their number.
    fn waiting(&self, load: &Load<D>) -> impl Iterator<Item = (u32, u32)> {
        let items = self.grid.types.iter().zip(&load.demand.left).filter(|(_, left)| **left > 0);
        items.map(|(item, &left)| (stop_of(self.model, self.grid, item), left))
    }

    /// The latest stop up to `limit` that has boxes outside; zero if there is none.
    pub(super) fn latest_stop(&self, load: &Load<D>, limit: u32) -> u32 {
        self.waiting(load).map(|(stop, _)| stop).filter(|&stop| stop <= limit).max().unwrap_or(0)
    }

    /// Finds the spaces anew, for the boxes of `stop`.
    pub(super) fn begin_stop(&mut self, load: &mut Load<D>, stop: u32) {
        let left = self.waiting(load).filter(|waiting| waiting.0 == stop).map(|waiting| waiting.1).sum();
        (load.totals.stop, load.totals.left_of_stop) = (stop, left);
        load.spaces.empty(&self.container);
        self.work += 2 * self.grid.types.len();
        for placement in &load.placements {
            let block = &self.catalog.blocks[placement.block as usize];
            let solid = Cuboid::at(placement.low, &block.size);
            if stop == 0 || block.stop == 0 || block.stop == stop {
                self.work += load.spaces.add_solid(&self.container, &solid);
                continue;
            }
            for axis in [0, self.model.up()] {
                let mut shadow = solid;
                match block.stop > stop {
                    true => shadow.low[axis] = 0.0,
                    false => shadow.high[axis] = self.container.sides[axis],
                }
                self.work += load.spaces.add_solid(&self.container, &shadow);
            }
        }
        if let Some(statics) = &mut self.statics {
            for placement in &load.placements {
                let platform = statics.platform(&load.stacks, &self.container, placement);
                load.spaces.add_platform(&self.container, &platform);
            }
        }
    }
}
