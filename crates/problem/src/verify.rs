//! Measures a packing against its problem.

use crate::base::error::Result;
use crate::base::memory;
use crate::geometry::Scene;
use crate::geometry::box_tree::BoxTree;
use crate::model::{Arrangement, Model, Packing, Problem, Stowage};
use crate::rule::{Check, Rules, container, gaps};

/// The worst violation of each kind of constraint; zero where there is none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// How far a box reaches into its gap to a wall or a keep-out zone.
    pub wall: f64,
    /// How far two boxes must move apart to keep their gap.
    pub pair: f64,
    /// How far a centre of gravity lies beyond its tolerance.
    pub balance: f64,
    /// How far a side lies outside its limits.
    pub side: f64,
    /// How far a fixed box lies from its place.
    pub fixed: f64,
    /// The share of its base that a box lacks for its support.
    pub support: f64,
    /// The weight on a box beyond its `max_load`.
    pub load: f64,
    /// The weight in a container beyond its payload, or on an axle beyond its limit.
    pub payload: f64,
    /// The first constraint that is broken, in words. A length may be missed by 1e-9 of the side along which it acts.
    /// `None` for a valid packing.
    pub fault: Option<String>,
}

/// Checks any packing against `problem`. An invalid packing is a verdict, not an error.
pub fn verify(problem: &Problem, packing: &Packing) -> Result<Verdict> {
    let model = problem.model()?;
    model.validate()?;
    packing.0.check_shape(&model)?;
    memory::ensure_room(2 * BoxTree::BYTES_PER_CELL * packing.0.centers.len(), "verifying a packing")?;
    Ok(Verdict::of(&model, &packing.0))
}

impl Verdict {
    /// The packing must have the model's shape.
    #[doc(hidden)]
    pub fn of(model: &Model, packing: &Stowage) -> Self {
        let (mut verdict, loads) = (Self::default(), packing.loads());
        container::check_use(model, packing, &loads, &mut verdict);
        for (number, load) in loads.iter().enumerate().filter(|(_, load)| !load.boxes.is_empty()) {
            let was_valid = verdict.fault.is_none();
            let steps: Vec<u32> = load.boxes.iter().filter_map(|&i| packing.steps.get(i)).copied().collect();
            verdict.check(&Scene::new(&load.model(model), &load.places, &load.boxes).with_steps(&steps));
            if let Some(fault) = verdict.fault.as_mut().filter(|_| was_valid && loads.len() > 1) {
                fault.insert_str(0, &format!("in container {}, ", number + 1));
            }
        }
        verdict
    }

    /// Whether `places` are a packing of a model with one container, in which no box needs a counterweight.
    #[doc(hidden)]
    pub fn accepts(model: &Model, places: &Arrangement) -> bool {
        let mut verdict = Self::default();
        let mut scene = Scene::new(model, places, &[]);
        scene.is_of_search = true;
        verdict.check(&scene);
        verdict.fault.is_none()
    }

    fn check(&mut self, scene: &Scene<'_>) {
        container::check(scene, self);
        gaps::check_walls(scene, self);
        let are_apart = gaps::check_pairs(scene, self);
        for rule in Rules::of(scene.model).iter() {
            match rule.traits().check {
                Check::Always(check) => check(scene, self),
                Check::Apart(check) if are_apart => check(scene, self),
                Check::Apart(_) | Check::ByAnother => {}
            }
        }
    }

    pub(crate) fn note(&mut self, broken: bool, words: impl FnOnce() -> String) {
        if broken && self.fault.is_none() {
            self.fault = Some(words());
        }
    }
}
