//! Lukšan and Vlček's problems, and the convex ones of Haarala's large-scale set.

use nalgebra::{DMatrix, DVector};

use crate::adaptive::assert_solves;
use crate::binding::*;

/// The greatest of some values; adds its gradient to `g`.
fn greatest<G: AsRef<[f64]>>(g: &mut [f64], pieces: impl IntoIterator<Item = (f64, G)>) -> f64 {
    let (value, gradient) = pieces.into_iter().reduce(|a, b| if b.0 > a.0 { b } else { a }).unwrap();
    g.iter_mut().zip(gradient.as_ref()).for_each(|(g, part)| *g += part);
    value
}

fn index_of_greatest(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().reduce(|a, b| if b.1 > a.1 { b } else { a }).unwrap().0
}

fn cb3_pieces(y: f64, z: f64) -> [(f64, [f64; 2]); 3] {
    let exp = 2.0 * (z - y).exp();
    [
        (y.powi(4) + z * z, [4.0 * y.powi(3), 2.0 * z]),
        ((2.0 - y).powi(2) + (2.0 - z).powi(2), [2.0 * y - 4.0, 2.0 * z - 4.0]),
        (exp, [-exp, exp]),
    ]
}

fn cb2(x: &[f64], g: &mut [f64]) -> f64 {
    let [_, second, third] = cb3_pieces(x[0], x[1]);
    greatest(g, [(x[0] * x[0] + x[1].powi(4), [2.0 * x[0], 4.0 * x[1].powi(3)]), second, third])
}

fn chained_cb3_i(x: &[f64], g: &mut [f64]) -> f64 {
    (0..x.len() - 1).map(|i| greatest(&mut g[i..], cb3_pieces(x[i], x[i + 1]))).sum()
}

fn chained_cb3_ii(x: &[f64], g: &mut [f64]) -> f64 {
    let links = || (0..x.len() - 1).map(|i| (i, cb3_pieces(x[i], x[i + 1])));
    let piece = index_of_greatest((0..3).map(|piece| links().map(|(_, pieces)| pieces[piece].0).sum()));
    links().map(|(i, pieces)| greatest(&mut g[i..], [pieces[piece]])).sum()
}

fn dem(x: &[f64], g: &mut [f64]) -> f64 {
    let (y, z) = (x[0], x[1]);
    let bowl = (y * y + z * z + 4.0 * z, [2.0 * y, 2.0 * z + 4.0]);
    greatest(g, [(5.0 * y + z, [5.0, 1.0]), (z - 5.0 * y, [-5.0, 1.0]), bowl])
}

fn ql(x: &[f64], g: &mut [f64]) -> f64 {
    let (y, z) = (x[0], x[1]);
    let planes = [(0.0, 0.0, 0.0), (40.0, -40.0, -10.0), (60.0, -10.0, -20.0)];
    greatest(g, planes.map(|(c, a, b)| (y * y + z * z + c + a * y + b * z, [2.0 * y + a, 2.0 * z + b])))
}

/// `a·y + b·z + weight·max(0, y² + z² − 1)`.
fn slope_on_disc([a, b]: [f64; 2], weight: f64, x: &[f64], g: &mut [f64]) -> f64 {
    let (y, z) = (x[0], x[1]);
    let piece = |w: f64| (a * y + b * z + w * (y * y + z * z - 1.0), [a + 2.0 * w * y, b + 2.0 * w * z]);
    greatest(g, [piece(0.0), piece(weight)])
}

fn chained_lq(x: &[f64], g: &mut [f64]) -> f64 {
    (0..x.len() - 1).map(|i| slope_on_disc([-1.0, -1.0], 1.0, &x[i..], &mut g[i..])).sum()
}

fn mifflin1(x: &[f64], g: &mut [f64]) -> f64 {
    slope_on_disc([-1.0, 0.0], 20.0, x, g)
}

fn rosen_suzuki(x: &[f64], g: &mut [f64]) -> f64 {
    let quadratic = |(squares, lines, constant): ([f64; 4], [f64; 4], f64)| -> (f64, [f64; 4]) {
        let value = (0..4).map(|i| (squares[i] * x[i] + lines[i]) * x[i]).sum::<f64>() + constant;
        (value, std::array::from_fn(|i| 2.0 * squares[i] * x[i] + lines[i]))
    };
    let constraints = [
        ([0.0; 4], [0.0; 4], 0.0),
        ([1.0; 4], [1.0, -1.0, 1.0, -1.0], -8.0),
        ([1.0, 2.0, 1.0, 2.0], [-1.0, 0.0, 0.0, -1.0], -10.0),
        ([1.0, 1.0, 1.0, 0.0], [2.0, -1.0, 0.0, -1.0], -5.0),
    ];
    let penalties = constraints.map(quadratic).map(|(value, gradient)| (10.0 * value, gradient.map(|g| 10.0 * g)));
    greatest(g, [quadratic(([1.0, 1.0, 2.0, 1.0], [-5.0, -5.0, -21.0, 7.0], 0.0))]) + greatest(g, penalties)
}

fn shor(x: &[f64], g: &mut [f64]) -> f64 {
    let centers = ["00000", "21113", "12112", "14122", "32101", "02101", "11111", "10121", "00210", "11200"];
    let weights = [1.0, 5.0, 10.0, 2.0, 4.0, 3.0, 1.7, 2.5, 6.0, 3.5];
    let pieces = centers.iter().zip(weights).map(|(digits, weight)| {
        let offset = DVector::from_fn(5, |j, _| x[j] - f64::from(digits.as_bytes()[j] - b'0'));
        (weight * offset.norm_squared(), Vec::from((2.0 * weight * offset).data))
    });
    greatest(g, pieces)
}

fn maxquad(x: &[f64], g: &mut [f64]) -> f64 {
    let x = DVector::from_column_slice(x);
    let pieces = (1..=5).map(f64::from).map(|k| {
        let mut a = DMatrix::from_fn(10, 10, |row, column| {
            let (i, j) = (row.min(column) as f64 + 1.0, row.max(column) as f64 + 1.0);
            if i < j { (i / j).exp() * (i * j).cos() * k.sin() } else { 0.0 }
        });
        for i in 0..10 {
            a[(i, i)] = (i + 1) as f64 / 10.0 * k.sin().abs() + a.row(i).abs().sum();
        }
        let b = DVector::from_fn(10, |i, _| ((i + 1) as f64 / k).exp() * ((i + 1) as f64 * k).sin());
        (x.dot(&(&a * &x - &b)), Vec::from((2.0 * a * &x - b).data))
    });
    greatest(g, pieces)
}

fn maxl(x: &[f64], g: &mut [f64]) -> f64 {
    let i = index_of_greatest(x.iter().map(|x| x.abs()));
    g[i] = x[i].signum();
    x[i].abs()
}

fn maxq(x: &[f64], g: &mut [f64]) -> f64 {
    let i = index_of_greatest(x.iter().map(|x| x.abs()));
    g[i] = 2.0 * x[i];
    x[i] * x[i]
}

fn goffin(x: &[f64], g: &mut [f64]) -> f64 {
    let (i, n) = (index_of_greatest(x.iter().copied()), x.len() as f64);
    g.fill(-1.0);
    g[i] += n;
    n * x[i] - x.iter().sum::<f64>()
}

fn hilbert_row(i: usize, x: &[f64]) -> f64 {
    x.iter().enumerate().map(|(j, x)| x / (i + j + 1) as f64).sum()
}

fn hilbert_residual(i: usize, x: &[f64], g: &mut [f64]) -> f64 {
    let residual = hilbert_row(i, x);
    g.iter_mut().enumerate().for_each(|(j, g)| *g += residual.signum() / (i + j + 1) as f64);
    residual.abs()
}

fn mxhilb(x: &[f64], g: &mut [f64]) -> f64 {
    hilbert_residual(index_of_greatest((0..x.len()).map(|i| hilbert_row(i, x).abs())), x, g)
}

fn l1hilb(x: &[f64], g: &mut [f64]) -> f64 {
    (0..x.len()).map(|i| hilbert_residual(i, x, g)).sum()
}

fn ramp(n: i32) -> Vec<f64> {
    (1..=n).map(|i| f64::from(if i <= n / 2 { i } else { -i })).collect()
}

fn goffin_start() -> Vec<f64> {
    (1..=50).map(|i| f64::from(i) - 25.5).collect()
}

fn assert_reaches(name: &str, function: Function, start: &[f64], params: &Params, optimum: f64, tolerance: f64) {
    let Outcome { code, report, x } = minimize(start, params, function);
    assert_eq!(code, OK, "{name}: {}", last_error());
    assert!((report.f - optimum).abs() <= tolerance, "{name}: {report:?}");
    assert_eq!(function(&x, &mut vec![0.0; x.len()]), report.f, "{name}: x is not the best point");
}

#[test]
fn luksan_and_vlceks_problems_are_solved_to_1e_6() {
    // The value at the start checks that a problem is stated as published.
    let problems: [(&str, Function, Vec<f64>, f64, f64); 14] = [
        ("CB2", cb2, vec![1.0, -0.1], 5.41, 1.9522245),
        ("CB3", chained_cb3_i, vec![2.0, 2.0], 20.0, 2.0),
        ("DEM", dem, vec![1.0, 1.0], 6.0, -3.0),
        ("QL", ql, vec![-1.0, 5.0], 56.0, 7.2),
        ("LQ", chained_lq, vec![-0.5, -0.5], 1.0, -2_f64.sqrt()),
        ("Mifflin1", mifflin1, vec![0.8, 0.6], -0.8, -1.0),
        ("Rosen-Suzuki", rosen_suzuki, vec![0.0; 4], 0.0, -44.0),
        ("Shor", shor, vec![0.0, 0.0, 0.0, 0.0, 1.0], 80.0, 22.600162),
        ("Maxquad", maxquad, vec![1.0; 10], 5337.0664, -0.841408334596),
        ("Maxq", maxq, ramp(20), 400.0, 0.0),
        ("Maxl", maxl, ramp(20), 20.0, 0.0),
        ("Goffin", goffin, goffin_start(), 1225.0, 0.0),
        ("MXHILB", mxhilb, vec![1.0; 50], 4.4992053, 0.0),
        ("L1HILB", l1hilb, vec![1.0; 50], 68.817218, 0.0),
    ];
    for (name, function, start, first_value, optimum) in problems {
        assert!((function(&start, &mut vec![0.0; start.len()]) - first_value).abs() < 1e-4, "{name}");
        assert_solves(name, function, &start, optimum);
        for alpha in [2.0, 3.0, 4.0] {
            let params = Params { alpha, epsx: 1e-8, maxitn: 5000, ..defaults() };
            assert_reaches(name, function, &start, &params, optimum, 1e-6);
        }
    }
}

#[test]
fn haaralas_convex_problems_are_solved_to_1e_4_in_100_variables() {
    let problems: [(&str, Function, Vec<f64>, f64); 5] = [
        ("MAXQ", maxq, ramp(100), 0.0),
        ("MXHILB", mxhilb, vec![1.0; 100], 0.0),
        ("Chained LQ", chained_lq, vec![-0.5; 100], -99.0 * 2_f64.sqrt()),
        ("Chained CB3 I", chained_cb3_i, vec![2.0; 100], 198.0),
        ("Chained CB3 II", chained_cb3_ii, vec![2.0; 100], 198.0),
    ];
    for (name, function, start, optimum) in problems {
        assert_reaches(name, function, &start, &defaults(), optimum, 1e-4);
        assert_solves(name, function, &start, optimum);
    }
}

#[test]
fn the_adaptive_form_solves_problems_whose_matrix_is_large() {
    assert_solves("MAXQ", maxq, &ramp(400), 0.0);
    assert_solves("Chained LQ", chained_lq, &[-0.5; 400], -399.0 * 2_f64.sqrt());
}

#[test]
fn maxquad_takes_the_iterations_of_the_five_pass_form() {
    for (alpha, itn, ncalls) in [(2.0, 175, 195), (3.0, 107, 144), (4.0, 102, 153)] {
        let report = minimize(&[1.0; 10], &Params { alpha, epsg: 1e-6, ..defaults() }, maxquad).report;
        assert_eq!((report.itn, report.ncalls, report.istop), (itn, ncalls, 3));
    }
}

#[test]
fn a_run_with_no_tolerance_ends_at_the_optimum_without_an_error() {
    let problems: [(&str, Function, Vec<f64>, f64); 6] = [
        ("|x|", maxl, vec![0.7], 0.0),
        ("DEM", dem, vec![1.0, 1.0], -3.0),
        ("Maxq", maxq, ramp(4), 0.0),
        ("Maxl", maxl, ramp(4), 0.0),
        ("Maxquad", maxquad, vec![1.0; 10], -0.841408334596),
        ("L1HILB", l1hilb, vec![1.0; 12], 0.0),
    ];
    for (name, function, start, optimum) in problems {
        for alpha in [2.0, 4.0] {
            let params = Params { alpha, epsx: 0.0, epsg: 0.0, maxitn: 10_000, ..defaults() };
            assert_reaches(name, function, &start, &params, optimum, 1e-11);
        }
    }
}

#[test]
fn steep_valleys_are_followed_at_any_angle() {
    for (steepness, slant) in [(1e12, 0.0), (1e10, 0.7)] {
        // The third variable is absent from the function.
        let outcome = minimize(&[3.3, -2.1, 1.0], &Params { epsx: 1e-20, ..defaults() }, |x, g| {
            let (across, along) = (steepness * (x[0] - slant * x[1]), slant * x[0] + x[1]);
            let (wall, floor) = (steepness * across.signum(), along.signum());
            g[..2].copy_from_slice(&[wall + slant * floor, floor - slant * wall]);
            across.abs() + along.abs()
        });
        assert!(outcome.code == OK && outcome.report.f < 1e-6 && outcome.x[2] == 1.0, "{outcome:?}");
    }
}

/// Goffin's function is constant along (1, …, 1), so that errors in the direction would carry the
/// point away along that line until rounding gave values below the minimum.
#[test]
fn the_point_does_not_drift_along_a_flat_direction() {
    for alpha in [2.0, 3.0, 4.0] {
        let outcome = minimize(&goffin_start(), &Params { alpha, epsx: 1e-10, ..defaults() }, goffin);
        assert!(outcome.report.f.abs() < 1e-7 && outcome.x.iter().all(|x| x.abs() < 1e-6), "{outcome:?}");
    }
}
