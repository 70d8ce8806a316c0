use super::*;
use crate::model::Problem;

/// Runs the proof in slices of `work`, and gives the best volume, the bound and the number of slices.
fn prove(problem: &Problem, work: u64) -> (f64, f64, usize) {
    let (mut proof, mut best, mut slices) = (Proof::begin(&problem.model().unwrap()).unwrap(), f64::INFINITY, 0);
    while proof.lower_bound().is_none() {
        best = proof
            .advance(&problem.model().unwrap(), best, &mut Budget::new(work, &mut || false))
            .map_or(best, |found| found.volume());
        slices += 1;
    }
    (best, proof.lower_bound().unwrap(), slices)
}

fn pinwheel() -> Problem {
    Problem::new(2, &[3.0, 2.0, 3.0, 2.0, 2.0, 3.0, 2.0, 3.0, 1.0, 1.0]).unwrap()
}

#[test]
fn a_proof_in_slices_ends_where_a_whole_one_does() {
    let ((whole, bound, _), (sliced, _, slices)) = (prove(&pinwheel(), u64::MAX / 2), prove(&pinwheel(), 300));
    assert_eq!((whole, sliced), (25.0, 25.0));
    assert!(slices > 3 && (24.999_999..=25.0).contains(&bound));
}

#[test]
fn sides_that_hold_the_area_but_no_arrangement_give_an_infinite_bound() {
    let mut problem = pinwheel();
    problem.set_side_limits(&[0.0; 2], &[4.0, 6.9]).unwrap();
    assert_eq!(prove(&problem, 10_000).1, f64::INFINITY);
}

#[test]
fn a_target_off_the_middle_is_reached_from_either_side() {
    for target in [-0.5, 0.5] {
        let mut problem = Problem::new(1, &[2.0, 1.0]).unwrap();
        problem.set_weights(&[1.0, 0.0]).unwrap();
        problem.set_balance(&[0.0]).unwrap();
        problem.set_balance_target(&[target]).unwrap();
        assert_eq!(prove(&problem, 10_000).0, 3.0);
    }
}

#[test]
fn the_parts_of_a_split_proof_take_the_work_of_the_whole_and_reach_its_bound() {
    let sizes = [3.0, 2.0, 5.0, 2.0, 2.0, 4.0, 1.0, 6.0, 3.0, 3.0, 4.0, 1.0, 2.0, 7.0, 5.0, 6.0];
    let problem = Problem::new(2, &sizes).unwrap();
    let (optimum, ..) = prove(&problem, u64::MAX / 2);
    // With a record under the optimum no branch depends on another.
    let nodes = |splits: bool, to_beat: f64| {
        let (mut parts, mut spent, mut bound, mut count) =
            (vec![Proof::begin(&problem.model().unwrap()).unwrap()], 0, f64::MAX, 0);
        while let Some(mut part) = parts.pop() {
            let mut never = || false;
            let mut budget = Budget::new(if splits { 5000 } else { u64::MAX / 2 }, &mut never);
            part.advance(&problem.model().unwrap(), to_beat, &mut budget);
            spent += budget.spent;
            match part.lower_bound() {
                Some(own) => (bound, count) = (bound.min(own), count + 1),
                None => {
                    parts.extend(part.split());
                    parts.push(part);
                }
            }
        }
        (spent, bound, count)
    };
    let ((whole, ..), (in_parts, _, count)) = (nodes(false, optimum), nodes(true, optimum));
    assert!(count > 10 && (whole..whole + whole / 4).contains(&in_parts), "{count} parts take {in_parts} for {whole}");
    assert!((nodes(true, 1.02 * optimum).1 / optimum - 1.0).abs() < 1e-9);
}

/// A pair gap tells a box from its equals.
#[test]
fn equal_boxes_have_the_optimum_that_they_have_when_told_apart() {
    use rand::{RngExt, SeedableRng};
    for seed in 0..240 {
        let stream = &mut crate::base::random::Stream::seed_from_u64(seed);
        let (dim, count, turns) =
            [(1, 6, false), (2, 6, false), (2, 5, true), (3, 5, false), (3, 4, true), (4, 4, false)][seed as usize % 6];
        let kinds: Vec<Vec<f64>> =
            (0..2).map(|_| (0..=dim).map(|_| f64::from(stream.random_range(1..7))).collect()).collect();
        let boxes: Vec<&Vec<f64>> = (0..count).map(|_| &kinds[stream.random_range(0..2)]).collect();
        let mut problem =
            Problem::new(dim, &boxes.iter().flat_map(|kind| &kind[..dim]).copied().collect::<Vec<_>>()).unwrap();
        problem.set_weights(&boxes.iter().map(|kind| kind[dim]).collect::<Vec<_>>()).unwrap();
        problem
            .set_turns(&vec![if turns { crate::model::Turns::Any } else { crate::model::Turns::None }; count])
            .unwrap();
        problem.set_gap(f64::from(stream.random_range(0..2))).unwrap();
        if stream.random() {
            problem.set_balance(&vec![0.0; dim]).unwrap();
        }
        // Least sides make packings of more than one row the best.
        problem.set_side_limits(&vec![f64::from(stream.random_range(0..12)); dim], &vec![f64::INFINITY; dim]).unwrap();
        let with_equals = prove(&problem, u64::MAX / 2).0;
        let gap = problem.model().unwrap().gaps.common(0);
        (1..count).for_each(|i| problem.set_pair_gap(0, i, gap + 1e-11).unwrap());
        assert!(!problem.model().unwrap().are_alike(1, 2) && !problem.model().unwrap().are_alike(2, 3));
        let told_apart = prove(&problem, u64::MAX / 2).0;
        assert!((with_equals / told_apart - 1.0).abs() < 1e-9, "seed {seed}: {with_equals} is not {told_apart}");
    }
}
