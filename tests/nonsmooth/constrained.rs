//! `minimize` under bounds, constraints and limits, and the ends that are no minimum.

use std::cell::Cell;
use std::ops::ControlFlow;

use boxpack::{Conditions, Error, Multistart, Options, RalgParams, RalgReport, RalgStop};
use nalgebra::{DMatrix, DVector};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const INF: f64 = f64::INFINITY;

fn go_on(_: &[f64], _: &RalgReport) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn run(calcfg: impl FnMut(&[f64], &mut [f64]) -> f64, x: &mut [f64], under: &Conditions) -> Result<RalgReport, Error> {
    boxpack::minimize_with(calcfg, x, under, None, go_on)
}

/// Along (1, 2, ...).
fn ramp(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(1..).for_each(|(g, i)| *g = f64::from(i));
    g.iter().zip(x).map(|(g, x)| g * x).sum()
}

fn square(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).for_each(|(g, x)| *g = 2.0 * x);
    x.iter().map(|x| x * x).sum()
}

/// `scale * (x·x − radius_square) = 0`.
fn sphere(radius_square: f64, scale: f64) -> Conditions<'static> {
    let mut conditions = Conditions::default();
    conditions.set_constraints(0, 1, move |x, c, g| {
        c[0] = scale * (square(x, g) - radius_square);
        g.iter_mut().for_each(|g| *g *= scale);
    });
    conditions
}

/// Curved constraints of very different scales, with multipliers chosen so that the least value is 0, at the origin.
#[test]
fn planted_minima_are_reached_without_a_call_outside_the_bounds() {
    for (seed, (n, inequalities, equalities)) in (0..).zip([(3, 2, 1), (8, 12, 0), (10, 0, 4), (16, 9, 5)].repeat(3)) {
        let (mut rng, m) = (Xoshiro256PlusPlus::seed_from_u64(seed), inequalities + equalities);
        let scales = DVector::from_fn(m, |_, _| 10_f64.powf(rng.random_range(-3.0..3.0)));
        let normals = DMatrix::from_fn(m, n, |_, _| rng.random_range(-1.0..1.0));
        let bends = DVector::from_fn(m, |_, _| rng.random_range(0.0..0.1));
        let is_slack = |k: usize| k < inequalities && !k.is_multiple_of(3);
        let multipliers = DVector::from_fn(m, |k, _| if is_slack(k) { 0.0 } else { rng.random_range(0.1..5.0) });
        let lower = Vec::from_iter((0..n).map(|i| [0.0, -INF, -2.0][i % 3]));
        let tilt = DVector::from_fn(n, |i, _| f64::from(u8::from(lower[i] == 0.0))) - normals.tr_mul(&multipliers);
        let within = |x: &[f64]| {
            assert!(x.iter().zip(&lower).all(|(x, low)| (*low..=3.0).contains(x)), "{x:?}");
            DVector::from_column_slice(x)
        };
        let mut conditions = Conditions::default();
        conditions.set_bounds(&lower, &vec![3.0; n]);
        conditions.set_constraints(inequalities, equalities, |x, c, g| {
            let x = within(x);
            for k in 0..m {
                let slack = f64::from(u8::from(is_slack(k)));
                c[k] = scales[k] * (normals.row(k).tr_dot(&x) + bends[k] * x.norm_squared() - slack);
                (0..n).for_each(|i| g[k * n + i] = scales[k] * (normals[(k, i)] + 2.0 * bends[k] * x[i]));
            }
        });
        let start = Vec::from_iter((0..n).map(|_| rng.random_range(-4.0..4.0)));
        for (of_function, of_constraints) in [(false, false), (true, true), (false, true), (true, false)] {
            conditions.set_differences(of_function, of_constraints);
            let mut calls = 0;
            let calcfg = |x: &[f64], g: &mut [f64]| {
                let x = within(x);
                calls += 1;
                if !of_function {
                    g.copy_from_slice((&tilt + 2.0 * &x).as_slice());
                }
                tilt.dot(&x) + x.norm_squared()
            };
            let report = run(calcfg, &mut start.clone(), &conditions).unwrap();
            assert!(report.success() && report.f.abs() < 1e-6 && report.violation <= 1e-6, "seed {seed}: {report:?}");
            assert_eq!(report.ncalls, calls);
        }
    }
}

#[test]
fn a_sphere_is_followed_at_any_scale_from_its_centre_or_from_far() {
    for scale in [1e-6, 1.0, 1e4] {
        for start in [0.0, 0.5, 1e3] {
            let report = run(ramp, &mut [start; 4], &sphere(1.0, scale)).unwrap();
            assert!(report.success() && (report.f + 30_f64.sqrt()).abs() < 1e-5, "{scale}, {start}: {report:?}");
        }
    }
    // Here every subgradient is zero at the start.
    assert!((run(square, &mut [0.0; 3], &sphere(4.0, 1.0)).unwrap().f - 4.0).abs() < 1e-6);
}

#[test]
fn a_function_that_falls_faster_than_any_penalty_is_held() {
    let mut conditions = Conditions::default();
    conditions.set_bounds(&[0.0; 3], &[INF; 3]);
    conditions.set_constraints(1, 0, |x, c, g| c[0] = ramp(x, g) - 18.0);
    let volume = |x: &[f64], g: &mut [f64]| {
        g.copy_from_slice(&[-x[1] * x[2], -x[0] * x[2], -x[0] * x[1]]);
        -x[0] * x[1] * x[2]
    };
    assert!((run(volume, &mut [0.1; 3], &conditions).unwrap().f + 36.0).abs() < 1e-5);
}

#[test]
fn fixed_variables_and_narrow_bounds_are_kept_by_differences() {
    let (mut conditions, mut x) = (Conditions::default(), [7.0; 3]);
    conditions.set_bounds(&[2.0, 1e-9, -INF], &[2.0, 2e-9, -1.0]);
    conditions.set_differences(true, false);
    let report = run(|x, _| x[0] + 1e9 * x[1] - x[2], &mut x, &conditions).unwrap();
    assert!(report.success() && x[0] == 2.0 && (report.f - 4.0).abs() < 1e-6, "{report:?}");
}

#[test]
fn infeasible_and_unbounded_problems_are_said_to_be_so() {
    let mut x = [3.0, 1.0];
    let message = run(ramp, &mut x, &sphere(-2.0, 1.0)).unwrap_err().to_string();
    assert!(message.contains("infeasible") && message.contains("2.000e0") && x[0].abs() < 1e-3, "{message}");
    for (gap, verdict) in [(1.0, "infeasible"), (0.0, "unbounded")] {
        let mut conditions = Conditions::default();
        conditions.set_constraints(1, 1, |x, c, g| {
            c.copy_from_slice(&[gap - (x[0] - 2.1 * x[1]), x[0] - 2.1 * x[1]]);
            g.copy_from_slice(&[-1.0, 2.1, 1.0, -2.1]);
        });
        let outcome = run(ramp, &mut [3.0, 1.0], &conditions);
        assert!(outcome.as_ref().is_err_and(|error| error.to_string().contains(verdict)), "{outcome:?}");
    }
}

#[test]
fn a_wrong_subgradient_is_no_success_and_the_check_names_it() {
    let skewed = |x: &[f64], g: &mut [f64]| square(x, g) + 0.5 * x[1];
    let report = boxpack::minimize(skewed, &mut [1.0, 2.0], None, go_on).unwrap();
    assert_eq!((report.stop, report.success()), (Some(RalgStop::Stalled), false));
    let level = |x: &[f64], g: &mut [f64]| {
        g.fill(0.0);
        x[0]
    };
    assert!(!boxpack::minimize(level, &mut [1.0], Some(&RalgParams::default()), go_on).unwrap().success());
    let tilted = |x: &[f64], g: &mut [f64]| ramp(x, g) + 0.5 * x[1];
    assert_eq!(run(tilted, &mut [1.0, 2.0], &sphere(1.0, 1.0)).unwrap().stop, Some(RalgStop::Stalled));

    let message = boxpack::check_subgradient(tilted, &[0.0; 2], &Conditions::default()).unwrap_err().to_string();
    assert!(["the function", "x[1] is 2.0", "rate 2.5"].iter().all(|part| message.contains(part)), "{message}");
    let mut conditions = Conditions::default();
    conditions.set_constraints(2, 0, |x, c, g| c.copy_from_slice(&[ramp(x, &mut g[..2]), x[0] * x[1]]));
    let message = boxpack::check_subgradient(ramp, &[0.0; 2], &conditions).unwrap_err().to_string();
    assert!(message.contains("constraint 1"), "{message}");
}

#[test]
fn the_check_passes_a_right_subgradient_at_kinks_and_under_a_large_constant() {
    for offset in [0.0, 1e9] {
        let kinks = |x: &[f64], g: &mut [f64]| {
            g.iter_mut().zip(x).for_each(|(g, x)| *g = (1e3 * x).sin().signum() * (1e3 * x).cos());
            offset + x.iter().map(|x| (1e3 * x).sin().abs() / 1e3).sum::<f64>()
        };
        boxpack::check_subgradient(kinks, &[0.0; 300], &Conditions::default()).unwrap();
    }
}

#[test]
fn a_start_on_a_summit_is_no_minimum() {
    let wells = |x: &[f64], g: &mut [f64]| {
        g[0] = 4.0 * x[0] * (x[0] * x[0] - 1.0);
        (x[0] * x[0] - 1.0).powi(2)
    };
    assert!(boxpack::minimize(wells, &mut [0.0], None, go_on).unwrap().f < 1e-9);
}

#[test]
fn limits_end_a_run_at_its_best_feasible_point() {
    let mut conditions = Conditions::default();
    conditions.set_constraints(1, 0, |x, c, g| c[0] = square(x, g) - 1.0);
    for limit in 1..40 {
        conditions.set_max_calls(limit);
        conditions.set_differences(limit % 2 == 0, false);
        let mut x = [0.0; 3];
        let report = run(ramp, &mut x, &conditions).unwrap();
        assert_eq!((report.stop, report.ncalls, report.success()), (Some(RalgStop::CallLimit), limit, false));
        assert!(report.violation <= 1e-6 && report.f <= 0.0 && report.f == ramp(&x, &mut [0.0; 3]));
    }
    conditions.set_max_calls(i64::MAX);
    let mut params = RalgParams::for_minimize(&[5.0; 3]);
    params.target = -3.0;
    let report = boxpack::minimize_with(ramp, &mut [-5.0; 3], &conditions, Some(&params), go_on).unwrap();
    assert!(report.stop == Some(RalgStop::Target) && report.f <= -3.0 && report.violation <= 1e-6, "{report:?}");

    conditions.set_time_limit(1e-12);
    let report = run(ramp, &mut [2.0, 0.0], &conditions).unwrap();
    assert_eq!((report.stop, report.ncalls, report.violation), (Some(RalgStop::TimeLimit), 1, 3.0));
}

#[test]
fn bad_conditions_are_refused_before_any_call() {
    type Spoil = fn(&mut Conditions);
    let faults: [(Spoil, &str); 7] = [
        (|c| c.set_bounds(&[0.0], &[1.0; 2]), "lower has 1 entries"),
        (|c| c.set_bounds(&[0.0, 2.0], &[1.0; 2]), "x[1] are 2.0 and 1.0"),
        (|c| c.set_bounds(&[f64::NAN; 2], &[1.0; 2]), "x[0] are NaN"),
        (|c| c.set_bounds(&[INF; 2], &[INF; 2]), "x[0] are inf"),
        (|c| c.set_tolerance(0.0), "tolerance is 0.0"),
        (|c| c.set_time_limit(f64::NAN), "time limit is NaN"),
        (|c| c.set_constraints(usize::MAX, 1, |_, _, _| {}), "at most 50000000"),
    ];
    for (spoil, words) in faults {
        let mut conditions = Conditions::default();
        spoil(&mut conditions);
        let message = run(|_, _| unreachable!(), &mut [0.0; 2], &conditions).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let mut conditions = Conditions::default();
    conditions.set_constraints(1, 0, |_, _, _| {});
    assert!(run(ramp, &mut [0.0; 2], &conditions).unwrap_err().to_string().contains("constraints must be finite"));
}

fn starts(count: i64, threads: usize) -> Options {
    let mut options = Options::default();
    options.set_max_starts(count).and(options.set_threads(threads)).unwrap();
    options
}

/// Only the dip at 3 is feasible. A start that ends in the one at −3 has a lower value, which must not count.
#[test]
fn a_multistart_prefers_a_feasible_point_to_any_other() {
    let dips = |floor: f64| {
        let mut conditions = Conditions::default();
        conditions.set_bounds(&[-5.0], &[5.0]);
        conditions.set_constraints(1, 0, move |x, c, g| {
            let (center, depth) = if x[0] > 0.0 { (3.0, floor) } else { (-3.0, floor + 2.0) };
            (c[0], g[0]) = (100.0 * (x[0] - center).abs() + depth, 100.0 * (x[0] - center).signum());
        });
        conditions
    };
    let (infeasible_ends, mut x, mut again) = (Cell::new(0), [0.0], [0.0]);
    let mut search = Multistart::new(ramp);
    search.set_conditions(dips(-1.0));
    search.set_observer(|_, _, end| {
        infeasible_ends.set(infeasible_ends.get() + u32::from(end.stop == Some(RalgStop::Infeasible)));
        ControlFlow::Continue(())
    });
    for _ in ["uniform", "hopping"] {
        let report = search.run_local(&mut x, &starts(20, 1)).unwrap();
        assert!((report.f - 2.99).abs() < 1e-6 && infeasible_ends.take() > 0, "{report:?}");
        assert_eq!(search.run_local(&mut again, &starts(20, 3)).unwrap().best_start, report.best_start);
        search.set_move(|_, x| x[0] = -x[0]);
    }
    search.set_conditions(dips(1.0));
    let message = search.run_local(&mut x, &starts(20, 1)).unwrap_err().to_string();
    assert!(message.contains("best of 20 starts misses one by 1.000e0") && (x[0] - 3.0).abs() < 1e-3, "{message}");
}

#[test]
fn chained_multistarts_make_new_starts_and_begin_at_the_saved_point() {
    let (points, mut x, mut made) = (std::sync::Mutex::new(Vec::new()), [0.0; 2], 0);
    let mut search = Multistart::new(square);
    search.set_generator(|start, _, x| points.lock().unwrap().push((x[0], start)));
    for job in 0..3 {
        let report = search.run_local(&mut x, &starts(3, 1)).unwrap();
        assert!(job == 0 || (report.f == 0.0 && report.best_start.unwrap().0 == made), "{report:?}");
        made = report.starts;
        search.resume(&[0.0; 2], made);
    }
    let mut seen = points.lock().unwrap().clone();
    assert_eq!(Vec::from_iter(seen.iter().map(|point| point.1)), [0, 1, 2, 4, 5, 7, 8]);
    seen.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert!(seen.is_sorted_by(|a, b| a.0 < b.0));
    search.resume(&[0.0, f64::NAN], made);
    assert!(search.run_local(&mut x, &starts(3, 1)).unwrap_err().to_string().contains("saved point, x[1] is NaN"));
}
