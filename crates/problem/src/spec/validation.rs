//! The checks of each key on its own. Those of keys together are the model's, since keys may be set in any order.

use std::fmt::Display;

use super::{Axle, Container, Gap, Item, Spec, Zone};
use crate::base::error::{Error, Result};
use crate::model::checks::{amount, distance, length, limit, slice};
use crate::model::{
    LONGEST_LENGTH, MAX_BOXES, MAX_CONTAINER_TYPES, MAX_LINKS, MAX_PAIR_GAPS, MAX_ZONES, SHORTEST_LENGTH,
};

/// A result repeats a name for each copy of its box, and must stay within its own limit on size.
pub const MAX_NAME_LETTERS: usize = 256;

/// What a number in a file measures. The readers check each, since only they can say where it stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Size,
    Gap,
    Count,
    Weight,
    Value,
    Stop,
}

impl Quantity {
    pub fn check(self, value: f64) -> Result<f64> {
        let is_whole = value.fract() == 0.0;
        let (holds, rule) = match self {
            Self::Size => {
                ((SHORTEST_LENGTH..=LONGEST_LENGTH).contains(&value), "a size must be positive, from 1e-30 to 1e30")
            }
            Self::Gap => ((0.0..=LONGEST_LENGTH).contains(&value), "a gap must be from 0 to 1e30"),
            Self::Count => (value >= 0.0 && is_whole, "a count must be a whole number, 0 or more"),
            Self::Weight => ((0.0..f64::INFINITY).contains(&value), "a weight must be finite and not negative"),
            Self::Value => ((0.0..f64::INFINITY).contains(&value), "a value must be finite and not negative"),
            Self::Stop => {
                ((1.0..=u32::MAX.into()).contains(&value) && is_whole, "a stop must be a whole number, from 1")
            }
        };
        require(holds, || format!("{rule}, but this is {value:?}")).map(|()| value)
    }
}

/// A user's text inside a message: short, and harmless to a terminal.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

pub fn check_name(name: Option<&str>) -> Result<()> {
    let letters = name.map_or(0, |name| name.chars().count());
    require(letters <= MAX_NAME_LETTERS, || {
        format!("the name has {letters} characters; the limit is {MAX_NAME_LETTERS}")
    })
}

fn require(holds: bool, words: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::argument(words())) }
}

/// Puts the place of a fault before its message.
fn within<T>(place: impl Display, checked: Result<T>) -> Result<T> {
    checked.map_err(|error| Error::new(error.kind, format!("{place}: {error}")))
}

fn entry_name(list: &str, at: usize, name: Option<&str>) -> String {
    name.map_or(format!("{list}[{at}]"), |name| format!("{list}[{at}] ({})", quoted(name)))
}

fn per_axis<T>(entries: &[T], dim: usize) -> Result<()> {
    require(entries.len() == dim, || format!("it has {} entries; it needs {dim}, one per axis", entries.len()))
}

fn check_gap(gap: Option<&Gap>, dim: usize) -> Result<()> {
    if let Some(Gap::Each(gaps)) = gap {
        per_axis(gaps, dim)?;
    }
    gap.iter().try_for_each(|gap| (0..dim).try_for_each(|axis| Quantity::Gap.check(gap.on(axis)).map(drop)))
}

fn check_axles(axles: &[Axle]) -> Result<()> {
    for &Axle { at, max } in axles {
        require(at.abs() <= LONGEST_LENGTH, || format!("one is at {at:?}, which is no place"))?;
        amount("the limit of one", max)?;
    }
    require(axles.is_empty() || matches!(axles, [a, b] if (a.at - b.at).abs() >= SHORTEST_LENGTH), || {
        "there must be two, at different places; give a group of axles as one, at its middle".into()
    })
}

/// Refuses a list that is longer than `most`.
pub(crate) fn check_length_of(name: &str, length: usize, most: usize) -> Result<()> {
    if length > most { Err(Error::too_large(format!("there are more than {most} {name}"))) } else { Ok(()) }
}

impl Spec {
    /// Checks a problem whose fields have been read or changed, and counts its boxes.
    pub fn settle(&mut self) -> Result<()> {
        let listed = std::mem::take(&mut self.items);
        (self.count, self.items) = (0, Vec::with_capacity(listed.len()));
        for (at, item) in listed.into_iter().enumerate() {
            self.check_item(&item)
                .or_else(|error| within(entry_name("boxes", at, item.name.as_deref()), Err(error)))?;
            self.count += item.count;
            self.items.extend((item.count > 0).then_some(item));
        }
        self.check()
    }

    /// Checks an item that is to follow those that there are.
    pub(super) fn check_item(&self, item: &Item) -> Result<()> {
        let (dim, first) = (item.size.len(), self.dim());
        check_name(item.name.as_deref())?;
        require(dim > 0, || "the size is empty; it needs one number per axis".into())?;
        require(first == 0 || dim == first, || format!("the size has {dim} numbers, but the first box has {first}"))?;
        self.edges(&item.size).try_for_each(|edge| Quantity::Size.check(edge).map(drop))?;
        if item.count > MAX_BOXES - self.count {
            return Err(Error::too_large(format!("its count takes the problem over the limit of {MAX_BOXES} boxes")));
        }
        item.weight.map(|weight| Quantity::Weight.check(weight)).transpose()?;
        item.value.map_or(Ok(()), |value| Quantity::Value.check(value).and(amount("the value", value)))?;
        within("max_load", item.max_load.map(|load| Quantity::Weight.check(load)).transpose())?;
        within("wall_gap", check_gap(item.wall_gap.as_ref(), dim))?;
        if let Some(edges) = &item.vertical {
            let stands = require(edges.contains(&true), || "some edge must be true".into());
            within("vertical", per_axis(edges, dim).and(stands))?;
        }
        let Some(at) = &item.at else { return Ok(()) };
        within("at", per_axis(at, dim).and(at.iter().flatten().try_for_each(|&at| distance("a fixed place", at))))
    }

    /// Checks every key but the boxes.
    fn check(&self) -> Result<()> {
        require(self.count > 0, || "there are no boxes".into())?;
        within("gap", check_gap(self.gap.as_ref(), self.dim()))?;
        within("wall_gap", check_gap(self.wall_gap.as_ref(), self.dim()))?;
        check_length_of("pair gaps", self.pair_gaps.len(), MAX_PAIR_GAPS)?;
        self.pair_gaps.iter().try_for_each(|(&(i, j), &gap)| self.check_pair_gap(i, j, gap))?;
        check_length_of("links", self.links.len(), MAX_LINKS)?;
        self.links.iter().try_for_each(|&(i, j, weight)| self.check_link(i, j, weight))?;
        within("balance", self.check_tolerance(&self.tolerances()).and(self.check_target(&self.targets())))?;
        Self::check_support(self.support)?;
        if let Some(free) = &self.container {
            let is_free = free.size.is_empty() && free.count.is_none() && free.cost.is_none();
            let shape = require(is_free, || "size, count and cost belong to an entry of `containers`".into());
            let [min, max] = self.side_limits();
            within("container", shape.and(self.check_side_limits(&min, &max)).and(self.check_contents(free)))?;
        }
        check_length_of("types of container", self.containers.len(), MAX_CONTAINER_TYPES)?;
        self.containers.iter().enumerate().try_for_each(|(at, listed)| {
            within(entry_name("containers", at, listed.name.as_deref()), self.check_listed(at, listed))
        })
    }

    fn check_pair(&self, name: &str, i: usize, j: usize) -> Result<()> {
        require(i.max(j) < self.count && i != j, || {
            format!("{name} names boxes {i} and {j}; it needs two different boxes from 0 to {}", self.count - 1)
        })
    }

    pub(crate) fn check_pair_gap(&self, i: usize, j: usize, gap: f64) -> Result<()> {
        self.check_pair("a pair gap", i, j)?;
        distance(format_args!("the gap between boxes {i} and {j}"), gap)
    }

    pub(crate) fn check_link(&self, i: usize, j: usize, weight: f64) -> Result<()> {
        self.check_pair("a link", i, j)?;
        amount(format_args!("the weight of the link between boxes {i} and {j}"), weight)
    }

    pub(crate) fn check_tolerance(&self, tolerance: &[f64]) -> Result<()> {
        slice("tolerance", tolerance.len(), self.dim())?;
        tolerance.iter().enumerate().try_for_each(|(k, &own)| {
            require(own >= 0.0, || {
                format!(
                    "the balance tolerance on axis {k} is {own:?}; it must be zero or more, or infinite to free the axis"
                )
            })
        })
    }

    pub(crate) fn check_target(&self, target: &[f64]) -> Result<()> {
        slice("the balance target", target.len(), self.dim())?;
        target.iter().enumerate().try_for_each(|(k, &own)| {
            require(own.abs() <= LONGEST_LENGTH, || {
                format!(
                    "the balance target on axis {k} is {own:?}; it must be from -{LONGEST_LENGTH:e} to {LONGEST_LENGTH:e}"
                )
            })
        })
    }

    pub(crate) fn check_support(share: f64) -> Result<()> {
        require(share == 0.0 || (0.5..=1.0).contains(&share), || {
            format!("the support is {share:?}; it must be from 0.5 to 1, or 0 for none")
        })
    }

    pub(crate) fn check_side_limits(&self, min: &[f64], max: &[f64]) -> Result<()> {
        slice("min sides", min.len(), self.dim())?;
        slice("max sides", max.len(), self.dim())?;
        min.iter().zip(max).enumerate().try_for_each(|(k, (&low, &high))| {
            distance(format_args!("the least side on axis {k}"), low)?;
            require(high > 0.0 && high >= low, || {
                format!(
                    "the greatest side on axis {k} is {high:?}; it must be positive and at least \
                     the least side, {low:?}, or infinite for no limit"
                )
            })
        })
    }

    pub(crate) fn check_listed(&self, number: usize, listed: &Container) -> Result<()> {
        check_name(listed.name.as_deref())?;
        require(listed.min.is_none() && listed.max.is_none(), || "min and max belong to `container`".into())?;
        slice("a container's sides", listed.size.len(), self.dim())?;
        for (k, &side) in listed.size.iter().enumerate() {
            length(format_args!("side {k} of container {}", number + 1), side)?;
        }
        amount(format_args!("the cost of container {}", number + 1), listed.cost())?;
        self.check_contents(listed)
    }

    /// The keys that free and listed containers share.
    fn check_contents(&self, container: &Container) -> Result<()> {
        container.payload.map_or(Ok(()), |payload| limit("the payload", payload))?;
        if let Some(door) = &container.door {
            let (found, needed) = (door.len(), self.dim() - 1);
            require(found == needed && found > 0, || {
                format!(
                    "the door has {found} entries; it needs one for each axis but the first, as in [2340, 2280] in 3D"
                )
            })?;
            door.iter().try_for_each(|&opening| length("the opening of the door", opening))?;
        }
        container.reach.map_or(Ok(()), |reach| distance("the reach", reach))?;
        require(container.reach.is_none() || container.door.is_some(), || "a reach needs a door".into())?;
        within("axles", check_axles(&container.axles))?;
        check_length_of("keep-out zones in a container", container.keep_out.len(), MAX_ZONES)?;
        container.keep_out.iter().try_for_each(|zone| self.check_zone(zone))
    }

    pub(crate) fn check_zone(&self, Zone { at, size }: &Zone) -> Result<()> {
        slice("the place of a keep-out zone", at.len(), self.dim())?;
        slice("the size of a keep-out zone", size.len(), self.dim())?;
        (0..self.dim()).try_for_each(|k| {
            distance(format_args!("the place of a keep-out zone on axis {k}"), at[k])?;
            length(format_args!("the size of a keep-out zone on axis {k}"), size[k])
        })
    }
}
