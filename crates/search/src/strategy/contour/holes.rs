//! Puts small boxes into the holes of a packing.

use super::outline::Rectangle;
use super::pieces::Piece;

/// The maximal empty rectangles.
pub(super) struct Holes {
    rooms: Vec<Rectangle>,
    pub work: usize,
}

impl Rectangle {
    fn high(&self, k: usize) -> f32 {
        self.low[k] + self.size[k]
    }

    fn meets(&self, other: &Self) -> bool {
        (0..2).all(|k| self.low[k] < other.high(k) && other.low[k] < self.high(k))
    }

    fn holds(&self, other: &Self) -> bool {
        (0..2).all(|k| self.low[k] <= other.low[k] && other.high(k) <= self.high(k))
    }
}

impl Holes {
    pub fn new(sides: [f32; 2]) -> Self {
        Self { rooms: vec![Rectangle { low: [0.0; 2], size: sides }], work: 0 }
    }

    pub fn cut_out(&mut self, solid: &Rectangle) {
        let cut: Vec<Rectangle> = self.rooms.extract_if(.., |room| room.meets(solid)).collect();
        for (room, k) in cut.iter().flat_map(|room| [(room, 0), (room, 1)]) {
            for (low, high) in [(room.low[k], solid.low[k]), (solid.high(k), room.high(k))] {
                let mut part = *room;
                (part.low[k], part.size[k]) = (low, high - low);
                if low < high && !self.rooms.iter().any(|other| other.holds(&part)) {
                    self.rooms.retain(|other| !part.holds(other));
                    self.rooms.push(part);
                }
            }
        }
        self.work += 10 + self.rooms.len() * (1 + 2 * cut.len());
    }

    /// Puts `piece` in a corner of the smallest hole that it fits.
    pub fn fill(&mut self, piece: &Piece) -> Option<Rectangle> {
        let places = self.rooms.iter().flat_map(|room| piece.turns(0).map(move |size| (room, size)));
        let fitting = places.filter(|(room, size)| size[0] <= room.size[0] && size[1] <= room.size[1]);
        let (room, size) = fitting.min_by(|a, b| a.0.area().total_cmp(&b.0.area()))?;
        let place = Rectangle { low: room.low, size };
        self.cut_out(&place);
        Some(place)
    }
}
