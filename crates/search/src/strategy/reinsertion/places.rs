//! The best place for one box in a partial load.
//!
//! Axis by axis, the vertical first, it tries the coordinates at which the box meets a wall or a barred region, lines
//! up with a top under it, or costs least. So it also finds the places under an overhang.

use rand::RngExt;

use crate::base::random::Stream;
use crate::geometry::Rotation;
use crate::model::{MAX_DIM, PerAxis};
use crate::params::reinsertion::*;
use crate::rule::partial::{Partial, Placement, Room, Spans};

/// A convex cost of a box's centre on one axis.
#[derive(Clone, Default)]
pub(super) struct AxisCost {
    pub constant: f64,
    pub slope: f64,
    /// Places, each with the weight of the distance to it.
    pub kinks: Vec<(f64, f64)>,
}

impl AxisCost {
    fn at(&self, center: f64) -> f64 {
        self.kinks.iter().fold(self.constant + self.slope * center, |sum, kink| sum + kink.1 * (center - kink.0).abs())
    }
}

/// What makes one place better than another.
#[derive(Default)]
pub(super) struct Preference {
    pub costs: PerAxis<AxisCost>,
    /// The gain of a box whose whole surface touches others or walls, and the most that is added by chance.
    pub contact: f64,
    pub noise: f64,
    /// Per axis, whether the box is tried against what lies before it, and against what lies beyond it.
    pub sides: PerAxis<[bool; 2]>,
    /// Whether it is tried as far over the edge of a top as its support allows.
    pub overhangs: bool,
    /// Whether it is tried in line with the faces of its neighbours, which makes tops for later boxes.
    pub aligns: bool,
    /// The length of which the places that it chooses freely are multiples.
    pub step: Option<f64>,
}

/// A barred region that the box meets on all axes so far.
#[derive(Clone, Copy)]
struct Neighbour {
    region: u32,
    /// One bit for the axis on which it merely touches. None is set while it overlaps.
    touches: u32,
    /// The share of that face which it covers. Zero unless it is a box.
    cover: f64,
}

#[derive(Clone, Copy)]
struct Coordinate {
    cost: f64,
    low: f64,
    /// Whether it is of use only against the region that it comes from.
    must_touch: bool,
}

/// What the axes so far have settled.
#[derive(Clone, Copy)]
struct Stage {
    /// Where its neighbours begin.
    first: usize,
    cost: f64,
    wall_contact: f64,
    must_touch: u32,
    needs_support: bool,
}

#[derive(Default)]
pub(super) struct Finder {
    pub preference: Preference,
    /// The best place since it was last taken, and its cost.
    pub best: Option<(f64, Placement)>,
    pub work: usize,
    /// The flip of the box that is to be placed.
    pub turn: Option<Rotation>,
    room: Room,
    low: PerAxis<f64>,
    /// The part of the room's window that is of use at the present height.
    window: Spans,
    /// Per axis, the share of the surface that one face has, and the least cost of the axes under it.
    faces: PerAxis<f64>,
    least_to_come: PerAxis<f64>,
    most_work: usize,
    /// Two stacks, with a part for each axis.
    neighbours: Vec<Neighbour>,
    coordinates: Vec<Coordinate>,
}

impl Finder {
    /// Looks for a better place for a box, as turned, that touches `near`.
    pub fn search(
        &mut self,
        load: &mut Partial<'_>,
        turned: (usize, &PerAxis<f64>),
        near: &Spans,
        stream: &mut Stream,
    ) {
        for mount in 0..load.model.mounts(turned.0).map_or(1, <[_]>::len) {
            self.room.mount = mount;
            load.find_room(turned, near, &mut self.room);
            self.search_room(load, stream);
        }
    }

    fn search_room(&mut self, load: &mut Partial<'_>, stream: &mut Stream) {
        let (dim, room) = (load.model.dim, &self.room);
        self.work += 10;
        if room.is_closed() {
            return;
        }
        self.work += 10 + 2 * load.placed().len() + room.barred.len();
        let (surface, mut to_come) = (room.size[..dim].iter().map(|edge| 2.0 / edge).sum::<f64>(), 0.0);
        for k in 0..dim {
            (self.faces[k], self.least_to_come[k]) =
                (1.0 / (room.size[k] * surface), to_come - self.preference.contact);
            let (cost, [low, high]) = (&self.preference.costs[k], room.window[k].map(|end| end + room.size[k] / 2.0));
            let kinks = cost.kinks.iter().map(|kink| kink.0.clamp(low, high));
            to_come += kinks.chain([low, high]).map(|center| cost.at(center)).fold(f64::INFINITY, f64::min);
        }
        let neighbour =
            |at: usize| Neighbour { region: at as u32, touches: 0, cover: f64::from(at < room.boxes.len()) };
        self.neighbours.clear();
        self.neighbours.extend((0..room.barred.len() / dim).map(neighbour));
        (self.window, self.most_work) = (self.room.window, self.work + LONGEST_SEARCH);
        let stage = Stage { first: 0, cost: 0.0, wall_contact: 0.0, must_touch: 0, needs_support: false };
        self.try_axis(load, dim - 1, stage, stream);
    }

    fn list_coordinates(&mut self, load: &Partial<'_>, k: usize, stage: Stage) {
        let (Self { room, preference, coordinates, neighbours, window, .. }, model) = (&mut *self, load.model);
        let (size, cost, first) = (room.size[k], &preference.costs[k], coordinates.len());
        let mut add = |low: f64, must_touch: bool| {
            if window[k][0] <= low && low <= window[k][1] {
                coordinates.push(Coordinate { cost: cost.at(low + size / 2.0), low, must_touch });
            }
        };
        let whole = |length: f64| preference.step.map_or(length, |step| (length / step + 1e-9).floor() * step);
        let is_stacking = k == model.up() && model.support > 0.0 && model.mounts(room.number).is_none();
        add(room.range[k][0], false);
        if !is_stacking {
            add(room.range[k][1], false);
            if load.container.overhang > 0.0 && k < model.up() {
                let free =
                    if preference.overhangs { whole((1.0 - model.support) * size / model.up() as f64) } else { 0.0 };
                [-free, load.container.sides[k] - size + free].into_iter().for_each(|on_deck| add(on_deck, false));
            }
            cost.kinks.iter().for_each(|kink| add(whole(kink.0 - size / 2.0), false));
        }
        let sides = if is_stacking { [true, false] } else { preference.sides[k] };
        for neighbour in &neighbours[stage.first..] {
            let region = neighbour.region as usize;
            if neighbour.touches == 0 && (!is_stacking || neighbour.cover > 0.0) {
                let [before, after] = room.barred[region * model.dim + k];
                [after, before].into_iter().zip(sides).filter(|side| side.1).for_each(|side| add(side.0, true));
            }
            let is_under = stage.needs_support && neighbour.touches >> model.up() == 1;
            if (is_under || preference.aligns && !is_stacking) && neighbour.cover > 0.0 {
                let other = &load.placed()[room.boxes[region]];
                let free = if is_under && preference.overhangs { whole((1.0 - model.support) * size) } else { 0.0 };
                for margin in [0.0, free].into_iter().take(1 + usize::from(free > 0.0)) {
                    add(other.low[k] - margin, false);
                    add(other.high(k) - size + margin, false);
                }
                if is_under && load.container.interlock > 0.0 {
                    [other.low[k], other.high(k)].into_iter().for_each(|edge| add(whole(edge - size / 2.0), false));
                }
            }
        }
        coordinates[first..].sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then(a.low.total_cmp(&b.low)));
        self.work += 5 + 4 * (self.coordinates.len() - first) + self.neighbours.len() - stage.first;
    }

    fn try_axis(&mut self, load: &mut Partial<'_>, k: usize, stage: Stage, stream: &mut Stream) {
        let (first, end, rounding) = (self.coordinates.len(), self.neighbours.len(), load.rounding(k));
        self.list_coordinates(load, k, stage);
        let mut next = first;
        while let Some(&Coordinate { cost, low, mut must_touch }) = self.coordinates.get(next) {
            while let Some(same) = self.coordinates.get(next).filter(|other| (other.low - low).abs() <= rounding) {
                (must_touch, next) = (must_touch && same.must_touch, next + 1);
            }
            let to_beat = self.best.map_or(f64::INFINITY, |best| best.0);
            if stage.cost + cost + self.least_to_come[k] >= to_beat || self.work > self.most_work {
                break;
            }
            self.low[k] = low;
            let walls = self.room.range[k].iter().filter(|&&wall| (wall - low).abs() <= rounding).count();
            let is_raised = k == load.model.up() && load.model.support > 0.0 && must_touch;
            let is_raised = is_raised && load.model.mounts(self.room.number).is_none();
            let inner = Stage {
                first: end,
                cost: stage.cost + cost,
                wall_contact: stage.wall_contact + walls as f64 * self.faces[k],
                must_touch: stage.must_touch | u32::from(must_touch) << k,
                needs_support: stage.needs_support || is_raised,
            };
            let is_open = self.keep_neighbours(load, k, stage.first, inner);
            match is_open && (k != load.model.up() || self.narrow_window(load, inner)) {
                true if k > 0 => self.try_axis(load, k - 1, inner, stream),
                true => self.consider(load, inner, stream),
                false => {}
            }
            self.neighbours.truncate(end);
        }
        self.coordinates.truncate(first);
    }

    /// Lists those from `first` on that the box still meets on axis `k`. Tells whether a place may come of this.
    fn keep_neighbours(&mut self, load: &Partial<'_>, k: usize, first: usize, inner: Stage) -> bool {
        let (dim, low, size, rounding) = (load.model.dim, self.low[k], self.room.size[k], load.rounding(k));
        let depth = |one: &Neighbour| {
            let [before, after] = self.room.barred[one.region as usize * dim + k];
            (least(low - before, after - low), after - before - size)
        };
        self.work += 4 + inner.first - first;
        if k == 0 && self.neighbours[first..].iter().any(|one| (one.touches == 0) & (depth(one).0 > rounding)) {
            return false;
        }
        // Without a branch, since which ones stay cannot be foreseen.
        let (mut touched, mut resting, per_size, mut kept) = (0, 0.0, size.recip(), inner.first);
        self.neighbours.extend_from_within(first..);
        for at in first..inner.first {
            let mut one = self.neighbours[at];
            let (depth, length) = depth(&one);
            let overlaps = depth > rounding;
            let stays = overlaps | (depth >= -rounding) & (one.touches == 0);
            one.cover *= if overlaps { least(least(depth, length) * per_size, 1.0) } else { 1.0 };
            one.touches |= u32::from(!overlaps) << k;
            touched |= one.touches * u32::from(stays);
            resting += one.cover * f64::from(stays & (one.touches >> (dim - 1) == 1));
            self.neighbours[kept] = one;
            kept += usize::from(stays);
        }
        self.neighbours.truncate(kept);
        inner.must_touch & !touched == 0 && (!inner.needs_support || resting >= load.model.support - 1e-6)
    }

    /// Keeps to where the tops at the present height can give a box its support. Tells whether there is such a place.
    fn narrow_window(&mut self, load: &Partial<'_>, stage: Stage) -> bool {
        let (Self { room, window, neighbours, .. }, dim) = (self, load.model.dim);
        let span = |neighbour: &Neighbour, k: usize| room.barred[neighbour.region as usize * dim + k];
        window[..dim - 1].copy_from_slice(&room.window[..dim - 1]);
        if !stage.needs_support {
            return true;
        }
        for k in 0..dim - 1 {
            let tops = neighbours[stage.first..].iter().filter(|one| one.touches != 0 && one.cover > 0.0);
            let [low, high] = tops
                .map(|top| span(top, k))
                .fold([f64::INFINITY, f64::NEG_INFINITY], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            let resting = load.model.support * room.size[k] - load.rounding(k);
            window[k] = [window[k][0].max(low + resting), window[k][1].min(high - resting)];
            if window[k][0] > window[k][1] {
                return false;
            }
        }
        let mut kept = stage.first;
        for at in stage.first..neighbours.len() {
            let (one, mut meets, mut covers) = (neighbours[at], true, true);
            for k in 0..dim - 1 {
                let ([before, after], rounding) = (span(&one, k), load.rounding(k));
                meets &= (before <= window[k][1] + rounding) & (window[k][0] - rounding <= after);
                covers &= (before + rounding < window[k][0]) & (window[k][1] < after - rounding);
            }
            if covers && one.touches == 0 {
                return false;
            }
            neighbours[kept] = one;
            kept += usize::from(meets);
        }
        neighbours.truncate(kept);
        true
    }

    fn consider(&mut self, load: &mut Partial<'_>, stage: Stage, stream: &mut Stream) {
        let face = |neighbour: &Neighbour| self.faces[neighbour.touches.trailing_zeros() as usize % MAX_DIM];
        let touched: f64 = self.neighbours[stage.first..].iter().map(|one| one.cover * face(one)).sum();
        let cost = stage.cost - self.preference.contact * (stage.wall_contact + touched)
            + self.preference.noise * stream.random::<f64>();
        if self.best.is_none_or(|best| cost < best.0) {
            let placement =
                Placement { number: self.room.number, low: self.low, size: self.room.size, turn: self.turn };
            self.work += push_work(load);
            if load.push(placement) {
                load.pop();
                self.best = Some((cost, placement));
            }
        }
    }
}

/// About the work of adding a box.
pub(super) fn push_work(load: &Partial<'_>) -> usize {
    if load.model.support > 0.0 { 30 + 2 * load.placed().len() } else { 10 }
}

/// Quicker than `f64::min`, which looks for NaN.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
