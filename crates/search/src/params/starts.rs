//! What all objectives share: the length of a start, successive halving, the pools of shapes and the shelves.

// Starts.
/// The work of a start, some tens of milliseconds. The first ones are shorter, for the sake of easy problems.
pub const FULL_WORK: u64 = 6_000_000;
pub const FIRST_WORK: u64 = 200_000;

// Successive halving.
/// How many reach a rung for each that is promoted.
pub const SAMPLES_PER_PROMOTION: f32 = 1.5;
pub const BEAMS_PER_PROMOTION: f32 = 2.5;
/// A beam has the work of one start on the first rung, and so many times more on each next one.
pub const BUDGET_GROWTH: f64 = 3.0;

// Pools.
/// Containers whose sides differ by less than this share have the same shape.
pub const NICHE: f32 = 0.012;
pub const POOL_SIZE: usize = 64;

// Shelves.
/// About how much of their container shelves fill.
pub const SHELF_FILL: f64 = 0.7;
