//! The one statement of a problem. Its fields are the keys of a problem file, and the typed setters fill the same ones.
//!
//! Reading, writing, changing and the fingerprint of a problem all follow from these structs.

mod class;
mod objective;
mod shape;
mod surface;
pub mod syntax;
mod validation;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::error::Result;
use crate::base::memory;
use crate::model::{
    MAX_APART, MAX_BOXES, MAX_CONTAINER_TYPES, MAX_LINKS, MAX_MOUNTS, MAX_ZONES, SHORTEST_LENGTH, Turns,
};
pub use class::{Apart, Classes};
pub use objective::Objective;
pub use shape::Shape;
pub use surface::Surface;
pub use syntax::{Axes, Gap};
use syntax::{Entry, count, entries, list, object, or_default, pair_map, pairs, stop, whole};
pub(crate) use validation::check_length_of;
pub use validation::{MAX_NAME_LETTERS, MAX_NOTES, Quantity, check_name, quoted};

/// One entry per axis, of which `None` leaves the axis free.
pub type FreeAxes = Axes<Option<f64>>;

/// The count of a container that a program has given no limit. No file's number is read as this one.
pub const UNLIMITED: usize = usize::MAX - 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Spec {
    pub name: Option<String>,
    pub source: Option<String>,
    /// A published score, and whether it was checked. Like `source`, they are for the reader alone.
    pub optimum: Option<f64>,
    pub recomputed: Option<bool>,
    /// The unit of every length, and of every weight.
    pub unit: Option<String>,
    pub weight_unit: Option<String>,
    #[serde(deserialize_with = "or_default")]
    pub objective: Objective,
    pub gap: Option<Gap>,
    pub wall_gap: Option<Gap>,
    #[serde(deserialize_with = "or_default")]
    pub rotate: Turns,
    #[serde(deserialize_with = "or_default")]
    pub support: f64,
    #[serde(deserialize_with = "object")]
    pub balance: Option<Balance>,
    /// That of the objective `volume`.
    #[serde(deserialize_with = "object")]
    pub container: Option<Container>,
    /// Those of every other objective.
    #[serde(deserialize_with = "entries::<_, _, MAX_CONTAINER_TYPES>")]
    pub containers: Vec<Container>,
    /// Changed through [`Self::add`] and [`Self::set_each`], or followed by [`Self::settle`], which keep `count`.
    #[serde(rename = "boxes", deserialize_with = "entries::<_, _, MAX_BOXES>")]
    pub items: Vec<Item>,
    /// By the lower number of a box, and the higher.
    #[serde(with = "pair_map")]
    pub pair_gaps: BTreeMap<(usize, usize), f64>,
    #[serde(deserialize_with = "pairs::<_, MAX_LINKS>")]
    pub links: Vec<(usize, usize, f64)>,
    #[serde(deserialize_with = "list::<_, _, MAX_APART>")]
    pub apart: Vec<Apart>,
    #[serde(deserialize_with = "or_default")]
    pub leave_oversize: bool,
    #[serde(skip)]
    pub origin: Origin,
    #[serde(skip)]
    count: usize,
}

/// What is known of how a problem came about. No file states it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    /// The name of its file, without the extension.
    pub file: Option<String>,
    /// Which column of a table was taken for what.
    pub columns: Option<String>,
    /// Whether its boxes are the loaded containers of a result.
    pub is_result: bool,
    /// The reader's notes and warnings, a line each.
    pub notes: Vec<String>,
    /// A matrix has given every pair its own gap. `gap` holds the commonest of them, and no longer changes.
    pub has_gap_matrix: bool,
}

/// So many copies of one box.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Item {
    pub name: Option<String>,
    pub source: Option<String>,
    /// The row of the table that lists it.
    #[serde(skip)]
    pub row: Option<usize>,
    pub size: Axes<f64>,
    #[serde(default, deserialize_with = "or_default")]
    pub shape: Shape,
    #[serde(default = "one", deserialize_with = "count")]
    pub count: usize,
    pub weight: Option<f64>,
    pub value: Option<f64>,
    pub wall_gap: Option<Gap>,
    pub rotate: Option<Turns>,
    /// Of its turns it keeps the upright ones.
    #[serde(default, deserialize_with = "or_default")]
    pub this_side_up: bool,
    /// Per edge, whether it may stand vertical. It replaces `rotate`.
    pub vertical: Option<Axes<bool>>,
    pub max_load: Option<f64>,
    #[serde(default, deserialize_with = "stop")]
    pub stop: Option<u32>,
    /// Where its low corner is fixed.
    pub at: Option<FreeAxes>,
    /// A table says that it stands on the floor. [`Spec::keep_on_floor`] states that in `at`.
    #[serde(skip)]
    pub floor_only: bool,
    /// It is in its fixed place already, so that the other boxes go in after it.
    #[serde(default, deserialize_with = "or_default")]
    pub aboard: bool,
    /// From its middle, along its given edges.
    pub center_of_mass: Option<Axes<f64>>,
    #[serde(default, deserialize_with = "list::<_, _, MAX_MOUNTS>")]
    pub mount: Vec<Surface>,
    #[serde(default, deserialize_with = "or_default")]
    pub class: Classes,
    pub group: Option<String>,
    #[serde(default, deserialize_with = "or_default")]
    pub required: bool,
    /// The only type of container that it may go in.
    #[serde(rename = "in", default, deserialize_with = "whole")]
    pub container: Option<usize>,
    #[serde(default, deserialize_with = "whole")]
    pub max_layers: Option<usize>,
    pub stack_group: Option<String>,
    /// Texts for the plan, by their headings. Like `contents`, they are for the reader alone.
    #[serde(default, deserialize_with = "or_default")]
    pub notes: BTreeMap<String, String>,
    #[serde(default, deserialize_with = "entries::<_, _, MAX_BOXES>")]
    pub contents: Vec<Content>,
}

/// A carton on a loaded pallet, with its low corner `at` from that of the pallet as it is given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Content {
    pub name: Option<String>,
    pub at: Axes<f64>,
    pub size: Axes<f64>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Shape::is_box")]
    pub shape: Shape,
}

/// A listed type of container has a `size`, and the free container has `min` and `max` in its place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Container {
    pub name: Option<String>,
    pub source: Option<String>,
    pub size: Axes<f64>,
    #[serde(deserialize_with = "or_default")]
    pub shape: Shape,
    pub min: Option<FreeAxes>,
    pub max: Option<FreeAxes>,
    /// `None` leaves it to the objective.
    #[serde(deserialize_with = "whole")]
    pub count: Option<usize>,
    pub cost: Option<f64>,
    pub payload: Option<f64>,
    #[serde(deserialize_with = "whole")]
    pub max_boxes: Option<usize>,
    #[serde(deserialize_with = "entries::<_, _, MAX_ZONES>")]
    pub keep_out: Vec<Zone>,
    /// The opening on each axis but the first.
    pub door: Option<Axes<f64>>,
    pub reach: Option<f64>,
    #[serde(deserialize_with = "entries::<_, _, 2>")]
    pub axles: Vec<Axle>,
    pub max_aspect: Option<f64>,
    pub overhang: Option<f64>,
    pub interlock: Option<f64>,
    /// A pallet's own height and weight. They change no packing.
    pub deck: Option<f64>,
    pub tare: Option<f64>,
}

/// One of a vehicle's two supports: its place from the back wall, and the most weight of cargo on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axle {
    pub at: f64,
    pub max: f64,
}

/// A part of a container that no box may enter, with its low corner `at`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Zone {
    pub at: Axes<f64>,
    pub size: Axes<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Balance {
    pub tolerance: FreeAxes,
    /// Where the centre of gravity should be, from the middle.
    pub target: Option<FreeAxes>,
}

fn one() -> usize {
    1
}

impl Entry for Item {
    const OF_SIZE: Option<fn(Axes<f64>) -> Self> = Some(|size| Self { size, count: 1, ..Self::default() });
}

impl Entry for Container {
    const OF_SIZE: Option<fn(Axes<f64>) -> Self> = Some(|size| Self { size, ..Self::default() });
}

impl Entry for Zone {}

impl Entry for Axle {}

impl Entry for Content {}

impl Item {
    /// About the memory that one takes, with one list of its own.
    pub const BYTES: usize = size_of::<Self>() + 80;

    pub fn volume(&self) -> f64 {
        self.shape.volume(&self.size)
    }

    pub fn weight_or_volume(&self) -> f64 {
        self.weight.unwrap_or_else(|| self.volume())
    }

    pub fn value_or_volume(&self) -> f64 {
        self.value.unwrap_or_else(|| self.volume())
    }

    /// `"pump", row 3`, or as much of that as is known.
    pub fn label(&self) -> Option<String> {
        let parts = [self.name.as_deref().map(quoted), self.row.map(|row| format!("row {row}"))];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|words| !words.is_empty())
    }

    /// Whether both its place and its turn are fixed, as those of a box that is already loaded are.
    pub fn is_pinned(&self) -> bool {
        self.rotate == Some(Turns::None) && self.at.as_ref().is_some_and(|at| at.iter().all(Option::is_some))
    }

    /// Whether they differ in their fixed places at most. A pinned box is stated as it is turned.
    fn is_same_kind(&self, other: &Self) -> bool {
        let sorted = |lengths: &[f64]| {
            let mut bits = Vec::from_iter(lengths.iter().map(|length| length.abs().to_bits()));
            bits.sort_unstable();
            bits
        };
        let Self { count, floor_only, aboard, .. } = *self;
        let placed = || Self { count, at: self.at.clone(), floor_only, aboard, ..other.clone() };
        if !self.is_pinned() && !other.is_pinned() {
            return self.size == other.size && *self == placed();
        }
        let Self { size, rotate, vertical, center_of_mass, container, .. } = self.clone();
        sorted(&size) == sorted(&other.size)
            && center_of_mass.as_deref().map(sorted) == other.center_of_mass.as_deref().map(sorted)
            && *self == Self { size, rotate, vertical, center_of_mass, container, ..placed() }
    }

    fn lists_bytes(&self) -> usize {
        let names = [&self.name, &self.source, &self.group, &self.stack_group].into_iter().flatten();
        let notes = self.notes.iter().flat_map(|(heading, text)| [heading, text]);
        let texts = names.chain(self.class.iter()).chain(notes).map(|text| 32 + text.len());
        let lists =
            [self.wall_gap.is_some(), self.vertical.is_some(), self.at.is_some(), self.center_of_mass.is_some()];
        let entries = self.mount.len() + self.contents.len() + 4 * self.notes.len().min(1);
        texts.sum::<usize>() + 144 * (lists.into_iter().filter(|&has| has).count() + entries)
    }
}

impl Container {
    /// That of a listed one.
    pub fn volume(&self) -> f64 {
        self.shape.volume(&self.size)
    }

    pub fn cost(&self) -> f64 {
        self.cost.unwrap_or(1.0)
    }
}

/// The boxes.
impl Spec {
    /// Adds a kind of box, unless it is faulty or passes a limit.
    pub fn add(&mut self, item: Item) -> Result<()> {
        self.check_item(&item)?;
        if item.count > 0 {
            self.count += item.count;
            self.items.push(item);
        }
        Ok(())
    }

    pub fn dim(&self) -> usize {
        self.items.first().map_or(0, |item| item.size.len())
    }

    /// The number of boxes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// One item per box, with counts expanded.
    pub fn boxes(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().flat_map(|item| std::iter::repeat_n(item, item.count))
    }

    /// The items that a person takes for one kind of box: neighbours that differ in their fixed place at most.
    /// One that is free to turn stands for them, if there is one.
    pub fn kinds(&self) -> impl Iterator<Item = (&Item, usize)> {
        self.items.chunk_by(Item::is_same_kind).map(|run| {
            (run.iter().find(|item| !item.is_pinned()).unwrap_or(&run[0]), run.iter().map(|item| item.count).sum())
        })
    }

    /// Fixes the height of each box that is `floor_only` at its wall gap, which may have changed.
    pub fn keep_on_floor(&mut self) {
        let (dim, common) = (self.dim(), self.wall_gap.as_ref());
        for item in self.items.iter_mut().filter(|item| item.floor_only) {
            let height = match item.wall_gap.as_ref().or(common) {
                Some(Gap::Every(gap)) => *gap,
                Some(Gap::Each(gaps)) => gaps.last().copied().unwrap_or(0.0),
                None => 0.0,
            };
            let at = item.at.get_or_insert_with(|| vec![None; dim].into());
            at.0.last_mut().into_iter().for_each(|own| *own = Some(height));
        }
    }

    /// Gives each box `i` its `value_of(i)` through `set`. An item whose boxes get different values is split.
    pub fn set_each<T: PartialEq>(
        &mut self,
        value_of: impl Fn(usize) -> T,
        mut set: impl FnMut(&mut Item, T),
    ) -> Result<()> {
        let runs = |first: usize, item: &Item| {
            let value_of = &value_of;
            (first + 1..first + item.count).filter(move |&i| value_of(i) != value_of(i - 1))
        };
        let (mut first, mut all, mut copies) = (0, 0, 0);
        for item in &self.items {
            let splits = runs(first, item).count();
            (first, all) = (first + item.count, all + 1 + splits);
            copies += splits * (Item::BYTES + item.lists_bytes());
        }
        let mut items = memory::with_capacity(if copies > 0 { all } else { 0 }, "the boxes")?;
        // A value may be a list, of an entry per axis.
        memory::ensure_room(copies + all * (16 * self.dim() + 16), "the boxes")?;
        if copies > 0 {
            first = 0;
            for mut item in std::mem::take(&mut self.items) {
                let end = first + item.count;
                for split in runs(first, &item) {
                    items.push(Item { count: split - first, ..item.clone() });
                    first = split;
                }
                (item.count, first) = (end - first, end);
                items.push(item);
            }
            self.items = items;
        }
        first = 0;
        for item in &mut self.items {
            let value = value_of(first);
            first += item.count;
            set(item, value);
        }
        self.keep_on_floor();
        Ok(())
    }

    /// The volume of all boxes together.
    pub fn content(&self) -> f64 {
        self.items.iter().map(|item| item.count as f64 * item.volume()).sum()
    }

    /// A copy without the long lists: boxes, listed containers, pair gaps and links.
    pub fn settings(&self) -> Self {
        let Self { name, source, unit, weight_unit, gap, wall_gap, balance, container, apart, .. } = self;
        Self {
            name: name.clone(),
            source: source.clone(),
            unit: unit.clone(),
            weight_unit: weight_unit.clone(),
            gap: gap.clone(),
            wall_gap: wall_gap.clone(),
            balance: balance.clone(),
            container: container.clone(),
            apart: apart.clone(),
            containers: Vec::new(),
            items: Vec::new(),
            pair_gaps: BTreeMap::new(),
            links: Vec::new(),
            origin: Origin::default(),
            ..*self
        }
    }

    /// About how much memory a copy takes.
    pub fn bytes(&self) -> usize {
        let items = self.items.iter().map(|item| Item::BYTES + item.lists_bytes());
        let zones = self.containers.iter().map(|container| 1 + container.keep_out.len());
        items.sum::<usize>() + 512 * zones.sum::<usize>() + 64 * self.pair_gaps.len() + 24 * self.links.len()
    }
}

/// What holds where a key is absent, or where two keys meet.
impl Spec {
    /// A link may end at a point, such as a socket. Elsewhere a size of 0 is a mistake.
    pub fn is_point(&self, size: &[f64]) -> bool {
        self.objective == Objective::Links && size.iter().all(|&edge| edge == 0.0)
    }

    /// The search has no points, so it gets its smallest box for one.
    pub fn edges(&self, size: &[f64]) -> impl Iterator<Item = f64> {
        let is_point = self.is_point(size);
        size.iter().map(move |&edge| if is_point { SHORTEST_LENGTH } else { edge })
    }

    /// The size to show for a box that the search has `placed`: a point has none.
    pub fn shown_size<'a>(&self, item: &'a Item, placed: &'a [f64]) -> &'a [f64] {
        if self.is_point(&item.size) { &item.size } else { placed }
    }

    pub fn gaps(&self) -> Vec<f64> {
        (0..self.dim()).map(|axis| self.gap.as_ref().map_or(0.0, |gap| gap.on(axis))).collect()
    }

    pub fn wall_gap_of(&self, item: &Item, axis: usize) -> f64 {
        item.wall_gap.as_ref().or(self.wall_gap.as_ref()).map_or(0.0, |gap| gap.on(axis))
    }

    pub fn turns_of(&self, item: &Item) -> Turns {
        match item.rotate.unwrap_or(self.rotate) {
            Turns::Any if item.this_side_up || item.shape.is_round() && item.size.len() == 3 => Turns::Upright,
            turns => turns,
        }
    }

    /// A table describes its boxes whatever is asked of them, so its limits on stacking rest until there is support.
    /// So do those of a result's pallets. A problem file with limits and no support is refused.
    pub fn reads_stacking(&self) -> bool {
        self.support > 0.0 || self.is_stated_as_such()
    }

    /// Whether it was stated as a problem, and not made from a table or a result.
    pub fn is_stated_as_such(&self) -> bool {
        self.origin.columns.is_none() && !self.origin.is_result
    }

    /// The item without its limits on stacking, if those rest.
    pub fn without_resting_limits(&self, item: &Item) -> Item {
        match self.reads_stacking() {
            true => item.clone(),
            false => Item { max_load: None, max_layers: None, stack_group: None, ..item.clone() },
        }
    }

    pub fn max_load_of(&self, item: &Item) -> Option<f64> {
        item.max_load.filter(|_| self.reads_stacking())
    }

    /// The free container or the listed ones.
    pub fn all_containers(&self) -> impl Iterator<Item = &Container> {
        self.container.iter().chain(&self.containers)
    }

    /// `None` for any number.
    pub fn count_of(&self, container: &Container) -> Option<usize> {
        match self.objective {
            Objective::Containers => container.count.filter(|&count| count != UNLIMITED),
            _ => container.count.or(Some(1)),
        }
    }

    /// Infinite on a free axis.
    pub fn tolerances(&self) -> Vec<f64> {
        self.filled(self.balance.as_ref().map(|balance| &balance.tolerance), f64::INFINITY)
    }

    pub fn targets(&self) -> Vec<f64> {
        self.filled(self.balance.as_ref().and_then(|balance| balance.target.as_ref()), 0.0)
    }

    /// The balance, made with every axis free if there is none.
    pub fn balance_mut(&mut self) -> &mut Balance {
        let tolerance = vec![None; self.dim()].into();
        self.balance.get_or_insert(Balance { tolerance, target: None })
    }

    /// The least and the greatest sides of the free container.
    pub fn side_limits(&self) -> [Vec<f64>; 2] {
        let free = self.container.as_ref();
        let [min, max] = [free.and_then(|free| free.min.as_ref()), free.and_then(|free| free.max.as_ref())];
        [self.filled(min, 0.0), self.filled(max, f64::INFINITY)]
    }

    fn filled(&self, values: Option<&FreeAxes>, free: f64) -> Vec<f64> {
        values.map_or(vec![free; self.dim()], |values| values.iter().map(|value| value.unwrap_or(free)).collect())
    }
}
