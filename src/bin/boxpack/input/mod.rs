//! Reads problems. It imports nothing from the rest of the command, so that the fuzzers can include it.

pub mod json;
pub mod spec;
pub mod table;
pub mod text;

use anyhow::{Result, anyhow, ensure};

use spec::Spec;
use table::DecimalMark;

/// Reads a problem file or a table, told apart by content. `notes` gains what the user should know of the reading.
pub fn parse(text: &str, decimal: Option<DecimalMark>, notes: &mut Vec<String>) -> Result<Spec> {
    ensure!(!text.trim().is_empty(), "it is empty");
    if json::is_json(text) {
        return json::parse(text, notes);
    }
    table::parse(text, decimal, notes).map_err(|error| match text.contains("\"boxes\":") {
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
