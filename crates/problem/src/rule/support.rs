//! Support and the weight on top: each box rests on enough of its base, tips nothing, and carries no more than it may.

use super::partial::Partial;
use super::{Building, Check, Scene, Traits, Verdict, equilibrium, loading_order, stacking};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::geometry::box_tree::BoxTree;
use crate::geometry::contacts::{Contacts, deck_share, pass_down};
use crate::geometry::stable_region::holds;
use crate::model::{Packing, Problem, ROUNDING, SLACK};

pub(super) const SUPPORT: Traits = Traits {
    name: "support",
    is_in: |model| model.support > 0.0,
    check: Check::Apart(check),
    building: &[Building::Admits(last_stands)],
    mirrors: |model, axis| axis != model.up(),
    turns: |model, axes| axes < model.dim,
    slides: false,
    only_removes: true,
    survives_removal: false,
    reads_weights: false,
};

pub(super) const MAX_LOAD: Traits = Traits {
    name: "max_load",
    is_in: |model| (0..model.count()).any(|i| model.max_load(i).is_finite()),
    check: Check::ByAnother,
    building: &[Building::Admits(bears_all)],
    mirrors: |model, axis| axis != model.up(),
    turns: |model, axes| axes < model.dim,
    slides: false,
    only_removes: true,
    survives_removal: false,
    reads_weights: true,
};

/// The wall gaps have it. With support, a box on the deck needs its share there.
pub(super) const OVERHANG: Traits = Traits {
    name: "overhang",
    is_in: |model| model.overhang > 0.0 || model.containers.iter().any(|own| own.overhang > 0.0),
    check: Check::ByAnother,
    building: &[],
    mirrors: |_, _| true,
    turns: |_, _| false,
    slides: true,
    only_removes: false,
    survives_removal: true,
    reads_weights: false,
};

/// The share of its base by which a box may miss its support.
pub const SUPPORT_SLACK: f64 = 1e-6;

/// How a box stands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bearing {
    /// The share of its base that rests on other boxes. It is 1 on the floor, at a fixed height and on a mount, and 0
    /// for a box that floats or is left out. For one that overhangs a pallet's deck, it is the share on the deck.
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

pub fn bearings(scene: &Scene<'_>, contacts: &Contacts) -> Vec<Bearing> {
    let (mut bearings, mut loads) = (vec![Bearing::default(); scene.model.count()], vec![0.0; scene.model.count()]);
    for i in Contacts::top_down(scene) {
        let load = loads[i];
        let touched = pass_down(scene.model.weight(i) + load, contacts.under(i), &mut loads);
        let support = match Contacts::is_on_floor(scene, i) {
            true if scene.model.overhang > 0.0 => scene.deck_share(i),
            _ if Contacts::needs_support(scene, i) => touched.min(1.0),
            _ => 1.0,
        };
        bearings[i] = Bearing { support, load };
    }
    bearings
}

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let (needed, contacts) = (scene.model.support, &Contacts::of(scene));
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
    stacking::check(scene, contacts, verdict);
    loading_order::check(scene, contacts, verdict);
    // Boxes that rest on their whole bases cannot tip.
    if needed < 1.0 && verdict.fault.is_none() {
        equilibrium::check(scene, contacts, verdict);
    }
}

fn last_stands(load: &Partial<'_>) -> bool {
    let (last, up) = (load.placed().len() - 1, load.model.up());
    let new = &load.placed()[last];
    let resting = match load.is_on_floor(new) && load.container.overhang > 0.0 {
        true => deck_share(&load.container.sides[..up], |k| [new.low[k], new.high(k)]),
        false if load.needs_support(new) => load.under(last).iter().map(|contact| contact.1).sum(),
        false => return true,
    };
    let slack = [0, 1].map(|k| if k < up { load.rounding(k) } else { 0.0 });
    let mass_center = [0, 1].map(|k| if k < up { load.mass_center(new, k) } else { 0.5 });
    resting >= load.model.support - 0.01 * SUPPORT_SLACK && holds(load.stable_region(last), mass_center, slack)
}

fn bears_all(load: &Partial<'_>) -> bool {
    let mut loads = vec![0.0; load.placed().len()];
    load.top_down().all(|at| {
        let (i, carried) = (load.placed()[at].number, loads[at]);
        pass_down(load.model.weight(i) + carried, load.under(at), &mut loads);
        carried * (1.0 - 10.0 * ROUNDING) <= load.model.max_load(i)
    })
}
