//! A beam search that fills one rectangle from the bottom, box by box, within the waste that it has room for.

use std::collections::HashSet;

use rand::RngExt;

use super::outline::Outline;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::model::balance::excess;
use crate::model::draft::Draft;
use crate::model::grid::Grid;

/// A partial packing is judged by its share of the allowed waste. Added to that are its segments, each as this
/// share of a mean box, and its imbalance; its share of the content is taken off, so that large boxes go early.
const SEGMENT_COST: f32 = 0.03;
const IMBALANCE_COST: f32 = 3.0;
const CONTENT_GAIN: f32 = 1.5;
/// How far a search's own weights stray from those, as a natural logarithm.
const SPREAD: f32 = 1.0;
/// The work of making one partial packing.
const NODE_WORK: usize = 8;

/// A box as the strip sees it: across, then up.
struct Piece {
    size: [f32; 2],
    can_turn: bool,
    share: f32,
    /// Whether it must wait for the equal box before it.
    is_twin: bool,
}

#[derive(Clone, Copy, Default)]
struct Step {
    /// The step before, in the history.
    parent: u32,
    piece: u8,
    is_turned: bool,
    low: [f32; 2],
}

#[derive(Clone, Copy)]
struct Node {
    outline: Outline,
    /// One bit for each piece that is not placed.
    left: u128,
    content: f32,
    share: f32,
    /// The placed pieces' shares times their distances from the middle.
    moment: [f32; 2],
    cost: f32,
    step: Step,
}

pub(crate) struct Strip {
    pieces: Vec<Piece>,
    /// The problem's axes that run across and up.
    axes: [usize; 2],
    sides: [f32; 2],
    tolerance: [f32; 2],
    content: f32,
    allowed_waste: f32,
    segment_cost: f32,
    imbalance_cost: f32,
    content_gain: f32,
}

fn bits(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// The least value and the next, so that the least without any one piece is known.
#[derive(Clone, Copy)]
struct LeastTwo([f32; 2]);

impl LeastTwo {
    fn with(self, value: f32) -> Self {
        Self([self.0[0].min(value), self.0[1].min(self.0[0].max(value))])
    }

    fn without(self, value: f32) -> f32 {
        self.0[usize::from(value == self.0[0])]
    }
}

impl Piece {
    fn least(&self, k: usize) -> f32 {
        if self.can_turn { self.size[0].min(self.size[1]) } else { self.size[k] }
    }
}

/// The best children of a level.
struct Candidates {
    nodes: Vec<Node>,
    room: usize,
    /// No node at this cost or more is kept.
    bar: f32,
}

impl Candidates {
    fn add(&mut self, node: &Node) {
        self.nodes.push(*node);
        if self.nodes.len() == 2 * self.room {
            self.bar = self.nodes.select_nth_unstable_by(self.room, |a, b| a.cost.total_cmp(&b.cost)).1.cost;
            self.nodes.truncate(self.room);
        }
    }
}

impl Strip {
    pub fn new(grid: &Grid, sides: &[f32], stream: &mut Stream) -> Self {
        // A narrow strip has a short outline, and few ways to go on.
        let across = usize::from(sides[1] / grid.mean_edge[1] < sides[0] / grid.mean_edge[0]);
        let axes = [across, 1 - across];
        let piece = |i: usize| {
            let item = grid.item(i);
            let (size, is_twin) = (axes.map(|k| item.size[k]), i > item.boxes.start);
            Piece { size, can_turn: item.orientations.can_turn() && size[0] != size[1], share: item.share, is_twin }
        };
        let (content, room) = (grid.content as f32, f64::from(sides[0]) * f64::from(sides[1]));
        let allowed_waste = (room - grid.content) as f32 + 1e-6 * content;
        let mut varied = |weight: f32| weight * (SPREAD * signed_unit(stream)).exp();
        // With no waste allowed, every node has none, and the other terms must still decide.
        let segment = content / grid.count() as f32 / allowed_waste.max(0.005 * content);
        Self {
            pieces: (0..grid.count()).map(piece).collect(),
            axes,
            sides: axes.map(|k| sides[k]),
            tolerance: axes.map(|k| grid.tolerance[k]),
            content,
            allowed_waste,
            segment_cost: varied(SEGMENT_COST) * segment,
            imbalance_cost: varied(IMBALANCE_COST),
            content_gain: varied(CONTENT_GAIN),
        }
    }

    /// Keeps `width` nodes a level. Gives the share of the content that was placed, and the best `wanted` packings.
    pub fn fill(&self, width: usize, wanted: usize, stream: &mut Stream, budget: &mut Budget<'_>) -> (f32, Vec<Draft>) {
        let (outline, left) = (Outline::flat(self.sides[0]), u128::MAX >> (128 - self.pieces.len()));
        let mut level =
            vec![Node { outline, left, content: 0.0, share: 0.0, moment: [0.0; 2], cost: 0.0, step: Step::default() }];
        let (mut history, mut seen) = (vec![Step::default()], HashSet::new());
        let mut candidates = Candidates { nodes: Vec::new(), room: 2 * width, bar: 0.0 };
        for _ in &self.pieces {
            candidates.bar = f32::INFINITY;
            for (node, number) in level.iter().zip(history.len() - level.len()..) {
                budget.spend(self.expand(node, number as u32, &mut candidates, stream));
            }
            if candidates.nodes.is_empty() || budget.is_interrupted() {
                return (level.iter().map(|node| node.content).fold(0.0, f32::max) / self.content, Vec::new());
            }
            budget.spend(3 * NODE_WORK * candidates.nodes.len());
            candidates.nodes.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
            seen.clear();
            level.clear();
            level.extend(
                candidates
                    .nodes
                    .drain(..)
                    .filter(|node| seen.insert((node.left, node.outline.fingerprint())))
                    .take(width),
            );
            history.extend(level.iter().map(|node| node.step));
        }
        (1.0, level.iter().take(wanted).map(|node| self.draft(node.step, &history)).collect())
    }

    /// Tries each piece at either end of the narrowest valley, then floods that and does the same with the next.
    /// Returns the work done.
    fn expand(&self, parent: &Node, number: u32, candidates: &mut Candidates, stream: &mut Stream) -> usize {
        let none = LeastTwo([f32::INFINITY; 2]);
        let (mut thinnest, mut tallest, mut work) = ([none; 2], none, parent.left.count_ones() as usize);
        for piece in bits(parent.left).map(|i| &self.pieces[i]) {
            (thinnest, tallest) = ([0, 1].map(|k| thinnest[k].with(piece.least(k))), tallest.with(-piece.least(1)));
        }
        let (mut outline, top) = (parent.outline, self.sides[1]);
        while let Some(valley) = outline.narrowest_valley(top).filter(|_| outline.waste <= self.allowed_waste) {
            let left_end = outline.left_end(&valley);
            for i in bits(parent.left).filter(|&i| !self.pieces[i].is_twin || parent.left >> (i - 1) & 1 == 0) {
                let piece = &self.pieces[i];
                let (left, content) = (parent.left & !(1 << i), parent.content + piece.size[0] * piece.size[1]);
                let least_cost = outline.waste / self.allowed_waste - self.content_gain * content / self.content;
                work += 1;
                for (is_turned, on_the_right) in [(false, false), (false, true), (true, false), (true, true)] {
                    let [width, height] = if is_turned { [piece.size[1], piece.size[0]] } else { piece.size };
                    let has_one_place = width == valley.width || outline.segments == 1;
                    let is_repeat = (is_turned && !piece.can_turn) || (on_the_right && has_one_place);
                    if is_repeat || width > valley.width || valley.floor + height > top || least_cost >= candidates.bar
                    {
                        continue;
                    }
                    work += NODE_WORK;
                    let (mut after, mut ceiling) = (outline, valley.floor + height);
                    if top - ceiling < thinnest[1].without(piece.least(1)) {
                        (after.waste, ceiling) = (after.waste + (top - ceiling) * width, top);
                    }
                    if !after.build(&valley, width, ceiling, on_the_right) {
                        continue;
                    }
                    let narrowest = thinnest[0].without(piece.least(0));
                    while let Some(slot) = after.narrowest_valley(top).filter(|slot| slot.width < narrowest) {
                        after.flood(&slot);
                    }
                    if left != 0
                        && (after.waste > self.allowed_waste || after.lowest() - tallest.without(-piece.least(1)) > top)
                    {
                        continue;
                    }
                    let low = [left_end + if on_the_right { valley.width - width } else { 0.0 }, valley.floor];
                    let moment = [(0, width), (1, height)]
                        .map(|(k, edge)| parent.moment[k] + piece.share * (low[k] + (edge - self.sides[k]) / 2.0));
                    let step = Step { parent: number, piece: i as u8, is_turned, low };
                    let mut child = Node {
                        outline: after,
                        left,
                        content,
                        share: parent.share + piece.share,
                        moment,
                        cost: 0.0,
                        step,
                    };
                    child.cost = self.cost(&child) + 1e-3 * stream.random::<f32>();
                    if child.cost < candidates.bar {
                        candidates.add(&child);
                    }
                }
            }
            outline.flood(&valley);
        }
        work
    }

    fn cost(&self, node: &Node) -> f32 {
        let filled = node.content / self.content;
        // The pieces that are left are taken to lie evenly above the outline.
        let rest = [0.0, (1.0 - node.share) * (node.content + node.outline.waste) / self.sides[0] / 2.0];
        let imbalance = |k: usize| excess(node.moment[k] + rest[k], self.tolerance[k]) / self.sides[k];
        node.outline.waste / self.allowed_waste + self.segment_cost * node.outline.segments as f32
            - self.content_gain * filled
            + self.imbalance_cost * (imbalance(0) + imbalance(1)) / (1.2 - node.share.min(1.0))
    }

    fn draft(&self, mut step: Step, history: &[Step]) -> Draft {
        let cells = vec![0.0; 2 * self.pieces.len()];
        let mut draft = Draft { sides: self.axes.map(|k| self.sides[k]).to_vec(), lows: cells.clone(), sizes: cells };
        for _ in &self.pieces {
            let i = usize::from(step.piece);
            for (own, &k) in self.axes.iter().enumerate() {
                draft.lows[2 * i + k] = step.low[own];
                draft.sizes[2 * i + k] = self.pieces[i].size[own ^ usize::from(step.is_turned)];
            }
            step = history[step.parent as usize];
        }
        draft
    }
}
