//! Finds the header, and with it the delimiter.

use anyhow::{Result, bail};

use super::super::quoted;
use super::grid::{BLANKS, GAPS, Grid, Row, keep};
use super::heading::{Heading, Role};
use super::measure::{Form, Measure, sizes};
use super::merged::Merged;
use super::round::{is_diameter, marked};
use super::stated::Choices;
use super::units::{Kind, Unit};

/// The header is sought in this many rows that are not empty, within the first bytes.
const SOUGHT_ROWS: usize = 100;
const SOUGHT_BYTES: usize = 1 << 18;
/// A header should have sizes in one of this many rows under it.
const ROWS_TO_SIZES: usize = 20;

pub struct Table {
    /// `None` for a workbook's sheet.
    pub delimiter: Option<u8>,
    pub header: Header,
    pub above: Vec<Row>,
    /// The rows under the header, without comments and ruled lines.
    pub body: Vec<Row>,
    pub merged: Vec<Merged>,
}

#[derive(Clone)]
pub struct Header {
    /// Two rows are joined into one, with the number of the first. A table without a header has row 0.
    pub titles: Row,
    pub headings: Vec<Heading>,
    last_row: usize,
    /// Whether only the sizes of cylinders were found under it.
    pub is_of_cylinders: bool,
}

/// The greater, the likelier a header: it has sizes under it, its cells are not mere words, and many are known.
type Merit = (Under, bool, usize);

/// The sizes under a header. Those of cylinders alone count less, so that a table of boxes beside them is still found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Under {
    Nothing,
    Cylinders,
    Boxes,
}

impl Table {
    pub fn of_text(text: &str, choices: &Choices) -> Result<Self> {
        let end = (0..=text.len().min(SOUGHT_BYTES)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let header_for = |delimiter: u8| {
            let grid = Grid::new(&text[..end], delimiter).ok()?;
            let rows: Vec<Row> = grid.rows().take(SOUGHT_ROWS + ROWS_TO_SIZES).flatten().collect();
            find(&rows, Some(delimiter), choices).map(|(merit, header)| (merit, delimiter, header))
        };
        let load = |delimiter: u8, header| Self::new(Grid::new(text, delimiter)?.rows(), Some(delimiter), header);
        // The delimiters that are not in the text all give one column, so one of them is enough.
        let is_in_text = |delimiter: &u8| text.as_bytes()[..end].contains(delimiter);
        let marks = [b'|', b',', b';', b'\t'];
        let absent = marks.into_iter().rfind(|mark| !is_in_text(mark));
        let marks = marks.into_iter().filter(|mark| is_in_text(mark) || Some(*mark) == absent);
        let marked = marks.filter_map(header_for).max_by_key(|found| found.0);
        // White space never beats a mark whose header has sizes under it.
        let spaces =
            [GAPS, BLANKS].into_iter().filter(|_| marked.as_ref().is_none_or(|found| found.0.0 == Under::Nothing));
        let spaced = spaces.filter_map(header_for).max_by_key(|found| found.0);
        let Some((_, delimiter, header)) = spaced.into_iter().chain(marked).max_by_key(|found| found.0) else {
            bail!(no_header(text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default()))
        };
        let table = load(delimiter, header)?;
        // Aligned columns may have single spaces inside their cells.
        if matches!(delimiter, BLANKS | GAPS)
            && table.even_rows() < table.body.len()
            && let Some((_, other, header)) = header_for(if delimiter == BLANKS { GAPS } else { BLANKS })
            && let Some(other) = load(other, header).ok().filter(|other| other.even_rows() > table.even_rows())
        {
            return Ok(other);
        }
        Ok(table)
    }

    pub fn of_sheet(rows: Vec<Row>, merged: Vec<Merged>, choices: &Choices) -> Result<Self> {
        match find(&rows[..rows.len().min(SOUGHT_ROWS + ROWS_TO_SIZES)], None, choices) {
            Some((_, header)) => Ok(Self { merged, ..Self::new(rows.into_iter().map(Ok), None, header)? }),
            None => bail!(no_header(&rows.first().map_or(Vec::new(), |row| row.cells().collect()).join(", "))),
        }
    }

    fn new(rows: impl Iterator<Item = Result<Row>>, delimiter: Option<u8>, mut header: Header) -> Result<Self> {
        let (mut above, mut body) = (Vec::new(), Vec::new());
        for row in rows {
            let row = row?;
            if row.number < header.titles.number {
                above.push(row);
            } else if row.number > header.last_row && !row.is_decoration(delimiter) {
                keep(&mut body, row)?;
            }
        }
        // In `# a b h`, the first mark heads the boxes' numbers or merely makes the line a comment.
        let lacks_a_cell = body.first().is_some_and(|row| row.width() + 1 == header.titles.width());
        if matches!(delimiter, Some(BLANKS | GAPS)) && header.titles.cell(0) == "#" && lacks_a_cell {
            header = Header::new(Row::new(header.titles.number, header.titles.cells().skip(1)), header.last_row);
        }
        Ok(Self { delimiter, header, above, body, merged: Vec::new() })
    }

    fn even_rows(&self) -> usize {
        self.body.iter().filter(|row| row.width() == self.header.titles.width()).count()
    }
}

fn no_header(first_row: &str) -> String {
    format!(
        "no header names the size columns, as length, width and height or L x W x H do; add one, or say what the \
         columns are, as in --columns name,length,width,height,count; the first row is {}",
        quoted(first_row)
    )
}

/// The row, or pair of rows, with the most known headings.
fn find(rows: &[Row], delimiter: Option<u8>, choices: &Choices) -> Option<(Merit, Header)> {
    let is_spaced = matches!(delimiter, Some(BLANKS | GAPS));
    let mut best: Option<(Merit, Header)> = None;
    if !rows.iter().any(|row| row.width() > 1 || is_size(row.cell(0))) {
        return None;
    }
    // A single row goes first, and so wins a tie.
    for height in [1, 2] {
        for (at, lines) in rows.windows(height).enumerate().take(SOUGHT_ROWS) {
            let top = if delimiter == Some(BLANKS) { with_units_attached(&lines[0]) } else { lines[0].clone() };
            let header = match lines {
                [_, under] if has_number(&top) || has_number(under) || under.is_decoration(delimiter) => continue,
                [_, under] if is_spaced && top.width() != under.width() => continue,
                [_, under] if is_title(&top, under) => continue,
                [_, under] => Header::new(joined(&top, under), under.number),
                _ => Header::new(top, lines[0].number),
            };
            let Some((under, known)) = header.merit(&rows[at + height..], choices, is_spaced) else { continue };
            let merit = (under, !is_spaced, known);
            if best.as_ref().is_none_or(|best| merit > best.0) {
                best = Some((merit, Header { is_of_cylinders: under == Under::Cylinders, ..header }));
            }
        }
    }
    let stated = || above_stated_sizes(rows, choices).map(|header| ((Under::Boxes, !is_spaced, 0), header));
    match best {
        Some(((Under::Cylinders, ..), _)) if choices.get("diameter").is_none() => stated().or(best),
        _ => best.or_else(stated),
    }
}

/// Where `--columns` gives the sizes by number: the row above the first that has them, or no row.
fn above_stated_sizes(rows: &[Row], choices: &Choices) -> Option<Header> {
    let stated = || choices.0.iter().filter(|choice| choice.is_size()).filter_map(|choice| choice.number());
    let diameter = choices.get("diameter").and_then(|choice| choice.number());
    stated().next().or(diameter)?;
    let has_sizes = |row: &Row| {
        let has_mark = stated().chain(diameter).any(|number| marked(row.cell(number - 1)).is_some());
        let has_all = stated().next().is_some() && stated().all(|number| is_size(row.cell(number - 1)));
        has_all || has_mark || diameter.is_some_and(|number| is_size(row.cell(number - 1)))
    };
    let first = rows.iter().position(has_sizes)?;
    let above = rows[..first].iter().rfind(|row| 2 * row.filled_width() > rows[first].filled_width());
    Some(match above {
        Some(row) => Header::new(row.clone(), row.number),
        None => Header::new(Row::new(0, rows[first].cells().map(|_| "")), 0),
    })
}

pub fn is_size(cell: &str) -> bool {
    Measure::of(cell, Form::Length).is_some() || sizes(cell).is_some()
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_size)
}

/// A row with only its first cell is the table's title, unless that says `Dimensions` above the first of them.
fn is_title(top: &Row, under: &Row) -> bool {
    let role = |row: &Row| Heading::of(row.cell(0)).role;
    top.filled_width() == 1 && (role(top), role(under)) != (Some(Role::Sizes), Some(Role::Edge))
}

/// Joins two rows. A heading such as `Dimensions (cm)` spans the empty cells to its right, as merged cells do.
fn joined(top: &Row, under: &Row) -> Row {
    let (mut titles, mut spanning) = (Row::new(top.number, []), "");
    for at in 0..top.width().max(under.width()) {
        let (upper, lower) = (top.cell(at), under.cell(at));
        let upper = if upper.is_empty() && !lower.is_empty() { spanning } else { upper };
        spanning = if lower.is_empty() || upper.len() > 100 { "" } else { upper };
        let both = format!("{upper} {lower}");
        let kept = [both.as_str(), lower, upper].into_iter().find(|title| Heading::of(title).role.is_some());
        titles.push(kept.unwrap_or(&both), false);
    }
    titles
}

/// Keeps `a (mm)` as one heading where white space separates the cells.
fn with_units_attached(row: &Row) -> Row {
    let mut cells: Vec<String> = row.cells().map(String::from).collect();
    cells.dedup_by(|next, heading| {
        let is_length_unit = Unit::named(next).is_some_and(|unit| unit.kind == Kind::Length);
        let is_unit = next.starts_with(['(', '[']) || is_length_unit || next == "kg";
        if is_unit {
            heading.extend([" ", next]);
        }
        is_unit
    });
    Row::new(row.number, cells.iter().map(String::as_str))
}

impl Header {
    fn new(titles: Row, last_row: usize) -> Self {
        let mut headings: Vec<Heading> = titles.cells().map(Heading::of).collect();
        // French heads its columns `L`, `l` and `H`.
        let has_width = headings.iter().any(|heading| matches!(heading.edges[..], ['w' | 'W' | 'b']));
        let mut ells = headings.iter_mut().zip(titles.cells()).filter(|(heading, _)| heading.edges == ['l']);
        if let (Some((_, first)), Some((second, title)), false) = (ells.next(), ells.next(), has_width)
            && first.starts_with('L')
            && title.starts_with('l')
        {
            second.edges = vec!['w'];
        }
        drop(ells);
        Self { titles, headings, last_row, is_of_cylinders: false }
    }

    /// Whether sizes stand under it, and how much of it is known. `None` if it does not name the sizes.
    fn merit(&self, below: &[Row], choices: &Choices, is_spaced: bool) -> Option<(Under, usize)> {
        let below = &below[..below.len().min(ROWS_TO_SIZES)];
        let named = choices.0.iter().filter(|choice| choice.is_size() && choice.number().is_none());
        let named: Vec<(Role, usize)> =
            named.filter_map(|choice| Some((choice.role, *choice.matches(&self.titles).first()?))).collect();
        let known = self.headings.iter().enumerate().filter_map(|(at, heading)| Some((heading.role?, at)));
        let columns = |role: Role| known.clone().chain(named.clone()).filter(move |c| c.0 == role).map(|c| c.1);
        // Spaces inside cells shift the columns, so there any cell may hold the size.
        let holds = |at: usize| below.iter().any(|row| if is_spaced { has_number(row) } else { is_size(row.cell(at)) });
        let holds_all = |at: usize| {
            let spans = self.titles.cell(at + 1).is_empty();
            below
                .iter()
                .any(|row| sizes(row.cell(at)).is_some() || (spans && (at..at + 3).all(|k| is_size(row.cell(k)))))
        };
        let has_sizes = match columns(Role::Edge).count() {
            _ if columns(Role::Sizes).any(holds_all) => Some(true),
            0 | 1 => None,
            _ => Some(columns(Role::Edge).take(ROWS_TO_SIZES).any(holds)),
        };
        let (under, of_cylinders) = match has_sizes {
            Some(true) => (Under::Boxes, 0),
            _ => match self.worth_of_cylinders(below, choices, holds) {
                Some(worth) => (Under::Cylinders, worth),
                None => (has_sizes.map(|_| Under::Nothing)?, 0),
            },
        };
        let worth = |heading: &Heading| match heading.role {
            Some(_) => 2 + usize::from(heading.unit.is_some()),
            None => 0,
        };
        Some((under, self.headings.iter().map(worth).sum::<usize>() + 4 * named.len() + of_cylinders))
    }

    /// What it adds to the merit that it heads diameters. `holds` tells whether a column has sizes.
    fn worth_of_cylinders(&self, below: &[Row], choices: &Choices, holds: impl Fn(usize) -> bool) -> Option<usize> {
        let (titles, headings) = (&self.titles, &self.headings);
        // One column is enough for circles, but with the wrong delimiter `12,20` or `595 880` is a number too.
        let is_split = titles.cells().filter(|title| !title.is_empty() && Unit::named(title).is_none()).count() > 1;
        let is_headed = |&at: &usize| {
            let (title, is_alone) = (titles.cell(at), matches!(headings[at].edges[..], [] | ['d']));
            (is_split || is_alone) && !title.contains(char::is_numeric) && is_diameter(title, &headings[at])
        };
        let holds_mark = |at: usize| below.iter().any(|row| marked(row.cell(at)).is_some());
        let stated = choices.get("diameter").filter(|choice| choice.number().is_none());
        let found = stated.map_or_else(|| (0..headings.len()).filter(is_headed).collect(), |own| own.matches(titles));
        let joints = (0..headings.len()).filter(|&at| headings[at].role == Some(Role::Sizes));
        let worth = match found.into_iter().take(ROWS_TO_SIZES).find(|&at| holds(at) || holds_mark(at)) {
            Some(at) => 2 + usize::from(headings[at].unit.is_some()),
            None => joints.take(ROWS_TO_SIZES).any(holds_mark).then_some(0)?,
        };
        Some(worth + 4 * usize::from(is_split))
    }
}
