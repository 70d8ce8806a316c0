//! Skyline beam search: in two dimensions, fills a narrow container from the bottom with almost no waste.
//!
//! It builds in the narrowest valley of the outline, after Burke, Kendall and Whitwell (2004) and Lesh and others (2004).

mod outline;
mod strip;

use crate::model::Rule;
use crate::model::grid::Grid;
pub(crate) use strip::Strip;

const RULES: &[Rule] = &[Rule::AxisGaps];

/// A strip holds a bit for each box.
pub(crate) fn applies(grid: &Grid) -> bool {
    grid.dim == 2 && grid.count() <= u128::BITS as usize && grid.rules.are_within(RULES) && grid.is_isotropic()
}
