//! Tells the rows that are boxes from sums, section titles, footers and repeated headers.

use anyhow::{Context, Error, Result, bail, ensure};

use super::super::notes::{Notes, all_rows, listed, some_rows};
use super::super::spec::Quantity;
use super::super::{Settings, quoted};
use super::cells::{CellReader, measures};
use super::column::Column;
use super::grid::{BLANKS, GAPS, Row, UNCALCULATED};
use super::header::{Table, is_size};
use super::heading::{Heading, Role};
use super::layout::Layout;
use super::measure::{Form, Measure, is_blank};
use super::number::Reading;
use super::round::is_diameter;
use super::terms::means;
use super::totals::{Figures, Sums, Wording};
use super::units::Unit;
use super::vocabulary::Term;

#[derive(Default)]
pub struct BoxRows<'a> {
    pub rows: Vec<&'a Row>,
    pub sizes: Vec<Vec<f64>>,
    /// A row of totals whose weight is the plain sum of its column, though some counts are not 1.
    pub plain_weight_sum: Option<usize>,
}

enum Verdict {
    Box,
    /// Meant as a box, but without a size or a weight.
    Incomplete,
    Totals,
    Text,
    Header,
}

pub struct Sorter<'a> {
    table: &'a Table,
    layout: &'a Layout,
    reader: &'a CellReader<'a>,
    /// The rows that `--totals` lists. With it, no row that has sizes is guessed to be a sum.
    stated: Option<&'a [usize]>,
    skip_incomplete: bool,
    /// Of all boxes so far, and of those since the last sum or section title.
    sums: [Sums; 2],
    named_rows: usize,
    cells_per_row: Option<usize>,
    last_with_sizes: usize,
}

impl<'a> Sorter<'a> {
    pub fn new(table: &'a Table, layout: &'a Layout, reader: &'a CellReader, settings: &'a Settings) -> Self {
        let last = table.body.iter().rfind(|row| layout.sizes.are_in(row));
        let last_with_sizes = last.map_or(usize::MAX, |row| row.number);
        Self {
            table,
            layout,
            reader,
            stated: settings.totals.as_deref(),
            skip_incomplete: settings.skip_incomplete,
            sums: Default::default(),
            named_rows: 0,
            cells_per_row: None,
            last_with_sizes,
        }
    }

    pub fn sort(mut self, notes: &mut Notes) -> Result<BoxRows<'a>> {
        let (mut boxes, mut totals, mut texts) = (BoxRows::default(), Vec::new(), Vec::new());
        let (mut incomplete, mut first_fault) = (Vec::new(), None);
        let has_weight =
            |row: &Row| self.layout.get(Role::Weight).is_some_and(|c| !measures(row, c, Form::Weight).is_empty());
        let has_size = |row: &Row| !self.lacks_size(row) || self.layout.sizes.has_cylinder(row);
        let needs_weight = self.skip_incomplete && self.table.body.iter().any(|row| has_weight(row) && has_size(row));
        for row in self.table.body.iter().filter(|row| !row.cells().eq(self.table.header.titles.cells())) {
            let place = || format!("row {}", row.number);
            self.check_quotes(row).with_context(place)?;
            let weight =
                self.layout.get(Role::Weight).and_then(|c| self.reader.number(row, c, Quantity::Weight).ok()?);
            let mut figures = Figures { size: Vec::new(), count: self.reader.count(row).ok().flatten(), weight };
            let verdict = match self.check_width(row, notes).with_context(place).and_then(|()| self.reader.size(row)) {
                size if self.stated.is_some_and(|rows| rows.contains(&row.number)) => {
                    figures.size = size.unwrap_or_default();
                    Verdict::Totals
                }
                Ok(size) => {
                    figures.size = size;
                    match self.with_sizes(row, &figures, notes)? {
                        Verdict::Box if needs_weight && !has_weight(row) && figures.count != Some(0.0) => {
                            Verdict::Incomplete
                        }
                        verdict => verdict,
                    }
                }
                Err(error) => match self.without_sizes(row, &figures, notes) {
                    Some(verdict) => verdict,
                    None if self.lacks_size(row) => {
                        first_fault.get_or_insert_with(|| named(error, row, self.layout));
                        Verdict::Incomplete
                    }
                    None => return Err(named(error, row, self.layout)),
                },
            };
            match verdict {
                Verdict::Box => {
                    let summed = Figures { size: self.layout.sizes.as_summed(row, &figures.size), ..figures };
                    self.sums.iter_mut().for_each(|sums| sums.add(&summed));
                    self.named_rows += usize::from(name(row, self.layout).is_some());
                    boxes.rows.push(row);
                    boxes.sizes.push(figures.size);
                    continue;
                }
                Verdict::Incomplete => {
                    self.sums.iter_mut().for_each(|sums| sums.add(&figures));
                    incomplete.push(row.number);
                    continue;
                }
                Verdict::Totals => {
                    // Where the sizes are summed too, every column was, with no thought for its meaning.
                    if figures.size.is_empty() && self.sums.iter().any(|sums| sums.ignore_counts(&figures)) {
                        boxes.plain_weight_sum = Some(row.number);
                    }
                    totals.push(row.number.to_string());
                }
                Verdict::Text => texts.push(format!("{} ({})", row.number, quoted(self.label(row)))),
                Verdict::Header => {}
            }
            self.sums[1] = Sums::default();
        }
        match (first_fault.filter(|_| !self.skip_incomplete), incomplete.len()) {
            (Some(fault), 1) => bail!("{fault:#}; --skip incomplete leaves the row out"),
            (Some(fault), all) => {
                bail!(
                    "{fault:#}; {} lack a size, {all} in all; --skip incomplete leaves them out",
                    all_rows(&incomplete)
                )
            }
            (None, 0) => {}
            (None, _) => notes.note(format!("left out the incomplete {}", some_rows(&incomplete))),
        }
        for (what, rows) in [("the totals in", totals), ("what has no sizes in", texts)] {
            if !rows.is_empty() {
                notes.note(format!("skipped {what} {}", listed("row", rows.into_iter())));
            }
        }
        Ok(boxes)
    }

    /// Whether a size is empty, 0 or no number. A row with too many cells and a new header have other faults.
    fn lacks_size(&self, row: &Row) -> bool {
        let sizes = &self.layout.sizes;
        let found = sizes.columns().flat_map(|column| measures(row, column, Form::Length));
        let is_positive = |size: &Measure| {
            let (Reading::Plain(value) | Reading::Only(_, value) | Reading::Either { point: value, .. }) = size.reading;
            value > 0.0
        };
        found.filter(is_positive).count() < sizes.dim()
            && (self.table.delimiter.is_none() || row.filled_width() <= self.table.header.titles.width())
            && !sizes.columns().all(|column| is_heading(column.of(row)))
    }

    fn label<'r>(&self, row: &'r Row) -> &'r str {
        name(row, self.layout).or_else(|| row.cells().find(|cell| !cell.is_empty())).unwrap_or_default()
    }

    fn with_sizes(&self, row: &Row, figures: &Figures, notes: &mut Notes) -> Result<Verdict> {
        let (number, label) = (row.number, self.label(row));
        if self.stated.is_some() {
            return Ok(Verdict::Box);
        }
        let wording = if label.contains(char::is_alphabetic) { Wording::of(label) } else { Wording::Silent };
        // A row of totals that fills only some of the size columns may look like a cylinder.
        if wording == Wording::Firm && self.layout.sizes.is_round(row) {
            return Ok(Verdict::Totals);
        }
        let settle = || format!("--totals {number} skips it, and --totals none packs it");
        let summed = self.sums.iter().filter(|sums| sums.are_sizes(figures));
        let Some(sums) = summed.max_by_key(|sums| sums.agreeing(figures)) else {
            let doubt = || format!("row {number}: it is labelled as a total but has the sizes of a box; {}", settle());
            ensure!(wording != Wording::Firm, doubt());
            if wording == Wording::Says {
                notes.warn_once("total", doubt);
            }
            return Ok(Verdict::Box);
        };
        let agreeing = sums.agreeing(figures);
        let is_unnamed = name(row, self.layout).is_none() && self.named_rows >= 2;
        let is_last = number == self.last_with_sizes;
        if wording >= Wording::Says
            || (sums.rows > 1 && (wording == Wording::Mentions || (is_unnamed && agreeing > Some(0))))
        {
            return Ok(Verdict::Totals);
        }
        // Among small whole numbers, a box may be the sum of two others by chance.
        let is_sum = sums.rows > 1 && (is_unnamed || agreeing == Some(2) || (agreeing == Some(1) && sums.rows > 2));
        if is_sum || (sums.rows > 1 && is_last) {
            let done = if is_sum { "skipped" } else { "read as a box" };
            notes.warn_once(done, || {
                format!("row {number} was {done}; its sizes are the sums of those above; {}", settle())
            });
        }
        Ok(if is_sum { Verdict::Totals } else { Verdict::Box })
    }

    /// `None` if the row is meant as a box.
    fn without_sizes(&self, row: &Row, figures: &Figures, notes: &mut Notes) -> Option<Verdict> {
        let (number, label, wording) = (row.number, self.label(row), Wording::anywhere_in(row));
        let cells = || self.layout.sizes.columns().map(|column| column.of(row)).filter(|cell| !cell.is_empty());
        let (filled, numeric) = (cells().count(), cells().filter(|cell| is_size(cell)).count());
        let is_full = filled == self.layout.sizes.columns().count();
        let is_footer = number > self.last_with_sizes;
        let has_figures = [figures.count, figures.weight].iter().flatten().any(|&figure| figure != 0.0);
        let is_sum = has_figures && self.sums.iter().any(|sums| sums.agreeing(figures).is_some());
        let is_named = name(row, self.layout).is_some();
        if Wording::of(label) == Wording::Firm || (wording > Wording::Silent && numeric < 2) {
            if wording == Wording::Mentions && has_figures && !is_sum {
                notes.warn_once("mention", || {
                    format!("row {number} has no sizes, and was skipped as a total; --totals {number} confirms it")
                });
            }
            return Some(Verdict::Totals);
        }
        if self.layout.sizes.has_cylinder(row) && figures.count != Some(0.0) {
            return None;
        }
        let is_headings = is_full && self.layout.sizes.columns().all(|column| is_heading(column.of(row)));
        if numeric == 0 && (is_headings || is_of_units(row)) {
            let mut columns =
                self.layout.sizes.columns().chain(self.layout.get(Role::Count)).chain(self.layout.get(Role::Weight));
            return columns.all(|column| repeats(column, row)).then_some(Verdict::Header);
        }
        if filled == 0 && is_sum && (!is_named || self.sums[0].rows > 1) {
            if is_named && (figures.count.is_none() || figures.weight.is_none()) {
                notes.warn_once("sum", || {
                    format!(
                        "row {number} ({}) has no sizes, and was skipped as a sum; --totals {number} confirms it",
                        quoted(label)
                    )
                });
            }
            return Some(Verdict::Totals);
        }
        let is_remark = (label.ends_with([':', '：']) && numeric < 2)
            || (numeric == 0 && row.cells().filter(|cell| !cell.is_empty()).count() == 1);
        let is_text = numeric == 0 && !has_figures && (filled == 0 || is_footer);
        let has_count = self.layout.get(Role::Count).is_some_and(|column| !column.of(row).is_empty());
        let is_cancelled = has_count && figures.count == Some(0.0) && row.width() <= self.table.header.titles.width();
        let is_round = || !self.layout.sizes.round.is_all && self.layout.sizes.is_round(row);
        if !is_remark && !is_cancelled && is_text && ((is_named && (is_full || is_round())) || self.has_pieces(row)) {
            notes.warn_once("goods", || {
                format!("row {number} ({}) has no sizes, and was skipped; --totals {number} confirms it", quoted(label))
            });
        }
        (is_remark || is_text || is_cancelled).then_some(Verdict::Text)
    }

    /// Whether a row lists goods, perhaps those that share the carton of the row above.
    fn has_pieces(&self, row: &Row) -> bool {
        let counts = self.layout.unused.iter().take_while(|column| column.index < row.width());
        counts
            .filter(|column| column.heading.role == Some(Role::Count))
            .any(|c| Measure::of(c.of(row), Form::Count).is_some())
    }

    /// A cell too many or too few moves the ones after it under other headings.
    fn check_width(&mut self, row: &Row, notes: &mut Notes) -> Result<()> {
        let (Some(delimiter), titles) = (self.table.delimiter, &self.table.header.titles) else { return Ok(()) };
        let (found, headed, is_spaced) = (row.width(), titles.width(), matches!(delimiter, BLANKS | GAPS));
        let has_sizes = self.layout.sizes.are_in(row);
        let usual = if has_sizes { *self.cells_per_row.get_or_insert(found) } else { found };
        ensure!(
            found <= headed || (found == usual && row.filled_width() <= headed),
            "it has {found} cells, but the header has {headed}; put quotes round a name or number that holds {}",
            if is_spaced { "a space" } else { "the separator" }
        );
        if found >= titles.filled_width() {
            return Ok(());
        }
        let needed = [Role::Count, Role::Weight].into_iter().filter_map(|role| self.layout.get(role));
        if let Some(column) = self.layout.sizes.columns().chain(needed).find(|column| column.index >= found) {
            bail!("it has {found} cell(s), but the header has {headed}, so column {} has none", column.name());
        }
        // A remark that is left off is harmless. A number may as well be missing from the middle.
        if has_sizes && self.table.body.iter().take(20).any(|other| is_size(other.cell(found))) {
            notes.warn_once("short", || {
                format!("row {} has {found} of {headed} cells; the last were taken to be the missing ones", row.number)
            });
        }
        Ok(())
    }

    /// A quote that is not closed would swallow the rows after it.
    fn check_quotes(&self, row: &Row) -> Result<()> {
        let Some(delimiter) = self.table.delimiter else { return Ok(()) };
        let least = self.layout.sizes.columns().map(|column| column.index).max().unwrap_or(0);
        let is_row = |line: &str| {
            let mut cells = line.split(char::from(delimiter));
            cells.clone().count() >= self.table.header.titles.width()
                || (least > 1 && cells.clone().skip(least - 1).take(2).all(is_size) && cells.nth(least).is_some())
        };
        match row.cells().position(|cell| cell.contains('\n') && cell.lines().any(is_row)) {
            Some(index) => bail!("the quote that opens column {} is not closed in this row", index + 1),
            None => Ok(()),
        }
    }
}

pub fn name<'r>(row: &'r Row, layout: &Layout) -> Option<&'r str> {
    layout.get(Role::Name).map(|column| column.of(row)).filter(|name| !name.is_empty() && *name != UNCALCULATED)
}

/// Adds the box's name to an error that gives its row.
pub fn named(error: Error, row: &Row, layout: &Layout) -> Error {
    match name(row, layout) {
        Some(name) => error.context(format!("box {}", quoted(name))),
        None => error,
    }
}

fn is_heading(cell: &str) -> bool {
    let heading = Heading::of(cell);
    Unit::named(cell).is_some()
        || heading.is_size()
        || (is_diameter(cell, &heading) && !cell.contains(char::is_numeric))
}

/// Whether a row has units, and dashes where a column has none.
fn is_of_units(row: &Row) -> bool {
    let is_unit = |cell: &str| Unit::named(cell).is_some();
    let is_filler = |cell: &str| is_blank(cell.trim_matches(['[', ']', '(', ')'])) || means(cell, Term::Pieces);
    row.cells().all(|cell| is_unit(cell) || is_filler(cell)) && row.cells().any(is_unit)
}

/// Whether a cell says nothing new of its column, as the header of a further page or in another language does.
fn repeats(column: &Column, row: &Row) -> bool {
    let (own, again) = (&column.heading, Heading::of(column.of(row)));
    let edges = |heading: &Heading| heading.edges.iter().map(char::to_ascii_lowercase).collect::<Vec<_>>();
    let is_same = again.role.is_none() || (again.role == own.role && (!own.is_size() || edges(&again) == edges(own)));
    column.title.ends_with(column.of(row)) || (is_same && (again.unit.is_none() || again.unit == own.unit))
}
