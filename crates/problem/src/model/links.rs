//! The weighted length of the links.

use super::Model;

impl Model {
    pub fn length_of_links(&self, centers: &[f64]) -> f64 {
        let along = |i: u32, k: usize| centers[i as usize * self.dim + k];
        let length = |i: u32, j: u32| (0..self.dim).map(|k| (along(i, k) - along(j, k)).abs()).sum::<f64>();
        self.links.iter().fold(0.0, |sum, &(i, j, weight)| sum + weight * length(i, j))
    }

    /// A length of the links that no packing is under: each link is as short as its two boxes alone allow.
    pub fn least_length_of_links(&self) -> f64 {
        let sides = self.containers[0].sides;
        let half = |i: usize, k: usize| self.orientations(i).shortest_edge(self.size(i), k) / 2.0;
        let range = |i: usize, k: usize| match self.fixed(i, k) {
            Some(at) if k >= self.orientations(i).turning_axes() || !self.orientations(i).can_turn() => {
                [at + half(i, k); 2]
            }
            at => [at.unwrap_or(self.wall_gap(i)[k]) + half(i, k), sides[k] - self.wall_gap(i)[k] - half(i, k)],
        };
        let least = |i: usize, j: usize| {
            let apart = |k: usize| (range(i, k)[0] - range(j, k)[1]).max(range(j, k)[0] - range(i, k)[1]).max(0.0);
            let to_part = |k: usize| (half(i, k) + half(j, k) + self.gaps.between(i, j, k) - apart(k)).max(0.0);
            if self.is_round(i) || self.is_round(j) {
                // A cylinder may be nearer on each axis, but not on both together.
                let gap =
                    |k: usize| self.gaps.between(i, j, k).min(self.gaps.between(i, j, if k < 2 { 1 - k } else { k }));
                let to_part = (0..self.dim).map(|k| half(i, k) + half(j, k) + gap(k)).fold(f64::INFINITY, f64::min);
                return to_part.max((0..self.dim).map(apart).sum());
            }
            (0..self.dim).map(apart).sum::<f64>() + (0..self.dim).map(to_part).fold(f64::INFINITY, f64::min)
        };
        self.links.iter().fold(0.0, |sum, &(i, j, weight)| sum + weight * least(i as usize, j as usize))
    }
}
