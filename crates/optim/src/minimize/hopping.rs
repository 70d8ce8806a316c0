//! Basin hopping (Wales and Doye, 1997) on several chains: which local minimum the next start should leave from.
//!
//! A chain takes every hop that lowers it. When it stalls it walks on to the best of its failed hops, which leads out of
//! a funnel's shallow pits. When walking too has long gained nothing, it is renewed from a fresh start.

use std::collections::VecDeque;

use rand::RngExt;

use super::starts::seed_from;
use crate::base::random::{Stream, stream};

const FEWEST_CHAINS: usize = 3;
/// Hops that run at once cannot build on each other, so many workers get more chains.
const OPEN_HOPS_PER_CHAIN: usize = 8;
/// A chain stalls after this many failed hops in a row.
const PATIENCE: u32 = 25;
/// A chain is renewed after this many walks that did not lower its best value.
const MOST_WALKS: u32 = 30;
/// Two values this close, as a share of the way from the best value to a typical hop's, are taken for one minimum.
const SAME_MINIMUM: f64 = 0.01;

struct Point {
    f: f64,
    x: Vec<f64>,
}

struct Chain {
    at: Point,
    /// The best hop from `at` that failed.
    runner_up: Option<Point>,
    failures: u32,
    least_f: f64,
    walks: u32,
    /// A running mean of how far failed hops end above `at`.
    rise: f64,
}

/// Its course depends on the seed and on the order of `choose` and `learn` alone.
pub(super) struct Chains {
    /// `None` waits for a fresh start.
    chains: Vec<Option<Chain>>,
    /// The chain of each start that has not ended, oldest first, and whether that start is a hop.
    open: VecDeque<(usize, bool)>,
    stream: Stream,
}

impl Chains {
    pub fn new(seed: u64) -> Self {
        // No start has this number.
        Self { chains: Vec::new(), open: VecDeque::new(), stream: stream(seed, u64::MAX) }
    }

    /// The point from which the next start hops, and a seed for the move; `None` for a fresh start.
    pub fn choose(&mut self) -> Option<(&[f64], i64)> {
        let count = self.chains.len().max(FEWEST_CHAINS).max(self.open.len() / OPEN_HOPS_PER_CHAIN);
        self.chains.resize_with(count, || None);
        // The lower of two, so that good chains get more hops.
        let [a, b] = [(); 2].map(|()| self.stream.random_range(0..count));
        let value = |index: usize| self.chains[index].as_ref().map_or(f64::NEG_INFINITY, |chain| chain.at.f);
        let index = if value(b) < value(a) { b } else { a };
        self.open.push_back((index, self.chains[index].is_some()));
        self.chains[index].as_ref().map(|chain| (&chain.at.x[..], seed_from(&mut self.stream)))
    }

    /// Takes the end of the oldest open start.
    pub fn learn(&mut self, f: f64, x: Vec<f64>) {
        let Some((index, is_hop)) = self.open.pop_front() else { return };
        match &mut self.chains[index] {
            Some(chain) if is_hop || f < chain.at.f => {
                chain.hear(Point { f, x });
                self.chains[index].take_if(|chain| chain.walks > MOST_WALKS);
            }
            empty @ None if !is_hop && f.is_finite() => {
                let at = Point { f, x };
                *empty = Some(Chain { at, runner_up: None, failures: 0, least_f: f, walks: 0, rise: 0.0 });
            }
            _ => {}
        }
    }
}

impl Chain {
    fn hear(&mut self, end: Point) {
        let is_new = [self.at.f, self.least_f].iter().all(|known| (end.f - known).abs() > SAME_MINIMUM * self.rise);
        if is_new && end.f < self.at.f {
            if end.f < self.least_f {
                (self.least_f, self.walks) = (end.f, 0);
            }
            (self.at, self.runner_up, self.failures) = (end, None, 0);
            return;
        }
        if is_new && end.f.is_finite() {
            self.rise += (end.f - self.at.f - self.rise) / f64::from(PATIENCE);
            self.runner_up = self.runner_up.take().filter(|other| other.f <= end.f).or(Some(end));
        }
        self.failures += 1;
        if self.failures == PATIENCE {
            (self.failures, self.walks) = (0, self.walks + 1);
            if let Some(next) = self.runner_up.take() {
                self.at = next;
            }
        }
    }
}
