//! Reads the cells of a row as a box.

use anyhow::{Context, Result, bail, ensure};

use super::super::quoted;
use super::super::spec::{Item, Quantity, Rotate};
use super::grid::{BLANKS, Row};
use super::header::{Column, Header};
use super::number::{DecimalMark, Reading, split_suffix};
use super::units::Unit;

pub struct CellReader<'a> {
    header: &'a Header,
    unit: Option<Unit>,
    delimiter: u8,
    stated_mark: Option<DecimalMark>,
    /// Whether some number of the table shows that the mark is a point, and that it is a comma.
    shown_marks: [bool; 2],
    /// The first number in which a mark was taken to group thousands on the evidence of other cells.
    pub inferred_grouping: Option<String>,
}

impl<'a> CellReader<'a> {
    pub fn new(header: &'a Header, unit: Option<Unit>, delimiter: u8, stated_mark: Option<DecimalMark>) -> Self {
        Self { header, unit, delimiter, stated_mark, shown_marks: [false; 2], inferred_grouping: None }
    }

    /// Every row is shown here before any is read, since a later one may settle the decimal mark.
    pub fn learn_from(&mut self, row: &Row) {
        let Header { sizes, count, weight, wall_gap, .. } = self.header;
        for column in sizes.iter().chain(count).chain(weight).chain(wall_gap) {
            if let Some(Reading::Only(mark, _)) = Reading::of(split_suffix(row.cell(column.index)).0) {
                self.shown_marks[mark as usize] = true;
            }
        }
    }

    pub fn item(&mut self, row: &Row) -> Result<Item> {
        let header = self.header;
        let size = header.sizes.iter().map(|column| {
            let edge = self.number(row, Some(column), Quantity::Size)?;
            edge.with_context(|| format!("{}: the size is missing", column.at(row.number)))
        });
        Ok(Item {
            size: size.collect::<Result<_>>()?,
            name: header.name.as_ref().map(|column| row.cell(column.index).to_owned()).filter(|name| !name.is_empty()),
            count: self.number(row, header.count.as_ref(), Quantity::Count)?.map_or(1, |count| count as usize),
            weight: self.number(row, header.weight.as_ref(), Quantity::Weight)?,
            wall_gap: self.number(row, header.wall_gap.as_ref(), Quantity::Gap)?,
            rotate: match &header.rotate {
                Some(column) => rotate(row.cell(column.index)).with_context(|| column.at(row.number))?,
                None => None,
            },
        })
    }

    /// `None` for an empty cell or a column that the table lacks.
    fn number(&mut self, row: &Row, column: Option<&Column>, quantity: Quantity) -> Result<Option<f64>> {
        let Some(column) = column.filter(|column| !row.cell(column.index).is_empty()) else { return Ok(None) };
        let value = self.value(row.cell(column.index), column.unit).and_then(|value| {
            let units = column.unit.zip(self.unit);
            quantity.check(units.map_or(value, |(unit, target)| unit.convert(value, target)))
        });
        value.map(Some).with_context(|| column.at(row.number))
    }

    fn value(&mut self, cell: &str, column_unit: Option<Unit>) -> Result<f64> {
        let (digits, suffix) = split_suffix(cell);
        let unit = Unit::named(suffix);
        let reading = Reading::of(digits).filter(|_| suffix.is_empty() || unit.is_some());
        let reading = reading.with_context(|| format!("{} is not a number", quoted(cell)))?;
        ensure!(
            unit.is_none() || unit == column_unit,
            "{} has a unit that its heading does not; give the whole column one unit, in the heading",
            quoted(cell)
        );
        match reading {
            Reading::Only(mark, _) if self.stated_mark.is_some_and(|stated| stated != mark) => {
                bail!("{} has another decimal mark than --decimal names", quoted(cell))
            }
            Reading::Plain(value) | Reading::Only(_, value) => Ok(value),
            Reading::Either { point, comma } => {
                let value = match self.mark_for(digits) {
                    Some(DecimalMark::Point) => point,
                    Some(DecimalMark::Comma) => comma,
                    None => bail!(
                        "{} is ambiguous: {point} with --decimal point, {comma} with --decimal comma; pass one of them",
                        quoted(cell)
                    ),
                };
                if self.stated_mark.is_none() && value == point.max(comma) {
                    self.inferred_grouping.get_or_insert_with(|| format!("{} as {value}", quoted(cell)));
                }
                Ok(value)
            }
        }
    }

    fn mark_for(&self, digits: &str) -> Option<DecimalMark> {
        self.stated_mark.or(match self.shown_marks {
            [true, false] => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            // A spreadsheet that groups thousands with points separates its cells with semicolons or tabs.
            [false, false] if digits.contains('.') && matches!(self.delimiter, b',' | BLANKS) => {
                Some(DecimalMark::Point)
            }
            _ => None,
        })
    }
}

fn rotate(cell: &str) -> Result<Option<Rotate>> {
    Ok(Some(match cell.to_lowercase().as_str() {
        "" => return Ok(None),
        "none" | "no" | "n" | "false" | "0" => Rotate::None,
        "upright" => Rotate::Upright,
        "any" | "yes" | "y" | "true" | "1" => Rotate::Any,
        _ => bail!("{} is not one of none, upright and any", quoted(cell)),
    }))
}
