use rand::SeedableRng;

use super::*;
use crate::base::budget::Budget;
use crate::finish::finish;
use crate::model::Problem;

/// Whether four 3 x 2 bricks and a unit square, thrown on one spot, come apart in a square of `side`.
fn is_separated(side: f64) -> bool {
    let sizes = [3.0, 2.0, 3.0, 2.0, 2.0, 3.0, 2.0, 3.0, 1.0, 1.0];
    let mut problem = Problem::new(2, &sizes).unwrap();
    problem.set_side_limits(&[side; 2], &[side; 2]).unwrap();
    let (model, mut never) = (problem.model().unwrap(), || false);
    let (grid, mut stream) = (Grid::new(&model, &model.min_sides, Default::default()), Stream::seed_from_u64(1));
    let mut budget = Budget::new(20_000_000, &mut never);
    let mut context = Context::new(&model, &grid, &mut stream, &mut budget).unwrap();
    let sizes = sizes.map(|edge| grid.up(0, edge)).to_vec();
    let (mut draft, mut is_apart) = (Draft { sides: vec![grid.up(0, side); 2], lows: vec![0.0; 10], sizes }, false);
    separator(&model, &grid).separate(&mut draft, Pace { rate: 0.3, patience: 2000 }, &mut context, &mut |draft, _| {
        assert!(finish(&model, grid.layout_of(&model, draft), &mut || false).is_some());
        is_apart = true;
        true
    });
    is_apart
}

#[test]
fn a_heap_becomes_the_pinwheel_that_fills_its_container() {
    assert!(is_separated(5.0));
}

#[test]
fn no_layout_is_offered_where_none_exists() {
    assert!(!is_separated(4.0));
}
