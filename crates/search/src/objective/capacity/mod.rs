//! What a container can hold at the most, proved without packing it.

mod obstacle;
mod scales;

pub(crate) use obstacle::{misfit, overflow};

use crate::model::{ContainerType, Model, PerAxis, ROUNDING, Resources, per_axis};
use crate::params::bounds::*;
use scales::{Edge, SIDE, Scale};

/// The share by which a sum must pass its limit to prove anything.
pub(crate) const MARGIN: f64 = 100.0 * ROUNDING;

/// Boxes that are alike: the number of one, and how many there are.
#[derive(Clone, Copy)]
pub(crate) struct Kind {
    pub example: usize,
    pub count: usize,
}

/// The runs of alike boxes. In the canonical order there is one for each kind.
pub(crate) fn kinds(model: &Model) -> Vec<Kind> {
    let boxes: Vec<usize> = (0..model.count()).collect();
    boxes.chunk_by(|&i, &j| model.are_alike(i, j)).map(|run| Kind { example: run[0], count: run.len() }).collect()
}

/// Per kind, the share of a container that one box takes by some reckoning. No load's shares add up to more than 1.
pub(crate) type Measure = Vec<f64>;

pub(crate) fn total(measure: &[f64], kinds: &[Kind]) -> f64 {
    measure.iter().zip(kinds).map(|(share, kind)| share * kind.count as f64).sum()
}

/// A container's greatest sides, its door, and its limits on resources.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// Its type; `None` if it stands for several.
    pub number: Option<usize>,
    pub sides: PerAxis<f64>,
    pub door: PerAxis<f64>,
    pub resources: Resources,
}

impl Limits {
    pub fn of(model: &Model, container: &ContainerType) -> Self {
        let sides = std::array::from_fn(|k| model.outer_side(container, k));
        Self { number: Some(container.number), sides, door: container.vehicle.door, resources: container.limits }
    }

    /// The longest edges that box `i` can have in the container, on its own.
    fn room_for(&self, model: &Model, i: usize) -> PerAxis<f64> {
        let room = |k: usize| {
            let wall_gap = model.wall_gap(i)[k];
            let before = model.fixed(i, k).map_or(wall_gap, |at| at.max(wall_gap));
            (self.sides[k] * (1.0 + ROUNDING) - wall_gap - before).min(self.door[k] * (1.0 + ROUNDING))
        };
        std::array::from_fn(|k| if k < model.dim { room(k) } else { 0.0 })
    }

    fn has_room_for(&self, model: &Model, i: usize) -> bool {
        model.orientations(i).fit(&mut per_axis(model.size(i), 0.0)[..model.dim], &self.room_for(model, i))
    }

    pub fn takes(&self, model: &Model, i: usize) -> bool {
        Resources::used(model.weight(i), 1).are_within(self.resources.times(1.0 + MARGIN))
            && self.number.is_none_or(|number| model.may_go_in(i, number))
            && self.has_room_for(model, i)
    }

    /// Measures by volume, by scaled volumes and by each resource. The sides must be finite.
    /// A box that the container does not take has a share of zero.
    pub fn measures(&self, model: &Model, kinds: &[Kind], work: usize) -> Vec<Measure> {
        let turned = Turned::new(model, kinds, self);
        let mut kept = vec![turned.measure(&turned.edges.iter().map(|e| scales::identity(e)).collect::<Vec<_>>())];
        turned.for_each_measure(kinds, work, |measure| keep(&mut kept, measure, kinds));
        for (at, limit) in self.resources.0.into_iter().enumerate().filter(|limit| limit.1.is_finite() && limit.1 > 0.0)
        {
            let share =
                |i: usize| if self.takes(model, i) { Resources::used(model.weight(i), 1).0[at] / limit } else { 0.0 };
            kept.push(kinds.iter().map(|kind| share(kind.example)).collect());
        }
        kept
    }
}

/// The first of `kept` always stays.
fn keep(kept: &mut Vec<Measure>, measure: &[f64], kinds: &[Kind]) {
    let beats = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| *b <= a + 1e-12);
    if let Some(at) = kept.iter().position(|known| beats(known, measure)) {
        // One that beats this will beat the next ones too.
        return kept.swap(at, at.div_ceil(2));
    }
    let mut number = 0;
    kept.retain(|known| (number += 1, number == 1 || !beats(measure, known)).1);
    kept.push(measure.to_vec());
    if kept.len() > 1 + if kinds.len() <= FEW_KINDS { MOST_MEASURES } else { BEST_MEASURES } {
        let totals = kept.iter().map(|known| total(known, kinds)).enumerate().skip(1);
        totals.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(least, _)| kept.swap_remove(least));
    }
}

/// The orientations in which each kind fits, with half its narrowest gaps on every face.
struct Turned {
    dim: usize,
    /// Per axis, in ascending order.
    edges: Vec<Vec<Edge>>,
    /// Per kind, orientation and axis: a place among that axis's edges.
    turns: Vec<Vec<usize>>,
}

impl Turned {
    fn new(model: &Model, kinds: &[Kind], limits: &Limits) -> Self {
        let (dim, gap) = (model.dim, |i: usize, k: usize| model.gaps.range_of(i, model.count(), k).0);
        let side = |k: usize| {
            let margins = kinds.iter().map(|kind| gap(kind.example, k) - 2.0 * model.wall_gap(kind.example)[k]);
            limits.sides[k] * (1.0 + 4.0 * f64::EPSILON) + margins.fold(f64::NEG_INFINITY, f64::max)
        };
        let sides: Vec<f64> = (0..dim).map(side).collect();
        let lengths_of = |&Kind { example: i, .. }: &Kind| -> Vec<u64> {
            let (orientations, size) = (model.orientations(i), model.size(i));
            let turns = match orientations.turning_axes() {
                _ if !limits.takes(model, i) => Vec::new(),
                ..=MOST_TURNING_AXES => orientations.list(size, &limits.room_for(model, i), MOST_TURNS),
                _ => vec![std::array::from_fn(|k| if k < dim { orientations.shortest_edge(size, k) } else { 0.0 })],
            };
            // The nudge keeps an exact third from being rounded down. A whole row gains less than 1 by it.
            let length = |edge: f64, k: usize| (((edge + gap(i, k)) / sides[k] * SIDE as f64 + 1e-6) as u64).min(SIDE);
            turns.iter().flat_map(|turn| (0..dim).map(|k| length(turn[k], k))).collect()
        };
        let lengths: Vec<Vec<u64>> = kinds.iter().map(lengths_of).collect();
        let edges: Vec<Vec<Edge>> = (0..dim).map(|k| distinct_edges(kinds, &lengths, (k, dim))).collect();
        let place = |(at, length): (usize, &u64)| edges[at % dim].partition_point(|edge| edge.length < *length);
        let turns = lengths.iter().map(|lengths| lengths.iter().enumerate().map(place).collect()).collect();
        Self { dim, edges, turns }
    }

    fn measure(&self, scales: &[impl AsRef<[f64]>]) -> Measure {
        let volume = |turn: &[usize]| turn.iter().zip(scales).map(|(&at, scale)| scale.as_ref()[at]).product();
        self.turns.iter().map(|turns| turns.chunks(self.dim).map(volume).reduce(f64::min).unwrap_or(0.0)).collect()
    }

    /// Combines as many scales of each axis as `work` allows: those that give the greatest total on their own.
    fn for_each_measure(&self, kinds: &[Kind], work: usize, mut visit: impl FnMut(&[f64])) {
        let products = self.turns.iter().map(|turns| turns.len() + 1).sum::<usize>() + 20;
        let per_axis = (work as f64 / products as f64).powf(1.0 / self.dim as f64) as usize;
        if per_axis < 2 || work / products < 50 * self.dim {
            return;
        }
        let identities: Vec<Scale> = self.edges.iter().map(|edges| scales::identity(edges)).collect();
        let best_scales = |k: usize| {
            let alone = |scale: Scale| {
                let others = (0..self.dim).map(|axis| if axis == k { &scale } else { &identities[axis] });
                (total(&self.measure(&others.collect::<Vec<_>>()), kinds), scale)
            };
            let mut ranked: Vec<(f64, Scale)> = scales::scales(&self.edges[k]).into_iter().map(alone).collect();
            let first = FIRST_SCALES.min(ranked.len());
            ranked[first..].sort_by(|a, b| b.0.total_cmp(&a.0));
            ranked.into_iter().take(per_axis).map(|entry| entry.1).collect()
        };
        let choices: Vec<Vec<Scale>> = (0..self.dim).map(best_scales).collect();
        for mut number in 0..choices.iter().map(Vec::len).product() {
            let choose = |k: usize| (&choices[k][number % choices[k].len()], number /= choices[k].len()).0;
            visit(&self.measure(&(0..self.dim).map(choose).collect::<Vec<_>>()));
        }
    }
}

fn distinct_edges(kinds: &[Kind], lengths: &[Vec<u64>], (axis, dim): (usize, usize)) -> Vec<Edge> {
    let of_kind = |(number, lengths): (usize, &Vec<u64>)| {
        lengths.iter().skip(axis).step_by(dim).map(|&length| (length, number)).collect::<Vec<_>>()
    };
    let mut uses: Vec<(u64, usize)> = lengths.iter().enumerate().flat_map(of_kind).collect();
    uses.sort_unstable();
    uses.dedup();
    let edge = |same: &[(u64, usize)]| Edge {
        length: same[0].0,
        count: same.iter().map(|entry| kinds[entry.1].count as u64).sum(),
    };
    uses.chunk_by(|a, b| a.0 == b.0).map(edge).collect()
}
