use super::*;
use crate::Problem;

/// Runs the proof in slices of `work`, and gives the best volume, the bound and the number of slices.
fn prove(problem: &Problem, work: u64) -> (f64, f64, usize) {
    let (mut proof, mut best, mut slices) = (Proof::begin(&problem.0).unwrap(), f64::INFINITY, 0);
    while proof.lower_bound().is_none() {
        best =
            proof.advance(&problem.0, best, &mut Budget::new(work, &mut || false)).map_or(best, |found| found.volume());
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
