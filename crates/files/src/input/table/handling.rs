//! The columns that say how an order is handled: classes, priorities, the floor and piles.
//!
//! They are chosen last, from what no other role has taken, so they change the reading of no other column.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::super::notes::Notes;
use super::super::spec::{Classes, Quantity, check_name, quoted};
use super::cells::{CellReader, unreadable};
use super::column::{Column, Sample};
use super::grid::Row;
use super::heading::Role;
use super::measure::{Form, is_blank, is_error, yes_or_no};
use super::terms::{Phrases, folded, means};
use super::units::Kind;
use super::vocabulary::{HANDLING, LOW_PRIORITY, TOP_PRIORITY, Term};

/// Whether the heading and the cells of a column fit a `role`, for boxes of `dim` axes.
pub fn fits(role: Role, column: &Column, sample: &Sample, dim: usize) -> bool {
    let (phrases, heading) = (Phrases::of(&column.title), &column.heading);
    let is_headed = HANDLING.iter().any(|entry| entry.0 == role && phrases.has(entry.1));
    let Some(first) = sample.cells(column).next().filter(|_| is_headed && !heading.has(&[Term::Not])) else {
        return false;
    };
    match role {
        Role::FloorOnly => dim == 3 && sample.mostly(column, |cell| yes_or_no(cell).is_some()),
        Role::MaxLayers => !heading.has(&[Term::Per]) && heading.unit.is_none() && sample.holds(column, Form::Count),
        // A priority that all boxes share puts none before another.
        Role::Required => sample.has_blank(column) || sample.cells(column).any(|cell| cell != first),
        _ => heading.unit_of(Kind::Weight).is_none(),
    }
}

/// The name of a group.
pub fn label(row: &Row, column: &Column) -> Result<Option<String>> {
    let (cell, place) = (column.of(row), || column.at(row.number));
    // `#A17` may be the number of a consignment.
    if is_error(cell) && !cell.contains(char::is_numeric) {
        return Err(unreadable(cell, "is a spreadsheet's error").context(place()));
    }
    check_name(Some(cell)).map_err(|error| anyhow::Error::from(error).context(place()))?;
    Ok((!is_blank(cell)).then(|| cell.to_owned()))
}

/// `3`, or `3 + 8`. A yes, as under `Hazmat`, stands for the heading.
pub fn classes(row: &Row, column: &Column) -> Result<Option<Classes>> {
    let Some(cell) = label(row, column)? else { return Ok(None) };
    // Dangerous goods have a class 1.
    let answer = yes_or_no(&cell).filter(|_| cell != "1");
    let names = match answer {
        Some(false) => return Ok(None),
        Some(true) if !column.title.is_empty() => vec![column.title.as_str()],
        _ => cell.split(['+', ';']).flat_map(|part| part.split(", ")).map(str::trim).collect(),
    };
    Ok(Some(Classes(names.into_iter().filter(|name| !name.is_empty()).map(String::from).collect())))
}

/// Gives `labels` that differ in case, accents or a last point their commonest spelling. Otherwise one `Acid` among
/// `acid` would escape its rule.
pub fn unify<'a>(labels: impl Iterator<Item = &'a mut String>, notes: &mut Notes) {
    let mut alike: BTreeMap<String, Vec<&mut String>> = BTreeMap::new();
    labels.for_each(|label| alike.entry(folded(label.trim_end_matches('.'))).or_default().push(label));
    for mut spellings in alike.into_values() {
        spellings.sort();
        let commonest = spellings.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
        let usual = commonest.map(|same| same[0].clone()).unwrap_or_default();
        for label in spellings.into_iter().filter(|label| **label != usual) {
            notes.warn_once("spelling", || format!("{} was read as {}", quoted(label), quoted(&usual)));
            label.clone_from(&usual);
        }
    }
}

/// A yes, a word for the top priority, or the first rank.
pub fn is_required(row: &Row, column: &Column) -> Result<Option<bool>> {
    let (cell, phrases) = (column.of(row), Phrases::of(column.of(row)));
    let in_words = || match () {
        () if cell.parse::<u32>().is_ok() || phrases.has(LOW_PRIORITY) => Some(false),
        () => phrases.has(TOP_PRIORITY).then_some(true),
    };
    match yes_or_no(cell).or_else(in_words) {
        None if !is_blank(cell) => {
            Err(unreadable(cell, "is not yes, no, high, low or a rank").context(column.at(row.number)))
        }
        answer => Ok(answer),
    }
}

pub fn layers(reader: &CellReader, row: &Row, column: &Column) -> Result<Option<usize>> {
    if is_blank(column.of(row)) || means(column.of(row), Term::Unlimited) {
        return Ok(None);
    }
    let layers = reader.number(row, column, Quantity::Count)?;
    ensure!(layers != Some(0.0), "{}: the layers count the box itself, so they are 1 or more", column.at(row.number));
    Ok(layers.map(|layers| layers as usize))
}
