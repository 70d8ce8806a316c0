//! The layouts worth squeezing: the best of each shape of container.

use super::grid::Draft;
use super::overlap::Squeeze;

/// Containers whose sides differ by less than this share have the same shape.
const NICHE: f32 = 0.03;

const ROOM: usize = 32;

struct Entry {
    squeeze: Squeeze,
    /// What it promises, marked up a little each time it is used.
    rating: f64,
}

#[derive(Default)]
pub(super) struct Pool {
    entries: Vec<Entry>,
}

fn are_alike(first: &Draft, second: &Draft) -> bool {
    first.sides.iter().zip(&second.sides).all(|(a, b)| (a / b - 1.0).abs() < NICHE)
}

impl Pool {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn offer(&mut self, squeeze: Squeeze, rating: f64) {
        let entry = Entry { squeeze, rating };
        match self.entries.iter_mut().find(|known| are_alike(&known.squeeze.draft, &entry.squeeze.draft)) {
            Some(known)
                if rating < known.rating && (known.squeeze.volume / entry.squeeze.volume - 1.0).abs() > 1e-9 =>
            {
                *known = entry
            }
            Some(_) => {}
            None => self.entries.push(entry),
        }
        self.entries.sort_by(|a, b| a.rating.total_cmp(&b.rating));
        self.entries.truncate(ROOM);
    }

    /// The most promising layout, which is then marked up by the share `wear`.
    pub fn draw(&mut self, wear: f64) -> Option<Squeeze> {
        let entry = self.entries.iter_mut().min_by(|a, b| a.rating.total_cmp(&b.rating))?;
        entry.rating *= 1.0 + wear;
        Some(entry.squeeze.clone())
    }
}
