//! `boxpack verify`.

use std::io::{self, Write};

use anyhow::Result;
use boxpack::{Objective, Packing, Problem};

use crate::args::VerifyArgs;
use crate::destination::Claims;
use crate::input::spec::Spec;
use crate::load::load;
use crate::picture::Pictures;
use crate::result::Outcome;
use crate::summary::{aligned, reading};
use crate::words::{self, counted, named, numbers, score_word, tell, with_box_names};

/// The share by which a stated score may be off through rounding.
const ROUNDING: f64 = 1e-9;

/// Whether the result is a valid packing.
pub fn run(args: &VerifyArgs) -> Result<bool> {
    let (spec, problem) = load(&args.problem)?;
    let outcome = Outcome::read(&args.result, &spec)?;
    let mut claims = Claims::default();
    claims.protect(&args.problem.file, "the input");
    claims.protect(&args.result, "the result");
    let pictures = Pictures::new(&args.picture, &spec, &mut claims)?;
    if outcome.facts.problem.as_ref().is_some_and(|stored| *stored != spec.fingerprint()) {
        tell("note: the result was made for another problem or with other flags; it is checked against this one");
    }
    let is_valid = match (fault(&spec, &problem, &outcome)?, &outcome.packing) {
        (None, Some(packing)) => {
            let score = words::score(packing.score(&problem)?, &spec);
            let reported =
                claims.report(&format!("valid: {}, {} {score}\n", extent(&spec, packing), score_word(&spec)));
            pictures.draw(&spec, &problem, packing).and(reported)?;
            true
        }
        (fault, packing) => {
            claims.report(&format!("invalid: {}\n", fault.unwrap_or_default()))?;
            if let Some(packing) = packing.as_ref().filter(|packing| flaw(&problem, packing) != Flaw::Places) {
                pictures.draw(&spec, &problem, packing)?;
            }
            false
        }
    };
    if spec.columns.is_some() {
        let mut lines = vec![("boxes".into(), spec.count().to_string())];
        lines.extend(reading(&spec));
        // Standard output holds the verdict alone.
        let _ = io::stderr().write_all(aligned(&lines).as_bytes());
    }
    Ok(is_valid)
}

fn extent(spec: &Spec, packing: &Packing) -> String {
    if spec.objective == Objective::Volume {
        return format!("sides {}", numbers(packing.sides(), " x "));
    }
    let loaded = (0..spec.count()).filter_map(|i| packing.container_of(i)).count();
    let containers = counted(packing.container_types().len() as u64, "container", "containers");
    format!("{loaded} of {} in {containers}", counted(spec.count() as u64, "box", "boxes"))
}

/// The first thing that keeps `outcome` from being a valid packing of `problem`, in words.
pub fn fault(spec: &Spec, problem: &Problem, outcome: &Outcome) -> Result<Option<String>> {
    let Some(packing) = &outcome.packing else { return Ok(Some("the result holds no packing".into())) };
    if let Some(fault) = shape_fault(spec, packing) {
        return Ok(Some(fault));
    }
    if let Some(fault) = boxpack::verify(problem, packing).map_err(|error| named(error, spec))?.fault {
        return Ok(Some(with_box_names(&fault, spec)));
    }
    let (score, word) = (packing.score(problem)?, score_word(spec));
    // A clearance is a difference of places, so it carries their rounding.
    let scale = if spec.objective == Objective::Clearance { packing.sides().iter().sum() } else { score.abs() };
    let slack = ROUNDING * scale;
    if let Some(stated) = outcome.facts.score.filter(|stated| (stated - score).abs() > slack) {
        let source = if spec.objective == Objective::Volume { "sides" } else { "places" };
        let word = if spec.objective == Objective::Volume { "volume" } else { word };
        return Ok(Some(format!("it states the {word} {stated}, but its {source} give {score}")));
    }
    Ok(outcome.facts.bound.and_then(|bound| match spec.objective.is_maximized() {
        true => (bound < score - slack).then(|| format!("its upper bound {bound} is below its {word} {score}")),
        false => (bound > score + slack).then(|| format!("its lower bound {bound} is above its {word} {score}")),
    }))
}

/// How deep the fault of an invalid result lies.
#[derive(PartialEq)]
pub enum Flaw {
    /// The places are valid, and only their loading order is not.
    Order,
    /// They would be valid if boxes bore any weight.
    Load,
    /// Anything else.
    Places,
}

pub fn flaw(problem: &Problem, packing: &Packing) -> Flaw {
    let is_valid = |problem: &Problem, packing: &Packing| {
        boxpack::verify(problem, packing).is_ok_and(|verdict| verdict.fault.is_none())
    };
    let container_of: Vec<_> = (0..problem.count()).map(|i| packing.container_of(i)).collect();
    let (types, mut sturdy) = (packing.container_types(), problem.clone());
    let unordered = Packing::in_containers(types, packing.sides(), &container_of, packing.centers(), packing.sizes());
    let has_no_limits = sturdy.set_max_loads(&vec![f64::INFINITY; problem.count()]).is_ok();
    match unordered {
        _ if is_valid(problem, packing) => Flaw::Places,
        Ok(places) if is_valid(problem, &places) => Flaw::Order,
        Ok(places) if has_no_limits && is_valid(&sturdy, &places) => Flaw::Load,
        _ => Flaw::Places,
    }
}

/// What makes it a packing of some other problem. The library takes that for an error, and not for a verdict.
fn shape_fault(spec: &Spec, packing: &Packing) -> Option<String> {
    let (types, listed) = (packing.container_types(), spec.containers.len());
    let dim = packing.sides().len().checked_div(types.len()).unwrap_or(spec.dim());
    let count = packing.centers().len() / dim;
    if (count, dim) != (spec.count(), spec.dim()) {
        return Some(format!(
            "it has {count} boxes in {dim}D, but the problem has {} in {}D",
            spec.count(),
            spec.dim()
        ));
    }
    if let Some(unknown) = types.iter().find(|&&kind| listed > 0 && kind >= listed) {
        return Some(format!("it uses a container of type {unknown}, but the problem lists {listed}, counted from 0"));
    }
    let takes_several = matches!(spec.objective, Objective::Value | Objective::Containers);
    let is_one = types == [0] && (0..count).all(|i| packing.container_of(i).is_some());
    (!takes_several && !is_one)
        .then(|| format!("the objective {} needs every box in its one container", spec.objective))
}
