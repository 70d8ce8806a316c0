//! Where turns are off, a glance at what turning them would load.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use boxpack::{Objective, Options, Packing, Problem, Solution, Turns};
use boxpack_files::words::{self, counted, score_word};
use boxpack_problem::spec::{Item, Spec};

use super::{Line, line};

/// The glance is a search of so many starts, within this share of the time limit and these seconds.
const STARTS: i64 = 4;
const TIME_SHARE: f64 = 0.02;
const MOST_SECONDS: f64 = 0.2;

/// The time to hold back from a search with this `limit`. Zero if there is nothing to glance at.
pub fn seconds(spec: &Spec, limit: f64) -> f64 {
    let is_changed = |item: &Item| !item.shape.is_round() || item.center_of_mass.is_some();
    let would_turn = |item: &Item| item.rotate.is_none() && item.vertical.is_none() && is_changed(item);
    let is_unturned = spec.rotate == Turns::None && spec.items.iter().any(would_turn);
    match matches!(spec.objective, Objective::Value | Objective::Containers) && spec.dim() > 1 && is_unturned {
        true if limit.is_finite() => (TIME_SHARE * limit).min(MOST_SECONDS),
        true => f64::INFINITY,
        false => 0.0,
    }
}

/// Tells of a better packing with turns, if one is found in `seconds` and before a signal.
pub fn hint(problem: &Problem, solution: &Solution, seconds: f64, signalled: &AtomicBool) -> Option<Line> {
    let spec = &problem.0;
    let loaded = |packing: &Packing| (0..spec.count()).filter_map(|i| packing.container_of(i)).count();
    let is_value = spec.objective == Objective::Value;
    if seconds == 0.0 || signalled.load(Ordering::Relaxed) || (is_value && loaded(solution.packing()?) == spec.count())
    {
        return None;
    }
    let (turns, word) = if spec.dim() == 2 { (Turns::Any, "any") } else { (Turns::Upright, "upright") };
    let (mut turning, mut options) = (problem.clone(), Options::default());
    turning.0.rotate = turns;
    options.set_max_starts(STARTS).and_then(|()| options.set_time_limit(seconds)).ok()?;
    let beats = |other: f64| solution.score().is_none_or(|own| if is_value { other > own } else { other < own });
    let is_over = |run: &Solution| signalled.load(Ordering::Relaxed) || run.bound().is_some_and(|bound| !beats(bound));
    let watch = |run: &Solution| if is_over(run) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let turned = boxpack::solve_local(&turning, &options, watch).ok()?;
    let (packing, score) = turned.packing().zip(turned.score().filter(|&score| beats(score)))?;
    let boxes = counted(loaded(packing) as u64, "box goes", "boxes go");
    let containers = counted(packing.container_types().len() as u64, "container", "containers");
    let (measure, score) = (score_word(spec), words::score(score, spec));
    Some(line("turns", format!("off; with --rotate {word}, {boxes} into {containers}, for a {measure} of {score}")))
}
