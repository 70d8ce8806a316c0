//! A load is built at random under a mix of rules, and the search must find one of the same boxes in as little room.
//! It is built by the tests' own check, so every rule of that is in it.

use std::ops::ControlFlow;

use boxpack::{Method, Objective};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::sample::{Random, options, random, seeds};
use crate::shipment::{Container, Placed, Shipment};
use crate::vehicle::axle_loads;

/// Each box at the lowest of some random corners that the rules allow, if any does.
fn build(shipment: &Shipment, container: &Container, random: &mut Random) -> Vec<Placed> {
    let (dim, mut load) = (shipment.dim(), Vec::<Placed>::new());
    let steps = Vec::from_iter(0..shipment.items.len() as u32);
    for (i, item) in shipment.items.iter().enumerate() {
        let mut corner = |k: usize| {
            let beside = load.choose(random).filter(|_| random.random_bool(0.8));
            let beside = beside.map(|own| own.1[k] + if random.random() { own.2[k] + shipment.gap[k] } else { 0.0 });
            item.at[k]
                .or(beside)
                .unwrap_or(shipment.wall_gap[k] - if i % 2 == 0 { container.overhang_on(k) } else { 0.0 })
        };
        // Only a box with a centre of mass of its own needs a turn that gives its size.
        let pose = item
            .terms
            .center_of_mass
            .as_ref()
            .and_then(|_| item.poses().into_iter().rfind(|pose| pose[0] == item.size));
        let offset = pose.map_or(Vec::new(), |[_, offset]| offset);
        let mut places = Vec::from_iter(
            (0..60).map(|_| Placed(i, (0..dim).map(&mut corner).collect(), item.size.clone(), offset.clone())),
        );
        places.retain(|new| shipment.clash(container, &container.sides, &load, new).is_none());
        places.sort_by(|a, b| a.1.iter().sum::<f64>().total_cmp(&b.1.iter().sum()));
        let stands = |new: &Placed| {
            let with = [&load[..], std::slice::from_ref(new)].concat();
            shipment.load_fault(container, &container.sides, &with, Some(&steps)).is_none()
        };
        load.extend(places.into_iter().find(stands));
    }
    load
}

/// A problem of one container that has a packing, with sides longer by the share `room` than that needs.
pub fn plant(seed: u64, room: f64, has_terms: bool, has_round: bool) -> Option<Shipment> {
    let random = &mut random(seed);
    let (dim, count) = ([2, 3, 3][seed as usize % 3], random.random_range(4..24));
    let mut shipment = Shipment::mixed(random, Objective::Containers, [dim, count], [1.0, 6.0, 14.0]);
    let mut has_mounts = false;
    if has_terms {
        shipment.containers.truncate(1);
        shipment = shipment.with_terms(random);
        // Groups say nothing of one container, and mounts are read off the load.
        for terms in shipment.items.iter_mut().map(|item| &mut item.terms) {
            (has_mounts, terms.group) = (has_mounts | !std::mem::take(&mut terms.mount).is_empty(), 0);
        }
    }
    if has_round {
        shipment = shipment.with_shapes(random);
        // The container is cut to the load's size.
        shipment.containers[0].is_round = false;
    }
    let mut container = Container { count: Some(1), ..shipment.containers[0].clone() };
    let (tolerance, axles) =
        (std::mem::replace(&mut shipment.tolerance, vec![f64::INFINITY; dim]), container.axles.take());
    shipment.pair_gap = shipment.pair_gap.map(|(_, _, gap)| (0, 1, gap));
    let load = build(&shipment, &container, random);
    (load.len() > 2 && load[1].0 == 1).then_some(())?;
    let weight = |own: &Placed| shipment.items[own.0].weight;
    for k in 0..dim {
        let end = load.iter().map(|own| own.1[k] + own.2[k]).fold(0.0, f64::max) + shipment.wall_gap[k];
        container.sides[k] = (end * (1.0 + room)).floor();
        let moment: f64 = load.iter().map(|own| weight(own) * own.mass_center(k)).sum();
        shipment.target[k] = moment / load.iter().map(weight).sum::<f64>() - container.sides[k] / 2.0;
    }
    shipment.tolerance = tolerance.iter().map(|tolerance| tolerance + 0.1 + room).collect();
    container.axles = axles.map(|axles| {
        let legs = Vec::from_iter((0..4).map(|stop| axle_loads(&shipment, axles.map(|own| own[0]), &load, stop)));
        [0, 1].map(|at| [axles[at][0], legs.iter().map(|loads| loads[at]).fold(1.0, f64::max) * (1.02 + room)])
    });
    shipment.items = load.iter().map(|own| shipment.items[own.0].clone()).collect();
    let load = Vec::from_iter(load.into_iter().enumerate().map(|(at, own)| Placed(at, own.1, own.2, own.3)));
    for (at, own) in load.iter().enumerate().skip(1).filter(|_| has_mounts && random.random()) {
        let is_on = |other: &Placed, axis: usize| {
            own.1[axis] == other.1[axis] + other.2[axis]
                && (0..dim).all(|k| k == axis || own.shared(other, k) == own.2[k])
                && (!shipment.is_round(other.0)
                    || axis == 2
                        && shipment.farthest(own, [0, 1].map(|k| other.1[k] + other.2[k] / 2.0)) <= other.2[0] / 2.0)
        };
        let faces = (0..dim).flat_map(|k| (0..at).map(move |j| (Some(j), k, true)));
        let faces = faces.filter(|&(owner, k, _)| owner.is_some_and(|j| is_on(&load[j], k)));
        let walls = (0..dim).filter(|&k| own.1[k] == shipment.wall_gap[k]).map(|k| (None, k, false));
        let surfaces = Vec::from_iter(faces.chain(walls).take(2));
        shipment.items[at].terms.mount = surfaces;
    }
    shipment.containers = vec![container];
    Some(shipment)
}

#[test]
fn a_planted_load_is_found_under_any_mix_of_rules() {
    find_planted(false);
}

#[test]
fn a_planted_load_is_found_with_hardware_orders_and_pallets_too() {
    find_planted(true);
}

fn find_planted(has_terms: bool) {
    let mut options = options(Method::Auto, 40);
    options.set_target(f64::INFINITY).unwrap();
    options.tune("Stowing=off").unwrap();
    for (room, most_missed) in [(0.0, 0.02), (0.4, 0.0)] {
        let planted = Vec::from_iter(seeds(300).filter_map(|seed| Some((seed, plant(seed, room, has_terms, false)?))));
        let solutions = planted.iter().map(|(seed, shipment)| (seed, shipment.solve(&options)));
        let missed =
            Vec::from_iter(solutions.filter(|own| own.1.packing().is_none()).map(|own| (own.0, own.1.status())));
        assert!(
            planted.len() > 100 && missed.iter().all(|own| own.1 != boxpack::Status::Infeasible),
            "{}: {missed:?}",
            planted.len()
        );
        assert!(missed.len() as f64 <= most_missed * planted.len() as f64, "with room {room}, missed {missed:?}");
    }
}

#[test]
fn a_planted_load_with_hardware_is_laid_out_for_its_links_and_its_clearance() {
    let (mut runs, mut missed) = (0, Vec::new());
    for (seed, mut shipment) in seeds(120).filter_map(|seed| Some((seed, plant(seed, 0.4, true, false)?))) {
        let is_tied = shipment.support > 0.0 || shipment.items.iter().any(|item| !item.terms.mount.is_empty());
        shipment.objective = if is_tied || seed % 3 == 0 { Objective::Links } else { Objective::Clearance };
        let mut problem = shipment.problem();
        for i in (1..shipment.items.len()).filter(|_| shipment.objective == Objective::Links) {
            problem.add_link(i / 2, i, 1.0).unwrap();
        }
        let solution =
            boxpack::solve_local(&problem, &options(Method::Auto, 6), |_| ControlFlow::Continue(())).unwrap();
        assert_ne!(solution.status(), boxpack::Status::Infeasible, "{shipment:?}");
        assert_eq!(solution.packing().and_then(|packing| shipment.fault(packing)), None, "{shipment:?}");
        missed.extend(solution.packing().is_none().then_some(seed));
        runs += 1;
    }
    assert!(runs > 40 && missed.len() <= runs / 25, "of {runs} runs, {missed:?} found nothing");
}
