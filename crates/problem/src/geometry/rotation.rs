//! A box's turn as a true rotation, never a mirror image.

use serde::{Deserialize, Serialize};

use crate::model::{MAX_DIM, PerAxis};

/// For each axis, the given edge that lies along it: counted from 1, and negative if it is reversed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rotation(pub PerAxis<i8>);

impl Default for Rotation {
    fn default() -> Self {
        Self::NONE
    }
}

impl Rotation {
    pub const NONE: Self = Self([1, 2, 3, 4, 5, 6, 7, 8]);

    /// From its entries on the first axes.
    #[inline]
    pub fn of(entries: &[i8]) -> Self {
        Self(std::array::from_fn(|k| entries.get(k).copied().unwrap_or(Self::NONE.0[k])))
    }

    /// The given edge along `axis`, counted from 0.
    #[inline]
    pub fn edge(&self, axis: usize) -> usize {
        usize::from(self.0[axis].unsigned_abs()).wrapping_sub(1)
    }

    /// What becomes of a `given` vector on `axis`.
    #[inline]
    pub fn along(&self, axis: usize, given: &[f64]) -> f64 {
        f64::from(self.0[axis].signum()) * given[self.edge(axis)]
    }

    /// Whether it names each of `dim` edges once, and is no mirror image.
    pub fn is_proper(&self, dim: usize) -> bool {
        let swaps = (0..dim).flat_map(|b| (0..b).filter(move |&a| self.edge(a) > self.edge(b))).count();
        let reversed = self.0[..dim].iter().filter(|&&entry| entry < 0).count();
        (0..dim).all(|edge| (0..dim).any(|k| self.edge(k) == edge)) && (swaps + reversed) % 2 == 0
    }

    /// The same, and then a quarter turn in the plane of two axes.
    pub fn quarter_turned(mut self, a: usize, b: usize) -> Self {
        (self.0[a], self.0[b]) = (-self.0[b], self.0[a]);
        self
    }

    /// One that takes the edges `size` to `turned`, and leaves all but the first `axes` axes alone. Edges stay where they
    /// are if they can, and the box is never upside down. It stands on an edge whose bit is set in `standing`, if any is.
    pub fn between(size: &[f64], turned: &[f64], axes: usize, standing: u8) -> Option<Self> {
        let mut edges: PerAxis<usize> = std::array::from_fn(|k| k);
        let mut is_mirrored = false;
        for k in (0..size.len()).rev() {
            let mut sources = if k < axes { 0..=k } else { k..=k };
            let may_lie = |at: usize| k + 1 < size.len() || standing == 0 || standing >> at & 1 == 1;
            let from = sources.rfind(|&at| size[edges[at]] == turned[k] && may_lie(at))?;
            edges.swap(from, k);
            is_mirrored ^= from != k;
        }
        let sign = |k: usize| if k == 0 && is_mirrored { -1 } else { 1 };
        Some(Self(std::array::from_fn::<_, MAX_DIM, _>(|k| sign(k) * (edges[k] as i8 + 1))))
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;

    #[test]
    fn every_turn_has_the_determinant_one_and_keeps_the_box_right_side_up() {
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        for (size, order) in [[1.0, 2.0, 3.0], [2.0, 1.0, 2.0]].into_iter().flat_map(|size| orders.map(|o| (size, o))) {
            let turned = order.map(|k| size[k]);
            let Rotation(turn) = Rotation::between(&size, &turned, 3, 0).unwrap();
            let matrix =
                Matrix3::from_fn(|k, edge| f64::from(turn[k].signum() * i8::from(turn[k].abs() == edge as i8 + 1)));
            assert_eq!((matrix.determinant(), (matrix.abs() * nalgebra::Vector3::from(size)).into()), (1.0, turned));
            assert!(Rotation(turn).is_proper(3) && !Rotation::of(&[-turn[0], turn[1], turn[2]]).is_proper(3));
            assert!(turn[2] > 0 && (turned != size || turn[..3] == [1, 2, 3]));
            assert_eq!(Rotation::between(&size, &turned, 2, 0).is_some(), turned[2] == size[2]);
        }
    }
}
