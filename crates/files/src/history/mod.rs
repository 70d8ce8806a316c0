//! The history of a run: every start as CSV, and the record against time as a plot.

mod plot;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use boxpack_problem::spec::Spec;
use boxpack_search::solution::{Solution, StartReport};

use crate::destination::{Claims, Destination, extension};

const COLUMNS: &str = "start,strategy,score,record,seconds,duration,iterations,calls";

/// A new best score.
struct Record {
    score: f64,
    seconds: f64,
    /// `None` if no finished start found it.
    strategy: Option<String>,
}

/// The rows go out as they come, since a cluster makes more than its memory holds.
struct Table {
    destination: Destination,
    /// Opened for the first row, so that a run which is refused leaves an earlier history in place.
    rows: Option<io::Result<BufWriter<std::fs::File>>>,
}

impl Table {
    /// After a failure nothing more is written.
    fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let rows = self.rows.get_or_insert_with(|| {
            let mut rows = BufWriter::new(self.destination.open()?);
            writeln!(rows, "{COLUMNS}").map(|()| rows)
        });
        if let Some(error) = rows.as_mut().ok().and_then(|rows| write(rows).err()) {
            *rows = Err(error);
        }
    }
}

/// The files that were asked for.
#[derive(Default)]
pub struct History {
    tables: Vec<Table>,
    plots: Vec<Destination>,
    records: Vec<Record>,
}

fn cell(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

impl History {
    /// Fails on a file that could not be written.
    pub fn new(paths: &[PathBuf], claims: &mut Claims) -> Result<Self> {
        let mut history = Self::default();
        for path in paths {
            match extension(path).as_str() {
                "csv" | "" => history.tables.push(Table { destination: claims.destination(path)?, rows: None }),
                "svg" => history.plots.push(claims.destination(path)?),
                _ => bail!("a history is written as .csv or plotted as .svg, not {}", path.display()),
            }
        }
        Ok(history)
    }

    pub fn add_start(&mut self, report: &StartReport) {
        let StartReport { start, ref strategy, score, record, seconds, duration, itn, ncalls, .. } = *report;
        if let Some(score) = record.filter(|&score| self.is_new(score)) {
            self.records.push(Record { score, seconds, strategy: Some(strategy.clone()) });
        }
        let [score, record] = [score, record].map(cell);
        let descent = if ncalls > 0 { format!("{itn},{ncalls}") } else { ",".into() };
        self.write(|rows| writeln!(rows, "{start},{strategy},{score},{record},{seconds:.6},{duration:.6},{descent}"));
    }

    /// Notes a record that no finished start has made: the first packing, or the find of a start that was cut short.
    pub fn add_best(&mut self, best: &Solution) {
        if let Some(score) = best.score().filter(|&score| self.is_new(score)) {
            let seconds = self.records.last().map_or(0.0, |last| last.seconds).max(best.own.seconds_to_best);
            self.records.push(Record { score, seconds, strategy: None });
            self.write(|rows| writeln!(rows, ",,{score},{score},{seconds:.6},,,"));
        }
        if !self.records.is_empty() {
            self.write(|rows| rows.flush());
        }
    }

    fn is_new(&self, score: f64) -> bool {
        self.records.last().is_none_or(|last| last.score != score)
    }

    fn write(&mut self, write: impl Fn(&mut dyn Write) -> io::Result<()>) {
        self.tables.iter_mut().for_each(|table| table.write(&write));
    }

    pub fn finish(mut self, spec: &Spec, solution: &Solution) -> Result<()> {
        self.add_best(solution);
        self.write(|rows| rows.flush());
        let plotted =
            self.plots.iter().try_for_each(|to| to.write(plot::draw(&self.records, spec, solution)?.as_bytes()));
        let written = self.tables.into_iter().try_for_each(|Table { destination, rows }| {
            rows.transpose().map(drop).with_context(|| format!("cannot write {}", destination.path().display()))
        });
        written.and(plotted)
    }
}
