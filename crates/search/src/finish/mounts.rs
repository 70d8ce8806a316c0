//! Sets each mounted box of a rough layout on the surface that is nearest to it.

use crate::model::{Layout, Model, Mount};

/// Per box, the surface that it lies on. Empty if none is mounted, and `None` if one has no surface left.
pub(super) fn snap(model: &Model, layout: &mut Layout) -> Option<Vec<Option<Mount>>> {
    if !model.has_mounts() {
        return Some(Vec::new());
    }
    let (dim, mut chosen) = (model.dim, vec![None; model.count()]);
    let side = |k: usize| {
        let end = |i: usize| layout.centers[i * dim + k] + layout.sizes[i * dim + k] / 2.0 + model.wall_gap(i)[k];
        (0..model.count()).map(end).fold(model.min_sides[k], f64::max).min(model.max_sides[k])
    };
    let mut places = layout.within((0..dim).map(side).collect());
    for i in model.mounting_order().ok()? {
        chosen[i] = Some(model.set_on_mount(i, &mut places)?);
    }
    *layout = places.layout();
    Some(chosen)
}
