//! Puts the flags into a problem, in its units.

use anyhow::{Context, Result, ensure};
use boxpack::Objective;

use crate::args::{Amount, ContainerFlag, Lengths, ProblemArgs, USUAL_NAMES};
use boxpack_problem::spec::{Container, FreeAxes, Gap, Spec, Zone};

pub fn apply(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    spec.rotate = args.rotate.unwrap_or(spec.rotate);
    spec.support = args.support.unwrap_or(spec.support);
    apply_gaps(args, spec)?;
    apply_balance(args, spec)?;
    apply_containers(args, spec)?;
    for (i, corner) in &args.at {
        ensure!(*i < spec.count(), "--at names box {i}, but the boxes are 0 to {}", spec.count() - 1);
        let corner = per_axis(corner, spec, "--at")?;
        spec.set_each(|own| own == *i, |item, is_meant| item.at = is_meant.then(|| corner.clone()).or(item.at.take()))?;
    }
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
        let mut tolerance = per_axis(given, spec, "--balance")?;
        // A load that stands has its weight low, and cannot be lifted to the middle.
        if spec.support > 0.0 && given.len() < spec.dim() {
            tolerance.0[spec.dim() - 1] = None;
        }
        spec.balance_mut().tolerance = tolerance;
    }
    if let Some(given) = &args.balance_target {
        let target = per_axis(given, spec, "--balance-target")?;
        if spec.balance.is_none() {
            spec.balance_mut().tolerance = target.iter().map(|offset| offset.map(|_| 0.0)).collect();
        }
        spec.balance_mut().target = Some(target);
    }
    Ok(())
}

fn apply_containers(args: &ProblemArgs, spec: &mut Spec) -> Result<()> {
    if !args.container.is_empty() {
        spec.containers = args.container.iter().map(|flag| container(flag, spec)).collect::<Result<_>>()?;
        spec.container = None;
    }
    let sides = |given: &Option<Lengths>, flag| given.as_ref().map(|sides| per_axis(sides, spec, flag)).transpose();
    let fixed = sides(&args.sides, "--sides")?;
    let (min, max) = (sides(&args.min_sides, "--min-sides")?, sides(&args.max_sides, "--max-sides")?);
    let free = spec.container.get_or_insert_default();
    free.min = min.or(fixed.clone()).or(free.min.take());
    free.max = max.or(fixed).or(free.max.take());
    for (corner, size) in &args.keep_out {
        let (at, size) = (every_axis(corner, spec, "--keep-out")?.into(), every_axis(size, spec, "--keep-out")?.into());
        let (zone, free) = (Zone { at, size }, spec.container.as_mut().filter(|_| spec.containers.is_empty()));
        spec.containers.iter_mut().chain(free).for_each(|container| container.keep_out.push(zone.clone()));
    }
    Ok(())
}

fn container(flag: &ContainerFlag, spec: &Spec) -> Result<Container> {
    // Flat boxes get the floor of a usual container.
    let axes = if flag.usual_payload.is_some() && spec.dim() == 2 { 2 } else { flag.size.len() };
    ensure!(axes > 1 || spec.dim() == 1, "--container is one length; give all sides, or {USUAL_NAMES}");
    ensure!(axes == spec.dim(), "--container has {axes} sides, but the boxes have {}", spec.dim());
    let mut size = every_axis(&flag.size[..axes], spec, "--container")?;
    if let Some(height) = flag.height {
        size[axes - 1] = height.in_unit(spec.unit.as_deref()).context("--container: height")?;
    }
    let is_weighed = spec.items.iter().any(|item| item.weight.is_some());
    let payload = flag.payload.or(flag.usual_payload.filter(|_| is_weighed));
    Ok(Container {
        name: flag.name.clone(),
        size: size.into(),
        count: flag.count,
        cost: flag.cost,
        payload: payload
            .map(|payload| payload.in_unit(spec.weight_unit.as_deref()))
            .transpose()
            .context("--container: payload")?,
        ..Container::default()
    })
}

fn per_axis(given: &[Option<Amount>], spec: &Spec, flag: &'static str) -> Result<FreeAxes> {
    let (found, dim) = (given.len(), spec.dim());
    ensure!(
        found == 1 || found == dim,
        "{flag} has {found} entries; give one for all axes, or {dim}, with a point as the decimal mark"
    );
    let in_unit =
        |length: &Option<Amount>| length.map(|length| length.in_unit(spec.unit.as_deref())).transpose().context(flag);
    given.iter().cycle().take(dim).map(in_unit).collect()
}

fn every_axis(given: &[Option<Amount>], spec: &Spec, flag: &'static str) -> Result<Vec<f64>> {
    let lengths: Option<_> = per_axis(given, spec, flag)?.0.into_iter().collect();
    lengths.with_context(|| format!("{flag} cannot leave an axis free"))
}
