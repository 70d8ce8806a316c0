//! Tables of boxes as people save them: CSV, TSV, or columns separated by white space.

mod cells;
mod grid;
mod header;
mod heading;
mod number;
mod units;

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use boxpack::MAX_BOXES;

use super::spec::{Item, Spec};
use cells::CellReader;
use grid::{BLANKS, Grid, Row};
use header::Header;
pub use number::DecimalMark;

const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "разом",
    "всього",
    "усього",
    "итого",
    "всего",
    "summe",
    "gesamt",
];

pub fn parse(text: &str, decimal: Option<DecimalMark>, notes: &mut Vec<String>) -> Result<Spec> {
    let (delimiter, mut header_row) = header::find(text)?;
    let grid = Grid::new(text, delimiter)?;
    let first = body(&grid, header_row.number).next().transpose()?;
    let first = first.with_context(|| format!("there are no boxes under the header in row {}", header_row.number))?;
    // In `# a b h`, the first mark heads the boxes' numbers or merely makes the line a comment.
    if delimiter == BLANKS && header_row.cells[0] == "#" && first.cells.len() + 1 == header_row.cells.len() {
        header_row.cells.remove(0);
    }
    let mut header = Header::new(header_row)?;
    let start = if header.adopt_units(&first) { first.number } else { header.row.number };
    let unit = header.length_unit(notes)?;
    if grid.rows().flatten().next().is_some_and(|row| row.number < header.row.number) {
        notes.push(format!("skipped what stands above the header in row {}", header.row.number));
    }

    let mut reader = CellReader::new(&header, unit, delimiter, decimal);
    let mut filled_columns = BTreeSet::new();
    for (counted, row) in body(&grid, start).enumerate() {
        let row = row?;
        // One more, for a row of totals.
        ensure!(counted <= MAX_BOXES, "row {}: the table is over the limit of {MAX_BOXES} boxes", row.number);
        reader.learn_from(&row);
        filled_columns.extend((0..row.cells.len()).filter(|&index| !row.cells[index].is_empty()));
    }
    for column in &header.ignored {
        if !column.title.is_empty() || filled_columns.contains(&column.index) {
            notes.push(format!("ignored column {}", column.name()));
        }
    }

    let mut boxes = Boxes::default();
    for row in body(&grid, start) {
        let row = row?;
        if row.cells != header.row.cells {
            boxes.read(&row, (&header, delimiter), &mut reader, notes)?;
        }
    }
    if let Some(reading) = reader.inferred_grouping {
        notes.push(format!("read {reading}, going by the other numbers; --decimal sets the decimal mark"));
    }
    let mut spec = boxes.finish(&header, notes)?;
    spec.unit = unit.map(|unit| unit.symbol);
    Ok(spec)
}

/// The rows after row `start`, without comments and ruled lines.
fn body(grid: &Grid, start: usize) -> impl Iterator<Item = Result<Row>> {
    grid.rows().filter(move |row| {
        let Ok(row) = row else { return true };
        let is_rule = row.cells.iter().all(|cell| cell.chars().all(|mark| "-=:+`".contains(mark)));
        let is_comment = match grid.delimiter {
            BLANKS => row.cells[0] == "#",
            _ => row.cells[0].starts_with("# ") && row.cells[1..].iter().all(String::is_empty),
        };
        row.number > start && !is_rule && !is_comment
    })
}

/// The boxes read so far, and what the checks across rows need to know of them.
#[derive(Default)]
struct Boxes {
    spec: Spec,
    cells_per_row: Option<usize>,
    /// Per axis, the sum of the sizes, and the same with each size times its count.
    size_sums: [[f64; 3]; 2],
    named_rows: usize,
    first_without_weight: Option<usize>,
    first_without_count: Option<usize>,
}

impl Boxes {
    fn read(
        &mut self,
        row: &Row,
        (header, delimiter): (&Header, u8),
        reader: &mut CellReader,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let place = || format!("row {}", row.number);
        check_quotes(row, header, delimiter).with_context(place)?;
        let item = self.check_width(row, header).with_context(place).and_then(|()| reader.item(row));
        if is_labelled_total(row, header) {
            let is_sum = item.as_ref().map_or(true, |item| self.is_sum(item));
            ensure!(is_sum, "{}: it is labelled as a total but has the sizes of a box; remove or rename it", place());
            notes.push(format!("skipped the totals in {}", place()));
            return Ok(());
        }
        let item = item?;
        if item.name.is_none() && self.named_rows >= 2 && self.is_sum(&item) {
            bail!("{}: it has no name and its sizes are the sums of those above; remove it, or name the box", place());
        }
        for (k, edge) in item.size.iter().enumerate() {
            self.size_sums[0][k] += edge;
            self.size_sums[1][k] += edge * item.count as f64;
        }
        self.named_rows += usize::from(item.name.is_some());
        if item.weight.is_none() && item.count > 0 {
            self.first_without_weight.get_or_insert(row.number);
        }
        if header.count.as_ref().is_some_and(|column| row.cell(column.index).is_empty()) {
            self.first_without_count.get_or_insert(row.number);
        }
        self.spec.add(item).with_context(place)
    }

    fn is_sum(&self, item: &Item) -> bool {
        let matches = |sums: &[f64; 3]| item.size.iter().zip(sums).all(|(edge, sum)| (edge - sum).abs() <= 1e-6 * sum);
        self.size_sums.iter().any(matches)
    }

    /// A cell too many or too few moves the ones after it under other headings.
    fn check_width(&mut self, row: &Row, header: &Header) -> Result<()> {
        let (found, headed) = (row.cells.len(), header.row.cells.len());
        let filled = |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let is_padded_like_the_rest = found == *self.cells_per_row.get_or_insert(found) && filled(&row.cells) <= headed;
        ensure!(
            found <= headed || is_padded_like_the_rest,
            "it has {found} cells, but the header has {headed}; put quotes round a name or number that holds the separator"
        );
        ensure!(
            found >= filled(&header.row.cells),
            "it has {found} cell(s), but the header has {headed}, so column {} ({}) has none",
            found + 1,
            super::quoted(header.row.cell(found))
        );
        Ok(())
    }

    fn finish(self, header: &Header, notes: &mut Vec<String>) -> Result<Spec> {
        if let Some((column, row)) = header.weight.as_ref().zip(self.first_without_weight) {
            ensure!(
                self.spec.items().iter().all(|item| item.weight.is_none()),
                "{}: the weight is missing, though other boxes have one; fill it in (0 is allowed)",
                column.at(row)
            );
        }
        if let Some((column, row)) = header.count.as_ref().zip(self.first_without_count) {
            notes.push(format!("{}: an empty count is read as 1", column.at(row)));
        }
        Ok(self.spec)
    }
}

/// A quote that is not closed would swallow the rows after it.
fn check_quotes(row: &Row, header: &Header, delimiter: u8) -> Result<()> {
    let is_row = |line: &str| line.matches(char::from(delimiter)).count() + 1 >= header.row.cells.len();
    match row.cells.iter().position(|cell| cell.contains('\n') && cell.lines().any(is_row)) {
        Some(index) => bail!("the quote that opens column {} is not closed in this row", index + 1),
        None => Ok(()),
    }
}

fn is_labelled_total(row: &Row, header: &Header) -> bool {
    let name = header.name.as_ref().map(|column| row.cell(column.index)).filter(|name| !name.is_empty());
    let label = name.or_else(|| row.cells.iter().map(String::as_str).find(|cell| !cell.is_empty()));
    label.is_some_and(|label| TOTALS.contains(&label.trim_end_matches([':', ' ']).to_lowercase().as_str()))
}
