//! What an order says of a box beside its shape: what it travels with, where it must go, and how it is stacked.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ContainerType, Model, Objective, ROUNDING, Resources, per_axis};
use crate::base::error::Result;
use crate::base::memory;
use crate::geometry::round::Footprint;
use crate::spec::{Item, Spec};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Handling {
    /// Counted from 1, and zero for none.
    pub group: u32,
    /// The boxes of that group, but for those that are oversize.
    pub group_size: u32,
    pub stack_group: u32,
    pub max_layers: u32,
    /// The only type of container that it may go in.
    pub container: Option<u16>,
    pub is_required: bool,
    pub is_aboard: bool,
    /// Whether it is left out because it fits no container.
    pub is_oversize: bool,
}

impl Handling {
    const PLAIN: Self = Self {
        group: 0,
        group_size: 0,
        stack_group: 0,
        max_layers: u32::MAX,
        container: None,
        is_required: false,
        is_aboard: false,
        is_oversize: false,
    };
}

/// Numbers the names from 1, in their alphabetical order.
pub(super) fn numbered(spec: &Spec, name: fn(&Item) -> &Option<String>) -> BTreeMap<&String, u32> {
    let mut numbers = BTreeMap::from_iter(spec.items.iter().filter_map(|item| Some((name(item).as_ref()?, 0))));
    (1..).zip(numbers.values_mut()).for_each(|(number, own)| *own = number);
    numbers
}

impl Model {
    #[inline]
    pub fn handling(&self, i: usize) -> &Handling {
        self.boxes.handling.get(i).unwrap_or(&Handling::PLAIN)
    }

    /// Whether a packing must have box `i` even though others may stay out.
    pub fn is_required(&self, i: usize) -> bool {
        self.handling(i).is_required || self.is_wholly_fixed(i)
    }

    /// Whether every packing has box `i`.
    pub fn must_go_in(&self, i: usize) -> bool {
        if self.objective == Objective::Value { self.is_required(i) } else { !self.handling(i).is_oversize }
    }

    /// Whether `in` lets box `i` into a container of this type.
    pub fn may_go_in(&self, i: usize, container: usize) -> bool {
        self.handling(i).container.is_none_or(|own| usize::from(own) == container)
    }

    /// The boxes of each group, but for those that are oversize.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let is_member = |&i: &usize| self.handling(i).group > 0 && !self.handling(i).is_oversize;
        let (mut members, group) =
            (Vec::from_iter((0..self.boxes.handling.len()).filter(is_member)), |i| self.handling(i).group);
        members.sort_by_key(|&i| group(i));
        members.chunk_by(|&i, &j| group(i) == group(j)).map(<[usize]>::to_vec).collect()
    }

    /// By its sides, its door and its payload.
    pub fn fits_alone(&self, i: usize, container: &ContainerType) -> bool {
        let room = |k: usize| {
            let between_walls = self.outer_side(container, k) * (1.0 + ROUNDING) - 2.0 * self.wall_gap(i)[k];
            between_walls.min(container.vehicle.door[k] * (1.0 + ROUNDING))
        };
        let (rooms, diameter) = (Vec::from_iter((0..self.dim).map(room)), container.sides[0] * (1.0 + ROUNDING));
        container.count > 0
            && self.may_go_in(i, container.number)
            && Resources::used(self.weight(i), 0).are_within(container.limits.times(1.0 + ROUNDING))
            && match container.shape.is_round() {
                true => (self.orientations(i).list(self.size(i), &rooms, 6).iter()).any(|size| {
                    let reach = Footprint::new(&[0.0; 2], size, self.is_round(i)).farthest_from([0.0; 2]);
                    (0..self.dim).all(|k| size[k] <= rooms[k]) && 2.0 * (reach + self.round_wall_gap(i)) <= diameter
                }),
                false => self.orientations(i).fit(&mut per_axis(self.size(i), 0.0)[..self.dim], &rooms),
            }
    }

    /// Fills in the list, and leaves out of it what has no effect under the objective.
    pub(super) fn set_handling(&mut self, spec: &Spec) -> Result<()> {
        let (groups, stack_groups) = (numbered(spec, |item| &item.group), numbered(spec, |item| &item.stack_group));
        let has_choice = matches!(spec.objective, Objective::Value | Objective::Containers);
        let of_item = |item: &Item| Handling {
            group: item.group.as_ref().filter(|_| has_choice).map_or(0, |name| groups[name]),
            stack_group: item
                .stack_group
                .as_ref()
                .filter(|_| spec.reads_stacking())
                .map_or(0, |name| stack_groups[name]),
            max_layers: item
                .max_layers
                .filter(|_| spec.reads_stacking())
                .map_or(u32::MAX, |most| most.min(1 << 30) as u32),
            container: item.container.map(|number| number.min(u16::MAX.into()) as u16),
            is_required: item.required && spec.objective == Objective::Value,
            is_aboard: item.aboard,
            ..Handling::PLAIN
        };
        let may_leave = spec.leave_oversize && spec.objective == Objective::Containers;
        if !may_leave && spec.items.iter().all(|item| of_item(item) == Handling::PLAIN) {
            return Ok(());
        }
        self.boxes.handling = memory::with_capacity(spec.count(), "the boxes")?;
        for item in &spec.items {
            let first = self.boxes.handling.len();
            self.boxes.handling.extend(std::iter::repeat_n(of_item(item), item.count));
            let is_oversize = may_leave && !self.containers.iter().any(|listed| self.fits_alone(first, listed));
            self.boxes.handling[first..].iter_mut().for_each(|own| own.is_oversize = is_oversize);
        }
        // With nothing to pack, the answer is why no box fits.
        if self.boxes.handling.iter().all(|own| own.is_oversize) {
            self.boxes.handling.iter_mut().for_each(|own| own.is_oversize = false);
        }
        for members in self.groups() {
            let is_required = spec.objective == Objective::Value && members.iter().any(|&i| self.is_required(i));
            let container = members.iter().find_map(|&i| self.handling(i).container);
            for &i in &members {
                let own = &mut self.boxes.handling[i];
                (own.group_size, own.is_required) = (members.len() as u32, is_required);
                own.container = own.container.or(container);
            }
        }
        Ok(())
    }
}
