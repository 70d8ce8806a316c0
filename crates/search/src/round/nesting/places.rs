//! Where one more piece can go: at the corners of the region that the walls and the other pieces leave its centre.

use rand::RngExt;

use super::super::cargo::{Piece, Triple};
use super::nest::Nest;
use crate::base::random::Stream;
use crate::geometry::round::Footprint;
use crate::geometry::stable_region::Point;
use crate::model::Mount;
use crate::params::round::MOST_LEVELS;

/// Per axis of the plane, the low end and the high one.
pub(super) type Window = [[f64; 2]; 2];

pub(super) const EVERYWHERE: Window = [[f64::NEG_INFINITY, f64::INFINITY]; 2];

/// Which place is taken: that with the least product with `slope`, less `spread` times its squared distance from `from`.
#[derive(Clone, Copy, Default)]
pub(super) struct Preference {
    pub slope: Triple,
    pub from: Point,
    pub spread: f64,
    /// What it counts for to stand squarely on another piece.
    pub squareness: f64,
}

#[derive(Clone, Copy)]
enum Curve {
    /// Across an axis, at a place on it.
    Line(usize, f64),
    Circle(Point, f64),
}

/// The curves that bound a region, and its bounding box.
struct Outline {
    curves: std::ops::Range<usize>,
    bounds: Window,
}

/// The memory of a search for a place.
#[derive(Default)]
pub(super) struct Finder {
    curves: Vec<Curve>,
    outlines: Vec<Outline>,
    /// The centre must be outside these, and within `range` and all `discs`.
    barriers: Vec<Footprint>,
    range: Window,
    discs: Vec<(Point, f64)>,
    /// The pieces and zones that a piece in the window may touch.
    close: Vec<Piece>,
    levels: Vec<f64>,
    points: Vec<Point>,
    found: Vec<(f64, Piece)>,
    pub work: usize,
}

/// Where the centre of a piece may not be, in the plane, if it is to keep its `gaps` to the `other`.
pub(super) fn barrier(piece: &Footprint, other: &Footprint, gaps: Triple) -> Footprint {
    let radius = piece.radius + other.radius;
    let core = [0, 1].map(|k| piece.core[k] + other.core[k] + if radius > 0.0 { 0.0 } else { gaps[k] });
    Footprint { center: other.center, core, radius: if radius > 0.0 { radius + gaps[0].min(gaps[1]) } else { 0.0 } }
}

impl Nest<'_> {
    /// Stops go by bounding boxes, so pieces of different ones do not nest.
    pub(super) fn barrier(&self, piece: &Piece, other: &Piece) -> Footprint {
        let (model, gaps) = (self.cargo.model, self.gaps(piece, other));
        let nests = other.number == usize::MAX || model.stop(piece.number) == model.stop(other.number);
        let [own, other] = [piece, other].map(|own| Footprint::new(&own.center, &own.pose.size, own.is_round && nests));
        barrier(&own, &other, gaps)
    }

    /// The other may be a zone.
    pub(super) fn gaps(&self, piece: &Piece, other: &Piece) -> Triple {
        if other.number == usize::MAX {
            self.cargo.zone_gaps(piece.number)
        } else {
            self.cargo.gaps(piece.number, other.number)
        }
    }
}

fn cross(a: Curve, b: Curve, mut meet: impl FnMut(Point)) {
    let on_axis = |k: usize, along: f64, across: f64| if k == 0 { [along, across] } else { [across, along] };
    match (a, b) {
        (Curve::Line(k, at), Curve::Line(other, across)) if k != other => meet(on_axis(k, at, across)),
        (Curve::Line(..), Curve::Line(..)) => {}
        (Curve::Line(k, at), Curve::Circle(center, radius)) | (Curve::Circle(center, radius), Curve::Line(k, at)) => {
            let square = radius * radius - (at - center[k]).powi(2);
            if square >= -1e-12 * radius * radius {
                [-1.0, 1.0]
                    .into_iter()
                    .for_each(|sign| meet(on_axis(k, at, center[1 - k] + sign * square.max(0.0).sqrt())));
            }
        }
        (Curve::Circle(first, r), Curve::Circle(second, s)) => {
            let [x, y] = [0, 1].map(|k| second[k] - first[k]);
            let (apart, along) = (x * x + y * y, 0.5 + 0.5 * (r - s) * (r + s) / (x * x + y * y));
            let square = r * r / apart - along * along;
            if apart > 0.0 && square >= -1e-12 {
                let across = square.max(0.0).sqrt();
                [-across, across]
                    .into_iter()
                    .for_each(|own| meet([first[0] + along * x - own * y, first[1] + along * y + own * x]));
            }
        }
    }
}

impl Finder {
    /// Adds box `number` at the best place with its centre in `window`, if there is one.
    pub fn place(
        &mut self,
        nest: &mut Nest<'_>,
        number: usize,
        (near, window): (&[usize], Window),
        preference: &Preference,
        stream: &mut Stream,
    ) -> bool {
        let cargo = nest.cargo;
        self.found.clear();
        self.work += 5;
        if !nest.contents.admit(cargo, number, &nest.container) {
            return false;
        }
        for flips in cargo
            .poses(number)
            .chunk_by(|a, b| a.size == b.size)
            .filter(|flips| cargo.passes_door(&flips[0], &nest.container))
        {
            let piece = cargo.piece(
                number,
                flips[if flips.len() > 1 { stream.random_range(0..flips.len()) } else { 0 }],
                [0.0; 3],
            );
            match cargo.model.mounts(number) {
                None => self.search(nest, piece, None, (near, window), preference),
                Some(_) => cargo
                    .mounts(number, &nest.pieces)
                    .for_each(|mount| self.search(nest, piece, Some(mount), (near, window), preference)),
            }
        }
        self.take_best(nest, near)
    }

    /// The same for one piece, as it is turned, that has no mount.
    pub fn place_as_turned(
        &mut self,
        nest: &mut Nest<'_>,
        piece: Piece,
        (near, window): (&[usize], Window),
        preference: &Preference,
    ) -> bool {
        self.found.clear();
        self.search(nest, piece, None, (near, window), preference);
        self.take_best(nest, near)
    }

    fn take_best(&mut self, nest: &mut Nest<'_>, near: &[usize]) -> bool {
        self.found.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.found.iter().any(|found| {
            self.work += 10 + near.len();
            nest.push(found.1, near)
        })
    }

    /// Sets the range and the discs of the walls, a fixed place and a mount. Gives the range of the height.
    fn confine(&mut self, nest: &Nest<'_>, piece: &Piece, mount: Option<(&Mount, Option<usize>)>) -> [f64; 2] {
        let (cargo, own, gaps) = (nest.cargo, piece.footprint(), nest.cargo.wall_gaps(piece.number, &nest.container));
        let mut range =
            [0, 1, 2].map(|k| [-1.0, 1.0].map(|sign| sign * (nest.sides[k] / 2.0 - gaps[k] - piece.half(k))));
        let mut narrow = |k: usize, middle: f64, half: f64| {
            range[k] = [range[k][0].max(middle - half), range[k][1].min(middle + half)]
        };
        self.discs.clear();
        let mut add_disc = |[x, y]: Point, radius: f64| {
            let corners = &[[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]][..if own.is_round() { 1 } else { 4 }];
            self.discs.extend(
                corners
                    .iter()
                    .map(|signs| ([x + signs[0] * own.core[0], y + signs[1] * own.core[1]], radius - own.radius)),
            );
        };
        if nest.container.shape.is_round() {
            add_disc([0.0; 2], nest.sides[0] / 2.0 - gaps[0]);
        }
        for (k, low) in (0..cargo.model.dim).filter_map(|k| Some((k, cargo.model.fixed(piece.number, k)?))) {
            narrow(k, low + piece.half(k) - nest.sides[k] / 2.0, 0.0);
        }
        if let Some((mount, owner)) = mount.map(|(mount, owner)| (mount, owner.map(|at| &nest.pieces[at]))) {
            narrow(mount.axis, cargo.on_mount(piece, mount, owner, nest.sides), 0.0);
            for (k, owner) in (0..3).filter(|&k| k != mount.axis).filter_map(|k| Some((k, owner?))) {
                narrow(k, owner.center[k], owner.half(k) - piece.half(k));
            }
            owner
                .filter(|owner| owner.is_round)
                .into_iter()
                .for_each(|owner| add_disc(owner.footprint().center, owner.half(0)));
        }
        self.range = [range[0], range[1]];
        range[2]
    }

    fn search(
        &mut self,
        nest: &Nest<'_>,
        mut piece: Piece,
        mount: Option<(&Mount, Option<usize>)>,
        (near, window): (&[usize], Window),
        preference: &Preference,
    ) {
        let (heights, rounding, model) = (self.confine(nest, &piece, mount), nest.rounding, nest.cargo.model);
        let window = [0, 1]
            .map(|k| [window[k][0].max(self.range[k][0]) - rounding, window[k][1].min(self.range[k][1]) + rounding]);
        if heights[0] > heights[1] + rounding
            || window.iter().any(|[low, high]| low > high)
            || self.discs.iter().any(|disc| disc.1 < -rounding)
        {
            return;
        }
        let (mut close, half, gap) =
            (std::mem::take(&mut self.close), piece.half(2), nest.cargo.widest_gaps[piece.number]);
        let is_close = |other: &&Piece| {
            (0..2).fold(true, |all, k| {
                all & (other.high(k) + piece.half(k) + gap >= window[k][0])
                    & (other.low(k) - piece.half(k) - gap <= window[k][1])
            })
        };
        close.clear();
        close.extend(near.iter().map(|&at| &nest.pieces[at]).filter(is_close).chain(&nest.zones));
        self.work += near.len();
        self.levels.clear();
        if model.dim == 3 {
            let over = close.iter().map(|other| other.high(2) + nest.gaps(&piece, other)[2] + half);
            self.levels.extend(over.filter(|&level| heights[0] + rounding < level && level <= heights[1] + rounding));
        }
        self.levels.push(heights[0]);
        self.levels.sort_unstable_by(f64::total_cmp);
        self.levels.dedup_by(|later, earlier| *later - *earlier <= rounding);
        let needs_support = nest.cargo.has_support() && !model.is_held(piece.number);
        // Of many, the lowest and the highest are likeliest to have room.
        let skipped = MOST_LEVELS / 2..self.levels.len().saturating_sub(MOST_LEVELS / 2);
        for level in (0..self.levels.len()).filter(|level| !skipped.contains(level)) {
            piece.center[2] = self.levels[level];
            self.barriers.clear();
            self.points.clear();
            let mut under = 0.0;
            for other in &close {
                let (depth, own) = (piece.shared(other, 2) + nest.gaps(&piece, other)[2], nest.barrier(&piece, other));
                if depth > rounding {
                    self.barriers.push(own);
                } else if depth >= -rounding && other.center[2] < piece.center[2] {
                    // Squarely on it, or flush with its corners.
                    let play = [0, 1].map(|k| if other.is_round { 0.0 } else { other.half(k) - piece.half(k) });
                    let signs = &[[0.0, 0.0], [1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
                        [..if other.is_round { 1 } else { 5 }];
                    self.points.extend(signs.iter().map(|signs| [0, 1].map(|k| other.center[k] + signs[k] * play[k])));
                    under += other.footprint().area();
                }
            }
            self.work += 3 * close.len();
            if needs_support && level > 0 && under < model.support * piece.footprint().area() * (1.0 - 1e-9) {
                continue;
            }
            let square = self.points.len();
            self.add_corners(window, rounding);
            for (at, &[x, y]) in self.points.iter().enumerate() {
                let point = Footprint { center: [x, y], ..Footprint::default() };
                let is_free = (0..2).all(|k| (window[k][0]..=window[k][1]).contains(&point.center[k]))
                    && self.discs.iter().all(|&([a, b], radius)| {
                        (x - a).powi(2) + (y - b).powi(2) <= (radius + 0.5 * rounding).powi(2)
                    })
                    && self.barriers.iter().all(|barrier| point.distance(barrier) >= -0.5 * rounding);
                if is_free {
                    let (Preference { slope, from, spread, squareness }, center) =
                        (preference, [x, y, piece.center[2]]);
                    let bonus = if at < square || level == 0 { *squareness } else { 0.0 };
                    let away = (x - from[0]).powi(2) + (y - from[1]).powi(2);
                    self.found.push((
                        (0..3).map(|k| slope[k] * center[k]).sum::<f64>() - spread * away - bonus,
                        Piece { center, ..piece },
                    ));
                }
            }
            self.work += self.points.len() * (2 + self.barriers.len() / 4);
        }
        self.close = close;
    }

    /// Adds the points at which two outlines cross.
    fn add_corners(&mut self, window: Window, rounding: f64) {
        let Self { curves, outlines, barriers, range, discs, points, .. } = self;
        curves.clear();
        outlines.clear();
        let mut add = |own: &mut dyn Iterator<Item = Curve>, bounds: Window| {
            let first = curves.len();
            curves.extend(own);
            outlines.push(Outline { curves: first..curves.len(), bounds });
        };
        for (k, end) in [0, 1]
            .into_iter()
            .flat_map(|k| range[k].map(|end| (k, end)))
            .filter(|&(k, end)| window[k][0] <= end && end <= window[k][1])
        {
            add(&mut [Curve::Line(k, end)].into_iter(), window);
        }
        for &(center, radius) in &*discs {
            let [x, y] = [0, 1].map(|k| (window[k][0] - center[k]).abs().max((window[k][1] - center[k]).abs()));
            if x * x + y * y >= radius * radius {
                add(&mut [Curve::Circle(center, radius.max(0.0))].into_iter(), window);
            }
        }
        for own in &*barriers {
            let bounds = [0, 1].map(|k| {
                [
                    window[k][0].max(own.center[k] - own.half(k) - rounding),
                    window[k][1].min(own.center[k] + own.half(k) + rounding),
                ]
            });
            let lines = (0..4)
                .filter(|_| own.core != [0.0; 2])
                .map(|at| (at / 2, own.center[at / 2] + [-1.0, 1.0][at % 2] * own.half(at / 2)));
            let lines =
                lines.filter(|&(k, at)| window[k][0] <= at && at <= window[k][1]).map(|(k, at)| Curve::Line(k, at));
            let corners = if !own.is_round() {
                0
            } else if own.core == [0.0; 2] {
                1
            } else {
                4
            };
            let circles = (0..corners).map(|at| {
                Curve::Circle([0, 1].map(|k| own.center[k] + [-1.0, 1.0][at >> k & 1] * own.core[k]), own.radius)
            });
            add(&mut lines.chain(circles), bounds);
        }
        let mut crossings = 0;
        for (at, first) in outlines.iter().enumerate() {
            for second in &outlines[..at] {
                let both = [0, 1].map(|k| {
                    [first.bounds[k][0].max(second.bounds[k][0]), first.bounds[k][1].min(second.bounds[k][1])]
                });
                if both[0][0] > both[0][1] || both[1][0] > both[1][1] {
                    continue;
                }
                let is_within = |point: &Point| (0..2).all(|k| both[k][0] <= point[k] && point[k] <= both[k][1]);
                for &a in &curves[first.curves.clone()] {
                    curves[second.curves.clone()]
                        .iter()
                        .for_each(|&b| cross(a, b, |point| points.extend(Some(point).filter(is_within))));
                }
                crossings += first.curves.len() * second.curves.len();
            }
        }
        self.work += crossings + outlines.len() * (4 + outlines.len() / 4);
    }
}
