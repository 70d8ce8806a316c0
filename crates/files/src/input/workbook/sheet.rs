//! Makes the rows of a table from a sheet's values and its markup.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use anyhow::{Context, Result, anyhow, ensure};
use calamine::Data;

use super::super::table::grid::{MAX_CELLS, MAX_COLUMNS, Row, UNCALCULATED, keep};
use super::super::table::units::as_typed;
use super::super::table::{Choices, Merged, Table};
use super::super::text::MAX_PROBLEM_MIB;
use super::UNREADABLE;
use super::number_format::Shown;

pub const MAX_BYTES: usize = (MAX_PROBLEM_MIB as usize) << 20;

/// A cell's row and column, from 0.
pub type Place = (usize, usize);

/// What a sheet says beyond its values.
#[derive(Default)]
pub struct Markup {
    /// Rows, from 0.
    pub hidden: Vec<Range<usize>>,
    merged: Vec<Merged>,
    pub units: BTreeMap<Place, Shown>,
    /// The formulas that have no result stored.
    pub uncalculated: Vec<Place>,
    /// Those whose result is 0 or empty, and whether any has another.
    zeros: Vec<Place>,
    has_results: bool,
}

impl Markup {
    pub fn merge(&mut self, (row, column): Place, last_row: usize) {
        if last_row > row {
            self.merged.push(Merged { column, first: row.saturating_add(1), last: last_row.saturating_add(1) });
        }
    }

    pub fn add_result(&mut self, place: Place, is_zero: bool) {
        self.zeros.extend(is_zero.then_some(place));
        self.has_results |= !is_zero;
    }

    /// For a file that was not saved by a spreadsheet program: libraries store 0 for every formula.
    pub fn distrust_zeros(&mut self) {
        if !self.has_results {
            self.uncalculated.append(&mut self.zeros);
        }
    }
}

/// What is left of the limits.
pub struct Room {
    cells: usize,
    bytes: usize,
}

impl Room {
    pub fn new() -> Self {
        Self { cells: MAX_CELLS, bytes: MAX_BYTES }
    }

    pub fn take_text(&mut self, bytes: usize) -> Result<()> {
        let past_limit = || anyhow!("its text is over the limit of {MAX_PROBLEM_MIB} MiB").context(PastLimit);
        self.bytes = self.bytes.checked_sub(bytes).ok_or_else(past_limit)?;
        Ok(())
    }
}

/// Marks the errors after which no other sheet is tried.
#[derive(Debug)]
pub struct PastLimit;

impl fmt::Display for PastLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("it is too large")
    }
}

pub struct Sheet {
    markup: Markup,
    rows: Vec<Row>,
    /// How many of the uncalculated formulas are in `rows`.
    formulas: usize,
}

impl Sheet {
    /// `cells` come row by row, from left to right.
    pub fn new(
        mut markup: Markup,
        cells: impl Iterator<Item = Result<(Place, Data)>>,
        room: &mut Room,
    ) -> Result<Self> {
        markup.uncalculated.sort_unstable();
        markup.uncalculated.dedup();
        markup.hidden.sort_by_key(|rows| rows.start);
        let mut sheet = Self { markup, rows: Vec::new(), formulas: 0 };
        for cell in cells {
            let (place, value) = cell?;
            if sheet.add_formulas_up_to(place, room)? {
                continue;
            }
            let number = |value: f64| match sheet.markup.units.get(&place) {
                Some(shown) => format!("{} {}", as_typed(shown.number(value)), shown.symbol),
                None => as_typed(value).to_string(),
            };
            let (text, is_number) = match value {
                Data::Float(value) => (number(value), true),
                Data::Int(value) => (number(value as f64), true),
                // Its serial number would pass for a size.
                Data::DateTime(_) => ("a date".to_owned(), false),
                other => (other.to_string(), false),
            };
            room.take_text(text.len())?;
            if !text.trim().is_empty() {
                sheet.add(place, &text, is_number, room)?;
            }
        }
        sheet.add_formulas_up_to((usize::MAX, usize::MAX), room)?;
        Ok(sheet)
    }

    pub fn table(self, choices: &Choices) -> Result<Table> {
        let table = Table::of_sheet(self.rows, self.markup.merged, choices);
        match self.formulas {
            0 => table,
            _ => table.context("it has formulas that were never calculated"),
        }
    }

    /// Whether there is one at `last`.
    fn add_formulas_up_to(&mut self, last: Place, room: &mut Room) -> Result<bool> {
        let mut added = None;
        while let Some(&place) = self.markup.uncalculated.get(self.formulas).filter(|&&place| place <= last) {
            self.add(place, UNCALCULATED, false, room)?;
            self.formulas += 1;
            added = Some(place);
        }
        Ok(added == Some(last))
    }

    fn add(&mut self, (line, column): Place, text: &str, is_number: bool, room: &mut Room) -> Result<()> {
        let number = line.checked_add(1).context(UNREADABLE)?;
        let last = self.rows.last().map_or(0, |row| row.number);
        ensure!(number >= last, UNREADABLE);
        if number > last {
            let hidden = &self.markup.hidden[..self.markup.hidden.partition_point(|rows| rows.start <= line)];
            let mut row = Row::new(number, []);
            row.is_hidden = hidden.last().is_some_and(|rows| rows.contains(&line));
            keep(&mut self.rows, row).context(PastLimit)?;
        }
        let row = self.rows.last_mut().context(UNREADABLE)?;
        let skipped = column.checked_sub(row.width()).context(UNREADABLE)?;
        let mut take_room = || {
            ensure!(column < MAX_COLUMNS, "row {number} is over the limit of {MAX_COLUMNS} columns");
            ensure!(skipped < room.cells, "it is over the limit of {MAX_CELLS} cells");
            room.cells -= skipped + 1;
            Ok(())
        };
        take_room().context(PastLimit)?;
        (0..skipped).for_each(|_| row.push("", false));
        row.push(text, is_number);
        Ok(())
    }
}

/// The filled cells of a range, in order.
pub fn cells_of(range: &calamine::Range<Data>) -> impl Iterator<Item = (Place, Data)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, value)| ((top as usize + row, left as usize + column), value.clone()))
}
