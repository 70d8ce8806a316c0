//! Numbers and words for people.

use boxpack_problem::model::{MAX_DIM, Objective, Packing};
use boxpack_problem::spec::{Shape, Spec};

use crate::input::table::units::{Unit, as_typed};

pub const AXES: [&str; MAX_DIM] = ["x", "y", "z", "4", "5", "6", "7", "8"];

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

/// `60 x 40 x 30`, or `diameter 595 x height 880`.
pub fn measures(size: &[f64], shape: Shape) -> String {
    match (shape, size) {
        (Shape::Cylinder, &[diameter, _]) => format!("diameter {}", number(diameter)),
        (Shape::Cylinder, &[diameter, _, height]) => {
            format!("diameter {} x height {}", number(diameter), number(height))
        }
        _ => numbers(size, " x "),
    }
}

/// That of a listed type of container, or of the free one.
pub fn container_shape(spec: &Spec, kind: usize) -> Shape {
    spec.containers.get(kind).or(spec.container.as_ref()).map_or(Shape::Box, |container| container.shape)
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
    let (dim, plain) = (spec.dim(), number(value) + &unit_suffix(spec.unit.as_deref(), spec.dim()));
    let Some(unit) = spec.unit.as_deref().and_then(Unit::named).filter(|_| dim <= 3) else { return plain };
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
        Objective::Containers | Objective::Cost => "cost",
        Objective::Clearance => "clearance",
        Objective::Links => "length of links",
        _ => volume_word(spec.dim()),
    }
}

/// A score or a bound with its unit.
pub fn score(value: f64, spec: &Spec) -> String {
    match spec.objective {
        Objective::Volume => volume(value, spec),
        Objective::Value if spec.items.iter().all(|item| item.value.is_none()) => volume(value, spec),
        Objective::Clearance | Objective::Links => number(value) + &unit_suffix(spec.unit.as_deref(), 1),
        _ => number(value),
    }
}

/// The weight of the boxes that a `packing` does not leave out, or of all; `None` unless each has one.
pub fn total_weight(spec: &Spec, packing: Option<&Packing>) -> Option<f64> {
    let mut end = 0;
    let weights = spec.items.iter().map(|item| {
        end += item.count;
        let is_loaded = |&i: &usize| packing.is_none_or(|packing| packing.container_of(i).is_some());
        Some((end - item.count..end).filter(is_loaded).count() as f64 * item.weight?)
    });
    weights.sum::<Option<f64>>().map(as_typed).filter(|weight| weight.is_finite())
}

pub fn volume_word(dim: usize) -> &'static str {
    if dim == 2 { "area" } else { "volume" }
}

/// Containers by their `rising` numbers, counted from 1 for people: `1-3, 7`.
pub fn ranges(rising: &[usize]) -> String {
    let runs = rising.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        single => (single[0] + 1).to_string(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
