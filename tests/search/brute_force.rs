//! Proofs and bounds against trying every turn of every box and every relation of every pair.

use boxpack::{Method, Status};

use crate::sample::{Sample, options, random, seeds, volume};

fn orientations(size: &[f64], loose: usize) -> Vec<Vec<f64>> {
    if loose < 2 {
        return vec![size.to_vec()];
    }
    let with_last = |at: usize| {
        let mut turned = size.to_vec();
        turned.swap(at, loose - 1);
        orientations(&turned, loose - 1)
    };
    (0..loose).flat_map(with_last).collect()
}

/// The shortest side on axis `k` with each of `orders` one box before the other; infinite if there is none.
fn side(sample: &Sample, sizes: &[&Vec<f64>], k: usize, orders: &[(usize, usize)]) -> f64 {
    let from_wall: Vec<f64> = sizes.iter().zip(&sample.walls).map(|(size, wall)| size[k] / 2.0 + wall).collect();
    let (mut low, mut high) = (from_wall.clone(), from_wall);
    for round in 0.. {
        let before = low.clone();
        for &(i, j) in orders {
            let distance = (sizes[i][k] + sizes[j][k]) / 2.0 + sample.gap_between(i, j);
            (low[j], high[i]) = (low[j].max(low[i] + distance), high[i].max(high[j] + distance));
        }
        match round >= sizes.len() {
            true if low == before => break,
            true => return f64::INFINITY,
            false => {}
        }
    }
    let total: f64 = sample.weights.iter().sum();
    let mean = |distances: &[f64]| distances.iter().zip(&sample.weights).map(|(d, w)| d * w / total).sum::<f64>();
    let longest = low.iter().zip(&high).map(|(low, high)| low + high).fold(sample.min[k], f64::max);
    let side = longest.max(2.0 * (mean(&low).max(mean(&high)) - sample.tolerance[k]));
    if side > sample.max[k] * (1.0 + 1e-12) { f64::INFINITY } else { side }
}

fn least_volume(
    sample: &Sample,
    sizes: &[&Vec<f64>],
    pairs: &[(usize, usize)],
    orders: &mut [Vec<(usize, usize)>],
) -> f64 {
    let Some((&(i, j), rest)) = pairs.split_first() else {
        return (0..sample.dim).map(|k| side(sample, sizes, k, &orders[k])).product();
    };
    let mut least = f64::INFINITY;
    for (k, order) in (0..sample.dim).flat_map(|k| [(k, (i, j)), (k, (j, i))]) {
        orders[k].push(order);
        least = least.min(least_volume(sample, sizes, rest, orders));
        orders[k].pop();
    }
    least
}

/// `None` if it would take too long.
fn optimum(sample: &Sample) -> Option<f64> {
    let count = sample.sizes.len();
    let turns: Vec<_> = (0..count).map(|i| orientations(&sample.sizes[i], sample.loose(i))).collect();
    let pairs: Vec<_> = (0..count).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    let ways: usize = turns.iter().map(Vec::len).product();
    let volume_of = |mut way: usize| {
        let mut sizes = Vec::new();
        for turns in &turns {
            sizes.push(&turns[way % turns.len()]);
            way /= turns.len();
        }
        least_volume(sample, &sizes, &pairs, &mut vec![Vec::new(); sample.dim])
    };
    (ways * (2 * sample.dim).pow(pairs.len() as u32) < 70_000)
        .then(|| (0..ways).map(volume_of).fold(f64::INFINITY, f64::min))
}

#[test]
fn proofs_and_bounds_agree_with_brute_force() {
    let (mut optimal, mut infeasible) = (0, 0);
    for seed in seeds(700) {
        let (dim, count) =
            [(1, 5), (2, 2), (2, 3), (2, 4), (2, 4), (3, 3), (3, 4), (4, 3), (1, 1), (3, 2)][seed as usize % 10];
        let sample = Sample::mixed(&mut random(seed), dim, count, if seed % 7 == 0 { 4.0 } else { 0.0 });
        let Some(optimum) = optimum(&sample) else { continue };
        let plain_bound = sample.solve_with(&options(Method::Paper, 1)).lower_bound();
        assert!(plain_bound <= optimum * (1.0 + 1e-9), "bound {plain_bound} over {optimum} for {sample:?}");
        let solution = sample.solve(1000);
        if optimum.is_finite() {
            assert_eq!(solution.status(), Status::Optimal, "{sample:?}");
            assert!(
                (volume(&solution) / optimum - 1.0).abs() < 2e-9,
                "{} is not {optimum} for {sample:?}",
                volume(&solution)
            );
            optimal += 1;
        } else {
            assert_eq!(solution.status(), Status::Infeasible, "{sample:?}");
            infeasible += 1;
        }
    }
    assert!(optimal > 300 && infeasible > 30, "{optimal} optimal and {infeasible} infeasible");
}

/// Too large for brute force, and long enough that the proof is put aside and taken up again.
#[test]
fn no_search_beats_a_proved_optimum() {
    for seed in seeds(12) {
        let sample = Sample::mixed(&mut random(seed), 2 + seed as usize % 2, 6 + seed as usize % 2, 0.0);
        let (proved, rival) = (sample.solve(400), sample.solve_with(&options(Method::Paper, 300)));
        assert!(proved.lower_bound() <= volume(&rival) * (1.0 + 1e-9), "{sample:?}");
    }
}

#[test]
fn any_six_boxes_without_turns_are_proved_in_a_few_starts() {
    for seed in seeds(40) {
        let mut sample = Sample::mixed(&mut random(seed), 1 + seed as usize % 4, 6, 0.0);
        sample.turns.fill(boxpack::Turns::None);
        assert!(matches!(sample.solve(40).status(), Status::Optimal | Status::Infeasible), "{sample:?}");
    }
}
