//! Tells of what is stated but does not act as one might think.

use boxpack::Objective;

use crate::input::notes::Notes;
use crate::input::spec::Spec;

pub fn review(spec: &mut Spec, notes: &mut Notes) {
    // A table describes its boxes, whatever is asked of them. A problem file that asks for this is refused.
    if spec.columns.is_some() && spec.support == 0.0 && spec.drop_max_loads() {
        notes
            .warn("what is fragile or has a limit on load is packed like any box; --support keeps those limits".into());
    }
    let valued = spec.items().iter().filter(|item| item.value.is_some()).count();
    if spec.objective == Objective::Value && (1..spec.items().len()).contains(&valued) {
        notes.warn("only some boxes have a value; each of the others is worth its volume".into());
    }
    let has_limit = spec.payload.is_some()
        || spec.containers.iter().any(|container| container.payload.is_some())
        || spec.items().iter().any(|item| item.max_load.is_some_and(|load| load > 0.0));
    if has_limit && spec.items().iter().all(|item| item.weight.is_none()) {
        notes.warn("there is a limit on weight, but no box has a weight, so each weighs its volume".into());
    }
}
