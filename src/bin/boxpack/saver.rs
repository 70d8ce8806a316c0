//! Keeps the output file up to date with the best packing.

use std::fs;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, bail};
use boxpack::Solution;

use crate::destination::{Claims, Destination, extension, print};
use crate::input::spec::Spec;
use crate::result::{Format, Outcome};
use crate::words::tell;

/// The search waits while a file is written. A pause this many times as long keeps the cost under 2%.
const PAUSE_PER_SAVE: u32 = 50;

pub struct Saver<'a> {
    destination: Destination,
    format: Format,
    spec: &'a Spec,
    /// The score of what is saved, with less as better, and the volume that breaks a tie.
    saved: (f64, f64),
    paused_until: Instant,
    has_warned: bool,
}

impl<'a> Saver<'a> {
    pub fn new(path: &Path, spec: &'a Spec, claims: &mut Claims) -> Result<Self> {
        let format = match extension(path).as_str() {
            "csv" => Format::Csv,
            "svg" | "html" | "htm" | "png" | "tsv" | "xls" | "xlsx" | "ods" => {
                bail!("--output writes .json or .csv, not {}; --picture draws .svg or .html", path.display())
            }
            _ => Format::Json,
        };
        let destination = claims.destination(path)?;
        if !matches!(extension(path).as_str(), "csv" | "json" | "") {
            tell(format_args!("warning: {} will hold JSON, since --output writes only .json and .csv", path.display()));
        }
        format.ensure_room(spec)?;
        let (saved, paused_until) = ((f64::INFINITY, f64::INFINITY), Instant::now());
        Ok(Self { destination, format, spec, saved, paused_until, has_warned: false })
    }

    /// Saves a packing that is better than the saved one, once the pause is over or if it `is_urgent`.
    pub fn offer(&mut self, solution: &Solution, is_urgent: bool, outcome: impl FnOnce() -> Outcome) {
        let Some((score, packing)) = solution.score().zip(solution.packing()) else { return };
        let rank = (if self.spec.objective.is_maximized() { -score } else { score }, packing.volume());
        let began = Instant::now();
        if !self.destination.is_file() || rank >= self.saved || (began < self.paused_until && !is_urgent) {
            return;
        }
        match outcome().to_bytes(self.format, self.spec).and_then(|bytes| self.destination.write(&bytes)) {
            Ok(()) => self.saved = rank,
            Err(_) if self.has_warned => {}
            Err(error) => {
                self.has_warned = true;
                tell(format_args!("warning: {error:#}; the search goes on, and saving will be tried again"));
            }
        }
        self.paused_until = Instant::now() + PAUSE_PER_SAVE * began.elapsed();
    }

    /// Writes the final result, unless that would put one without a packing in place of something better.
    pub fn finish(&self, outcome: &Outcome) -> Result<()> {
        if outcome.packing.is_none() && self.holds_something() {
            tell(format_args!("note: there is no packing, so {} is left as it was", self.destination.path().display()));
            return Ok(());
        }
        let bytes = outcome.to_bytes(self.format, self.spec)?;
        match self.destination.write(&bytes) {
            Err(error) if !self.destination.is_standard_output() && print(&bytes).is_ok() => {
                bail!("{error:#}; the result went to standard output instead")
            }
            written => written,
        }
    }

    fn holds_something(&self) -> bool {
        let path = self.destination.path();
        self.destination.is_file()
            && fs::metadata(path).is_ok_and(|file| file.len() > 0)
            && !Outcome::read(path, self.spec).is_ok_and(|stored| stored.packing.is_none())
    }
}
