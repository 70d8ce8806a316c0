//! A partly filled container.

use super::blocks::{Placement, for_each_array};
use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::demand::Demand;
use super::spaces::{BeamContainer, Spaces};
use super::stacks::Stacks;
use crate::draft::Draft;
use crate::geometry::Moment;
use crate::grid::Grid;
use crate::model::{Model, Resources};

pub(crate) struct Load<const D: usize> {
    pub placements: Vec<Placement<D>>,
    pub spaces: Spaces<D>,
    pub demand: Demand<D>,
    pub stacks: Stacks<D>,
    /// Per item that needs positioning, its latest placement.
    latest: Vec<u32>,
    pub totals: Totals<D>,
}

/// The sums over the placed boxes, and the stage that is being loaded.
#[derive(Clone, Copy)]
pub(crate) struct Totals<const D: usize> {
    pub profit: f64,
    pub weight: f64,
    pub boxes: u32,
    pub content: f32,
    pub share: f32,
    /// Their shares times their distances from the balance target.
    pub moment: Moment<D>,
    /// The same with their volumes for their shares.
    pub volume_moment: Moment<D>,
    /// Boxes without a stage may go in at any time. At zero, only those do.
    pub stage: u32,
    /// The placements that came before that stage's.
    pub first_of_stage: u32,
}

impl<const D: usize> Totals<D> {
    const ZERO: Self = Self {
        profit: 0.0,
        weight: 0.0,
        boxes: 0,
        content: 0.0,
        share: 0.0,
        moment: Moment::ZERO,
        volume_moment: Moment::ZERO,
        stage: 0,
        first_of_stage: 0,
    };

    /// What they use with so many more boxes of this weight.
    pub fn with(&self, weight: f64, boxes: u32) -> Resources {
        Resources::used(self.weight + weight, (self.boxes + boxes) as usize)
    }
}

impl<const D: usize> Default for Load<D> {
    fn default() -> Self {
        let (placements, spaces, demand, stacks, latest) = Default::default();
        Self { placements, spaces, demand, stacks, latest, totals: Totals::ZERO }
    }
}

impl<const D: usize> Load<D> {
    /// Takes out all boxes, but leaves the demand to the caller.
    pub fn empty(&mut self, container: &BeamContainer<D>) {
        self.placements.clear();
        self.spaces.empty(container);
        self.stacks.clear();
        self.totals = Totals::ZERO;
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.placements.clone_from(&other.placements);
        self.spaces.copy_from(&other.spaces);
        self.demand.copy_from(&other.demand);
        self.stacks.copy_from(&other.stacks);
        self.latest.clone_from(&other.latest);
        self.totals = other.totals;
    }

    /// Where the one box of an item with pair gaps lies, if it is placed.
    pub fn solid_of(&self, catalog: &Catalog<D>, item: u32) -> Option<Cuboid<D>> {
        let placement = self.placements.get(*self.latest.get(item as usize)? as usize)?;
        let block = &catalog.blocks[placement.block as usize];
        (block.needs[0].0 == item).then(|| Cuboid::at(placement.low, &block.size))
    }

    /// Returns the work done.
    pub fn place(&mut self, catalog: &Catalog<D>, container: &BeamContainer<D>, placement: &Placement<D>) -> usize {
        let (block, low, totals) = (&catalog.blocks[placement.block as usize], placement.low, &mut self.totals);
        if block.needs_positioning {
            self.latest.resize(self.demand.left.len(), 0);
            self.latest[block.needs[0].0 as usize] = self.placements.len() as u32;
        }
        totals.profit += f64::from(block.profit);
        totals.weight += block.weight;
        totals.boxes += block.boxes;
        totals.content += block.content;
        totals.share += block.share;
        let own = block.moment.mirrored(block.share, &block.size, placement.corner);
        totals.moment = totals.moment + own.moved(block.share, |k| low[k] - container.target[k]);
        let from_middle = |k: usize| low[k] + block.size[k] / 2.0 - container.sides[k] / 2.0;
        totals.volume_moment = totals.volume_moment + Moment::of(block.content, from_middle);
        self.placements.push(*placement);
        self.demand.take(catalog, block) + self.spaces.add_solid(container, &Cuboid::at(low, &block.size))
    }

    /// The placed boxes in the order of their placing: their numbers on the grid, and their places.
    pub fn contents(&self, grid: &Grid, catalog: &Catalog<D>, container: &BeamContainer<D>) -> (Vec<usize>, Draft) {
        let (mut boxes, mut draft) =
            (Vec::new(), Draft { sides: container.whole[..grid.dim].to_vec(), ..Draft::default() });
        let mut next_box: Vec<usize> = grid.types.iter().map(|item| item.boxes.start).collect();
        for placement in &self.placements {
            for_each_array(&catalog.blocks, placement, &mut |array| {
                for low in array.lows() {
                    boxes.push(next_box[array.item]);
                    next_box[array.item] += 1;
                    draft.lows.extend(&low[..grid.dim]);
                    draft.sizes.extend(&array.size[..grid.dim]);
                }
            });
        }
        (boxes, draft)
    }

    /// Per axis, the room between the load and the low wall, and that at the high wall.
    pub fn play(&self, catalog: &Catalog<D>, container: &BeamContainer<D>, k: usize) -> [f32; 2] {
        self.placements.iter().fold([container.whole[k]; 2], |[low, high], placement| {
            let end = placement.low[k] + catalog.blocks[placement.block as usize].size[k];
            [low.min(placement.low[k]), high.min(container.whole[k] - end)]
        })
    }

    /// Whether the last block keeps clear of the others, unless it is fixed.
    pub fn is_clear(&self, catalog: &Catalog<D>) -> bool {
        let hull = |placement: &Placement<D>| Cuboid::at(placement.low, &catalog.blocks[placement.block as usize].size);
        let last = self.placements.split_last().filter(|(_, others)| others.len() >= catalog.pinned.len());
        last.is_none_or(|(last, others)| others.iter().all(|other| hull(other).parting_axes(&hull(last)) != 0))
    }

    /// Whether the running sums agree with those over the placed boxes.
    pub fn is_consistent(
        &self,
        model: &Model,
        grid: &Grid,
        catalog: &Catalog<D>,
        container: &BeamContainer<D>,
    ) -> bool {
        let (mut weight, mut share, mut moment) = (0.0, 0.0, [0.0; D]);
        for placement in &self.placements {
            for_each_array(&catalog.blocks, placement, &mut |array| {
                let (item, boxes, hull) = (&grid.types[array.item], array.counts.iter().product::<u32>(), array.hull());
                weight += model.weight(item.example) * f64::from(boxes);
                share += item.share * boxes as f32;
                for k in 0..D {
                    moment[k] += item.share * boxes as f32 * (hull.low[k].midpoint(hull.high[k]) - container.target[k]);
                }
            });
        }
        let slack = |k: usize| 1e-3 * share * (container.sides[k] + container.target[k].abs()) + 1e-30;
        (0..D).all(|k| (moment[k] - self.totals.moment[k]).abs() <= slack(k))
            && (weight - self.totals.weight).abs() <= 1e-9 * weight
            && self.stacks.weight_on_ground().is_none_or(|borne| (weight - borne).abs() <= 1e-6 * weight)
            && self.demand.boxes == self.demand.left.iter().sum::<u32>()
    }
}
