//! Scores, bounds and proofs under the rules of loading, against trying every whole place for every box.
//!
//! Without balance, support and cylinders some best packing has whole corners, so that is the optimum. With them it is still a
//! packing, which no bound may exclude.

use boxpack::{Method, Objective, Status};

use crate::sample::{options, random, seeds};
use crate::shipment::{Container, Placed, Shipment};

/// Every list of whole numbers from 0 to their entries in `most`.
fn grid_points(most: &[f64]) -> Vec<Vec<f64>> {
    most.iter().fold(vec![Vec::new()], |points, &most| {
        let extend =
            |point: &Vec<f64>| Vec::from_iter((0..=most as i32).map(|at| [&point[..], &[f64::from(at)]].concat()));
        points.iter().flat_map(extend).collect()
    })
}

fn fits(shipment: &Shipment, container: &Container, sides: &[f64], boxes: &[usize]) -> bool {
    fn place(fault: &dyn Fn(&[Placed], Option<&Placed>) -> bool, ways: &[Vec<Placed>], load: &mut Vec<Placed>) -> bool {
        let Some((own, others)) = ways.split_first() else { return !fault(load, None) };
        own.iter().any(|new| {
            !fault(load, Some(new)) && {
                load.push(new.clone());
                (place(fault, others, load), load.pop()).0
            }
        })
    }
    let ways_of = |&i: &usize| {
        let at_all_places = |[size, offset]: [Vec<f64>; 2]| {
            let spare = Vec::from_iter((0..sides.len()).map(|k| sides[k] + 2.0 * container.overhang_on(k) - size[k]));
            let shifted = |low: Vec<f64>| (0..low.len()).map(|k| low[k] - container.overhang_on(k)).collect();
            grid_points(&spare).into_iter().map(move |low| Placed(i, shifted(low), size.clone(), offset.clone()))
        };
        shipment.items[i].poses().into_iter().flat_map(at_all_places).collect()
    };
    let fault = |load: &[Placed], new: Option<&Placed>| match new {
        Some(new) => shipment.clash(container, sides, load, new).is_some(),
        None => shipment.load_fault(container, sides, load, None).is_some(),
    };
    // Groups and types depend on no place, so they need not wait for the last box.
    let anywhere = Vec::from_iter(boxes.iter().map(|&i| Placed(i, sides.to_vec(), sides.to_vec(), vec![])));
    !matches!(shipment.terms_fault(container, sides, &anywhere), Some("in" | "group"))
        && place(&fault, &boxes.iter().map(ways_of).collect::<Vec<_>>(), &mut Vec::new())
}

/// The least cost, or value lost, for the boxes in the set `left`. `fitting` is per type and set of boxes.
fn least_loss(shipment: &Shipment, fitting: &[Vec<bool>], left: usize, used: &mut [usize]) -> f64 {
    let (first, is_value) = (left.trailing_zeros() as usize, shipment.objective == Objective::Value);
    let Some(item) = shipment.items.get(first) else { return 0.0 };
    let mut least = match !shipment.must_go_in(first) {
        true => f64::from(is_value) * item.value + least_loss(shipment, fitting, left & (left - 1), used),
        false => f64::INFINITY,
    };
    for (of, container) in shipment.containers.iter().enumerate() {
        for set in (1..=left).filter(|set| set & !left == 0 && set >> first & 1 == 1 && fitting[of][*set]) {
            used[of] += 1;
            if container.count.is_none_or(|count| used[of] <= count) {
                let cost = if is_value { 0.0 } else { container.cost };
                least = least.min(cost + least_loss(shipment, fitting, left & !set, used));
            }
            used[of] -= 1;
        }
    }
    least
}

/// The best score, with its sign turned under `Value`. Infinite if there is no packing.
fn best(shipment: &Shipment) -> f64 {
    let all = (1 << shipment.items.len()) - 1;
    let boxes = |set: usize| Vec::from_iter((0..shipment.items.len()).filter(|i| set >> i & 1 == 1));
    if shipment.objective == Objective::Volume {
        let container = &shipment.containers[0];
        let volume = |sides: &Vec<f64>| container.volume(sides);
        let mut shapes = grid_points(&container.sides);
        shapes.sort_by(|a, b| volume(a).total_cmp(&volume(b)));
        return shapes.iter().find(|sides| fits(shipment, container, sides, &boxes(all))).map_or(f64::INFINITY, volume);
    }
    let sets = |one: &Container| Vec::from_iter((0..=all).map(|set| fits(shipment, one, &one.sides, &boxes(set))));
    let fitting: Vec<Vec<bool>> = shipment.containers.iter().map(sets).collect();
    let values = shipment.items.iter().filter(|_| shipment.objective == Objective::Value).map(|item| item.value);
    least_loss(shipment, &fitting, all, &mut vec![0; fitting.len()]) - values.sum::<f64>()
}

fn compare(objective: Objective, [has_terms, has_round]: [bool; 2]) {
    let (mut runs, mut proofs, mut missed) = (0, 0, Vec::new());
    for seed in seeds(if has_round { 120 } else { 240 }) {
        let (shape, lengths) =
            [([2, 4], [1.0, 3.0, 5.0]), ([2, 3], [1.0, 3.0, 6.0]), ([3, 3], [1.0, 2.0, 3.0])][seed as usize % 3];
        // Flips and overhangs multiply the ways to place each box.
        let (random, shape) = (&mut random(seed), [shape[0], if has_terms { 3 } else { shape[1] }]);
        let shipment = Shipment::mixed(random, objective, shape, lengths);
        let shipment = if has_terms { shipment.with_terms(random) } else { shipment };
        let shipment = if has_round { shipment.with_shapes(random) } else { shipment };
        let (best, sign) = (best(&shipment), if objective.is_maximized() { -1.0 } else { 1.0 });
        let mut options = options(Method::Auto, 8);
        if best.is_finite() && seed % 4 > 0 {
            options.set_target(sign * best).unwrap();
        }
        let Some(solution) = shipment.try_solve(&options) else {
            assert!(best.is_infinite(), "seed {seed}: {shipment:?} was refused");
            continue;
        };
        let score = solution.score().map_or(f64::INFINITY, |score| sign * score);
        let bound = solution.bound().map_or(f64::INFINITY, |bound| sign * bound);
        assert!(bound <= best + 1e-6, "seed {seed}: the bound {bound} is past {best} for {shipment:?}");
        let is_whole = !shipment.has_round()
            && shipment.support == 0.0
            && shipment.tolerance.iter().all(|tolerance| tolerance.is_infinite());
        let is_whole = is_whole
            && !(has_terms && shipment.containers.iter().any(|own| own.max_aspect.is_some() || own.axles.is_some()));
        assert!(!is_whole || score >= best - 1e-6, "seed {seed}: {score} beats {best} for {shipment:?}");
        missed.extend((score > best + 1e-6).then_some(seed));
        proofs += u32::from(matches!(solution.status(), Status::Optimal | Status::Infeasible));
        runs += 1;
    }
    assert!(missed.len() <= runs / 25 && 4 * proofs as usize >= runs, "{proofs} proofs in {runs}; missed {missed:?}");
}

#[test]
fn the_most_value_agrees_with_brute_force() {
    compare(Objective::Value, [false; 2]);
}

#[test]
fn the_cheapest_containers_agree_with_brute_force() {
    compare(Objective::Containers, [false; 2]);
}

#[test]
fn the_least_volume_under_every_rule_agrees_with_brute_force() {
    compare(Objective::Volume, [false; 2]);
}

#[test]
fn hardware_orders_and_pallets_agree_with_brute_force() {
    [Objective::Value, Objective::Containers, Objective::Volume]
        .into_iter()
        .for_each(|objective| compare(objective, [true, false]));
}

#[test]
fn cylinders_agree_with_brute_force() {
    [Objective::Value, Objective::Containers, Objective::Volume]
        .into_iter()
        .for_each(|objective| compare(objective, [true; 2]));
}
