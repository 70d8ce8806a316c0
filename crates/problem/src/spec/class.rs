//! The classes of a box, and the pairs of classes that are kept apart.

use std::fmt;
use std::ops::Deref;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::syntax::List;
use crate::model::MAX_CLASSES;

/// One text, or a list of them: a loaded pallet has the classes of all that is on it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Classes(pub Vec<String>);

/// `["acid", "food"]`, or with a gap `["hot", "hot", 40]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Apart {
    pub classes: [String; 2],
    /// `None` if they may not share a container.
    pub gap: Option<f64>,
}

impl Deref for Classes {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

impl Serialize for Classes {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [only] => only.serialize(to),
            all => all.serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for Classes {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Classes {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a text, or a list of texts")
    }

    fn visit_str<E>(self, class: &str) -> Result<Self, E> {
        Ok(Self(vec![class.into()]))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, entries: A) -> Result<Self, A::Error> {
        List::<String, MAX_CLASSES>::default().visit_seq(entries).map(|list| Self(list.0))
    }
}

impl Serialize for Apart {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match (&self.classes, self.gap) {
            ([first, second], Some(gap)) => (first, second, gap).serialize(to),
            (classes, None) => classes.serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for Apart {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_seq(ApartVisitor)
    }
}

struct ApartVisitor;

impl<'de> Visitor<'de> for ApartVisitor {
    type Value = Apart;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(r#"two classes and perhaps a gap, as in ["hot", "cold", 40]"#)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Apart, A::Error> {
        let mut class = |at: usize| entries.next_element()?.ok_or_else(|| de::Error::invalid_length(at, &self));
        let classes = [class(0)?, class(1)?];
        Ok(Apart { classes, gap: entries.next_element()?.flatten() })
    }
}
