//! The block-building beam search.

// Blocks.
/// About how many arrays of more than one box are made.
pub const MOST_ARRAYS: usize = 3000;
/// Of an item with more boxes than this, no row is longer than so many sides of a container near a cube.
pub const ANY_ROW: usize = 64;
pub const ROW_SIDES: f32 = 1.2;
/// The most orientations that are offered of one box, and of all together.
pub const MOST_TURNS: usize = 24;
pub const MOST_SINGLES: usize = 100_000;
/// A box's profit grows by this power of what its widest pair gap adds to its volume, up to a limit.
pub const GAP_POWER: f32 = 0.7;
pub const MOST_GROWTH: f32 = 1e3;
pub const MOST_PAIRS: usize = 3000;
pub const MOST_TRIES: usize = 300_000;
/// With more kinds of box no layers are made. The steps for all of them, about 30 ms, and the most heights of one.
pub const MOST_LAYERED_ITEMS: usize = 64;
pub const LAYER_STEPS: usize = 30_000_000;
pub const MOST_HEIGHTS: usize = 32;

// Their fitness.
/// A block's fitness is its profit, less by these powers if it uses up many boxes or has holes.
pub const CROWD_POWER: f32 = 0.2;
pub const FILL_POWER: f32 = 4.0;
/// The factor on the fitness of a box with a fixed place, which others would soon take.
pub const FIXED_URGENCY: f32 = 64.0;
/// Under `max_load`, a block's fitness grows by this power of the height that can be stacked on its base.
pub const STRENGTH_POWER: f32 = 0.7;
/// The part of all squared shares that makes a box the central box.
pub const CENTRAL_BOX_DOMINANCE: f64 = 0.6;

// Their rating.
/// The most blocks rated for one space: the largest that fit. Smaller arrays of a few kinds of box seldom win, so there
/// are at most so many for each kind, unless a rule may strike the large ones.
pub const MOST_RATED: usize = 1024;
pub const RATED_PER_TYPE: usize = 6;
pub const FEWEST_RATED: usize = 64;
/// The work after which no more are sought.
pub const MOST_GATHERING: usize = 1200;
/// A strip is partly lost until it is wider than the thinnest box by this share.
pub const STRIP_RAMP: f32 = 0.12;
/// In mean edges, what any strip is taken to lose, so that an exact fit stands out.
pub const STRIP_TOLL: f32 = 0.06;
/// Keeps the logarithm of a bare block's cover within reason.
pub const COVER_FLOOR: f32 = 0.05;
/// More different boxes to choose from only slow a step down.
pub const AMPLE_CHOICE: usize = 5000;
/// The choice for the first loads of very many boxes. They come three times as soon, and about a point less full.
pub const HASTY_CHOICE: usize = 1000;

// What each sample draws.
/// The weights of a level top and of a resting base. They are guesses of the same order as the others, since every
/// sample varies them.
pub const LEVEL: f32 = 1.0;
pub const RESTING: f32 = 2.0;
/// With support, the range of the factor on the vertical delay, as natural logarithms. A low one builds towers, and a
/// high one layers.
pub const UP_DELAY: [f32; 2] = [-2.0, 1.0];
/// With stops, the same for the door's axis, so that each stop makes a wall; or for the vertical, so that it makes a
/// layer. With balance along the container, that is so in this share of the samples.
pub const STOP_DELAYS: [[f32; 2]; 2] = [[0.0, 3.0], [1.0, 4.0]];
pub const LAYERED_SHARE: f64 = 0.4;
/// A layer keeps the whole floor open, which takes the square of its boxes. So past this many the share falls.
pub const MOST_LAYERED: f64 = 2000.0;
/// There, the greatest power by which flat blocks are favoured.
pub const LAYERED_FLATNESS: f32 = 3.0;
/// How far random weights and delays stray, as natural logarithms.
pub const WEIGHT_SPREAD: f32 = 0.6;
pub const DELAY_SPREAD: f32 = 0.5;
/// The share of the loads that begin with the central box, where there is one.
pub const CENTRAL_BOX_SHARE: f64 = 0.5;
/// Each axis that is filled from both ends doubles the corners.
pub const MOST_TWO_ENDED: u32 = 4;
/// With more boxes, no blocks are joined.
pub const MOST_PAIRED: usize = 2000;
/// How much of their hull two blocks must fill to be joined. With the first entry none are.
pub const SNUGNESS: [Option<f32>; 3] = [None, Some(1.0), Some(0.98)];

// Spaces.
/// How much a space's size counts towards its turn, beside its distance from the corner.
pub const SIZE_DELAY: f32 = -0.02;
/// It counts up to so many of the longest block. In a very long container the front would else run far ahead of the
/// holes behind it, and all of those would stay in the lists.
pub const LONGEST_COUNTED: f32 = 50.0;
/// A queue with fewer solids does not look for any to forget.
pub const FEW_SOLIDS: usize = 48;
/// With more, the next stop is not offered the spaces far behind the front.
pub const MOST_REMEMBERED: usize = 400;
/// In many dimensions the spaces are too numerous to list, so a queue with more spaces gives up the smaller half.
/// The limits are for up to three axes, for four, and for more.
pub const MOST_SPACES: [usize; 3] = [16_384, 1024, 256];
/// What a cover gains by each further length of the longest block.
pub const LENGTH_USE: f32 = 0.01;

// Support.
/// On a platform, so many blocks may turn out not to stand before the next support point is tried.
pub const MOST_REFUSALS: usize = 24;
/// The halvings by which a block finds how far back over the edge of its platform it can go.
pub const PUSH_BACK_STEPS: usize = 3;
/// In mean edges for each share of a base that may hang free: how far apart level tops still make one platform.
pub const BRIDGE: f32 = 2.0;
/// A list of so many tops is searched whole.
pub const FEW_FACES: usize = 512;

// The beam.
/// A node's children, as a power of the loads that a level may complete.
pub const CHILDREN_POWER: f64 = 0.5;
pub const MOST_CHILDREN: usize = 16;
/// The same where every box must go in. Few blocks then lead to a full load, and the rating cannot tell which.
pub const BUSHY_POWER: f64 = 0.7;
pub const MOST_BUSHY: usize = 48;
/// The rating for single boxes can, so there more nodes gain more than more children.
pub const MOST_WITH_SINGLES: usize = 4;
