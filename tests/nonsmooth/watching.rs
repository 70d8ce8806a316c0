//! The progress callback, the target and the threads of one run, in both forms.

use std::ops::ControlFlow;

use boxpack::{RalgParams, RalgReport, RalgStop};

fn ravine(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).zip(0..).for_each(|((g, x), i)| *g = f64::from(1 + i % 17) * (x - 1.0).signum());
    g.iter().zip(x).map(|(g, x)| g * (x - 1.0)).sum()
}

fn run(
    adapts: bool,
    n: u16,
    params: &RalgParams,
    progress: impl FnMut(&[f64], &RalgReport) -> ControlFlow<()>,
) -> (Vec<f64>, RalgReport) {
    let mut x: Vec<f64> = (0..n).map(|i| 3.0 * f64::from(i).sin()).collect();
    let descend = if adapts { boxpack::minimize } else { boxpack::ralg };
    let report = descend(ravine, &mut x, Some(params), progress).unwrap();
    (x, report)
}

fn go_on(_: &[f64], _: &RalgReport) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

#[test]
fn progress_sees_the_best_point_after_each_iteration() {
    for adapts in [false, true] {
        let (mut seen, mut least) = (0, f64::INFINITY);
        let (_, report) = run(adapts, 5, &RalgParams::default(), |x, report| {
            seen += 1;
            assert_eq!((report.itn, report.stop, report.f), (seen, None, ravine(x, &mut [0.0; 5])));
            assert!(report.f <= std::mem::replace(&mut least, report.f));
            ControlFlow::Continue(())
        });
        assert_eq!((report.itn, report.f), (seen, least));
    }
}

#[test]
fn the_first_point_that_meets_the_target_is_kept() {
    for adapts in [false, true] {
        let mut params = RalgParams::default();
        params.target = 0.01;
        let (x, report) = run(adapts, 5, &params, |_, report| {
            assert!(report.f > 0.01);
            ControlFlow::Continue(())
        });
        assert!(report.stop == Some(RalgStop::Target) && report.f <= 0.01 && report.f == ravine(&x, &mut [0.0; 5]));
        params.target = f64::INFINITY;
        assert_eq!(run(adapts, 5, &params, go_on).1.ncalls, 1);
    }
}

#[test]
fn threads_change_no_bit() {
    let with = |threads| {
        let mut params = RalgParams::default();
        (params.maxitn, params.threads) = (50, threads);
        run(false, 1801, &params, go_on)
    };
    let alone = with(1);
    assert!([2, 3, 0].iter().all(|&threads| with(threads) == alone));
}
