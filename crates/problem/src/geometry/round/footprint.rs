//! What a box or a cylinder covers of the plane, and the distances between such shapes.

use crate::geometry::stable_region::{Point, corners};

/// A rectangle or a disc: all points within `radius` of a rectangle, one of which two has no size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Footprint {
    pub center: Point,
    /// Half the rectangle's edges.
    pub core: [f64; 2],
    pub radius: f64,
}

impl Footprint {
    #[inline]
    pub fn new(center: &[f64], size: &[f64], is_round: bool) -> Self {
        let (core, radius) = if is_round { ([0.0; 2], size[0] / 2.0) } else { ([size[0] / 2.0, size[1] / 2.0], 0.0) };
        Self { center: [center[0], center[1]], core, radius }
    }

    #[inline]
    pub fn is_round(&self) -> bool {
        self.radius > 0.0
    }

    /// Half the bounding box's edge on axis `k`.
    #[inline]
    pub fn half(&self, k: usize) -> f64 {
        self.core[k] + self.radius
    }

    pub fn area(&self) -> f64 {
        4.0 * self.core[0] * self.core[1] + std::f64::consts::PI * self.radius * self.radius
    }

    /// The straight distance between the two. Where they overlap, it is minus the least move that parts them.
    #[inline]
    pub fn distance(&self, other: &Self) -> f64 {
        let [x, y] = [0, 1].map(|k| (self.center[k] - other.center[k]).abs() - self.core[k] - other.core[k]);
        let outside = if x > 0.0 && y > 0.0 { (x * x + y * y).sqrt() } else { x.max(y) };
        outside - self.radius - other.radius
    }

    /// The distance from `point` of its farthest point.
    #[inline]
    pub fn farthest_from(&self, point: Point) -> f64 {
        let [x, y] = [0, 1].map(|k| (self.center[k] - point[k]).abs() + self.core[k]);
        (x * x + y * y).sqrt() + self.radius
    }

    /// How far it reaches out of `other`; negative if it lies within.
    #[inline]
    pub fn excess_over(&self, other: &Self) -> f64 {
        let on_axis = |k: usize| (self.center[k] - other.center[k]).abs() + self.half(k) - other.core[k];
        if other.is_round() { self.farthest_from(other.center) - other.radius } else { on_axis(0).max(on_axis(1)) }
    }

    /// Anticlockwise. A disc gives the inscribed polygon with so many corners in each quarter.
    pub fn polygon(&self, per_quarter: usize) -> Vec<Point> {
        let [x, y] = self.center;
        if !self.is_round() {
            return corners([0, 1].map(|k| [self.center[k] - self.core[k], self.center[k] + self.core[k]])).to_vec();
        }
        let corner = |at: usize| {
            let (sin, cos) = (std::f64::consts::FRAC_PI_2 * (at % per_quarter) as f64 / per_quarter as f64).sin_cos();
            let [along, across] = [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][at / per_quarter];
            [x + self.radius * along, y + self.radius * across]
        };
        (0..4 * per_quarter).map(corner).collect()
    }
}
