//! The objective `links` against the same cost written by a caller, on the racks of `benches/instances/layout`.
//!
//! Usage: `cargo bench --bench own_cost [-- SEED...]`. Each run takes 10 s on two threads.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use boxpack::{Objective, Options, Problem};
use serde::Deserialize;

/// The keys that the racks use.
#[derive(Deserialize)]
struct Rack {
    boxes: Vec<Unit>,
    containers: [Housing; 1],
    balance: Balance,
    gap: f64,
    links: Vec<(usize, usize, f64)>,
}

#[derive(Deserialize)]
struct Unit {
    size: [f64; 3],
    weight: f64,
    #[serde(default)]
    at: [Option<f64>; 3],
}

#[derive(Deserialize)]
struct Housing {
    size: [f64; 3],
    keep_out: Vec<Zone>,
}

#[derive(Deserialize)]
struct Zone {
    at: [f64; 3],
    size: [f64; 3],
}

#[derive(Deserialize)]
struct Balance {
    tolerance: [f64; 3],
    target: [f64; 3],
}

impl Rack {
    fn problem(&self, objective: Objective) -> Result<Problem> {
        let (units, [housing]) = (self.boxes.iter(), &self.containers);
        let mut problem = Problem::new(3, &Vec::from_iter(units.clone().flat_map(|unit| unit.size)))?;
        problem.set_weights(&Vec::from_iter(units.clone().map(|unit| unit.weight)))?;
        problem.set_fixed(&Vec::from_iter(units.flat_map(|unit| unit.at)))?;
        problem.set_gap(self.gap)?;
        problem.set_balance(&self.balance.tolerance)?;
        problem.set_balance_target(&self.balance.target)?;
        problem.add_container(&housing.size, Some(1), 1.0)?;
        housing.keep_out.iter().try_for_each(|zone| problem.add_keep_out(Some(0), &zone.at, &zone.size))?;
        problem.set_objective(objective);
        Ok(problem)
    }

    fn length_of_links(&self, centers: &[f64], subgradient: &mut [f64]) -> f64 {
        subgradient.fill(0.0);
        let mut length = 0.0;
        for &(i, j, weight) in &self.links {
            for k in 0..3 {
                let offset = centers[3 * i + k] - centers[3 * j + k];
                length += weight * offset.abs();
                subgradient[3 * i + k] += weight.copysign(offset);
                subgradient[3 * j + k] -= weight.copysign(offset);
            }
        }
        length
    }
}

fn main() -> Result<()> {
    let seeds: Vec<i64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    println!("rack    seed   built in   caller's   ratio");
    for name in ["rack12", "rack40"] {
        let path = format!("{}/benches/instances/layout/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let rack: Rack = serde_json::from_str(&std::fs::read_to_string(path)?)?;
        let mut linked = rack.problem(Objective::Links)?;
        rack.links.iter().try_for_each(|&(i, j, weight)| linked.add_link(i, j, weight))?;
        for &seed in if seeds.is_empty() { &[1][..] } else { &seeds } {
            let (mut options, go_on) = (Options::default(), |_: &_| ControlFlow::Continue(()));
            options.set_threads(2)?;
            options.set_seed(seed);
            let built_in = boxpack::solve_local(&linked, &options, go_on)?.score().context("no packing")?;
            let cost = |centers: &[f64], _: &[f64], slopes: &mut [f64]| Some(rack.length_of_links(centers, slopes));
            let own = boxpack::arrange_local(&rack.problem(Objective::Cost)?, cost, &options, go_on)?;
            let own = own.score().context("no packing")?;
            println!("{name}{seed:6}{built_in:11.1}{own:11.1}{:8.4}", own / built_in);
        }
    }
    Ok(())
}
