//! Gives the value of a merged cell to each box that it spans.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::super::notes::Notes;
use super::super::text::MAX_PROBLEM_MIB;
use super::column::Column;
use super::grid::Row;
use super::header::Table;
use super::heading::Role;
use super::layout::Layout;

/// A workbook's cell that spans the rows from `first` to `last`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merged {
    pub column: usize,
    pub first: usize,
    pub last: usize,
}

pub fn fill(table: &mut Table, layout: &Layout, notes: &mut Notes) -> Result<()> {
    let flags = layout.turn_flags.iter().map(|flag| &flag.column);
    let used: Vec<usize> = layout.sizes.columns().chain(layout.roles.values()).chain(flags).map(|c| c.index).collect();
    table.merged.retain(|merged| used.contains(&merged.column));
    table.merged.sort();
    table.merged.dedup_by(|next, merged| next.column == merged.column && next.first <= merged.last);

    // Per row and column, the row that holds the value.
    let mut sources: BTreeMap<usize, BTreeMap<usize, usize>> = BTreeMap::new();
    for merged in &table.merged {
        let Ok(source) = table.body.binary_search_by_key(&merged.first, |row| row.number) else { continue };
        let below = (source + 1..table.body.len()).take_while(|&at| table.body[at].number <= merged.last);
        for at in below.filter(|_| !table.body[source].cell(merged.column).is_empty()) {
            sources.entry(at).or_default().insert(merged.column, source);
        }
    }
    let mut bytes = 0;
    for (at, sources) in sources {
        let row = &table.body[at];
        let is_merged = |column: &Column| sources.contains_key(&column.index);
        let is_own = |column: &Column| !is_merged(column) && !column.of(row).is_empty();
        // With neither a size nor a count of its own, it lists more of what is in the box above.
        if !layout.sizes.columns().chain(layout.get(Role::Diameter)).chain(layout.get(Role::Count)).any(is_own) {
            continue;
        }
        let is_total = |column: &&Column| column.is_total;
        let shared = [layout.get(Role::Count), layout.get(Role::Weight), layout.get(Role::Value).filter(is_total)];
        for column in shared.into_iter().flatten().filter(|column| is_merged(column)) {
            notes.warn_once("merged", || {
                let place = column.at(row.number);
                format!("{place}: the merged cell was read for each of its rows; if they share it, give each its own")
            });
        }
        let mut filled = Row::new(row.number, []);
        filled.is_hidden = row.is_hidden;
        for column in 0..row.width().max(sources.keys().last().map_or(0, |last| last + 1)) {
            let source = sources.get(&column).map_or(row, |&source| &table.body[source]);
            filled.push(source.cell(column), source.is_stored_number(column));
            bytes += 1 + source.cell(column).len() as u64;
        }
        ensure!(bytes <= MAX_PROBLEM_MIB << 20, "its merged cells are over the limit of {MAX_PROBLEM_MIB} MiB");
        table.body[at] = filled;
    }
    Ok(())
}
