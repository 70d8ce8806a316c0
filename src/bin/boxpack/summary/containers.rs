//! The summary's lines on each container, and on what is left out.

use std::collections::BTreeMap;

use boxpack::{Objective, Packing, Survey};

use super::{Line, gravity, line, survey};
use boxpack_files::words::{counted, number, numbers, total_weight, unit_suffix};
use boxpack_problem::spec::quoted;
use boxpack_problem::spec::{Item, Spec};

/// A list of boxes is cut after this many kinds.
const MAX_KINDS_LISTED: usize = 8;

/// Some of the problem's boxes: each kind, and how many of it.
#[derive(Clone, Default)]
struct Contents<'a>(Vec<(&'a Item, usize)>);

pub fn lines(spec: &Spec, packing: &Packing, centers_of_gravity: &[f64], surveys: &[Survey]) -> Vec<Line> {
    let (types, dim) = (packing.container_types(), spec.dim());
    let (mut loads, mut left_out) = (vec![Contents::default(); types.len()], Contents::default());
    for (i, item) in spec.kinds().flat_map(|(item, count)| std::iter::repeat_n(item, count)).enumerate() {
        packing.container_of(i).map_or(&mut left_out, |number| &mut loads[number]).add(item);
    }
    let (mut lines, is_weighed) = (vec![line("containers", used(spec, types))], total_weight(spec, None).is_some());
    for (at, (load, center)) in loads.iter().zip(centers_of_gravity.chunks(dim)).enumerate() {
        let container = &spec.containers[types[at]];
        let fill = 100.0 * load.sum(Item::volume) / container.size.iter().product::<f64>();
        let weight = load.sum(Item::weight_or_volume);
        let mut text = format!("{}: fill {fill:.1}%", title(spec, types[at]));
        if is_weighed || container.payload.is_some() {
            let payload = container.payload.map_or(String::new(), |payload| format!(" of {}", number(payload)));
            text += &format!(", weight {}{payload}{}", number(weight), unit_suffix(spec.weight_unit.as_deref(), 1));
        }
        let center = gravity(spec, center, &container.size, weight > 0.0);
        lines.extend([
            (format!("container {}", at + 1), text),
            line("", load.describe()),
            line("", format!("centre of gravity {center}")),
        ]);
        lines.extend(surveys.get(at).iter().flat_map(|own| survey::lines(spec, own)).map(|text| line("", text)));
    }
    if spec.objective == Objective::Value {
        lines.push(line("left out", if left_out.0.is_empty() { "nothing".into() } else { left_out.describe() }));
    }
    lines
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
    let size = numbers(&container.size, " x ") + &unit_suffix(spec.unit.as_deref(), 1);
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
        let kind = |&(item, count): &(&Item, usize)| {
            let title = item.name.as_deref().map_or_else(|| numbers(&item.size, " x "), quoted);
            format!("{count} of {title}{}", item.row.map_or(String::new(), |row| format!(" (row {row})")))
        };
        let mut kinds: Vec<String> = self.0.iter().take(MAX_KINDS_LISTED).map(kind).collect();
        if self.0.len() > MAX_KINDS_LISTED {
            kinds.push(format!("and {} more", self.0[MAX_KINDS_LISTED..].iter().map(|kind| kind.1).sum::<usize>()));
        }
        format!("{}: {}", counted(self.sum(|_| 1.0) as u64, "box", "boxes"), kinds.join(", "))
    }
}
