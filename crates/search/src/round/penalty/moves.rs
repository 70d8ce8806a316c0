//! The hops: two pieces trade places, one moves to a hole or turns, or some are shaken.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::super::cargo::{Cargo, Packed, Piece, Pose, Triple};
use crate::base::random::Stream;
use crate::model::ContainerType;
use crate::params::round::*;

pub(super) struct Moves<'a> {
    cargo: &'a Cargo<'a>,
    container: ContainerType,
    /// The places in the load of the pieces that can move, from the smallest to the largest.
    movable: Vec<usize>,
    pub work: usize,
}

/// All boxes at random places between these sides.
pub(in super::super) fn scattered(cargo: &Cargo<'_>, sides: Triple, stream: &mut Stream) -> Packed {
    let (mut packed, moves) =
        (Packed { container: 0, sides, pieces: Vec::new() }, Moves::new(cargo, &Packed::default()));
    packed.pieces.extend((0..cargo.model.count()).map(|i| {
        let piece = cargo.piece(i, moves.random_pose(i, sides, stream).unwrap_or(cargo.poses(i)[0]), [0.0; 3]);
        Piece { center: moves.random_center(&piece, sides, stream), ..piece }
    }));
    packed
}

impl<'a> Moves<'a> {
    pub fn new(cargo: &'a Cargo<'a>, packed: &Packed) -> Self {
        let mut moves =
            Self { cargo, container: cargo.container(packed.container, packed.sides), movable: Vec::new(), work: 0 };
        moves.list(packed);
        moves
    }

    /// To be called when the load has other pieces.
    pub fn list(&mut self, packed: &Packed) {
        let model = self.cargo.model;
        let can_move = |piece: &Piece| {
            piece.pile == piece.number
                && (!model.is_wholly_fixed(piece.number) || self.cargo.poses(piece.number).len() > 1)
        };
        self.movable = (0..packed.pieces.len()).filter(|&at| can_move(&packed.pieces[at])).collect();
        self.movable.sort_by_cached_key(|&at| model.volume(packed.pieces[at].number).to_bits());
    }

    pub fn has_none(&self) -> bool {
        self.movable.is_empty()
    }

    /// One that passes the door, and lies between walls that cannot give way.
    pub fn random_pose(&self, i: usize, sides: Triple, stream: &mut Stream) -> Option<Pose> {
        let (cargo, model) = (self.cargo, self.cargo.model);
        let longest = |k: usize| if model.containers.is_empty() { model.max_sides[k] } else { sides[k] };
        let gaps = cargo.wall_gaps(i, &self.container);
        let fits = |pose: &&Pose| {
            cargo.passes_door(pose, &self.container)
                && (0..model.dim).all(|k| pose.size[k] + 2.0 * gaps[k] <= longest(k) * (1.0 + 1e-9))
        };
        let (poses, first) = (cargo.poses(i), stream.random_range(0..cargo.poses(i).len()));
        poses[first..].iter().chain(&poses[..first]).find(fits).copied()
    }

    fn random_center(&self, piece: &Piece, sides: Triple, stream: &mut Stream) -> Triple {
        let (cargo, gaps) = (self.cargo, self.cargo.wall_gaps(piece.number, &self.container));
        let room = [0, 1, 2].map(|k| (sides[k] / 2.0 - piece.half(k) - gaps[k]).max(0.0));
        // Many holes lie along the walls.
        let mut center = room.map(|room| (room + 0.2 * cargo.unit) * stream.random_range(-1.0..1.0_f64));
        (0..3).for_each(|k| center[k] = center[k].clamp(-room[k], room[k]));
        if self.container.shape.is_round() {
            let own = Piece { center, ..*piece }.footprint();
            let (beyond, distance) =
                (own.farthest_from([0.0; 2]) + gaps[0] - sides[0] / 2.0, center[0].hypot(center[1]));
            let factor = if beyond > 0.0 { (1.0 - beyond / distance).max(0.0) } else { 1.0 };
            center[..2].iter_mut().for_each(|own| *own *= factor);
        }
        for k in 0..cargo.model.dim {
            center[k] =
                cargo.model.fixed(piece.number, k).map_or(center[k], |low| low + piece.half(k) - sides[k] / 2.0);
        }
        center
    }

    /// A place on one of its mounts, if it has any.
    fn random_place(&self, piece: &Piece, packed: &Packed, stream: &mut Stream) -> Triple {
        let mut center = self.random_center(piece, packed.sides, stream);
        if self.cargo.has_support() && self.cargo.model.fixed(piece.number, 2).is_none() {
            center[2] = piece.center[2];
        }
        let mounts = Vec::from_iter(self.cargo.mounts(piece.number, &packed.pieces));
        if let Some(&(mount, owner)) = mounts.choose(stream) {
            let owner = owner.map(|at| &packed.pieces[at]);
            for (k, owner) in (0..3).filter_map(|k| Some((k, owner?))) {
                center[k] = owner.center[k] + (owner.half(k) - piece.half(k)).max(0.0) * stream.random_range(-1.0..1.0);
            }
            center[mount.axis] = self.cargo.on_mount(piece, mount, owner, packed.sides);
        }
        center
    }

    /// The piece at the best of some places, or at `keep` if that is given, in the best of some poses.
    pub fn in_hole(
        &mut self,
        own: &Piece,
        packed: &Packed,
        (samples, keep): (usize, Option<Triple>),
        stream: &mut Stream,
    ) -> Piece {
        let (cargo, mut best) = (self.cargo, (f64::INFINITY, *own));
        let (zones, may_turn) = (cargo.zones(&self.container, packed.sides), self.may_turn(own, packed));
        let gaps = cargo.gaps(own.number, own.number);
        for _ in 0..samples {
            let pose = self
                .random_pose(own.number, packed.sides, stream)
                .filter(|pose| may_turn && (!cargo.has_support() || pose.size[2] == own.pose.size[2]));
            let mut piece = Piece { pose: pose.unwrap_or(own.pose), ..*own };
            piece.center = keep.unwrap_or_else(|| self.random_place(&piece, packed, stream));
            let mut overlap = 0.0;
            for other in packed.pieces.iter().chain(&zones) {
                if (piece.shared(other, 0) + gaps[0] > 0.0)
                    & (piece.shared(other, 1) + gaps[1] > 0.0)
                    & (piece.shared(other, 2) + gaps[2] > 0.0)
                {
                    // Its old place is no hole, unless it is to stay there.
                    overlap += if keep.is_some() && other.number == own.number {
                        0.0
                    } else {
                        piece.depth(other, gaps).max(0.0).powi(2)
                    };
                    if overlap >= best.0 {
                        break;
                    }
                }
            }
            best = if overlap < best.0 { (overlap, piece) } else { best };
        }
        self.work += samples * (10 + packed.pieces.len() / 3);
        best.1
    }

    /// The penalty of a piece against all but itself and the box `ignored`. The sum ends once it is `enough`.
    fn overlap(&self, piece: &Piece, packed: &Packed, ignored: usize, enough: f64) -> f64 {
        let (gaps, walls) =
            (self.cargo.gaps(piece.number, piece.number), self.cargo.wall_gaps(piece.number, &self.container));
        let flat =
            (0..self.cargo.model.dim).map(|k| piece.center[k].abs() + piece.half(k) + walls[k] - packed.sides[k] / 2.0);
        let round = self
            .container
            .shape
            .is_round()
            .then(|| piece.footprint().farthest_from([0.0; 2]) + walls[0] - packed.sides[0] / 2.0);
        let mut overlap: f64 = flat.chain(round).map(|depth| depth.max(0.0).powi(2)).sum();
        for other in &packed.pieces {
            if (piece.shared(other, 0) + gaps[0] > 0.0)
                & (piece.shared(other, 1) + gaps[1] > 0.0)
                & (piece.shared(other, 2) + gaps[2] > 0.0)
            {
                overlap += if other.number == piece.number || other.number == ignored {
                    0.0
                } else {
                    piece.depth(other, gaps).max(0.0).powi(2)
                };
                if overlap >= enough {
                    break;
                }
            }
        }
        overlap
    }

    fn may_turn(&self, own: &Piece, packed: &Packed) -> bool {
        !self.cargo.has_support()
            || packed.pieces.iter().all(|other| other.pile != own.number || other.number == own.number)
    }

    /// Puts `new` for the piece at this place. What is in its pile or mounted on it goes along.
    fn replace(&self, packed: &mut Packed, at: usize, new: Piece) {
        let (old, model) = (std::mem::replace(&mut packed.pieces[at], new), self.cargo.model);
        if self.cargo.has_support() || self.cargo.rules.has(crate::model::Rule::Mount) {
            let is_on = |piece: &Piece| {
                model.owners(piece.number).any(|owner| owner == old.number)
                    && (0..3).all(|k| piece.shared(&old, k) > -1e-6 * self.cargo.unit)
            };
            for piece in packed
                .pieces
                .iter_mut()
                .filter(|piece| piece.number != old.number && (piece.pile == old.number || is_on(piece)))
            {
                (0..3).for_each(|k| piece.center[k] += new.center[k] - old.center[k]);
            }
        }
    }

    /// Changes the load by one hop.
    pub fn hop(&mut self, packed: &mut Packed, stream: &mut Stream) {
        let (count, chance) = (self.movable.len(), stream.random::<f64>());
        let draws = stream.random_range(1..=MOST_DRAWN[0]);
        let mut rank = stream.random_range(0..count);
        if draws > 1 {
            let stress =
                |rank: usize| self.overlap(&packed.pieces[self.movable[rank]], packed, usize::MAX, f64::INFINITY);
            rank = (0..draws)
                .map(|_| stream.random_range(0..count))
                .map(|rank| (stress(rank), rank))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(rank, |own| own.1);
            self.work += draws * packed.pieces.len() / 2;
        }
        if chance < SWAP_SHARE && self.swap(packed, rank, stream) {
            return;
        } else if chance > 1.0 - SHAKE_SHARE {
            return self.shake(packed, self.movable[rank], stream);
        }
        let turns =
            self.cargo.poses(packed.pieces[self.movable[rank]].number).len() > 1 && stream.random_bool(TURN_SHARE);
        // Small pieces are the likelier to find a hole.
        let at = self.movable[if turns || draws > 1 { rank } else { rank.min(stream.random_range(0..count)) }];
        let own = packed.pieces[at];
        let mut new = self.in_hole(
            &own,
            packed,
            if turns { (1, Some(own.center)) } else { (stream.random_range(1..=HOLE_SAMPLES), None) },
            stream,
        );
        if turns && new.pose == own.pose {
            new = self.in_hole(&own, packed, (1, Some(own.center)), stream);
        }
        self.replace(packed, at, new);
    }

    /// With one of about its size that is not like it.
    fn swap(&mut self, packed: &mut Packed, rank: usize, stream: &mut Stream) -> bool {
        let mut best = (f64::INFINITY, None);
        let draws = stream.random_range(1..=MOST_DRAWN[1]);
        for other in (0..draws).filter_map(|_| self.partner(packed, rank, stream)) {
            let places = [rank, other].map(|rank| self.movable[rank]);
            let [a, b] = places.map(|at| &packed.pieces[at]);
            let new =
                [self.in_place_of(a, b, self.may_turn(a, packed)), self.in_place_of(b, a, self.may_turn(b, packed))];
            let overlap = if draws > 1 {
                self.overlap(&new[0], packed, b.number, best.0) + self.overlap(&new[1], packed, a.number, best.0)
            } else {
                0.0
            };
            best = if overlap < best.0 { (overlap, Some((places, new))) } else { best };
        }
        self.work += draws * packed.pieces.len();
        best.1
            .into_iter()
            .flat_map(|(places, new)| places.into_iter().zip(new))
            .for_each(|(at, new)| self.replace(packed, at, new));
        best.1.is_some()
    }

    fn partner(&self, packed: &Packed, rank: usize, stream: &mut Stream) -> Option<usize> {
        let count = self.movable.len();
        let step = 1 + (SWAP_REACH * count as f64 * stream.random::<f64>().powi(3)) as usize;
        let kind = |rank: usize| self.cargo.kinds[packed.pieces[self.movable[rank]].number];
        let is_other = |&other: &usize| kind(other) != kind(rank);
        let [above, below] =
            [(rank + step..count).find(is_other), (0..(rank + 1).saturating_sub(step)).rfind(is_other)];
        if stream.random() { above.or(below) } else { below.or(above) }
    }

    /// A piece where the `other` is, and turned as much like it as it may.
    pub fn in_place_of(&self, own: &Piece, other: &Piece, may_turn: bool) -> Piece {
        let has_support = self.cargo.has_support();
        let misfit = |pose: &Pose| (0..3).map(|k| (pose.size[k] - other.pose.size[k]).abs()).sum::<f64>();
        let is_allowed = |pose: &&Pose| {
            may_turn
                && self.cargo.passes_door(pose, &self.container)
                && (!has_support || pose.size[2] == own.pose.size[2])
        };
        let poses = [&own.pose].into_iter().chain(self.cargo.poses(own.number).iter().filter(is_allowed));
        let pose = *poses.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(&own.pose);
        Piece {
            center: [other.center[0], other.center[1], if has_support { own.center[2] } else { other.center[2] }],
            pose,
            ..*own
        }
    }

    /// Displaces the pieces round one.
    fn shake(&mut self, packed: &mut Packed, middle: usize, stream: &mut Stream) {
        let (unit, middle) = (self.cargo.unit, packed.pieces[middle]);
        let (reach, strength) =
            (unit * stream.random_range(0.0..SHAKE_REACH), unit * stream.random_range(0.0..SHAKE_STRENGTH));
        for &at in &self.movable {
            let mut piece = packed.pieces[at];
            if (0..3).all(|k| piece.shared(&middle, k) > -reach) {
                let axes = if self.cargo.has_support() { 2 } else { self.cargo.model.dim };
                piece.center[..axes].iter_mut().for_each(|own| *own += strength * stream.random_range(-1.0..1.0));
                self.replace(packed, at, piece);
            }
        }
    }
}
