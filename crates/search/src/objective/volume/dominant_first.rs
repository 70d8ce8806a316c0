//! Dominant boxes first: where a few decide the balance, place those first and fill the container around them.
//!
//! The other boxes fill what is left about evenly. So a dominant box counts for its weight less that of the boxes that
//! it displaces, and a large light one must be balanced like a heavy one.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::construction::{Constructor, request};
use super::incumbent::Incumbent;
use super::shapes;
use crate::base::random::signed_unit;
use crate::capabilities::DOMINANT_FIRST;
use crate::draft::Draft;
use crate::grid::{Grid, ItemType};
use crate::params::balance::*;
use crate::strategy::Context;
use crate::strategy::block_beam::{BeamParams, Completion, Evaluator, Form, Forms};
use crate::strategy::separation::{self, Pace, Separator};

/// The few boxes that decide the balance.
pub(super) struct DominantBoxes {
    numbers: Vec<usize>,
    /// Of them alone, each with the share that it counts for.
    grid: Grid,
}

impl DominantBoxes {
    /// `None` where there are no such boxes, or a rule does not let them be placed first.
    pub fn of(grid: &Grid) -> Option<Self> {
        if !grid.has_balance() || !DOMINANT_FIRST.takes(grid.rules) || !grid.is_isotropic() {
            return None;
        }
        let dominance =
            |&i: &usize| grid.item(i).share.max((f64::from(grid.item(i).volume) / grid.content) as f32).powi(2);
        let mut numbers: Vec<usize> = (0..grid.count()).collect();
        numbers.sort_by_cached_key(|i| std::cmp::Reverse(dominance(i).to_bits()));
        let all: f32 = numbers.iter().rev().map(dominance).sum();
        let most = MOST_DOMINANT.min(grid.count() / (1 + FILLERS_PER_DOMINANT));
        let count = (1..=most)
            .find(|&count| numbers[..count].iter().map(dominance).sum::<f32>() >= (1.0 - DOMINANCE_LEFT) * all)?;
        let fillers = numbers.split_off(count);
        let sum = |of: fn(&ItemType) -> f32| fillers.iter().map(|&i| f64::from(of(grid.item(i)))).sum::<f64>();
        let density = (sum(|item| item.share) / sum(|item| item.volume)) as f32;
        let alone = |(at, &i): (usize, &usize)| {
            let item = grid.item(i);
            ItemType { boxes: at..at + 1, share: item.share - FILLER_FILL * density * item.volume, ..*item }
        };
        Some(Self { grid: grid.with_types(numbers.iter().enumerate().map(alone).collect()), numbers })
    }
}

/// A container with the dominant boxes in their places, and the way to fill it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Preplacement {
    pub draft: Draft,
    params: BeamParams,
    /// Of the true volume in which all boxes would be packed and balanced.
    pub estimate: f64,
}

struct PreplacementEvaluator<'a> {
    params: &'a BeamParams,
    forms: &'a Forms,
    incumbent: &'a mut Incumbent,
    /// The finish takes as long as many loads, so only one under this estimate gets it.
    bar: &'a mut f64,
}

impl Evaluator for PreplacementEvaluator<'_> {
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64 {
        let (sides, left_out) = (&self.params.sides, (load.full_profit / load.profit - 1.0).clamp(0.0, 1e3));
        let (room, imbalance) = (load.grid.true_volume(sides), f64::from(load.grid.imbalance(load.moment, sides)));
        let estimate = room * (1.0 + LEFT_OUT_COST * left_out + IMBALANCE_COST * imbalance);
        if load.is_full && estimate < *self.bar && room * (1.0 + imbalance / 2.0) < self.incumbent.to_beat {
            *self.bar = estimate * (1.0 - 1e-4);
            self.incumbent.submit(&self.forms.restore(self.params.form, load.draft(), sides, context), context);
        }
        estimate
    }

    fn is_solved(&self) -> bool {
        false
    }
}

struct PreplacementSearch<'a, 'b> {
    dominant: &'a DominantBoxes,
    constructor: Constructor<'b>,
    separator: Box<dyn Separator>,
    bar: f64,
}

impl PreplacementSearch<'_, '_> {
    /// Parts the dominant boxes and brings them near to balance, on grid points.
    fn arrange(&mut self, mut draft: Draft, context: &mut Context<'_, '_>) -> Option<Draft> {
        let (grid, slack) = (&self.dominant.grid, MOST_SLACK * context.stream.random::<f32>());
        let (mut own, mut is_done) = (context.on_grid(grid), false);
        self.separator.separate(&mut draft, Pace::HASTY, &mut own, &mut |draft, _| {
            is_done = grid.imbalance(&grid.offset_of(draft), &draft.sides) <= slack;
            is_done
        });
        for (at, low) in draft.lows.iter_mut().enumerate() {
            *low = grid.floor(at % grid.dim, *low + grid.step[at % grid.dim] / 2.0);
        }
        (is_done && draft.is_clear()).then_some(draft)
    }

    fn fill(&mut self, draft: Draft, params: BeamParams, context: &mut Context<'_, '_>) -> Preplacement {
        let Constructor { loader, forms, incumbent } = &mut self.constructor;
        let params = params.around(&self.dominant.numbers, &draft);
        let mut evaluator = PreplacementEvaluator { params: &params, forms, incumbent, bar: &mut self.bar };
        let estimate = loader.complete(&request(forms, &params, context), &mut evaluator, context);
        Preplacement { draft, params, estimate }
    }

    fn sample(&mut self, even: &[f32], context: &mut Context<'_, '_>) -> Option<Preplacement> {
        let (grid, &Incumbent { to_beat, attainable, .. }) = (context.grid, &*self.constructor.incumbent);
        let waste = to_beat.min(2.0 * attainable) - attainable;
        let sides =
            shapes::any(grid, even, attainable + waste * context.stream.random_range(0.6..1.2), context.stream)?;
        let sizes: Vec<f32> =
            self.dominant.grid.types.iter().flat_map(|item| &item.size[..grid.dim]).copied().collect();
        let lows =
            (0..sizes.len()).map(|at| (sides[at % grid.dim] - sizes[at]) * context.stream.random::<f32>()).collect();
        let draft = self.arrange(Draft { sides: sides.clone(), lows, sizes }, context)?;
        let params = BeamParams::random(grid, sides, self.constructor.forms, context.stream);
        (!matches!(params.form, Form::Reflected(_))).then(|| self.fill(draft, params, context))
    }

    fn step(&mut self, from: &Preplacement, context: &mut Context<'_, '_>) -> Option<Preplacement> {
        let (grid, stream, mut draft) = (context.grid, &mut *context.stream, from.draft.clone());
        let (kind, mut params) = (stream.random::<f64>(), from.params.clone());
        // Rows of boxes stay whole if lengths change by their edges.
        let mut strides = grid.step;
        if stream.random_bool(ROW_SHARE) {
            let item = grid.item(stream.random_range(0..grid.count()));
            strides = item.size;
            item.orientations.shuffle(&mut strides[..grid.dim], stream);
        }
        if kind < SLIDE_SHARE {
            let (i, k) = (stream.random_range(0..self.dominant.numbers.len()), stream.random_range(0..grid.dim));
            let ([low, high], at) = (draft.free_span(i, k), i * grid.dim + k);
            let shift = ((high - low) * stream.random::<f32>().powi(3) / strides[k]).ceil() * strides[k];
            draft.lows[at] = (draft.lows[at] + shift.copysign(signed_unit(stream))).min(high).max(low);
            (draft.lows[at] != from.draft.lows[at]).then_some(())?;
        } else if kind < SLIDE_SHARE + VARY_SHARE {
            params = params.varied(draft.sides.clone(), VARY_SPREAD, stream);
        } else {
            let volume = grid.true_volume(&draft.sides) * f64::from(1.0 + RESIZE * signed_unit(stream));
            let change = if strides == grid.step { RESHAPE } else { 3.0 * RESHAPE } * stream.random::<f32>();
            let mut sides = shapes::near(grid, &draft.sides, (volume, change), (true, 1), stream)?;
            for (k, side) in sides.iter_mut().enumerate() {
                *side = draft.sides[k] + ((*side - draft.sides[k]) / strides[k]).round() * strides[k];
                (grid.least[k]..=grid.most[k]).contains(side).then_some(())?;
            }
            (grid.true_volume(&sides) < from.estimate * (1.0 + UPHILL)).then_some(())?;
            draft.resize(&sides, stream);
            draft = self.arrange(draft, context)?;
        }
        Some(self.fill(draft, params, context))
    }
}

/// Walks on from `preplaced`, or from the best of some random ones, mostly downhill. Gives the best on the way.
pub(super) fn fill_around(
    preplaced: Option<Preplacement>,
    dominant: &DominantBoxes,
    constructor: Constructor<'_>,
    context: &mut Context<'_, '_>,
) -> Option<Preplacement> {
    let separator = separation::separator(context.model, &dominant.grid);
    let mut search = PreplacementSearch { dominant, constructor, separator, bar: f64::INFINITY };
    let (even, is_new) = (context.grid.even_sides(context.grid.content * 1.1), preplaced.is_none());
    let (mut present, mut best) = (preplaced.clone(), preplaced);
    while context.budget.spend(1000) && context.failure.is_none() {
        let tried = match present.as_ref().filter(|_| !is_new || context.budget.share_spent() > SAMPLING_SHARE) {
            Some(preplaced) => search.step(preplaced, context),
            None => search.sample(&even, context),
        };
        let uphill = 1.0 + UPHILL * context.stream.random::<f64>().powi(2);
        if let Some(preplaced) = tried.filter(|preplaced| {
            preplaced.estimate < present.as_ref().map_or(f64::MAX, |preplaced| preplaced.estimate * uphill)
        }) {
            best = best.filter(|best| best.estimate < preplaced.estimate).or_else(|| Some(preplaced.clone()));
            present = Some(preplaced);
        }
    }
    best
}
