//! The r-algorithm on a cost plus the exact penalties of a polytope.

use super::polytope::{Arc, Polytope};
use crate::base::error::Result;
use crate::cost::Evaluator;
use crate::model::Arrangement;
use crate::model::balance::excess;
use crate::params::layout::*;
use crate::ralg::{Minimizer, Params};

/// The penalised cost as a function of some coordinates.
struct Block<'a> {
    polytope: &'a Polytope<'a>,
    cells: &'a [usize],
    /// Per variable.
    bounds: Vec<[f64; 2]>,
    arcs: Vec<Arc>,
    penalty: f64,
    /// All coordinates, and the subgradient in them.
    places: &'a mut Arrangement,
    slopes: Vec<f64>,
}

/// Moves the valid `places` downhill. They end within about `precision` mean edges of the polytope.
pub(super) fn descend(
    polytope: &Polytope<'_>,
    places: &mut Arrangement,
    precision: f64,
    cost: &mut Evaluator<'_>,
) -> Result<()> {
    let (dim, edge) = (places.sides.len(), places.sizes.iter().sum::<f64>() / places.sizes.len() as f64);
    let is_free = |&cell: &usize| polytope.highs[cell] - polytope.lows[cell] > precision * edge;
    let mut free: Vec<usize> = (0..places.centers.len()).filter(is_free).collect();
    free.sort_by(|&a, &b| (a % dim).cmp(&(b % dim)).then(places.centers[a].total_cmp(&places.centers[b])));
    let groups = free.chunk_by(|a, b| free.len() <= MOST_JOINT || a % dim == b % dim);
    for cells in groups.flat_map(|group| group.chunks(group.len().div_ceil(group.len().div_ceil(MOST_IN_SLAB)))) {
        let mut params = Params::default();
        (params.alpha, params.q1) = (3.0, 0.95);
        (params.h0, params.epsg, params.epsx) = (FIRST_STEP * edge, 0.0, precision * edge);
        params.maxitn = (ITERATIONS_PER_VARIABLE * cells.len()) as i32 + 200;
        let mut point: Vec<f64> = cells.iter().map(|&cell| places.centers[cell]).collect();
        let Some(mut block) = Block::new(polytope, cells, places, [TRUST_RADIUS * edge, precision * edge], cost) else {
            continue;
        };
        Minimizer::new(cells.len())?.minimize(&mut point, &params, |x, g| block.evaluate(x, g, cost));
        cells.iter().zip(point).for_each(|(&cell, center)| places.centers[cell] = center);
    }
    Ok(())
}

impl<'a> Block<'a> {
    /// `None` if the cost has no slope here.
    fn new(
        polytope: &'a Polytope<'a>,
        cells: &'a [usize],
        places: &'a mut Arrangement,
        [radius, error]: [f64; 2],
        cost: &mut Evaluator<'_>,
    ) -> Option<Self> {
        let (mut slopes, mut is_free) = (vec![0.0; places.centers.len()], vec![false; places.centers.len()]);
        cost.value(places, &mut slopes).is_finite().then_some(())?;
        let forces: f64 = cells.iter().map(|&cell| slopes[cell].abs()).sum();
        let forces = forces + cost.constraints.keep_margin(CONSTRAINT_MARGIN * error);
        cells.iter().for_each(|&cell| is_free[cell] = true);
        let at = &places.centers;
        let can_bind = |arc: &&Arc| {
            let (from, to) = (arc.from as usize, arc.to as usize);
            (is_free[from] || is_free[to]) && at[to] - at[from] - arc.length < 2.0 * radius
        };
        let bounds =
            |&cell: &usize| [polytope.lows[cell].max(at[cell] - radius), polytope.highs[cell].min(at[cell] + radius)];
        let (bounds, arcs) =
            (cells.iter().map(bounds).collect(), polytope.arcs.iter().filter(can_bind).copied().collect());
        (forces > 0.0).then_some(Self {
            polytope,
            cells,
            bounds,
            arcs,
            penalty: PENALTY_MARGIN * forces,
            places,
            slopes,
        })
    }

    fn evaluate(&mut self, point: &[f64], subgradient: &mut [f64], cost: &mut Evaluator<'_>) -> Option<f64> {
        let (model, penalty) = (self.polytope.model, self.penalty);
        // The cost never sees a box outside the container, where it might have no value or no bottom.
        for ((&cell, x), [low, high]) in self.cells.iter().zip(point).zip(&self.bounds) {
            self.places.centers[cell] = x.min(*high).max(*low);
        }
        let value = cost.value(self.places, &mut self.slopes);
        let (centers, mut violation) = (&mut self.places.centers, 0.0);
        for (&cell, &x) in self.cells.iter().zip(point) {
            if x != centers[cell] {
                violation += (x - centers[cell]).abs();
                (self.slopes[cell], centers[cell]) = (penalty.copysign(x - centers[cell]), x);
            }
        }
        for arc in &self.arcs {
            let lack = centers[arc.from as usize] + arc.length - centers[arc.to as usize];
            if lack > 0.0 {
                violation += lack;
                self.slopes[arc.from as usize] += penalty;
                self.slopes[arc.to as usize] -= penalty;
            }
        }
        for k in (0..model.dim).filter(|&k| model.is_balanced(k)) {
            let offset = self.polytope.offset(centers, k);
            if excess(offset, model.tolerance[k]) > 0.0 {
                violation += BALANCE_FACTOR * excess(offset, model.tolerance[k]);
                let slopes = self.slopes.iter_mut().skip(k).step_by(model.dim).zip(&model.shares);
                slopes.for_each(|(slope, share)| *slope += (BALANCE_FACTOR * penalty * share).copysign(offset));
            }
        }
        self.cells.iter().zip(subgradient).for_each(|(&cell, slope)| *slope = self.slopes[cell]);
        cost.halt.is_none().then_some(value + penalty * violation)
    }
}
