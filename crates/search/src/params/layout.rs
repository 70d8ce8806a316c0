//! The search for the layout of least cost.

// The planner.
/// The sweeps of the first starts, and their growth with each start of one worker.
pub const FIRST_SWEEPS: f64 = 100.0;
pub const SWEEP_GROWTH: f64 = 1.25;
/// They grow up to this many for each box, and to this many moves: about 0.15 s.
pub const SWEEPS_PER_BOX: f64 = 800.0;
pub const FULL_MOVES: f64 = 1.5e6;
/// Those limits rise by their first value in this many starts of one worker, so that a long run cools more slowly.
pub const SLOWING_STARTS: f64 = 200.0;
/// The share of the starts that begin from scratch, and the range of the way at which the others begin.
pub const FRESH_SHARE: f64 = 0.35;
pub const REHEAT: std::ops::Range<f64> = 0.1..0.6;
/// The packings kept.
pub const ELITES: usize = 6;
/// The logarithm of the greatest factor by which a start's temperature and stiffness differ from its model's.
pub const MUTATION: f64 = 0.4;
/// After a start that ends in no packing, the stiffness of all grows by this factor, to the square of the number of
/// such starts in a row. After one that does, it falls to this power of itself.
pub const STIFFENING: f64 = 1.2;
pub const SOFTENING: f64 = 0.8;
pub const GREATEST_STIFFNESS: f64 = 100.0;
/// Until there is a packing, one start in so many anneals, and the others seek any packing.
pub const FIT_CYCLE: u64 = 6;
/// The share of the others that the general search takes: with stops or support, while it has the record, and for each
/// annealing in a row that has ended in no packing; and at the most.
pub const REINSERTION_SHARES: [f64; 2] = [0.4, 0.9];
/// With support, the share of the annealings without gravity. The others get half the sweeps at so many boxes.
pub const AFLOAT_SHARE: f64 = 0.5;
pub const SLOW_STACKS: usize = 25;

// One start.
/// The general search gets this much work for each move that annealing would make, and begins at this share of the
/// cost's usual change in a step.
pub const WORK_OF_MOVE: usize = 60;
pub const REINSERTION_TEMPERATURE: f64 = 0.3;
/// A layout that yields no packing is cooled again this often, from this share of the way, for this share of its
/// sweeps.
pub const REPAIRS: usize = 4;
pub const REPAIR_BEGIN: f64 = 0.8;
pub const REPAIR_SHARE: usize = 8;
/// After that the general search makes it valid, in this share of the work.
pub const LEGALIZING_SHARE: usize = 4;
pub const LEGALIZING_TEMPERATURE: f64 = 0.05;
/// With more boxes than this, a start needs so many sweeps for each box to earn a coarse polish, and a fine one.
pub const FEW_BOXES: usize = 32;
pub const POLISH_SWEEPS: [usize; 2] = [8, 80];

// The polish.
/// Where the r-algorithm stops, in mean edges: for a packing that may be the best, and for others.
pub const FINE: f64 = 1e-10;
pub const COARSE: f64 = 1e-3;
/// The places are then off by up to this many times as much.
pub const COARSE_ERROR: f64 = 4.0;
/// A packing that stands to be the best is polished again while that gains this share, with relations read afresh.
pub const GAIN: f64 = 1e-5;
pub const MOST_ROUNDS: usize = 4;
/// Up to this many coordinates move at once. More move axis by axis, and then in slabs: an iteration takes the
/// square of their number.
pub const MOST_JOINT: usize = 48;
pub const MOST_IN_SLAB: usize = 128;
/// How far a coordinate may move, in mean edges. Boxes that are twice as far apart need no penalty.
pub const TRUST_RADIUS: f64 = 1.0;
/// The first step, in mean edges.
pub const FIRST_STEP: f64 = 0.05;
pub const ITERATIONS_PER_VARIABLE: usize = 100;
/// A penalty is exact once it passes all the forces that can press on it. This is the factor to spare.
pub const PENALTY_MARGIN: f64 = 2.0;
/// Balance moves each box by its share only, so it must count for more.
pub const BALANCE_FACTOR: f64 = 4.0;

// A caller's constraints.
/// A penalty's weight, as a share of the ratio of the cost's slope to the constraint's: at first, and its range.
pub const FIRST_WEIGHT: f64 = 0.03;
pub const WEIGHT_RANGE: [f64; 2] = [0.01, 1e6];
/// The polish keeps so many times its precision away from a constraint. Where that is still broken, it makes the
/// penalty so many times as steep and tries again, up to so often. Each try has this share of the last one's precision,
/// since the margins of two constraints may fill the band between them.
pub const CONSTRAINT_MARGIN: f64 = 0.5;
pub const STEEPENING: f64 = 4.0;
pub const MOST_STEEPENINGS: usize = 5;
pub const REFINEMENT: f64 = 0.1;
