//! A problem as a file states it.

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, Problem, Turns};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProblemFile {
    #[serde(rename = "name")]
    _name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    boxes: Vec<Item>,
    gap: Option<f64>,
    wall_gap: Option<f64>,
    #[serde(default)]
    pair_gaps: Vec<(usize, usize, f64)>,
    rotate: Option<Rotate>,
    balance: Option<Balance>,
    #[serde(default)]
    container: Container,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Item {
    pub name: Option<String>,
    size: Vec<f64>,
    count: Option<u32>,
    weight: Option<f64>,
    wall_gap: Option<f64>,
    rotate: Option<Rotate>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Rotate {
    None,
    Upright,
    Any,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Balance {
    tolerance: Vec<Option<f64>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Container {
    min: Option<Vec<Option<f64>>>,
    max: Option<Vec<Option<f64>>>,
}

impl ProblemFile {
    /// One item per box, with counts expanded.
    pub fn each_box(&self) -> impl Iterator<Item = &Item> {
        self.boxes.iter().flat_map(|item| std::iter::repeat_n(item, item.count.unwrap_or(1) as usize))
    }

    pub fn problem(&self) -> Result<Problem> {
        let dim = self.boxes.first().context("there are no boxes")?.size.len();
        ensure!(self.each_box().nth(MAX_BOXES).is_none(), "there are more than {MAX_BOXES} boxes");
        ensure!(self.boxes.iter().all(|item| item.size.len() == dim), "the boxes differ in their number of sizes");
        let mut problem = Problem::new(dim, &self.each_box().flat_map(|item| item.size.clone()).collect::<Vec<_>>())?;
        let weights = self.each_box().map(|item| item.weight.unwrap_or(item.size.iter().product()));
        problem.set_weights(&weights.collect::<Vec<_>>())?;
        let wall_gaps = self.each_box().map(|item| item.wall_gap.or(self.wall_gap).unwrap_or(0.0));
        problem.set_wall_gaps(&wall_gaps.collect::<Vec<_>>())?;
        let turns = self.each_box().map(|item| match item.rotate.or(self.rotate) {
            None | Some(Rotate::None) => Turns::None,
            Some(Rotate::Upright) => Turns::Upright,
            Some(Rotate::Any) => Turns::Any,
        });
        problem.set_turns(&turns.collect::<Vec<_>>())?;
        problem.set_gap(self.gap.unwrap_or(0.0))?;
        for &(i, j, gap) in &self.pair_gaps {
            problem.set_pair_gap(i, j, gap)?;
        }
        let or = |values: Option<&Vec<Option<f64>>>, free: f64| match values {
            Some(values) => values.iter().map(|value| value.unwrap_or(free)).collect(),
            None => vec![free; dim],
        };
        problem.set_balance(&or(self.balance.as_ref().map(|balance| &balance.tolerance), f64::INFINITY))?;
        let Container { min, max } = &self.container;
        problem.set_side_limits(&or(min.as_ref(), 0.0), &or(max.as_ref(), f64::INFINITY))?;
        Ok(problem)
    }
}
