//! The summary's lines on a layout of equipment: its inertia, and the shape of its container.

use boxpack::{Objective, Packing, Problem};
use boxpack_files::result::{inertia, metre};
use boxpack_files::words::{AXES, container_shape, number, unit_suffix};
use boxpack_problem::spec::Spec;

use super::{Line, line};

/// A container whose longest side is over so many times its shortest is a bar or a slab.
const THIN: f64 = 3.0;

pub fn lines(problem: &Problem, packing: &Packing) -> Vec<Line> {
    let (spec, dim) = (&problem.0, problem.dim());
    let mut lines = Vec::from_iter(shape(spec, packing.sides()));
    let Ok(Some(inertia)) = inertia(problem, packing) else { return lines };
    // Metric lengths are told in metres, as engineers give inertia.
    let metre = metre(spec).filter(|_| spec.unit.as_deref().is_some_and(|unit| unit.ends_with('m')));
    let (scale, length) = metre.map_or((1.0, spec.unit.as_deref()), |metre| (metre * metre, Some("m")));
    let unit = match length.and(spec.weight_unit.as_deref()) {
        Some(weight) => format!(" {weight}{}", unit_suffix(length, 2)),
        None => String::new(),
    };
    let scale = if unit.is_empty() { 1.0 } else { scale };
    let told = |axes: Vec<(usize, usize)>, values: &[f64]| {
        let each =
            axes.iter().zip(values).map(|(&(a, b), value)| format!("{}{} {}", AXES[a], AXES[b], number(value / scale)));
        each.collect::<Vec<_>>().join(", ") + &unit
    };
    let (same, pairs) = ((0..dim).map(|k| (k, k)), (0..dim).flat_map(|a| (a + 1..dim).map(move |b| (a, b))));
    lines.extend([
        line("inertia", format!("moments {}, about the centre of gravity", told(same.collect(), &inertia.moments))),
        line("", format!("products {}", told(pairs.collect(), &inertia.products))),
    ]);
    lines
}

/// Names `max_aspect` where nothing limits the shape, and the boxes lie in a row.
fn shape(spec: &Spec, sides: &[f64]) -> Option<Line> {
    let is_free =
        |free: &boxpack_problem::spec::Container| free.min.is_none() && free.max.is_none() && free.max_aspect.is_none();
    let longest = |lengths: &[f64]| lengths.iter().copied().fold(0.0, f64::max);
    let aspect = longest(sides) / sides.iter().copied().fold(f64::INFINITY, f64::min);
    let could_be_shorter = spec.items.iter().all(|item| 1.5 * longest(&item.size) < longest(sides));
    (spec.objective == Objective::Volume && spec.container.iter().all(is_free) && aspect > THIN && could_be_shorter)
        .then(|| {
            let advice = "--max-aspect 2, or the container's key `max_aspect`, keeps it compact";
            let [long, short] = match container_shape(spec, 0).is_round() {
                true if sides[0] < longest(sides) => ["height", "diameter"],
                true => ["diameter", "height"],
                false => ["longest side", "shortest"],
            };
            line("shape", format!("the {long} is {aspect:.1} times the {short}; {advice}"))
        })
}
