//! The checked data of a problem, and the smaller problems that are made from it.

use serde::{Deserialize, Serialize};

use super::mounts::Mounts;
use super::pair_gaps::PairGaps;
use super::{
    Carried, ContainerType, Handling, Labels, MAX_DIM, Mount, Objective, Orientations, PerAxis, ROUNDING, Resources,
    Shape, Vehicle, Zone,
};

/// What is given box by box. The lists from `values` on are empty until they are set.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Boxes {
    pub sizes: Vec<f64>,
    pub weights: Vec<f64>,
    /// Per box and axis.
    pub wall_gaps: Vec<f64>,
    pub orientations: Vec<Orientations>,
    pub values: Vec<f64>,
    pub max_loads: Vec<f64>,
    pub stops: Vec<u32>,
    /// Per box and axis, where its low face is fixed.
    pub fixed: Vec<Option<f64>>,
    /// Per box and given edge, where its centre of mass is from its middle.
    pub offsets: Vec<f64>,
    /// One bit for each given edge that `vertical` lets stand. The orientations know only their lengths.
    pub standing: Vec<u8>,
    pub handling: Vec<Handling>,
    pub shapes: Vec<Shape>,
}

/// All that tells one box from another. The order of the fields is the canonical order of boxes of one volume.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Item<'a> {
    pub size: &'a [f64],
    pub orientations: Orientations,
    pub wall_gap: &'a [f64],
    /// The number of its pair gaps, and the widest.
    pub pair_gaps: (usize, f64),
    pub value: Option<&'a f64>,
    pub max_load: Option<&'a f64>,
    pub stop: Option<&'a u32>,
    pub fixed: Option<&'a [Option<f64>]>,
    pub offsets: Option<&'a [f64]>,
    /// It matters only beside offsets.
    pub standing: Option<&'a u8>,
    pub mounts: Option<&'a [Mount]>,
    pub class: u8,
    pub handling: Option<&'a Handling>,
    pub shape: Option<&'a Shape>,
    pub weight: f64,
}

impl Item<'_> {
    /// Whether two boxes can trade places in any packing. Those with pair gaps are never taken to.
    pub fn is_like(&self, other: &Self) -> bool {
        self == other && self.pair_gaps.0 == 0
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    pub dim: usize,
    pub objective: Objective,
    pub boxes: Boxes,
    /// Each box's part of the total weight. All zero when the boxes weigh nothing.
    pub shares: Vec<f64>,
    pub gaps: PairGaps,
    pub mounts: Mounts,
    /// Infinite on an axis without balance.
    pub tolerance: PerAxis<f64>,
    /// Where the centre of gravity should be, from the middle.
    pub target: PerAxis<f64>,
    /// The share of its base on which a box must rest; zero if boxes may float.
    pub support: f64,
    /// The overhang that is taken off the wall gaps: that of the one container, or the least of those listed.
    pub overhang: f64,
    /// These, up to the vehicle, describe the one container of the objective `Volume`.
    pub min_sides: PerAxis<f64>,
    pub max_sides: PerAxis<f64>,
    pub shape: Shape,
    pub max_aspect: f64,
    pub container_number: usize,
    pub interlock: f64,
    pub limits: Resources,
    pub keep_out: Vec<Zone>,
    pub vehicle: Vehicle,
    /// Those of every other objective.
    pub containers: Vec<ContainerType>,
    pub links: Vec<(u32, u32, f64)>,
    pub labels: Labels,
}

impl Model {
    #[inline]
    pub fn count(&self) -> usize {
        self.shares.len()
    }

    /// The vertical axis.
    #[inline]
    pub fn up(&self) -> usize {
        self.dim - 1
    }

    #[inline]
    pub fn size(&self, i: usize) -> &[f64] {
        &self.boxes.sizes[i * self.dim..][..self.dim]
    }

    pub fn volume(&self, i: usize) -> f64 {
        self.shape_of(i).volume(self.size(i))
    }

    #[inline]
    pub fn weight(&self, i: usize) -> f64 {
        self.boxes.weights[i]
    }

    pub fn total_weight(&self) -> f64 {
        self.boxes.weights.iter().sum()
    }

    #[inline]
    pub fn wall_gap(&self, i: usize) -> &[f64] {
        &self.boxes.wall_gaps[i * self.dim..][..self.dim]
    }

    #[inline]
    pub fn orientations(&self, i: usize) -> Orientations {
        self.boxes.orientations[i]
    }

    pub fn value(&self, i: usize) -> f64 {
        self.boxes.values.get(i).copied().unwrap_or_else(|| self.volume(i))
    }

    #[inline]
    pub fn max_load(&self, i: usize) -> f64 {
        self.boxes.max_loads.get(i).copied().unwrap_or(f64::INFINITY)
    }

    /// Zero for a box that is exempt.
    #[inline]
    pub fn stop(&self, i: usize) -> u32 {
        self.boxes.stops.get(i).copied().unwrap_or(0)
    }

    /// Where the low face of box `i` must be on `axis`.
    #[inline]
    pub fn fixed(&self, i: usize, axis: usize) -> Option<f64> {
        self.boxes.fixed.get(i * self.dim + axis).copied().flatten()
    }

    pub fn is_fixed_somewhere(&self, i: usize) -> bool {
        (0..self.dim).any(|k| self.fixed(i, k).is_some())
    }

    pub fn is_wholly_fixed(&self, i: usize) -> bool {
        (0..self.dim).all(|k| self.fixed(i, k).is_some())
    }

    /// The longest edge that box `i` can have on `axis`, between the walls and from its fixed place.
    pub fn room(&self, i: usize, axis: usize) -> f64 {
        let gap = self.wall_gap(i)[axis];
        self.max_sides[axis] * (1.0 + ROUNDING) - gap - self.fixed(i, axis).unwrap_or(gap)
    }

    pub fn item(&self, i: usize) -> Item<'_> {
        // Every list is named, so that a new one cannot be forgotten here.
        let Boxes {
            sizes,
            weights,
            wall_gaps,
            orientations,
            values,
            max_loads,
            stops,
            fixed,
            offsets,
            standing,
            handling,
            shapes,
        } = &self.boxes;
        let (cells, partners) = (i * self.dim..(i + 1) * self.dim, self.gaps.partners(i));
        Item {
            size: &sizes[cells.clone()],
            orientations: orientations[i],
            wall_gap: &wall_gaps[cells.clone()],
            pair_gaps: (partners.len(), partners.iter().map(|partner| partner.1).fold(0.0, f64::max)),
            value: values.get(i),
            max_load: max_loads.get(i),
            stop: stops.get(i),
            fixed: fixed.get(cells.clone()),
            offsets: offsets.get(cells),
            standing: standing.get(i).filter(|_| self.has_offsets()),
            mounts: self.mounts(i),
            class: self.gaps.classes.of_box(i),
            handling: handling.get(i),
            shape: shapes.get(i),
            weight: weights[i],
        }
    }

    pub fn are_alike(&self, i: usize, j: usize) -> bool {
        self.links.is_empty() && self.item(i).is_like(&self.item(j))
    }

    /// The keep-out zones of all containers.
    pub fn zones(&self) -> impl Iterator<Item = &Zone> {
        self.keep_out.iter().chain(self.containers.iter().flat_map(|container| &container.keep_out))
    }

    pub fn has_side_limit(&self) -> bool {
        self.max_sides[..self.dim].iter().any(|side| side.is_finite())
    }

    /// Those of all containers.
    pub fn all_limits(&self) -> impl Iterator<Item = Resources> {
        self.containers.iter().map(|container| container.limits).chain([self.limits])
    }

    pub fn all_vehicles(&self) -> impl Iterator<Item = &Vehicle> {
        self.containers.iter().map(|container| &container.vehicle).chain([&self.vehicle])
    }

    /// Box `i` with its centre of mass so far from the back wall, in a load that moves as a whole.
    pub fn carried(&self, i: usize, center: f64) -> Carried {
        Carried { stop: self.stop(i), weight: self.weight(i), center, rate: 1.0 }
    }

    /// The one container, with these sides.
    pub fn container(&self, sides: PerAxis<f64>) -> ContainerType {
        let (limits, keep_out, vehicle) = (self.limits, self.keep_out.clone(), self.vehicle);
        let (number, overhang, interlock) = (self.container_number, self.overhang, self.interlock);
        ContainerType {
            number,
            sides,
            shape: self.shape,
            count: 1,
            cost: 1.0,
            limits,
            keep_out,
            vehicle,
            overhang,
            interlock,
        }
    }

    /// About how much memory a copy takes.
    pub fn bytes(&self) -> usize {
        let Boxes { values, max_loads, stops, fixed, offsets, handling, .. } = &self.boxes;
        let optional = 8 * (values.len() + max_loads.len() + stops.len() + 2 * fixed.len() + offsets.len())
            + size_of_val(&handling[..])
            + self.mounts.bytes();
        let containers = size_of::<ContainerType>() * self.containers.len() + size_of::<Zone>() * self.zones().count();
        self.count() * (16 * self.dim + 32)
            + 32 * self.gaps.listed_pairs()
            + 16 * self.links.len()
            + optional
            + containers
    }

    /// The problem of some of the boxes, with new box `i` being old box `chosen[i]`. It has no links.
    pub fn subset(&self, chosen: &[usize]) -> Self {
        Self { containers: self.containers.clone(), ..self.boxes_alone(chosen) }
    }

    fn boxes_alone(&self, chosen: &[usize]) -> Self {
        fn pick<T: Copy>(list: &[T], width: usize, chosen: &[usize]) -> Vec<T> {
            let mut picked = Vec::with_capacity(list.len().min(width * chosen.len()));
            chosen.iter().filter_map(|&i| list.get(i * width..(i + 1) * width)).for_each(|row| picked.extend(row));
            picked
        }
        let Boxes {
            sizes,
            weights,
            wall_gaps,
            orientations,
            values,
            max_loads,
            stops,
            fixed,
            offsets,
            standing,
            handling,
            shapes,
        } = &self.boxes;
        let boxes = Boxes {
            sizes: pick(sizes, self.dim, chosen),
            weights: pick(weights, 1, chosen),
            wall_gaps: pick(wall_gaps, self.dim, chosen),
            orientations: pick(orientations, 1, chosen),
            values: pick(values, 1, chosen),
            max_loads: pick(max_loads, 1, chosen),
            stops: pick(stops, 1, chosen),
            fixed: pick(fixed, self.dim, chosen),
            offsets: pick(offsets, self.dim, chosen),
            standing: pick(standing, 1, chosen),
            handling: pick(handling, 1, chosen),
            shapes: pick(shapes, 1, chosen),
        };
        Self {
            shares: into_shares(boxes.weights.clone()),
            boxes,
            gaps: self.gaps.subset(chosen),
            mounts: self.mounts.subset(chosen),
            keep_out: self.keep_out.clone(),
            containers: Vec::new(),
            links: Vec::new(),
            labels: self.labels.clone(),
            ..*self
        }
    }

    /// The problem of fitting all boxes into the first listed container.
    pub fn in_only_container(&self) -> Self {
        self.in_container(&Vec::from_iter(0..self.count()), 0)
    }

    /// The problem of fitting the `chosen` boxes into one container of a listed type: that of the least volume,
    /// with every side fixed.
    pub fn in_container(&self, chosen: &[usize], container: usize) -> Self {
        self.within(chosen, &self.containers[container])
    }

    /// The same for any container.
    pub fn within(&self, chosen: &[usize], container: &ContainerType) -> Self {
        let mut model = self.boxes_alone(chosen);
        (model.objective, model.min_sides, model.max_sides) = (Objective::Volume, container.sides, container.sides);
        (model.limits, model.keep_out, model.vehicle) =
            (container.limits, container.keep_out.clone(), container.vehicle);
        (model.container_number, model.interlock, model.shape) =
            (container.number, container.interlock, container.shape);
        model.set_overhang(container.overhang);
        if model.shares.iter().all(|&share| share == 0.0) {
            model.tolerance = [f64::INFINITY; MAX_DIM];
        }
        model
    }
}

/// Scales weights to sum to one, with the same bits in whatever order the boxes come.
pub(super) fn into_shares(mut weights: Vec<f64>) -> Vec<f64> {
    const FIXED_POINT: f64 = (1_u128 << 100) as f64;
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    if heaviest > 0.0 {
        let total: u128 = weights.iter().map(|w| (w / heaviest * FIXED_POINT) as u128).sum();
        let total = total as f64 / FIXED_POINT;
        weights.iter_mut().for_each(|w| *w = *w / heaviest / total);
    }
    weights
}
