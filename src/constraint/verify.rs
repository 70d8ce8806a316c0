//! Measures a packing against its problem.

use crate::base::error::Result;
use crate::base::memory;
use crate::model::box_tree::{BoxTree, ROOT};
use crate::model::turns::is_turn_of;
use crate::model::{Arrangement, MAX_DIM, Model, Packing, Problem, ROUNDING, SLACK};

/// The worst violation of each kind of constraint, as a length; zero where there is none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// How far a box reaches into its gap to a wall.
    pub wall: f64,
    /// How far two boxes must move apart to keep their gap.
    pub pair: f64,
    /// How far the centre of gravity lies beyond its tolerance.
    pub balance: f64,
    /// How far a side lies outside its limits.
    pub side: f64,
    /// The first constraint missed by more than 1e-9 of the side along which it acts, in words.
    /// `None` for a valid packing.
    pub fault: Option<String>,
}

/// Checks any packing against `problem`. An invalid packing is a verdict, not an error.
pub fn verify(problem: &Problem, packing: &Packing) -> Result<Verdict> {
    problem.0.validate()?;
    packing.0.check_shape(&problem.0)?;
    memory::ensure_room(BoxTree::BYTES_PER_CELL * packing.0.centers.len(), "verifying a packing")?;
    Ok(Verdict::of(&problem.0, &packing.0))
}

impl Verdict {
    /// The packing must have the model's shape.
    pub(crate) fn of(model: &Model, packing: &Arrangement) -> Self {
        let mut verdict = Self::default();
        verdict.measure_container(model, packing);
        verdict.measure_boxes(model, packing);
        verdict.measure_pairs(model, packing);
        verdict
    }

    fn note(&mut self, broken: bool, words: impl FnOnce() -> String) {
        if broken && self.fault.is_none() {
            self.fault = Some(words());
        }
    }

    fn measure_container(&mut self, model: &Model, packing: &Arrangement) {
        let finite = packing.sides.iter().chain(&packing.centers).all(|value| value.is_finite());
        self.note(!finite, || "a side or a centre is not finite".into());
        for (k, (&side, offset)) in packing.sides.iter().zip(packing.center_of_gravity(model)).enumerate() {
            let (low, high) = (model.min_sides[k], model.max_sides[k]);
            let outside = (low - side).max(side - high);
            self.side = self.side.max(outside);
            self.note(outside > SLACK * side, || format!("side {k} is {side}, outside its limits {low} to {high}"));
            let tolerance = model.tolerance[k];
            let beyond = offset.abs() - tolerance;
            self.balance = self.balance.max(beyond);
            self.note(beyond > SLACK * side, || {
                format!("the centre of gravity is at {offset} on axis {k}, beyond the tolerance {tolerance}")
            });
        }
    }

    fn measure_boxes(&mut self, model: &Model, packing: &Arrangement) {
        let boxes = packing.centers.chunks(model.dim).zip(packing.sizes.chunks(model.dim));
        for (i, (center, size)) in boxes.enumerate() {
            self.note(!is_turn_of(model.size(i), size, model.loose(i)), || {
                format!("box {i} has the size {size:?}, which no allowed turn of {:?} gives", model.size(i))
            });
            for (k, &side) in packing.sides.iter().enumerate() {
                let depth = center[k].abs() + size[k] / 2.0 + model.wall_gaps[i] - side / 2.0;
                self.wall = self.wall.max(depth);
                self.note(depth > SLACK * side, || format!("box {i} is {depth} too near a wall on axis {k}"));
            }
        }
    }

    fn measure_pairs(&mut self, model: &Model, packing: &Arrangement) {
        let (dim, common) = (model.dim, model.gaps.common());
        let tree = BoxTree::new(dim, &packing.centers, &packing.sizes);
        let mut region = [[0.0; 2]; MAX_DIM];
        for i in 0..model.count() {
            for &(j, gap) in model.gaps.partners(i).iter().filter(|partner| partner.0 as usize > i) {
                self.measure_pair(packing, i, j as usize, gap);
            }
            for (k, ends) in region.iter_mut().enumerate().take(dim) {
                // Boxes that merely touch are left out: in eight dimensions a box has thousands.
                let reach = packing.sizes[i * dim + k] / 2.0 + common - ROUNDING * packing.sides[k];
                *ends = [-reach, reach].map(|end| packing.centers[i * dim + k] + end);
            }
            tree.visit_near(ROOT, &region, &mut |j| {
                if j > i && model.gaps.listed(i, j).is_none() {
                    self.measure_pair(packing, i, j, common);
                }
            });
            // A heap of coincident boxes has too many pairs to measure, and its verdict is settled.
            if self.fault.is_some() && self.pair > 0.0 && (i + 1) * model.count() > 20_000_000 {
                break;
            }
        }
    }

    fn measure_pair(&mut self, packing: &Arrangement, i: usize, j: usize, gap: f64) {
        let Arrangement { sides, centers, sizes } = packing;
        let (mut least, mut broken) = (f64::INFINITY, true);
        for (k, side) in sides.iter().enumerate() {
            let (a, b) = (i * sides.len() + k, j * sides.len() + k);
            let depth = (sizes[a] + sizes[b]) / 2.0 + gap - (centers[a] - centers[b]).abs();
            least = least.min(depth);
            broken &= depth > SLACK * side;
        }
        self.pair = self.pair.max(least);
        self.note(broken, || format!("boxes {i} and {j} are {least} too near each other for their gap of {gap}"));
    }
}
