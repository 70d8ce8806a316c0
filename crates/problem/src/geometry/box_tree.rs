//! A bounding-volume tree over boxes, so that no pass over a packing looks at every pair.

use std::ops::Range;

const LEAF_BOXES: usize = 8;
pub const ROOT: usize = 1;

/// A complete binary tree: the children of node `n` are `2n` and `2n + 1`.
pub struct BoxTree {
    dim: usize,
    leaves: usize,
    order: Vec<u32>,
    /// Per node and axis, the lowest and the highest face of the boxes under it.
    bounds: Vec<[f64; 2]>,
    /// The same for each box, in the order of the leaves.
    faces: Vec<[f64; 2]>,
}

impl BoxTree {
    /// The most that a tree takes, for each box and axis: the faces, half as many nodes, and the order.
    pub const BYTES_PER_CELL: usize = 32;

    pub fn new(dim: usize, centers: &[f64], sizes: &[f64]) -> Self {
        let count = centers.len() / dim;
        let leaves = count.div_ceil(LEAF_BOXES).next_power_of_two();
        let order = (0..count as u32).collect();
        let (bounds, faces) = (vec![[0.0; 2]; 2 * leaves * dim], vec![[0.0; 2]; count * dim]);
        let mut tree = Self { dim, leaves, order, bounds, faces };
        // Spread is counted in box lengths, so that thin plates are split across their faces.
        let lengths: Vec<f64> = (0..dim).map(|k| sizes[k..].iter().step_by(dim).map(|s| s.abs()).sum()).collect();
        for node in ROOT..leaves {
            tree.split(node, centers, &lengths);
        }
        for axis in 0..dim {
            tree.refit(axis, centers, sizes);
        }
        tree
    }

    fn split(&mut self, node: usize, centers: &[f64], lengths: &[f64]) {
        let (span, middle) = (self.span(node), self.span(2 * node).len());
        let boxes = &mut self.order[span];
        let at = |i: u32, k: usize| centers[i as usize * self.dim + k];
        let spread = |k: usize| {
            let [low, high] = hull(boxes.iter().map(|&i| [at(i, k); 2]));
            ((high - low) / lengths[k], k)
        };
        let axis = (0..self.dim).map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |widest| widest.1);
        boxes.select_nth_unstable_by(middle, |&i, &j| at(i, axis).total_cmp(&at(j, axis)));
    }

    /// Brings the bounds on one axis up to date after boxes moved along it.
    pub fn refit(&mut self, axis: usize, centers: &[f64], sizes: &[f64]) {
        for (place, &i) in self.order.iter().enumerate() {
            let (center, half) = (centers[i as usize * self.dim + axis], sizes[i as usize * self.dim + axis] / 2.0);
            self.faces[place * self.dim + axis] = [center - half, center + half];
        }
        for node in (ROOT..self.nodes()).rev() {
            self.bounds[node * self.dim + axis] = if self.is_leaf(node) {
                hull(self.span(node).map(|place| self.faces[place * self.dim + axis]))
            } else {
                hull([2 * node, 2 * node + 1].into_iter().map(|child| self.bounds(child)[axis]))
            };
        }
    }

    fn span(&self, node: usize) -> Range<usize> {
        let depth = node.ilog2();
        let position = node - (1 << depth);
        let edge = |position: usize| (position * self.order.len()) >> depth;
        edge(position)..edge(position + 1)
    }

    /// One more than the highest node number.
    pub fn nodes(&self) -> usize {
        2 * self.leaves
    }

    pub fn is_leaf(&self, node: usize) -> bool {
        node >= self.leaves
    }

    fn boxes(&self, node: usize) -> impl Iterator<Item = usize> {
        self.order[self.span(node)].iter().map(|&i| i as usize)
    }

    pub fn bounds(&self, node: usize) -> &[[f64; 2]] {
        &self.bounds[node * self.dim..][..self.dim]
    }

    /// Per node, the greatest `key` of the boxes under it.
    pub fn maxima(&self, key: impl Fn(usize) -> u32) -> Vec<u32> {
        let mut maxima = vec![0; self.nodes()];
        (ROOT..self.nodes()).rev().for_each(|node| self.renew(&mut maxima, node, &key));
        maxima
    }

    /// Per node, the union of the `bits` of the boxes under it.
    pub fn unions(&self, bits: impl Fn(usize) -> u64) -> Vec<u64> {
        let mut unions = vec![0; self.nodes()];
        for node in (ROOT..self.nodes()).rev() {
            unions[node] = match self.is_leaf(node) {
                true => self.boxes(node).fold(0, |all, i| all | bits(i)),
                false => unions[2 * node] | unions[2 * node + 1],
            };
        }
        unions
    }

    /// Brings one node's entry of the `maxima` up to date with its children or its boxes.
    pub fn renew(&self, maxima: &mut [u32], node: usize, key: impl Fn(usize) -> u32) {
        maxima[node] = match self.is_leaf(node) {
            true => self.boxes(node).map(key).max().unwrap_or(0),
            false => maxima[2 * node].max(maxima[2 * node + 1]),
        };
    }

    pub fn leaf_of_each_box(&self) -> Vec<u32> {
        let mut leaf_of = vec![0; self.order.len()];
        for leaf in self.leaves..self.nodes() {
            self.boxes(leaf).for_each(|i| leaf_of[i] = leaf as u32);
        }
        leaf_of
    }

    /// Whether the node's bounds meet the open `region`, given as a low and a high end per axis.
    pub fn meets(&self, node: usize, region: &[[f64; 2]]) -> bool {
        meet(self.bounds(node), region)
    }

    /// The boxes of a leaf that meet `region`.
    pub fn boxes_in(&self, leaf: usize, region: &[[f64; 2]]) -> impl Iterator<Item = usize> {
        let places = self.span(leaf).filter(move |place| meet(&self.faces[place * self.dim..][..self.dim], region));
        places.map(|place| self.order[place] as usize)
    }

    /// Of the boxes that meet `region`, the one with the greatest `key` over `least`. No key under a node is over that
    /// node's `bound`.
    pub fn greatest(
        &self,
        region: &[[f64; 2]],
        mut least: f64,
        bound: impl Fn(usize) -> f64,
        key: impl Fn(usize) -> f64,
    ) -> Option<(f64, usize)> {
        let (mut nodes, mut waiting, mut best) = ([ROOT as u32; 32], 1, None);
        while waiting > 0 {
            waiting -= 1;
            let node = nodes[waiting] as usize;
            if bound(node) <= least || !self.meets(node, region) {
                continue;
            } else if !self.is_leaf(node) {
                let likelier = 2 * node as u32 + u32::from(bound(2 * node + 1) > bound(2 * node));
                (nodes[waiting], nodes[waiting + 1], waiting) = (likelier ^ 1, likelier, waiting + 2);
                continue;
            }
            for (own, i) in self.boxes_in(node, region).map(|i| (key(i), i)) {
                (least, best) = if own > least { (own, Some((own, i))) } else { (least, best) };
            }
        }
        best
    }

    /// Calls `visit` on every box that meets `region`.
    pub fn visit_near(&self, node: usize, region: &[[f64; 2]], visit: &mut impl FnMut(usize)) {
        if !self.meets(node, region) {
            return;
        }
        if self.is_leaf(node) {
            self.boxes_in(node, region).for_each(visit);
        } else {
            self.visit_near(2 * node, region, visit);
            self.visit_near(2 * node + 1, region, visit);
        }
    }
}

#[inline]
fn meet(bounds: &[[f64; 2]], region: &[[f64; 2]]) -> bool {
    let axis = |k: usize| (bounds[k][0] < region[k][1]) & (region[k][0] < bounds[k][1]);
    // Written out for the usual dimensions, this has no loop and no branch.
    match bounds.len() {
        2 => axis(0) & axis(1),
        3 => axis(0) & axis(1) & axis(2),
        dim => (0..dim).all(axis),
    }
}

fn hull(intervals: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let empty = [f64::INFINITY, f64::NEG_INFINITY];
    intervals.fold(empty, |hull, next| [hull[0].min(next[0]), hull[1].max(next[1])])
}
