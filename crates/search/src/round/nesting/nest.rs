//! One container that is being loaded, and whether the rules let one more piece in.

use super::super::cargo::{Cargo, Packed, Piece, Triple};
use super::stance::Stance;
use crate::base::budget::Budget;
use crate::geometry::box_tree::{BoxTree, ROOT};
use crate::geometry::round::Footprint;
use crate::model::{ContainerType, Mount, ROUNDING, Resources, Rule};

/// What a load holds, wherever it lies.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Contents {
    pub count: usize,
    pub weight: f64,
    pub volume: f64,
    /// A bit for each class.
    classes: u64,
}

impl Contents {
    pub fn of(cargo: &Cargo<'_>, pieces: &[Piece]) -> Self {
        pieces.iter().fold(Self::default(), |all, piece| all.with(cargo, piece))
    }

    fn with(self, cargo: &Cargo<'_>, piece: &Piece) -> Self {
        let (model, i) = (cargo.model, piece.number);
        let (weight, volume) = (self.weight + model.weight(i), self.volume + model.volume(i));
        Self { count: self.count + 1, weight, volume, classes: self.classes | 1 << model.gaps.classes.of_box(i) }
    }

    /// Whether box `i` may join them in this container.
    pub fn admit(&self, cargo: &Cargo<'_>, i: usize, container: &ContainerType) -> bool {
        let (model, classes) = (cargo.model, &cargo.model.gaps.classes);
        let is_excluded = |class: u8| self.classes >> class & 1 == 1 && classes.exclude(class, classes.of_box(i));
        Resources::used(self.weight + model.weight(i), self.count + 1)
            .are_within(container.limits.times(1.0 + ROUNDING))
            && model.may_go_in(i, container.number)
            && !(classes.of_box(i) > 0 && (1..classes.count()).any(is_excluded))
    }
}

/// The load with its piles named, if it is a nest.
pub(in super::super) fn in_piles(cargo: &Cargo<'_>, packed: Packed, budget: &mut Budget<'_>) -> Packed {
    let nest = (cargo.has_support() && !cargo.has_choice()).then(|| Nest::of(cargo, &packed, budget));
    nest.filter(|nest| nest.pieces.len() == packed.pieces.len()).map_or(packed, |nest| nest.packed())
}

#[derive(Clone)]
pub(in super::super) struct Nest<'a> {
    pub cargo: &'a Cargo<'a>,
    pub container: ContainerType,
    pub sides: Triple,
    pub(super) zones: Vec<Piece>,
    /// Each comes after those that it rests on.
    pub pieces: Vec<Piece>,
    /// One for each, with support.
    pub(super) stances: Vec<Stance>,
    pub contents: Contents,
    /// Lengths that differ by less are the same.
    pub(super) rounding: f64,
}

impl<'a> Nest<'a> {
    pub fn new(cargo: &'a Cargo<'a>, container: usize, sides: Triple) -> Self {
        let container = cargo.container(container, sides);
        let rounding = 10.0 * ROUNDING * sides[..cargo.model.dim].iter().copied().fold(f64::INFINITY, f64::min);
        let (zones, contents) = (cargo.zones(&container, sides), Contents::default());
        Self { cargo, container, sides, zones, pieces: Vec::new(), stances: Vec::new(), contents, rounding }
    }

    /// With those pieces of a load that the rules let in.
    pub fn of(cargo: &'a Cargo<'a>, packed: &Packed, budget: &mut Budget<'_>) -> Self {
        let (mut nest, mut waiting) =
            (Self::new(cargo, packed.container, packed.sides), Vec::from_iter(0..packed.pieces.len()));
        if waiting.is_empty() {
            return nest;
        }
        waiting.sort_by(|&a, &b| packed.pieces[a].low(2).total_cmp(&packed.pieces[b].low(2)));
        let all = |of: fn(&Piece) -> Triple| Vec::from_iter(packed.pieces.iter().flat_map(of));
        let (tree, mut near) = (BoxTree::new(3, &all(|piece| piece.center), &all(|piece| piece.pose.size)), Vec::new());
        let mut place_of = vec![None; waiting.len()];
        // A piece may come before the one that it is mounted on.
        for _ in 0..if cargo.rules.has(Rule::Mount) { 4 } else { 1 } {
            waiting.retain(|&at| {
                budget.spend(100 + 10 * near.len());
                if budget.is_interrupted() {
                    return true;
                }
                let (piece, margin) =
                    (packed.pieces[at], cargo.widest_gaps[packed.pieces[at].number] + 10.0 * nest.rounding);
                let mut region = [0, 1, 2].map(|k| [piece.low(k) - margin, piece.high(k) + margin]);
                if cargo.rules.has(Rule::Stop) || cargo.rules.has(Rule::WayIn) {
                    (region[0], region[cargo.model.up()]) = ([f64::MIN, f64::MAX], [f64::MIN, f64::MAX]);
                }
                near.clear();
                tree.visit_near(ROOT, &region, &mut |other| near.extend(place_of[other]));
                place_of[at] = Some(nest.pieces.len()).filter(|_| nest.push(piece, &near));
                place_of[at].is_none()
            });
        }
        nest
    }

    pub fn packed(&self) -> Packed {
        let mut pieces = self.pieces.clone();
        self.name_piles(&mut pieces);
        Packed { container: self.container.number, sides: self.sides, pieces }
    }

    pub fn volume(&self) -> f64 {
        self.container.shape.volume(&self.sides)
    }

    /// How far a piece reaches into its gaps to the walls.
    pub(super) fn beyond_walls(&self, piece: &Piece) -> f64 {
        let gaps = self.cargo.wall_gaps(piece.number, &self.container);
        let flat = |k: usize| piece.center[k].abs() + piece.half(k) + gaps[k] - self.sides[k] / 2.0;
        let planar = match self.container.shape.is_round() {
            true => piece.footprint().farthest_from([0.0; 2]) + gaps[0] - self.sides[0] / 2.0,
            false => flat(0).max(flat(1)),
        };
        planar.max(flat(2))
    }

    pub(super) fn meets_zone(&self, piece: &Piece) -> bool {
        self.zones.iter().any(|zone| piece.depth(zone, self.cargo.zone_gaps(piece.number)) > self.rounding)
    }

    fn is_on(&self, piece: &Piece, (mount, owner): (&Mount, Option<usize>)) -> bool {
        let owner = owner.map(|at| &self.pieces[at]);
        let beyond = owner.map_or(0.0, |owner| match owner.is_round {
            true => Footprint::excess_over(&piece.footprint(), &owner.footprint()),
            false => (0..3)
                .filter(|&k| k != mount.axis)
                .map(|k| 2.0 * piece.half(k) - piece.shared(owner, k))
                .fold(0.0, f64::max),
        });
        let off = piece.center[mount.axis] - self.cargo.on_mount(piece, mount, owner, self.sides);
        beyond.max(off.abs()) <= self.rounding
    }

    /// Whether one of the two is over the other or between it and the door, though it leaves later.
    fn hinder(&self, a: &Piece, b: &Piece) -> bool {
        let model = self.cargo.model;
        let [first, later] = if model.stop(a.number) < model.stop(b.number) { [a, b] } else { [b, a] };
        let is_in_line = |axis: usize| (0..model.dim).all(|k| k == axis || a.shared(b, k) > self.rounding);
        (1..model.stop(later.number)).contains(&model.stop(first.number))
            && [0, model.up()]
                .into_iter()
                .any(|axis| later.low(axis) > first.low(axis) - self.rounding && is_in_line(axis))
    }

    /// Adds a piece unless a rule refuses it. `near` has the places of all pieces that it may meet, rest on or hinder.
    pub fn push(&mut self, mut piece: Piece, near: &[usize]) -> bool {
        let (cargo, model, i) = (self.cargo, self.cargo.model, piece.number);
        let is_fixed_elsewhere = |k: usize| {
            model.fixed(i, k).is_some_and(|at| (piece.low(k) + self.sides[k] / 2.0 - at).abs() > self.rounding)
        };
        let others = || near.iter().map(|&at| &self.pieces[at]);
        let is_refused = self.beyond_walls(&piece) > self.rounding
            || !self.contents.admit(cargo, i, &self.container)
            || !cargo.passes_door(&piece.pose, &self.container)
            || (0..model.dim).any(is_fixed_elsewhere)
            || self.meets_zone(&piece)
            || model.mounts(i).is_some() && !cargo.mounts(i, &self.pieces).any(|mount| self.is_on(&piece, mount))
            || cargo.rules.has(Rule::Stop) && others().any(|other| self.hinder(&piece, other))
            || others().any(|other| piece.depth(other, cargo.gaps(i, other.number)) > self.rounding);
        if is_refused || cargo.has_support() && !self.stand(&piece, near) {
            return false;
        }
        piece.pile = i;
        self.contents = self.contents.with(cargo, &piece);
        self.pieces.push(piece);
        true
    }

    /// Takes out the pieces that are `chosen`, and all that rest or are mounted on them.
    pub fn remove(&mut self, mut chosen: Vec<bool>) -> Vec<Piece> {
        let (cargo, has_mounts) = (self.cargo, self.cargo.rules.has(Rule::Mount));
        for at in (0..chosen.len()).filter(|_| has_mounts || cargo.has_support()) {
            let piece = &self.pieces[at];
            let is_held = || {
                cargo
                    .mounts(piece.number, &self.pieces)
                    .any(|mount| mount.1.is_none_or(|owner| !chosen[owner]) && self.is_on(piece, mount))
            };
            chosen[at] = chosen[at]
                || self.stances.get(at).is_some_and(|own| own.under.iter().any(|contact| chosen[contact.0]))
                || cargo.model.mounts(piece.number).is_some() && !is_held();
        }
        let mut marks = chosen.iter();
        let removed = self.pieces.extract_if(.., |_| marks.next() == Some(&true)).collect();
        self.remove_stances(&chosen);
        self.contents = Contents::of(cargo, &self.pieces);
        removed
    }

    /// Takes out the groups that are not whole.
    pub fn remove_split_groups(&mut self) -> Vec<Piece> {
        let (model, mut removed) = (self.cargo.model, Vec::new());
        while self.cargo.rules.has(Rule::Group) {
            let mut groups = Vec::from_iter(self.pieces.iter().map(|piece| model.handling(piece.number).group));
            groups.sort_unstable();
            let is_split = |piece: &Piece| {
                let own = model.handling(piece.number);
                let here = groups.partition_point(|&group| group <= own.group)
                    - groups.partition_point(|&group| group < own.group);
                own.group > 0 && here < own.group_size as usize
            };
            let chosen = Vec::from_iter(self.pieces.iter().map(is_split));
            if !chosen.contains(&true) {
                break;
            }
            removed.extend(self.remove(chosen));
        }
        removed
    }
}
