//! How the values of a problem's keys are written. A list is refused as soon as it passes its limit, so that a short
//! file cannot take much memory. `null` stands for an absent key.

use std::fmt;
use std::ops::Deref;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::Quantity;
use crate::model::MAX_DIM;

/// A list of at most `MOST` entries.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct List<T, const MOST: usize>(pub Vec<T>);

/// One entry per axis.
pub type Axes<T> = List<T, MAX_DIM>;

impl<T, const MOST: usize> Default for List<T, MOST> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T, const MOST: usize> Deref for List<T, MOST> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const MOST: usize> From<Vec<T>> for List<T, MOST> {
    fn from(entries: Vec<T>) -> Self {
        Self(entries)
    }
}

impl<T, const MOST: usize> FromIterator<T> for List<T, MOST> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self(Vec::from_iter(entries))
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
            if self.len() == MOST {
                return Err(de::Error::custom(format_args!("the list is over the limit of {MOST} entries")));
            }
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// A struct written with its keys. Serde alone would also take a list of its values.
pub struct Object<T>(pub T);

/// An entry of a list: an object, or for some just a size.
pub(super) trait Entry: Sized {
    const OF_SIZE: Option<fn(Axes<f64>) -> Self> = None;
}

struct Listed<T>(T);

struct ObjectVisitor<T>(Option<fn(Axes<f64>) -> T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(None)).map(Self)
    }
}

impl<'de, T: Deserialize<'de> + Entry> Deserialize<'de> for Listed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ObjectVisitor(T::OF_SIZE)).map(Self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "an object with keys in {{ }}{}", if self.0.is_some() { ", or a size in [ ]" } else { "" })
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(keys))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, edges: A) -> Result<T, A::Error> {
        let of_size = self.0.ok_or_else(|| de::Error::invalid_type(Unexpected::Seq, &self))?;
        Axes::default().visit_seq(edges).map(of_size)
    }
}

/// One length for all axes, or one for each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Gap {
    Every(f64),
    Each(Vec<f64>),
}

impl Gap {
    /// The shortest way to state these gaps, one per axis.
    pub fn of(gaps: &[f64]) -> Self {
        if gaps.iter().all(|&gap| gap == gaps[0]) { Self::Every(gaps[0]) } else { Self::Each(gaps.to_vec()) }
    }

    pub fn on(&self, axis: usize) -> f64 {
        match self {
            Self::Every(gap) => *gap,
            Self::Each(gaps) => gaps[axis],
        }
    }
}

impl<'de> Deserialize<'de> for Gap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(GapVisitor)
    }
}

struct GapVisitor;

impl<'de> Visitor<'de> for GapVisitor {
    type Value = Gap;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number, or a list of one per axis")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Gap, E> {
        Ok(Gap::Every(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Gap, E> {
        Ok(Gap::Every(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Gap, E> {
        Ok(Gap::Every(value as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, entries: A) -> Result<Gap, A::Error> {
        Axes::default().visit_seq(entries).map(|list| Gap::Each(list.0))
    }
}

pub(super) fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(from: D) -> Result<T, D::Error> {
    Option::deserialize(from).map(Option::unwrap_or_default)
}

pub(super) fn object<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Option<T>, D::Error> {
    Ok(Option::deserialize(from)?.map(|Object(value)| value))
}

pub(super) fn entries<'de, D, T, const MOST: usize>(from: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Entry,
{
    Ok(list::<_, Listed<T>, MOST>(from)?.into_iter().map(|entry| entry.0).collect())
}

pub(super) fn list<'de, D, T, const MOST: usize>(from: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    or_default::<_, List<T, MOST>>(from).map(|list| list.0)
}

/// It may be written as `2.0`, as arrays of floats and spreadsheets give it.
pub(super) fn whole<'de, D: Deserializer<'de>>(from: D) -> Result<Option<usize>, D::Error> {
    let checked = Option::deserialize(from)?.map(|value| Quantity::Count.check(value)).transpose();
    Ok(checked.map_err(de::Error::custom)?.map(|value| value as usize))
}

pub(super) fn count<'de, D: Deserializer<'de>>(from: D) -> Result<usize, D::Error> {
    Ok(whole(from)?.unwrap_or(1))
}

/// 0 exempts a box.
pub(super) fn stop<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u32>, D::Error> {
    let stop = Option::deserialize(from)?.filter(|&stop| stop != 0.0).map(|stop| Quantity::Stop.check(stop));
    Ok(stop.transpose().map_err(de::Error::custom)?.map(|stop| stop as u32))
}

/// Entries of two boxes and a number.
pub(super) fn pairs<'de, D, const MOST: usize>(from: D) -> Result<Vec<(usize, usize, f64)>, D::Error>
where
    D: Deserializer<'de>,
{
    let number = |value: f64| Quantity::Index.check(value).map(|whole| whole as usize).map_err(de::Error::custom);
    let listed: List<(f64, f64, f64), MOST> = or_default(from)?;
    listed.0.into_iter().map(|(i, j, amount)| Ok((number(i)?, number(j)?, amount))).collect()
}

/// A later entry of a pair replaces an earlier one.
pub(super) mod pair_map {
    use std::collections::BTreeMap;

    use serde::{Deserializer, Serializer};

    use crate::model::MAX_PAIR_GAPS;

    type Map = BTreeMap<(usize, usize), f64>;

    pub fn serialize<S: Serializer>(map: &Map, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(map.iter().map(|(&(i, j), &gap)| (i, j, gap)))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Map, D::Error> {
        let mut map = Map::new();
        map.extend(super::pairs::<D, MAX_PAIR_GAPS>(from)?.into_iter().map(|(i, j, gap)| ((i.min(j), i.max(j)), gap)));
        Ok(map)
    }
}
