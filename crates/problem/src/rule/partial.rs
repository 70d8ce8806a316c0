//! A load that is being built box by box, and what the rules say of it. Lengths are from the container's low corner.

use serde::{Deserialize, Serialize};

use super::precedence::Precedence;
use super::{Building, Rules, door};
use crate::geometry::Rotation;
use crate::geometry::contacts::Contact;
use crate::geometry::stable_region::{Hull, Point, Rectangle, Regions, base_of, corners};
use crate::model::{Arrangement, ContainerType, MAX_DIM, Model, PerAxis, ROUNDING, SLACK};

/// Per axis, the low end and the high one.
pub type Spans = PerAxis<[f64; 2]>;

pub const EVERYWHERE: Spans = [[f64::NEG_INFINITY, f64::INFINITY]; MAX_DIM];

/// A box of the model, as turned, in its place.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Placement {
    pub number: usize,
    pub low: PerAxis<f64>,
    pub size: PerAxis<f64>,
    /// `None` for the plain one.
    pub turn: Option<Rotation>,
}

impl Placement {
    /// Box `at` of `places`, which is box `number` of the model.
    pub fn of(places: &Arrangement, at: usize, number: usize) -> Self {
        let on_axes =
            |of: &dyn Fn(usize) -> f64| std::array::from_fn(|k| if k < places.sides.len() { of(k) } else { 0.0 });
        let (low, size) = (on_axes(&|k| places.low(at, k)), on_axes(&|k| places.size(at)[k]));
        Self { number, low, size, turn: places.stated_turn(at) }
    }

    #[inline]
    pub fn high(&self, k: usize) -> f64 {
        self.low[k] + self.size[k]
    }

    #[inline]
    pub fn center(&self, k: usize) -> f64 {
        self.low[k] + 0.5 * self.size[k]
    }

    /// The length that two boxes share on axis `k`; negative if they are apart.
    #[inline]
    pub fn shared(&self, other: &Self, k: usize) -> f64 {
        self.high(k).min(other.high(k)) - self.low[k].max(other.low[k])
    }

    pub(super) fn base(&self, up: usize) -> Rectangle {
        base_of(up, |k| [self.low[k], self.high(k)])
    }
}

/// Where the low corner of one more box may be: within `range`, and in no barred region.
#[derive(Default)]
pub struct Room {
    dim: usize,
    pub number: usize,
    pub size: PerAxis<f64>,
    /// Which of its mounts the box is to lie against, if it has any. The caller sets it.
    pub mount: usize,
    pub range: Spans,
    /// The part of the range that was asked about. Regions that do not touch it are not listed.
    pub window: Spans,
    /// Open regions, axis by axis.
    pub barred: Vec<[f64; 2]>,
    /// The first regions are those round placed boxes: these.
    pub boxes: Vec<usize>,
}

impl Room {
    pub fn is_closed(&self) -> bool {
        (0..self.dim).any(|k| self.window[k][0] > self.window[k][1])
    }

    pub(super) fn close(&mut self) {
        self.window[0] = [f64::INFINITY, f64::NEG_INFINITY];
    }

    /// Holds the low corner between two places on axis `k`, but for a `slack`.
    pub(super) fn narrow(&mut self, k: usize, [low, high]: [f64; 2], slack: f64) {
        self.range[k] = [self.range[k][0].max(low), self.range[k][1].min(high)];
        self.window[k] = [self.window[k][0].max(low - slack), self.window[k][1].min(high + slack)];
    }

    /// Keeps the box out of a cuboid. Tells whether that is listed.
    #[inline]
    pub(super) fn bar(&mut self, span: impl Fn(usize) -> [f64; 2]) -> bool {
        let before = self.barred.len();
        for k in 0..self.dim {
            let [low, high] = span(k);
            if low - self.size[k] > self.window[k][1] || high < self.window[k][0] {
                self.barred.truncate(before);
                return false;
            }
            self.barred.push([low - self.size[k], high]);
        }
        true
    }
}

pub struct Partial<'a> {
    pub model: &'a Model,
    pub container: ContainerType,
    rules: Vec<&'static Building>,
    placed: Vec<Placement>,
    /// After each box: the weight of all, and per axis its moment about the low wall.
    sums: Vec<(f64, PerAxis<f64>)>,
    /// The three that follow are kept only with support. Per placed box, those that it rests on; it may be longer.
    under: Vec<Vec<Contact>>,
    /// The placed boxes from the floor up.
    by_height: Vec<usize>,
    /// A box that later comes under another does not widen that one's stable region.
    regions: Regions,
    hull: Hull,
    /// Kept with support and a door.
    precedence: Option<Precedence>,
}

impl<'a> Partial<'a> {
    /// An empty one. `rules` are those of the model.
    pub fn new(model: &'a Model, rules: Rules, container: ContainerType) -> Self {
        let rules = rules.iter().flat_map(|rule| rule.traits().building).collect();
        let (placed, sums, under, by_height, regions, hull) = Default::default();
        let precedence = (model.support > 0.0 && container.vehicle.has_door).then(|| Precedence::new(model.count()));
        Self { model, container, rules, placed, sums, under, by_height, regions, hull, precedence }
    }

    #[inline]
    pub fn placed(&self) -> &[Placement] {
        &self.placed
    }

    pub fn weight(&self) -> f64 {
        self.sums.last().map_or(0.0, |sums| sums.0)
    }

    pub fn moment(&self, k: usize) -> f64 {
        self.sums.last().map_or(0.0, |sums| sums.1[k])
    }

    fn turn(&self, own: &Placement) -> Rotation {
        own.turn.unwrap_or_else(|| self.model.plain_turn(own.number, &own.size[..self.model.dim]))
    }

    #[inline]
    pub(super) fn mass_center(&self, own: &Placement, k: usize) -> f64 {
        own.center(k) + if self.model.has_offsets() { self.model.offset(own.number, &self.turn(own), k) } else { 0.0 }
    }

    /// The gap of box `number` to the walls on axis `k`. It is negative where the box may overhang.
    #[inline]
    pub fn wall_gap(&self, number: usize, k: usize) -> f64 {
        self.model.wall_gap(number)[k] - self.model.extra_overhang(&self.container, k)
    }

    /// Lengths on axis `k` that differ by less are the same.
    #[inline]
    pub fn rounding(&self, k: usize) -> f64 {
        4.0 * ROUNDING * self.container.sides[k]
    }

    pub(super) fn under(&self, at: usize) -> &[Contact] {
        &self.under[at]
    }

    pub(super) fn top_down(&self) -> impl Iterator<Item = usize> {
        self.by_height.iter().rev().copied()
    }

    pub(super) fn stable_region(&self, at: usize) -> &[Point] {
        self.regions.get(at)
    }

    /// Whether the boxes can still be loaded in some order, now that the last is among them.
    pub(super) fn has_loading_order(&self) -> bool {
        !self.precedence.as_ref().is_some_and(Precedence::has_cycle)
    }

    pub(super) fn is_on_floor(&self, placement: &Placement) -> bool {
        let up = self.model.up();
        placement.low[up] <= self.model.wall_gap(placement.number)[up] + SLACK * self.container.sides[up]
    }

    /// Whether neither the floor, a fixed height nor a mount holds a box.
    pub(super) fn needs_support(&self, placement: &Placement) -> bool {
        !self.is_on_floor(placement) && !self.model.is_held(placement.number)
    }

    /// Finds where box `number` may go with this `size`, so that it touches `near`.
    pub fn find_room(&self, (number, size): (usize, &PerAxis<f64>), near: &Spans, room: &mut Room) {
        let (model, dim, up) = (self.model, self.model.dim, self.model.up());
        (room.dim, room.number, room.size, room.range) = (dim, number, *size, EVERYWHERE);
        room.barred.clear();
        room.boxes.clear();
        for (k, wall) in (0..dim).map(|k| (k, self.wall_gap(number, k))) {
            room.window[k] = [near[k][0] - size[k], near[k][1]];
            room.narrow(k, [wall, self.container.sides[k] - wall - size[k]], self.rounding(k));
        }
        if room.is_closed() {
            return;
        }
        let (has_partners, classes) = (!model.gaps.partners(number).is_empty(), &model.gaps.classes);
        let (class, is_mounted) = (classes.of_box(number), model.mounts(number).is_some());
        for (at, other) in self.placed.iter().enumerate() {
            let own = if has_partners { model.gaps.listed(number, other.number) } else { None };
            let gap = |k: usize| match own {
                // A box rests on another at the common gap, even if the pair may come nearer.
                Some(own) if k == up && model.support > 0.0 && !is_mounted => own.max(model.gaps.common(k)),
                None if class > 0 => model.gaps.common(k).max(classes.gap(class, classes.of_box(other.number))),
                _ => own.unwrap_or(model.gaps.common(k)),
            };
            if room.bar(|k| [other.low[k] - gap(k), other.high(k) + gap(k)]) {
                room.boxes.push(at);
            }
        }
        for rule in &self.rules {
            if let (Building::Bars(bar), false) = (rule, room.is_closed()) {
                bar(self, room);
            }
        }
    }

    /// Adds a box at a place in its room, unless a rule refuses it.
    pub fn push(&mut self, new: Placement) -> bool {
        let (weight, mut moment) = (self.model.weight(new.number), [0.0; MAX_DIM]);
        (0..self.model.dim).for_each(|k| moment[k] = self.moment(k) + weight * self.mass_center(&new, k));
        self.sums.push((self.weight() + weight, moment));
        if self.model.support > 0.0 {
            self.add_contacts(&new);
        }
        if let Some(mut precedence) = self.precedence.take() {
            let last = self.placed.len();
            let rests = |upper: usize, lower: usize| self.under[upper].iter().any(|contact| contact.0 == lower);
            precedence.push(|at| {
                let other = &self.placed[at];
                [
                    rests(last, at) || door::must_precede(self, other, &new),
                    rests(at, last) || door::must_precede(self, &new, other),
                ]
            });
            self.precedence = Some(precedence);
        }
        self.placed.push(new);
        let is_admitted = self.rules.iter().all(|rule| !matches!(rule, Building::Admits(admits) if !admits(self)));
        if !is_admitted {
            self.pop();
        }
        is_admitted
    }

    /// Adds boxes that have been in a load, from the floor up. Tells of each that a rule refuses now.
    pub fn push_all(&mut self, boxes: impl Iterator<Item = Placement>, refuse: impl FnMut(Placement)) {
        let mut waiting = Vec::from_iter(boxes.filter(|&own| !self.push(own)));
        // A box may come before the one that it is mounted on.
        while !waiting.is_empty() && self.model.has_mounts() {
            let before = waiting.len();
            waiting.retain(|&own| !self.push(own));
            if waiting.len() == before {
                break;
            }
        }
        waiting.into_iter().for_each(refuse);
    }

    fn add_contacts(&mut self, new: &Placement) {
        let (up, last, sides) = (self.model.up(), self.placed.len(), &self.container.sides);
        self.under.resize_with(self.under.len().max(last + 1), Vec::new);
        self.under[last].clear();
        for (at, other) in self.placed.iter().enumerate() {
            if (new.shared(other, up) + self.model.gaps.common(up)).abs() <= SLACK * sides[up]
                && (0..up).all(|k| new.shared(other, k) > SLACK * sides[k])
            {
                let (upper, from, to) = if new.low[up] > other.low[up] { (new, last, at) } else { (other, at, last) };
                if !self.is_on_floor(upper) {
                    self.under[from].push((to, (0..up).map(|k| new.shared(other, k) / upper.size[k]).product()));
                }
            }
        }
        let rank = self.by_height.partition_point(|&at| self.placed[at].low[up] <= new.low[up]);
        self.by_height.insert(rank, last);
        if self.model.support < 1.0 && self.needs_support(new) {
            let region = self.hull.of(new.base(up), self.under[last].iter().map(|contact| self.regions.get(contact.0)));
            self.regions.push(region);
        } else if self.container.overhang > 0.0 && !self.model.is_held(new.number) {
            self.regions.push(&corners(base_of(up, |k| [new.low[k].max(0.0), new.high(k).min(sides[k])])));
        } else {
            self.regions.push(&corners(new.base(up)));
        }
    }

    pub fn pop(&mut self) {
        self.placed.pop();
        self.sums.pop();
        self.precedence.iter_mut().for_each(Precedence::pop);
        let last = self.placed.len();
        if let Some(rank) = self.by_height.iter().rposition(|&at| at == last) {
            self.by_height.remove(rank);
            for &at in &self.by_height[rank..] {
                self.under[at].pop_if(|contact| contact.0 == last);
            }
            self.regions.truncate(last);
        }
    }

    pub fn clear(&mut self) {
        self.placed.clear();
        self.sums.clear();
        self.precedence.iter_mut().for_each(Precedence::clear);
        self.by_height.clear();
        self.regions.truncate(0);
    }

    /// Where the rules would have the centre of gravity, if this were the whole load.
    pub fn center_range(&self) -> Spans {
        let mut range = EVERYWHERE;
        for rule in &self.rules {
            if let Building::Centers(narrow) = rule {
                narrow(self, &mut range);
            }
        }
        range
    }

    /// The placed boxes, all moved by `shift`.
    pub fn arrangement(&self, shift: &PerAxis<f64>) -> Arrangement {
        let (dim, sides) = (self.model.dim, &self.container.sides);
        let center = |placement: &Placement, k: usize| placement.center(k) + shift[k] - sides[k] / 2.0;
        Arrangement {
            sides: sides[..dim].to_vec(),
            centers: self.placed.iter().flat_map(|placement| (0..dim).map(|k| center(placement, k))).collect(),
            sizes: self.placed.iter().flat_map(|placement| &placement.size[..dim]).copied().collect(),
            turns: match self.model.has_offsets() {
                true => self.placed.iter().flat_map(|own| self.turn(own).0.into_iter().take(dim)).collect(),
                false => Vec::new(),
            },
        }
    }
}
