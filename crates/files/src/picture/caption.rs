//! A scene in words, with the digits that one can measure.

use boxpack_problem::model::Objective;
use boxpack_problem::spec::Spec;

use super::scene::{Scene, Solid};
use super::text::isolated;
use crate::result::metre;
use crate::words::{container_shape, counted, number, numbers, score, score_word};

/// The decimals of a place in containers with these `sides`: a millimetre in a load and a tenth of one in a layout.
/// Without a unit, or in a tiny container, the shortest side decides.
pub fn decimals(spec: &Spec, sides: &[f64]) -> i32 {
    let shortest = sides.iter().copied().reduce(f64::min).unwrap_or(1.0);
    let for_digits = |digits: i32| digits - 1 - shortest.log10().round() as i32;
    let finest = metre(spec).map(|metre| metre * if spec.support > 0.0 { 1e-3 } else { 1e-4 });
    finest.map_or(for_digits(4), |finest| for_digits(3).max((-finest.log10() - 1e-9).ceil() as i32)).max(0)
}

/// `60 × 40 × 30`, or `Ø595 × 880`.
pub fn edges(size: &[f64], is_round: bool) -> String {
    if is_round { format!("Ø{}", numbers(&size[1..], " × ")) } else { numbers(size, " × ") }
}

/// Four significant digits.
fn rough(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

/// A sum, with every digit of its whole part.
fn total(value: f64) -> f64 {
    if value.abs() < 1e3 { rough(value) } else { value.round() }
}

impl Scene<'_> {
    fn measurable(&self, length: f64) -> f64 {
        let scale = 10_f64.powi(self.decimals);
        (length * scale).round() / scale
    }

    pub fn lengths(&self, values: &[f64], separator: &str) -> String {
        numbers(&values.iter().map(|&value| self.measurable(value)).collect::<Vec<_>>(), separator) + &self.unit
    }

    pub fn weight(&self, weight: f64) -> String {
        format!("weight {}{}", number(total(weight)), self.weight_unit)
    }

    /// The whole packing in one line.
    pub fn summary(&self, spec: &Spec, achieved: Option<f64>) -> String {
        let (loaded, all) = (spec.count() - self.left_out(), counted(spec.count() as u64, "box", "boxes"));
        let mut parts = vec![if loaded < spec.count() { format!("{loaded} of {all}") } else { all }];
        parts[0] += &match &self.containers[..] {
            [only] => {
                let sides = Vec::from_iter(only.sides.iter().map(|&side| self.measurable(side)));
                format!(" in {}{}", edges(&sides, self.types[only.kind].is_round), self.unit)
            }
            several => format!(" in {} containers", several.len()),
        };
        let shown = achieved.and_then(|achieved| match spec.objective {
            Objective::Containers => spec.containers.iter().any(|own| own.cost.is_some()).then_some(achieved),
            Objective::Value => spec.items.iter().any(|item| item.value.is_some()).then_some(achieved),
            Objective::Clearance | Objective::Links => Some(self.measurable(achieved)),
            Objective::Volume if spec.unit.is_some() => Some(rough(achieved)),
            Objective::Volume => Some(total(achieved)),
            _ => Some(achieved),
        });
        parts.extend(shown.map(|shown| format!("{} {}", score_word(spec), isolated(&score(shown, spec)))));
        if loaded > 0 {
            let rooms =
                self.containers.iter().map(|container| container_shape(spec, container.kind).volume(container.sides));
            let content: f64 = self.containers.iter().zip(rooms.clone()).map(|(own, room)| own.fill * room).sum();
            parts.push(format!("fill {:.1}%", 100.0 * content / rooms.sum::<f64>()));
            let weight: Option<f64> = self.containers.iter().map(|container| container.weight).sum();
            parts.extend(weight.map(|weight| self.weight(weight)));
        }
        parts.join(", ")
    }

    /// The name and the place of a box.
    pub fn describe(&self, &Solid { index, kind, center, size, .. }: &Solid) -> String {
        let kind = &self.kinds[kind];
        let name = if kind.is_named { format!("{} (box {index})", kind.name) } else { format!("box {index}") };
        format!("{name}: {}{}, centre at {}", edges(size, kind.is_round), self.unit, self.lengths(center, ", "))
    }
}
