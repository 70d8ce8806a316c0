//! The forms in which the boxes can be loaded, and the way back from each to a draft of the problem.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{reflection, weight_swaps};
use crate::base::random::Stream;
use crate::base::random::signed_unit;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::model::Model;
use crate::params::Switch;
use crate::params::balance::*;
use crate::strategy::Context;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Form {
    Plain,
    Merged,
    /// Across this axis. Merged too, where that pays.
    Reflected(usize),
}

impl Form {
    pub const COUNT: usize = 3;

    pub fn number(self) -> usize {
        match self {
            Self::Plain => 0,
            Self::Merged => 1,
            Self::Reflected(_) => 2,
        }
    }
}

/// The forms beside the plain one that may pay for a problem.
#[derive(Default)]
pub(crate) struct Forms {
    merged: Option<Grid>,
    half: Option<Grid>,
}

impl Forms {
    pub(crate) fn of(model: &Model, grid: &Grid) -> Self {
        let merged = weight_swaps::merge(model, grid).filter(|_| grid.tuning.allows(Switch::WeightSwaps));
        // A pair's gap names boxes, which the half numbers anew.
        let half = reflection::half_of(merged.as_ref().unwrap_or(grid))
            .filter(|_| model.gaps.listed_pairs() == 0 && (0..model.dim).all(|k| grid.rules.can_mirror(model, k)))
            .filter(|_| grid.tuning.allows(Switch::Reflection));
        Self { merged, half }
    }

    /// The boxes that are loaded in `form`, where `grid` has the problem's.
    pub fn grid<'a>(&'a self, form: Form, grid: &'a Grid) -> &'a Grid {
        [None, self.merged.as_ref(), self.half.as_ref()][form.number()].unwrap_or(grid)
    }

    /// Makes a draft of all boxes, in a container with `sides`, from a load in `form`.
    pub fn restore(&self, form: Form, mut draft: Draft, sides: &[f32], context: &mut Context<'_, '_>) -> Draft {
        if let Form::Reflected(_) = form {
            draft = reflection::reflect(
                self.grid(Form::Merged, context.grid),
                (self.grid(form, context.grid), &draft),
                sides,
            );
        }
        if let Some(merged) = self.merged.as_ref().filter(|_| form != Form::Plain) {
            weight_swaps::swap(context.grid, merged, &mut draft, context.stream, context.budget);
        }
        draft
    }

    pub(crate) fn draw(&self, grid: &Grid, sides: &[f32], stream: &mut Stream) -> Form {
        if self.half.is_some() && stream.random_bool(REFLECTION_SHARE) {
            let rows = (0..grid.dim)
                .map(|k| (sides[k] / grid.mean_edge[k] * (REFLECTION_SPREAD * signed_unit(stream)).exp(), k));
            Form::Reflected(rows.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |longest| longest.1))
        } else if self.merged.is_some() && stream.random_bool(MERGE_SHARE) {
            Form::Merged
        } else {
            Form::Plain
        }
    }
}
