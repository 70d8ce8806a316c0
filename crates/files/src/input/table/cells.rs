//! Reads cells as numbers, with the table's decimal mark and in its units.

use anyhow::{Context, Error, Result, anyhow, bail, ensure};

use super::super::notes::Notes;
use super::super::spec::Quantity;
use super::super::{Settings, quoted};
use super::column::Column;
use super::grid::{BLANKS, GAPS, Row};
use super::header::Table;
use super::heading::Role;
use super::layout::Layout;
use super::measure::{Form, Measure, is_blank, range, sizes};
use super::number::{DecimalMark, Reading};
use super::round::marked;
use super::scales::Scales;
use super::sizes::axis_order;
use super::units::Unit;

pub struct CellReader<'a> {
    pub layout: &'a Layout,
    pub stated_mark: Option<DecimalMark>,
    /// The mark that the table's numbers show, and the one that its delimiter suggests if they show none.
    pub shown_mark: Option<DecimalMark>,
    usual_mark: Option<DecimalMark>,
    /// The marks that the columns of loads and of values show. Each speaks only for its own cells.
    own_marks: Vec<(usize, DecimalMark)>,
    counts_ranges: bool,
    pub scales: Scales<'a>,
}

impl<'a> CellReader<'a> {
    pub fn new(table: &Table, layout: &'a Layout, settings: &Settings, notes: &mut Notes) -> Self {
        let own_mark = |(role, form)| {
            let column = layout.get(role)?;
            Some((column.index, sole_mark(shown_marks(table, column, form))?))
        };
        let mut reader = Self {
            layout,
            stated_mark: settings.decimal,
            shown_mark: None,
            usual_mark: None,
            own_marks: [(Role::MaxLoad, Form::Load), (Role::Value, Form::Money)]
                .into_iter()
                .filter_map(own_mark)
                .collect(),
            counts_ranges: layout.get(Role::Count).is_some_and(|column| {
                (column.is_stated || column.heading.role == Some(Role::Name))
                    && table.body.iter().any(|row| range(column.of(row)).is_some())
            }),
            scales: Scales::new(table, layout, settings, notes),
        };
        // A later row may settle the mark. Columns whose role is certain are heard first.
        let mut shown = [[false; 2]; 2];
        for form in [Form::Length, Form::Count, Form::Weight] {
            for column in layout.columns_of(form) {
                let (all, own) = (&mut shown[usize::from(!column.is_certain())], shown_marks(table, column, form));
                *all = [all[0] || own[0], all[1] || own[1]];
            }
        }
        match shown.into_iter().find(|marks| marks.contains(&true)) {
            Some(marks) => reader.shown_mark = sole_mark(marks),
            // A spreadsheet that groups thousands with points separates its cells with semicolons or tabs.
            None if matches!(table.delimiter, Some(b',' | BLANKS | GAPS)) => {
                reader.usual_mark = Some(DecimalMark::Point)
            }
            _ => {}
        }
        reader
    }

    pub fn size(&self, row: &Row) -> Result<Vec<f64>> {
        if self.layout.sizes.is_round(row) {
            return Ok(self.cylinder(row)?.size);
        }
        let mut size = Vec::new();
        if let Some((column, parts)) = &self.layout.sizes.joint {
            size = self.joint_size(row, column, *parts).with_context(|| column.at(row.number))?;
        }
        for column in &self.layout.sizes.edges {
            let edge = self.number(row, column, Quantity::Size)?;
            size.push(edge.with_context(|| format!("{}: the size is missing", column.at(row.number)))?);
        }
        Ok(size)
    }

    pub fn joint_size(&self, row: &Row, column: &Column, parts: usize) -> Result<Vec<f64>> {
        let cell = column.of(row);
        ensure!(!cell.is_empty(), "the size is missing");
        let found = sizes(cell).filter(|found| found.len() == parts);
        let found = found.ok_or_else(|| unreadable(cell, &format!("is not {parts} sizes, as in 60 x 40 x 30")))?;
        let letters: Option<Vec<char>> = found.iter().map(|size| size.0).collect();
        let order = axis_order(letters.as_ref().unwrap_or(&column.heading.edges)).filter(|order| order.len() == parts);
        let order = order.unwrap_or_else(|| (0..parts).collect());
        order.into_iter().map(|at| self.value(row, column, found[at].1, Form::Length, Quantity::Size)).collect()
    }

    /// The boxes of a row; `None` if it does not say.
    pub fn count(&self, row: &Row) -> Result<Option<f64>> {
        let Some(column) = self.layout.get(Role::Count) else { return Ok(None) };
        if self.counts_ranges {
            let single = || self.number(row, column, Quantity::Count).map(|number| number.map(|_| 1.0));
            return range(column.of(row)).map_or_else(single, |span| Ok(Some(span)));
        }
        self.number(row, column, Quantity::Count)
    }

    /// `None` for an empty cell.
    pub fn number(&self, row: &Row, column: &Column, quantity: Quantity) -> Result<Option<f64>> {
        let cell = column.of(row);
        if cell.is_empty() || (quantity != Quantity::Size && quantity != Quantity::Count && is_blank(cell)) {
            return Ok(None);
        }
        let form = match quantity {
            Quantity::Size | Quantity::Gap => Form::Length,
            Quantity::Weight if self.layout.has(Role::MaxLoad, column) => Form::Load,
            Quantity::Weight => Form::Weight,
            Quantity::Count | Quantity::Index => Form::Count,
            Quantity::Stop => Form::Stop,
            Quantity::Value => Form::Money,
        };
        let measure = measure(row, column, form).ok_or_else(|| unreadable(cell, "is not a number"));
        let value = measure.and_then(|measure| self.value(row, column, measure, form, quantity));
        value.map(Some).with_context(|| column.at(row.number))
    }

    /// A length that may be negative. Without a unit it is in that of the sizes.
    pub fn signed_length(&self, row: &Row, column: &Column) -> Result<Option<f64>> {
        let cell = column.of(row);
        let read = || {
            let measure = measure(row, column, Form::Length).ok_or_else(|| unreadable(cell, "is not a number"))?;
            let value = self.resolve(measure.reading, column).map_err(|cause| anyhow!("{} {cause}", quoted(cell)))?;
            anyhow::Ok(self.scales.convert(value, measure.unit, row, column, Form::Length).unwrap_or(value))
        };
        (!is_blank(cell)).then(read).transpose().with_context(|| column.at(row.number))
    }

    pub fn value(&self, row: &Row, column: &Column, measure: Measure, form: Form, quantity: Quantity) -> Result<f64> {
        let value =
            self.resolve(measure.reading, column).map_err(|cause| anyhow!("{} {cause}", quoted(column.of(row))))?;
        Ok(quantity.check(self.scales.convert(value, measure.unit, row, column, form)?)?)
    }

    pub fn resolve(&self, reading: Reading, column: &Column) -> Result<f64> {
        match reading {
            Reading::Only(mark, _) if self.stated_mark.is_some_and(|stated| stated != mark) => {
                bail!("has another decimal mark than --decimal names")
            }
            Reading::Plain(value) | Reading::Only(_, value) => Ok(value),
            Reading::Either { point, comma } => {
                let usual = self.usual_mark.filter(|_| point.abs() < comma.abs());
                let own = self.own_marks.iter().find(|own| own.0 == column.index).map(|own| own.1);
                match self.stated_mark.or(self.shown_mark).or(own).or(usual) {
                    Some(DecimalMark::Point) => Ok(point),
                    Some(DecimalMark::Comma) => Ok(comma),
                    None => bail!(
                        "is ambiguous: {point} with --decimal point, {comma} with --decimal comma; pass one of them"
                    ),
                }
            }
        }
    }
}

/// The error for a cell that is not what its column needs.
pub fn unreadable(cell: &str, fault: &str) -> Error {
    match cell.starts_with('=') {
        true => anyhow!("its formula was never calculated; recalculate the file in a spreadsheet program, and save it"),
        false => anyhow!("{} {fault}", quoted(cell)),
    }
}

/// Whether some number of a column can only have a decimal point, and whether some can only have a comma.
fn shown_marks(table: &Table, column: &Column, form: Form) -> [bool; 2] {
    let mut shown = [false; 2];
    for measure in table.body.iter().flat_map(|row| measures(row, column, form)) {
        if let Reading::Only(mark, _) = measure.reading {
            shown[mark as usize] = true;
        }
    }
    shown
}

fn sole_mark(shown: [bool; 2]) -> Option<DecimalMark> {
    match shown {
        [true, false] => Some(DecimalMark::Point),
        [false, true] => Some(DecimalMark::Comma),
        _ => None,
    }
}

fn measure(row: &Row, column: &Column, form: Form) -> Option<Measure> {
    match row.is_stored_number(column.index) {
        true => {
            let (number, unit) = column.of(row).split_once(' ').unwrap_or((column.of(row), ""));
            let unit = Unit::named(unit).filter(|unit| Some(unit.kind) == form.kind());
            Some(Measure { reading: Reading::Plain(number.parse().ok()?), unit })
        }
        false => Measure::of(column.of(row), form),
    }
}

/// Every number in a cell.
pub fn measures(row: &Row, column: &Column, form: Form) -> Vec<Measure> {
    match measure(row, column, form) {
        Some(measure) => vec![measure],
        None if form == Form::Length => match sizes(column.of(row)) {
            Some(found) => found.into_iter().map(|size| size.1).collect(),
            None => marked(column.of(row)).unwrap_or_default(),
        },
        None => Vec::new(),
    }
}
