//! The orientations that a box may take. Every part of the search asks this one type.

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::Rotation;
use crate::base::random::Stream;
use crate::model::{MAX_DIM, PerAxis, per_axis};

/// The quarter turns a box may make.
// Their order enters the fingerprint, so it never changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Turns {
    /// Its edges stay on the axes they were given for.
    #[default]
    None,
    /// It turns about the last axis only.
    Upright,
    /// Any edge may lie along any axis.
    Any,
}

/// A length, true or on the grid.
pub trait Edge: Copy + Default + PartialOrd {}
impl<T: Copy + Default + PartialOrd> Edge for T {}

/// It speaks of edges by their rank, so it holds for a box in any orientation and any unit.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Orientations {
    /// How many leading axes may trade edges. No turns count as one such axis.
    turning_axes: u8,
    /// Where all axes trade: one bit for each edge that may not stand vertical, shortest first.
    barred: u8,
}

impl Orientations {
    pub fn of(turns: Turns, dim: usize) -> Self {
        let turning_axes = match turns {
            Turns::None => 1,
            Turns::Upright => (dim - 1).max(1),
            Turns::Any => dim,
        };
        Self { turning_axes: turning_axes as u8, barred: 0 }
    }

    /// A box that may stand on any edge for which `vertical` is set, and then turn about that.
    pub fn standing(size: &[f64], vertical: &[bool]) -> Self {
        let dim = size.len();
        let may_stand = |edge: f64| size.iter().zip(vertical).any(|(&other, &may)| may && other == edge);
        let barred = (0..dim).filter(|&k| !may_stand(size[k])).fold(0, |bits, k| bits | 1 << rank(size, k));
        match barred != 0 && size.iter().all(|&edge| may_stand(edge) == (edge == size[dim - 1])) {
            true => Self::of(Turns::Upright, dim),
            false => Self { turning_axes: dim as u8, barred },
        }
    }

    pub fn turning_axes(self) -> usize {
        usize::from(self.turning_axes)
    }

    pub fn can_turn(self) -> bool {
        self.turning_axes > 1
    }

    /// Whether the box may turn over, but not onto every face.
    pub fn has_barred_edge(self) -> bool {
        self.barred != 0
    }

    fn may_stand_on<E: Edge>(self, edges: &[E], edge: E) -> bool {
        let edges = &edges[..self.turning_axes()];
        self.barred == 0 || (0..edges.len()).any(|k| edges[k] == edge && self.barred >> rank(edges, k) & 1 == 0)
    }

    /// Whether a box whose turning edges are in this order stands on an edge that it may.
    pub fn is_allowed<E: Edge>(self, turned: &[E]) -> bool {
        self.may_stand_on(turned, turned[self.turning_axes() - 1])
    }

    /// Whether `turned` is one of the orientations of `size`.
    pub fn contains(self, size: &[f64], turned: &[f64]) -> bool {
        Rotation::between(size, turned, self.turning_axes(), 0).is_some() && self.is_allowed(turned)
    }

    /// The shortest edge that may lie along `axis`.
    pub fn shortest_edge(self, size: &[f64], axis: usize) -> f64 {
        let (axes, is_up) = (self.turning_axes(), axis + 1 == self.turning_axes());
        let edges = if axis < axes { &size[..axes] } else { &size[axis..=axis] };
        edges.iter().copied().filter(|&edge| !is_up || self.may_stand_on(size, edge)).fold(f64::INFINITY, f64::min)
    }

    /// Turns `edges` so that they rank like `pattern`, as nearly as is allowed.
    #[inline]
    pub fn align<E: Edge, P: PartialOrd>(self, edges: &mut [E], pattern: &[P]) {
        match_ranks(&mut edges[..self.turning_axes()], pattern);
        if !self.is_allowed(edges) {
            let wanted = edges[self.turning_axes() - 1];
            self.stand_under(edges, wanted, pattern);
        }
    }

    /// Stands the box on its longest allowed edge up to `height`, or else on its shortest.
    #[cold]
    fn stand_under<E: Edge, P: PartialOrd>(self, edges: &mut [E], height: E, pattern: &[P]) {
        let (up, ascending): (_, PerAxis<usize>) = (self.turning_axes() - 1, std::array::from_fn(|k| k));
        match_ranks(&mut edges[..=up], &ascending);
        let allowed = || (0..=up).filter(|&k| self.barred >> k & 1 == 0);
        let standing = allowed().rfind(|&k| edges[k] <= height).or(allowed().next()).unwrap_or(up);
        edges.swap(standing, up);
        match_ranks(&mut edges[..up], pattern);
    }

    /// Turns `edges` to fit within `limits`, and tells whether they do. If they do not, no orientation does.
    pub fn fit<E: Edge>(self, edges: &mut [E], limits: &[E]) -> bool {
        match self.barred {
            0 => self.align(edges, limits),
            _ => self.stand_under(edges, limits[self.turning_axes() - 1], limits),
        }
        edges.iter().zip(limits).all(|(edge, limit)| edge <= limit)
    }

    /// Turns `edges` at random, unless that would stand the box on a barred edge.
    #[inline]
    pub fn shuffle<E: Edge>(self, edges: &mut [E], stream: &mut Stream) {
        if self.can_turn() {
            let (axes, mut turned) = (self.turning_axes(), per_axis(edges, E::default()));
            turned[..axes].shuffle(stream);
            if self.is_allowed(&turned) {
                edges[..axes].copy_from_slice(&turned[..axes]);
            }
        }
    }

    /// Up to `most` distinct orientations within `limits`; one that is not, if there is none.
    pub fn list<E: Edge>(self, size: &[E], limits: &[E], most: usize) -> Vec<PerAxis<E>> {
        let mut first = per_axis(size, E::default());
        self.fit(&mut first[..size.len()], limits);
        let (mut found, mut next) = (vec![first], 0);
        // Barred orientations stay for now, since others are reached through them.
        while let Some(&known) = found.get(next).filter(|_| found.len() < most) {
            for (a, b) in (0..self.turning_axes()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let mut turned = known;
                turned.swap(a, b);
                if found.len() < most && (0..size.len()).all(|k| turned[k] <= limits[k]) && !found.contains(&turned) {
                    found.push(turned);
                }
            }
            next += 1;
        }
        found.retain(|turned| self.is_allowed(turned));
        found
    }
}

/// Reorders `edges` so that the n-th shortest lies where `pattern` has its n-th shortest.
fn match_ranks<E: Edge, P: PartialOrd>(edges: &mut [E], pattern: &[P]) {
    if edges.len() > 1 {
        let mut ranked = [E::default(); MAX_DIM];
        for at in 0..edges.len() {
            ranked[rank(edges, at)] = edges[at];
        }
        for at in 0..edges.len() {
            edges[at] = ranked[rank(&pattern[..edges.len()], at)];
        }
    }
}

fn rank<T: PartialOrd>(values: &[T], at: usize) -> usize {
    values.iter().enumerate().filter(|&(other, value)| (value, other) < (&values[at], at)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_keeps_every_edge_and_the_fixed_axes() {
        let [none, upright, any] = [Turns::None, Turns::Upright, Turns::Any].map(|turns| Orientations::of(turns, 3));
        assert!(any.contains(&[1.0, 1.0, 3.0], &[3.0, 1.0, 1.0]));
        assert!(!any.contains(&[1.0, 1.0, 3.0], &[3.0, 3.0, 1.0]));
        assert!(!upright.contains(&[1.0, 1.0, 3.0], &[3.0, 1.0, 1.0]));
        assert!(upright.contains(&[1.0, 2.0, 3.0], &[2.0, 1.0, 3.0]));
        assert!(!none.contains(&[1.0, 2.0, 3.0], &[2.0, 1.0, 3.0]));
        assert!(!Orientations::of(Turns::Upright, 2).contains(&[1.0, 2.0], &[2.0, 1.0]));
    }

    #[test]
    fn listing_and_fitting_agree_with_trying_every_order() {
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let triple = |number: usize| [1, 3, 9].map(|place| (1 + number / place % 3) as f64);
        for (size, limits) in (0..27 * 27).map(|number| (triple(number), triple(number / 27))) {
            for vertical in (1..8).map(|bits| [0, 1, 2].map(|k| bits >> k & 1 == 1)) {
                let set = Orientations::standing(&size, &vertical);
                let allowed = orders.iter().filter(|order| vertical[order[2]]).map(|order| order.map(|k| size[k]));
                let mut fitting: Vec<_> = allowed.filter(|turned| (0..3).all(|k| turned[k] <= limits[k])).collect();
                fitting.sort_by(|a, b| a.partial_cmp(b).unwrap());
                fitting.dedup();
                assert_eq!(set.fit(&mut size.clone(), &limits), !fitting.is_empty());
                let mut listed: Vec<_> = set.list(&size, &limits, 6).iter().map(|t| [t[0], t[1], t[2]]).collect();
                listed.sort_by(|a, b| a.partial_cmp(b).unwrap());
                assert!(fitting.is_empty() || listed == fitting, "{size:?} {vertical:?} in {limits:?}");
            }
        }
    }
}
