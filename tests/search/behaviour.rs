//! The default search's promises: anytime, reproducible, blind to order and unit, clear when nothing fits.

use std::ops::ControlFlow;

use boxpack::{Method, Packing, Status, StopReason};

use crate::sample::{Sample, options, volume};

#[test]
fn more_starts_are_never_worse() {
    let sample = Sample::balanced(1, 3, 25);
    let volumes = [1, 3, 9, 27].map(|starts| volume(&sample.solve(starts)));
    assert!(volumes.is_sorted_by(|earlier, later| earlier >= later) && volumes[3] < volumes[0], "{volumes:?}");
}

#[test]
fn threads_make_no_difference_to_a_start_budget() {
    let (sample, mut options) = (Sample::balanced(2, 3, 25), options(Method::Auto, 30));
    let alone = sample.solve_with(&options);
    options.set_threads(5).unwrap();
    assert_eq!(sample.solve_with(&options).packing(), alone.packing());
}

#[test]
fn the_order_of_the_boxes_makes_no_difference() {
    let sample = Sample::balanced(3, 3, 25);
    let mut reversed = sample.clone();
    reversed.sizes.reverse();
    reversed.weights.reverse();
    assert_eq!(volume(&sample.solve(20)), volume(&reversed.solve(20)));
}

#[test]
fn the_unit_of_length_makes_no_difference() {
    let sample = Sample { gap: 1.0, ..Sample::balanced(4, 3, 25) };
    let plain = volume(&sample.solve(20));
    for factor in [1e-6, 0.0254, 1e6] {
        let scaled = volume(&sample.scaled(factor).solve(20)) / factor.powi(3);
        assert!((scaled / plain - 1.0).abs() < 0.03, "{scaled} against {plain} at a scale of {factor}");
    }
}

#[test]
fn a_start_is_never_made_worse() {
    let sample = Sample::balanced(5, 3, 25);
    let good = sample.solve(30);
    for method in [Method::Auto, Method::Paper] {
        let mut options = options(method, 1);
        assert!(volume(&sample.solve_with(&options)) > volume(&good));
        options.set_start(good.packing().unwrap().clone());
        assert!(volume(&sample.solve_with(&options)) <= volume(&good));
    }
}

#[test]
fn an_invalid_start_is_refused_with_its_fault() {
    let (sample, mut options) = (Sample::plain(vec![vec![1.0]; 2]), options(Method::Auto, 1));
    options.set_start(Packing::new(&[2.0], &[-0.5, 0.25], &[1.0, 1.0]).unwrap());
    let error = boxpack::solve_local(&sample.problem(), &options, |_| ControlFlow::Continue(())).unwrap_err();
    assert!(error.to_string().contains("boxes 0 and 1 are 0.25 too near"), "{error}");
}

#[test]
fn ten_thousand_boxes_have_a_packing_before_the_first_start_ends() {
    let problem = Sample::balanced(6, 3, 10_000).problem();
    let solution = boxpack::solve_local(&problem, &options(Method::Auto, 100), |_| ControlFlow::Break(())).unwrap();
    assert_eq!((solution.starts(), solution.stop_reason()), (0, StopReason::Callback));
    assert_eq!(boxpack::verify(&problem, solution.packing().unwrap()).unwrap().fault, None);
}

#[test]
fn limits_that_cannot_be_met_name_their_cause() {
    let limited = |sizes: Vec<Vec<f64>>| Sample { max: vec![10.0, 10.0], ..Sample::plain(sizes) }.solve(10);
    for (sizes, status, words) in [
        (vec![vec![1.0, 1.0], vec![2.0, 11.0]], Status::Infeasible, "box 1,"),
        (vec![vec![3.0, 2.0]; 17], Status::Infeasible, "a volume of 102"),
        (vec![vec![6.0, 6.0]; 2], Status::Infeasible, "there are 2 like box 0"),
        ((0..17).map(|i| vec![2.1 + 0.001 * f64::from(i), 2.1]).collect(), Status::Infeasible, "% of the room"),
    ] {
        let solution = limited(sizes);
        assert_eq!(solution.status(), status);
        assert!(solution.message().contains(words), "{}", solution.message());
    }
    // No count rules these out: it is the gap of one pair that leaves them no room.
    for (count, status, words) in [(2, Status::Infeasible, "no arrangement"), (20, Status::NotFound, "may exist")] {
        let sample =
            Sample { max: vec![10.0; 2], pair_gaps: vec![(0, 1, 9.0)], ..Sample::plain(vec![vec![1.0; 2]; count + 1]) };
        let solution = sample.solve(10);
        assert_eq!((solution.status(), solution.message().contains(words)), (status, true), "{}", solution.message());
    }
}

/// With a time limit the lag follows the threads, and on so many the first starts are whole searches.
#[test]
fn the_first_starts_of_many_workers_fill_more_than_samples_do() {
    let (sample, mut options) = (Sample::balanced(21, 3, 30), options(Method::Auto, 179));
    options.set_time_limit(1e4).unwrap();
    options.set_threads(90).unwrap();
    let fill = sample.content() / volume(&sample.solve_with(&options));
    assert!(fill > 0.825, "{fill}");
}

#[test]
fn the_tuning_of_the_benchmarks_reaches_the_search() {
    let tuned = |sample: &Sample, settings: &[&str]| {
        let mut options = options(Method::Auto, 12);
        settings.iter().for_each(|setting| options.tune(setting).unwrap());
        sample.solve_with(&options)
    };
    let (few, many) = (Sample::balanced(1, 3, 4), Sample::balanced(1, 3, 60));
    assert_eq!(tuned(&few, &[]).status(), Status::Optimal);
    assert_eq!(tuned(&few, &["BranchAndBound=off"]).status(), Status::Feasible);
    let usual = tuned(&many, &[]);
    assert_eq!(tuned(&many, &["cover=1", "Contour=off"]).packing(), usual.packing());
    assert_ne!(tuned(&many, &["cover=3"]).packing(), usual.packing());
    for setting in ["Contours=off", "cover=0", "cover=nan", "cower=1", "cover"] {
        assert!(options(Method::Auto, 1).tune(setting).unwrap_err().to_string().contains(setting));
    }
}
