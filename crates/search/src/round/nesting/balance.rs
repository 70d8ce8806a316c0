//! Moves a load as a whole, so that it keeps the balance and the axles' limits; and fits the free container round it.

use super::super::cargo::{Cargo, Packed, Piece, Triple};
use super::nest::Nest;
use crate::model::Rule;

/// Whether the floor, a fixed place or a mount ties some piece to a wall on axis `k`.
fn is_tied(cargo: &Cargo<'_>, pieces: &[Piece], k: usize) -> bool {
    let ties = |piece: &Piece| cargo.model.fixed(piece.number, k).is_some() || has_wall_mount(cargo, piece, k, None);
    k == 2 && cargo.has_support()
        || (cargo.rules.has(Rule::Fixed) || cargo.rules.has(Rule::Mount)) && pieces.iter().any(ties)
}

fn has_wall_mount(cargo: &Cargo<'_>, piece: &Piece, k: usize, is_high: Option<bool>) -> bool {
    let mut mounts = cargo.model.mounts(piece.number).into_iter().flatten();
    mounts.any(|mount| mount.owner().is_none() && mount.axis == k && is_high.is_none_or(|own| own == mount.is_high))
}

/// The least and the greatest move on axis `k` that keeps the balance.
fn balancing_moves(cargo: &Cargo<'_>, pieces: &[Piece], k: usize) -> [f64; 2] {
    let model = cargo.model;
    let sum =
        |of: &dyn Fn(&Piece) -> f64| pieces.iter().map(|piece| model.weight(piece.number) * of(piece)).sum::<f64>();
    match model.is_balanced(k).then(|| sum(&|piece| piece.center[k] + cargo.offset(piece, k)) / sum(&|_| 1.0)) {
        Some(center) if center.is_finite() => {
            [-1.0, 1.0].map(|sign| model.target[k] + sign * model.tolerance[k] - center)
        }
        _ => [f64::NEG_INFINITY, f64::INFINITY],
    }
}

fn shift(pieces: &mut [Piece], by: Triple) {
    pieces.iter_mut().for_each(|piece| (0..3).for_each(|k| piece.center[k] += by[k]));
}

impl Nest<'_> {
    /// The shortest move that balances the load, and the length that it lacks for that.
    pub fn imbalance(&self) -> (Triple, f64) {
        let (cargo, pieces, mut by, mut lack) = (self.cargo, &self.pieces[..], [0.0; 3], 0.0);
        for k in (0..cargo.model.dim)
            .filter(|&k| cargo.model.is_balanced(k) || k == 0 && self.container.vehicle.axles.is_some())
        {
            let [mut least, mut most] = balancing_moves(cargo, pieces, k);
            if let Some(axles) = self.container.vehicle.axles.filter(|_| k == 0) {
                let carried = |piece: &Piece| {
                    cargo.model.carried(piece.number, piece.center[0] + cargo.offset(piece, 0) + self.sides[0] / 2.0)
                };
                let moves = axles.moves(pieces.iter().map(carried));
                (least, most) = (least.max(moves[0]), most.min(moves[1]));
            }
            by[k] = least.max(most.min(0.0));
            lack += (least - most).max(0.0) + if is_tied(cargo, pieces, k) { by[k].abs() } else { 0.0 };
        }
        if by != [0.0; 3] {
            let moved =
                || pieces.iter().map(|piece| Piece { center: [0, 1, 2].map(|k| piece.center[k] + by[k]), ..*piece });
            let blocked =
                if moved().any(|piece| self.meets_zone(&piece)) { by.map(f64::abs).iter().sum() } else { 0.0 };
            lack += moved().map(|piece| self.beyond_walls(&piece)).fold(blocked, f64::max);
        }
        (by, if lack > self.rounding { lack } else { 0.0 })
    }
}

/// The load after the move that balances it, if it has the room.
pub(in super::super) fn balanced(nest: &Nest<'_>) -> Option<Packed> {
    let (by, lack) = nest.imbalance();
    let mut packed = (lack == 0.0).then(|| nest.packed())?;
    // Less than the rounding would only part what is tied to a wall from it.
    shift(&mut packed.pieces, by.map(|own| if own.abs() > nest.rounding { own } else { 0.0 }));
    Some(packed)
}

/// The pieces in as small a free container as a move of all allows. It may still break a rule.
pub(in super::super) fn enclosed(cargo: &Cargo<'_>, mut packed: Packed) -> Packed {
    let (model, container) = (cargo.model, cargo.container(0, packed.sides));
    let is_tied =
        [0, 1, 2].map(|k| !container.keep_out.is_empty() || k < model.dim && is_tied(cargo, &packed.pieces, k));
    let Packed { sides, pieces, .. } = &mut packed;
    let (flat_axes, mut needed, mut by) = (if model.shape.is_round() { 2 } else { 0 }..model.dim, *sides, [0.0; 3]);
    if flat_axes.start > 0 && !is_tied[0] && !is_tied[1] {
        let [x, y] = [0, 1].map(|k| balancing_moves(cargo, pieces, k)).map(|[least, most]| least.max(most.min(0.0)));
        shift(pieces, [x, y, 0.0]);
        let reaches = pieces
            .iter()
            .map(|piece| 2.0 * (piece.footprint().farthest_from([0.0; 2]) + model.round_wall_gap(piece.number)));
        needed[..2].fill(reaches.fold(model.min_sides[0].max(model.min_sides[1]), f64::max));
    }
    let mut spans = [[0.0; 4]; 3];
    for k in flat_axes.clone().filter(|&k| !pieces.iter().any(|piece| has_wall_mount(cargo, piece, k, Some(true)))) {
        let farthest = |sign: f64| {
            pieces
                .iter()
                .map(|piece| sign * piece.center[k] + piece.half(k) + model.wall_gap(piece.number)[k])
                .fold(f64::MIN, f64::max)
        };
        let ([least, most], [low, high]) = (
            balancing_moves(cargo, pieces, k),
            [if is_tied[k] { -sides[k] / 2.0 } else { -farthest(-1.0) }, farthest(1.0)],
        );
        // The move must be at least `-side / 2 - low`, and at most `side / 2 - high`.
        let for_balance = (-2.0 * (most + low)).max(if is_tied[k] { 0.0 } else { 2.0 * (least + high) });
        (needed[k], spans[k]) = ((high - low).max(for_balance).max(model.min_sides[k]), [least, most, low, high]);
    }
    model.keep_aspect(&mut needed[..model.dim]);
    for k in flat_axes.filter(|&k| spans[k] != [0.0; 4]) {
        let [least, _, low, _] = spans[k];
        by[k] = (-needed[k] / 2.0 - low).max(if is_tied[k] { f64::NEG_INFINITY } else { least });
    }
    shift(pieces, by);
    *sides = needed;
    packed
}
