//! The exact finish: turns any rough layout into a packing that is feasible to rounding.
//!
//! Axis by axis, two longest-path sweeps give each box's least distance from either wall. These give the shortest
//! side in closed form, and every box then slides the same share of its play to bring the load into balance.

use super::flips::{self, Window};
use super::longest_path::Paths;
use super::mounts;
use super::play::{Play, bodies};
use crate::base::Interrupt;
use crate::model::{Arrangement, Carried, Layout, Model, PerAxis, ROUNDING};

/// Short sides grow for `max_aspect`, and balance may then lengthen a long one. This is done so often.
const MOST_RESHAPINGS: usize = 4;

/// What slides as one body.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moving {
    /// Each box, with those that are mounted on it.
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
    mut layout: Layout,
    (moving, sliding): (Moving, Sliding),
    interrupt: Interrupt,
) -> Option<Arrangement> {
    if !layout.centers.iter().all(|center| center.is_finite()) {
        return None;
    }
    let (mounts, mut least_sides) = (mounts::snap(model, &mut layout)?, model.min_sides);
    for _ in 0..MOST_RESHAPINGS {
        let mut paths = Paths::new(model, layout, &mounts, least_sides);
        settle_all(&mut paths, (moving, sliding), interrupt)?;
        let sides = paths.sides.iter().flatten().zip(model.max_sides).map(|(side, most)| side.min(most)).collect();
        let Layout { centers, sizes, turns } = paths.layout;
        let places = Arrangement { sides, centers, sizes, turns };
        if places.aspect() <= model.max_aspect * (1.0 + ROUNDING) {
            return Some(places);
        }
        least_sides[..model.dim].copy_from_slice(&places.sides);
        model.keep_aspect(&mut least_sides[..model.dim]);
        layout = places.layout();
    }
    None
}

fn settle_all(paths: &mut Paths<'_>, (moving, sliding): (Moving, Sliding), interrupt: Interrupt) -> Option<()> {
    let (model, mut axes) = (paths.model, 0..paths.model.dim);
    let bodies_of = |paths: &Paths<'_>| match moving {
        Moving::Whole => vec![0; model.count()],
        _ => bodies(paths, moving == Moving::Stacks),
    };
    if model.has_offsets() {
        let windows = windows(paths, [&bodies_of(paths), &bodies(paths, false)], interrupt);
        flips::choose(model, &mut paths.layout, &windows);
    } else {
        paths.layout.turns.clear();
    }
    if model.support > 0.0 {
        settle(paths, axes.next_back()?, (&bodies(paths, false), sliding), interrupt)?;
    }
    let bodies = bodies_of(paths);
    axes.try_for_each(|axis| settle(paths, axis, (&bodies, sliding), interrupt))
}

/// Per axis, the mean offsets with which the boxes can slide into balance. With support, the `bodies` are those of the
/// floor's axes and those that drop.
fn windows(paths: &Paths<'_>, bodies: [&[usize]; 2], interrupt: Interrupt) -> PerAxis<Window> {
    let (model, mut windows) = (paths.model, [Window::OPEN; _]);
    for axis in (0..model.dim).filter(|&k| model.is_steered(k)) {
        let drops = model.support > 0.0 && axis == model.up();
        let Some(mut play) = Play::of(paths, axis, bodies[usize::from(drops)], interrupt) else { continue };
        let side = play.longest.max(paths.least_sides[axis]);
        play.hold_back(side);
        let moves_from =
            |centers: &[f64]| model.moves(axis, side, (0..centers.len()).map(|i| model.carried(i, centers[i])));
        let farthest = Vec::from_iter(play.from_high.iter().map(|distance| side - distance));
        windows[axis] = Window { ends: [moves_from(&farthest)[0], moves_from(&play.from_low)[1]], side };
    }
    windows
}

/// Moves the boxes along `axis` into the shortest side.
fn settle(
    paths: &mut Paths<'_>,
    axis: usize,
    (bodies, sliding): (&[usize], Sliding),
    interrupt: Interrupt,
) -> Option<()> {
    let (model, mut play) = (paths.model, Play::of(paths, axis, bodies, interrupt)?);
    // Balance and the axles go by the centres of mass.
    let masses = Vec::from_iter(play.from_low.iter().enumerate().map(|(i, distance)| distance + paths.offset(i, axis)));
    let mean_low = model.weighted_mean(&masses);
    let mean_offset = if model.has_offsets() { mean_low - model.weighted_mean(&play.from_low) } else { 0.0 };
    let means = |play: &Play| [mean_low, model.weighted_mean(&play.from_high) - mean_offset];
    let mut side = model.shortest_side(axis, play.longest, means(&play)).max(paths.least_sides[axis]);
    let axles = model.vehicle.axles.filter(|_| axis == 0 && play.may_slide);
    if let Some(axles) = axles {
        let [least, _] = axles.moves(masses.iter().enumerate().map(|(i, &center)| model.carried(i, center)));
        side = side.max((play.longest + least).min(model.max_sides[axis]));
    }
    if let Some(farthest) = &play.farthest {
        side = side_with_held_boxes(model, (axis, mean_offset), side, &play.from_high, farthest)?;
    }
    if side > model.max_sides[axis] * (1.0 + ROUNDING) {
        return None;
    }
    play.hold_back(side);
    let Play { from_low, from_high, .. } = &play;
    if play.may_slide && (axles.is_some() || sliding != Sliding::ToTarget) {
        let plays: Vec<f64> = from_low.iter().zip(from_high).map(|(e, t)| (side - t - e).max(0.0)).collect();
        let step = if let Sliding::Least(step) = sliding { step } else { None };
        let moves = least_moves(model, (axis, side), (&masses, &plays), step);
        paths.settle(axis, side, from_low.iter().zip(moves).map(|(e, shift)| e + shift - side / 2.0));
        return Some(());
    }
    let share = model.slide_share(axis, side, means(&play));
    paths.settle(axis, side, from_low.iter().zip(from_high).map(|(e, t)| e + share * (side - t - e) - side / 2.0));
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
fn side_with_held_boxes(
    model: &Model,
    (axis, mean_offset): (usize, f64),
    mut side: f64,
    from_high: &[f64],
    farthest: &[f64],
) -> Option<f64> {
    for _ in 0..=model.count().min(100) {
        let (mut reached, mut free_share) = (mean_offset, 0.0);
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
