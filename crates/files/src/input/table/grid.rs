//! Rows of cells, and how text is split into them.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use boxpack_problem::model::MAX_BOXES;
use csv::ReaderBuilder;

/// Any run of white space separates the cells.
pub const BLANKS: u8 = b' ';
/// Two or more spaces separate the cells, so that one may stand inside a cell.
pub const GAPS: u8 = 0x1f;
/// As many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;
/// Bounds what one row can take before its columns are counted.
pub const MAX_CELLS: usize = 8_000_000;
/// The most boxes, and as many rows of other things.
const MAX_ROWS: usize = 2 * MAX_BOXES;
/// Stands in a cell for a formula that was never calculated.
pub const UNCALCULATED: &str = "=…";

#[derive(Clone, Default)]
pub struct Row {
    /// The line of the file on which it starts, or the row of the sheet, from 1.
    pub number: usize,
    /// A workbook hides it, by hand or by a filter.
    pub is_hidden: bool,
    text: String,
    ends: Vec<u32>,
    /// The cells that a workbook stores as numbers, whose point is a decimal mark whatever the others have.
    /// A unit from the cell's number format follows after a space.
    stored_numbers: Vec<u32>,
}

impl Row {
    pub fn new<'a>(number: usize, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut row = Self { number, ..Self::default() };
        cells.into_iter().for_each(|cell| row.push(cell, false));
        row
    }

    pub fn push(&mut self, cell: &str, is_stored_number: bool) {
        self.stored_numbers.extend(is_stored_number.then_some(self.ends.len() as u32));
        self.text.push_str(trimmed(cell));
        self.ends.push(self.text.len() as u32);
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// The width without the empty cells at the end.
    pub fn filled_width(&self) -> usize {
        if self.text.is_empty() { 0 } else { 1 + self.ends.partition_point(|&end| (end as usize) < self.text.len()) }
    }

    pub fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..end as usize]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn is_stored_number(&self, column: usize) -> bool {
        self.stored_numbers.binary_search(&(column as u32)).is_ok()
    }

    /// Whether it is a ruled line or a comment.
    pub fn is_decoration(&self, delimiter: Option<u8>) -> bool {
        let is_comment = match delimiter {
            Some(BLANKS | GAPS) => self.cell(0) == "#" || self.cell(0).starts_with("# "),
            _ => self.cell(0).starts_with("# ") && self.filled_width() == 1,
        };
        is_comment || self.text.chars().all(|mark| "-=:+`".contains(mark))
    }
}

/// Adds a row, unless that passes the limit.
pub fn keep(rows: &mut Vec<Row>, row: Row) -> Result<()> {
    ensure!(
        rows.len() < MAX_ROWS,
        "row {}: the table is over the limit of {MAX_BOXES} boxes and as many other rows",
        row.number
    );
    rows.push(row);
    Ok(())
}

pub struct Grid<'a> {
    text: Cow<'a, str>,
    delimiter: u8,
}

impl<'a> Grid<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Result<Self> {
        let text = match delimiter {
            BLANKS => text
                .lines()
                .flat_map(|line| line.split_whitespace().flat_map(|word| [word, " "]).chain(["\n"]))
                .collect(),
            GAPS => {
                let cells = |line: &'a str| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
                text.lines().flat_map(|line| cells(line).flat_map(|cell| [cell, "\x1f"]).chain(["\n"])).collect()
            }
            _ => Cow::Borrowed(text),
        };
        let cells = text.bytes().filter(|&byte| byte == delimiter).count();
        ensure!(cells <= MAX_CELLS, "the table is over the limit of {MAX_CELLS} cells");
        Ok(Self { text, delimiter })
    }

    /// The rows that hold something, with their cells trimmed.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row>> {
        let bytes = self.text.as_bytes();
        let reader =
            ReaderBuilder::new().has_headers(false).flexible(true).delimiter(self.delimiter).from_reader(bytes);
        let rows = reader.into_records().map(move |record| {
            let record = record?;
            let (line, start) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            // A record's position lies before the empty lines that were skipped to reach it.
            let number = line + bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
            ensure!(record.len() <= MAX_COLUMNS, "row {number} is over the limit of {MAX_COLUMNS} columns");
            let cells = record.iter().filter(|cell| !matches!(self.delimiter, BLANKS | GAPS) || !cell.is_empty());
            Ok(Row::new(number, cells))
        });
        rows.filter(|row| !row.as_ref().is_ok_and(|row| row.text.is_empty()))
    }
}

fn trimmed(cell: &str) -> &str {
    let is_invisible = |mark: char| mark.is_whitespace() || matches!(mark, '\u{200b}'..='\u{200f}' | '\u{feff}');
    let text = cell.trim_matches(is_invisible);
    // The CSV reader leaves the quotes on a cell that starts with a space.
    let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).filter(|_| cell.starts_with(' '));
    unquoted.unwrap_or(text)
}
