//! From a strategy's layout to a packing in true lengths.

mod compact;
pub(crate) mod mirror;

pub(crate) use compact::{compact, shortest_side, tighten};
