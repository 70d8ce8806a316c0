//! From a problem's statement to its model.

use super::data::{Boxes, into_shares};
use super::mounts::Mounts;
use super::pair_gaps::PairGaps;
use super::{
    ContainerType, Labels, Model, Orientations, Resources, SHORTEST_LENGTH, Turns, Vehicle, Zone, checks, per_axis,
};
use crate::base::error::Result;
use crate::base::memory;
use crate::spec::{self, Container, Item, Spec};

const PURPOSE: &str = "the boxes";

impl Model {
    /// Expands the counts, and fills in what the statement leaves open. Its keys have been checked.
    pub fn of(spec: &Spec) -> Result<Self> {
        let boxes = boxes(spec)?;
        // The objective may have changed since a point was read.
        if let Some(at) = boxes.sizes.iter().position(|&edge| edge < SHORTEST_LENGTH) {
            checks::length(format_args!("the size of box {}", at / spec.dim()), boxes.sizes[at])?;
        }
        let mut links = memory::with_capacity(spec.links.len(), "the links")?;
        links.extend(spec.links.iter().map(|&(i, j, weight)| (i as u32, j as u32, weight)));
        let (shares, gaps) = (into_shares(memory::copied(&boxes.weights, PURPOSE)?), PairGaps::of(spec)?);
        let texts = |item: &Item| {
            [item.name.is_some() || item.row.is_some(), item.group.is_some() || item.stack_group.is_some()]
        };
        let labelled = spec.items.iter().flat_map(texts).filter(|&has| has).count();
        let zones: usize = spec.containers.iter().map(|listed| 1 + listed.keep_out.len()).sum();
        memory::ensure_room(320 * labelled + 2 * size_of::<ContainerType>() * zones, "the problem")?;
        let absent = Container::default();
        let stated = spec.container.as_ref().unwrap_or(&absent);
        let free = container(spec, (0, stated));
        let [min_sides, max_sides] = spec.side_limits();
        let mut model = Self {
            dim: spec.dim(),
            objective: spec.objective,
            boxes,
            shares,
            gaps,
            mounts: Mounts::of(spec)?,
            tolerance: per_axis(&spec.tolerances(), f64::INFINITY),
            target: per_axis(&spec.targets(), 0.0),
            support: spec.support,
            min_sides: per_axis(&min_sides, 0.0),
            max_sides: per_axis(&max_sides, f64::INFINITY),
            shape: free.shape,
            max_aspect: stated.max_aspect.unwrap_or(f64::INFINITY),
            container_number: 0,
            overhang: 0.0,
            interlock: free.interlock,
            limits: free.limits,
            keep_out: free.keep_out,
            vehicle: free.vehicle,
            containers: spec.containers.iter().enumerate().map(|listed| container(spec, listed)).collect(),
            links,
            labels: Labels::of(spec),
        };
        model.set_overhang(model.containers.iter().map(|own| own.overhang).reduce(f64::min).unwrap_or(free.overhang));
        model.set_handling(spec)?;
        Ok(model)
    }
}

fn boxes(spec: &Spec) -> Result<Boxes> {
    let dim = spec.dim();
    let any = |has: &dyn Fn(&Item) -> bool| usize::from(spec.items.iter().any(has));
    let orientations = |item: &Item| match &item.vertical {
        // Even one that is as high as it is wide.
        Some(_) if item.shape.is_round() && dim == 3 => Orientations::of(Turns::Upright, dim),
        Some(edges) => Orientations::standing(&item.size, edges),
        None => Orientations::of(spec.turns_of(item), dim),
    };
    let is_fixed = |item: &Item| item.at.as_ref().is_some_and(|at| at.iter().any(Option::is_some));
    let max_load = |item: &Item| spec.max_load_of(item);
    let has_offset = |item: &Item| item.center_of_mass.iter().any(|offsets| offsets.iter().any(|&own| own != 0.0));
    let standing = |item: &Item| {
        let edges = item.vertical.iter().flat_map(|edges| edges.iter());
        edges.rev().fold(0, |bits, &may_stand| 2 * bits + u8::from(may_stand))
    };
    Ok(Boxes {
        sizes: column(spec, dim, |item, k| spec.edges(&item.size).nth(k).unwrap_or_default())?,
        weights: column(spec, 1, |item, _| item.weight_or_volume())?,
        wall_gaps: column(spec, dim, |item, k| spec.wall_gap_of(item, k))?,
        orientations: column(spec, 1, |item, _| orientations(item))?,
        values: column(spec, any(&|item| item.value.is_some()), |item, _| item.value_or_volume())?,
        max_loads: column(spec, any(&|item| max_load(item).is_some()), |item, _| {
            max_load(item).unwrap_or(f64::INFINITY)
        })?,
        stops: column(spec, any(&|item| item.stop.is_some()), |item, _| item.stop.unwrap_or(0))?,
        fixed: column(spec, dim * any(&is_fixed), |item, k| item.at.as_ref().and_then(|at| at[k]))?,
        offsets: column(spec, dim * any(&has_offset), |item, k| {
            item.center_of_mass.as_ref().map_or(0.0, |own| own[k])
        })?,
        standing: column(spec, any(&|item| item.vertical.is_some()), |item, _| standing(item))?,
        handling: Vec::new(),
        shapes: column(spec, any(&|item| item.shape.is_round()), |item, _| item.shape)?,
    })
}

/// `width` entries for every box, one box after the other.
fn column<T>(spec: &Spec, width: usize, entry: impl Fn(&Item, usize) -> T) -> Result<Vec<T>> {
    let mut all = memory::with_capacity(spec.count() * width, PURPOSE)?;
    spec.boxes().for_each(|item| all.extend((0..width).map(|k| entry(item, k))));
    Ok(all)
}

fn container(spec: &Spec, (number, stated): (usize, &Container)) -> ContainerType {
    let zone = |spec::Zone { at, size }: &spec::Zone| {
        let (low, size) = (per_axis(at, 0.0), per_axis(size, 0.0));
        Zone { low, high: std::array::from_fn(|k| low[k] + size[k]) }
    };
    let vehicle = Vehicle::of(stated);
    ContainerType {
        number,
        sides: per_axis(&stated.size, 0.0),
        shape: stated.shape,
        count: spec.count_of(stated).unwrap_or(usize::MAX),
        cost: stated.cost(),
        limits: Resources::limits_of(stated).with_payload(vehicle.axles.map_or(f64::INFINITY, |axles| axles.payload())),
        keep_out: stated.keep_out.iter().map(zone).collect(),
        vehicle,
        overhang: stated.overhang.unwrap_or(0.0),
        interlock: stated.interlock.unwrap_or(0.0),
    }
}
