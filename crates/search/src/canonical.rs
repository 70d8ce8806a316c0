//! The canonical order of the boxes, so that the order of the input makes no difference.

use crate::model::{Arrangement, Load, Model, Objective, Rule, Rules};

/// Box `i` of the sorted problem is box `order[i]` of the input.
#[derive(Clone)]
pub(crate) struct CanonicalOrder {
    order: Vec<usize>,
    keeps_edges: bool,
}

impl CanonicalOrder {
    /// Large boxes come first, equal ones together, and each has the edges that may turn in descending order, unless
    /// centres of mass matter. Those that are left out as oversize are not among them.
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
        let keeps_edges = original.has_offsets() && Rules::of(original).has(Rule::CenterOfMass);
        if !keeps_edges {
            (model.boxes.offsets, model.boxes.standing) = Default::default();
        }
        for (i, size) in model.boxes.sizes.chunks_mut(original.dim).enumerate().filter(|_| !keeps_edges) {
            size[..original.orientations(i).turning_axes()].sort_unstable_by(|a, b| b.total_cmp(a));
        }
        let volumes: Vec<f64> = (0..model.count()).map(|i| model.volume(i)).collect();
        let largest = volumes.iter().copied().fold(0.0, f64::max);
        // Rounded to `f32`, equal volumes stay equal in any unit of length.
        let coarse = |i: usize| (volumes[i] / largest) as f32;
        let mut order: Vec<usize> = (0..model.count()).filter(|&i| !model.handling(i).is_oversize).collect();
        order.sort_by(|&i, &j| {
            let by_rest = || model.item(j).partial_cmp(&model.item(i)).unwrap_or(std::cmp::Ordering::Equal);
            coarse(j).total_cmp(&coarse(i)).then_with(by_rest)
        });
        let sorted = model.subset(&order);
        (Self { order, keeps_edges }, sorted)
    }

    pub fn apply(&self, packing: &Arrangement) -> Arrangement {
        self.with_own_turns(packing.part(self.order.iter().copied()))
    }

    pub fn undo(&self, packing: &Arrangement) -> Arrangement {
        self.with_own_turns(packing.part(self.sorted_numbers().into_iter()))
    }

    /// Renumbers loads of the input for the sorted problem.
    pub fn apply_to_loads(&self, loads: &mut [Load]) {
        let sorted_of = self.sorted_numbers();
        self.renumber(loads, &sorted_of);
    }

    pub fn undo_in_loads(&self, loads: &mut [Load]) {
        self.renumber(loads, &self.order);
    }

    fn renumber(&self, loads: &mut [Load], numbers: &[usize]) {
        for load in loads {
            load.boxes.iter_mut().for_each(|i| *i = numbers[*i]);
            load.places = self.with_own_turns(std::mem::take(&mut load.places));
        }
    }

    /// The number in the input of box `i` of the sorted problem.
    pub fn input_number(&self, i: usize) -> usize {
        self.order[i]
    }

    fn sorted_numbers(&self) -> Vec<usize> {
        let mut sorted_of = vec![0; self.order.iter().max().map_or(0, |last| last + 1)];
        self.order.iter().enumerate().for_each(|(sorted, &input)| sorted_of[input] = sorted);
        sorted_of
    }

    /// Turns name edges by their places, so they mean nothing once those are sorted.
    fn with_own_turns(&self, places: Arrangement) -> Arrangement {
        Arrangement { turns: if self.keeps_edges { places.turns } else { Vec::new() }, ..places }
    }
}
