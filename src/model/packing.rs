//! A container with boxes in it.

use serde::{Deserialize, Serialize};

use super::problem::{check_count, check_slice};
use super::{Model, Problem};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// The sides of a container centred on the origin, and the centre and turned size of each box.
#[derive(Clone, Debug, PartialEq)]
pub struct Packing(pub(crate) Arrangement);

/// The data of a [`Packing`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arrangement {
    pub sides: Vec<f64>,
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
}

/// Centres with any origin and sizes as turned, box by box. Boxes may overlap.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
}

impl Packing {
    /// A packing made elsewhere, to verify or to start from. Slices go box by box.
    pub fn new(sides: &[f64], centers: &[f64], sizes: &[f64]) -> Result<Self> {
        let dim = sides.len();
        let count = centers.len() / dim.max(1);
        check_count(dim as i64, count as i64)?;
        check_slice("centers", centers.len(), count * dim)?;
        check_slice("sizes", sizes.len(), count * dim)?;
        if let Some(k) = sides.iter().position(|side| !side.is_finite() || *side <= 0.0) {
            return Err(Error::argument(format!("side {k} is {:?}; it must be positive and finite", sides[k])));
        }
        for (name, values) in [("centre", centers), ("size", sizes)] {
            if let Some(at) = values.iter().position(|value| !value.is_finite()) {
                let (i, k, value) = (at / dim, at % dim, values[at]);
                return Err(Error::argument(format!(
                    "the {name} of box {i} on axis {k} is {value:?}; it must be finite"
                )));
            }
        }
        Ok(Self(Arrangement {
            sides: sides.to_vec(),
            centers: memory::copied(centers, "a packing")?,
            sizes: memory::copied(sizes, "a packing")?,
        }))
    }

    /// The container's sides, one per axis.
    pub fn sides(&self) -> &[f64] {
        &self.0.sides
    }

    /// The boxes' centres, box by box.
    pub fn centers(&self) -> &[f64] {
        &self.0.centers
    }

    /// The boxes' sizes as turned, box by box.
    pub fn sizes(&self) -> &[f64] {
        &self.0.sizes
    }

    /// The product of the sides.
    pub fn volume(&self) -> f64 {
        self.0.volume()
    }

    /// The centre of gravity under the weights of `problem`; the origin if they are all zero.
    pub fn center_of_gravity(&self, problem: &Problem) -> Result<Vec<f64>> {
        self.0.check_shape(&problem.0)?;
        Ok(self.0.center_of_gravity(&problem.0))
    }
}

impl Arrangement {
    pub fn volume(&self) -> f64 {
        self.sides.iter().product()
    }

    pub fn center_of_gravity(&self, model: &Model) -> Vec<f64> {
        let boxes = || self.centers.chunks(model.dim).zip(&model.shares);
        (0..model.dim).map(|k| boxes().map(|(center, share)| share * center[k]).sum()).collect()
    }

    pub fn check_shape(&self, model: &Model) -> Result<()> {
        let dim = self.sides.len();
        let count = self.centers.len() / dim;
        if (dim, count) == (model.dim, model.count()) {
            return Ok(());
        }
        Err(Error::argument(format!(
            "the packing has {count} boxes in {dim} dimensions, but the problem has {} in {}",
            model.count(),
            model.dim
        )))
    }
}
