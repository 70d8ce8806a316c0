//! A pallet's overhang. The model has it as a wall gap below zero, so the searches need not know it.

use super::{ContainerType, Model};

impl Model {
    /// Lets the boxes stand out by `overhang` in all, on the floor's axes. They keep their distance from the zones.
    pub(super) fn set_overhang(&mut self, overhang: f64) {
        let (more, dim) = (overhang - std::mem::replace(&mut self.overhang, overhang), self.dim);
        if more == 0.0 {
            return;
        }
        self.boxes.wall_gaps.chunks_mut(dim).flat_map(|gaps| &mut gaps[..dim - 1]).for_each(|gap| *gap -= more);
        for zone in self.keep_out.iter_mut().chain(self.containers.iter_mut().flat_map(|own| &mut own.keep_out)) {
            (0..dim - 1).for_each(|k| (zone.low[k], zone.high[k]) = (zone.low[k] - more, zone.high[k] + more));
        }
    }

    /// The wall gap of box `i` without the overhang.
    pub fn stated_wall_gap(&self, i: usize, axis: usize) -> f64 {
        self.wall_gap(i)[axis] + if axis < self.up() { self.overhang } else { 0.0 }
    }

    /// The overhang that a container has on `axis` beyond that in the wall gaps, which is the least of any.
    #[inline]
    pub fn extra_overhang(&self, container: &ContainerType, axis: usize) -> f64 {
        if axis < self.up() { container.overhang - self.overhang } else { 0.0 }
    }

    /// The side with that overhang at both ends.
    pub fn outer_side(&self, container: &ContainerType, axis: usize) -> f64 {
        container.sides[axis] + 2.0 * self.extra_overhang(container, axis)
    }
}
