//! One way to fill a container: its sides, its blocks, its corners and the greedy step's weights.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cuboids::Cuboid;
use super::forms::{Form, Forms};
use super::spaces::Container;
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::{Rule, Zone};
use crate::params::Switch;

/// The usual weights, fitted on random problems of 25 to 150 boxes.
const USUAL: FitnessWeights = FitnessWeights {
    cover: 1.7,
    far_cover: 2.2,
    thrift: 0.7,
    flushness: 1.2,
    surface: 1.2,
    balance: 10.0,
    shunning: 1.5,
    cover_reach: 0.18,
    flush_reach: 0.17,
    single: None,
};
/// Where most boxes are the only ones of their size, this share of the samples has weights for that. They were fitted by
/// an evolution strategy on greedy loads of random problems with 50 to 300 boxes.
const SINGLE_SHARE: f64 = 0.8;
const FOR_SINGLES: FitnessWeights = FitnessWeights {
    cover: 1.4,
    thrift: 0.15,
    flushness: 0.1,
    balance: 20.0,
    single: Some(SingleWeights { size: 1.0, thickness: 0.5, near_cover: 0.7, far_cover: 2.2, flush: 1.0, room: 0.95 }),
    ..USUAL
};
/// Theirs stray only by this share of the usual spreads.
const SINGLE_SPREAD: f32 = 0.4;
/// With support. They are guesses of the same order as the others, since every sample varies them.
const LEVEL: f32 = 1.0;
const RESTING: f32 = 2.0;
/// With support, the range of the factor on the vertical delay, as natural logarithms. A low one builds towers, and a
/// high one layers.
const UP_DELAY: [f32; 2] = [-2.0, 1.0];
/// With stops, the same for the door's axis, so that each stop makes a wall.
const DOOR_DELAY: [f32; 2] = [0.0, 3.0];
/// How far random weights and delays stray, as natural logarithms.
const WEIGHT_SPREAD: f32 = 0.6;
const DELAY_SPREAD: f32 = 0.5;

/// The share of the loads that begin with the anchor, where there is one.
const ANCHOR_SHARE: f64 = 0.5;

/// Each axis that is filled from both ends doubles the corners.
const MOST_TWO_ENDED: u32 = 4;
/// With more boxes, no blocks are joined.
const MOST_PAIRED: usize = 2000;
/// How much of their hull two blocks must fill to be joined. With the first entry none are.
pub(crate) const SNUGNESS: [Option<f32>; 3] = [None, Some(1.0), Some(0.98)];

/// The weights in a block's rating, which is otherwise the binary logarithm of its fitness.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct FitnessWeights {
    pub cover: f32,
    /// How much more cover counts on the far faces, where it closes a gap.
    pub far_cover: f32,
    pub thrift: f32,
    pub flushness: f32,
    pub surface: f32,
    pub balance: f32,
    /// How much a corner on the heavy side waits.
    pub shunning: f32,
    /// In mean edges: how near a solid must be to cover a face, and how near level to be flush.
    pub cover_reach: f32,
    pub flush_reach: f32,
    pub single: Option<SingleWeights>,
}

/// More terms of the rating, for blocks of about one box. All but the first two go by amounts, in mean boxes, and not by
/// shares of the block, so that a good fit counts for more on a large box.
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

/// What is added to the rating for a top that is level with its neighbours', and for a base that rests.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct SupportWeights {
    pub level: f32,
    pub resting: f32,
}

impl SupportWeights {
    fn varied(self, by: f32, stream: &mut Stream) -> Self {
        let [level, resting] = [self.level, self.resting].map(|weight| vary(weight, by, stream));
        Self { level, resting }
    }
}

fn vary(weight: f32, by: f32, stream: &mut Stream) -> f32 {
    (weight * (by * signed_unit(stream)).exp()).clamp(1e-3, 1e3)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BeamParams {
    pub sides: Vec<f32>,
    /// An index into [`SNUGNESS`].
    pub(super) catalog: usize,
    pub form: Form,
    pub(super) is_anchored: bool,
    /// The boxes that every load begins with, by their numbers, and their places.
    pub(super) core: Option<(Vec<usize>, Draft)>,
    two_ended: u32,
    /// Per axis, as in [`Container::delay`], but in mean edges.
    delay: Vec<f32>,
    pub(super) weights: FitnessWeights,
    pub(super) support: Option<SupportWeights>,
}

impl FitnessWeights {
    /// Changes each weight, given its number.
    fn map(mut self, mut change: impl FnMut(usize, f32) -> f32) -> Self {
        let Self { cover, far_cover, thrift, flushness, surface, balance, shunning, cover_reach, flush_reach, single } =
            &mut self;
        let common = [cover, far_cover, thrift, flushness, surface, balance, shunning, cover_reach, flush_reach];
        let more =
            single.iter_mut().flat_map(|SingleWeights { size, thickness, near_cover, far_cover, flush, room }| {
                [size, thickness, near_cover, far_cover, flush, room]
            });
        common.into_iter().chain(more).enumerate().for_each(|(at, weight)| *weight = change(at, *weight));
        self
    }
}

impl BeamParams {
    pub(crate) fn random(grid: &Grid, sides: Vec<f32>, forms: &Forms, stream: &mut Stream) -> Self {
        let form = forms.draw(grid, &sides, stream);
        let is_two_ended = |k: usize| !matches!(form, Form::Folded(_)) && grid.tolerance[k] < sides[k] / 8.0;
        let for_balance = (0..grid.dim).filter(|&k| is_two_ended(k)).fold(0, |bits, k| bits | 1 << k);
        let mut two_ended: u32 = for_balance | stream.random_range(0..1 << grid.dim);
        let (up, has_support, has_stops) = (grid.dim - 1, grid.rules.has(Rule::Support), grid.rules.has(Rule::Stop));
        two_ended &= !(u32::from(has_support || has_stops) << up | u32::from(has_stops));
        while two_ended.count_ones() > MOST_TWO_ENDED {
            two_ended &= !(1 << stream.random_range(0..grid.dim));
        }
        let is_for_singles = stream
            .random_bool(SINGLE_SHARE * grid.types.len() as f64 / grid.count().max(grid.types.len()) as f64)
            && grid.tuning.allows(Switch::SingleWeights);
        let (weights, spread) = if is_for_singles { (FOR_SINGLES, SINGLE_SPREAD) } else { (USUAL, 1.0) };
        let may_pair = grid.count() <= MOST_PAIRED && !is_for_singles && grid.tuning.allows(Switch::PairBlocks);
        let catalog = if may_pair { [0, 0, 1, 2][stream.random_range(0..4)] } else { 0 };
        let mut delay: Vec<f32> = (0..grid.dim).map(|_| (spread * DELAY_SPREAD * signed_unit(stream)).exp()).collect();
        for (_, axis, [low, high]) in
            [(has_support, up, UP_DELAY), (has_stops, 0, DOOR_DELAY)].iter().filter(|rule| rule.0)
        {
            delay[*axis] *= stream.random_range(*low..*high).exp();
        }
        let is_middle_free = !has_stops && !grid.rules.has(Rule::Fixed) && !grid.rules.has(Rule::KeepOut);
        let is_anchored = for_balance != 0 && is_middle_free && stream.random_bool(ANCHOR_SHARE);
        Self {
            sides,
            catalog,
            form,
            is_anchored,
            core: None,
            two_ended,
            delay,
            weights: weights
                .map(|at, weight| vary(weight * grid.tuning.weight_shifts[at].exp(), spread * WEIGHT_SPREAD, stream)),
            support: has_support
                .then(|| SupportWeights { level: LEVEL, resting: RESTING }.varied(WEIGHT_SPREAD, stream)),
        }
    }

    /// The same with arrays as the only blocks, whose catalog is quick to make.
    pub(crate) fn without_pairs(self) -> Self {
        Self { catalog: 0, ..self }
    }

    /// The same in the container of `draft`, which has the places of `boxes`.
    pub(crate) fn around(self, boxes: &[usize], draft: &Draft) -> Self {
        Self { sides: draft.sides.clone(), is_anchored: false, core: Some((boxes.to_vec(), draft.clone())), ..self }
    }

    /// Positive numbers that tell apart the choices which [`Self::varied`] leaves as they are.
    pub(crate) fn choices(&self) -> [f32; 2] {
        [self.catalog as f32 + 1.0, self.two_ended as f32 + 1.0]
    }

    pub(crate) fn varied(&self, sides: Vec<f32>, by: f32, stream: &mut Stream) -> Self {
        let delay =
            self.delay.iter().map(|delay| (delay * (by * signed_unit(stream)).exp()).clamp(0.01, 100.0)).collect();
        let weights = self.weights.map(|_, weight| vary(weight, by, stream));
        Self {
            sides,
            delay,
            weights,
            core: None,
            support: self.support.map(|weights| weights.varied(by, stream)),
            ..*self
        }
    }

    pub(crate) fn container<const D: usize>(&self, grid: &Grid, longest: [f32; D], keep_out: &[Zone]) -> Container<D> {
        let loaded = |k: usize, side: f32| if self.form == Form::Folded(k) { grid.floor(k, side / 2.0) } else { side };
        let sides = std::array::from_fn(|k| self.sides.get(k).map_or(1.0, |&side| loaded(k, side)));
        let on_grid = |zone: &Zone| {
            let span = |k: usize| if k < grid.dim { grid.zone_span(k, zone) } else { [0.0, 1.0] };
            Cuboid { low: std::array::from_fn(|k| span(k)[0]), high: std::array::from_fn(|k| span(k)[1]) }
        };
        Container {
            up: grid.rules.has(Rule::Support).then_some(grid.dim - 1),
            keep_out: keep_out.iter().map(on_grid).collect(),
            sides,
            target: std::array::from_fn(|k| grid.target_in(k, sides[k])),
            two_ended: self.two_ended,
            // A fixed place can be anywhere in a space.
            longest: if grid.rules.has(Rule::Fixed) { sides } else { longest },
            reach: std::array::from_fn(|k| grid.mean_edge[k] * self.weights.cover_reach),
            delay: std::array::from_fn(|k| self.delay.get(k).map_or(0.0, |delay| delay / grid.mean_edge[k])),
        }
    }
}
