//! Containers with boxes in them, as a caller sees them.

use super::checks::{count as check_count, slice as check_slice};
use super::{MAX_BOXES, Model, Problem, Stowage};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::geometry::Rotation;

const PURPOSE: &str = "a packing";

/// The containers, each centred on the origin, and the container, centre and turned size of each box.
#[derive(Clone, Debug, PartialEq)]
pub struct Packing(#[doc(hidden)] pub Stowage);

impl Packing {
    /// A packing of all boxes in one container, made elsewhere, to verify or to start from. Slices go box by box.
    pub fn new(sides: &[f64], centers: &[f64], sizes: &[f64]) -> Result<Self> {
        let dim = sides.len();
        let count = centers.len() / dim.max(1);
        check_count(dim as i64, count as i64)?;
        check_slice("centers", centers.len(), count * dim)?;
        Self::in_containers(&[0], sides, &memory::filled(Some(0), count, PURPOSE)?, centers, sizes)
    }

    /// Like [`Self::new`], in any number of containers: `types` and `sides` go container by container, and
    /// `container_of` is `None` for a box that is left out.
    pub fn in_containers(
        types: &[usize],
        sides: &[f64],
        container_of: &[Option<usize>],
        centers: &[f64],
        sizes: &[f64],
    ) -> Result<Self> {
        let count = container_of.len();
        let dim = centers.len() / count.max(1);
        check_count(dim as i64, count as i64)?;
        check_slice("centers", centers.len(), count * dim)?;
        check_slice("sizes", sizes.len(), count * dim)?;
        if types.len() > MAX_BOXES {
            return Err(Error::too_large(format!(
                "a packing has {} containers; the limit is {MAX_BOXES}",
                types.len()
            )));
        }
        check_slice("sides", sides.len(), types.len() * dim)?;
        if let Some(at) = sides.iter().position(|side| !side.is_finite() || *side <= 0.0) {
            return Err(Error::argument(format!(
                "side {} is {:?}; it must be positive and finite",
                at % dim,
                sides[at]
            )));
        }
        for (name, values) in [("centre", centers), ("size", sizes)] {
            if let Some(at) = values.iter().position(|value| !value.is_finite()) {
                let (i, k, value) = (at / dim, at % dim, values[at]);
                return Err(Error::argument(format!(
                    "the {name} of box {i} on axis {k} is {value:?}; it must be finite"
                )));
            }
        }
        let mut numbers = memory::with_capacity(count, PURPOSE)?;
        for (i, &number) in container_of.iter().enumerate() {
            if let Some(number) = number.filter(|&number| number >= types.len()) {
                return Err(Error::argument(format!(
                    "box {i} is in container {number}, but the packing has {}, counted from 0",
                    types.len()
                )));
            }
            numbers.push(number.map(|number| number as u32));
        }
        Ok(Self(Stowage {
            dim,
            types: memory::copied(types, PURPOSE)?,
            sides: memory::copied(sides, PURPOSE)?,
            shapes: Vec::new(),
            container_of: numbers,
            centers: memory::copied(centers, PURPOSE)?,
            sizes: memory::copied(sizes, PURPOSE)?,
            turns: Vec::new(),
            steps: Vec::new(),
        }))
    }

    /// Gives each box its step in its container's loading order, for `verify` to check.
    pub fn set_steps(&mut self, steps: &[u32]) -> Result<()> {
        check_slice("steps", steps.len(), self.0.container_of.len())?;
        self.0.steps = memory::copied(steps, PURPOSE)?;
        Ok(())
    }

    /// Names each box's rotation, as [`Self::turns`] does. Without that, a box has the simplest one for its size.
    pub fn set_turns(&mut self, turns: &[i8]) -> Result<()> {
        let dim = self.0.dim;
        check_slice("turns", turns.len(), self.0.sizes.len())?;
        if let Some((i, turn)) = turns.chunks(dim).enumerate().find(|(_, turn)| !Rotation::of(turn).is_proper(dim)) {
            return Err(Error::argument(format!(
                "the turn {turn:?} of box {i} is no rotation; it must name each edge from 1 to {dim} once, and not mirror"
            )));
        }
        self.0.turns = memory::copied(turns, PURPOSE)?;
        Ok(())
    }

    /// The sides, one per axis, container by container.
    pub fn sides(&self) -> &[f64] {
        &self.0.sides
    }

    /// Per container, the number of its type in the problem's list; 0 for the objective `Volume`.
    pub fn container_types(&self) -> &[usize] {
        &self.0.types
    }

    /// The container that box `i` is in; `None` if it is left out, or there is no such box.
    pub fn container_of(&self, i: usize) -> Option<usize> {
        Some((*self.0.container_of.get(i)?)? as usize)
    }

    /// The boxes' centres, box by box, each from the middle of its own container.
    pub fn centers(&self) -> &[f64] {
        &self.0.centers
    }

    /// The boxes' sizes as turned, box by box.
    pub fn sizes(&self) -> &[f64] {
        &self.0.sizes
    }

    /// Box by box and for each axis, the given edge that lies along it: counted from 1, and negative if it is reversed.
    /// A solve always gives them.
    pub fn turns(&self) -> Option<&[i8]> {
        (!self.0.turns.is_empty()).then_some(&self.0.turns)
    }

    /// The same for any packing: one that names no turns has the simplest for its sizes.
    #[doc(hidden)]
    pub fn turns_in(&self, problem: &Problem) -> Result<Vec<i8>> {
        self.turns()
            .map_or_else(|| Ok(self.0.turns_in(&self.model_of(problem)?)), |turns| memory::copied(turns, PURPOSE))
    }

    /// Per box, its step in its container's loading order, from 0. A solve gives them where there is support.
    pub fn steps(&self) -> Option<&[u32]> {
        (!self.0.steps.is_empty()).then_some(&self.0.steps)
    }

    /// That of the containers together. A packing that was made elsewhere knows no shapes, and counts each as a box.
    pub fn volume(&self) -> f64 {
        self.0.volume()
    }

    /// The centre of gravity under the weights of `problem`, container by container; the origin where they are
    /// all zero.
    pub fn center_of_gravity(&self, problem: &Problem) -> Result<Vec<f64>> {
        Ok(self.0.centers_of_gravity(&self.model_of(problem)?))
    }

    /// The model of a problem whose shape this packing has.
    pub(crate) fn model_of(&self, problem: &Problem) -> Result<Model> {
        let model = problem.model()?;
        self.0.check_shape(&model).map(|()| model)
    }
}
