//! Warns of numbers and units that were read one way, and might be meant another.

use super::super::notes::Notes;
use super::super::quoted;
use super::cells::{CellReader, measures};
use super::grid::Row;
use super::heading::Role;
use super::layout::Layout;
use super::measure::Form;
use super::number::Reading;
use super::units::{Kind, Unit};

/// Tells of the numbers such as `1.200` that were read without `--decimal`.
pub fn of_marks(reader: &CellReader, rows: &[&Row], notes: &mut Notes) {
    let mut is_grouping_told = false;
    for form in
        [Form::Length, Form::Count, Form::Weight, Form::Load].into_iter().filter(|_| reader.stated_mark.is_none())
    {
        let (mut has_whole, mut has_decimal, mut doubted) = (false, false, None);
        for column in reader.layout.columns_of(form) {
            for (row, measure) in
                rows.iter().flat_map(|row| measures(row, column, form).into_iter().map(move |m| (row, m)))
            {
                let Ok(value) = reader.resolve(measure.reading, column) else { continue };
                match measure.reading {
                    Reading::Either { point, comma } if value < point.max(comma) => {
                        doubted = doubted.or(Some((column, *row, value, point.max(comma))));
                    }
                    Reading::Either { .. } if !std::mem::replace(&mut is_grouping_told, true) => notes.note(format!(
                        "read {} as {value}, going by the other numbers (--decimal sets the decimal mark)",
                        quoted(column.of(row))
                    )),
                    Reading::Only(..) => has_decimal = true,
                    _ => has_whole = true,
                }
            }
        }
        let is_open = has_whole && !has_decimal && (form != Form::Weight || reader.shown_mark.is_none());
        if let Some((column, row, value, grouped)) = doubted.filter(|_| is_open) {
            let (place, cell) = (column.at(row.number), quoted(column.of(row)));
            notes.warn(format!(
                "{place}: {cell} stands among whole numbers, and was read as {value}, not {grouped}; \
                 --decimal point or --decimal comma settles it"
            ));
        }
    }
}

/// Tells of units that contradict each other, and of unknown words that may change one.
pub fn of_units(layout: &Layout, rows: &[&Row], notes: &mut Notes) {
    let headed = layout.sizes.columns().find_map(|column| column.heading.unit_of(Kind::Length));
    if let Some((headed, column)) = headed.zip(layout.get(Role::LengthUnit))
        && let Some(row) = rows.iter().find(|row| Unit::named(column.of(row)).is_some_and(|unit| unit != headed))
    {
        let (place, symbol) = (column.at(row.number), headed.symbol);
        notes.warn(format!(
            "{place}: the sizes were read in the {symbol} of their headings; --columns unit=none confirms it"
        ));
    }
    for (form, kind) in [(Form::Length, Kind::Length), (Form::Weight, Kind::Weight), (Form::Load, Kind::Weight)] {
        for column in layout.columns_of(form) {
            let headed = column.heading.unit_of(kind);
            // A weight with unknown words has had its warning.
            let is_told = column.is_stated || (form == Form::Weight && column.heading.unknown_words > 0);
            if let Some(word) = column.heading.odd_word.as_ref().filter(|_| !is_told) {
                notes.warn_once("odd word", || {
                    let read = headed.map_or("as if it named no unit".to_owned(), |unit| format!("in {}", unit.symbol));
                    let (name, word) = (column.name(), quoted(word));
                    format!(
                        "column {name} was read {read}, but {word} may change that; naming it in --columns confirms it"
                    )
                });
            }
            let differs = |row: &Row| {
                let shown = measures(row, column, form).first()?.unit?;
                Some((row.number, shown.symbol)).filter(|_| headed.is_some_and(|unit| unit.scale != shown.scale))
            };
            let mut stored = rows.iter().filter(|row| headed.is_some() && row.is_stored_number(column.index));
            if let Some((row, symbol)) = stored.find_map(|row| differs(row)) {
                notes.warn_once("format", || {
                    format!(
                        "{}: it was read in the {symbol} of its number format, not in its heading's unit",
                        column.at(row)
                    )
                });
            }
        }
    }
}
