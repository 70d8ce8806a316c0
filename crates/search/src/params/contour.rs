//! The contour beam search.

// Choosing containers.
/// The work of a search while shapes are sifted, for each box, and the most of a round that this takes.
pub const SIFTING_WORK: u64 = 4000;
pub const SIFTING_SHARE: f64 = 0.4;
pub const SIFTING_POWER: f64 = 2.0;
/// Once the run has stalled: the part of that which is dropped, since a short search then fails on every shape, and the
/// share of the rounds that aim far under the record.
pub const SIFTING_FADING: f64 = 0.9;
pub const BOLD_SHARE: f64 = 0.6;
/// The factor from one search of the best shape to the next.
pub const WIDENING: u64 = 5;
/// No such search begins after this share of a round, and no round after this share of a start.
pub const LAST_CALL: f64 = 0.7;
/// Where the shape is free, the share of the rounds that are kept short, so that a long start still tries many shapes.
pub const BRIEF_SHARE: f64 = 0.9;
/// The packings of one search that are finished, since balance may spoil the first.
pub const FINISHED: usize = 4;

// Filling one.
/// Each step looks at every box that is left.
pub const MOST_BOXES: usize = 1000;
/// A partial packing costs its share of the allowed waste. Each search draws the other weights from these ranges.
/// An edge of the outline, and a mean edge's length of it, count as these shares of a mean box wasted.
pub const EDGE_COST: [f32; 2] = [0.0015, 0.025];
pub const LENGTH_COST: [f32; 2] = [0.0002, 0.002];
pub const IMBALANCE_COST: [f32; 2] = [1.0, 8.0];
/// What all boxes gain together. Each has its part by these powers of its area and its longer edge, so that the awkward
/// ones go early.
pub const GAIN: [f32; 2] = [0.7, 3.0];
pub const AREA_POWER: [f32; 2] = [0.0, 0.8];
pub const LENGTH_POWER: [f32; 2] = [0.3, 1.5];
/// The waste that edges are weighed against is at least this share of the content, or they would decide nothing.
pub const LEAST_WASTE: f32 = 0.005;
/// A level's part of the work goes by this power of the boxes left, and so many more. The last boxes have least choice.
pub const FOCUS_POWER: [f32; 2] = [-1.2, 0.4];
pub const FOCUS_OFFSET: f32 = 10.0;
/// The smallest boxes wait for the holes, up to this many times the allowed waste.
pub const MOST_DEFERRED: f32 = 3.0;
pub const PLACED_PER_DEFERRED: usize = 2;
pub const WIDEST: usize = 1 << 14;
