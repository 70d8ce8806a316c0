//! The caller's own cost: smooth, nonsmooth, of the turns, and at fault.

use std::sync::atomic::{AtomicUsize, Ordering};

use boxpack::{Method, Objective, Options, Problem, Status, Turns};

use crate::{arrange, assert_score, go_on, in_container, starts};

fn squares() -> Problem {
    in_container(Objective::Cost, &[10.0, 10.0], &[2.0; 8])
}

fn inertia(centers: &[f64], _: &[f64], subgradient: &mut [f64]) -> Option<f64> {
    subgradient.iter_mut().zip(centers).for_each(|(slope, center)| *slope = 2.0 * center);
    Some(centers.iter().map(|center| center * center).sum())
}

fn error(
    problem: &Problem,
    cost: impl Fn(&[f64], &[f64], &mut [f64]) -> Option<f64> + Sync,
    options: &Options,
) -> String {
    boxpack::arrange_local(problem, cost, options, go_on).unwrap_err().to_string()
}

#[test]
fn a_smooth_cost_of_any_size_and_sign_is_minimised() {
    for (factor, shift) in [(1.0, 0.0), (1e-20, 0.0), (1e20, 0.0), (1.0, -100.0)] {
        let cost = |centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| {
            let value = inertia(centers, sizes, subgradient)?;
            subgradient.iter_mut().for_each(|slope| *slope *= factor);
            Some(factor * value + shift)
        };
        let solution = arrange(&squares(), cost, &starts(20));
        assert!(((solution.score().unwrap() - shift) / factor - 8.0).abs() < 1e-6, "{:?}", solution.score());
        assert_eq!((solution.status(), solution.bound()), (Status::Feasible, None));
    }
}

#[test]
fn balance_holds_against_the_cost() {
    let mut problem = squares();
    problem.set_balance(&[0.5, 0.0]).unwrap();
    problem.set_balance_target(&[2.0, -1.0]).unwrap();
    assert_score(&arrange(&problem, inertia, &starts(20)), 8.0 + 4.0 * (1.5 * 1.5 + 1.0));
}

#[test]
fn a_nonsmooth_cost_of_the_sizes_turns_the_boxes() {
    let mut rods = in_container(Objective::Cost, &[6.0, 20.0], &[1.0, 6.0, 2.0, 6.0, 1.0, 6.0]);
    rods.set_turns(&[Turns::Any; 3]).unwrap();
    let height = |centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| {
        let top = |at: usize| 10.0 + centers[at] + sizes[at] / 2.0;
        let highest = [1, 3, 5].into_iter().max_by(|&a, &b| top(a).total_cmp(&top(b)))?;
        subgradient.fill(0.0);
        subgradient[highest] = 1.0;
        Some(top(highest))
    };
    assert_score(&arrange(&rods, height, &starts(30)), 4.0);
}

#[test]
fn a_concave_cost_sends_the_boxes_to_the_corners_and_sees_none_beyond() {
    let outwards = |centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| {
        assert!(centers.iter().all(|center| center.abs() <= 4.0 + 1e-8));
        let value = inertia(centers, sizes, subgradient)?;
        subgradient.iter_mut().for_each(|slope| *slope = -*slope);
        Some(-value)
    };
    assert_score(&arrange(&squares(), outwards, &starts(20)), -128.0);
}

#[test]
fn layouts_without_a_finite_cost_are_passed_over() {
    let partial = |centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| {
        if centers[0] < 0.0 { Some(f64::NAN) } else { inertia(centers, sizes, subgradient) }
    };
    assert_score(&arrange(&squares(), partial, &starts(20)), 8.0);
}

#[test]
fn a_cost_at_fault_ends_even_a_run_without_limits() {
    let mut endless = Options::default();
    endless.set_time_limit(f64::INFINITY).unwrap();
    for good_calls in [0, 1, 5000] {
        for (fault, words) in [(None, "cost function failed"), (Some(f64::NEG_INFINITY), "unbounded below")] {
            let calls = AtomicUsize::new(0);
            let cost = |centers: &[f64], sizes: &[f64], subgradient: &mut [f64]| {
                if calls.fetch_add(1, Ordering::Relaxed) < good_calls {
                    inertia(centers, sizes, subgradient)
                } else {
                    fault
                }
            };
            assert!(error(&squares(), cost, &endless).contains(words));
            assert_eq!(calls.into_inner(), good_calls + 1, "it was called again");
        }
    }
    assert!(error(&squares(), |_, _, _| Some(f64::NAN), &endless).contains("NaN"));
    assert!(error(&squares(), |_, _, _| Some(1.0), &endless).contains("all entries of g"));

    let mut fixed = in_container(Objective::Cost, &[3.0], &[1.0]);
    fixed.set_fixed(&[Some(1.0)]).unwrap();
    assert!(error(&fixed, |_, _, _| Some(f64::NAN), &starts(5)).contains("NaN"));
}

#[test]
fn a_cost_and_its_objective_go_together() {
    let mut problem = squares();
    assert!(boxpack::solve_local(&problem, &starts(1), go_on).unwrap_err().to_string().contains("use arrange"));
    let solution = arrange(&problem, inertia, &starts(1));
    assert!(solution.packing().unwrap().score(&problem).unwrap_err().to_string().contains("caller's own function"));

    let mut paper = starts(1);
    paper.set_method(Method::Paper);
    assert!(error(&problem, inertia, &paper).contains("PAPER does not take the objective cost"));
    problem.add_container(&[9.0, 9.0], None, 1.0).unwrap();
    assert!(error(&problem, inertia, &starts(1)).contains("takes one container"));
    problem.set_objective(Objective::Value);
    assert!(error(&problem, inertia, &starts(1)).contains("the objective is value"));
}
