//! Where the boxes are: in one container, and in several.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Carried, Model, Objective, Shape};
use crate::base::error::{Error, Result};
use crate::geometry::{Rotation, weighted_sum};

/// One container centred on the origin, with the centre and the turned size of every box of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrangement {
    pub sides: Vec<f64>,
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
    /// The entries of each box's rotation. If it is empty, each has the plain one for its size.
    pub turns: Vec<i8>,
}

/// Centres from the container's low corner and sizes as turned, box by box. Boxes may overlap.
#[derive(Clone, Debug)]
pub struct Layout {
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
    /// The flips that a finish begins with. It may be empty.
    pub turns: Vec<i8>,
}

/// Some of a model's boxes in one container.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Load {
    /// The container's type.
    pub container: usize,
    /// In the order of `places`.
    pub boxes: Vec<usize>,
    pub places: Arrangement,
}

/// The data of a [`Packing`](super::Packing): all containers, and all boxes in the model's order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stowage {
    pub dim: usize,
    /// Per container.
    pub types: Vec<usize>,
    pub sides: Vec<f64>,
    /// Empty unless one is a cylinder, and before [`Self::state_shapes`].
    pub shapes: Vec<Shape>,
    /// Per box. One that is left out has its given size, and its centre at the origin.
    pub container_of: Vec<Option<u32>>,
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
    /// As in [`Arrangement`].
    pub turns: Vec<i8>,
    /// Per box, its place in its container's loading order. Empty if there is none.
    pub steps: Vec<u32>,
}

impl Arrangement {
    pub fn volume(&self) -> f64 {
        self.sides.iter().product()
    }

    /// The low face of box `i` on axis `k`, from the low wall.
    #[inline]
    pub fn low(&self, i: usize, k: usize) -> f64 {
        self.centers[i * self.sides.len() + k] + (self.sides[k] - self.size(i)[k]) / 2.0
    }

    #[inline]
    pub fn high(&self, i: usize, k: usize) -> f64 {
        self.low(i, k) + self.size(i)[k]
    }

    #[inline]
    pub fn center(&self, i: usize) -> &[f64] {
        &self.centers[i * self.sides.len()..][..self.sides.len()]
    }

    #[inline]
    pub fn size(&self, i: usize) -> &[f64] {
        &self.sizes[i * self.sides.len()..][..self.sides.len()]
    }

    /// The longest side over the shortest.
    pub fn aspect(&self) -> f64 {
        self.sides.iter().copied().fold(0.0, f64::max) / self.sides.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The rotation of box `at`, if these places name any.
    #[inline]
    pub fn stated_turn(&self, at: usize) -> Option<Rotation> {
        self.turns.get(at * self.sides.len()..(at + 1) * self.sides.len()).map(Rotation::of)
    }

    /// The rotation of box `at`, which is box `number` of the model.
    pub fn turn(&self, at: usize, (model, number): (&Model, usize)) -> Rotation {
        self.stated_turn(at).unwrap_or_else(|| model.plain_turn(number, self.size(at)))
    }

    /// Names each box's rotation.
    pub fn state_turns(&mut self, model: &Model) {
        self.turns = (0..model.count()).flat_map(|i| self.turn(i, (model, i)).0.into_iter().take(model.dim)).collect();
    }

    /// How far the centre of mass of box `i` lies from its middle on axis `k`.
    #[inline]
    pub fn offset(&self, model: &Model, i: usize, k: usize) -> f64 {
        if model.has_offsets() { model.offset(i, &self.turn(i, (model, i)), k) } else { 0.0 }
    }

    /// The same for the centre of gravity.
    pub fn mean_offset(&self, model: &Model, k: usize) -> f64 {
        let boxes = 0..if model.has_offsets() { model.count() } else { 0 };
        weighted_sum(boxes.map(|i| self.offset(model, i, k)), &model.shares)
    }

    /// Box `i` as the axles feel it.
    pub fn carried(&self, model: &Model, i: usize) -> Carried {
        model.carried(i, self.center(i)[0] + self.sides[0] / 2.0 + self.offset(model, i, 0))
    }

    pub fn center_of_gravity(&self, model: &Model) -> Vec<f64> {
        (0..model.dim).map(|k| model.mean_on(k, &self.centers) + self.mean_offset(model, k)).collect()
    }

    /// Some of the boxes, in the given order.
    pub fn part(&self, boxes: impl Iterator<Item = usize>) -> Self {
        let mut part = Self { sides: self.sides.clone(), ..Self::default() };
        for at in boxes {
            part.centers.extend(self.center(at));
            part.sizes.extend(self.size(at));
            part.turns.extend(self.stated_turn(at).iter().flat_map(|turn| &turn.0[..self.sides.len()]));
        }
        part
    }

    pub fn layout(&self) -> Layout {
        let centers = self.centers.iter().zip(self.sides.iter().cycle()).map(|(center, side)| center + side / 2.0);
        Layout { centers: centers.collect(), sizes: self.sizes.clone(), turns: self.turns.clone() }
    }
}

impl Layout {
    /// The boxes just where they are, in a container with these sides.
    pub fn within(&self, sides: Vec<f64>) -> Arrangement {
        let centers = self.centers.iter().zip(sides.iter().cycle()).map(|(center, side)| center - side / 2.0);
        Arrangement { centers: centers.collect(), sides, sizes: self.sizes.clone(), turns: self.turns.clone() }
    }
}

impl Load {
    /// The problem of this container alone, whose boxes are in the order of `places`.
    pub fn model<'a>(&self, model: &'a Model) -> Cow<'a, Model> {
        match model.objective {
            Objective::Volume => Cow::Borrowed(model),
            _ => Cow::Owned(model.in_container(&self.boxes, self.container)),
        }
    }

    /// The same with its boxes in ascending order.
    pub fn sorted(&self) -> Self {
        let mut order = Vec::from_iter(0..self.boxes.len());
        order.sort_unstable_by_key(|&at| self.boxes[at]);
        let places = self.places.part(order.iter().copied());
        Self { container: self.container, boxes: order.iter().map(|&at| self.boxes[at]).collect(), places }
    }
}

impl From<Arrangement> for Stowage {
    fn from(Arrangement { sides, centers, sizes, turns }: Arrangement) -> Self {
        let container_of = vec![Some(0); centers.len() / sides.len()];
        Self {
            dim: sides.len(),
            types: vec![0],
            sides,
            shapes: Vec::new(),
            container_of,
            centers,
            sizes,
            turns,
            steps: Vec::new(),
        }
    }
}

impl Stowage {
    pub fn of_loads<'a>(model: &Model, loads: impl IntoIterator<Item = &'a Load>) -> Self {
        let (dim, sizes) = (model.dim, model.boxes.sizes.clone());
        let (container_of, centers) = (vec![None; model.count()], vec![0.0; sizes.len()]);
        let turns = Rotation::NONE.0[..dim].repeat(model.count());
        let mut all = Self {
            dim,
            types: vec![],
            sides: vec![],
            shapes: vec![],
            container_of,
            centers,
            sizes,
            turns,
            steps: vec![],
        };
        for (number, Load { container, boxes, places }) in (0..).zip(loads) {
            all.types.push(*container);
            all.sides.extend(&places.sides);
            for (own, &i) in boxes.iter().enumerate() {
                all.container_of[i] = Some(number);
                all.centers[i * dim..][..dim].copy_from_slice(&places.centers[own * dim..][..dim]);
                all.sizes[i * dim..][..dim].copy_from_slice(places.size(own));
                all.turns[i * dim..][..dim].copy_from_slice(&places.turn(own, (model, i)).0[..dim]);
            }
        }
        all
    }

    /// Container by container, each with its boxes in ascending order.
    pub fn loads(&self) -> Vec<Load> {
        let empty = |(&container, sides): (&usize, &[f64])| Load {
            container,
            boxes: Vec::new(),
            places: Arrangement { sides: sides.to_vec(), ..Arrangement::default() },
        };
        let mut loads: Vec<Load> = self.types.iter().zip(self.sides.chunks(self.dim)).map(empty).collect();
        for (i, number) in self.container_of.iter().enumerate().filter_map(|(i, number)| Some((i, (*number)?))) {
            let load = &mut loads[number as usize];
            load.boxes.push(i);
            load.places.centers.extend(&self.centers[i * self.dim..][..self.dim]);
            load.places.sizes.extend(&self.sizes[i * self.dim..][..self.dim]);
            load.places.turns.extend(self.turns.get(i * self.dim..(i + 1) * self.dim).unwrap_or_default());
        }
        loads
    }

    /// The packing of a problem that has all its boxes in one container.
    pub fn arrangement(&self) -> Arrangement {
        let Self { sides, centers, sizes, turns, .. } = self.clone();
        Arrangement { sides, centers, sizes, turns }
    }

    /// Each box's rotation: as it is named, or else the plain one.
    pub fn turns_in(&self, model: &Model) -> Vec<i8> {
        let plain = |(i, size): (usize, &[f64])| model.plain_turn(i, size).0.into_iter().take(self.dim);
        match self.turns.is_empty() {
            true => self.sizes.chunks(self.dim).enumerate().flat_map(plain).collect(),
            false => self.turns.clone(),
        }
    }

    /// That of all containers together.
    pub fn volume(&self) -> f64 {
        self.volume_with(|number| self.shapes.get(number).copied().unwrap_or_default())
    }

    /// The same, whether or not it has its shapes.
    pub fn volume_in(&self, model: &Model) -> f64 {
        self.volume_with(|number| model.container_shape(self.types[number]))
    }

    fn volume_with(&self, shape: impl Fn(usize) -> Shape) -> f64 {
        self.sides.chunks(self.dim).enumerate().fold(0.0, |sum, (number, sides)| sum + shape(number).volume(sides))
    }

    pub fn state_shapes(&mut self, model: &Model) {
        let types = if model.has_round_container() { &self.types[..] } else { &[] };
        self.shapes = types.iter().map(|&container| model.container_shape(container)).collect();
    }

    /// Container by container.
    pub fn centers_of_gravity(&self, model: &Model) -> Vec<f64> {
        self.loads().iter().flat_map(|load| load.places.center_of_gravity(&load.model(model))).collect()
    }

    /// What keeps it from being a packing of `model` at all, valid or not.
    pub fn shape_fault(&self, model: &Model) -> Option<String> {
        let (dim, count, listed) = (self.dim, self.container_of.len(), model.containers.len());
        let is_one = self.types.len() == 1 && self.container_of.iter().all(|&number| number == Some(0));
        if (dim, count) != (model.dim, model.count()) {
            Some(format!("has {count} boxes in {dim}D, but the problem has {} in {}D", model.count(), model.dim))
        } else if let Some(unknown) = self.types.iter().find(|&&container| container >= listed.max(1)) {
            Some(format!("uses a container of type {unknown}, but the problem lists {listed}, counted from 0"))
        } else {
            (!matches!(model.objective, Objective::Value | Objective::Containers) && !is_one).then(|| {
                format!("must have all its boxes in one container, since the objective is {}", model.objective)
            })
        }
    }

    pub fn check_shape(&self, model: &Model) -> Result<()> {
        let refuse = |fault| Err(Error::argument(format!("the packing {fault}")));
        self.shape_fault(model).map_or_else(|| model.validate_containers(), refuse)
    }
}
