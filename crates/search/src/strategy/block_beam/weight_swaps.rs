//! Weight swaps: boxes that differ in weight alone are loaded as one item, which makes large blocks of them.
//! They then trade places until the load is balanced.

use rand::RngExt;

use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::draft::Draft;
use crate::grid::{Grid, ItemType};
use crate::model::{Item, Model, Rule};
use crate::params::balance::*;

/// The boxes with the mean weights of their sizes. `None` where merging would not pay.
pub(crate) fn merge(model: &Model, grid: &Grid) -> Option<Grid> {
    // A box that carries others can trade places only with one of its weight.
    if grid.rules.has(Rule::MaxLoad) {
        return None;
    }
    let weightless = |item: &ItemType| Item { weight: 0.0, ..model.item(item.example) };
    let are_alike = |a: &ItemType, b: &ItemType| weightless(a).is_like(&weightless(b));
    let join = |alike: &[ItemType]| {
        let boxes = alike[0].boxes.start..alike[alike.len() - 1].boxes.end;
        let share = (model.shares[boxes.clone()].iter().sum::<f64>() / boxes.len() as f64) as f32;
        ItemType { boxes, share, ..alike[0] }
    };
    let types: Vec<ItemType> = grid.types.chunk_by(are_alike).map(join).collect();
    (types.len() as f64 <= MOST_TYPES * grid.types.len() as f64).then(|| grid.with_types(types))
}

/// Lets boxes of one merged item trade places wherever that lessens the imbalance.
pub(crate) fn swap(grid: &Grid, merged: &Grid, draft: &mut Draft, stream: &mut Stream, budget: &mut Budget<'_>) {
    let (dim, mut offset) = (grid.dim, grid.offset_of(draft));
    let mut imbalance = grid.imbalance(&offset, &draft.sides);
    for _ in 0..WEIGHT_SWAPS * grid.count() {
        budget.spend(2 * dim);
        if imbalance == 0.0 || budget.is_interrupted() {
            break;
        }
        let i = stream.random_range(0..grid.count());
        let j = stream.random_range(merged.item(i).boxes.clone());
        let (surplus, mut moved) = (grid.item(i).share - grid.item(j).share, offset);
        (0..dim).for_each(|k| moved[k] += surplus * (draft.center(j, k) - draft.center(i, k)));
        let after = grid.imbalance(&moved, &draft.sides);
        if after < imbalance {
            (offset, imbalance) = (moved, after);
            for k in 0..dim {
                draft.lows.swap(i * dim + k, j * dim + k);
                draft.sizes.swap(i * dim + k, j * dim + k);
            }
        }
    }
    self_check!(grid.has_offset(draft, &offset), "the offset has drifted");
}
