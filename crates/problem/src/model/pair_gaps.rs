//! The gaps between boxes: one common gap per axis, those of classes, and a sparse list of pairs with their own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::classes::Classes;
use super::{Objective, PerAxis, per_axis};
use crate::base::error::Result;
use crate::base::memory;
use crate::spec::Spec;

/// Up to so many pairs, the gaps of classes in one container are listed, since more strategies take them so.
const FEW_PAIRS: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PairGaps {
    common: PerAxis<f64>,
    /// Per box, its partners in ascending order. Empty until a pair is listed.
    partners: Vec<Vec<(u32, f64)>>,
    listed_pairs: usize,
    /// A listed gap has that of its classes in it.
    pub classes: Classes,
}

impl PairGaps {
    pub(super) fn of(spec: &Spec) -> Result<Self> {
        let (mut classes, common) = (Classes::of(spec)?, per_axis(&spec.gaps(), 0.0));
        let mut implied = listed_classes(spec, &mut classes);
        for (i, item) in spec.boxes().enumerate() {
            implied.extend(item.mount.iter().filter_map(|surface| surface.owner).map(|j| ((i.min(j), i.max(j)), 0.0)));
        }
        let of_classes = |i: usize, j: usize| classes.gap(classes.of_box(i), classes.of_box(j));
        let stated = spec.pair_gaps.iter().filter(|(pair, _)| !implied.contains_key(pair));
        let stated = stated.map(|(&(i, j), &gap)| (i, j, gap.max(of_classes(i, j))));
        let (listed_pairs, purpose) = (stated.clone().count() + implied.len(), "the pair gaps");
        let mut partners = memory::filled(Vec::new(), if listed_pairs > 0 { spec.count() } else { 0 }, purpose)?;
        memory::ensure_room(64 * (listed_pairs + partners.len().min(2 * listed_pairs)), purpose)?;
        for (i, j, gap) in stated.chain(implied.iter().map(|(&(i, j), &gap)| (i, j, gap))) {
            partners[i].push((j as u32, gap));
            partners[j].push((i as u32, gap));
        }
        partners.iter_mut().for_each(|list: &mut Vec<(u32, f64)>| list.sort_unstable_by_key(|partner| partner.0));
        Ok(Self { common, partners, listed_pairs, classes })
    }

    /// The gap of every pair that is not listed.
    pub fn common(&self, axis: usize) -> f64 {
        self.common[axis]
    }

    pub fn listed_pairs(&self) -> usize {
        self.listed_pairs
    }

    pub fn partners(&self, i: usize) -> &[(u32, f64)] {
        self.partners.get(i).map_or(&[], Vec::as_slice)
    }

    pub fn listed(&self, i: usize, j: usize) -> Option<f64> {
        let partners = self.partners(i);
        let at = partners.binary_search_by_key(&(j as u32), |partner| partner.0);
        at.ok().map(|at| partners[at].1)
    }

    pub fn between(&self, i: usize, j: usize, axis: usize) -> f64 {
        let of_classes = || self.classes.gap(self.classes.of_box(i), self.classes.of_box(j));
        self.listed(i, j).unwrap_or_else(|| self.common[axis].max(of_classes()))
    }

    /// The narrowest and the widest gap between box `i` and any of the other `count - 1`.
    pub fn range_of(&self, i: usize, count: usize, axis: usize) -> (f64, f64) {
        let partners = self.partners(i);
        let unlisted = (partners.len() + 1 < count || count == 1).then_some(self.common[axis]);
        let gaps = partners.iter().map(|partner| partner.1).chain(unlisted);
        let of_classes = self.classes.gaps_of(i).map(|entry| entry.1).fold(0.0, f64::max);
        gaps.fold((f64::INFINITY, of_classes), |(low, high), gap| (low.min(gap), high.max(gap)))
    }

    pub(super) fn widen(&mut self, length: f64) {
        let own = self.partners.iter_mut().flatten().map(|partner| &mut partner.1);
        self.common.iter_mut().chain(own).for_each(|gap| *gap += length);
        self.classes.map_gaps(|gap| gap + length);
    }

    /// The gaps among some boxes, of which new box `i` is old box `chosen[i]`.
    pub(super) fn subset(&self, chosen: &[usize]) -> Self {
        let has_partners = |(_, old): &(u32, &usize)| !self.partners(**old).is_empty();
        let new_index: BTreeMap<u32, u32> =
            (0..).zip(chosen).filter(has_partners).map(|(new, &old)| (old as u32, new)).collect();
        let renumber = |&old: &usize| {
            let partners = self.partners(old).iter();
            let mut list: Vec<(u32, f64)> = partners.filter_map(|(j, gap)| Some((*new_index.get(j)?, *gap))).collect();
            list.sort_unstable_by_key(|partner| partner.0);
            list
        };
        let partners: Vec<_> = chosen.iter().filter(|_| !new_index.is_empty()).map(renumber).collect();
        let listed_pairs = partners.iter().map(Vec::len).sum::<usize>() / 2;
        Self { listed_pairs, partners, classes: self.classes.subset(chosen), ..*self }
    }
}

/// Takes the gaps out of `classes` and gives them pair by pair, where that says the same and the pairs are few.
fn listed_classes(spec: &Spec, classes: &mut Classes) -> BTreeMap<(usize, usize), f64> {
    let (members, gaps) = (Vec::from_iter((0..spec.count()).filter(|&i| classes.of_box(i) > 0)), spec.gaps());
    let is_one_container = !matches!(spec.objective, Objective::Value | Objective::Containers);
    if !is_one_container || members.len().pow(2) > 2 * FEW_PAIRS || gaps.iter().any(|&gap| gap != gaps[0]) {
        return BTreeMap::new();
    }
    let pairs = members.iter().flat_map(|&j| members.iter().take_while(move |&&i| i < j).map(move |&i| (i, j)));
    let with_gap = |(i, j)| {
        let (own, of_classes) =
            (*spec.pair_gaps.get(&(i, j)).unwrap_or(&gaps[0]), classes.gap(classes.of_box(i), classes.of_box(j)));
        (of_classes > own).then_some(((i, j), of_classes))
    };
    let listed = pairs.filter_map(with_gap).collect();
    classes.map_gaps(|_| 0.0);
    listed
}
