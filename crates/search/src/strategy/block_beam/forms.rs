//! The forms in which the boxes can be loaded, and the way back from each to a draft of the problem.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{blend, fold};
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::params::balance::*;

use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::Model;
use crate::params::Switch;
use crate::strategy::Context;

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
}

/// The forms beside the plain one that may pay for a problem.
#[derive(Default)]
pub(crate) struct Forms {
    blended: Option<Grid>,
    half: Option<Grid>,
}

impl Forms {
    pub(crate) fn of(model: &Model, grid: &Grid) -> Self {
        let blended = blend::blend(model, grid).filter(|_| grid.tuning.allows(Switch::WeightSwaps));
        // A pair's gap names boxes, which the half numbers anew.
        let half = fold::half_of(blended.as_ref().unwrap_or(grid))
            .filter(|_| model.gaps.listed_pairs() == 0 && (0..model.dim).all(|k| grid.rules.can_mirror(model, k)))
            .filter(|_| grid.tuning.allows(Switch::Reflection));
        Self { blended, half }
    }

    /// The boxes that are loaded in `form`, where `grid` has the problem's.
    pub fn grid<'a>(&'a self, form: Form, grid: &'a Grid) -> &'a Grid {
        [None, self.blended.as_ref(), self.half.as_ref()][form.number()].unwrap_or(grid)
    }

    /// Makes a draft of all boxes, in a container with `sides`, from a load in `form`.
    pub fn restore(&self, form: Form, mut draft: Draft, sides: &[f32], context: &mut Context<'_, '_>) -> Draft {
        if let Form::Folded(_) = form {
            draft =
                fold::unfold(self.grid(Form::Blended, context.grid), (self.grid(form, context.grid), &draft), sides);
        }
        if let Some(blended) = self.blended.as_ref().filter(|_| form != Form::Plain) {
            blend::trade(context.grid, blended, &mut draft, context.stream, context.budget);
        }
        draft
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
