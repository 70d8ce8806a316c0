//! A growing list of flat cuboids. Those that come one after another lie close together, so a search of a long list
//! looks first at the hull of each sixteen.

use fearless_simd::Level;

use super::super::cuboids::{Cuboid, Cuboids};
use crate::base::simd::LANES;
use crate::params::block_beam::FEW_FACES;

#[derive(Default)]
pub(super) struct Faces<const D: usize> {
    all: Cuboids<D>,
    hulls: Cuboids<D>,
}

/// A container may be filled from both ends in turn, so hulls are taken with it folded about its middle.
fn folded<const D: usize>(face: &Cuboid<D>, sides: &[f32; D]) -> Cuboid<D> {
    Cuboid {
        low: std::array::from_fn(|k| face.low[k].min(sides[k] - face.high[k])),
        high: std::array::from_fn(|k| face.high[k].min(sides[k] - face.low[k]).min(sides[k] / 2.0)),
    }
}

impl<const D: usize> Faces<D> {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub fn get(&self, at: usize) -> Cuboid<D> {
        self.all.get(at)
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.all.copy_from(&other.all);
        self.hulls.copy_from(&other.hulls);
    }

    pub fn push(&mut self, face: &Cuboid<D>, sides: &[f32; D]) {
        self.all.push(face, 0.0);
        while self.len() > FEW_FACES && self.hulls.len() < self.len() / LANES {
            let faces = (self.hulls.len() * LANES..).take(LANES).map(|at| folded(&self.get(at), sides));
            let hull = faces.reduce(|hull, face| hull.joined(&face));
            hull.iter().for_each(|hull| self.hulls.push(hull, 0.0));
        }
    }

    /// Lists, in ascending order, those that overlap or touch `region`. Returns the work done.
    pub fn list_touching(&self, (level, sides): (Level, &[f32; D]), region: &Cuboid<D>, found: &mut Vec<u32>) -> usize {
        if self.hulls.len() == 0 {
            return self.all.list_touching(level, region, found);
        }
        let mut chunks = Vec::new();
        let work = self.hulls.list_touching(level, &folded(region, sides), &mut chunks);
        chunks.extend(self.hulls.len() as u32..self.all.chunks() as u32);
        work + self.all.list_touching_among(level, &chunks, region, found)
    }
}
