//! Cylinders, as cargo and as containers: known answers, any mix of rules, and refusals.

use std::f64::consts::{PI, SQRT_2};
use std::ops::ControlFlow;

use boxpack::{Method, Objective, Poses, Solution, Status};
use rand::RngExt;
use serde_json::{Value, json};

use crate::keys::{problem, try_solve};
use crate::planted::plant;
use crate::sample::{options, random, seeds};
use crate::shipment::Shipment;

fn cylinders(size: &[f64], count: usize) -> Value {
    json!({"shape": "cylinder", "size": size, "count": count})
}

fn solve(keys: Value) -> Solution {
    try_solve(keys, 16).unwrap()
}

#[track_caller]
fn assert_score(solution: &Solution, expected: f64) {
    let score = solution.score().unwrap();
    assert!((score / expected - 1.0).abs() < 1e-6, "{score} is not {expected}");
}

#[test]
fn the_least_circle_round_equal_circles_is_found() {
    // Proved by Graham (1968), Pirl (1969) and Fodor (1999).
    let optima = [
        (3, 1.0 + 2.0 / 3.0_f64.sqrt()),
        (7, 3.0),
        (8, 1.0 + 1.0 / (PI / 7.0).sin()),
        (19, 1.0 + SQRT_2 + 6.0_f64.sqrt()),
    ];
    for (count, radius) in optima {
        let solution = solve(json!({"container": {"shape": "cylinder"}, "boxes": [cylinders(&[2.0; 2], count)]}));
        assert_score(&solution, PI * radius * radius);
        assert_eq!(solution.status(), Status::Feasible);
    }
}

#[test]
fn the_least_container_keeps_gaps_balance_and_its_aspect() {
    let pair =
        json!([{"shape": "cylinder", "size": [4, 4], "weight": 4}, {"shape": "cylinder", "size": [2, 2], "weight": 1}]);
    let apart = solve(json!({"container": {"shape": "cylinder"}, "boxes": pair, "gap": 1, "wall_gap": 0.5}));
    assert_score(&apart, PI * 16.0);
    assert!(apart.bound().is_some_and(|bound| (bound / (PI * 16.0) - 1.0).abs() < 1e-9));
    // The light circle's centre lies 3 * 4 / 5 from the middle.
    assert_score(
        &solve(json!({"container": {"shape": "cylinder"}, "boxes": pair, "balance": {"tolerance": [0, 0]}})),
        PI * 3.4 * 3.4,
    );
    assert_score(
        &solve(json!({"container": {"max_aspect": 1}, "boxes": [cylinders(&[2.0; 2], 5)]})),
        (2.0 + 2.0 * SQRT_2).powi(2),
    );
    let squares = json!({"container": {"shape": "cylinder"}, "boxes": [{"size": [1, 1], "count": 4}]});
    assert_score(&solve(squares), PI * 2.0);
    let tube = solve(json!({"container": {"shape": "cylinder"}, "boxes": [cylinders(&[2.0, 2.0, 3.0], 4)]}));
    assert_score(&tube, PI * 12.0);
}

#[test]
fn drums_nest_in_staggered_rows_and_keep_their_limit_on_load() {
    let load = |max_load: f64| {
        let drums = json!({"shape": "cylinder", "size": [10, 10, 12], "count": 40, "weight": 5, "value": 1, "max_load": max_load});
        solve(json!({"objective": "value", "support": 0.75, "containers": [[50, 28, 25]], "boxes": [drums]}))
    };
    // Rows of five, four and five, where a grid has two rows.
    assert_eq!([5.0, 4.0].map(|most| load(most).score()), [Some(28.0), Some(14.0)]);
}

#[test]
fn a_load_with_room_to_spare_covers_the_floor_before_it_rises() {
    let keys = json!({"objective": "containers", "support": 0.75, "containers": [[50, 28, 40]], "boxes": [cylinders(&[10.0, 10.0, 12.0], 16)]});
    let solution = solve(keys);
    let heights = solution.packing().unwrap().centers().chunks(3).map(|center| center[2]);
    assert_eq!((solution.status(), heights.filter(|&height| height == -14.0).count()), (Status::Optimal, 14));
}

#[test]
fn the_cheapest_containers_are_those_that_the_true_shapes_need() {
    let containers = json!([{"size": [6, 6], "shape": "cylinder", "cost": 3}, {"size": [4, 4], "cost": 2}]);
    let solution =
        solve(json!({"objective": "containers", "containers": containers, "boxes": [cylinders(&[2.0; 2], 18)]}));
    assert_eq!(solution.score(), Some(8.0));
}

#[test]
fn cartons_among_drums_are_packed_as_well_as_by_their_bounding_boxes() {
    let random = &mut random(1);
    let mut boxes =
        Vec::from_iter((0..6).map(|_| json!({"size": ([(); 3].map(|()| random.random_range(20..50))), "count": 60})));
    boxes.push(json!({"size": [58, 58, 88], "count": 4, "value": 3e5, "stack_group": "drums"}));
    let value = |boxes: &[Value], starts: i64| {
        let keys = json!({"objective": "value", "support": 0.75, "rotate": "upright", "containers": [[300, 200, 200]], "boxes": boxes});
        try_solve(keys, starts).unwrap().score().unwrap()
    };
    let as_boxes = value(&boxes, 12);
    boxes[6]["shape"] = json!("cylinder");
    // The other strategies take their share of the starts.
    let share = value(&boxes, 24) / as_boxes;
    assert!(share > 0.99, "{share}");
}

#[test]
fn drums_nest_among_cartons_where_their_bounding_boxes_need_a_second_container() {
    let cartons =
        [([600, 400, 400], 40), ([400, 300, 250], 60)].map(|(size, count)| json!({"size": size, "count": count}));
    let boxes = json!([cylinders(&[595.0, 595.0, 880.0], 64), cartons[0], cartons[1]]);
    let keys = json!({"objective": "containers", "support": 0.75, "rotate": "upright", "containers": [[5898, 2352, 2393]], "boxes": boxes});
    assert_eq!(try_solve(keys, 60).unwrap().score(), Some(1.0));
}

#[test]
fn layouts_measure_straight_distances() {
    let within = |objective: &str, side: f64, count: usize| json!({"objective": objective, "containers": [{"size": [side, side], "shape": "cylinder"}], "boxes": [cylinders(&[2.0; 2], count)]});
    // Six round a seventh, each 1 from its neighbours and from the wall.
    assert_score(&solve(within("clearance", 10.0, 7)), 1.0);
    let mut linked = within("links", 9.0, 5);
    linked["links"] = json!([[0, 1, 1], [0, 2, 1], [0, 3, 1], [0, 4, 1]]);
    assert_score(&solve(linked), 8.0);

    // The two are drawn to one point beyond the wall, and a constraint holds the first back.
    let drawn = |poses: &Poses<'_>, slopes: &mut [f64], values: &mut [f64], own: &mut [f64]| {
        (slopes[0], slopes[2], values[0], own[0]) = (-2.0, -1.0, poses.centers[0] + 1.0, 1.0);
        Some(-2.0 * poses.centers[0] - poses.centers[2])
    };
    let (problem, go_on) = (problem(within("cost", 10.0, 2)).unwrap(), |_: &Solution| ControlFlow::Continue(()));
    let solution = boxpack::arrange_constrained_local(&problem, 1, drawn, &options(Method::Auto, 8), go_on).unwrap();
    assert_score(&solution, -2.0);
    assert!(solution.packing().unwrap().centers()[0] <= -1.0);
}

#[test]
fn units_lie_wholly_on_a_round_shelf() {
    let shelf = json!({"shape": "cylinder", "size": [6, 6, 1], "at": [7, 7, 10]});
    let units = |count: usize| json!({"shape": "cylinder", "size": [2, 2, 3], "count": count, "value": 1, "mount": [[0, "z+"], [0, "z-"]]});
    let module = json!([{"size": [20, 20, 20], "shape": "cylinder"}]);
    let solution = solve(json!({"objective": "value", "containers": module, "boxes": [shelf, units(20)]}));
    assert_score(&solution, 9.0 * PI + 14.0);
}

#[test]
fn what_cannot_be_packed_or_is_not_taken_is_named() {
    let round = json!([{"size": [4, 4], "shape": "cylinder", "count": 1}]);
    for (boxes, words) in [
        (json!([[3, 3]]), "does not go into the round container [4.0, 4.0] even alone"),
        (json!([cylinders(&[2.0; 2], 5)]), "have a volume of 15.7"),
    ] {
        let solution = solve(json!({"objective": "containers", "containers": round, "boxes": boxes}));
        let reason = solution.require_packing().unwrap_err().to_string();
        assert!(solution.status() == Status::Infeasible && reason.contains(words), "{reason}");
    }
    let drum = cylinders(&[2.0, 2.0, 3.0], 1);
    for (keys, words) in [
        (json!({"boxes": [drum, {"size": [1, 1, 1], "mount": [[0, "x+"]]}]}), "the curved side of a cylinder"),
        (json!({"boxes": [cylinders(&[2.0; 2], 1)], "support": 1}), "support is not taken with cylinders in 2D"),
        (json!({"boxes": [drum], "support": 1, "container": {"interlock": 0.5}}), "an interlock is not taken"),
        (json!({"boxes": [cylinders(&[2.0, 3.0], 1)]}), "2 and 3"),
        (json!({"boxes": [cylinders(&[2.0; 4], 1)]}), "cylinder"),
    ] {
        let error = try_solve(keys, 1).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let paper = boxpack::solve_local(&problem(json!({"boxes": [drum]})).unwrap(), &options(Method::Paper, 1), |_| {
        ControlFlow::Continue(())
    });
    assert!(paper.unwrap_err().to_string().contains("cylinders"));
}

fn mixed(seed: u64, objective: Objective, most: usize) -> Shipment {
    let random = &mut random(seed);
    let shape = [[2, 3, 3][random.random_range(0..3)], random.random_range(1..most)];
    let mut shipment = Shipment::mixed(random, objective, shape, [[0.0, 0.1, 1.0, 1.0][seed as usize % 4], 6.0, 20.0]);
    match objective {
        Objective::Volume => shipment.containers[0].sides[random.random_range(1..shape[0])] = f64::INFINITY,
        Objective::Containers if shipment.items[0].at.contains(&None) => shipment.containers[0].count = None,
        _ => {}
    }
    let shipment = if random.random() { shipment.with_terms(random) } else { shipment };
    shipment.with_shapes(random)
}

#[test]
fn any_mix_of_rules_with_cylinders_gets_a_valid_packing() {
    let (mut runs, mut not_found) = (0, Vec::new());
    for seed in seeds(240) {
        let objective = [Objective::Volume, Objective::Value, Objective::Containers][seed as usize % 3];
        let Some(solution) = mixed(seed, objective, 40).try_solve(&options(Method::Auto, 6)) else { continue };
        let sign = if objective.is_maximized() { -1.0 } else { 1.0 };
        let holds = |score: f64| solution.bound().is_some_and(|bound| sign * bound <= sign * score);
        assert!(solution.score().is_none_or(holds), "seed {seed}: the bound was false");
        not_found.extend((solution.status() == Status::NotFound).then_some(seed));
        runs += 1;
    }
    // Most of these have no packing, and no proof of that.
    assert!(runs > 200 && not_found.len() <= runs / 5, "of {runs} runs, {not_found:?} found nothing");
}

#[test]
fn a_planted_load_with_cylinders_is_found_and_laid_out() {
    let (mut runs, mut missed) = (0, Vec::new());
    for (seed, mut shipment) in seeds(240).filter_map(|seed| Some((seed, plant(seed, 0.3, seed % 2 == 0, true)?))) {
        let is_tied = shipment.support > 0.0 || shipment.items.iter().any(|item| !item.terms.mount.is_empty());
        shipment.objective = [Objective::Containers, Objective::Links, Objective::Containers, Objective::Clearance]
            [(seed as usize / 2) % if is_tied { 3 } else { 4 }];
        let mut problem = shipment.problem();
        for i in (1..shipment.items.len()).filter(|_| shipment.objective == Objective::Links) {
            problem.add_link(i / 2, i, 1.0).unwrap();
        }
        let solution =
            boxpack::solve_local(&problem, &options(Method::Auto, 10), |_| ControlFlow::Continue(())).unwrap();
        assert_ne!(solution.status(), Status::Infeasible, "{shipment:?}");
        assert_eq!(solution.packing().and_then(|packing| shipment.fault(packing)), None, "{shipment:?}");
        missed.extend(solution.packing().is_none().then_some(seed));
        runs += 1;
    }
    assert!(runs > 80 && missed.len() <= runs / 25, "of {runs} runs, {missed:?} found nothing");
}

#[test]
fn verification_agrees_with_an_independent_check_of_the_true_shapes() {
    let mut faults = std::collections::BTreeSet::new();
    for seed in seeds(300) {
        let mut strict = mixed(seed, Objective::Value, 60);
        let mut lax = strict.clone();
        match seed % 4 {
            0 => (lax.gap, lax.wall_gap) = (vec![0.0; lax.dim()], vec![0.0; lax.dim()]),
            1 => lax.containers.iter_mut().for_each(|own| (own.is_round, own.keep_out) = (false, Vec::new())),
            2 if strict.support > 0.0 => strict.items.iter_mut().for_each(|item| item.max_load = 1.0),
            2 => lax.items.iter_mut().for_each(|item| item.stop = 0),
            _ if strict.support > 0.0 => (lax.support, strict.support) = (0.5, 1.0),
            _ => continue,
        }
        let mut options = options(Method::Auto, 2);
        options.tune("Stowing=off").unwrap();
        let Some(packing) = lax.try_solve(&options).and_then(|solution| solution.packing().cloned()) else { continue };
        let (verdict, fault) = (boxpack::verify(&strict.problem(), &packing).unwrap(), strict.fault(&packing));
        // The check sums its areas by strips, so it lets a sliver pass.
        assert!(
            verdict.fault.is_some() == fault.is_some() || seed % 4 == 3 && fault.is_none(),
            "{verdict:?} for {strict:?}"
        );
        faults.extend(fault);
    }
    assert!(
        ["wall", "pair", "zone", "support", "load", "stop"].iter().all(|fault| faults.contains(fault)),
        "only {faults:?} came up"
    );
}

#[test]
fn a_start_budget_gives_the_same_cylinders_on_any_threads() {
    for seed in 0..12 {
        let shipment = mixed(seed, [Objective::Volume, Objective::Value, Objective::Containers][seed as usize % 3], 30);
        let mut options = options(Method::Auto, 10);
        let Some(alone) = shipment.try_solve(&options) else { continue };
        options.set_threads(4).unwrap();
        assert_eq!(shipment.solve(&options).packing(), alone.packing());
    }
}

#[test]
fn many_cylinders_are_packed_before_the_first_start_ends() {
    let drums = Vec::from_iter((0..20).map(|at| cylinders(&[50.0 + f64::from(at), 50.0 + f64::from(at), 88.0], 500)));
    let mut options = options(Method::Auto, 1);
    options.set_target(f64::INFINITY).unwrap();
    for keys in [
        json!({"boxes": drums, "container": {"shape": "cylinder"}, "gap": 1, "balance": {"tolerance": [0, 0, 0]}}),
        json!({"boxes": drums, "objective": "containers", "containers": [[1200, 235, 239]], "support": 0.8}),
    ] {
        let solution = boxpack::solve_local(&problem(keys).unwrap(), &options, |_| ControlFlow::Continue(())).unwrap();
        assert!(
            solution.starts() == 0 && solution.score().unwrap() < 2.2 * solution.bound().unwrap(),
            "{:?}",
            solution.score()
        );
    }
}
