//! The order of the boxes and the unit of length change a layout's score no more than another seed does.

use boxpack::Objective;
use rand::RngExt;

use crate::{in_container, linked, solve, starts, streams};

#[test]
fn the_order_and_the_unit_make_no_difference_on_the_mean() {
    let mut logs = [Vec::new(), Vec::new()];
    for (seed, mut random) in streams(12) {
        let sizes = Vec::from_iter((0..10).map(|_| [(); 3].map(|()| f64::from(random.random_range(10..40)))));
        let links =
            Vec::from_iter((1..10).map(|i| (random.random_range(0..i), i, f64::from(random.random_range(1..9)))));
        let score = |unit: f64, number: &dyn Fn(usize) -> usize| {
            let edges = Vec::from_iter((0..10).flat_map(|i| sizes[number(i)].map(|edge| edge * unit)));
            let problem = in_container(Objective::Clearance, &[100.0 * unit; 3], &edges);
            let links = Vec::from_iter(links.iter().map(|&(i, j, weight)| (number(i), number(j), weight)));
            solve(&if seed % 2 == 0 { problem } else { linked(problem, &links) }, &starts(24)).score().unwrap() / unit
        };
        logs[seed as usize % 2].push((score(0.0254, &|i| 9 - i) / score(1.0, &|i| i)).ln());
    }
    for logs in logs {
        let mean = logs.iter().sum::<f64>() / logs.len() as f64;
        assert!(mean.abs() < 0.03 && logs.iter().all(|log| log.abs() < 0.1), "{logs:?}");
    }
}
