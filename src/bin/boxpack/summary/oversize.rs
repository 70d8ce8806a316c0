//! Why a box is left out as oversize.

use boxpack_files::words::{measures, number, unit_suffix};
use boxpack_problem::model::{ContainerType, Model, Resources};
use boxpack_problem::spec::{Item, Spec};

/// What stops box `i` at the container that it comes nearest to going into.
pub fn reason(spec: &Spec, model: &Model, (i, item): (usize, &Item)) -> String {
    let fits = |own: &ContainerType, minds_door: bool| {
        let mut bare = ContainerType { limits: Resources::UNLIMITED, ..own.clone() };
        if !minds_door {
            bare.vehicle.door.fill(f64::INFINITY);
        }
        model.fits_alone(i, &bare)
    };
    let roomy = Vec::from_iter(model.containers.iter().filter(|own| fits(own, false)));
    let entered = roomy.iter().filter(|own| fits(own, true));
    let size = measures(&item.size, item.shape) + &unit_suffix(spec.unit.as_deref(), 1);
    match entered.map(|own| own.limits.weight()).reduce(f64::max) {
        Some(payload) => {
            let unit = unit_suffix(spec.weight_unit.as_deref(), 1);
            format!("at {}{unit}, it is over the payload of {}{unit}", number(model.weight(i)), number(payload))
        }
        None if roomy.is_empty() && item.shape.is_round() => {
            format!("at {size}, it is too large{}", if model.dim == 3 { ", and a cylinder stands upright" } else { "" })
        }
        None if roomy.is_empty() => format!("at {size}, it is too large in every turn that it may make"),
        None => format!("at {size}, it does not pass the door"),
    }
}
