//! Reads problems. It imports nothing from the rest of the command, so that the fuzzers can include it.

pub mod bounded;
pub mod json;
pub mod notes;
pub mod room;
pub mod spec;
pub mod table;
pub mod text;
mod workbook;

use anyhow::{Result, anyhow, ensure};
use encoding_rs::Encoding;

use notes::Notes;
use spec::Spec;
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

/// Reads a problem file, a table or a workbook, told apart by content.
pub fn parse(bytes: &[u8], settings: &Settings, notes: &mut Notes) -> Result<Spec> {
    if workbook::is_workbook(bytes) {
        return workbook::parse(bytes, settings, notes);
    }
    ensure!(settings.sheet.is_none(), "--sheet is for workbooks, and this is text");
    let text = text::decode(bytes, settings.encoding, &mut notes.notes)?;
    ensure!(!text.trim().is_empty(), "it is empty");
    if json::is_json(&text) {
        ensure!(
            settings.columns.0.is_empty() && settings.totals.is_none(),
            "--columns and --totals are for tables, and this is JSON"
        );
        let mut spec = json::parse(&text, &mut notes.notes)?;
        [spec.unit, spec.weight_unit] = [settings.length_unit, settings.weight_unit].map(|unit| Some(unit?.symbol));
        return Ok(spec);
    }
    room::to_parse(text.len())?;
    let spec = Table::of_text(&text, &settings.columns).and_then(|table| table::read(table, settings, notes));
    spec.map_err(|error| match text.contains("\"boxes\":") {
        true => anyhow!("a JSON problem must start with {{, with no comment or other text before it"),
        false => error,
    })
}

/// A user's text inside a message: short, and harmless to a terminal.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
