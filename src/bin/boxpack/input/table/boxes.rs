//! Reads the rows that are boxes, a column at a time.

use anyhow::{Context, Result, bail, ensure};

use super::super::notes::Notes;
use super::super::quoted;
use super::super::spec::{Item, MAX_NAME_LETTERS, Quantity, Rotate};
use super::cells::CellReader;
use super::column::Column;
use super::grid::Row;
use super::heading::Role;
use super::layout::Layout;
use super::measure::{is_blank, yes_or_no};
use super::rows::{BoxRows, name, named};
use super::stated::key_of;
use super::terms::means;
use super::units::as_typed;
use super::vocabulary::Term;

pub struct BoxReader<'a> {
    pub layout: &'a Layout,
    pub reader: &'a CellReader<'a>,
    pub boxes: &'a BoxRows<'a>,
    pub notes: &'a mut Notes,
    /// The roles whose column turned out not to fit.
    pub dropped: Vec<Role>,
    pub is_weight_total: bool,
}

impl BoxReader<'_> {
    pub fn items(&mut self) -> Result<Vec<Item>> {
        let (reader, layout) = (self.reader, self.layout);
        let number = |quantity| move |row: &Row, column: &Column| reader.number(row, column, quantity);
        let counts = self.counts()?;
        let weights = self.weights(&counts)?;
        let wall_gaps = self.column(Role::WallGap, number(Quantity::Gap))?;
        let rotates = self.column(Role::Rotate, |row, column| rotate(column.of(row)).context(column.at(row.number)))?;
        let values = self.column(Role::Value, number(Quantity::Value))?;
        let is_value_total = layout.get(Role::Value).is_some_and(|column| column.is_total);
        let loads = self.column(Role::MaxLoad, number(Quantity::Weight))?;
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
            size: size.clone(),
            count: counts[at] as usize,
            weight: weights[at],
            wall_gap: wall_gaps[at].map(|gap| vec![gap; size.len()]),
            rotate: rotates[at],
            value: values[at].map(|value| if is_value_total { share(value, counts[at]) } else { value }),
            max_load: if fragile[at] == Some(true) || stackable[at] == Some(false) { Some(0.0) } else { loads[at] },
            is_upright: upright[at] == Some(true),
            stop: stops[at].map(|stop| stop as u32),
            ..Item::default()
        });
        Ok(items.collect())
    }

    /// One entry a box. A column whose role was only likely is dropped if a cell does not fit.
    fn column<T: Clone>(
        &mut self,
        role: Role,
        read: impl Fn(&Row, &Column) -> Result<Option<T>>,
    ) -> Result<Vec<Option<T>>> {
        let empty = vec![None; self.boxes.rows.len()];
        let Some(column) = self.layout.get(role) else { return Ok(empty) };
        let cells = self.boxes.rows.iter().map(|row| read(row, column).map_err(|error| named(error, row, self.layout)));
        match cells.collect() {
            Err(error) if !column.is_certain() => {
                let key = key_of(role);
                self.notes.warn(format!("{error:#}; so the column is not used, which --columns {key}=none confirms"));
                self.dropped.push(role);
                Ok(empty)
            }
            cells => cells,
        }
    }

    fn counts(&mut self) -> Result<Vec<f64>> {
        let (reader, mut first_empty) = (self.reader, None);
        let mut counts = Vec::new();
        for row in &self.boxes.rows {
            let count = reader.count(row).map_err(|error| named(error, row, self.layout))?;
            first_empty = first_empty.or(count.is_none().then_some(row.number));
            counts.push(count.unwrap_or(1.0));
        }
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
        let boxes = |(count, pieces): (f64, Option<f64>)| (count / pieces.unwrap_or(1.0).max(1.0)).ceil();
        Ok(counts.into_iter().zip(per_box).map(boxes).collect())
    }

    fn weights(&mut self, counts: &[f64]) -> Result<Vec<Option<f64>>> {
        let (reader, rows) = (self.reader, &self.boxes.rows);
        let Some(column) = self.layout.get(Role::Weight) else { return Ok(vec![None; rows.len()]) };
        let packed = || rows.iter().zip(counts).filter(|(_, count)| **count > 0.0).map(|(row, _)| row);
        let is_weighed = packed().any(|row| !is_blank(column.of(row)));
        let first_missing = packed().find(|row| is_blank(column.of(row))).filter(|_| is_weighed).map(|row| row.number);
        let weights = self.column(Role::Weight, |row, column| {
            ensure!(
                Some(row.number) != first_missing,
                "{}: the weight is missing, though other boxes have one; fill it in (0 is allowed)",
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

/// A cell may answer its heading, or repeat it: `fragile`.
fn flag(row: &Row, column: &Column, term: Term) -> Result<Option<bool>> {
    let cell = column.of(row);
    let answer = yes_or_no(cell).or_else(|| means(cell, term).then_some(true));
    ensure!(answer.is_some() || is_blank(cell), "{}: {} is neither yes nor no", column.at(row.number), quoted(cell));
    Ok(answer)
}

fn rotate(cell: &str) -> Result<Option<Rotate>> {
    Ok(Some(match yes_or_no(cell) {
        _ if is_blank(cell) => return Ok(None),
        Some(false) => Rotate::None,
        Some(true) => Rotate::Any,
        None if cell.eq_ignore_ascii_case("any") => Rotate::Any,
        None if means(cell, Term::Upright) => Rotate::Upright,
        None => bail!("{} is not one of none, upright and any", quoted(cell)),
    }))
}
