//! Changes a problem by a piece of JSON, as a merge patch (RFC 7396) does: objects are merged, `null` removes a key,
//! and any other value replaces it. An object in place of the list of boxes or containers changes entries by number.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use boxpack_problem::spec::{Item, Spec, quoted};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Keys, keys_of, settled};
use crate::input::room;
use crate::json;

/// Which entries of a list, their new keys, and the place for a message.
type Change = (RangeInclusive<usize>, Keys, String);

/// The problem as `text` changes it.
pub fn apply(spec: &Spec, text: &str) -> Result<Spec> {
    room::to_hold_json(text.len())?;
    room::to_copy(spec)?;
    let mut patch: Keys = json::parse(text)?;
    let mut by_number =
        |list: &str| patch.get(list).is_some_and(Value::is_object).then(|| patch.remove(list)).flatten();
    let (boxes, containers) = (by_number("boxes"), by_number("containers"));
    let keeps = |list: &str| !patch.contains_key(list);

    // The long lists do not go through JSON unless they are replaced.
    let mut changed: Spec = merged(&spec.settings(), &patch)?;
    if keeps("boxes") {
        (changed.items, changed.origin) = (spec.items.clone(), spec.origin.clone());
    }
    if keeps("containers") {
        changed.containers = spec.containers.clone();
    }
    if keeps("links") {
        changed.links = spec.links.clone();
    }
    changed.origin.has_gap_matrix = spec.origin.has_gap_matrix && keeps("pair_gaps");
    if keeps("pair_gaps") {
        changed.pair_gaps = spec.pair_gaps.clone();
    }
    if changed.origin.has_gap_matrix {
        changed.gap = spec.gap.clone();
    }

    change_boxes(&mut changed, entries(boxes, "boxes", spec.count())?)?;
    for (numbers, keys, place) in entries(containers, "containers", spec.containers.len())? {
        for listed in &mut changed.containers[numbers] {
            *listed = merged(listed, &keys).context(place.clone())?;
        }
    }
    settled(changed)
}

/// The items are split once for all changes, since there may be one for each box.
fn change_boxes(spec: &mut Spec, changes: Vec<Change>) -> Result<()> {
    let mut borders = Vec::from_iter(changes.iter().flat_map(|own| [*own.0.start(), own.0.end() + 1]));
    borders.sort_unstable();
    if !borders.is_empty() {
        spec.set_each(|i| borders.partition_point(|&border| border <= i), |_, _| {})?;
    }
    let firsts = spec.items.iter().scan(0, |next, item| Some(std::mem::replace(next, *next + item.count)));
    let firsts = Vec::from_iter(firsts);
    for (numbers, keys, place) in changes {
        let [begin, end] = [*numbers.start(), numbers.end() + 1].map(|i| firsts.partition_point(|&first| first < i));
        for item in spec.items[begin..end].iter_mut().filter(|item| item.count > 0) {
            let new = merged(item, &keys).with_context(|| place.clone())?;
            *item = Item { row: item.row, floor_only: item.floor_only && !keys.contains_key("at"), ..new };
        }
    }
    Ok(())
}

fn merged<T: Serialize + DeserializeOwned>(value: &T, patch: &Keys) -> Result<T> {
    let mut keys = keys_of(value);
    merge(&mut keys, patch);
    json::object(Value::Object(keys), "")
}

/// A `null` stays: the reader takes it for an absent key, and still refuses a misspelt one.
fn merge(keys: &mut Keys, patch: &Keys) {
    for (key, new) in patch {
        match (keys.get_mut(key), new) {
            (Some(Value::Object(inner)), Value::Object(new)) => merge(inner, new),
            _ => drop(keys.insert(key.clone(), new.clone())),
        }
    }
}

/// The changes to a `list` of `length` entries.
fn entries(patch: Option<Value>, list: &str, length: usize) -> Result<Vec<Change>> {
    let Some(Value::Object(patch)) = patch else { return Ok(Vec::new()) };
    let entry = |(numbers, keys): (String, Value)| {
        let place = format!("{list}[{}]", quoted(&numbers));
        let (first, last) = numbers.split_once('-').unwrap_or((&numbers, &numbers));
        let range = first.parse::<usize>().ok().zip(last.parse::<usize>().ok()).filter(|(first, last)| first <= last);
        let (first, last) =
            range.with_context(|| format!("{place}: it must be a number or a range, as in 3 or 0-9"))?;
        ensure!(last < length, "{place}: there are {length}, counted from 0");
        let Value::Object(keys) = keys else { bail!("{place}: it must be an object with keys in {{ }}") };
        // It would renumber the boxes that the other keys name.
        ensure!(list != "boxes" || !keys.contains_key("count"), "{place}: a count changes only with the whole list");
        Ok((first..=last, keys, place))
    };
    let mut all = patch.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    // Keys have no order, so where ranges overlap the narrower one wins.
    all.sort_by_key(|entry| (std::cmp::Reverse(entry.0.end() - entry.0.start()), *entry.0.start()));
    Ok(all)
}
