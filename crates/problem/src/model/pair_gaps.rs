//! The gaps between boxes: one common gap per axis, and a sparse list of pairs that differ from it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{PerAxis, per_axis};
use crate::base::error::Result;
use crate::base::memory;
use crate::spec::Spec;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PairGaps {
    common: PerAxis<f64>,
    /// Per box, its partners in ascending order. Empty until a pair is listed.
    partners: Vec<Vec<(u32, f64)>>,
    listed_pairs: usize,
}

impl PairGaps {
    pub(super) fn of(spec: &Spec) -> Result<Self> {
        let (listed_pairs, purpose) = (spec.pair_gaps.len(), "the pair gaps");
        let mut partners = memory::filled(Vec::new(), if listed_pairs > 0 { spec.count() } else { 0 }, purpose)?;
        memory::ensure_room(64 * (listed_pairs + partners.len().min(2 * listed_pairs)), purpose)?;
        for (&(i, j), &gap) in &spec.pair_gaps {
            partners[i].push((j as u32, gap));
            partners[j].push((i as u32, gap));
        }
        Ok(Self { common: per_axis(&spec.gaps(), 0.0), partners, listed_pairs })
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
        self.listed(i, j).unwrap_or(self.common[axis])
    }

    /// The narrowest and the widest gap between box `i` and any of the other `count - 1`.
    pub fn range_of(&self, i: usize, count: usize, axis: usize) -> (f64, f64) {
        let partners = self.partners(i);
        let unlisted = (partners.len() + 1 < count || count == 1).then_some(self.common[axis]);
        let gaps = partners.iter().map(|partner| partner.1).chain(unlisted);
        gaps.fold((f64::INFINITY, 0.0), |(low, high), gap| (low.min(gap), high.max(gap)))
    }

    pub(super) fn widen(&mut self, length: f64) {
        let own = self.partners.iter_mut().flatten().map(|partner| &mut partner.1);
        self.common.iter_mut().chain(own).for_each(|gap| *gap += length);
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
        Self { listed_pairs: partners.iter().map(Vec::len).sum::<usize>() / 2, partners, ..*self }
    }
}
