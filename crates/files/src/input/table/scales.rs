//! Decides the unit of each number, and the units in which the problem is stated.

use anyhow::{Result, bail};

use super::super::Settings;
use super::super::notes::Notes;
use super::cells::measures;
use super::column::Column;
use super::grid::Row;
use super::header::Table;
use super::heading::Role;
use super::layout::Layout;
use super::measure::Form;
use super::remarks;
use super::units::{Kind, Unit};

pub struct Scales<'a> {
    layout: &'a Layout,
    /// What the word `ton` means in this table.
    ton: Unit,
    pub lengths: Scale,
    pub weights: Scale,
    loads: Scale,
}

#[derive(Clone, Copy, Default)]
pub struct Scale {
    /// The unit of a number for which neither its cell, its row nor its heading gives one.
    bare: Option<Unit>,
    /// That in which the problem is stated.
    pub target: Option<Unit>,
}

/// The units that the columns of one form give.
#[derive(Default)]
struct Survey<'a> {
    found: Vec<Unit>,
    /// The first column with a number that has none.
    bare_column: Option<&'a Column>,
    /// Whether one is from a heading or a number format, which people set once for many cells.
    is_general: bool,
}

impl<'a> Scales<'a> {
    pub fn new(table: &Table, layout: &'a Layout, settings: &Settings, notes: &mut Notes) -> Self {
        let none = Scale::default();
        let mut scales = Self { layout, ton: Unit::TON, lengths: none, weights: none, loads: none };
        let [lengths, weights, loads] = [Form::Length, Form::Weight, Form::Load].map(|form| scales.survey(table, form));
        let is_open = lengths.bare_column.or(weights.bare_column).is_some();
        let remarks = if is_open { remarks::units(table) } else { Vec::new() };
        scales.lengths = scales.scale(lengths, Kind::Length, settings.length_unit, &remarks, notes);

        let remarked = remarks.iter().map(|remark| &remark.0).filter(|_| weights.found.is_empty());
        let named: Vec<Unit> = weights.found.iter().chain(&loads.found).chain(remarked).copied().collect();
        let stated = settings.weight_unit.map(|unit| if unit == Unit::TON { Unit::TONNE } else { unit });
        let is_imperial = named.iter().chain(&scales.lengths.target).any(|unit| unit.is_imperial());
        scales.ton = stated.filter(|unit| unit.is_ton()).unwrap_or_else(|| {
            if is_imperial && named.contains(&Unit::TON) {
                notes.warn(
                    "beside inches, feet or pounds, tons were read as short tons of 2000 lb; --unit short-tons, \
                     long-tons or t settles it"
                        .into(),
                );
            }
            if is_imperial { Unit::SHORT_TON } else { Unit::TONNE }
        });
        // The flag may be there for the tons of the loads alone.
        let is_for_loads =
            |unit: &Unit| unit.is_ton() && loads.found.contains(&Unit::TON) && weights.bare_column.is_none();
        let stated = stated.filter(|unit| !is_for_loads(unit));
        scales.weights = scales.scale(weights, Kind::Weight, stated, &remarks, notes);

        // A load without a unit is in that of the weights, and weights without one are in that of the loads.
        let of_loads = target(&loads.found.iter().map(|&unit| scales.meant(unit)).collect::<Vec<_>>());
        let Scale { bare, target } = scales.weights;
        scales.loads = Scale { bare: bare.or(target).or(of_loads), target: target.or(of_loads) };
        if let (None, Some(Unit { symbol, .. }), Some(column)) = (target, of_loads, layout.get(Role::Weight)) {
            let remark = format!("column {} has no unit; read as {symbol}, like the limits on load", column.name());
            match matches!(symbol, "kg" | "lb") || settings.unneeded.loads {
                true => notes.note(remark),
                false => notes.warn(format!("{remark}; --unit settles it")),
            }
        }
        scales
    }

    /// A number of a cell, which may have given it a `unit`, in the problem's unit.
    pub fn convert(&self, value: f64, unit: Option<Unit>, row: &Row, column: &Column, form: Form) -> Result<f64> {
        let scale = match form {
            Form::Length => self.lengths,
            Form::Weight => self.weights,
            Form::Load => self.loads,
            Form::Count | Form::Stop | Form::Money => return Ok(value),
        };
        Ok(match (self.own_unit(unit, row, column, form).or(scale.bare), scale.target) {
            (Some(unit), Some(target)) => self.meant(unit).convert(value, target),
            (None, Some(_)) if value != 0.0 => {
                bail!("it has no unit, and the other numbers have theirs; name it with --unit")
            }
            _ => value,
        })
    }

    fn meant(&self, unit: Unit) -> Unit {
        if unit == Unit::TON { self.ton } else { unit }
    }

    /// The unit that a number has from its cell, else its heading, else its row.
    fn own_unit(&self, of_cell: Option<Unit>, row: &Row, column: &Column, form: Form) -> Option<Unit> {
        let kind = form.kind()?;
        let units = self.layout.get(if kind == Kind::Length { Role::LengthUnit } else { Role::WeightUnit });
        let of_row = || Unit::named(units?.of(row)).filter(|unit| unit.kind == kind);
        of_cell.or(column.heading.unit_of(kind)).or_else(of_row)
    }

    fn survey(&self, table: &Table, form: Form) -> Survey<'a> {
        let mut survey = Survey::default();
        for column in self.layout.columns_of(form) {
            let headed = form.kind().and_then(|kind| column.heading.unit_of(kind));
            survey.is_general |= headed.is_some();
            let cells =
                table.body.iter().flat_map(|row| measures(row, column, form).into_iter().map(move |m| (row, m)));
            let units = cells.map(|(row, measure)| {
                survey.is_general |= measure.unit.is_some() && row.is_stored_number(column.index);
                self.own_unit(measure.unit, row, column, form)
            });
            for unit in units.chain(headed.map(Some)) {
                match unit {
                    Some(unit) if !survey.found.contains(&unit) => survey.found.push(unit),
                    Some(_) => {}
                    None => survey.bare_column = survey.bare_column.or(Some(column)),
                }
            }
        }
        survey
    }

    fn scale(
        &self,
        survey: Survey,
        kind: Kind,
        stated: Option<Unit>,
        remarks: &[(Unit, usize)],
        notes: &mut Notes,
    ) -> Scale {
        let what = if kind == Kind::Length { "lengths" } else { "weights" };
        let mut found: Vec<Unit> = survey.found.iter().map(|&unit| self.meant(unit)).collect();
        let remarks: Vec<_> = remarks.iter().filter(|remark| remark.0.kind == kind).collect();
        let bare = match (survey.bare_column, &found[..], &remarks[..]) {
            (None, ..) => {
                if let Some(stated) = stated.filter(|unit| !found.is_empty() && !found.contains(unit)) {
                    notes.warn(format!("--unit {} changes nothing, since the table gives its units", stated.symbol));
                }
                None
            }
            _ if stated.is_some() => stated,
            (Some(column), &[unit], _) if survey.is_general => {
                let remark = format!("column {} has no unit; read as {}, like the others", column.name(), unit.symbol);
                match remarks.iter().find(|other| self.meant(other.0) != unit) {
                    Some((other, row)) => {
                        notes.warn(format!("{remark}, but row {row} says {}; --unit settles it", other.symbol))
                    }
                    None => notes.note(remark),
                }
                Some(unit)
            }
            (.., []) => None,
            (.., [(unit, row), others @ ..]) => {
                let remark = format!("row {row} gives the unit of the {what} ({})", unit.symbol);
                match others.first() {
                    Some((other, row)) => {
                        notes.warn(format!("{remark}, but row {row} says {}; --unit settles it", other.symbol))
                    }
                    None => notes.note(remark),
                }
                Some(self.meant(*unit))
            }
        };
        found.extend(bare);
        let target = target(&found);
        if let Some(Unit { symbol, .. }) = target.filter(|target| found.iter().any(|unit| unit != target)) {
            let why = if found.iter().any(|unit| *unit != found[0]) { "the units differ, so " } else { "" };
            let flags = if kind == Kind::Length { ", in flags too," } else { "" };
            notes.note(format!("{why}all {what}{flags} are in {symbol}"));
        }
        Scale { bare, target }
    }
}

/// Kilograms if they are among the units, and else the smallest.
fn target(units: &[Unit]) -> Option<Unit> {
    let units = units.iter().map(|unit| unit.for_results());
    units.clone().find(|unit| unit.symbol == "kg").or_else(|| Unit::smallest(units))
}
