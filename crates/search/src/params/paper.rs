//! The paper's method, where the caller sets nothing.

/// A derived penalty is exact while the container holds at most this many times its content. A stiffer
/// one keeps boxes from sliding past each other; a softer one leaves more starts past the side limits.
pub const PENALTY_MARGIN: f64 = 2.0;
/// Where a run stops, as a share of the mean shortest edge. The boxes have found their order by then,
/// and the exact finish does the rest.
pub const PRECISION: f64 = 1e-2;
