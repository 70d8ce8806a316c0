//! The gaps between boxes: one common gap per axis, and a sparse list of pairs that differ from it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{MAX_DIM, MAX_PAIR_GAPS, PerAxis};
use crate::base::error::{Error, Result};
use crate::base::memory;

const PURPOSE: &str = "the pair gaps";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PairGaps {
    common: PerAxis<f64>,
    /// After a full matrix every pair has its own gap, so the common one no longer changes.
    from_matrix: bool,
    /// Per box, its partners in ascending order. Empty until a pair is listed.
    partners: Vec<Vec<(u32, f64)>>,
    listed_pairs: usize,
}

impl PairGaps {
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

    pub(super) fn set_common(&mut self, gap: PerAxis<f64>) {
        if !self.from_matrix {
            self.common = gap;
        }
    }

    pub(super) fn widen(&mut self, length: f64) {
        let own = self.partners.iter_mut().flatten().map(|partner| &mut partner.1);
        self.common.iter_mut().chain(own).for_each(|gap| *gap += length);
    }

    pub(super) fn set(&mut self, i: usize, j: usize, gap: f64, count: usize) -> Result<()> {
        if self.listed(i, j).is_none() {
            if self.listed_pairs == MAX_PAIR_GAPS {
                return Err(Error::too_large(format!(
                    "more than {MAX_PAIR_GAPS} pairs have a gap of their own; set the usual gap as the common one"
                )));
            }
            if self.partners.is_empty() {
                self.partners = memory::filled(Vec::new(), count, PURPOSE)?;
            }
            for end in [i, j] {
                let list = &mut self.partners[end];
                list.try_reserve(1).map_err(|_| memory::shortage(32 * list.len(), PURPOSE))?;
            }
            self.listed_pairs += 1;
        }
        for (end, other) in [(i, j as u32), (j, i as u32)] {
            let list = &mut self.partners[end];
            match list.binary_search_by_key(&other, |partner| partner.0) {
                Ok(at) => list[at].1 = gap,
                Err(at) => list.insert(at, (other, gap)),
            }
        }
        Ok(())
    }

    /// Reads a symmetric matrix, listing only the entries that differ from its majority value.
    pub(super) fn from_matrix(matrix: &[f64], count: usize) -> Result<Self> {
        let pairs = || (0..count).flat_map(|i| (i + 1..count).map(move |j| (i, j, matrix[i * count + j])));
        let (common, _) = pairs().fold((0.0, 0_usize), |(leader, lead), (_, _, gap)| match lead {
            0 => (gap, 1),
            _ if gap == leader => (leader, lead + 1),
            _ => (leader, lead - 1),
        });
        let mut gaps = Self { common: [common; MAX_DIM], from_matrix: true, ..Self::default() };
        for (i, j, gap) in pairs().filter(|pair| pair.2 != common) {
            gaps.set(i, j, gap, count)?;
        }
        Ok(gaps)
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
