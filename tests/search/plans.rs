//! Among the packings of one score, the plan that a crew would want.

use std::ops::ControlFlow;

use boxpack::{Method, Objective, Options, Packing, Status, StopReason};

use crate::sample::options;
use crate::shipment::{Container, Item, Placed, Shipment};

const HALL: [f64; 3] = [600.0, 240.0, 240.0];

/// So many copies of each size, with its weight.
fn order(kinds: &[([f64; 3], f64, usize)]) -> Shipment {
    let item = |size: &[f64], weight| Item { weight, vertical: vec![false, false, true], ..Item::new(size) };
    let items = kinds.iter().flat_map(|(size, weight, count)| vec![item(size, *weight); *count]).collect();
    Shipment { support: 0.75, ..Shipment::plain(Objective::Containers, vec![Container::new(&HALL, None)], items) }
}

fn plan(shipment: &Shipment) -> Packing {
    let solution = shipment.solve(&options(Method::Auto, 90));
    assert_eq!(solution.status(), Status::Optimal);
    solution.packing().unwrap().clone()
}

fn end(load: &[Placed], k: usize) -> f64 {
    load.iter().map(|own| own.1[k] + own.2[k]).fold(0.0, f64::max).round()
}

fn back_gap(load: &[Placed]) -> f64 {
    load.iter().map(|own| own.1[0]).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_part_load_lies_low_with_the_heavy_boxes_on_the_floor() {
    let shipment = order(&[([60.0, 40.0, 30.0], 2.0, 50), ([60.0, 40.0, 30.0], 50.0, 40)]);
    let load = shipment.load_of(&plan(&shipment), 0);
    assert_eq!(end(&load, 2), 60.0);
    assert!(load[50..].iter().all(|own| own.1[2] < 1e-6) && back_gap(&load) < 1e-6);
}

#[test]
fn balance_moves_a_load_off_the_back_wall_by_no_more_whole_units_than_it_must() {
    let mut shipment = order(&[([101.0, 101.0, 50.0], 10.0, 1)]);
    shipment.tolerance[0] = 30.2;
    assert!((back_gap(&shipment.load_of(&plan(&shipment), 0)) - 220.0).abs() < 1e-6);
}

#[test]
fn two_containers_share_the_load_evenly() {
    let shipment = order(&[([100.0, 80.0, 60.0], 10.0, 80)]);
    let packing = plan(&shipment);
    assert!([0, 1].iter().all(|&number| (36..=44).contains(&shipment.load_of(&packing, number).len())));
}

#[test]
fn stops_stand_one_behind_another_and_each_kind_is_loaded_in_one_run() {
    let mut shipment =
        order(&[([50.0, 40.0, 40.0], 9.0, 72), ([40.0, 30.0, 50.0], 9.0, 96), ([45.0, 35.0, 30.0], 9.0, 90)]);
    shipment.items.iter_mut().for_each(|item| item.stop = item.size[2] as u32);
    (shipment.containers[0].door, shipment.containers[0].reach) = (Some(vec![240.0; 2]), Some(100.0));
    let (packing, mut boxes) = (plan(&shipment), Vec::from_iter(0..258));
    boxes.sort_by_key(|&i| packing.steps().unwrap()[i]);
    assert_eq!(boxes.chunk_by(|&i, &j| shipment.items[i].stop == shipment.items[j].stop).count(), 3);
    assert!(end(&shipment.load_of(&packing, 0)[72..168], 0) < 0.6 * HALL[0]);
}

#[test]
fn a_heavy_load_of_many_boxes_keeps_to_its_axles() {
    let mut shipment = order(&[([50.0, 40.0, 40.0], 40.0, 100), ([40.0, 30.0, 50.0], 5.0, 200)]);
    shipment.containers[0].axles = Some([[100.0, 1500.0], [450.0, 3700.0]]);
    assert_eq!(plan(&shipment).container_types().len(), 1);
}

#[test]
fn the_bound_on_the_value_counts_fixed_boxes_and_zones() {
    let fixed = Item { value: 1.0, at: vec![Some(0.0); 2], ..Item::new(&[6.0, 10.0]) };
    let free = vec![Item { value: 10.0, ..Item::new(&[1.0, 1.0]) }; 90];
    let mut with_zone = Shipment::plain(Objective::Value, vec![Container::new(&[10.0; 2], Some(1))], free.clone());
    let with_fixed = Shipment { items: [free, vec![fixed]].concat(), ..with_zone.clone() };
    with_zone.containers[0].keep_out.push([vec![0.0; 2], vec![6.0, 10.0]]);
    for (shipment, best) in [(with_fixed, 401.0), (with_zone, 400.0)] {
        let solution = shipment.solve(&options(Method::Auto, 4));
        assert_eq!((solution.status(), solution.score()), (Status::Optimal, Some(best)));
    }
}

#[test]
fn an_early_callback_can_end_a_run_before_its_first_packing() {
    let size = |i: u32| [40, 37, 31].map(|period| f64::from(20 + i % period));
    let problem = order(&Vec::from_iter((0..40_000).map(|i| (size(i), 1.0, 1)))).problem();
    let mut options = Options::default();
    options.set_early_progress(true);
    let stopped = boxpack::solve_local(&problem, &options, |_| ControlFlow::Break(())).unwrap();
    assert_eq!((stopped.status(), stopped.stop_reason()), (Status::NotFound, StopReason::Callback));
}
