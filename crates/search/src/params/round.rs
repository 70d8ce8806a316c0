//! The searches for problems with cylinders. Lengths are in mean edges.
//!
//! The figures come from generated circles, rectangles in a circle, housings and drums, as `benches/round.sh` makes them.

// Starts.
/// The shares of hopping, nesting, exchange, rows and the search on bounding boxes.
pub const SHARES: [f64; 5] = [8.0, 1.0, 1.0, 0.1, 2.0];
/// Rows are quick, and on like cylinders often best, so they come early.
pub const HEAD_STARTS: [f64; 5] = [0.0, 0.0, 0.0, 8.0, 0.0];
/// The strategy that set the record has so many times its share.
pub const LEAD: f64 = 3.0;
/// A new walk is this share as long as all that a worker has done of its strategy.
pub const WALK_LENGTH: f64 = 0.25;
/// The share of the walks that do not begin at the record.
pub const FRESH_SHARE: f64 = 0.5;
/// A start first goes over all pieces, so it has at least this work for each.
pub const WORK_PER_PIECE: u64 = 2000;
/// Once the cost meets its bound, so many starts still seek smaller containers.
pub const STARTS_FOR_TIE: u64 = 12;

// Descent.
/// The steps that the quasi-Newton method remembers, and its longest.
pub const MEMORY: usize = 5;
pub const LONGEST_STEP: f64 = 0.5;
/// Pairs that are nearer are listed.
pub const SKIN: f64 = 0.4;
/// Up to so many pieces, all pairs are compared for the list.
pub const MOST_COMPARED: usize = 1500;
/// More pieces begin in rows and not at random, and do without the last digits.
pub const FEW_PIECES: usize = 150;
pub const MOST_PAIRS_PER_PIECE: usize = 40;
/// The most pieces that descend together; and the same with stops, which bind every pair.
pub const MOST_RELAXED: [usize; 2] = [20_000, 300];
/// A descent is given up when so many steps like its last ones would not bring it far enough.
pub const FORESIGHT: f64 = 20.0;

// Hardening.
pub const PRESSURE_FALL: f64 = 0.03;
pub const LEAST_PRESSURE: f64 = 1e-10;
pub const STAGE_ITERATIONS: usize = 300;
pub const PARTING_ITERATIONS: usize = 1000;
/// Pieces that overlap by so many times the pressure do not yield to it.
pub const JAMMED: f64 = 300.0;
/// A descent without pressure ends at the first depth. Under the second, parting is tried.
pub const NEARLY_PARTED: f64 = 1e-4;
pub const TRY_PARTING: f64 = 3e-3;

// Hopping.
/// Scattered pieces, and the first rows, get so many times the room of their bounding boxes.
pub const SCATTERING_ROOM: f64 = 1.15;
pub const PRESSURE: f64 = 0.03;
/// The first and the last temperature, in pressures: for the volume, and for a layout.
pub const HOP_HEAT: [[f64; 2]; 2] = [[0.15, 0.03], [1.0, 0.02]];
pub const HOP_ITERATIONS: usize = 100;
/// A hop's descent ends when a step gains less than this share of the temperature.
pub const HOP_PRECISION: f64 = 0.003;
pub const HOPS_PER_REWEIGHING: usize = 16;
/// The factors on the weight of a caller's constraint that is broken, and of one that holds.
pub const REWEIGHING: [f64; 2] = [1.5, 0.95];
/// With no pressure, the temperature is this share of the penalty.
pub const FIT_TEMPERATURE: f64 = 0.05;
/// The shares of the hops. The rest move a piece to a hole, or turn it.
pub const SWAP_SHARE: f64 = 0.6;
pub const SHAKE_SHARE: f64 = 0.05;
pub const TURN_SHARE: f64 = 0.1;
/// Pieces that trade places are at most this share of all apart, in the order of their volumes.
pub const SWAP_REACH: f64 = 0.8;
pub const SHAKE_REACH: f64 = 2.0;
pub const SHAKE_STRENGTH: f64 = 0.8;
pub const HOLE_SAMPLES: usize = 60;
/// Of up to so many pieces, that which overlaps most is moved; and of so many partners, that which suits it best.
pub const MOST_DRAWN: [usize; 2] = [6, 16];

// Exchange.
/// The overlap that a mean piece's worth pays for, and the temperature in such worths; each first and last.
pub const PRICE: [f64; 2] = [0.006, 0.0005];
pub const EXCHANGE_HEAT: [f64; 2] = [0.1, 0.03];
pub const TRADE_SHARE: f64 = 0.4;
/// The shares of the trades that only add a piece, and that only take one out.
pub const ADD_SHARE: f64 = 0.2;
pub const DROP_SHARE: f64 = 0.1;
pub const MOST_OFFERS: usize = 8;

// A cost's last digits.
/// The most coordinates that the r-algorithm moves.
pub const MOST_POLISHED: usize = 200;
pub const POLISH_ROUNDS: usize = 6;
pub const POLISH_PRECISION: f64 = 1e-8;
/// A layout is polished if it is within this share of the record.
pub const POLISH_MARGIN: f64 = 0.02;

// Rows.
/// About how much of a container they fill.
pub const ROWS_FILL: f64 = 0.6;
/// The share of the free containers tried that may be far from a cube.
pub const SLENDER_SHARE: f64 = 0.2;
/// A container is full when so many kinds in a row do not go in.
pub const MOST_FAILURES: usize = 64;
/// Lanes serve pieces down to this share of their width.
pub const LANE_SLACK: f64 = 0.97;
pub const LEAST_TURNING_GAIN: f64 = 0.05;
/// The kinds that are tried on a pile.
pub const PILE_LOOKAHEAD: usize = 24;
/// While no more boxes wait, so many types of container are tried for each load. With more in all, no piles slide.
pub const MOST_TRIED: [usize; 2] = [2000, 6];
/// The most pieces of a load that is laid low, or balanced by sliding.
pub const MOST_SETTLED: usize = 400;
/// The work for each piece that either may take.
pub const SETTLING_WORK: u64 = 20_000;

// Nesting.
/// The first and the last temperature, in mean worths.
pub const NESTING_HEAT: [f64; 2] = [0.03, 0.008];
/// The heights at which a piece is tried.
pub const MOST_LEVELS: usize = 16;
pub const IMBALANCE_WEIGHT: f64 = 2.0;
pub const MOST_RUINED: usize = 8;
/// With no more pieces left, the whole container is searched for places.
pub const FEW_RUINED: usize = 8;
/// How much longer than wide a ruin may be, and how far round it places are sought.
pub const RUIN_STRETCH: f64 = 2.0;
pub const RUIN_MARGIN: f64 = 0.2;
/// How many usual pieces more than came out are tried, in the median.
pub const SPARE_ROOM: f64 = 0.5;
pub const GROUP_RUIN_SHARE: f64 = 0.3;
pub const RADIAL_SHARE: f64 = 0.5;
pub const MOST_OFFERED: usize = 48;
pub const ORDER_NOISE: f64 = 0.4;
/// By how much the strips that a box leaves unusable count against it.
pub const WASTE_WEIGHT: std::ops::Range<f64> = 2.0..6.0;
/// In a fuller container, no space reaches far beyond a ruin.
pub const DENSE_FILL: f64 = 0.6;
/// The most by which a free container is shrunk for one walk.
pub const MOST_SHRINKING: f64 = 0.05;
