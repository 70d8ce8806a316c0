//! The objectives `value` and `containers` and the rules of loading: what must hold for every problem.

use std::ops::ControlFlow;

use boxpack::{Method, Objective, Packing, Solution, Status, StopReason};
use rand::RngExt;

use crate::sample::{Sample, options, random, seeds};
use crate::shipment::{Container, Item, Shipment};

const OBJECTIVES: [Objective; 3] = [Objective::Value, Objective::Containers, Objective::Volume];

/// So many kinds of box with edges from 10 to 50, for cubes of `side`, of which there are `count`.
fn cargo(objective: Objective, [kinds, copies]: [usize; 2], side: f64, count: Option<usize>) -> Shipment {
    let Sample { sizes, weights, .. } = Sample::balanced(kinds as u64, 3, kinds).repeated(&vec![copies; kinds]);
    let items = sizes.iter().zip(weights).map(|(size, weight)| Item { weight, ..Item::turning(size) }).collect();
    Shipment::plain(objective, vec![Container::new(&[side; 3], count)], items)
}

fn standing(mut shipment: Shipment) -> Shipment {
    (shipment.support, shipment.tolerance) = (0.75, vec![2.0, 2.0, f64::INFINITY]);
    shipment
}

fn fill(solution: &Solution) -> f64 {
    let packing = solution.packing().unwrap();
    let loaded = packing.sizes().chunks(3).enumerate().filter(|(i, _)| packing.container_of(*i).is_some());
    loaded.map(|(_, size)| size.iter().product::<f64>()).sum::<f64>() / packing.volume()
}

/// The cases cover every strategy: one container, few kinds, and many.
fn of_every_strategy() -> [Shipment; 4] {
    [
        cargo(Objective::Value, [40, 1], 90.0, Some(1)),
        standing(cargo(Objective::Value, [30, 2], 70.0, Some(3))),
        cargo(Objective::Containers, [5, 60], 75.0, None),
        standing(cargo(Objective::Containers, [900, 1], 70.0, None)),
    ]
}

#[test]
fn any_mix_of_rules_gets_a_valid_packing() {
    solve_mixes(false);
}

#[test]
fn any_mix_with_hardware_orders_and_pallets_gets_a_valid_packing() {
    solve_mixes(true);
}

fn solve_mixes(has_terms: bool) {
    let (mut runs, mut not_found) = (0, Vec::new());
    for seed in seeds(240) {
        let (random, objective) = (&mut random(seed), OBJECTIVES[seed as usize % 3]);
        let (dim, count) = ([1, 2, 2, 3, 3, 3, 4, 6][random.random_range(0..8)], random.random_range(1..60));
        let mut shipment =
            Shipment::mixed(random, objective, [dim, count], [[0.0, 0.1, 1.0, 1.0][seed as usize % 4], 6.0, 20.0]);
        match objective {
            Objective::Volume => shipment.containers[0].sides[random.random_range(0..dim)] = f64::INFINITY,
            Objective::Containers if shipment.items[0].at.contains(&None) => shipment.containers[0].count = None,
            _ => {}
        }
        let shipment = if has_terms { shipment.with_terms(random) } else { shipment };
        let Some(solution) = shipment.try_solve(&options(Method::Auto, 6)) else { continue };
        let sign = if objective.is_maximized() { -1.0 } else { 1.0 };
        // A bound that a packing beats is withdrawn.
        let holds = |score: f64| solution.bound().is_some_and(|bound| sign * bound <= sign * score);
        assert!(solution.score().is_none_or(holds), "seed {seed}: the bound was false");
        assert_eq!(
            solution.packing().is_some_and(|p| p.steps().is_some()),
            solution.score().is_some() && shipment.support > 0.0
        );
        not_found.extend((solution.status() == Status::NotFound).then_some(seed));
        runs += 1;
    }
    // More of these have no packing, and no proof of that. The planted loads show that those with one get it.
    assert!(
        runs > 200 && not_found.len() <= runs / if has_terms { 6 } else { 8 },
        "of {runs} runs, {not_found:?} found nothing"
    );
}

#[test]
fn verification_agrees_with_an_independent_check_of_every_rule() {
    let mut faults = std::collections::BTreeSet::new();
    for seed in seeds(400) {
        let random = &mut random(seed);
        let mut shipment = Shipment::mixed(random, Objective::Containers, [2 + seed as usize % 2, 12], [1.0, 4.0, 9.0]);
        let mut lax = shipment.clone();
        match seed % 8 {
            0 => lax.items.iter_mut().for_each(|item| item.stop = 0),
            1 => lax.items.iter_mut().for_each(|item| (item.max_load, item.at[1]) = (f64::INFINITY, None)),
            2 => lax.containers.iter_mut().for_each(|one| (one.payload, one.keep_out) = (f64::INFINITY, Vec::new())),
            3 => (lax.support, lax.tolerance) = (lax.support.min(0.5), vec![f64::INFINITY; lax.dim()]),
            4 => (lax.gap, lax.wall_gap) = (vec![0.0; lax.dim()], vec![0.0; lax.dim()]),
            5 => lax.containers.iter_mut().for_each(|one| (one.door, one.reach) = (None, None)),
            6 => lax.containers.iter_mut().for_each(|one| one.axles = None),
            _ => shipment.items.iter_mut().for_each(|item| item.vertical.clear()),
        }
        let mut options = options(Method::Auto, 1);
        options.set_target(f64::INFINITY).unwrap();
        let Some(packing) = lax.try_solve(&options).and_then(|solution| solution.packing().cloned()) else { continue };
        let verdict = boxpack::verify(&shipment.problem(), &packing).unwrap();
        assert_eq!(verdict.fault.is_some(), shipment.fault(&packing).is_some(), "{verdict:?} for {shipment:?}");
        faults.extend(shipment.fault(&packing));
    }
    assert!(faults.len() >= 11, "only {faults:?} came up");
}

#[test]
fn verification_agrees_on_hardware_orders_and_pallets() {
    let mut faults = std::collections::BTreeSet::new();
    for seed in seeds(900) {
        let random = &mut random(seed);
        let shipment = Shipment::mixed(random, Objective::Value, [2 + seed as usize % 3 / 2, 10], [1.0, 4.0, 9.0])
            .with_terms(random);
        let mut options = options(Method::Auto, 1);
        options.set_target(0.0).unwrap();
        options.tune("Stowing=off").unwrap();
        // A fixed box among several containers cannot do without its `in`.
        let mut lax = shipment.without_term(seed);
        lax.items[0].terms.container = shipment.items[0].terms.container;
        let Some(packing) = lax.try_solve(&options).and_then(|solution| solution.packing().cloned()) else { continue };
        let verdict = boxpack::verify(&shipment.problem(), &packing).unwrap();
        assert_eq!(verdict.fault.is_some(), shipment.fault(&packing).is_some(), "{verdict:?} for {shipment:?}");
        faults.extend(shipment.fault(&packing));
    }
    let expected =
        ["balance", "mount", "pair", "segregation", "group", "in", "layers", "stack group", "interlock", "wall"];
    assert!(expected.iter().all(|fault| faults.contains(fault)), "only {faults:?} came up");
}

#[test]
fn a_start_budget_gives_the_same_packing_on_any_threads_and_in_any_order_of_the_boxes() {
    for mut shipment in of_every_strategy() {
        let mut options = options(Method::Auto, 14);
        let alone = shipment.solve(&options);
        options.set_threads(4).unwrap();
        assert_eq!(shipment.solve(&options).packing(), alone.packing());
        shipment.items.reverse();
        assert_eq!(shipment.solve(&options).score(), alone.score());
    }
}

#[test]
fn more_starts_are_never_worse_and_a_start_is_never_made_worse() {
    for shipment in of_every_strategy() {
        let [short, long] = [1, 45].map(|starts| shipment.solve(&options(Method::Auto, starts)));
        assert!(fill(&long) > fill(&short), "{} after {}", fill(&long), fill(&short));
        let mut options = options(Method::Auto, 1);
        options.set_start(long.packing().unwrap().clone());
        assert!(fill(&shipment.solve(&options)) >= fill(&long));
    }
}

/// With a time limit the lag follows the threads, and on so many each part of a large cargo has several refills.
#[test]
fn many_workers_improve_a_large_cargo() {
    for shipment in
        [cargo(Objective::Containers, [150, 6], 80.0, None), cargo(Objective::Value, [150, 6], 80.0, Some(40))]
    {
        let (first, mut options) = (shipment.solve(&options(Method::Auto, 1)), options(Method::Auto, 250));
        options.set_time_limit(1e4).unwrap();
        options.set_threads(16).unwrap();
        let reached = fill(&shipment.solve(&options));
        assert!(reached > fill(&first) + 0.02, "{reached} after {}", fill(&first));
    }
}

#[test]
fn random_cargoes_fill_their_containers_well() {
    for (shipment, least) in [
        (cargo(Objective::Value, [20, 8], 150.0, Some(1)), 0.93),
        (standing(cargo(Objective::Value, [20, 8], 150.0, Some(1))), 0.89),
        (cargo(Objective::Containers, [6, 200], 110.0, None), 0.88),
        (standing(cargo(Objective::Volume, [50, 1], f64::INFINITY, None)), 0.77),
    ] {
        let reached = fill(&shipment.solve(&options(Method::Auto, 40)));
        assert!(reached > least, "{reached} is under {least}");
    }
}

#[test]
fn ten_thousand_boxes_stand_in_balance_before_the_first_start_ends() {
    let mut on_a_pallet = cargo(Objective::Volume, [10_000, 1], 400.0, None);
    on_a_pallet.containers[0].sides[2] = f64::INFINITY;
    for shipment in [cargo(Objective::Containers, [10_000, 1], 115.0, None), on_a_pallet] {
        let problem = standing(shipment).problem();
        let solution = boxpack::solve_local(&problem, &options(Method::Auto, 100), |_| ControlFlow::Break(())).unwrap();
        assert_eq!((solution.starts(), solution.stop_reason()), (0, StopReason::Callback));
        assert_eq!(boxpack::verify(&problem, solution.packing().unwrap()).unwrap().fault, None);
    }
}

#[test]
fn of_equal_costs_the_least_volume_is_taken() {
    let containers = [9.0, 4.0, 3.0, 1.5].map(|side| Container::new(&[side, 2.0], None)).to_vec();
    let solution = Shipment::plain(Objective::Containers, containers, vec![Item::new(&[1.0, 2.0]); 3])
        .solve(&options(Method::Auto, 20));
    assert_eq!((solution.status(), solution.packing().unwrap().container_types()), (Status::Optimal, &[2][..]));
}

#[test]
fn of_equal_scores_the_steadier_is_taken() {
    let items = [[4.0, 1.0], [3.0, 1.0], [2.0, 1.0], [9.0, 9.0]].map(|size| Item::new(&size)).to_vec();
    let shipment = Shipment {
        support: 0.5,
        ..Shipment::plain(Objective::Value, vec![Container::new(&[4.0, 3.0], Some(1))], items)
    };
    let bearings = shipment.solve(&options(Method::Auto, 5)).packing().unwrap().bearings(&shipment.problem()).unwrap();
    assert_eq!(Vec::from_iter(bearings.iter().map(|bearing| bearing.support)), [1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_load_of_nothing_is_the_best_where_nothing_fits() {
    let shipment = Shipment::plain(Objective::Value, vec![Container::new(&[1.0], Some(1))], vec![Item::new(&[2.0])]);
    let solution = shipment.solve(&options(Method::Auto, 5));
    assert_eq!((solution.status(), solution.score()), (Status::Optimal, Some(0.0)));
}

#[test]
fn what_does_not_fit_is_proved_so_at_once_and_in_words() {
    let upright = |size: &[f64]| Item { vertical: vec![false, false, true], ..Item::new(size) };
    let cartons = [([590.0, 390.0, 390.0], 5), ([590.0, 470.0, 390.0], 6), ([590.0, 390.0, 330.0], 9)];
    let heavy = |weight: f64| Item { weight, ..Item::new(&[1.0; 3]) };
    for (sides, items, words) in [
        (
            [320.0, 490.0, 290.0],
            vec![Item::turning(&[330.0, 88.0, 88.0]); 17],
            "17 like box 0, of size [330.0, 88.0, 88.0], but at most 9",
        ),
        (
            [1200.0, 800.0, 2150.0],
            cartons.iter().flat_map(|(size, n)| vec![upright(size); *n]).collect(),
            "% of the room",
        ),
        (
            [2.0, 5.0, 2.0],
            vec![heavy(1.0), Item::new(&[5.0, 1.0, 1.0])],
            "box 1, of size [5.0, 1.0, 1.0], does not fit",
        ),
        (
            [2.0, 5.0, 2.0],
            [vec![heavy(1.0)], vec![Item::turning(&[6.0; 3]); 60], vec![heavy(2e10); 2]].concat(),
            "in any allowed turn. In all, 62 boxes do not go in even alone: 60 like box 1, 2 like box 61",
        ),
        ([2.0, 5.0, 2.0], vec![Item::new(&[5.0, 1.0, 1.0])], "it would fit if it could turn upright"),
        ([2.0, 5.0, 2.0], vec![upright(&[1.0, 1.0, 5.0])], "it would fit if it could turn freely"),
        ([2.0, 5.0, 2.0], vec![heavy(1.0), heavy(2e10)], "box 1 weighs 20000000000"),
        ([2.0, 5.0, 2.0], vec![heavy(6e9); 2], "the boxes weigh 12000000000"),
    ] {
        for objective in [Objective::Volume, Objective::Containers] {
            let container = Container { payload: 1e10, ..Container::new(&sides, Some(1)) };
            let solution = Shipment::plain(objective, vec![container], items.clone()).solve(&options(Method::Auto, 5));
            assert_eq!((solution.status(), solution.starts()), (Status::Infeasible, 0));
            assert!(solution.message().contains(words), "{}", solution.message());
        }
    }
}

#[test]
fn verification_reports_the_worst_violation_however_late_it_comes() {
    let mut centers = Vec::from_iter((0..10_000).map(|i| f64::from(i) - 4999.5));
    (centers[0], centers[9999]) = (centers[0] + 0.01, centers[9999] - 0.9);
    let (problem, sizes) = (Sample::plain(vec![vec![1.0]; 10_000]).problem(), vec![1.0; 10_000]);
    let verdict = boxpack::verify(&problem, &Packing::new(&[10_000.0], &centers, &sizes).unwrap()).unwrap();
    assert!((verdict.pair - 0.9).abs() < 1e-9, "{verdict:?}");
}

#[test]
fn the_bound_counts_whole_payloads_in_a_long_catalogue() {
    let carton = |i: u32| Container {
        payload: 30.0,
        cost: 2.0,
        ..Container::new(&[20.0 + f64::from(i), 200.0 - f64::from(i)], None)
    };
    let items = (0..65).map(|i| Item { weight: 9.0, ..Item::new(&[1.0 + f64::from(i) / 16.0, 2.0]) }).collect();
    let mut shipment = Shipment::plain(Objective::Containers, (0..150).map(carton).collect(), items);
    shipment.containers[0].cost = 3.0;
    shipment.items.iter_mut().step_by(2).for_each(|item| item.weight = 1.0);
    assert_eq!(shipment.solve(&options(Method::Auto, 1)).bound(), Some(22.0));
}
