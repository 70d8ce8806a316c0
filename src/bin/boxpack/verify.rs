//! `boxpack verify`.

use std::io::{self, Write};

use anyhow::Result;
use boxpack::Problem;

use crate::args::VerifyArgs;
use crate::destination::{Claims, print};
use crate::input::spec::Spec;
use crate::load::load;
use crate::picture::Pictures;
use crate::result::Outcome;
use crate::summary::{aligned, reading};
use crate::words::{self, numbers, tell, volume_word, with_box_names};

/// The share by which a stated volume may be off through rounding.
const ROUNDING: f64 = 1e-9;

/// Whether the result is a valid packing.
pub fn run(args: &VerifyArgs) -> Result<bool> {
    let (spec, problem) = load(&args.problem)?;
    let outcome = Outcome::read(&args.result)?;
    let mut claims = Claims::default();
    claims.protect(&args.problem.file, "the input");
    claims.protect(&args.result, "the result");
    let pictures = Pictures::new(&args.picture, &spec, &mut claims)?;
    if outcome.facts.problem.as_ref().is_some_and(|stored| *stored != spec.fingerprint()) {
        tell("note: the result was made for another problem or with other flags; it is checked against this one");
    }
    let is_valid = match (fault(&spec, &problem, &outcome)?, &outcome.packing) {
        (None, Some(packing)) => {
            let (sides, volume) = (numbers(packing.sides(), " x "), words::volume(packing.volume(), &spec));
            let _ = print(format!("valid: sides {sides}, {} {volume}\n", volume_word(spec.dim())).as_bytes());
            pictures.draw(&spec, &problem, packing)?;
            true
        }
        (fault, _) => {
            let _ = print(format!("invalid: {}\n", fault.unwrap_or_default()).as_bytes());
            false
        }
    };
    if spec.columns.is_some() {
        let mut lines = vec![("boxes", spec.boxes().count().to_string())];
        lines.extend(reading(&spec));
        // Standard output holds the verdict alone.
        let _ = io::stderr().write_all(aligned(&lines).as_bytes());
    }
    Ok(is_valid)
}

/// The first thing that keeps `outcome` from being a valid packing of `problem`, in words.
pub fn fault(spec: &Spec, problem: &Problem, outcome: &Outcome) -> Result<Option<String>> {
    let Some(packing) = &outcome.packing else { return Ok(Some("the result holds no packing".into())) };
    let (dim, volume) = (packing.sides().len(), packing.volume());
    let count = packing.centers().len() / dim;
    Ok(if (count, dim) != (problem.count(), problem.dim()) {
        Some(format!("it has {count} boxes in {dim}D, but the problem has {} in {}D", problem.count(), problem.dim()))
    } else if let Some(fault) = boxpack::verify(problem, packing)?.fault {
        Some(with_box_names(&fault, spec))
    } else if let Some(stated) = outcome.facts.volume.filter(|stated| (stated / volume - 1.0).abs() > ROUNDING) {
        Some(format!("it states the volume {stated}, but its sides give {volume}"))
    } else {
        let bound = outcome.facts.lower_bound.filter(|&bound| bound > volume * (1.0 + ROUNDING));
        bound.map(|bound| format!("its lower bound {bound} is above its volume {volume}"))
    })
}
