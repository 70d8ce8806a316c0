//! The finish on layouts whose packing can be worked out by hand.

use super::finish;
use crate::model::Problem;
use crate::model::{Arrangement, Layout};

/// Finishes boxes that are not turned from their low corners.
fn finished(problem: &Problem, lows: &[f64]) -> Option<Arrangement> {
    let sizes = problem.model().unwrap().boxes.sizes.clone();
    let centers = lows.iter().zip(&sizes).map(|(low, size)| low + size / 2.0).collect();
    finish(&problem.model().unwrap(), Layout { centers, sizes, turns: Vec::new() }, &mut || false)
}

fn lows(places: &Arrangement) -> Vec<f64> {
    let dim = places.sides.len();
    (0..places.centers.len()).map(|at| (places.low(at / dim, at % dim) * 1e9).round() / 1e9).collect()
}

#[test]
fn overlap_is_taken_out_along_the_axis_where_it_is_least() {
    let mut problem = Problem::new(2, &[2.0, 2.0, 2.0, 2.0]).unwrap();
    problem.set_axis_gaps(&[0.5, 3.0]).unwrap();
    let places = finished(&problem, &[0.0, 0.0, 1.9, 0.3]).unwrap();
    assert_eq!((lows(&places), places.sides), (vec![0.0, 0.0, 2.5, 0.0], vec![4.5, 2.0]));
}

#[test]
fn a_side_grows_just_enough_for_the_balance_and_its_target() {
    let mut problem = Problem::new(1, &[2.0, 2.0]).unwrap();
    problem.set_weights(&[1.0, 0.0]).unwrap();
    problem.set_balance(&[0.0]).unwrap();
    assert_eq!(finished(&problem, &[0.0, 2.0]).unwrap().sides, [6.0]);
    problem.set_balance_target(&[-1.0]).unwrap();
    assert_eq!(finished(&problem, &[0.0, 2.0]).unwrap().sides, [4.0]);
    problem.set_side_limits(&[0.0], &[3.9]).unwrap();
    assert_eq!(finished(&problem, &[0.0, 2.0]), None);
}

#[test]
fn a_stack_slides_as_one_and_stays_on_the_floor() {
    // A weightless plank with a heavy box on its far end, and a post beside it.
    let mut problem = Problem::new(2, &[4.0, 1.0, 1.0, 1.0, 1.0, 5.0]).unwrap();
    problem.set_weights(&[0.0, 1.0, 0.0]).unwrap();
    problem.set_support(1.0).unwrap();
    problem.set_balance(&[0.0, f64::INFINITY]).unwrap();
    let places = finished(&problem, &[0.0, 0.0, 3.0, 1.2, 6.0, 0.1]).unwrap();
    assert_eq!((&lows(&places)[..4], places.sides), (&[0.0, 0.0, 3.0, 1.0][..], vec![7.0, 5.0]));
    problem.set_balance(&[0.0, 0.0]).unwrap();
    assert_eq!(finished(&problem, &[0.0, 0.0, 3.0, 1.2, 6.0, 0.1]), None, "balance must not lift a box");
}

#[test]
fn a_fixed_box_stays_and_the_others_make_the_balance() {
    let mut problem = Problem::new(1, &[2.0, 2.0]).unwrap();
    problem.set_weights(&[1.0, 3.0]).unwrap();
    problem.set_fixed(&[Some(0.0), None]).unwrap();
    problem.set_balance(&[0.0]).unwrap();
    problem.set_side_limits(&[14.0], &[14.0]).unwrap();
    assert_eq!(lows(&finished(&problem, &[0.0, 3.0]).unwrap()), [0.0, 8.0]);
}

#[test]
fn a_box_keeps_its_side_of_a_zone_at_its_wall_gap() {
    let mut problem = Problem::new(1, &[2.0, 2.0]).unwrap();
    problem.set_wall_gaps(&[0.5, 0.5]).unwrap();
    problem.add_keep_out(None, &[3.0], &[4.0]).unwrap();
    assert_eq!(lows(&finished(&problem, &[0.0, 9.0]).unwrap()), [0.5, 7.5]);
    assert_eq!(finished(&problem, &[0.0, 2.0]), None);
}
