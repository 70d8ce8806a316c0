//! The forms in which the boxes can be loaded, and the way back from each to a draft of the problem.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{blend, fold};
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::model::Model;
use crate::model::grid::{Draft, Grid};
use crate::strategy::context::Context;

/// Where they may, the share of the styles that fold, and of the others that blend.
const FOLD_SHARE: f64 = 0.5;
const BLEND_SHARE: f64 = 0.7;
/// How far a fold strays from halving the longest side, as a natural logarithm.
const FOLD_SPREAD: f32 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Form {
    Plain,
    Blended,
    /// Across this axis. Blended too, where that pays.
    Folded(usize),
}

impl Form {
    pub const COUNT: usize = 3;

    pub fn number(self) -> usize {
        match self {
            Self::Plain => 0,
            Self::Blended => 1,
            Self::Folded(_) => 2,
        }
    }

    /// The boxes that are loaded.
    pub fn grid<'a>(self, context: &Context<'a, '_>) -> &'a Grid {
        [None, context.forms.blended.as_ref(), context.forms.half.as_ref()][self.number()].unwrap_or(context.grid)
    }

    /// Makes a draft of all boxes, in a container with `sides`, from a load of this form.
    pub fn restore(self, mut draft: Draft, sides: &[f32], context: &mut Context<'_, '_>) -> Draft {
        if let Self::Folded(_) = self {
            draft = fold::unfold(Self::Blended.grid(context), (self.grid(context), &draft), sides);
        }
        if let Some(blended) = context.forms.blended.as_ref().filter(|_| self != Self::Plain) {
            blend::trade(context.grid, blended, &mut draft, context.stream, &mut context.budget);
        }
        draft
    }
}

/// The forms beside the plain one that may pay for a problem.
pub(crate) struct Forms {
    blended: Option<Grid>,
    half: Option<Grid>,
}

impl Forms {
    pub(crate) fn of(model: &Model, grid: &Grid) -> Self {
        let blended = blend::blend(model, grid);
        // A pair's gap names boxes, which the half numbers anew.
        let half = fold::half_of(blended.as_ref().unwrap_or(grid)).filter(|_| model.gaps.listed_pairs() == 0);
        Self { blended, half }
    }

    pub(crate) fn draw(&self, grid: &Grid, sides: &[f32], stream: &mut Stream) -> Form {
        if self.half.is_some() && stream.random_bool(FOLD_SHARE) {
            let rows =
                (0..grid.dim).map(|k| (sides[k] / grid.mean_edge[k] * (FOLD_SPREAD * signed_unit(stream)).exp(), k));
            Form::Folded(rows.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |longest| longest.1))
        } else if self.blended.is_some() && stream.random_bool(BLEND_SHARE) {
            Form::Blended
        } else {
            Form::Plain
        }
    }
}
