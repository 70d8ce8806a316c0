//! Makes the problem from its file and the flags.

use anyhow::{Context, Result, ensure};
use boxpack::Problem;

use crate::args::{Length, Lengths, ProblemArgs};
use crate::input::notes::Notes;
use crate::input::spec::{Item, PerAxis, Spec};
use crate::input::{self, text};
use crate::words::tell;

pub fn load(args: &ProblemArgs) -> Result<(Spec, Problem)> {
    let source = if text::is_dash(&args.file) { "standard input".into() } else { args.file.display().to_string() };
    let mut notes = Notes::default();
    let spec = read(args, &mut notes);
    notes.lines().iter().for_each(|line| tell(format_args!("{source}: {line}")));
    let mut spec = spec.context(source.clone())?;
    apply_flags(args, &mut spec)?;
    let problem = spec.problem().context(source)?;
    Ok((spec, problem))
}

fn read(args: &ProblemArgs, notes: &mut Notes) -> Result<Spec> {
    let spec = input::parse(&text::read(&args.file, text::MAX_PROBLEM_MIB)?, &args.settings(), notes)?;
    ensure!(!spec.items().is_empty(), "there are no boxes");
    note_unapplied_rules(&spec, notes);
    Ok(spec)
}

/// A table may state rules that [`Spec::problem`] does not pass on.
fn note_unapplied_rules(spec: &Spec, notes: &mut Notes) {
    let any = |has: fn(&Item) -> bool| spec.items().iter().any(has);
    let rules = [
        ("values", any(|item| item.value.is_some())),
        ("limits on load", any(|item| item.max_load.is_some())),
        ("this side up", any(|item| item.vertical.is_some())),
        ("stops", any(|item| item.stop.is_some())),
    ];
    let stated: Vec<&str> = rules.iter().filter(|rule| rule.1).map(|rule| rule.0).collect();
    if !stated.is_empty() {
        notes.note(format!("the packing takes no account of {}", stated.join(", ")));
    }
}

fn apply_flags(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    let (dim, unit) = (spec.dim(), spec.unit);
    let length = |length: Option<Length>, flag: &'static str| length.map(|l| l.in_unit(unit)).transpose().context(flag);
    let replace = |setting: &mut Option<PerAxis>, values: &Option<Lengths>, flag: &'static str| {
        let Some(values) = values else { return Ok(()) };
        let found = values.len();
        ensure!(
            found == 1 || found == dim,
            "{flag} has {found} entries; give one for all axes, or {dim}, each a number or free"
        );
        *setting = Some(values.iter().cycle().take(dim).map(|&value| length(value, flag)).collect::<Result<_>>()?);
        Ok(())
    };
    replace(&mut spec.tolerance, &args.balance, "--balance")?;
    replace(&mut spec.min_sides, &args.sides, "--sides")?;
    replace(&mut spec.max_sides, &args.sides, "--sides")?;
    replace(&mut spec.min_sides, &args.min_sides, "--min-sides")?;
    replace(&mut spec.max_sides, &args.max_sides, "--max-sides")?;
    spec.gap = length(args.gap, "--gap")?.unwrap_or(spec.gap);
    spec.wall_gap = length(args.wall_gap, "--wall-gap")?.unwrap_or(spec.wall_gap);
    spec.rotate = args.rotate.unwrap_or(spec.rotate);
    for &(i, j, gap) in &args.pair_gap {
        spec.pair_gaps.push((i, j, gap.in_unit(unit).context("--pair-gap")?));
    }
    Ok(())
}
