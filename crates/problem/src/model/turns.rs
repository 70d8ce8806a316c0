//! The true rotations of a box, and where each puts its centre of mass.
//!
//! Most searches know a box only by its turned size. The rotations with one size are its flips.

use rand::RngExt;

use super::{Model, PerAxis};
use crate::base::random::Stream;
use crate::geometry::Rotation;

/// The most flips that are listed of a box. In three dimensions none has more.
const MOST_FLIPS: usize = 24;

impl Model {
    /// Whether the boxes' flips differ, so that layouts must name them.
    #[inline]
    pub fn has_offsets(&self) -> bool {
        !self.boxes.offsets.is_empty()
    }

    /// The centre of mass of box `i` after a `turn`, from its middle.
    #[inline]
    pub fn offset(&self, i: usize, turn: &Rotation, axis: usize) -> f64 {
        self.boxes.offsets.get(i * self.dim..(i + 1) * self.dim).map_or(0.0, |given| turn.along(axis, given))
    }

    /// One bit for each given edge that may stand vertical. None is set if the box does not turn.
    fn standing(&self, i: usize) -> u8 {
        match (self.boxes.standing.get(i), self.orientations(i).turning_axes()) {
            (Some(&stated), _) if stated != 0 => stated,
            (_, 1) => 0,
            (_, axes) if axes < self.dim => 1 << self.up(),
            _ => u8::MAX >> (8 - self.dim),
        }
    }

    /// Whether box `i` may take a rotation. One that can only stand on its last edge is never upside down.
    pub fn may_take(&self, i: usize, turn: &Rotation) -> bool {
        let (standing, up) = (self.standing(i), self.up());
        let is_upset = standing == 1 << up && turn.0[up] < 0;
        turn.is_proper(self.dim)
            && if standing == 0 { *turn == Rotation::NONE } else { standing >> turn.edge(up) & 1 == 1 && !is_upset }
    }

    /// The simplest rotation that gives box `i` this size.
    pub fn plain_turn(&self, i: usize, turned: &[f64]) -> Rotation {
        Rotation::between(self.size(i), turned, self.dim, self.standing(i)).unwrap_or(Rotation::NONE)
    }

    /// Another flip of box `i`, by a turn in the plane of two axes, if it may take that.
    fn flipped(&self, i: usize, turn: &Rotation, [a, b]: [usize; 2]) -> Option<Rotation> {
        let quarter = turn.quarter_turned(a, b);
        let is_square = self.size(i)[turn.edge(a)] == self.size(i)[turn.edge(b)];
        let turns = is_square.then_some(quarter).into_iter().chain([quarter.quarter_turned(a, b)]);
        turns.into_iter().find(|turn| self.may_take(i, turn))
    }

    /// The flips of box `i` at this size, the plain one first.
    pub fn flips(&self, i: usize, turned: &[f64]) -> Vec<Rotation> {
        let (mut found, mut next) = (vec![self.plain_turn(i, turned)], 0);
        while let Some(&known) = found.get(next).filter(|_| self.standing(i) != 0) {
            for axes in (0..self.dim).flat_map(|a| (0..a).map(move |b| [a, b])) {
                let is_new = |turn: &Rotation| found.len() < MOST_FLIPS && !found.contains(turn);
                found.extend(self.flipped(i, &known, axes).filter(is_new));
            }
            next += 1;
        }
        found
    }

    /// The greatest share of an edge by which the centre of mass of box `i` can be off its middle on the floor's axes.
    pub fn eccentricity(&self, i: usize) -> f64 {
        let edges = 0..if self.standing(i) & !(1 << self.up()) == 0 { self.up() } else { self.dim };
        edges.map(|edge| self.offset(i, &Rotation::NONE, edge).abs() / self.size(i)[edge]).fold(0.0, f64::max)
    }

    /// One of the flips of box `i`, by chance.
    pub fn random_flip(&self, i: usize, mut turn: Rotation, stream: &mut Stream) -> Rotation {
        for axes in (0..self.dim).flat_map(|a| (0..a).map(move |b| [a, b])) {
            for _ in 0..stream.random_range(0..4) {
                turn = self.flipped(i, &turn, axes).unwrap_or(turn);
            }
        }
        turn
    }

    /// Per axis, bounds on the offset of box `i` in any rotation: their middle, and half their distance.
    pub fn offset_range(&self, i: usize) -> PerAxis<[f64; 2]> {
        let (standing, up) = (self.standing(i), self.up());
        let given = |edge: usize| self.offset(i, &Rotation::NONE, edge);
        let farthest = |edges: usize| (0..edges).map(|edge| given(edge).abs()).fold(0.0, f64::max);
        std::array::from_fn(|k| match () {
            () if k >= self.dim => [0.0; 2],
            () if standing == 0 || standing == 1 << up && k == up => [given(k), 0.0],
            () => [0.0, farthest(if standing == 1 << up { up } else { self.dim })],
        })
    }

    /// Per axis, the weighted means of the boxes' [`Self::offset_range`].
    pub fn mean_offset_range(&self) -> PerAxis<[f64; 2]> {
        let mut means = [[0.0; 2]; _];
        for i in (0..self.count()).filter(|_| self.has_offsets()) {
            let range = self.offset_range(i);
            let cells = means.as_flattened_mut().iter_mut().zip(range.as_flattened());
            cells.for_each(|(mean, own)| *mean += self.shares[i] * own);
        }
        means
    }

    /// The problem with each mass in the middle of its box, and a balance that every packing of this one keeps.
    pub fn with_centered_masses(&self) -> Self {
        let mut model = self.clone();
        for (k, [middle, half]) in self.mean_offset_range().into_iter().enumerate() {
            (model.target[k], model.tolerance[k]) = (self.target[k] - middle, self.tolerance[k] + half);
        }
        model.boxes.offsets.clear();
        model
    }
}
