//! Layouts on the grid, and the way between them and true lengths.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::base::random::Stream;
use crate::grid::Grid;
use crate::model::balance::excess;
use crate::model::{Arrangement, Layout, Model, PerAxis};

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

    pub fn high(&self, i: usize, k: usize) -> f32 {
        let at = i * self.sides.len() + k;
        self.lows[at] + self.sizes[at]
    }

    /// How far the low face of box `i` can slide along `axis` either way. It lies outside that if the box overlaps another.
    pub fn free_span(&self, i: usize, axis: usize) -> [f32; 2] {
        let dim = self.sides.len();
        let meet =
            |j: usize, k: usize| self.lows[i * dim + k] < self.high(j, k) && self.lows[j * dim + k] < self.high(i, k);
        let in_line = (0..self.lows.len() / dim).filter(|&j| j != i && (0..dim).all(|k| k == axis || meet(j, k)));
        let [low, high] =
            in_line.fold([0.0, self.sides[axis]], |[low, high], j| match self.center(j, axis) < self.center(i, axis) {
                true => [self.high(j, axis).max(low), high],
                false => [low, self.lows[j * dim + axis].min(high)],
            });
        [low, high - self.sizes[i * dim + axis]]
    }

    /// Whether all boxes lie within the sides, and none in another.
    pub fn is_clear(&self) -> bool {
        let is_clear = |(at, &low): (usize, &f32)| {
            let [from, to] = self.free_span(at / self.sides.len(), at % self.sides.len());
            from <= low && low <= to
        };
        self.lows.iter().enumerate().all(is_clear)
    }

    /// Takes new sides by opening or closing one random cut across each axis.
    pub fn resize(&mut self, sides: &[f32], stream: &mut Stream) {
        for (k, (side, &new)) in self.sides.iter_mut().zip(sides).enumerate() {
            let cut = stream.random::<f32>() * *side;
            for (low, size) in self.lows.iter_mut().zip(&self.sizes).skip(k).step_by(sides.len()) {
                *low += if *low + size / 2.0 > cut { new - *side } else { 0.0 };
            }
            *side = new;
        }
    }
}

impl Grid {
    /// The sides nearest a cube, counted in boxes, that the limits allow for `room` on the grid.
    pub fn even_sides(&self, room: f64) -> Vec<f32> {
        let longest = (0..self.dim).map(|k| self.mean_edge[k] / self.axis_scale(k)).fold(0.0, f32::max);
        let edge = move |k: usize| self.mean_edge[k].max(longest / self.max_aspect as f32 * self.axis_scale(k));
        let at = |rows: f32| (0..self.dim).map(move |k| (rows * edge(k)).clamp(self.least[k], self.most[k]));
        let (mut low, mut high) = (1e-3_f32, 1e12_f32);
        for _ in 0..30 {
            let middle = (low * high).sqrt();
            *if at(middle).map(f64::from).product::<f64>() < room { &mut low } else { &mut high } = middle;
        }
        at(high).collect()
    }

    /// Where the centre of gravity should be on axis `k`, from the low wall.
    #[inline(always)]
    pub fn target_in(&self, k: usize, side: f32) -> f32 {
        side / 2.0 + self.target[k]
    }

    /// The centre of gravity's distance from its target.
    pub fn offset_of(&self, draft: &Draft) -> PerAxis<f32> {
        let moment = |i: usize, k: usize| {
            f64::from(self.item(i).share * (draft.center(i, k) - self.target_in(k, draft.sides[k])))
        };
        std::array::from_fn(|k| (0..self.count()).filter(|_| k < self.dim).map(|i| moment(i, k)).sum::<f64>() as f32)
    }

    /// Whether an `offset` that was kept up move by move is still that of `draft`.
    pub fn has_offset(&self, draft: &Draft, offset: &[f32]) -> bool {
        let is_near =
            |(k, (fresh, kept)): (usize, (&f32, &f32))| (fresh - kept).abs() <= 1e-3 * (draft.sides[k] + fresh.abs());
        self.offset_of(draft)[..self.dim].iter().zip(offset).enumerate().all(is_near)
    }

    /// How far the centre of gravity lies beyond its tolerance, as shares of the sides, summed over the axes.
    pub fn imbalance(&self, offset: &[f32], sides: &[f32]) -> f32 {
        (0..self.dim).map(|k| excess(offset[k], self.tolerance[k]) / sides[k]).sum()
    }

    /// Turns the true size of box `i` as it is `turned` on the grid.
    pub fn turn_like(&self, model: &Model, i: usize, size: &mut [f64], turned: &[f32]) {
        let bare: PerAxis<f32> = std::array::from_fn(|k| turned.get(k).map_or(0.0, |edge| edge - self.pad[k]));
        model.orientations(i).align(size, &bare);
    }

    /// `model` has the boxes of `draft`, which may be fewer than the grid's.
    pub fn layout_of(&self, model: &Model, draft: &Draft) -> Layout {
        let (dim, mut sizes) = (self.dim, model.boxes.sizes.clone());
        for (i, (size, turned)) in sizes.chunks_mut(dim).zip(draft.sizes.chunks(dim)).enumerate() {
            self.turn_like(model, i, size, turned);
        }
        // The grid begins where the boxes of this container may, and the layout at its deck.
        let outside = |k: usize| if k < model.up() { model.overhang - self.overhang } else { 0.0 };
        let center =
            |(at, size): (usize, &f64)| self.true_place(at % dim, draft.lows[at]) + size / 2.0 - outside(at % dim);
        Layout { centers: sizes.iter().enumerate().map(center).collect(), sizes, turns: Vec::new() }
    }

    pub fn draft_of(&self, packing: &Arrangement) -> Draft {
        let dim = self.dim;
        let mut sizes: Vec<f32> = (0..self.count()).flat_map(|i| &self.item(i).size[..dim]).copied().collect();
        for (i, (size, turned)) in sizes.chunks_mut(dim).zip(packing.sizes.chunks(dim)).enumerate() {
            self.item(i).orientations.align(size, turned);
            size.iter_mut().zip(self.pad).for_each(|(edge, pad)| *edge += pad);
        }
        let low = |at: usize| self.grid_place(at % dim, packing.low(at / dim, at % dim));
        let sides = (0..dim).map(|k| self.grid_side(k, packing.sides[k])).collect();
        Draft { sides, lows: (0..sizes.len()).map(low).collect(), sizes }
    }
}
