//! Reads JSON within limits, with errors that name the key.

use std::fmt;
use std::marker::PhantomData;

use anyhow::{Result, anyhow};
use boxpack::MAX_DIM;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// Reads one JSON object. An error names the key, the line and the column.
pub fn deserialize<T: DeserializeOwned>(text: &str) -> Result<T> {
    super::room::to_parse(text.len())?;
    let mut reader = serde_json::Deserializer::from_str(text);
    let Object(value) = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| anyhow!(error.to_string().replace("expected f64", "expected a number")))?;
    reader.end()?;
    Ok(value)
}

/// A list that is refused as soon as it passes `MOST` entries, so that a short file cannot take much memory.
#[derive(PartialEq, Serialize)]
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
pub struct Object<T>(pub T);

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

/// One number for all axes, or a list of one for each.
pub enum OneOrEach {
    One(f64),
    Each(Vec<f64>),
}

struct OneOrEachVisitor;

impl<'de> Deserialize<'de> for OneOrEach {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OneOrEachVisitor)
    }
}

impl<'de> Visitor<'de> for OneOrEachVisitor {
    type Value = OneOrEach;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number, or a list of one per axis")
    }

    fn visit_f64<E>(self, value: f64) -> Result<OneOrEach, E> {
        Ok(OneOrEach::One(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<OneOrEach, E> {
        Ok(OneOrEach::One(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<OneOrEach, E> {
        Ok(OneOrEach::One(value as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, entries: A) -> Result<OneOrEach, A::Error> {
        List::<f64, MAX_DIM>::default().visit_seq(entries).map(|list| OneOrEach::Each(list.0))
    }
}
