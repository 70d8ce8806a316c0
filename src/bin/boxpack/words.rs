//! Numbers and messages for people.

use std::fmt::Display;
use std::io::{self, Write};

use boxpack::{MAX_DIM, Objective};

use crate::input::quoted;
use crate::input::spec::{Item, Spec};
use crate::input::table::units::Unit;

pub const AXES: [&str; MAX_DIM] = ["x", "y", "z", "4", "5", "6", "7", "8"];

/// Writes to standard error. A closed stream must not end a run that has a packing to save.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("boxpack: {message}\n").as_bytes());
}

/// Six significant digits, and every digit of a whole part that is short enough to read.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".into(),
        1e-4..1e6 => rounded.to_string(),
        1e6..1e12 => format!("{value:.0}"),
        _ => format!("{rounded:e}"),
    }
}

pub fn numbers(values: &[f64], separator: &str) -> String {
    values.iter().map(|&value| number(value)).collect::<Vec<_>>().join(separator)
}

/// A point in a container, without the rounding noise around zero.
pub fn point(coordinates: &[f64], sides: &[f64]) -> String {
    let clean = coordinates.iter().zip(sides).map(|(&at, side)| if at.abs() < 1e-9 * side { 0.0 } else { at });
    numbers(&clean.collect::<Vec<_>>(), ", ")
}

/// What follows a length (`power` 1) or a volume in `unit`: nothing if there is none.
pub fn unit_suffix(unit: Option<&str>, power: usize) -> String {
    unit.map_or(String::new(), |unit| format!(" {unit}{}", ["", "", "²", "³"][power.min(3)]))
}

/// A volume or an area with its unit. From a hundredth of a cubic or square metre, it is given in those.
pub fn volume(value: f64, spec: &Spec) -> String {
    let (dim, plain) = (spec.dim(), number(value) + &unit_suffix(spec.unit, spec.dim()));
    let Some(unit) = spec.unit.and_then(Unit::named).filter(|_| dim <= 3) else { return plain };
    let metric = value * (unit.scale / Unit::METRE.scale).powi(dim as i32);
    let in_metres = number(metric) + &unit_suffix(Some(Unit::METRE.symbol), dim);
    match unit.symbol.ends_with('m') {
        _ if metric < 0.01 => plain,
        true => in_metres,
        false => format!("{plain} = {in_metres}"),
    }
}

/// What the objective measures.
pub fn score_word(spec: &Spec) -> &'static str {
    match spec.objective {
        Objective::Value => "value",
        Objective::Containers => "cost",
        Objective::Clearance => "clearance",
        Objective::Links => "length of links",
        _ => volume_word(spec.dim()),
    }
}

/// A score or a bound with its unit.
pub fn score(value: f64, spec: &Spec) -> String {
    match spec.objective {
        Objective::Volume => volume(value, spec),
        Objective::Value if spec.items().iter().all(|item| item.value.is_none()) => volume(value, spec),
        Objective::Clearance | Objective::Links => number(value) + &unit_suffix(spec.unit, 1),
        _ => number(value),
    }
}

/// `"pump", row 3`, or as much of that as is known.
pub fn name_and_row(item: &Item) -> Option<String> {
    let parts = [item.name.as_deref().map(quoted), item.row.map(|row| format!("row {row}"))];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|words| !words.is_empty())
}

/// Adds names and rows to a message of the library, which knows a box only as `box 3` or in `boxes 3 and 5`.
pub fn with_box_names(message: &str, spec: &Spec) -> String {
    let describe = |number: &str| name_and_row(spec.boxes().nth(number.parse().ok()?)?);
    let words: Vec<&str> = message.split(' ').collect();
    let named = words.iter().enumerate().map(|(at, word)| {
        let number = word.trim_end_matches([',', ';', ':', '.']);
        let boxes = match words[..at] {
            [.., "box"] => describe(number),
            [.., "boxes", first, "and"] => describe(first).zip(describe(number)).map(|(a, b)| format!("{a}; {b}")),
            _ => None,
        };
        boxes.map_or(word.to_string(), |boxes| format!("{number} ({boxes}){}", &word[number.len()..]))
    });
    named.collect::<Vec<_>>().join(" ")
}

/// An error of the library, with the names of its boxes.
pub fn named(error: impl Into<anyhow::Error>, spec: &Spec) -> anyhow::Error {
    anyhow::anyhow!(with_box_names(&format!("{:#}", error.into()), spec))
}

pub fn volume_word(dim: usize) -> &'static str {
    if dim == 2 { "area" } else { "volume" }
}

pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
