//! OpenDocument spreadsheets.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use calamine::{Ods, Reader};

use super::super::table::grid::MAX_CELLS;
use super::super::text::MAX_PROBLEM_MIB;
use super::archive::{Archive, Node, Tag, walk};
use super::number_format::Shown;
use super::sheet::{MAX_BYTES, Markup, Place, Room, Sheet, cells_of};
use super::{ENCRYPTED, UNREADABLE, Workbook};

pub struct Book<'a> {
    values: Ods<Cursor<&'a [u8]>>,
    markups: Vec<Markup>,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], mut archive: Archive) -> Result<Self> {
        ensure!(!archive.text("META-INF/manifest.xml")?.contains("encryption-data"), ENCRYPTED);
        let mut scan = Scan::default();
        walk(&archive.text("content.xml")?, |node| scan.visit(node))?;
        super::super::room::to_unpack(scan.bytes, scan.cells())?;
        Ok(Self { values: Ods::new(Cursor::new(bytes)).context(UNREADABLE)?, markups: scan.markups })
    }
}

impl Workbook for Book<'_> {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.values.sheets_metadata()
    }

    fn read(&mut self, at: usize, room: &mut Room) -> Result<Sheet> {
        let markup = std::mem::take(self.markups.get_mut(at).context(UNREADABLE)?);
        let range = self.values.worksheet_range(&self.sheets()[at].name.clone()).context(UNREADABLE)?;
        Sheet::new(markup, cells_of(&range).map(Ok), room)
    }
}

/// Finds the markup, and holds the file to the limits: it can repeat a cell or a row millions of times in a few bytes,
/// and the crate expands every sheet.
#[derive(Default)]
struct Scan {
    markups: Vec<Markup>,
    markup: Markup,
    is_named: bool,
    place: Place,
    /// How often the present row and cell stand.
    repeats: Place,
    cell: Cell,
    /// The rows and columns up to the last filled cell.
    extent: Place,
    earlier_cells: usize,
    bytes: usize,
}

#[derive(Default)]
struct Cell {
    number: Option<f64>,
    is_bare_formula: bool,
    is_in_comment: bool,
    text: String,
}

impl Scan {
    fn visit(&mut self, node: Node) -> Result<()> {
        let repeats = |tag: &Tag, name: &str| tag.number(name).unwrap_or(1).max(1);
        match node {
            Node::Open("table", tag) => {
                self.earlier_cells = self.cells();
                (self.is_named, self.place, self.extent) = (tag.get("name").is_some(), (0, 0), (0, 0));
            }
            Node::Close("table") => {
                self.markups.extend(std::mem::take(&mut self.is_named).then_some(std::mem::take(&mut self.markup)));
            }
            Node::Open("table-row", tag) => {
                self.cell = Cell::default();
                (self.place.1, self.repeats) = (0, (repeats(&tag, "number-rows-repeated"), 1));
                if tag.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    self.markup.hidden.push(self.place.0..self.end().0);
                }
            }
            Node::Close("table-row") => (self.place.0, self.repeats) = (self.end().0, (1, 1)),
            Node::Open("table-cell" | "covered-table-cell", tag) => {
                self.repeats.1 = repeats(&tag, "number-columns-repeated");
                self.open_cell(&tag)?;
            }
            Node::Close("table-cell" | "covered-table-cell") => self.close_cell(),
            Node::Open("annotation", _) => self.cell.is_in_comment = true,
            Node::Close("annotation") => self.cell.is_in_comment = false,
            Node::Open("s", tag) => self.add_bytes(self.copies().saturating_mul(repeats(&tag, "c")))?,
            Node::Text(text) => {
                self.add_bytes(self.copies().saturating_mul(text.trim().len()))?;
                if !self.cell.is_in_comment {
                    self.cell.text.push_str(text);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &Tag) -> Result<()> {
        let values = ["value", "string-value", "boolean-value", "date-value", "time-value"];
        let (has_value, is_formula) = (values.iter().any(|name| tag.get(name).is_some()), tag.get("formula").is_some());
        let has_type = tag.get("value-type").is_some();
        let number = tag.get("value").and_then(|value| value.parse().ok());
        // Only a formula that was calculated has the type of its result.
        let is_text = tag.get("value-type").is_some_and(|kind| kind == "string");
        self.cell = Cell { number, is_bare_formula: is_formula && !has_value && !is_text, ..Cell::default() };
        self.markup.merge(
            self.place,
            self.place.0.saturating_add(tag.number("number-rows-spanned").unwrap_or(1)).saturating_sub(1),
        );
        if has_value || has_type || is_formula {
            self.extent = (self.end().0, self.extent.1.max(self.end().1));
            ensure!(self.cells() <= MAX_CELLS, "it is over the limit of {MAX_CELLS} cells");
            self.add_bytes((self.copies() - 1).saturating_mul(tag.bytes()))?;
        }
        Ok(())
    }

    fn close_cell(&mut self) {
        let (cell, (top, left), (bottom, right)) = (std::mem::take(&mut self.cell), self.place, self.end());
        let places = (top..bottom).flat_map(|row| (left..right).map(move |column| (row, column)));
        if cell.is_bare_formula && cell.text.trim().is_empty() {
            self.markup.uncalculated.extend(places);
        } else if let Some(shown) = cell.number.and_then(|number| Shown::of_text(cell.text.trim(), number)) {
            self.markup.units.extend(places.map(|place| (place, shown)));
        }
        (self.place.1, self.repeats.1) = (right, 1);
    }

    /// The row and the column after the present cell and its copies.
    fn end(&self) -> Place {
        (self.place.0.saturating_add(self.repeats.0), self.place.1.saturating_add(self.repeats.1))
    }

    fn copies(&self) -> usize {
        self.repeats.0.saturating_mul(self.repeats.1).max(1)
    }

    fn cells(&self) -> usize {
        self.earlier_cells.saturating_add(self.extent.0.saturating_mul(self.extent.1))
    }

    fn add_bytes(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        ensure!(self.bytes <= MAX_BYTES, "unzipped, it is larger than the limit of {MAX_PROBLEM_MIB} MiB");
        Ok(())
    }
}
