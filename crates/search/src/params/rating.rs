//! The weights of a block's rating. `benches/weights.sh` fits them anew.

use serde::{Deserialize, Serialize};

/// The usual weights, fitted on random problems of 25 to 150 boxes.
pub const USUAL: FitnessWeights = FitnessWeights {
    cover: 1.7,
    far_cover: 2.2,
    waste: 0.7,
    flushness: 1.2,
    surface: 1.2,
    balance: 10.0,
    corner_delay: 1.5,
    cover_reach: 0.18,
    flush_reach: 0.17,
    single: None,
};
/// Where most boxes are the only ones of their size, this share of the samples has weights for that. They were fitted
/// by an evolution strategy on greedy loads of random problems with 50 to 300 boxes.
pub const SINGLE_SHARE: f64 = 0.8;
pub const FOR_SINGLES: FitnessWeights = FitnessWeights {
    cover: 1.4,
    waste: 0.15,
    flushness: 0.1,
    balance: 20.0,
    single: Some(SingleWeights { size: 1.0, thickness: 0.5, near_cover: 0.7, far_cover: 2.2, flush: 1.0, room: 0.95 }),
    ..USUAL
};
/// Theirs stray only by this share of the usual spreads.
pub const SINGLE_SPREAD: f32 = 0.4;

/// The weights in a block's rating, which is otherwise the binary logarithm of its fitness.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct FitnessWeights {
    pub cover: f32,
    /// How much more cover counts on the far faces, where it closes a gap.
    pub far_cover: f32,
    pub waste: f32,
    pub flushness: f32,
    pub surface: f32,
    pub balance: f32,
    /// How much a corner on the heavy side waits.
    pub corner_delay: f32,
    /// In mean edges: how near a solid must be to cover a face, and how near level to be flush.
    pub cover_reach: f32,
    pub flush_reach: f32,
    pub single: Option<SingleWeights>,
}

/// More terms of the rating, for blocks of about one box. All but the first two go by amounts, in mean boxes, and not
/// by shares of the block, so that a good fit counts for more on a large box.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct SingleWeights {
    pub size: f32,
    /// Against its shortest edge.
    pub thickness: f32,
    pub near_cover: f32,
    pub far_cover: f32,
    pub flush: f32,
    /// Against the volume that it takes or spoils.
    pub room: f32,
}

/// In the order of [`FitnessWeights::map`].
pub const WEIGHTS: &str = "cover far_cover waste flushness surface balance corner_delay cover_reach flush_reach \
    single.size single.thickness single.near_cover single.far_cover single.flush single.room";

impl FitnessWeights {
    /// Changes each weight, given its number.
    pub fn map(mut self, mut change: impl FnMut(usize, f32) -> f32) -> Self {
        let Self {
            cover,
            far_cover,
            waste,
            flushness,
            surface,
            balance,
            corner_delay,
            cover_reach,
            flush_reach,
            single,
        } = &mut self;
        let common = [cover, far_cover, waste, flushness, surface, balance, corner_delay, cover_reach, flush_reach];
        let more =
            single.iter_mut().flat_map(|SingleWeights { size, thickness, near_cover, far_cover, flush, room }| {
                [size, thickness, near_cover, far_cover, flush, room]
            });
        common.into_iter().chain(more).enumerate().for_each(|(at, weight)| *weight = change(at, *weight));
        self
    }
}
