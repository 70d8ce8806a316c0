//! The turns of a start. The penalty function cannot vary them, so each start draws its own.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use crate::model::{MAX_DIM, Model, PerAxis};

/// Each box's size in a turn drawn uniformly from those that fit the limits on the sides.
/// `None` if some box has no such turn.
pub(super) fn random_sizes(model: &Model, rng: &mut Xoshiro256PlusPlus) -> Option<Vec<f64>> {
    let mut sizes = model.boxes.sizes.clone();
    for (i, turned) in sizes.chunks_mut(model.dim).enumerate() {
        let (edges, turning) = (model.size(i), model.orientations(i).turning_axes());
        // The tightest axis picks first: any edge that fits it fits the later ones, so no pick is a dead end.
        let mut axes: PerAxis<usize> = std::array::from_fn(|k| k);
        axes[..model.dim].sort_by(|&a, &b| model.room(i, a).total_cmp(&model.room(i, b)));
        let mut taken = [false; MAX_DIM];
        for &axis in &axes[..model.dim] {
            let choices = if axis < turning { 0..turning } else { axis..axis + 1 };
            let longest = model.room(i, axis);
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
