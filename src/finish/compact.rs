//! The exact finish: turns any rough layout into a packing that is feasible to rounding.
//!
//! Axis by axis, the pairs that nothing else separates keep their order. Two longest-path sweeps
//! then give each box's least distance from either wall, and these give the shortest side in closed
//! form. The pairs are never listed, since a column of boxes has quadratically many: each sweep asks
//! a tree for the farthest-reaching box in the way.

use crate::base::Interrupt;
use crate::model::box_tree::{BoxTree, ROOT};
use crate::model::{Arrangement, Layout, MAX_DIM, Model, PerAxis, ROUNDING};

/// Boxes between two looks at the interrupt.
const POLL_STRIDE: usize = 256;
/// An overlap under this share of the layout's extent is contact, blurred by rounding.
const CONTACT: f64 = 1e-13;

/// The shortest side on `axis`, from the longest wall-to-wall path and the weighted means of the
/// centres' least distances from the low and the high wall.
pub(crate) fn shortest_side(model: &Model, axis: usize, longest_path: f64, mean_distances: [f64; 2]) -> f64 {
    let for_balance = 2.0 * (mean_distances[0].max(mean_distances[1]) - model.tolerance[axis]);
    longest_path.max(for_balance).max(model.min_sides[axis])
}

/// The packing that `layout` suggests; no side is longer than in a feasible `layout`.
/// `None` if a side passes its limit, a centre is not finite or the work is interrupted.
pub(crate) fn compact(model: &Model, layout: Layout, interrupt: Interrupt) -> Option<Arrangement> {
    if !layout.centers.iter().all(|center| center.is_finite()) {
        return None;
    }
    let tree = BoxTree::new(model.dim, &layout.centers, &layout.sizes);
    let mut finisher = Finisher { model, leaf_of: tree.leaf_of_each_box(), tree, layout, extent: [0.0; MAX_DIM] };
    (0..model.dim).for_each(|axis| finisher.measure_extent(axis));
    let sides = (0..model.dim).map(|axis| finisher.settle(axis, interrupt)).collect::<Option<_>>()?;
    let Layout { centers, sizes } = finisher.layout;
    Some(Arrangement { sides, centers, sizes })
}

/// Finishes `packing` again while that shrinks it: settling one axis can free another.
pub(crate) fn tighten(model: &Model, mut packing: Arrangement, interrupt: Interrupt) -> Arrangement {
    loop {
        let layout = Layout { centers: packing.centers.clone(), sizes: packing.sizes.clone() };
        match compact(model, layout, interrupt) {
            Some(next) if next.volume() < packing.volume() * (1.0 - 1e-6) => packing = next,
            _ => return packing,
        }
    }
}

struct Finisher<'a> {
    model: &'a Model,
    layout: Layout,
    tree: BoxTree,
    leaf_of: Vec<u32>,
    /// Per axis, the greatest distance of a face from the origin: the scale of rounding errors.
    extent: PerAxis<f64>,
}

/// The state of one longest-path sweep. Boxes not yet swept reach minus infinity.
struct Sweep {
    axis: usize,
    /// Per box, the distance of its far face from the wall.
    reach: Vec<f64>,
    /// Per tree node, the greatest reach under it.
    node_reach: Vec<f64>,
}

impl Finisher<'_> {
    fn measure_extent(&mut self, axis: usize) {
        let [low, high] = self.tree.bounds(ROOT)[axis];
        self.extent[axis] = low.abs().max(high.abs());
    }

    /// Moves the boxes along `axis` into the shortest side, and returns that side.
    fn settle(&mut self, axis: usize, interrupt: Interrupt) -> Option<f64> {
        let (model, dim) = (self.model, self.model.dim);
        let mut order: Vec<(f64, usize)> = self.layout.centers[axis..].iter().step_by(dim).copied().zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let from_low = self.sweep(axis, order.iter().map(|entry| entry.1), interrupt)?;
        let from_high = if model.is_balanced(axis) {
            self.sweep(axis, order.iter().rev().map(|entry| entry.1), interrupt)?
        } else {
            (0..model.count()).map(|i| self.half(i, axis) + model.wall_gaps[i]).collect()
        };

        let longest = from_low.iter().zip(&from_high).map(|(e, t)| e + t).fold(0.0, f64::max);
        let means = [&from_low, &from_high].map(|path| path.iter().zip(&model.shares).map(|(d, s)| d * s).sum());
        let needed = shortest_side(model, axis, longest, means);
        if needed > model.max_sides[axis] * (1.0 + ROUNDING) {
            return None;
        }
        let play = needed - means[0] - means[1];
        let theta = match model.is_balanced(axis) && play > 0.0 {
            true => ((needed / 2.0 - means[0]) / play).clamp(0.0, 1.0),
            false => 0.0,
        };
        for (i, (e, t)) in from_low.iter().zip(&from_high).enumerate() {
            self.layout.centers[i * dim + axis] = e + theta * (needed - t - e) - needed / 2.0;
        }
        self.tree.refit(axis, &self.layout.centers, &self.layout.sizes);
        self.extent[axis] = needed / 2.0;
        Some(needed.min(model.max_sides[axis]))
    }

    fn half(&self, i: usize, axis: usize) -> f64 {
        self.layout.sizes[i * self.model.dim + axis] / 2.0
    }

    /// Each centre's least distance from the wall at which `order` begins.
    fn sweep(&self, axis: usize, order: impl Iterator<Item = usize>, interrupt: Interrupt) -> Option<Vec<f64>> {
        let (model, common) = (self.model, self.model.gaps.common());
        let reach = vec![f64::NEG_INFINITY; model.count()];
        let mut sweep = Sweep { axis, reach, node_reach: vec![f64::NEG_INFINITY; self.tree.nodes()] };
        let mut distances = vec![0.0; model.count()];
        let mut column = [[f64::NEG_INFINITY, f64::INFINITY]; MAX_DIM];
        for (done, i) in order.enumerate() {
            if done % POLL_STRIDE == POLL_STRIDE - 1 && interrupt() {
                return None;
            }
            for k in (0..model.dim).filter(|&k| k != axis) {
                let radius = self.half(i, k) + common - CONTACT * self.extent[k];
                column[k] = [-radius, radius].map(|end| self.layout.centers[i * model.dim + k] + end);
            }
            let mut near_face = model.wall_gaps[i];
            for &(j, gap) in model.gaps.partners(i) {
                if self.must_keep_order(axis, i, j as usize, gap) {
                    near_face = near_face.max(sweep.reach[j as usize] + gap);
                }
            }
            self.push_past_all(&sweep, i, &column, &mut near_face);
            distances[i] = near_face + self.half(i, axis);
            sweep.reach[i] = near_face + 2.0 * self.half(i, axis);
            let mut node = self.leaf_of[i] as usize;
            while node >= ROOT && sweep.node_reach[node] < sweep.reach[i] {
                sweep.node_reach[node] = sweep.reach[i];
                node /= 2;
            }
        }
        Some(distances)
    }

    /// Pushes `near_face` of box `i` past every swept box that stands in its `column`.
    /// The search spreads from the box's own leaf, since what stops a box mostly lies next to it.
    fn push_past_all(&self, sweep: &Sweep, i: usize, column: &[[f64; 2]], near_face: &mut f64) {
        let mut node = self.leaf_of[i] as usize;
        self.push_past(sweep, node, i, column, near_face);
        while node > ROOT {
            if self.may_push(sweep, node ^ 1, column, *near_face) {
                self.push_past(sweep, node ^ 1, i, column, near_face);
            }
            node /= 2;
        }
    }

    #[inline]
    fn may_push(&self, sweep: &Sweep, node: usize, column: &[[f64; 2]], near_face: f64) -> bool {
        (sweep.node_reach[node] + self.model.gaps.common() > near_face) & self.tree.meets(node, column)
    }

    fn push_past(&self, sweep: &Sweep, node: usize, i: usize, column: &[[f64; 2]], near_face: &mut f64) {
        let gaps = &self.model.gaps;
        if self.tree.is_leaf(node) {
            for j in self.tree.boxes_in(node, column) {
                let beyond = sweep.reach[j] + gaps.common();
                if beyond > *near_face
                    && self.must_keep_order(sweep.axis, i, j, gaps.common())
                    && gaps.listed(i, j).is_none()
                {
                    *near_face = beyond;
                }
            }
        } else {
            let farther = 2 * node + usize::from(sweep.node_reach[2 * node + 1] > sweep.node_reach[2 * node]);
            for child in [farther, farther ^ 1] {
                if self.may_push(sweep, child, column, *near_face) {
                    self.push_past(sweep, child, i, column, near_face);
                }
            }
        }
    }

    /// Whether `axis` has to separate the pair: no other axis does, and no later one is nearer to it.
    fn must_keep_order(&self, axis: usize, i: usize, j: usize, gap: f64) -> bool {
        let dim = self.model.dim;
        let depth = |k: usize| {
            let distance = (self.layout.centers[i * dim + k] - self.layout.centers[j * dim + k]).abs();
            self.half(i, k) + self.half(j, k) + gap - distance
        };
        (0..dim).all(|k| k == axis || depth(k) > CONTACT * self.extent[k])
            && (axis + 1..dim).all(|k| depth(k) * self.extent[axis] >= depth(axis) * self.extent[k])
    }
}
