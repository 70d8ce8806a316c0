//! The few lines that tell how a run went.

use boxpack::{Solution, StopReason};

use crate::input::spec::Spec;
use crate::result::{Facts, Status};
use crate::words::{self, AXES, counted, number, numbers, point, unit_suffix, volume_word, with_box_names};

pub fn summary(spec: &Spec, solution: &Solution, facts: &Facts, ranks: usize) -> String {
    let (dim, length_unit) = (spec.dim(), unit_suffix(spec.unit, 1));
    let mut lines = vec![("boxes", format!("{} in {dim}D", spec.boxes().count()))];
    if let Some((packing, center)) = solution.packing().zip(solution.center_of_gravity()) {
        let (volume, bound) = (packing.volume(), facts.lower_bound.unwrap_or(0.0));
        let distance = match 100.0 * (volume / bound - 1.0) {
            _ if facts.status == Status::Optimal => "reached: the packing is optimal".into(),
            ..0.01 => "the packing is less than 0.01% above it".into(),
            percent => format!("the packing is {percent:.2}% above it"),
        };
        let is_in_metres = words::volume(volume, spec) != number(volume) + &unit_suffix(spec.unit, dim);
        let gravity = match spec.has_weight() {
            true => format!("{}{length_unit} from the middle", point(center, packing.sides())),
            false => "none: every weight is zero".into(),
        };
        lines.extend([
            ("sides", numbers(packing.sides(), " x ") + &length_unit),
            (volume_word(dim), words::volume(volume, spec)),
            ("fill", format!("{:.1}%", 100.0 * spec.content() / volume)),
            (
                "lower bound",
                format!("{} ({distance})", if is_in_metres { words::volume(bound, spec) } else { number(bound) }),
            ),
            ("centre of gravity", gravity),
        ]);
    } else {
        let verdict = if facts.status == Status::Infeasible { "none exists" } else { "none found" };
        lines.push(("packing", format!("{verdict}: {}", with_box_names(solution.message(), spec))));
    }
    lines.extend([("balance", balance(spec)), ("stopped", stop(solution, facts, ranks))]);
    lines.extend(reading(spec));
    aligned(&lines)
}

/// What was read: the total weight, and which column of a table was taken for what.
pub fn reading(spec: &Spec) -> Vec<(&'static str, String)> {
    let weight = spec.weight().map(|weight| number(weight) + &unit_suffix(spec.weight_unit, 1) + " in all");
    let weight = weight.or_else(|| spec.columns.as_ref().map(|_| "not given".into()));
    let lines = [("weight", weight), ("columns", spec.columns.clone())];
    lines.into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
}

pub fn aligned(lines: &[(&str, String)]) -> String {
    lines.iter().map(|(label, text)| format!("{label:<18} {text}\n")).collect()
}

fn balance(spec: &Spec) -> String {
    let tolerances = spec.tolerances();
    let balanced = tolerances.iter().zip(AXES).filter(|(tolerance, _)| tolerance.is_finite());
    let axes: Vec<String> = balanced.map(|(&tolerance, axis)| format!("{} on {axis}", number(tolerance))).collect();
    if axes.is_empty() {
        return "off".into();
    }
    let is_weighed = spec.items().iter().any(|item| item.weight.is_some());
    let is_uniform = tolerances.iter().all(|&tolerance| tolerance == tolerances[0]);
    let within = if is_uniform { number(tolerances[0]) + " on every axis" } else { axes.join(", ") };
    format!("on, within {within}{}", if is_weighed { "" } else { "; each box weighs its volume" })
}

fn stop(solution: &Solution, facts: &Facts, ranks: usize) -> String {
    let reason = match solution.stop_reason() {
        _ if facts.status == Status::Optimal => "proved optimal",
        StopReason::Proof => "proved impossible",
        StopReason::Target => "target reached",
        StopReason::TimeLimit => "time limit",
        StopReason::MaxStarts => "all starts made",
        _ => "interrupted",
    };
    let starts = counted(solution.starts(), "start", "starts");
    let place = if ranks > 1 { format!(" on {ranks} ranks") } else { String::new() };
    format!("{reason}, after {starts} in {:.2} s{place}", solution.seconds())
}
