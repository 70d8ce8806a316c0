//! A result file, which is kept up to date with the best packing of a run.

use std::fs;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, bail};
use boxpack_problem::model::Problem;
use boxpack_search::solution::Solution;

use super::{Format, Outcome};
use crate::destination::{Claims, Destination, extension};
use crate::problem::fingerprint;

/// The search waits while a file is written. A pause this many times as long keeps the cost under 2%.
const PAUSE_PER_SAVE: u32 = 50;

pub struct ResultFile<'a> {
    pub destination: Destination,
    format: Format,
    problem: &'a Problem,
    fingerprint: String,
    /// The score of what is saved, with less as better, and the volume that breaks a tie.
    saved: (f64, f64),
    paused_until: Instant,
}

impl Format {
    /// The one that the name of a file asks for; JSON if it has no extension.
    pub fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "csv" => Ok(Self::Csv),
            "json" | "" => Ok(Self::Json),
            _ => bail!("a result is written as .json or .csv, not {}", path.display()),
        }
    }
}

impl<'a> ResultFile<'a> {
    /// Fails if the result could not be written.
    pub fn new(path: &Path, format: Format, problem: &'a Problem, claims: &mut Claims) -> Result<Self> {
        format.ensure_room(&problem.0)?;
        let (destination, fingerprint) = (claims.destination(path)?, fingerprint(&problem.0));
        let (saved, paused_until) = ((f64::INFINITY, f64::INFINITY), Instant::now());
        Ok(Self { destination, format, problem, fingerprint, saved, paused_until })
    }

    pub fn bytes(&self, solution: &Solution) -> Result<Vec<u8>> {
        Outcome::of(solution, self.problem, &self.fingerprint)?.to_bytes(self.format, self.problem)
    }

    pub fn write(&self, solution: &Solution) -> Result<()> {
        self.destination.write(&self.bytes(solution)?)
    }

    /// Saves a packing that is better than the saved one, once the pause is over or if it `is_urgent`.
    pub fn offer(&mut self, solution: &Solution, is_urgent: bool) -> Result<()> {
        let Some((score, packing)) = solution.score().zip(solution.packing()) else { return Ok(()) };
        let rank = (if self.problem.objective().is_maximized() { -score } else { score }, packing.volume());
        let began = Instant::now();
        if !self.destination.is_file() || rank >= self.saved || (began < self.paused_until && !is_urgent) {
            return Ok(());
        }
        let written = self.write(solution).map(|()| self.saved = rank);
        self.paused_until = Instant::now() + PAUSE_PER_SAVE * began.elapsed();
        written
    }

    /// Whether `solution` has no packing, and would replace something better.
    pub fn would_lose_by(&self, solution: &Solution) -> bool {
        let path = self.destination.path();
        solution.packing().is_none()
            && self.destination.is_file()
            && fs::metadata(path).is_ok_and(|file| file.len() > 0)
            && !Outcome::read(path, &self.problem.0).is_ok_and(|stored| stored.packing.is_none())
    }
}
