//! The arguments and the help.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, Parser, ValueEnum};
use encoding_rs::Encoding;

use crate::input::spec::{PerAxis, Quantity, Rotate};
use crate::input::table::DecimalMark;

const EXAMPLES: &str = "\
Examples:
  boxpack solve boxes.csv --picture packing.html
  boxpack solve boxes.csv --gap 5 --balance --rotate upright --output best.json
  boxpack solve boxes.csv --sides 1200,800,free --balance 20,20,free
  boxpack solve problem.json --time-limit 600 --resume best.json --output best.json
  mpirun -n 64 boxpack solve problem.json --time-limit 3600 --output best.json
  boxpack verify problem.json best.json --picture packing.svg

A table (CSV, TSV or white space) needs only its size columns; two of them make it 2D:
  name,length (mm),width (mm),height (mm),count,weight (kg)
  pump,400,250,300,2,18.5

Exit status: 0 a packing; 1 none found or none exists (verify: invalid); 2 bad input.";

/// Packs boxes into the smallest container, keeping gaps and balance.
#[derive(Parser)]
#[command(name = "boxpack", version, after_help = EXAMPLES, max_term_width = 110)]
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
    /// Seconds for the whole command, or inf [default: 10, or no limit with --starts]
    #[arg(long, value_name = "SECONDS")]
    pub time_limit: Option<f64>,
    /// Stop after this many starts; with no time limit, a seed then always gives the same packing
    #[arg(long, value_name = "N")]
    pub starts: Option<i64>,
    /// Stop at this volume or less
    #[arg(long, value_name = "VOLUME")]
    pub target: Option<f64>,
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
    /// A table of boxes or a JSON problem; - is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// The least gap between any two boxes
    #[arg(long, value_name = "LENGTH", value_parser = gap)]
    pub gap: Option<f64>,
    /// The least gap between a box and the walls
    #[arg(long, value_name = "LENGTH", value_parser = gap)]
    pub wall_gap: Option<f64>,
    /// The gap between boxes I and J, counted from 0 with counts expanded; may be repeated
    #[arg(long, value_name = "I,J,LENGTH", value_parser = pair_gap)]
    pub pair_gap: Vec<(usize, usize, f64)>,
    /// Keep the centre of gravity this near the middle: alone 0, or one length, or one per axis as in 20,20,free
    #[arg(long, value_name = "TOLERANCE", value_parser = per_axis, num_args = 0..=1, default_missing_value = "0")]
    pub balance: Option<PerAxis>,
    /// The quarter turns a box may make; upright keeps the last axis
    #[arg(long, value_name = "TURNS", value_enum, ignore_case = true)]
    pub rotate: Option<Rotate>,
    /// Fix the container's sides, as in 1200,800,free
    #[arg(long, value_name = "SIDES", value_parser = per_axis, conflicts_with_all = ["min_sides", "max_sides"])]
    pub sides: Option<PerAxis>,
    /// The least sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub min_sides: Option<PerAxis>,
    /// The greatest sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub max_sides: Option<PerAxis>,
    /// The table's decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_enum, ignore_case = true, help_heading = "Reading")]
    pub decimal: Option<DecimalMark>,
    /// The file's encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    pub encoding: Option<&'static Encoding>,
}

fn gap(text: &str) -> Result<f64> {
    Quantity::Gap.check(text.trim().parse().context("it must be a number, with a point as the decimal mark")?)
}

fn pair_gap(text: &str) -> Result<(usize, usize, f64)> {
    let [i, j, length] = text.split(',').collect::<Vec<_>>()[..] else { bail!("it must be like 0,3,2.5") };
    let index = |text: &str| text.trim().parse().context("a box's number must be whole, from 0");
    Ok((index(i)?, index(j)?, gap(length)?))
}

fn per_axis(text: &str) -> Result<PerAxis> {
    let entry = |entry: &str| match entry.trim().to_lowercase().as_str() {
        "free" | "null" => Ok(None),
        length => length.parse().map(Some).context("each entry must be a number or free, as in 1200,800,free"),
    };
    text.split(',').map(entry).collect()
}

fn encoding(name: &str) -> Result<&'static Encoding> {
    let encoding = Encoding::for_label_no_replacement(name.as_bytes());
    encoding.context("it must be a name such as utf-8, utf-16le, windows-1251 or windows-1252")
}
