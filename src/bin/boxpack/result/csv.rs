//! The result as CSV: one row a box, each of which repeats the container and the facts of the run.

use anyhow::{Context, Result, ensure};
use boxpack::{MAX_BOXES, MAX_DIM};
use csv::{QuoteStyle, Reader, StringRecord, WriterBuilder};

use super::{FORMAT, Facts, Outcome, Placed, check_format};
use crate::input::json::List;
use crate::input::quoted;
use crate::input::spec::Spec;
use crate::words::AXES;

const FACTS: [&str; 7] = ["status", "volume", "lower_bound", "starts", "seconds", "seconds_to_best", "problem"];
/// No row of a result comes near this, and the reader holds a whole row.
const MAX_LINE_BYTES: usize = 1 << 16;

pub fn write(outcome: &Outcome, spec: &Spec) -> Result<Vec<u8>> {
    // Excel reads UTF-8 only after a byte-order mark, which other programs are better off without.
    let is_ascii = spec.items().iter().flat_map(|item| &item.name).all(|name| name.is_ascii());
    let mark = Vec::from(if is_ascii { "" } else { "\u{feff}" });
    // The name is first and quoted, so a spreadsheet that splits at semicolons cannot start a cell inside it.
    let mut writer = WriterBuilder::new().has_headers(false).quote_style(QuoteStyle::NonNumeric).from_writer(mark);
    let per_axis = |kind| AXES[..spec.dim()].iter().map(move |axis| format!("{kind}_{axis}"));
    let geometry: Vec<String> = ["center", "size", "side"].into_iter().flat_map(per_axis).collect();
    writer.serialize(("name", "box", &geometry, FACTS, "format"))?;
    for (at, Placed { name, center, size }) in outcome.boxes(spec).enumerate() {
        writer.serialize((name.map(as_text), at, center.0, size.0, outcome.sides(), &outcome.facts, FORMAT))?;
    }
    if outcome.packing.is_none() {
        writer.serialize((vec![""; 2 + geometry.len()], &outcome.facts, FORMAT))?;
    }
    Ok(writer.into_inner()?)
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn as_text(name: String) -> String {
    let name = name.replace(char::is_control, " ");
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{name}") } else { name }
}

pub fn read(text: &str) -> Result<Outcome> {
    let is_short_row = |line: &str| line.len() <= MAX_LINE_BYTES && line.matches('"').count().is_multiple_of(2);
    ensure!(text.lines().all(is_short_row), "it is neither a JSON result nor a CSV result with one box a line");
    let mut reader = Reader::from_reader(text.as_bytes());
    let header = reader.headers()?.clone();
    let position = |title: &str| header.iter().position(|found| found == title);
    let column = |title: &str| {
        position(title).with_context(|| format!("it is neither JSON nor CSV with commas and a column {title:?}"))
    };
    let mut records = reader.records().peekable();
    let format_column = column("format")?;
    let first = records.peek().and_then(|record| record.as_ref().ok()).context("it has no whole first row")?.clone();
    check_format(parse(&first, format_column)?)?;
    let facts: Facts = first.deserialize(Some(&header))?;
    let box_column = column("box")?;
    if first[box_column].is_empty() {
        return Ok(Outcome { facts, packing: None });
    }
    let dim = AXES.iter().take_while(|axis| position(&format!("side_{axis}")).is_some()).count().max(1);
    let columns = |kind: &str| AXES[..dim].iter().map(|axis| column(&format!("{kind}_{axis}"))).collect();
    let [centers, sizes, sides]: [Result<Vec<usize>>; 3] = ["center", "size", "side"].map(columns);
    let (centers, sizes, sides) = (centers?, sizes?, sides?);
    let container = numbers(&first, &sides)?.0;
    let mut boxes: Vec<(usize, Placed)> = Vec::new();
    for record in records {
        let record = record?;
        ensure!(boxes.len() < MAX_BOXES, "it is over the limit of {MAX_BOXES} boxes");
        let at = parse(&record, box_column)?;
        ensure!(numbers(&record, &sides)?.0 == container, "box {at} has other sides than the first row");
        boxes.push((at, Placed { name: None, center: numbers(&record, &centers)?, size: numbers(&record, &sizes)? }));
    }
    // The rows may have been sorted in a spreadsheet.
    boxes.sort_by_key(|placed| placed.0);
    let misplaced = boxes.iter().enumerate().position(|(at, placed)| placed.0 != at);
    ensure!(misplaced.is_none(), "the column \"box\" does not hold each of 0 to {} once", boxes.len() - 1);
    Outcome::from_parts(facts, &container, List(boxes.into_iter().map(|placed| placed.1).collect()))
}

fn numbers(record: &StringRecord, columns: &[usize]) -> Result<List<f64, MAX_DIM>> {
    columns.iter().map(|&column| parse(record, column)).collect::<Result<_>>().map(List)
}

fn parse<T: std::str::FromStr>(record: &StringRecord, column: usize) -> Result<T> {
    record[column].parse().ok().with_context(|| {
        let row = record.position().map_or(0, |position| position.line());
        format!("row {row}, column {}: {} is not a number", column + 1, quoted(&record[column]))
    })
}
