//! What may stand on what: stack groups, the most layers, interlock, and a pallet's deck.

use super::super::blocks::{Array, Block, Placement, Recipe, for_each_array};
use super::super::cuboids::Cuboid;
use super::{Stacks, Statics};
use crate::geometry::contacts::deck_share;
use crate::model::ROUNDING;
use crate::rule::stacking::LEAST_BRIDGE;

/// What a top can still take.
#[derive(Clone, Copy)]
pub(crate) struct Pile {
    pub stack_group: u32,
    pub spare_layers: u32,
}

/// The boxes above the floor, and those of them that bridge two others.
#[derive(Clone, Copy, Default)]
pub(super) struct Bridges {
    pub raised: u32,
    pub bridging: u32,
}

impl<const D: usize> Statics<'_, D> {
    /// The top of a column of an array, if the tops `under` it take that.
    pub(super) fn pile_on(&self, stacks: &Stacks<D>, array: &Array<D>, under: &[u32]) -> Option<Pile> {
        let own = self.model.handling(self.grid.types[array.item].example);
        let mut piles = under.iter().map(|&at| stacks.piles[at as usize]);
        let spare = piles.try_fold(own.max_layers, |spare, pile| {
            (pile.stack_group == own.stack_group).then_some(spare.min(pile.spare_layers))
        })?;
        Some(Pile { stack_group: own.stack_group, spare_layers: spare.checked_sub(array.counts[self.model.up()])? })
    }

    /// Whether a column rests on two of the tops `under` it.
    pub(super) fn bridges(&self, stacks: &Stacks<D>, column: &Cuboid<D>, under: &[u32]) -> bool {
        let least = LEAST_BRIDGE * (1.0 - ROUNDING) * self.contact(column, column);
        under.iter().filter(|&&at| self.contact(&stacks.tops.get(at as usize), column) >= least).count() > 1
    }

    /// The load's count with the block that was last weighed.
    pub(super) fn bridges_with(&self, stacks: &Stacks<D>, placement: &Placement<D>) -> Bridges {
        let (up, mut raised) = (self.model.up(), self.blocks[placement.block as usize].boxes);
        if !self.footing(placement).0 {
            for_each_array(self.blocks, placement, &mut |array| raised -= array.counts[..up].iter().product::<u32>());
        }
        Bridges { raised: stacks.bridges.raised + raised, bridging: stacks.bridges.bridging + self.bridging }
    }

    /// Whether the load keeps its interlock with the block that was last weighed.
    pub(super) fn is_interlocked(&self, stacks: &Stacks<D>, placement: &Placement<D>) -> bool {
        self.interior.interlock == 0.0 || {
            let Bridges { raised, bridging } = self.bridges_with(stacks, placement);
            f64::from(bridging) >= f64::from(raised) * (self.interior.interlock - ROUNDING)
        }
    }

    /// Where else to try a block that does not stand at `low` in a space, each with the axes on which it is mirrored.
    /// It may bridge others as its mirror image, half a box on, or at the far end; or stand further onto the deck.
    pub fn other_ways(&self, block: &Block<D>, low: [f32; D], space: &Cuboid<D>) -> Vec<([f32; D], u32)> {
        let (up, overhang) = (self.model.up(), self.interior.overhang);
        let is_interlocking = low[up] > 0.0 && self.interior.interlock > 0.0;
        if block.needs_positioning || !is_interlocking && overhang == 0.0 {
            return Vec::new();
        }
        let mirrors = if is_interlocking && !matches!(block.recipe, Recipe::Array { .. }) { 1 << up.min(2) } else { 1 };
        let mut ways = Vec::from_iter((0..mirrors).map(|mirrored| (low, mirrored)));
        for k in 0..up.min(2) {
            let spare = space.high[k] - block.size[k] - low[k];
            let steps = match is_interlocking {
                true => [self.grid.floor(k, block.edges[k] / 2.0), spare],
                false => [0.5, 1.0].map(|share| share * self.grid.up(k, overhang)),
            };
            let known = ways.len();
            for (step, at) in steps
                .into_iter()
                .filter(|&step| 0.0 < step && step <= spare)
                .flat_map(|step| (0..known).map(move |at| (step, at)))
            {
                let mut way = ways[at];
                way.0[k] += step;
                ways.push(way);
            }
        }
        ways.split_off(1)
    }

    /// Whether each column of a block has its centre over the deck, and on the floor its support there.
    pub(super) fn is_on_deck(&mut self, placement: &Placement<D>) -> bool {
        let (up, hull, interior) = (self.model.up(), self.hull_of(placement), self.interior);
        let span = |cell: &Cuboid<D>, k: usize| {
            let low = self.grid.true_place(k, cell.low[k]) - (interior.overhang - self.grid.overhang);
            [low, low + self.grid.true_edge(k, cell.high[k] - cell.low[k])]
        };
        if interior.overhang == 0.0 || deck_share(&interior.sides[..up], |k| span(&hull, k)) >= 1.0 {
            return true;
        }
        let (least, mut is_on) = (if self.footing(placement).0 { 0.0 } else { self.model.support - ROUNDING }, true);
        for_each_array(self.blocks, placement, &mut |array| {
            let reach = 0.5 - self.model.eccentricity(self.grid.types[array.item].example);
            let is_over = |[low, high]: [f64; 2], side: f64| {
                low + reach * (high - low) >= 0.0 && high - reach * (high - low) <= side
            };
            is_on &= array.columns(up).all(|column| {
                deck_share(&interior.sides[..up], |k| span(&column, k)) >= least
                    && (0..up).all(|k| is_over(span(&column, k), interior.sides[k]))
            });
        });
        self.work += 5 * self.blocks[placement.block as usize].boxes as usize;
        is_on
    }
}
