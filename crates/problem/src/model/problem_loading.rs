//! A problem's setters for its objective, its containers, and the rules of loading and layout.

use super::validation::{check_amount, check_distance, check_length, check_limit, check_slice};
use super::{ContainerType, MAX_CONTAINER_TYPES, MAX_PAIR_GAPS, MAX_ZONES, Objective, Problem, Zone, per_axis};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// Adds an entry to a list that may hold `most`.
fn push<T>(list: &mut Vec<T>, entry: T, most: usize, name: &str) -> Result<()> {
    if list.len() == most {
        return Err(Error::too_large(format!("there are more than {most} {name}")));
    }
    list.try_reserve(1).map_err(|_| memory::shortage(2 * size_of::<T>() * list.len(), name))?;
    list.push(entry);
    Ok(())
}

/// The objective and the containers.
impl Problem {
    /// What is to be best. Every objective but [`Objective::Volume`] needs [`Self::add_container`].
    pub fn set_objective(&mut self, objective: Objective) {
        self.0.objective = objective;
    }

    /// What is to be best.
    pub fn objective(&self) -> Objective {
        self.0.objective
    }

    /// Lists a type of container, of which there are `count`, or any number for `None`. Returns its number.
    pub fn add_container(&mut self, sides: &[f64], count: Option<usize>, cost: f64) -> Result<usize> {
        let number = self.0.containers.len();
        check_slice("a container's sides", sides.len(), self.dim())?;
        for (k, &side) in sides.iter().enumerate() {
            check_length(format_args!("side {k} of container {number}"), side)?;
        }
        check_amount(format_args!("the cost of container {number}"), cost)?;
        let (sides, count) = (per_axis(sides, 0.0), count.unwrap_or(usize::MAX));
        let container = ContainerType { sides, count, cost, payload: f64::INFINITY, keep_out: Vec::new() };
        push(&mut self.0.containers, container, MAX_CONTAINER_TYPES, "types of container")?;
        Ok(number)
    }

    fn payload_and_zones(&mut self, container: Option<usize>) -> Result<(&mut f64, &mut Vec<Zone>)> {
        let listed = self.0.containers.len();
        match container.map(|number| self.0.containers.get_mut(number).ok_or(number)) {
            None => Ok((&mut self.0.payload, &mut self.0.keep_out)),
            Some(Ok(container)) => Ok((&mut container.payload, &mut container.keep_out)),
            Some(Err(number)) => {
                Err(Error::argument(format!("there is no container {number}; {listed} are listed, counted from 0")))
            }
        }
    }

    /// The most weight in a listed `container`, or for `None` in the free one of [`Objective::Volume`].
    pub fn set_payload(&mut self, container: Option<usize>, payload: f64) -> Result<()> {
        check_limit("the payload", payload)?;
        *self.payload_and_zones(container)?.0 = payload;
        Ok(())
    }

    /// A zone that boxes treat as a wall, with its low corner `at`. It carries nothing.
    /// `container` is as for [`Self::set_payload`].
    pub fn add_keep_out(&mut self, container: Option<usize>, at: &[f64], size: &[f64]) -> Result<()> {
        check_slice("the place of a keep-out zone", at.len(), self.dim())?;
        check_slice("the size of a keep-out zone", size.len(), self.dim())?;
        let mut zone = Zone { low: per_axis(at, 0.0), high: per_axis(at, 0.0) };
        for k in 0..self.dim() {
            check_distance(format_args!("the place of a keep-out zone on axis {k}"), at[k])?;
            check_length(format_args!("the size of a keep-out zone on axis {k}"), size[k])?;
            zone.high[k] += size[k];
        }
        push(self.payload_and_zones(container)?.1, zone, MAX_ZONES, "keep-out zones in a container")
    }

    /// One value per box, for [`Objective::Value`]. At first a box's value is its volume.
    pub fn set_values(&mut self, values: &[f64]) -> Result<()> {
        check_slice("values", values.len(), self.count())?;
        values.iter().enumerate().try_for_each(|(i, &v)| check_amount(format_args!("the value of box {i}"), v))?;
        self.0.boxes.values = memory::copied(values, "the values")?;
        Ok(())
    }

    /// A connection for [`Objective::Links`], which costs `weight` times the L1 distance of the two centres.
    pub fn add_link(&mut self, i: usize, j: usize, weight: f64) -> Result<()> {
        if i.max(j) >= self.count() || i == j {
            return Err(Error::argument(format!(
                "a link names boxes {i} and {j}; it needs two different boxes from 0 to {}",
                self.count() - 1
            )));
        }
        check_amount(format_args!("the weight of the link between boxes {i} and {j}"), weight)?;
        push(&mut self.0.links, (i as u32, j as u32, weight), MAX_PAIR_GAPS, "links")
    }
}

/// The rules of loading and layout.
impl Problem {
    /// Every box is on the floor, or rests on other boxes with this share of its base: from 0.5 to 1.
    /// With 0, as at first, boxes may float.
    pub fn set_support(&mut self, share: f64) -> Result<()> {
        if share != 0.0 && !(0.5..=1.0).contains(&share) {
            return Err(Error::argument(format!("the support is {share:?}; it must be from 0.5 to 1, or 0 for none")));
        }
        self.0.support = share;
        Ok(())
    }

    /// Per box, the most weight on it: 0 if it is fragile, infinite for no limit. A limit needs support.
    pub fn set_max_loads(&mut self, loads: &[f64]) -> Result<()> {
        check_slice("max loads", loads.len(), self.count())?;
        loads
            .iter()
            .enumerate()
            .try_for_each(|(i, &load)| check_limit(format_args!("the max_load of box {i}"), load))?;
        let has_limit = loads.iter().any(|load| load.is_finite());
        self.0.boxes.max_loads = memory::copied(if has_limit { loads } else { &[] }, "the max loads")?;
        Ok(())
    }

    /// Per box, the stop at which it leaves: 1 is the first, and 0 exempts it. No box of a later stop is above a
    /// box, or between it and the door.
    pub fn set_stops(&mut self, stops: &[u32]) -> Result<()> {
        check_slice("stops", stops.len(), self.count())?;
        self.0.boxes.stops = memory::copied(stops, "the stops")?;
        Ok(())
    }

    /// Per box and axis, where its low face must be, or `None`. A box whose height is fixed needs no support,
    /// but weighs on the boxes that it touches below. One that is fixed on every axis is never left out.
    pub fn set_fixed(&mut self, at: &[Option<f64>]) -> Result<()> {
        let dim = self.dim();
        check_slice("fixed places", at.len(), self.count() * dim)?;
        for (cell, place) in at.iter().enumerate().filter_map(|(cell, place)| Some((cell, (*place)?))) {
            check_distance(format_args!("the fixed place of box {} on axis {}", cell / dim, cell % dim), place)?;
        }
        let has_place = at.iter().any(Option::is_some);
        self.0.boxes.fixed = memory::copied(if has_place { at } else { &[] }, "the fixed places")?;
        Ok(())
    }
}
