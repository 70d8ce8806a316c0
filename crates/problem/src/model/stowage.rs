//! Where the boxes are: in one container, and in several.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Model, Objective};
use crate::base::error::{Error, Result};

/// One container centred on the origin, with the centre and the turned size of every box of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrangement {
    pub sides: Vec<f64>,
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
}

/// Centres from the container's low corner and sizes as turned, box by box. Boxes may overlap.
#[derive(Clone, Debug)]
pub struct Layout {
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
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
    /// Per box. One that is left out has its given size, and its centre at the origin.
    pub container_of: Vec<Option<u32>>,
    pub centers: Vec<f64>,
    pub sizes: Vec<f64>,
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

    pub fn center_of_gravity(&self, model: &Model) -> Vec<f64> {
        (0..model.dim).map(|k| model.mean_on(k, &self.centers)).collect()
    }

    pub fn layout(&self) -> Layout {
        let centers = self.centers.iter().zip(self.sides.iter().cycle()).map(|(center, side)| center + side / 2.0);
        Layout { centers: centers.collect(), sizes: self.sizes.clone() }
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
        let (mut order, places) = (Vec::from_iter(0..self.boxes.len()), &self.places);
        order.sort_unstable_by_key(|&at| self.boxes[at]);
        let places = Arrangement {
            sides: places.sides.clone(),
            centers: order.iter().flat_map(|&at| places.center(at)).copied().collect(),
            sizes: order.iter().flat_map(|&at| places.size(at)).copied().collect(),
        };
        Self { container: self.container, boxes: order.iter().map(|&at| self.boxes[at]).collect(), places }
    }
}

impl From<Arrangement> for Stowage {
    fn from(Arrangement { sides, centers, sizes }: Arrangement) -> Self {
        let container_of = vec![Some(0); centers.len() / sides.len()];
        Self { dim: sides.len(), types: vec![0], sides, container_of, centers, sizes, steps: Vec::new() }
    }
}

impl Stowage {
    pub fn of_loads<'a>(model: &Model, loads: impl IntoIterator<Item = &'a Load>) -> Self {
        let (dim, sizes) = (model.dim, model.boxes.sizes.clone());
        let (container_of, centers) = (vec![None; model.count()], vec![0.0; sizes.len()]);
        let mut all = Self { dim, types: vec![], sides: vec![], container_of, centers, sizes, steps: vec![] };
        for (number, Load { container, boxes, places }) in (0..).zip(loads) {
            all.types.push(*container);
            all.sides.extend(&places.sides);
            for (own, &i) in boxes.iter().enumerate() {
                all.container_of[i] = Some(number);
                all.centers[i * dim..][..dim].copy_from_slice(&places.centers[own * dim..][..dim]);
                all.sizes[i * dim..][..dim].copy_from_slice(places.size(own));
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
        }
        loads
    }

    /// The packing of a problem that has all its boxes in one container.
    pub fn arrangement(&self) -> Arrangement {
        Arrangement { sides: self.sides.clone(), centers: self.centers.clone(), sizes: self.sizes.clone() }
    }

    /// That of all containers together.
    pub fn volume(&self) -> f64 {
        self.sides.chunks(self.dim).fold(0.0, |sum, sides| sum + sides.iter().product::<f64>())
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
