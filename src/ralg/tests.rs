//! Holds every kernel that this CPU has to a plain statement of the five-pass iteration.

use nalgebra::{DMatrix, DVector};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::base::simd::levels;

type Vector = DVector<f64>;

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
    for (kernel, level) in levels() {
        for n in (1..=18).chain([31, 32, 33, 100, 131, matrix::SMALL_VARIABLES + 5]) {
            for (alpha, q1, nh) in [(2.0, 1.0, 3), (3.0, 0.95, 2), (4.0, 0.9, 1)] {
                let params = Params { alpha, q1, nh, epsx: 1e-5, maxitn: 150, ..Params::default() };
                let function = Residuals::new(n);
                let expected = function.five_pass_trace(&params);
                let (points, report) = function.trace(&mut Minimizer::with_level(n, level).unwrap(), &params);
                let case = format!("{kernel}, n = {n}, alpha = {alpha}");
                assert_eq!((points.len(), report.ncalls as usize), (expected.len(), expected.len()), "{case}");
                let error = points.iter().zip(&expected).map(|(a, b)| (a - b).amax()).fold(0.0, f64::max);
                assert!(error < 1e-8, "{case}: off by {error:e}");
            }
        }
    }
}

#[test]
fn a_run_has_the_same_bits_after_a_run_that_overflowed() {
    let (function, params) = (Residuals::new(13), Params { maxitn: 77, ..Params::default() });
    for (kernel, level) in levels() {
        let mut minimizer = Minimizer::with_level(13, level).unwrap();
        let first = function.trace(&mut minimizer, &params);
        assert_eq!(first, function.trace(&mut minimizer, &params));
        let report = minimizer.minimize(&mut [0.0; 13], &Params { q2: 1000.0, nh: 1, ..params }, |x, g| {
            g.fill(1e-3);
            Some(x.iter().map(|x| x * 1e-3).sum())
        });
        assert_eq!(report.stop, Some(Stop::Unbounded), "{kernel}");
        assert_eq!(first, function.trace(&mut minimizer, &params));
    }
}
