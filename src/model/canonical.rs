//! The canonical order of the boxes, so that the order of the input makes no difference.

use crate::model::{Arrangement, Model};

/// Box `i` of the sorted problem is box `order[i]` of the input.
pub(crate) struct CanonicalOrder {
    order: Vec<usize>,
}

impl CanonicalOrder {
    /// Large boxes come first, equal ones together, and each has the edges that may turn in descending order.
    pub fn of(original: &Model) -> (Self, Model) {
        let mut model = original.clone();
        for (i, size) in model.sizes.chunks_mut(original.dim).enumerate() {
            size[..original.loose(i)].sort_unstable_by(|a, b| b.total_cmp(a));
        }
        if !model.has_balance() {
            // Boxes that differ in weight alone are then equal.
            model.shares.fill(0.0);
        }
        let volumes: Vec<f64> = model.sizes.chunks(model.dim).map(|size| size.iter().product()).collect();
        let largest = volumes.iter().copied().fold(0.0, f64::max);
        // Rounded to `f32`, equal volumes stay equal in any unit of length.
        let coarse = |i: usize| (volumes[i] / largest) as f32;
        let rest = |i: usize| {
            let partners = model.gaps.partners(i);
            let widest = partners.iter().map(|partner| partner.1).fold(0.0, f64::max);
            (model.size(i), model.loose(i), model.wall_gaps[i], partners.len(), widest, model.shares[i])
        };
        let mut order: Vec<usize> = (0..model.count()).collect();
        order.sort_by(|&i, &j| {
            let by_rest = || rest(j).partial_cmp(&rest(i)).unwrap_or(std::cmp::Ordering::Equal);
            coarse(j).total_cmp(&coarse(i)).then_with(by_rest)
        });
        let sorted = model.reordered(&order);
        (Self { order }, sorted)
    }

    pub fn apply(&self, packing: &Arrangement) -> Arrangement {
        self.permute(packing, |sorted, input| (input, sorted))
    }

    pub fn undo(&self, packing: &Arrangement) -> Arrangement {
        self.permute(packing, |sorted, input| (sorted, input))
    }

    fn permute(&self, packing: &Arrangement, from_and_to: impl Fn(usize, usize) -> (usize, usize)) -> Arrangement {
        let (dim, mut moved) = (packing.sides.len(), packing.clone());
        for (from, to) in self.order.iter().enumerate().map(|(sorted, &input)| from_and_to(sorted, input)) {
            moved.centers[to * dim..][..dim].copy_from_slice(&packing.centers[from * dim..][..dim]);
            moved.sizes[to * dim..][..dim].copy_from_slice(&packing.sizes[from * dim..][..dim]);
        }
        moved
    }
}
