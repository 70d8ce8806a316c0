//! The links of a problem as a cost: the sum of weight times the L1 distance of two centres.

use crate::constraints::Constraints;
use crate::cost::Cost;
use crate::model::{Arrangement, Model, PerAxis};

pub(crate) struct Links {
    dim: usize,
    all: Vec<(u32, u32, f64)>,
    /// Per box, the other ends of its links, with their weights.
    ends: Vec<Vec<(u32, f64)>>,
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

    pub fn weight(&self) -> f64 {
        self.all.iter().map(|link| link.2).sum()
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

    /// Adds its subgradient to that given.
    pub fn length(&self, centers: &[f64], subgradient: &mut [f64]) -> f64 {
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
        total
    }
}

impl Cost for Links {
    fn evaluate(&self, places: &Arrangement, subgradient: &mut [f64], _: &mut Constraints) -> Option<f64> {
        subgradient.fill(0.0);
        Some(self.length(&places.centers, subgradient))
    }

    fn links(&self) -> Option<&Links> {
        Some(self)
    }

    fn only_links(&self) -> Option<&Links> {
        Some(self)
    }
}
