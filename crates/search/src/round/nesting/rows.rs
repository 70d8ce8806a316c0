//! A load in rows, from the back wall to the door. It takes little more time than there are pieces.
//!
//! The width is divided into lanes, and each pile is pushed back along the lane in which it gets farthest. Lanes that
//! are narrower than a cylinder stagger the rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::cargo::{Piece, Pose};
use super::nest::Nest;
use super::places::{EVERYWHERE, Finder, Preference};
use super::queue::Queue;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::model::Rule;
use crate::params::round::*;

struct Lane {
    middle: f64,
    /// No later pile has its back behind this.
    back: f64,
    /// The places in the nest of what a pile in it may meet.
    near: Vec<usize>,
}

struct Rows<'n, 'a> {
    nest: &'n mut Nest<'a>,
    /// The pieces before this place were there before, and may be anywhere.
    first: usize,
    /// Whether a piece within a pile's base can meet or hinder nothing else, so that the bases stand for the piles.
    are_piles_plain: bool,
    /// All that any lane is near to.
    active: Vec<usize>,
    lanes: Vec<Lane>,
    /// The piece for which they were laid out, and half the width that each needs.
    laid_for: Option<Piece>,
    reach: f64,
    /// The open lanes, by a place that the back of their next pile is not behind, in units of the rounding.
    open: BinaryHeap<Reverse<(i64, usize)>>,
    near: Vec<usize>,
}

impl Nest<'_> {
    /// Takes from the queue what goes in. No pile is higher than `roof` over the floor, unless it is one piece.
    pub fn fill(&mut self, queue: &mut Queue, roof: f64, stream: &mut Stream, budget: &mut Budget<'_>) {
        let (cargo, mut finder, before) = (self.cargo, Finder::default(), self.pieces.len());
        let preference =
            Preference { slope: [1.0, 0.1, if cargo.has_support() { 10.0 } else { 0.01 }], ..Preference::default() };
        queue.confined.retain(|&i| {
            let near = Vec::from_iter(0..self.pieces.len());
            budget.spend(std::mem::take(&mut finder.work));
            budget.is_interrupted() || !finder.place(self, i, (&near, EVERYWHERE), &preference, stream)
        });
        queue.count -= self.pieces.len() - before;
        let are_piles_plain =
            ![Rule::OwnGaps, Rule::ClassGaps, Rule::Stop, Rule::WayIn].iter().any(|&rule| cargo.rules.has(rule));
        let (first, (active, lanes, laid_for, open, near)) = (self.pieces.len(), Default::default());
        let mut rows = Rows { nest: self, first, are_piles_plain, active, lanes, laid_for, reach: 0.0, open, near };
        let (mut skipped, mut failures) = (Vec::new(), 0);
        while let Some(i) = queue.next(0).filter(|_| failures < MOST_FAILURES && !budget.is_interrupted()) {
            match rows.add_base(i, queue.count, roof, budget) {
                Some(base) => {
                    queue.take(0);
                    rows.pile_up(base, queue, roof);
                    failures = 0;
                }
                None => {
                    skipped.extend(queue.runs.pop_front());
                    failures += 1;
                }
            }
        }
        skipped.into_iter().rev().for_each(|run| queue.runs.push_front(run));
    }

    /// Puts each box of the queue as low and as far back as it goes, until the budget is at `end`. Tells whether all went in.
    pub fn top_up(&mut self, queue: &Queue, end: u64, stream: &mut Stream, budget: &mut Budget<'_>) -> bool {
        let (mut finder, preference) = (
            Finder::default(),
            Preference { slope: [1.0, 0.001, 1000.0], squareness: self.sides[0], ..Preference::default() },
        );
        queue.boxes().all(|i| {
            let near = Vec::from_iter(0..self.pieces.len());
            budget.spend(std::mem::take(&mut finder.work));
            budget.spent < end
                && !budget.is_interrupted()
                && finder.place(self, i, (&near, EVERYWHERE), &preference, stream)
        })
    }
}

/// The number of lanes in which `piles` cylinders take the least length, or most of them go into `length`. That and the
/// `width` are those that their centres can take, in diameters with their gap.
fn best_lanes(piles: usize, [length, width]: [f64; 2]) -> usize {
    let rating = |lanes: usize| {
        let pitch = if lanes > 1 { width / (lanes - 1) as f64 } else { 1.0 };
        let shift = (1.0 - pitch * pitch).max(0.0).sqrt();
        let step = (2.0 * shift).max(1.0);
        let in_lane = |first: f64| (((length - first) / step + 1e-9).floor() + 1.0).clamp(0.0, 1e9) as usize;
        let held = piles.min(lanes.div_ceil(2) * in_lane(0.0) + lanes / 2 * in_lane(shift)).max(1);
        let taken =
            ((held - 1) / lanes) as f64 * step + if (held - 1) % lanes >= lanes.div_ceil(2) { shift } else { 0.0 };
        (Reverse(held), (1e6 * taken) as u64)
    };
    let [fewest, most] = [1.0, 2.0].map(|per_diameter| ((per_diameter * width + 1e-9) as usize + 1).min(piles + 1));
    (fewest..=most).min_by_key(|&lanes| rating(lanes)).unwrap_or(1)
}

impl Rows<'_, '_> {
    /// The pose that wastes least of the width and the height.
    fn pose(&self, i: usize, roof: f64) -> Option<Pose> {
        let (nest, cargo) = (&*self.nest, self.nest.cargo);
        let (walls, gaps) = (cargo.wall_gaps(i, &nest.container), cargo.gaps(i, i));
        let used = |pose: &Pose, k: usize, side: f64| {
            let (edge, room) = (pose.size[k] + gaps[k], side - 2.0 * walls[k] + gaps[k]);
            if k < cargo.model.dim { (room / edge + 1e-9).floor().max(0.1) * edge / room.max(edge) } else { 1.0 }
        };
        let rating = |pose: &Pose| used(pose, 1, nest.sides[1]) * used(pose, 2, nest.sides[2].min(roof));
        let fits = |pose: &&Pose| {
            cargo.passes_door(pose, &nest.container)
                && nest.beyond_walls(&cargo.piece(i, **pose, [0.0; 3])) <= nest.rounding
        };
        // Where the piles are many, the order of their widths matters more.
        cargo
            .poses(i)
            .iter()
            .filter(fits)
            .reduce(|best, next| if rating(next) > rating(best) + LEAST_TURNING_GAIN { next } else { best })
            .copied()
    }

    fn lay_lanes(&mut self, piece: &Piece, piles: usize) {
        let (nest, cargo) = (&*self.nest, self.nest.cargo);
        let (walls, gaps) = (cargo.wall_gaps(piece.number, &nest.container), cargo.gaps(piece.number, piece.number));
        let room = [0, 1].map(|k| (nest.sides[k] - 2.0 * walls[k] - piece.pose.size[k]).max(0.0));
        let step = piece.pose.size[1] + if piece.is_round { gaps[0].min(gaps[1]) } else { gaps[1] };
        let is_spread = piece.is_round && !nest.container.shape.is_round();
        let pitch = if piece.is_round && !is_spread { step * 0.75_f64.sqrt() } else { step };
        let count = if is_spread {
            best_lanes(piles, room.map(|room| room / step))
        } else {
            ((room[1] / pitch + 1e-9) as usize + 1).min(piles + 1)
        };
        let pitch = if is_spread && count > 1 && room[1] / ((count - 1) as f64) < step {
            room[1] / (count - 1) as f64
        } else {
            pitch
        };
        let is_centred = nest.container.shape.is_round() || cargo.model.is_balanced(1);
        let first = -0.5 * if is_centred { pitch * (count - 1) as f64 } else { room[1] };
        let back = self.lanes.iter().map(|lane| lane.back).fold(f64::INFINITY, f64::min);
        let back = if self.lanes.is_empty() { f64::NEG_INFINITY } else { back };
        self.lanes = (0..count).map(|at| Lane { middle: first + pitch * at as f64, back, near: Vec::new() }).collect();
        self.open = (0..count).map(|at| Reverse((i64::MIN, at))).collect();
        (self.laid_for, self.reach) = (Some(*piece), piece.half(1));
        let mut active = std::mem::take(&mut self.active);
        active.retain(|&at| self.front(at) > back);
        active.into_iter().for_each(|at| self.enter(at));
    }

    /// With its gap.
    fn front(&self, at: usize) -> f64 {
        self.nest.pieces[at].high(0) + self.nest.cargo.widest_gaps[self.nest.pieces[at].number]
    }

    fn enter(&mut self, at: usize) {
        let piece = &self.nest.pieces[at];
        let reach = piece.half(1) + self.reach + self.nest.cargo.widest_gaps[piece.number];
        let first = self.lanes.partition_point(|lane| lane.middle <= piece.center[1] - reach);
        self.lanes[first..]
            .iter_mut()
            .take_while(|lane| lane.middle < piece.center[1] + reach)
            .for_each(|lane| lane.near.push(at));
        self.active.push(at);
    }

    /// The piece pushed back along a lane.
    fn pushed_back(&self, mut piece: Piece, lane: &Lane) -> Piece {
        let (nest, own, walls) =
            (&*self.nest, piece.footprint(), self.nest.cargo.wall_gaps(piece.number, &self.nest.container));
        let wall = match nest.container.shape.is_round() {
            true => {
                own.core[0]
                    - ((nest.sides[0] / 2.0 - walls[0] - own.radius).powi(2)
                        - (lane.middle.abs() + own.core[1]).powi(2))
                    .max(0.0)
                    .sqrt()
            }
            false => walls[0] + piece.half(0) - nest.sides[0] / 2.0,
        };
        let before = |piece: &Piece, other: &Piece| {
            let barrier = nest.barrier(piece, other);
            let aside = (lane.middle - barrier.center[1]).abs() - barrier.core[1];
            let bulge = || (barrier.radius.powi(2) - aside.max(0.0).powi(2)).max(0.0).sqrt();
            if aside < barrier.radius - 0.5 * nest.rounding {
                barrier.center[0] + barrier.core[0] + bulge()
            } else {
                f64::NEG_INFINITY
            }
        };
        piece.center[0] = lane
            .near
            .iter()
            .map(|&at| before(&piece, &nest.pieces[at]))
            .fold(wall.max(lane.back + piece.half(0)), f64::max);
        piece.center[1] = lane.middle;
        let obstacles = || nest.pieces[..self.first].iter().chain(&nest.zones);
        while let Some(past) = obstacles()
            .filter(|other| piece.depth(other, nest.gaps(&piece, other)) > nest.rounding)
            .map(|other| before(&piece, other))
            .find(|&past| past > piece.center[0])
        {
            piece.center[0] = past;
        }
        piece
    }

    /// Begins a pile with box `i`, of which so many are `left`. Gives its lane.
    fn add_base(&mut self, i: usize, left: usize, roof: f64, budget: &mut Budget<'_>) -> Option<usize> {
        let cargo = self.nest.cargo;
        self.nest.contents.admit(cargo, i, &self.nest.container).then_some(())?;
        let mut piece = cargo.piece(i, self.pose(i, roof)?, [0.0; 3]);
        let floor = cargo
            .model
            .fixed(i, 2)
            .filter(|_| cargo.model.dim == 3)
            .unwrap_or(cargo.wall_gaps(i, &self.nest.container)[2]);
        piece.center[2] = floor + piece.half(2) - self.nest.sides[2] / 2.0;
        let suits = |laid: Piece| {
            laid.is_round == piece.is_round && (LANE_SLACK * laid.half(1)..=laid.half(1)).contains(&piece.half(1))
        };
        if !self.laid_for.is_some_and(suits) {
            let layers = (self.nest.sides[2].min(roof) / piece.pose.size[2]).max(1.0) as usize;
            self.lay_lanes(&piece, left.div_ceil(layers));
            budget.spend(8 * (self.lanes.len() + self.active.len()));
        }
        let rank = |piece: &Piece, rounding: f64| (piece.low(0) / (100.0 * rounding)).round() as i64;
        let mut closed = Vec::new();
        let found = loop {
            let Some(Reverse((known, at))) = self.open.pop() else { break None };
            let piece = self.pushed_back(piece, &self.lanes[at]);
            budget.spend(40 + 8 * (self.lanes[at].near.len() + self.first));
            if rank(&piece, self.nest.rounding) > known {
                self.open.push(Reverse((rank(&piece, self.nest.rounding), at)));
                continue;
            }
            self.near.clear();
            self.near.extend((0..self.first).chain(self.lanes[at].near.iter().copied()));
            if self.nest.push(piece, &self.near) {
                self.open.push(Reverse((known, at)));
                let mut near = std::mem::take(&mut self.lanes[at].near);
                near.retain(|&other| self.front(other) > piece.low(0));
                (self.lanes[at].near, self.lanes[at].back) = (near, piece.low(0));
                self.enter(self.nest.pieces.len() - 1);
                break Some(at);
            }
            closed.push(Reverse((known, at)));
        };
        // A lane that is too short for this piece may take another.
        if found.is_none() {
            self.open.extend(closed);
        }
        found
    }

    /// Sets pieces from near the front of the queue on the last one, each within the base of that under it.
    fn pile_up(&mut self, lane: usize, queue: &mut Queue, roof: f64) {
        let (cargo, model, mut run) = (self.nest.cargo, self.nest.cargo.model, 0);
        while let Some(i) = queue.next(run).filter(|_| run < PILE_LOOKAHEAD && model.dim == 3) {
            let top = self.nest.pieces[self.nest.pieces.len() - 1];
            let on_top = |pose: &Pose| {
                let level = top.high(2) + cargo.gaps(i, top.number)[2] + pose.size[2] / 2.0;
                Some(cargo.piece(i, *pose, [top.center[0], top.center[1], level])).filter(|piece| {
                    piece.high(2) + self.nest.sides[2] / 2.0 <= roof.min(self.nest.sides[2]) + self.nest.rounding
                        && piece.footprint().excess_over(&top.footprint()) <= 0.0
                })
            };
            let is_fellow =
                model.stop(i) == model.stop(top.number) && model.handling(i).group == model.handling(top.number).group;
            let piece = cargo
                .poses(i)
                .iter()
                .filter(|_| is_fellow)
                .filter_map(on_top)
                .max_by(|a, b| a.footprint().area().total_cmp(&b.footprint().area()));
            self.near.clear();
            self.near.extend(0..self.first);
            match self.are_piles_plain {
                true => self.near.push(self.nest.pieces.len() - 1),
                false => self.near.extend(&self.lanes[lane].near),
            }
            if piece.is_some_and(|piece| self.nest.push(piece, &self.near)) {
                queue.take(run);
                if !self.are_piles_plain {
                    self.enter(self.nest.pieces.len() - 1);
                }
            } else {
                run += 1;
            }
        }
    }
}
