//! What a caller says of a file, in the words of the command's flags.

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::Encoding;
use serde_json::{Map, Value};

use super::table::DecimalMark;
use super::table::units::{Kind, Unit};
use super::{Settings, quoted};

impl Settings {
    /// Reads an object whose keys are the flags, such as `{"unit": "cm,kg", "sheet": 2}`.
    pub fn from_json(text: &str) -> Result<Self> {
        super::room::to_hold_json(text.len())?;
        let mut settings = Self::default();
        for (key, value) in crate::json::parse::<Map<String, Value>>(text)?.into_iter().filter(|key| !key.1.is_null()) {
            settings.set(&key, &as_flag(value)).with_context(|| quoted(&key))?;
        }
        Ok(settings)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            "sheet" => self.sheet = Some(value.into()),
            "columns" => self.columns = value.parse()?,
            "unit" => self.set_units(&value.split(',').map(unit).collect::<Result<Vec<_>>>()?),
            "totals" => self.totals = Some(rows(value)?),
            "skip" => {
                for rows in value.split(',') {
                    match rows.trim() {
                        "incomplete" => self.skip_incomplete = true,
                        "hidden" => self.skip_hidden = true,
                        _ => bail!("it must be incomplete, hidden or both"),
                    }
                }
            }
            "decimal" => self.decimal = Some(decimal(value)?),
            "encoding" => self.encoding = Some(encoding(value)?),
            _ => bail!("it is not one of sheet, columns, unit, totals, skip, decimal and encoding"),
        }
        Ok(())
    }

    pub fn set_units(&mut self, units: &[Unit]) {
        let last = |kind| units.iter().copied().rfind(|unit| unit.kind == kind);
        (self.length_unit, self.weight_unit) = (last(Kind::Length), last(Kind::Weight));
    }
}

/// A list stands for its entries with commas between them, and an object for `key=value` likewise.
fn as_flag(value: Value) -> String {
    match value {
        Value::String(text) => text,
        Value::Array(entries) => entries.into_iter().map(as_flag).collect::<Vec<_>>().join(","),
        Value::Object(keys) => as_flag(keys.into_iter().map(|(key, own)| format!("{key}={}", as_flag(own))).collect()),
        other => other.to_string(),
    }
}

pub fn unit(name: &str) -> Result<Unit> {
    Unit::named(name).context("it must be µm, mm, cm, dm, m, in, ft or yd, or g, kg, t, oz or lb")
}

pub fn rows(text: &str) -> Result<Vec<usize>> {
    let row = |text: &str| {
        let number = text.trim().parse().context("it must be rows, as in 5,9, or none")?;
        ensure!(number > 0, "rows count from 1");
        Ok(number)
    };
    if text == "none" { Ok(Vec::new()) } else { text.split(',').map(row).collect() }
}

pub fn decimal(name: &str) -> Result<DecimalMark> {
    match name.to_lowercase().as_str() {
        "point" => Ok(DecimalMark::Point),
        "comma" => Ok(DecimalMark::Comma),
        _ => bail!("it must be point or comma"),
    }
}

pub fn encoding(name: &str) -> Result<&'static Encoding> {
    let encoding = Encoding::for_label_no_replacement(name.as_bytes());
    encoding.context("it must be a name such as utf-8, utf-16le, windows-1251 or windows-1252")
}
