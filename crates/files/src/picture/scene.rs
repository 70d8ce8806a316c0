//! What both pictures show. The page's script reads it as JSON.

use std::borrow::Cow;

use anyhow::Result;
use boxpack_problem::model::{Packing, Problem};
use boxpack_problem::spec::Apart;
use boxpack_problem::survey::Survey;
use serde::Serialize;

use super::caption::decimals;
use super::container_types::{ContainerType, types};
use super::contents::{self, Cartons, Held};
use super::kinds::{DECK_COLOR, Kind, PALETTE};
use super::text::isolated;
use crate::result::equal_loads;
use crate::words::{container_shape, ranges, unit_suffix};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene<'a> {
    pub title: Cow<'a, str>,
    pub caption: String,
    pub dim: usize,
    /// What follows a length, and a weight.
    pub unit: String,
    pub weight_unit: String,
    /// Of a length that can be measured.
    pub decimals: i32,
    /// Whether the boxes are in a verified loading order. Otherwise they are listed from the floor up.
    pub has_steps: bool,
    /// Whether the places are what was sought, as in a rack or a bay.
    pub is_layout: bool,
    /// Per axis; infinite, and in JSON null, where it is free.
    pub tolerance: Vec<f64>,
    pub target: Vec<f64>,
    pub gap: Vec<f64>,
    pub wall_gap: Vec<f64>,
    /// Two boxes' numbers, and their gap or the link's weight.
    pub pair_gaps: Vec<(usize, usize, f64)>,
    pub links: &'a [(usize, usize, f64)],
    /// Two classes, and the gap that they keep.
    pub class_gaps: Vec<(Cow<'a, str>, Cow<'a, str>, f64)>,
    pub palette: [[u8; 3]; PALETTE.len()],
    pub deck_color: [u8; 3],
    /// Those of the boxes, and then those of the cartons that boxes hold.
    pub kinds: Vec<Kind<'a>>,
    pub types: Vec<ContainerType<'a>>,
    pub containers: Vec<SceneContainer<'a>>,
    pub loads: Vec<EqualLoads>,
}

/// The containers that are loaded alike, most often just one.
#[derive(Serialize)]
pub struct EqualLoads {
    pub containers: Vec<usize>,
    /// Their numbers for people.
    pub numbers: String,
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
    pub survey: Option<Survey>,
    pub boxes: Vec<Solid<'a>>,
}

#[derive(Serialize)]
pub struct Solid<'a> {
    /// Its number in the problem.
    pub index: usize,
    pub kind: usize,
    pub center: &'a [f64],
    pub size: &'a [f64],
    /// As in a result; `None` if it lies as given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<Vec<i8>>,
    /// The axes on which the problem fixes its place.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fixed: Vec<usize>,
    /// With support: the share of its base that is held, and the weight on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bearing: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub holds: Vec<Held>,
}

impl<'a> Scene<'a> {
    pub fn new(problem: &'a Problem, packing: &'a Packing, score: Option<f64>) -> Result<Self> {
        let spec = &problem.0;
        let (dim, has_support) = (spec.dim(), spec.support > 0.0);
        let (mut kinds, mut kind_of) = (Vec::new(), Vec::new());
        for (item, count) in spec.kinds() {
            kinds.push(Kind::new(spec, item, kinds.len(), kind_of.len(), count));
            kind_of.resize(kind_of.len() + count, kinds.len() - 1);
        }
        let bearings = if has_support { packing.bearings(problem)? } else { Vec::new() };
        let (turns, has_cartons, mut cartons) =
            (packing.turns_in(problem)?, contents::count(spec) > 0, Cartons::default());
        let (items, mut loads) = (Vec::from_iter(spec.boxes()), Vec::new());
        loads.resize_with(packing.container_types().len(), Vec::new);
        for (index, (item, kind)) in items.iter().zip(kind_of).enumerate() {
            let Some(number) = packing.container_of(index) else {
                kinds[kind].left_out += 1;
                continue;
            };
            let [center, size] = [packing.centers(), packing.sizes()].map(|all| &all[index * dim..][..dim]);
            let size = spec.shown_size(item, size);
            let turn = &turns[index * dim..][..dim];
            let holds = if has_cartons { cartons.place(item, center, turn, &mut kinds) } else { Vec::new() };
            if !holds.is_empty() {
                kinds[kind].color = DECK_COLOR;
            }
            loads[number].push(Solid {
                index,
                kind,
                center,
                size,
                turn: (!turn.iter().copied().eq(1..=dim as i8)).then(|| turn.to_vec()),
                holds,
                fixed: (0..dim).filter(|&k| item.at.as_ref().is_some_and(|at| at[k].is_some())).collect(),
                bearing: bearings.get(index).map(|own| [own.support, own.load]),
            });
        }
        let (steps, gravity) = (packing.steps().filter(|_| has_support), packing.center_of_gravity(problem)?);
        let container = |(number, mut boxes): (usize, Vec<Solid<'a>>)| {
            let sides = &packing.sides()[number * dim..][..dim];
            match steps {
                Some(steps) => boxes.sort_by_key(|solid| steps[solid.index]),
                None => boxes.sort_by_cached_key(|solid| solid.level_and_place(sides)),
            }
            let items = || boxes.iter().map(|solid| items[solid.index]);
            let kind = packing.container_types()[number];
            SceneContainer {
                kind,
                sides,
                fill: items().map(|item| item.volume()).sum::<f64>() / container_shape(spec, kind).volume(sides),
                weight: items().map(|item| item.weight).sum(),
                gravity: items()
                    .any(|item| item.weight_or_volume() > 0.0)
                    .then(|| gravity[number * dim..][..dim].into()),
                survey: None,
                boxes,
            }
        };
        let containers: Vec<_> = loads.into_iter().enumerate().map(container).collect();
        let suffix = |unit: &Option<String>| unit_suffix(unit.as_deref().map(isolated).as_deref(), 1);
        let untitled = if spec.objective.is_layout() {
            "Layout"
        } else if has_support {
            "Load plan"
        } else {
            "Packing"
        };
        let class_gap = |Apart { classes: [a, b], gap }: &'a Apart| Some((isolated(a), isolated(b), (*gap)?));
        let mut scene = Self {
            title: isolated(spec.name.as_deref().or(spec.origin.file.as_deref()).unwrap_or(untitled)),
            caption: String::new(),
            dim,
            unit: suffix(&spec.unit),
            weight_unit: suffix(&spec.weight_unit),
            decimals: decimals(spec, packing.sides()),
            has_steps: steps.is_some(),
            is_layout: spec.objective.is_layout(),
            tolerance: spec.tolerances(),
            target: spec.targets(),
            gap: spec.gaps(),
            wall_gap: (0..dim).map(|k| spec.wall_gap.as_ref().map_or(0.0, |gap| gap.on(k))).collect(),
            pair_gaps: spec.pair_gaps.iter().map(|(&(i, j), &gap)| (i, j, gap)).collect(),
            links: &spec.links,
            class_gaps: spec.apart.iter().filter_map(class_gap).collect(),
            palette: PALETTE,
            deck_color: DECK_COLOR,
            kinds,
            types: types(spec, packing),
            loads: equal_loads(spec, packing)
                .into_iter()
                .map(|containers| EqualLoads { numbers: ranges(&containers).replace('-', "–"), containers })
                .collect(),
            containers,
        };
        scene.caption = scene.summary(spec, score);
        Ok(scene)
    }

    /// The sides of a cuboid about the container's middle that takes in its deck and overhang.
    pub fn outer_sides(&self, container: &SceneContainer) -> Vec<f64> {
        let ContainerType { deck, overhang, .. } = self.types[container.kind];
        (1..)
            .zip(container.sides)
            .map(|(axis, side)| side + 2.0 * if axis < self.dim { overhang } else { deck })
            .collect()
    }

    pub fn left_out(&self) -> usize {
        self.kinds.iter().map(|kind| kind.left_out).sum()
    }
}

impl Solid<'_> {
    /// Orders boxes from the floor up, and then from the back wall. Faces that differ by rounding alone are level.
    fn level_and_place(&self, sides: &[f64]) -> [i64; 3] {
        [sides.len() - 1, 0, 1].map(|k| (1e8 * (self.center[k] - self.size[k] / 2.0) / sides[k]).round() as i64)
    }
}
