//! Finds the header, and the part that each column plays.

use anyhow::{Context, Result, bail};

use super::super::quoted;
use super::grid::{BLANKS, Grid, Row};
use super::heading::{Heading, SIZE_SETS, is_size};
use super::units::Unit;

/// The header is sought in this many rows that are not empty, within the first bytes.
const SOUGHT_ROWS: usize = 100;
const SOUGHT_BYTES: usize = 1 << 18;

#[derive(Clone)]
pub struct Column {
    pub index: usize,
    pub title: String,
    pub unit: Option<Unit>,
}

impl Column {
    /// A cell of this column, as a message names it.
    pub fn at(&self, row: usize) -> String {
        format!("row {row}, column {}", self.name())
    }

    pub fn name(&self) -> String {
        match self.title.as_str() {
            "" => format!("{} (no heading)", self.index + 1),
            title => format!("{} ({})", self.index + 1, quoted(title)),
        }
    }
}

pub struct Header {
    pub row: Row,
    pub sizes: Vec<Column>,
    pub name: Option<Column>,
    pub count: Option<Column>,
    pub weight: Option<Column>,
    pub wall_gap: Option<Column>,
    pub rotate: Option<Column>,
    pub ignored: Vec<Column>,
}

/// The delimiter, and the row with the most known headings.
pub fn find(text: &str) -> Result<(u8, Row)> {
    let end = (0..=text.len().min(SOUGHT_BYTES)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let best_of = |delimiters: &[u8]| {
        let mut best: Option<(usize, u8, Row)> = None;
        for &delimiter in delimiters {
            for mut row in Grid::new(&text[..end], delimiter).ok()?.rows().take(SOUGHT_ROWS).flatten() {
                if delimiter == BLANKS {
                    attach_units(&mut row);
                }
                let keys: Vec<&str> = row.cells.iter().filter_map(|cell| Heading::of(cell).key()).collect();
                let has_sizes = keys.iter().filter(|key| is_size(key)).count() >= 2;
                if has_sizes && best.as_ref().is_none_or(|best| keys.len() > best.0) {
                    best = Some((keys.len(), delimiter, row));
                }
            }
        }
        best.map(|(_, delimiter, row)| (delimiter, row))
    };
    best_of(b"\t;,|").or_else(|| best_of(&[BLANKS])).with_context(|| {
        let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
        format!(
            "no header names the size columns: a b h, length width height or x y z (two of them for 2D), \
             each with a unit such as (mm) or none; the first row is {}",
            quoted(first)
        )
    })
}

/// Keeps `a (mm)` as one heading where white space separates the cells.
fn attach_units(row: &mut Row) {
    row.cells.dedup_by(|next, heading| {
        let is_length_unit = Unit::named(next).is_some_and(|unit| unit.micrometres.is_some());
        let is_unit = next.starts_with(['(', '[']) || is_length_unit || next == "kg";
        if is_unit {
            *heading = format!("{heading} {next}");
        }
        is_unit
    });
}

impl Header {
    pub fn new(row: Row) -> Result<Self> {
        let headings: Vec<Heading> = row.cells.iter().map(|cell| Heading::of(cell)).collect();
        let column = |index: usize| {
            let unit = if let Heading::Known(_, unit) = headings[index] { unit } else { None };
            Column { index, title: row.cells[index].clone(), unit }
        };
        let mut used = Vec::new();
        let mut take = |key: &str| {
            let mut found = (0..headings.len()).filter(|&index| headings[index].key() == Some(key));
            let (first, second) = (found.next(), found.next());
            if let Some((first, second)) = first.zip(second) {
                bail!(
                    "{}: column {} gives the {key} too; remove or rename one",
                    column(second).at(row.number),
                    first + 1
                );
            }
            let first = first.or_else(|| headings.iter().position(|&found| key == "name" && found == Heading::Label));
            used.extend(first);
            Ok(first.map(column))
        };
        let size_keys = size_keys(&headings).with_context(|| format!("row {}", row.number))?;
        let sizes: Vec<Column> = size_keys.iter().filter_map(|key| take(key).transpose()).collect::<Result<_>>()?;
        let (name, count, weight) = (take("name")?, take("count")?, take("weight")?);
        let (wall_gap, rotate) = (take("wall_gap")?, take("rotate")?);
        let ignored: Vec<Column> = (0..headings.len()).filter(|index| !used.contains(index)).map(column).collect();
        for left in &ignored {
            let (Heading::Near(key) | Heading::Known(key, _)) = headings[left.index] else { continue };
            let is_given = used.iter().any(|&index| headings[index].key() == Some(key));
            if !is_given && key != "name" && (sizes.len() < 3 || !is_size(key)) {
                let wanted = if is_size(key) { "third size" } else { key };
                bail!(
                    "{}: this may be the {wanted}, but its heading or unit is not one that fits; \
                     head the columns like \"length (mm), width (mm), height (mm), count, weight (kg)\", \
                     or give this one an unrelated heading to have it ignored",
                    left.at(row.number)
                );
            }
        }
        Ok(Self { row, sizes, name, count, weight, wall_gap, rotate, ignored })
    }

    /// Takes the units from a row under the header, if that is what the row holds.
    pub fn adopt_units(&mut self, row: &Row) -> bool {
        let unit_of = |column: &Column| Unit::named(row.cell(column.index));
        let is_length = |column: &Column| unit_of(column).is_some_and(|unit| unit.micrometres.is_some());
        let agrees = |column: &Column| column.unit.is_none() || column.unit == unit_of(column);
        let holds_units = self.sizes.iter().all(|column| is_length(column) && agrees(column));
        if holds_units {
            for column in self.sizes.iter_mut().chain(&mut self.wall_gap).chain(&mut self.weight) {
                column.unit = column.unit.or(unit_of(column));
            }
        }
        holds_units
    }

    /// The unit in which the problem is stated: the smallest of the length columns.
    pub fn length_unit(&self, notes: &mut Vec<String>) -> Result<Option<Unit>> {
        let columns = || self.sizes.iter().chain(&self.wall_gap);
        let units = || columns().filter_map(|column| column.unit);
        let Some(smallest) = units().reduce(|a, b| if b.micrometres < a.micrometres { b } else { a }) else {
            return Ok(None);
        };
        let is_mixed = units().any(|unit| unit != smallest);
        let symbol = smallest.symbol;
        match columns().find(|column| column.unit.is_none()) {
            Some(bare) if is_mixed => {
                bail!("{}: it has no unit, and the other lengths differ in theirs; add one", bare.at(self.row.number))
            }
            Some(bare) => notes.push(format!("column {} has no unit; read as {symbol}, like the others", bare.name())),
            None if is_mixed => notes.push(format!("the units differ; all lengths, in flags too, are in {symbol}")),
            None => {}
        }
        Ok(Some(smallest))
    }
}

/// The keys of the size columns, in the order of the axes.
fn size_keys(headings: &[Heading]) -> Result<Vec<&'static str>> {
    let is_present = |key: &&str| headings.iter().any(|heading| heading.key() == Some(key));
    let sets = SIZE_SETS.map(|set| set.into_iter().filter(is_present).collect::<Vec<_>>());
    let most = sets.iter().map(Vec::len).max().unwrap_or(0);
    let mut fullest = sets.into_iter().filter(|set| set.len() == most && most >= 2);
    let chosen = fullest.next().context("the size columns mix their kinds; use a b h, length width height or x y z")?;
    if let Some(other) = fullest.find(|set| *set != chosen) {
        bail!("both \"{}\" and \"{}\" could be the sizes; remove or rename one set", chosen.join(" "), other.join(" "));
    }
    Ok(chosen)
}
