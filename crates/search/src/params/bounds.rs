//! The effort that goes into bounds. Each holds whatever these are.

// Measures of a container.
/// The products that finding one problem's measures may take: a few milliseconds.
pub const USUAL_WORK: usize = 2_000_000;
/// With so few kinds of box, every measure that no other beats on all of them is kept, up to a limit.
pub const FEW_KINDS: usize = 8;
pub const MOST_MEASURES: usize = 200;
/// With more kinds, so many of the greatest total are.
pub const BEST_MEASURES: usize = 4;
/// Boxes that turn on more axes have too many orientations to list.
pub const MOST_TURNING_AXES: usize = 4;
pub const MOST_TURNS: usize = 24;
/// So many of an axis's first scales are always tried, since they are of use only together with other axes'.
pub const FIRST_SCALES: usize = 4;

// Conservative scales.
/// The most parts that the family of staircases cuts a side into, and the most edges that serve as a threshold.
pub const MOST_PARTS: u64 = 10;
pub const MOST_THRESHOLDS: usize = 16;
/// With more distinct edges or more rows of them, the rows are not listed, and scales are not lifted.
pub const MOST_EDGES: usize = 24;
pub const MOST_ROWS: usize = 500;

// Given containers.
/// The most loads that are looked at, when all that the measures allow are listed.
pub const MOST_LOADS: usize = 4000;
/// With more items, a knapsack is bounded by its best ratio alone.
pub const MOST_SORTED: usize = 2000;
/// With more items times types of container, all types share the capacity of one that would hold any of them.
pub const MOST_CAPACITY_CELLS: usize = 200_000;
/// So many types of container give their best measure as prices.
pub const MOST_MEASURED: usize = 4;
/// The most loads that the linear program is given.
pub const MOST_COLUMNS: usize = 20_000;
/// With more, the bound is that of fractions of containers.
pub const MOST_NODES: usize = 300_000;
