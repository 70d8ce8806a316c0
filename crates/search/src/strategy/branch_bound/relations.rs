//! A set of "this box comes before that one" relations, and the shortest sides that it allows.

use crate::model::{Layout, MAX_DIM, Model, PerAxis, ROUNDING, SLACK};

/// The most boxes that the exact search takes.
pub(crate) const MOST_BOXES: usize = 16;

type PerBox<T> = [T; MOST_BOXES];

/// One instruction, where `max` takes several for the sake of NaN.
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Box `first` lies before box `second` on `axis`.
#[derive(Clone, Copy)]
pub(crate) struct Relation {
    pub axis: usize,
    pub first: usize,
    pub second: usize,
}

#[derive(Clone, Copy)]
struct Axis {
    half: PerBox<f64>,
    /// Each centre's least distance from the low wall, and from the high one.
    from_low: PerBox<f64>,
    from_high: PerBox<f64>,
    /// The least distance from one centre on to another; minus infinity if they are not ordered so.
    ahead: PerBox<PerBox<f64>>,
    /// Per box, one bit for each box that it must not come before: an earlier branch had those packings.
    barred: PerBox<u16>,
    longest: f64,
    /// The weighted means of the distances from the two walls; zero without balance.
    means: [f64; 2],
    /// Whether mirroring the axis leaves the relations as they are.
    is_symmetric: bool,
}

#[derive(Clone)]
pub(crate) struct Relations {
    axes: Vec<Axis>,
    count: usize,
    pub sides: PerAxis<f64>,
    /// The boxes from this one on may still turn. They count with their shortest edge, and in no pair.
    pub turned: usize,
}

/// The model, with its gaps in a table for each axis.
pub(crate) struct Boxes<'a> {
    pub model: &'a Model,
    gaps: Vec<PerBox<PerBox<f64>>>,
}

impl<'a> Boxes<'a> {
    pub fn new(model: &'a Model) -> Self {
        let table = |k: usize| std::array::from_fn(|i| std::array::from_fn(|j| model.gaps.between(i, j, k)));
        Self { model, gaps: (0..model.dim).map(table).collect() }
    }
}

impl Relations {
    pub fn new(model: &Model) -> Self {
        let (count, none) = (model.count(), [0.0; MOST_BOXES]);
        let ahead = std::array::from_fn(|i| std::array::from_fn(|j| if i == j { 0.0 } else { f64::NEG_INFINITY }));
        let barred = [0; MOST_BOXES];
        let axis = Axis {
            half: none,
            from_low: none,
            from_high: none,
            ahead,
            barred,
            longest: 0.0,
            means: [0.0; 2],
            is_symmetric: true,
        };
        let mut relations = Self { axes: vec![axis; model.dim], count, sides: [0.0; MAX_DIM], turned: 0 };
        for i in 0..count {
            let size: Vec<f64> =
                (0..model.dim).map(|k| model.orientations(i).shortest_edge(model.size(i), k)).collect();
            relations.resize(model, i, &size);
        }
        relations
    }

    pub fn copy_from(&mut self, other: &Self) {
        for (axis, other) in self.axes.iter_mut().zip(&other.axes) {
            axis.ahead[..self.count].copy_from_slice(&other.ahead[..self.count]);
            (axis.half, axis.from_low, axis.from_high) = (other.half, other.from_low, other.from_high);
            (axis.barred, axis.longest, axis.means) = (other.barred, other.longest, other.means);
            axis.is_symmetric = other.is_symmetric;
        }
        (self.sides, self.turned) = (other.sides, other.turned);
    }

    /// Box `i` must be in no relation yet, and no edge may shrink.
    pub fn resize(&mut self, model: &Model, i: usize, size: &[f64]) {
        for (k, edge) in size.iter().enumerate() {
            let (axis, from_wall) = (&mut self.axes[k], edge / 2.0 + model.wall_gap(i)[k]);
            let from_low = model.fixed(i, k).map_or(from_wall, |at| from_wall.max(at + edge / 2.0));
            (axis.half[i], axis.from_low[i], axis.from_high[i]) = (edge / 2.0, from_low, from_wall);
            axis.longest = axis.longest.max(from_low + from_wall);
            self.measure(model, k);
        }
    }

    fn measure(&mut self, model: &Model, k: usize) {
        let axis = &mut self.axes[k];
        if model.is_balanced(k) {
            axis.means = [model.weighted_mean(&axis.from_low), model.weighted_mean(&axis.from_high)];
        }
        self.sides[k] = model.shortest_side(k, axis.longest, axis.means);
    }

    /// The least volume with `side` on `axis`; infinite past a limit.
    fn volume_with(&self, model: &Model, axis: usize, side: f64) -> f64 {
        let mut volume = 1.0;
        let least = match model.max_aspect.is_finite() {
            true => self.sides[..model.dim].iter().fold(side, |longest, &own| greater(longest, own)) / model.max_aspect,
            false => 0.0,
        };
        for k in 0..model.dim {
            let side = greater(if k == axis { side } else { self.sides[k] }, least);
            volume *= if side > model.max_sides[k] * (1.0 + ROUNDING) { f64::INFINITY } else { side };
        }
        volume
    }

    pub fn volume(&self, model: &Model) -> f64 {
        self.volume_with(model, 0, self.sides[0])
    }

    fn distance(&self, boxes: &Boxes<'_>, Relation { axis, first, second }: Relation) -> f64 {
        self.axes[axis].half[first] + self.axes[axis].half[second] + boxes.gaps[axis][first][second]
    }

    pub fn implies(&self, boxes: &Boxes<'_>, relation: Relation) -> bool {
        self.axes[relation.axis].ahead[relation.first][relation.second] >= self.distance(boxes, relation)
    }

    pub fn displaces_a_fixed_box(&self, model: &Model) -> bool {
        (0..model.boxes.fixed.len()).map(|cell| (cell / model.dim, cell % model.dim)).any(|(i, k)| {
            let low_face = self.axes[k].from_low[i] - self.axes[k].half[i];
            model.fixed(i, k).is_some_and(|at| low_face > at + SLACK * self.sides[k])
        })
    }

    pub fn has_size(&self, i: usize, size: &[f64]) -> bool {
        self.axes.iter().zip(size).all(|(axis, edge)| axis.half[i] == edge / 2.0)
    }

    pub fn are_turned_alike(&self, i: usize, j: usize) -> bool {
        self.axes.iter().all(|axis| axis.half[i] == axis.half[j])
    }

    pub fn is_symmetric(&self, axis: usize) -> bool {
        self.axes[axis].is_symmetric
    }

    pub fn bar(&mut self, Relation { axis, first, second }: Relation) {
        self.axes[axis].barred[first] |= 1 << second;
    }

    pub fn break_symmetry(&mut self, axis: usize) {
        self.axes[axis].is_symmetric = false;
    }

    /// The least volume once `relation` is added; infinite if it cannot be. At `enough`, it is not worked out further.
    pub fn volume_after(&self, boxes: &Boxes<'_>, relation: Relation, enough: f64) -> f64 {
        let (model, Relation { axis: k, first, second }) = (boxes.model, relation);
        let (axis, distance) = (&self.axes[k], self.distance(boxes, relation));
        if axis.barred[first] >> second & 1 == 1 || axis.ahead[second][first] >= 0.0 {
            return f64::INFINITY;
        }
        let longest = axis.longest.max(axis.from_low[first] + distance + axis.from_high[second]);
        let volume = self.volume_with(model, k, longest.max(self.sides[k]));
        if volume >= enough || !model.is_balanced(k) {
            return volume;
        }
        let mut means = [0.0; 2];
        for (i, share) in model.shares.iter().enumerate() {
            means[0] += share * greater(axis.from_low[i], axis.from_low[first] + distance + axis.ahead[second][i]);
            means[1] += share * greater(axis.from_high[i], axis.from_high[second] + distance + axis.ahead[i][first]);
        }
        self.volume_with(model, k, model.shortest_side(k, longest, means))
    }

    /// Returns `false` if a barred relation follows from it.
    pub fn add(&mut self, boxes: &Boxes<'_>, relation: Relation) -> bool {
        let (distance, Relation { axis: k, first, second }) = (self.distance(boxes, relation), relation);
        let axis = &mut self.axes[k];
        let (to_second, from_first) = (axis.from_low[first] + distance, axis.from_high[second] + distance);
        axis.longest = axis.longest.max(to_second + axis.from_high[second]);
        axis.is_symmetric = false;
        let (beyond, mut is_new) = (axis.ahead[second], true);
        for i in 0..self.turned {
            axis.from_low[i] = greater(axis.from_low[i], to_second + beyond[i]);
            let before = axis.ahead[i][first];
            if before >= 0.0 {
                axis.from_high[i] = axis.from_high[i].max(from_first + before);
                for (ahead, beyond) in axis.ahead[i].iter_mut().zip(beyond) {
                    *ahead = greater(*ahead, before + distance + beyond);
                }
                let mut barred = axis.barred[i];
                while barred != 0 {
                    let j = barred.trailing_zeros() as usize % MOST_BOXES;
                    is_new &= axis.ahead[i][j] < axis.half[i] + axis.half[j] + boxes.gaps[k][i][j];
                    barred &= barred - 1;
                }
            }
        }
        self.measure(boxes.model, k);
        is_new
    }

    /// Per axis, centres that keep the relations, the walls and the balance in the shortest side.
    pub fn place(&self, model: &Model, centers: &mut PerAxis<PerBox<f64>>) {
        for (k, axis) in self.axes.iter().enumerate() {
            let (side, theta) = (self.sides[k], model.slide_share(k, self.sides[k], axis.means));
            for (i, center) in centers[k].iter_mut().enumerate().take(self.count) {
                *center = axis.from_low[i] + theta * (side - axis.from_high[i] - axis.from_low[i]);
            }
        }
    }

    /// One bit for each earlier box that box `second` overlaps.
    pub fn overlapped(&self, boxes: &Boxes<'_>, centers: &PerAxis<PerBox<f64>>, second: usize) -> u16 {
        let mut all = (1 << second) - 1;
        for (k, axis) in self.axes.iter().enumerate() {
            let (centers, gaps, reach) =
                (&centers[k], &boxes.gaps[k][second], axis.half[second] - 1e-14 * self.sides[k]);
            let is_near = |i: usize| (centers[i] - centers[second]).abs() < axis.half[i] + gaps[i] + reach;
            all &= (0..second).fold(0, |bits, i| bits | u16::from(is_near(i)) << i);
        }
        all
    }

    pub fn layout(&self, centers: &PerAxis<PerBox<f64>>) -> Layout {
        let longest = |axis: &Axis| (0..self.count).map(|i| axis.from_low[i] + axis.from_high[i]).fold(0.0, greater);
        self_check!(self.axes.iter().all(|axis| (longest(axis) - axis.longest).abs() <= SLACK * axis.longest));
        let cells = || (0..self.count).flat_map(|i| (0..self.axes.len()).map(move |k| (i, k)));
        Layout {
            centers: cells().map(|(i, k)| centers[k][i]).collect(),
            sizes: cells().map(|(i, k)| 2.0 * self.axes[k].half[i]).collect(),
            turns: Vec::new(),
        }
    }
}
