//! The search for the smallest container.

use super::starts::FULL_WORK;

// The shares of the strategies.
/// The starts that go to a proof for each heuristic one: up to 8 boxes, and the factor for each box more.
pub const PROOF_SHARE: f64 = 2.0;
pub const PROOF_FADING: f64 = 0.45;
/// How many times that is added while the heuristics stall.
pub const PROOF_GROWTH: f64 = 6.0;
/// With this many boxes along a side, a proof keeps a share of a half. It falls steeply with more, since pairs can then
/// be parted in many ways. It is halved by a fresh record, and triples from there while the heuristics stall.
pub const SHORT_ROW: f64 = 2.3;
pub const SHORT_ROW_STEEPNESS: i32 = 8;
/// With this many boxes along a side, building and compression get equal shares. With more, building gets more.
pub const EVEN_ROW: f64 = 3.7;
/// The share of the compressions that repair a load, once there are packings to compress.
pub const REPAIR_SHARE: f64 = 0.5;
/// The starts that go to the contour search, where it applies, for each that builds or compresses.
pub const CONTOUR_SHARE: f64 = 1.2;
/// The same for dominant boxes first: while it is level with the record, and at least. It is halved where it is this
/// share of the waste behind.
pub const DOMINANT_FIRST_SHARES: [f64; 2] = [4.0, 0.15];
pub const DOMINANT_FIRST_LEEWAY: f64 = 0.2;
/// The same for the general search, for each start that compression has or would have. With a packing, where
/// compression does not apply; and with none, where it does and where it does not.
pub const REINSERTION_SHARES: [f64; 3] = [1.0, 1.0, 3.0];
/// The same for annealing, until there is a packing, where all sides have limits and compression does not apply.
pub const ANNEALING_SHARE: f64 = 3.0;
/// Both are halved at so many boxes: with a packing, and with none.
pub const SMALL_LOADS: [f64; 2] = [25.0, 55.0];

// Annealing into a given container.
/// The fewest moves for each pair of boxes, and the factor up to the most.
pub const ANNEALED_MOVES: f64 = 300.0;
pub const ANNEALED_SPREAD: f64 = 4.0;
/// The share of its work that then goes to mending.
pub const MENDING_SHARE: f64 = 0.5;
/// How far mending may move a box at first, in its own edges.
pub const FARTHEST_MOVE: f64 = 1.0;

// The planner.
/// The share of the samplings that follow a lead, and of the walks round the dominant boxes that begin anew.
pub const FOLLOW_SHARE: f64 = 0.4;
pub const NEW_PREPLACEMENT_SHARE: f64 = 0.4;
/// A contour search cannot be put aside, so where it applies, starts grow by their length in every so many lags without
/// a record, up to a limit.
pub const LAGS_PER_GROWTH: u64 = 8;
pub const MOST_GROWTH: u64 = 6;
/// From this start on, those that are planned before any result are islands. Fewer workers gain nothing by them.
pub const FIRST_ISLAND: u64 = 128;
pub const ISLAND_WORK: u64 = FULL_WORK / 2;
/// Where a repair aims, from the room of its load to that load's estimate.
pub const REPAIR_AIM: f64 = 0.5;
/// As shares of the waste, how much a shape is marked up each time it is drawn.
pub const COMPRESSION_VISIT_PENALTY: f64 = 0.02;
pub const REPAIR_VISIT_PENALTY: f64 = 0.1;
pub const BUILD_VISIT_PENALTY: f64 = 0.2;
pub const PREPLACEMENT_VISIT_PENALTY: f64 = 0.05;
/// The waste that the visit penalty is reckoned from is never less.
pub const LEAST_WASTE: f64 = 0.03;
/// Among more boxes than this the shape matters less, and the penalties fall in step with their number, down to a
/// share.
pub const FEW_BOXES: f64 = 20.0;
pub const LEAST_VISIT_SCALE: f64 = 0.25;
/// They fall by this power of the lag too. A shape is then drawn many times before it can show a gain.
pub const LAG_POWER: f64 = 0.25;
/// That of two workers.
pub const USUAL_LAG: u64 = 3;
/// The fill that building first tries: in up to three dimensions, and what it loses by each more.
pub const FIRST_FILL: f64 = 0.88;
pub const FILL_LOSS: f64 = 0.14;
/// How far the target gives way to one load that falls short of it.
pub const TARGET_RISE: f64 = 0.2;

// Drawing containers. Without those for lying boxes, the fill of sheets and rods swung by eight points with the seed.
/// How often a shape is drawn again before the volume is taken to have none.
pub const DRAWS: usize = 100;
/// The greatest share of the draws that are bold, and the draws for lying boxes for each of those.
pub const BOLD_SHARE: f64 = 0.5;
pub const LYING_PART: f64 = 0.8;
/// How far a side strays from the usual edges of lying boxes, as a natural logarithm.
pub const LYING_SPAN: f32 = 0.8;
/// Boxes gain nothing by lying unless they are this many times as long as thick.
pub const LEAST_FLATNESS: f32 = 4.0;

// Block building.
/// As a share of the waste, the most that is added to the target.
pub const CAUTION: f64 = 0.1;
/// With more types of box, containers grow longer and no wider, since the work of a step follows the section.
pub const SECTION_BOXES: f64 = 1000.0;
/// The same for the first loads, which are wanted soon.
pub const HASTY_SECTION: f64 = 150.0;
/// The factor on that for each axis past three.
pub const SECTION_FADING: f64 = 0.4;
/// A load of more types takes seconds, so from here on the section shrinks as their number grows.
pub const QUICK_BOXES: f64 = 15_000.0;
/// The most shapes that a sample tries before it settles. Turns make many more of them worth a try.
pub const MOST_SHAPES: f64 = 1000.0;
pub const MOST_SHAPES_WITH_TURNS: f64 = 30_000.0;
/// How far a sample's weights and sides may stray from its lead.
pub const LEAD_SPREAD: f32 = 0.3;
pub const LEAD_CHANGE: f32 = 0.1;
/// When parameters are promoted, their container is the roomiest of so many, with sides changed by up to this share.
pub const REFIT_DRAWS: usize = 6;
pub const REFIT_SPREAD: f32 = 0.1;
pub const REFIT_CHANGE: f32 = 0.01;
/// The shares of their containers that the tries for a first packing would fill.
pub const FIRST_FILLS: [f64; 4] = [0.6, 0.4, 0.2, 0.05];
/// With balance in a given container, or with a target, the share of the samples that load only a part.
pub const PART_SHARE: f64 = 0.6;
/// Where all boxes make one block under the record, the share of the samples that take its sides.
pub const WHOLE_BLOCK_SHARE: f64 = 0.3;

// The general search.
/// With no packing, the most times the boxes' volume that its free sides hold.
pub const ROOMIEST: f64 = 8.0;
/// As shares of the waste, the range of how far under the record its container is.
pub const SHRINKING_STRIDES: [f64; 2] = [0.01, 0.3];
/// The most by which that container's sides differ from the best packing's, as a natural logarithm.
pub const RESHAPING: f32 = 0.7;
/// For each box, the steps without a gain after which it begins anew: with free sides, and in a given container.
pub const SHRINKING_PATIENCE: u64 = 10;
pub const FITTING_PATIENCE: u64 = 300;

// The estimate of a load.
/// The room needed for what is left out, as a share of what is placed, and for each share of a side off balance.
pub const LEFT_OUT_COST: f64 = 2.0;
pub const IMBALANCE_COST: f64 = 0.6;
/// In mean edges, about how far the finish moves the centre of gravity for nothing, by sliding boxes in their slack.
/// Whole stacks have too little of that to count on.
pub const PLAY: f32 = 0.015;
/// With few kinds of box, many loads leave out the same. Those whose empty room is gathered at one end count as a
/// little better, or the beam would keep only one of them.
pub const GATHERED_GAIN: f64 = 0.1;
/// The finish can do better than the estimate, so a full load near the best is finished too.
pub const WORTH_FINISHING: f64 = 1.005;
/// A load that left boxes out is finished if the record is this many times its estimate.
pub const WORTH_OVERFLOWING: f64 = 1.03;

// The incumbent.
/// With more boxes, a second finish gains nothing.
pub const MOST_TIGHTENED: usize = 500;
/// As a share of the waste, how far under the record a container is at least.
pub const STRIDE: f64 = 0.02;

// An aspect limit.
/// How often a slender shape is drawn towards a cube, each time to this power of its proportions.
pub const MOST_PULLS: usize = 12;
pub const PULL_POWER: f64 = 0.8;
/// After a proof, a more compact container is sought for so many starts after each gain, for up to so many boxes.
pub const RESHAPING_STARTS: u64 = 4;
pub const MOST_RESHAPED: usize = 2000;
