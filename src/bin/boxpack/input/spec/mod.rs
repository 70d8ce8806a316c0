//! A problem as the user states it, whatever the file's format.

mod fingerprint;
mod problem;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, Objective, Packing};
use clap::ValueEnum;
use serde::Deserialize;

use super::quoted;
use super::table::units::as_typed;

/// A result repeats a name for each copy of its box, and must stay within its own limit on size.
pub const MAX_NAME_LETTERS: usize = 256;
const SHORTEST_EDGE: f64 = 1e-30;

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
    /// One per axis.
    pub wall_gap: Option<Vec<f64>>,
    pub rotate: Option<Rotate>,
    /// It is marked "this side up": of its turns it keeps the upright ones.
    pub is_upright: bool,
    pub value: Option<f64>,
    /// The most weight on it; 0 for a fragile box.
    pub max_load: Option<f64>,
    /// Per edge, whether it may stand vertical.
    pub vertical: Option<Vec<bool>>,
    /// The stop at which it leaves, from 1.
    pub stop: Option<u32>,
    /// Where its low corner is fixed.
    pub at: Option<PerAxis>,
}

/// A type of container.
pub struct Container {
    pub name: Option<String>,
    pub size: Vec<f64>,
    /// `None` leaves it to the objective.
    pub count: Option<usize>,
    pub cost: f64,
    pub payload: Option<f64>,
    pub keep_out: Vec<Zone>,
}

/// A part of a container that no box may enter, with its low corner `at`.
#[derive(Clone)]
pub struct Zone {
    pub at: Vec<f64>,
    pub size: Vec<f64>,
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
    pub objective: Objective,
    /// One per axis, or empty for none.
    pub gap: Vec<f64>,
    pub wall_gap: Vec<f64>,
    pub pair_gaps: Vec<(usize, usize, f64)>,
    pub rotate: Rotate,
    pub tolerance: Option<PerAxis>,
    /// Where the centre of gravity should be, from the middle.
    pub target: Option<PerAxis>,
    pub support: f64,
    /// The places of single boxes, which replace those of their kinds.
    pub fixed: BTreeMap<usize, PerAxis>,
    pub links: Vec<(usize, usize, f64)>,
    /// These four describe the free container of the objective `volume`.
    pub min_sides: Option<PerAxis>,
    pub max_sides: Option<PerAxis>,
    pub payload: Option<f64>,
    pub keep_out: Vec<Zone>,
    /// Those of every other objective.
    pub containers: Vec<Container>,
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
            Self::Size => ((SHORTEST_EDGE..=1e30).contains(&value), "a size must be positive, from 1e-30 to 1e30"),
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

pub fn objective_named(name: &str) -> Result<Objective> {
    let all = [Objective::Volume, Objective::Value, Objective::Containers, Objective::Clearance, Objective::Links];
    let found = all.into_iter().find(|objective| objective.to_string() == name);
    found.with_context(|| format!("{} is not one of volume, value, containers, clearance and links", quoted(name)))
}

/// A link may end at a point, such as a socket. Elsewhere a size of 0 is a mistake.
pub fn is_point(size: &[f64], objective: Objective) -> bool {
    objective == Objective::Links && size.iter().all(|&edge| edge == 0.0)
}

/// The library has no points, so it gets its smallest box for one.
pub fn library_edges(size: &[f64], objective: Objective) -> impl Iterator<Item = f64> {
    let is_point = is_point(size, objective);
    size.iter().map(move |&edge| if is_point { SHORTEST_EDGE } else { edge })
}

/// An entry of a problem file's list, for a message.
pub fn entry_name(list: &str, at: usize, name: Option<&str>) -> String {
    name.map_or(format!("{list}[{at}]"), |name| format!("{list}[{at}] ({})", quoted(name)))
}

pub fn check_name(name: Option<&str>) -> Result<()> {
    let letters = name.map_or(0, |name| name.chars().count());
    ensure!(letters <= MAX_NAME_LETTERS, "the name has {letters} characters; the limit is {MAX_NAME_LETTERS}");
    Ok(())
}

impl Item {
    pub fn volume(&self) -> f64 {
        self.size.iter().product()
    }

    /// The size to show for one of these boxes, given the library's: a point has none.
    pub fn shown_size<'a>(&'a self, placed: &'a [f64], objective: Objective) -> &'a [f64] {
        if is_point(&self.size, objective) { &self.size } else { placed }
    }

    pub fn weight_or_volume(&self) -> f64 {
        self.weight.unwrap_or_else(|| self.volume())
    }

    pub fn value_or_volume(&self) -> f64 {
        self.value.unwrap_or_else(|| self.volume())
    }
}

impl Spec {
    /// Adds a kind of box, unless that passes a limit. Counts are not expanded here.
    pub fn add(&mut self, item: Item) -> Result<()> {
        check_name(item.name.as_deref())?;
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

    /// Takes every box's limit on load away. Whether there was one.
    pub fn drop_max_loads(&mut self) -> bool {
        self.items.iter_mut().filter_map(|item| item.max_load.take()).count() > 0
    }

    /// The number of boxes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// One item per box, with counts expanded.
    pub fn boxes(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().flat_map(|item| std::iter::repeat_n(item, item.count))
    }

    /// The volume of all boxes together.
    pub fn content(&self) -> f64 {
        self.items.iter().map(|item| item.count as f64 * item.volume()).sum()
    }

    /// The weight of all boxes together, if each has one.
    pub fn weight(&self) -> Option<f64> {
        let weights = self.items.iter().map(|item| Some(item.count as f64 * item.weight?));
        weights.sum::<Option<f64>>().map(as_typed).filter(|weight| weight.is_finite())
    }

    /// Like [`Self::weight`], of the boxes that `packing` does not leave out.
    pub fn loaded_weight(&self, packing: &Packing) -> Option<f64> {
        let mut first = 0;
        let weights = self.items.iter().map(|item| {
            let loaded = (first..first + item.count).filter_map(|i| packing.container_of(i)).count();
            first += item.count;
            Some(loaded as f64 * item.weight?)
        });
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

    /// Where the centre of gravity should be, from the middle.
    pub fn targets(&self) -> Vec<f64> {
        self.filled(&self.target, 0.0)
    }

    fn gaps(&self) -> Vec<f64> {
        (0..self.dim()).map(|axis| self.gap.get(axis).copied().unwrap_or(0.0)).collect()
    }

    fn wall_gap_of(&self, item: &Item, axis: usize) -> f64 {
        item.wall_gap.as_ref().unwrap_or(&self.wall_gap).get(axis).copied().unwrap_or(0.0)
    }

    fn rotate_of(&self, item: &Item) -> Rotate {
        match item.rotate.unwrap_or(self.rotate) {
            Rotate::Any if item.is_upright => Rotate::Upright,
            rotate => rotate,
        }
    }

    /// `None` for any number.
    fn count_of(&self, container: &Container) -> Option<usize> {
        container.count.or((self.objective != Objective::Containers).then_some(1))
    }

    /// The entries of every box, one after the other.
    fn per_box<'a, T: IntoIterator>(&'a self, entries: impl Fn(&'a Item) -> T) -> Vec<T::Item> {
        self.boxes().flat_map(entries).collect()
    }

    /// Per box and axis, where it is fixed, if any box is.
    pub fn fixed_places(&self) -> Option<PerAxis> {
        let free = vec![None; self.dim()];
        let places = self.boxes().enumerate().map(|(i, item)| self.fixed.get(&i).or(item.at.as_ref()).unwrap_or(&free));
        let has_place = !self.fixed.is_empty() || self.items.iter().any(|item| item.at.is_some());
        has_place.then(|| places.flatten().copied().collect())
    }

    /// A later gap of a pair replaces an earlier one.
    fn distinct_pair_gaps(&self) -> BTreeMap<(usize, usize), f64> {
        let mut gaps = BTreeMap::new();
        gaps.extend(self.pair_gaps.iter().map(|&(i, j, gap)| ((i.min(j), i.max(j)), gap)));
        gaps
    }
}
