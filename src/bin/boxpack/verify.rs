//! `boxpack verify`.

use std::io::{self, Write};

use anyhow::Result;
use boxpack::{Objective, Packing};
use boxpack_files::picture::Pictures;
use boxpack_files::result::{Flaw, Outcome, flaw};
use boxpack_files::words::{self, container_shape, counted, measures, score_word};
use boxpack_problem::spec::Spec;

use crate::args::VerifyArgs;
use crate::load::load;
use crate::summary::{aligned, reading};
use crate::tell;

/// Whether the result is a valid packing.
pub fn run(args: &VerifyArgs) -> Result<bool> {
    let problem = load(&args.problem)?;
    let (spec, outcome) = (&problem.0, Outcome::read(&args.result, &problem.0)?);
    let mut claims = args.problem.claims();
    claims.protect(&args.result, "the result");
    let pictures = Pictures::new(&args.picture, spec, &mut claims)?;
    if outcome.is_of_another(&problem) {
        tell("note: the result was made for another problem or with other flags; it is checked against this one");
    }
    let fault = outcome.fault(&problem)?;
    let shown = outcome.packing.as_ref().filter(|packing| fault.is_none() || flaw(&problem, packing) != Flaw::Places);
    let score = if shown.is_some() { outcome.score(&problem)? } else { None };
    let reported = claims.report(&match (&fault, shown) {
        (None, Some(packing)) => {
            let score = score.map(|score| format!(", {} {}", score_word(spec), words::score(score, spec)));
            format!("valid: {}{}\n", extent(spec, packing), score.unwrap_or_default())
        }
        (fault, _) => format!("invalid: {}\n", fault.as_deref().unwrap_or_default()),
    });
    shown.map_or(Ok(()), |packing| pictures.draw(&problem, packing, score)).and(reported)?;
    if spec.origin.columns.is_some() {
        let mut lines = vec![("boxes".into(), spec.count().to_string())];
        lines.extend(reading(spec, None));
        // Standard output holds the verdict alone.
        let _ = io::stderr().write_all(aligned(&lines).as_bytes());
    }
    Ok(fault.is_none())
}

fn extent(spec: &Spec, packing: &Packing) -> String {
    if spec.objective == Objective::Volume {
        let shape = container_shape(spec, 0);
        return format!("{}{}", if shape.is_round() { "" } else { "sides " }, measures(packing.sides(), shape));
    }
    let loaded = (0..spec.count()).filter_map(|i| packing.container_of(i)).count();
    let containers = counted(packing.container_types().len() as u64, "container", "containers");
    format!("{loaded} of {} in {containers}", counted(spec.count() as u64, "box", "boxes"))
}
