//! Tables of boxes as people save them: CSV, TSV, columns separated by white space, or a workbook's sheet.
//!
//! `header` finds the header, `layout` gives the columns their roles, `rows` picks the rows that are boxes, and
//! `boxes` reads them. The words that all of these know are in `vocabulary` and `units`.

mod boxes;
mod cells;
mod column;
pub mod grid;
mod header;
mod heading;
mod layout;
mod measure;
mod number;
mod rank;
mod rows;
mod sizes;
mod stated;
mod terms;
mod totals;
pub mod units;
mod vocabulary;

use anyhow::{Context, Result, ensure};

use super::Settings;
use super::notes::Notes;
use super::spec::Spec;
use boxes::BoxReader;
use cells::CellReader;
pub use header::Table;
use heading::Role;
use layout::Layout;
pub use number::DecimalMark;
use rows::{Sorter, named};
pub use stated::Choices;

pub fn read(table: &Table, settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    let header_row = table.header.titles.number;
    ensure!(!table.body.is_empty(), "there are no boxes under the header in row {header_row}");
    if !table.above.is_empty() {
        notes.note(format!("skipped what stands above the header in row {header_row}"));
    }
    let mut layout = Layout::new(table, &settings.columns, notes)?;
    let reader = CellReader::new(table, &layout, settings, notes);
    let boxes = Sorter::new(table, &layout, &reader, settings.totals.as_deref()).sort(notes)?;
    let mut box_reader = BoxReader {
        layout: &layout,
        reader: &reader,
        boxes: &boxes,
        notes,
        dropped: Vec::new(),
        is_weight_total: false,
    };
    let items = box_reader.items()?;
    let BoxReader { dropped, is_weight_total, .. } = box_reader;
    reader.report_doubts(&boxes.rows, notes);

    let mut spec = Spec::default();
    for (item, row) in items.into_iter().zip(&boxes.rows) {
        spec.add(item).with_context(|| format!("row {}", row.number)).map_err(|error| named(error, row, &layout))?;
    }
    spec.unit = reader.lengths.target.map(|unit| unit.symbol);
    spec.weight_unit = reader.weights.target.map(|unit| unit.symbol);
    layout.roles.retain(|role, _| !dropped.contains(role));
    layout.roles.entry(Role::Weight).and_modify(|column| column.is_total = is_weight_total);
    spec.columns = Some(layout.describe());
    Ok(spec)
}
