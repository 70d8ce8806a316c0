//! The few lines that tell how a run went.

mod containers;
mod hardware;
mod oversize;
mod survey;
pub mod turns;

use boxpack::{Objective, Packing, Problem, Solution, Status, StopReason};

use boxpack_files::result::is_surveyed;
use boxpack_files::words::{self, AXES, counted, number, numbers, point, score_word, total_weight, unit_suffix};
use boxpack_problem::spec::Spec;

/// A label and its text.
type Line = (String, String);

fn line(label: &str, text: String) -> Line {
    (label.into(), text)
}

pub fn summary(problem: &Problem, solution: &Solution, ranks: usize, hint: Option<Line>) -> String {
    let spec = &problem.0;
    let mut lines = vec![line("boxes", format!("{} in {}D", spec.count(), spec.dim()))];
    let surveyed = solution.packing().filter(|_| is_surveyed(spec));
    let surveys = surveyed.and_then(|packing| boxpack::survey(problem, packing).ok()).unwrap_or_default();
    match solution.packing().zip(solution.center_of_gravity()).zip(solution.score()) {
        Some(((packing, center), score)) if spec.objective == Objective::Volume => {
            lines.extend(sides(spec, packing.sides()));
            lines.extend([
                line(score_word(spec), words::score(score, spec)),
                line("fill", format!("{:.1}%", 100.0 * spec.content() / score)),
                bound(spec, score, solution),
                line(
                    "centre of gravity",
                    gravity(spec, center, packing.sides(), spec.items.iter().any(|item| item.weight_or_volume() > 0.0)),
                ),
            ]);
            lines.extend(surveys.iter().flat_map(|own| survey::lines(spec, own)).map(|text| line("", text)));
        }
        Some(((packing, centers), score)) => {
            lines.extend(containers::lines(problem, packing, centers, &surveys));
            lines.extend([line(score_word(spec), words::score(score, spec)), bound(spec, score, solution)]);
        }
        None => {
            let verdict = if solution.status() == Status::Infeasible { "none exists" } else { "none found" };
            lines.push(line("packing", format!("{verdict}: {}", solution.message())));
        }
    }
    lines.extend(solution.packing().into_iter().flat_map(|packing| hardware::lines(problem, packing)));
    lines.extend([line("balance", balance(spec)), line("stopped", stop(spec, solution, ranks))]);
    lines.extend(solution.packing().and_then(|packing| standing(spec, problem, packing)));
    let free = spec.container.clone().unwrap_or_default();
    let used = surveyed
        .iter()
        .flat_map(|packing| packing.container_types())
        .map(|&own| spec.containers.get(own).unwrap_or(&free));
    lines.extend(survey::warning(spec, used.zip(&surveys)).map(|text| line("warning", text)));
    lines.extend(hint);
    lines.extend(reading(spec, solution.packing()));
    aligned(&lines)
}

fn sides(spec: &Spec, sides: &[f64]) -> Vec<Line> {
    let told =
        |label: &str, lengths: &[f64]| line(label, numbers(lengths, " x ") + &unit_suffix(spec.unit.as_deref(), 1));
    match words::container_shape(spec, 0).is_round() {
        true => {
            ["diameter", "height"].into_iter().zip(&sides[1..]).map(|(label, &side)| told(label, &[side])).collect()
        }
        false => vec![told("sides", sides)],
    }
}

/// Whether other containers could come to the same cost. A proof says nothing of which are smaller.
fn has_ties(spec: &Spec) -> bool {
    spec.objective == Objective::Containers && spec.containers.len() > 1
}

fn bound(spec: &Spec, score: f64, solution: &Solution) -> Line {
    let (label, side) = if spec.objective.is_maximized() { ("upper bound", "below") } else { ("lower bound", "above") };
    let Some(bound) = solution.bound() else { return line(label, "none is known".into()) };
    let distance = match 100.0 * (score / bound - 1.0).abs() {
        _ if solution.status() == Status::Optimal && has_ties(spec) => {
            " (reached: no packing costs less; of those that cost as much, this has the least volume found)".into()
        }
        _ if solution.status() == Status::Optimal => " (reached: the packing is optimal)".into(),
        _ if bound <= 0.0 => String::new(),
        ..0.01 => format!(" (the packing is less than 0.01% {side} it)"),
        percent => format!(" (the packing is {percent:.2}% {side} it)"),
    };
    // The unit is repeated only where it is not that of the boxes.
    let is_in_metres = ![0, 1, spec.dim()].iter().any(|&power| {
        words::score(score, spec) == number(score) + &unit_suffix(spec.unit.as_deref().filter(|_| power > 0), power)
    });
    line(label, if is_in_metres { words::score(bound, spec) } else { number(bound) } + &distance)
}

fn gravity(spec: &Spec, center: &[f64], sides: &[f64], has_weight: bool) -> String {
    match has_weight {
        true => format!("{}{} from the middle", point(center, sides), unit_suffix(spec.unit.as_deref(), 1)),
        false => "none: every weight is zero".into(),
    }
}

/// How well a supported load stands, or how many boxes float in another.
fn standing(spec: &Spec, problem: &Problem, packing: &Packing) -> Option<Line> {
    if spec.support == 0.0 && (spec.dim() != 3 || spec.objective == Objective::Clearance) {
        return None;
    }
    let bearings = packing.bearings(problem).ok()?.into_iter().enumerate();
    let shares = bearings.filter(|&(i, _)| packing.container_of(i).is_some()).map(|(_, bearing)| bearing.support);
    if spec.support > 0.0 {
        let [least, asked] = [shares.reduce(f64::min)?, spec.support].map(|share| number((1e3 * share).round() / 10.0));
        return Some(line("support", format!("at least {least}% of every base; {asked}% was asked for")));
    }
    let floating = shares.filter(|&share| share == 0.0).count() as u64;
    let boxes = counted(floating, "box rests", "boxes rest");
    (floating > 0).then(|| line("floating", format!("{boxes} on nothing; --support makes a load that stands")))
}

/// What was read: the weight, with the part that `packing` leaves out, and which column of a table was taken for what.
pub fn reading(spec: &Spec, packing: Option<&Packing>) -> Vec<Line> {
    let with_unit = |weight: f64| number(weight) + &unit_suffix(spec.weight_unit.as_deref(), 1);
    let weight = total_weight(spec, None).map(|all| match total_weight(spec, packing) {
        Some(loaded) if loaded < all => {
            format!("{} loaded, and {} left out", with_unit(loaded), with_unit(all - loaded))
        }
        _ => with_unit(all) + " in all",
    });
    let weight = weight.or_else(|| spec.origin.columns.as_ref().map(|_| "not given".into()));
    let lines = [("weight", weight), ("columns", spec.origin.columns.clone())];
    lines.into_iter().filter_map(|(label, text)| Some(line(label, text?))).collect()
}

pub fn aligned(lines: &[Line]) -> String {
    lines.iter().map(|(label, text)| format!("{label:<18} {text}\n")).collect()
}

fn balance(spec: &Spec) -> String {
    let tolerances = spec.tolerances();
    let balanced = tolerances.iter().zip(AXES).filter(|(tolerance, _)| tolerance.is_finite());
    let axes: Vec<String> = balanced.map(|(&tolerance, axis)| format!("{} on {axis}", number(tolerance))).collect();
    if axes.is_empty() {
        return "off".into();
    }
    let is_weighed = spec.items.iter().any(|item| item.weight.is_some());
    let is_uniform = tolerances.iter().all(|&tolerance| tolerance == tolerances[0]);
    let within = if is_uniform { number(tolerances[0]) + " on every axis" } else { axes.join(", ") };
    let targets = spec.targets();
    let is_offset = targets.iter().any(|&offset| offset != 0.0);
    let within = if is_offset { format!("{within} of the target {}", numbers(&targets, ", ")) } else { within };
    format!("on, within {within}{}", if is_weighed { "" } else { "; each box weighs its volume" })
}

fn stop(spec: &Spec, solution: &Solution, ranks: usize) -> String {
    let reason = match solution.stop_reason() {
        _ if solution.status() == Status::Optimal && has_ties(spec) => "cost proved optimal",
        _ if solution.status() == Status::Optimal => "proved optimal",
        StopReason::Proof => "proved impossible",
        StopReason::Target => "target reached",
        StopReason::TimeLimit => "time limit",
        StopReason::MaxStarts => "all starts made",
        _ => "interrupted",
    };
    let starts = counted(solution.own.starts, "start", "starts");
    let place = if ranks > 1 { format!(" on {ranks} ranks") } else { String::new() };
    format!("{reason}, after {starts} in {:.2} s{place}", solution.own.seconds)
}
