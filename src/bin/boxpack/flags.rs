//! Puts the flags into a problem, in its units.

use anyhow::{Context, Result, ensure};
use boxpack::Objective;

use crate::args::{Lengths, ProblemArgs, every_axis, on_axes};
use boxpack_problem::spec::{Apart, Gap, Spec, Zone};

pub fn apply(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    spec.rotate = args.rotate.unwrap_or(spec.rotate);
    spec.support = args.support.unwrap_or(spec.support);
    apply_gaps(args, spec)?;
    apply_balance(args, spec)?;
    apply_containers(args, spec)?;
    for (i, corner) in &args.at {
        ensure!(*i < spec.count(), "--at names box {i}, but the boxes are 0 to {}", spec.count() - 1);
        let corner = on_axes(corner, spec, "--at")?;
        spec.set_each(|own| own == *i, |item, is_meant| item.at = is_meant.then(|| corner.clone()).or(item.at.take()))?;
    }
    for (classes, gap) in &args.apart {
        let gap = gap.map(|gap| gap.in_unit(spec.unit.as_deref())).transpose().context("--apart")?;
        spec.apart.push(Apart { classes: classes.clone(), gap });
    }
    spec.leave_oversize |= args.leave_oversize;
    spec.keep_on_floor();
    spec.links.extend(&args.link);
    spec.objective = args.objective.unwrap_or(match spec.objective {
        Objective::Volume if !args.link.is_empty() => Objective::Links,
        Objective::Volume if !args.container.is_empty() => Objective::Containers,
        stated => stated,
    });
    ensure!(
        spec.objective == Objective::Volume || !spec.containers.is_empty(),
        "the objective {} needs a container: give --container, or `containers` in a problem file",
        spec.objective
    );
    Ok(())
}

fn apply_gaps(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    if let Some(gaps) = &args.gap {
        spec.gap = Some(Gap::of(&every_axis(gaps, spec, "--gap")?));
    }
    if let Some(gaps) = &args.wall_gap {
        spec.wall_gap = Some(Gap::of(&every_axis(gaps, spec, "--wall-gap")?));
    }
    for &(i, j, gap) in &args.pair_gap {
        spec.pair_gaps.insert((i.min(j), i.max(j)), gap.in_unit(spec.unit.as_deref()).context("--pair-gap")?);
    }
    Ok(())
}

fn apply_balance(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    if let Some(given) = &args.balance {
        let mut tolerance = on_axes(given, spec, "--balance")?;
        // A load that stands has its weight low, and cannot be lifted to the middle.
        if spec.support > 0.0 && given.len() < spec.dim() {
            tolerance.0[spec.dim() - 1] = None;
        }
        spec.balance_mut().tolerance = tolerance;
    }
    if let Some(given) = &args.balance_target {
        let target = on_axes(given, spec, "--balance-target")?;
        if spec.balance.is_none() {
            spec.balance_mut().tolerance = target.iter().map(|offset| offset.map(|_| 0.0)).collect();
        }
        spec.balance_mut().target = Some(target);
    }
    Ok(())
}

fn apply_containers(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    if !args.container.is_empty() {
        spec.containers = args.container.iter().map(|flag| flag.container(spec)).collect::<Result<_>>()?;
        spec.container = None;
    }
    let sides = |given: &Option<Lengths>, flag| given.as_ref().map(|sides| on_axes(sides, spec, flag)).transpose();
    let fixed = sides(&args.sides, "--sides")?;
    let (min, max) = (sides(&args.min_sides, "--min-sides")?, sides(&args.max_sides, "--max-sides")?);
    let free = spec.container.get_or_insert_default();
    free.min = min.or(fixed.clone()).or(free.min.take());
    free.max = max.or(fixed).or(free.max.take());
    free.shape = args.shape.unwrap_or(free.shape);
    free.max_aspect = args.max_aspect.or(free.max_aspect);
    for (corner, size) in &args.keep_out {
        let (at, size) = (every_axis(corner, spec, "--keep-out")?.into(), every_axis(size, spec, "--keep-out")?.into());
        let (zone, free) = (Zone { at, size }, spec.container.as_mut().filter(|_| spec.containers.is_empty()));
        spec.containers.iter_mut().chain(free).for_each(|container| container.keep_out.push(zone.clone()));
    }
    Ok(())
}
