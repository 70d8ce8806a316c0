//! Reads a sheet of an `.xlsx`, `.xls` or `.ods` workbook as a table, within the limits of one.
//!
//! The crate `calamine` gives the values. Each format's module finds what it leaves out, the `Markup`, and `sheet`
//! puts the two together.

mod archive;
mod number_format;
mod ods;
mod sheet;
mod xls;
mod xlsx;

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail};
use calamine::{SheetType, SheetVisible};

use super::notes::{Notes, listed};
use super::spec::Spec;
use super::table::{self, Table};
use super::{Settings, quoted};
use archive::Archive;
use sheet::{PastLimit, Room, Sheet};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
const UNREADABLE: &str = "it is no .xlsx, .xls or .ods workbook that can be opened; save the sheet as CSV";
const ENCRYPTED: &str = "the workbook has a password; save a copy without one";

trait Workbook {
    fn sheets(&self) -> &[calamine::Sheet];
    /// The sheet at this place in `sheets`.
    fn read(&mut self, at: usize, room: &mut Room) -> Result<Sheet>;
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn parse(bytes: &[u8], settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    // A damaged file can make the crate panic.
    let found = catch_unwind(AssertUnwindSafe(|| find_table(open(bytes)?.as_mut(), settings, notes)));
    let (name, table) = found.unwrap_or_else(|_| Err(anyhow!(UNREADABLE)))?;
    table::read(table, settings, notes).with_context(|| format!("sheet {}", quoted(&name)))
}

fn open(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok(Box::new(xls::Book::open(bytes)?));
    }
    let archive = Archive::open(bytes)?;
    Ok(match archive.has("content.xml") || archive.has("encrypted-package") {
        true => Box::new(ods::Book::open(bytes, archive)?),
        false => Box::new(xlsx::Book::open(bytes, archive)?),
    })
}

/// The sheet that `--sheet` names, or else the first visible one that holds a table of boxes.
fn find_table(workbook: &mut dyn Workbook, settings: &Settings, notes: &mut Notes) -> Result<(String, Table)> {
    let sheets = workbook.sheets().iter().cloned().enumerate();
    let sheets: Vec<_> = sheets.filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet).collect();
    let names = || listed("sheet", sheets.iter().map(|(_, sheet)| quoted(&sheet.name)));
    // One allowance for all sheets, since many may share one part of the archive.
    let mut room = Room::new();
    let mut load = |at: usize, name: &str| {
        let table = workbook.read(at, &mut room).and_then(|sheet| sheet.table(&settings.columns));
        table.with_context(|| format!("sheet {}", quoted(name)))
    };
    if let Some(wanted) = &settings.sheet {
        let by_name = sheets.iter().find(|(_, sheet)| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let sheet = by_name.or_else(|| sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
        let (at, sheet) =
            sheet.with_context(|| format!("--sheet: there is no sheet {}; it has {}", quoted(wanted), names()))?;
        return Ok((sheet.name.clone(), load(*at, &sheet.name)?));
    }
    let (mut first, mut others, mut first_error) = (None::<(String, Table)>, Vec::new(), None);
    for (at, sheet) in sheets.iter().filter(|(_, sheet)| sheet.visible == SheetVisible::Visible) {
        match load(*at, &sheet.name) {
            Ok(table) if table.body.is_empty() && sheets.len() > 1 => {}
            Ok(table) if first.is_none() => first = Some((sheet.name.clone(), table)),
            // A sheet of cylinders alone was once passed over, and stored results depend on that.
            Ok(table)
                if !table.header.is_of_cylinders && first.as_ref().is_some_and(|own| own.1.header.is_of_cylinders) =>
            {
                others.extend(first.replace((sheet.name.clone(), table)).map(|own| quoted(&own.0)));
            }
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
