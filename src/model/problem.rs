//! The problem and the checks on its data.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use super::pair_gaps::PairGaps;
use super::{LONGEST_LENGTH, MAX_BOXES, MAX_DIM, PerAxis, SHORTEST_LENGTH, Turns};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// Boxes to pack, with their gaps, balance, turns and the limits on the container.
///
/// Slices go box by box (`sizes[i * dim + k]`). A setter that fails changes nothing.
#[derive(Clone, Debug)]
pub struct Problem(pub(crate) Model);

/// The checked data of a [`Problem`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Model {
    pub dim: usize,
    pub sizes: Vec<f64>,
    /// Each box's part of the total weight. All zero when the boxes weigh nothing.
    pub shares: Vec<f64>,
    pub wall_gaps: Vec<f64>,
    pub gaps: PairGaps,
    /// Per box, how many leading axes may trade edges; see [`Turns::loose_axes`].
    pub loose_axes: Vec<u8>,
    /// Infinite on an axis without balance.
    pub tolerance: PerAxis<f64>,
    pub min_sides: PerAxis<f64>,
    pub max_sides: PerAxis<f64>,
}

impl Problem {
    /// A problem with no gaps, balance, turns or limits, in which a box's weight is its volume.
    pub fn new(dim: usize, sizes: &[f64]) -> Result<Self> {
        let count = sizes.len() / dim.max(1);
        check_count(dim as i64, count as i64)?;
        check_slice("sizes", sizes.len(), count * dim)?;
        for (at, &edge) in sizes.iter().enumerate() {
            if !(SHORTEST_LENGTH..=LONGEST_LENGTH).contains(&edge) {
                let (i, k) = (at / dim, at % dim);
                return Err(Error::argument(format!(
                    "the size of box {i} on axis {k} is {edge:?}; it must be positive, \
                     from {SHORTEST_LENGTH:e} to {LONGEST_LENGTH:e}"
                )));
            }
        }
        let mut volumes = memory::with_capacity(count, "the boxes")?;
        volumes.extend(sizes.chunks(dim).map(|size| size.iter().product::<f64>()));
        Ok(Self(Model {
            dim,
            sizes: memory::copied(sizes, "the boxes")?,
            shares: into_shares(volumes),
            wall_gaps: memory::filled(0.0, count, "the boxes")?,
            gaps: PairGaps::default(),
            loose_axes: memory::filled(1, count, "the boxes")?,
            tolerance: [f64::INFINITY; MAX_DIM],
            min_sides: [0.0; MAX_DIM],
            max_sides: [f64::INFINITY; MAX_DIM],
        }))
    }

    /// The number of axes.
    pub fn dim(&self) -> usize {
        self.0.dim
    }

    /// The number of boxes.
    pub fn count(&self) -> usize {
        self.0.count()
    }

    /// One weight per box, acting at its centre. Zero is allowed.
    pub fn set_weights(&mut self, weights: &[f64]) -> Result<()> {
        check_slice("weights", weights.len(), self.count())?;
        if let Some(i) = weights.iter().position(|w| !(0.0..f64::INFINITY).contains(w)) {
            let weight = weights[i];
            return Err(Error::argument(format!(
                "the weight of box {i} is {weight:?}; it must be finite and not negative"
            )));
        }
        self.0.shares = into_shares(memory::copied(weights, "the weights")?);
        Ok(())
    }

    /// Per axis, how far the centre of gravity may lie from the middle. Infinity frees an axis.
    pub fn set_balance(&mut self, tolerance: &[f64]) -> Result<()> {
        check_slice("tolerance", tolerance.len(), self.dim())?;
        if let Some(k) = tolerance.iter().position(|t| t.is_nan() || *t < 0.0) {
            return Err(Error::argument(format!(
                "the balance tolerance on axis {k} is {:?}; it must be zero or more, or infinite to free the axis",
                tolerance[k]
            )));
        }
        self.0.tolerance[..tolerance.len()].copy_from_slice(tolerance);
        Ok(())
    }

    /// The gap between any two boxes that have no gap of their own.
    pub fn set_gap(&mut self, gap: f64) -> Result<()> {
        check_distance("the gap", gap)?;
        self.0.gaps.set_common(gap);
        Ok(())
    }

    /// The gap between boxes `i` and `j`, in place of the common one.
    pub fn set_pair_gap(&mut self, i: usize, j: usize, gap: f64) -> Result<()> {
        let count = self.count();
        if i.max(j) >= count || i == j {
            return Err(Error::argument(format!(
                "a pair gap names boxes {i} and {j}; it needs two different boxes from 0 to {}",
                count - 1
            )));
        }
        check_distance(format_args!("the gap between boxes {i} and {j}"), gap)?;
        self.0.gaps.set(i, j, gap, count)
    }

    /// Gives every pair its own gap from a symmetric matrix, whose diagonal is not read.
    pub(crate) fn set_gap_matrix(&mut self, matrix: &[f64]) -> Result<()> {
        let count = self.count();
        check_slice("the gap matrix", matrix.len(), count * count)?;
        for (i, j) in (0..count).flat_map(|i| (i + 1..count).map(move |j| (i, j))) {
            let (above, below) = (matrix[i * count + j], matrix[j * count + i]);
            check_distance(format_args!("the gap between boxes {i} and {j}"), above)?;
            if above != below {
                return Err(Error::argument(format!(
                    "the gap matrix has {above:?} at ({i}, {j}) and {below:?} at ({j}, {i}); it must be symmetric"
                )));
            }
        }
        self.0.gaps = PairGaps::from_matrix(matrix, count)?;
        Ok(())
    }

    /// Per box, its gap to every wall.
    pub fn set_wall_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        check_slice("wall gaps", gaps.len(), self.count())?;
        for (i, &gap) in gaps.iter().enumerate() {
            check_distance(format_args!("the wall gap of box {i}"), gap)?;
        }
        self.0.wall_gaps.copy_from_slice(gaps);
        Ok(())
    }

    /// Per axis, the least and the greatest side. Zero and infinity leave an end free.
    pub fn set_side_limits(&mut self, min: &[f64], max: &[f64]) -> Result<()> {
        check_slice("min sides", min.len(), self.dim())?;
        check_slice("max sides", max.len(), self.dim())?;
        for (k, (&low, &high)) in min.iter().zip(max).enumerate() {
            check_distance(format_args!("the least side on axis {k}"), low)?;
            if high.is_nan() || high <= 0.0 || high < low {
                return Err(Error::argument(format!(
                    "the greatest side on axis {k} is {high:?}; it must be positive and at least \
                     the least side, {low:?}, or infinite for no limit"
                )));
            }
        }
        self.0.min_sides[..min.len()].copy_from_slice(min);
        self.0.max_sides[..max.len()].copy_from_slice(max);
        Ok(())
    }

    /// Per box, the quarter turns it may make.
    pub fn set_turns(&mut self, turns: &[Turns]) -> Result<()> {
        check_slice("turns", turns.len(), self.count())?;
        for (loose, turn) in self.0.loose_axes.iter_mut().zip(turns) {
            *loose = turn.loose_axes(self.0.dim) as u8;
        }
        Ok(())
    }
}

impl Model {
    pub fn count(&self) -> usize {
        self.wall_gaps.len()
    }

    pub fn size(&self, i: usize) -> &[f64] {
        &self.sizes[i * self.dim..][..self.dim]
    }

    pub fn loose(&self, i: usize) -> usize {
        usize::from(self.loose_axes[i])
    }

    pub fn is_balanced(&self, axis: usize) -> bool {
        self.tolerance[axis].is_finite()
    }

    pub fn has_balance(&self) -> bool {
        (0..self.dim).any(|k| self.is_balanced(k))
    }

    /// Whether two boxes can trade places in any packing. Those with pair gaps are never taken to.
    pub fn are_alike(&self, i: usize, j: usize) -> bool {
        let traits = |i: usize| (self.size(i), self.shares[i], self.wall_gaps[i], self.loose(i));
        traits(i) == traits(j) && self.gaps.partners(i).is_empty() && self.gaps.partners(j).is_empty()
    }

    pub fn has_side_limit(&self) -> bool {
        self.max_sides[..self.dim].iter().any(|side| side.is_finite())
    }

    /// About how much memory a copy takes.
    pub fn bytes(&self) -> usize {
        self.count() * (8 * self.dim + 48) + 32 * self.gaps.listed_pairs()
    }

    /// The check that no single setter can make, since they may come in any order.
    pub fn validate(&self) -> Result<()> {
        if self.has_balance() && self.shares.iter().all(|&share| share == 0.0) {
            return Err(Error::argument(
                "every weight is zero, so there is no centre of gravity to balance; give a box a weight or drop balance",
            ));
        }
        Ok(())
    }

    /// The same problem with new box `i` being old box `order[i]`.
    pub fn reordered(&self, order: &[usize]) -> Self {
        Self {
            sizes: order.iter().flat_map(|&i| self.size(i)).copied().collect(),
            shares: order.iter().map(|&i| self.shares[i]).collect(),
            wall_gaps: order.iter().map(|&i| self.wall_gaps[i]).collect(),
            loose_axes: order.iter().map(|&i| self.loose_axes[i]).collect(),
            gaps: self.gaps.reordered(order),
            ..*self
        }
    }
}

/// Scales weights to sum to one, with the same bits in whatever order the boxes come.
fn into_shares(mut weights: Vec<f64>) -> Vec<f64> {
    const FIXED_POINT: f64 = (1_u128 << 100) as f64;
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    if heaviest > 0.0 {
        let total: u128 = weights.iter().map(|w| (w / heaviest * FIXED_POINT) as u128).sum();
        let total = total as f64 / FIXED_POINT;
        weights.iter_mut().for_each(|w| *w = *w / heaviest / total);
    }
    weights
}

/// Checks the shape of a problem before any array of that shape is read.
pub(crate) fn check_count(dim: i64, count: i64) -> Result<()> {
    for (name, value, most) in [("the dimension", dim, MAX_DIM), ("the number of boxes", count, MAX_BOXES)] {
        let message = || format!("{name} is {value}; it must be from 1 to {most}");
        if value < 1 {
            return Err(Error::argument(message()));
        } else if value > most as i64 {
            return Err(Error::too_large(message()));
        }
    }
    Ok(())
}

pub(super) fn check_slice(name: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    Err(Error::argument(format!("{name} has {found} entries; it needs {expected}")))
}

fn check_distance(name: impl Display, value: f64) -> Result<()> {
    if (0.0..=LONGEST_LENGTH).contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value:?}; it must be from 0 to {LONGEST_LENGTH:e}")))
}
