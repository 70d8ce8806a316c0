//! Why a box is left out as oversize.

use boxpack_files::words::{number, numbers, unit_suffix};
use boxpack_problem::model::{ContainerType, Model, ROUNDING};
use boxpack_problem::spec::{Item, Spec};

/// What stops box `i` at the container that it comes nearest to going into.
pub fn reason(spec: &Spec, model: &Model, (i, item): (usize, &Item)) -> String {
    let fits = |room: &dyn Fn(usize) -> f64| {
        let rooms = Vec::from_iter((0..model.dim).map(|k| room(k) * (1.0 + ROUNDING)));
        model.orientations(i).fit(&mut model.size(i).to_vec(), &rooms)
    };
    let inside = |own: &ContainerType, k: usize| model.outer_side(own, k) - 2.0 * model.wall_gap(i)[k];
    let open = model.containers.iter().filter(|own| own.count > 0 && model.may_go_in(i, own.number));
    let roomy = Vec::from_iter(open.filter(|own| fits(&|k| inside(own, k))));
    let entered = roomy.iter().filter(|own| fits(&|k| inside(own, k).min(own.vehicle.door[k])));
    let size = numbers(&item.size, " x ") + &unit_suffix(spec.unit.as_deref(), 1);
    match entered.map(|own| own.limits.weight()).reduce(f64::max) {
        Some(payload) => {
            let unit = unit_suffix(spec.weight_unit.as_deref(), 1);
            format!("at {}{unit}, it is over the payload of {}{unit}", number(model.weight(i)), number(payload))
        }
        None if roomy.is_empty() => format!("at {size}, it is too large in every turn that it may make"),
        None => format!("at {size}, it does not pass the door"),
    }
}
