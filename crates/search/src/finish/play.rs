//! How far each box can slide on one axis, alone or as a part of a rigid body.

use super::limits::Limits;
use super::longest_path::Paths;
use crate::base::Interrupt;
use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Arrangement, Layout, ROUNDING};

/// Stacks that interlock need a sweep for each time that one pushes another back.
const MOST_SWEEPS: usize = 12;
/// The share of the layout's extent by which the boxes of a body may shift against each other. It lets edges
/// that the grid rounded down find room.
const GIVE: f64 = 1e-7;

/// Per box, one box of its body, the same for all of them. A body is boxes that are mounted on each other and, as
/// `stacks`, those that rest on each other. Empty if each box is alone.
pub(super) fn bodies(paths: &Paths<'_>, stacks: bool) -> Vec<usize> {
    fn root(parents: &mut [usize], mut i: usize) -> usize {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    }
    let model = paths.model;
    let contacts = stacks.then(|| {
        let Layout { centers, sizes, turns } = paths.layout.clone();
        let sides = (0..model.dim).map(|k| paths.sides[k].unwrap_or(paths.extent[k])).collect();
        Contacts::to_keep(&Scene::new(model, &Arrangement { sides, centers, sizes, turns }, &[]))
    });
    let mut parents = Vec::from_iter(0..if stacks || !paths.mounts.is_empty() { model.count() } else { 0 });
    for i in 0..parents.len() {
        let under = contacts.iter().flat_map(|contacts| contacts.under(i)).map(|contact| contact.0);
        for j in under.chain(paths.mounts.get(i).and_then(|&mount| mount?.owner())) {
            let own = root(&mut parents, i);
            parents[own] = root(&mut parents, j);
        }
    }
    (0..parents.len()).map(|i| root(&mut parents, i)).collect()
}

/// The sweeps of one axis.
struct Sweeps<'a, 'b> {
    paths: &'a Paths<'b>,
    axis: usize,
    bodies: &'a [usize],
    order: Vec<usize>,
    /// One from the low wall, minus one from the high wall.
    direction: f64,
}

impl Sweeps<'_, '_> {
    /// Each centre's least distance from the wall, if no near face is nearer than `least`.
    fn distances(&self, mut least: Vec<f64>, interrupt: Interrupt) -> Option<Vec<f64>> {
        let Self { paths, axis, bodies, .. } = *self;
        let place = |i: usize| self.direction * paths.center(i, axis);
        for _ in 0..MOST_SWEEPS {
            let distances = paths.sweep(axis, &self.order, &least, interrupt)?;
            let mut shifts = vec![f64::NEG_INFINITY; bodies.len()];
            bodies.iter().enumerate().for_each(|(i, &body)| shifts[body] = shifts[body].max(distances[i] - place(i)));
            let mut is_rigid = true;
            for (i, &body) in bodies.iter().enumerate() {
                let with_body = place(i) + shifts[body];
                // A mount leaves no room for rounding.
                let give = if paths.mounts.is_empty() { GIVE } else { 1e-2 * ROUNDING };
                is_rigid &= with_body <= distances[i] + give * paths.extent[axis];
                least[i] = least[i].max(with_body - paths.half(i, axis));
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

    /// The limits once it is known how long the boxes are together: those on the high wall go there, and a load
    /// overhangs its deck no more than it must, and alike at both ends.
    fn limits(&self, interrupt: Interrupt) -> Option<Limits> {
        let (paths, axis, model) = (self.paths, self.axis, self.paths.model);
        let (limits, overhang) =
            (Limits::of(paths, axis, None, 0.0), if axis < model.up() { model.overhang } else { 0.0 });
        if overhang == 0.0 && !(0..paths.mounts.len()).any(|i| paths.wall_of(i, axis) == Some(true)) {
            return Some(limits);
        }
        let from_low = self.distances(limits.lows, interrupt)?;
        let length =
            (0..model.count()).map(|i| from_low[i] + paths.half(i, axis) + limits.walls[i]).fold(0.0, f64::max);
        let side = length.max(paths.least_sides[axis]);
        Some(Limits::of(paths, axis, Some(side), overhang.min((side - length) / 2.0)))
    }
}

/// Per box, the range of its centre.
pub(super) struct Play {
    /// Its least distances from the two walls.
    pub from_low: Vec<f64>,
    pub from_high: Vec<f64>,
    /// Its greatest distance from the low wall whatever the side, if any box has one.
    pub farthest: Option<Vec<f64>>,
    /// The longest path from wall to wall.
    pub longest: f64,
    pub may_slide: bool,
}

impl Play {
    /// `None` if a box is pushed from its fixed place, or the work is interrupted.
    pub fn of(paths: &Paths<'_>, axis: usize, bodies: &[usize], interrupt: Interrupt) -> Option<Self> {
        let (model, boxes) = (paths.model, 0..paths.model.count());
        let mut order: Vec<(f64, usize)> = boxes.clone().map(|i| (paths.center(i, axis), i)).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let order = order.iter().map(|entry| entry.1).collect();
        let mut sweeps = Sweeps { paths, axis, bodies, order, direction: 1.0 };
        let Limits { lows, highs, walls } = sweeps.limits(interrupt)?;
        let from_low = sweeps.distances(lows, interrupt)?;
        if boxes.clone().any(|i| from_low[i] + paths.half(i, axis) > highs[i] + ROUNDING * highs[i].abs()) {
            return None;
        }
        // Balance never lifts a box.
        let may_slide = model.is_steered(axis) && !(model.support > 0.0 && axis == model.up());
        let (mut from_high, mut farthest) = (Vec::new(), None);
        if may_slide {
            sweeps.reverse();
            from_high = sweeps.distances(walls, interrupt)?;
            if highs.iter().any(|high| high.is_finite()) {
                let from_origin = sweeps.distances(highs.iter().map(|high| -high).collect(), interrupt)?;
                farthest = Some(from_origin.iter().zip(&from_low).map(|(distance, low)| low.max(-distance)).collect());
            }
        } else {
            from_high.extend(walls.iter().enumerate().map(|(i, wall)| paths.half(i, axis) + wall));
            farthest = model.is_balanced(axis).then(|| from_low.clone());
        }
        let longest = from_low.iter().zip(&from_high).map(|(e, t)| e + t).fold(0.0, f64::max);
        Some(Self { from_low, from_high, farthest, longest, may_slide })
    }

    /// Adds to each distance from the high wall what keeps the box within its `farthest`, once the side is known.
    pub fn hold_back(&mut self, side: f64) {
        let held = self.from_high.iter_mut().zip(self.farthest.iter().flatten());
        held.for_each(|(distance, farthest)| *distance = distance.max(side - farthest));
    }
}
