//! A problem as the user states it, whatever the file's format.

use std::collections::BTreeMap;
use std::hash::Hasher;

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, Problem, Turns};
use clap::ValueEnum;
use fnv::FnvHasher;
use serde::Deserialize;

use super::table::units::as_typed;

/// A result repeats a name for each copy of its box, and must stay within its own limit on size.
pub const MAX_NAME_LETTERS: usize = 256;

/// The quarter turns a box may make. The numbers enter the fingerprint, so they never change.
#[derive(Clone, Copy, Default, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rotate {
    #[default]
    None = 0,
    Upright = 1,
    Any = 2,
}

/// A kind of box.
#[derive(Default)]
pub struct Item {
    pub name: Option<String>,
    /// The row of the table that lists it.
    pub row: Option<usize>,
    pub size: Vec<f64>,
    pub count: usize,
    pub weight: Option<f64>,
    pub wall_gap: Option<f64>,
    pub rotate: Option<Rotate>,
    pub value: Option<f64>,
    /// The most weight on it; 0 for a fragile box.
    pub max_load: Option<f64>,
    /// Per edge, whether it may stand vertical.
    pub vertical: Option<Vec<bool>>,
    /// The stop at which it leaves, from 1.
    pub stop: Option<u32>,
}

/// One entry per axis, of which `None` leaves the axis free.
pub type PerAxis = Vec<Option<f64>>;

#[derive(Default)]
pub struct Spec {
    pub title: Option<String>,
    /// The unit of every length, where a table or a flag gives one.
    pub unit: Option<&'static str>,
    pub weight_unit: Option<&'static str>,
    /// Which column of a table was taken for what.
    pub columns: Option<String>,
    pub gap: f64,
    pub wall_gap: f64,
    pub pair_gaps: Vec<(usize, usize, f64)>,
    pub rotate: Rotate,
    pub tolerance: Option<PerAxis>,
    pub min_sides: Option<PerAxis>,
    pub max_sides: Option<PerAxis>,
    items: Vec<Item>,
    count: usize,
}

/// What a number in a file measures. The readers check each, since only they can say where it stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Size,
    Gap,
    Count,
    Weight,
    Value,
    Stop,
}

impl Quantity {
    pub fn check(self, value: f64) -> Result<f64> {
        let (holds, rule) = match self {
            Self::Size => ((1e-30..=1e30).contains(&value), "a size must be positive, from 1e-30 to 1e30"),
            Self::Gap => ((0.0..=1e30).contains(&value), "a gap must be from 0 to 1e30"),
            Self::Count => (value >= 0.0 && value.fract() == 0.0, "a count must be a whole number, 0 or more"),
            Self::Weight => ((0.0..f64::INFINITY).contains(&value), "a weight must be finite and not negative"),
            Self::Value => ((0.0..f64::INFINITY).contains(&value), "a value must be finite and not negative"),
            Self::Stop => {
                ((1.0..=1e9).contains(&value) && value.fract() == 0.0, "a stop must be a whole number, from 1")
            }
        };
        ensure!(holds, "{rule}, but this is {value:?}");
        Ok(value)
    }
}

impl Item {
    fn weight_or_volume(&self) -> f64 {
        self.weight.unwrap_or_else(|| self.size.iter().product())
    }
}

impl Spec {
    /// Adds a kind of box, unless that passes a limit. Counts are not expanded here.
    pub fn add(&mut self, item: Item) -> Result<()> {
        let letters = item.name.as_ref().map_or(0, |name| name.chars().count());
        ensure!(letters <= MAX_NAME_LETTERS, "the name has {letters} characters; the limit is {MAX_NAME_LETTERS}");
        ensure!(
            item.count <= MAX_BOXES - self.count,
            "its count takes the problem over the limit of {MAX_BOXES} boxes"
        );
        let (found, dim) = (item.size.len(), self.dim());
        ensure!(found > 0, "the size is empty; it needs one number per axis");
        ensure!(dim == 0 || found == dim, "the size has {found} numbers, but the first box has {dim}");
        if item.count > 0 {
            self.count += item.count;
            self.items.push(item);
        }
        Ok(())
    }

    pub fn dim(&self) -> usize {
        self.items.first().map_or(0, |item| item.size.len())
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// One item per box, with counts expanded.
    pub fn boxes(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().flat_map(|item| std::iter::repeat_n(item, item.count))
    }

    /// The volume of all boxes together.
    pub fn content(&self) -> f64 {
        self.items.iter().map(|item| item.count as f64 * item.size.iter().product::<f64>()).sum()
    }

    /// The weight of all boxes together, if each has one.
    pub fn weight(&self) -> Option<f64> {
        let weights = self.items.iter().map(|item| Some(item.count as f64 * item.weight?));
        weights.sum::<Option<f64>>().map(as_typed).filter(|weight| weight.is_finite())
    }

    /// Whether the boxes have a centre of gravity.
    pub fn has_weight(&self) -> bool {
        self.items.iter().any(|item| item.weight_or_volume() > 0.0)
    }

    /// The balance tolerances, infinite on a free axis.
    pub fn tolerances(&self) -> Vec<f64> {
        self.filled(&self.tolerance, f64::INFINITY)
    }

    fn side_limits(&self) -> [Vec<f64>; 2] {
        [self.filled(&self.min_sides, 0.0), self.filled(&self.max_sides, f64::INFINITY)]
    }

    fn filled(&self, values: &Option<PerAxis>, free: f64) -> Vec<f64> {
        match values {
            Some(values) => values.iter().map(|value| value.unwrap_or(free)).collect(),
            None => vec![free; self.dim()],
        }
    }

    pub fn problem(&self) -> Result<Problem> {
        ensure!(self.count > 0, "there are no boxes");
        let sizes: Vec<f64> = self.boxes().flat_map(|item| &item.size).copied().collect();
        let mut problem = Problem::new(self.dim(), &sizes)?;
        problem.set_weights(&self.boxes().map(Item::weight_or_volume).collect::<Vec<_>>())?;
        let wall_gaps = self.boxes().map(|item| item.wall_gap.unwrap_or(self.wall_gap));
        problem.set_wall_gaps(&wall_gaps.collect::<Vec<_>>())?;
        let turns = self.boxes().map(|item| match item.rotate.unwrap_or(self.rotate) {
            Rotate::None => Turns::None,
            Rotate::Upright => Turns::Upright,
            Rotate::Any => Turns::Any,
        });
        problem.set_turns(&turns.collect::<Vec<_>>())?;
        problem.set_gap(self.gap)?;
        for ((i, j), gap) in self.distinct_pair_gaps() {
            problem.set_pair_gap(i, j, gap)?;
        }
        problem.set_balance(&self.tolerances()).context("balance")?;
        let [min, max] = self.side_limits();
        problem.set_side_limits(&min, &max).context("container")?;
        Ok(problem)
    }

    /// A later gap of a pair replaces an earlier one.
    fn distinct_pair_gaps(&self) -> BTreeMap<(usize, usize), f64> {
        let mut gaps = BTreeMap::new();
        gaps.extend(self.pair_gaps.iter().map(|&(i, j, gap)| ((i.min(j), i.max(j)), gap)));
        gaps
    }

    /// The same for two statements of one problem, whatever their names and formats.
    /// Results store it, so the way it is computed never changes.
    pub fn fingerprint(&self) -> String {
        let mut hasher = FnvHasher::default();
        // Adding zero turns -0 into 0.
        let mut feed = |values: &[f64]| values.iter().for_each(|value| hasher.write(&(value + 0.0).to_le_bytes()));
        feed(&[self.dim() as f64, self.count as f64, self.gap]);
        for item in self.boxes() {
            let turns = f64::from(item.rotate.unwrap_or(self.rotate) as u8);
            feed(&item.size);
            feed(&[item.weight_or_volume(), item.wall_gap.unwrap_or(self.wall_gap), turns]);
        }
        feed(&self.tolerances());
        feed(&self.side_limits().concat());
        for ((i, j), gap) in self.distinct_pair_gaps().into_iter().filter(|pair| pair.1 != self.gap) {
            feed(&[i as f64, j as f64, gap]);
        }
        format!("fnv-{:016x}", hasher.finish())
    }
}
