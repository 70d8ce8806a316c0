//! The one container: greedy samples of parameters, and ever wider beam searches with the best of them.

use std::collections::VecDeque;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::choice;
use super::evaluator::Best;
use super::fill::{FillParams, Filler, Order};
use super::pattern::Pattern;
use super::sequence::random_effort;
use crate::objective::halving::{Halving, work_on_rung};
use crate::params::Tuning;
use crate::params::loading::*;
use crate::strategy::Context;
use crate::strategy::block_beam::Beam;

/// One step of the successive halving. It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Trial {
    container: usize,
    rung: usize,
    /// On the first rung, a lead if there is one, and afterwards the best sample.
    params: Option<FillParams>,
    /// `None` on the first rung.
    beam: Option<Beam>,
    best: Best,
}

impl Trial {
    /// Gives the best pattern so far.
    pub fn advance(&mut self, filler: &mut Filler<'_>, context: &mut Context<'_, '_>) -> Option<Pattern> {
        let (cargo, counts) = (filler.cargo, filler.cargo.counts());
        let order = Order { container: self.container, counts: &counts, prices: &cargo.worths };
        if choice::applies(context.grid.rules) {
            return self.draw_choices(filler, order, context);
        }
        if let (Some(params), Some(beam)) = (&mut self.params, &mut self.beam) {
            if self.best.estimate.is_infinite() {
                *params = params.varied(PROMOTION_SPREAD, context.stream);
            }
            filler.search((order, params), Some(beam), &mut self.best, context);
            return self.best.pattern.clone();
        }
        let lead = self.params.take();
        while context.budget.is_left() && context.failure.is_none() {
            let (before, lead) = (self.best.estimate, lead.as_ref().filter(|_| context.stream.random()));
            let params = match lead {
                Some(lead) => lead.varied(LEAD_SPREAD, context.stream),
                None => filler.random_params(order, context),
            };
            filler.search((order, &params), None, &mut self.best, context);
            if self.best.estimate < before {
                self.params = Some(params);
            }
        }
        self.best.pattern.clone()
    }

    /// Where the boxes on offer are drawn anew for each load, no parameters can be followed up.
    fn draw_choices(
        &self,
        filler: &mut Filler<'_>,
        order: Order<'_>,
        context: &mut Context<'_, '_>,
    ) -> Option<Pattern> {
        let (work, mut best) = (context.budget.left(), None::<(f64, Pattern)>);
        // Each load extends the budget, so that it can be finished.
        while context.budget.spent < work && !context.budget.is_interrupted() && context.failure.is_none() {
            let effort = random_effort(filler.cargo.model.count() as f64, work, context) as f64;
            let found = filler.fill(order, (effort * context.stream.random::<f64>().powi(3)) as u64, context);
            best = best.into_iter().chain(found).max_by(|a, b| a.0.total_cmp(&b.0));
            context.budget.spend(1000);
        }
        best.map(|best| best.1)
    }
}

/// The master's side.
#[derive(Default)]
pub(super) struct Trials {
    halving: Halving<FillParams>,
    paused: VecDeque<Trial>,
}

impl Trials {
    pub fn next(&mut self, container: usize, work: u64, tuning: &Tuning) -> Trial {
        self.paused.pop_front().unwrap_or_else(|| match self.halving.promote(VISIT_PENALTY, tuning) {
            Some((rung, params)) => {
                let beam = Beam::new(work_on_rung(rung, work));
                Trial { container, rung, params: Some(params), beam: Some(beam), best: Best::default() }
            }
            None => {
                let params = self.halving.leads.draw(VISIT_PENALTY);
                Trial { container, rung: 0, params, beam: None, best: Best::default() }
            }
        })
    }

    pub fn learn(&mut self, trial: Trial) {
        if trial.beam.as_ref().is_some_and(|beam| !beam.is_done) {
            self.paused.push_back(trial);
        } else if let Some(params) = &trial.params {
            self.halving.enter(trial.rung, trial.best.estimate, &params.beam.choices(), params);
        }
    }
}
