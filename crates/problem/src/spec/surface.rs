//! What a box may be mounted on: `"x-"` is a wall, and `[7, "z+"]` a face of box 7.

use std::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Quantity, quoted};

const AXES: &str = "xyz";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surface {
    /// The box whose face it is; `None` for a wall.
    pub owner: Option<usize>,
    pub axis: usize,
    pub is_high: bool,
}

impl Surface {
    /// As in `z+`.
    pub fn face(&self) -> String {
        format!("{}{}", &AXES[self.axis..=self.axis], if self.is_high { '+' } else { '-' })
    }

    fn parse<E: de::Error>(owner: Option<usize>, face: &str) -> Result<Self, E> {
        let surfaces = (0..AXES.len()).flat_map(|axis| [false, true].map(|is_high| Self { owner, axis, is_high }));
        let refusal = || E::custom(format_args!("{} is no face; write x-, x+, y-, y+, z- or z+", quoted(face)));
        surfaces.into_iter().find(|surface| surface.face() == face).ok_or_else(refusal)
    }
}

impl Serialize for Surface {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.owner {
            Some(owner) => (owner, self.face()).serialize(to),
            None => self.face().serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for Surface {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(SurfaceVisitor)
    }
}

struct SurfaceVisitor;

impl<'de> Visitor<'de> for SurfaceVisitor {
    type Value = Surface;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(r#"a wall such as "x-", or a box and its face such as [7, "z+"]"#)
    }

    fn visit_str<E: de::Error>(self, face: &str) -> Result<Surface, E> {
        Surface::parse(None, face)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Surface, A::Error> {
        let owner = entries.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let face: String = entries.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        Surface::parse(Some(Quantity::Index.check(owner).map_err(de::Error::custom)? as usize), &face)
    }
}
