//! The problem as the heuristics see it: on a grid, with the common gaps folded into the sizes.
//!
//! Every box grows by the common gap, and the container by that gap less two of the narrowest wall
//! gaps. Lengths become whole multiples of a power of two, so `f32` adds and compares them exactly.
//! The exact finish then restores the true lengths.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::model::{MAX_DIM, Model, Orientations, PerAxis, Rule, Rules, Zone};
use crate::params::Tuning;
use crate::params::balance::FLIP_SHARE;

/// The most steps along a typical side. Below `f32`'s 2^24, this leaves room for longer ones.
const MOST_STEPS: f64 = (1 << 19) as f64;
/// A length within this share of a step from a grid point lies on it.
const ON_GRID: f64 = 1e-6;

/// The factor by which a listed container may be longer than a typical side, before the steps grow.
const LONGEST_CONTAINER: f64 = 8.0;
/// Where edges were rounded up, the steps added to a listed container, so that three thirds still fill it.
/// The finish rejects the rare row that takes advantage of them.
const SPARE_STEPS: f32 = 3.0;

/// Boxes that are alike in every way. They are neighbours in the canonical order.
#[derive(Clone)]
pub(crate) struct ItemType {
    pub boxes: Range<usize>,
    /// One of them, by its number in the model. It differs from `boxes` on a grid with other counts.
    pub example: usize,
    /// Without the grid's `pad`. One on the axes past the problem's.
    pub size: PerAxis<f32>,
    pub orientations: Orientations,
    pub share: f32,
    /// What its wall gaps have beyond the narrowest.
    pub extra_wall: PerAxis<f32>,
    pub volume: f32,
    /// The beam loads the highest stage first. Those of stage 0 may go in at any time.
    pub stage: u32,
}

#[derive(Clone)]
pub(crate) struct Grid {
    pub dim: usize,
    pub rules: Rules,
    pub tuning: Tuning,
    pub types: Vec<ItemType>,
    pub type_of: Vec<u32>,
    /// The true length of 1.
    unit: PerAxis<f64>,
    pub step: PerAxis<f32>,
    /// Per axis, whether a length was rounded.
    is_rounded: PerAxis<bool>,
    /// The common gap and the narrowest wall gap, as true lengths.
    gap: PerAxis<f64>,
    wall: PerAxis<f64>,
    /// Boxes that turn have the narrowest gap of the axes that they turn on. This is the rest, added once they are turned.
    pub pad: PerAxis<f32>,
    pub mean_edge: PerAxis<f32>,
    pub max_aspect: f64,
    /// That in the wall gaps.
    pub overhang: f64,
    /// No packing has a shorter side.
    pub least: PerAxis<f32>,
    pub most: PerAxis<f32>,
    /// For the boxes that turn upright and those that turn freely, the least n-th shortest side that they turn on.
    pub ranked_least: [PerAxis<f32>; 2],
    pub tolerance: PerAxis<f32>,
    pub target: PerAxis<f32>,
    /// The volume of all boxes.
    pub content: f64,
    /// Per axis, the true side past which a listed container has no use for more.
    useful: PerAxis<f64>,
}

/// The greatest length that divides both, to rounding.
pub(crate) fn common_measure(mut a: f64, mut b: f64, finest: f64) -> f64 {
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
    pub fn new(model: &Model, least_sides: &PerAxis<f64>, tuning: Tuning) -> Self {
        let (dim, boxes) = (model.dim, 0..model.count());
        let on_axes =
            |rest: f64, of: &dyn Fn(usize) -> f64| std::array::from_fn(|k| if k < dim { of(k) } else { rest });
        let mut grid = Self {
            dim,
            rules: Rules::of(model),
            tuning,
            types: Vec::new(),
            type_of: Vec::with_capacity(model.count()),
            unit: [1.0; MAX_DIM],
            step: [1.0; MAX_DIM],
            is_rounded: [false; MAX_DIM],
            gap: on_axes(0.0, &|k| model.gaps.common(k)),
            wall: on_axes(0.0, &|k| boxes.clone().map(|i| model.wall_gap(i)[k]).fold(f64::INFINITY, f64::min)),
            pad: [0.0; MAX_DIM],
            mean_edge: [1.0; MAX_DIM],
            max_aspect: model.max_aspect,
            overhang: model.overhang,
            least: [1.0; MAX_DIM],
            most: [1.0; MAX_DIM],
            ranked_least: [[0.0; MAX_DIM]; 2],
            tolerance: [f32::INFINITY; MAX_DIM],
            target: [0.0; MAX_DIM],
            content: 0.0,
            useful: on_axes(0.0, &|k| if model.containers.is_empty() { 0.0 } else { useful_side(model, k) }),
        };
        let turning = boxes.map(|i| model.orientations(i).turning_axes()).max().unwrap_or(1);
        let mut folded_gap = grid.gap;
        folded_gap[..turning].fill(grid.gap[..turning].iter().copied().fold(f64::INFINITY, f64::min));
        grid.choose_unit(model, 0..turning, folded_gap[0]);
        (turning..dim).for_each(|k| grid.choose_unit(model, k..k + 1, folded_gap[k]));
        let balance = balance_of_middles(model);
        for k in 0..dim {
            grid.most[k] = match model.containers.is_empty() {
                true => grid.down(k, model.max_sides[k] + grid.margin(k)),
                false => grid.listed_side(k, f64::INFINITY),
            };
            grid.pad[k] = grid.up(k, grid.gap[k] - folded_gap[k]).max(0.0);
            grid.tolerance[k] = (balance[k][1] / grid.unit[k]) as f32;
            grid.target[k] = if model.is_balanced(k) { (balance[k][0] / grid.unit[k]) as f32 } else { 0.0 };
        }
        grid.gather_types(model, &folded_gap);
        for k in 0..dim {
            grid.least[k] = grid.up(k, least_sides[k] + grid.margin(k)).min(grid.most[k]);
        }
        grid.rank_edges();
        grid
    }

    fn rank_edges(&mut self) {
        for item in self.types.iter().filter(|item| item.orientations.can_turn()) {
            let (mut edges, axes) = (item.size, item.orientations.turning_axes());
            let walls = 2.0 * item.extra_wall[..axes].iter().copied().fold(f32::INFINITY, f32::min);
            edges[..axes].sort_unstable_by(f32::total_cmp);
            for (least, edge) in self.ranked_least[axes + 1 - self.dim].iter_mut().zip(&edges[..axes]) {
                *least = least.max(edge + walls);
            }
        }
    }

    /// The lengths on axis `k` that the grid should hold beside the edges, which have `folded_gap` in them.
    fn other_lengths(&self, model: &Model, k: usize, folded_gap: f64) -> impl Iterator<Item = f64> {
        let (boxes, gap, wall) = (0..model.count(), self.gap[k], self.wall[k]);
        let listed = boxes.clone().flat_map(|i| model.gaps.partners(i)).map(move |partner| (partner.1 - gap).abs());
        let fixed = boxes.clone().filter_map(move |i| model.fixed(i, k)).map(move |at| (at - wall).abs());
        let zones = model.zones().flat_map(move |zone| [(zone.low[k] + gap - 2.0 * wall).abs(), zone.high[k]]);
        let of_classes =
            boxes.clone().flat_map(|i| model.gaps.classes.gaps_of(i)).map(move |own| (own.1 - gap).max(0.0));
        let overhangs = model.containers.iter().map(|own| own.overhang).chain([model.overhang]);
        listed
            .chain(of_classes)
            .chain(overhangs.filter(move |&overhang| overhang > 0.0 && k < model.up()))
            .chain(boxes.map(move |i| model.wall_gap(i)[k] - wall))
            .chain(fixed)
            .chain(zones)
            .chain([gap - folded_gap])
    }

    /// Boxes turn among `axes`, so these share a grid: the coarsest that holds every length, if one does.
    fn choose_unit(&mut self, model: &Model, axes: Range<usize>, gap: f64) {
        let count = model.count();
        let edges = || (0..count).flat_map(|i| &model.size(i)[axes.clone()]).map(|edge| edge + gap);
        let lengths = || edges().chain(axes.clone().flat_map(|k| self.other_lengths(model, k, gap)));
        let mean = edges().sum::<f64>() / (count * axes.len()) as f64;
        let row = (count as f64).powf(1.0 / model.dim as f64);
        let containers = axes.clone().map(|k| self.useful[k] / LONGEST_CONTAINER);
        let finest = lengths().chain(containers).fold(mean * row, f64::max) / MOST_STEPS;
        let measure = lengths().fold(0.0, |measure, length| common_measure(length, measure, finest));
        let is_on_grid = |length: f64| (length / measure - (length / measure).round()).abs() < ON_GRID;
        let is_exact = measure >= finest && lengths().all(is_on_grid) && edges().all(|e| e > measure / 2.0);
        let step = if is_exact { measure } else { finest };
        // Edges near 1 keep a volume in eight dimensions within the range of `f32`.
        let steps_per_unit = ((mean / step * (1.0 + ON_GRID)) as usize).max(1).next_power_of_two() as f64;
        for k in axes {
            self.is_rounded[k] = !is_exact;
            self.unit[k] = step * steps_per_unit;
            self.step[k] = (1.0 / steps_per_unit) as f32;
            self.mean_edge[k] = (mean / self.unit[k]) as f32;
        }
    }

    fn gather_types(&mut self, model: &Model, folded_gap: &PerAxis<f64>) {
        let stage_of = stages(model, self.rules);
        for i in 0..model.count() {
            match self.types.last_mut() {
                Some(item) if model.are_alike(i - 1, i) => item.boxes.end += 1,
                _ => {
                    let (mut size, mut extra_wall) = ([1.0; MAX_DIM], [0.0; MAX_DIM]);
                    let (orientations, share) = (model.orientations(i), model.shares[i] as f32);
                    let turning = orientations.turning_axes();
                    for (k, edge) in model.size(i).iter().enumerate() {
                        size[k] = self.up(k, edge + folded_gap[k]).max(self.step[k]);
                        extra_wall[k] = self.up(k, model.wall_gap(i)[k] - self.wall[k]).max(0.0);
                        // An edge that just meets a limit must not be rounded past it.
                        for axis in if k < turning { 0..turning } else { k..k + 1 } {
                            if edge + 2.0 * self.wall[axis] <= model.max_sides[axis] && model.containers.is_empty() {
                                self.most[axis] = self.most[axis].max(size[k] + self.pad[axis]);
                            }
                        }
                    }
                    let volume = size.iter().product::<f32>().max(1e-20);
                    self.types.push(ItemType {
                        boxes: i..i + 1,
                        example: i,
                        size,
                        orientations,
                        share,
                        extra_wall,
                        volume,
                        stage: stage_of(i),
                    });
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

    /// The same grid with the centre of gravity held to a `window` on axis 0, in true lengths from the middle, as far
    /// as the balance allows.
    pub fn centered(&self, window: [f64; 2]) -> Self {
        let mut grid = self.clone();
        let [low, high] = [-1.0, 1.0].map(|sign| self.target[0] + sign * self.tolerance[0]);
        let [low, high] = window.map(|end| ((end / self.unit[0]) as f32).clamp(low, high));
        (grid.target[0], grid.tolerance[0]) = (low.midpoint(high), (high - low).max(0.0) / 2.0);
        grid
    }

    /// Whether balance or axles tell where a load should lie.
    pub fn is_steered(&self) -> bool {
        self.has_balance() || self.rules.has(Rule::Axles)
    }

    /// Whether fixed places, mounts or a deck tie boxes to their container, so that a load cannot slide.
    pub fn has_tied_boxes(&self) -> bool {
        [Rule::Fixed, Rule::Mount, Rule::Overhang].into_iter().any(|rule| self.rules.has(rule))
    }

    /// Whether it matters which box is on which, beyond its weight.
    pub fn has_pile_rules(&self) -> bool {
        [Rule::MaxLayers, Rule::StackGroup, Rule::Interlock].into_iter().any(|rule| self.rules.has(rule))
    }

    /// Whether the beam loads the boxes stage by stage.
    pub fn has_stages(&self) -> bool {
        self.rules.has(Rule::Stop) || self.rules.has(Rule::ClassGaps)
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

    pub fn down(&self, k: usize, length: f64) -> f32 {
        -self.up(k, -length)
    }

    /// The longest cell on axis `k` whose box may pass an `opening`. Where lengths are rounded, verification decides.
    pub fn passing(&self, k: usize, opening: f64) -> f32 {
        self.down(k, opening + self.gap[k]) + if self.is_rounded[k] { 2.0 * self.step[k] } else { 0.0 }
    }

    /// What a listed pair's gap has beyond the common one, on axis `k`. It may be negative.
    pub fn extra_gap(&self, k: usize, gap: f64) -> f32 {
        self.up(k, gap - self.gap[k])
    }

    /// How much longer than on axis 0 a true length is on axis `k`.
    pub fn axis_scale(&self, k: usize) -> f32 {
        (self.unit[0] / self.unit[k]) as f32
    }

    pub fn floor(&self, k: usize, length: f32) -> f32 {
        (length / self.step[k]).floor() * self.step[k]
    }

    /// What a side has grown by, as a true length.
    fn margin(&self, k: usize) -> f64 {
        self.gap[k] - 2.0 * self.wall[k]
    }

    pub fn true_side(&self, k: usize, side: f32) -> f64 {
        f64::from(side) * self.unit[k] - self.margin(k)
    }

    /// That of a box whose cell has this `edge`.
    pub fn true_edge(&self, k: usize, edge: f32) -> f64 {
        f64::from(edge) * self.unit[k] - self.gap[k]
    }

    pub fn grid_side(&self, k: usize, true_side: f64) -> f32 {
        ((true_side + self.margin(k)) / self.unit[k]) as f32
    }

    /// The side that the heuristics fill in a listed container.
    pub fn listed_side(&self, k: usize, true_side: f64) -> f32 {
        let spare = if self.is_rounded[k] { SPARE_STEPS * self.step[k] } else { 0.0 };
        self.down(k, true_side.min(self.useful[k]) + self.margin(k)) + spare
    }

    /// That of the container, once its short sides are long enough for `max_aspect`.
    pub fn true_volume(&self, sides: &[f32]) -> f64 {
        let least = self.least_for_aspect(sides);
        (0..self.dim).map(|k| self.true_side(k, sides[k]).max(least)).product()
    }

    /// The true length under which none of these sides may be.
    pub fn least_for_aspect(&self, sides: &[f32]) -> f64 {
        match self.max_aspect.is_finite() {
            true => (0..self.dim).map(|k| self.true_side(k, sides[k])).fold(0.0, f64::max) / self.max_aspect,
            false => f64::NEG_INFINITY,
        }
    }

    /// The true place of the low face of a box that lies at `low` on the grid.
    #[inline]
    pub fn true_place(&self, k: usize, low: f32) -> f64 {
        f64::from(low) * self.unit[k] + self.wall[k]
    }

    pub fn grid_place(&self, k: usize, true_place: f64) -> f32 {
        ((true_place - self.wall[k]) / self.unit[k]) as f32
    }

    /// Where a box lies on the grid whose low face is fixed `at`.
    pub fn fixed_place(&self, k: usize, at: f64) -> f32 {
        self.down(k, at - self.wall[k]).max(0.0)
    }

    /// The span on axis `k` that no box with the narrowest wall gap may reach into. A zone that is thinner than the
    /// gap in the boxes' cells still takes a step, or it would be overlooked.
    pub fn zone_span(&self, k: usize, zone: &Zone) -> [f32; 2] {
        let high = self.up(k, zone.high[k]);
        [self.down(k, zone.low[k] + self.margin(k)).min(high - self.step[k]), high]
    }

    /// The most by which a box's cell is longer than the box, on axis `k`.
    pub fn seam(&self, k: usize) -> f64 {
        self.gap[k] / self.unit[k] + if self.is_rounded[k] { f64::from(self.step[k]) } else { 0.0 }
    }

    /// Whether no length was rounded.
    pub fn is_exact(&self) -> bool {
        !self.is_rounded.contains(&true)
    }

    /// Whether a box or a pair's gap is as long on one axis as on any other, when turned there.
    pub fn is_isotropic(&self) -> bool {
        self.pad == [0.0; MAX_DIM] && !(self.rules.has(Rule::AxisGaps) && self.rules.has(Rule::OwnGaps))
    }
}

/// Per axis, the target and the tolerance for the mean of the boxes' middles. The heuristics know no flips, and leave
/// it to the finish to make up a share of what those can, less the step that one box makes.
fn balance_of_middles(model: &Model) -> PerAxis<[f64; 2]> {
    let ranges = model.mean_offset_range();
    std::array::from_fn(|k| {
        let boxes = (0..model.count()).filter(|_| model.has_offsets() && k < model.dim);
        let step = boxes.map(|i| model.shares[i] * model.offset_range(i)[k][1]).fold(0.0, f64::max);
        [model.target[k] - ranges[k][0], model.tolerance[k] + (FLIP_SHARE * ranges[k][1] - step).max(0.0)]
    })
}

/// A box's stage is its stop. Classes that keep gaps are loaded one after another within that, and then the boxes
/// without such a class, which fill those gaps.
fn stages(model: &Model, rules: Rules) -> impl Fn(usize) -> u32 {
    let stop = move |i: usize| if rules.has(Rule::Stop) { model.stop(i) } else { 0 };
    let class = |i: usize| model.gaps.classes.gaps_of(i).next().map_or(0, |_| model.gaps.classes.of_box(i));
    let boxes = (0..model.count()).filter(|_| rules.has(Rule::ClassGaps));
    let keys = Vec::from_iter(BTreeSet::from_iter(boxes.map(|i| (stop(i), class(i)))));
    move |i| keys.binary_search(&(stop(i), class(i))).map_or(stop(i), |rank| rank as u32 + 1)
}

/// The longest listed side on axis `k`, but no more than holds all boxes in one row past every fixed thing.
fn useful_side(model: &Model, k: usize) -> f64 {
    let longest = model.containers.iter().map(|container| model.outer_side(container, k)).fold(0.0, f64::max);
    let fixed = (0..model.count()).filter_map(|i| model.fixed(i, k)).chain(model.zones().map(|zone| zone.high[k]));
    let with_gaps = |i: usize| {
        let edge = model.size(i).iter().copied().fold(0.0, f64::max);
        edge + model.gaps.range_of(i, model.count(), k).1 + 2.0 * model.wall_gap(i)[k]
    };
    // The high wall and the deck's far edge count wherever they are.
    if model.has_mounts() || model.containers.iter().any(|container| container.overhang > 0.0) {
        return longest;
    }
    longest.min(fixed.fold(0.0, f64::max) + (0..model.count()).map(with_gaps).sum::<f64>())
}
