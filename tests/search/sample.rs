//! Random problems over the whole model, and a check of a packing that shares no code with the library.

use std::ops::ControlFlow;

use boxpack::{Method, Options, Packing, Problem, Solution, Turns};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub type Random = Xoshiro256PlusPlus;

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// How many seeds a test tries: `usual`, times `BOXPACK_TEST_ROUNDS` for a longer hunt.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("BOXPACK_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub dim: usize,
    pub sizes: Vec<Vec<f64>>,
    pub weights: Vec<f64>,
    pub walls: Vec<f64>,
    pub turns: Vec<Turns>,
    pub gap: f64,
    pub pair_gaps: Vec<(usize, usize, f64)>,
    pub tolerance: Vec<f64>,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
}

impl Sample {
    pub fn plain(sizes: Vec<Vec<f64>>) -> Self {
        let (dim, count) = (sizes[0].len(), sizes.len());
        Self {
            dim,
            weights: sizes.iter().map(|size| size.iter().product()).collect(),
            sizes,
            walls: vec![0.0; count],
            turns: vec![Turns::None; count],
            gap: 0.0,
            pair_gaps: Vec::new(),
            tolerance: vec![f64::INFINITY; dim],
            min: vec![0.0; dim],
            max: vec![f64::INFINITY; dim],
        }
    }

    /// Whole edges from 10 to 50 and weights from 1 to 50, balanced on every axis.
    pub fn balanced(seed: u64, dim: usize, count: usize) -> Self {
        let mut random = random(seed);
        let mut whole = |low: i32| f64::from(random.random_range(low..=50));
        let sizes = (0..count).map(|_| (0..dim).map(|_| whole(10)).collect()).collect();
        Self { weights: (0..count).map(|_| whole(1)).collect(), tolerance: vec![0.0; dim], ..Self::plain(sizes) }
    }

    /// Each part of the model is on or off by chance. Edges are `spread` orders of magnitude apart.
    pub fn mixed(random: &mut Random, dim: usize, count: usize, spread: f64) -> Self {
        let is_whole = random.random_bool(0.5);
        let length = |random: &mut Random, most: f64| {
            let length = random.random_range(1.0..most) * 10_f64.powf(spread * random.random::<f64>());
            if is_whole { length.round() } else { length }
        };
        let mut sample = Self::plain((0..count).map(|_| (0..dim).map(|_| length(random, 9.0)).collect()).collect());
        if random.random_bool(0.6) {
            sample.weights = (0..count).map(|i| f64::from(random.random_range(i32::from(i == 0)..5))).collect();
        }
        if random.random_bool(0.4) {
            sample.gap = length(random, 3.0) / 2.0;
        }
        match random.random_range(0..4) {
            0 => sample.walls.fill(length(random, 3.0) / 2.0),
            1 => sample.walls.fill_with(|| (length(random, 4.0) - 1.0) / 2.0),
            _ => {}
        }
        let turn = |random: &mut Random| [Turns::None, Turns::Upright, Turns::Any][random.random_range(0..3)];
        match random.random_range(0..4) {
            0 => sample.turns.fill(turn(random)),
            1 => sample.turns.fill_with(|| turn(random)),
            _ => {}
        }
        let twin_share = [0.0, 0.0, 0.4, 0.9][random.random_range(0..4)];
        for i in (1..count).filter(|_| random.random_bool(twin_share)).collect::<Vec<_>>() {
            sample.sizes[i] = sample.sizes[i - 1].clone();
            (sample.weights[i], sample.walls[i]) = (sample.weights[i - 1], sample.walls[i - 1]);
            sample.turns[i] = sample.turns[i - 1];
        }
        for j in (1..count).filter(|_| count > 1 && random.random_bool(0.5)).collect::<Vec<_>>() {
            if is_whole == count.is_multiple_of(2) {
                sample.pair_gaps.push((random.random_range(0..j), j, length(random, 5.0) - 1.0));
            }
        }
        if random.random_bool(0.6) {
            sample.tolerance.fill_with(|| [0.0, 1e-6, 0.3, f64::INFINITY][random.random_range(0..4)]);
        }
        if random.random_bool(0.5) {
            let side = 9.0 * (count as f64).powf(1.0 / dim as f64);
            for k in 0..dim {
                let limit = length(random, 1.5 * side) + 5.0;
                (sample.min[k], sample.max[k]) =
                    [(0.0, limit), (limit, limit), (limit, f64::INFINITY), (0.0, f64::INFINITY)]
                        [random.random_range(0..4)];
            }
        }
        sample
    }

    /// Box `i` comes `copies[i]` times, and no pair has a gap of its own.
    pub fn repeated(&self, copies: &[usize]) -> Self {
        fn repeat<T: Clone>(values: &[T], copies: &[usize]) -> Vec<T> {
            values.iter().zip(copies).flat_map(|(value, &count)| vec![value.clone(); count]).collect()
        }
        Self {
            sizes: repeat(&self.sizes, copies),
            weights: repeat(&self.weights, copies),
            walls: repeat(&self.walls, copies),
            turns: repeat(&self.turns, copies),
            pair_gaps: Vec::new(),
            ..self.clone()
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let scale = |lengths: &Vec<f64>| lengths.iter().map(|length| length * factor).collect::<Vec<_>>();
        Self {
            sizes: self.sizes.iter().map(scale).collect(),
            walls: scale(&self.walls),
            gap: self.gap * factor,
            pair_gaps: self.pair_gaps.iter().map(|&(i, j, gap)| (i, j, gap * factor)).collect(),
            tolerance: scale(&self.tolerance),
            min: scale(&self.min),
            max: scale(&self.max),
            ..self.clone()
        }
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new(self.dim, &self.sizes.concat()).unwrap();
        problem.set_weights(&self.weights).unwrap();
        problem.set_wall_gaps(&self.walls).unwrap();
        problem.set_turns(&self.turns).unwrap();
        problem.set_gap(self.gap).unwrap();
        self.pair_gaps.iter().for_each(|&(i, j, gap)| problem.set_pair_gap(i, j, gap).unwrap());
        problem.set_balance(&self.tolerance).unwrap();
        problem.set_side_limits(&self.min, &self.max).unwrap();
        problem
    }

    pub fn gap_between(&self, i: usize, j: usize) -> f64 {
        self.pair_gaps.iter().find(|pair| (pair.0, pair.1) == (i.min(j), i.max(j))).map_or(self.gap, |pair| pair.2)
    }

    /// How many leading axes box `i` may turn on.
    pub fn loose(&self, i: usize) -> usize {
        match self.turns[i] {
            Turns::Any => self.dim,
            Turns::Upright => self.dim - 1,
            _ => 0,
        }
    }

    pub fn content(&self) -> f64 {
        self.sizes.iter().map(|size| size.iter().product::<f64>()).sum()
    }

    /// Solves, and checks the packing if there is one.
    pub fn solve_with(&self, options: &Options) -> Solution {
        let solution = boxpack::solve_local(&self.problem(), options, |_| ControlFlow::Continue(()));
        let solution = solution.unwrap_or_else(|error| panic!("{error} for {self:?}"));
        if let Some(packing) = solution.packing() {
            assert_eq!(self.fault(packing), None, "{self:?}");
            // A bound that a packing beats is withdrawn.
            assert!(solution.bound().is_some_and(|bound| bound <= packing.volume()), "a false bound for {self:?}");
        }
        solution
    }

    pub fn solve(&self, starts: i64) -> Solution {
        self.solve_with(&options(Method::Auto, starts))
    }

    pub fn fault(&self, packing: &Packing) -> Option<&'static str> {
        let (sides, axes) = (packing.sides(), || 0..self.dim);
        let boxes: Vec<_> = packing.centers().chunks(self.dim).zip(packing.sizes().chunks(self.dim)).collect();
        let exceeds = |length: f64, limit: f64, k: usize| length > limit + 1e-9 * sides[k];
        let offset = |k: usize| {
            boxes.iter().zip(&self.weights).map(|(at, weight)| at.0[k] * weight).sum::<f64>()
                / self.weights.iter().sum::<f64>()
        };
        if axes().any(|k| exceeds(self.min[k], sides[k], k) || exceeds(sides[k], self.max[k], k)) {
            return Some("side");
        } else if axes().any(|k| exceeds(offset(k).abs(), self.tolerance[k], k)) {
            return Some("balance");
        }
        for (i, &(center, size)) in boxes.iter().enumerate() {
            let [mut given, mut turned] = [self.sizes[i].clone(), size.to_vec()];
            [&mut given, &mut turned].into_iter().for_each(|edges| edges[..self.loose(i)].sort_by(f64::total_cmp));
            let touches = |(j, other): (usize, &(&[f64], &[f64]))| {
                let is_near = |gap: f64| {
                    axes().all(|k| exceeds((size[k] + other.1[k]) / 2.0 + gap, (center[k] - other.0[k]).abs(), k))
                };
                is_near(self.gap_between(i, j))
            };
            if given != turned {
                return Some("turn");
            } else if axes().any(|k| exceeds(center[k].abs() + size[k] / 2.0 + self.walls[i], sides[k] / 2.0, k)) {
                return Some("wall");
            } else if boxes[..i].iter().enumerate().any(touches) {
                return Some("pair");
            }
        }
        None
    }
}

pub fn options(method: Method, starts: i64) -> Options {
    let mut options = Options::default();
    options.set_method(method);
    options.set_max_starts(starts).unwrap();
    options
}

pub fn volume(solution: &Solution) -> f64 {
    solution.packing().map_or(f64::INFINITY, Packing::volume)
}
