//! The boxes and cylinders of a problem as these searches see them: in three axes, of which the last may be idle.

use serde::{Deserialize, Serialize};

use crate::base::error::Result;
use crate::base::memory;
use crate::geometry::Rotation;
use crate::geometry::round::Footprint;
use crate::model::{
    Arrangement, ContainerType, Load, MAX_DIM, Model, Mount, Objective, ROUNDING, Rule, Rules, per_axis,
};
use crate::params::Tuning;
use crate::params::round::MOST_RELAXED;

pub(super) type Triple = [f64; 3];

/// One way to turn a box. In 2D the third size is 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Pose {
    pub size: Triple,
    pub turn: Rotation,
}

/// A box or a cylinder in its place.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Piece {
    pub number: usize,
    /// From the container's middle.
    pub center: Triple,
    pub pose: Pose,
    pub is_round: bool,
    /// With support, the number of the box that it must move with, since they are in one pile. Otherwise its own.
    pub pile: usize,
}

/// One container and its pieces, which may overlap.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Packed {
    pub(super) container: usize,
    pub(super) sides: Triple,
    pub(super) pieces: Vec<Piece>,
}

impl Piece {
    #[inline]
    pub fn half(&self, k: usize) -> f64 {
        0.5 * self.pose.size[k]
    }

    #[inline]
    pub fn low(&self, k: usize) -> f64 {
        self.center[k] - self.half(k)
    }

    #[inline]
    pub fn high(&self, k: usize) -> f64 {
        self.center[k] + self.half(k)
    }

    /// The length that two bounding boxes share on axis `k`; negative if they are apart.
    #[inline]
    pub fn shared(&self, other: &Self, k: usize) -> f64 {
        self.half(k) + other.half(k) - (self.center[k] - other.center[k]).abs()
    }

    #[inline]
    pub fn footprint(&self) -> Footprint {
        Footprint::new(&self.center, &self.pose.size, self.is_round)
    }

    /// The least move that gives the two their `gaps`; negative if they have room to spare.
    #[inline]
    pub fn depth(&self, other: &Self, gaps: Triple) -> f64 {
        let planar = match self.is_round || other.is_round {
            true => gaps[0].min(gaps[1]) - self.footprint().distance(&other.footprint()),
            false => (self.shared(other, 0) + gaps[0]).min(self.shared(other, 1) + gaps[1]),
        };
        planar.min(self.shared(other, 2) + gaps[2])
    }
}

pub(super) struct Cargo<'a> {
    pub model: &'a Model,
    pub rules: Rules,
    pub tuning: Tuning,
    /// Per box, a number that it shares with those that are alike.
    pub kinds: Vec<u32>,
    /// Kind by kind, and where each kind's begin.
    poses: Vec<Pose>,
    starts: Vec<usize>,
    /// Per box, its widest gap to any other.
    pub widest_gaps: Vec<f64>,
    /// The mean edge.
    pub unit: f64,
    pub longest_half: f64,
    /// Per axis, the least of all sizes and of all gaps to the walls.
    pub shortest: Triple,
    pub least_wall_gaps: Triple,
    pub has_cylinders: bool,
}

/// In 2D, so that every two boxes meet on the third axis and none meets a wall there.
const IDLE_GAP: f64 = 1e100;

impl<'a> Cargo<'a> {
    /// With `tells_flips`, turns that give one size count as different even where no mass is off its middle.
    pub fn new(model: &'a Model, tuning: Tuning, tells_flips: bool) -> Result<Self> {
        let (count, dim) = (model.count(), model.dim);
        memory::ensure_room(4 * model.bytes() + (1 << 20), "the search")?;
        let mut order = Vec::from_iter(0..count);
        order.sort_by(|&i, &j| model.item(i).partial_cmp(&model.item(j)).unwrap_or(std::cmp::Ordering::Equal));
        let (mut kinds, mut poses, mut starts) = (vec![0; count], Vec::new(), vec![0]);
        // A caller's cost tells all boxes apart.
        let are_alike = |&i: &usize, &j: &usize| model.objective != Objective::Cost && model.are_alike(i, j);
        for (kind, alike) in (0..).zip(order.chunk_by(are_alike)) {
            alike.iter().for_each(|&i| kinds[i] = kind);
            let i = alike[0];
            for size in model.orientations(i).list(model.size(i), &[f64::INFINITY; MAX_DIM], 6) {
                let turns = match tells_flips || model.has_offsets() {
                    true => model.flips(i, &size[..dim]),
                    false => vec![model.plain_turn(i, &size[..dim])],
                };
                poses.try_reserve(turns.len()).map_err(|_| memory::shortage(64 * poses.len(), "the turns"))?;
                poses.extend(turns.into_iter().map(|turn| Pose { size: triple(&size[..dim], 1.0), turn }));
            }
            starts.push(poses.len());
        }
        memory::ensure_room(16 * count, "the search")?;
        let widest = |i: usize| (0..dim).map(|k| model.gaps.range_of(i, count, k).1).fold(0.0, f64::max);
        let unit = model.boxes.sizes.iter().sum::<f64>() / (count * dim) as f64;
        let longest_half = 0.5 * model.boxes.sizes.iter().copied().fold(0.0, f64::max);
        let shortest = [0, 1, 2].map(|k| poses.iter().map(|pose| pose.size[k]).fold(f64::INFINITY, f64::min));
        let least_wall_gaps = [0, 1, 2]
            .map(|k| (0..count).map(|i| *model.wall_gap(i).get(k).unwrap_or(&0.0)).fold(f64::INFINITY, f64::min));
        let has_cylinders = (0..count).any(|i| model.is_round(i));
        Ok(Self {
            longest_half,
            shortest,
            least_wall_gaps,
            has_cylinders,
            model,
            rules: Rules::of(model),
            tuning,
            kinds,
            poses,
            starts,
            widest_gaps: (0..count).map(widest).collect(),
            unit,
        })
    }

    pub fn poses(&self, i: usize) -> &[Pose] {
        let kind = self.kinds[i] as usize;
        &self.poses[self.starts[kind]..self.starts[kind + 1]]
    }

    pub fn piece(&self, number: usize, pose: Pose, center: Triple) -> Piece {
        Piece { number, center, pose, is_round: self.model.is_round(number), pile: number }
    }

    pub fn has_support(&self) -> bool {
        self.model.support > 0.0
    }

    /// Whether so many pieces can descend together.
    pub fn can_relax(&self, count: usize) -> bool {
        count <= MOST_RELAXED[usize::from(self.rules.has(Rule::Stop))]
    }

    /// Whether some boxes may stay out, or go in another container.
    pub fn has_choice(&self) -> bool {
        matches!(self.model.objective, Objective::Value | Objective::Containers)
    }

    #[inline]
    pub fn gaps(&self, i: usize, j: usize) -> Triple {
        let gaps = &self.model.gaps;
        let on_axis =
            |k: usize| match self.widest_gaps[i] == 0.0 || gaps.partners(i).is_empty() && gaps.classes.is_empty() {
                true => gaps.common(k),
                false => gaps.between(i, j, k),
            };
        [on_axis(0), on_axis(1), if self.model.dim == 3 { on_axis(2) } else { IDLE_GAP }]
    }

    /// Those of every two boxes, if they are the same.
    pub fn common_gaps(&self) -> Option<Triple> {
        (self.model.gaps.listed_pairs() == 0 && self.model.gaps.classes.is_empty()).then(|| self.gaps(0, 0))
    }

    /// Those of box `i` to the walls. They are negative where it may overhang.
    #[inline]
    pub fn wall_gaps(&self, i: usize, container: &ContainerType) -> Triple {
        let on_axis = |k: usize| self.model.wall_gap(i)[k] - self.model.extra_overhang(container, k);
        let height = if self.model.dim == 3 { on_axis(2) } else { 0.0 };
        if container.shape.is_round() {
            [self.model.round_wall_gap(i), self.model.round_wall_gap(i), height]
        } else {
            [on_axis(0), on_axis(1), height]
        }
    }

    /// Those of box `i` to the zones.
    pub fn zone_gaps(&self, i: usize) -> Triple {
        std::array::from_fn(|k| if k < self.model.dim { self.model.stated_wall_gap(i, k) } else { IDLE_GAP })
    }

    /// The container of a listed type, or else the free one, with these sides.
    pub fn container(&self, number: usize, sides: Triple) -> ContainerType {
        let sides = per_axis(&sides[..self.model.dim], 0.0);
        self.model.containers.get(number).cloned().unwrap_or_else(|| self.model.container(sides))
    }

    /// An empty container of a listed type.
    pub fn empty(&self, container: usize) -> Packed {
        Packed {
            container,
            sides: triple(&self.model.containers[container].sides[..self.model.dim], 1.0),
            pieces: Vec::new(),
        }
    }

    /// A container's zones, as pieces with no number.
    pub fn zones(&self, container: &ContainerType, sides: Triple) -> Vec<Piece> {
        let zone = |zone: &crate::model::Zone| {
            let Footprint { center: [x, y], core, .. } = self.model.footprint_of_zone(zone, &sides);
            let [z, height] = if self.model.dim == 3 {
                [(zone.low[2] + zone.high[2] - sides[2]) / 2.0, zone.high[2] - zone.low[2]]
            } else {
                [0.0, 1.0]
            };
            let pose = Pose { size: [2.0 * core[0], 2.0 * core[1], height], turn: Rotation::NONE };
            Piece { number: usize::MAX, center: [x, y, z], pose, is_round: false, pile: usize::MAX }
        };
        container.keep_out.iter().map(zone).collect()
    }

    pub fn passes_door(&self, pose: &Pose, container: &ContainerType) -> bool {
        (1..self.model.dim).all(|k| pose.size[k] <= container.vehicle.door[k] * (1.0 + ROUNDING))
    }

    /// How far the centre of mass of a piece lies from its middle.
    #[inline]
    pub fn offset(&self, piece: &Piece, k: usize) -> f64 {
        if self.model.has_offsets() { self.model.offset(piece.number, &piece.pose.turn, k) } else { 0.0 }
    }

    /// Where a piece has its centre on the axis of a mount. The `owner` is `None` for a wall.
    pub fn on_mount(&self, piece: &Piece, mount: &Mount, owner: Option<&Piece>, sides: Triple) -> f64 {
        let (k, sign) = (mount.axis, if mount.is_high { 1.0 } else { -1.0 });
        match owner {
            Some(owner) => owner.center[k] + sign * (owner.half(k) + piece.half(k)),
            None => sign * (sides[k] / 2.0 - self.model.stated_wall_gap(piece.number, k) - piece.half(k)),
        }
    }

    /// The mounts of a piece that `pieces` offer, each with the place there of its owner.
    pub fn mounts<'p>(
        &'p self,
        number: usize,
        pieces: &'p [Piece],
    ) -> impl Iterator<Item = (&'a Mount, Option<usize>)> + 'p {
        self.model.mounts(number).into_iter().flatten().filter_map(|mount| match mount.owner() {
            Some(owner) => Some((mount, Some(pieces.iter().position(|own| own.number == owner)?))),
            None => Some((mount, None)),
        })
    }

    pub fn nearest_mount(
        &self,
        piece: &Piece,
        Packed { pieces, sides, .. }: &Packed,
    ) -> Option<(&'a Mount, Option<usize>)> {
        let distance = |&(mount, owner): &(&Mount, Option<usize>)| {
            let owner = owner.map(|at| &pieces[at]);
            let beyond = |owner: &Piece, k: usize| {
                (piece.half(k) - owner.half(k) + (piece.center[k] - owner.center[k]).abs()).max(0.0)
            };
            let aside = owner.map_or(0.0, |owner| (0..3).filter(|&k| k != mount.axis).map(|k| beyond(owner, k)).sum());
            aside + (piece.center[mount.axis] - self.on_mount(piece, mount, owner, *sides)).abs()
        };
        self.mounts(piece.number, pieces).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// With its boxes in ascending order.
    pub fn load(&self, packed: &Packed) -> Load {
        let (dim, mut pieces) = (self.model.dim, Vec::from_iter(&packed.pieces));
        pieces.sort_unstable_by_key(|piece| piece.number);
        // Rounding must not take a free side past its limit.
        let side = |k: usize| match self.model.objective {
            Objective::Volume => {
                let axes = if self.model.shape.is_round() && k < 2 { 0..2 } else { k..k + 1 };
                axes.fold(packed.sides[k], |side, k| side.min(self.model.max_sides[k]).max(self.model.min_sides[k]))
            }
            _ => packed.sides[k],
        };
        let places = Arrangement {
            sides: (0..dim).map(side).collect(),
            centers: pieces.iter().flat_map(|piece| &piece.center[..dim]).copied().collect(),
            sizes: pieces.iter().flat_map(|piece| &piece.pose.size[..dim]).copied().collect(),
            turns: pieces.iter().flat_map(|piece| &piece.pose.turn.0[..dim]).copied().collect(),
        };
        Load { container: packed.container, boxes: pieces.iter().map(|piece| piece.number).collect(), places }
    }

    pub fn packed(&self, Load { container, boxes, places }: &Load) -> Packed {
        let piece = |(at, &i): (usize, &usize)| {
            let pose = Pose { size: triple(places.size(at), 1.0), turn: places.turn(at, (self.model, i)) };
            self.piece(i, pose, triple(places.center(at), 0.0))
        };
        Packed {
            container: *container,
            sides: triple(&places.sides, 1.0),
            pieces: boxes.iter().enumerate().map(piece).collect(),
        }
    }

    /// The boxes that are in none of the `loads`, though they may be.
    pub fn left_out(&self, loads: &[Packed]) -> Vec<usize> {
        let mut is_in = vec![false; self.model.count()];
        loads.iter().flat_map(|load| &load.pieces).for_each(|piece| is_in[piece.number] = true);
        (0..is_in.len()).filter(|&i| !is_in[i] && !self.model.handling(i).is_oversize).collect()
    }
}

pub(super) fn triple(values: &[f64], rest: f64) -> Triple {
    std::array::from_fn(|k| values.get(k).copied().unwrap_or(rest))
}
