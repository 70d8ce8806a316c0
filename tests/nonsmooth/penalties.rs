//! The form that needs no tuning on exact penalties, gentle and steep, flat and curved.

use std::ops::ControlFlow;

use boxpack::RalgReport;

/// How far a point is outside a set, times `weight`. It adds the subgradient of that to `g`.
type Penalty = fn(x: &[f64], g: &mut [f64], weight: f64) -> f64;

const WEIGHTS: [f64; 4] = [1e2, 1e4, 1e6, 1e8];

fn length(x: &[f64]) -> f64 {
    x.iter().map(|x| x * x).sum::<f64>().sqrt()
}

fn ball(x: &[f64], g: &mut [f64], weight: f64) -> f64 {
    let length = length(x);
    g.iter_mut().zip(x).filter(|_| length > 1.0).for_each(|(g, x)| *g += weight * x / length);
    weight * (length - 1.0).max(0.0)
}

/// A ball for each `SIZE` variables: for one, a cube.
fn balls<const SIZE: usize>(x: &[f64], g: &mut [f64], weight: f64) -> f64 {
    x.chunks(SIZE).zip(g.chunks_mut(SIZE)).map(|(x, g)| ball(x, g, weight)).sum()
}

fn squared_ball(x: &[f64], g: &mut [f64], weight: f64) -> f64 {
    let beyond = (length(x).powi(2) - 1.0).max(0.0);
    g.iter_mut().zip(x).filter(|_| beyond > 0.0).for_each(|(g, x)| *g += 2.0 * weight * x);
    weight * beyond
}

fn simplex(x: &[f64], g: &mut [f64], weight: f64) -> f64 {
    let miss = x.iter().sum::<f64>() - 1.0;
    g.iter_mut().zip(x).for_each(|(g, &x)| *g += weight * (miss.signum() - f64::from(u8::from(x < 0.0))));
    weight * (miss.abs() - x.iter().map(|x| x.min(0.0)).sum::<f64>())
}

/// Along (1, 2, ..., n), and of length 1.
fn slope(n: usize) -> Vec<f64> {
    let ramp: Vec<f64> = (1..=n).map(|i| i as f64).collect();
    ramp.iter().map(|entry| entry / length(&ramp)).collect()
}

/// What `minimize` and `ralg` make of the slope plus the penalty, from (2, 0, ...).
fn reports(slope: &[f64], penalty: Penalty, weight: f64) -> [RalgReport; 2] {
    let calcfg = |x: &[f64], g: &mut [f64]| {
        g.copy_from_slice(slope);
        slope.iter().zip(x).map(|(c, x)| c * x).sum::<f64>() + penalty(x, g, weight)
    };
    let start = || Vec::from_iter((0..slope.len()).map(|i| if i == 0 { 2.0 } else { 0.0 }));
    let go_on = |_: &[f64], _: &RalgReport| ControlFlow::Continue(());
    [boxpack::minimize(calcfg, &mut start(), None, go_on), boxpack::ralg(calcfg, &mut start(), None, go_on)]
        .map(Result::unwrap)
}

#[test]
fn a_ball_takes_at_most_five_times_the_calls_of_ralgb5() {
    for (n, penalty) in [(10, ball as Penalty), (50, ball), (20, squared_ball)] {
        for weight in WEIGHTS {
            let [ours, plain] = reports(&slope(n), penalty, weight);
            assert!(ours.f + 1.0 < 1e-6 && ours.ncalls <= 5 * plain.ncalls, "{n}, {weight}: {ours:?}, {plain:?}");
        }
    }
}

#[test]
fn many_penalties_that_meet_at_the_minimum_are_solved() {
    let slope = slope(12);
    let in_balls = |size: usize| -slope.chunks(size).map(length).sum::<f64>();
    let sets: [(Penalty, f64); 3] = [(balls::<1>, in_balls(1)), (balls::<3>, in_balls(3)), (simplex, slope[0])];
    for (set, (penalty, least)) in sets.into_iter().enumerate() {
        for weight in WEIGHTS {
            let [ours, _] = reports(&slope, penalty, weight);
            assert!(ours.f - least < 1e-5 && ours.ncalls < 20_000, "set {set}, {weight}: {ours:?} for {least}");
        }
    }
}
