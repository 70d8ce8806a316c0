//! The general search. Tuned on planted problems of 3 to 60 boxes, and on generated delivery routes.

/// It works on no more boxes at once.
pub const MOST_BOXES: usize = 200;
/// The most orientations that are tried of a box, and the work after which the search for one place ends.
pub const MOST_TURNS: usize = 24;
pub const LONGEST_SEARCH: usize = 50_000;

// Prices, in mean worths.
/// What a box is worth beside its volume, where all must go in.
pub const LEAST_WORTH: f64 = 0.05;
/// How many times its worth a price can rise: where all boxes must go in, and where some must stay out.
pub const MOST_RISE: f64 = 4.0;
pub const MOST_RISE_WITH_CHOICE: f64 = 1.3;
/// The share of its rise that a price loses in each step.
pub const PRICE_DECAY: f64 = 0.01;
/// How far uphill a step goes, on the mean.
pub const TEMPERATURE: f64 = 0.1;
/// The price of a whole side's imbalance: at first, its range, and its growth in each step off balance.
pub const FIRST_STIFFNESS: f64 = 30.0;
pub const STIFFNESS: [f64; 2] = [3.0, 3000.0];
pub const STIFFENING: f64 = 1.005;

// Annealing a cost.
/// The last temperature, as a share of the first.
pub const COOLING: f64 = 0.02;
/// The weight of each step in the running mean of the cost's changes.
pub const SCALE_MEMORY: f64 = 0.02;

// Ruin.
/// The chance that a step takes in one more container.
pub const ONE_MORE_CONTAINER: f64 = 0.5;
/// The boxes that it takes out of each beside the first, on the mean.
pub const MEAN_RUINED: f64 = 4.0;
/// What the distance of a box's centre counts for, beside that of its faces.
pub const CENTER_WEIGHT: f64 = 0.3;
/// The share of the steps that try only the places next to those that were emptied.
pub const LOCAL_SHARE: f64 = 0.2;

// Recreate.
/// The most boxes that a step tries of those that were left out.
pub const MOST_TRIED: usize = 6;
/// How much earlier a box comes for the logarithm of its price, and at most for a late stop, a low former place, each
/// fixed axis, having been left out, and by chance.
pub const BY_PRICE: f64 = 0.5;
pub const ORDER: [f64; 5] = [10.0, 6.0, 6.0, 4.0, 2.5];
/// Where boxes may stay out and a load is off balance, the greatest share of them that a step skips.
pub const MOST_SKIPPED: f64 = 0.5;
/// The share of the steps that try a box again after the others.
pub const SECOND_ROUND_SHARE: f64 = 0.2;
/// Beside contact, which counts for up to 1, the most that a place is marked up: for its distance from the corner, for
/// that from its stop's end, for imbalance, for its links, and by chance.
pub const PULL: f64 = 1.0;
pub const STOP_PULL: f64 = 1.0;
pub const BALANCE: f64 = 30.0;
pub const LINKS: f64 = 20.0;
pub const NOISE: f64 = 0.15;
/// The shares of the steps that draw boxes to an axis's low wall, that try both sides of a neighbour, and that let
/// boxes hang over as far as they may.
pub const LOW_SHARE: f64 = 0.85;
pub const TWO_SIDED_SHARE: f64 = 0.3;
pub const OVERHANG_SHARE: f64 = 0.5;
/// The share that lines boxes up with their neighbours.
pub const ALIGNED_SHARE: f64 = 0.15;
