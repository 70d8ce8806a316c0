//! The summary's lines on what a load planner checks.

use boxpack::{AxleLoads, Survey};
use boxpack_files::result::metre;
use boxpack_files::words::{number, numbers, unit_suffix};
use boxpack_problem::spec::{Container, Spec};

/// In metres, the reach past which a crew has to climb over the cargo.
const LONG_REACH: f64 = 1.5;
/// Of a journey with more legs, only those are told on which an axle carries the most.
const MOST_LEGS: usize = 8;

fn length(value: f64, spec: &Spec) -> String {
    number(value) + &unit_suffix(spec.unit.as_deref(), 1)
}

pub fn lines(spec: &Spec, survey: &Survey) -> Vec<String> {
    let weight_unit = unit_suffix(spec.weight_unit.as_deref(), 1);
    let mut floor = match metre(spec) {
        Some(metre) => format!("{:.2} loading metres", survey.loading_length / metre),
        None => format!("loading length {}", number(survey.loading_length)),
    };
    let is_weighed = spec.items.iter().any(|item| item.weight.is_some());
    let heaviest = survey.heaviest_metre.filter(|_| is_weighed);
    floor.extend(heaviest.map(|weight| format!(", heaviest metre {}{weight_unit}", number(weight))));
    floor.extend(survey.reach.map(|reach| format!(", longest reach {}", length(reach, spec))));
    let free = match survey.free_size.contains(&0.0) {
        true => "no free space under the roof".into(),
        false => {
            let (size, unit) = (numbers(&survey.free_size, " x "), unit_suffix(spec.unit.as_deref(), 1));
            format!("largest free space {size}{unit}, at {}", numbers(&survey.free_at, ", "))
        }
    };
    let most = [0, 1].map(|axle| survey.axles.iter().map(|leg| leg.loads[axle]).fold(f64::NEG_INFINITY, f64::max));
    let is_told = |leg: &&AxleLoads| {
        survey.axles.len() <= MOST_LEGS || leg.after_stop == 0 || leg.loads[0] == most[0] || leg.loads[1] == most[1]
    };
    let axles = survey.axles.iter().filter(is_told).map(|leg| {
        let when =
            if leg.after_stop == 0 { "with all aboard".into() } else { format!("after stop {}", leg.after_stop) };
        let [first, second] = [0, 1].map(|axle| format!("{} of {}", number(leg.loads[axle]), number(leg.max[axle])));
        format!("axles {when}: {first}, and {second}{weight_unit}")
    });
    [floor, free].into_iter().chain(axles).collect()
}

/// Tells of a long reach in a container that sets no limit to it.
pub fn warning<'a>(spec: &Spec, surveys: impl Iterator<Item = (&'a Container, &'a Survey)>) -> Option<String> {
    let reaches = surveys.filter(|(container, _)| container.reach.is_none()).filter_map(|(_, survey)| survey.reach);
    let longest =
        reaches.reduce(f64::max).filter(|&reach| metre(spec).is_some_and(|metre| reach > LONG_REACH * metre))?;
    Some(format!(
        "a box is set down {} behind the cargo's face; the container's key `reach` limits that, as in \
         --container 20ft,reach=1m",
        length(longest, spec)
    ))
}
