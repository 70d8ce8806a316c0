//! Tells of what is stated but does not act as one might think.

use std::collections::BTreeSet;

use boxpack_problem::model::Objective;
use boxpack_problem::spec::{Item, Spec, quoted};

use crate::input::notes::listed;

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
            !spec.reads_stacking() && with(&|item| item.max_load.is_some()) > 0,
            "warning: what is fragile or has a limit on load is packed like any box; --support keeps those limits",
        ),
        (
            !spec.reads_stacking() && with(&|item| item.max_layers.is_some() || item.stack_group.is_some()) > 0,
            "warning: the limits on layers and the stack groups are not kept; --support keeps them",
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
    spec.origin.notes.iter().cloned().chain(remarks).chain(of_classes(spec)).collect()
}

/// Tells of classes that a table or a result gives to no end, or of one that `apart` may have misspelt.
fn of_classes(spec: &Spec) -> Option<String> {
    let classes = BTreeSet::from_iter(spec.items.iter().flat_map(|item| item.class.iter()));
    let names = Some(listed("name", classes.iter().map(|class| quoted(class)))).filter(|_| !classes.is_empty());
    let known =
        names.map_or("the boxes have no classes".into(), |names| format!("the boxes' classes have the {names}"));
    let unknown = spec.apart.iter().flat_map(|apart| &apart.classes).find(|class| !classes.contains(class));
    match unknown {
        _ if spec.is_stated_as_such() => None,
        Some(class) => {
            Some(format!("warning: no box has the class {} that is to be kept apart; {known}", quoted(class)))
        }
        None => (spec.apart.is_empty() && !classes.is_empty())
            .then(|| format!("warning: {known}, but none are kept apart; --apart A,B or --apart A,B,GAP does that")),
    }
}
