//! Support and the weight on top: each box rests on enough of its base, and carries no more than it may.

use super::contacts::Contacts;
use super::{Scene, Verdict};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::box_tree::BoxTree;
use crate::model::{Packing, Problem, SLACK};

/// The share of its base by which a box may miss its support.
pub const SUPPORT_SLACK: f64 = 1e-6;

/// How a box stands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bearing {
    /// The share of its base that rests on other boxes. It is 1 on the floor and at a fixed height, and 0 for a
    /// box that floats or is left out.
    pub support: f64,
    /// The weight on it.
    pub load: f64,
}

impl Packing {
    /// How each box stands, whether or not `problem` asks for support. The boxes must keep their gaps.
    pub fn bearings(&self, problem: &Problem) -> Result<Vec<Bearing>> {
        let whole = self.model_of(problem)?;
        memory::ensure_room(3 * BoxTree::BYTES_PER_CELL * self.0.centers.len(), "the boxes' contacts")?;
        let mut all = vec![Bearing::default(); problem.count()];
        for load in self.0.loads().iter().filter(|load| !load.boxes.is_empty()) {
            let (model, mut verdict) = (load.model(&whole), Verdict::default());
            let scene = Scene::new(&model, &load.places, &load.boxes);
            super::gaps::check_pairs(&scene, &mut verdict);
            verdict.fault.map_or(Ok(()), |fault| Err(Error::argument(fault)))?;
            bearings(&scene, &Contacts::of(&scene)).into_iter().zip(&load.boxes).for_each(|(own, &i)| all[i] = own);
        }
        Ok(all)
    }
}

/// A box passes its weight and its load to those it rests on, in proportion to the areas of contact.
pub fn bearings(scene: &Scene<'_>, contacts: &Contacts) -> Vec<Bearing> {
    let mut bearings = vec![Bearing::default(); scene.model.count()];
    for i in Contacts::top_down(scene) {
        let touched = contacts.under(i).iter().fold(0.0, |sum, contact| sum + contact.1);
        bearings[i].support = if Contacts::needs_support(scene, i) { touched.min(1.0) } else { 1.0 };
        let passed = scene.model.weight(i) + bearings[i].load;
        contacts.under(i).iter().for_each(|&(j, share)| bearings[j].load += passed * share / touched);
    }
    bearings
}

pub(super) fn check(scene: &Scene<'_>, contacts: &Contacts, verdict: &mut Verdict) {
    let needed = scene.model.support;
    for (i, Bearing { support, load }) in bearings(scene, contacts).into_iter().enumerate() {
        let limit = scene.model.max_load(i);
        verdict.support = verdict.support.max(needed - support);
        verdict.note(support < needed - SUPPORT_SLACK, || {
            let [has, needs] = [support, needed].map(|share| (1e6 * share).round() / 1e4);
            format!("{} rests on {has}% of its base, and needs {needs}%", scene.name(i))
        });
        verdict.load = verdict.load.max(load - limit);
        verdict.note(load * (1.0 - SLACK) > limit, || {
            format!("{} carries {load}, over its max_load of {limit}", scene.name(i))
        });
    }
}
