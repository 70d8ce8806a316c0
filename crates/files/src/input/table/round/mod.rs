//! Cylinders in a table.
//!
//! A row that has a length and a width is a box, unless `--columns` names the diameter or the shape. Stored results
//! depend on that, since such columns were once only notes.

mod columns;
mod size;
mod words;

use super::column::Column;
use super::grid::Row;
use super::header::is_size;
use super::measure::{Form, Measure, is_blank, sizes};
use super::number::Reading;
use super::sizes::SizeColumns;
pub use size::doubts;
pub use words::{is_diameter, marked};

/// The columns that may make a cylinder of a row.
#[derive(Default)]
pub struct Round {
    pub diameter: Option<Column>,
    pub shape: Option<Column>,
    /// That of the cylinders, where the boxes have their three sizes in one cell.
    pub height: Option<Column>,
    /// The table has no length and width, and the diameter's column stands for both.
    pub is_all: bool,
}

impl Round {
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        [&self.diameter, &self.shape, &self.height].into_iter().flatten()
    }

    /// `None` if no cell says.
    fn is_called_round(&self, row: &Row) -> Option<bool> {
        words::is_round(self.shape.as_ref()?.of(row))
    }

    fn has_diameter(&self, row: &Row) -> bool {
        self.diameter.as_ref().is_some_and(|column| !is_absent(column.of(row)))
    }
}

/// People put a dash or 0 where a size does not apply.
fn is_absent(cell: &str) -> bool {
    if cell.starts_with(|first| ('1'..='9').contains(&first)) {
        return false;
    }
    let is_zero = |size: Measure| matches!(size.reading, Reading::Plain(0.0) | Reading::Only(_, 0.0));
    is_blank(cell) || Measure::of(cell, Form::Length).is_some_and(is_zero)
}

impl SizeColumns {
    /// Whether a row has the sizes of a box or of a cylinder.
    pub fn are_in(&self, row: &Row) -> bool {
        self.columns().all(|column| is_size(column.of(row))) || self.has_cylinder(row)
    }

    /// Whether a row is meant as a cylinder.
    pub fn is_round(&self, row: &Row) -> bool {
        let round = &self.round;
        if round.is_all || self.columns().any(|column| marked(column.of(row)).is_some()) {
            return true;
        }
        let (is_called, has_diameter) = (round.is_called_round(row), round.has_diameter(row));
        let is_stated = |column: &Option<Column>| column.as_ref().is_some_and(|column| column.is_stated);
        match is_called {
            None if !has_diameter => false,
            _ if !self.has_floor(row) => has_diameter || is_called == Some(true),
            Some(is_round) => is_round && (is_stated(&round.shape) || has_diameter && is_stated(&round.diameter)),
            None => is_stated(&round.diameter),
        }
    }

    /// Whether it is meant as one, and has enough numbers for that.
    pub fn has_cylinder(&self, row: &Row) -> bool {
        let numbers = |column: &Column| match column.of(row) {
            cell if is_absent(cell) => 0,
            cell => {
                marked(cell).map(|own| own.len()).or(sizes(cell).map(|own| own.len())).unwrap_or(is_size(cell).into())
            }
        };
        let is_other = |column: &&Column| self.round.diameter.as_ref().is_none_or(|own| own.index != column.index);
        let columns = self.columns().chain(&self.round.height).filter(is_other).chain(&self.round.diameter);
        self.is_round(row) && columns.map(numbers).sum::<usize>() + 1 >= self.dim()
    }

    /// What a row of this `size` adds to the sums of the size columns: a diameter has its own.
    pub fn as_summed(&self, row: &Row, size: &[f64]) -> Vec<f64> {
        let is_elsewhere = |axis: usize| self.joint.is_none() && is_absent(self.edges[axis].of(row));
        size.iter().enumerate().map(|(axis, &edge)| if is_elsewhere(axis) { 0.0 } else { edge }).collect()
    }

    /// Whether a row has a length and a width.
    fn has_floor(&self, row: &Row) -> bool {
        match &self.joint {
            Some((column, parts)) => sizes(column.of(row)).is_some_and(|found| found.len() == *parts),
            None => self.edges.iter().take(2).all(|column| !is_absent(column.of(row))),
        }
    }
}
