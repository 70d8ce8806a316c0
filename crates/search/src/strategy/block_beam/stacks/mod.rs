//! The tops that boxes can rest on, and the weight that each can still bear.

mod faces;
mod fixed_height;
mod piles;
mod stability;

use std::collections::BinaryHeap;

use fearless_simd::Level;

use super::blocks::{Array, Block, Placement, for_each_array};
use super::cuboids::{Cuboid, Cuboids};
use super::request::Interior;
use super::spaces::BeamContainer;
use crate::grid::Grid;
use crate::model::{Model, ROUNDING, Rule};
use crate::params::block_beam::*;
use faces::Faces;
use fixed_height::{Suspended, Takeover};
use piles::Bridges;
pub(super) use piles::Pile;
use stability::{Stability, StableRegions};

/// Equal boxes, one squarely on another.
#[derive(Clone, Copy)]
struct Column {
    /// The weight that it can still take on its top.
    spare: f64,
    /// Its own, and all that is on it.
    weight: f64,
    /// That of its top.
    height: f32,
    /// Where its entries begin and end among the contacts.
    contacts: [u32; 2],
}

/// A weight on its way down: the bits of a column's height, that column, and the bits of the weight.
type Falling = (u32, u32, u64);

/// A part of a load's state.
#[derive(Default)]
pub(crate) struct Stacks<const D: usize> {
    /// Flat. One for each array, or for each column where gaps, weights or overhangs tell columns apart.
    tops: Faces<D>,
    regions: StableRegions,
    /// Under a reach, per top: the face nearest to the door of all that carries it. That goes in first, so it must be
    /// within reach. A load of such columns can then be loaded in the order of these faces.
    fronts: Vec<f32>,
    /// Under limits on stacking, one for each top.
    piles: Vec<Pile>,
    bridges: Bridges,
    /// The five that follow are kept only under `max_load`, and the overhangs under those limits too.
    /// There is a column for each top.
    columns: Vec<Column>,
    /// Column by column, those under it, each with the share of its weight that they take.
    contacts: Vec<(u32, f64)>,
    /// Flat: the bases that hang partly free.
    overhangs: Faces<D>,
    /// The raised boxes at a fixed height, and their flat bases.
    suspended: Vec<Suspended>,
    suspended_bases: Cuboids<D>,
    /// The shares of their bases that boxes do not rest on, summed.
    pub lack: f64,
}

impl<const D: usize> Stacks<D> {
    pub fn clear(&mut self) {
        self.copy_from(&Self::default());
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.tops.copy_from(&other.tops);
        self.regions.copy_from(&other.regions);
        self.fronts.clone_from(&other.fronts);
        self.piles.clone_from(&other.piles);
        self.bridges = other.bridges;
        self.columns.clone_from(&other.columns);
        self.contacts.clone_from(&other.contacts);
        self.overhangs.copy_from(&other.overhangs);
        self.suspended.clone_from(&other.suspended);
        self.suspended_bases.copy_from(&other.suspended_bases);
        self.lack = other.lack;
    }

    /// Under `max_load`, the weight that has come down to the columns with none under them.
    pub fn weight_on_ground(&self) -> Option<f64> {
        let lowest = self.columns.iter().filter(|column| column.contacts[0] == column.contacts[1]);
        lowest.map(|column| column.weight).reduce(|sum, weight| sum + weight)
    }

    fn under(&self, column: usize) -> &[(u32, f64)] {
        let [start, end] = self.columns[column].contacts;
        &self.contacts[start as usize..end as usize]
    }

    fn falling_on(&self, column: u32, weight: f64) -> Falling {
        (self.columns[column as usize].height.to_bits(), column, weight.to_bits())
    }
}

/// Where a block may be set on a platform, as seen from the corner of its space.
pub(crate) struct SupportPoint<const D: usize> {
    /// The corner of the nearest top.
    pub low: [f32; D],
    /// The part of the space before the next tops. If nothing stands here, it is cut off.
    pub passed: Cuboid<D>,
    /// No heavier block can stand.
    pub bearable: f64,
    /// That of the nearest top.
    pub pile: Option<Pile>,
}

/// Answers what stands where.
pub(crate) struct Statics<'a, const D: usize> {
    model: &'a Model,
    grid: &'a Grid,
    blocks: &'a [Block<D>],
    level: Level,
    sides: [f32; D],
    interior: Interior<'a>,
    seam: [f64; D],
    has_limits: bool,
    reach: f32,
    is_by_column: bool,
    near: Vec<u32>,
    near_tops: Vec<Cuboid<D>>,
    /// Whether weighing may end once a top has too much on it.
    is_trial: bool,
    /// Of the block last weighed: as in [`Stacks`], and per column the weight that it would add.
    lack: f64,
    fronts: Vec<f32>,
    piles: Vec<Pile>,
    bridging: u32,
    contacts: Vec<(u32, f64)>,
    /// Per column, where its contacts end and their whole area.
    bases: Vec<(usize, f64)>,
    added: Vec<(u32, f64)>,
    takeover: Takeover,
    stability: Stability,
    falling: BinaryHeap<Falling>,
    pub work: usize,
}

impl<'a, const D: usize> Statics<'a, D> {
    /// `None` if boxes may float.
    pub fn new(
        model: &'a Model,
        grid: &'a Grid,
        blocks: &'a [Block<D>],
        sides: [f32; D],
        interior: Interior<'a>,
    ) -> Option<Self> {
        let seam = std::array::from_fn(|k| if k < model.up() { grid.seam(k) } else { 0.0 });
        let (has_limits, reach) = (grid.rules.has(Rule::MaxLoad), interior.vehicle.reach);
        grid.rules.has(Rule::Support).then(|| Self {
            model,
            grid,
            blocks,
            level: Level::new(),
            sides,
            interior,
            seam,
            has_limits,
            reach: grid.down(0, reach),
            is_by_column: has_limits || reach.is_finite() || seam != [0.0; D] || grid.has_pile_rules(),
            near: Vec::new(),
            near_tops: Vec::new(),
            is_trial: false,
            lack: 0.0,
            fronts: Vec::new(),
            piles: Vec::new(),
            bridging: 0,
            contacts: Vec::new(),
            bases: Vec::new(),
            added: Vec::new(),
            takeover: Takeover::default(),
            stability: Stability::default(),
            falling: BinaryHeap::new(),
            work: 0,
        })
    }

    fn hull_of(&self, placement: &Placement<D>) -> Cuboid<D> {
        Cuboid::at(placement.low, &self.blocks[placement.block as usize].size)
    }

    /// The area in which two cells' boxes would touch, if they were level.
    #[inline(always)]
    fn contact(&self, a: &Cuboid<D>, b: &Cuboid<D>) -> f64 {
        let mut area = 1.0;
        for k in 0..D - 1 {
            let (low, high) = (
                if a.low[k] > b.low[k] { a.low[k] } else { b.low[k] },
                if a.high[k] < b.high[k] { a.high[k] } else { b.high[k] },
            );
            let shared = f64::from(high - low) - self.seam[k];
            area *= if k >= self.model.up() {
                1.0
            } else if shared > 0.0 {
                shared
            } else {
                0.0
            };
        }
        area
    }

    /// The weight that each column of an array can take on its top.
    fn spare_of(&self, array: &Array<D>) -> f64 {
        let example = self.grid.types[array.item].example;
        let carried = self.model.weight(example) * f64::from(array.counts[self.model.up()] - 1);
        (self.model.max_load(example) * (1.0 + ROUNDING) - carried).max(0.0)
    }

    /// Whether a block is above the floor, and whether its height is fixed.
    fn footing(&self, placement: &Placement<D>) -> (bool, bool) {
        let (up, block) = (self.model.up(), &self.blocks[placement.block as usize]);
        let first = &self.grid.types[block.needs[0].0 as usize];
        (placement.low[up] > first.extra_wall[up], self.model.fixed(first.example, up).is_some())
    }

    /// The heights at which a flat face may touch a box at a fixed height, whose place the grid rounds by itself.
    fn with_rounding(&self, face: Cuboid<D>) -> Cuboid<D> {
        let is_rounded = |k: usize| k == self.model.up() && !self.grid.is_exact();
        face.grown(&std::array::from_fn(|k| if is_rounded(k) { 1.25 * self.grid.step[k] } else { 0.0 }))
    }

    /// `None` if the floor of `space` has no top in it. The space is as seen from `corner`.
    pub fn support_point(
        &mut self,
        stacks: &Stacks<D>,
        container: &BeamContainer<D>,
        (space, corner): (&Cuboid<D>, u32),
    ) -> Option<SupportPoint<D>> {
        let (up, floor) = (self.model.up(), container.mirrored(space, corner));
        self.work +=
            stacks.tops.list_touching((self.level, &self.sides), &floor.flattened(up, floor.low[up]), &mut self.near);
        let under =
            || self.near.iter().map(|&at| at as usize).filter(|&at| self.contact(&stacks.tops.get(at), &floor) > 0.0);
        let low_of = |at: usize| -> [f32; D] {
            let top = container.mirrored(&stacks.tops.get(at), corner);
            std::array::from_fn(|k| top.low[k].max(space.low[k]))
        };
        let distance = |low: &[f32; D]| (0..up).map(|k| container.delay[k] * low[k]).sum::<f32>();
        let own =
            under().map(|at| (at, low_of(at))).filter(|own| !(0..up).any(|k| container.is_past_middle(k, own.1[k])));
        let (nearest, low) = own.min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)))?;
        let (mut passed, mut bearable) = (*space, 0.0);
        for at in under() {
            let other = low_of(at);
            (0..up).filter(|&k| other[k] > low[k]).for_each(|k| passed.high[k] = passed.high[k].min(other[k]));
            bearable += stacks.columns.get(at).map_or(f64::INFINITY, |column| column.spare.max(0.0));
        }
        Some(SupportPoint { low, passed, bearable, pile: stacks.piles.get(nearest).copied() })
    }

    /// Whether every box of a block would have its support there and tip nothing, and no box have too much on it.
    pub fn stands(&mut self, stacks: &Stacks<D>, placement: &Placement<D>) -> bool {
        let (up, hull) = (self.model.up(), self.hull_of(placement));
        if !self.is_on_deck(placement) {
            return false;
        } else if self.has_limits || self.grid.has_pile_rules() {
            // A top that came to touch an overhang would change how that passes on its weight, and what it stands on.
            self.work += stacks.overhangs.list_touching(
                (self.level, &self.sides),
                &hull.flattened(up, hull.high[up]),
                &mut self.near,
            );
            if self.near.iter().any(|&at| self.contact(&stacks.overhangs.get(at as usize), &hull) > 0.0) {
                return false;
            }
        }
        // The regions of a block's upper parts are not worked out, so its lower ones must be stable all over.
        let is_tiered = self.can_tip() && self.blocks[placement.block as usize].is_tiered;
        (self.stability.is_thorough, self.is_trial) = (is_tiered, stacks.suspended.is_empty());
        self.weigh(stacks, placement)
            && !(is_tiered && self.stability.found.is_any_cut())
            && !self.takeover.is_too_much
            && self.is_interlocked(stacks, placement)
            && self.added.iter().all(|&(column, weight)| weight <= stacks.columns[column as usize].spare.max(0.0))
    }

    /// Finds the contacts of a block, and where its weight would go. Returns whether it has its support.
    fn weigh(&mut self, stacks: &Stacks<D>, placement: &Placement<D>) -> bool {
        self.lack = 0.0;
        self.fronts.clear();
        self.piles.clear();
        self.bridging = 0;
        self.contacts.clear();
        self.bases.clear();
        self.added.clear();
        self.falling.clear();
        self.stability.found.clear();
        self.take_over(stacks, placement);
        let has_support = match self.footing(placement) {
            (true, is_fixed) if !is_fixed || self.has_limits || self.grid.has_pile_rules() => {
                self.find_contacts(stacks, placement, is_fixed)
            }
            _ => true,
        };
        // A column rests on lower ones only, so the highest has all its weight when its turn comes.
        while has_support && let Some((_, column, bits)) = self.falling.pop() {
            let mut weight = f64::from_bits(bits);
            while let Some(&(.., bits)) = self.falling.peek().filter(|next| next.1 == column) {
                weight += f64::from_bits(bits);
                self.falling.pop();
            }
            if self.is_trial && weight > stacks.columns[column as usize].spare.max(0.0) {
                return false;
            }
            self.added.push((column, weight));
            let under = stacks.under(column as usize);
            self.falling.extend(under.iter().map(|&(lower, share)| stacks.falling_on(lower, weight * share)));
            self.work += 5 + 5 * under.len();
        }
        has_support
    }

    /// Sets a raised block's weight on the tops under it. Returns whether it has its support, or needs none.
    fn find_contacts(&mut self, stacks: &Stacks<D>, placement: &Placement<D>, is_fixed: bool) -> bool {
        let (up, hull) = (self.model.up(), self.hull_of(placement));
        let base = hull.flattened(up, hull.low[up]);
        let base = if is_fixed { self.with_rounding(base) } else { base };
        self.work += stacks.tops.list_touching((self.level, &self.sides), &base, &mut self.near);
        if is_fixed {
            self.near.retain(|&at| stacks.tops.get(at as usize).high[up] < hull.high[up]);
        }
        if !self.is_by_column {
            let touched: f64 = self.near.iter().map(|&at| self.contact(&stacks.tops.get(at as usize), &hull)).sum();
            if touched >= self.contact(&hull, &hull) && !self.near.iter().any(|&at| stacks.regions.is_cut(at as usize))
            {
                return true;
            }
        }
        self.near_tops.clear();
        self.near_tops.extend(self.near.iter().map(|&at| stacks.tops.get(at as usize)));
        let mut has_support = true;
        for_each_array(self.blocks, placement, &mut |array| {
            if array.low[up] == hull.low[up] && has_support {
                has_support = self.weigh_array(stacks, &array, is_fixed);
            }
        });
        has_support
    }

    fn weigh_array(&mut self, stacks: &Stacks<D>, array: &Array<D>, is_fixed: bool) -> bool {
        let (up, example) = (self.model.up(), self.grid.types[array.item].example);
        let weight = self.model.weight(example) * f64::from(array.counts[up]);
        let eccentricity = if self.model.has_offsets() { self.model.eccentricity(example) } else { 0.0 };
        for column in array.columns(up) {
            let column = &column;
            let (start, mut touched) = (self.contacts.len(), 0.0);
            self.stability.under.clear();
            for (&at, top) in self.near.iter().zip(&self.near_tops) {
                let area = self.contact(top, column);
                if area > 0.0 {
                    touched += area;
                    self.stability.under.push(at);
                    self.contacts.extend(self.has_limits.then_some((at, area)));
                }
            }
            self.work += 10 + self.near.len();
            if self.reach.is_finite() {
                let fronts = self.stability.under.iter().map(|&at| stacks.fronts[at as usize]);
                let front = fronts.fold(column.high[0], f32::max);
                self.fronts.push(front);
                if front - column.high[0] > self.reach && !is_fixed {
                    return false;
                }
            }
            if self.grid.has_pile_rules() {
                let Some(pile) = self.pile_on(stacks, array, &self.stability.under) else { return false };
                self.piles.push(pile);
                self.bridging += u32::from(self.bridges(stacks, column, &self.stability.under));
            }
            let share = if is_fixed { 1.0 } else { touched / self.contact(column, column) };
            if share.is_nan()
                || share < self.model.support * (1.0 - ROUNDING)
                || !is_fixed && self.can_tip() && !self.is_stable(stacks, column, eccentricity)
            {
                return false;
            }
            self.lack += 1.0 - share;
            let weight = weight + self.takeover.weight_on(self.bases.len());
            for (at, area) in &mut self.contacts[start..] {
                *area /= touched;
                if self.is_trial && weight * *area > stacks.columns[*at as usize].spare.max(0.0) {
                    return false;
                }
                self.falling.push(stacks.falling_on(*at, weight * *area));
            }
            self.bases.push((self.contacts.len(), touched));
        }
        true
    }

    /// Sets a block that stands on the stacks.
    pub fn add(&mut self, stacks: &mut Stacks<D>, placement: &Placement<D>) {
        let (up, hull) = (self.model.up(), self.hull_of(placement));
        if self.has_limits || self.can_tip() || self.reach.is_finite() || self.grid.has_pile_rules() {
            (self.stability.is_thorough, self.is_trial) = (true, false);
            self.weigh(stacks, placement);
            stacks.lack += self.lack;
        }
        let (start, before) = (stacks.contacts.len(), stacks.tops.len());
        if self.has_limits {
            for &(column, weight) in &self.added {
                stacks.columns[column as usize].spare -= weight;
                stacks.columns[column as usize].weight += weight;
            }
            stacks.contacts.extend(&self.contacts);
            self.takeover.apply(stacks, before as u32);
        }
        if self.lack > ROUNDING && (self.has_limits || self.grid.has_pile_rules()) {
            stacks.overhangs.push(&hull.flattened(up, hull.low[up]), &self.sides);
        }
        if self.interior.interlock > 0.0 {
            stacks.bridges = self.bridges_with(stacks, placement);
        }
        let (is_suspended, mut end) = (self.footing(placement) == (true, true), start as u32);
        for_each_array(self.blocks, placement, &mut |array| {
            if array.hull().high[up] < hull.high[up] {
                return;
            } else if !self.is_by_column && !self.stability.found.is_any_cut() {
                return self.add_top(stacks, &array.hull().flattened(up, hull.high[up]), 0);
            }
            let weight = self.model.weight(self.grid.types[array.item].example) * f64::from(array.counts[up]);
            let (spare, height) = (self.spare_of(&array), hull.high[up]);
            for column in array.columns(up) {
                let own = stacks.tops.len() - before;
                self.add_top(stacks, &column.flattened(up, height), own);
                stacks.fronts.extend(self.reach.is_finite().then(|| *self.fronts.get(own).unwrap_or(&column.high[0])));
                if self.grid.has_pile_rules() {
                    let pile = self.piles.get(own).copied().or_else(|| self.pile_on(stacks, &array, &[]));
                    stacks.piles.push(pile.unwrap_or(Pile { stack_group: 0, spare_layers: 0 }));
                }
                if !self.has_limits {
                    continue;
                }
                let (taken, (own_end, touched)) =
                    (self.takeover.weight_on(own), self.bases.get(own).copied().unwrap_or_default());
                let contacts = [std::mem::replace(&mut end, (start + own_end) as u32), end];
                stacks.columns.push(Column { spare: spare - taken, weight: weight + taken, height, contacts });
                if is_suspended {
                    stacks.suspended.push(Suspended { column: (before + own) as u32, touched });
                    stacks.suspended_bases.push(&column.flattened(up, hull.low[up]), 0.0);
                }
            }
        });
        self.work += 3 * (stacks.tops.len() - before);
    }

    /// The space over a block and the tops that are level with it, with room for what may hang over them.
    pub fn platform(
        &mut self,
        stacks: &Stacks<D>,
        container: &BeamContainer<D>,
        placement: &Placement<D>,
    ) -> Cuboid<D> {
        let (up, hull, free) = (self.model.up(), self.hull_of(placement), 1.0 - self.model.support as f32);
        let mut space = hull.flattened(up, hull.high[up]);
        let bridge = std::array::from_fn(|k| if k < up { BRIDGE * free * self.grid.mean_edge[k] } else { 0.0 });
        self.work += stacks.tops.list_touching((self.level, &self.sides), &space.grown(&bridge), &mut self.near);
        for top in self.near.iter().map(|&at| stacks.tops.get(at as usize)) {
            for k in 0..up {
                (space.low[k], space.high[k]) = (space.low[k].min(top.low[k]), space.high[k].max(top.high[k]));
            }
        }
        for k in 0..up {
            let overhang = self.grid.floor(k, (space.high[k] - space.low[k]) * free / (1.0 - free));
            space.low[k] = (space.low[k] - overhang).max(0.0);
            space.high[k] = (space.high[k] + overhang).min(container.sides[k]);
        }
        space.high[up] = container.sides[up].min(container.roof);
        space
    }
}
