//! The empty cuboids of a partly filled container, found lazily.
//!
//! A container with a rough load has very many maximal spaces, and most would be cut again before
//! they are used. So each corner keeps a queue of cuboids that only *cover* its spaces, and a cuboid
//! is split round the solids near its own corner when its turn comes.

use fearless_simd::prelude::*;

use super::cuboids::{Cuboid, Cuboids};

/// How much a space's size counts towards its turn, beside its distance from the corner.
const SIZE_DELAY: f32 = -0.02;

/// A container, and the corners from which it is filled.
#[derive(Clone, Copy)]
pub(super) struct Hold<const D: usize> {
    pub sides: [f32; D],
    /// One bit for each axis that is filled from both ends.
    pub two_ended: u32,
    /// Per axis, how much distance from the corner delays a space's turn.
    pub delay: [f32; D],
}

impl<const D: usize> Hold<D> {
    /// Each has one bit for each axis on which it is at the high end.
    fn corners(&self) -> impl Iterator<Item = u32> {
        let all = self.two_ended;
        (0..=all).filter(move |&corner| corner & !all == 0)
    }

    /// Spaces near their corner come first, and of those the large ones.
    /// `None` if any box in the space would be nearer to another corner.
    #[inline(always)]
    fn turn_of(&self, space: &Cuboid<D>, corner: u32, thinnest: &[f32; D]) -> Option<f32> {
        let (mut turn, mut is_past_middle) = (0.0, false);
        for k in 0..D {
            let distance = if corner >> k & 1 == 1 { self.sides[k] - space.high[k] } else { space.low[k] };
            turn += self.delay[k] * (distance + SIZE_DELAY * (space.high[k] - space.low[k]));
            is_past_middle |= (self.two_ended >> k & 1 == 1) & (2.0 * distance + thinnest[k] > self.sides[k]);
        }
        (!is_past_middle).then_some(turn)
    }
}

#[derive(Default)]
struct Queue<const D: usize> {
    corner: u32,
    covers: Cuboids<D>,
    /// The turn and the place of its first cuboid.
    first: (f32, usize),
}

#[derive(Default)]
pub(super) struct Spaces<const D: usize> {
    queues: Vec<Queue<D>>,
    /// The queue whose first cuboid is in hand.
    current: usize,
}

impl<const D: usize> Spaces<D> {
    pub fn empty(&mut self, hold: &Hold<D>) {
        self.queues.resize_with(hold.corners().count(), Queue::default);
        for (queue, corner) in self.queues.iter_mut().zip(hold.corners()) {
            queue.covers.clear();
            queue.covers.push(&Cuboid { low: [0.0; D], high: hold.sides }, -1e9);
            (queue.corner, queue.first) = (corner, (-1e9, 0));
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.queues.resize_with(other.queues.len(), Queue::default);
        for (queue, other) in self.queues.iter_mut().zip(&other.queues) {
            queue.covers.copy_from(&other.covers);
            (queue.corner, queue.first) = (other.corner, other.first);
        }
    }

    /// Takes the cuboid whose turn it is in hand, and gives it with its corner.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(Cuboid<D>, u32)> {
        let mut soonest = f32::INFINITY;
        for (number, queue) in self.queues.iter().enumerate() {
            self.current = if queue.first.0 < soonest { number } else { self.current };
            soonest = soonest.min(queue.first.0);
        }
        let queue = &self.queues[self.current];
        (soonest < f32::INFINITY).then(|| (queue.covers.get(queue.first.1), queue.corner))
    }

    /// Drops the cuboid in hand, and returns the work done.
    #[inline(always)]
    pub fn discard<S: Simd>(&mut self, simd: S) -> usize {
        let queue = &mut self.queues[self.current];
        queue.covers.remove(queue.first.1);
        queue.first = queue.covers.first(simd);
        queue.covers.chunks() / 2 + 10
    }

    /// Replaces the cuboid in hand by its greatest parts outside `solid`, but for those that are thinner
    /// than `thinnest` or lie within another. Returns the work done.
    #[inline(always)]
    pub fn split<S: Simd>(&mut self, simd: S, hold: &Hold<D>, thinnest: &[f32; D], solid: &Cuboid<D>) -> usize {
        let Queue { corner, covers, first } = &mut self.queues[self.current];
        let space = covers.get(first.1);
        let held = covers.hold_parts(simd, first.1, solid);
        covers.remove(first.1);
        for k in 0..D {
            let (mut below, mut above) = (space, space);
            (below.high[k], above.low[k]) = (solid.low[k], solid.high[k]);
            for (part, is_held) in [(below, held[0][k]), (above, held[1][k])] {
                if (part.high[k] - part.low[k] >= thinnest[k]) & !is_held
                    && let Some(turn) = hold.turn_of(&part, *corner, thinnest)
                {
                    covers.push(&part, turn);
                }
            }
        }
        *first = covers.first(simd);
        2 * covers.chunks() + 30
    }
}
