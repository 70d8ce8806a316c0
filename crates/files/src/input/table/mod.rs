//! Tables of boxes as people save them: CSV, TSV, columns separated by white space, or a workbook's sheet.
//!
//! `header` finds the header, `layout` gives the columns their roles, `rows` picks the rows that are boxes, and
//! `boxes` reads them. The words that all of these know are in `vocabulary` and `units`.

mod annotations;
mod boxes;
mod cells;
mod centers;
mod column;
mod doubts;
pub mod grid;
mod handling;
mod header;
mod heading;
mod layout;
mod measure;
mod merged;
mod number;
mod rank;
mod remarks;
mod round;
mod rows;
mod scales;
mod sizes;
mod stated;
mod terms;
mod totals;
mod turns;
pub mod units;
mod unused;
mod vocabulary;

use anyhow::{Context, Result, ensure};

use super::Settings;
use super::notes::{Notes, some_rows};
use super::spec::Spec;
use boxes::BoxReader;
use cells::CellReader;
pub use header::Table;
use heading::Role;
use layout::Layout;
pub use merged::Merged;
pub use number::{DecimalMark, Reading, split_suffix};
use rows::{Sorter, named};
pub use stated::Choices;

pub fn read(mut table: Table, settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    let header_row = table.header.titles.number;
    ensure!(!table.body.is_empty(), "there are no boxes under the header in row {header_row}");
    if !table.above.is_empty() {
        notes.note(format!("skipped what stands above the header in row {header_row}"));
    }
    let mut layout = Layout::new(&table, settings, notes)?;
    let mut all_merged = table.merged.clone();
    all_merged.sort();
    merged::fill(&mut table, &layout, notes)?;
    if settings.skip_hidden {
        let hidden: Vec<usize> = table.body.extract_if(.., |row| row.is_hidden).map(|row| row.number).collect();
        notes.notes.extend((!hidden.is_empty()).then(|| format!("left out the hidden {}", some_rows(&hidden))));
    }
    let reader = CellReader::new(&table, &layout, settings, notes);
    let boxes = Sorter::new(&table, &layout, &reader, settings).sort(notes)?;
    let mut box_reader = BoxReader {
        layout: &layout,
        reader: &reader,
        boxes: &boxes,
        notes,
        unneeded: settings.unneeded,
        dropped: Vec::new(),
        is_weight_total: false,
        center_keys: Vec::new(),
    };
    let mut items = box_reader.items()?;
    let BoxReader { dropped, is_weight_total, center_keys, .. } = box_reader;
    annotations::annotate(&mut items, [&boxes.rows, &Vec::from_iter(&table.body)], &layout, &all_merged, notes)?;
    round::doubts(&reader, &boxes.rows, notes)?;
    doubts::of_marks(&reader, &boxes.rows, notes);
    doubts::of_units(&layout, &boxes.rows, notes);
    let packed = boxes.rows.iter().zip(&items).filter(|(_, item)| item.count > 0).map(|(row, _)| row);
    let hidden: Vec<usize> = packed.filter(|row| row.is_hidden).map(|row| row.number).collect();
    if !hidden.is_empty() {
        notes.warn(format!(
            "what is hidden or filtered out in {} is packed too; --skip hidden leaves it out",
            some_rows(&hidden)
        ));
    }

    let mut spec = Spec::default();
    spec.items = boxpack_optim::base::memory::with_capacity(items.len(), "the boxes")?;
    for (item, row) in items.into_iter().zip(&boxes.rows) {
        spec.add(item).with_context(|| format!("row {}", row.number)).map_err(|error| named(error, row, &layout))?;
    }
    spec.keep_on_floor();
    spec.unit = reader.scales.lengths.target.map(|unit| unit.symbol.into());
    spec.weight_unit = reader.scales.weights.target.map(|unit| unit.symbol.into());
    layout.roles.retain(|role, _| !dropped.contains(role));
    layout.roles.entry(Role::Weight).and_modify(|column| column.is_total = is_weight_total);
    for (role, key) in center_keys {
        layout.roles.entry(role).and_modify(|column| column.key = Some(key));
    }
    spec.origin.columns = Some(layout.describe());
    Ok(spec)
}
