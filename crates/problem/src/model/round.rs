//! Which boxes and containers are cylinders, and the distances that follow.

use super::{Arrangement, Model, Zone};
use crate::geometry::round::Footprint;
use crate::spec::Shape;

impl Model {
    #[inline]
    pub fn shape_of(&self, i: usize) -> Shape {
        self.boxes.shapes.get(i).copied().unwrap_or_default()
    }

    #[inline]
    pub fn is_round(&self, i: usize) -> bool {
        self.shape_of(i).is_round()
    }

    pub fn has_round_container(&self) -> bool {
        self.shape.is_round() || self.containers.iter().any(|own| own.shape.is_round())
    }

    /// Whether some box or container is a cylinder.
    pub fn has_round(&self) -> bool {
        self.boxes.shapes.contains(&Shape::Cylinder) || self.has_round_container()
    }

    /// That of a listed type of container, or of the free one.
    pub fn container_shape(&self, container: usize) -> Shape {
        self.containers.get(container).map_or(self.shape, |own| own.shape)
    }

    /// From the container's middle.
    pub fn footprint(&self, places: &Arrangement, i: usize) -> Footprint {
        Footprint::new(places.center(i), places.size(i), self.is_round(i))
    }

    /// From the middle of a container with these `sides`, and as it was stated: without the overhang.
    pub fn footprint_of_zone(&self, zone: &Zone, sides: &[f64]) -> Footprint {
        let center = [0, 1].map(|k| (zone.low[k] + zone.high[k] - sides[k]) / 2.0);
        Footprint::new(&center, &[0, 1].map(|k| zone.high[k] - zone.low[k] - 2.0 * self.overhang), false)
    }

    /// How far apart two boxes are on axis `k`. If one is round, the first two axes both give the distance in their plane.
    #[inline]
    pub fn distance(&self, places: &Arrangement, [i, j]: [usize; 2], k: usize) -> f64 {
        match k < 2 && (self.is_round(i) || self.is_round(j)) {
            true => self.footprint(places, i).distance(&self.footprint(places, j)),
            false => (places.center(i)[k] - places.center(j)[k]).abs() - (places.size(i)[k] + places.size(j)[k]) / 2.0,
        }
    }

    /// A round wall is one of both of the first two axes, so the greater of their gaps holds.
    #[inline]
    pub fn round_wall_gap(&self, i: usize) -> f64 {
        self.wall_gap(i)[0].max(self.wall_gap(i)[1])
    }

    /// What box `i` has beyond its gap to the wall of a round container.
    pub fn room_to_round_wall(&self, places: &Arrangement, i: usize) -> f64 {
        places.sides[0] / 2.0 - self.footprint(places, i).farthest_from([0.0; 2]) - self.round_wall_gap(i)
    }
}
