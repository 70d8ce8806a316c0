//! The surfaces that boxes are mounted on, and where each lets its box be.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Arrangement, Model, PerAxis};
use crate::base::error::Result;
use crate::base::memory;
use crate::geometry::round::Footprint;
use crate::spec::{Spec, Surface};

/// One of the surfaces that a box may lie against.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Mount {
    owner: Option<u32>,
    pub axis: usize,
    pub is_high: bool,
}

/// Per axis, the low end and the high one.
type Spans = PerAxis<[f64; 2]>;

impl Mount {
    /// The box whose face it is; `None` for a wall.
    pub fn owner(&self) -> Option<usize> {
        self.owner.map(|owner| owner as usize)
    }
}

/// Per box, its surfaces, or `None` if it needs none. In a part of a problem a box may have lost all of them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Mounts(Vec<Option<Vec<Mount>>>);

impl Mounts {
    pub(super) fn of(spec: &Spec) -> Result<Self> {
        let surfaces: usize = spec.items.iter().map(|item| item.count * item.mount.len()).sum();
        let mut all = memory::with_capacity(if surfaces > 0 { spec.count() } else { 0 }, "the mounts")?;
        memory::ensure_room(64 * surfaces, "the mounts")?;
        let mount =
            |&Surface { owner, axis, is_high }: &Surface| Mount { owner: owner.map(|i| i as u32), axis, is_high };
        let lists = spec.boxes().map(|item| (!item.mount.is_empty()).then(|| item.mount.iter().map(mount).collect()));
        all.extend(lists.take_while(|_| surfaces > 0));
        Ok(Self(all))
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|mounts| 24 + mounts.as_ref().map_or(0, |mounts| size_of_val(&mounts[..]) + 16)).sum()
    }

    pub(super) fn subset(&self, chosen: &[usize]) -> Self {
        let chosen = if self.0.is_empty() { &[] } else { chosen };
        let new_index: BTreeMap<usize, u32> = chosen.iter().copied().zip(0..).collect();
        let renumber = |mount: &Mount| match mount.owner() {
            Some(owner) => Some(Mount { owner: Some(*new_index.get(&owner)?), ..*mount }),
            None => Some(*mount),
        };
        Self(chosen.iter().map(|&i| Some(self.0[i].as_ref()?.iter().filter_map(renumber).collect())).collect())
    }
}

impl Model {
    #[inline]
    pub fn mounts(&self, i: usize) -> Option<&[Mount]> {
        self.mounts.0.get(i)?.as_deref()
    }

    pub fn has_mounts(&self) -> bool {
        self.mounts.0.iter().any(Option::is_some)
    }

    /// Whether a fixed height or a mount holds box `i`, so that it needs no support.
    #[inline]
    pub fn is_held(&self, i: usize) -> bool {
        self.fixed(i, self.up()).is_some() || self.mounts(i).is_some()
    }

    /// The boxes that box `i` may be mounted on.
    pub fn owners(&self, i: usize) -> impl Iterator<Item = usize> {
        self.mounts(i).into_iter().flatten().filter_map(Mount::owner)
    }

    /// The mounted boxes, each after those that it may be mounted on; or else a box on a circle of mounts.
    pub fn mounting_order(&self) -> std::result::Result<Vec<usize>, usize> {
        let (mut order, mut is_done, mut is_open) = (Vec::new(), BTreeMap::new(), Vec::new());
        for first in 0..self.mounts.0.len() {
            is_open.push(first);
            while let Some(&i) = is_open.last() {
                is_done.entry(i).or_insert(false);
                match self.owners(i).find(|owner| is_done.get(owner) != Some(&true)) {
                    Some(owner) if is_done.contains_key(&owner) => return Err(owner),
                    Some(owner) => is_open.push(owner),
                    None => {
                        let is_new = is_done.insert(i, true) == Some(false);
                        order.extend(is_open.pop().filter(|_| is_new && self.mounts(i).is_some()));
                    }
                }
            }
        }
        Ok(order)
    }

    /// Where the low corner of box `i` may be on a mount, as turned to `size`, from the low corner of a container with
    /// `sides`. `faces` gives those of the owner on an axis. A range is empty where the box is too large.
    pub fn on_mount(
        &self,
        (i, size): (usize, &[f64]),
        mount: &Mount,
        sides: &[f64],
        faces: impl Fn(usize, usize) -> [f64; 2],
    ) -> Spans {
        let (mut spans, k) = ([[f64::NEG_INFINITY, f64::INFINITY]; _], mount.axis);
        spans[k] = [match mount.owner() {
            Some(owner) => {
                (0..self.dim).for_each(|k| spans[k] = [faces(owner, k)[0], faces(owner, k)[1] - size[k]]);
                if mount.is_high { faces(owner, k)[1] } else { faces(owner, k)[0] - size[k] }
            }
            None if mount.is_high => sides[k] - self.stated_wall_gap(i, k) - size[k],
            None => self.stated_wall_gap(i, k),
        }; 2];
        spans
    }

    /// Of the mounts of box `i`, the one that is nearest if it has this centre and size among `places`; and per axis,
    /// the move that brings it there. One that is too large for a face has a way to go wherever it is.
    pub fn nearest_mount(
        &self,
        (i, center, size): (usize, &[f64], &[f64]),
        places: &Arrangement,
    ) -> Option<(Mount, PerAxis<f64>)> {
        let way_to = |mount: &Mount| {
            let faces = |j: usize, k: usize| [places.low(j, k), places.high(j, k)];
            let spans = self.on_mount((i, size), mount, &places.sides, faces);
            let on_axis = |k: usize| {
                let [to_least, to_most] = spans[k].map(|end| end - center[k] - (places.sides[k] - size[k]) / 2.0);
                if to_least > 0.0 { to_least } else { to_most.min(0.0) }
            };
            let mut way: PerAxis<f64> = std::array::from_fn(|k| if k < self.dim { on_axis(k) } else { 0.0 });
            if let Some(disc) = mount.owner().filter(|&j| self.is_round(j)).map(|j| self.footprint(places, j)) {
                let own = Footprint::new(center, size, self.is_round(i));
                let inwards = [0, 1].map(|k| disc.center[k] - center[k]).map(|leg| (leg.abs(), leg.signum()));
                let legs = [0, 1].map(|k| (inwards[k].0 + own.core[k]) * inwards[k].1);
                let share = own.excess_over(&disc).max(0.0) / legs[0].hypot(legs[1]).max(f64::MIN_POSITIVE);
                way[..2].copy_from_slice(&legs.map(|leg| leg * share));
            }
            (*mount, way)
        };
        let length = |way: &(Mount, PerAxis<f64>)| way.1.iter().map(|step| step.abs()).sum::<f64>();
        self.mounts(i)?.iter().map(way_to).min_by(|a, b| length(a).total_cmp(&length(b)))
    }

    /// Moves box `i` to the nearest of its mounts, and tells which that is.
    pub fn set_on_mount(&self, i: usize, places: &mut Arrangement) -> Option<Mount> {
        let (mount, way) = self.nearest_mount((i, places.center(i), places.size(i)), places)?;
        places.centers[i * self.dim..][..self.dim].iter_mut().zip(way).for_each(|(center, step)| *center += step);
        Some(mount)
    }
}
