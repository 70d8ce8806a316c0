//! Keeps the cells that change no packing, such as item numbers and customers, as each box's `notes` for the plan.

use anyhow::Result;
use boxpack_optim::base::memory::ensure_room;

use super::super::notes::{Notes, listed};
use super::super::spec::{Item, MAX_NAME_LETTERS, MAX_NOTES};
use super::column::Column;
use super::grid::{Row, UNCALCULATED};
use super::heading::Role;
use super::layout::Layout;
use super::measure::{is_blank, yes_or_no};
use super::merged::Merged;

/// The memory that all notes may take, and about what one takes beside its text.
const MOST_BYTES: usize = 16 << 20;
const BYTES_PER_NOTE: usize = 128;
/// What a box's first note takes more.
const BYTES_PER_BOX: usize = 512;

/// `items` are the boxes of `rows`, which are among those of `body`. `merged` is sorted.
pub fn annotate(
    items: &mut [Item],
    [rows, body]: [&[&Row]; 2],
    layout: &Layout,
    merged: &[Merged],
    notes: &mut Notes,
) -> Result<()> {
    let shortened = |text: &str| text.chars().take(MAX_NAME_LETTERS).collect::<String>();
    let fragile = layout.get(Role::Fragile);
    let mut columns = fragile.into_iter().chain(&layout.unused).filter(|column| !column.title.is_empty()).peekable();
    let mut bytes = 0;
    for _ in 0..MAX_NOTES {
        let Some(&column) = columns.peek() else { break };
        let cell = |row: &&Row| {
            let above =
                merged[..merged.partition_point(|own| (own.column, own.first) <= (column.index, row.number))].last();
            let first = above.filter(|own| own.column == column.index && row.number <= own.last).map(|own| own.first);
            let source = first.and_then(|first| body.binary_search_by_key(&first, |row| row.number).ok());
            let cell = column.of(source.map_or(row, |at| body[at]));
            let is_idle = layout.has(Role::Fragile, column) && yes_or_no(cell) == Some(column.heading.is_negated());
            (!is_blank(cell) && cell != UNCALCULATED && !is_idle).then(|| shortened(cell))
        };
        let heading = shortened(&column.title);
        let own: usize = rows.iter().filter_map(cell).map(|text| BYTES_PER_NOTE + heading.len() + text.len()).sum();
        bytes += own;
        if bytes > MOST_BYTES {
            break;
        }
        ensure_room(own * (1 + BYTES_PER_BOX / BYTES_PER_NOTE), "the boxes' notes")?;
        for (item, text) in items.iter_mut().zip(rows).filter_map(|(item, row)| Some((item, cell(row)?))) {
            item.notes.entry(heading.clone()).or_insert(text);
        }
        columns.next();
    }
    if columns.peek().is_some() {
        notes.note(format!("the plan has no room for the notes in {}", listed("column", columns.map(Column::name))));
    }
    Ok(())
}
