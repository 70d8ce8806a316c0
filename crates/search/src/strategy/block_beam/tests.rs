use rand::{RngExt, SeedableRng};

use super::*;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::finish::finish;
use crate::grid::Grid;
use crate::model::Problem;

/// Holds every load to the model, and keeps the greatest profit.
#[derive(Default)]
struct Fullest {
    profit: f64,
    is_full: bool,
}

impl Evaluator for Fullest {
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64 {
        if load.profit > self.profit {
            let (boxes, draft) = (load.contents)();
            let model = context.model.in_container(&boxes, 0);
            assert!(finish(&model, load.grid.layout_of(&model, &draft), &mut || false).is_some());
            (self.profit, self.is_full) = (load.profit, load.is_full);
        }
        1.0 / load.profit
    }

    fn is_solved(&self) -> bool {
        self.is_full
    }
}

/// A search of `work` in a cube, made in starts of `piece` each. With no work, it is one greedy load.
fn search(sizes: &[f64], side: f64, support: f64, work: [u64; 2]) -> Fullest {
    search_for(Problem::new(3, sizes).unwrap(), side, support, work)
}

fn search_for(mut problem: Problem, side: f64, support: f64, [work, piece]: [u64; 2]) -> Fullest {
    problem.set_objective(crate::model::Objective::Value);
    problem.add_container(&[side; 3], Some(1), 1.0).unwrap();
    problem.set_support(support).unwrap();
    let model = problem.model().unwrap();
    let alone = model.in_only_container();
    let (grid, mut stream) = (Grid::new(&alone, &alone.min_sides, Default::default()), Stream::seed_from_u64(1));
    let params = BeamParams::random(&grid, grid.most[..3].to_vec(), &Forms::default(), &mut stream).without_pairs();
    let request = Request { grid: &grid, params: &params, interior: Interior::free(&alone), selection: None };
    let (mut loader, mut beam, mut fullest, mut never) =
        (block_loader(3), Beam::new(work), Fullest::default(), || false);
    while !beam.is_done {
        let mut budget = Budget::new(piece, &mut never);
        let mut context = Context::new(&model, &grid, &mut stream, &mut budget).unwrap();
        if work == 0 {
            loader.complete(&request, &mut fullest, &mut context);
            break;
        }
        loader.advance(&mut beam, &request, &mut fullest, &mut context);
        beam = postcard::from_bytes(&postcard::to_stdvec(&beam).unwrap()).unwrap();
    }
    fullest
}

const GREEDY: [u64; 2] = [0, u64::MAX / 4];

/// More boxes than a cube of side 20 takes.
fn mixed(seed: u64) -> Vec<f64> {
    let mut stream = Stream::seed_from_u64(seed);
    (0..3 * 40).map(|_| f64::from(stream.random_range(3..11))).collect()
}

#[test]
fn equal_boxes_fill_their_container_and_no_smaller_one() {
    let bricks = [2.0, 3.0, 6.0].repeat(6);
    assert!(search(&bricks, 6.0, 0.0, GREEDY).is_full);
    assert!(!search(&bricks, 5.0, 0.0, [1_000_000; 2]).is_full);
}

#[test]
fn a_search_betters_its_greedy_load_with_and_without_support() {
    for (seed, support) in (1..).zip([0.0, 0.75, 1.0]) {
        let [greedy, searched] = [GREEDY, [20_000_000; 2]].map(|work| search(&mixed(seed), 20.0, support, work));
        assert!(searched.profit > greedy.profit, "{} against {}", searched.profit, greedy.profit);
    }
}

#[test]
fn a_search_that_is_put_aside_and_sent_on_ends_at_the_same_load() {
    let [at_once, in_pieces] = [u64::MAX / 4, 100_000].map(|piece| search(&mixed(4), 20.0, 0.0, [5_000_000, piece]));
    assert_eq!(at_once.profit, in_pieces.profit);
}

/// The evaluator fails on a load that crushes a box, so the search's own sums must be right.
#[test]
fn boxes_at_a_fixed_height_weigh_on_those_that_come_under_them() {
    for seed in 0..40 {
        let mut stream = Stream::seed_from_u64(seed);
        let mut sizes = vec![7.0, 6.0, 2.0, 5.0, 8.0, 2.0, 4.0, 3.0, 2.0];
        sizes.extend((0..3 * 60).map(|cell| f64::from(stream.random_range(1..3) * if cell % 3 == 2 { 2 } else { 3 })));
        let mut at = [[1.0, 2.0, 4.0], [4.0, 3.0, 8.0]].map(|low| low.map(Some)).concat();
        at.extend([None, None, Some(2.0)]);
        at.resize(sizes.len(), None);
        let mut amounts = |most: u32| Vec::from_iter((0..63).map(|_| f64::from(stream.random_range(1..most))));
        let mut problem = Problem::new(3, &sizes).unwrap();
        problem.set_fixed(&at).unwrap();
        problem.set_weights(&amounts(10)).unwrap();
        problem.set_max_loads(&amounts(25)).unwrap();
        assert!(search_for(problem, 12.0, [0.75, 1.0][seed as usize % 2], [500_000; 2]).profit > 0.0);
    }
}
