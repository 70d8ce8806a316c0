//! The objective `links` against the same cost written by a caller, on the racks of `benches/instances/layout`.
//!
//! Usage: `cargo bench --bench own_cost [-- SEED...]`. Each run takes 10 s on two threads.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use boxpack::{Options, files};

type Link = (usize, usize, f64);

fn length_of_links(links: &[Link], centers: &[f64], subgradient: &mut [f64]) -> f64 {
    subgradient.fill(0.0);
    let mut length = 0.0;
    for &(i, j, weight) in links {
        for k in 0..3 {
            let offset = centers[3 * i + k] - centers[3 * j + k];
            length += weight * offset.abs();
            subgradient[3 * i + k] += weight.copysign(offset);
            subgradient[3 * j + k] -= weight.copysign(offset);
        }
    }
    length
}

fn main() -> Result<()> {
    let seeds: Vec<i64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    println!("rack    seed   built in   caller's   ratio");
    for name in ["rack12", "rack40"] {
        let path = format!("{}/benches/instances/layout/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let linked = files::read_problem(path, None)?;
        let mut keys: serde_json::Value = serde_json::from_str(&files::problem_json(&linked)?)?;
        let (links, mut costed): (Vec<Link>, _) = (serde_json::from_value(keys["links"].take())?, linked.clone());
        files::apply(&mut costed, r#"{"objective": "cost", "links": null}"#)?;
        for &seed in if seeds.is_empty() { &[1][..] } else { &seeds } {
            let (mut options, go_on) = (Options::default(), |_: &_| ControlFlow::Continue(()));
            options.set_threads(2)?;
            options.set_seed(seed);
            let built_in = boxpack::solve_local(&linked, &options, go_on)?.score().context("no packing")?;
            let cost = |centers: &[f64], _: &[f64], slopes: &mut [f64]| Some(length_of_links(&links, centers, slopes));
            let own = boxpack::arrange_local(&costed, cost, &options, go_on)?;
            let own = own.score().context("no packing")?;
            println!("{name}{seed:6}{built_in:11.1}{own:11.1}{:8.4}", own / built_in);
        }
    }
    Ok(())
}
