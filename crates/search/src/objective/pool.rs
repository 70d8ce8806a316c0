//! The best of something for each shape of container, drawn so that no shape takes all the work.

use crate::params::starts::*;

struct Entry<T> {
    sides: Vec<f32>,
    item: T,
    /// The volume that it has reached or promises.
    volume: f64,
    /// Since its shape last did better.
    draws: u32,
}

pub(crate) struct Pool<T> {
    /// Least volume first.
    entries: Vec<Entry<T>>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<T: Clone> Pool<T> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// An item as good as its shape's best takes that one's place, for variety.
    pub fn offer(&mut self, sides: Vec<f32>, item: T, volume: f64) {
        let mut entry = Entry { sides, item, volume, draws: 0 };
        let is_alike = |known: &Entry<T>| known.sides.iter().zip(&entry.sides).all(|(a, b)| (a - b).abs() < NICHE * b);
        if let Some(at) = self.entries.iter().position(is_alike) {
            if volume > self.entries[at].volume * (1.0 + 1e-6) {
                return;
            }
            let known = self.entries.remove(at);
            entry.draws = if volume < known.volume * (1.0 - 1e-6) { known.draws / 2 } else { known.draws };
        }
        self.entries.insert(self.entries.partition_point(|known| known.volume <= volume), entry);
        self.entries.truncate(POOL_SIZE);
    }

    /// The item of least volume, each earlier draw of its shape adding the share `visit_penalty` to that.
    pub fn draw(&mut self, visit_penalty: f64) -> Option<T> {
        let penalised = |entry: &Entry<T>| entry.volume * (1.0 + visit_penalty * f64::from(entry.draws));
        let entry = self.entries.iter_mut().min_by(|a, b| penalised(a).total_cmp(&penalised(b)))?;
        entry.draws += 1;
        Some(entry.item.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shape_keeps_its_best_and_yields_once_it_is_drawn_often() {
        let mut pool = Pool::default();
        pool.offer(vec![1.0, 2.0], 'a', 100.0);
        pool.offer(vec![1.0, 2.01], 'b', 101.0);
        pool.offer(vec![2.0, 1.0], 'c', 102.5);
        assert_eq!((0..5).filter_map(|_| pool.draw(0.01)).collect::<String>(), "aaaca");
    }
}
