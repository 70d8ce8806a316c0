//! Every way a run can end, and every way a call can be wrong.

use std::ffi::{c_int, c_void};
use std::ptr::{null, null_mut};

use crate::binding::*;

const START: [f64; 3] = [5.3, -7.1, 2.9];

fn distance_to_ones(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).for_each(|(g, x)| *g = (x - 1.0).signum());
    x.iter().map(|x| (x - 1.0).abs()).sum()
}

/// Runs until `spoil` gets the results of call `last`, and checks that the best earlier point is kept.
fn spoiled_at(last: i64, spoil: impl Fn(&mut f64, &mut [f64]) -> c_int) -> (c_int, c_int) {
    let (mut calls, mut best) = (0, (f64::INFINITY, START.to_vec()));
    let outcome = run(&START, &defaults(), &mut |x, f, g| {
        (*f, calls) = (distance_to_ones(x, g), calls + 1);
        let status = if calls == last { spoil(f, g) } else { 0 };
        if status == 0 && f.is_finite() && *f < best.0 {
            best = (*f, x.to_vec());
        }
        status
    });
    assert_eq!((outcome.report.ncalls, calls), (last, last));
    assert_eq!((outcome.report.f, outcome.x), best);
    (outcome.code, outcome.report.istop)
}

#[test]
fn a_stop_or_a_bad_number_ends_the_run_with_the_best_point() {
    for last in [1, 2, 25] {
        let set_f = |value: f64, status: c_int| {
            spoiled_at(last, |f, _| {
                *f = value;
                status
            })
        };
        assert_eq!(set_f(-1e9, 1), (OK, 6));
        assert_eq!(set_f(f64::NAN, -1), (OK, 6));
        assert_eq!(set_f(f64::NAN, 0), (ERROR_NOT_FINITE, 7));
        assert_eq!(set_f(f64::INFINITY, 0), (ERROR_NOT_FINITE, 7));
        assert!(last_error().contains(&format!("call {last} ")), "{}", last_error());
        assert_eq!(set_f(f64::NEG_INFINITY, 0), (ERROR_UNBOUNDED, 8));
        for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let set_g = |_: &mut f64, g: &mut [f64]| {
                g[2] = bad;
                0
            };
            assert_eq!(spoiled_at(last, set_g), (ERROR_NOT_FINITE, 7));
        }
    }
}

#[test]
fn a_result_that_the_function_forgets_is_caught() {
    let no_value = run(&START, &defaults(), &mut |_, _, g| {
        g.fill(1.0);
        0
    });
    assert_eq!((no_value.code, no_value.report.f, &no_value.x[..]), (ERROR_NOT_FINITE, f64::INFINITY, &START[..]));
    let short_subgradient = run(&START, &defaults(), &mut |x, f, g| {
        *f = distance_to_ones(x, &mut g[..2]);
        0
    });
    assert_eq!((short_subgradient.code, short_subgradient.report.ncalls), (ERROR_NOT_FINITE, 1));
}

#[test]
fn a_zero_subgradient_stops_even_with_no_tolerance() {
    let hinge = |x: &[f64], g: &mut [f64]| {
        g[0] = f64::from(x[0] > 0.0);
        x[0].max(0.0)
    };
    for (start, end, ncalls) in [(-1.0, -1.0, 1), (1.5, -0.5, 3)] {
        let Outcome { code, report, x } = minimize(&[start], &Params { epsg: 0.0, ..defaults() }, hinge);
        assert_eq!((code, report.istop, report.f, report.ncalls, x[0]), (OK, 2, 0.0, ncalls, end));
    }
}

#[test]
fn the_iteration_limit_holds() {
    let outcome = minimize(&START, &Params { maxitn: 7, ..defaults() }, distance_to_ones);
    assert_eq!((outcome.code, outcome.report.istop, outcome.report.itn), (OK, 4, 7));
}

#[test]
fn a_function_without_a_bottom_is_reported() {
    let functions: [Function; 4] = [
        |x, g| {
            g[0] = 1.0;
            x[0]
        },
        |x, g| {
            g[0] = -2.0 * x[0];
            -x[0] * x[0]
        },
        |x, g| {
            g[0] = -x[0].exp();
            g[0]
        },
        |x, g| {
            let side = 10.0 * (x[0] - 2.0 * x[1]).signum();
            g[..2].copy_from_slice(&[side - 1.0, -2.0 * side]);
            side * (x[0] - 2.0 * x[1]) - x[0]
        },
    ];
    for function in functions {
        for (q2, nh) in [(1.1, 3), (1.0, 3), (1000.0, 1)] {
            let outcome = minimize(&START, &Params { q2, nh, ..defaults() }, function);
            assert_eq!((outcome.code, outcome.report.istop), (ERROR_UNBOUNDED, 8), "q2 = {q2}: {outcome:?}");
            assert!(outcome.report.f < -100.0 && last_error().contains("unbounded"));
            assert_eq!(function(&outcome.x, &mut [0.0; 3]), outcome.report.f);
        }
    }
}

#[test]
fn a_far_minimum_or_an_asymptote_is_not_taken_for_unbounded() {
    let far = minimize(&[-1e13], &defaults(), distance_to_ones);
    assert_eq!((far.code, far.report.istop), (OK, 5));
    let tiny_step = minimize(&START, &Params { h0: 1e-40, ..defaults() }, distance_to_ones);
    assert_eq!((tiny_step.code, tiny_step.report.istop), (OK, 5));
    let asymptote = minimize(&[1.0], &Params { epsg: 0.0, ..defaults() }, |x, g| {
        g[0] = -0.5 * x[0].powf(-1.5);
        x[0].powf(-0.5)
    });
    assert_eq!((asymptote.code, asymptote.report.istop), (OK, 5));
}

#[test]
fn the_scale_of_the_function_does_not_matter() {
    let solve = |scale: f64| {
        minimize(&START, &Params { epsg: 0.0, ..defaults() }, |x, g| {
            let offsets = x.iter().zip([1.0, 7.0, 40.0]).map(|(x, weight)| (x - 1.0, weight * scale));
            g.iter_mut().zip(offsets.clone()).for_each(|(g, (offset, weight))| *g = 2.0 * weight * offset);
            offsets.map(|(offset, weight)| weight * offset * offset).sum()
        })
    };
    let plain = solve(1.0);
    assert!(plain.x.iter().all(|x| (x - 1.0).abs() < 1e-5), "{plain:?}");
    for scale in [1e-280, 1e-28, 1e31, 1e300] {
        let scaled = solve(scale);
        assert_eq!((scaled.code, scaled.report.ncalls), (OK, plain.report.ncalls), "{scale:e}");
        assert!(scaled.x.iter().zip(&plain.x).all(|(a, b)| (a - b).abs() < 1e-9), "{scale:e}");
    }
}

#[test]
fn a_parameter_out_of_range_is_named() {
    type Setter = fn(&mut Params, f64);
    let fields: [(&str, Setter, &[f64]); 8] = [
        ("alpha", |p, value| p.alpha = value, &[0.0, 1.0, 1e300, f64::INFINITY]),
        ("h0", |p, value| p.h0 = value, &[0.0, f64::INFINITY]),
        ("q1", |p, value| p.q1 = value, &[0.0, 1.01, f64::INFINITY]),
        ("q2", |p, value| p.q2 = value, &[0.0, 0.99, 1e300, f64::INFINITY]),
        ("epsg", |p, value| p.epsg = value, &[f64::INFINITY]),
        ("epsx", |p, value| p.epsx = value, &[f64::INFINITY]),
        ("nh", |p, value| p.nh = value as c_int, &[0.0]),
        ("maxitn", |p, value| p.maxitn = value as c_int, &[0.0]),
    ];
    for (name, set, values) in fields {
        for &value in values.iter().chain(&[-1.0, f64::NAN, f64::NEG_INFINITY]) {
            let mut params = defaults();
            set(&mut params, value);
            let outcome = minimize(&START, &params, distance_to_ones);
            assert_eq!((outcome.code, outcome.report.istop, &outcome.x[..]), (ERROR_ARGUMENT, 0, &START[..]));
            assert!(last_error().contains(&format!("{name} is")), "{}", last_error());
        }
    }
}

unsafe extern "C" fn absolute_value(_: c_int, x: *const f64, f: *mut f64, g: *mut f64, _: *mut c_void) -> c_int {
    // SAFETY: the library passes at least one number each.
    unsafe { (*f, *g) = ((*x).abs(), (*x).signum()) };
    0
}

#[test]
fn bad_arguments_are_refused_before_x_is_touched() {
    let call = |n: c_int, x: *mut f64, calcfg: Option<Calcfg>, params: *const Params, report: *mut Report| {
        // SAFETY: each pointer is null or live, and a wrong `n` is refused before `x` is read.
        unsafe { boxpack_ralg(n, x, calcfg, null_mut(), params, report) }
    };
    let (mut x, function) = (2.5, Some(absolute_value as Calcfg));
    for (n, code) in
        [(0, ERROR_ARGUMENT), (c_int::MIN, ERROR_ARGUMENT), (10_001, ERROR_TOO_LARGE), (c_int::MAX, ERROR_TOO_LARGE)]
    {
        assert_eq!(call(n, &raw mut x, function, null(), null_mut()), code);
        assert!(last_error().contains(&n.to_string()));
    }
    assert_eq!(call(1, null_mut(), function, null(), null_mut()), ERROR_ARGUMENT);
    assert_eq!(call(1, &raw mut x, None, null(), null_mut()), ERROR_ARGUMENT);
    assert_eq!(call(1, &raw mut x, function, &Params::default(), null_mut()), ERROR_ARGUMENT);
    assert_eq!(call(1, &raw mut x, function, null(), &mut Report::default()), ERROR_ARGUMENT);
    assert!(last_error().contains("boxpack_ralg_report_init"));
    assert_eq!(x, 2.5);
    for mut bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(call(1, &raw mut bad, function, null(), null_mut()), ERROR_ARGUMENT);
        assert!(last_error().contains("x[0]"));
    }
    assert_eq!(call(1, &raw mut x, function, null(), null_mut()), OK);
    assert!(x.abs() < 1e-5);
}

#[test]
fn a_shorter_struct_is_neither_read_nor_written_past_its_size() {
    let mut params = Params { epsx: f64::NAN, maxitn: -1, ..Params::default() };
    let mut report = Report { itn: -77, istop: -77, ..Report::default() };
    let mut x = 2.5;
    // SAFETY: both structs are larger than the sizes given.
    unsafe {
        assert_eq!(boxpack_ralg_params_init(null_mut(), size_of::<Params>()), ERROR_ARGUMENT);
        assert_eq!(boxpack_ralg_report_init(&raw mut report, 0), ERROR_ARGUMENT);
        assert_eq!(boxpack_ralg_params_init(&raw mut params, std::mem::offset_of!(Params, epsx)), OK);
        assert_eq!(boxpack_ralg_report_init(&raw mut report, std::mem::offset_of!(Report, itn)), OK);
        assert_eq!(boxpack_ralg(1, &raw mut x, Some(absolute_value), null_mut(), &params, &raw mut report), OK);
    }
    assert_eq!((params.alpha, params.maxitn), (2.0, -1));
    assert_eq!((report.f, report.itn, report.istop), (x.abs(), -77, -77));
}
