//! What both pictures show. The page's script reads it as JSON.

use anyhow::Result;
use boxpack_problem::model::{Objective, Packing, Problem};
use serde::Serialize;

use crate::words::{counted, number, numbers, point, score, score_word, unit_suffix};
use boxpack_problem::spec::{Item, Spec, Zone};

/// Light enough to carry dark text. Boxes of one kind share a colour.
const PALETTE: [[u8; 3]; 12] = [
    [112, 174, 230],
    [247, 174, 92],
    [126, 204, 150],
    [238, 128, 122],
    [182, 154, 226],
    [244, 218, 108],
    [108, 208, 208],
    [240, 160, 200],
    [204, 166, 130],
    [184, 212, 104],
    [144, 154, 232],
    [182, 192, 204],
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene<'a> {
    pub title: &'a str,
    /// The whole packing in one line.
    pub caption: String,
    pub dim: usize,
    /// What follows a length, and a weight.
    pub unit: String,
    pub weight_unit: String,
    /// Whether the boxes are in a verified loading order. Otherwise they are listed from the floor up.
    pub has_steps: bool,
    /// Per axis; infinite, and in JSON null, where it is free.
    pub tolerance: Vec<f64>,
    pub target: Vec<f64>,
    pub kinds: Vec<Kind<'a>>,
    pub types: Vec<ContainerType<'a>>,
    pub containers: Vec<SceneContainer<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Kind<'a> {
    pub name: Option<&'a str>,
    pub color: [u8; 3],
    pub size: &'a [f64],
    pub weight: Option<f64>,
    pub max_load: Option<f64>,
    pub stop: Option<u32>,
    pub left_out: usize,
}

#[derive(Serialize)]
pub struct ContainerType<'a> {
    pub name: Option<&'a str>,
    pub payload: Option<f64>,
    pub zones: Vec<Cuboid>,
}

/// A keep-out zone, from the container's middle.
#[derive(Serialize)]
pub struct Cuboid {
    pub center: Vec<f64>,
    pub size: Vec<f64>,
}

#[derive(Serialize)]
pub struct SceneContainer<'a> {
    #[serde(rename = "type")]
    pub kind: usize,
    pub sides: &'a [f64],
    /// The share of its volume that the boxes take.
    pub fill: f64,
    /// `None` unless every box has one.
    pub weight: Option<f64>,
    /// `None` if the boxes weigh nothing.
    pub gravity: Option<Vec<f64>>,
    pub boxes: Vec<Solid<'a>>,
}

#[derive(Serialize)]
pub struct Solid<'a> {
    /// Its number in the problem.
    pub index: usize,
    pub kind: usize,
    pub center: &'a [f64],
    pub size: &'a [f64],
    /// With support: the share of its base that is held, and the weight on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bearing: Option<[f64; 2]>,
}

impl<'a> Scene<'a> {
    pub fn new(problem: &'a Problem, packing: &'a Packing, score: Option<f64>) -> Result<Self> {
        let (spec, listed) = (&problem.0, Vec::from_iter(problem.0.kinds()));
        let (dim, has_support) = (spec.dim(), spec.support > 0.0);
        let bearings = if has_support { packing.bearings(problem)? } else { Vec::new() };
        let (mut kinds, mut loads) = (kinds(spec, &listed), Vec::new());
        loads.resize_with(packing.container_types().len(), Vec::new);
        let kind_of = listed.iter().enumerate().flat_map(|(kind, &(_, count))| std::iter::repeat_n(kind, count));
        for (index, kind) in kind_of.enumerate() {
            let [center, size] = [packing.centers(), packing.sizes()].map(|all| &all[index * dim..][..dim]);
            let size = spec.shown_size(listed[kind].0, size);
            let bearing = bearings.get(index).map(|own| [own.support, own.load]);
            match packing.container_of(index) {
                Some(number) => loads[number].push(Solid { index, kind, center, size, bearing }),
                None => kinds[kind].left_out += 1,
            }
        }
        let (steps, gravity) = (packing.steps().filter(|_| has_support), packing.center_of_gravity(problem)?);
        let container = |(number, mut boxes): (usize, Vec<Solid<'a>>)| {
            let sides = &packing.sides()[number * dim..][..dim];
            match steps {
                Some(steps) => boxes.sort_by_key(|solid| steps[solid.index]),
                None => boxes.sort_by_cached_key(|solid| solid.level_and_place(sides)),
            }
            let items = || boxes.iter().map(|solid| listed[solid.kind].0);
            SceneContainer {
                kind: packing.container_types()[number],
                sides,
                fill: items().map(|item| item.volume()).sum::<f64>() / sides.iter().product::<f64>(),
                weight: items().map(|item| item.weight).sum(),
                gravity: items()
                    .any(|item| item.weight_or_volume() > 0.0)
                    .then(|| gravity[number * dim..][..dim].into()),
                boxes,
            }
        };
        let mut scene = Self {
            title: spec.name.as_deref().unwrap_or("Packing"),
            caption: String::new(),
            dim,
            unit: unit_suffix(spec.unit.as_deref(), 1),
            weight_unit: unit_suffix(spec.weight_unit.as_deref(), 1),
            has_steps: steps.is_some(),
            tolerance: spec.tolerances(),
            target: spec.targets(),
            kinds,
            types: types(spec, packing),
            containers: loads.into_iter().enumerate().map(container).collect(),
        };
        scene.caption = scene.summary(spec, score);
        Ok(scene)
    }

    fn summary(&self, spec: &Spec, achieved: Option<f64>) -> String {
        let (loaded, all) = (spec.count() - self.left_out(), counted(spec.count() as u64, "box", "boxes"));
        let mut parts = vec![if loaded < spec.count() { format!("{loaded} of {all}") } else { all }];
        parts[0] += &match &self.containers[..] {
            [only] => format!(" in {}{}", numbers(only.sides, " × "), self.unit),
            several => format!(" in {} containers", several.len()),
        };
        parts.extend(achieved.map(|achieved| format!("{} {}", score_word(spec), score(achieved, spec))));
        let room = |container: &SceneContainer| container.sides.iter().product::<f64>();
        let content: f64 = self.containers.iter().map(|container| container.fill * room(container)).sum();
        if loaded > 0 {
            parts.push(format!("fill {:.1}%", 100.0 * content / self.containers.iter().map(room).sum::<f64>()));
            let weight: Option<f64> = self.containers.iter().map(|container| container.weight).sum();
            parts.extend(weight.map(|weight| format!("weight {}{}", number(weight), self.weight_unit)));
        }
        parts.join(", ")
    }

    pub fn left_out(&self) -> usize {
        self.kinds.iter().map(|kind| kind.left_out).sum()
    }

    /// The name and the place of a box.
    pub fn describe(&self, &Solid { index, kind, center, size, .. }: &Solid, sides: &[f64]) -> String {
        let name = self.kinds[kind].name.map_or(format!("box {index}"), |name| format!("{name} (box {index})"));
        format!("{name}: {}{}, centre at {}", numbers(size, " × "), self.unit, point(center, sides))
    }
}

impl Solid<'_> {
    /// Orders boxes from the floor up, and then from the back wall. Faces that differ by rounding alone are level.
    fn level_and_place(&self, sides: &[f64]) -> [i64; 3] {
        [sides.len() - 1, 0, 1].map(|k| (1e8 * (self.center[k] - self.size[k] / 2.0) / sides[k]).round() as i64)
    }
}

fn kinds<'a>(spec: &Spec, listed: &[(&'a Item, usize)]) -> Vec<Kind<'a>> {
    let looks = listed.iter().zip(PALETTE.into_iter().cycle());
    let kinds = looks.map(|(&(item, _), color)| Kind {
        name: item.name.as_deref(),
        color,
        size: &item.size,
        weight: item.weight,
        max_load: spec.max_load_of(item),
        stop: item.stop,
        left_out: 0,
    });
    kinds.collect()
}

fn types<'a>(spec: &'a Spec, packing: &Packing) -> Vec<ContainerType<'a>> {
    let inside = |zones: &[Zone], sides: &[f64]| zones.iter().filter_map(|zone| part_inside(zone, sides)).collect();
    if spec.objective == Objective::Volume {
        return vec![ContainerType {
            name: None,
            payload: spec.container.as_ref().and_then(|free| free.payload),
            zones: inside(spec.container.as_ref().map_or(&[], |free| &free.keep_out), packing.sides()),
        }];
    }
    let listed = spec.containers.iter().map(|container| ContainerType {
        name: container.name.as_deref(),
        payload: container.payload,
        zones: inside(&container.keep_out, &container.size),
    });
    listed.collect()
}

/// A zone may reach past the walls, or lie beyond those of a free container.
fn part_inside(zone: &Zone, sides: &[f64]) -> Option<Cuboid> {
    let size: Vec<f64> = (0..sides.len()).map(|k| zone.size[k].min(sides[k] - zone.at[k])).collect();
    let center = (0..sides.len()).map(|k| zone.at[k] + (size[k] - sides[k]) / 2.0).collect();
    size.iter().zip(sides).all(|(edge, side)| *edge > 1e-9 * side).then_some(Cuboid { center, size })
}
