//! A box at a fixed height needs no support, but weighs on the boxes that it touches below and is loaded after them.

use std::ops::ControlFlow;

use boxpack::{Method, Objective, Packing, Status};

use crate::sample::options;
use crate::shipment::{Container, Item, Shipment};

fn slab(width: f64, weight: f64, max_load: f64, at: [Option<f64>; 2]) -> Item {
    Item { weight, max_load, at: at.to_vec(), ..Item::new(&[width, 1.0]) }
}

fn standing(objective: Objective, sides: [f64; 2], items: Vec<Item>) -> Shipment {
    Shipment { support: 1.0, ..Shipment::plain(objective, vec![Container::new(&sides, Some(1))], items) }
}

const FREE: [Option<f64>; 2] = [None; 2];
const ANY: f64 = f64::INFINITY;

/// Glass, towels that are fixed on it, and an engine.
fn pile(objective: Objective, engine: f64) -> Shipment {
    let (glass, towels) = (slab(1.0, 10.0, 20.0, [Some(0.0); 2]), slab(1.0, 10.0, ANY, [Some(0.0), Some(1.0)]));
    standing(objective, [1.0, 3.0], vec![glass, towels, slab(1.0, engine, ANY, FREE)])
}

#[test]
fn weight_passes_through_a_box_at_a_fixed_height() {
    let packing = Packing::new(&[1.0, 3.0], &[0.0, -1.0, 0.0, 0.0, 0.0, 1.0], &[1.0; 6]).unwrap();
    let problem = pile(Objective::Containers, 900.0).problem();
    let verdict = boxpack::verify(&problem, &packing).unwrap();
    assert_eq!((verdict.load, verdict.fault.unwrap().as_str()), (890.0, "box 0 carries 910, over its max_load of 20"));
    let bearings = packing.bearings(&problem).unwrap();
    assert_eq!(Vec::from_iter(bearings.iter().map(|own| [own.support, own.load])), [[1., 910.], [1., 900.], [1., 0.]]);
}

#[test]
fn no_search_crushes_a_box_through_a_fixed_one() {
    let score = |objective, engine| pile(objective, engine).solve(&options(Method::Auto, 12)).score();
    for objective in [Objective::Volume, Objective::Containers, Objective::Links] {
        let solve = |engine: f64| {
            let mut problem = pile(objective, engine).problem();
            if objective == Objective::Links {
                problem.add_link(0, 2, 1.0).unwrap();
            }
            boxpack::solve_local(&problem, &options(Method::Auto, 12), |_| ControlFlow::Continue(())).unwrap()
        };
        assert!(solve(10.0).packing().is_some() && solve(11.0).packing().is_none(), "{objective}");
    }
    assert_eq!([10.0, 11.0].map(|engine| score(Objective::Value, engine)), [Some(3.0), Some(2.0)]);
}

#[test]
fn boxes_go_under_a_fixed_shelf_only_if_they_bear_their_share() {
    let loaded = |max_load: f64| {
        let mut items = vec![slab(1.0, 1.0, max_load, FREE); 4];
        items.push(slab(4.0, 100.0, ANY, [Some(0.0), Some(1.0)]));
        standing(Objective::Value, [4.0, 2.0], items).solve(&options(Method::Auto, 12)).score()
    };
    assert_eq!([25.0, 24.0].map(loaded), [Some(8.0), Some(4.0)]);
}

#[test]
fn a_link_does_not_pull_a_fragile_box_under_a_fixed_one() {
    let items = vec![slab(1.0, 5.0, ANY, [Some(0.0), Some(1.0)]), slab(1.0, 1.0, 0.0, FREE)];
    let mut problem = standing(Objective::Links, [4.0, 2.0], items).problem();
    problem.add_link(0, 1, 1.0).unwrap();
    let solution = boxpack::solve_local(&problem, &options(Method::Auto, 24), |_| ControlFlow::Continue(())).unwrap();
    assert!((solution.score().unwrap() - 2.0).abs() < 1e-6, "{:?}", solution.score());
}

#[test]
fn a_fixed_bridge_is_loaded_after_both_its_piers() {
    let fixed = |width, x, y| slab(width, 1.0, ANY, [Some(x), Some(y)]);
    let items = vec![fixed(2.0, 0.0, 0.0), fixed(6.0, 2.0, 0.0), fixed(4.0, 1.0, 1.0)];
    let shipment = standing(Objective::Containers, [8.0, 2.0], items);
    let solution = shipment.solve(&options(Method::Auto, 4));
    let mut packing = solution.packing().unwrap().clone();
    assert_eq!((solution.status(), packing.steps()), (Status::Optimal, Some(&[0, 1, 2][..])));

    packing.set_steps(&[0, 2, 1]).unwrap();
    let fault = boxpack::verify(&shipment.problem(), &packing).unwrap().fault;
    assert_eq!(fault.unwrap(), "box 2 is loaded before box 1, on which it rests");
    let mut resuming = options(Method::Auto, 1);
    resuming.set_start(packing);
    assert_eq!(shipment.solve(&resuming).packing().unwrap().steps(), Some(&[0, 1, 2][..]));
}
