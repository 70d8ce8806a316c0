//! The objective `links` against the same cost written by a caller, on the racks of `benches/instances/layout`.
//!
//! Usage: `cargo bench --bench own_cost [-- [constraints] SEED...]`. Each run takes 10 s on two threads.
//!
//! With `constraints`: limits on the products of inertia of generated racks, as constraints and as penalties of fixed
//! weights in a plain cost. Each run takes 1 s on one thread.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use boxpack::{Options, Poses, Problem, files};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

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

fn own_links(seeds: &[i64]) -> Result<()> {
    println!("rack    seed   built in   caller's   ratio");
    for name in ["rack12", "rack40"] {
        let path = format!("{}/benches/instances/layout/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let linked = files::read_problem(path, None)?;
        let mut keys: serde_json::Value = serde_json::from_str(&files::problem_json(&linked)?)?;
        let (links, mut costed): (Vec<Link>, _) = (serde_json::from_value(keys["links"].take())?, linked.clone());
        files::apply(&mut costed, r#"{"objective": "cost", "links": null}"#)?;
        for &seed in seeds {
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

const RACKS: [usize; 3] = [12, 25, 40];
/// The fixed weights of the penalty, in cm of cable for each kg m² over the limit.
const WEIGHTS: [f64; 3] = [1.0, 30.0, 1000.0];
/// On each product of inertia, in kg m².
const LIMIT: f64 = 0.05;

/// Linked boxes that fill about half of a cube, and their masses. Lengths are in cm.
fn rack(count: usize, seed: i64) -> Result<(Problem, Vec<f64>)> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1000 * seed as u64 + count as u64);
    let sizes = Vec::from_iter((0..3 * count).map(|_| f64::from(random.random_range(10..=50))));
    let masses = Vec::from_iter((0..count).map(|_| f64::from(random.random_range(1..=50))));
    let volume: f64 = sizes.chunks(3).map(|size| size.iter().product::<f64>()).sum();
    let mut problem = Problem::new(3, &sizes)?;
    problem.add_container(&[(2.2 * volume).cbrt().ceil(); 3], Some(1), 1.0)?;
    problem.set_weights(&masses)?;
    files::apply(
        &mut problem,
        r#"{"objective": "cost", "rotate": "any", "gap": 2, "balance": {"tolerance": [1, 1, 1]}}"#,
    )?;
    for i in (1..count).chain(count / 3..count) {
        problem.add_link(random.random_range(0..i), i, f64::from(random.random_range(1..10)))?;
    }
    Ok((problem, masses))
}

/// By how much each product of inertia is over the limit. `note(axis, cell, slope)` gets their subgradients.
fn excesses(masses: &[f64], centers: &[f64], mut note: impl FnMut(usize, usize, f64)) -> [f64; 3] {
    std::array::from_fn(|axis| {
        let cells = masses.iter().enumerate().map(|(i, mass)| (3 * i + axis, 3 * i + (axis + 1) % 3, 1e-4 * mass));
        let product: f64 = cells.clone().map(|(a, b, mass)| mass * centers[a] * centers[b]).sum();
        for (a, b, mass) in cells {
            note(axis, a, mass.copysign(product) * centers[b]);
            note(axis, b, mass.copysign(product) * centers[a]);
        }
        product.abs() - LIMIT
    })
}

/// The cable under each fixed weight, and then under constraints, over that without any limit. A star marks a layout
/// that breaks a limit by more than a thousandth.
fn limited_racks(seeds: &[i64]) -> Result<()> {
    println!("boxes  seed  no limit{}  constraints", WEIGHTS.map(|weight| format!("{weight:9} ")).concat());
    let (mut logarithms, go_on) = ([0.0; WEIGHTS.len() + 1], |_: &_| ControlFlow::Continue(()));
    for (count, &seed) in RACKS.into_iter().flat_map(|count| seeds.iter().map(move |seed| (count, seed))) {
        let ((problem, masses), mut options) = (rack(count, seed)?, Options::default());
        options.set_time_limit(1.0)?;
        options.set_seed(seed);
        let penalized = |weight: f64| {
            let cost = |centers: &[f64], _: &[f64], slopes: &mut [f64]| {
                let over = excesses(&masses, centers, |_, _, _| ());
                slopes.fill(0.0);
                excesses(&masses, centers, |axis, cell, slope| {
                    slopes[cell] += weight * f64::from(over[axis] > 0.0) * slope
                });
                Some(over.iter().map(|excess| weight * excess.max(0.0)).sum())
            };
            boxpack::arrange_local(&problem, cost, &options, go_on)
        };
        let constraints = |poses: &Poses<'_>, _: &mut [f64], values: &mut [f64], slopes: &mut [f64]| {
            let note = |axis: usize, cell: usize, slope: f64| slopes[3 * count * axis + cell] = slope;
            values.copy_from_slice(&excesses(&masses, poses.centers, note));
            Some(0.0)
        };
        let free = penalized(0.0)?.score().context("no packing")?;
        print!("{count:5}{seed:6}{free:10.1}");
        let constrained = boxpack::arrange_constrained_local(&problem, 3, constraints, &options, go_on);
        let runs = WEIGHTS.map(|weight| (weight, penalized(weight))).into_iter().chain([(0.0, constrained)]);
        for ((weight, solution), logarithm) in runs.zip(&mut logarithms) {
            let solution = solution?;
            let over = excesses(&masses, solution.packing().context("no packing")?.centers(), |_, _, _| ());
            let penalty: f64 = over.iter().map(|excess| weight * excess.max(0.0)).sum();
            let ratio = (solution.score().context("no score")? - penalty) / free;
            print!("{ratio:9.3}{}", if over.iter().any(|&excess| excess > 1e-3 * LIMIT) { '*' } else { ' ' });
            *logarithm += ratio.ln() / (RACKS.len() * seeds.len()) as f64;
        }
        println!();
    }
    println!("geometric mean       {}", logarithms.map(|mean| format!("{:9.3} ", mean.exp())).concat());
    Ok(())
}

fn main() -> Result<()> {
    let seeds: Vec<i64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let seeds = if seeds.is_empty() { &[1][..] } else { &seeds };
    if std::env::args().any(|word| word == "constraints") { limited_racks(seeds) } else { own_links(seeds) }
}
