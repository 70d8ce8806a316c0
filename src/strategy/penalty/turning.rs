//! The turns of a start. The penalty function cannot vary them, so each start draws its own.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use crate::model::{MAX_DIM, Model, ROUNDING};

/// Each box's size in a turn drawn uniformly from those that fit the limits on the sides.
/// `None` if some box has no such turn.
pub(super) fn random_sizes(model: &Model, rng: &mut Xoshiro256PlusPlus) -> Option<Vec<f64>> {
    // The tightest axis picks first: any edge that fits it fits the later ones, so no pick is a dead end.
    let mut axes: Vec<usize> = (0..model.dim).collect();
    axes.sort_by(|&a, &b| model.max_sides[a].total_cmp(&model.max_sides[b]));
    let mut sizes = model.boxes.sizes.clone();
    for (i, turned) in sizes.chunks_mut(model.dim).enumerate() {
        let (edges, turning) = (model.size(i), model.orientations(i).turning_axes());
        let mut taken = [false; MAX_DIM];
        for &axis in &axes {
            let choices = if axis < turning { 0..turning } else { axis..axis + 1 };
            let longest = model.max_sides[axis] * (1.0 + ROUNDING) - 2.0 * model.wall_gap(i)[axis];
            let mut fitting = choices.filter(|&edge| !taken[edge] && edges[edge] <= longest);
            let pick = match fitting.clone().count() {
                0 | 1 => 0,
                several => rng.random_range(0..several),
            };
            let edge = fitting.nth(pick)?;
            (turned[axis], taken[edge]) = (edges[edge], true);
        }
    }
    Some(sizes)
}
