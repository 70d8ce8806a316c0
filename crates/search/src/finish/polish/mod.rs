//! From a layout that nearly keeps the rules to the packing of least cost with the same relations.
//!
//! The r-algorithm minimises the cost plus exact penalties over the polytope of those relations, and longest paths
//! then restore what it leaves of a violation.

mod descent;
mod polytope;

use crate::base::error::Result;
use crate::cost::Evaluator;
use crate::model::{Arrangement, Model};
use crate::params::layout::*;
use crate::verify::Verdict;
use polytope::{Polytope, Stacking};

/// The decimal places of the container's side to which a finished place is rounded, if that costs nothing.
const DIGITS: i32 = 6;

/// A valid packing and its cost, which is infinite where the function has no finite value or a constraint is broken.
pub(crate) type Priced = (f64, Arrangement);

/// The memory that polishing takes.
pub(crate) fn bytes(model: &Model) -> usize {
    (1 << 20) + 48 * model.count().pow(2)
}

/// The packing nearest to `places` with their relations, if there is one. `model` has fixed sides.
pub(crate) fn restored(model: &Model, places: &Arrangement) -> Option<Arrangement> {
    [Stacking::Sliding, Stacking::Rigid]
        .into_iter()
        .take(1 + usize::from(model.support > 0.0))
        .find_map(|stacking| valid(&Polytope::around(model, places, stacking)?, places.clone()))
}

/// The same without a look at the rules that relations do not settle.
pub(crate) fn parted(model: &Model, places: &Arrangement) -> Option<Arrangement> {
    let mut parted = places.clone();
    Polytope::around(model, places, Stacking::Sliding)?.restore(&mut parted.centers)?;
    Some(parted)
}

fn valid(polytope: &Polytope<'_>, mut places: Arrangement) -> Option<Arrangement> {
    polytope.restore(&mut places.centers)?;
    Verdict::accepts(polytope.model, &places).then_some(places)
}

pub(crate) fn priced(places: Arrangement, cost: &mut Evaluator<'_>) -> Priced {
    cost.constraints.keep_margin(0.0);
    let value = cost.value(&places, &mut vec![0.0; places.centers.len()]);
    (if cost.constraints.hold() { value } else { f64::INFINITY }, places)
}

/// A packing that costs no more than the valid `places`. It is polished to the last digits if it gets under `record`.
pub(crate) fn polish(model: &Model, places: Arrangement, record: f64, cost: &mut Evaluator<'_>) -> Result<Priced> {
    let places = if cost.cost.sees_turns() { flipped(model, places, cost) } else { places };
    let mut best = priced(places, cost);
    for round in 0..MOST_ROUNDS {
        let before = best.0;
        improve(model, &mut best, COARSE, cost)?;
        if round == 0 && best.0 - left_by_coarse_polish(&best.1, cost) >= record {
            return Ok(best);
        } else if before - best.0 <= GAIN * before.abs() {
            break;
        }
    }
    improve(model, &mut best, FINE, cost)?;
    round_off(model, &mut best, cost);
    Ok(best)
}

/// The valid `places` with each box in turn flipped where it lies, if that is better. A flip has no slope to follow.
fn flipped(model: &Model, mut places: Arrangement, cost: &mut Evaluator<'_>) -> Arrangement {
    let (dim, mut slopes) = (model.dim, vec![0.0; places.centers.len()]);
    places.state_turns(model);
    cost.constraints.keep_margin(0.0);
    let mut rank = |places: &Arrangement| {
        let value = cost.value(places, &mut slopes);
        (value.is_infinite() || !cost.constraints.hold(), value)
    };
    let (mut best, mut trial) = (rank(&places), places.clone());
    for i in 0..model.count() {
        let own = i * dim..(i + 1) * dim;
        for turn in model.flips(i, places.size(i)) {
            trial.turns[own.clone()].copy_from_slice(&turn.0[..dim]);
            let found = rank(&trial);
            if found < best && Verdict::accepts(model, &trial) {
                (best, places) = (found, trial.clone());
            }
        }
        trial.turns[own.clone()].copy_from_slice(&places.turns[own]);
    }
    places
}

/// About how much the cost would still fall.
fn left_by_coarse_polish(places: &Arrangement, cost: &mut Evaluator<'_>) -> f64 {
    let mut slopes = vec![0.0; places.centers.len()];
    cost.value(places, &mut slopes);
    COARSE_ERROR * COARSE * slopes.iter().zip(&places.sizes).map(|(slope, edge)| slope.abs() * edge).sum::<f64>()
}

fn improve(model: &Model, best: &mut Priced, precision: f64, cost: &mut Evaluator<'_>) -> Result<()> {
    // Sliding within a stack shifts its loads, which are not linear.
    for stacking in [Stacking::Sliding, Stacking::Rigid].into_iter().take(1 + usize::from(model.support > 0.0)) {
        if best.0.is_infinite() && cost.constraints.is_empty() || cost.poll() {
            break;
        }
        let Some(polytope) = Polytope::around(model, &best.1, stacking) else { continue };
        if let Some(found) = descend(&polytope, best.1.clone(), precision, cost)? {
            if found.0 < best.0 {
                *best = found;
            }
            break;
        }
    }
    Ok(())
}

/// The valid packing that a descent ends near. It descends again with steeper penalties while a constraint is broken.
fn descend(
    polytope: &Polytope<'_>,
    mut places: Arrangement,
    mut precision: f64,
    cost: &mut Evaluator<'_>,
) -> Result<Option<Priced>> {
    for _ in 0..MOST_STEEPENINGS {
        descent::descend(polytope, &mut places, precision, cost)?;
        match valid(polytope, places).map(|places| priced(places, cost)) {
            Some(found) if !cost.constraints.hold() && !cost.poll() => places = found.1,
            found => return Ok(found),
        }
        cost.constraints.reweigh([STEEPENING, 1.0], 0.0);
        precision = (REFINEMENT * precision).max(FINE);
    }
    Ok(Some((f64::INFINITY, places)))
}

/// Where the data are round numbers, so mostly is the optimum, which the r-algorithm only comes near.
fn round_off(model: &Model, best: &mut Priced, cost: &mut Evaluator<'_>) {
    let mut places = best.1.clone();
    for (center, side) in places.centers.iter_mut().zip(best.1.sides.iter().cycle()) {
        let scale = 10_f64.powi(DIGITS - side.log10().ceil() as i32);
        *center = (*center * scale).round() / scale + 0.0;
    }
    if let Some(found) = (!cost.poll()).then(|| restored(model, &places)).flatten().map(|places| priced(places, cost))
        && found.0 <= best.0
    {
        *best = found;
    }
}
