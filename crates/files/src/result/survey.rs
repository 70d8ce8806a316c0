//! The figures of each container, in the problem's units.

use boxpack_optim::base::error::Error;
use boxpack_problem::inertia::{self, Inertia};
use boxpack_problem::model::{Objective, Packing, Problem};
use boxpack_problem::spec::Spec;
use boxpack_problem::survey::{self, Survey};

use crate::input::table::units::Unit;

/// A metre in the problem's unit, if it has one.
pub fn metre(spec: &Spec) -> Option<f64> {
    Some(Unit::METRE.convert(1.0, Unit::named(spec.unit.as_deref()?)?))
}

/// Whether results tell their surveys: for loads that stand or travel.
pub fn is_surveyed(spec: &Spec) -> bool {
    spec.support > 0.0 || spec.containers.iter().chain(&spec.container).any(|container| !container.axles.is_empty())
}

/// The inertia of a layout of weighed boxes in 2D or 3D: one in a given container, or the smallest that is balanced or
/// has centres of mass. `None` for any other packing.
pub fn inertia(problem: &Problem, packing: &Packing) -> Result<Option<Inertia>, Error> {
    let spec = &problem.0;
    let minds_mass = spec.balance.is_some() || spec.items.iter().any(|item| item.center_of_mass.is_some());
    let is_layout = spec.objective.is_layout() || spec.objective == Objective::Volume && minds_mass;
    let is_weighed = spec.items.iter().any(|item| item.weight.is_some_and(|weight| weight > 0.0));
    (is_layout && is_weighed && matches!(spec.dim(), 2 | 3)).then(|| inertia::inertia(problem, packing)).transpose()
}

/// What a load planner checks, container by container. The boxes must keep their gaps.
pub fn survey(problem: &Problem, packing: &Packing) -> Result<Vec<Survey>, Error> {
    survey::survey(problem, packing, metre(&problem.0))
}
