//! The problem as the heuristics see it: on a grid, with the common gaps folded into the sizes.
//!
//! Every box grows by the common gap, and the container by that gap less two of the narrowest wall
//! gaps. Lengths become whole multiples of a power of two, so `f32` adds and compares them exactly.
//! The exact finish then restores the true lengths.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::model::{Arrangement, Layout, MAX_DIM, Model, PerAxis};

/// The most steps along a typical side. Below `f32`'s 2^24, this leaves room for longer ones.
const MOST_STEPS: f64 = (1 << 19) as f64;
/// A length within this share of a step from a grid point lies on it.
const ON_GRID: f64 = 1e-6;

/// Boxes that are alike in every way. They are neighbours in the canonical order.
pub(crate) struct ItemType {
    pub boxes: Range<usize>,
    /// One on the axes past the problem's.
    pub size: PerAxis<f32>,
    pub loose: usize,
    pub share: f32,
    /// What its wall gap has beyond the narrowest, as a true length.
    pub extra_wall: f64,
    pub volume: f32,
}

pub(crate) struct Grid {
    pub dim: usize,
    pub types: Vec<ItemType>,
    pub type_of: Vec<u32>,
    /// The true length of 1.
    unit: PerAxis<f64>,
    pub step: PerAxis<f32>,
    /// Whether no length was rounded.
    pub is_exact: bool,
    /// Whether any pair or wall gap differs from the common ones.
    pub has_own_gaps: bool,
    /// What a side has grown by, as a true length.
    margin: f64,
    gap: f64,
    pub mean_edge: PerAxis<f32>,
    /// No packing has a shorter side.
    pub least: PerAxis<f32>,
    pub most: PerAxis<f32>,
    /// For the boxes that turn upright and those that turn freely, the least n-th shortest side that they turn on.
    pub ranked_least: [PerAxis<f32>; 2],
    pub tolerance: PerAxis<f32>,
    /// The volume of all boxes.
    pub content: f64,
}

/// A layout on the grid, box by box, with the origin at the container's low corner.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Draft {
    pub sides: Vec<f32>,
    pub lows: Vec<f32>,
    pub sizes: Vec<f32>,
}

impl Draft {
    pub fn center(&self, i: usize, k: usize) -> f32 {
        let at = i * self.sides.len() + k;
        self.lows[at] + self.sizes[at] / 2.0
    }
}

/// The greatest length that divides both, to rounding.
fn common_measure(mut a: f64, mut b: f64, finest: f64) -> f64 {
    let longest = a.max(b);
    while b > finest / 2.0 {
        (a, b) = (b, (a - (a / b).round() * b).abs());
    }
    // Dividing afresh drops the error that the remainders gathered.
    if a > 0.0 { longest / (longest / a).round() } else { 0.0 }
}

fn steps_up(steps: f64) -> f64 {
    (steps - ON_GRID).ceil()
}

impl Grid {
    pub fn new(model: &Model, least_sides: &PerAxis<f64>) -> Self {
        let (dim, gap) = (model.dim, model.gaps.common());
        let wall = model.wall_gaps.iter().copied().fold(f64::INFINITY, f64::min);
        let mut grid = Self {
            dim,
            types: Vec::new(),
            type_of: Vec::with_capacity(model.count()),
            unit: [1.0; MAX_DIM],
            step: [1.0; MAX_DIM],
            is_exact: true,
            has_own_gaps: model.gaps.listed_pairs() > 0 || model.wall_gaps.iter().any(|&own| own > wall),
            margin: gap - 2.0 * wall,
            gap,
            mean_edge: [1.0; MAX_DIM],
            least: [1.0; MAX_DIM],
            most: [1.0; MAX_DIM],
            ranked_least: [[0.0; MAX_DIM]; 2],
            tolerance: [f32::INFINITY; MAX_DIM],
            content: 0.0,
        };
        let loose = (0..model.count()).map(|i| model.loose(i)).max().unwrap_or(1);
        grid.choose_unit(model, 0..loose, wall);
        (loose..dim).for_each(|k| grid.choose_unit(model, k..k + 1, wall));
        for k in 0..dim {
            grid.most[k] = grid.down(k, model.max_sides[k] + grid.margin);
            grid.tolerance[k] = (model.tolerance[k] / grid.unit[k]) as f32;
        }
        grid.gather_types(model, wall);
        for k in 0..dim {
            grid.least[k] = grid.up(k, least_sides[k] + grid.margin).min(grid.most[k]);
        }
        grid.rank_edges();
        grid
    }

    fn rank_edges(&mut self) {
        for item in self.types.iter().filter(|item| item.loose > 1) {
            let (mut edges, walls) = (item.size, 2.0 * self.up(0, item.extra_wall));
            edges[..item.loose].sort_unstable_by(f32::total_cmp);
            for (least, edge) in self.ranked_least[item.loose + 1 - self.dim].iter_mut().zip(&edges[..item.loose]) {
                *least = least.max(edge + walls);
            }
        }
    }

    /// Boxes turn among `axes`, so these share a grid: the coarsest that holds every length, if one does.
    fn choose_unit(&mut self, model: &Model, axes: Range<usize>, wall: f64) {
        let count = model.count();
        let edges = || (0..count).flat_map(|i| &model.size(i)[axes.clone()]).map(|edge| edge + self.gap);
        let extras = || {
            let listed = (0..count).flat_map(|i| model.gaps.partners(i)).map(|partner| (partner.1 - self.gap).abs());
            listed.chain(model.wall_gaps.iter().map(|gap| gap - wall))
        };
        let mean = edges().sum::<f64>() / (count * axes.len()) as f64;
        let row = (count as f64).powf(1.0 / model.dim as f64);
        let longest = edges().chain(extras()).fold(mean * row, f64::max);
        let finest = longest / MOST_STEPS;
        let measure = edges().chain(extras()).fold(0.0, |measure, length| common_measure(length, measure, finest));
        let is_on_grid = |length: f64| (length / measure - (length / measure).round()).abs() < ON_GRID;
        let is_exact =
            measure >= finest && edges().chain(extras()).all(is_on_grid) && edges().all(|e| e > measure / 2.0);
        let step = if is_exact { measure } else { finest };
        // Edges near 1 keep a volume in eight dimensions within the range of `f32`.
        let steps_per_unit = ((mean / step * (1.0 + ON_GRID)) as usize).max(1).next_power_of_two() as f64;
        self.is_exact &= is_exact;
        for k in axes {
            self.unit[k] = step * steps_per_unit;
            self.step[k] = (1.0 / steps_per_unit) as f32;
            self.mean_edge[k] = (mean / self.unit[k]) as f32;
        }
    }

    fn gather_types(&mut self, model: &Model, wall: f64) {
        for i in 0..model.count() {
            match self.types.last_mut() {
                Some(item) if model.are_alike(i - 1, i) => item.boxes.end += 1,
                _ => {
                    let mut size = [1.0; MAX_DIM];
                    for (k, edge) in model.size(i).iter().enumerate() {
                        size[k] = self.up(k, edge + self.gap).max(self.step[k]);
                        // An edge that just meets a limit must not be rounded past it.
                        for axis in if k < model.loose(i) { 0..model.loose(i) } else { k..k + 1 } {
                            if edge + 2.0 * wall <= model.max_sides[axis] {
                                self.most[axis] = self.most[axis].max(size[k]);
                            }
                        }
                    }
                    let (loose, share) = (model.loose(i), model.shares[i] as f32);
                    let volume = size.iter().product::<f32>().max(1e-20);
                    let extra_wall = model.wall_gaps[i] - wall;
                    self.types.push(ItemType { boxes: i..i + 1, size, loose, share, extra_wall, volume });
                }
            }
            self.type_of.push(self.types.len() as u32 - 1);
            self.content += self.item(i).size.iter().map(|&edge| f64::from(edge)).product::<f64>();
        }
    }

    /// The same grid with other boxes, numbered from 0 through `types`.
    pub fn with_types(&self, types: Vec<ItemType>) -> Self {
        let type_of = (0..).zip(&types).flat_map(|(number, item)| item.boxes.clone().map(move |_| number)).collect();
        let content = types.iter().map(|item| item.boxes.len() as f64 * f64::from(item.volume)).sum();
        Self { types, type_of, content, ..*self }
    }

    /// The same grid with so many boxes of each item.
    pub fn with_counts(&self, counts: impl Iterator<Item = usize>) -> Self {
        let mut end = 0;
        let recount = |(item, count): (&ItemType, usize)| {
            end += count;
            ItemType { boxes: end - count..end, ..*item }
        };
        self.with_types(self.types.iter().zip(counts).map(recount).collect())
    }

    pub fn count(&self) -> usize {
        self.type_of.len()
    }

    pub fn has_turns(&self) -> bool {
        self.ranked_least.iter().any(|ranked| ranked[0] > 0.0)
    }

    pub fn has_balance(&self) -> bool {
        self.tolerance.iter().any(|tolerance| tolerance.is_finite())
    }

    pub fn item(&self, i: usize) -> &ItemType {
        &self.types[self.type_of[i] as usize]
    }

    /// A true length on axis `k`, rounded up to the grid.
    pub fn up(&self, k: usize, length: f64) -> f32 {
        steps_up(length / self.unit[k] / f64::from(self.step[k])) as f32 * self.step[k]
    }

    fn down(&self, k: usize, length: f64) -> f32 {
        -self.up(k, -length)
    }

    /// What a listed pair's gap has beyond the common one, on axis `k`. It may be negative.
    pub fn extra_gap(&self, k: usize, gap: f64) -> f32 {
        self.up(k, gap - self.gap)
    }

    /// How much longer than on axis 0 a true length is on axis `k`.
    pub fn axis_scale(&self, k: usize) -> f32 {
        (self.unit[0] / self.unit[k]) as f32
    }

    pub fn floor(&self, k: usize, length: f32) -> f32 {
        (length / self.step[k]).floor() * self.step[k]
    }

    pub fn true_side(&self, k: usize, side: f32) -> f64 {
        f64::from(side) * self.unit[k] - self.margin
    }

    pub fn grid_side(&self, k: usize, true_side: f64) -> f32 {
        ((true_side + self.margin) / self.unit[k]) as f32
    }

    pub fn true_volume(&self, sides: &[f32]) -> f64 {
        (0..self.dim).map(|k| self.true_side(k, sides[k])).product()
    }

    /// The centre of gravity's distance from the middle.
    pub fn offset_of(&self, draft: &Draft) -> PerAxis<f32> {
        let moment = |i: usize, k: usize| f64::from(self.item(i).share * (draft.center(i, k) - draft.sides[k] / 2.0));
        std::array::from_fn(|k| (0..self.count()).filter(|_| k < self.dim).map(|i| moment(i, k)).sum::<f64>() as f32)
    }

    /// How far the centre of gravity lies beyond its tolerance, as shares of the sides, summed over the axes.
    pub fn imbalance(&self, offset: &[f32], sides: &[f32]) -> f32 {
        (0..self.dim).map(|k| (offset[k].abs() - self.tolerance[k]).max(0.0) / sides[k]).sum()
    }

    pub fn layout_of(&self, model: &Model, draft: &Draft) -> Layout {
        let dim = self.dim;
        let center = |at: usize| (f64::from(draft.lows[at]) + f64::from(draft.sizes[at]) / 2.0) * self.unit[at % dim];
        let mut sizes = model.sizes.clone();
        for (i, (size, turned)) in sizes.chunks_mut(dim).zip(draft.sizes.chunks(dim)).enumerate() {
            match_ranks(&mut size[..model.loose(i)], turned);
        }
        Layout { centers: (0..sizes.len()).map(center).collect(), sizes }
    }

    pub fn draft_of(&self, packing: &Arrangement) -> Draft {
        let dim = self.dim;
        let mut sizes: Vec<f32> = (0..self.count()).flat_map(|i| &self.item(i).size[..dim]).copied().collect();
        for (i, (size, turned)) in sizes.chunks_mut(dim).zip(packing.sizes.chunks(dim)).enumerate() {
            match_ranks(&mut size[..self.item(i).loose], turned);
        }
        let low = |at: usize| {
            let length =
                packing.centers[at] + (packing.sides[at % dim] - packing.sizes[at] + self.margin - self.gap) / 2.0;
            (length / self.unit[at % dim]) as f32
        };
        let sides = (0..dim).map(|k| self.grid_side(k, packing.sides[k])).collect();
        Draft { sides, lows: (0..sizes.len()).map(low).collect(), sizes }
    }
}

/// Reorders `edges` so that the n-th shortest lies where `pattern` has its n-th shortest.
pub(crate) fn match_ranks<E: Copy + Default + PartialOrd, P: PartialOrd>(edges: &mut [E], pattern: &[P]) {
    if edges.len() > 1 {
        let mut ranked = [E::default(); MAX_DIM];
        for at in 0..edges.len() {
            ranked[rank(edges, at)] = edges[at];
        }
        for at in 0..edges.len() {
            edges[at] = ranked[rank(&pattern[..edges.len()], at)];
        }
    }
}

fn rank<T: PartialOrd>(values: &[T], at: usize) -> usize {
    values.iter().enumerate().filter(|&(other, value)| (value, other) < (&values[at], at)).count()
}
