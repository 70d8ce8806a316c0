//! The problem file.

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, MAX_CONTAINER_TYPES, MAX_DIM, Objective};
use serde::Deserialize;

use super::bounded::{List, Object, OneOrEach, deserialize};
use super::spec::{Container, Item, Quantity, Rotate, Spec, Zone, check_name, entry_name, is_point, objective_named};

/// The library's limits, applied here before a list is held.
const MAX_PAIRS: usize = 1_000_000;
const MAX_ZONES: usize = 100;

type Axes = List<Option<f64>, MAX_DIM>;
type Numbers = List<f64, MAX_DIM>;
type Pairs = List<(usize, usize, f64), MAX_PAIRS>;
type Zones = List<Object<ZoneEntry>, MAX_ZONES>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFile {
    name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    /// A published score, and whether it was checked. Like `source`, they are for the reader alone.
    #[serde(rename = "optimum")]
    _optimum: Option<f64>,
    #[serde(rename = "recomputed")]
    _recomputed: Option<bool>,
    objective: Option<String>,
    boxes: List<Object<BoxEntry>, MAX_BOXES>,
    gap: Option<OneOrEach>,
    wall_gap: Option<OneOrEach>,
    pair_gaps: Option<Pairs>,
    rotate: Option<Rotate>,
    support: Option<f64>,
    balance: Option<Object<Balance>>,
    links: Option<Pairs>,
    container: Option<Object<FreeContainer>>,
    containers: Option<List<Object<ContainerEntry>, MAX_CONTAINER_TYPES>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoxEntry {
    name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    size: Numbers,
    count: Option<f64>,
    weight: Option<f64>,
    value: Option<f64>,
    wall_gap: Option<OneOrEach>,
    rotate: Option<Rotate>,
    vertical: Option<List<bool, MAX_DIM>>,
    max_load: Option<f64>,
    stop: Option<f64>,
    at: Option<Axes>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Balance {
    tolerance: Axes,
    target: Option<Axes>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FreeContainer {
    min: Option<Axes>,
    max: Option<Axes>,
    payload: Option<f64>,
    keep_out: Option<Zones>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ContainerEntry {
    name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    size: Numbers,
    count: Option<f64>,
    cost: Option<f64>,
    payload: Option<f64>,
    keep_out: Option<Zones>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ZoneEntry {
    at: Numbers,
    size: Numbers,
}

/// A table's title may start with a bracket too, but not with a list of lists or objects.
pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

pub fn parse(text: &str, notes: &mut Vec<String>) -> Result<Spec> {
    let file: ProblemFile = deserialize(text)?;
    let mut spec = Spec::default();
    spec.objective =
        file.objective.as_deref().map(objective_named).transpose().context("objective")?.unwrap_or_default();
    for (at, Object(entry)) in file.boxes.0.into_iter().enumerate() {
        let place = entry_name("boxes", at, entry.name.as_deref());
        entry.into_item(spec.objective).and_then(|item| spec.add(item)).context(place)?;
    }
    ensure!(spec.count() > 0, "there are no boxes");
    let unweighed = spec.items().iter().filter(|item| item.weight.is_none()).count();
    if unweighed > 0 && unweighed < spec.items().len() {
        notes.push("only some boxes have a weight; each of the others weighs its volume".into());
    }
    spec.title = file.name;
    spec.gap = gaps(file.gap, spec.dim()).context("gap")?.unwrap_or_default();
    spec.wall_gap = gaps(file.wall_gap, spec.dim()).context("wall_gap")?.unwrap_or_default();
    spec.pair_gaps = file.pair_gaps.unwrap_or_default().0;
    spec.links = file.links.unwrap_or_default().0;
    spec.rotate = file.rotate.unwrap_or_default();
    spec.support = file.support.unwrap_or(0.0);
    if let Some(Object(Balance { tolerance, target })) = file.balance {
        (spec.tolerance, spec.target) = (Some(tolerance.0), target.map(|target| target.0));
    }
    if let Some(Object(FreeContainer { min, max, payload, keep_out })) = file.container {
        (spec.min_sides, spec.max_sides) = (min.map(|sides| sides.0), max.map(|sides| sides.0));
        (spec.payload, spec.keep_out) = (payload, zones(keep_out));
    }
    for (at, Object(entry)) in file.containers.unwrap_or_default().0.into_iter().enumerate() {
        let place = entry_name("containers", at, entry.name.as_deref());
        spec.containers.push(entry.into_container().context(place)?);
    }
    Ok(spec)
}

impl BoxEntry {
    fn into_item(self, objective: Objective) -> Result<Item> {
        let dim = self.size.0.len();
        if !is_point(&self.size.0, objective) {
            self.size.0.iter().try_for_each(|&edge| Quantity::Size.check(edge).map(drop))?;
        }
        let vertical = self.vertical.map(|edges| per_axis(edges.0, dim)).transpose().context("vertical")?;
        ensure!(vertical.as_ref().is_none_or(|edges| edges.contains(&true)), "vertical: some edge must be true");
        Ok(Item {
            name: self.name,
            size: self.size.0,
            count: checked(self.count, Quantity::Count)?.map_or(1, |count| count as usize),
            weight: checked(self.weight, Quantity::Weight)?,
            value: checked(self.value, Quantity::Value)?,
            wall_gap: gaps(self.wall_gap, dim).context("wall_gap")?,
            rotate: self.rotate,
            vertical,
            max_load: checked(self.max_load, Quantity::Weight).context("max_load")?,
            // As in the library, 0 exempts a box.
            stop: checked(self.stop.filter(|&stop| stop != 0.0), Quantity::Stop)?.map(|stop| stop as u32),
            at: self.at.map(|at| per_axis(at.0, dim)).transpose().context("at")?,
            ..Item::default()
        })
    }
}

impl ContainerEntry {
    fn into_container(self) -> Result<Container> {
        check_name(self.name.as_deref())?;
        Ok(Container {
            name: self.name,
            size: self.size.0,
            count: checked(self.count, Quantity::Count)?.map(|count| count as usize),
            cost: self.cost.unwrap_or(1.0),
            payload: self.payload,
            keep_out: zones(self.keep_out),
        })
    }
}

fn checked(value: Option<f64>, quantity: Quantity) -> Result<Option<f64>> {
    value.map(|value| quantity.check(value)).transpose()
}

fn per_axis<T>(entries: Vec<T>, dim: usize) -> Result<Vec<T>> {
    ensure!(entries.len() == dim, "it has {} entries; it needs {dim}, one per axis", entries.len());
    Ok(entries)
}

fn gaps(given: Option<OneOrEach>, dim: usize) -> Result<Option<Vec<f64>>> {
    let gaps = match given {
        None => return Ok(None),
        Some(OneOrEach::One(gap)) => vec![gap; dim],
        Some(OneOrEach::Each(gaps)) => per_axis(gaps, dim)?,
    };
    gaps.into_iter().map(|gap| Quantity::Gap.check(gap)).collect::<Result<_>>().map(Some)
}

fn zones(entries: Option<Zones>) -> Vec<Zone> {
    entries.unwrap_or_default().0.into_iter().map(|Object(zone)| Zone { at: zone.at.0, size: zone.size.0 }).collect()
}
