//! Random streams: one for each start, so that a start is the same on any rank.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};

pub type Stream = Xoshiro256PlusPlus;

/// The stream of start `index`, unrelated to that of any other seed or index.
pub fn stream(seed: u64, index: u64) -> Stream {
    Stream::seed_from_u64(Stream::seed_from_u64(seed).next_u64() ^ Stream::seed_from_u64(!index).next_u64())
}

/// Uniform from -1 to 1.
#[inline]
pub fn signed_unit(stream: &mut Stream) -> f32 {
    2.0 * stream.random::<f32>() - 1.0
}
