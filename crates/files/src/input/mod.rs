//! Reads a problem from a problem file, a table, a workbook, or a result whose loaded containers become boxes.

pub mod notes;
pub mod room;
pub mod settings;
pub mod table;
pub mod text;
mod workbook;

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use boxpack_problem::spec::{self, Spec, quoted};
use encoding_rs::Encoding;

use crate::result;
use notes::Notes;
use table::units::Unit;
use table::{Choices, DecimalMark, Table};

/// What the flags say of a file, where its content leaves something open.
#[derive(Default)]
pub struct Settings {
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<DecimalMark>,
    pub sheet: Option<String>,
    pub columns: Choices,
    /// The rows that are no boxes.
    pub totals: Option<Vec<usize>>,
    /// The units of the numbers that have none.
    pub length_unit: Option<Unit>,
    pub weight_unit: Option<Unit>,
    /// Leaves out the rows that lack a size or a weight.
    pub skip_incomplete: bool,
    /// Leaves out the rows that a workbook hides.
    pub skip_hidden: bool,
    pub unneeded: Unneeded,
}

/// What will have no bearing on the packing, so that a faulty column of it is no reason to refuse a table.
#[derive(Clone, Copy, Default)]
pub struct Unneeded {
    pub weights: bool,
    pub loads: bool,
    pub values: bool,
}

/// How a message names a file.
pub fn source_name(path: &Path) -> String {
    if text::is_dash(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn read(path: &Path, settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    let spec = text::read(path, text::MAX_PROBLEM_MIB).and_then(|bytes| parse(&bytes, settings, notes));
    let mut spec = spec.with_context(|| source_name(path))?;
    spec.origin.file = path.file_stem().filter(|_| !text::is_dash(path)).map(|stem| stem.to_string_lossy().into());
    Ok(spec)
}

/// The problem keeps a copy of the `notes`, which the caller has after a failure too.
pub fn parse(bytes: &[u8], settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    let mut spec = by_content(bytes, settings, notes)?;
    ensure!(spec.count() > 0, "there are no boxes");
    spec.origin.notes = notes.lines();
    Ok(spec)
}

fn by_content(bytes: &[u8], settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    if workbook::is_workbook(bytes) {
        return workbook::parse(bytes, settings, notes);
    }
    ensure!(settings.sheet.is_none(), "--sheet is for workbooks, and this is text");
    let text = text::decode(bytes, settings.encoding, &mut notes.notes)?;
    ensure!(!text.trim().is_empty(), "it is empty");
    if crate::json::is_json(&text) {
        ensure!(
            settings.columns.0.is_empty() && settings.totals.is_none(),
            "--columns and --totals are for tables, and this is JSON"
        );
        let mut spec = crate::problem::parse(&text).or_else(|error| match result::is_result(&text) {
            true => result::as_problem(&text, notes).and_then(crate::problem::settled),
            false => Err(error),
        })?;
        for (own, stated) in [(&mut spec.unit, settings.length_unit), (&mut spec.weight_unit, settings.weight_unit)] {
            *own = own.take().or(stated.map(|unit| unit.symbol.into()));
        }
        return Ok(spec);
    }
    if text.starts_with(r#""name","box","center_x""#) {
        notes.warn("this result is read as a table of its boxes; one in JSON gives its loaded containers".into());
    }
    room::to_parse(text.len())?;
    let spec = Table::of_text(&text, &settings.columns).and_then(|table| table::read(table, settings, notes));
    spec.map_err(|error| match text.contains("\"boxes\":") {
        true => anyhow!("a JSON problem must start with {{, with no comment or other text before it"),
        false => error,
    })
}
