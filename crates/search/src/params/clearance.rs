//! The search for the greatest clearance.

// The planner.
/// An attempt aims a share of the way from the record to the bound. The share halves after a failure and doubles
/// after a success, within this range. An attempt at the least share is never given up.
pub const AIMS: [f64; 2] = [0.03, 0.5];
/// An attempt's starts on each worker, times its aim: a bold one is given up soon.
pub const PATIENCE: f64 = 2.0;
/// A clearance is rounded up to a step that is under this share of the way.
pub const COARSEST_STEP: f64 = 0.2;
/// Up to this many boxes, the last attempt aims just past the record, which may prove it.
pub const MOST_PROVED: usize = 12;
/// With this many boxes along a side, walks get as much work as attempts. With more, walks get less.
pub const EVEN_ROW: f64 = 2.8;
/// A walk takes the work of so many starts of an attempt.
pub const LONG_START: u64 = 3;
/// The packings kept.
pub const ELITES: usize = 6;
/// With more boxes, each step of a bisection is dear, so it ends at this share of the shortest side.
pub const MOST_EXACT: usize = 1000;
pub const ROUGH: f64 = 1e-4;

// The walk.
/// As shares of the way to the bound, for 20 boxes: how much wider than the last packing a try may be, and how much
/// it eases with each failure, so that the walk climbs out of a dead end. More boxes take finer steps.
pub const STRIDE: f64 = 0.03;
pub const EASING: f64 = 0.005;
/// The exact finishes that a step of the walk counts for.
pub const FINISHES: usize = 6;
/// The work of one move of annealing, and the range of the sweeps of one try.
pub const MOVE_WORK: usize = 25;
pub const SWEEPS: [f64; 2] = [30.0, 1000.0];
/// The range of the way from hot to cold at which a try begins.
pub const REHEAT: std::ops::Range<f64> = 0.4..0.8;
/// With stops, up to so many boxes are spread with their ways out kept free. That takes the square of their number.
pub const MOST_RESTORED: usize = 200;
