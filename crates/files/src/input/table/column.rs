//! One column, and what its first cells look like.

use super::super::quoted;
use super::grid::Row;
use super::header::Header;
use super::heading::Heading;
use super::measure::{Form, Measure, is_blank, is_error, is_unknown};
use super::number::Reading;
use super::vocabulary::Term;

#[derive(Clone)]
pub struct Column {
    pub index: usize,
    pub title: String,
    pub heading: Heading,
    /// Chosen with `--columns`.
    pub is_stated: bool,
    /// Holds the weight or the value of a whole line, not of one box.
    pub is_total: bool,
    /// The key of its role, where that is known and says more than the role.
    pub key: Option<&'static str>,
}

impl Column {
    pub fn new(header: &Header, index: usize) -> Self {
        let heading = header.headings.get(index).cloned().unwrap_or_default();
        let is_total =
            heading.has(&[Term::Total]) && !heading.has_in_order(&[Term::Per], &[Term::Package, Term::Packages]);
        Self { index, title: header.titles.cell(index).to_owned(), heading, is_stated: false, is_total, key: None }
    }

    /// Whether its role is beyond doubt, so that a cell that does not fit is an error.
    pub fn is_certain(&self) -> bool {
        self.is_stated || self.heading.is_firm
    }

    pub fn of<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.index)
    }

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

    /// The flag that gives it the role `key`.
    pub fn flag(&self, key: &str) -> String {
        format!("--columns {key}={}", self.index + 1)
    }
}

/// The first rows that look like boxes. Judging the columns by these alone keeps the time linear.
pub struct Sample<'a>(Vec<&'a Row>);

impl<'a> Sample<'a> {
    const ROWS: usize = 200;

    pub fn new(rows: impl Iterator<Item = &'a Row>) -> Self {
        Self(rows.take(Self::ROWS).collect())
    }

    /// The cells that show what the column holds.
    pub fn cells(&self, column: &Column) -> impl Iterator<Item = &'a str> {
        self.0.iter().map(|row| column.of(row)).filter(|cell| !is_blank(cell) && !is_error(cell) && !is_unknown(cell))
    }

    pub fn has_blank(&self, column: &Column) -> bool {
        self.0.iter().any(|row| is_blank(column.of(row)))
    }

    /// Whether it has only formulas without a result. It is then taken by its heading, so that they are reported.
    pub fn has_failed(&self, column: &Column) -> bool {
        self.0.iter().any(|row| is_error(column.of(row))) && self.cells(column).next().is_none()
    }

    /// Whether there are filled cells, and at least half of them pass the test.
    pub fn mostly(&self, column: &Column, test: impl Fn(&str) -> bool) -> bool {
        let passed = self.cells(column).filter(|cell| test(cell)).count();
        passed > 0 && 2 * passed >= self.cells(column).count()
    }

    pub fn holds(&self, column: &Column, form: Form) -> bool {
        self.mostly(column, |cell| Measure::of(cell, form).is_some()) || self.has_failed(column)
    }

    pub fn holds_numbers(&self, column: &Column) -> bool {
        [Form::Length, Form::Weight, Form::Count].into_iter().any(|form| self.holds(column, form))
    }

    /// The cells, if there are some and each is a whole number.
    pub fn whole_numbers(&self, column: &Column) -> Option<Vec<f64>> {
        let whole = |cell| match Measure::of(cell, Form::Count)?.reading {
            Reading::Plain(value) | Reading::Only(_, value) => Some(value).filter(|value| value.fract() == 0.0),
            Reading::Either { point, comma } => Some(point.max(comma)),
        };
        self.cells(column).map(whole).collect::<Option<Vec<_>>>().filter(|numbers| !numbers.is_empty())
    }

    /// Whether it numbers the rows, in whatever order.
    pub fn is_serial(&self, column: &Column) -> bool {
        self.whole_numbers(column).is_some_and(|mut numbers| {
            numbers.sort_by(f64::total_cmp);
            (numbers.len() > 2 || numbers[0] <= 1.0) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
        })
    }

    pub fn are_alike(&self, a: &Column, b: &Column) -> bool {
        self.0.iter().all(|row| a.of(row) == b.of(row))
    }
}
