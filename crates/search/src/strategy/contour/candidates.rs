//! Partial packings, and the best of those that one level leads to.

use super::outline::{Outline, Rectangle};
use crate::geometry::Moment;

#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    /// The step before, in the history.
    pub parent: u32,
    pub piece: u32,
    pub place: Rectangle,
}

/// The sums over a partial packing.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub content: f32,
    pub waste: f32,
    pub gain: f32,
    pub share: f32,
    /// About the middle: that of the shares, and that of all area that is filled or lost.
    pub moment: Moment<2>,
    pub area_moment: Moment<2>,
    pub key: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub outline: Outline,
    pub totals: Totals,
    pub step: Step,
}

/// The best children of a level.
#[derive(Default)]
pub(super) struct Candidates {
    /// Each cost, with the place of its node.
    pub ranking: Vec<(f32, u32)>,
    pub nodes: Vec<Node>,
    vacant: Vec<u32>,
    room: usize,
    /// No node at this cost or more is kept.
    pub bar: f32,
}

impl Candidates {
    pub fn clear(&mut self, room: usize) {
        self.ranking.clear();
        self.nodes.clear();
        self.vacant.clear();
        (self.room, self.bar) = (room, f32::INFINITY);
    }

    pub fn add(&mut self, cost: f32, node: &Node) {
        let at = self.vacant.pop().inspect(|&at| self.nodes[at as usize] = *node).unwrap_or_else(|| {
            self.nodes.push(*node);
            self.nodes.len() as u32 - 1
        });
        self.ranking.push((cost, at));
        if self.ranking.len() > self.room + self.room / 4 {
            self.bar = self.ranking.select_nth_unstable_by(self.room, |a, b| a.0.total_cmp(&b.0)).1.0;
            self.vacant.extend(self.ranking.drain(self.room..).map(|entry| entry.1));
        }
    }
}
