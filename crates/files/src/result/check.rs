//! Holds a stored result to its problem.

use anyhow::{Result, bail};
use boxpack_problem::model::{Objective, Packing, Problem};
use boxpack_problem::rule::support::SUPPORT_SLACK;
use boxpack_problem::verify::verify;
use boxpack_search::solution::{self, Solution};

use super::{Outcome, Status};
use crate::problem::has_fingerprint;
use crate::words::score_word;

/// The share by which a stated score may be off through rounding.
const ROUNDING: f64 = 1e-9;

/// How deep the fault of an invalid result lies.
#[derive(PartialEq)]
pub enum Flaw {
    /// The places are valid, and only their loading order is not.
    Order,
    /// They would be valid if boxes bore any weight, never tipped, and needed no door.
    Handling,
    /// Anything else.
    Places,
}

impl Outcome {
    /// Whether it says that it belongs to some other problem.
    pub fn is_of_another(&self, problem: &Problem) -> bool {
        self.facts.problem.as_ref().is_some_and(|stored| !has_fingerprint(&problem.0, stored))
    }

    /// That of its packing. A caller's own cost is taken as stated.
    pub fn score(&self, problem: &Problem) -> Result<Option<f64>> {
        match &self.packing {
            Some(packing) if problem.objective() != Objective::Cost => Ok(Some(packing.score(problem)?)),
            packing => Ok(self.facts.score.filter(|_| packing.is_some())),
        }
    }

    /// The first thing that keeps it from being a valid packing of `problem`, in words.
    pub fn fault(&self, problem: &Problem) -> Result<Option<String>> {
        let Some(packing) = &self.packing else { return Ok(Some("the result holds no packing".into())) };
        if let Some(fault) = packing.0.shape_fault(&problem.model()?) {
            return Ok(Some(format!("it {fault}")));
        } else if let Some(fault) = verify(problem, packing)?.fault {
            return Ok(Some(fault));
        }
        let (Some(score), objective) = (self.score(problem)?, problem.objective()) else { return Ok(None) };
        // A clearance is a difference of places, so it carries their rounding.
        let scale = if objective == Objective::Clearance { packing.sides().iter().sum() } else { score.abs() };
        let (slack, word) = (ROUNDING * scale, score_word(&problem.0));
        if let Some(stated) = self.facts.score.filter(|stated| (stated - score).abs() > slack) {
            let (word, source) = if objective == Objective::Volume { ("volume", "sides") } else { (word, "places") };
            return Ok(Some(format!("it states the {word} {stated}, but its {source} give {score}")));
        }
        Ok(self.facts.bound.and_then(|bound| match objective.is_maximized() {
            true => (bound < score - slack).then(|| format!("its upper bound {bound} is below its {word} {score}")),
            false => (bound > score + slack).then(|| format!("its lower bound {bound} is above its {word} {score}")),
        }))
    }

    /// It counts as found only if it is valid, and its proof and bound only if it names this problem.
    pub fn into_solution(mut self, problem: &Problem) -> Result<Solution> {
        let model = problem.model()?;
        if let Some(fault) = self.packing.as_ref().and_then(|packing| packing.0.shape_fault(&model)) {
            bail!("it {fault}");
        }
        let (fault, score) = (self.fault(problem)?, self.score(problem)?);
        let is_own = self.facts.problem.is_some() && !self.is_of_another(problem);
        let status = match (self.facts.status, &fault) {
            (Status::Optimal, None) if is_own => solution::Status::Optimal,
            (_, None) => solution::Status::Feasible,
            (Status::Infeasible, _) if is_own && self.packing.is_none() => solution::Status::Infeasible,
            _ => solution::Status::NotFound,
        };
        let bound = self.facts.bound.filter(|_| is_own && (fault.is_none() || self.packing.is_none()));
        let known = (status, score, bound, fault.unwrap_or_default());
        // An earlier release, or another program, names no turns.
        self.packing.iter_mut().for_each(|packing| packing.0.turns = packing.0.turns_in(&model));
        Ok(Solution::stored(&model, self.packing, known, (self.facts.effort, self.facts.provenance)))
    }
}

pub fn flaw(problem: &Problem, packing: &Packing) -> Flaw {
    let is_valid = |problem: &Problem, packing: &Packing| verify(problem, packing).is_ok_and(|own| own.fault.is_none());
    let (mut places, mut sturdy) = (packing.clone(), problem.clone());
    places.0.steps.clear();
    let is_supported = verify(problem, &places).is_ok_and(|own| own.support <= SUPPORT_SLACK);
    sturdy.0.support = 0.0;
    sturdy.0.items.iter_mut().for_each(|item| item.max_load = None);
    for container in sturdy.0.containers.iter_mut().chain(&mut sturdy.0.container) {
        (container.door, container.reach) = (None, None);
    }
    match () {
        () if is_valid(problem, packing) => Flaw::Places,
        () if is_valid(problem, &places) => Flaw::Order,
        () if is_supported && is_valid(&sturdy, &places) => Flaw::Handling,
        () => Flaw::Places,
    }
}
