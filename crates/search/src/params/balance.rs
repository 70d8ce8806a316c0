//! The devices for balance. Its weights in a rating or an estimate stand with their strategies.

// Loading a part of the container.
/// The range of the share of its part that a small cargo would fill.
pub const PART_FILLS: [f32; 2] = [0.4, 0.85];
/// The share of the loads of a small cargo that are built in such a part.
pub const COMPACT_SHARE: f64 = 0.6;
/// The most of the target's distance from the middle that is left to the steering.
pub const PART_LEEWAY: f32 = 1.0;
/// The shortest side of a part, in mean edges.
pub const LEAST_PART: f32 = 1.5;
/// A load that can slide either way by this share of its length needs no steering.
pub const AMPLE_LEEWAY: f32 = 0.25;

// Steering the greedy step.
/// Balance grows urgent as the squared shares run out; those of this many mean boxes more count as left.
pub const URGENCY_OFFSET: f32 = 3.0;
/// Among more boxes, a heavier or a lighter one costs less room: by this power of their number.
pub const CHOICE_POWER: f32 = 0.5;
/// Where a load chooses among more items than go in, so many count.
pub const MOST_CHOICE: f32 = 500.0;
/// The share of the usual care that is taken round preplaced boxes, which have settled the balance already.
pub const CARE_WITH_PREPLACED: f32 = 0.05;
/// About how much of a container is filled from a selection of boxes.
pub const SELECTION_FILL: f32 = 0.93;
/// The boxes spread over this many times their volume.
pub const SPARE_ROOM: f32 = 1.05;

// Mirroring groups of boxes.
/// With more boxes, balance costs next to nothing.
pub const MOST_MIRRORED: usize = 200;
/// The share of its usual care for balance that the beam search takes, where mirroring does the rest.
pub const CARE_LEFT: f32 = 0.2;
/// The moves that are tried, for each box.
pub const MIRROR_MOVES: usize = 50;
/// How far uphill a move may go, as a share of a side times the number of boxes.
pub const MIRROR_UPHILL: f32 = 0.3;
/// How far a box is stretched to take others into its group, in mean edges.
pub const STRETCH: f32 = 1.5;
/// The share of the moves that mirror their group.
pub const MIRROR_SHARE: f64 = 0.8;

// Reflecting half a load, and swapping boxes that differ in weight alone.
/// Where they may, the share of the loads that are reflected, and of the others that merge weights.
pub const REFLECTION_SHARE: f64 = 0.5;
pub const MERGE_SHARE: f64 = 0.7;
/// The same share in given containers, less this number over the boxes of each kind in a load.
pub const HALVING_SHARE: f64 = 0.9;
pub const FEWEST_HALVED: f64 = 3.0;
/// How far a reflection strays from halving the longest side, as a natural logarithm.
pub const REFLECTION_SPREAD: f32 = 1.0;
/// An item of an odd number leaves a hole in one half. Together the holes may be this share of the content.
pub const MOST_HOLES: f64 = 0.03;
/// Merging must leave at most this share of the types.
pub const MOST_TYPES: f64 = 0.6;
/// The trades that are tried, for each box.
pub const WEIGHT_SWAPS: usize = 20;

// Placing the dominant boxes first.
/// The dominance of a box is the square of its share of the weight or of the volume, whichever is greater.
/// The dominant boxes leave the others at most this share of the sum of that.
pub const DOMINANCE_LEFT: f32 = 0.02;
pub const MOST_DOMINANT: usize = 24;
/// There are at least so many other boxes for each.
pub const FILLERS_PER_DOMINANT: usize = 4;
/// About how much of the room round the dominant boxes they fill.
pub const FILLER_FILL: f32 = 0.9;
/// The room needed for what is left out, as a share of what is placed, and for each share of a side off balance.
pub const LEFT_OUT_COST: f64 = 2.0;
pub const IMBALANCE_COST: f64 = 1.0;
/// The most imbalance, as a share of a side, that the dominant boxes leave to the other boxes.
pub const MOST_SLACK: f32 = 0.03;
/// The share of a new walk that looks for a container to begin in.
pub const SAMPLING_SHARE: f64 = 0.5;
/// A step slides a dominant box, varies the greedy step's weights, or else changes the container, in these shares.
pub const SLIDE_SHARE: f64 = 0.45;
pub const VARY_SHARE: f64 = 0.1;
/// The share of the steps that change lengths by the edges of a box.
pub const ROW_SHARE: f64 = 0.6;
/// The most by which a step changes the weights, a side, and the volume, and by which it may go uphill.
pub const VARY_SPREAD: f32 = 0.5;
pub const RESHAPE: f32 = 0.08;
pub const RESIZE: f32 = 0.015;
pub const UPHILL: f64 = 0.01;

// Centres of mass.
/// Of the most by which flips can move the centre of gravity, the share that the heuristics count on.
pub const FLIP_SHARE: f64 = 0.5;
