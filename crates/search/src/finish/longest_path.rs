//! Longest paths from a wall through the boxes of a layout, on one axis at a time.
//!
//! The pairs that nothing else separates keep their order. They are never listed, since a column of boxes has
//! quadratically many: each sweep asks a tree for the farthest-reaching box in the way.

use crate::base::Interrupt;
use crate::geometry::Rotation;
use crate::geometry::box_tree::{BoxTree, ROOT};
use crate::model::{ClassSets, Layout, MAX_DIM, Model, Mount, PerAxis};

/// Boxes between two looks at the interrupt.
const POLL_STRIDE: usize = 256;
/// An overlap under this share of the layout's extent is contact, blurred by rounding.
const CONTACT: f64 = 1e-13;

/// A layout whose axes are settled one after another.
pub(super) struct Paths<'a> {
    pub model: &'a Model,
    pub layout: Layout,
    /// Per box, the surface that it lies on. Empty if none is mounted.
    pub mounts: &'a [Option<Mount>],
    pub least_sides: PerAxis<f64>,
    tree: BoxTree,
    class_sets: ClassSets<'a>,
    leaf_of: Vec<u32>,
    /// Per axis, the greatest distance of a face from the origin: the scale of rounding errors.
    pub extent: PerAxis<f64>,
    /// Per axis, its side once it is settled. The centres are then from the middle.
    pub sides: PerAxis<Option<f64>>,
}

/// The state of one sweep. Boxes not yet swept reach minus infinity.
struct Sweep {
    axis: usize,
    /// The class that the present box is pushed past, or 0 for all, and its gap to that.
    class: u8,
    gap: f64,
    /// Per box, the distance of its far face from the wall.
    reach: Vec<f64>,
    /// Per tree node, the greatest reach under it.
    node_reach: Vec<f64>,
}

impl<'a> Paths<'a> {
    pub fn new(model: &'a Model, layout: Layout, mounts: &'a [Option<Mount>], least_sides: PerAxis<f64>) -> Self {
        let tree = BoxTree::new(model.dim, &layout.centers, &layout.sizes);
        let mut extent = [0.0; MAX_DIM];
        extent.iter_mut().zip(tree.bounds(ROOT)).for_each(|(extent, [low, high])| *extent = low.abs().max(high.abs()));
        let (leaf_of, class_sets) = (tree.leaf_of_each_box(), model.gaps.classes.sets_in(&tree));
        Self { model, layout, mounts, least_sides, tree, class_sets, leaf_of, extent, sides: [None; MAX_DIM] }
    }

    /// That of the centre of mass of box `i`.
    pub fn offset(&self, i: usize, axis: usize) -> f64 {
        let turn = self.layout.turns.get(i * self.model.dim..(i + 1) * self.model.dim);
        turn.map_or(0.0, |turn| self.model.offset(i, &Rotation::of(turn), axis))
    }

    /// If box `i` lies on a wall of `axis`, whether that is the high one.
    pub fn wall_of(&self, i: usize, axis: usize) -> Option<bool> {
        let mount = (*self.mounts.get(i)?)?;
        (mount.owner().is_none() && mount.axis == axis).then_some(mount.is_high)
    }

    pub fn center(&self, i: usize, axis: usize) -> f64 {
        self.layout.centers[i * self.model.dim + axis]
    }

    pub fn half(&self, i: usize, axis: usize) -> f64 {
        self.layout.sizes[i * self.model.dim + axis] / 2.0
    }

    /// Moves the boxes to `centers`, which are from the middle of `side`.
    pub fn settle(&mut self, axis: usize, side: f64, centers: impl Iterator<Item = f64>) {
        self.layout.centers[axis..].iter_mut().step_by(self.model.dim).zip(centers).for_each(|(old, new)| *old = new);
        self.tree.refit(axis, &self.layout.centers, &self.layout.sizes);
        (self.extent[axis], self.sides[axis]) = (side / 2.0, Some(side));
    }

    /// Each centre's least distance from the wall at which `order` begins, if no near face is nearer than `least`.
    pub fn sweep(&self, axis: usize, order: &[usize], least: &[f64], interrupt: Interrupt) -> Option<Vec<f64>> {
        let (model, gap) = (self.model, self.model.gaps.common(axis));
        let reach = vec![f64::NEG_INFINITY; model.count()];
        let mut sweep = Sweep { axis, class: 0, gap, reach, node_reach: vec![f64::NEG_INFINITY; self.tree.nodes()] };
        let mut distances = vec![0.0; model.count()];
        let mut column = [[f64::NEG_INFINITY, f64::INFINITY]; MAX_DIM];
        // A box rests on another at the common gap, even if the pair may come nearer.
        let narrowest = if model.support > 0.0 && axis == model.up() { gap } else { 0.0 };
        for (done, &i) in order.iter().enumerate() {
            if done % POLL_STRIDE == POLL_STRIDE - 1 && interrupt() {
                return None;
            }
            let mut near_face = least[i];
            for &(j, own) in model.gaps.partners(i) {
                if self.must_keep_order(axis, i, j as usize, Some(own)) {
                    let is_mounted = model.mounts(i).or(model.mounts(j as usize)).is_some();
                    near_face =
                        near_face.max(sweep.reach[j as usize] + if is_mounted { own } else { own.max(narrowest) });
                }
            }
            for (class, of_class) in [(0, 0.0)].into_iter().chain(model.gaps.classes.gaps_of(i)) {
                for k in (0..model.dim).filter(|&k| k != axis) {
                    let radius = self.half(i, k) + model.gaps.common(k).max(of_class) - CONTACT * self.extent[k];
                    column[k] = [-radius, radius].map(|end| self.center(i, k) + end);
                }
                (sweep.class, sweep.gap) = (class, gap.max(of_class));
                self.push_past_all(&sweep, i, &column, &mut near_face);
            }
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
        (sweep.node_reach[node] + sweep.gap > near_face) & self.tree.meets(node, column)
            && (sweep.class == 0 || self.class_sets.has(node, sweep.class))
    }

    fn push_past(&self, sweep: &Sweep, node: usize, i: usize, column: &[[f64; 2]], near_face: &mut f64) {
        let gaps = &self.model.gaps;
        if self.tree.is_leaf(node) {
            for j in self.tree.boxes_in(node, column) {
                let beyond = sweep.reach[j] + sweep.gap;
                if beyond > *near_face
                    && (sweep.class == 0 || gaps.classes.of_box(j) == sweep.class)
                    && self.must_keep_order(sweep.axis, i, j, None)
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

    fn must_keep_order(&self, axis: usize, i: usize, j: usize, own_gap: Option<f64>) -> bool {
        let classes = &self.model.gaps.classes;
        let of_classes = classes.gap(classes.of_box(i), classes.of_box(j));
        self.must_separate(axis, |k| {
            let distance = (self.center(i, k) - self.center(j, k)).abs();
            self.half(i, k) + self.half(j, k) + own_gap.unwrap_or(self.model.gaps.common(k).max(of_classes)) - distance
        })
    }

    /// Whether `axis` has to separate two things that meet by `depth` on each axis: no other axis does, and none
    /// that is still to be settled is nearer to it.
    pub fn must_separate(&self, axis: usize, depth: impl Fn(usize) -> f64) -> bool {
        let others = || (0..self.model.dim).filter(|&k| k != axis);
        others().all(|k| depth(k) > CONTACT * self.extent[k])
            && others().all(|k| self.sides[k].is_some() || depth(k) * self.extent[axis] >= depth(axis) * self.extent[k])
    }
}
