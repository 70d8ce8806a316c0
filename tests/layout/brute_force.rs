//! Scores, bounds and proofs against trying everything.

use boxpack::{Objective, Options, Solution, Status, Turns};
use rand::RngExt;

use crate::{Link, Random, arrange, in_container, length_of, linked, solve, starts, streams};

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn random_links(count: usize, random: &mut Random) -> Vec<Link> {
    pairs(count).map(|(i, j)| (i, j, f64::from(random.random_range(-3..9).max(0)))).collect()
}

/// A search that ends as soon as it has `score`.
fn until(score: f64) -> Options {
    let mut options = starts(150);
    options.set_target(score).unwrap();
    options
}

/// `best` is `None` if no packing exists.
fn assert_best(solution: &Solution, best: Option<f64>, seed: u64) {
    let Some(best) = best else { return assert!(solution.packing().is_none(), "seed {seed}") };
    assert_ne!(solution.status(), Status::Infeasible, "seed {seed}");
    let score = solution.score().unwrap_or(f64::NAN);
    assert!((score - best).abs() < 1e-5, "seed {seed}: {score} is not {best}");
}

/// The same for an objective that has a bound. One that a packing beats is withdrawn. `sign` is 1 for a score
/// that is minimised.
fn assert_best_and_bound(solution: &Solution, best: Option<f64>, sign: f64, seed: u64) {
    assert_best(solution, best, seed);
    let holds = |best: f64| solution.bound().is_some_and(|bound| sign * (bound - best) < 1e-6);
    assert!(best.is_none_or(holds), "seed {seed}: the bound is false");
}

fn least_in_a_row(lengths: &[f64], links: &[Link], centers: &mut [f64], used: f64) -> f64 {
    let mut least = None::<f64>;
    for i in 0..lengths.len() {
        if centers[i].is_nan() {
            centers[i] = used + lengths[i] / 2.0;
            least = Some(least_in_a_row(lengths, links, centers, used + lengths[i]).min(least.unwrap_or(f64::MAX)));
            centers[i] = f64::NAN;
        }
    }
    least.unwrap_or_else(|| links.iter().map(|&(i, j, weight)| weight * (centers[i] - centers[j]).abs()).sum())
}

#[test]
fn a_single_row_gets_its_best_order() {
    for (seed, mut random) in streams(8) {
        let lengths: Vec<f64> = (0..8).map(|_| f64::from(random.random_range(1..20))).collect();
        let links = random_links(8, &mut random);
        let least = least_in_a_row(&lengths, &links, &mut [f64::NAN; 8], 0.0);
        let row = in_container(Objective::Cost, &[lengths.iter().sum()], &lengths);
        assert_best(&arrange(&row, length_of(&links, 1), &until(least)), Some(least), seed);
        assert_best_and_bound(&solve(&linked(row, &links), &until(least)), Some(least), 1.0, seed);
    }
}

/// A low corner and a size.
type Rectangle = [[i32; 2]; 2];

/// With whole data and even edges, some best layout has whole corners: the constraints are differences.
struct Floor {
    sides: [i32; 2],
    sizes: Vec<[i32; 2]>,
    may_turn: bool,
    gap: i32,
    zone: Rectangle,
    /// Of box 0.
    at: [Option<i32>; 2],
    stops: Vec<u32>,
    links: Vec<Link>,
}

fn distance([low, size]: Rectangle, [other_low, other_size]: Rectangle, k: usize) -> i32 {
    (low[k] - other_low[k] - other_size[k]).max(other_low[k] - low[k] - size[k])
}

impl Floor {
    fn admits(&self, placed: &[Rectangle], new: Rectangle) -> bool {
        let i = placed.len();
        let blocks = |(j, &old): (usize, &Rectangle)| {
            let (first, later) = if self.stops[i] < self.stops[j] { (new, old) } else { (old, new) };
            let is_in_the_way = |k: usize| later[0][k] > first[0][k] && distance(new, old, 1 - k) < 0;
            (0..2).all(|k| distance(new, old, k) < self.gap)
                || self.stops[i] != self.stops[j] && (0..2).any(is_in_the_way)
        };
        (i > 0 || (0..2).all(|k| self.at[k].is_none_or(|at| at == new[0][k])))
            && (0..2).any(|k| distance(new, self.zone, k) >= 0)
            && !placed.iter().enumerate().any(blocks)
    }

    fn least_length(&self, placed: &mut Vec<Rectangle>) -> f64 {
        let Some(&[a, b]) = self.sizes.get(placed.len()) else {
            let center = |i: usize, k: usize| placed[i][0][k] + placed[i][1][k] / 2;
            let length = |i: usize, j: usize| (0..2).map(|k| (center(i, k) - center(j, k)).abs()).sum::<i32>();
            return self.links.iter().map(|&(i, j, weight)| weight * f64::from(length(i, j))).sum();
        };
        let mut least = f64::INFINITY;
        for size in [[a, b], [b, a]].into_iter().take(1 + usize::from(self.may_turn && a != b)) {
            for low in (0..=self.sides[0] - size[0]).flat_map(|x| (0..=self.sides[1] - size[1]).map(move |y| [x, y])) {
                if self.admits(placed, [low, size]) {
                    placed.push([low, size]);
                    least = least.min(self.least_length(placed));
                    placed.pop();
                }
            }
        }
        least
    }
}

#[test]
fn a_floor_with_a_zone_a_fixed_box_and_stops_gets_its_shortest_links() {
    for (seed, mut random) in streams(30) {
        let (links, last_stop) = (random_links(4, &mut random), random.random_range(1..=2));
        let mut whole = |low: i32, high: i32| random.random_range(low..=high);
        let floor = Floor {
            sides: [whole(7, 10), whole(6, 9)],
            sizes: (0..4).map(|_| [2 * whole(1, 2), 2 * whole(1, 2)]).collect(),
            may_turn: whole(0, 1) == 1,
            gap: whole(0, 1),
            zone: [[whole(4, 6), whole(0, 5)], [whole(1, 2), whole(1, 2)]],
            at: [(whole(0, 1) == 1).then_some(0), (whole(0, 1) == 1).then_some(whole(0, 2))],
            stops: (0..4).map(|_| whole(1, last_stop) as u32).collect(),
            links,
        };
        let least = Some(floor.least_length(&mut Vec::new())).filter(|least| least.is_finite());

        let sizes: Vec<f64> = floor.sizes.concat().into_iter().map(f64::from).collect();
        let mut problem = in_container(Objective::Cost, &floor.sides.map(f64::from), &sizes);
        problem.set_turns(&[if floor.may_turn { Turns::Any } else { Turns::None }; 4]).unwrap();
        problem.set_gap(floor.gap.into()).unwrap();
        problem.add_keep_out(Some(0), &floor.zone[0].map(f64::from), &floor.zone[1].map(f64::from)).unwrap();
        problem.set_fixed(&[&floor.at.map(|at| at.map(f64::from))[..], &[None; 6]].concat()).unwrap();
        problem.set_stops(&floor.stops).unwrap();
        let options = least.map_or(starts(10), until);
        assert_best(&arrange(&problem, length_of(&floor.links, 2), &options), least, seed);
        assert_best_and_bound(&solve(&linked(problem, &floor.links), &options), least, 1.0, seed);
    }
}

/// Boxes that do not turn, balanced about a target.
struct Bay {
    sides: Vec<f64>,
    sizes: Vec<f64>,
    weights: Vec<f64>,
    tolerance: f64,
    target: Vec<f64>,
}

impl Bay {
    /// Whether axis `k` has room for `clearance` with each of `orders` one box before the other.
    fn has_room(&self, k: usize, orders: &[(usize, usize)], clearance: f64) -> bool {
        let (count, half) = (self.weights.len(), |i: usize| self.sizes[i * self.sides.len() + k] / 2.0);
        let mut low: Vec<f64> = (0..count).map(|i| half(i) + clearance).collect();
        let mut high: Vec<f64> = low.iter().map(|reach| self.sides[k] - reach).collect();
        // A cycle goes on growing, and so passes the side.
        for &(i, j) in (0..20).flat_map(|_| orders) {
            let length = half(i) + half(j) + clearance;
            (low[j], high[i]) = (low[j].max(low[i] + length), high[i].min(high[j] - length));
        }
        let moment = |centers: &[f64]| centers.iter().zip(&self.weights).map(|(c, w)| c * w).sum::<f64>();
        let offset =
            |centers: &[f64]| moment(centers) / moment(&vec![1.0; count]) - self.sides[k] / 2.0 - self.target[k];
        (0..count).all(|i| low[i] <= high[i]) && offset(&low) <= self.tolerance && offset(&high) >= -self.tolerance
    }

    fn widest(&self) -> Option<f64> {
        let (dim, pairs) = (self.sides.len(), Vec::from_iter(pairs(self.weights.len())));
        let mut widest = None;
        for mut choice in 0..(2 * dim).pow(pairs.len() as u32) {
            let mut orders = vec![Vec::new(); dim];
            for &(i, j) in &pairs {
                orders[choice / 2 % dim].push(if choice % 2 == 0 { (i, j) } else { (j, i) });
                choice /= 2 * dim;
            }
            let fits = |clearance: f64| (0..dim).all(|k| self.has_room(k, &orders[k], clearance));
            if fits(widest.map_or(0.0, |widest| widest + 1e-9)) {
                let halve = |low: f64, power: i32| Some(low + 2_f64.powi(power)).filter(|&c| fits(c)).unwrap_or(low);
                widest = Some((-40..5).rev().fold(0.0, halve));
            }
        }
        widest
    }
}

#[test]
fn a_balanced_bay_gets_its_widest_clearance_with_a_proof() {
    let mut proofs = 0;
    for (seed, mut random) in streams(30) {
        let (dim, count) = [(1, 4), (2, 4), (3, 3)][seed as usize % 3];
        let mut draw = |length: usize, low: f64, high: f64| -> Vec<f64> {
            (0..length).map(|_| random.random_range(low..high)).collect()
        };
        let bay = Bay {
            sides: draw(dim, 27.0 / dim as f64, 42.0 / dim as f64),
            sizes: draw(dim * count, 2.0, 8.0),
            weights: draw(count, 1.0, 9.0),
            tolerance: [0.0, 0.3, f64::INFINITY][seed as usize / 3 % 3],
            target: draw(dim, -0.5, 0.5).iter().map(|offset| offset * (seed % 2) as f64).collect(),
        };
        let mut problem = in_container(Objective::Clearance, &bay.sides, &bay.sizes);
        problem.set_weights(&bay.weights).unwrap();
        problem.set_balance(&vec![bay.tolerance; dim]).unwrap();
        problem.set_balance_target(&bay.target).unwrap();
        let solution = solve(&problem, &starts(60));
        assert_best_and_bound(&solution, bay.widest(), -1.0, seed);
        proofs += usize::from(matches!(solution.status(), Status::Optimal | Status::Infeasible));
    }
    assert!(proofs >= 15, "only {proofs} were proved");
}
