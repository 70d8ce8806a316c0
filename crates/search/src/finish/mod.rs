//! From a strategy's rough layout to a packing in true lengths.

mod compact;
mod flips;
mod limits;
mod longest_path;
pub(crate) mod mirror;
mod mounts;
mod play;
pub(crate) mod polish;
#[cfg(test)]
mod tests;

use crate::base::Interrupt;
use crate::capabilities::UNCHECKED_FINISH;
use crate::model::{Arrangement, Layout, Model, Rule, Rules};
use crate::verify::Verdict;
use compact::{Moving, Sliding, compact};

/// What a finish counts for, for each box and axis.
pub(crate) const FINISH_WORK: usize = 200;

/// The packing of a model with one container that `layout` suggests. `None` if there is none within the side limits
/// and the rules, or the work is interrupted.
pub(crate) fn finish(model: &Model, layout: Layout, interrupt: Interrupt) -> Option<Arrangement> {
    finish_by(model, layout, Sliding::ToTarget, interrupt)
}

/// The same with the load as near to the low walls as the rules allow. It leaves them by a multiple of `step` if it can.
pub(crate) fn finish_at_walls(
    model: &Model,
    layout: Layout,
    step: Option<f64>,
    interrupt: Interrupt,
) -> Option<Arrangement> {
    finish_by(model, layout, Sliding::Least(step), interrupt)
}

fn finish_by(model: &Model, layout: Layout, sliding: Sliding, interrupt: Interrupt) -> Option<Arrangement> {
    let rules = Rules::of(model);
    if rules.can_slide() {
        return compact(model, layout, (Moving::Boxes, sliding), interrupt)
            .filter(|places| UNCHECKED_FINISH.takes(rules) || Verdict::accepts(model, places));
    }
    // Sliding brings new boxes over and before each other, which can break a rule. Moving all as one cannot.
    let parts = if rules.has(Rule::Support) { Moving::Stacks } else { Moving::Boxes };
    let moved = [parts, Moving::Whole].into_iter().find_map(|moving| {
        compact(model, layout.clone(), (moving, sliding), interrupt).filter(|places| Verdict::accepts(model, places))
    });
    // Unless they rest on a deck or cling to walls, so that they may have to stay just where they are.
    let is_tied = rules.has(Rule::Overhang) || rules.has(Rule::Mount);
    let is_given = model.min_sides[..model.dim] == model.max_sides[..model.dim];
    let unmoved = || (is_tied && is_given).then(|| layout.within(model.max_sides[..model.dim].to_vec()));
    moved.or_else(|| unmoved().filter(|places| Verdict::accepts(model, places)))
}

/// Finishes `packing` again while that shrinks it: settling one axis can free another.
pub(crate) fn tighten(model: &Model, mut packing: Arrangement, interrupt: Interrupt) -> Arrangement {
    loop {
        match finish(model, packing.layout(), interrupt) {
            Some(next) if next.volume() < packing.volume() * (1.0 - 1e-6) => packing = next,
            _ => return packing,
        }
    }
}
