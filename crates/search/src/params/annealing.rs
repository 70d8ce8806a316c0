//! Simulated annealing.

// Cooling.
/// The temperature and the cost of one mean box of overlap, at the beginning and at the end. Their unit is what it
/// costs to move a box by a mean edge.
pub const TEMPERATURES: [f64; 2] = [0.4, 0.01];
pub const STIFFNESSES: [f64; 2] = [1.8, 50.0];
/// That unit is measured this often on the way, from this many moves.
pub const STAGES: usize = 16;
pub const PROBES: usize = 48;
/// Sweeps between two updates of the weights.
pub const SWEEPS_PER_ROUND: usize = 4;
/// From this share of the way on, broken rules gain weight.
pub const GUIDED_FROM: f64 = 0.7;
/// The logarithm of the factor by which a weight can grow on the rest of the way, and the limits on one update.
pub const WEIGHT_GROWTH: f64 = 30.0;
pub const RATES: [f64; 2] = [0.01, 0.3];
/// In mean edges, the imbalance that is borne at a temperature of 1.
pub const IMBALANCE: f64 = 0.3;
/// Balance counts for little at first, since the finish can shift the whole load.
pub const LEAST_BALANCE_WEIGHT: f64 = 0.1;
/// What a mean edge off a mount counts for, beside the overlap of two mean boxes.
pub const MOUNT_WEIGHT: f64 = 4.0;
/// The share of its margin that a kind of move loses with each call of the cost.
pub const MARGIN_DECAY: f64 = 0.02;

// Moves.
/// The shares of the moves that swap two boxes, that take one elsewhere, and that pass it along its row.
/// The rest slide it.
pub const SWAP_SHARE: f32 = 0.3;
pub const JUMP_SHARE: f32 = 0.15;
pub const PASS_SHARE: f32 = 0.02;
/// Where flips matter, the share of the moves that only flip a box.
pub const FLIP_SHARE: f64 = 0.05;
/// In one dimension, where nothing else gets a box past another.
pub const ROW_PASS_SHARE: f32 = 0.4;
/// The boxes drawn at random among which a partner is chosen.
pub const DRAWN: usize = 3;
/// In the choice of a partner, what distance counts beside unlike edges.
pub const DISTANCE_WEIGHT: f64 = 0.3;
/// The factors on the length of slides after one that is taken and one that is not: two in five are then taken.
pub const STEP_FACTORS: [f64; 2] = [0.998, 1.003];
