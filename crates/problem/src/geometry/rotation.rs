//! A box's turn as a true rotation, never a mirror image.

use crate::model::{MAX_DIM, PerAxis};

/// For each axis, the given edge that lies along it: counted from 1, and negative if it is reversed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation(pub PerAxis<i8>);

impl Rotation {
    /// One that takes the edges `size` to `turned`, and leaves all but the first `axes` axes alone. Edges stay where they
    /// are if they can, and the box is never upside down.
    pub fn between(size: &[f64], turned: &[f64], axes: usize) -> Option<Self> {
        let mut edges: PerAxis<usize> = std::array::from_fn(|k| k);
        let mut is_mirrored = false;
        for k in (0..size.len()).rev() {
            let mut sources = if k < axes { 0..=k } else { k..=k };
            let from = sources.rfind(|&at| size[edges[at]] == turned[k])?;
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
            let Rotation(turn) = Rotation::between(&size, &turned, 3).unwrap();
            let matrix =
                Matrix3::from_fn(|k, edge| f64::from(turn[k].signum() * i8::from(turn[k].abs() == edge as i8 + 1)));
            assert_eq!((matrix.determinant(), (matrix.abs() * nalgebra::Vector3::from(size)).into()), (1.0, turned));
            assert!(turn[2] > 0 && (turned != size || turn[..3] == [1, 2, 3]));
            assert_eq!(Rotation::between(&size, &turned, 2).is_some(), turned[2] == size[2]);
        }
    }
}
