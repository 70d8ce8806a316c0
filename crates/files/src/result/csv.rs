//! The result as CSV: one row a box, each of which repeats the container and the facts of the run.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use boxpack_problem::model::{MAX_BOXES, MAX_DIM, Problem};
use boxpack_search::solution::Effort;
use csv::{QuoteStyle, Reader, StringRecord, WriterBuilder};

use super::places::{self, Numbers, Placed, Used};
use super::provenance::{self, Stated};
use super::{Facts, ONE_CONTAINER, Outcome, StatedFacts, check_format, format_of};
use crate::input::room;
use crate::words::AXES;
use boxpack_problem::spec::quoted;
use boxpack_problem::spec::syntax::List;
use boxpack_problem::spec::{Shape, Spec};

/// Columns are only ever added at the end, for the programs that count them.
const LAST_COLUMNS: [&str; 9] =
    ["container", "container_type", "step", "support", "load", "weight", "unit", "weight_unit", "objective"];
/// Only where a box or a container is a cylinder.
const SHAPE_COLUMNS: [&str; 2] = ["shape", "container_shape"];
/// No row of a result comes near this, and the reader holds a whole row.
const MAX_LINE_BYTES: usize = 1 << 16;

pub fn write(outcome: &Outcome, whole: &Problem) -> Result<Vec<u8>> {
    let spec = &whole.0;
    // Excel reads UTF-8 only after a byte-order mark, which other programs are better off without.
    let is_ascii = spec.items.iter().flat_map(|item| &item.name).all(|name| name.is_ascii());
    let mark = Vec::from(if is_ascii { "" } else { "\u{feff}" });
    // The name is first and quoted, so a spreadsheet that splits at semicolons cannot start a cell inside it.
    let mut writer = WriterBuilder::new().has_headers(false).quote_style(QuoteStyle::NonNumeric).from_writer(mark);
    let (dim, format) = (spec.dim(), format_of(spec));
    let per_axis = |kind| AXES[..dim].iter().map(move |axis| format!("{kind}_{axis}"));
    let geometry: Vec<String> = ["center", "size", "side"].into_iter().flat_map(per_axis).collect();
    let measure = if format == ONE_CONTAINER { ["volume", "lower_bound"] } else { ["score", "bound"] };
    let run = ("status", measure, ["starts", "seconds", "seconds_to_best", "problem", "format"]);
    let has_round =
        spec.items.iter().any(|item| item.shape.is_round()) || spec.all_containers().any(|own| own.shape.is_round());
    let shape_columns = if has_round { SHAPE_COLUMNS.len() } else { 0 };
    writer.serialize((
        "name",
        "box",
        &geometry,
        run,
        per_axis("corner").collect::<Vec<_>>(),
        LAST_COLUMNS,
        provenance::KEYS,
        per_axis("turn").collect::<Vec<_>>(),
        &SHAPE_COLUMNS[..shape_columns],
    ))?;

    let Facts { status, score, bound, effort: Effort { starts, seconds, seconds_to_best }, problem, provenance } =
        &outcome.facts;
    let made = provenance.as_ref().map_or_else(Stated::default, Stated::of);
    let run = (status, score, bound, starts, seconds, seconds_to_best, problem, format);
    let objective = spec.objective.to_string();
    let containers = places::containers(outcome.packing.as_ref(), spec);
    let mut write_row = |at: Option<usize>, placed: Placed, weight: Option<f64>| {
        let number = at.and(placed.container());
        let used = number.map(|number| &containers[number]);
        let parts = [placed.center.as_ref(), placed.size.as_ref(), used.map(|used| &used.sides)];
        let on_axis = |part: Option<&Numbers>, axis: usize| part.map(|numbers| numbers.0[axis]);
        let geometry: Vec<_> = parts.iter().flat_map(|&part| (0..dim).map(move |axis| on_axis(part, axis))).collect();
        let low = |axis| Some(corner(geometry[axis]?, geometry[dim + axis]?, geometry[2 * dim + axis]?));
        let loading = (number, used.map(|used| used.kind), placed.step, placed.support, placed.load);
        let last = (loading, weight, spec.unit.as_deref(), spec.weight_unit.as_deref(), &objective);
        let turn: Vec<_> = (0..dim).map(|axis| placed.turn.as_ref().map(|turn| turn.0[axis])).collect();
        writer.serialize((
            placed.name.map(as_text),
            at,
            &geometry,
            run,
            (0..dim).map(low).collect::<Vec<_>>(),
            last,
            &made,
            turn,
            &[at.map(|_| placed.shape), used.map(|used| used.shape)][..shape_columns],
        ))
    };
    match &outcome.packing {
        None => write_row(None, Placed::default(), None)?,
        Some(packing) => {
            let mut boxes = places::boxes(packing, whole)?.zip(spec.boxes()).enumerate();
            boxes.try_for_each(|(at, (placed, item))| write_row(Some(at), placed, item.weight))?;
        }
    }
    Ok(writer.into_inner()?)
}

/// A box's low face from the container's low wall, to twelve digits of the side, so that 0 reads as 0.
fn corner(center: f64, size: f64, side: f64) -> f64 {
    let (low, exponent) = (center + (side - size) / 2.0, side.log10().floor() as i32 - 11);
    format!("{}e{exponent}", (low / 10_f64.powi(exponent)).round() + 0.0).parse().unwrap_or(low)
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn as_text(name: String) -> String {
    let name = name.replace(char::is_control, " ");
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{name}") } else { name }
}

pub fn read(text: &str, spec: &Spec) -> Result<Outcome> {
    room::to_parse(text.len())?;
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
    let facts = first.deserialize::<StatedFacts>(Some(&header))?.of(spec, first.deserialize(Some(&header)).ok());
    let box_column = column("box")?;
    if first[box_column].is_empty() {
        return Ok(Outcome { facts, packing: None });
    }
    let dim = AXES.iter().take_while(|axis| position(&format!("side_{axis}")).is_some()).count().max(1);
    let columns = |kind: &str| AXES[..dim].iter().map(|axis| column(&format!("{kind}_{axis}"))).collect();
    let [centers, sizes, sides]: [Result<Vec<usize>>; 3] = ["center", "size", "side"].map(columns);
    let (centers, sizes, sides) = (centers?, sizes?, sides?);
    let turns = position("turn_x").map(|_| columns("turn")).transpose()?.unwrap_or_default();
    let [container_column, type_column, step_column] = ["container", "container_type", "step"].map(position);
    let mut containers: BTreeMap<usize, Used> = BTreeMap::new();
    let mut boxes: Vec<(usize, Placed)> = Vec::new();
    for record in records {
        let record = record?;
        ensure!(boxes.len() < MAX_BOXES, "it is over the limit of {MAX_BOXES} boxes");
        let at = parse(&record, box_column)?;
        let container = container_column.map(|column| optional(&record, Some(column))).transpose()?;
        let mut placed = Placed { container, ..Placed::default() };
        if let Some(number) = placed.container() {
            // The shapes are the problem's.
            let (kind, shape) = (optional(&record, type_column)?.unwrap_or(0), Shape::default());
            let used = Used { kind, sides: numbers(&record, &sides)?, shape };
            let is_same = containers.get(&number).is_none_or(|known| *known == used);
            ensure!(is_same, "box {at} has other sides or another type than the first row of its container");
            containers.insert(number, used);
            (placed.center, placed.size) = (Some(numbers(&record, &centers)?), Some(numbers(&record, &sizes)?));
            let is_turned = turns.iter().any(|&column| !record[column].is_empty());
            placed.turn = is_turned.then(|| numbers(&record, &turns)).transpose()?;
            placed.step = optional(&record, step_column)?;
        }
        boxes.push((at, placed));
    }
    let missing = containers.keys().enumerate().position(|(at, &number)| at != number);
    ensure!(
        missing.is_none(),
        "the column \"container\" has no {}, though it has a greater number",
        missing.unwrap_or(0)
    );
    // The rows may have been sorted in a spreadsheet.
    boxes.sort_by_key(|placed| placed.0);
    let misplaced = boxes.iter().enumerate().position(|(at, placed)| placed.0 != at);
    ensure!(misplaced.is_none(), "the column \"box\" does not hold each of 0 to {} once", boxes.len() - 1);
    let boxes: Vec<Placed> = boxes.into_iter().map(|placed| placed.1).collect();
    Ok(Outcome { facts, packing: places::packing(&containers.into_values().collect::<Vec<_>>(), &boxes, spec)? })
}

fn numbers<T: std::str::FromStr>(record: &StringRecord, columns: &[usize]) -> Result<List<T, MAX_DIM>> {
    columns.iter().map(|&column| parse(record, column)).collect::<Result<_>>().map(List)
}

/// `None` for an empty cell, or where there is no such column.
fn optional<T: std::str::FromStr>(record: &StringRecord, column: Option<usize>) -> Result<Option<T>> {
    column.filter(|&column| !record[column].is_empty()).map(|column| parse(record, column)).transpose()
}

fn parse<T: std::str::FromStr>(record: &StringRecord, column: usize) -> Result<T> {
    record[column].parse().ok().with_context(|| {
        let row = record.position().map_or(0, |position| position.line());
        format!("row {row}, column {}: {} is not a number", column + 1, quoted(&record[column]))
    })
}
