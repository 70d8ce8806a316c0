//! Contour beam search: in two dimensions, fills a rectangle from its walls inwards with almost no waste.
//!
//! It builds in the narrowest valley, after Burke, Kendall and Whitwell (2004) and Lesh and others (2004). Their skyline
//! has valleys only at the bottom, and ends in a thin strip that few boxes suit. Here a valley may open to any side, so
//! the room that is left stays compact.

mod candidates;
mod expansion;
mod holes;
mod outline;
mod pieces;
mod search;
#[cfg(test)]
mod tests;

use crate::capabilities::CONTOUR;
use crate::grid::Grid;
use crate::params::contour::*;
pub(crate) use search::Contour;

pub(crate) fn applies(grid: &Grid) -> bool {
    grid.dim == 2 && grid.count() <= MOST_BOXES && CONTOUR.takes(grid.rules) && grid.is_isotropic()
}
