//! Keeps mounted boxes on their surfaces while they and their owners move, and the penalty where that fails.

use super::state::{Pose, confine};
use crate::model::{Arrangement, Model, PerAxis};

pub(super) struct Mounts<'a> {
    model: &'a Model,
    /// Per box, those that may be mounted on it.
    riders: Vec<Vec<usize>>,
    /// Per box, how far it is off its mount, in mean edges; and the same for the boxes of the move that is being tried.
    misses: Vec<f64>,
    tried: Vec<(usize, f64)>,
    unit: PerAxis<f64>,
}

impl<'a> Mounts<'a> {
    /// Sets the mounted boxes of `places` on their surfaces. `None` if there are none.
    pub fn new(model: &'a Model, places: &mut Arrangement, unit: PerAxis<f64>) -> Option<Self> {
        let order = model.mounting_order().ok().filter(|order| !order.is_empty())?;
        let (riders, misses) = (vec![Vec::new(); model.count()], vec![0.0; model.count()]);
        let mut mounts = Self { model, riders, misses, tried: Vec::new(), unit };
        for i in order {
            model.owners(i).for_each(|owner| mounts.riders[owner].push(i));
            let mut pose = Pose::of(places, i);
            mounts.settle(places, i, &mut pose);
            places.centers[i * model.dim..][..model.dim].copy_from_slice(&pose.center[..model.dim]);
            mounts.misses[i] = mounts.miss(places, i);
        }
        Some(mounts)
    }

    /// Moves `pose` to the nearest surface of box `i`, as far as the walls allow.
    pub fn settle(&self, places: &Arrangement, i: usize, pose: &mut Pose) {
        if let Some((_, way)) = self.model.nearest_mount((i, &pose.center, &pose.size), places) {
            pose.center.iter_mut().zip(way).for_each(|(center, step)| *center += step);
            confine(self.model, i, pose);
        }
    }

    fn miss(&self, places: &Arrangement, i: usize) -> f64 {
        let nearest = self.model.nearest_mount((i, places.center(i), places.size(i)), places);
        nearest.map_or(0.0, |(_, way)| way.iter().zip(self.unit).map(|(step, unit)| step.abs() / unit).sum())
    }

    /// Adds to a move the boxes that are mounted on those in it.
    pub fn add_riders(&self, places: &Arrangement, trial: &mut Vec<(usize, Pose)>) {
        let mut next = 0;
        while let Some(&(owner, moved)) = trial.get(next) {
            for &i in &self.riders[owner] {
                let nearest = self.model.nearest_mount((i, places.center(i), places.size(i)), places);
                if nearest.is_some_and(|own| own.0.owner() == Some(owner)) && trial.iter().all(|own| own.0 != i) {
                    let mut pose = Pose::of(places, i);
                    (0..self.model.dim).for_each(|k| pose.center[k] += moved.center[k] - places.center(owner)[k]);
                    trial.push((i, pose));
                }
            }
            next += 1;
        }
    }

    /// By how much the misses have grown, now that the `moved` boxes are in their new places.
    pub fn change(&mut self, places: &Arrangement, moved: &[(usize, Pose)]) -> f64 {
        self.tried.clear();
        for &(i, _) in moved {
            if self.tried.iter().all(|own| own.0 != i) {
                self.tried.push((i, self.miss(places, i)));
            }
        }
        self.tried.iter().map(|&(i, miss)| miss - self.misses[i]).sum()
    }

    /// The move that was last measured is made.
    pub fn accept(&mut self) {
        self.tried.iter().for_each(|&(i, miss)| self.misses[i] = miss);
    }
}
