//! Layouts in a given container, through the Rust interface: clearance, links and the caller's own cost.

mod brute_force;
mod constraints;
mod invariance;
mod own_cost;
mod planted;
mod small;

use std::ops::ControlFlow;

use boxpack::{Objective, Options, Problem, Solution};
use rand::SeedableRng;

type Random = rand::rngs::Xoshiro256PlusPlus;
type Link = (usize, usize, f64);

/// A stream for each seed of a test: `usual` of them, times `BOXPACK_TEST_ROUNDS` for a longer hunt.
fn streams(usual: u64) -> impl Iterator<Item = (u64, Random)> {
    let rounds = std::env::var("BOXPACK_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..usual * rounds).map(|seed| (seed, Random::seed_from_u64(seed)))
}

fn starts(number: i64) -> Options {
    let mut options = Options::default();
    options.set_max_starts(number).unwrap();
    options
}

fn in_container(objective: Objective, sides: &[f64], sizes: &[f64]) -> Problem {
    let mut problem = Problem::new(sides.len(), sizes).unwrap();
    problem.add_container(sides, Some(1), 1.0).unwrap();
    problem.set_objective(objective);
    problem
}

fn linked(mut problem: Problem, links: &[Link]) -> Problem {
    problem.set_objective(Objective::Links);
    links.iter().for_each(|&(i, j, weight)| problem.add_link(i, j, weight).unwrap());
    problem
}

fn go_on(_: &Solution) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn checked(problem: &Problem, solution: Result<Solution, boxpack::Error>) -> Solution {
    let solution = solution.unwrap_or_else(|error| panic!("{error} for {problem:?}"));
    if let Some(packing) = solution.packing() {
        assert_eq!(boxpack::verify(problem, packing).unwrap().fault, None, "{problem:?}");
    }
    solution
}

fn solve(problem: &Problem, options: &Options) -> Solution {
    checked(problem, boxpack::solve_local(problem, options, go_on))
}

fn arrange(
    problem: &Problem,
    cost: impl Fn(&[f64], &[f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
) -> Solution {
    checked(problem, boxpack::arrange_local(problem, cost, options, go_on))
}

/// The objective `links`, as a caller would write it.
fn length_of(links: &[Link], dim: usize) -> impl Fn(&[f64], &[f64], &mut [f64]) -> Option<f64> + Sync {
    move |centers, _, subgradient| {
        subgradient.fill(0.0);
        let mut length = 0.0;
        for (&(i, j, weight), k) in links.iter().flat_map(|link| (0..dim).map(move |k| (link, k))) {
            let offset = centers[i * dim + k] - centers[j * dim + k];
            length += weight * offset.abs();
            subgradient[i * dim + k] += weight.copysign(offset);
            subgradient[j * dim + k] -= weight.copysign(offset);
        }
        Some(length)
    }
}

#[track_caller]
fn assert_score(solution: &Solution, expected: f64) {
    let score = solution.score().unwrap_or(f64::NAN);
    assert!((score - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{score} is not {expected}");
}
