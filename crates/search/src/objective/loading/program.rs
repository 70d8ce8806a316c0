//! The linear program of how often to use each load (Gilmore and Gomory 1961).

use nalgebra::DMatrix;

use super::cargo::Cargo;
use super::sequence::Rest;
use crate::params::loading::*;
use crate::simplex::maximize;

/// A load as the program sees it.
#[derive(Clone, PartialEq)]
pub(super) struct Column {
    pub container: usize,
    /// Per item.
    pub counts: Vec<u32>,
}

pub(super) struct Relaxation {
    /// Per column, how often it is used, fractions allowed.
    pub uses: Vec<f64>,
    /// Per item, what a box brings to a load, and per type of container, what a load must bring to be of use.
    pub prices: Vec<f64>,
    pub thresholds: Vec<f64>,
    /// No use of these columns for the rest costs less. Under `value`, it is the worth loaded with its sign turned.
    pub cost: f64,
    pub work: usize,
}

/// With `may_thin`, a column stands for all its parts too.
pub(super) fn relax(cargo: &Cargo, columns: &[Column], rest: &Rest, may_thin: bool) -> Relaxation {
    let (items, types) = (rest.boxes.len(), 0..cargo.containers.len());
    let dearest = cargo.containers.iter().map(|container| container.cost).fold(0.0, f64::max);
    let worths = if cargo.is_value() { cargo.worths.clone() } else { vec![PENALTY; items] };
    let cost_of = |number: usize| if cargo.is_value() { 0.0 } else { cargo.containers[number].cost / dearest };
    let boxes: u32 = rest.boxes.iter().sum();
    let is_scarce = |&number: &usize| rest.containers[number] < boxes && columns.iter().any(|c| c.container == number);
    let scarce: Vec<usize> = types.clone().filter(is_scarce).collect();

    // A column for each item takes a surplus box out again.
    let width = columns.len() + if may_thin { items } else { 0 };
    let entry = |row: usize, at: usize| match columns.get(at) {
        Some(column) if row < items => f64::from(column.counts[row]),
        Some(column) => f64::from(u8::from(column.container == scarce[row - items])),
        None => -f64::from(u8::from(row == at - columns.len())),
    };
    let matrix = DMatrix::from_fn(items + scarce.len(), width, entry);
    let gain = |at: usize| {
        let worth: f64 = (0..items).map(|item| matrix[(item, at)] * worths[item]).sum();
        worth - columns.get(at).map_or(0.0, |column| cost_of(column.container))
    };
    let limits = rest.boxes.iter().chain(scarce.iter().map(|&number| &rest.containers[number]));
    let limits: Vec<f64> = limits.map(|&limit| f64::from(limit)).collect();
    let mut optimum = maximize(&matrix, &limits, &(0..width).map(gain).collect::<Vec<_>>());

    optimum.uses.truncate(columns.len());
    let mut thresholds: Vec<f64> = types.map(cost_of).collect();
    scarce.iter().zip(&optimum.duals[items..]).for_each(|(&number, dual)| thresholds[number] += dual);
    Relaxation {
        uses: optimum.uses,
        prices: worths.iter().zip(&optimum.duals).map(|(worth, dual)| worth - dual).collect(),
        thresholds,
        cost: if cargo.is_value() { -optimum.gain } else { (rest.price(&worths) - optimum.gain) * dearest },
        work: optimum.work + matrix.len(),
    }
}
