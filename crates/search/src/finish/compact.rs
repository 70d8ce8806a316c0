//! The exact finish: turns any rough layout into a packing that is feasible to rounding.
//!
//! Axis by axis, two longest-path sweeps give each box's least distance from either wall. These give the shortest
//! side in closed form, and every box then slides the same share of its play to bring the load into balance.

use super::limits::Limits;
use super::longest_path::Paths;
use crate::base::Interrupt;
use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Arrangement, Carried, Layout, Model, ROUNDING};

/// Stacks that interlock need a sweep for each time that one pushes another back.
const MOST_SWEEPS: usize = 12;
/// The share of the layout's extent by which the boxes of a group may shift against each other. It lets edges
/// that the grid rounded down find room.
const GIVE: f64 = 1e-7;

/// What slides as one body.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moving {
    Boxes,
    /// Boxes that rest on each other, directly or through others.
    Stacks,
    Whole,
}

/// How far the boxes leave the low walls.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sliding {
    /// Until the centre of gravity is at its target.
    ToTarget,
    /// No more than the rules demand, and if they allow it by a multiple of this length.
    Least(Option<f64>),
}

/// No side is longer than in a feasible `layout`. With support, every box first drops as far as it can.
/// `None` if a side passes its limit, a centre is not finite or the work is interrupted.
pub(super) fn compact(
    model: &Model,
    layout: Layout,
    (moving, sliding): (Moving, Sliding),
    interrupt: Interrupt,
) -> Option<Arrangement> {
    if !layout.centers.iter().all(|center| center.is_finite()) {
        return None;
    }
    let (mut paths, mut axes) = (Paths::new(model, layout), 0..model.dim);
    if model.support > 0.0 {
        settle(&mut paths, axes.next_back()?, (&[], sliding), interrupt)?;
    }
    let groups = match moving {
        Moving::Boxes => Vec::new(),
        Moving::Stacks => stacks(&paths),
        Moving::Whole => vec![0; model.count()],
    };
    axes.try_for_each(|axis| settle(&mut paths, axis, (&groups, sliding), interrupt))?;
    let sides = paths.sides.iter().flatten().zip(model.max_sides).map(|(side, most)| side.min(most)).collect();
    Some(Arrangement { sides, centers: paths.layout.centers, sizes: paths.layout.sizes })
}

/// Per box, one box of its stack, the same for all of them.
fn stacks(paths: &Paths<'_>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut i: usize) -> usize {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    }
    let (model, Layout { centers, sizes }) = (paths.model, paths.layout.clone());
    let sides = (0..model.dim).map(|k| paths.sides[k].unwrap_or(paths.extent[k])).collect();
    let contacts = Contacts::to_keep(&Scene::new(model, &Arrangement { sides, centers, sizes }, &[]));
    let mut parents: Vec<usize> = (0..model.count()).collect();
    for i in 0..model.count() {
        for &(j, _) in contacts.under(i) {
            let own = root(&mut parents, i);
            parents[own] = root(&mut parents, j);
        }
    }
    (0..model.count()).map(|i| root(&mut parents, i)).collect()
}

/// The sweeps of one axis.
struct Sweeps<'a, 'b> {
    paths: &'a Paths<'b>,
    axis: usize,
    /// Per box, the number of the group that it moves with. Empty if each moves alone.
    groups: &'a [usize],
    order: Vec<usize>,
    /// One from the low wall, minus one from the high wall.
    direction: f64,
}

impl Sweeps<'_, '_> {
    /// Each centre's least distance from the wall, if no near face is nearer than `least`.
    fn distances(&self, mut least: Vec<f64>, interrupt: Interrupt) -> Option<Vec<f64>> {
        let Self { paths, axis, groups, .. } = *self;
        let place = |i: usize| self.direction * paths.center(i, axis);
        for _ in 0..MOST_SWEEPS {
            let distances = paths.sweep(axis, &self.order, &least, interrupt)?;
            let mut shifts = vec![f64::NEG_INFINITY; groups.len()];
            groups.iter().enumerate().for_each(|(i, &g)| shifts[g] = shifts[g].max(distances[i] - place(i)));
            let mut is_rigid = true;
            for (i, &group) in groups.iter().enumerate() {
                let with_group = place(i) + shifts[group];
                is_rigid &= with_group <= distances[i] + GIVE * paths.extent[axis];
                least[i] = least[i].max(with_group - paths.half(i, axis));
            }
            if is_rigid {
                return Some(distances);
            }
        }
        None
    }

    fn reverse(&mut self) {
        self.order.reverse();
        self.direction = -self.direction;
    }
}

/// Moves the boxes along `axis` into the shortest side.
fn settle(
    paths: &mut Paths<'_>,
    axis: usize,
    (groups, sliding): (&[usize], Sliding),
    interrupt: Interrupt,
) -> Option<()> {
    let (model, boxes) = (paths.model, 0..paths.model.count());
    let mut order: Vec<(f64, usize)> = boxes.clone().map(|i| (paths.center(i, axis), i)).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut sweeps = Sweeps { paths, axis, groups, order: order.iter().map(|entry| entry.1).collect(), direction: 1.0 };
    let Limits { lows, highs } = Limits::of(paths, axis);
    let from_low = sweeps.distances(lows, interrupt)?;
    if boxes.clone().any(|i| from_low[i] + paths.half(i, axis) > highs[i] * (1.0 + ROUNDING)) {
        return None;
    }
    // Balance never lifts a box.
    let may_slide = model.is_steered(axis) && !(model.support > 0.0 && axis == model.up());
    let walls = boxes.clone().map(|i| model.wall_gap(i)[axis]);
    let (mut from_high, mut farthest) = (Vec::new(), None);
    if may_slide {
        sweeps.reverse();
        from_high = sweeps.distances(walls.collect(), interrupt)?;
        if highs.iter().any(|high| high.is_finite()) {
            let from_origin = sweeps.distances(highs.iter().map(|high| -high).collect(), interrupt)?;
            farthest = Some(from_origin.iter().zip(&from_low).map(|(distance, low)| low.max(-distance)).collect());
        }
    } else {
        from_high.extend(walls.enumerate().map(|(i, wall)| paths.half(i, axis) + wall));
        farthest = model.is_balanced(axis).then(|| from_low.clone());
    }

    let longest = from_low.iter().zip(&from_high).map(|(e, t)| e + t).fold(0.0, f64::max);
    let mean_low = model.weighted_mean(&from_low);
    let mut side = model.shortest_side(axis, longest, [mean_low, model.weighted_mean(&from_high)]);
    let axles = model.vehicle.axles.filter(|_| axis == 0 && may_slide);
    if let Some(axles) = axles {
        let [least, _] = axles.moves(boxes.clone().map(|i| model.carried(i, from_low[i])));
        side = side.max((longest + least).min(model.max_sides[axis]));
    }
    if let Some(farthest) = farthest {
        side = side_with_held_boxes(model, axis, side, &from_high, &farthest)?;
        from_high.iter_mut().zip(farthest).for_each(|(distance, farthest)| *distance = distance.max(side - farthest));
    }
    if side > model.max_sides[axis] * (1.0 + ROUNDING) {
        return None;
    }
    if may_slide && (axles.is_some() || sliding != Sliding::ToTarget) {
        let plays: Vec<f64> = from_low.iter().zip(&from_high).map(|(e, t)| (side - t - e).max(0.0)).collect();
        let step = if let Sliding::Least(step) = sliding { step } else { None };
        let moves = least_moves(model, (axis, side), (&from_low, &plays), step);
        paths.settle(axis, side, from_low.iter().zip(moves).map(|(e, shift)| e + shift - side / 2.0));
        return Some(());
    }
    let share = model.slide_share(axis, side, [mean_low, model.weighted_mean(&from_high)]);
    paths.settle(axis, side, from_low.iter().zip(&from_high).map(|(e, t)| e + share * (side - t - e) - side / 2.0));
    Some(())
}

/// How far each box goes from its place at the low wall, for the balance and the axles: all alike if that will do, and
/// otherwise each the same share of its play. Rounding all moves up keeps every gap that is a multiple of the `step`.
fn least_moves(
    model: &Model,
    (axis, side): (usize, f64),
    (centers, plays): (&[f64], &[f64]),
    step: Option<f64>,
) -> Vec<f64> {
    let window = |moves: &[f64], rate: &dyn Fn(usize) -> f64| {
        let carried = |i: usize| Carried { rate: rate(i), ..model.carried(i, centers[i] + moves[i]) };
        model.moves(axis, side, (0..centers.len()).map(carried))
    };
    let (mut moves, rounding) = (vec![0.0; centers.len()], ROUNDING * side);
    let shift = window(&moves, &|_| 1.0)[0].max(0.0);
    if plays.iter().all(|&play| shift <= play + rounding) {
        moves.fill(shift);
    } else {
        let share = window(&moves, &|i| plays[i])[0].clamp(0.0, 1.0);
        moves = plays.iter().map(|play| share * play).collect();
    }
    let is_allowed = |rounded: &Vec<f64>| {
        window(rounded, &|_| 1.0)[1] >= -rounding
            && rounded.iter().zip(plays).all(|(own, play)| *own <= play + rounding)
    };
    let rounded = step.map(|step| moves.iter().map(|own| ((own - rounding) / step).ceil().max(0.0) * step).collect());
    rounded.filter(is_allowed).unwrap_or(moves)
}

/// The least side, from `side` up, in which the centre of gravity can come far enough from the low wall, when no
/// centre may pass its entry in `farthest`. What it lacks is convex and piecewise linear, so Newton's method ends.
fn side_with_held_boxes(model: &Model, axis: usize, mut side: f64, from_high: &[f64], farthest: &[f64]) -> Option<f64> {
    for _ in 0..=model.count().min(100) {
        let (mut reached, mut free_share) = (0.0, 0.0);
        for (i, share) in model.shares.iter().enumerate() {
            reached += share * farthest[i].min(side - from_high[i]);
            free_share += if side - from_high[i] < farthest[i] { *share } else { 0.0 };
        }
        let lack = side / 2.0 + model.target[axis] - model.tolerance[axis] - reached;
        if lack <= ROUNDING * side {
            return Some(side);
        } else if free_share <= 0.5 + 1e-6 {
            break;
        }
        side += lack / (free_share - 0.5);
    }
    None
}
