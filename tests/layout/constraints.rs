//! A caller's constraints, and a cost that sees the turns.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use boxpack::{Objective, Options, Packing, Poses, Problem, Solution, Status, Turns, files};
use rand::RngExt;

use crate::{assert_score, checked, go_on, in_container, starts, streams};

trait Function: Fn(&Poses<'_>, &mut [f64], &mut [f64], &mut [f64]) -> Option<f64> + Sync {}
impl<F: Fn(&Poses<'_>, &mut [f64], &mut [f64], &mut [f64]) -> Option<f64> + Sync> Function for F {}

fn arrange(problem: &Problem, constraints: usize, function: impl Function, options: &Options) -> Solution {
    checked(problem, boxpack::arrange_constrained_local(problem, constraints, function, options, go_on))
}

/// Two boxes of length 2 in a row of 20, with a link between them.
fn pair() -> Problem {
    let mut problem = in_container(Objective::Cost, &[20.0], &[2.0, 2.0]);
    problem.add_link(0, 1, 3.0).unwrap();
    problem
}

/// No cost of its own, and box 1 lies `distance` or more after box 0. The constraint is in units of `scale`.
fn parted(distance: f64, scale: f64) -> impl Function {
    move |poses: &Poses<'_>, _: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
        values[0] = scale * (distance + poses.centers[0] - poses.centers[1]);
        slopes.copy_from_slice(&[scale, -scale]);
        Some(0.0)
    }
}

/// What becomes of a `given` vector of a box on an axis along which it has this `edge`.
fn turned(given: &[f64], edge: i8) -> f64 {
    f64::from(edge.signum()) * given[usize::from(edge.unsigned_abs()) - 1]
}

#[test]
fn the_penalty_is_found_for_a_constraint_in_any_unit() {
    for scale in [1e-12, 1.0, 1e12] {
        let solution = arrange(&pair(), 1, parted(7.3, scale), &starts(10));
        let centers = solution.packing().unwrap().centers();
        assert!(7.3 + centers[0] - centers[1] <= 0.0);
        assert_score(&solution, 3.0 * 7.3);
    }
}

#[test]
fn the_links_are_added_to_the_cost() {
    // Each box is drawn to its own side by a spring, which the link stretches by 1.5.
    let springs = |centers: &[f64], _: &[f64], slopes: &mut [f64]| {
        let arms = [centers[0] + 5.0, centers[1] - 5.0];
        slopes.copy_from_slice(&arms.map(|arm| 2.0 * arm));
        Some(arms[0].powi(2) + arms[1].powi(2))
    };
    assert_score(&crate::arrange(&pair(), springs, &starts(10)), 2.0 * 1.5 * 1.5 + 3.0 * 7.0);
}

#[test]
fn every_result_keeps_the_constraints_exactly() {
    for (seed, mut random) in streams(6) {
        let sizes = Vec::from_iter((0..24).map(|_| random.random_range(2.0..5.0)));
        let mut problem = in_container(Objective::Cost, &[14.0; 3], &sizes);
        problem.set_turns(&[Turns::Any; 8]).unwrap();
        problem.set_support(f64::from(u8::from(seed % 3 == 2)) * 0.6).unwrap();
        (1..8).for_each(|i| problem.add_link(random.random_range(0..i), i, 1.0).unwrap());
        // The product of inertia of a point off each box's middle lies in a narrow band, and two boxes are far apart.
        let measure = |centers: &[f64], turns: &[i8], slopes: &mut [f64]| {
            let point = |at: usize| centers[at] + turned(&[0.5, 0.25, 0.75], turns[at]);
            for at in (0..24).step_by(3) {
                (slopes[at], slopes[at + 1]) = (point(at + 1), point(at));
                (slopes[24 + at], slopes[25 + at]) = (-slopes[at], -slopes[at + 1]);
            }
            (slopes[48], slopes[51]) = (1.0, -1.0);
            let product: f64 = (0..24).step_by(3).map(|at| point(at) * point(at + 1)).sum();
            [product - 20.01, 20.0 - product, 7.0 + centers[0] - centers[3]]
        };
        let function = |poses: &Poses<'_>, _: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
            values.copy_from_slice(&measure(poses.centers, poses.turns, slopes));
            Some(0.0)
        };
        let check = |packing: &Packing| {
            let values = measure(packing.centers(), packing.turns().unwrap(), &mut [0.0; 72]);
            assert!(values.iter().all(|&value| value <= 0.0), "seed {seed}: {values:?}");
        };
        let watch = |best: &Solution| {
            best.packing().into_iter().for_each(check);
            ControlFlow::Continue(())
        };
        let solution = boxpack::arrange_constrained_local(&problem, 3, function, &starts(8), watch);
        check(checked(&problem, solution).packing().unwrap_or_else(|| panic!("seed {seed} has no layout")));
    }
}

/// A centre, a turned size and a turn.
type Pose = ([f64; 2], [f64; 2], [i8; 2]);

/// Every pose of a box with its corners on the whole numbers of a container of 5 by 4.
fn poses_of(size: &[f64]) -> Vec<Pose> {
    let cells = (0..5).flat_map(|x| (0..4).map(move |y| [f64::from(x), f64::from(y)]));
    let poses = cells.flat_map(|low| {
        [[1, 2], [-2, 1], [-1, -2], [2, -1]].map(|turn| {
            let size = turn.map(|edge| turned(size, edge).abs());
            ([low[0] + size[0] / 2.0 - 2.5, low[1] + size[1] / 2.0 - 2.0], size, turn)
        })
    });
    poses.filter(|(center, size, _)| center[0] + size[0] / 2.0 <= 2.5 && center[1] + size[1] / 2.0 <= 2.0).collect()
}

#[test]
fn no_layout_on_a_grid_is_better() {
    for (seed, mut random) in streams(12) {
        let sizes = [3, 2, 2, 2, 3, 1].map(|most| f64::from(random.random_range(1..=most)));
        let mut problem = in_container(Objective::Cost, &[5.0, 4.0], &sizes);
        problem.set_turns(&[Turns::Any; 3]).unwrap();
        // The cost and two constraints are linear in a point of each box.
        let rows: [[f64; 6]; 3] = [(); 3].map(|()| [(); 6].map(|()| random.random_range(-1.0..1.0)));
        let measure = |centers: &[f64], turns: &[i8]| {
            rows.map(|row| (0..6).map(|at| row[at] * (centers[at] + turned(&[0.4, 0.1], turns[at]))).sum::<f64>())
        };
        let [first, second, third] = [0, 2, 4].map(|at| poses_of(&sizes[at..at + 2]));
        let are_apart = |a: &Pose, b: &Pose| (0..2).any(|k| 2.0 * (a.0[k] - b.0[k]).abs() >= a.1[k] + b.1[k]);
        let mut least = f64::INFINITY;
        for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))).filter(|(a, b)| are_apart(a, b)) {
            for c in third.iter().filter(|c| are_apart(a, c) && are_apart(b, c)) {
                let [cost, one, other] = measure([a.0, b.0, c.0].as_flattened(), [a.2, b.2, c.2].as_flattened());
                least = if one.max(other) <= -1.0 { least.min(cost) } else { least };
            }
        }
        let function = |poses: &Poses<'_>, slope: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
            let [cost, one, other] = measure(poses.centers, poses.turns);
            slope.copy_from_slice(&rows[0]);
            values.copy_from_slice(&[one + 1.0, other + 1.0]);
            slopes.copy_from_slice(rows[1..].as_flattened());
            Some(cost)
        };
        let solution = arrange(&problem, 2, function, &starts(40));
        let packing = solution.packing().unwrap_or_else(|| panic!("seed {seed} has no layout, but one costs {least}"));
        let [cost, one, other] = measure(packing.centers(), packing.turns().unwrap());
        assert!(one.max(other) <= -1.0 && solution.score() == Some(cost), "seed {seed}");
        assert!(cost <= least + 1e-6, "seed {seed}: {cost} is over {least}");
    }
}

#[test]
fn constraints_that_no_layout_keeps_are_named() {
    let mut options = starts(10);
    // Nor does a valid packing to start from become the result.
    options.set_start(Packing::new(&[20.0], &[-9.0, 9.0], &[2.0, 2.0]).unwrap());
    for options in [starts(10), options] {
        let solution = arrange(&pair(), 1, parted(18.001, 1.0), &options);
        assert!(solution.status() == Status::NotFound && solution.packing().is_none());
        assert!(solution.message().contains("keeps the constraints"), "{}", solution.message());
    }
    assert_score(&arrange(&pair(), 1, parted(18.0, 1.0), &starts(10)), 54.0);
}

#[test]
fn the_turn_alone_may_set_the_cost_or_break_a_constraint() {
    let cubes = r#"{"objective": "cost", "containers": [[2, 1, 1]], "rotate": "any", "boxes": [[1, 1, 1], [1, 1, 1]]}"#;
    let mut cubes = files::parse_problem(cubes, None).unwrap();
    let wanted = [-3, 1, -2, 2, 1, -3];
    let misses =
        |poses: &Poses<'_>| poses.turns.iter().zip(wanted).filter(|(own, wanted)| *own != wanted).count() as f64;
    let as_cost = |poses: &Poses<'_>, _: &mut [f64], _: &mut [f64], _: &mut [f64]| Some(misses(poses));
    let as_constraint = |poses: &Poses<'_>, _: &mut [f64], values: &mut [f64], _: &mut [f64]| {
        values[0] = misses(poses);
        Some(0.0)
    };
    for places in ["{}", r#"{"boxes": {"0": {"at": [0, 0, 0]}, "1": {"at": [1, 0, 0]}}}"#] {
        files::apply(&mut cubes, places).unwrap();
        for solution in [arrange(&cubes, 0, as_cost, &starts(12)), arrange(&cubes, 1, as_constraint, &starts(12))] {
            assert_eq!(solution.packing().and_then(Packing::turns), Some(&wanted[..]), "{places}");
        }
    }
}

#[test]
fn a_constraint_without_a_value_does_not_hold() {
    let partial = |poses: &Poses<'_>, slope: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
        let cost = parted(7.0, 1.0)(poses, slope, values, slopes);
        values[0] = if poses.centers[0] < 0.0 { f64::NAN } else { values[0] };
        cost
    };
    let solution = arrange(&pair(), 1, partial, &starts(20));
    assert!(solution.packing().unwrap().centers()[0] >= 0.0);
    assert_score(&solution, 21.0);
}

#[test]
fn a_function_at_fault_ends_even_a_run_without_limits() {
    fn error(constraints: usize, function: impl Function) -> String {
        let mut endless = Options::default();
        endless.set_time_limit(f64::INFINITY).unwrap();
        boxpack::arrange_constrained_local(&pair(), constraints, function, &endless, go_on).unwrap_err().to_string()
    }
    let calls = AtomicUsize::new(0);
    let failing = |poses: &Poses<'_>, slope: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
        parted(7.0, 1.0)(poses, slope, values, slopes).filter(|_| calls.fetch_add(1, Ordering::Relaxed) < 500)
    };
    assert!(error(1, failing).contains("cost function failed"));
    let forgetful = |_: &Poses<'_>, _: &mut [f64], _: &mut [f64], _: &mut [f64]| Some(0.0);
    assert!(error(1, forgetful).contains("all entries of c"));
    assert!(error(1, parted(7.0, f64::INFINITY)).contains("NaN or infinity"));
    assert!(error(1001, forgetful).contains("1001 constraints; the limit is 1000"));
}
