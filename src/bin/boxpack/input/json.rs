//! The problem file, and the reading of JSON within limits.

use std::fmt;
use std::marker::PhantomData;

use anyhow::{Context, Result, anyhow};
use boxpack::{MAX_BOXES, MAX_DIM};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::spec::{Item, Quantity, Rotate, Spec};

/// The library's limit, applied here before the list is held.
const MAX_PAIR_GAPS: usize = 1_000_000;

type Axes = List<Option<f64>, MAX_DIM>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFile {
    name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    boxes: List<Object<BoxEntry>, MAX_BOXES>,
    gap: Option<f64>,
    wall_gap: Option<f64>,
    pair_gaps: Option<List<(usize, usize, f64), MAX_PAIR_GAPS>>,
    rotate: Option<Rotate>,
    balance: Option<Object<Balance>>,
    container: Option<Object<Container>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoxEntry {
    name: Option<String>,
    #[serde(rename = "source")]
    _source: Option<String>,
    size: List<f64, MAX_DIM>,
    count: Option<f64>,
    weight: Option<f64>,
    wall_gap: Option<f64>,
    rotate: Option<Rotate>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Balance {
    tolerance: Axes,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Container {
    min: Option<Axes>,
    max: Option<Axes>,
}

/// A table's title may start with a bracket too, but not with a list of lists or objects.
pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

pub fn parse(text: &str, notes: &mut Vec<String>) -> Result<Spec> {
    let file: ProblemFile = deserialize(text)?;
    let mut spec = Spec::default();
    for (at, Object(entry)) in file.boxes.0.into_iter().enumerate() {
        let place = match &entry.name {
            Some(name) => format!("boxes[{at}] ({})", super::quoted(name)),
            None => format!("boxes[{at}]"),
        };
        entry.into_item().and_then(|item| spec.add(item)).context(place)?;
    }
    let unweighed = spec.items().iter().filter(|item| item.weight.is_none()).count();
    if unweighed > 0 && unweighed < spec.items().len() {
        notes.push("only some boxes have a weight; each of the others weighs its volume".into());
    }
    spec.title = file.name;
    spec.gap = Quantity::Gap.check(file.gap.unwrap_or(0.0)).context("gap")?;
    spec.wall_gap = Quantity::Gap.check(file.wall_gap.unwrap_or(0.0)).context("wall_gap")?;
    spec.pair_gaps = file.pair_gaps.unwrap_or_default().0;
    spec.rotate = file.rotate.unwrap_or_default();
    spec.tolerance = file.balance.map(|balance| balance.0.tolerance.0);
    if let Some(Object(Container { min, max })) = file.container {
        (spec.min_sides, spec.max_sides) = (min.map(|sides| sides.0), max.map(|sides| sides.0));
    }
    Ok(spec)
}

impl BoxEntry {
    fn into_item(self) -> Result<Item> {
        let checked = |value: Option<f64>, quantity: Quantity| value.map(|value| quantity.check(value)).transpose();
        Ok(Item {
            name: self.name,
            size: self.size.0.into_iter().map(|edge| Quantity::Size.check(edge)).collect::<Result<_>>()?,
            count: checked(self.count, Quantity::Count)?.map_or(1, |count| count as usize),
            weight: checked(self.weight, Quantity::Weight)?,
            wall_gap: checked(self.wall_gap, Quantity::Gap)?,
            rotate: self.rotate,
            ..Item::default()
        })
    }
}

/// Reads one JSON object. An error names the key, the line and the column.
pub fn deserialize<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let Object(value) = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| anyhow!(error.to_string().replace("expected f64", "expected a number")))?;
    reader.end()?;
    Ok(value)
}

/// A list that is refused as soon as it passes `MOST` entries, so that a short file cannot take much memory.
#[derive(Serialize)]
pub struct List<T, const MOST: usize>(pub Vec<T>);

impl<T, const MOST: usize> Default for List<T, MOST> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Deserialize<'de> for List<T, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Visitor<'de> for List<T, MOST> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list in [ ]")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_element()? {
            if self.0.len() == MOST {
                return Err(de::Error::custom(format_args!("the list is over the limit of {MOST} entries")));
            }
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// A struct written with its keys. Serde alone would also take a list of its values.
struct Object<T>(T);

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData)).map(Self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object with keys in { }")
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(keys))
    }
}
