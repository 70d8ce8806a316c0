//! One container's pieces as variables: their centres, the half sides, and the clearance. Lengths are in mean edges.
//!
//! A coordinate that a fixed place, a mount or a pile settles is no variable. It follows a wall or another coordinate.

use super::super::cargo::{Cargo, Packed, Piece, Triple};
use super::near::Near;
use super::pairs::{Barrier, Pairs};
use crate::base::simd::{BLOCK, Block};
use crate::geometry::round::Footprint;
use crate::model::{ContainerType, Objective, Rule};
use crate::params::round::*;

/// The most links in a chain. Only a circle has more.
const LONGEST_CHAIN: usize = 64;
/// Longer than any container.
const ENDLESS: f64 = 1e100;

/// A piece or a zone.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub core: [f64; 2],
    pub radius: f64,
    pub half: Triple,
    pub wall_gaps: Triple,
}

/// A coordinate, as a variable plus a multiple of its axis's half side plus an offset.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Link {
    pub to: Option<usize>,
    pub side: f64,
    pub offset: f64,
}

/// Where a centre of gravity must lie on an axis, after a multiple of the half side is added.
pub(super) struct Window {
    pub axis: usize,
    pub shares: Vec<f64>,
    pub side: f64,
    pub range: [f64; 2],
}

pub(super) struct System<'a> {
    pub cargo: &'a Cargo<'a>,
    pub dim: usize,
    pub container: ContainerType,
    /// Per axis, the least and the greatest half side; and the variable that gives it, unless those are the same.
    pub limits: [[f64; 2]; 3],
    pub side_variables: [Option<usize>; 3],
    /// The length that a unit of those variables and of the clearance stands for, since many contacts resist them.
    pub stride: f64,
    pub x: Vec<Block>,
    /// The pieces, and then the zones.
    pub pieces: Vec<Piece>,
    pub count: usize,
    pub bodies: Vec<Body>,
    /// Per coordinate; and the coordinates that are no variables.
    pub links: Vec<Link>,
    pub linked: Vec<usize>,
    /// A piece, its owner, and the mount's axis.
    pub mounted: Vec<[usize; 3]>,
    pub windows: Vec<Window>,
    /// Pieces of which the second leaves later.
    pub stop_pairs: Vec<[usize; 2]>,
    pub pairs: Pairs,
    /// The coordinates and the clearance for which the pairs were listed.
    pub listed_at: (Vec<f64>, f64),
    near: Near,
    reaches: Vec<f64>,
    place_of: Vec<usize>,
}

impl<'a> System<'a> {
    pub fn new(cargo: &'a Cargo<'a>, container: usize) -> Self {
        let (model, container) = (cargo.model, cargo.container(container, [0.0; 3]));
        let mut limits = [0, 1, 2].map(|k| match model.objective {
            _ if k >= model.dim => [1.0; 2],
            Objective::Volume => [model.min_sides[k], model.max_sides[k]],
            _ => [container.sides[k]; 2],
        });
        if container.shape.is_round() {
            let diameters = [limits[0][0].max(limits[1][0]), limits[0][1].min(limits[1][1])];
            limits[..2].fill(diameters);
        }
        let (pieces, bodies, links, linked, mounted, windows, stop_pairs, pairs, listed_at, x) = Default::default();
        Self {
            cargo,
            dim: model.dim,
            container,
            limits: limits.map(|sides| sides.map(|side| 0.5 * side / cargo.unit)),
            side_variables: [None; 3],
            stride: 1.0,
            x,
            pieces,
            count: 0,
            bodies,
            links,
            linked,
            mounted,
            windows,
            stop_pairs,
            pairs,
            listed_at,
            near: Near::default(),
            reaches: Vec::new(),
            place_of: vec![0; if cargo.has_support() { model.count() } else { 0 }],
        }
    }

    /// The coordinates, which the other variables follow.
    pub fn cells(&self) -> usize {
        self.dim * self.bodies.len()
    }

    pub fn halves(&self, x: &[f64]) -> Triple {
        [0, 1, 2].map(|k| self.side_variables[k].map_or(self.limits[k][0], |at| self.stride * x[at]))
    }

    pub fn clearance_variable(&self) -> usize {
        self.cells() + 3
    }

    /// Takes these pieces, and a clearance in mean edges.
    pub fn set(&mut self, packed: &Packed, clearance: f64) {
        let (cargo, dim, scale) = (self.cargo, self.dim, self.cargo.unit.recip());
        self.pieces.clone_from(&packed.pieces);
        self.pieces.extend(cargo.zones(&self.container, packed.sides));
        self.count = packed.pieces.len();
        self.bodies.clear();
        self.bodies.extend(self.pieces.iter().enumerate().map(|(at, piece)| {
            let Footprint { core, radius, .. } = piece.footprint();
            let wall_gaps = if at < self.count { cargo.wall_gaps(piece.number, &self.container) } else { [0.0; 3] };
            let [half, wall_gaps] =
                [[0, 1, 2].map(|k| piece.half(k)), wall_gaps].map(|own| own.map(|length| scale * length));
            Body { core: core.map(|half| scale * half), radius: scale * radius, half, wall_gaps }
        }));
        let (cells, is_round) = (self.cells(), self.container.shape.is_round());
        self.stride = (self.count as f64).sqrt().sqrt().recip();
        self.side_variables = [0, 1, 2]
            .map(|k| (self.limits[k][0] < self.limits[k][1]).then_some(cells + if is_round && k == 1 { 0 } else { k }));
        self.x.clear();
        self.x.resize((cells + 4).div_ceil(BLOCK), [0.0; BLOCK]);
        let x = self.x.as_flattened_mut();
        for (own, piece) in x.chunks_mut(dim).zip(&self.pieces) {
            own.iter_mut().zip(piece.center).for_each(|(own, center)| *own = scale * center);
        }
        (0..3).for_each(|k| x[cells + k] = 0.5 * scale * packed.sides[k] / self.stride);
        x[cells + 3] = clearance / self.stride;
        self.link(packed);
        self.set_windows();
        self.stop_pairs.clear();
        if cargo.rules.has(Rule::Stop) {
            let stop = |at: usize| cargo.model.stop(packed.pieces[at].number);
            let all = (0..self.count).flat_map(|first| (0..self.count).map(move |later| [first, later]));
            self.stop_pairs.extend(all.filter(|&[first, later]| 0 < stop(first) && stop(first) < stop(later)));
        }
        self.listed_at.0.clear();
    }

    /// Writes the centres and the sides back, and gives the clearance.
    pub fn get(&self, packed: &mut Packed) -> f64 {
        let (x, unit) = (self.x.as_flattened(), self.cargo.unit);
        let halves = self.halves(x);
        for (cell, link) in self.links[..self.dim * self.count].iter().enumerate() {
            let k = cell % self.dim;
            packed.pieces[cell / self.dim].center[k] =
                unit * (link.to.map_or(0.0, |to| x[to]) + link.side * halves[k] + link.offset);
        }
        for k in (0..self.dim).filter(|&k| self.side_variables[k].is_some()) {
            packed.sides[k] = 2.0 * unit * halves[k];
        }
        self.stride * x[self.clearance_variable()]
    }

    fn link(&mut self, packed: &Packed) {
        let (cargo, dim, model, scale) = (self.cargo, self.dim, self.cargo.model, self.cargo.unit.recip());
        let cells = self.cells();
        self.links.clear();
        self.links.extend((0..cells).map(|cell| Link { to: Some(cell), side: 0.0, offset: 0.0 }));
        self.mounted.clear();
        if cargo.has_support() {
            packed.pieces.iter().enumerate().for_each(|(at, piece)| self.place_of[piece.number] = at);
        }
        let has_links = cargo.has_support() || cargo.rules.has(Rule::Fixed) || cargo.rules.has(Rule::Mount);
        for (at, piece) in self.pieces.iter().enumerate().skip(if has_links { 0 } else { self.count }) {
            let from_wall = |center: f64| Link { to: None, side: -1.0, offset: scale * center };
            let from_piece =
                |other: usize, k: usize, way: f64| Link { to: Some(other * dim + k), side: 0.0, offset: scale * way };
            for k in 0..dim {
                let as_it_is = from_wall(piece.center[k] + packed.sides[k] / 2.0);
                self.links[at * dim + k] = match (at < self.count).then(|| model.fixed(piece.number, k)) {
                    None => as_it_is,
                    Some(Some(low)) => from_wall(low + piece.half(k)),
                    _ if piece.pile != piece.number => {
                        let root = self.place_of[piece.pile];
                        from_piece(root, k, piece.center[k] - self.pieces[root].center[k])
                    }
                    _ if k == 2 && cargo.has_support() => as_it_is,
                    _ => continue,
                };
            }
            let Some((mount, owner)) = (at < self.count).then(|| cargo.nearest_mount(piece, packed)).flatten() else {
                continue;
            };
            let (k, sign) = (mount.axis, if mount.is_high { 1.0 } else { -1.0 });
            let center = cargo.on_mount(piece, mount, owner.map(|at| &self.pieces[at]), packed.sides);
            if model.fixed(piece.number, k).is_none() {
                self.links[at * dim + k] = match owner {
                    Some(owner) => from_piece(owner, k, center - self.pieces[owner].center[k]),
                    None => Link { to: None, side: sign, offset: scale * (center - sign * packed.sides[k] / 2.0) },
                };
            }
            self.mounted.extend(owner.map(|owner| [at, owner, k]));
        }
        self.linked.clear();
        self.linked.extend((0..cells).filter(|&cell| self.links[cell].to != Some(cell)));
        for &cell in &self.linked {
            let mut link = self.links[cell];
            for _ in 0..LONGEST_CHAIN {
                let Some(next) = link.to.map(|to| self.links[to]).filter(|next| next.to != link.to) else { break };
                link = Link { to: next.to, side: link.side + next.side, offset: link.offset + next.offset };
            }
            if self.side_variables[cell % dim].is_none() {
                link = Link { side: 0.0, offset: link.offset + link.side * self.limits[cell % dim][0], ..link };
            }
            self.links[cell] = link;
        }
    }

    fn set_windows(&mut self) {
        let (cargo, model, pieces) = (self.cargo, self.cargo.model, &self.pieces[..self.count]);
        let window = |axis: usize, after_stop: u32, side: f64, range: &dyn Fn(f64) -> [f64; 2]| {
            let is_aboard = |piece: &Piece| !(1..=after_stop).contains(&model.stop(piece.number));
            let weights = pieces.iter().map(|piece| if is_aboard(piece) { model.weight(piece.number) } else { 0.0 });
            let weight: f64 = weights.clone().sum();
            let shares = Vec::from_iter(weights.map(|own| own / weight));
            let offset: f64 = pieces.iter().zip(&shares).map(|(piece, share)| share * cargo.offset(piece, axis)).sum();
            (weight > 0.0).then(|| Window {
                axis,
                shares,
                side,
                range: range(weight).map(|end| (end - offset) / cargo.unit),
            })
        };
        self.windows.clear();
        for k in (0..self.dim).filter(|&k| model.is_balanced(k)) {
            self.windows
                .extend(window(k, 0, 0.0, &|_| [-1.0, 1.0].map(|sign| model.target[k] + sign * model.tolerance[k])));
        }
        if let Some(axles) = self.container.vehicle.axles {
            let mut stops = Vec::from_iter(pieces.iter().map(|piece| model.stop(piece.number)).chain([0]));
            stops.sort_unstable();
            stops.dedup();
            // An axle's limit is one of weight, with less slack than the lengths have.
            let margin = 1e-8 * cargo.unit;
            let within = |weight: f64| {
                let [low, high] = axles.window(weight);
                [low + margin, high - margin]
            };
            self.windows.extend(stops.into_iter().filter_map(|stop| window(0, stop, 1.0, &within)));
        }
    }

    /// `None` if their links keep the two apart, or together, wherever they go.
    #[inline(always)]
    fn barrier(&self, i: usize, j: usize, gaps: Triple) -> Option<Barrier> {
        let (first, second) = (&self.bodies[i], &self.bodies[j]);
        let radius = first.radius + second.radius;
        let (round, flat) = (f64::from(radius > 0.0), f64::from(radius <= 0.0));
        let barrier = Barrier {
            core: [first.core[0] + second.core[0] + flat * gaps[0], first.core[1] + second.core[1] + flat * gaps[1]],
            radius: radius + round * gaps[0].min(gaps[1]),
            height: first.half[2] + second.half[2] + gaps[2],
            widens: j < self.count,
        };
        if self.linked.is_empty() { Some(barrier) } else { self.with_links(i, j, barrier) }
    }

    fn with_links(&self, i: usize, j: usize, mut barrier: Barrier) -> Option<Barrier> {
        let mut rigid_axes = 0;
        for k in 0..self.dim {
            let [a, b] = [i, j].map(|body| self.links[body * self.dim + k]);
            let reach = if k == 2 { barrier.height } else { barrier.core[k] + barrier.radius };
            if (a.to, a.side) != (b.to, b.side) {
                continue;
            }
            rigid_axes += 1;
            match (a.offset - b.offset).abs() >= reach - 1e-10 * (reach + a.offset.abs()) {
                // Their distance may still bound the clearance.
                true if self.cargo.model.objective == Objective::Clearance => {}
                true => return None,
                // They can only part on the other axes.
                false if k == 2 => barrier.height = ENDLESS,
                false if barrier.radius == 0.0 => barrier.core[k] = ENDLESS,
                false => {}
            }
        }
        (rigid_axes < self.dim || self.cargo.model.objective == Objective::Clearance).then_some(barrier)
    }

    /// Lists the pairs that are within the skin of each other at the coordinates `at`. Gives the work that it took.
    pub fn list_pairs(&mut self, at: &[f64], clearance: f64) -> usize {
        let (dim, scale, skin) = (self.dim, self.cargo.unit.recip(), SKIN + clearance.max(0.0));
        self.reaches.clear();
        for (body, piece) in self.bodies.iter().zip(&self.pieces[..self.count]) {
            let margin = 0.5 * (skin + scale * self.cargo.widest_gaps[piece.number]);
            self.reaches.extend(body.half[..dim].iter().map(|half| half + margin));
        }
        let (mut pairs, most) = (std::mem::take(&mut self.pairs), MOST_PAIRS_PER_PIECE * (self.count + 100));
        let work = self.near.find(dim, at, &self.reaches, most);
        pairs.clear();
        let common = self.cargo.common_gaps().map(|gaps| gaps.map(|gap| scale * gap));
        let own_gaps =
            |i: usize, j: usize| self.cargo.gaps(self.pieces[i].number, self.pieces[j].number).map(|gap| scale * gap);
        for &[i, j] in &self.near.pairs {
            let (i, j) = (i as usize, j as usize);
            let Some(barrier) = self.barrier(i, j, common.unwrap_or_else(|| own_gaps(i, j))) else { continue };
            let way = |k: usize| ((at[i * dim + k] - at[j * dim + k]).abs() - barrier.core[k]).max(0.0);
            if (barrier.radius == 0.0) | (way(0) * way(0) + way(1) * way(1) < (barrier.radius + skin).powi(2)) {
                pairs.push([i * dim, j * dim], barrier);
            }
        }
        for (i, j) in (self.count..self.bodies.len()).flat_map(|j| (0..self.count).map(move |i| (i, j))).take(most) {
            let gaps = self.cargo.zone_gaps(self.pieces[i].number).map(|gap| scale * gap);
            self.barrier(i, j, gaps).into_iter().for_each(|barrier| pairs.push([i * dim, j * dim], barrier));
        }
        self.pairs = pairs;
        at.clone_into(&mut self.listed_at.0);
        self.listed_at.1 = clearance;
        work + self.pairs.count
    }
}
