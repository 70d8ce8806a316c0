//! Improving the plan of a packing whose score is settled.

// Its budget.
/// The share of a time limit that is kept for it, and the most seconds.
pub const TIME_SHARE: f64 = 0.05;
pub const MOST_SECONDS: f64 = 10.0;
/// Under a budget of starts, it makes one for so many.
pub const STARTS_PER_OWN: u64 = 3;
/// For each box, about what verifying the last plan takes.
pub const VERIFYING_SECONDS: f64 = 3e-6;
/// Where time is left: the work for a load, times the square of its boxes; at most, a little under a second; and for
/// all loads together.
pub const WORK_OF_PAIR: u64 = 250_000;
pub const LOAD_WORK: u64 = 150_000_000;
pub const MOST_WORK: u64 = 10 * LOAD_WORK;
/// The work of a start, unless that would leave fewer starts than these.
pub const START_WORK: u64 = 3_000_000;
pub const FEWEST_STARTS: u64 = 8;
/// For each start that reloads one container, those that share out two, and those of the general search. Its share is
/// halved at so many boxes.
pub const SHARING_SHARE: f64 = 0.7;
pub const REINSERTION_SHARE: f64 = 3.0;
pub const SMALL_LOAD: f64 = 40.0;

// The cost of a plan. The height of the centre of gravity counts 1, as a share of the container's.
/// The part that weight has in that centre. The rest is volume, so that light boxes lie low too.
pub const BY_WEIGHT: f64 = 0.8;
/// The square of the highest top, the loading length, and the centre's distances from the back wall and the middle line.
pub const TOP: f64 = 0.25;
pub const LENGTH: f64 = 0.02;
pub const FORWARD: f64 = 0.05;
pub const LOPSIDED: f64 = 0.05;
/// The share of the container that is empty behind boxes, into which they could slide.
pub const VOID: f64 = 0.1;
/// A load that stands off the back wall: at all, and for each share of the length.
pub const BACK_GAP: [f64; 2] = [0.02, 0.3];
/// Stops that lie in lanes or layers, and not one behind another.
pub const LANES: f64 = 0.15;
/// Places that are no whole numbers: any, and for their share.
pub const FRACTIONS: f64 = 0.1;
/// The logarithm of the changes of kind in the loading order, and the reach beyond an easy one.
pub const CHANGES: f64 = 0.025;
pub const REACH: f64 = 0.02;

// Reloading.
/// The range of the share that a load would fill under its false roof.
pub const ROOF_FILLS: [f32; 2] = [0.6, 0.97];
/// The greatest powers by which flat blocks and dense boxes are favoured.
pub const MOST_FLATNESS: f32 = 1.5;
pub const MOST_HEAVINESS: f32 = 4.0;
/// The range of the factor by which the floor is filled before the back, as natural logarithms.
pub const LAYERING: [f32; 2] = [-3.0, 4.0];
/// With so many boxes of each kind, this share of the starts loads kind after kind.
pub const LEAST_OF_KIND: usize = 4;
pub const BY_KIND_SHARE: f64 = 0.4;
/// What a load is taken to lose if it leaves boxes out, and for their share; and for each share of a side off balance.
pub const LEFT_OUT: [f64; 2] = [0.1, 3.0];
pub const IMBALANCE: f64 = 3.0;
/// The share of a start that goes to greedy samples, before the beam search; and how far samples stray from the best.
pub const SAMPLING_SHARE: f64 = 0.5;
pub const SPREAD: f32 = 0.4;
pub const ROOF_SPREAD: f32 = 0.08;
/// A sample is finished and priced if its estimate is this near the best.
pub const NEAR_BEST: f64 = 1.01;
/// The first of two containers may take so much more than its share of the weight.
pub const OVERWEIGHT: f64 = 1.1;

// The general search.
/// The range of its first temperature, as natural logarithms of a share of the cost's usual change.
pub const TEMPERATURE: [f64; 2] = [-5.0, -1.0];
/// What it costs to use all of a pallet's overhang on one axis: more than a load that is a layer higher.
pub const OVERHANG: f64 = 0.5;
