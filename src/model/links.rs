//! The links of a problem as a cost: the sum of weight times the L1 distance of two centres.

use super::cost::Cost;
use super::{Model, PerAxis};

pub(crate) struct Links {
    dim: usize,
    all: Vec<(u32, u32, f64)>,
    /// Per box, the other ends of its links, with their weights.
    ends: Vec<Vec<(u32, f64)>>,
}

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
            (0..self.dim).map(apart).sum::<f64>() + (0..self.dim).map(to_part).fold(f64::INFINITY, f64::min)
        };
        self.links.iter().fold(0.0, |sum, &(i, j, weight)| sum + weight * least(i as usize, j as usize))
    }
}

impl Links {
    pub fn of(model: &Model) -> Self {
        let mut ends = vec![Vec::new(); model.count()];
        for &(i, j, weight) in &model.links {
            ends[i as usize].push((j, weight));
            ends[j as usize].push((i, weight));
        }
        Self { dim: model.dim, all: model.links.clone(), ends }
    }

    pub fn ends(&self, i: usize) -> &[(u32, f64)] {
        &self.ends[i]
    }

    /// By how much the cost changes if box `i` moves to `center`.
    #[inline]
    pub fn change(&self, centers: &[f64], i: usize, center: &PerAxis<f64>) -> f64 {
        let mut change = 0.0;
        for k in 0..self.dim {
            let (old, new) = (centers[i * self.dim + k], center[k]);
            if old != new {
                for &(j, weight) in &self.ends[i] {
                    let other = centers[j as usize * self.dim + k];
                    change += weight * ((new - other).abs() - (old - other).abs());
                }
            }
        }
        change
    }
}

impl Cost for Links {
    fn evaluate(&self, centers: &[f64], _: &[f64], subgradient: &mut [f64]) -> Option<f64> {
        subgradient.fill(0.0);
        let mut total = 0.0;
        for &(i, j, weight) in &self.all {
            let mut length = 0.0;
            for k in 0..self.dim {
                let (a, b) = (i as usize * self.dim + k, j as usize * self.dim + k);
                let offset = centers[a] - centers[b];
                length += offset.abs();
                subgradient[a] += weight.copysign(offset);
                subgradient[b] -= weight.copysign(offset);
            }
            total += weight * length;
        }
        Some(total)
    }

    fn links(&self) -> Option<&Links> {
        Some(self)
    }
}
