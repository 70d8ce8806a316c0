//! The first packing: greedy loads, one container after another.

use super::cargo::Cargo;
use super::fill::Filler;
use super::pattern::{Pattern, stock_of};
use super::sequence::{Rest, Sequence, worths_on};
use crate::base::Interrupt;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::model::Rule;
use crate::params::loading::*;
use crate::strategy::Context;
use crate::strategy::block_beam::block_loader;

/// The items in batches, since a load costs time for every item that it could choose. Each is a sample of all sizes.
/// Where not all can go in, those of the most value for their volume come first.
fn batches(cargo: &Cargo) -> Vec<Vec<u32>> {
    let (grid, mut items) = (&cargo.grid, (0..cargo.grid.types.len() as u32).collect::<Vec<_>>());
    let largest = cargo.containers.iter().map(|container| container.room).fold(0.0, f64::max);
    let count = (items.len() / MOST_ITEMS).min((grid.content / largest / LOADS_IN_BATCH) as usize).max(1);
    if cargo.only_container().is_some() && grid.rules.has(Rule::Fixed) {
        return vec![items];
    }
    let example = |item: u32| grid.types[item as usize].example;
    let group = |item: u32| cargo.model.handling(example(item)).group;
    let first = Vec::from_iter(items.extract_if(.., |item| cargo.goes_first(example(*item))));
    items.sort_by_key(|&item| {
        if group(item) > 0 { (group(item) as usize % count, group(item)) } else { (item as usize % count, 0) }
    });
    if cargo.is_value() && !grid.rules.has(Rule::Group) {
        let density = |item: u32| cargo.worths[item as usize] / f64::from(grid.types[item as usize].volume);
        // Densities within a few percent count as equal, which keeps the sizes mixed.
        items.sort_by_key(|&item| (-16.0 * density(item).ln()) as i64);
    }
    let mut batches = Vec::from_iter(items.chunks(items.len().div_ceil(count).max(1)).map(<[u32]>::to_vec));
    batches.resize(batches.len().max(1), Vec::new());
    batches[0].extend(first);
    batches
}

/// It may leave boxes out: if containers run short, or the work is interrupted.
pub(super) fn first_patterns(cargo: &Cargo, interrupt: Interrupt) -> Result<Vec<Pattern>> {
    let (mut patterns, mut carried, mut containers) = (Vec::<Pattern>::new(), Vec::new(), cargo.fleet());
    let (batches, counts) = (batches(cargo), cargo.counts());
    for (number, batch) in batches.iter().enumerate() {
        carried.extend(batch.iter().map(|&item| (item, counts[item as usize])));
        let stock = stock_of(std::mem::take(&mut carried));
        let grid = cargo.grid_of(&stock);
        let (mut stream, mut budget) = (stream(0, number as u64), Budget::new(u64::MAX / 4, &mut *interrupt));
        let mut context = Context::new(&cargo.model, &grid, &mut stream, &mut budget)?;
        let mut filler = Filler { cargo, loader: &mut *block_loader(grid.dim), is_kept: false };
        let mut rest = Rest { boxes: stock.iter().map(|entry| entry.1).collect(), containers };
        let prices = worths_on(&grid, cargo);
        let mut loaded = Sequence::greedy(&prices).run(&mut filler, &mut rest, &mut context);
        context.failure.map_or(Ok(()), Err)?;
        let is_last = number + 1 == batches.len() || !rest.is_empty() && rest.containers.iter().all(|&n| n == 0);
        // The last load of a batch had few boxes to choose from.
        if let Some(last) = loaded.pop_if(|_| !is_last && !budget.is_interrupted()) {
            rest.give_back(&grid, cargo, &last);
            carried = last.stock();
        }
        // A group may have its other boxes in the next batch.
        if grid.rules.has(Rule::Group) {
            carried = stock.iter().zip(&rest.boxes).map(|(entry, &left)| (entry.0, left)).collect();
        }
        patterns.append(&mut loaded);
        containers = rest.containers;
        if is_last || budget.is_interrupted() {
            break;
        }
    }
    Ok(patterns)
}
