//! Reads JSON, with errors that name the key.

use anyhow::{Result, anyhow};
use boxpack_problem::spec::syntax::Object;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use crate::input::room;

/// A table's title may start with a bracket too, but not with a list of lists or objects.
pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

/// Reads one JSON object.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    room::to_parse(text.len())?;
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = object(&mut reader, text)?;
    reader.end()?;
    Ok(value)
}

/// `text` is what the `reader` reads; empty if that is no text.
pub fn object<'de, T: Deserialize<'de>>(
    reader: impl Deserializer<'de, Error = serde_json::Error>,
    text: &str,
) -> Result<T> {
    serde_path_to_error::deserialize(reader).map(|Object(value)| value).map_err(|error| {
        let (cause, words) = (error.inner(), error.to_string().replace("expected f64", "expected a number"));
        let line = text.lines().nth(cause.line().wrapping_sub(1)).unwrap_or_default();
        let rest = line.get(cause.column().wrapping_sub(1)..).unwrap_or_default();
        // Python writes these, though they are no JSON.
        if cause.is_syntax() && ["NaN", "Infinity"].iter().any(|word| rest.starts_with(word)) {
            return anyhow!("{}: a number must be finite; null, or Python's None, leaves an axis free", error.path());
        }
        // A program writes its JSON on one line, where the key says more than a column.
        let position = format!(" at line 1 column {}", cause.column());
        let is_idle = cause.is_data() && !text.trim_end().contains('\n');
        anyhow!(words.strip_suffix(&position).filter(|_| is_idle).unwrap_or(&words).to_owned())
    })
}
