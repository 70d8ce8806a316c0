//! The containers that a problem lists.

use serde::{Deserialize, Serialize};

use super::{PerAxis, Resources, Shape, Vehicle};

/// A part of a container that boxes treat as a wall, from the container's low corner.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Zone {
    pub low: PerAxis<f64>,
    pub high: PerAxis<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ContainerType {
    /// Its place in the problem's list.
    pub number: usize,
    pub sides: PerAxis<f64>,
    pub shape: Shape,
    /// `usize::MAX` if there is no limit.
    pub count: usize,
    pub cost: f64,
    pub limits: Resources,
    pub keep_out: Vec<Zone>,
    pub vehicle: Vehicle,
    pub overhang: f64,
    pub interlock: f64,
}

impl ContainerType {
    pub fn volume(&self, dim: usize) -> f64 {
        self.shape.volume(&self.sides[..dim])
    }
}
