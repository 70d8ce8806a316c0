//! The result as JSON.

use anyhow::Result;
use boxpack_problem::model::{MAX_BOXES, Problem};
use boxpack_search::solution::Effort;
use serde::{Deserialize, Serialize};

use super::places::{self, Numbers, Placed, Used};
use super::provenance::Stated;
use super::{Facts, ONE_CONTAINER, Outcome, StatedFacts, Status, check_format, format_of, is_surveyed, survey};
use super::{inertia, keep, loads};
use crate::json;
use crate::words::{container_shape, total_weight};
use boxpack_problem::spec::syntax::{List, Object};
use boxpack_problem::spec::{Shape, Spec};

#[derive(Serialize)]
struct Head<'a> {
    format: u64,
    status: Status,
    #[serde(flatten)]
    measure: Measure,
    starts: u64,
    seconds: f64,
    seconds_to_best: f64,
    #[serde(flatten)]
    provenance: Option<Stated>,
    problem: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sides: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "places::is_box")]
    shape: Shape,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight_unit: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Measure {
    Volume { volume: Option<f64>, lower_bound: Option<f64> },
    Score { objective: String, score: Option<f64>, bound: Option<f64> },
}

#[derive(Deserialize)]
struct Version {
    format: Option<u64>,
}

#[derive(Deserialize)]
pub struct Geometry {
    sides: Option<Numbers>,
    #[serde(default, deserialize_with = "places::shape")]
    shape: Shape,
    containers: Option<List<Object<Used>, MAX_BOXES>>,
    boxes: List<Placed, MAX_BOXES>,
}

/// One container and one box a line, so that a person can read it.
pub fn write(outcome: &Outcome, whole: &Problem) -> Result<Vec<u8>> {
    let spec = &whole.0;
    let Facts {
        status,
        score,
        bound,
        effort: Effort { starts, seconds, seconds_to_best },
        ref problem,
        ref provenance,
    } = outcome.facts;
    let (format, packing) = (format_of(spec), outcome.packing.as_ref());
    let weight = packing.and_then(|packing| total_weight(spec, Some(packing)));
    let mut bytes = serde_json::to_vec(&Head {
        format,
        status,
        measure: match format {
            ONE_CONTAINER => Measure::Volume { volume: score, lower_bound: bound },
            _ => Measure::Score { objective: spec.objective.to_string(), score, bound },
        },
        starts,
        seconds,
        seconds_to_best,
        provenance: provenance.as_ref().map(Stated::of),
        problem: problem.as_deref(),
        sides: (format == ONE_CONTAINER).then(|| packing.map_or(&[][..], |packing| packing.sides())),
        shape: if format == ONE_CONTAINER { container_shape(spec, 0) } else { Shape::Box },
        unit: spec.unit.as_deref(),
        weight,
        weight_unit: spec.weight_unit.as_deref().filter(|_| weight.is_some()),
    })?;
    // The object is opened again for its lists.
    bytes.pop();
    if format != ONE_CONTAINER {
        append(&mut bytes, "containers", places::containers(packing, spec))?;
    }
    if let Some(packing) = packing.filter(|_| is_surveyed(spec)) {
        append(&mut bytes, "surveys", survey(whole, packing)?)?;
    }
    if let Some(packing) = packing {
        if let Some(inertia) = inertia(whole, packing)? {
            bytes.extend(format!(",\n\"inertia\":{}", serde_json::json!(inertia)).bytes());
        }
        if !spec.objective.is_layout() {
            append(&mut bytes, "loads", loads::of(whole, packing)?)?;
        }
        if let kinds @ [_, ..] = &keep::kinds(spec)[..] {
            append(&mut bytes, "kinds", kinds)?;
        }
    }
    let boxes = packing.map(|packing| places::boxes(packing, whole)).transpose()?;
    append(&mut bytes, "boxes", boxes.into_iter().flatten())?;
    bytes.extend(b"}\n");
    Ok(bytes)
}

fn append(bytes: &mut Vec<u8>, key: &str, entries: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
    bytes.extend(format!(",\n\"{key}\":[").bytes());
    for (at, entry) in entries.into_iter().enumerate() {
        bytes.extend(if at == 0 { "\n" } else { ",\n" }.bytes());
        serde_json::to_writer(&mut *bytes, &entry)?;
    }
    bytes.extend(b"\n]");
    Ok(())
}

impl Geometry {
    /// The format is read first, since a later one may give the other keys another shape.
    pub fn parse(text: &str) -> Result<(Vec<Used>, Vec<Placed>)> {
        json::parse::<Version>(text)?.format.map(check_format).transpose()?;
        let Self { sides, shape, containers, boxes } = json::parse(text)?;
        let containers = match containers {
            Some(listed) => listed.0.into_iter().map(|used| used.0).collect(),
            None => vec![Used { kind: 0, sides: sides.unwrap_or_default(), shape }],
        };
        Ok((containers, boxes.0))
    }
}

pub fn read(text: &str, spec: &Spec) -> Result<Outcome> {
    let (containers, boxes) = Geometry::parse(text)?;
    let packing = places::packing(&containers, &boxes, spec)?;
    Ok(Outcome { facts: json::parse::<StatedFacts>(text)?.of(spec, json::parse(text).ok()), packing })
}
