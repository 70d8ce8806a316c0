//! The problem as a caller states it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::data::{Boxes, into_shares};
use super::pair_gaps::PairGaps;
use super::validation::{check_count, check_distance, check_length, check_slice};
use super::{LONGEST_LENGTH, MAX_DIM, Model, Orientations, Turns, per_axis};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// What makes one packing better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Objective {
    /// All boxes in the smallest container.
    #[default]
    Volume,
    /// The boxes of most value that go into the listed containers.
    Value,
    /// All boxes in listed containers of the least cost. Ties go to the least volume.
    Containers,
    /// In one listed container, the greatest length by which every gap can be widened at once.
    Clearance,
    /// In one listed container, the least weighted length of the links.
    Links,
    /// In one listed container, the least value of the caller's own function; see [`arrange_local`](crate::arrange_local).
    Cost,
}

impl Objective {
    /// Whether a greater score is better.
    pub fn is_maximized(self) -> bool {
        matches!(self, Self::Value | Self::Clearance)
    }

    /// Whether it arranges all boxes in one given container.
    #[doc(hidden)]
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Clearance | Self::Links | Self::Cost)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Volume => "volume",
            Self::Value => "value",
            Self::Containers => "containers",
            Self::Clearance => "clearance",
            Self::Links => "links",
            Self::Cost => "cost",
        })
    }
}

/// Boxes to pack, the containers for them, the rules and the objective.
///
/// Slices go box by box (`sizes[i * dim + k]`). A setter that fails changes nothing. Up is the last axis, and the
/// door is the high wall of axis 0. Places are low corners, measured from the container's low corner.
#[derive(Clone, Debug)]
pub struct Problem(#[doc(hidden)] pub Model);

/// The boxes, their gaps and their balance.
impl Problem {
    /// A problem with no gaps, balance, turns or limits, in which a box's weight is its volume.
    pub fn new(dim: usize, sizes: &[f64]) -> Result<Self> {
        let count = sizes.len() / dim.max(1);
        check_count(dim as i64, count as i64)?;
        check_slice("sizes", sizes.len(), count * dim)?;
        for (at, &edge) in sizes.iter().enumerate() {
            check_length(format_args!("the size of box {} on axis {}", at / dim, at % dim), edge)?;
        }
        let mut volumes = memory::with_capacity(count, "the boxes")?;
        volumes.extend(sizes.chunks(dim).map(|size| size.iter().product::<f64>()));
        Ok(Self(Model {
            dim,
            objective: Objective::Volume,
            shares: into_shares(memory::copied(&volumes, "the boxes")?),
            boxes: Boxes {
                sizes: memory::copied(sizes, "the boxes")?,
                weights: volumes,
                wall_gaps: memory::filled(0.0, count * dim, "the boxes")?,
                orientations: memory::filled(Orientations::of(Turns::None, dim), count, "the boxes")?,
                ..Boxes::default()
            },
            gaps: PairGaps::default(),
            tolerance: [f64::INFINITY; MAX_DIM],
            target: [0.0; MAX_DIM],
            support: 0.0,
            min_sides: [0.0; MAX_DIM],
            max_sides: [f64::INFINITY; MAX_DIM],
            payload: f64::INFINITY,
            keep_out: Vec::new(),
            containers: Vec::new(),
            links: Vec::new(),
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
        self.0.boxes.weights.copy_from_slice(weights);
        Ok(())
    }

    /// Per axis, how far the centre of gravity may lie from its target, at first the middle. Infinity frees an axis.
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
        self.0.gaps.set_common([gap; MAX_DIM]);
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
    #[doc(hidden)]
    pub fn set_gap_matrix(&mut self, matrix: &[f64]) -> Result<()> {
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
        self.0.boxes.wall_gaps.chunks_mut(self.0.dim).zip(gaps).for_each(|(own, &gap)| own.fill(gap));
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
        for (own, &turns) in self.0.boxes.orientations.iter_mut().zip(turns) {
            *own = Orientations::of(turns, self.0.dim);
        }
        Ok(())
    }

    /// Per box and given edge, whether that edge may stand vertical. The box may then turn about it.
    /// This replaces a box's turns, unless none of its edges is set.
    pub fn set_vertical(&mut self, vertical: &[bool]) -> Result<()> {
        check_slice("vertical", vertical.len(), self.count() * self.dim())?;
        for (i, edges) in vertical.chunks(self.0.dim).enumerate().filter(|(_, edges)| edges.contains(&true)) {
            self.0.boxes.orientations[i] = Orientations::standing(self.0.size(i), edges);
        }
        Ok(())
    }

    /// Per axis, the gap between any two boxes that have no gap of their own.
    pub fn set_axis_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        check_slice("gaps", gaps.len(), self.dim())?;
        gaps.iter().enumerate().try_for_each(|(k, &gap)| check_distance(format_args!("the gap on axis {k}"), gap))?;
        self.0.gaps.set_common(per_axis(gaps, 0.0));
        Ok(())
    }

    /// Per box and axis, its gap to both walls of that axis.
    pub fn set_axis_wall_gaps(&mut self, gaps: &[f64]) -> Result<()> {
        let dim = self.dim();
        check_slice("wall gaps", gaps.len(), self.count() * dim)?;
        for (at, &gap) in gaps.iter().enumerate() {
            check_distance(format_args!("the wall gap of box {} on axis {}", at / dim, at % dim), gap)?;
        }
        self.0.boxes.wall_gaps.copy_from_slice(gaps);
        Ok(())
    }

    /// Per axis, where the centre of gravity should be, from the container's middle. It counts on the axes that
    /// have a tolerance.
    pub fn set_balance_target(&mut self, target: &[f64]) -> Result<()> {
        check_slice("the balance target", target.len(), self.dim())?;
        if let Some(k) = target.iter().position(|offset| !(0.0..=LONGEST_LENGTH).contains(&offset.abs())) {
            return Err(Error::argument(format!(
                "the balance target on axis {k} is {:?}; it must be from -{LONGEST_LENGTH:e} to {LONGEST_LENGTH:e}",
                target[k]
            )));
        }
        self.0.target = per_axis(target, 0.0);
        Ok(())
    }
}
