//! Blocks that cannot simply go into a corner: those with gaps of their own, a fixed place or a mount.

use fearless_simd::Level;

use super::blocks::{Block, Placement};
use super::catalog::Catalog;
use super::cuboids::{Cuboid, Cuboids};
use super::load::Load;
use super::spaces::BeamContainer;
use crate::base::budget::Budget;
use crate::grid::Grid;
use crate::model::{Model, Mount};

/// The low corner of an item that is fixed on every axis.
fn pin<const D: usize>(model: &Model, grid: &Grid, item: u32) -> [f32; D] {
    let at = |k: usize| model.fixed(grid.types[item as usize].example, k).map_or(0.0, |at| grid.fixed_place(k, at));
    std::array::from_fn(|k| if k < grid.dim { at(k) } else { 0.0 })
}

/// What a pinned block surely takes up. Rounding can make neighbours overlap by a step.
fn core<const D: usize>(grid: &Grid, low: [f32; D], size: &[f32; D]) -> Cuboid<D> {
    let inwards = std::array::from_fn(|k| -grid.step[k] * if grid.is_exact() || k >= grid.dim { 0.25 } else { 1.25 });
    Cuboid::at(low, size).grown(&inwards)
}

/// For each box that is fixed on every axis, its orientations, but for those that are in the way of another such box.
/// `singles` are in the order of their items.
pub(crate) fn pinned_blocks<const D: usize>(
    model: &Model,
    grid: &Grid,
    singles: &[Block<D>],
    budget: &mut Budget<'_>,
) -> Vec<Vec<u32>> {
    let item_of = |&number: &u32| singles[number as usize].needs[0].0;
    let is_pinned = |number: &u32| model.is_wholly_fixed(grid.types[item_of(number) as usize].example);
    let numbers: Vec<u32> = (0..singles.len() as u32).filter(is_pinned).collect();
    let mut pinned: Vec<Vec<u32>> = numbers.chunk_by(|a, b| item_of(a) == item_of(b)).map(<[u32]>::to_vec).collect();
    let (mut cores, mut near, level) = (Cuboids::default(), Vec::new(), Level::new());
    for turns in &pinned {
        let shortest =
            |k: usize| turns.iter().map(|&turn| singles[turn as usize].size[k]).fold(f32::INFINITY, f32::min);
        cores.push(&core(grid, pin(model, grid, item_of(&turns[0])), &std::array::from_fn(shortest)), 0.0);
    }
    let types = Vec::from_iter(
        pinned.iter().map(|turns| model.handling(grid.types[item_of(&turns[0]) as usize].example).container),
    );
    for (own, turns) in pinned.iter_mut().enumerate().filter(|(_, turns)| turns.len() > 1) {
        if own % 64 == 0 && budget.poll() {
            break;
        }
        let (first, low) = (turns[0], pin(model, grid, item_of(&turns[0])));
        turns.retain(|&turn| {
            cores.list_touching(level, &core(grid, low, &singles[turn as usize].size), &mut near);
            near.iter().all(|&other| other as usize == own || types[other as usize] != types[own])
        });
        turns.extend(turns.is_empty().then_some(first));
    }
    // Those with no choice go first, so that the others choose around them.
    pinned.sort_by_key(Vec::len);
    if grid.has_pile_rules() {
        // A box counts the layers under it as it goes in.
        let height = |turns: &Vec<u32>| pin::<D>(model, grid, item_of(&turns[0]))[model.up()];
        pinned.sort_by(|a, b| height(a).total_cmp(&height(b)));
    }
    pinned
}

pub(crate) struct Positioner<'a, const D: usize> {
    pub model: &'a Model,
    pub grid: &'a Grid,
    pub catalog: &'a Catalog<D>,
    pub container: &'a BeamContainer<D>,
}

impl<const D: usize> Positioner<'_, D> {
    /// Lists those of a pinned box's `turns` that are clear of all else, or else the first. Returns the work done.
    pub fn pin(&self, load: &Load<D>, turns: &[u32], chosen: &mut Vec<Placement<D>>) -> usize {
        let (mut near, mut work) = (Vec::new(), 10);
        let item = self.catalog.blocks[turns[0] as usize].needs[0].0;
        let at_pin = |&block: &u32| Placement { block, corner: 0, low: pin(self.model, self.grid, item) };
        let whole = Cuboid { low: [0.0; D], high: self.container.sides };
        for placement in turns.iter().filter(|_| turns.len() > 1).map(at_pin) {
            let core = core(self.grid, placement.low, &self.catalog.blocks[placement.block as usize].size);
            work += load.spaces.solids().list_touching(Level::new(), &core, &mut near);
            chosen.extend(self.position(load, placement, &whole).filter(|_| near.is_empty()));
        }
        chosen.extend(chosen.is_empty().then(|| at_pin(&turns[0])));
        work
    }

    /// Where a box with pair gaps lies, if it is placed.
    fn solid_of(&self, load: &Load<D>, i: usize) -> Option<Cuboid<D>> {
        let item = self.grid.types.binary_search_by_key(&i, |item| item.example).ok()?;
        load.solid_of(self.catalog, item as u32)
    }

    /// The nearest low corner within `space` at which a box is on a mount. The finish closes its gap to an owner.
    fn on_mount(&self, load: &Load<D>, placement: &Placement<D>, mount: &Mount, space: &Cuboid<D>) -> Option<[f32; D]> {
        let (block, axis) = (&self.catalog.blocks[placement.block as usize], mount.axis);
        let (item, mut within) =
            (&self.grid.types[block.needs[0].0 as usize], Cuboid { low: [0.0; D], high: self.container.sides });
        let level = match mount.owner() {
            Some(owner) => {
                within = self.solid_of(load, owner)?;
                if mount.is_high { within.high[axis] } else { within.low[axis] - block.size[axis] }
            }
            None if mount.is_high => within.high[axis] - item.extra_wall[axis] - block.size[axis],
            None => item.extra_wall[axis],
        };
        (within.low[axis], within.high[axis]) = (level, level + block.size[axis]);
        let mut low = placement.low;
        for k in 0..self.grid.dim {
            let [least, most] = [within.low[k].max(space.low[k]), within.high[k].min(space.high[k]) - block.size[k]];
            low[k] = (least <= most).then(|| low[k].clamp(least, most))?;
        }
        Some(low)
    }

    /// Moves a block to its fixed place and off the walls, within `space`. `None` if it cannot be there.
    pub fn position(&self, load: &Load<D>, mut placement: Placement<D>, space: &Cuboid<D>) -> Option<Placement<D>> {
        let (grid, block) = (self.grid, &self.catalog.blocks[placement.block as usize]);
        let item = &grid.types[block.needs[0].0 as usize];
        for k in 0..grid.dim {
            let (wall, fixed) = (item.extra_wall[k], self.model.fixed(item.example, k));
            let high = space.high[k].min(self.container.sides[k] - wall) - block.size[k];
            if let Some(at) = fixed.map(|at| grid.fixed_place(k, at)) {
                placement.low[k] = (space.low[k] <= at && at <= high).then_some(at)?;
            } else if wall > 0.0 {
                let low = space.low[k].max(wall);
                placement.low[k] = (low <= high).then(|| placement.low[k].clamp(low, high))?;
            }
        }
        if let Some(mounts) = self.model.mounts(item.example).filter(|_| !self.model.is_wholly_fixed(item.example)) {
            placement.low = mounts.iter().find_map(|mount| self.on_mount(load, &placement, mount, space))?;
        }
        let solid = Cuboid::at(placement.low, &block.size);
        let is_too_near = |&(partner, gap): &(u32, f64)| {
            self.solid_of(load, partner as usize).is_some_and(|other| {
                let extra = std::array::from_fn(|k| if k < grid.dim { grid.extra_gap(k, gap) } else { 0.0 });
                other.parting_axes(&solid.grown(&extra)) == 0
            })
        };
        let with_wall_gaps = solid.grown(&std::array::from_fn(|k| item.extra_wall[k]));
        let is_clear = !self.model.gaps.partners(item.example).iter().any(is_too_near)
            && self.container.keep_out.iter().all(|zone| zone.parting_axes(&with_wall_gaps) != 0);
        is_clear.then_some(placement)
    }
}
