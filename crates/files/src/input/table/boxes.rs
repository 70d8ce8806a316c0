//! Reads the rows that are boxes, a column at a time.

use anyhow::{Error, Result, bail, ensure};

use super::super::Unneeded;
use super::super::notes::{Notes, all_rows, some_rows};
use super::super::spec::{Gap, Item, MAX_NAME_LETTERS, Quantity, Shape};
use super::cells::{CellReader, unreadable};
use super::centers::{self, Centers};
use super::column::Column;
use super::grid::Row;
use super::handling;
use super::heading::{Heading, Role};
use super::layout::Layout;
use super::measure::{Form, Measure, is_blank, is_error, yes_or_no};
use super::number::Reading;
use super::rows::{BoxRows, name, named};
use super::stated::key_of;
use super::terms::means;
use super::turns::{self, Allowed};
use super::units::as_typed;
use super::vocabulary::Term;

pub struct BoxReader<'a> {
    pub layout: &'a Layout,
    pub reader: &'a CellReader<'a>,
    pub boxes: &'a BoxRows<'a>,
    pub notes: &'a mut Notes,
    pub unneeded: Unneeded,
    /// The roles whose column turned out not to fit.
    pub dropped: Vec<Role>,
    pub is_weight_total: bool,
    /// The key by which each column of the centre of mass was read.
    pub center_keys: Vec<(Role, &'static str)>,
}

/// The cells of a column that do not fit.
struct Fault {
    first: Error,
    other_rows: Vec<usize>,
}

impl Fault {
    fn describe(&self, list: fn(&[usize]) -> String) -> String {
        match self.other_rows[..] {
            [] => format!("{:#}", self.first),
            _ => format!("{:#}; see also {}", self.first, list(&self.other_rows)),
        }
    }
}

impl BoxReader<'_> {
    pub fn items(&mut self) -> Result<Vec<Item>> {
        let (reader, layout) = (self.reader, self.layout);
        let number = |quantity| move |row: &Row, column: &Column| reader.number(row, column, quantity);
        let counts = self.counts()?;
        let weights = self.weights(&counts)?;
        let wall_gaps = self.column(Role::WallGap, number(Quantity::Gap))?;
        let mut turn_notes = Notes::default();
        let turns = self.column(Role::Rotate, |row, column| turns::read(row, column, layout, &mut turn_notes))?;
        self.notes.warnings.append(&mut turn_notes.warnings);
        let values = self.column(Role::Value, number(Quantity::Value))?;
        let is_value_total = layout.get(Role::Value).is_some_and(|column| column.is_total);
        let loads = self.column(Role::MaxLoad, |row, column| load(reader, row, column))?;
        let fragile = self.column(Role::Fragile, |row, column| flag(row, column, Term::Fragile))?;
        let stackable = self.column(Role::Stackable, |row, column| flag(row, column, Term::Stackable))?;
        let upright = self.column(Role::Upright, |row, column| flag(row, column, Term::Upright))?;
        let stops = self.column(Role::Stop, number(Quantity::Stop))?;
        // A column that merely seems to name the boxes is no reason to refuse them.
        let letters =
            if layout.get(Role::Name).is_some_and(Column::is_certain) { usize::MAX } else { MAX_NAME_LETTERS };
        let items = self.boxes.rows.iter().zip(&self.boxes.sizes).enumerate().map(|(at, (row, size))| Item {
            name: name(row, layout).map(|name| name.chars().take(letters).collect()),
            row: Some(row.number),
            size: size.clone().into(),
            count: counts[at] as usize,
            weight: weights[at],
            wall_gap: wall_gaps[at].map(Gap::Every),
            rotate: turns[at].map(Allowed::rotate),
            vertical: turns[at].and_then(Allowed::vertical).filter(|_| upright[at] != Some(true)).map(Into::into),
            value: values[at].map(|value| if is_value_total { share(value, counts[at]) } else { value }),
            max_load: if fragile[at] == Some(true) || stackable[at] == Some(false) {
                Some(0.0)
            } else {
                loads[at].filter(|load| load.is_finite())
            },
            this_side_up: upright[at] == Some(true),
            stop: stops[at].map(|stop| stop as u32),
            ..Item::default()
        });
        let mut items = Vec::from_iter(items);
        for (item, _) in items.iter_mut().zip(&self.boxes.rows).filter(|(_, row)| layout.sizes.is_round(row)) {
            (item.shape, item.vertical) = (Shape::Cylinder, None);
        }
        self.add_handling(&mut items)?;
        self.add_centers(&mut items)?;
        Ok(items)
    }

    fn add_handling(&mut self, items: &mut [Item]) -> Result<()> {
        let (reader, rows) = (self.reader, &self.boxes.rows);
        let mut groups = self.column(Role::Group, handling::label)?;
        let mut stack_groups = self.column(Role::StackGroup, handling::label)?;
        let mut classes = self.column(Role::Class, handling::classes)?;
        handling::unify(groups.iter_mut().flatten(), self.notes);
        handling::unify(stack_groups.iter_mut().flatten(), self.notes);
        handling::unify(classes.iter_mut().flatten().flat_map(|own| &mut own.0), self.notes);
        let required = self.column(Role::Required, handling::is_required)?;
        let floor_only = self.column(Role::FloorOnly, |row, column| answer(row, column, yes_or_no(column.of(row))))?;
        let layers = self.column(Role::MaxLayers, |row, column| handling::layers(reader, row, column))?;
        for (at, item) in items.iter_mut().enumerate() {
            (item.group, item.stack_group) = (groups[at].take(), stack_groups[at].take());
            (item.class, item.max_layers) = (classes[at].take().unwrap_or_default(), layers[at]);
            (item.required, item.floor_only) = (required[at] == Some(true), floor_only[at] == Some(true));
        }
        let has_ranks =
            |column: &&Column| rows.iter().any(|row| column.of(row).parse::<u32>().is_ok_and(|rank| rank > 1));
        let is_open =
            |column: &&Column| !column.is_stated && !self.unneeded.values && required[..].iter().any(Option::is_some);
        if let Some(column) = self.layout.get(Role::Required).filter(is_open).filter(has_ranks) {
            self.notes.warn(format!(
                "in column {}, priority 1 was read as required, and the other ranks as optional alike; {} or \
                 priority=none settles it",
                column.name(),
                column.flag("priority")
            ));
        }
        Ok(())
    }

    fn add_centers(&mut self, items: &mut [Item]) -> Result<()> {
        let (reader, layout, mut all) = (self.reader, self.layout, Vec::new());
        for (axis, role) in centers::ROLES.into_iter().enumerate() {
            let Some(column) = layout.get(role) else { continue };
            ensure!(axis < layout.sizes.dim(), "column {}: the boxes have no third axis", column.name());
            let cells = self.column(role, |row, column| reader.signed_length(row, column))?;
            all.push(Centers { column, axis, cells });
        }
        for own in &all {
            let (role, is_from_middle) = (centers::ROLES[own.axis], own.is_from_middle(&all, self.boxes, self.notes));
            self.center_keys.push((role, centers::KEYS[own.axis][usize::from(is_from_middle)]));
            let offsets = match own.offsets(is_from_middle, self.boxes) {
                Err(error) if !own.column.is_stated => {
                    self.drop(role, format!("{error:#}"));
                    continue;
                }
                offsets => offsets?,
            };
            for (item, offset) in items.iter_mut().zip(offsets).filter(|(_, offset)| *offset != 0.0) {
                item.center_of_mass.get_or_insert_with(|| vec![0.0; layout.sizes.dim()].into()).0[own.axis] = offset;
            }
        }
        Ok(())
    }

    fn drop(&mut self, role: Role, fault: String) {
        self.notes.warn(format!("{fault}; so the column is not used, which --columns {}=none confirms", key_of(role)));
        self.dropped.push(role);
    }

    /// One entry a box. A cell that does not fit is an error, unless the role was a guess and the column is unneeded
    /// or plainly holds something else.
    fn column<T: Clone>(
        &mut self,
        role: Role,
        mut read: impl FnMut(&Row, &Column) -> Result<Option<T>>,
    ) -> Result<Vec<Option<T>>> {
        let empty = vec![None; self.boxes.rows.len()];
        let Some(column) = self.layout.get(role) else { return Ok(empty) };
        let (cells, fault) = self.read_all(|row| read(row, column));
        let Some(fault) = fault else { return Ok(cells) };
        let is_unneeded = match role {
            Role::Weight => self.unneeded.weights,
            Role::MaxLoad | Role::Fragile | Role::Stackable => self.unneeded.loads,
            Role::Value => self.unneeded.values,
            // Tables with such columns were read before these roles were.
            _ => role >= Role::Group,
        };
        let may_fit = |cell: &str| {
            is_error(cell)
                || matches!(Measure::of(cell, Form::Load), Some(Measure { reading: Reading::Either { .. }, .. }))
        };
        let is_other = cells.iter().all(Option::is_none) && !self.boxes.rows.iter().any(|row| may_fit(column.of(row)));
        let key = key_of(role);
        if column.is_certain() || !(is_unneeded || is_other) {
            bail!("{}; --columns {key}=none leaves the column out", fault.describe(all_rows));
        }
        self.drop(role, fault.describe(some_rows));
        Ok(empty)
    }

    /// The cells that fit, and what is wrong with the others.
    fn read_all<T>(&self, mut read: impl FnMut(&Row) -> Result<Option<T>>) -> (Vec<Option<T>>, Option<Fault>) {
        let (mut cells, mut fault) = (Vec::new(), None::<Fault>);
        for row in &self.boxes.rows {
            match (read(row), &mut fault) {
                (Ok(cell), _) => cells.push(cell),
                (Err(_), Some(fault)) => fault.other_rows.push(row.number),
                (Err(error), None) => {
                    fault = Some(Fault { first: named(error, row, self.layout), other_rows: Vec::new() })
                }
            }
        }
        (cells, fault)
    }

    fn counts(&mut self) -> Result<Vec<f64>> {
        let reader = self.reader;
        let (counts, fault) = self.read_all(|row| reader.count(row));
        if let Some(fault) = fault {
            bail!(fault.describe(all_rows));
        }
        let first_empty = counts.iter().position(Option::is_none).map(|at| self.boxes.rows[at].number);
        if let Some((column, row)) = self.layout.get(Role::Count).zip(first_empty) {
            let remark = format!("{}: an empty count is read as 1", column.at(row));
            match column.heading.counts_packages() && !column.is_stated {
                true => self
                    .notes
                    .warn(format!("{remark}, though it may share a carton; {} confirms it", column.flag("count"))),
                false => self.notes.note(remark),
            }
        }
        let per_box = self.column(Role::PerBox, |row, column| reader.number(row, column, Quantity::Count))?;
        let boxes = |(count, pieces): (Option<f64>, Option<f64>)| {
            (count.unwrap_or(1.0) / pieces.unwrap_or(1.0).max(1.0)).ceil()
        };
        Ok(counts.into_iter().zip(per_box).map(boxes).collect())
    }

    fn weights(&mut self, counts: &[f64]) -> Result<Vec<Option<f64>>> {
        let (reader, rows) = (self.reader, &self.boxes.rows);
        let Some(column) = self.layout.get(Role::Weight) else { return Ok(vec![None; rows.len()]) };
        let packed = || rows.iter().zip(counts).filter(|(_, count)| **count > 0.0).map(|(row, _)| row);
        let is_weighed = packed().any(|row| !is_blank(column.of(row)));
        let missing: Vec<usize> =
            packed().filter(|row| is_weighed && is_blank(column.of(row))).map(|row| row.number).collect();
        let weights = self.column(Role::Weight, |row, column| {
            ensure!(
                missing.binary_search(&row.number).is_err(),
                "{}: the weight is missing, though other boxes have one; fill it in (0 is allowed), or use --skip incomplete",
                column.at(row.number)
            );
            reader.number(row, column, Quantity::Weight)
        })?;
        self.is_weight_total = column.is_total || (!column.is_stated && self.seems_total(column, &weights, counts));
        let each = |(weight, count): (Option<f64>, &f64)| {
            weight.map(|w| if self.is_weight_total { share(w, *count) } else { w })
        };
        Ok(weights.into_iter().zip(counts).map(each).collect())
    }

    /// Whether weights whose heading does not say so are those of whole lines.
    fn seems_total(&mut self, column: &Column, weights: &[Option<f64>], counts: &[f64]) -> bool {
        const OF_ONE: &[Term] = &[Term::Each, Term::Per];
        if column.heading.has(OF_ONE) || counts.iter().all(|&count| count <= 1.0) || weights.iter().all(Option::is_none)
        {
            return false;
        }
        let is_multiple_of = |other: &&Column| {
            self.boxes.rows.iter().zip(weights).zip(counts).all(|((row, weight), count)| {
                let each = self.reader.number(row, other, Quantity::Weight).ok().flatten();
                weight
                    .zip(each)
                    .is_some_and(|(weight, each)| (0.99 * each * count..1.5 * each * count).contains(&weight))
            })
        };
        let others =
            self.layout.unused.iter().filter(|other| other.heading.role == Some(Role::Weight) && !other.is_total);
        let reason = match (others.take(4).find(is_multiple_of), self.boxes.plain_weight_sum) {
            (Some(other), _) => format!("it is about the count times column {}", other.name()),
            (None, Some(row)) => format!("row {row} adds it up without the counts"),
            (None, None) => return false,
        };
        let is_total = !column.heading.is_firm;
        self.notes.warn(format!(
            "column {} was read as the weight of {} {reason}; {} or total_weight={} settles it",
            column.name(),
            if is_total { "a whole line, since" } else { "one box, but" },
            column.flag("weight"),
            column.index + 1
        ));
        is_total
    }
}

fn share(total: f64, count: f64) -> f64 {
    as_typed(total / count.max(1.0)).min(total)
}

fn load(reader: &CellReader, row: &Row, column: &Column) -> Result<Option<f64>> {
    match column.of(row) {
        cell if cell.starts_with(|mark: char| mark.is_ascii_digit()) => reader.number(row, column, Quantity::Weight),
        cell if means(cell, Term::Unlimited) => Ok(Some(f64::INFINITY)),
        cell if says(cell, Term::Fragile) == Some(true) => Ok(Some(0.0)),
        _ => reader.number(row, column, Quantity::Weight),
    }
}

/// A cell may answer its heading, or say it in its own words.
fn flag(row: &Row, column: &Column, term: Term) -> Result<Option<bool>> {
    let cell = column.of(row);
    answer(row, column, yes_or_no(cell).map(|yes| yes != column.heading.is_negated()).or_else(|| says(cell, term)))
}

/// Only an empty cell may give none.
fn answer(row: &Row, column: &Column, found: Option<bool>) -> Result<Option<bool>> {
    if found.is_none() && !is_blank(column.of(row)) {
        return Err(unreadable(column.of(row), "is neither yes nor no").context(column.at(row.number)));
    }
    Ok(found)
}

/// What `fragile`, `not fragile` or `non-stackable` says of `term`.
fn says(cell: &str, term: Term) -> Option<bool> {
    let phrase = Some(Heading::of(cell)).filter(|phrase| phrase.unknown_words == 0)?;
    let opposite = match term {
        Term::Fragile => phrase.has(&[Term::Stackable]),
        Term::Stackable => phrase.has(&[Term::Fragile]),
        _ => false,
    };
    (phrase.has(&[term]) != opposite).then(|| opposite == phrase.is_negated())
}
