//! From a nest to a load that keeps the balance and the axles' limits, and lies low.

use super::cargo::{Packed, Piece};
use super::nesting::{Nest, Queue, balanced};
use super::penalty::{Relaxation, Soft};
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::params::round::*;
use crate::verify::Verdict;

/// Moves the load as a whole, or else slides its piles.
pub(super) fn settled(nest: &Nest<'_>, stream: &mut Stream, budget: &mut Budget<'_>) -> Option<Packed> {
    balanced(nest).or_else(|| {
        let (count, mut soft) = (nest.pieces.len(), Soft::of(nest.packed()));
        (count <= MOST_SETTLED && nest.cargo.can_relax(count) && nest.cargo.model.count() <= MOST_TRIED[0])
            .then_some(())?;
        let is_fitted = Relaxation::new(nest.cargo, nest.container.number, None).fit(
            &mut soft,
            SETTLING_WORK * count as u64,
            stream,
            budget,
        );
        // The penalties know nothing of the way in.
        let load = is_fitted.then(|| nest.cargo.load(&soft.packed))?;
        Verdict::accepts(&nest.cargo.model.within(&load.boxes, &nest.container), &load.places).then_some(soft.packed)
    })
}

/// The same after as many pieces as it takes have come out on the heavy side. Gives their numbers too.
pub(super) fn trimmed(mut nest: Nest<'_>, stream: &mut Stream, budget: &mut Budget<'_>) -> (Packed, Vec<usize>) {
    let (model, mut removed) = (nest.cargo.model, nest.remove_split_groups());
    let mut found = settled(&nest, stream, budget);
    while found.is_none() && !budget.is_interrupted() {
        let (by, count) = (nest.imbalance().0, nest.pieces.len());
        let lightness = |piece: &Piece| {
            model.weight(piece.number)
                * (0..model.dim).map(|k| by[k] * (piece.center[k] - model.target[k])).sum::<f64>()
        };
        let mut order = Vec::from_iter((0..count).rev());
        order.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|at| &nest.pieces[at]);
            model.is_required(a.number).cmp(&model.is_required(b.number)).then(lightness(a).total_cmp(&lightness(b)))
        });
        let mut chosen = vec![false; count];
        order.iter().take(1 + removed.len() / 8 + count / 64).for_each(|&at| chosen[at] = true);
        removed.extend(nest.remove(chosen));
        removed.extend(nest.remove_split_groups());
        budget.spend(50 * count);
        found = if nest.pieces.len() <= FEW_RUINED { settled(&nest, stream, budget) } else { balanced(&nest) };
    }
    let packed = found.unwrap_or_else(|| {
        removed.extend(nest.remove(vec![true; nest.pieces.len()]));
        nest.packed()
    });
    (packed, removed.iter().map(|piece| piece.number).collect())
}

/// The same boxes spread over the floor, under the lowest roof that holds nearly all, and the rest on top.
pub(super) fn lowered(nest: &Nest<'_>, stream: &mut Stream, budget: &mut Budget<'_>) -> Option<Packed> {
    let (cargo, boxes) = (nest.cargo, Vec::from_iter(nest.pieces.iter().map(|piece| piece.number)));
    (cargo.has_support() && boxes.len() <= MOST_SETTLED).then_some(())?;
    let top = |pieces: &[Piece]| pieces.iter().map(|piece| piece.high(2) + nest.sides[2] / 2.0).fold(0.0, f64::max);
    let moment = |pieces: &[Piece]| {
        pieces.iter().map(|piece| cargo.model.weight(piece.number) * (piece.center[2] + nest.sides[2])).sum::<f64>()
    };
    let (highest, end) = (top(&nest.pieces), budget.spent + SETTLING_WORK * boxes.len() as u64);
    for eighths in 1..8 {
        let (mut lower, mut queue) =
            (Nest::new(cargo, nest.container.number, nest.sides), Queue::new(cargo, &boxes, |_| 0));
        lower.fill(&mut queue, highest * f64::from(eighths) / 8.0, stream, budget);
        let is_whole = queue.len() <= lower.pieces.len() && lower.top_up(&queue, end, stream, budget);
        if let Some(packed) =
            (is_whole && moment(&lower.pieces) < 0.999 * moment(&nest.pieces)).then(|| balanced(&lower)).flatten()
        {
            return Some(packed);
        }
    }
    None
}
