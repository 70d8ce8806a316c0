//! The objectives by name.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What makes one packing better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// All boxes in the smallest container.
    #[default]
    Volume,
    /// The boxes of most value that go into the listed containers.
    Value,
    /// All boxes in listed containers of the least cost. Ties go to the least volume.
    Containers,
    /// In one listed container, the greatest length by which every gap can be widened at once.
    Clearance,
    /// In one listed container, the least weighted length of the links.
    Links,
    /// In one listed container, the least value of the caller's own function; see `arrange_local`.
    Cost,
}

impl Objective {
    /// Whether a greater score is better.
    pub fn is_maximized(self) -> bool {
        matches!(self, Self::Value | Self::Clearance)
    }

    /// Whether it arranges all boxes in one given container.
    #[doc(hidden)]
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Clearance | Self::Links | Self::Cost)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Volume => "volume",
            Self::Value => "value",
            Self::Containers => "containers",
            Self::Clearance => "clearance",
            Self::Links => "links",
            Self::Cost => "cost",
        })
    }
}
