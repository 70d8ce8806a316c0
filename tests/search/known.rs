//! Problems whose best volumes are known, and floors under the fill of random ones.

use boxpack::{Method, Status, Turns};
use rand::RngExt;

use crate::sample::{Sample, options, random, volume};

fn sample(rows: &[(&[f64], usize)]) -> Sample {
    Sample::plain(rows.iter().flat_map(|&(size, count)| vec![size.to_vec(); count]).collect())
}

/// Without balance, with weight = volume, and with unit weights.
fn three_ways(plain: Sample) -> [Sample; 3] {
    let solid = Sample { tolerance: vec![1e-6; 3], ..plain.clone() };
    let unit = Sample { weights: vec![1.0; plain.sizes.len()], ..solid.clone() };
    [plain, solid, unit]
}

fn assert_reaches(sample: &Sample, target: f64, starts: i64) {
    let mut options = options(Method::Auto, starts);
    options.set_target(target * (1.0 + 1e-6)).unwrap();
    let reached = volume(&sample.solve_with(&options));
    assert!(reached <= target * (1.0 + 2e-6), "{reached} is over {target}");
}

#[test]
fn the_papers_first_table_is_proved_in_one_start() {
    let table =
        sample(&[(&[8.0, 25.0, 6.0], 1), (&[20.0, 10.0, 5.0], 1), (&[7.0, 16.0, 3.0], 1), (&[12.0, 15.0, 6.0], 1)]);
    for (sample, optimum) in three_ways(table).iter().zip([4368.0, 4368.0, 4452.0]) {
        let solution = sample.solve(1);
        assert_eq!(solution.status(), Status::Optimal);
        assert!((volume(&solution) - optimum).abs() < 1e-3, "{} is not {optimum}", volume(&solution));
    }
}

#[test]
fn the_papers_second_table_reaches_its_records() {
    let table = sample(&[
        (&[4.0, 5.0, 1.5], 1),
        (&[2.0, 7.0, 1.5], 2),
        (&[6.0, 4.0, 1.5], 2),
        (&[3.0, 4.0, 1.5], 2),
        (&[2.0, 12.0, 1.5], 3),
    ]);
    for (sample, record) in three_ways(table).iter().zip([288.0, 288.0, 298.89]) {
        assert_reaches(sample, record, 500);
    }
}

#[test]
fn conways_puzzle_is_solved() {
    let mut puzzle = sample(&[(&[1.0, 2.0, 4.0], 13), (&[2.0; 3], 1), (&[1.0, 2.0, 2.0], 1), (&[1.0, 1.0, 3.0], 3)]);
    puzzle.turns.fill(Turns::Any);
    assert_reaches(&puzzle, 125.0, 1500);
}

#[test]
fn consecutive_squares_reach_their_optima() {
    for (count, optimum) in [(15, 1265.0), (20, 2890.0)] {
        assert_reaches(&Sample::plain((1..=count).map(|edge| vec![f64::from(edge); 2]).collect()), optimum, 1000);
    }
}

#[test]
fn equal_boxes_leave_no_waste() {
    for count in [17, 360, 5000] {
        assert_eq!(sample(&[(&[0.3, 0.7, 1.1], count)]).solve(40).status(), Status::Optimal, "{count} boxes");
    }
}

#[test]
fn random_balanced_boxes_fill_their_container_well() {
    for (dim, count, fill) in [(3, 20, 0.78), (3, 100, 0.84), (3, 1000, 0.87), (2, 60, 0.96), (4, 30, 0.66)] {
        let sample = Sample::balanced(7, dim, count);
        assert_reaches(&sample, sample.content() / fill, 150);
    }
}

#[test]
fn sheets_that_may_turn_get_a_flat_container_on_every_seed() {
    let faces = [[250.0, 353.0], [176.0, 250.0], [250.0, 353.0], [176.0, 250.0], [400.0, 420.0]];
    let sheet = |i: usize| [&faces[if i < 15 { i % 5 } else { i % 4 }][..], &[(3 + i * 7 % 11) as f64]].concat();
    let mut sample = Sample::plain((0..32).map(sheet).collect());
    sample.turns.fill(Turns::Any);
    let (mut options, target) = (options(Method::Auto, 120), sample.content() / 0.92);
    options.set_target(target).unwrap();
    for seed in 1..=10 {
        options.set_seed(seed);
        assert!(volume(&sample.solve_with(&options)) <= target, "seed {seed}");
    }
}

#[test]
fn hundreds_of_boxes_are_packed_in_many_dimensions() {
    for (dim, fill) in [(5, 0.45), (8, 0.12)] {
        let sample = Sample::balanced(3, dim, 500);
        assert_reaches(&sample, sample.content() / fill, 20);
    }
}

#[test]
fn few_kinds_of_very_different_density_pay_little_for_balance() {
    let sample = Sample::balanced(4, 3, 6).repeated(&[501, 1200, 777, 1500, 640, 999]);
    assert_reaches(&sample, sample.content() / 0.95, 200);
}

#[test]
fn a_row_is_balanced_by_its_order_alone() {
    let sample = Sample { tolerance: vec![0.01], ..Sample::balanced(5, 1, 60) };
    assert_eq!(sample.solve(10).status(), Status::Optimal);
}

#[test]
fn equal_sizes_of_different_weights_pay_little_for_balance() {
    let mut sample = Sample::balanced(6, 3, 3).repeated(&[411, 500, 389]);
    sample.weights = (0..1300).map(|i| 2.0 + f64::from(i * 37 % 1009) / 36.0).collect();
    assert_reaches(&sample, sample.content() / 0.955, 300);
}

#[test]
fn a_few_boxes_may_have_most_of_the_weight() {
    for heavy in [1, 3] {
        let mut sample = Sample::balanced(8, 3, 600);
        sample.weights[..heavy].fill(10_000.0);
        assert_reaches(&sample, sample.content() / 0.87, 200);
    }
}

#[test]
fn small_boxes_that_carry_the_weight_are_spread_round_large_ones() {
    let (large, small) = (Sample::balanced(9, 3, 8).scaled(5.0), Sample::balanced(9, 3, 1500).scaled(0.4));
    let mut sample = Sample::balanced(9, 3, 1508);
    sample.sizes = [large.sizes, small.sizes].concat();
    assert_reaches(&sample, sample.content() / 0.68, 500);
}

#[test]
fn a_few_boxes_that_must_lie_far_apart_cost_little() {
    let mut sample = Sample::balanced(10, 3, 1000);
    sample.pair_gaps = (1..8).flat_map(|j| (0..j).map(move |i| (i, j, 150.0))).collect();
    assert_reaches(&sample, sample.content() / 0.86, 400);
}

#[test]
fn the_first_packing_is_no_single_file_where_shelves_are_too_lopsided_for_the_limits() {
    let mut sample = Sample { max: vec![300.0, 300.0, f64::INFINITY], ..Sample::balanced(11, 3, 2000) };
    sample.min = vec![300.0, 300.0, 0.0];
    sample.weights[..2].fill(1e5);
    let mut options = options(Method::Auto, 1);
    options.set_target(f64::INFINITY).unwrap();
    let first = sample.solve_with(&options);
    assert_eq!(first.starts(), 0);
    assert!(volume(&first) < 15.0 * sample.content(), "{} times the content", volume(&first) / sample.content());
}

#[test]
fn thousands_of_boxes_fit_limits_that_allow_no_long_container() {
    let mut sample = Sample::balanced(12, 3, 6000);
    sample.max = vec![(sample.content() / 0.84).cbrt(); 3];
    assert_reaches(&sample, sample.content() / 0.8, 40);
}

#[test]
fn a_few_large_boxes_among_many_equal_ones_pay_little_for_balance() {
    for (seed, filler_weight, fill) in [(13, 0.04, 0.87), (14, 30.0, 0.9)] {
        let (mut sample, large) = (Sample::balanced(seed, 3, 906), Sample::balanced(seed, 3, 6).scaled(2.0));
        sample.sizes = [large.sizes, vec![vec![9.0, 8.0, 10.0]; 900]].concat();
        sample.weights[6..].fill(filler_weight);
        assert_reaches(&sample, sample.content() / fill, 150);
    }
}

#[test]
fn a_sheet_that_was_cut_into_many_pieces_is_put_together_again() {
    let (mut random, mut pieces) = (random(1), vec![vec![90.0, 140.0]]);
    while pieces.len() < 160 {
        let (at, k) = (random.random_range(0..pieces.len()), random.random_range(0..2));
        if pieces[at][k] >= 6.0 && pieces[at][0] * pieces[at][1] > 80.0 {
            let mut piece = pieces[at].clone();
            piece[k] = f64::from(random.random_range(3..=piece[k] as u32 - 3));
            pieces[at][k] -= piece[k];
            pieces.push(piece);
        }
    }
    let strip = Sample { min: vec![90.0, 0.0], max: vec![90.0, f64::INFINITY], ..Sample::plain(pieces) };
    assert_reaches(&strip, 90.0 * 140.0, 200);
}

#[test]
fn hoffmans_puzzle_is_solved() {
    let mut puzzle = Sample { max: vec![15.0; 3], ..sample(&[(&[4.0, 5.0, 6.0], 27)]) };
    puzzle.turns.fill(Turns::Any);
    assert_reaches(&puzzle, 3375.0, 300);
}

#[test]
fn eight_turning_rectangles_of_three_kinds_are_proved() {
    let mut sample = sample(&[(&[31.0, 18.0], 4), (&[23.0, 29.0], 3), (&[8.0, 3.0], 1)]);
    sample.turns.fill(Turns::Any);
    assert_eq!(sample.solve(60).status(), Status::Optimal);
}

#[test]
fn eleven_rectangles_of_three_kinds_are_proved() {
    let solution = sample(&[(&[31.0, 18.0], 5), (&[23.0, 29.0], 5), (&[8.0, 3.0], 1)]).solve(200);
    assert_eq!(solution.status(), Status::Optimal);
}
