//! The arguments and the help.

mod amounts;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use encoding_rs::Encoding;

use crate::input::Settings;
use crate::input::spec::Rotate;
use crate::input::table::units::{Kind, Unit};
use crate::input::table::{Choices, DecimalMark};
pub use amounts::{Length, Lengths};
use amounts::{gap, pair_gap, per_axis, seconds, volume};

const EXAMPLES: &str = "\
Examples:
  boxpack solve boxes.csv --picture packing.html
  boxpack solve boxes.csv --gap 5 --balance --rotate upright --output best.json
  boxpack solve boxes.csv --sides 1200,800,free --balance 20,20,free
  boxpack solve problem.json --time-limit 600 --resume best.json --output best.json
  mpirun -n 64 boxpack solve problem.json --time-limit 3600 --output best.json
  boxpack verify problem.json best.json --picture packing.svg

A table (CSV, TSV, white space, .xlsx, .xls or .ods) needs only its size columns; two of them make it 2D:
  name,length (mm),width (mm),height (mm),count,weight (kg)
  pump,400,250,300,2,18.5

Exit status: 0 a packing; 1 none found or none exists (verify: invalid); 2 bad input.";

/// Keeps clap from taking a list for a repeated flag.
type Rows = Vec<usize>;

/// Packs boxes into the smallest container, keeping gaps and balance.
#[derive(Parser)]
#[command(name = "boxpack", version, after_help = EXAMPLES, max_term_width = 110)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

impl CommandFactory for Command {
    fn command() -> clap::Command {
        CommandLine::command()
    }

    fn command_for_update() -> clap::Command {
        CommandLine::command_for_update()
    }
}

impl Parser for Command {
    /// `--balance` may stand alone, and clap would take a file's name after it for the tolerance.
    fn try_parse() -> Result<Self, clap::Error> {
        let mut args: Vec<OsString> = std::env::args_os().collect();
        for at in 1..args.len() {
            if args[at - 1] == "--balance" && is_file_name(Path::new(&args[at])) {
                args[at - 1] = "--balance=0".into();
            }
        }
        CommandLine::try_parse_from(args).map(|line| line.command)
    }
}

fn is_file_name(word: &Path) -> bool {
    let is_tolerance = word.to_str().is_some_and(|text| per_axis(text).is_ok());
    let has_extension = word.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    !is_tolerance && (has_extension || word.exists() || word == Path::new("-"))
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the smallest container for a table of boxes or a problem file
    #[command(after_help = EXAMPLES, allow_negative_numbers = true)]
    Solve(SolveArgs),
    /// Check a result against its problem, and draw it
    #[command(after_help = EXAMPLES, allow_negative_numbers = true)]
    Verify(VerifyArgs),
}

#[derive(Args)]
pub struct SolveArgs {
    /// Save the best packing as the run goes: FILE.json, FILE.csv, or - for JSON on standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the packing: FILE.svg, or FILE.html to turn and zoom; may be repeated
    #[arg(long, value_name = "FILE")]
    pub picture: Vec<PathBuf>,
    /// Carry on from a result of the same problem
    #[arg(long, value_name = "RESULT")]
    pub resume: Option<PathBuf>,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// Draw a valid packing: FILE.svg, or FILE.html to turn and zoom; may be repeated
    #[arg(long, value_name = "FILE")]
    pub picture: Vec<PathBuf>,
    #[command(flatten)]
    pub problem: ProblemArgs,
    /// The result, as JSON or CSV
    #[arg(help_heading = None)]
    pub result: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    Auto,
    Paper,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Seconds for the whole command, a time such as 2m, or inf [default: 10, or no limit with --starts]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<f64>,
    /// Stop after this many starts; with no time limit, a seed then always gives the same packing
    #[arg(long, value_name = "N")]
    pub starts: Option<i64>,
    /// Stop at this volume or less
    #[arg(long, value_name = "VOLUME", value_parser = volume)]
    pub target: Option<Length>,
    /// The seed of the random starts
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: i64,
    /// Threads per process; 0 takes every core [default: 0, or 1 under mpirun and srun]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// The default mix of searches, or the paper's penalties and r-algorithm
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    pub method: Method,
}

#[derive(Args)]
#[command(next_help_heading = "Problem (these replace the file's settings; a box's own still win)")]
pub struct ProblemArgs {
    /// A table of boxes, a workbook or a JSON problem; - is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// The least gap between any two boxes, as in 5 or 5mm
    #[arg(long, value_name = "LENGTH", value_parser = gap)]
    pub gap: Option<Length>,
    /// The least gap between a box and the walls
    #[arg(long, value_name = "LENGTH", value_parser = gap)]
    pub wall_gap: Option<Length>,
    /// The gap between boxes I and J, counted from 0 with counts expanded; may be repeated
    #[arg(long, value_name = "I,J,LENGTH", value_parser = pair_gap)]
    pub pair_gap: Vec<(usize, usize, Length)>,
    /// Keep the centre of gravity this near the middle: alone 0, or one length, or one per axis as in 20,20,free
    #[arg(long, value_name = "TOLERANCE", value_parser = per_axis, num_args = 0..=1, default_missing_value = "0")]
    pub balance: Option<Lengths>,
    /// The quarter turns a box may make; upright keeps the last axis
    #[arg(long, value_name = "TURNS", value_enum, ignore_case = true)]
    pub rotate: Option<Rotate>,
    /// Fix the container's sides, as in 1200,800,free or 120x80x100cm
    #[arg(long, value_name = "SIDES", value_parser = per_axis, conflicts_with_all = ["min_sides", "max_sides"])]
    pub sides: Option<Lengths>,
    /// The least sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub min_sides: Option<Lengths>,
    /// The greatest sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub max_sides: Option<Lengths>,
    /// The workbook's sheet, by name or number [default: the first that holds boxes]
    #[arg(long, value_name = "SHEET", help_heading = "Reading")]
    pub sheet: Option<String>,
    /// What the table's columns are: by heading, number or none, as in count=Cartons,weight=7,value=none, or in
    /// order, as in name,-,length,width,height. The other roles are size, unit, per_box, total_weight, weight_unit,
    /// wall_gap, rotate, total_value, max_load, fragile, stackable, this_side_up and stop
    #[arg(long, value_name = "ROLES", help_heading = "Reading")]
    pub columns: Option<Choices>,
    /// The unit of the lengths or weights that have none, as in cm or in,lb
    #[arg(long, value_name = "UNITS", value_parser = unit, value_delimiter = ',', help_heading = "Reading")]
    pub unit: Vec<Unit>,
    /// The table's rows that are sums or otherwise no boxes, as in 5,9, or none [default: detected]
    #[arg(long, value_name = "ROWS", value_parser = rows, help_heading = "Reading")]
    pub totals: Option<Rows>,
    /// The table's decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_enum, ignore_case = true, help_heading = "Reading")]
    pub decimal: Option<DecimalMark>,
    /// The file's encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    pub encoding: Option<&'static Encoding>,
}

impl ProblemArgs {
    pub fn settings(&self) -> Settings {
        let unit = |kind| self.unit.iter().copied().rfind(|unit| unit.kind == kind);
        Settings {
            encoding: self.encoding,
            decimal: self.decimal,
            sheet: self.sheet.clone(),
            columns: self.columns.clone().unwrap_or_default(),
            totals: self.totals.clone(),
            length_unit: unit(Kind::Length),
            weight_unit: unit(Kind::Weight),
        }
    }
}

fn unit(name: &str) -> Result<Unit> {
    Unit::named(name).context("it must be µm, mm, cm, dm, m, in, ft or yd, or g, kg, t, oz or lb")
}

fn rows(text: &str) -> Result<Rows> {
    let row = |text: &str| {
        let number = text.trim().parse().context("it must be rows, as in 5,9, or none")?;
        ensure!(number > 0, "rows count from 1");
        Ok(number)
    };
    if text == "none" { Ok(Vec::new()) } else { text.split(',').map(row).collect() }
}

fn encoding(name: &str) -> Result<&'static Encoding> {
    let encoding = Encoding::for_label_no_replacement(name.as_bytes());
    encoding.context("it must be a name such as utf-8, utf-16le, windows-1251 or windows-1252")
}
