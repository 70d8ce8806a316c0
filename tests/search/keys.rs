//! The keys of hardware, whole orders and pallets, on problems with known answers, and their refusals.

use std::ops::ControlFlow;

use boxpack::{Method, Problem, Solution, Status};
use serde_json::{Value, json};

use crate::sample::options;

pub fn problem(keys: Value) -> Result<Problem, boxpack::Error> {
    let mut problem = Problem::new(1, &[1.0])?;
    boxpack::files::apply(&mut problem, &keys.to_string()).map(|_| problem)
}

pub fn try_solve(keys: Value, starts: i64) -> Result<Solution, boxpack::Error> {
    boxpack::solve_local(&problem(keys)?, &options(Method::Auto, starts), |_| ControlFlow::Continue(()))
}

fn solve(keys: Value) -> Solution {
    try_solve(keys, 40).unwrap()
}

#[test]
fn a_flip_balances_what_the_boxes_as_given_cannot() {
    let boxes = json!([{"size": [4, 2, 2], "center_of_mass": [1, 0, 0], "count": 2}]);
    let keys = |rotate| json!({"boxes": boxes, "rotate": rotate, "balance": {"tolerance": [0, 0, 0]}});
    let (fixed, upright) = (solve(keys("none")), solve(keys("upright")));
    assert_eq!((fixed.status(), fixed.score()), (Status::Optimal, Some(40.0)));
    assert_eq!((upright.status(), upright.score()), (Status::Optimal, Some(32.0)));
    let turns = upright.packing().unwrap().turns().unwrap();
    assert_eq!((turns[0], turns[1], turns[2], turns[5]), (-turns[3], -turns[4], 3, 3));
}

#[test]
fn a_turn_stands_a_box_on_the_edge_that_is_named_even_if_another_is_as_long() {
    let solution = solve(json!({"boxes": [{"size": [2, 3, 2], "vertical": [true, false, false]}]}));
    assert_eq!(solution.packing().unwrap().turns().unwrap()[2], 1);
}

#[test]
fn a_turn_that_upsets_or_mirrors_a_box_is_a_fault() {
    let problem = problem(json!({"boxes": [[1, 2, 3]], "rotate": "upright"})).unwrap();
    let mut packing = boxpack::Packing::new(&[1.0, 2.0, 3.0], &[0.0; 3], &[1.0, 2.0, 3.0]).unwrap();
    assert!(packing.set_turns(&[-1, 2, 3]).unwrap_err().to_string().contains("no rotation"));
    for (turn, fault) in [([-1, -2, 3], None), ([-1, 2, -3], Some("may not take")), ([2, -1, 3], Some("does not give"))]
    {
        packing.set_turns(&turn).unwrap();
        let found = boxpack::verify(&problem, &packing).unwrap().fault;
        assert!(
            found.as_ref().map(|words| fault.is_some_and(|part| words.contains(part))) == fault.map(|_| true),
            "{found:?}"
        );
    }
}

#[test]
fn of_equal_volumes_the_more_compact_container_is_taken() {
    for (boxes, sides) in
        [(json!([{"size": [1, 1, 4], "count": 16}]), [4.0; 3]), (json!([{"size": [6, 2, 3], "count": 6}]), [6.0; 3])]
    {
        let solution = solve(json!({"boxes": boxes}));
        assert_eq!((solution.status(), solution.packing().unwrap().sides()), (Status::Optimal, &sides[..]));
    }
}

#[test]
fn an_aspect_limit_widens_a_bar_and_is_proved() {
    let solution = solve(json!({"boxes": [[8, 1], [8, 1]], "container": {"max_aspect": 2}}));
    assert_eq!((solution.status(), solution.packing().unwrap().sides()), (Status::Optimal, &[8.0, 4.0][..]));
}

#[test]
fn a_mounted_box_touches_its_shelf_in_spite_of_the_gap_and_needs_no_support() {
    let boxes = json!([{"size": [6, 6, 1], "at": [2, 2, 5]}, {"size": [2, 2, 2], "mount": [[0, "z-"]]}, {"size": [1, 1, 1], "mount": ["x+"]}]);
    let keys = json!({"objective": "links", "containers": [[10, 10, 10]], "gap": 1, "support": 1, "boxes": boxes, "links": [[0, 1, 1], [1, 2, 1]]});
    assert!((solve(keys).score().unwrap() - 6.0).abs() < 1e-6);
}

#[test]
fn pallets_use_their_overhang_only_where_it_gains_and_keep_their_interlock() {
    let pallet = |container: Value, size: [u32; 3], count: u32| {
        let boxes = json!([{"size": size, "count": count, "value": 1}]);
        solve(
            json!({"objective": "value", "rotate": "upright", "support": 0.75, "containers": [container], "boxes": boxes}),
        )
    };
    assert_eq!(pallet(json!({"size": [100, 80, 20], "overhang": 3}), [35, 42, 10], 20).score(), Some(12.0));
    assert_eq!(pallet(json!({"size": [100, 70, 30], "interlock": 1}), [30, 20, 10], 33).score(), Some(33.0));
    let few = pallet(json!({"size": [100, 80, 20], "overhang": 3}), [35, 42, 10], 2);
    let (centers, sizes) = (few.packing().unwrap().centers(), few.packing().unwrap().sizes());
    assert!((0..6).all(|at| centers[at].abs() + sizes[at] / 2.0 <= [50.0, 40.0, 10.0][at % 3]), "{centers:?}");
}

#[test]
fn classes_that_share_no_container_are_counted_in_the_bound() {
    let boxes = json!([{"size": [1, 1], "count": 5, "class": "acid"}, {"size": [1, 1], "class": ["food", "cold"]}]);
    let solution =
        solve(json!({"objective": "containers", "containers": [[2, 2]], "boxes": boxes, "apart": [["food", "acid"]]}));
    assert_eq!((solution.status(), solution.score()), (Status::Optimal, Some(3.0)));
}

#[test]
fn boxes_that_are_aboard_are_loaded_first_and_wall_in_what_is_behind_them() {
    let keys = |aboard: bool| {
        let boxes = json!([{"size": [1, 2], "count": 4}, {"size": [1, 2], "at": [2, 0], "aboard": aboard}]);
        json!({"objective": "value", "support": 1, "containers": [{"size": [5, 2], "door": [2]}], "boxes": boxes})
    };
    let (aboard, only_fixed) = (solve(keys(true)), solve(keys(false)));
    assert_eq!((aboard.score(), aboard.packing().unwrap().steps().unwrap()[4]), (Some(6.0), 0));
    assert_eq!(only_fixed.score(), Some(10.0));
    let fault = boxpack::verify(&problem(keys(true)).unwrap(), only_fixed.packing().unwrap()).unwrap().fault;
    assert!(fault.unwrap().contains("is aboard already"));
}

#[test]
fn the_layers_of_fixed_boxes_count_for_those_that_come_on_top() {
    let fixed = (0..300).map(|at| json!({"size": [1, 1], "max_layers": 3, "at": [at / 2, at % 2]}));
    let boxes = Vec::from_iter(fixed.chain([json!({"size": [1, 1], "count": 400})]));
    let keys = json!({"objective": "value", "support": 1, "containers": [[160, 6]], "boxes": boxes});
    assert_eq!(try_solve(keys, 2).unwrap().score(), Some(510.0));
}

#[test]
fn what_cannot_be_packed_is_named() {
    let unit = |more: Value| {
        let mut keys = json!({"size": [1, 1], "count": 5});
        keys.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        keys
    };
    let apart = json!([["acid", "food"]]);
    let [acid, food] = ["acid", "food"].map(|class| json!({"size": [1, 1], "class": class, "group": "Acme"}));
    for (keys, words) in [
        (
            json!({"objective": "containers", "containers": [[2, 2]], "boxes": [unit(json!({"group": "Acme"}))]}),
            "the group \"Acme\" fits no container",
        ),
        (
            json!({"objective": "containers", "containers": [[2, 2]], "boxes": [acid, food], "apart": apart}),
            "\"Acme\" fits no container: boxes 0 and 1",
        ),
        (json!({"boxes": [acid, food], "apart": apart}), "\"acid\" and \"food\", may not share"),
        (
            json!({"objective": "value", "containers": [[2, 2]], "boxes": [unit(json!({"required": true}))]}),
            "the required boxes do not go in",
        ),
        (
            json!({"objective": "containers", "containers": [[2, 2], [9, 9]], "boxes": [{"size": [3, 3], "in": 0}]}),
            "which its `in` names",
        ),
        (
            json!({"boxes": [[9, 1]], "container": {"max": [null, 2], "max_aspect": 2}}),
            "the max_aspect of 2 needs a side of 4.5",
        ),
    ] {
        let solution = solve(keys);
        assert!(
            solution.status() == Status::Infeasible && solution.message().contains(words),
            "{}",
            solution.message()
        );
    }
}

#[test]
fn keys_that_cannot_be_kept_are_refused_by_name() {
    let named = |more: Value| {
        let mut keys = json!({"name": "pump", "size": [2, 2, 2]});
        keys.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        json!({"boxes": [keys, {"name": "shelf", "size": [1, 3, 3], "mount": [[0, "x+"], "z-"]}, {"name": "rail", "size": [1, 9, 1]}]})
    };
    let classes = Vec::from_iter((0..64).map(|class| json!({"size": [1], "class": class.to_string()})));
    let apart = Vec::from_iter((0..64).map(|class| json!([class.to_string(), "other", 1])));
    for (keys, words) in [
        (
            named(json!({"center_of_mass": [0, 1.5, 0]})),
            "(\"pump\"): center_of_mass: it is 1.5 from the middle on axis 1",
        ),
        (named(json!({"mount": [[1, "x-"]]})), "the mounts form a circle: box 0 (\"pump\")"),
        (named(json!({"mount": [[2, "z+"]]})), "the mount of box 0 (\"pump\") cannot hold it"),
        (named(json!({"mount": [[3, "z+"]]})), "mount names box 3"),
        (named(json!({"mount": ["top"]})), "\"top\" is no face"),
        (named(json!({"max_layers": 2})), "has a max_layers, which needs support"),
        (named(json!({"stack_group": "a"})), "has a stack_group, which needs support"),
        (named(json!({"in": 1})), "the `in` of box 0 (\"pump\") names no container"),
        (named(json!({"aboard": true})), "aboard needs `at` on every axis"),
        (json!({"boxes": [{"size": [1, 1], "mount": ["z-"]}]}), "in 2D there is no face z-"),
        (json!({"boxes": [[1, 1]], "container": {"max_aspect": 0.5}}), "the max_aspect is 0.5"),
        (json!({"boxes": [[1, 1]], "container": {"overhang": 1}}), "an overhang needs a deck"),
        (json!({"boxes": [[1, 1]], "container": {"interlock": 0.5}}), "an interlock needs support"),
        (json!({"boxes": [[1, 1]], "apart": [["a", "b", -1]]}), "apart[0]: the gap is -1.0"),
        (json!({"boxes": classes, "apart": apart}), "more than 63 classes"),
        (
            json!({"objective": "clearance", "containers": [[3]], "boxes": [{"size": [1], "mount": ["x-"]}]}),
            "a mount cannot be combined",
        ),
    ] {
        let message = try_solve(keys, 1).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
