//! The search for loads of given containers.

use super::starts::FULL_WORK;

// The planner.
/// The starts that go to column generation, where it applies, for each that rebuilds.
pub const COVER_SHARE: f64 = 1.0;
/// The same for refilling: where a walk can take all loads, and where it cannot.
pub const REFILL_SHARES: [f64; 2] = [0.25, 4.0];
/// The same for downsizing, once the cost is proved.
pub const DOWNSIZE_SHARE: f64 = 2.0;
/// The same for the general search. It is halved where a load has so many boxes.
pub const REINSERTION_SHARE: f64 = 1.0;
pub const SMALL_LOAD: f64 = 25.0;
/// The search for all boxes in one container gets a full share with so few boxes, or with so much room to spare.
pub const FEW_BOXES: f64 = 25.0;
pub const AMPLE_ROOM: f64 = 0.1;
/// While there is no packing, that search gets so many times its share, or where it does not apply the general one.
pub const STUCK_FACTOR: f64 = 6.0;
/// A walk needs few loads to get anywhere, and a refill many boxes to choose from.
pub const WALK_PART: PartSize = PartSize { boxes: 400, loads: [4, 100] };
pub const REFILL_PART: PartSize = PartSize { boxes: 1200, loads: [10, 300] };
pub const REINSERTION_PART: PartSize = PartSize { boxes: 100, loads: [4, 20] };
/// A refill gains nothing until its end, so a large cargo is refilled in at least as many parts as the lag, within
/// these.
pub const FEWEST_PARTS: [usize; 2] = [3, 4];
/// However many workers there are, a part has so many boxes to choose from.
pub const LEAST_REFILLED: usize = 700;
/// The replicas of a refill in a large cargo, for each start of the lag.
pub const REPLICAS_PER_LAG: f64 = 0.5;
/// A refill gets one start in each lag, so in a large cargo that start is the longer by one for each so many in the
/// lag, up to this much work.
pub const LAG_PER_GROWTH: u64 = 8;
pub const LONGEST_REFILL: u64 = 2 * FULL_WORK;
/// Starts that rebuild, refill or cover grow by their first length in every so many for each worker, up to a limit.
/// Loads of many boxes gain from longer searches.
pub const STARTS_PER_GROWTH: u64 = 100;
pub const MOST_GROWTH: u64 = 20;
/// A worker keeps the searches for all boxes in one container of so many types.
pub const MOST_FITS_KEPT: usize = 4;
/// The share of a part's loads that are the emptiest ones.
pub const EMPTIEST_SHARE: f64 = 0.15;
/// With more items, a start makes blocks of those alone that it works on.
pub const MOST_ITEMS: usize = 400;

// One container after another.
/// A batch has boxes for at least so many of the largest containers.
pub const LOADS_IN_BATCH: f64 = 6.0;
/// About how much of a container gets filled.
pub const FILL: f64 = 0.85;
/// How far the guess at a container's merit strays, as a natural logarithm.
pub const GUESS_SPREAD: f32 = 0.4;
/// The types of container that are tried for each load.
pub const TRIES: usize = 3;
/// A search for a load of n boxes is worth up to this much work times n cubed. Few loads are balanced.
pub const EFFORT: f64 = 300.0;
pub const EFFORT_WITH_BALANCE: f64 = 3000.0;

// Filling one.
/// The range of the power by which a box's price for its room makes the greedy step favour it, as natural logarithms.
pub const GREED: [f32; 2] = [-0.3, 1.5];
/// With stops, how often the later ones are held to their best boxes, and the most containers that those would fill.
pub const SHORTLIST_SHARE: f64 = 0.7;
pub const LONGEST_SHORTLIST: f32 = 1.5;
/// With balance, up to so many greedy loads are made, until one keeps this share of the worth that they promise.
pub const BALANCE_SAMPLES: usize = 6;
pub const NEARLY_ALL: f64 = 0.98;
/// With axles, half of the loads are kept up to this share under the weight that could go in.
pub const WEIGHT_LEEWAY: f64 = 0.2;
/// The share of its worth that a load is taken to lose for each share of a side off balance.
pub const IMBALANCE_COST: f64 = 2.0;
/// The finish can restore balance. So a load is finished too if its estimate is this near the best, or its worth
/// this far over the pattern's.
pub const NEAR_BEST: f64 = 1.003;
pub const FAR_OVER: f64 = 1.1;
/// Where a load is not valid, the share of its boxes that is first taken out again. It doubles with each try.
pub const FIRST_CUT: f64 = 0.02;

// Boxes that go first, and groups.
/// A box that goes first is worth more than all others together, and the largest of them so many times more again.
pub const FIRST_SPREAD: f32 = 4.0;
/// The greedy step favours the others by this factor, to the power of its greed.
pub const DEFERENCE: f32 = 0.1;
/// Up to so many choices of groups and classes are drawn for a container. A lot's rank strays by up to this, as a
/// natural logarithm.
pub const CHOICE_DRAWS: usize = 8;
pub const CHOICE_SPREAD: f64 = 2.0;
/// The share of the choices that take no two classes with a gap between them.
pub const UNMIXED_SHARE: f64 = 0.8;
/// The range of the share of a container that the groups of a first try take. Each further try takes this share of
/// what went in, and there are up to so many.
pub const GROUP_FILLS: [f64; 2] = [0.75, 0.98];
pub const GROUP_EASING: f64 = 0.98;
pub const GROUP_TRIES: usize = 12;

// The only container.
/// The share by which parameters are marked down each time that they are drawn.
pub const VISIT_PENALTY: f64 = 0.003;
/// How far parameters stray when they are sampled near a lead, and when they are promoted.
pub const LEAD_SPREAD: f32 = 0.3;
pub const PROMOTION_SPREAD: f32 = 0.1;

// Ruin and recreate.
/// The most containers that one step empties.
pub const MOST_RUINED: usize = 3;
/// The share of its price that a box gains in each step that it stays out, and that of its gain that it loses in each.
pub const PRICE_RISE: f64 = 0.02;
pub const PRICE_DECAY: f64 = 0.002;
/// How far the prices of one step stray from the walk's, as a natural logarithm.
pub const PRICE_SPREAD: f32 = 0.1;
/// A walk ends after so many steps for each container without getting nearer to its goal.
pub const PATIENCE: u64 = 200;
/// The same for a trade of one container for a smaller one, and the steps that a start should have time for.
pub const TRADE_PATIENCE: usize = 2;
pub const TRADE_STEPS: u64 = 100;

// The general search.
/// The most empty containers that it adds, and the boxes outside that it is offered even where the loads have many.
pub const MOST_ADDED: usize = 4;
pub const LEAST_OUTSIDE: usize = 20;
/// It draws so many cheaper fleets, each of which trades one more container by this chance.
pub const FLEET_DRAWS: usize = 8;
pub const ONE_MORE_TRADED: f64 = 0.4;
/// For each box, the steps without a gain after which it ends.
pub const REINSERTION_PATIENCE: u64 = 100;

// Refilling.
/// The work for each box of a load in the first round, and its growth from round to round.
pub const FIRST_EFFORT: f64 = 10_000.0;
pub const EFFORT_GROWTH: f64 = 4.0;
/// Where all boxes must go in, their prices are up to this power of their volumes. Large ones left to the end waste
/// room.
pub const MOST_POWER: f64 = 1.4;

// Joint loading.
/// The work of a proposal for each box of a load in the first pass, its growth from pass to pass, and its limit.
pub const JOINT_EFFORT: f64 = 40_000.0;
pub const JOINT_GROWTH: f64 = 2.5;
pub const MOST_JOINT_EFFORT: u64 = 2 * MOST_GROWTH * FULL_WORK;
/// The range of the power of their volumes at which boxes are priced. Under it, the best proposals use up the small
/// boxes.
pub const JOINT_POWERS: [f64; 2] = [1.15, 1.3];
/// A pass takes about so many starts for each worker, and at least so many for each load.
pub const JOINT_STARTS_PER_WORKER: f64 = 30.0;
pub const LEAST_PROPOSALS: f64 = 4.0;
/// A pass ends after so many starts in a row have found no load.
pub const JOINT_PATIENCE: u32 = 8;
/// During a pass, one start in so many is dealt among the other strategies. Theirs are far longer.
pub const JOINT_TURNS: u64 = 8;

// Column generation.
/// With more items the program is too slow, and with fewer boxes of each no load is used twice.
pub const MOST_PRICED_ITEMS: usize = 64;
pub const LEAST_BOXES_OF_ITEM: usize = 2;
/// The share of a start that may go to the program of the whole cargo, before the dives.
pub const ROOT_SHARE: f64 = 0.4;
/// Pricing ends after so many searches in a row have found nothing: for the whole cargo, and within a dive.
pub const ROOT_PATIENCE: usize = 8;
pub const DIVE_PATIENCE: usize = 2;
/// Before those come so many quicker ones, each with a quarter of the next one's work.
pub const QUICK_ROUNDS: usize = 5;
/// The share of a start that one search may take.
pub const SEARCH_SHARE: u64 = 4;
/// As a share of the greatest, the price of a box that the program has no use for, so that it still fills a hole.
pub const LEAST_PRICE: f64 = 1e-4;
/// The patterns that are kept from start to start: so many for each item, with so many boxes in all.
pub const PATTERNS_OF_ITEM: usize = 20;
pub const MOST_POOLED_BOXES: usize = 10_000;
/// Where every box must go in, leaving one out costs so many of the dearest containers.
pub const PENALTY: f64 = 4.0;

// Downsizing, once the cost is proved.
/// For each worker: the work after the last gain at which it ends, and its work in all.
pub const TIE_PATIENCE: u64 = 15 * FULL_WORK;
pub const MOST_TIE_WORK: u64 = 60 * FULL_WORK;

/// A part has loads of about so many boxes, but at least and at most so many loads.
#[derive(Clone, Copy)]
pub struct PartSize {
    pub boxes: usize,
    pub loads: [usize; 2],
}
