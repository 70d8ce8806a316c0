//! Makes the problem from its file and the flags.

mod flags;
mod review;

use anyhow::{Context, Result, ensure};
use boxpack::Problem;

use crate::args::ProblemArgs;
use crate::input::notes::Notes;
use crate::input::spec::Spec;
use crate::input::{self, text};
use crate::words::{named, tell};
use review::review;

pub fn load(args: &ProblemArgs) -> Result<(Spec, Problem)> {
    let source = if text::is_dash(&args.file) { "standard input".into() } else { args.file.display().to_string() };
    let mut notes = Notes::default();
    let spec = read(args, &mut notes).context(source.clone()).and_then(|mut spec| {
        flags::apply(args, &mut spec)?;
        review(&mut spec, &mut notes);
        Ok(spec)
    });
    notes.lines().iter().for_each(|line| tell(format_args!("{source}: {line}")));
    let spec = spec?;
    let problem = spec.problem().map_err(|error| named(error, &spec)).context(source)?;
    Ok((spec, problem))
}

fn read(args: &ProblemArgs, notes: &mut Notes) -> Result<Spec> {
    let spec = input::parse(&text::read(&args.file, text::MAX_PROBLEM_MIB)?, &args.settings(), notes)?;
    ensure!(!spec.items().is_empty(), "there are no boxes");
    Ok(spec)
}
