//! The problem as a program states it: typed setters of its keys.

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::checks::{self, amount, distance, length, limit, slice};
use crate::model::{MAX_CONTAINER_TYPES, MAX_LINKS, MAX_PAIR_GAPS, MAX_ZONES, Model, Turns};
use crate::spec::{Container, FreeAxes, Gap, Item, Objective, Spec, UNLIMITED, Zone, check_length_of};

/// Boxes to pack, the containers for them, the rules and the objective.
///
/// Slices go box by box (`sizes[i * dim + k]`). A setter that fails changes nothing. Up is the last axis, and the
/// door is the high wall of axis 0. Places are low corners, measured from the container's low corner.
#[derive(Clone, Debug)]
pub struct Problem(#[doc(hidden)] pub Spec);

/// The setters take infinity for no limit.
fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// Adds an entry to a list that may hold `most`.
fn push<T>(list: &mut Vec<T>, entry: T, most: usize, name: &str) -> Result<()> {
    check_length_of(name, list.len() + 1, most)?;
    list.try_reserve(1).map_err(|_| memory::shortage(2 * size_of::<T>() * list.len(), name))?;
    list.push(entry);
    Ok(())
}

/// The boxes.
impl Problem {
    /// A problem with no gaps, balance, turns or limits, in which a box's weight is its volume.
    pub fn new(dim: usize, sizes: &[f64]) -> Result<Self> {
        let count = sizes.len() / dim.max(1);
        checks::count(dim as i64, count as i64)?;
        slice("sizes", sizes.len(), count * dim)?;
        for (at, &edge) in sizes.iter().enumerate() {
            length(format_args!("the size of box {} on axis {}", at / dim, at % dim), edge)?;
        }
        let mut spec = Spec::default();
        spec.items = memory::with_capacity(count, "the boxes")?;
        memory::ensure_room(count * (8 * dim + 24), "the boxes")?;
        for size in sizes.chunks(dim) {
            spec.add(Item { size: size.to_vec().into(), count: 1, ..Item::default() })?;
        }
        Ok(Self(spec))
    }

    /// The number of axes.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }

    /// The number of boxes.
    pub fn count(&self) -> usize {
        self.0.count()
    }

    #[doc(hidden)]
    pub fn model(&self) -> Result<Model> {
        Model::of(&self.0)
    }

    /// Checks `values`, of which each box has `width`, and hands each box's to `set`.
    fn set_each<T: Copy + PartialEq>(
        &mut self,
        (name, values, width): (&str, &[T], usize),
        check: impl Fn(usize, usize, T) -> Result<()>,
        set: impl FnMut(&mut Item, &[T]),
    ) -> Result<()> {
        slice(name, values.len(), self.count() * width)?;
        values.iter().enumerate().try_for_each(|(at, &value)| check(at / width, at % width, value))?;
        self.0.set_each(|i| &values[i * width..][..width], set)
    }

    /// One weight per box, acting at its centre. Zero is allowed.
    pub fn set_weights(&mut self, weights: &[f64]) -> Result<()> {
        let check = |i, _, weight: f64| match weight {
            0.0..f64::INFINITY => Ok(()),
            _ => {
                Err(Error::argument(format!("the weight of box {i} is {weight:?}; it must be finite and not negative")))
            }
        };
        self.set_each(("weights", weights, 1), check, |item, own| item.weight = Some(own[0]))
    }

    /// One value per box, for [`Objective::Value`]. At first a box's value is its volume.
    pub fn set_values(&mut self, values: &[f64]) -> Result<()> {
        let check = |i, _, value| amount(format_args!("the value of box {i}"), value);
        self.set_each(("values", values, 1), check, |item, own| item.value = Some(own[0]))
    }

    /// Per box, its gap to every wall.
    pub fn set_wall_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        let check = |i, _, gap| distance(format_args!("the wall gap of box {i}"), gap);
        self.set_each(("wall gaps", gaps, 1), check, |item, own| item.wall_gap = Some(Gap::of(own)))
    }

    /// Per box and axis, its gap to both walls of that axis.
    pub fn set_axis_wall_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        let check = |i, k, gap| distance(format_args!("the wall gap of box {i} on axis {k}"), gap);
        self.set_each(("wall gaps", gaps, self.dim()), check, |item, own| item.wall_gap = Some(Gap::of(own)))
    }

    /// Per box, the quarter turns it may make.
    pub fn set_turns(&mut self, turns: &[Turns]) -> Result<()> {
        let set = |item: &mut Item, own: &[Turns]| {
            (item.rotate, item.this_side_up, item.vertical) = (Some(own[0]), false, None);
        };
        self.set_each(("turns", turns, 1), |_, _, _| Ok(()), set)
    }

    /// Per box and given edge, whether that edge may stand vertical. The box may then turn about it.
    /// This replaces a box's turns, unless none of its edges is set.
    pub fn set_vertical(&mut self, vertical: &[bool]) -> Result<()> {
        let set = |item: &mut Item, edges: &[bool]| {
            if edges.contains(&true) {
                item.vertical = Some(edges.to_vec().into());
            }
        };
        self.set_each(("vertical", vertical, self.dim()), |_, _, _| Ok(()), set)
    }

    /// Per box, the most weight on it: 0 if it is fragile, infinite for no limit. A limit needs support.
    pub fn set_max_loads(&mut self, loads: &[f64]) -> Result<()> {
        let check = |i, _, load| limit(format_args!("the max_load of box {i}"), load);
        self.set_each(("max loads", loads, 1), check, |item, own| item.max_load = finite(own[0]))
    }

    /// Per box, the stop at which it leaves: 1 is the first, and 0 exempts it. No box of a later stop is above a
    /// box, or between it and the door.
    pub fn set_stops(&mut self, stops: &[u32]) -> Result<()> {
        self.set_each(("stops", stops, 1), |_, _, _| Ok(()), |item, own| item.stop = (own[0] > 0).then_some(own[0]))
    }

    /// Per box and axis, where its low face must be, or `None`. A box whose height is fixed needs no support,
    /// but weighs on the boxes that it touches below. One that is fixed on every axis is never left out.
    pub fn set_fixed(&mut self, at: &[Option<f64>]) -> Result<()> {
        let check = |i, k, place: Option<f64>| {
            place.map_or(Ok(()), |place| distance(format_args!("the fixed place of box {i} on axis {k}"), place))
        };
        let set = |item: &mut Item, own: &[Option<f64>]| {
            item.at = own.iter().any(Option::is_some).then(|| own.to_vec().into());
        };
        self.set_each(("fixed places", at, self.dim()), check, set)
    }
}

/// What holds between boxes.
impl Problem {
    /// The gap between any two boxes that have no gap of their own.
    pub fn set_gap(&mut self, gap: f64) -> Result<()> {
        distance("the gap", gap)?;
        self.set_axis_gaps(&[gap; crate::model::MAX_DIM][..self.dim()])
    }

    /// Per axis, the gap between any two boxes that have no gap of their own.
    pub fn set_axis_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        slice("gaps", gaps.len(), self.dim())?;
        gaps.iter().enumerate().try_for_each(|(k, &gap)| distance(format_args!("the gap on axis {k}"), gap))?;
        if !self.0.origin.has_gap_matrix {
            self.0.gap = Some(Gap::of(gaps));
        }
        Ok(())
    }

    /// The gap between boxes `i` and `j`, in place of the common one.
    pub fn set_pair_gap(&mut self, i: usize, j: usize, gap: f64) -> Result<()> {
        /// So many pairs take a small part of the headroom.
        const PAIRS_PER_CHECK: usize = 256;
        self.0.check_pair_gap(i, j, gap)?;
        let (pair, listed) = ((i.min(j), i.max(j)), self.0.pair_gaps.len());
        if listed == MAX_PAIR_GAPS && !self.0.pair_gaps.contains_key(&pair) {
            return Err(Error::too_large(format!(
                "more than {MAX_PAIR_GAPS} pairs have a gap of their own; set the usual gap as the common one"
            )));
        } else if listed.is_multiple_of(PAIRS_PER_CHECK) {
            memory::ensure_room(0, "the pair gaps")?;
        }
        self.0.pair_gaps.insert(pair, gap);
        Ok(())
    }

    /// Gives every pair its own gap from a symmetric matrix, whose diagonal is not read.
    #[doc(hidden)]
    pub fn set_gap_matrix(&mut self, matrix: &[f64]) -> Result<()> {
        let count = self.count();
        slice("the gap matrix", matrix.len(), count * count)?;
        let pairs = || (0..count).flat_map(|i| (i + 1..count).map(move |j| (i, j, matrix[i * count + j])));
        for (i, j, above) in pairs() {
            self.0.check_pair_gap(i, j, above)?;
            let below = matrix[j * count + i];
            if above != below {
                return Err(Error::argument(format!(
                    "the gap matrix has {above:?} at ({i}, {j}) and {below:?} at ({j}, {i}); it must be symmetric"
                )));
            }
        }
        // Only the entries that differ from the majority are listed (Boyer and Moore's vote).
        let (common, _) = pairs().fold((0.0, 0_usize), |(leader, lead), (_, _, gap)| match lead {
            0 => (gap, 1),
            _ if gap == leader => (leader, lead + 1),
            _ => (leader, lead - 1),
        });
        let earlier = std::mem::take(&mut self.0.pair_gaps);
        let listed = pairs().filter(|pair| pair.2 != common).try_for_each(|(i, j, gap)| self.set_pair_gap(i, j, gap));
        match listed {
            Ok(()) => (self.0.gap, self.0.origin.has_gap_matrix) = (Some(Gap::Every(common)), true),
            Err(_) => self.0.pair_gaps = earlier,
        }
        listed
    }

    /// A connection for [`Objective::Links`], which costs `weight` times the L1 distance of the two centres.
    pub fn add_link(&mut self, i: usize, j: usize, weight: f64) -> Result<()> {
        self.0.check_link(i, j, weight)?;
        push(&mut self.0.links, (i, j, weight), MAX_LINKS, "links")
    }

    /// Every box is on the floor, or rests on other boxes with this share of its base: from 0.5 to 1.
    /// With 0, as at first, boxes may float.
    pub fn set_support(&mut self, share: f64) -> Result<()> {
        Spec::check_support(share).map(|()| self.0.support = share)
    }

    /// Per axis, how far the centre of gravity may lie from its target, at first the middle. Infinity frees an axis.
    pub fn set_balance(&mut self, tolerance: &[f64]) -> Result<()> {
        self.0.check_tolerance(tolerance)?;
        self.0.balance_mut().tolerance = tolerance.iter().copied().map(finite).collect();
        Ok(())
    }

    /// Per axis, where the centre of gravity should be, from the container's middle. It counts on the axes that
    /// have a tolerance.
    pub fn set_balance_target(&mut self, target: &[f64]) -> Result<()> {
        self.0.check_target(target)?;
        self.0.balance_mut().target = Some(target.iter().copied().map(Some).collect());
        Ok(())
    }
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

    /// Per axis, the least and the greatest side. Zero and infinity leave an end free.
    pub fn set_side_limits(&mut self, min: &[f64], max: &[f64]) -> Result<()> {
        self.0.check_side_limits(min, max)?;
        let stated = |sides: &[f64]| Some(sides.iter().copied().map(finite).collect::<FreeAxes>());
        let free = self.container(None)?;
        (free.min, free.max) = (stated(min), stated(max));
        Ok(())
    }

    /// Lists a type of container, of which there are `count`, or any number for `None`. Returns its number.
    pub fn add_container(&mut self, sides: &[f64], count: Option<usize>, cost: f64) -> Result<usize> {
        let (number, size) = (self.0.containers.len(), memory::copied(sides, "a container")?.into());
        // An absent count would mean 1 under the objective `Value`.
        let listed = Container { size, count: count.or(Some(UNLIMITED)), cost: Some(cost), ..Container::default() };
        self.0.check_listed(number, &listed)?;
        push(&mut self.0.containers, listed, MAX_CONTAINER_TYPES, "types of container").map(|()| number)
    }

    fn container(&mut self, container: Option<usize>) -> Result<&mut Container> {
        let (Some(number), listed) = (container, self.0.containers.len()) else {
            return Ok(self.0.container.get_or_insert_default());
        };
        let absent = || Error::argument(format!("there is no container {number}; {listed} are listed, counted from 0"));
        self.0.containers.get_mut(number).ok_or_else(absent)
    }

    /// The most weight in a listed `container`, or for `None` in the free one of [`Objective::Volume`].
    pub fn set_payload(&mut self, container: Option<usize>, payload: f64) -> Result<()> {
        limit("the payload", payload)?;
        self.container(container).map(|container| container.payload = finite(payload))
    }

    /// A zone that boxes treat as a wall, with its low corner `at`. It carries nothing.
    /// `container` is as for [`Self::set_payload`].
    pub fn add_keep_out(&mut self, container: Option<usize>, at: &[f64], size: &[f64]) -> Result<()> {
        let zone = Zone { at: memory::copied(at, "a zone")?.into(), size: memory::copied(size, "a zone")?.into() };
        self.0.check_zone(&zone)?;
        push(&mut self.container(container)?.keep_out, zone, MAX_ZONES, "keep-out zones in a container")
    }
}
