//! What must hold for every problem. `Sample::solve` checks each packing and its bound.

use boxpack::{Method, Packing, Status};
use rand::RngExt;

use crate::sample::{Sample, options, random, seeds, volume};

const DIMENSIONS: [usize; 9] = [1, 2, 2, 3, 3, 3, 4, 5, 8];

fn check(sample: &Sample, method: Method) {
    let solution = sample.solve_with(&options(method, 8));
    let is_limited = sample.max.iter().all(|side| side.is_finite());
    match solution.status() {
        Status::Optimal | Status::Feasible => assert!(volume(&solution) >= sample.content() * (1.0 - 1e-8)),
        Status::NotFound => assert!(is_limited || method == Method::Paper, "{sample:?}"),
        Status::Infeasible => assert!(solution.message().contains("greatest sides")),
    }
}

fn check_all(rounds: u64, method: Method, most_boxes: usize, spread: f64) {
    for seed in seeds(rounds) {
        let mut random = random(seed);
        let count = random.random_range(1..=most_boxes);
        check(&Sample::mixed(&mut random, DIMENSIONS[seed as usize % 9], count, spread), method);
    }
}

#[test]
fn the_default_search_handles_any_mix() {
    check_all(200, Method::Auto, 60, 0.0);
    check_all(10, Method::Auto, 700, 0.0);
}

#[test]
fn the_default_search_handles_many_boxes_of_few_kinds() {
    for seed in seeds(45) {
        let mut random = random(seed);
        let copies: Vec<usize> = (0..random.random_range(1..5)).map(|_| random.random_range(1..60)).collect();
        let sample = Sample::mixed(&mut random, DIMENSIONS[seed as usize % 9], copies.len(), 0.0);
        let mut sample = sample.repeated(&copies);
        if random.random() {
            sample.weights.iter_mut().for_each(|weight| *weight += random.random::<f64>());
        }
        check(&sample, Method::Auto);
    }
}

#[test]
fn the_default_search_handles_a_few_boxes_that_carry_the_weight() {
    for seed in seeds(45) {
        let (mut random, dim) = (random(seed), DIMENSIONS[seed as usize % 9]);
        let dominant = random.random_range(1..6);
        let copies = [vec![1; dominant], vec![random.random_range(20..90); 2]].concat();
        let mut sample = Sample::mixed(&mut random, dim, copies.len(), 0.0).repeated(&copies);
        sample.weights[..dominant].fill_with(|| random.random_range(200.0..900.0));
        sample.tolerance[0] = 0.0;
        check(&sample, Method::Auto);
    }
}

#[test]
fn the_papers_method_handles_any_mix() {
    check_all(90, Method::Paper, 10, 0.0);
}

#[test]
fn sizes_may_be_nine_orders_of_magnitude_apart() {
    check_all(150, Method::Auto, 30, 9.0);
    check_all(45, Method::Paper, 8, 9.0);
}

#[test]
fn the_shortest_and_the_longest_lengths_work() {
    for (dim, factor) in [(8, 1e-30), (8, 1e28), (2, 1e-30), (3, 1e28)] {
        assert!(Sample::balanced(1, dim, 14).scaled(factor).solve(8).packing().is_some());
    }
    let extremes = (0..14).map(|i| (0..3).map(|k| if (i >> k) % 2 == 0 { 1e-30 } else { 1e30 }).collect());
    assert!(Sample::plain(extremes.collect()).solve(8).packing().is_some());
}

/// The contour search ends at once on these, so it widens its search many times in one start.
#[test]
fn two_kinds_of_very_different_size_are_packed() {
    let sizes = [vec![vec![23_780_214.0, 620_202_964.0]; 12], vec![vec![409_963.0, 2190.0]; 5]].concat();
    assert!(Sample::plain(sizes).solve(40).packing().is_some());
}

#[test]
fn one_box_may_have_all_the_weight() {
    let mut sample = Sample::balanced(2, 3, 15);
    sample.weights.fill(0.0);
    sample.weights[3] = 1.0;
    let solution = sample.solve(12);
    assert!(solution.packing().unwrap().centers()[9..12].iter().all(|x| x.abs() < 1e-6));
}

#[test]
fn verification_agrees_with_a_check_of_every_pair() {
    let mut faults = std::collections::BTreeSet::new();
    for seed in seeds(300) {
        let mut random = random(seed);
        let sample = Sample::mixed(&mut random, 1 + seed as usize % 4, 40, 0.0);
        let solution = sample.solve(1);
        let Some(packing) = solution.packing() else { continue };
        let mut parts = [packing.sides(), packing.centers(), packing.sizes()].map(<[f64]>::to_vec);
        let part = &mut parts[[0, 1, 1, 1, 1, 2][random.random_range(0..6)]];
        let at = random.random_range(0..part.len());
        part[at] += random.random_range(-0.5..0.5);
        let spoilt = Packing::new(&parts[0], &parts[1], &parts[2]).unwrap();
        let verdict = boxpack::verify(&sample.problem(), &spoilt).unwrap();
        assert_eq!(verdict.fault.is_some(), sample.fault(&spoilt).is_some(), "{verdict:?} for {sample:?}");
        faults.insert(sample.fault(&spoilt));
    }
    assert_eq!(faults.len(), 6, "only {faults:?} came up");
}
