//! One way to fill a container: its sides, its blocks, its corners and the greedy step's weights.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cuboids::Cuboid;
use super::forms::{Form, Forms};
use super::shape::Shape;
use super::spaces::BeamContainer;
use super::{layers, part};
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::{Rule, Zone};
use crate::params::Switch;
use crate::params::block_beam::*;
use crate::params::rating::*;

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
    /// Per axis, the share of the side that is loaded.
    part: Vec<f32>,
    /// An index into [`SNUGNESS`].
    pub(super) catalog: usize,
    /// About the most different boxes that a step looks at.
    pub(super) choice: usize,
    pub form: Form,
    pub(super) has_central_box: bool,
    /// The boxes that every load begins with, by their numbers, and their places.
    pub(super) preplaced: Option<(Vec<usize>, Draft)>,
    pub shape: Option<Shape>,
    two_ended: u32,
    /// Per axis, as in [`BeamContainer::delay`], but in mean edges.
    delay: Vec<f32>,
    pub(super) weights: FitnessWeights,
    pub(super) support: Option<SupportWeights>,
}

impl BeamParams {
    pub(crate) fn random(grid: &Grid, sides: Vec<f32>, forms: &Forms, stream: &mut Stream) -> Self {
        let form = forms.draw(grid, &sides, stream);
        let is_two_ended = |k: usize| !matches!(form, Form::Reflected(_)) && grid.tolerance[k] < sides[k] / 8.0;
        let for_balance = (0..grid.dim).filter(|&k| is_two_ended(k)).fold(0, |bits, k| bits | 1 << k);
        let mut two_ended: u32 = for_balance | stream.random_range(0..1 << grid.dim);
        let (up, has_support, has_stops) = (grid.dim - 1, grid.rules.has(Rule::Support), grid.has_stages());
        two_ended &= !(u32::from(has_support || has_stops) << up | u32::from(has_stops));
        while two_ended.count_ones() > MOST_TWO_ENDED {
            two_ended &= !(1 << stream.random_range(0..grid.dim));
        }
        let is_for_singles = stream
            .random_bool(SINGLE_SHARE * grid.types.len() as f64 / grid.count().max(grid.types.len()) as f64)
            && grid.tuning.allows(Switch::SingleWeights);
        let (weights, spread) = if is_for_singles { (FOR_SINGLES, SINGLE_SPREAD) } else { (USUAL, 1.0) };
        let may_pair = (grid.count() <= MOST_PAIRED || layers::applies(grid))
            && !is_for_singles
            && grid.tuning.allows(Switch::PairBlocks);
        let catalog = if may_pair { [0, 0, 1, 2][stream.random_range(0..4)] } else { 0 };
        let mut delay: Vec<f32> = (0..grid.dim).map(|_| (spread * DELAY_SPREAD * signed_unit(stream)).exp()).collect();
        let boxes = grid.count() as f64 * (f64::from(sides.iter().product::<f32>()) / grid.content).min(1.0);
        // Stops in walls leave the weight uneven along the container, and stops in layers do not.
        let is_layered = has_stops
            && grid.tolerance[0].is_finite()
            && stream.random_bool(LAYERED_SHARE * (MOST_LAYERED / boxes).min(1.0).powi(2));
        for (_, axis, [low, high]) in [
            (has_support, up, UP_DELAY),
            (has_stops, if is_layered { up } else { 0 }, STOP_DELAYS[usize::from(is_layered)]),
        ]
        .iter()
        .filter(|rule| rule.0)
        {
            delay[*axis] *= stream.random_range(*low..*high).exp();
        }
        let flat = |flatness: f32| Shape { roof: f32::INFINITY, flatness, depth: f32::INFINITY };
        let shape = is_layered.then(|| flat(LAYERED_FLATNESS * stream.random::<f32>()));
        let is_middle_free = !has_stops && !grid.has_tied_boxes() && !grid.rules.has(Rule::KeepOut);
        let has_central_box = for_balance != 0 && is_middle_free && stream.random_bool(CENTRAL_BOX_SHARE);
        Self {
            sides,
            part: vec![1.0; grid.dim],
            catalog,
            choice: AMPLE_CHOICE,
            form,
            has_central_box,
            preplaced: None,
            shape,
            two_ended,
            delay,
            weights: weights
                .map(|at, weight| vary(weight * grid.tuning.weight_shifts[at].exp(), spread * WEIGHT_SPREAD, stream)),
            support: has_support
                .then(|| SupportWeights { level: LEVEL, resting: RESTING }.varied(WEIGHT_SPREAD, stream)),
        }
    }

    /// The same in a random part of the container that suits the balance, for boxes of this volume.
    pub(crate) fn in_part(self, grid: &Grid, content: f32, stream: &mut Stream) -> Self {
        let part = part::draw(grid, &self.sides, content, stream);
        let is_whole = part.iter().all(|&share| share == 1.0);
        Self { part, form: if is_whole { self.form } else { Form::Plain }, ..self }
    }

    /// The same for a load of this `shape`, from the back wall. The floor is filled first by the factor `layering`, and
    /// the back by its inverse.
    pub(crate) fn in_shape(mut self, shape: Shape, layering: f32) -> Self {
        let up = self.delay.len() - 1;
        (self.delay[0], self.delay[up]) = (layering.recip().max(1.0), layering.max(1.0));
        Self { shape: Some(shape), two_ended: self.two_ended & !1, ..self }
    }

    /// Whether it loads only a part of its container.
    pub(crate) fn is_partial(&self) -> bool {
        self.part.iter().any(|&share| share < 1.0)
    }

    /// The same with less to choose from, if the boxes are very many.
    pub(crate) fn hasty(self, grid: &Grid) -> Self {
        Self { choice: if grid.types.len() > 2 * HASTY_CHOICE { HASTY_CHOICE } else { self.choice }, ..self }
    }

    /// The same with arrays as the only blocks, whose catalog is quick to make.
    pub(crate) fn without_pairs(self) -> Self {
        Self { catalog: 0, ..self }
    }

    /// The same in the container of `draft`, which has the places of `boxes`.
    pub(crate) fn around(self, boxes: &[usize], draft: &Draft) -> Self {
        Self {
            sides: draft.sides.clone(),
            part: vec![1.0; draft.sides.len()],
            has_central_box: false,
            preplaced: Some((boxes.to_vec(), draft.clone())),
            ..self
        }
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
            part: self.part.clone(),
            choice: AMPLE_CHOICE,
            delay,
            weights,
            preplaced: None,
            support: self.support.map(|weights| weights.varied(by, stream)),
            ..*self
        }
    }

    pub(crate) fn container<const D: usize>(
        &self,
        grid: &Grid,
        longest: [f32; D],
        keep_out: &[Zone],
    ) -> BeamContainer<D> {
        let loaded =
            |k: usize, side: f32| if self.form == Form::Reflected(k) { grid.floor(k, side / 2.0) } else { side };
        let whole: [f32; D] = std::array::from_fn(|k| self.sides.get(k).map_or(1.0, |&side| loaded(k, side)));
        let share = |k: usize| self.part.get(k).filter(|&&share| share < 1.0);
        let sides = std::array::from_fn(|k| share(k).map_or(whole[k], |share| grid.floor(k, share * whole[k])));
        let slide = std::array::from_fn(|k| if part::can_slide(grid, k) { whole[k] - sides[k] } else { 0.0 });
        let target =
            |k: usize| (sides[k] / 2.0).clamp(grid.target_in(k, whole[k]) - slide[k], grid.target_in(k, whole[k]));
        let on_grid = |zone: &Zone| {
            let span = |k: usize| if k < grid.dim { grid.zone_span(k, zone) } else { [0.0, 1.0] };
            Cuboid { low: std::array::from_fn(|k| span(k)[0]), high: std::array::from_fn(|k| span(k)[1]) }
        };
        BeamContainer {
            up: grid.rules.has(Rule::Support).then_some(grid.dim - 1),
            keep_out: keep_out.iter().map(on_grid).collect(),
            sides,
            roof: self.shape.map_or(f32::INFINITY, |shape| grid.floor(grid.dim - 1, shape.roof * whole[grid.dim - 1])),
            whole,
            slide,
            target: std::array::from_fn(target),
            two_ended: self.two_ended,
            // A fixed place can be anywhere in a space.
            longest: if grid.has_tied_boxes() { sides } else { longest },
            reach: std::array::from_fn(|k| grid.mean_edge[k] * self.weights.cover_reach),
            delay: std::array::from_fn(|k| self.delay.get(k).map_or(0.0, |delay| delay / grid.mean_edge[k])),
        }
    }
}
