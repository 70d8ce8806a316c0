//! The canonical order of the boxes, so that the order of the input makes no difference.

use crate::model::{Arrangement, Load, Model, Objective, Rules};

/// Box `i` of the sorted problem is box `order[i]` of the input.
#[derive(Clone)]
pub(crate) struct CanonicalOrder {
    order: Vec<usize>,
}

impl CanonicalOrder {
    /// Large boxes come first, equal ones together, and each has the edges that may turn in descending order.
    pub fn of(original: &Model) -> (Self, Model) {
        Self::minding_weights(original, Rules::of(original).read_weights())
    }

    pub fn minding_weights(original: &Model, weights_matter: bool) -> (Self, Model) {
        let mut model = original.clone();
        // Boxes that differ only in what does not matter are then alike.
        if !weights_matter {
            model.boxes.weights.fill(0.0);
        }
        model.boxes.values = match model.objective {
            Objective::Value => (0..model.count()).map(|i| original.value(i)).collect(),
            _ => Vec::new(),
        };
        for (i, size) in model.boxes.sizes.chunks_mut(original.dim).enumerate() {
            size[..original.orientations(i).turning_axes()].sort_unstable_by(|a, b| b.total_cmp(a));
        }
        let volumes: Vec<f64> = (0..model.count()).map(|i| model.volume(i)).collect();
        let largest = volumes.iter().copied().fold(0.0, f64::max);
        // Rounded to `f32`, equal volumes stay equal in any unit of length.
        let coarse = |i: usize| (volumes[i] / largest) as f32;
        let mut order: Vec<usize> = (0..model.count()).collect();
        order.sort_by(|&i, &j| {
            let by_rest = || model.item(j).partial_cmp(&model.item(i)).unwrap_or(std::cmp::Ordering::Equal);
            coarse(j).total_cmp(&coarse(i)).then_with(by_rest)
        });
        let sorted = model.subset(&order);
        (Self { order }, sorted)
    }

    pub fn apply(&self, packing: &Arrangement) -> Arrangement {
        self.permute(packing, |sorted, input| (input, sorted))
    }

    pub fn undo(&self, packing: &Arrangement) -> Arrangement {
        self.permute(packing, |sorted, input| (sorted, input))
    }

    /// Renumbers loads of the input for the sorted problem.
    pub fn apply_to_loads(&self, loads: &mut [Load]) {
        let mut sorted_of = vec![0; self.order.len()];
        self.order.iter().enumerate().for_each(|(sorted, &input)| sorted_of[input] = sorted);
        loads.iter_mut().flat_map(|load| &mut load.boxes).for_each(|i| *i = sorted_of[*i]);
    }

    /// The number in the input of box `i` of the sorted problem.
    pub fn input_number(&self, i: usize) -> usize {
        self.order[i]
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
