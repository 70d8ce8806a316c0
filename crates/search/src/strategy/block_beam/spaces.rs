//! The empty cuboids of a partly filled container, found lazily.
//!
//! A container with a rough load has very many maximal spaces, and most would be cut again before
//! they are used. So each corner keeps a queue of cuboids that only *cover* its spaces, and a cuboid
//! is split round the solids near its low end when its turn comes. A queue sees the container
//! mirrored so that its own corner is the origin.
//!
//! With support, every space begins on the floor or on a platform, which is added with the block that it tops.

use fearless_simd::prelude::*;

use super::cuboids::{Cuboid, Cuboids};
use crate::params::block_beam::*;

/// A container, and how it is filled.
pub(crate) struct BeamContainer<const D: usize> {
    /// Those of the part that is loaded, and of the whole.
    pub sides: [f32; D],
    pub whole: [f32; D],
    /// No box is set on another so that it ends above this.
    pub roof: f32,
    /// How far that part can slide afterwards.
    pub slide: [f32; D],
    /// Where the centre of gravity should be before it does.
    pub target: [f32; D],
    /// One bit for each axis that is filled from both ends.
    pub two_ended: u32,
    /// Per axis, how much distance from the corner delays a space's turn.
    pub delay: [f32; D],
    /// Per axis, the longest block, and how far from a block a solid still counts as its neighbour.
    pub longest: [f32; D],
    pub reach: [f32; D],
    /// The vertical axis, if boxes need support.
    pub up: Option<usize>,
    pub keep_out: Vec<Cuboid<D>>,
}

impl<const D: usize> BeamContainer<D> {
    /// Each has one bit for each axis on which it is at the high end.
    fn corners(&self) -> impl Iterator<Item = u32> {
        let all = self.two_ended;
        (0..=all).filter(move |&corner| corner & !all == 0)
    }

    /// A cuboid as seen from `corner`, or back again.
    #[inline(always)]
    pub fn mirrored(&self, cuboid: &Cuboid<D>, corner: u32) -> Cuboid<D> {
        let end = |k: usize, own: f32, other: f32| if corner >> k & 1 == 1 { self.sides[k] - other } else { own };
        Cuboid {
            low: std::array::from_fn(|k| end(k, cuboid.low[k], cuboid.high[k])),
            high: std::array::from_fn(|k| end(k, cuboid.high[k], cuboid.low[k])),
        }
    }

    /// Spaces near the corner come first, and of those the large ones.
    #[inline(always)]
    fn turn_of(&self, space: &Cuboid<D>) -> f32 {
        (0..D)
            .map(|k| {
                self.delay[k]
                    * (space.low[k]
                        + SIZE_DELAY * (space.high[k] - space.low[k]).min(LONGEST_COUNTED * self.longest[k]))
            })
            .sum()
    }

    /// About the volume of the largest block that a cover could hold.
    fn use_of(&self, cover: &Cuboid<D>) -> f32 {
        let in_blocks = cover.size().into_iter().zip(self.longest).map(|(edge, longest)| edge / longest);
        in_blocks.map(|blocks| blocks.min(1.0 + blocks * LENGTH_USE)).product()
    }

    /// Whether a place on axis `k` is left to the corner at its other end.
    #[inline(always)]
    pub fn is_past_middle(&self, k: usize, place: f32) -> bool {
        (self.two_ended >> k & 1 == 1) & (2.0 * place > self.sides[k])
    }
}

#[derive(Default)]
pub(crate) struct Queue<const D: usize> {
    pub corner: u32,
    spaces: Cuboids<D>,
    /// Those that take no box of the present stage, and the soonest of their turns.
    postponed: Cuboids<D>,
    soonest_postponed: f32,
    /// What is added to its turns.
    put_off: f32,
    /// The turn and the place of the first cover.
    first: (f32, usize),
    /// The solids that a block from this corner could still come near.
    pub solids: Cuboids<D>,
    /// How many solids were left when some were last forgotten.
    remembered: usize,
    /// A space whose turn is before this may hold a forgotten solid.
    horizon: f32,
}

impl<const D: usize> Queue<D> {
    #[inline(always)]
    pub fn first(&self) -> Cuboid<D> {
        self.spaces.get(self.first.1)
    }

    /// Drops the first cover, and returns the work done.
    #[inline(always)]
    pub fn discard<S: Simd>(&mut self, simd: S) -> usize {
        self.spaces.remove(self.first.1);
        self.first = self.spaces.first(simd);
        self.spaces.chunks() / 2 + 10
    }

    /// Keeps a copy of the first cover for the next stage, and returns the work done.
    #[inline(always)]
    pub fn postpone<S: Simd>(&mut self, simd: S, container: &BeamContainer<D>) -> usize {
        if !self.postponed.hold(simd, &self.first(), container.up) {
            self.postponed.push(&self.first(), self.first.0);
            self.soonest_postponed = self.soonest_postponed.min(self.first.0);
        }
        self.postponed.chunks() + 5
    }

    /// Replaces the first cover by its greatest parts outside `solid`, but for those that are thinner
    /// than `thinnest` or lie within another. Returns the work done.
    #[inline(always)]
    pub fn split<S: Simd>(
        &mut self,
        simd: S,
        container: &BeamContainer<D>,
        thinnest: &[f32; D],
        solid: &Cuboid<D>,
    ) -> usize {
        let space = self.first();
        self.spaces.remove(self.first.1);
        let held = self.spaces.hold_parts(simd, &space, solid, container.up);
        // Reading many keys at once would have to wait for each that is written now.
        self.first = self.spaces.first(simd);
        for k in 0..D {
            if (solid.low[k] - space.low[k] >= thinnest[k]) & !held[0][k] {
                let mut below = space;
                below.high[k] = solid.low[k];
                self.push(container, &below);
            }
            let is_own = !container.is_past_middle(k, solid.high[k] + thinnest[k] / 2.0) & (container.up != Some(k));
            if (space.high[k] - solid.high[k] >= thinnest[k]) & !held[1][k] & is_own {
                let mut above = space;
                above.low[k] = solid.high[k];
                self.push(container, &above);
            }
        }
        let work = 2 * self.spaces.chunks() + self.solids.chunks() + 30 + self.thin_out(simd, container);
        work * D.max(3) / 3
    }

    #[inline(always)]
    fn push(&mut self, container: &BeamContainer<D>, space: &Cuboid<D>) {
        let turn = container.turn_of(space);
        self.first = if turn < self.first.0 { (turn, self.spaces.len()) } else { self.first };
        self.spaces.push(space, turn);
    }

    /// Returns the work done.
    #[inline(always)]
    fn thin_out<S: Simd>(&mut self, simd: S, container: &BeamContainer<D>) -> usize {
        let most = MOST_SPACES[D.clamp(3, 5) - 3];
        if self.spaces.len() <= most {
            return 0;
        }
        self.spaces.keep_better_half(|cover| container.use_of(cover));
        self.first = self.spaces.first(simd);
        3 * most
    }

    fn add_solid(&mut self, container: &BeamContainer<D>, solid: &Cuboid<D>) {
        let is_far = |k: usize| container.is_past_middle(k, solid.low[k] - container.longest[k] - container.reach[k]);
        let is_open = self.first.0.min(self.soonest_postponed) < f32::INFINITY;
        if (is_open || container.up.is_some()) && !(0..D).any(is_far) {
            self.solids.push(solid, (0..D).map(|k| container.delay[k] * (solid.high[k] + container.reach[k])).sum());
        }
        if is_open && self.solids.len() > FEW_SOLIDS + self.remembered + self.remembered / 8 {
            // Turns only grow, so every later space begins beyond these solids on some axis. Only a platform can
            // reach back, by about a block.
            let reach_back =
                container.up.map_or(0.0, |_| (0..D).map(|k| container.delay[k] * container.longest[k]).sum());
            if self.remembered > MOST_REMEMBERED && self.first.0.is_finite() {
                // In a long load, the holes far behind the front would keep every solid in the list.
                let recent = self.first.0 - (0..D).map(|k| container.delay[k] * container.longest[k]).sum::<f32>();
                self.postponed.remove_keys_under(recent);
                self.soonest_postponed = self.soonest_postponed.max(recent);
            }
            self.horizon = self.horizon.max(self.first.0.min(self.soonest_postponed) - reach_back);
            self.solids.remove_keys_under(self.horizon);
            self.remembered = self.solids.len();
        }
    }

    fn add_platform(&mut self, container: &BeamContainer<D>, space: &Cuboid<D>) {
        let distance: f32 = (0..D).map(|k| container.delay[k] * space.low[k]).sum();
        if distance >= self.horizon && !(0..D).any(|k| container.is_past_middle(k, space.low[k])) {
            self.push(container, space);
        }
    }
}

#[derive(Default)]
pub(crate) struct Spaces<const D: usize> {
    queues: Vec<Queue<D>>,
}

impl<const D: usize> Spaces<D> {
    pub fn empty(&mut self, container: &BeamContainer<D>) {
        self.queues.resize_with(container.corners().count(), Queue::default);
        let whole = Cuboid { low: [0.0; D], high: container.sides };
        for (queue, corner) in self.queues.iter_mut().zip(container.corners()) {
            (queue.corner, queue.first, queue.remembered) = (corner, (container.turn_of(&whole), 0), 0);
            (queue.horizon, queue.soonest_postponed) = (f32::NEG_INFINITY, f32::INFINITY);
            queue.postponed.clear();
            queue.solids.clear();
            queue.spaces.clear();
            queue.spaces.push(&whole, queue.first.0);
        }
        for zone in &container.keep_out {
            self.add_solid(container, zone);
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.queues.resize_with(other.queues.len(), Queue::default);
        for (queue, other) in self.queues.iter_mut().zip(&other.queues) {
            queue.spaces.copy_from(&other.spaces);
            queue.solids.copy_from(&other.solids);
            (queue.corner, queue.first, queue.remembered) = (other.corner, other.first, other.remembered);
            queue.postponed.copy_from(&other.postponed);
            (queue.horizon, queue.soonest_postponed) = (other.horizon, other.soonest_postponed);
        }
    }

    /// Gives the postponed spaces another turn, and returns the work done.
    pub fn reopen(&mut self, container: &BeamContainer<D>) -> usize {
        let mut work = 0;
        for queue in &mut self.queues {
            (0..queue.postponed.len()).for_each(|at| queue.push(container, &queue.postponed.get(at)));
            work += 5 * queue.postponed.len();
            queue.postponed.clear();
            queue.soonest_postponed = f32::INFINITY;
        }
        work
    }

    /// Returns the work done.
    pub fn add_solid(&mut self, container: &BeamContainer<D>, solid: &Cuboid<D>) -> usize {
        self.queues.iter_mut().for_each(|queue| queue.add_solid(container, &container.mirrored(solid, queue.corner)));
        3 * self.queues.len()
    }

    /// Adds the space over a platform. It may hold solids.
    pub fn add_platform(&mut self, container: &BeamContainer<D>, space: &Cuboid<D>) {
        for queue in self.queues.iter_mut().filter(|_| (0..D).all(|k| space.low[k] < space.high[k])) {
            queue.add_platform(container, &container.mirrored(space, queue.corner));
        }
    }

    /// The solids as seen from the low corner. They are all there while no space has had its turn.
    pub fn solids(&self) -> &Cuboids<D> {
        &self.queues[0].solids
    }

    /// Puts off the corners at the high end of each axis by `delay`, and those at its low end by the opposite.
    #[inline(always)]
    pub fn put_off(&mut self, delay: &[f32; D]) {
        for queue in &mut self.queues {
            queue.put_off = (0..D).map(|k| if queue.corner >> k & 1 == 1 { delay[k] } else { -delay[k] }).sum();
        }
    }

    /// The queue whose first cover has its turn.
    #[inline(always)]
    pub fn next(&mut self) -> Option<&mut Queue<D>> {
        let (mut soonest, mut chosen) = (f32::INFINITY, usize::MAX);
        for (number, queue) in self.queues.iter().enumerate() {
            let turn = queue.first.0 + queue.put_off;
            (soonest, chosen) = if turn < soonest { (turn, number) } else { (soonest, chosen) };
        }
        self.queues.get_mut(chosen)
    }
}
