//! Holds every kernel that this CPU has to a plain statement of the five-pass iteration.

use std::ops::ControlFlow;

use nalgebra::{DMatrix, DVector};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::metric::{Memory, Metric};
use super::*;
use crate::base::simd::{at_best_level, chosen_level, levels};

type Vector = DVector<f64>;

const SLAB_WIDTHS: [Option<usize>; 3] = [None, Some(8), Some(24)];

/// `Σ |a_i·x − b_i|` over random rows.
struct Residuals {
    rows: DMatrix<f64>,
    targets: Vector,
}

impl Residuals {
    fn new(n: usize) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(n as u64);
        let rows = DMatrix::from_fn(2 * n + 1, n, |_, _| rng.random_range(-1.0..1.0));
        Self { rows, targets: Vector::from_fn(2 * n + 1, |_, _| rng.random_range(-9.0..9.0)) }
    }

    fn at(&self, x: &Vector) -> (f64, Vector) {
        let residuals = &self.rows * x - &self.targets;
        (residuals.abs().sum(), self.rows.tr_mul(&residuals.map(f64::signum)))
    }

    /// The points that `minimizer` evaluates from the origin, and its report.
    fn trace(&self, minimizer: &mut Minimizer, params: &Params) -> (Vec<Vector>, Report) {
        let mut points = Vec::new();
        let report = minimizer.minimize(&mut vec![0.0; self.rows.ncols()], params, |x, g| {
            points.push(Vector::from_column_slice(x));
            let (f, subgradient) = self.at(points.last()?);
            g.copy_from_slice(subgradient.as_slice());
            Some(f)
        });
        (points, report)
    }

    /// The points that `ralgb5` as published evaluates from the origin.
    fn five_pass_trace(&self, params: &Params) -> Vec<Vector> {
        let n = self.rows.ncols();
        let (mut b, mut x, mut h) = (DMatrix::identity(n, n), Vector::zeros(n), params.h0);
        let (mut g, mut points) = (self.at(&x).1, vec![x.clone()]);
        for _ in 0..params.maxitn {
            let d = &b * b.tr_mul(&g).normalize();
            let (mut steps, mut moved) = (0, 0.0);
            let next_g = loop {
                x -= h * &d;
                (steps, moved) = (steps + 1, moved + h * d.norm());
                points.push(x.clone());
                h *= if steps % params.nh == 0 { params.q2 } else { 1.0 };
                let next_g = self.at(&x).1;
                if d.dot(&next_g) <= 0.0 {
                    break next_g;
                }
            };
            h *= if steps == 1 { params.q1 } else { 1.0 };
            if moved < params.epsx {
                break;
            }
            let xi = b.tr_mul(&(&next_g - &g)).normalize();
            b += (1.0 / params.alpha - 1.0) * (&b * &xi) * xi.transpose();
            g = next_g;
        }
        points
    }
}

#[test]
fn every_kernel_visits_the_points_of_the_five_pass_iteration() {
    for n in (1..=18).chain([31, 32, 33, 100, 131, 365]) {
        for (alpha, q1, nh) in [(2.0, 1.0, 3), (3.0, 0.95, 2), (4.0, 0.9, 1)] {
            let params = Params { alpha, q1, nh, epsx: 1e-5, maxitn: 150, ..Params::default() };
            let function = Residuals::new(n);
            let expected = function.five_pass_trace(&params);
            for ((kernel, level), width) in levels().flat_map(|level| SLAB_WIDTHS.map(|width| (level, width))) {
                let (points, report) = function.trace(&mut Minimizer::with_kernel(n, level, width).unwrap(), &params);
                let case = format!("{kernel}, n = {n}, slabs of {width:?}, alpha = {alpha}");
                assert_eq!((points.len(), report.ncalls as usize), (expected.len(), expected.len()), "{case}");
                let error = points.iter().zip(&expected).map(|(a, b)| (a - b).amax()).fold(0.0, f64::max);
                assert!(error < 1e-8, "{case}: off by {error:e}");
            }
        }
    }
}

#[test]
fn a_short_memory_gives_the_directions_of_the_full_matrix_until_it_is_full() {
    let (n, params, mut rng) = (45, Params::default(), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut g = Padded::zeros(n, "a test").unwrap();
    for (kernel, level) in levels() {
        let (mut full, mut short) = (Metric::new(n, None).unwrap(), Metric::new(n, Some(16)).unwrap());
        g.values_mut().fill(1.0);
        full.reset(&g, &params, Memory::Full);
        short.reset(&g, &params, Memory::Short);
        let mut dilations = 0;
        while !short.is_full() {
            g.values_mut().fill_with(|| rng.random_range(-1.0..1.0));
            let square = g.view_mut().norm_squared();
            let [a, b] = [&mut full, &mut short].map(|metric| {
                assert!(at_best_level!(level, simd => metric.dilate(simd, &g, square, 2.0, &mut || false)).is_ok());
                Vector::from_column_slice(metric.direction().0.as_flattened()) * metric.direction().1
            });
            assert!((a - b).amax() < 1e-12, "{kernel}");
            dilations += 1;
        }
        assert!(dilations > 10);
    }
}

/// No tolerance, so the runs go on through underflow, rescaled subgradients and restarts of B.
#[test]
fn a_triangle_and_a_staircase_reach_full_accuracy() {
    for (scale, alpha) in [(1.0, 2.0), (1.0, 4.0), (1e-200, 3.0), (1e200, 3.0)] {
        let params = Params { alpha, epsx: 0.0, epsg: 0.0, maxitn: 20_000, ..Params::default() };
        for width in SLAB_WIDTHS {
            let mut x: Vec<f64> = (0..30).map(|i| f64::from(i).cos()).collect();
            let report =
                Minimizer::with_kernel(30, chosen_level(), width).unwrap().minimize(&mut x, &params, |x, g| {
                    g.iter_mut().zip(x).zip(0..).for_each(|((g, x), i)| *g = scale * 1.5_f64.powi(i) * x.signum());
                    Some(g.iter().zip(x).map(|(g, x)| g * x).sum())
                });
            assert!(report.f < 1e-60 * scale, "slabs of {width:?}, scale {scale:e}, alpha {alpha}: {report:?}");
        }
    }
}

#[test]
fn a_run_has_the_same_bits_after_a_run_that_overflowed_or_was_interrupted() {
    let (function, params) = (Residuals::new(29), Params { maxitn: 77, ..Params::default() });
    for ((kernel, level), width) in levels().flat_map(|level| SLAB_WIDTHS.map(|width| (level, width))) {
        let mut minimizer = Minimizer::with_kernel(29, level, width).unwrap();
        let first = function.trace(&mut minimizer, &params);
        assert_eq!(first, function.trace(&mut minimizer, &params));
        let report = minimizer.minimize(&mut [0.0; 29], &Params { q2: 1000.0, nh: 1, ..params }, |x, g| {
            g.fill(1e-3);
            Some(x.iter().map(|x| x * 1e-3).sum())
        });
        assert_eq!(report.stop, Some(Stop::Unbounded), "{kernel}");
        assert_eq!(first, function.trace(&mut minimizer, &params));

        for last in 1..12 {
            let mut questions = 0..;
            let calcfg = &mut |x: &[f64], g: &mut [f64]| {
                let (f, subgradient) = function.at(&Vector::from_column_slice(x));
                g.copy_from_slice(subgradient.as_slice());
                Some(f)
            };
            let (progress, interrupt) =
                (&mut |_: &[f64], _: &Report| ControlFlow::Continue(()), &mut || questions.next() == Some(last));
            let report = minimizer.run(Form::Ralgb5, &mut [0.0; 29], &params, Hooks { calcfg, progress, interrupt });
            assert_eq!(report.stop, Some(Stop::Stopped), "{kernel}");
            assert_eq!(first, function.trace(&mut minimizer, &params));
        }
    }
}
