//! Static equilibrium by a linear program of its own, and `verify` against that.

use boxpack::{Objective, Packing};
use rand::RngExt;

use crate::sample::{random, seeds};
use crate::shipment::{Container, Item, Placed, Shipment};

/// With more raised boxes the program is too slow for a test.
const MOST_RAISED: usize = 16;

/// Whether the rows, each ending in its right side of zero or more, have a solution without a negative entry.
fn is_solvable(mut rows: Vec<Vec<f64>>) -> bool {
    let (last, mut basis) = (rows[0].len() - 1, vec![usize::MAX; rows.len()]);
    for _ in 0..10_000 {
        let open = |column: usize| {
            (0..rows.len()).filter(|&row| basis[row] == usize::MAX).map(|row| rows[row][column]).sum::<f64>()
        };
        let Some(column) = (0..last).find(|&column| open(column) > 1e-7) else { return open(last) < 1e-6 };
        let ratio = |row: usize| rows[row][last] / rows[row][column];
        // Bland's rule, with the rows that have no column yet first.
        let rank = |row: usize| basis[row].wrapping_add(1);
        let candidates = (0..rows.len()).filter(|&row| rows[row][column] > 1e-9);
        let row = candidates.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)).then(rank(a).cmp(&rank(b)))).unwrap();
        let pivot = Vec::from_iter(rows[row].iter().map(|entry| entry / rows[row][column]));
        for own in &mut rows {
            let factor = own[column];
            own.iter_mut().zip(&pivot).for_each(|(entry, by)| *entry -= factor * by);
            own.iter_mut().filter(|entry| entry.abs() < 1e-11).for_each(|entry| *entry = 0.0);
        }
        (rows[row], basis[row]) = (pivot, column);
    }
    panic!("the program cycles")
}

/// Whether the load falls after some step. `rests` has each lower box with one that is on it.
pub fn tips(shipment: &Shipment, order: &[&Placed], rests: &[[&Placed; 2]], deck: &Placed) -> bool {
    let (up, floor) = (shipment.dim() - 1, (shipment.dim() - 1).min(2));
    let overhangs = |own: &&&Placed| {
        own.1[up] <= shipment.wall_gap[up] + 1e-8 && (0..up).any(|k| own.shared(deck, k) < own.2[k] - 1e-8)
    };
    let rests = Vec::from_iter(rests.iter().copied().chain(order.iter().filter(overhangs).map(|&own| [deck, own])));
    let is_raised = |own: &Placed| !shipment.is_held(own.0) && rests.iter().any(|rest| rest[1].0 == own.0);
    let raised = Vec::from_iter(order.iter().filter(|own| is_raised(own)));
    (1..=raised.len().min(MOST_RAISED)).filter(|_| shipment.support < 1.0).any(|count| {
        let mut rows = vec![Vec::new(); count * (1 + floor)];
        for [lower, upper] in rests.iter().filter(|rest| raised[..count].iter().any(|own| own.0 == rest[1].0)) {
            for corner in 0..1 << floor {
                let place = |k: usize| lower.1[k].max(upper.1[k]) + f64::from(corner >> k & 1) * lower.shared(upper, k);
                for (rows, own) in rows.chunks_mut(1 + floor).zip(&raised) {
                    let sign = f64::from(own.0 == upper.0) - f64::from(own.0 == lower.0);
                    rows[0].push(sign);
                    (0..floor).for_each(|k| rows[1 + k].push(sign * (place(k) - own.mass_center(k)) / own.2[k]));
                }
            }
        }
        for (at, row) in rows.iter_mut().enumerate() {
            row.push(if at % (1 + floor) == 0 { shipment.items[raised[at / (1 + floor)].0].weight } else { 0.0 });
        }
        !is_solvable(rows)
    })
}

#[test]
fn verification_agrees_on_piles_that_step_out() {
    let mut faults = std::collections::BTreeMap::<_, usize>::new();
    for seed in seeds(1500) {
        let (random, dim) = (&mut random(seed), 2 + seed as usize % 2);
        let (mut load, mut items) = (Vec::<Placed>::new(), Vec::new());
        for i in 0..random.random_range(3..9) {
            let size = Vec::from_iter((0..dim).map(|k| if k + 1 < dim { random.random_range(8.0..12.0) } else { 1.0 }));
            let near = |k: usize| {
                load.last().map_or(40.0, |last| last.1[k]) + random.random_range(-2.5..3.5) / (1 + 3 * k) as f64
            };
            let mut new = Placed(i, (0..dim).map(near).collect(), size.clone(), vec![]);
            let under = load.iter().filter(|other| (0..dim - 1).all(|k| new.shared(other, k) > 0.0));
            new.1[dim - 1] = under.map(|other| other.1[dim - 1] + 1.0).fold(0.0, f64::max);
            items.push(Item { weight: random.random_range(1.0..9.0), ..Item::new(&size) });
            load.push(new);
        }
        let mut shipment = Shipment::plain(Objective::Value, vec![Container::new(&vec![100.0; dim], Some(1))], items);
        shipment.support = 0.5;
        let centers = load.iter().flat_map(|own| (0..dim).map(|k| own.1[k] + own.2[k] / 2.0 - 50.0));
        let sizes = Vec::from_iter(load.iter().flat_map(|own| own.2.clone()));
        let mut packing = Packing::new(&vec![100.0; dim], &Vec::from_iter(centers), &sizes).unwrap();
        packing.set_steps(&Vec::from_iter(0..load.len() as u32)).unwrap();
        let (found, fault) = (boxpack::verify(&shipment.problem(), &packing).unwrap().fault, shipment.fault(&packing));
        let is_tipping = found.as_ref().map(|words| words.contains("tips the load over"));
        assert_eq!(is_tipping, fault.map(|fault| fault == "equilibrium"), "seed {seed}: {found:?}");
        *faults.entry(fault).or_default() += 1;
    }
    assert!(faults[&None] > 100 && faults[&Some("equilibrium")] > 100, "{faults:?}");
}
