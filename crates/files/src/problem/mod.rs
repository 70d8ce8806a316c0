//! The problem file. Its keys are the fields of [`Spec`], so nothing here lists them.

mod fingerprint;
mod patch;
mod review;
pub mod usual;

use anyhow::{Context, Result};
use boxpack_problem::model::Objective;
use boxpack_problem::spec::{Container, Item, Spec, UNLIMITED, quoted};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::input::room;
use crate::input::table::units::{Kind, Unit};
use crate::json;
pub use fingerprint::{fingerprint, has_fingerprint};
pub use patch::apply;
pub use review::notes;

type Keys = Map<String, Value>;

pub fn parse(text: &str) -> Result<Spec> {
    settled(json::parse(text)?)
}

pub(crate) fn settled(mut spec: Spec) -> Result<Spec> {
    spec.keep_on_floor();
    for (key, unit, kind) in
        [("unit", &mut spec.unit, Kind::Length), ("weight_unit", &mut spec.weight_unit, Kind::Weight)]
    {
        if let Some(name) = unit {
            let example = if kind == Kind::Length { "mm, cm, m or in" } else { "kg, t or lb" };
            let known = Unit::named(name).filter(|unit| unit.kind == kind);
            *name = known.with_context(|| format!("{key}: {} is no unit like {example}", quoted(name)))?.symbol.into();
        }
    }
    spec.settle()?;
    Ok(spec)
}

/// The keys in which `value` differs from `absent`, its state when no key is given.
fn stated<T: Serialize>(value: &T, absent: &Keys) -> Keys {
    let mut keys = keys_of(value);
    keys.retain(|key, own| absent.get(key) != Some(own));
    keys.values_mut().for_each(tidy);
    keys
}

fn keys_of(value: &impl Serialize) -> Keys {
    match serde_json::to_value(value) {
        Ok(Value::Object(keys)) => keys,
        _ => unreachable!("the parts of a problem are structs of plain values"),
    }
}

/// Drops the keys that say nothing, and writes 2 for 2.0.
fn tidy(value: &mut Value) {
    match value {
        Value::Object(keys) => {
            keys.retain(|_, own| !own.is_null() && own.as_array().is_none_or(|list| !list.is_empty()));
            keys.values_mut().for_each(tidy);
        }
        Value::Array(entries) => entries.iter_mut().for_each(tidy),
        Value::Number(number) => {
            if let Some(whole) = number.as_f64().filter(|value| value.fract() == 0.0 && value.abs() < 1e15) {
                *number = (whole as i64).into();
            }
        }
        _ => {}
    }
}

/// One key a line, and one box or container a line, so that a person can read it.
pub fn write(spec: &Spec) -> Result<String> {
    room::to_copy(spec)?;
    let plain_item = keys_of(&Item { count: 1, ..Item::default() });
    let items = spec.items.iter().map(|item| stated(&spec.without_resting_limits(item), &plain_item));
    let containers = spec.containers.iter().map(|listed| {
        let count = listed.count.filter(|&count| count != UNLIMITED || spec.objective != Objective::Containers);
        stated(&Container { count, ..listed.clone() }, &keys_of(&Container::default()))
    });
    let mut lines: Vec<String> = (stated(&spec.settings(), &keys_of(&Spec::default())).iter())
        .map(|(key, value)| format!("\"{key}\":{value}"))
        .collect();
    let pairs = spec.pair_gaps.iter().map(|(&(i, j), &gap)| (i, j, gap));
    list(&mut lines, "containers", containers);
    list(&mut lines, "boxes", items);
    list(&mut lines, "pair_gaps", pairs);
    list(&mut lines, "links", spec.links.iter());
    Ok(format!("{{{}}}\n", lines.join(",\n")))
}

fn list(lines: &mut Vec<String>, key: &str, entries: impl Iterator<Item = impl Serialize>) {
    let entries: Vec<String> = entries.map(|entry| serde_json::json!(entry).to_string()).collect();
    lines.extend((!entries.is_empty()).then(|| format!("\"{key}\":[\n{}\n]", entries.join(",\n"))));
}
