//! The containers and the boxes of a result, to and from a packing.

use anyhow::{Context, Result, ensure};
use boxpack_problem::model::{MAX_DIM, Packing, Problem};
use serde::{Deserialize, Deserializer, Serialize};

use super::{ONE_CONTAINER, format_of};
use crate::words::container_shape;
use boxpack_problem::spec::syntax::List;
use boxpack_problem::spec::{Shape, Spec};

pub type Numbers = List<f64, MAX_DIM>;

/// A container that holds boxes.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Used {
    #[serde(default, rename = "type")]
    pub kind: usize,
    pub sides: Numbers,
    #[serde(default, skip_serializing_if = "is_box", deserialize_with = "shape")]
    pub shape: Shape,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Placed {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Absent where there is only one, and `null` for a box that is left out.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    pub container: Option<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center: Option<Numbers>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Numbers>,
    #[serde(skip_serializing_if = "is_box", deserialize_with = "shape")]
    pub shape: Shape,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<List<i8, MAX_DIM>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<u32>,
    /// This and `load` follow from the places, so they are not read.
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub support: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub load: Option<f64>,
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<usize>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

pub fn is_box(shape: &Shape) -> bool {
    !shape.is_round()
}

/// Another program's packing may use the key in its own way, and still opens.
pub fn shape<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Shape, D::Error> {
    Ok(Shape::of(serde_json::Value::deserialize(deserializer)? == "cylinder"))
}

impl Placed {
    pub fn container(&self) -> Option<usize> {
        self.container.unwrap_or(Some(0))
    }
}

pub fn containers(packing: Option<&Packing>, spec: &Spec) -> Vec<Used> {
    let dim = spec.dim();
    let used =
        packing.into_iter().flat_map(|packing| packing.container_types().iter().zip(packing.sides().chunks(dim)));
    used.map(|(&kind, sides)| Used { kind, sides: List(sides.to_vec()), shape: container_shape(spec, kind) }).collect()
}

pub fn boxes<'a>(packing: &'a Packing, problem: &'a Problem) -> Result<impl Iterator<Item = Placed> + 'a> {
    let spec = &problem.0;
    let bearings = if spec.support > 0.0 { packing.bearings(problem)? } else { Vec::new() };
    let turns = packing.turns_in(problem)?;
    // The sums of areas carry rounding noise, which would hide that a box is fully supported.
    let rounded = |value: f64| format!("{value:.9e}").parse().unwrap_or(value);
    Ok(spec.boxes().enumerate().map(move |(i, item)| {
        let (name, container, dim) = (item.name.clone(), packing.container_of(i), spec.dim());
        if container.is_none() {
            return Placed { name, container: Some(None), shape: item.shape, ..Placed::default() };
        }
        let [center, size] = [packing.centers(), packing.sizes()].map(|all| &all[i * dim..][..dim]);
        Placed {
            name,
            container: (format_of(spec) != ONE_CONTAINER).then_some(container),
            center: Some(List(center.to_vec())),
            size: Some(List(spec.shown_size(item, size).to_vec())),
            shape: item.shape,
            turn: Some(List(turns[i * dim..][..dim].to_vec())),
            step: packing.steps().map(|steps| steps[i]),
            support: bearings.get(i).map(|bearing| rounded(bearing.support)),
            load: bearings.get(i).map(|bearing| rounded(bearing.load)),
        }
    }))
}

/// `None` if there are no boxes. Those that are left out get their sizes from `spec`.
pub fn packing(containers: &[Used], boxes: &[Placed], spec: &Spec) -> Result<Option<Packing>> {
    if boxes.is_empty() {
        return Ok(None);
    }
    let dim = containers.first().map_or(spec.dim(), |first| first.sides.0.len());
    let uneven = containers.iter().position(|used| used.sides.0.len() != dim);
    ensure!(uneven.is_none(), "container {} does not have the {dim} axes of the first", uneven.unwrap_or(0) + 1);
    let (mut centers, mut sizes, mut items) = (Vec::new(), Vec::new(), spec.boxes());
    let origin = vec![0.0; dim];
    for (at, placed) in boxes.iter().enumerate() {
        let given = items.next().map(|item| &item.size.0).filter(|size| size.len() == dim).unwrap_or(&origin);
        let (center, size) = match placed.container() {
            None => (&origin, given),
            Some(_) => (
                &placed.center.as_ref().with_context(|| format!("box {at} has no `center`"))?.0,
                &placed.size.as_ref().with_context(|| format!("box {at} has no `size`"))?.0,
            ),
        };
        ensure!(center.len() == dim && size.len() == dim, "box {at} does not have the {dim} axes of the sides");
        centers.extend(center);
        sizes.extend(spec.edges(size));
    }
    let types: Vec<usize> = containers.iter().map(|used| used.kind).collect();
    let sides: Vec<f64> = containers.iter().flat_map(|used| &used.sides.0).copied().collect();
    let container_of: Vec<_> = boxes.iter().map(Placed::container).collect();
    let mut packing = Packing::in_containers(&types, &sides, &container_of, &centers, &sizes)?;
    if boxes.iter().any(|placed| placed.turn.is_some()) {
        let mut turns = Vec::new();
        for (at, placed) in boxes.iter().enumerate() {
            let turn = placed.turn.clone().or(placed.container().is_none().then(|| (1..=dim as i8).collect()));
            let turn = turn.with_context(|| format!("box {at} has no `turn`, though others have one"))?;
            ensure!(turn.len() == dim, "the turn of box {at} does not have the {dim} axes of the sides");
            turns.extend(turn.0);
        }
        packing.set_turns(&turns)?;
    }
    if boxes.iter().any(|placed| placed.step.is_some()) {
        let step = |(at, placed): (usize, &Placed)| {
            let step = placed.step.or(placed.container().is_none().then_some(0));
            step.with_context(|| format!("box {at} has no `step`, though others have one"))
        };
        packing.set_steps(&boxes.iter().enumerate().map(step).collect::<Result<Vec<_>>>()?)?;
    }
    Ok(Some(packing))
}
