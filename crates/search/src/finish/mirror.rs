//! Mirroring: balance a tight packing without loosening it.
//!
//! Boxes whose hull cuts no other box can be mirrored within it, or slid as one, and nothing overlaps. Each such
//! move shifts the centre of gravity and brings new hulls about. On more than two axes they are too rare. With
//! support the hulls are those of the floor plan, so whole stacks move.

use rand::RngExt;

use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::capabilities::MIRRORING;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::Rule;
use crate::model::balance::excess;
use crate::params::Switch;
use crate::params::balance::*;

/// An overlap under this is contact, blurred by rounding.
const CONTACT: f32 = 1e-5;

/// How many leading axes boxes move on.
fn axes(grid: &Grid) -> usize {
    grid.dim - usize::from(grid.rules.has(Rule::Support))
}

pub(crate) fn applies(grid: &Grid) -> bool {
    (1..=2).contains(&axes(grid))
        && grid.count() <= MOST_MIRRORED
        && grid.has_balance()
        && MIRRORING.takes(grid.rules)
        && grid.tuning.allows(Switch::Mirroring)
}

pub(crate) fn care_left(grid: &Grid) -> f32 {
    if applies(grid) { CARE_LEFT } else { 1.0 }
}

#[derive(Clone, Copy)]
struct Rectangle {
    low: [f32; 2],
    high: [f32; 2],
}

impl Rectangle {
    fn meets_on(&self, other: &Self, k: usize) -> bool {
        (self.low[k] + CONTACT < other.high[k]) & (other.low[k] + CONTACT < self.high[k])
    }

    fn take_in(&mut self, other: &Self) {
        for k in 0..2 {
            (self.low[k], self.high[k]) = (self.low[k].min(other.low[k]), self.high[k].max(other.high[k]));
        }
    }
}

struct Piece {
    place: Rectangle,
    share: f32,
    number: usize,
}

struct Mirror<'a> {
    grid: &'a Grid,
    sides: [f32; 2],
    /// The present group comes first.
    pieces: Vec<Piece>,
    members: usize,
    /// The centre of gravity's distance from its target.
    offset: [f32; 2],
    work: usize,
}

impl<'a> Mirror<'a> {
    fn new(grid: &'a Grid, draft: &Draft) -> Self {
        let padded = |values: &[f32], rest: f32| [values[0], if axes(grid) > 1 { values[1] } else { rest }];
        let piece = |number: usize| {
            let at = number * grid.dim..(number + 1) * grid.dim;
            let (low, size) = (padded(&draft.lows[at.clone()], 0.0), padded(&draft.sizes[at], 1.0));
            Piece {
                place: Rectangle { low, high: [0, 1].map(|k| low[k] + size[k]) },
                share: grid.item(number).share,
                number,
            }
        };
        let (pieces, sides): (Vec<Piece>, _) = ((0..grid.count()).map(piece).collect(), padded(&draft.sides, 1.0));
        let [along, across, ..] = grid.offset_of(draft);
        Self { grid, sides, pieces, members: 0, offset: [along, across], work: 0 }
    }

    fn imbalance_at(&self, offset: &[f32; 2]) -> f32 {
        (0..axes(self.grid)).map(|k| excess(offset[k], self.grid.tolerance[k]) / self.sides[k]).sum()
    }

    fn imbalance(&self) -> f32 {
        self.imbalance_at(&self.offset)
    }

    /// Makes a group of the boxes that `region` meets, and of all that it meets as it takes those in.
    /// Gives their hull.
    fn gather(&mut self, mut region: Rectangle) -> Rectangle {
        let mut hull = Rectangle { low: [f32::INFINITY; 2], high: [0.0; 2] };
        self.members = 0;
        loop {
            let before = self.members;
            for at in before..self.pieces.len() {
                let place = &self.pieces[at].place;
                if region.meets_on(place, 0) & region.meets_on(place, 1) {
                    hull.take_in(place);
                    region.take_in(place);
                    self.pieces.swap(at, self.members);
                    self.members += 1;
                }
            }
            self.work += 10 + (self.pieces.len() - before) / 2;
            if self.members == before {
                return hull;
            }
        }
    }

    /// The free span of axis `k` that the group's `hull` lies in.
    fn free_span(&self, hull: &Rectangle, k: usize) -> (f32, f32) {
        let in_line = self.pieces[self.members..].iter().filter(|other| hull.meets_on(&other.place, 1 - k));
        in_line.fold((0.0, self.sides[k]), |(low, high), Piece { place, .. }| match place.low[k] < hull.low[k] {
            true => (place.high[k].max(low), high),
            false => (low, place.low[k].min(high)),
        })
    }

    /// Sets the group against either end of its span on axis `k`, mirrored or not, if the imbalance allows.
    fn try_move(&mut self, hull: &Rectangle, k: usize, stream: &mut Stream) -> bool {
        let ((low, high), is_mirrored) = (self.free_span(hull, k), stream.random_bool(MIRROR_SHARE));
        let slide = if stream.random() { low - hull.low[k] } else { high - hull.high[k] };
        let step = |Piece { place, .. }: &Piece| {
            slide + if is_mirrored { (hull.high[k] - place.high[k]) - (place.low[k] - hull.low[k]) } else { 0.0 }
        };
        let group = &self.pieces[..self.members];
        let mut offset = self.offset;
        offset[k] += group.iter().map(|piece| piece.share * step(piece)).sum::<f32>();
        let uphill = MIRROR_UPHILL / self.pieces.len() as f32 * stream.random::<f32>().powi(3);
        self.work += 10 + self.pieces.len() / 2;
        if self.imbalance_at(&offset) > self.imbalance() + uphill {
            return false;
        }
        self.offset = offset;
        for piece in &mut self.pieces[..self.members] {
            let step = step(piece);
            piece.place.low[k] += step;
            piece.place.high[k] += step;
        }
        true
    }

    fn try_group(&mut self, stream: &mut Stream) {
        let (dim, along) = (axes(self.grid), stream.random_range(0..axes(self.grid)));
        let mut region = self.pieces[stream.random_range(0..self.pieces.len())].place;
        region.high[along] += STRETCH * self.grid.mean_edge[along] * stream.random::<f32>().powi(2);
        let (hull, first) = (self.gather(region), stream.random_range(0..dim));
        if (1..self.pieces.len()).contains(&self.members) && !self.try_move(&hull, first, stream) {
            self.try_move(&hull, dim - 1 - first, stream);
        }
    }

    fn save(&self, draft: &mut Draft) {
        let (dim, axes) = (self.grid.dim, axes(self.grid));
        for Piece { place, number, .. } in &self.pieces {
            draft.lows[number * dim..][..axes].copy_from_slice(&place.low[..axes]);
        }
    }
}

pub(crate) fn rebalance(grid: &Grid, draft: &mut Draft, stream: &mut Stream, budget: &mut Budget<'_>) {
    let mut mirror = Mirror::new(grid, draft);
    let mut least = mirror.imbalance();
    for _ in 0..MIRROR_MOVES * grid.count() {
        budget.spend(std::mem::take(&mut mirror.work));
        if least == 0.0 || budget.is_overdrawn() {
            break;
        }
        mirror.try_group(stream);
        if mirror.imbalance() < least {
            least = mirror.imbalance();
            mirror.save(draft);
            self_check!(grid.has_offset(draft, &mirror.offset), "the offset has drifted");
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::finish::finish;
    use crate::model::Problem;

    #[test]
    fn a_full_container_with_its_weight_in_one_corner_is_balanced_and_stays_full() {
        // A heavy unit square in the corner of a 3 x 3 container, which a second square and three strips fill up.
        let sizes = [1.0, 1.0, 1.0, 1.0, 2.0, 1.0, 2.0, 1.0, 1.0, 3.0];
        let mut problem = Problem::new(2, &sizes).unwrap();
        problem.set_weights(&[1.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
        problem.set_balance(&[0.0; 2]).unwrap();
        let model = problem.model().unwrap();
        let grid = Grid::new(&model, &model.min_sides, Default::default());
        let lows = [0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 2.0, 2.0, 0.0].map(|low| grid.up(0, low)).to_vec();
        let mut draft =
            Draft { sides: vec![grid.up(0, 3.0); 2], lows, sizes: sizes.map(|edge| grid.up(0, edge)).to_vec() };
        let volume = |draft: &Draft| finish(&model, grid.layout_of(&model, draft), &mut || false).unwrap().volume();
        assert_eq!(volume(&draft), 25.0);
        rebalance(&grid, &mut draft, &mut Stream::seed_from_u64(1), &mut Budget::new(u64::MAX / 2, &mut || false));
        assert_eq!(volume(&draft), 9.0);
    }
}
