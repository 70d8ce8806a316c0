//! The way in, the reach and the axles, box by box; and `verify` and the survey against that.

use boxpack::{Method, Objective};
use rand::RngExt;

use crate::sample::{options, random, seeds};
use crate::shipment::{Container, Placed, Shipment};

/// Each box behind an earlier one in its lane: by how far, and whether that one is at its height.
fn depths<'a>(sides: &'a [f64], order: &'a [&Placed]) -> impl Iterator<Item = (f64, bool)> {
    let pairs = (0..order.len()).flat_map(move |at| order[..at].iter().map(move |earlier| (earlier, order[at])));
    pairs.filter_map(|(earlier, own)| {
        let (depth, up) = (earlier.1[0] + earlier.2[0] - own.1[0] - own.2[0], sides.len() - 1);
        let meet = |k: usize| own.shared(earlier, k) > 2e-9 * sides[k];
        (depth > 2e-9 * sides[0] && (1..up).all(meet)).then(|| (depth, meet(up)))
    })
}

pub fn order_fault(container: &Container, sides: &[f64], order: &[&Placed]) -> Option<&'static str> {
    let reach = container.reach.unwrap_or(f64::INFINITY) + 2e-9 * sides[0];
    let fault = |(depth, is_level)| if is_level { Some("way in") } else { (depth > reach).then_some("reach") };
    depths(sides, order).filter(|_| container.door.is_some()).find_map(fault)
}

/// Those after a stop, or at 0 with all aboard.
pub fn axle_loads(shipment: &Shipment, [first, second]: [f64; 2], load: &[Placed], stop: u32) -> [f64; 2] {
    let aboard = load.iter().filter(|own| !(1..=stop).contains(&shipment.items[own.0].stop));
    aboard.fold([0.0; 2], |loads, own| {
        let (weight, share) = (shipment.items[own.0].weight, (own.mass_center(0) - first) / (second - first));
        [loads[0] + weight * (1.0 - share), loads[1] + weight * share]
    })
}

pub fn is_overloaded(shipment: &Shipment, container: &Container, load: &[Placed]) -> bool {
    let Some([first, second]) = container.axles else { return false };
    load.iter().map(|own| shipment.items[own.0].stop).chain([0]).any(|stop| {
        let loads = axle_loads(shipment, [first[0], second[0]], load, stop);
        (loads[0] - first[1]).max(loads[1] - second[1]) > 2e-9 * (loads[0] + loads[1])
    })
}

fn standing(seed: u64) -> Shipment {
    let mut shipment =
        Shipment::mixed(&mut random(seed), Objective::Value, [2 + seed as usize % 2, 14], [1.0, 4.0, 9.0]);
    shipment.support = shipment.support.max(0.5);
    shipment.containers.truncate(1);
    shipment.containers[0].count = Some(1);
    *shipment.tolerance.last_mut().unwrap() = f64::INFINITY;
    shipment
}

#[test]
fn verification_agrees_on_any_order_of_loading() {
    let mut faults = std::collections::BTreeSet::new();
    for seed in seeds(200) {
        let (mut shipment, random) = (standing(seed), &mut random(seed));
        shipment.containers[0].door = Some(vec![9.0; shipment.dim() - 1]);
        let Some(mut packing) = shipment.try_solve(&options(Method::Auto, 1)).and_then(|own| own.packing().cloned())
        else {
            continue;
        };
        let loaded = Vec::from_iter((0..14).filter(|&i| packing.container_of(i).is_some()));
        let mut steps = packing.steps().unwrap().to_vec();
        loaded.windows(2).filter(|_| random.random_bool(0.1)).for_each(|pair| steps.swap(pair[0], pair[1]));
        packing.set_steps(&steps).unwrap();
        shipment.containers[0].reach = Some(f64::from(random.random_range(0..4)));
        let verdict = boxpack::verify(&shipment.problem(), &packing).unwrap();
        assert_eq!(verdict.fault.is_some(), shipment.fault(&packing).is_some(), "{verdict:?} for {shipment:?}");
        faults.insert(shipment.fault(&packing));
    }
    assert!([None, Some("way in"), Some("reach")].iter().all(|fault| faults.contains(fault)), "{faults:?}");
}

#[test]
fn the_survey_agrees_with_sums_over_the_boxes() {
    let mut legs = 0;
    for seed in seeds(100) {
        let shipment = standing(seed);
        let Some(packing) = shipment.try_solve(&options(Method::Auto, 1)).and_then(|own| own.packing().cloned()) else {
            continue;
        };
        let Some(survey) = boxpack::survey(&shipment.problem(), &packing).unwrap().pop() else { continue };
        let (load, sides) = (shipment.load_of(&packing, 0), packing.sides());
        let mut order = Vec::from_iter(&load);
        order.sort_by_key(|own| packing.steps().unwrap()[own.0]);
        let is_near = |a: f64, b: f64| (a - b).abs() < 1e-6;
        assert!(
            is_near(survey.reach.unwrap(), depths(sides, &order).map(|own| own.0).fold(0.0, f64::max)),
            "seed {seed}"
        );
        assert!(is_near(survey.loading_length, load.iter().map(|own| own.1[0] + own.2[0]).fold(0.0, f64::max)));
        let free = Placed(0, survey.free_at.clone(), survey.free_size.clone(), vec![]);
        assert!(load.iter().all(|own| (0..sides.len()).any(|k| free.shared(own, k) < 1e-6)), "seed {seed}");
        let before_the_door = (sides[0] - survey.loading_length) * sides[1..].iter().product::<f64>();
        assert!(
            free.2.iter().product::<f64>() >= before_the_door - 1e-6 || !shipment.containers[0].keep_out.is_empty()
        );
        for leg in &survey.axles {
            let loads =
                axle_loads(&shipment, shipment.containers[0].axles.unwrap().map(|own| own[0]), &load, leg.after_stop);
            assert!(is_near(loads[0], leg.loads[0]) && is_near(loads[1], leg.loads[1]), "seed {seed}");
            legs += 1;
        }
    }
    assert!(legs > 10);
}
