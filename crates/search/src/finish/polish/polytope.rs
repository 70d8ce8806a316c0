//! The packings that keep the relations of a layout: which box is before which, and on which axis.
//!
//! With the relations and the turns fixed, every rule is linear in the centres. All but balance are bounds and
//! least differences, which longest paths satisfy exactly.

use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Arrangement, Model, PerAxis, ROUNDING};

/// Passes over the arcs before they are taken to hold a cycle that cannot be satisfied.
const MOST_PASSES: usize = 50;
/// The share of a side by which an arc may be missed, so that a cycle of length zero comes to rest.
const CONTACT: f64 = 1e-14;

/// The coordinate `to` exceeds `from` by `length` or more. Coordinates are counted box by box.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub from: u32,
    pub to: u32,
    pub length: f64,
}

/// What becomes of the contacts between boxes that rest on each other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stacking {
    /// They may shrink as far as support allows.
    Sliding,
    /// They stay as they are, and so do the loads.
    Rigid,
}

pub(super) struct Polytope<'a> {
    pub model: &'a Model,
    /// The least and the greatest value of each coordinate. Each list satisfies the arcs.
    pub lows: Vec<f64>,
    pub highs: Vec<f64>,
    pub arcs: Vec<Arc>,
    /// Where the weighted mean of the centres should be: the balance target, less the mean offset of the masses.
    target: PerAxis<f64>,
}

/// One way to part two things: on `axis`, the first before the second or after it, with centres `length` apart.
#[derive(Clone, Copy, PartialEq)]
struct Relation {
    axis: usize,
    is_before: bool,
    length: f64,
}

impl<'a> Polytope<'a> {
    /// `model` has fixed sides. Boxes that overlap in `places` are parted the shortest way. `None` if that leaves no
    /// packing.
    pub fn around(model: &'a Model, places: &Arrangement, stacking: Stacking) -> Option<Self> {
        let (dim, count) = (model.dim, model.count());
        let (mut lows, mut highs) = (places.centers.clone(), places.centers.clone());
        for (i, k) in (0..count).flat_map(|i| (0..dim).map(move |k| (i, k))) {
            let (play, cell) = ((places.sides[k] - places.size(i)[k]) / 2.0, i * dim + k);
            let (low, high) = (model.wall_gap(i)[k] - play, play - model.wall_gap(i)[k]);
            let resting =
                (model.support > 0.0 && k == model.up() && model.mounts(i).is_none()).then_some(places.centers[cell]);
            let pinned = model.fixed(i, k).map(|at| at - play).or(resting);
            (lows[cell], highs[cell]) = pinned.map_or((low, high), |center| (center, center));
        }
        let target =
            std::array::from_fn(|k| if k < dim { model.target[k] - places.mean_offset(model, k) } else { 0.0 });
        let mut polytope = Self { model, lows, highs, arcs: Vec::new(), target };
        for i in 0..count {
            polytope.mount(places, i)?;
            polytope.avoid_zones(places, i)?;
        }
        for (i, j) in (0..count).flat_map(|j| (0..j).map(move |i| (i, j))) {
            polytope.part(places, i, j)?;
        }
        if model.support > 0.0 {
            polytope.keep_contacts(places, stacking);
        }
        // In this order one pass carries a push along a whole row.
        polytope.arcs.sort_by(|a, b| places.centers[a.from as usize].total_cmp(&places.centers[b.from as usize]));
        let (mut lows, mut highs) = (polytope.lows.clone(), polytope.highs.clone());
        polytope.push_up(&mut lows)?;
        polytope.push_down(&mut highs)?;
        let has_room = |cell: usize| lows[cell] <= highs[cell] + ROUNDING * places.sides[cell % dim];
        (0..lows.len()).all(has_room).then_some(())?;
        (polytope.lows, polytope.highs) = (lows, highs);
        (0..dim).all(|k| polytope.can_balance(k)).then_some(polytope)
    }

    fn rounding(&self, axis: usize) -> f64 {
        ROUNDING * self.model.max_sides[axis]
    }

    /// Keeps box `i` on the surface that is nearest to it, if it needs one.
    fn mount(&mut self, places: &Arrangement, i: usize) -> Option<()> {
        let (model, size) = (self.model, places.size(i));
        if model.mounts(i).is_none() {
            return Some(());
        }
        let mount = model.nearest_mount((i, places.center(i), size), places)?.0;
        // An owner is taken to be centred on the origin, which gives the ranges from its centre.
        let faces = |owner: usize, k: usize| [-0.5, 0.5].map(|half| half * places.size(owner)[k]);
        let spans = model.on_mount((i, size), &mount, &places.sides, faces);
        for (axis, [least, most]) in (0..model.dim).map(|k| (k, spans[k].map(|low| low + size[k] / 2.0))) {
            let (cell, middle) = (i * model.dim + axis, places.sides[axis] / 2.0);
            match mount.owner() {
                Some(owner) => {
                    self.add([owner, i], Relation { axis, is_before: true, length: least });
                    self.add([owner, i], Relation { axis, is_before: false, length: -most });
                }
                None => {
                    (self.lows[cell], self.highs[cell]) =
                        (self.lows[cell].max(least - middle), self.highs[cell].min(most - middle))
                }
            }
        }
        Some(())
    }

    fn avoid_zones(&mut self, places: &Arrangement, i: usize) -> Option<()> {
        let model = self.model;
        for zone in &model.keep_out {
            let mut best = None::<(f64, usize, f64, f64)>;
            for k in 0..model.dim {
                let (cell, reach) = (i * model.dim + k, places.size(i)[k] / 2.0 + model.wall_gap(i)[k]);
                let (low, high, middle) = (self.lows[cell], self.highs[cell], places.sides[k] / 2.0);
                let (before, after) = (zone.low[k] - middle - reach, zone.high[k] - middle + reach);
                let center = places.centers[cell];
                for way in
                    [(center - before, cell, low, high.min(before)), (after - center, cell, low.max(after), high)]
                {
                    if way.2 <= way.3 + self.rounding(k) && best.is_none_or(|best| way.0 < best.0) {
                        best = Some(way);
                    }
                }
            }
            let (_, cell, low, high) = best?;
            (self.lows[cell], self.highs[cell]) = (low, high);
        }
        Some(())
    }

    fn part(&mut self, places: &Arrangement, i: usize, j: usize) -> Option<()> {
        let model = self.model;
        let touching = |k: usize| (places.size(i)[k] + places.size(j)[k]) / 2.0;
        let apart = self.nearest(places, [i, j], |k, _| Some(touching(k) + model.gaps.between(i, j, k)))?;
        self.add([i, j], apart);
        if model.stop(i).min(model.stop(j)) == 0 || model.stop(i) == model.stop(j) {
            return Some(());
        }
        // On the way out, the later stop may only be behind the earlier, or beside it.
        for way_out in [0, model.up()] {
            let is_clear = |k: usize, is_before: bool| k != way_out || is_before == (model.stop(i) > model.stop(j));
            if !is_clear(apart.axis, apart.is_before) {
                let clear = self.nearest(places, [i, j], |k, is_before| is_clear(k, is_before).then(|| touching(k)))?;
                self.add([i, j], clear);
            }
        }
        Some(())
    }

    /// Of the relations that have a `length` and room within the bounds, the one that `places` keep best.
    #[inline]
    fn nearest(
        &self,
        places: &Arrangement,
        pair: [usize; 2],
        length: impl Fn(usize, bool) -> Option<f64>,
    ) -> Option<Relation> {
        let mut best = None::<(f64, Relation)>;
        for (axis, is_before) in (0..self.model.dim).flat_map(|k| [(k, true), (k, false)]) {
            let Some(length) = length(axis, is_before) else { continue };
            let relation = Relation { axis, is_before, length };
            let (from, to) = self.ends(pair, relation);
            // A relation that the bounds ensure costs nothing.
            let is_sure = self.highs[from] + length <= self.lows[to] + self.rounding(axis);
            let depth = if is_sure { f64::NEG_INFINITY } else { places.centers[from] + length - places.centers[to] };
            let has_room = self.lows[from] + length <= self.highs[to] + self.rounding(axis);
            if has_room && best.is_none_or(|best| depth < best.0) {
                best = Some((depth, relation));
            }
        }
        best.map(|best| best.1)
    }

    fn ends(&self, [i, j]: [usize; 2], relation: Relation) -> (usize, usize) {
        let [a, b] = [i, j].map(|own| own * self.model.dim + relation.axis);
        if relation.is_before { (a, b) } else { (b, a) }
    }

    fn add(&mut self, pair: [usize; 2], relation: Relation) {
        let ((from, to), length) = (self.ends(pair, relation), relation.length);
        if self.highs[from] + length > self.lows[to] + self.rounding(relation.axis) {
            self.arcs.push(Arc { from: from as u32, to: to as u32, length });
        }
    }

    /// Each contact of a box keeps a share of its length on each axis, the same for all, that leaves it enough support.
    fn keep_contacts(&mut self, places: &Arrangement, stacking: Stacking) {
        let (model, up) = (self.model, self.model.up());
        let contacts = Contacts::to_keep(&Scene::new(model, places, &[]));
        for i in 0..model.count() {
            let shared = |j: usize| -> PerAxis<f64> {
                let on = |k: usize| places.high(i, k).min(places.high(j, k)) - places.low(i, k).max(places.low(j, k));
                std::array::from_fn(|k| if k < up { on(k) } else { 0.0 })
            };
            let touched: f64 = contacts.under(i).iter().map(|contact| contact.1).sum();
            // A box that lacks support may be able to gain it on one axis only.
            let ratio = if model.is_held(i) { 1.0 } else { model.support / touched };
            let kept = if ratio > 1.0 { ratio } else { ratio.powf(1.0 / up as f64) };
            for (j, axis) in contacts.under(i).iter().flat_map(|contact| (0..up).map(|k| (contact.0, k))) {
                let (own, other) = (places.size(i)[axis], places.size(j)[axis]);
                let play = (own + other) / 2.0 - (kept * shared(j)[axis]).min(own).min(other);
                let offset = places.centers[j * model.dim + axis] - places.centers[i * model.dim + axis];
                let lengths = if stacking == Stacking::Rigid { [offset, -offset] } else { [-play; 2] };
                for (is_before, length) in [true, false].into_iter().zip(lengths) {
                    self.add([i, j], Relation { axis, is_before, length });
                }
            }
        }
    }

    /// Raises coordinates as little as the arcs allow.
    fn push_up(&self, point: &mut [f64]) -> Option<()> {
        self.repeat(|| {
            self.arcs.iter().fold(false, |has_moved, arc| {
                let least = point[arc.from as usize] + arc.length;
                let is_short = self.is_short(arc, least - point[arc.to as usize]);
                point[arc.to as usize] = if is_short { least } else { point[arc.to as usize] };
                has_moved | is_short
            })
        })
    }

    fn push_down(&self, point: &mut [f64]) -> Option<()> {
        self.repeat(|| {
            self.arcs.iter().rev().fold(false, |has_moved, arc| {
                let most = point[arc.to as usize] - arc.length;
                let is_short = self.is_short(arc, point[arc.from as usize] - most);
                point[arc.from as usize] = if is_short { most } else { point[arc.from as usize] };
                has_moved | is_short
            })
        })
    }

    #[inline]
    fn is_short(&self, arc: &Arc, lack: f64) -> bool {
        lack > 0.0 && lack > CONTACT * self.model.max_sides[arc.from as usize % self.model.dim]
    }

    fn repeat(&self, mut pass: impl FnMut() -> bool) -> Option<()> {
        (0..MOST_PASSES).any(|_| !pass()).then_some(())
    }

    /// The centre of gravity's distance from its target on axis `k`.
    pub fn offset(&self, point: &[f64], k: usize) -> f64 {
        self.model.mean_on(k, point) - self.target[k]
    }

    fn can_balance(&self, k: usize) -> bool {
        let tolerance = self.model.tolerance[k] + self.rounding(k);
        self.offset(&self.lows, k) <= tolerance && self.offset(&self.highs, k) >= -tolerance
    }

    /// Moves `point` into the polytope, by about as far as it lies outside.
    pub fn restore(&self, point: &mut [f64]) -> Option<()> {
        for (cell, center) in point.iter_mut().enumerate() {
            *center = center.min(self.highs[cell]).max(self.lows[cell]);
        }
        // Pushed either way the point keeps every bound and arc, and so does any blend of such points.
        let mut raised = point.to_vec();
        self.push_up(&mut raised)?;
        self.push_down(point)?;
        point.iter_mut().zip(raised).for_each(|(center, raised)| *center = center.midpoint(raised));
        for k in 0..self.model.dim {
            let (offset, tolerance) = (self.offset(point, k), self.model.tolerance[k]);
            if offset.abs() > tolerance + CONTACT * self.model.max_sides[k] {
                let end = if offset > 0.0 { &self.lows } else { &self.highs };
                let way = (offset - self.offset(end, k)).abs();
                let share = ((offset.abs() - tolerance) / way).min(1.0);
                let cells = point.iter_mut().zip(end).skip(k).step_by(self.model.dim);
                cells.for_each(|(center, end)| *center += share * (end - *center));
            }
        }
        Some(())
    }
}
