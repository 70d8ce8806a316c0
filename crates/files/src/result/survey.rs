//! The figures of each container, in the problem's units.

use boxpack_problem::model::{Packing, Problem};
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

/// What a load planner checks, container by container. The boxes must keep their gaps.
pub fn survey(problem: &Problem, packing: &Packing) -> Result<Vec<Survey>, boxpack_optim::base::error::Error> {
    survey::survey(problem, packing, metre(&problem.0))
}
