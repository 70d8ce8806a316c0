use rand::SeedableRng;

use super::*;
use crate::model::{MAX_DIM, Problem, Turns};
use crate::verify::Verdict;

const TABLE_1: [f64; 12] = [8.0, 25.0, 6.0, 20.0, 10.0, 5.0, 7.0, 16.0, 3.0, 12.0, 15.0, 6.0];

fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn table_1(scale: f64, balanced: bool) -> Model {
    let mut problem = Problem::new(3, &TABLE_1.map(|edge| edge * scale)).unwrap();
    if balanced {
        problem.set_weights(&[1.0; 4]).unwrap();
        problem.set_balance(&[1e-6 * scale; 3]).unwrap();
    }
    problem.model().unwrap()
}

/// A problem with every feature of the model. The first side has limits, unless it is the only one.
fn random_model(dim: usize, count: usize, scale: f64) -> Model {
    let mut rng = seeded((count * MAX_DIM + dim) as u64);
    let mut draw = |length: usize, low: f64, high: f64| -> Vec<f64> {
        (0..length).map(|_| scale * rng.random_range(low..high)).collect()
    };
    let mut problem = Problem::new(dim, &draw(count * dim, 1.0, 5.0)).unwrap();
    problem.set_weights(&draw(count, 0.0, 1.0)).unwrap();
    problem.set_wall_gaps(&draw(count, 0.0, 0.3)).unwrap();
    problem.set_gap(0.2 * scale).unwrap();
    for (i, gap) in draw(count / 2, 0.0, 1.0).into_iter().enumerate() {
        problem.set_pair_gap(i, count - 1 - i, gap).unwrap();
    }
    problem
        .set_balance(&[0.01, f64::INFINITY, 0.0].repeat(3).iter().map(|t| t * scale).collect::<Vec<_>>()[..dim])
        .unwrap();
    problem.set_turns(&[Turns::Any, Turns::None, Turns::Upright].repeat(count)[..count]).unwrap();
    if dim > 1 {
        let (mut min, mut max) = (vec![0.0; problem.dim()], vec![f64::INFINITY; problem.dim()]);
        (min[0], max[0]) = (7.0 * scale, 9.0 * scale);
        problem.set_side_limits(&min, &max).unwrap();
    }
    problem.model().unwrap()
}

/// The packings of the starts that gave one, each verified.
fn packings(model: &Model, settings: &Settings, starts: u64) -> Vec<Arrangement> {
    let mut runner = Runner::new(model, settings).unwrap();
    let found: Vec<_> = (0..starts).filter_map(|seed| runner.run(model, &mut seeded(seed), &mut || false)).collect();
    found.iter().for_each(|packing| assert!(Verdict::accepts(model, packing)));
    found
}

fn least_volume(packings: &[Arrangement]) -> f64 {
    packings.iter().map(Arrangement::volume).fold(f64::INFINITY, f64::min)
}

/// The paper's formulas one term at a time, in the problem's units.
fn plain_penalty(model: &Model, [p1, p2, p3]: [f64; 3], point: &[f64]) -> (f64, Vec<f64>) {
    let (dim, count) = (model.dim, model.count());
    let at = |i: usize, k: usize| dim + k * count + i;
    let floor =
        |k: usize| (0..count).map(|i| model.size(i)[k] + 2.0 * model.wall_gap(i)[k]).fold(model.min_sides[k], f64::max);
    let volume: f64 = (0..dim).map(|k| point[k].max(floor(k))).product();
    let (mut f, mut g) = (volume, vec![0.0; point.len()]);
    for k in 0..dim {
        g[k] = if point[k] > floor(k) { volume / point[k] } else { 0.0 };
        let side = point[k].min(model.max_sides[k]);
        for i in 0..count {
            let excess = point[at(i, k)].abs() + model.size(i)[k] / 2.0 + model.wall_gap(i)[k] - side / 2.0;
            if excess > 0.0 {
                f += p1 * excess;
                g[at(i, k)] += p1.copysign(point[at(i, k)]);
                g[k] -= if side == point[k] { p1 / 2.0 } else { 0.0 };
            }
        }
        let offset: f64 = (0..count).map(|i| model.shares[i] * point[at(i, k)]).sum();
        if offset.abs() > model.tolerance[k] {
            f += p3 * (offset.abs() - model.tolerance[k]);
            (0..count).for_each(|i| g[at(i, k)] += p3.copysign(offset) * model.shares[i]);
        }
    }
    for (i, j) in (0..count).flat_map(|i| (i + 1..count).map(move |j| (i, j))) {
        let apart = |k: usize| point[at(i, k)] - point[at(j, k)];
        let depth =
            |k: usize| (model.size(i)[k] + model.size(j)[k]) / 2.0 + model.gaps.between(i, j, k) - apart(k).abs();
        let k = (0..dim).min_by(|&a, &b| depth(a).total_cmp(&depth(b))).unwrap();
        if depth(k) > 0.0 {
            f += p2 * depth(k);
            g[at(i, k)] -= p2.copysign(apart(k));
            g[at(j, k)] += p2.copysign(apart(k));
        }
    }
    (f, g)
}

#[test]
fn every_kernel_gives_the_plain_penalty_function() {
    let shapes = (1..=MAX_DIM).flat_map(|dim| [1, 2, 7, 8, 9, 16, 17, 43].map(|count| (dim, count)));
    for (dim, count) in shapes {
        let (model, mut rng) = (random_model(dim, count, 1.0), seeded(1));
        let penalties = [2.0, 3.0, 7.0].map(|p| p * 5_f64.powi(dim as i32));
        let scaled = Scaled::new(&model, &Settings { penalties: Some(penalties), ralg: None });
        let unit_volume = scaled.unit.powi(dim as i32);
        for (kernel, level) in crate::base::simd::levels() {
            let mut penalty = Penalty::new(&model, &scaled, level).unwrap();
            penalty.set_sizes(&model, &scaled, &model.boxes.sizes);
            for spread in [0.5, 2.0, 3.0, 6.0, 40.0] {
                let range = |at: usize| if at < dim { -2.0..12.0 } else { -spread..spread };
                let point: Vec<f64> = (0..variables(&model)).map(|at| rng.random_range(range(at))).collect();
                let (expected, expected_slopes) = plain_penalty(&model, penalties, &point);
                let mut slopes = vec![f64::NAN; point.len()];
                let value = penalty.evaluate(&point.iter().map(|x| x / scaled.unit).collect::<Vec<_>>(), &mut slopes);
                let case = format!("{kernel}, {count} boxes in {dim} dimensions, spread {spread}");
                assert!((value * unit_volume / expected - 1.0).abs() < 1e-7, "{case}");
                for (slope, expected) in slopes.iter().zip(expected_slopes) {
                    assert!((slope * unit_volume / scaled.unit - expected).abs() < 1e-6 * penalties[2], "{case}");
                }
            }
        }
    }
}

#[test]
fn table_1_is_solved_with_and_without_balance() {
    for (balanced, optimum) in [(false, 4368.0), (true, 4452.0)] {
        let volume = least_volume(&packings(&table_1(1.0, balanced), &Settings::default(), 300));
        assert!((volume / optimum - 1.0).abs() < 1e-6, "{volume}");
    }
}

#[test]
fn every_start_gives_the_same_packing_in_other_units() {
    let models: [&dyn Fn(f64) -> Model; 2] = [&|scale| table_1(scale, true), &|scale| random_model(3, 9, scale)];
    for model in models {
        let plain = packings(&model(1.0), &Settings::default(), 40);
        for scale in [1e-6, 1e6] {
            let scaled = packings(&model(scale), &Settings::default(), 40);
            assert!(!plain.is_empty() && scaled.len() == plain.len());
            for (a, b) in plain.iter().zip(&scaled) {
                let mut lengths = a.sides.iter().zip(&b.sides).chain(a.centers.iter().zip(&b.centers));
                assert!(lengths.all(|(a, b)| (a - b / scale).abs() < 1e-9), "{a:?}\n{b:?}");
            }
        }
    }
}

#[test]
fn the_whole_model_is_packed_in_every_dimension() {
    for dim in 1..=MAX_DIM {
        for count in [1, 2, 6, 11] {
            let found = packings(&random_model(dim, count, 1.0), &Settings::default(), 10).len();
            assert!(found >= 5, "{found} packings of {count} boxes in {dim} dimensions");
        }
    }
}

#[test]
fn boxes_are_turned_to_fit_the_limits() {
    let mut problem = Problem::new(3, &[1.0, 2.0, 3.0, 3.0, 1.0, 2.0]).unwrap();
    problem.set_side_limits(&[0.0; 3], &[f64::INFINITY, 2.0, 1.0]).unwrap();
    assert!(packings(&problem.model().unwrap(), &Settings::default(), 5).is_empty());
    problem.set_turns(&[Turns::Any; 2]).unwrap();
    let found = packings(&problem.model().unwrap(), &Settings::default(), 20);
    assert!(found.iter().all(|packing| packing.sizes == [3.0, 2.0, 1.0, 3.0, 2.0, 1.0]));
    assert!((least_volume(&found) - 12.0).abs() < 1e-9);
}

#[test]
fn the_callers_settings_are_in_the_problems_units() {
    let volumes = |scale: f64, p3: f64| -> Vec<f64> {
        let penalties = Some([2000.0, 2000.0, p3].map(|p| p * scale * scale));
        let mut params = Params::default();
        (params.h0, params.epsx, params.epsg) = (30.0 * scale, 1e-3 * scale, 1e-3 * scale * scale);
        let ralg = Some(params);
        let found = packings(&table_1(scale, true), &Settings { penalties, ralg }, 20);
        found.iter().map(|packing| (packing.volume() / scale.powi(3) * 100.0 + 0.123).round()).collect()
    };
    assert_eq!(volumes(1.0, 8000.0), volumes(1e-4, 8000.0));
    // With no P3 the run ignores balance, and the finish alone restores it.
    assert_ne!(volumes(1.0, 8000.0), volumes(1.0, 0.0));
}

#[test]
fn a_start_depends_on_its_stream_alone() {
    let model = random_model(3, 12, 1.0);
    let mut runner = Runner::new(&model, &Settings::default()).unwrap();
    let mut backwards: Vec<_> =
        (0..6).rev().filter_map(|seed| runner.run(&model, &mut seeded(seed), &mut || false)).collect();
    backwards.reverse();
    assert_eq!(backwards, packings(&model, &Settings::default(), 6));
}

#[test]
fn the_largest_problem_gives_a_packing_when_interrupted() {
    let sizes = |count: usize| (0..2 * count).map(|at| (1 + at % 7) as f64).collect::<Vec<_>>();
    let model = Problem::new(2, &sizes(MAX_VARIABLES / 2 - 1)).unwrap().model().unwrap();
    let mut looks = 0;
    let packing = Runner::new(&model, &Settings::default()).unwrap().run(&model, &mut seeded(1), &mut || {
        looks += 1;
        looks >= 3
    });
    assert!(Verdict::accepts(&model, &packing.unwrap()));
    assert!(looks <= 4, "it went on for {looks} looks");

    let error = check(&Problem::new(2, &sizes(MAX_VARIABLES / 2)).unwrap().model().unwrap()).unwrap_err();
    assert!(error.message.contains("2050 variables") && error.message.contains("AUTO"), "{error}");
}
