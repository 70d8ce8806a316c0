//! Numbers and messages for people.

use std::fmt::Display;
use std::io::{self, Write};

use boxpack::MAX_DIM;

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

pub fn volume_word(dim: usize) -> &'static str {
    if dim == 2 { "area" } else { "volume" }
}

pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
