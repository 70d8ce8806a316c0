//! The checks of each key on its own. Those of keys together are the model's, since keys may be set in any order.

use std::fmt::Display;

use super::{Apart, Axle, Container, Gap, Item, Shape, Spec, Zone};
use crate::base::error::{Error, Result};
use crate::model::checks::{amount, distance, length, limit, slice};
use crate::model::{
    LONGEST_LENGTH, MAX_BOXES, MAX_CONTAINER_TYPES, MAX_LINKS, MAX_PAIR_GAPS, MAX_ZONES, SHORTEST_LENGTH,
};

/// A result repeats a name for each copy of its box, and must stay within its own limit on size.
pub const MAX_NAME_LETTERS: usize = 256;
pub const MAX_NOTES: usize = 32;

/// What a number in a file measures. The readers check each, since only they can say where it stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Size,
    Gap,
    Count,
    Index,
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
            Self::Index => (value >= 0.0 && is_whole, "a box's number must be whole, from 0"),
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

fn check_offsets(offsets: &[f64], size: &[f64]) -> Result<()> {
    per_axis(offsets, size.len())?;
    offsets.iter().zip(size).enumerate().try_for_each(|(k, (offset, edge))| {
        require(offset.abs() <= edge / 2.0, || {
            format!(
                "it is {offset:?} from the middle on axis {k}, which is outside the box: that edge is {edge:?} long"
            )
        })
    })
}

/// `size` is empty for the free container.
fn check_shape(shape: Shape, dim: usize, size: &[f64]) -> Result<()> {
    require(!shape.is_round() || matches!(dim, 2 | 3), || {
        format!("a cylinder needs 2 or 3 axes, and there are {dim}")
    })?;
    require(!shape.is_round() || size.first() == size.get(1), || {
        format!("a cylinder's first two sizes are both its diameter, but they are {} and {}", size[0], size[1])
    })
}

fn check_cylinder(item: &Item) -> Result<()> {
    check_shape(item.shape, item.size.len(), &item.size)?;
    require(item.vertical.as_ref().is_none_or(|edges| edges.len() == 2 || !edges[..2].contains(&true)), || {
        "vertical: a cylinder stands upright, so only its last edge can be true".into()
    })?;
    let off_axis = item.center_of_mass.as_ref().map_or(0.0, |offsets| offsets[0].hypot(offsets[1]));
    require(off_axis <= item.size[0] / 2.0, || {
        format!("center_of_mass: it is {off_axis} from the axis, which is outside the cylinder")
    })
}

/// The texts of an item beside its name, and what it holds.
fn check_texts(item: &Item) -> Result<()> {
    within("group", check_name(item.group.as_deref()))?;
    within("stack_group", check_name(item.stack_group.as_deref()))?;
    within("class", item.class.iter().try_for_each(|class| check_name(Some(class))))?;
    check_length_of("notes on a box", item.notes.len(), MAX_NOTES)?;
    let mut notes = item.notes.iter().flat_map(|(heading, text)| [heading, text]);
    within("notes", notes.try_for_each(|text| check_name(Some(text))))?;
    item.contents.iter().try_for_each(|content| {
        let lists = per_axis(&content.at, item.size.len()).and(per_axis(&content.size, item.size.len()));
        let mut lengths = content.at.iter().chain(content.size.iter());
        let lengths = lengths.try_for_each(|&length| distance("a length", length));
        within("contents", check_name(content.name.as_deref()).and(lists).and(lengths))
    })
}

/// Refuses a list that is longer than `most`.
pub(crate) fn check_length_of(name: &str, length: usize, most: usize) -> Result<()> {
    if length > most { Err(Error::too_large(format!("there are more than {most} {name}"))) } else { Ok(()) }
}

impl Spec {
    /// Checks a problem whose fields have been read or changed, and counts its boxes.
    pub fn settle(&mut self) -> Result<()> {
        let mut listed = std::mem::take(&mut self.items);
        self.count = 0;
        for (at, item) in listed.iter().enumerate() {
            self.check_item(item).or_else(|error| within(entry_name("boxes", at, item.name.as_deref()), Err(error)))?;
            self.count += item.count;
            // The first one tells the dimension. A second list of all would take as much memory again.
            self.items.extend(
                (self.items.is_empty() && item.count > 0).then(|| Item { size: item.size.clone(), ..Item::default() }),
            );
        }
        listed.retain(|item| item.count > 0);
        self.items = listed;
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
        within(
            "center_of_mass",
            item.center_of_mass.iter().try_for_each(|offsets| check_offsets(offsets, &item.size)),
        )?;
        if item.shape.is_round() {
            check_cylinder(item)?;
        }
        if let Some(surface) = item.mount.iter().find(|surface| surface.axis >= dim) {
            return Err(Error::argument(format!("mount: in {dim}D there is no face {}", surface.face())));
        }
        require(item.max_layers != Some(0), || "max_layers counts the box itself, so it must be 1 or more".into())?;
        check_texts(item)?;
        require(!item.aboard || item.at.as_ref().is_some_and(|at| !at.contains(&None)), || {
            "aboard needs `at` on every axis".into()
        })?;
        let Some(at) = &item.at else { return Ok(()) };
        // On a pallet, a box may begin before the deck.
        let overhang = self.all_containers().filter_map(|own| own.overhang).fold(0.0, f64::max);
        let place = |&at: &f64| distance("a fixed place", if at < 0.0 { at + overhang } else { at });
        within("at", per_axis(at, dim).and(at.iter().flatten().try_for_each(place)))
    }

    fn check_owners(&self, item: &Item) -> Result<()> {
        if let Some(owner) = item.mount.iter().filter_map(|surface| surface.owner).find(|&owner| owner >= self.count) {
            return Err(Error::argument(format!("mount names box {owner}; the boxes are 0 to {}", self.count - 1)));
        }
        Ok(())
    }

    /// Checks every key but the boxes.
    fn check(&self) -> Result<()> {
        require(self.count > 0, || "there are no boxes".into())?;
        within("gap", check_gap(self.gap.as_ref(), self.dim()))?;
        within("wall_gap", check_gap(self.wall_gap.as_ref(), self.dim()))?;
        check_length_of("pair gaps", self.pair_gaps.len(), MAX_PAIR_GAPS)?;
        self.pair_gaps.iter().try_for_each(|(&(i, j), &gap)| self.check_pair_gap(i, j, gap))?;
        for (at, item) in self.items.iter().enumerate().filter(|(_, item)| !item.mount.is_empty()) {
            within(entry_name("boxes", at, item.name.as_deref()), self.check_owners(item))?;
        }
        let surfaces = self.items.iter().map(|item| item.count * item.mount.len()).sum();
        check_length_of("surfaces of mounts", surfaces, MAX_PAIR_GAPS)?;
        for (at, Apart { classes, gap }) in self.apart.iter().enumerate() {
            let names = classes.iter().try_for_each(|class| check_name(Some(class)));
            within(entry_name("apart", at, None), names.and(gap.map_or(Ok(()), |gap| distance("the gap", gap))))?;
        }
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
        require(listed.max_aspect.is_none(), || "max_aspect belongs to `container`".into())?;
        slice("a container's sides", listed.size.len(), self.dim())?;
        for (k, &side) in listed.size.iter().enumerate() {
            length(format_args!("side {k} of container {}", number + 1), side)?;
        }
        amount(format_args!("the cost of container {}", number + 1), listed.cost())?;
        self.check_contents(listed)
    }

    /// The keys that free and listed containers share.
    fn check_contents(&self, container: &Container) -> Result<()> {
        check_shape(container.shape, self.dim(), &container.size)?;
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
        let (aspect, interlock) = (container.max_aspect.unwrap_or(1.0), container.interlock.unwrap_or(0.0));
        require(aspect >= 1.0, || format!("the max_aspect is {aspect:?}; it must be 1 or more"))?;
        require((0.0..=1.0).contains(&interlock), || {
            format!("the interlock is {interlock:?}; it must be from 0 to 1")
        })?;
        container.overhang.map_or(Ok(()), |overhang| distance("the overhang", overhang))?;
        container.deck.map_or(Ok(()), |deck| distance("the deck", deck))?;
        container.tare.map_or(Ok(()), |tare| amount("the tare", tare))?;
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
