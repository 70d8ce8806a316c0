//! Reads cells as numbers, with the table's decimal mark and in its units.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::super::notes::Notes;
use super::super::spec::Quantity;
use super::super::{Settings, quoted};
use super::column::Column;
use super::grid::{BLANKS, GAPS, Row};
use super::header::Table;
use super::heading::{Heading, Role};
use super::layout::Layout;
use super::measure::{Form, Measure, is_blank, range, sizes};
use super::number::{DecimalMark, Reading};
use super::sizes::axis_order;
use super::units::{Kind, Unit};
use super::vocabulary::Term;

pub struct CellReader<'a> {
    layout: &'a Layout,
    stated_mark: Option<DecimalMark>,
    /// The mark that the table's numbers show, and the one that its delimiter suggests if they show none.
    shown_mark: Option<DecimalMark>,
    usual_mark: Option<DecimalMark>,
    counts_ranges: bool,
    pub lengths: Units,
    pub weights: Units,
}

#[derive(Clone, Copy, Default)]
pub struct Units {
    /// That of a number for which neither its cell, its row nor its heading gives one.
    bare: Option<Unit>,
    /// That in which the problem is stated.
    pub target: Option<Unit>,
}

impl<'a> CellReader<'a> {
    pub fn new(table: &Table, layout: &'a Layout, settings: &Settings, notes: &mut Notes) -> Self {
        let mut reader = Self {
            layout,
            stated_mark: settings.decimal,
            shown_mark: None,
            usual_mark: None,
            counts_ranges: layout.get(Role::Count).is_some_and(|column| {
                (column.is_stated || column.heading.role == Some(Role::Name))
                    && table.body.iter().any(|row| range(column.of(row)).is_some())
            }),
            lengths: Units::default(),
            weights: Units::default(),
        };
        // A later row may settle the mark. Columns whose role is certain are heard first.
        let mut shown = [[false; 2]; 2];
        for (column, form) in reader.numeric_columns() {
            for measure in table.body.iter().flat_map(|row| measures(row, column, form)) {
                if let Reading::Only(mark, _) = measure.reading {
                    shown[usize::from(!column.is_certain())][mark as usize] = true;
                }
            }
        }
        match shown.into_iter().find(|marks| marks.contains(&true)) {
            Some([true, false]) => reader.shown_mark = Some(DecimalMark::Point),
            Some([false, true]) => reader.shown_mark = Some(DecimalMark::Comma),
            // A spreadsheet that groups thousands with points separates its cells with semicolons or tabs.
            None if matches!(table.delimiter, Some(b',' | BLANKS | GAPS)) => {
                reader.usual_mark = Some(DecimalMark::Point)
            }
            _ => {}
        }
        reader.lengths = reader.units(table, Kind::Length, settings.length_unit, notes);
        reader.weights = reader.units(table, Kind::Weight, settings.weight_unit, notes);
        reader
    }

    fn numeric_columns(&self) -> Vec<(&'a Column, Form)> {
        let others = [(Role::WallGap, Form::Length), (Role::Count, Form::Count), (Role::Weight, Form::Weight)];
        let others = others.into_iter().filter_map(|(role, form)| Some((self.layout.get(role)?, form)));
        self.layout.sizes.columns().map(|column| (column, Form::Length)).chain(others).collect()
    }

    fn units(&self, table: &Table, kind: Kind, stated: Option<Unit>, notes: &mut Notes) -> Units {
        let form = if kind == Kind::Length { Form::Length } else { Form::Weight };
        let columns: Vec<&Column> = self.numeric_columns().into_iter().filter(|c| c.1 == form).map(|c| c.0).collect();
        let (mut found, mut bare_column) = (Vec::new(), None);
        for column in &columns {
            let cells =
                table.body.iter().flat_map(|row| measures(row, column, form).into_iter().map(move |m| (row, m)));
            let units = cells.map(|(row, measure)| self.own_unit(row, column, measure, kind));
            for unit in units.chain(column.heading.unit_of(kind).map(Some)) {
                match unit {
                    Some(unit) if !found.contains(&unit) => found.push(unit),
                    Some(_) => {}
                    None => bare_column = bare_column.or(Some(column)),
                }
            }
        }
        let Some(bare_column) = bare_column else {
            if let Some(stated) = stated.filter(|unit| !found.is_empty() && !found.contains(unit)) {
                notes.warn(format!("--unit {} changes nothing, since the table gives its units", stated.symbol));
            }
            return Units::new(None, found, notes);
        };
        let is_headed = columns.iter().any(|column| column.heading.unit_of(kind).is_some());
        let bare = match found[..] {
            _ if stated.is_some() => stated,
            [] if kind == Kind::Length => unit_in_remarks(table),
            [unit] if is_headed => {
                notes.note(format!(
                    "column {} has no unit; read as {}, like the others",
                    bare_column.name(),
                    unit.symbol
                ));
                Some(unit)
            }
            _ => None,
        };
        found.extend(bare.filter(|unit| !found.contains(unit)));
        Units::new(bare, found, notes)
    }

    /// The unit that a number has from its cell, else its heading, else its row.
    fn own_unit(&self, row: &Row, column: &Column, measure: Measure, kind: Kind) -> Option<Unit> {
        let units = self.layout.get(if kind == Kind::Length { Role::LengthUnit } else { Role::WeightUnit });
        let of_row = || Unit::named(units?.of(row)).filter(|unit| unit.kind == kind);
        measure.unit.or(column.heading.unit_of(kind)).or_else(of_row)
    }

    pub fn size(&self, row: &Row) -> Result<Vec<f64>> {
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

    fn joint_size(&self, row: &Row, column: &Column, parts: usize) -> Result<Vec<f64>> {
        let cell = column.of(row);
        ensure!(!cell.is_empty(), "the size is missing");
        let found = sizes(cell).filter(|found| found.len() == parts);
        let found = found.with_context(|| format!("{} is not {parts} sizes, as in 60 x 40 x 30", quoted(cell)))?;
        let letters: Option<Vec<char>> = found.iter().map(|size| size.0).collect();
        let order = axis_order(letters.as_ref().unwrap_or(&column.heading.edges)).filter(|order| order.len() == parts);
        let order = order.unwrap_or_else(|| (0..parts).collect());
        order.into_iter().map(|at| self.value(row, column, found[at].1, Quantity::Size)).collect()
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
            Quantity::Weight => Form::Weight,
            Quantity::Count | Quantity::Stop => Form::Count,
            Quantity::Value => Form::Money,
        };
        let measure = measure(row, column, form).with_context(|| format!("{} is not a number", quoted(cell)));
        let value = measure.and_then(|measure| self.value(row, column, measure, quantity));
        value.map(Some).with_context(|| column.at(row.number))
    }

    fn value(&self, row: &Row, column: &Column, measure: Measure, quantity: Quantity) -> Result<f64> {
        let value = self.resolve(measure.reading).map_err(|cause| anyhow!("{} {cause}", quoted(column.of(row))))?;
        let (kind, units) = match quantity {
            Quantity::Size | Quantity::Gap => (Kind::Length, self.lengths),
            Quantity::Weight => (Kind::Weight, self.weights),
            _ => return quantity.check(value),
        };
        quantity.check(match (self.own_unit(row, column, measure, kind).or(units.bare), units.target) {
            (Some(unit), Some(target)) => unit.convert(value, target),
            // A load without a unit is in that of the weights.
            (None, Some(_)) if value != 0.0 && column.heading.role != Some(Role::MaxLoad) => {
                bail!("it has no unit, and the other numbers have theirs; name it with --unit")
            }
            _ => value,
        })
    }

    fn resolve(&self, reading: Reading) -> Result<f64> {
        match reading {
            Reading::Only(mark, _) if self.stated_mark.is_some_and(|stated| stated != mark) => {
                bail!("has another decimal mark than --decimal names")
            }
            Reading::Plain(value) | Reading::Only(_, value) => Ok(value),
            Reading::Either { point, comma } => {
                let usual = self.usual_mark.filter(|_| point.abs() < comma.abs());
                match self.stated_mark.or(self.shown_mark).or(usual) {
                    Some(DecimalMark::Point) => Ok(point),
                    Some(DecimalMark::Comma) => Ok(comma),
                    None => bail!(
                        "is ambiguous: {point} with --decimal point, {comma} with --decimal comma; pass one of them"
                    ),
                }
            }
        }
    }

    /// Tells of the numbers such as `1.200` that were read without `--decimal`, and of units that contradict.
    pub fn report_doubts(&self, rows: &[&Row], notes: &mut Notes) {
        let mut is_grouping_told = self.stated_mark.is_some();
        for form in [Form::Length, Form::Count, Form::Weight].into_iter().filter(|_| self.stated_mark.is_none()) {
            let (mut has_whole, mut has_decimal, mut doubted) = (false, false, None);
            for (column, _) in self.numeric_columns().into_iter().filter(|column| column.1 == form) {
                for (row, measure) in
                    rows.iter().flat_map(|row| measures(row, column, form).into_iter().map(move |m| (row, m)))
                {
                    let Ok(value) = self.resolve(measure.reading) else { continue };
                    match measure.reading {
                        Reading::Either { point, comma } if value < point.max(comma) => {
                            doubted = doubted.or(Some((column, *row, value, point.max(comma))));
                        }
                        Reading::Either { .. } if !std::mem::replace(&mut is_grouping_told, true) => {
                            notes.note(format!(
                                "read {} as {value}, going by the other numbers (--decimal sets the decimal mark)",
                                quoted(column.of(row))
                            ))
                        }
                        Reading::Only(..) => has_decimal = true,
                        _ => has_whole = true,
                    }
                }
            }
            let is_open = has_whole && !has_decimal && (form != Form::Weight || self.shown_mark.is_none());
            if let Some((column, row, value, grouped)) = doubted.filter(|_| is_open) {
                let (place, cell) = (column.at(row.number), quoted(column.of(row)));
                notes.warn(format!(
                    "{place}: {cell} stands among whole numbers, and was read as {value}, not {grouped}; \
                     --decimal point or --decimal comma settles it"
                ));
            }
        }
        let headed = self.layout.sizes.columns().find_map(|column| column.heading.unit_of(Kind::Length));
        if let Some((headed, column)) = headed.zip(self.layout.get(Role::LengthUnit))
            && let Some(row) = rows.iter().find(|row| Unit::named(column.of(row)).is_some_and(|unit| unit != headed))
        {
            let (place, symbol) = (column.at(row.number), headed.symbol);
            notes.warn(format!(
                "{place}: the sizes were read in the {symbol} of their headings; --columns unit=none confirms it"
            ));
        }
    }
}

impl Units {
    fn new(bare: Option<Unit>, found: Vec<Unit>, notes: &mut Notes) -> Self {
        let kilograms = found.iter().copied().find(|unit| unit.symbol == "kg");
        let target = kilograms.or_else(|| Unit::smallest(found.iter().copied()));
        if let Some(Unit { symbol, kind, .. }) = target.filter(|_| found.len() > 1) {
            let what = if kind == Kind::Length { "lengths, in flags too," } else { "weights" };
            notes.note(format!("the units differ, so all {what} are in {symbol}"));
        }
        Self { bare, target }
    }
}

fn measure(row: &Row, column: &Column, form: Form) -> Option<Measure> {
    match row.is_stored_number(column.index) {
        true => Some(Measure { reading: Reading::Plain(column.of(row).parse().ok()?), unit: None }),
        false => Measure::of(column.of(row), form),
    }
}

/// Every number in a cell.
fn measures(row: &Row, column: &Column, form: Form) -> Vec<Measure> {
    match measure(row, column, form) {
        Some(measure) => vec![measure],
        None if form == Form::Length => sizes(column.of(row)).into_iter().flatten().map(|size| size.1).collect(),
        None => Vec::new(),
    }
}

/// The unit in a line such as `All dimensions in cm`, above the table or at its foot.
fn unit_in_remarks(table: &Table) -> Option<Unit> {
    let remarks = table.body.iter().rev().take(5).filter(|row| row.filled_width() == 1);
    let headings =
        table.above.iter().chain(remarks).flat_map(Row::cells).filter(|cell| !cell.contains(char::is_numeric));
    let mut headings =
        headings.map(|cell| (cell, Heading::of(cell))).filter(|(_, heading)| heading.has(&[Term::Sizes]));
    // In a sentence, `in` is no inch.
    headings.find_map(|(cell, heading)| {
        heading.unit_of(Kind::Length).filter(|&unit| unit != Unit::INCH || cell.contains("inch"))
    })
}
