//! The summary's lines on each container, and on what is left out.

use std::collections::BTreeMap;

use boxpack::{Objective, Packing, Problem, Survey};

use super::{Line, gravity, line, oversize, survey};
use boxpack_files::result::equal_loads;
use boxpack_files::words::{counted, measures, number, ranges, total_weight, unit_suffix};
use boxpack_problem::spec::quoted;
use boxpack_problem::spec::{Item, Spec};

/// A list of boxes is cut after this many kinds.
const MAX_KINDS_LISTED: usize = 8;

/// Some of the problem's boxes: each kind, and how many of it.
#[derive(Clone, Default)]
struct Contents<'a>(Vec<(&'a Item, usize)>);

pub fn lines(problem: &Problem, packing: &Packing, centers_of_gravity: &[f64], surveys: &[Survey]) -> Vec<Line> {
    let (spec, types, dim) = (&problem.0, packing.container_types(), problem.dim());
    let (mut loads, mut left_out) = (vec![Contents::default(); types.len()], Contents::default());
    for (i, item) in spec.kinds().flat_map(|(item, count)| std::iter::repeat_n(item, count)).enumerate() {
        packing.container_of(i).map_or(&mut left_out, |number| &mut loads[number]).add(item);
    }
    let (mut lines, is_weighed) = (vec![line("containers", used(spec, types))], total_weight(spec, None).is_some());
    let mut kept = vec![0; types.len()];
    let pinned = spec.boxes().enumerate().filter(|(_, item)| item.is_pinned() && item.container.is_some());
    pinned.filter_map(|(i, _)| packing.container_of(i)).for_each(|number| kept[number] += 1);
    let mut tops = vec![0.0_f64; types.len()];
    for (up, number) in (0..spec.count()).filter_map(|i| Some(((i + 1) * dim - 1, packing.container_of(i)?))) {
        let floor = -packing.sides()[(number + 1) * dim - 1] / 2.0;
        tops[number] = tops[number].max(packing.centers()[up] + packing.sizes()[up] / 2.0 - floor);
    }
    for equal in equal_loads(spec, packing) {
        let (at, load, center) = (equal[0], &loads[equal[0]], &centers_of_gravity[equal[0] * dim..][..dim]);
        let container = &spec.containers[types[at]];
        let fill = 100.0 * load.sum(Item::volume) / container.volume();
        let weight = load.sum(Item::weight_or_volume);
        let (label, times) = match equal.len() {
            1 => ("container", String::new()),
            count => ("containers", format!("{count} equal loads, each ")),
        };
        let mut text = format!("{times}{}: fill {fill:.1}%", title(spec, types[at]));
        if is_weighed || container.payload.is_some() {
            let payload = container.payload.map_or(String::new(), |payload| format!(" of {}", number(payload)));
            text += &format!(", weight {}{payload}{}", number(weight), unit_suffix(spec.weight_unit.as_deref(), 1));
        }
        let tare = container.tare.filter(|_| is_weighed);
        text.extend(
            tare.map(|tare| {
                format!(", gross {}{}", number(weight + tare), unit_suffix(spec.weight_unit.as_deref(), 1))
            }),
        );
        let kept = if kept[at] > 0 { format!("; {} kept in place", kept[at]) } else { String::new() };
        let center = gravity(spec, center, &container.size, weight > 0.0);
        lines.extend([
            (format!("{label} {}", ranges(&equal)), text),
            line("", load.describe() + &kept),
            line("", format!("centre of gravity {center}")),
        ]);
        // Loading metres and reach say nothing of a pallet.
        match container.deck {
            Some(deck) => lines.push(line("", height(spec, tops[at] + deck))),
            None => {
                lines.extend(surveys.get(at).iter().flat_map(|own| survey::lines(spec, own)).map(|text| line("", text)))
            }
        }
    }
    if spec.objective == Objective::Value {
        lines.push(line("left out", if left_out.0.is_empty() { "nothing".into() } else { left_out.describe() }));
    } else if !left_out.0.is_empty() {
        lines.push(line("left out", counted(left_out.sum(|_| 1.0) as u64, "oversize box", "oversize boxes")));
        lines.extend(oversize_kinds(problem, packing).into_iter().map(|text| line("", text)));
    }
    lines
}

fn height(spec: &Spec, height: f64) -> String {
    format!("{}{} high with its deck", number(height), unit_suffix(spec.unit.as_deref(), 1))
}

/// Every kind that is left out, since each needs another way to travel.
fn oversize_kinds(problem: &Problem, packing: &Packing) -> Vec<String> {
    let (spec, Ok(model), mut end) = (&problem.0, problem.model(), 0) else { return Vec::new() };
    let told = spec.items.iter().filter_map(|item| {
        end += item.count;
        let reason =
            packing.container_of(end - 1).is_none().then(|| oversize::reason(spec, &model, (end - 1, item)))?;
        Some(format!("{}: {reason}", kind(&(item, item.count))))
    });
    told.collect()
}

fn kind(&(item, count): &(&Item, usize)) -> String {
    let title = item.name.as_deref().map_or_else(|| measures(&item.size, item.shape), quoted);
    format!("{count} of {title}{}", item.row.map_or(String::new(), |row| format!(" (row {row})")))
}

/// The number of containers, and of each type if there was a choice.
fn used(spec: &Spec, types: &[usize]) -> String {
    if spec.containers.len() == 1 || types.is_empty() {
        return types.len().to_string();
    }
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    types.iter().for_each(|&kind| *counts.entry(kind).or_default() += 1);
    let each: Vec<String> = counts.iter().map(|(&kind, count)| format!("{count} of {}", title(spec, kind))).collect();
    format!("{}: {}", types.len(), each.join(", "))
}

fn title(spec: &Spec, kind: usize) -> String {
    let container = &spec.containers[kind];
    let size = measures(&container.size, container.shape) + &unit_suffix(spec.unit.as_deref(), 1);
    container.name.as_deref().map_or(size.clone(), |name| format!("{} ({size})", quoted(name)))
}

impl<'a> Contents<'a> {
    /// The copies of a kind come one after the other.
    fn add(&mut self, item: &'a Item) {
        match self.0.last_mut() {
            Some((last, count)) if std::ptr::eq(*last, item) => *count += 1,
            _ => self.0.push((item, 1)),
        }
    }

    fn sum(&self, measure: impl Fn(&Item) -> f64) -> f64 {
        self.0.iter().map(|&(item, count)| count as f64 * measure(item)).sum()
    }

    fn describe(&self) -> String {
        let mut kinds: Vec<String> = self.0.iter().take(MAX_KINDS_LISTED).map(kind).collect();
        if self.0.len() > MAX_KINDS_LISTED {
            kinds.push(format!("and {} more", self.0[MAX_KINDS_LISTED..].iter().map(|kind| kind.1).sum::<usize>()));
        }
        format!("{}: {}", counted(self.sum(|_| 1.0) as u64, "box", "boxes"), kinds.join(", "))
    }
}
