//! What a search gains by each box.

use super::super::cargo::{Cargo, Packed, Piece};
use crate::model::Objective;

/// What each box is worth, in units of the mean: its value, or else its volume.
pub(in super::super) struct Worths {
    all: Vec<f64>,
    /// Per box, whether no rule ties it to a place or to other boxes; and whether it may then be left out.
    is_loose: Vec<[bool; 2]>,
}

impl Worths {
    pub fn new(cargo: &Cargo<'_>) -> Self {
        let (model, boxes, is_value) = (cargo.model, 0..cargo.model.count(), cargo.model.objective == Objective::Value);
        let own = |i: usize| if is_value { model.value(i) } else { model.volume(i) };
        let mean = (boxes.clone().map(own).sum::<f64>() / model.count() as f64).max(f64::MIN_POSITIVE);
        let is_required = |i: usize| is_value && model.is_required(i);
        let all =
            boxes.clone().map(|i| own(i) / mean + if is_required(i) { model.count() as f64 } else { 0.0 }).collect();
        let is_tied =
            |i: usize| model.is_fixed_somewhere(i) || model.mounts(i).is_some() || model.handling(i).group_size > 1;
        let mut is_loose = Vec::from_iter(boxes.clone().map(|i| [!is_tied(i), !is_tied(i) && !is_required(i)]));
        boxes.flat_map(|i| model.owners(i)).for_each(|owner| is_loose[owner][1] = false);
        Self { all, is_loose }
    }

    #[inline]
    pub fn of(&self, i: usize) -> f64 {
        self.all[i]
    }

    pub fn of_pieces(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| self.of(piece.number)).sum()
    }

    pub fn of_load(&self, packed: &Packed) -> f64 {
        self.of_pieces(&packed.pieces)
    }

    pub fn may_come(&self, i: usize) -> bool {
        self.is_loose[i][0]
    }

    pub fn is_free(&self, i: usize) -> bool {
        self.is_loose[i][1]
    }
}
