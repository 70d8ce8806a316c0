//! Clearance: the length by which every pair gap and wall gap can be widened at once.

use super::{Arrangement, MAX_DIM, Model, ROUNDING, SLACK};
use crate::geometry::box_tree::BoxTree;

impl Model {
    /// The problem, of one container, whose packings are those of this one with `clearance` or more.
    ///
    /// Clearance is not measured to keep-out zones, so they shrink as the wall gaps grow. The ends of a thin one
    /// then pass each other, which still bars the same places.
    pub fn widened(&self, clearance: f64) -> Self {
        let mut model = self.clone();
        model.gaps.widen(clearance);
        model.boxes.wall_gaps.iter_mut().for_each(|gap| *gap += clearance);
        for zone in &mut model.keep_out {
            (0..self.dim)
                .for_each(|k| (zone.low[k], zone.high[k]) = (zone.low[k] + clearance, zone.high[k] - clearance));
        }
        model
    }

    pub fn clearance(&self, places: &Arrangement) -> f64 {
        let (dim, axes) = (self.dim, || 0..self.dim);
        let (center, is_round) = (|i: usize, k: usize| places.centers[i * dim + k], self.container_shape(0).is_round());
        let to_wall = |i: usize, k: usize| (places.sides[k] - places.size(i)[k]) / 2.0 - center(i, k).abs();
        let to_box = |i: usize, j: usize| {
            axes()
                .map(|k| self.distance(places, [i, j], k) - self.gaps.between(i, j, k))
                .fold(f64::NEG_INFINITY, f64::max)
        };
        let cells = (0..self.count()).flat_map(|i| axes().map(move |k| (i, k)));
        let mut least = cells.map(|(i, k)| to_wall(i, k) - self.wall_gap(i)[k]).fold(f64::INFINITY, f64::min);
        least =
            (0..self.count()).filter(|_| is_round).map(|i| self.room_to_round_wall(places, i)).fold(least, f64::min);
        let (tree, mut region) = (BoxTree::new(dim, &places.centers, &places.sizes), [[0.0; 2]; MAX_DIM]);
        let class_sets = self.gaps.classes.sets_in(&tree);
        for i in 0..self.count() {
            least = self.gaps.partners(i).iter().fold(least, |least, &(j, _)| least.min(to_box(i, j as usize)));
            for (class, gap) in [(0, 0.0)].into_iter().chain(self.gaps.classes.gaps_of(i)) {
                for k in axes() {
                    // Boxes that are merely as near as the nearest are left out: in eight dimensions a box has thousands.
                    let reach = places.size(i)[k] / 2.0 + self.gaps.common(k).max(gap) + least;
                    region[k] =
                        [-1.0, 1.0].map(|sign| center(i, k) + sign * (reach - 1e-3 * ROUNDING * places.sides[k]));
                }
                class_sets.visit_near(&tree, class, &region, &mut |j| {
                    least = if j > i { least.min(to_box(i, j)) } else { least };
                });
            }
        }
        // Boxes that touch have no clearance, whichever way their places were rounded.
        let longest = places.sides.iter().copied().fold(0.0, f64::max);
        if (-SLACK * longest..=0.0).contains(&least) { 0.0 } else { least }
    }
}
