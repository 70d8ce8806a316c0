//! The types of container in a picture.

use std::borrow::Cow;

use boxpack_problem::model::{Objective, Packing};
use boxpack_problem::spec::{Container, Spec, Zone};
use serde::Serialize;

use super::text::isolated;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ContainerType<'a> {
    pub name: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_round: bool,
    pub payload: Option<f64>,
    pub zones: Vec<Cuboid>,
    /// The opening on each axis but the first. Axles, or stops unless it is a pallet, imply the whole wall.
    pub door: Option<Vec<f64>>,
    /// Their places from the back wall, the nearer first.
    pub axles: Vec<f64>,
    /// Each is 0 unless the problem gives it.
    pub deck: f64,
    pub tare: f64,
    pub overhang: f64,
}

/// Its centre is measured from the container's middle.
#[derive(Serialize)]
pub struct Cuboid {
    pub center: Vec<f64>,
    pub size: Vec<f64>,
}

pub fn types<'a>(spec: &'a Spec, packing: &Packing) -> Vec<ContainerType<'a>> {
    static UNSTATED: std::sync::LazyLock<Container> = std::sync::LazyLock::new(Container::default);
    let has_stops = spec.items.iter().any(|item| item.stop.is_some());
    let of = |container: &'a Container, sides: &[f64]| {
        let mut axles: Vec<f64> = container.axles.iter().map(|axle| axle.at).collect();
        axles.sort_by(f64::total_cmp);
        let opening = |k: usize| container.door.as_ref().map_or(sides[k], |door| door[k - 1].min(sides[k]));
        let is_pallet = container.deck.or(container.overhang).or(container.interlock).is_some();
        let has_door = container.door.is_some() || (has_stops && !is_pallet) || !axles.is_empty();
        ContainerType {
            name: container.name.as_deref().map(isolated),
            is_round: container.shape.is_round(),
            payload: container.payload,
            zones: container.keep_out.iter().filter_map(|zone| part_inside(zone, sides)).collect(),
            door: has_door.then(|| (1..sides.len()).map(opening).collect()),
            axles,
            deck: container.deck.unwrap_or(0.0),
            tare: container.tare.unwrap_or(0.0),
            overhang: container.overhang.unwrap_or(0.0),
        }
    };
    match spec.objective {
        Objective::Volume => vec![of(spec.container.as_ref().unwrap_or(&UNSTATED), packing.sides())],
        _ => spec.containers.iter().map(|container| of(container, &container.size)).collect(),
    }
}

/// A zone may reach past the walls, or lie beyond those of a free container.
fn part_inside(zone: &Zone, sides: &[f64]) -> Option<Cuboid> {
    let size: Vec<f64> = (0..sides.len()).map(|k| zone.size[k].min(sides[k] - zone.at[k])).collect();
    let center = (0..sides.len()).map(|k| zone.at[k] + (size[k] - sides[k]) / 2.0).collect();
    size.iter().zip(sides).all(|(edge, side)| *edge > 1e-9 * side).then_some(Cuboid { center, size })
}
