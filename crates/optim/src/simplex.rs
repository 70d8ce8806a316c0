//! The primal simplex method on a dense tableau, for small programs whose origin is feasible.

use nalgebra::{DMatrix, DVector};

const TOLERANCE: f64 = 1e-9;
/// The most pivots, for each row.
const MOST_PIVOTS: usize = 30;

pub struct Optimum {
    /// Per column.
    pub uses: Vec<f64>,
    /// Per row, what one more of its limit would gain.
    pub duals: Vec<f64>,
    pub gain: f64,
    pub work: usize,
}

/// Maximises `gains · x` over `x ≥ 0` with `matrix x ≤ limits`. No limit is negative, and the gains are of order 1.
/// If pivots run out, the point is feasible but not the best.
pub fn maximize(matrix: &DMatrix<f64>, limits: &[f64], gains: &[f64]) -> Optimum {
    let (rows, columns) = matrix.shape();
    let last = columns + rows;
    let mut tableau = DMatrix::zeros(rows + 1, last + 1);
    tableau.view_mut((0, 0), (rows, columns)).copy_from(matrix);
    tableau.view_mut((0, columns), (rows, rows)).fill_diagonal(1.0);
    // Slightly different limits keep it from cycling among degenerate vertices.
    (0..rows).for_each(|row| tableau[(row, last)] = limits[row] + 1e-8 / (1 + row) as f64);
    (0..columns).for_each(|column| tableau[(rows, column)] = -gains[column]);
    let (mut basis, mut pivots): (Vec<usize>, _) = ((columns..last).collect(), 0);
    while pivots < MOST_PIVOTS * rows {
        let gaining = (0..last).filter(|&column| tableau[(rows, column)] < -TOLERANCE);
        let Some(column) = gaining.min_by(|&a, &b| tableau[(rows, a)].total_cmp(&tableau[(rows, b)])) else { break };
        let ratio = |row: usize| tableau[(row, last)] / tableau[(row, column)];
        let binding = (0..rows).filter(|&row| tableau[(row, column)] > TOLERANCE);
        let Some(row) = binding.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else { break };
        let pivot_row: DVector<f64> = tableau.row(row).transpose() / tableau[(row, column)];
        let mut factors = tableau.column(column).clone_owned();
        factors[row] -= 1.0;
        tableau.ger(-1.0, &factors, &pivot_row, 1.0);
        basis[row] = column;
        pivots += 1;
    }
    let mut uses = vec![0.0; last];
    basis.iter().enumerate().for_each(|(row, &column)| uses[column] = tableau[(row, last)].max(0.0));
    uses.truncate(columns);
    let duals = (columns..last).map(|column| tableau[(rows, column)].max(0.0)).collect();
    Optimum { uses, duals, gain: tableau[(rows, last)], work: (2 + pivots) * (rows + 8) * last / 8 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_vertex_and_its_duals() {
        let matrix = DMatrix::from_row_slice(3, 2, &[1.0, 0.0, 0.0, 2.0, 3.0, 2.0]);
        let Optimum { uses, duals, gain, .. } = maximize(&matrix, &[4.0, 12.0, 18.0], &[3.0, 5.0]);
        let found = uses.into_iter().chain(duals).chain([gain]);
        assert!(found.zip([2.0, 6.0, 0.0, 1.5, 1.0, 36.0]).all(|(a, b)| (a - b).abs() < 1e-6));
    }
}
