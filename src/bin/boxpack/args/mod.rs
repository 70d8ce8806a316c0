//! The arguments and the help.

mod amounts;
mod containers;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use boxpack::{Objective, Turns};
use clap::{Args, Parser, ValueEnum};
use encoding_rs::Encoding;

pub use amounts::{Amount, Lengths, every_axis, on_axes};
use amounts::{apart, gaps, link, loaded, pair_gap, per_axis, place, score, seconds, share, zone};
use boxpack_files::destination::Claims;
use boxpack_files::input::settings::{decimal, encoding, rows, unit};
use boxpack_files::input::table::units::Unit;
use boxpack_files::input::table::{Choices, DecimalMark};
use boxpack_files::input::{Settings, Unneeded};
use boxpack_problem::spec::Shape;
use containers::ContainerFlag;
use containers::{container, shape};

const EXAMPLES: &str = "\
Examples:
  boxpack solve boxes.csv --picture packing.html
  boxpack solve boxes.csv --gap 5 --balance --rotate upright --output best.json
  boxpack solve boxes.csv --sides 1200,800,free --balance 20,20,free
  boxpack solve boxes.csv --container 20ft,cost=1400 --container 40ft,cost=2100 --support
  boxpack solve boxes.csv --container 120x80x160cm,payload=900kg --objective value
  boxpack solve order.csv --container eur-pallet --support --output pallets.json
  boxpack solve pallets.json --container trailer --support
  boxpack solve problem.json --time-limit 600 --resume best.json --output best.json
  mpirun -n 64 boxpack solve problem.json --time-limit 3600 --output best.json
  boxpack verify problem.json best.json --picture packing.svg

A table (CSV, TSV, white space, .xlsx, .xls or .ods) needs only its size columns; two of them make it 2D:
  name,length (mm),width (mm),height (mm),count,weight (kg)
  pump,400,250,300,2,18.5

Exit status: 0 a packing; 1 none found or none exists (verify: invalid); 2 bad input.";

/// Keeps clap from taking a list for a repeated flag.
type Numbers = Vec<usize>;

const USUAL_SUPPORT: &str = "0.75";
const SIDE_FLAGS: [&str; 3] = ["sides", "min_sides", "max_sides"];

/// The words of the command line. Some flags may stand alone, and clap would take a file's name after them for
/// their value.
pub fn command_line() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    for at in 1..words.len() {
        for (flag, alone) in [("--balance", "0"), ("--support", USUAL_SUPPORT)] {
            if words[at - 1] == flag && is_file_name(Path::new(&words[at])) {
                words[at - 1] = format!("{flag}={alone}").into();
            }
        }
    }
    words
}

fn is_file_name(word: &Path) -> bool {
    let is_value = word.to_str().is_some_and(|text| per_axis(text).is_ok());
    let has_extension = word.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    !is_value && (has_extension || word.exists() || word == Path::new("-"))
}

/// Packs boxes into the smallest container or into given ones, keeping gaps, balance and support.
#[derive(Parser)]
#[command(name = "boxpack", version, after_help = EXAMPLES, max_term_width = 110)]
pub enum Command {
    /// Pack a table of boxes or a problem file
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
    /// Write every start to FILE.csv, or plot the record against time to FILE.svg; may be repeated
    #[arg(long, value_name = "FILE")]
    pub history: Vec<PathBuf>,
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Skip {
    Incomplete,
    Hidden,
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
    /// Stop at this volume, or score of another objective, or better
    #[arg(long, value_name = "SCORE", value_parser = score)]
    pub target: Option<Amount>,
    /// The seed of the random starts
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: i64,
    /// Threads per process; 0 takes every core [default: 0, or 1 under mpirun and srun]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// The default mix of searches, or the paper's penalties and r-algorithm
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    pub method: Method,
    /// For the benchmarks alone, and not kept stable
    #[arg(long, hide = true)]
    pub simulated_workers: Option<std::num::NonZeroUsize>,
    /// Likewise: SWITCH=off, or WEIGHT=FACTOR
    #[arg(long, hide = true, value_delimiter = ',')]
    pub tuning: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Problem (these replace the file's settings; a box's own still win)")]
pub struct ProblemArgs {
    /// A table of boxes, a workbook, a JSON problem, or a JSON result whose loaded containers are the boxes; - is
    /// standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// A container to pack into: a size, or 20ft, 40ft, 40ft-hc, trailer, eur-pallet or industrial-pallet, then any of
    /// count, cost, payload, max_boxes, height, shape, door, reach, axle, overhang, interlock, deck, tare and name, as
    /// in 40ft,count=2,payload=24t or 600x600x900,shape=cylinder or trailer,reach=1m,axle=1.6m:9t,axle=9.3m:21t; may
    /// be repeated
    #[arg(long, value_name = "CONTAINER", value_parser = container, conflicts_with_all = SIDE_FLAGS)]
    pub container: Vec<ContainerFlag>,
    /// volume: the smallest container; containers: the fewest or cheapest; value: the most that goes in; clearance:
    /// the widest gaps; links: the shortest links [default: volume, or containers with --container]
    #[arg(long, value_name = "NAME", value_parser = objective)]
    pub objective: Option<Objective>,
    /// Make a load that stands: this share of every base rests on the floor or on boxes; alone 0.75
    #[arg(long, value_name = "SHARE", value_parser = share, num_args = 0..=1, default_missing_value = USUAL_SUPPORT)]
    pub support: Option<f64>,
    /// The least gap between any two boxes, as in 5 or 5mm, or one per axis as in 5,5,0
    #[arg(long, value_name = "LENGTH", value_parser = gaps)]
    pub gap: Option<Lengths>,
    /// The least gap between a box and the walls
    #[arg(long, value_name = "LENGTH", value_parser = gaps)]
    pub wall_gap: Option<Lengths>,
    /// The gap between boxes I and J, counted from 0 with counts expanded; may be repeated
    #[arg(long, value_name = "I,J,LENGTH", value_parser = pair_gap)]
    pub pair_gap: Vec<(usize, usize, Amount)>,
    /// Two classes never share a container, as in acid,food, or keep a gap, as in acid,food,3m; may be repeated
    #[arg(long, value_name = "A,B[,LENGTH]", value_parser = apart)]
    pub apart: Vec<([String; 2], Option<Amount>)>,
    /// Leave out and list the boxes that fit no container
    #[arg(long)]
    pub leave_oversize: bool,
    /// Keep the boxes of an earlier JSON result where they are, and pack the others round them
    #[arg(long, value_name = "RESULT")]
    pub keep: Option<PathBuf>,
    /// What of that result is loaded: 1-3,4:40 is containers 1 to 3, and the first 40 boxes of the fourth [default: all]
    #[arg(long, value_name = "CONTAINERS", value_parser = loaded, requires = "keep")]
    pub loaded: Option<Numbers>,
    /// Keep the centre of gravity this near the middle: alone 0, or one length, or one per axis as in 20,20,free
    #[arg(long, value_name = "TOLERANCE", value_parser = per_axis, num_args = 0..=1, default_missing_value = "0")]
    pub balance: Option<Lengths>,
    /// Where the centre of gravity should be, from the middle, as in -200,0,free
    #[arg(long, value_name = "OFFSETS", value_parser = per_axis, allow_hyphen_values = true)]
    pub balance_target: Option<Lengths>,
    /// Fix the low corner of box I, as in 3:100,free,0; may be repeated
    #[arg(long, value_name = "I:CORNER", value_parser = place)]
    pub at: Vec<(usize, Lengths)>,
    /// Keep boxes out of a zone of every container, as in 0,0,90:15x15x10; may be repeated
    #[arg(long, value_name = "CORNER:SIZE", value_parser = zone)]
    pub keep_out: Vec<(Lengths, Lengths)>,
    /// Keep boxes I and J near each other, by the objective links; may be repeated
    #[arg(long, value_name = "I,J[,WEIGHT]", value_parser = link)]
    pub link: Vec<(usize, usize, f64)>,
    /// The quarter turns a box may make: none, upright (about the last axis) or any
    #[arg(long, value_name = "TURNS", value_parser = turns)]
    pub rotate: Option<Turns>,
    /// Fix the container's sides, as in 1200,800,free or 120x80x100cm
    #[arg(long, value_name = "SIDES", value_parser = per_axis, conflicts_with_all = ["min_sides", "max_sides"])]
    pub sides: Option<Lengths>,
    /// The least sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub min_sides: Option<Lengths>,
    /// The greatest sides of the container
    #[arg(long, value_name = "SIDES", value_parser = per_axis)]
    pub max_sides: Option<Lengths>,
    /// The container's longest side is at most so many times its shortest
    #[arg(long, value_name = "RATIO", conflicts_with = "container")]
    pub max_aspect: Option<f64>,
    /// The shape of the smallest container: box, or cylinder, whose first two sides are both its diameter
    #[arg(long, value_name = "SHAPE", value_parser = shape, conflicts_with = "container")]
    pub shape: Option<Shape>,
    /// The workbook's sheet, by name or number [default: the first that holds boxes]
    #[arg(long, value_name = "SHEET", help_heading = "Reading")]
    pub sheet: Option<String>,
    /// What the table's columns are: by heading, number or none, as in count=Cartons,weight=7,value=none, or in
    /// order, as in name,-,length,width,height. The other roles are size, diameter, shape, unit, per_box,
    /// total_weight, weight_unit, wall_gap, rotate, total_value, max_load, fragile, stackable, this_side_up, stop,
    /// group, stack_group, class, priority, floor_only, max_layers, cog_x to cog_z (from the corner), cog_offset_x to
    /// cog_offset_z (from the middle) and ignore
    #[arg(long, value_name = "ROLES", help_heading = "Reading")]
    pub columns: Option<Choices>,
    /// The unit of the lengths or weights that have none, as in cm or in,lb
    #[arg(long, value_name = "UNITS", value_parser = unit, value_delimiter = ',', help_heading = "Reading")]
    pub unit: Vec<Unit>,
    /// The table's rows that are sums or otherwise no boxes, as in 5,9, or none [default: detected]
    #[arg(long, value_name = "ROWS", value_parser = rows, help_heading = "Reading")]
    pub totals: Option<Numbers>,
    /// Leave out the table's rows that lack a size or a weight, or that a workbook hides; may be repeated
    #[arg(long, value_name = "ROWS", value_enum, ignore_case = true, value_delimiter = ',', help_heading = "Reading")]
    pub skip: Vec<Skip>,
    /// The table's decimal mark, point or comma, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_parser = decimal, help_heading = "Reading")]
    pub decimal: Option<DecimalMark>,
    /// The file's encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    pub encoding: Option<&'static Encoding>,
}

impl ProblemArgs {
    /// Keeps the outputs from replacing the files that state the problem.
    pub fn claims(&self) -> Claims {
        let mut claims = Claims::default();
        claims.protect(&self.file, "the input");
        self.keep.iter().for_each(|path| claims.protect(path, "the result that is kept"));
        claims
    }

    pub fn settings(&self) -> Settings {
        let stands = self.support.is_some_and(|share| share > 0.0);
        let is_balanced = self.balance.is_some() || self.balance_target.is_some();
        let mut settings = Settings {
            encoding: self.encoding,
            decimal: self.decimal,
            sheet: self.sheet.clone(),
            columns: self.columns.clone().unwrap_or_default(),
            totals: self.totals.clone(),
            skip_incomplete: self.skip.contains(&Skip::Incomplete),
            skip_hidden: self.skip.contains(&Skip::Hidden),
            unneeded: Unneeded {
                weights: !stands && !is_balanced && self.container.is_empty(),
                loads: !stands,
                values: self.objective != Some(Objective::Value),
            },
            ..Settings::default()
        };
        settings.set_units(&self.unit);
        settings
    }
}

fn objective(name: &str) -> Result<Objective> {
    let all = [Objective::Volume, Objective::Value, Objective::Containers, Objective::Clearance, Objective::Links];
    let found = all.into_iter().find(|objective| objective.to_string().eq_ignore_ascii_case(name));
    found.context("it must be volume, value, containers, clearance or links")
}

fn turns(name: &str) -> Result<Turns> {
    let all = [("none", Turns::None), ("upright", Turns::Upright), ("any", Turns::Any)];
    all.into_iter()
        .find(|known| known.0.eq_ignore_ascii_case(name))
        .map(|known| known.1)
        .context("it must be none, upright or any")
}
