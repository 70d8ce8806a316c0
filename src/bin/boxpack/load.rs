//! Makes the problem from its file and the flags.

use anyhow::{Context, Result, ensure};
use boxpack::Problem;

use crate::args::ProblemArgs;
use crate::input::spec::{PerAxis, Spec};
use crate::input::{self, text};
use crate::words::tell;

pub fn load(args: &ProblemArgs) -> Result<(Spec, Problem)> {
    let source = if text::is_dash(&args.file) { "standard input".into() } else { args.file.display().to_string() };
    let mut notes = Vec::new();
    let spec = read(args, &mut notes);
    notes.iter().for_each(|note| tell(format_args!("{source}: note: {note}")));
    let mut spec = spec.context(source.clone())?;
    apply_flags(args, &mut spec)?;
    let problem = spec.problem().context(source)?;
    Ok((spec, problem))
}

fn read(args: &ProblemArgs, notes: &mut Vec<String>) -> Result<Spec> {
    let text = text::decode(&text::read(&args.file, text::MAX_PROBLEM_MIB)?, args.encoding, notes)?;
    let spec = input::parse(&text, args.decimal, notes)?;
    ensure!(!spec.items().is_empty(), "there are no boxes");
    Ok(spec)
}

fn apply_flags(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    let dim = spec.dim();
    let replace = |setting: &mut Option<PerAxis>, values: &Option<PerAxis>, flag: &str| {
        let Some(values) = values else { return Ok(()) };
        let found = values.len();
        ensure!(
            found == 1 || found == dim,
            "{flag} has {found} entries; give one for all axes, or {dim}, each a number or free"
        );
        *setting = Some(values.iter().copied().cycle().take(dim).collect());
        Ok(())
    };
    replace(&mut spec.tolerance, &args.balance, "--balance")?;
    replace(&mut spec.min_sides, &args.sides, "--sides")?;
    replace(&mut spec.max_sides, &args.sides, "--sides")?;
    replace(&mut spec.min_sides, &args.min_sides, "--min-sides")?;
    replace(&mut spec.max_sides, &args.max_sides, "--max-sides")?;
    spec.gap = args.gap.unwrap_or(spec.gap);
    spec.wall_gap = args.wall_gap.unwrap_or(spec.wall_gap);
    spec.rotate = args.rotate.unwrap_or(spec.rotate);
    spec.pair_gaps.extend(&args.pair_gap);
    Ok(())
}
