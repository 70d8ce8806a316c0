//! Excel's binary workbooks ([MS-XLS]).

use std::collections::HashMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Reader, Xls, XlsError, XlsOptions};
use cfb::CompoundFile;
use encoding_rs::UTF_16LE;

use super::super::room;
use super::super::table::grid::MAX_CELLS;
use super::number_format::Shown;
use super::sheet::{Markup, Room, Sheet, cells_of};
use super::{ENCRYPTED, UNREADABLE, Workbook};

const COLUMNS: usize = 256;

// The types of record.
const FORMULA: usize = 0x0006;
const EOF: usize = 0x000A;
const FILE_PASS: usize = 0x002F;
const CONTINUE: usize = 0x003C;
const BOUND_SHEET: usize = 0x0085;
const MUL_RK: usize = 0x00BD;
const RSTRING: usize = 0x00D6;
const XF: usize = 0x00E0;
const MERGE_CELLS: usize = 0x00E5;
const SST: usize = 0x00FC;
const LABEL_SST: usize = 0x00FD;
const RECALC_ID: usize = 0x01C1;
const NUMBER: usize = 0x0203;
const LABEL: usize = 0x0204;
const BOOL_ERR: usize = 0x0205;
const ROW: usize = 0x0208;
const RK: usize = 0x027E;
const FORMAT: usize = 0x041E;
const BOF: usize = 0x0809;

pub struct Book {
    values: Xls<Cursor<Vec<u8>>>,
    sheets: Vec<Scan>,
}

/// What the records before the sheets say.
#[derive(Default)]
struct Globals {
    sheet_starts: Vec<usize>,
    /// The unit that each style shows.
    units: Vec<Option<Shown>>,
    /// The letters in each of the strings that cells share.
    string_lengths: Vec<usize>,
    /// A spreadsheet program has calculated the file.
    is_calculated: bool,
}

#[derive(Default)]
struct Scan {
    markup: Markup,
    /// The rows that have cells.
    rows: Vec<usize>,
    width: usize,
}

impl Book {
    pub fn open(bytes: &[u8]) -> Result<Self> {
        room::to_parse(bytes.len())?;
        let mut stream = workbook_stream(bytes)?;
        let globals = globals(&stream)?;
        let mut starts: Vec<(usize, usize)> = globals.sheet_starts.iter().copied().zip(0..).collect();
        starts.sort_unstable();
        let (mut sheets, mut end): (Vec<Scan>, _) = (starts.iter().map(|_| Scan::default()).collect(), 0);
        let mut room = Room::new();
        for (start, at) in starts {
            ensure!(start >= end, UNREADABLE);
            (sheets[at], end) = scan(&mut stream, start, &globals, &mut room)?;
        }
        let cells: usize = sheets.iter().map(|sheet| sheet.rows.len() * sheet.width).sum();
        // The crate refuses more.
        room::to_unpack(bytes.len(), cells.min(MAX_CELLS))?;
        let mut file = CompoundFile::create(Cursor::new(Vec::new()))?;
        file.create_stream("Workbook")?.write_all(&stream)?;
        let mut options = XlsOptions::default();
        options.max_cells = MAX_CELLS;
        match Xls::new_with_options(file.into_inner(), options) {
            Err(XlsError::CellLimitExceeded { .. }) => bail!("it is over the limit of {MAX_CELLS} cells"),
            values => Ok(Self { values: values.context(UNREADABLE)?, sheets }),
        }
    }
}

impl Workbook for Book {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.values.sheets_metadata()
    }

    fn read(&mut self, at: usize, room: &mut Room) -> Result<Sheet> {
        let Scan { markup, rows, .. } = std::mem::take(self.sheets.get_mut(at).context(UNREADABLE)?);
        let range = self.values.worksheet_range(&self.sheets()[at].name.clone()).context(UNREADABLE)?;
        let cells =
            cells_of(&range).map(|((row, column), value)| Ok(((*rows.get(row).context(UNREADABLE)?, column), value)));
        Sheet::new(markup, cells, room)
    }
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).context(UNREADABLE)?;
    // An `.xlsx` file with a password is wrapped in this format.
    ensure!(!file.is_stream("EncryptedPackage"), ENCRYPTED);
    let part = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")).context(UNREADABLE)?;
    let mut stream = Vec::new();
    part.take(bytes.len() as u64).read_to_end(&mut stream).context(UNREADABLE)?;
    Ok(stream)
}

/// The 16 bits at `at`, or 0 past the end.
fn word(data: &[u8], at: usize) -> usize {
    data.get(at..at + 2).map_or(0, |bytes| usize::from(u16::from_le_bytes([bytes[0], bytes[1]])))
}

/// Each record's type, and where its data lie.
fn records(stream: &[u8], mut at: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    std::iter::from_fn(move || {
        let head = stream.get(at..)?.get(..4)?;
        let data = at + 4..at + 4 + word(head, 2);
        at = data.end;
        (at <= stream.len()).then_some((word(head, 0), data))
    })
}

fn globals(stream: &[u8]) -> Result<Globals> {
    let (mut globals, mut formats, mut has_unicode) = (Globals::default(), HashMap::new(), true);
    for (kind, range) in records(stream, 0).take_while(|record| record.0 != EOF) {
        let data = &stream[range.clone()];
        match kind {
            BOF => has_unicode = word(data, 0) != 0x0500,
            FILE_PASS => bail!(ENCRYPTED),
            SST => {
                let more = records(stream, range.end).take_while(|record| record.0 == CONTINUE);
                globals.string_lengths = string_lengths(data, more.map(|record| &stream[record.1]));
            }
            RECALC_ID => globals.is_calculated = true,
            BOUND_SHEET => globals.sheet_starts.push(word(data, 0) | word(data, 2) << 16),
            FORMAT => {
                let text = data.get(if has_unicode { 5 } else { 3 }..).unwrap_or_default();
                let code = match has_unicode && data.get(4).is_some_and(|flags| flags & 1 == 1) {
                    true => UTF_16LE.decode_without_bom_handling(text).0,
                    false => encoding_rs::mem::decode_latin1(text),
                };
                formats.insert(word(data, 0), Shown::of_code(&code));
            }
            XF => globals.units.push(formats.get(&word(data, 2)).copied().flatten()),
            _ => {}
        }
    }
    Ok(globals)
}

/// The letters in each string of the table that starts in `first` and goes on in the `more` records.
fn string_lengths<'a>(first: &'a [u8], mut more: impl Iterator<Item = &'a [u8]>) -> Vec<usize> {
    let (mut lengths, mut rest) = (Vec::new(), first.get(8..).unwrap_or_default());
    let mut step = || {
        while rest.is_empty() {
            rest = more.next()?;
        }
        let (mut letters, mut flags) = (word(rest, 0), *rest.get(2)?);
        lengths.push(letters);
        let (runs, phonetic) = (usize::from(flags >> 3 & 1), usize::from(flags >> 2 & 1));
        let after_runs = 3 + 2 * runs;
        let mut trailer =
            4 * runs * word(rest, 3) + phonetic * (word(rest, after_runs) | word(rest, after_runs + 2) << 16);
        rest = rest.get(after_runs + 4 * phonetic..)?;
        // Each further record says anew whether a letter takes one byte or two.
        while letters << (flags & 1) > rest.len() {
            letters -= rest.len() >> (flags & 1);
            (flags, rest) = more.next()?.split_first().map(|(flags, rest)| (*flags, rest))?;
        }
        rest = &rest[letters << (flags & 1)..];
        while trailer > rest.len() {
            (trailer, rest) = (trailer - rest.len(), more.next()?);
        }
        rest = &rest[trailer..];
        Some(())
    };
    while step().is_some() {}
    lengths
}

/// Reads the markup of the sheet at `start`, and gives its end.
///
/// It also numbers the rows anew, without gaps, since the crate fills the space between cells that are far apart.
fn scan(stream: &mut [u8], start: usize, globals: &Globals, room: &mut Room) -> Result<(Scan, usize)> {
    let (mut markup, mut cells, mut depth, mut end) = (Markup::default(), Vec::new(), 0, start);
    let mut width = 0;
    for (kind, range) in records(stream, start) {
        let data = &stream[range.clone()];
        let (row, column) = (word(data, 0), word(data, 2));
        end = range.end;
        match kind {
            BOF => depth += 1,
            EOF if depth <= 1 => break,
            EOF => depth -= 1,
            // The records of a chart.
            _ if depth > 1 => {}
            ROW if word(data, 12) & 0x20 != 0 => markup.hidden.push(row..row + 1),
            MERGE_CELLS => {
                for range in data.get(2..).unwrap_or_default().chunks_exact(8) {
                    markup.merge((word(range, 0), word(range, 4)), word(range, 2));
                }
            }
            FORMULA | MUL_RK | RSTRING | LABEL_SST | NUMBER | LABEL | BOOL_ERR | RK => {
                ensure!(data.len() >= 6 && column < COLUMNS, UNREADABLE);
                let count = if kind == MUL_RK { (data.len() - 6) / 6 } else { 1 };
                // The crate subtracts such a record's first column from its last, unchecked.
                ensure!(kind != MUL_RK || count > 0 && word(data, data.len() - 2) == column + count - 1, UNREADABLE);
                cells.push((row, range.start));
                for k in 0..count {
                    width = width.max(column + k + 1);
                    let unit = globals.units.get(word(data, 4 + 6 * k)).copied().flatten();
                    markup.units.extend(unit.map(|unit| ((row, column + k), unit)));
                }
                if kind == LABEL_SST {
                    // The crate copies a shared string for each cell.
                    let string = word(data, 6) | word(data, 8) << 16;
                    room.take_text(globals.string_lengths.get(string).copied().unwrap_or(0))?;
                } else if kind == FORMULA {
                    let is_empty_text = matches!(data.get(6..14), Some([3, .., 0xFF, 0xFF]));
                    markup.add_result((row, column), is_empty_text || data.get(6..14) == Some(&[0; 8]));
                }
            }
            _ => {}
        }
    }
    if !globals.is_calculated {
        markup.distrust_zeros();
    }
    cells.sort_unstable();
    let mut rows = Vec::new();
    for row in cells.chunk_by(|a, b| a.0 == b.0) {
        row.iter().for_each(|&(_, at)| stream[at..at + 2].copy_from_slice(&(rows.len() as u16).to_le_bytes()));
        rows.push(row[0].0);
    }
    Ok((Scan { markup, rows, width }, end))
}
