//! Tells of what is stated but does not act as one might think.

use boxpack_problem::model::Objective;
use boxpack_problem::spec::{Item, Spec};

/// The reader's notes and warnings, and those on the problem as it now stands. Each line starts with its kind.
pub fn notes(spec: &Spec) -> Vec<String> {
    let with = |has: &dyn Fn(&Item) -> bool| spec.items.iter().filter(|item| has(item)).count();
    let is_some = |count: usize| (1..spec.items.len()).contains(&count);
    let weighed = with(&|item| item.weight.is_some());
    let has_limit = spec.container.iter().chain(&spec.containers).any(|container| container.payload.is_some())
        || with(&|item| spec.max_load_of(item).is_some_and(|load| load > 0.0)) > 0;
    let remarks = [
        (is_some(weighed), "note: only some boxes have a weight; each of the others weighs its volume"),
        (
            with(&|item| spec.max_load_of(item) != item.max_load) > 0,
            "warning: what is fragile or has a limit on load is packed like any box; --support keeps those limits",
        ),
        (
            spec.objective == Objective::Value && is_some(with(&|item| item.value.is_some())),
            "warning: only some boxes have a value; each of the others is worth its volume",
        ),
        (
            has_limit && weighed == 0,
            "warning: there is a limit on weight, but no box has a weight, so each weighs its volume",
        ),
    ];
    let remarks = remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1.to_owned());
    spec.origin.notes.iter().cloned().chain(remarks).collect()
}
