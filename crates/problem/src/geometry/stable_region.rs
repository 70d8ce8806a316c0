//! Where a weight can be set on a box without tipping anything, whatever else is loaded.
//!
//! On the floor that is the whole base. Higher up it is the convex hull of the stable regions under the base. If each
//! box has its centre in its own, the forces of all boxes add up to an equilibrium, after each step of any order.
//! The converse fails only where one box holds another down. Regions lie in the plane of the floor's first two axes.

pub type Point = [f64; 2];
/// Per axis, the low end and the high one.
pub type Rectangle = [[f64; 2]; 2];

/// The base of a box whose vertical axis is `up`. Where the floor lacks an axis, it has unit length.
#[inline]
pub fn base_of(up: usize, span: impl Fn(usize) -> [f64; 2]) -> Rectangle {
    [0, 1].map(|k| if k < up { span(k) } else { [0.0, 1.0] })
}

/// Anticlockwise.
#[inline]
pub fn corners([[left, right], [near, far]]: Rectangle) -> [Point; 4] {
    [[left, near], [right, near], [right, far], [left, far]]
}

#[inline]
pub fn middle(base: Rectangle) -> Point {
    base.map(|[low, high]| 0.5 * (low + high))
}

/// Positive if `point` lies to the left of the way from `a` to `b`.
#[inline]
fn leftness(a: Point, b: Point, point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

/// Whether a convex polygon, which may be flat or empty, comes within `slack` of `point` on each axis.
pub fn holds(polygon: &[Point], point: Point, slack: [f64; 2]) -> bool {
    let is_between = |k: usize| {
        polygon.iter().any(|corner| corner[k] <= point[k] + slack[k])
            && polygon.iter().any(|corner| corner[k] >= point[k] - slack[k])
    };
    let is_inside = |at: usize| {
        let (a, b) = (polygon[at], polygon[(at + 1) % polygon.len()]);
        leftness(a, b, point) >= -((b[0] - a[0]).abs() * slack[1] + (b[1] - a[1]).abs() * slack[0])
    };
    is_between(0) && is_between(1) && (0..polygon.len()).all(is_inside)
}

/// Convex polygons, one after another.
#[derive(Default)]
pub struct Regions {
    corners: Vec<Point>,
    ends: Vec<u32>,
}

impl Regions {
    fn start(&self, number: usize) -> usize {
        number.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Point] {
        &self.corners[self.start(number)..self.ends[number] as usize]
    }

    pub fn push(&mut self, polygon: &[Point]) {
        self.corners.extend(polygon);
        self.ends.push(self.corners.len() as u32);
    }

    pub fn truncate(&mut self, count: usize) {
        self.corners.truncate(self.start(count.min(self.ends.len())));
        self.ends.truncate(count);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.corners.clone_from(&other.corners);
        self.ends.clone_from(&other.ends);
    }
}

/// The memory in which stable regions are worked out.
#[derive(Default)]
pub struct Hull {
    points: Vec<Point>,
    polygon: Vec<Point>,
    clipped: Vec<Point>,
}

impl Hull {
    /// The stable region of a box with this `base`, from those of the boxes `under` it.
    pub fn of<'a>(&mut self, base: Rectangle, under: impl Iterator<Item = &'a [Point]>) -> &[Point] {
        self.points.clear();
        under.for_each(|region| self.add_clipped(region, base));
        self.polygon.clear();
        if corners(base).iter().all(|corner| self.points.contains(corner)) {
            self.polygon.extend(corners(base));
        } else {
            self.wrap();
        }
        &self.polygon
    }

    /// The same for a `base` that is any convex polygon.
    pub fn within<'a>(&mut self, base: &[Point], under: impl Iterator<Item = &'a [Point]>) -> &[Point] {
        self.points.clear();
        for region in under {
            self.polygon.clear();
            self.polygon.extend(region);
            for (&a, &b) in base.iter().zip(base.iter().cycle().skip(1)) {
                self.clipped.clear();
                for (&before, &point) in self.polygon.iter().zip(self.polygon.iter().cycle().skip(1)) {
                    let [from, to] = [before, point].map(|end| leftness(a, b, end));
                    let crossing = || [0, 1].map(|k| before[k] + from / (from - to) * (point[k] - before[k]));
                    self.clipped
                        .extend((from * to < 0.0).then(crossing).into_iter().chain((to >= 0.0).then_some(point)));
                }
                std::mem::swap(&mut self.polygon, &mut self.clipped);
            }
            self.points.extend(&self.polygon);
        }
        self.polygon.clear();
        self.wrap();
        &self.polygon
    }

    /// By Sutherland and Hodgman's method.
    fn add_clipped(&mut self, region: &[Point], base: Rectangle) {
        self.polygon.clear();
        self.polygon.extend(region);
        for (k, limit, sign) in [0, 1].into_iter().flat_map(|k| [(k, base[k][0], 1.0), (k, base[k][1], -1.0)]) {
            let is_in = |point: &Point| sign * (point[k] - limit) >= 0.0;
            if self.polygon.iter().all(is_in) {
                continue;
            }
            self.clipped.clear();
            let mut before = self.polygon[self.polygon.len() - 1];
            for &point in &self.polygon {
                if is_in(&point) != is_in(&before) {
                    let (share, mut crossing) = ((limit - before[k]) / (point[k] - before[k]), [limit; 2]);
                    crossing[1 - k] = before[1 - k] + share * (point[1 - k] - before[1 - k]);
                    self.clipped.push(crossing);
                }
                self.clipped.extend(is_in(&point).then_some(point));
                before = point;
            }
            std::mem::swap(&mut self.polygon, &mut self.clipped);
        }
        self.points.extend(&self.polygon);
    }

    /// By Andrew's monotone chain.
    fn wrap(&mut self) {
        self.points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        for _ in 0..2 {
            let start = self.polygon.len();
            for &point in &self.points {
                while let [.., a, b] = self.polygon[start..]
                    && leftness(a, b, point) <= 0.0
                {
                    self.polygon.pop();
                }
                self.polygon.push(point);
            }
            self.polygon.pop();
            self.points.reverse();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bridge_is_stable_between_its_piers_and_not_beyond_them() {
        let piers = [corners([[0.0, 2.0], [0.0, 4.0]]), corners([[6.0, 7.0], [0.0, 2.0]])];
        let mut hull = Hull::default();
        let region = hull.of([[1.0, 9.0], [1.0, 5.0]], piers.iter().map(|pier| &pier[..]));
        assert_eq!(region, [[1.0, 1.0], [7.0, 1.0], [7.0, 2.0], [2.0, 4.0], [1.0, 4.0]]);
        let points = [[4.5, 3.0], [4.6, 3.0], [7.0, 1.5], [7.1, 1.5]];
        assert_eq!(points.map(|point| holds(region, point, [1e-9; 2])), [true, false, true, false]);
        assert!(!holds(&[], [0.0; 2], [1.0; 2]));
    }
}
