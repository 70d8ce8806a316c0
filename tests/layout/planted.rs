//! Random problems with any mix of rules, each made around a packing that keeps them.

use boxpack::{Objective, Packing, Problem, Status, Turns};
use rand::RngExt;

use crate::{Link, Random, arrange, in_container, length_of, linked, solve, starts, streams};

struct Planted {
    /// Its objective is the caller's cost.
    problem: Problem,
    packing: Packing,
    links: Vec<Link>,
    has_support: bool,
}

/// Stacks that narrow upwards, one in each cell of a row. The last cell holds a zone, or nothing.
fn plant(random: &mut Random, unit: f64) -> Planted {
    const CELL: f64 = 10.0;
    let (dim, stacks) = (random.random_range(2..=4), random.random_range(2..=4));
    let (up, gap, has_support) = (dim - 1, [0.0, 0.5][random.random_range(0..2)], random.random_bool(0.4));
    let (mut lows, mut sizes, mut stops, mut loads, mut weights) = (vec![], vec![], vec![], vec![], vec![]);
    for stack in 0..stacks {
        let (mut base, mut floor, first) = (vec![CELL - 2.0; dim], gap, weights.len());
        for _ in 0..random.random_range(1..=3) {
            base.iter_mut().for_each(|edge| *edge *= random.random_range(0.6..1.0));
            base[up] = random.random_range(2.0..6.0);
            let corner = |k: usize| if k == up { floor } else { 1.0 + CELL * f64::from(stack * u32::from(k == 0)) };
            lows.extend((0..dim).map(|k| unit * corner(k)));
            sizes.extend(base.iter().map(|edge| unit * edge));
            floor += base[up] + gap;
            stops.push(stacks - stack);
            weights.push(random.random_range(1.0..9.0));
        }
        loads.extend((first..weights.len()).map(|i| 1.1 * weights[i + 1..].iter().sum::<f64>()));
    }
    let (count, mut sides) = (weights.len(), vec![unit * CELL; dim]);
    (sides[0], sides[up]) = (unit * CELL * f64::from(stacks + 1), unit * 21.0);
    let centers: Vec<f64> = (0..lows.len()).map(|at| lows[at] + (sizes[at] - sides[at % dim]) / 2.0).collect();
    let packing = Packing::new(&sides, &centers, &sizes).unwrap();

    let mut problem = in_container(Objective::Cost, &sides, &sizes);
    problem.set_weights(&weights).unwrap();
    problem.set_gap(unit * gap).unwrap();
    problem.set_wall_gaps(&vec![unit * gap; count]).unwrap();
    if has_support {
        problem.set_support([0.5, 0.8, 1.0][random.random_range(0..3)]).unwrap();
    }
    let at: Vec<_> = lows.iter().map(|&low| random.random_bool(0.15).then_some(low)).collect();
    let vertical: Vec<_> = (0..sizes.len()).map(|at| at % dim == up || random.random_bool(0.4)).collect();
    let (mut zone, mut axis_gaps) = (vec![0.0; dim], vec![unit * 1.5; dim]);
    (zone[0], axis_gaps[up]) = (sides[0] - unit * 8.0, unit * gap);
    for rule in 0..9 {
        match rule {
            _ if !random.random_bool(0.4) => Ok(()),
            0 => problem.set_turns(&vec![Turns::Any; count]),
            1 => problem.set_vertical(&vertical),
            2 => problem.set_fixed(&at),
            3 => problem.add_keep_out(Some(0), &zone, &vec![unit * random.random_range(0.1..7.0); dim]),
            4 => problem.set_stops(&stops),
            5 if has_support => problem.set_max_loads(&loads),
            6 => problem.set_pair_gap(0, count - 1, unit * 2.0),
            7 => problem.set_axis_gaps(&axis_gaps),
            8 => problem.set_balance_target(&packing.center_of_gravity(&problem).unwrap()).and_then(|()| {
                let tolerance = |k: usize| if k == up && has_support { 2.0 } else { [0.0, 0.3][count % 2] };
                problem.set_balance(&Vec::from_iter((0..dim).map(|k| unit * tolerance(k))))
            }),
            _ => Ok(()),
        }
        .unwrap();
    }
    assert_eq!(boxpack::verify(&problem, &packing).unwrap().fault, None);
    let links = (1..count).map(|j| (random.random_range(0..j), j, random.random_range(0.0..5.0))).collect();
    Planted { problem, packing, links, has_support }
}

impl Planted {
    /// The problem under each objective that the library can score.
    fn problems(&self) -> Vec<Problem> {
        let mut sparse = self.problem.clone();
        sparse.set_objective(Objective::Clearance);
        [linked(self.problem.clone(), &self.links), sparse]
            .into_iter()
            .take(2 - usize::from(self.has_support))
            .collect()
    }
}

/// By how much `score` is worse than `other`, beyond rounding.
fn loss(problem: &Problem, score: f64, other: f64, unit: f64) -> f64 {
    (if problem.objective().is_maximized() { other - score } else { score - other }) / unit - 1e-6
}

#[test]
fn any_mix_of_rules_in_any_unit_gets_a_packing_and_a_true_bound() {
    let (mut runs, mut worse) = (0, Vec::new());
    for (seed, mut random) in streams(40) {
        let unit = [1.0, 1e-12, 1e3, 1e15][seed as usize % 4];
        let planted = plant(&mut random, unit);
        for problem in planted.problems() {
            let (solution, known) = (solve(&problem, &starts(16)), planted.packing.score(&problem).unwrap());
            let case = format!("seed {seed}, {}", problem.objective());
            assert!(matches!(solution.status(), Status::Feasible | Status::Optimal), "{case}: {}", solution.message());
            assert!(loss(&problem, solution.bound().unwrap(), known, unit) <= 0.0, "{case}: the bound is false");
            worse.extend((loss(&problem, solution.score().unwrap(), known, unit) > 0.0).then_some(case));
            runs += 1;
        }
        let own = arrange(&planted.problem, length_of(&planted.links, planted.problem.dim()), &starts(16));
        let length = own.packing().unwrap_or_else(|| panic!("seed {seed}")).score(&planted.problems()[0]).unwrap();
        assert!((own.score().unwrap() - length).abs() <= 1e-9 * length, "seed {seed}");
    }
    assert!(worse.len() <= runs / 20, "worse than the planted packing: {worse:?}");
}

#[test]
fn a_run_is_never_worse_than_its_start() {
    for (seed, mut random) in streams(20) {
        let planted = plant(&mut random, 1.0);
        let mut options = starts(1);
        options.set_start(planted.packing.clone());
        for problem in planted.problems() {
            let (score, known) = (solve(&problem, &options).score().unwrap(), planted.packing.score(&problem).unwrap());
            assert!(loss(&problem, score, known, 1.0) <= 0.0, "seed {seed}, {}", problem.objective());
        }
    }
}

#[test]
fn a_number_of_starts_gives_the_same_packing_on_any_threads() {
    for (seed, mut random) in streams(4) {
        let mut threaded = starts(12);
        threaded.set_threads(3).unwrap();
        for problem in plant(&mut random, 1.0).problems() {
            assert_eq!(solve(&problem, &starts(12)).packing(), solve(&problem, &threaded).packing(), "seed {seed}");
        }
    }
}
