//! Questions that users of other packers have asked in public, each with its right answer.

use boxpack::{Method, Objective, Status, StopReason};

use crate::sample::{Sample, options};
use crate::shipment::{Container, Item, Shipment};

fn weighing(weight: f64, item: Item) -> Item {
    Item { weight, ..item }
}

fn with_payload(payload: f64, sides: &[f64], count: Option<usize>) -> Vec<Container> {
    vec![Container { payload, ..Container::new(sides, count) }]
}

#[track_caller]
fn assert_answer(shipment: &Shipment, status: Status, score: f64) {
    let solution = shipment.solve(&options(Method::Auto, 12));
    assert_eq!((solution.status(), solution.score()), (status, Some(score)));
}

#[test]
fn an_axle_load_sets_the_order_on_a_truck() {
    let items = [(1.0, 600.0), (1.0, 300.0), (2.0, 300.0), (6.0, 1300.0)]
        .map(|(x, weight)| weighing(weight, Item::new(&[x, 1.0, 1.0])));
    let mut shipment =
        Shipment::plain(Objective::Containers, vec![Container::new(&[10.0, 1.0, 1.0], Some(1))], items.to_vec());
    (shipment.tolerance[0], shipment.target[0]) = (0.8, 0.6);
    assert_answer(&shipment, Status::Optimal, 1.0);
}

#[test]
fn three_small_cartons_cost_less_than_one_large() {
    let cartons =
        [(15.0, 5.0), (60.0, 60.0)].map(|(side, cost)| Container { cost, ..Container::new(&[side; 3], None) });
    let shipment = Shipment::plain(Objective::Containers, cartons.to_vec(), vec![Item::turning(&[10.0; 3]); 3]);
    assert_answer(&shipment, Status::Optimal, 15.0);
}

#[test]
fn a_container_is_filled_up_around_fixed_boxes() {
    let fixed = |x: f64| Item { at: vec![Some(x), Some(0.0), Some(0.0)], ..Item::turning(&[100.0; 3]) };
    let loose =
        [[100.0, 100.0, 800.0], [100.0, 900.0, 1000.0], [900.0, 1000.0, 1000.0]].map(|size| Item::turning(&size));
    let items = [&[fixed(0.0), fixed(900.0)], &loose[..]].concat();
    assert_answer(
        &Shipment::plain(Objective::Containers, vec![Container::new(&[1000.0; 3], Some(1))], items),
        Status::Optimal,
        1.0,
    );
}

#[test]
fn corner_castings_are_kept_clear() {
    let (sides, mut items) = ([589.8, 243.8, 259.1], Vec::new());
    for (size, count) in
        [([170.0, 82.0, 46.0], 5), ([85.0, 60.0, 60.0], 10), ([60.0, 80.0, 200.0], 5), ([70.0, 100.0, 30.0], 10)]
    {
        items.extend(vec![Item::turning(&size); count]);
    }
    let casting =
        |corner: usize| [(0..3).map(|k| (corner >> k & 1) as f64 * (sides[k] - 15.0)).collect(), vec![15.0; 3]];
    let container = Container { keep_out: (0..8).map(casting).collect(), ..Container::new(&sides, None) };
    let shipment = Shipment { support: 0.75, ..Shipment::plain(Objective::Containers, vec![container], items) };
    assert_answer(&shipment, Status::Optimal, 1.0);
}

#[test]
fn boxes_that_bear_less_than_they_weigh_stay_in_one_layer() {
    let items = vec![Item { weight: 5.0, max_load: 1.0, ..Item::new(&[1.0; 3]) }; 5];
    let shipment = Shipment {
        support: 1.0,
        ..Shipment::plain(Objective::Value, with_payload(1e4, &[2.0, 2.0, 5.0], Some(1)), items)
    };
    assert_answer(&shipment, Status::Feasible, 4.0);
}

#[test]
fn the_payload_sets_the_number_of_cartons() {
    let large = vec![weighing(12_842.0, Item::turning(&[250.0, 500.0, 350.0])); 2];
    let items = [large, vec![weighing(5375.0, Item::turning(&[165.0, 160.0, 262.0])); 60]].concat();
    let shipment = Shipment::plain(Objective::Containers, with_payload(31_500.0, &[576.0, 766.0, 418.0], None), items);
    assert_answer(&shipment, Status::Optimal, 13.0);
}

#[test]
fn the_payload_sets_the_number_of_boxes_on_a_pallet() {
    let items = vec![Item { weight: 56.0, value: 1.0, ..Item::turning(&[150.0, 110.0, 5.0]) }; 15_127];
    let problem =
        Shipment::plain(Objective::Value, with_payload(5e5, &[800.0, 1200.0, 1300.0], Some(1)), items).problem();
    let solution = boxpack::solve_local(&problem, &options(Method::Auto, 12), |_| std::ops::ControlFlow::Continue(()));
    assert_eq!(
        solution.map(|solution| (solution.status(), solution.score())).unwrap(),
        (Status::Optimal, Some(8928.0))
    );
}

#[test]
fn stops_are_loaded_in_their_order_whatever_that_of_the_list() {
    let items = [1, 2, 1].map(|stop| Item { stop, ..Item::new(&[13_500.0, 2500.0, 3000.0]) }).to_vec();
    let truck = Container::new(&[1_350_000.0, 2500.0, 3000.0], Some(1));
    assert_answer(&Shipment::plain(Objective::Containers, vec![truck], items), Status::Optimal, 1.0);
}

#[test]
fn three_slabs_are_worth_more_than_two_and_a_cube() {
    let sizes = [[60.0, 60.0, 20.0], [60.0, 20.0, 60.0], [20.0, 60.0, 60.0], [20.0; 3]];
    let items =
        sizes.iter().zip([1.0, 2.0, 3.0, 1.0]).map(|(size, weight)| weighing(weight, Item::turning(size))).collect();
    assert_answer(
        &Shipment::plain(Objective::Value, with_payload(10.0, &[60.0; 3], Some(1)), items),
        Status::Optimal,
        216_000.0,
    );
}

/// A small carton takes seven slabs by its room, and a large one eight by its payload.
#[test]
fn a_proved_cost_ends_the_run_after_a_search_for_the_smallest_cartons() {
    let (small, large) = ([200.0, 290.0, 215.0], [190.0, 300.0, 480.0]);
    let cartons = [(small, 15e3), (large, 8.5e3), ([350.0, 360.0, 35.0], 2.5e3)]
        .map(|(sides, payload)| Container { payload, ..Container::new(&sides, None) });
    let slabs = vec![weighing(1e3, Item::turning(&[188.0, 270.0, 30.0])); 58];
    let solution = Shipment::plain(Objective::Containers, cartons.to_vec(), slabs).solve(&options(Method::Auto, 200));
    assert_eq!((solution.status(), solution.stop_reason()), (Status::Optimal, StopReason::Proof));
    let mut types = solution.packing().unwrap().container_types().to_vec();
    types.sort_unstable();
    assert_eq!(types, [0, 0, 0, 0, 0, 0, 1, 1]);
}

#[test]
fn a_tie_that_cannot_be_proved_does_not_keep_a_run_going() {
    let crates = [60.0, 59.0, 58.0, 57.0].map(|side| Container::new(&[side, 60.0, 60.0], None));
    let items = Sample::balanced(3, 3, 14).sizes.iter().map(|size| Item::turning(size)).collect();
    let solution = Shipment::plain(Objective::Containers, crates.to_vec(), items).solve(&options(Method::Auto, 400));
    assert_eq!((solution.status(), solution.stop_reason()), (Status::Optimal, StopReason::Proof));
}
