//! Reads a sheet of an `.xlsx`, `.xls` or `.ods` workbook as a table, within the limits of one.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail, ensure};
use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx};
use zip::ZipArchive;

use super::notes::{Notes, listed};
use super::spec::Spec;
use super::table::grid::{MAX_CELLS, MAX_COLUMNS, Row, keep};
use super::table::units::as_typed;
use super::table::{self, Table};
use super::text::MAX_PROBLEM_MIB;
use super::{Settings, quoted};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
const MAX_BYTES: u64 = MAX_PROBLEM_MIB << 20;
const UNREADABLE: &str = "it is no .xlsx, .xls or .ods workbook that can be opened; save the sheet as CSV";

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn parse(bytes: &[u8], settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    // A damaged file can make the crate panic.
    let found = catch_unwind(AssertUnwindSafe(|| find_table(&mut open(bytes)?, settings, notes)));
    let (name, table) = found.unwrap_or_else(|_| Err(anyhow!(UNREADABLE)))?;
    table::read(&table, settings, notes).with_context(|| format!("sheet {}", quoted(&name)))
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let source = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_FILE) {
        super::room::to_parse(bytes.len())?;
        return Ok(Sheets::Xls(Xls::new(source).context(UNREADABLE)?));
    }
    let mut archive = ZipArchive::new(source.clone()).context(UNREADABLE)?;
    // The sizes that an archive states need not be true.
    let mut room = MAX_BYTES;
    for at in 0..archive.len() {
        let mut part = archive.by_index(at).context(UNREADABLE)?.take(room + 1);
        let size = io::copy(&mut part, &mut io::sink()).context(UNREADABLE)?;
        ensure!(size <= room, "unzipped, it is larger than the limit of {MAX_PROBLEM_MIB} MiB");
        room -= size;
    }
    super::room::to_parse((MAX_BYTES - room) as usize)?;
    let mut content = Vec::new();
    let Ok(mut part) = archive.by_name("content.xml") else {
        return Ok(Sheets::Xlsx(Xlsx::new(source).context(UNREADABLE)?));
    };
    part.read_to_end(&mut content)?;
    check_repeats(&String::from_utf8_lossy(&content))?;
    Ok(Sheets::Ods(Ods::new(source).context(UNREADABLE)?))
}

/// An `.ods` file can repeat a cell or a row millions of times in a few bytes, and the crate expands every sheet.
fn check_repeats(content: &str) -> Result<()> {
    let repeats = |tag: &str, attribute: &str| {
        let digits = tag.split_once(attribute)?.1.split(['"', '\'']).nth(1)?;
        digits.trim().parse::<f64>().ok().filter(|times| *times >= 1.0)
    };
    let (mut rows, mut columns, mut row_repeats, mut cell_repeats) = (0.0, 0.0, 1.0, 1.0);
    let (mut extent, mut earlier_cells, mut bytes) = ([0.0_f64; 2], 0.0, 0.0);
    for piece in content.split('<') {
        let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
        match tag.split([' ', '\t', '\r', '\n', '/']).next().unwrap_or_default() {
            "table:table" => (earlier_cells, extent, rows) = (earlier_cells + extent[0] * extent[1], [0.0; 2], 0.0),
            "table:table-row" => {
                row_repeats = repeats(tag, "number-rows-repeated").unwrap_or(1.0);
                (rows, columns) = (rows + row_repeats, 0.0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                cell_repeats = repeats(tag, "number-columns-repeated").unwrap_or(1.0);
                columns += cell_repeats;
                if tag.contains("value") || tag.contains("formula") {
                    extent = [rows, extent[1].max(columns)];
                    bytes += (row_repeats * cell_repeats - 1.0) * tag.len() as f64;
                }
            }
            "text:s" => bytes += row_repeats * cell_repeats * repeats(tag, "text:c").unwrap_or(1.0),
            _ => {}
        }
        bytes += row_repeats * cell_repeats * text.trim().len() as f64;
        ensure!(earlier_cells + extent[0] * extent[1] <= MAX_CELLS as f64, "it is over the limit of {MAX_CELLS} cells");
        ensure!(bytes <= MAX_BYTES as f64, "unzipped, it is larger than the limit of {MAX_PROBLEM_MIB} MiB");
    }
    Ok(())
}

/// The sheet that `--sheet` names, or else the first visible one that holds a table of boxes.
fn find_table(workbook: &mut Workbook, settings: &Settings, notes: &mut Notes) -> Result<(String, Table)> {
    let sheets: Vec<_> = workbook.sheets_metadata().iter().filter(|s| s.typ == SheetType::WorkSheet).cloned().collect();
    let names = || listed("sheet", sheets.iter().map(|sheet| quoted(&sheet.name)));
    // One allowance for all sheets, since many may share one part of the archive.
    let mut room = Room { cells: MAX_CELLS, bytes: MAX_BYTES as usize };
    let mut load = |name: &str| {
        let table = rows(workbook, name, &mut room).and_then(|rows| Table::of_sheet(rows, &settings.columns));
        table.with_context(|| format!("sheet {}", quoted(name)))
    };
    if let Some(wanted) = &settings.sheet {
        let by_name = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let sheet = by_name.or_else(|| sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
        let sheet =
            sheet.with_context(|| format!("--sheet: there is no sheet {}; it has {}", quoted(wanted), names()))?;
        return Ok((sheet.name.clone(), load(&sheet.name)?));
    }
    let (mut first, mut others, mut first_error) = (None, Vec::new(), None);
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        match load(&sheet.name) {
            Ok(table) if table.body.is_empty() && sheets.len() > 1 => {}
            Ok(table) if first.is_none() => first = Some((sheet.name.clone(), table)),
            Ok(_) => others.push(quoted(&sheet.name)),
            Err(error) if error.is::<PastLimit>() && first.is_none() => return Err(error),
            Err(error) if error.is::<PastLimit>() => {
                others.push(quoted(&sheet.name));
                break;
            }
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    let Some((name, table)) = first else {
        bail!(first_error.unwrap_or_else(|| anyhow!("there are no boxes in {}", names())))
    };
    if !others.is_empty() {
        let others = listed("sheet", others.into_iter());
        notes.warn(format!("only sheet {} was read, and {others} may hold boxes too; --sheet chooses", quoted(&name)));
    } else if sheets.len() > 1 {
        notes.note(format!("read sheet {}", quoted(&name)));
    }
    Ok((name, table))
}

/// What is left of the limits.
struct Room {
    cells: usize,
    bytes: usize,
}

/// Marks the errors after which no other sheet is tried.
#[derive(Debug)]
struct PastLimit;

impl std::fmt::Display for PastLimit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("it is too large")
    }
}

fn rows(workbook: &mut Workbook, name: &str, room: &mut Room) -> Result<Vec<Row>> {
    let mut rows: Vec<Row> = Vec::new();
    let mut add = |(line, column): (u32, u32), value: &Data| {
        let (number, column) = (line as usize + 1, column as usize);
        let (text, is_number) = match value {
            Data::Float(value) => (as_typed(*value).to_string(), true),
            Data::Int(value) => (value.to_string(), true),
            // Its serial number would pass for a size.
            Data::DateTime(_) => ("a date".to_owned(), false),
            other => (other.to_string(), false),
        };
        if text.trim().is_empty() {
            return Ok(());
        }
        ensure!(column < MAX_COLUMNS, "row {number} is over the limit of {MAX_COLUMNS} columns");
        if rows.last().is_none_or(|row| row.number != number) {
            keep(&mut rows, Row::new(number, []))?;
        }
        let row = rows.last_mut().context(UNREADABLE)?;
        let skipped = column.checked_sub(row.width()).context(UNREADABLE)?;
        room.cells = room
            .cells
            .checked_sub(skipped + 1)
            .with_context(|| format!("it is over the limit of {MAX_CELLS} cells"))?;
        room.bytes = room
            .bytes
            .checked_sub(text.len())
            .with_context(|| format!("its text is over the limit of {MAX_PROBLEM_MIB} MiB"))?;
        (0..skipped).for_each(|_| row.push("", false));
        row.push(&text, is_number);
        Ok(())
    };
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range would fill the space between two cells that are far apart.
        let mut cells = workbook.worksheet_cells_reader(name).context(UNREADABLE)?;
        while let Some(cell) = cells.next_cell().context(UNREADABLE)? {
            if *cell.get_value() != DataRef::Empty {
                add(cell.get_position(), &cell.get_value().clone().into()).context(PastLimit)?;
            }
        }
    } else {
        let range = workbook.worksheet_range(name).context(UNREADABLE)?;
        let (top, left) = range.start().unwrap_or_default();
        for (line, column, value) in range.used_cells() {
            add((top + line as u32, left + column as u32), value).context(PastLimit)?;
        }
    }
    Ok(rows)
}
