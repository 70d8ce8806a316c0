//! Splits text into rows of cells.

use anyhow::{Result, ensure};
use csv::ReaderBuilder;

/// Any run of white space separates the cells.
pub const BLANKS: u8 = b' ';
/// As many as a spreadsheet has.
const MAX_COLUMNS: usize = 16_384;
/// Bounds what one row can take before its columns are counted.
const MAX_CELLS: usize = 8_000_000;

pub struct Row {
    /// The line of the file on which it starts, from 1.
    pub number: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub struct Grid<'a> {
    text: std::borrow::Cow<'a, str>,
    pub delimiter: u8,
}

impl<'a> Grid<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Result<Self> {
        let text = match delimiter {
            BLANKS => text
                .lines()
                .flat_map(|line| line.split_whitespace().flat_map(|word| [word, " "]).chain(["\n"]))
                .collect(),
            _ => std::borrow::Cow::Borrowed(text),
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
            let cells = record.iter().filter(|cell| self.delimiter != BLANKS || !cell.is_empty());
            Ok(Row { number, cells: cells.map(trimmed).collect() })
        });
        rows.filter(|row| !row.as_ref().is_ok_and(|row| row.cells.iter().all(String::is_empty)))
    }
}

fn trimmed(cell: &str) -> String {
    let is_invisible = |mark: char| mark.is_whitespace() || matches!(mark, '\u{200b}'..='\u{200f}' | '\u{feff}');
    let text = cell.trim_matches(is_invisible);
    // The CSV reader leaves the quotes on a cell that starts with a space.
    let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).filter(|_| cell.starts_with(' '));
    unquoted.unwrap_or(text).to_owned()
}
