//! The paper's method: from a uniform point, one run of the r-algorithm on an exact penalty function.

mod anchors;
mod function;
mod pairs;
mod scaled;
#[cfg(test)]
mod tests;
mod turning;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use self::anchors::Anchors;
use self::function::Penalty;
use self::scaled::Scaled;
use crate::base::Interrupt;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::simd::chosen_level;
use crate::capabilities::PAPER;
use crate::finish::{finish, tighten};
use crate::model::{Arrangement, Layout, Model, Objective, Rules};
use crate::ralg::{Minimizer, Params};

/// The most variables, sides and centres together. An iteration then takes about a millisecond.
pub const MAX_VARIABLES: usize = 2048;

const PURPOSE: &str = "the paper's method";
/// Entries of the r-algorithm's matrix passed between two looks at the interrupt: about 0.1 ms.
const POLL_WORK: usize = 1 << 19;
/// What an evaluation costs at the least, in such entries.
const CALL_WORK: usize = 500;

/// What the caller may set, in the problem's own units. `None` is derived from the data.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// P1 for the walls, the fixed places and the zones, P2 for the pairs and P3 for balance.
    pub penalties: Option<[f64; 3]>,
    pub ralg: Option<Params>,
}

fn variables(model: &Model) -> usize {
    (model.count() + 1) * model.dim
}

/// Refuses a problem that this method cannot take, before anything is allocated for it.
pub(crate) fn check(model: &Model) -> Result<()> {
    let objective = (model.objective != Objective::Volume).then(|| format!("the objective {}", model.objective));
    if let Some(lacking) = objective.or(PAPER.first_lacking(Rules::of(model)).map(|rule| rule.traits().name.into())) {
        return Err(Error::argument(format!("the method PAPER does not take {lacking}; use the method AUTO")));
    }
    let (count, dim, n) = (model.count(), model.dim, variables(model));
    if n <= MAX_VARIABLES {
        return Ok(());
    }
    Err(Error::too_large(format!(
        "{count} boxes in {dim} dimensions make {n} variables, and the method PAPER takes at most {MAX_VARIABLES}; \
         use the method AUTO"
    )))
}

/// Makes starts on one model. No start depends on an earlier one.
pub(crate) struct Runner {
    scaled: Scaled,
    penalty: Penalty,
    minimizer: Minimizer,
    /// The sides, then the centres axis by axis.
    point: Vec<f64>,
    /// The iterations and the calls of the last start.
    pub descent: (i32, i64),
}

impl Runner {
    pub fn new(model: &Model, settings: &Settings) -> Result<Self> {
        check(model)?;
        memory::ensure_room(Anchors::bytes(model), PURPOSE)?;
        let scaled = Scaled::new(model, settings);
        Ok(Self {
            penalty: Penalty::new(model, &scaled, chosen_level())?,
            minimizer: Minimizer::new(variables(model))?,
            point: memory::filled(0.0, variables(model), PURPOSE)?,
            scaled,
            descent: (0, 0),
        })
    }

    /// One start. `None` if it ends outside the limits on the sides. An interrupted start still
    /// finishes its best point, which at this method's sizes is quick.
    pub fn run(&mut self, model: &Model, rng: &mut Xoshiro256PlusPlus, interrupt: Interrupt) -> Option<Arrangement> {
        self.descent = (0, 0);
        let sizes = turning::random_sizes(model, rng)?;
        self.penalty.set_sizes(model, &self.scaled, &sizes);
        let (sides, centers) = self.point.split_at_mut(model.dim);
        for (side, longest) in sides.iter_mut().zip(self.scaled.max_sides) {
            *side = self.scaled.cube.min(longest);
        }
        centers.fill_with(|| self.scaled.cube * (rng.random::<f64>() - 0.5));
        self.minimize(interrupt);

        let (count, by_axis) = (model.count(), &self.point[model.dim..]);
        // Without anchors the finish needs no origin.
        let middle = |k: usize| match self.penalty.has_anchors() {
            true => self.point[k].min(self.scaled.max_sides[k]) / 2.0,
            false => 0.0,
        };
        let center = |at: usize| {
            let (i, k) = (at / model.dim, at % model.dim);
            let found = (by_axis[k * count + i] + middle(k)) * self.scaled.unit;
            model.fixed(i, k).map_or(found, |low| low + sizes[at] / 2.0)
        };
        let layout = Layout { centers: (0..sizes.len()).map(center).collect(), sizes, turns: Vec::new() };
        let packing = finish(model, layout, &mut || false)?;
        Some(tighten(model, packing, interrupt))
    }

    fn minimize(&mut self, interrupt: Interrupt) {
        let calls_per_poll = POLL_WORK / (self.point.len().pow(2) + CALL_WORK);
        let mut calls = 0;
        let report = self.minimizer.minimize(&mut self.point, &self.scaled.params, |point, subgradient| {
            calls += 1;
            if calls > calls_per_poll {
                calls = 0;
                if interrupt() {
                    return None;
                }
            }
            Some(self.penalty.evaluate(point, subgradient))
        });
        self.descent = (report.itn, report.ncalls);
    }
}
