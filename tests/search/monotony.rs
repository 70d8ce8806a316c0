//! A problem that allows more gets no worse an answer, beyond the noise of seeds.

use boxpack::{Method, Objective};

use crate::sample::{options, random, seeds};
use crate::shipment::Shipment;

type Easing = fn(&mut Shipment);

const EASINGS: [Easing; 7] = [
    |own| own.tolerance.fill(f64::INFINITY),
    |own| own.items.iter_mut().for_each(|item| item.stop = 0),
    |own| own.items.iter_mut().for_each(|item| item.max_load = f64::INFINITY),
    |own| own.containers.iter_mut().for_each(|one| (one.door, one.reach, one.axles) = (None, None, None)),
    |own| own.items.iter_mut().for_each(|item| item.vertical = vec![true; item.size.len()]),
    |own| {
        own.support = 0.0;
        own.containers.iter_mut().for_each(|one| one.reach = None);
        own.items.iter_mut().for_each(|item| item.max_load = f64::INFINITY);
    },
    |own| {
        let mut other = own.containers[0].clone();
        other.sides.reverse();
        own.containers.push(other);
    },
];

#[test]
fn dropping_a_rule_allowing_turns_or_adding_a_type_makes_nothing_worse() {
    let (mut ratios, mut options) = (Vec::new(), options(Method::Auto, 12));
    options.tune("Stowing=off").unwrap();
    for seed in seeds(28) {
        let objective = [Objective::Value, Objective::Containers][seed as usize % 2];
        let mut strict = Shipment::mixed(&mut random(seed), objective, [3, 24], [1.0, 6.0, 10.0]);
        (strict.support, strict.tolerance) = (strict.support.max(0.75), vec![0.5, 0.5, f64::INFINITY]);
        strict
            .containers
            .iter_mut()
            .for_each(|one| (one.count, one.cost) = (one.count.filter(|_| seed % 2 == 0), one.cost + 1.0));
        for (stop, item) in (1..4).cycle().zip(&mut strict.items) {
            (item.stop, item.at) = (stop, vec![None; 3]);
        }
        let Some(before) = strict.solve(&options).score().filter(|&score| score > 0.0) else { continue };
        for ease in EASINGS.iter().cycle().skip(seed as usize).take(2) {
            let mut eased = strict.clone();
            ease(&mut eased);
            let after = eased.solve(&options).score().unwrap();
            ratios.push(if objective.is_maximized() { before / after } else { after / before });
        }
    }
    let worse = Vec::from_iter(ratios.iter().filter(|&&ratio| ratio > 1.05));
    assert!(
        ratios.len() > 30 && worse.len() <= ratios.len() / 20 && worse.iter().all(|&&ratio| ratio < 1.25),
        "{worse:?}"
    );
}
