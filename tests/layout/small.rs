//! Problems small enough to work out by hand.

use boxpack::{Method, Objective, Problem, Status, Turns};

use crate::{assert_score, go_on, in_container, linked, solve, starts};

#[test]
fn clearance_comes_on_top_of_the_given_gaps() {
    let mut row = in_container(Objective::Clearance, &[20.0], &[2.0, 3.0, 3.0]);
    let solution = solve(&row, &starts(20));
    assert_eq!((solution.status(), solution.score()), (Status::Optimal, Some(3.0)));
    row.set_gap(1.0).unwrap();
    row.set_wall_gaps(&[2.0; 3]).unwrap();
    assert_score(&solve(&row, &starts(20)), 1.5);
}

#[test]
fn boxes_that_fill_the_container_have_no_clearance() {
    let solution = solve(&in_container(Objective::Clearance, &[0.3, 0.2], &[0.1, 0.2, 0.2, 0.2]), &starts(20));
    assert_eq!((solution.status(), solution.score()), (Status::Optimal, Some(0.0)));
}

#[test]
fn a_fixed_box_limits_clearance_and_a_zone_may_be_touched() {
    let mut row = in_container(Objective::Clearance, &[20.0], &[2.0, 2.0]);
    row.add_keep_out(Some(0), &[7.0], &[5.0]).unwrap();
    assert_score(&solve(&row, &starts(40)), 5.0);
    row.set_fixed(&[Some(1.5), None]).unwrap();
    assert_score(&solve(&row, &starts(40)), 1.5);
}

#[test]
fn linked_plates_turn_face_to_face_with_a_proof() {
    let mut plates = in_container(Objective::Links, &[9.0; 3], &[1.0, 4.0, 5.0, 4.0, 2.0, 5.0]);
    plates.set_turns(&[Turns::Any; 2]).unwrap();
    plates.set_gap(0.5).unwrap();
    let solution = solve(&linked(plates, &[(0, 1, 3.0)]), &starts(40));
    assert_score(&solution, 6.0);
    assert_eq!(solution.status(), Status::Optimal);
}

#[test]
fn linked_slabs_are_stacked_unless_they_are_fragile() {
    let mut slabs = linked(in_container(Objective::Links, &[20.0, 9.0], &[6.0, 2.0, 6.0, 2.0]), &[(0, 1, 1.0)]);
    slabs.set_support(1.0).unwrap();
    assert_score(&solve(&slabs, &starts(20)), 2.0);
    slabs.set_max_loads(&[0.0; 2]).unwrap();
    assert_score(&solve(&slabs, &starts(20)), 6.0);
}

#[test]
fn a_problem_without_a_packing_says_why() {
    let reason = |problem: Problem| {
        let [sparse, short] = [problem.clone(), linked(problem, &[(0, 1, 1.0)])].map(|own| solve(&own, &starts(20)));
        assert_eq!([sparse.status(), short.status()], [Status::Infeasible; 2]);
        assert_eq!((sparse.message(), sparse.bound(), short.bound()), (short.message(), None, None));
        short.message().to_owned()
    };
    assert!(reason(in_container(Objective::Clearance, &[5.0, 5.0], &[1.0, 1.0, 6.0, 1.0])).starts_with("box 1"));
    assert!(reason(in_container(Objective::Clearance, &[5.0, 5.0], &[3.0; 4])).contains("[5.0, 5.0]"));
    let mut heavy = in_container(Objective::Clearance, &[5.0, 5.0], &[1.0; 4]);
    heavy.set_payload(Some(0), 1.5).unwrap();
    assert!(reason(heavy).contains("payload"));
}

#[test]
fn too_many_linked_boxes_are_refused() {
    let many = linked(in_container(Objective::Links, &[2000.0], &[1.0; 1001]), &[(0, 1, 1.0)]);
    let error = boxpack::solve_local(&many, &starts(1), go_on).unwrap_err();
    assert_eq!(error.to_string(), "the problem has 1001 boxes; the objective links takes at most 1000");
}

#[test]
fn the_papers_method_takes_fixed_boxes_zones_and_a_target() {
    let mut options = starts(100);
    options.set_method(Method::Paper);
    let squares = Problem::new(2, &[2.0; 6]).unwrap();

    let mut fixed = squares.clone();
    fixed.set_fixed(&[Some(2.0), Some(2.0), None, None, None, None]).unwrap();
    assert_score(&solve(&fixed, &options), 16.0);

    let mut cornered = squares.clone();
    cornered.add_keep_out(None, &[0.0, 0.0], &[1.0, 1e9]).unwrap();
    assert_score(&solve(&cornered, &options), 14.0);

    // The centre of gravity is 3 from the low wall, and must be 1 short of the middle.
    let mut offset = squares;
    offset.set_side_limits(&[0.0; 2], &[f64::INFINITY, 2.0]).unwrap();
    offset.set_balance(&[0.0, f64::INFINITY]).unwrap();
    offset.set_balance_target(&[-1.0, 0.0]).unwrap();
    offset.set_fixed(&[Some(0.0), None, None, None, None, None]).unwrap();
    assert_score(&solve(&offset, &options), 16.0);
}
