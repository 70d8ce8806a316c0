//! Keeps each column's centre in its stable region, so that the load stands in whatever order it is built.

use super::super::cuboids::Cuboid;
use super::{Stacks, Statics};
use crate::geometry::stable_region::{Hull, Point, Rectangle, Regions, base_of, corners, holds, middle};

/// One stable region for each top or column.
#[derive(Default)]
pub(super) struct StableRegions {
    regions: Regions,
    /// Whether it is less than the whole base.
    is_cut: Vec<bool>,
}

impl StableRegions {
    pub fn clear(&mut self) {
        self.regions.truncate(0);
        self.is_cut.clear();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.regions.copy_from(&other.regions);
        self.is_cut.clone_from(&other.is_cut);
    }

    fn push(&mut self, region: &[Point], base: Rectangle) {
        self.regions.push(region);
        self.is_cut.push(region != corners(base));
    }

    pub fn is_cut(&self, number: usize) -> bool {
        self.is_cut.get(number) == Some(&true)
    }

    pub fn is_any_cut(&self) -> bool {
        self.is_cut.contains(&true)
    }
}

/// The regions of the block that was last weighed.
#[derive(Default)]
pub(super) struct Stability {
    /// Whether they are worked out even where the columns surely stand.
    pub is_thorough: bool,
    pub found: StableRegions,
    /// The tops under the present column.
    pub under: Vec<u32>,
    hull: Hull,
}

impl<const D: usize> Statics<'_, D> {
    /// Whole bases cannot tip.
    pub(super) fn can_tip(&self) -> bool {
        self.model.support < 1.0
    }

    fn base(&self, cell: &Cuboid<D>) -> Rectangle {
        base_of(self.model.up(), |k| [f64::from(cell.low[k]), f64::from(cell.high[k]) - self.seam[k]])
    }

    /// Whether a column that has its support stands on the tops under it, with its centre of mass off its middle by up
    /// to the share `eccentricity` of each edge.
    pub(super) fn is_stable(&mut self, stacks: &Stacks<D>, column: &Cuboid<D>, eccentricity: f64) -> bool {
        let (base, under) = (self.base(column), self.stability.under.iter().map(|&at| at as usize));
        // Half of a base always surrounds its middle.
        let is_sure = eccentricity == 0.0 && !under.clone().any(|at| stacks.regions.is_cut(at));
        if is_sure && !self.stability.is_thorough {
            return true;
        }
        self.work += 20 + 15 * under.len();
        let region = self.stability.hull.of(base, under.map(|at| stacks.regions.regions.get(at)));
        self.stability.found.push(region, base);
        let slack = [0, 1].map(|k| if self.grid.is_exact() { 1e-9 } else { -f64::from(self.grid.step[k]) });
        let core =
            [0, 1].map(|k| [-1.0, 1.0].map(|sign| middle(base)[k] + sign * eccentricity * (base[k][1] - base[k][0])));
        let centers = &corners(core)[..if eccentricity > 0.0 { 4 } else { 1 }];
        is_sure || centers.iter().all(|&center| holds(region, center, slack))
    }

    /// Enters a new top with the region that was found for `column`, or else with its whole area.
    pub(super) fn add_top(&self, stacks: &mut Stacks<D>, top: &Cuboid<D>, column: usize) {
        stacks.tops.push(top, &self.sides);
        let (base, found) = (self.base(top), &self.stability.found);
        match found.is_cut(column) {
            true => stacks.regions.push(found.regions.get(column), base),
            false if self.can_tip() => stacks.regions.push(&corners(base), base),
            false => {}
        }
    }
}
