//! Problem files, tables, results and pictures.
//!
//! A file is replaced in one step, so a reader never sees half of it. The path `-` is standard input or output.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! let mut problem = boxpack::files::parse_problem("name,length,width\ntable,3,1\nchair,1,1\n", None)?;
//! boxpack::files::apply(&mut problem, r#"{"objective": "containers", "containers": [[4, 1]]}"#)?;
//! let solution = boxpack::solve_local(&problem, &Default::default(), |_| ControlFlow::Continue(()))?;
//! assert!(boxpack::files::result_json(&solution, &problem)?.contains(r#""name":"chair","container":0"#));
//! # Ok::<(), boxpack::Error>(())
//! ```

use std::path::Path;

use anyhow::Context;
use boxpack_files::destination::Claims;
use boxpack_files::input::notes::Notes;
use boxpack_files::input::{self, Settings};
use boxpack_files::picture::Pictures;
use boxpack_files::result::{Format, Outcome, ResultFile};
use boxpack_files::{problem, to_error};

use crate::base::error::Result;
use crate::{Problem, Solution};

fn attempt<T>(work: impl FnOnce() -> anyhow::Result<T>) -> Result<T> {
    crate::base::memory::ensure_headroom()?;
    work().map_err(to_error)
}

fn settings(reading: Option<&str>) -> anyhow::Result<Settings> {
    Ok(reading.map(Settings::from_json).transpose().context("reading")?.unwrap_or_default())
}

/// Reads a problem file, a table or a workbook, told apart by content. Show its [`notes`] to the user.
///
/// A JSON result is a problem too: each of its loaded containers, such as a pallet, becomes a box.
///
/// `reading` settles what a table leaves open. It is a JSON object whose keys are the command's flags for reading, such
/// as `{"unit": "cm,kg", "columns": "count=Cartons"}`.
pub fn read_problem(path: impl AsRef<Path>, reading: Option<&str>) -> Result<Problem> {
    attempt(|| input::read(path.as_ref(), &settings(reading)?, &mut Notes::default()).map(Problem))
}

/// Like [`read_problem`], from the text of a problem file, a table or a result.
pub fn parse_problem(text: &str, reading: Option<&str>) -> Result<Problem> {
    attempt(|| input::parse(text.as_bytes(), &settings(reading)?, &mut Notes::default()).map(Problem))
}

/// What the user should know of the problem and of how it was read. A line starts with `note: ` or `warning: `.
pub fn notes(problem: &Problem) -> Vec<String> {
    problem::notes(&problem.0)
}

/// Sets any keys of a problem file from a JSON object. After an error the problem is unchanged.
///
/// Objects are merged, `null` removes a key, and a list replaces the earlier one. An object in place of the list of
/// `boxes` or `containers` changes entries by number: `{"boxes": {"3": {"stop": 2}, "4-9": {"max_load": 0}}}`.
pub fn apply(problem: &mut Problem, json: &str) -> Result<()> {
    attempt(|| problem::apply(&problem.0, json)).map(|changed| problem.0 = changed)
}

/// Fixes the boxes that an earlier JSON result has loaded, so that a changed order is packed round them. They are known
/// by their names and sizes. Call it last, once the problem has its containers. After an error it is unchanged.
///
/// `loaded` gives, for the result's first containers, how many boxes of each one's loading order are aboard. `None`
/// keeps every box. Each container that is begun becomes a type of its own.
pub fn keep(problem: &mut Problem, result: impl AsRef<Path>, loaded: Option<&[usize]>) -> Result<()> {
    attempt(|| boxpack_files::result::keep(&problem.0, result.as_ref(), loaded)).map(|changed| problem.0 = changed)
}

/// The text of the problem file.
pub fn problem_json(problem: &Problem) -> Result<String> {
    attempt(|| problem::write(&problem.0))
}

/// Writes a problem file, which is JSON.
pub fn write_problem(problem: &Problem, path: impl AsRef<Path>) -> Result<()> {
    attempt(|| {
        let path = path.as_ref();
        let is_json = Format::of(path).is_ok_and(|format| format == Format::Json);
        anyhow::ensure!(is_json, "a problem is written as .json, not {}", path.display());
        Claims::default().destination(path)?.write(problem::write(&problem.0)?.as_bytes())
    })
}

/// Reads a result of `problem`, as JSON or CSV, and verifies it.
///
/// An invalid packing can still be looked at and drawn. Its status is [`NotFound`](crate::Status::NotFound), and the
/// message names its fault. A proof and a bound count only if the file has this problem's fingerprint.
pub fn read_result(path: impl AsRef<Path>, problem: &Problem) -> Result<Solution> {
    let path = path.as_ref();
    let is_no_result = || format!("{} is no result of this problem", path.display());
    attempt(|| Outcome::read(path, &problem.0)?.into_solution(problem).with_context(is_no_result))
}

/// The text of the result file, as JSON.
pub fn result_json(solution: &Solution, problem: &Problem) -> Result<String> {
    attempt(|| {
        Format::Json.ensure_room(&problem.0)?;
        let outcome = Outcome::of(solution, problem, &problem::fingerprint(&problem.0))?;
        Ok(String::from_utf8(outcome.to_bytes(Format::Json, problem)?)?)
    })
}

/// Writes a result of `problem` to a `.json` or `.csv` file.
pub fn write_result(solution: &Solution, problem: &Problem, path: impl AsRef<Path>) -> Result<()> {
    attempt(|| result_file(path.as_ref(), problem)?.write(solution))
}

pub(crate) fn result_file<'a>(path: &Path, problem: &'a Problem) -> anyhow::Result<ResultFile<'a>> {
    ResultFile::new(path, Format::of(path)?, problem, &mut Claims::default())
}

/// Draws a 2D or 3D packing of `problem`: a picture to an `.svg` file, or a load plan to an `.html` file.
pub fn draw(solution: &Solution, problem: &Problem, path: impl AsRef<Path>) -> Result<()> {
    let packing = solution.require_packing()?;
    attempt(|| {
        packing.0.check_shape(&problem.model()?)?;
        let pictures = Pictures::new(&[path.as_ref().to_owned()], &problem.0, &mut Claims::default())?;
        pictures.draw(problem, packing, solution.score())
    })
}
