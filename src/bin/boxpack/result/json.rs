//! The result as JSON.

use anyhow::Result;
use boxpack::{MAX_BOXES, MAX_DIM};
use serde::{Deserialize, Serialize};

use super::{FORMAT, Facts, Outcome, Placed, check_format};
use crate::input::json::{List, deserialize};
use crate::input::spec::Spec;

#[derive(Serialize)]
struct Head<'a> {
    format: u64,
    #[serde(flatten)]
    facts: &'a Facts,
    sides: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight_unit: Option<&'a str>,
}

#[derive(Deserialize)]
struct Version {
    format: Option<u64>,
}

#[derive(Deserialize)]
struct Geometry {
    sides: Option<List<f64, MAX_DIM>>,
    boxes: List<Placed, MAX_BOXES>,
}

/// One box a line, so that a person can read it.
pub fn write(outcome: &Outcome, spec: &Spec) -> Result<Vec<u8>> {
    let weight = spec.weight().filter(|_| outcome.packing.is_some());
    let weight_unit = spec.weight_unit.filter(|_| weight.is_some());
    let head =
        Head { format: FORMAT, facts: &outcome.facts, sides: outcome.sides(), unit: spec.unit, weight, weight_unit };
    let mut bytes = serde_json::to_vec(&head)?;
    // The object is opened again for its last key.
    bytes.pop();
    bytes.extend(b",\n\"boxes\":[");
    for (at, placed) in outcome.boxes(spec).enumerate() {
        bytes.extend(if at == 0 { "\n" } else { ",\n" }.bytes());
        serde_json::to_writer(&mut bytes, &placed)?;
    }
    bytes.extend(b"\n]}\n");
    Ok(bytes)
}

/// The format is read first, since a later one may give the other keys another shape.
pub fn read(text: &str) -> Result<Outcome> {
    check_format(deserialize::<Version>(text)?.format.unwrap_or(FORMAT))?;
    let Geometry { sides, boxes } = deserialize(text)?;
    Outcome::from_parts(deserialize(text)?, &sides.unwrap_or_default().0, boxes)
}
