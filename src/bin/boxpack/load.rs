//! Makes the problem from its file and the flags.

use anyhow::{Context, Result};
use boxpack::{Problem, files};
use boxpack_files::input::notes::Notes;
use boxpack_files::input::{self, source_name};
use boxpack_files::result::keep;

use crate::args::ProblemArgs;
use crate::{flags, tell};

pub fn load(args: &ProblemArgs) -> Result<Problem> {
    let (source, mut notes) = (source_name(&args.file), Notes::default());
    let problem = input::read(&args.file, &args.settings(), &mut notes).and_then(|mut spec| {
        flags::apply(args, &mut spec)?;
        spec.settle().context(source.clone())?;
        match &args.keep {
            Some(path) => keep(&spec, path, args.loaded.as_deref()).map(Problem),
            None => Ok(Problem(spec)),
        }
    });
    let lines = problem.as_ref().map_or_else(|_| notes.lines(), files::notes);
    lines.iter().for_each(|line| tell(format_args!("{source}: {line}")));
    problem
}
