//! Guided local search, and the compression of a container by it.

// Compression.
/// As shares of the waste, for 20 boxes: how far under the last packing a container may be, and how much
/// it eases with each failure, so that the walk climbs out of a dead end.
pub const SHRINK: f64 = 0.02;
pub const EASING: f64 = 0.005;
/// More boxes take finer steps, in volume by their number, and in shape by this power of it.
pub const RESHAPE_POWER: f32 = 0.5;
/// The share by which a side may change from one container to the next, for 20 boxes.
pub const RESHAPE: f32 = 0.06;

// The search.
/// The quickest pace, and the factors by which the slowest differs from it.
pub const RATE: f32 = 0.8;
pub const PATIENCE: f32 = 30.0;
pub const COOLING: f32 = 6.0;
pub const PATIENCE_SPAN: f32 = 40.0;
/// The greater, the rarer a slow pace: after a fresh record, and in a run that has stalled.
pub const SLOWNESS_POWERS: [f32; 2] = [1.5, 0.3];
/// The search keeps a weight for every pair.
pub const MOST_BOXES: usize = 400;

// Moves.
/// Line searches in one descent.
pub const MOST_LINES: usize = 6;
/// Per box and sweep: descents from a random place, and trades of place with a like box.
pub const JUMPS: usize = 1;
pub const SWAPS: usize = 3;
/// And turns in place, of which more are tried the more a box has.
pub const MOST_TURNS: usize = 4;
/// The share of the boxes among which a like one is sought.
pub const DRAWN_SHARE: f32 = 0.15;
/// Per sweep, the boxes that are moved for the sake of balance alone.
pub const BALANCE_MOVES: usize = 3;
/// A trade that multiplies the cost by more than this is undone without a descent.
pub const HOPELESS: f32 = 3.0;
/// A move must cut the cost to this share, or rounding would let it go on for ever.
pub const GAIN: f32 = 1.0 - 1e-4;

// Weights.
/// Per sweep at full rate, the shares by which a pair's weight grows if it overlaps, grows more if that is deep,
/// and falls if it does not.
pub const GROWTH: f32 = 0.2;
pub const DEPTH_GROWTH: f32 = 0.8;
pub const DECAY: f32 = 0.05;
/// Balance counts for little at first, since one long move can restore it.
pub const LEAST_BALANCE_WEIGHT: f32 = 0.3;
pub const BALANCE_GROWTH: f32 = 0.05;
pub const BALANCE_DECAY: f32 = 0.05;
