//! The form that needs no tuning, where `ralgb5` ends far from the minimum.

use std::ops::ControlFlow;

use boxpack::{Error, RalgParams, RalgReport, RalgStop};

/// Runs on a function that adds its subgradient to a zeroed `g`.
fn run(
    function: impl Fn(&[f64], &mut [f64]) -> f64,
    x: &mut [f64],
    params: Option<&RalgParams>,
) -> Result<RalgReport, Error> {
    let calcfg = |x: &[f64], g: &mut [f64]| {
        assert!(x.iter().all(|x| x.is_finite()), "the function was given {x:?}");
        g.fill(0.0);
        function(x, g)
    };
    boxpack::minimize(calcfg, x, params, |_, _| ControlFlow::Continue(()))
}

pub fn assert_solves(name: &str, function: impl Fn(&[f64], &mut [f64]) -> f64, start: &[f64], optimum: f64) {
    let mut x = start.to_vec();
    let report = run(&function, &mut x, None).unwrap();
    assert!((report.f - optimum).abs() < 1e-5 * (1.0 + optimum.abs()), "{name}: {report:?}");
    assert!(matches!(report.stop, Some(RalgStop::SmallStep | RalgStop::SmallGradient)), "{name}: {report:?}");
    assert_eq!(function(&x, &mut vec![0.0; x.len()]), report.f, "{name}: x is not the best point");
}

fn weighted_distance(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).zip(1..).for_each(|((g, x), weight)| *g = f64::from(weight) * (x - 1.0).signum());
    g.iter().zip(x).map(|(g, x)| g * (x - 1.0)).sum()
}

fn barrier(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).for_each(|(g, x)| *g = 10.0 - 1.0 / x);
    x.iter().map(|&x| if x > 0.0 { 10.0 * x - x.ln() } else { f64::INFINITY }).sum()
}

#[test]
fn a_point_that_a_descent_only_passes_is_left() {
    let wf = |x: &[f64], g: &mut [f64]| {
        let (t, dt) = (10.0 * x[0] / (x[0] + 0.1), (x[0] + 0.1).powi(-2));
        let pieces = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)].map(|(a, b)| (a * x[0] + b * t, a + b * dt));
        let (top, slope) = pieces.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        g.copy_from_slice(&[slope / 2.0, 2.0 * x[1]]);
        top / 2.0 + x[1] * x[1]
    };
    assert_solves("WF", wf, &[3.0, 1.0], 0.0);
}

#[test]
fn a_barrier_is_stepped_back_from() {
    for start in [[1.0, 2.0], [1e-9, 50.0], [1e6, 1e-3]] {
        assert_solves("infinity", barrier, &start, 2.0 * (1.0 + 10_f64.ln()));
        let with_nan = |x: &[f64], g: &mut [f64]| Some(barrier(x, g)).filter(|f| f.is_finite()).unwrap_or(f64::NAN);
        assert_solves("NaN", with_nan, &start, 2.0 * (1.0 + 10_f64.ln()));
    }
    let mut outside = [-1.0, 2.0];
    assert!(run(barrier, &mut outside, None).unwrap_err().to_string().contains("call 1 "));
    assert_eq!(outside, [-1.0, 2.0]);
}

#[test]
fn a_descent_that_ends_against_a_wall_does_not_claim_a_minimum() {
    let walled = |x: &[f64], g: &mut [f64]| {
        g.copy_from_slice(&[1.0, 1e-3 * x[1].signum()]);
        if x[0] < 0.0 { f64::INFINITY } else { x[0] + 1e-3 * x[1].abs() }
    };
    let report = run(walled, &mut [1.0, 100.0], None).unwrap();
    assert!(report.f < 1e-5 || report.stop == Some(RalgStop::LongLineSearch), "{report:?}");
}

#[test]
fn the_scales_of_the_start_the_step_and_the_function_do_not_matter() {
    for start in [0.0, 1e-12, 1e9, -1e40] {
        assert_solves("start", weighted_distance, &[start; 10], 0.0);
    }
    for h0 in [1e-30, 1e12] {
        let mut params = RalgParams::default();
        params.h0 = h0;
        assert!(run(weighted_distance, &mut [5.0; 10], Some(&params)).unwrap().f < 1e-5, "{h0:e}");
    }
    for scale in [1e-200, 1e-9, 1e9, 1e200] {
        let scaled = |x: &[f64], g: &mut [f64]| {
            let f = weighted_distance(x, g);
            g.iter_mut().for_each(|g| *g *= scale);
            scale * f
        };
        let report = run(scaled, &mut [5.0; 10], None).unwrap();
        assert!(report.f < 1e-5 * scale && report.stop == Some(RalgStop::SmallStep), "{scale:e}: {report:?}");
    }
}

#[test]
fn a_restart_from_the_result_gains_nothing() {
    // Nonconvex, with a kink wherever a variable is the square of the one before.
    let valley = |x: &[f64], g: &mut [f64]| {
        g[0] = 2.0 * (x[0] - 1.0);
        (1..x.len()).fold((x[0] - 1.0).powi(2), |f, i| {
            let miss = x[i] - x[i - 1] * x[i - 1];
            g[i] += 10.0 * miss.signum();
            g[i - 1] -= 20.0 * miss.signum() * x[i - 1];
            f + 10.0 * miss.abs()
        })
    };
    for seed in 0..20 {
        let mut x: Vec<f64> = (0..2 + seed % 3).map(|i| 3.0 * f64::from(7 * seed + i).sin()).collect();
        let first = run(valley, &mut x, None).unwrap();
        let again = run(valley, &mut x, None).unwrap();
        assert!(first.stop == Some(RalgStop::SmallStep) && first.f - again.f < 1e-5, "{seed}: {first:?} {again:?}");
    }
}

#[test]
fn a_function_without_a_bottom_is_reported() {
    let ramp = |x: &[f64], g: &mut [f64]| {
        g.copy_from_slice(&[1.0, x[1].signum()]);
        x[0] + x[1].abs()
    };
    assert!(run(ramp, &mut [3.0, 4.0], None).unwrap_err().to_string().contains("unbounded"));
}

#[test]
fn the_iteration_limit_counts_all_restarts() {
    let all = run(weighted_distance, &mut [5.0; 4], Some(&RalgParams::default())).unwrap().itn;
    for maxitn in [1, all / 2, all - 1] {
        let mut params = RalgParams::default();
        params.maxitn = maxitn;
        let report = run(weighted_distance, &mut [5.0; 4], Some(&params)).unwrap();
        assert_eq!((report.itn, report.stop), (maxitn, Some(RalgStop::IterationLimit)));
    }
}
