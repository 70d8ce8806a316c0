//! The shapes of boxes and containers.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    #[default]
    Box,
    /// Round in the first two axes: a circle in 2D, and an upright cylinder in 3D.
    Cylinder,
}

impl Shape {
    pub fn of(is_round: bool) -> Self {
        if is_round { Self::Cylinder } else { Self::Box }
    }

    pub(super) fn is_box(&self) -> bool {
        *self == Self::Box
    }

    pub fn is_round(self) -> bool {
        self == Self::Cylinder
    }

    /// The true volume within a bounding box of this `size`.
    #[inline]
    pub fn volume(self, size: &[f64]) -> f64 {
        let bounding: f64 = size.iter().product();
        if self.is_round() { bounding * std::f64::consts::FRAC_PI_4 } else { bounding }
    }
}
