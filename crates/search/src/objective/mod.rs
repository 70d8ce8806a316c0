//! The objectives, each a job for the multistart driver: its score, its bounds, and what to try next.
//!
//! The driver minimises. It sees the score of an objective that is maximised with its sign turned.

mod capacity;
pub(crate) mod clearance;
mod fit;
mod halving;
pub(crate) mod layout;
pub(crate) mod loading;
mod pool;
pub(crate) mod round_robin;
mod score;
pub(crate) mod volume;

pub(crate) use crate::model::score;
pub(crate) use score::{bound_of, driver_value};

use crate::base::error::{Error, Result};
use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Model, Objective, Stowage};
use crate::multistart::Job;
use crate::rule::loading_order;
use crate::verify::Verdict;

/// What an observer is told of one start.
pub(crate) struct Account {
    pub strategy: &'static str,
    /// That of the best packing that it made, if any.
    pub score: Option<f64>,
    /// The iterations and the calls, if the start is one run of the r-algorithm.
    pub descent: Option<(i32, i64)>,
}

/// A job whose starts an observer can see.
pub(crate) trait Accountable: Job<Point = Stowage> {
    fn account(&self, plan: &Self::Plan, feedback: &Self::Feedback) -> Account;
}

/// Why no packing exists, once that is proved.
pub(crate) fn obstacle(model: &Model) -> String {
    match model.objective {
        Objective::Volume => volume::bounds::obstacle(model),
        Objective::Value | Objective::Containers => loading::obstacle(model),
        _ => volume::bounds::obstacle(&model.in_only_container()),
    }
}

/// The gate through which every packing leaves a search. With support, it gets its loading order here.
pub(crate) fn verified(model: &Model, mut packing: Stowage) -> Result<Stowage> {
    packing.turns = packing.turns_in(model);
    packing.state_shapes(model);
    if model.support > 0.0 {
        packing.steps = vec![0; model.count()];
        for load in packing.loads() {
            let own = load.model(model);
            let scene = Scene::new(&own, &load.places, &load.boxes);
            let steps = loading_order::steps(&scene, &Contacts::of(&scene));
            load.boxes.iter().zip(steps).for_each(|(&i, step)| packing.steps[i] = step);
        }
    }
    match Verdict::of(model, &packing).fault {
        None => Ok(packing),
        Some(fault) => Err(Error::internal(format_args!("a finished packing is not valid ({fault})"))),
    }
}
